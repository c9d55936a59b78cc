//! A project's JUnit tests, each as a program that can be searched. `docs/test.md` has the rules.
//!
//! JUnit's own engines never run. The annotations are read here, once, into a [`Plan`] of what to call for each test,
//! and the library's `jtvm.test.Runner` carries that plan out in every execution.
//!
//! | module | its job |
//! | --- | --- |
//! | `annotations`, `members` | what JUnit sees of a class: its annotations, and its methods in their order |
//! | `junit5`, `junit4` | from a class to its tests and their plans |
//! | `sources`, `csv` | the arguments of Jupiter's parameterised tests |
//! | `invocations` | from a test to its invocations, which may take a run of its factory methods |
//! | `selection` | `--filter` and `--tag` |
//! | `judging` | the search of one invocation, and what it means |

mod annotations;
mod csv;
mod invocations;
mod judging;
mod junit4;
mod junit5;
mod members;
mod plan;
mod selection;
mod sources;

pub use annotations::missing_junit_class;
pub use invocations::{Invocation, arguments_for, invocations_of};
pub use judging::{Judgement, judge};
pub use plan::{id_in, runner};
pub use selection::Selection;

use self::plan::{Framework, Plan, Words};
use crate::explore::SourceLine;
use crate::program::{Class, ClassFlags, MethodHandle, Pc, Program, Type, parameter_list, source_name};

/// A test method of one class, which may have inherited it.
pub struct Test {
    /// A binary name. A nested class that is inherited goes by the class that inherits it.
    pub class: String,
    pub method: &'static str,
    /// `Class#method`, with the parameter types if that takes them to tell tests apart.
    id: String,
    display_name: String,
    /// The simple names of its parameters' types.
    parameters: Vec<String>,
    tags: Vec<String>,
    /// The first line of its body.
    pub line: Option<SourceLine>,
    script: Result<Script, Skip>,
}

/// Why a test does not run.
#[derive(Clone)]
struct Skip(String);

impl Skip {
    fn unsupported(what: impl std::fmt::Display) -> Self {
        Self(format!("{what} is not supported"))
    }

    /// `what` is the annotation, which may give a reason.
    fn switched_off(what: &str, reason: Option<String>) -> Self {
        match reason.filter(|reason| !reason.is_empty()) {
            Some(reason) => Self(format!("{what}: {reason}")),
            None => Self(what.to_owned()),
        }
    }
}

/// How a test runs.
struct Script {
    /// What its invocations have in common.
    plan: Plan,
    multiplicity: Multiplicity,
}

enum Multiplicity {
    Once,
    /// The repetitions `differ` if they are told their numbers.
    Repeated {
        count: usize,
        differ: bool,
    },
    /// The `pattern` makes an invocation's name.
    Parameterized {
        sources: Vec<Words>,
        pattern: String,
    },
}

impl Test {
    fn new(class: &str, method: MethodHandle, script: Result<Script, Skip>) -> Self {
        let name = source_name(method.name);
        let is_overloaded = method.class.methods.iter().filter(|other| source_name(other.name) == name).count() > 1;
        let parameters = if is_overloaded { parameter_list(&method.parameters) } else { String::new() };
        Self {
            class: class.to_owned(),
            method: name,
            id: format!("{class}#{name}{parameters}"),
            display_name: name.to_owned(),
            parameters: method.parameters.iter().map(simple_name).collect(),
            tags: Vec::new(),
            line: first_line(method),
            script,
        }
    }

    /// What the test is told that it is called.
    fn name_in_junit(&self, framework: Framework) -> String {
        if framework == Framework::Junit5 && self.display_name == self.method {
            return format!("{}({})", self.method, self.parameters.join(", "));
        }
        self.display_name.clone()
    }
}

fn simple_name(ty: &Type) -> String {
    ty.to_string().rsplit(['.', '$']).next().unwrap_or_default().to_owned()
}

fn first_line(method: MethodHandle) -> Option<SourceLine> {
    let line = method.code.as_ref()?.lines.get(Pc(0))?;
    Some(SourceLine { file: method.class.source_file?, class: method.class.name, line, method: method.name })
}

/// The tests of all classes among the inputs, by class name and then in the order of their declarations.
pub fn discover(program: &Program) -> Vec<Test> {
    let mut classes: Vec<_> = program.inputs().iter().filter(|class| stands_alone(class)).collect();
    classes.sort_by_key(|class| class.name.as_str());
    let configuration = junit5::Configuration::read(program);
    let mut tests = Vec::new();
    for class in classes {
        tests.extend(junit4::tests_of(program, class));
        tests.extend(junit5::tests_of(program, &configuration, class));
    }
    tests
}

/// Whether an object of the class can be made without any other.
fn stands_alone(class: &Class) -> bool {
    let is_static = class.nesting.is_none_or(|nesting| nesting.is_member && class.flags.contains(ClassFlags::STATIC));
    is_static && is_concrete(class)
}

fn is_concrete(class: &Class) -> bool {
    !class.flags.intersects(ClassFlags::ABSTRACT | ClassFlags::INTERFACE | ClassFlags::SYNTHETIC | ClassFlags::PRIVATE)
}
