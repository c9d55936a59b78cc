//! The tests of a class, and of the classes nested in it, under JUnit Jupiter.

use super::annotations::{Elements, Present};
use super::members::{self, Layer};
use super::plan::{Framework, Plan};
use super::{Multiplicity, Script, Skip, Test, is_concrete, sources};
use crate::limits;
use crate::program::{Annotation, Class, ClassFlags, MethodFlags, MethodHandle, Program, Type};
use crate::threads::Nanos;

const TEST: &str = "org.junit.jupiter.api.Test";
const REPEATED_TEST: &str = "org.junit.jupiter.api.RepeatedTest";
const PARAMETERIZED_TEST: &str = "org.junit.jupiter.params.ParameterizedTest";
const TEST_FACTORY: &str = "org.junit.jupiter.api.TestFactory";
const TEST_TEMPLATE: &str = "org.junit.jupiter.api.TestTemplate";
const EXTEND_WITH: &str = "org.junit.jupiter.api.extension.ExtendWith";
const CONDITIONS: &str = "org.junit.jupiter.api.condition.";

/// The extensions behind annotations that are understood here.
const KNOWN_EXTENSIONS: [&str; 5] = [
    "org.junit.jupiter.params.ParameterizedTestExtension",
    "org.junit.jupiter.api.condition.EnabledOnOsCondition",
    "org.junit.jupiter.api.condition.DisabledOnOsCondition",
    "org.junit.jupiter.api.condition.EnabledIfEnvironmentVariableCondition",
    "org.junit.jupiter.api.condition.DisabledIfEnvironmentVariableCondition",
];
/// These change what a field or a parameter gets, or what becomes of it.
const UNSUPPORTED_ANNOTATIONS: [&str; 4] = [
    "org.junit.jupiter.api.extension.RegisterExtension",
    "org.junit.jupiter.api.AutoClose",
    "org.junit.jupiter.params.converter.ConvertWith",
    "org.junit.jupiter.params.aggregator.AggregateWith",
];
/// A parameter of such a type tells one repetition from another.
const TELLING_TYPES: [&str; 2] = ["org.junit.jupiter.api.RepetitionInfo", "org.junit.jupiter.api.TestInfo"];

/// What `junit-platform.properties` says that matters here.
#[derive(Default)]
pub struct Configuration {
    is_per_class: bool,
    detects_extensions: bool,
}

impl Configuration {
    pub fn read(program: &Program) -> Self {
        let file = program.sources().iter().find_map(|source| source.resource("junit-platform.properties").ok()?);
        let text = String::from_utf8_lossy(file.as_deref().unwrap_or_default());
        let says = |key: &str, value: &str| {
            let mut entries = text.lines().filter_map(|line| line.split_once(['=', ':']));
            entries.any(|entry| entry.0.trim() == key && entry.1.trim().eq_ignore_ascii_case(value))
        };
        Self {
            is_per_class: says("junit.jupiter.testinstance.lifecycle.default", "per_class"),
            detects_extensions: says("junit.jupiter.extensions.autodetection.enabled", "true"),
        }
    }
}

pub fn tests_of(program: &Program, configuration: &Configuration, class: &Class) -> Vec<Test> {
    let outside = Surroundings {
        name: class.name.to_string(),
        depth: 0,
        plan: Ok(Plan::new(Framework::Junit5)),
        tags: Vec::new(),
        time_limit: Nanos(0),
        tells_repetitions: false,
    };
    let mut finder = Finder { program, configuration, tests: Vec::new() };
    finder.add_class(class, outside);
    finder.tests
}

/// What a test gets from the classes around it.
#[derive(Clone)]
struct Surroundings {
    /// Of the innermost class.
    name: String,
    depth: usize,
    plan: Result<Plan, Skip>,
    tags: Vec<String>,
    time_limit: Nanos,
    /// Whether a constructor or a lifecycle method could tell one repetition from another.
    tells_repetitions: bool,
}

struct Finder<'p> {
    program: &'p Program,
    configuration: &'p Configuration,
    tests: Vec<Test>,
}

impl<'p> Finder<'p> {
    fn add_class(&mut self, class: &'p Class, mut around: Surroundings) {
        let layers = members::layers(members::with_interfaces(self.program, class), |_| true);
        let is_test = |present: &Present| [TEST, TEST_FACTORY, TEST_TEMPLATE].iter().any(|kind| present.has(kind));
        let methods = layers.iter().rev().flatten().map(|&method| (method, self.on(&method.declaration.annotations)));
        let tests: Vec<_> = methods.filter(|(_, present)| is_test(present)).collect();
        let nested = self.nested_classes(class);
        if tests.is_empty() && nested.is_empty() {
            return;
        }

        let present = Present::on_class(self.program, class);
        around.tags.extend(tags(&present));
        around.time_limit = time_limit(&present).unwrap_or(around.time_limit);
        let is_called_around = |method: &MethodHandle| !is_test(&self.on(&method.annotations));
        let mut others = layers.iter().flatten().copied().chain(members::constructors(class)).filter(is_called_around);
        around.tells_repetitions |= others.any(tells_repetitions);
        around.plan = around.plan.and_then(|plan| self.add_level(plan, class, &present, &layers));
        for (method, present) in tests {
            let test = self.test(class, method, &present, &around);
            self.tests.push(test);
        }
        // A nested class that extends its outer class has itself for a member.
        let may_descend = around.depth < limits::NESTED_TESTS;
        for inner in nested.into_iter().filter(|inner| may_descend && inner.name != class.name) {
            let simple_name = inner.nesting.and_then(|nesting| nesting.simple_name).unwrap_or(inner.name);
            let name = format!("{}${simple_name}", around.name);
            self.add_class(inner, Surroundings { name, depth: around.depth + 1, ..around.clone() });
        }
    }

    fn on(&self, annotations: &'p [Annotation]) -> Present<'p> {
        Present::with_meta(self.program, annotations)
    }

    /// Its own `@Nested` classes, and those that it inherits.
    fn nested_classes(&self, class: &Class) -> Vec<&'p Class> {
        let is_nested_here = |inner: &&'p Class| {
            !inner.annotations.is_empty()
                && !inner.flags.contains(ClassFlags::STATIC)
                && is_concrete(inner)
                && inner.nesting.is_some_and(|it| it.is_member && self.program.is_subclass(class.name, it.outer))
                && self.on(&inner.annotations).has("org.junit.jupiter.api.Nested")
        };
        let mut nested: Vec<_> = self.program.inputs().iter().filter(is_nested_here).collect();
        nested.sort_by_key(|inner| inner.name.as_str());
        nested
    }

    fn add_level(
        &self,
        mut plan: Plan,
        class: &'p Class,
        present: &Present,
        layers: &[Layer<'p>],
    ) -> Result<Plan, Skip> {
        check_conditions(present)?;
        check_support(present)?;
        if self.configuration.detects_extensions {
            return Err(Skip::unsupported("the detection of extensions, which junit-platform.properties switches on,"));
        }
        let [constructor] = members::constructors(class)[..] else {
            return Err(Skip("JUnit 5 runs only classes with one constructor".into()));
        };
        self.check_parameters(constructor)?;
        plan.entry("class").call(constructor);

        let lifecycle = present.get("org.junit.jupiter.api.TestInstance").and_then(|it| it.constant("value"));
        let is_per_class = lifecycle.map_or(self.configuration.is_per_class, |lifecycle| lifecycle == "PER_CLASS");
        if is_per_class {
            plan.entry("perClass");
        }
        for field in members::fields(self.program, class) {
            let present = self.on(&field.declaration.annotations);
            check_support(&present)?;
            if present.has("org.junit.jupiter.api.io.TempDir") {
                plan.entry("temporaryFolder").field(field);
            }
        }
        for (name, keyword) in [
            ("BeforeAll", "beforeAll"),
            ("BeforeEach", "beforeEach"),
            ("AfterEach", "afterEach"),
            ("AfterAll", "afterAll"),
        ] {
            for (method, limit) in self.lifecycle_methods(layers, name) {
                if name.ends_with("All") && !method.is_static() && !is_per_class {
                    return Err(Skip(format!("JUnit 5 refuses {method}: a @{name} method has to be static")));
                }
                self.check_parameters(method)?;
                plan.entry(keyword).limited_call(method, limit);
            }
        }
        Ok(plan)
    }

    /// With their time limits. A superclass's come first before a test, and last after it.
    fn lifecycle_methods(&self, layers: &[Layer<'p>], name: &str) -> Vec<(MethodHandle<'p>, Nanos)> {
        let annotation = format!("org.junit.jupiter.api.{name}");
        let mut layers = layers.to_vec();
        if name.starts_with("Before") {
            layers.reverse();
        }
        let mut methods = Vec::new();
        for mut layer in layers {
            layer.retain(|method| self.on(&method.declaration.annotations).has(&annotation));
            members::sort_as_junit(&mut layer);
            let limit = |method: MethodHandle<'p>| time_limit(&self.on(&method.declaration.annotations));
            methods.extend(layer.into_iter().map(|method| (method, limit(method).unwrap_or_default())));
        }
        methods
    }

    fn check_parameters(&self, method: MethodHandle<'p>) -> Result<(), Skip> {
        for annotations in &method.declaration.parameter_annotations {
            check_support(&self.on(annotations))?;
        }
        if method.parameters.contains(&Type::class("org.junit.jupiter.params.aggregator.ArgumentsAccessor".into())) {
            return Err(Skip::unsupported("ArgumentsAccessor"));
        }
        Ok(())
    }

    fn test(&self, class: &'p Class, method: MethodHandle<'p>, present: &Present<'p>, around: &Surroundings) -> Test {
        let tags: Vec<_> = around.tags.iter().cloned().chain(tags(present)).collect();
        let script = self.script(class, method, present, around, &tags);
        let mut test = Test { tags, ..Test::new(&around.name, method, script) };
        if let Some(name) = present.get("org.junit.jupiter.api.DisplayName").and_then(|it| it.string("value")) {
            test.display_name = name.trim().to_owned();
        }
        test
    }

    fn script(
        &self,
        class: &'p Class,
        method: MethodHandle<'p>,
        present: &Present<'p>,
        around: &Surroundings,
        tags: &[String],
    ) -> Result<Script, Skip> {
        check_conditions(present)?;
        let mut plan = around.plan.clone()?;
        check_support(present)?;
        self.check_parameters(method)?;
        let multiplicity = if let Some(repeated) = present.get(REPEATED_TEST) {
            let count = repeated.number("value").and_then(|count| usize::try_from(count).ok()).unwrap_or(0);
            Multiplicity::Repeated { count, differ: around.tells_repetitions || tells_repetitions(method) }
        } else if let Some(parameterized) = present.get(PARAMETERIZED_TEST) {
            let pattern = parameterized.string("name").unwrap_or_else(|| "[{index}] {arguments}".into());
            Multiplicity::Parameterized { sources: sources::of(self.program, class, method, present)?, pattern }
        } else if present.has(TEST) {
            Multiplicity::Once
        } else {
            return Err(Skip::unsupported(if present.has(TEST_FACTORY) { "@TestFactory" } else { "@TestTemplate" }));
        };
        if method.flags.intersects(MethodFlags::PRIVATE | MethodFlags::STATIC) || method.result != Type::VOID {
            return Err(Skip("JUnit 5 runs no method that is private or static, or has a result".into()));
        }

        plan.entry("test").limited_call(method, time_limit(present).unwrap_or(around.time_limit));
        for tag in tags {
            plan.entry("tag").word(tag);
        }
        Ok(Script { plan, multiplicity })
    }
}

fn tags(present: &Present) -> Vec<String> {
    present.all("org.junit.jupiter.api.Tag").filter_map(|tag| Some(tag.string("value")?.trim().to_owned())).collect()
}

fn tells_repetitions(method: MethodHandle) -> bool {
    method.parameters.iter().any(|ty| ty.class_name().is_some_and(|name| TELLING_TYPES.contains(&name.as_str())))
}

fn time_limit(present: &Present) -> Option<Nanos> {
    const SECOND: u64 = 1_000_000_000;
    let timeout = present.get("org.junit.jupiter.api.Timeout")?;
    let unit = match timeout.constant("unit") {
        Some("NANOSECONDS") => 1,
        Some("MICROSECONDS") => 1_000,
        Some("MILLISECONDS") => 1_000_000,
        Some("MINUTES") => 60 * SECOND,
        Some("HOURS") => 60 * 60 * SECOND,
        Some("DAYS") => 24 * 60 * 60 * SECOND,
        _ => SECOND,
    };
    Some(Nanos(u64::try_from(timeout.number("value")?).ok()?.saturating_mul(unit)))
}

/// To a program under jtvm the system is Linux, and the environment is empty.
fn check_conditions(present: &Present) -> Result<(), Skip> {
    if let Some(disabled) = present.get("org.junit.jupiter.api.Disabled") {
        return Err(Skip::switched_off("@Disabled", disabled.string("value")));
    }
    for annotation in present.iter() {
        let Some(name) = annotation.class.as_str().strip_prefix(CONDITIONS) else { continue };
        let names_linux = annotation.constants("value").contains(&"LINUX");
        let is_off = match name {
            "EnabledOnOs" | "DisabledOnOs" if annotation.strings("architectures").is_empty() => {
                names_linux == (name == "DisabledOnOs")
            }
            "EnabledIfEnvironmentVariable" => true,
            "DisabledIfEnvironmentVariable" | "DisabledIfEnvironmentVariables" => false,
            "EnabledIfEnvironmentVariables" => false,
            _ => return Err(Skip::unsupported(format_args!("the condition @{name}"))),
        };
        if is_off {
            return Err(Skip::switched_off(&format!("@{name}"), annotation.string("disabledReason")));
        }
    }
    Ok(())
}

fn check_support(present: &Present) -> Result<(), Skip> {
    let mut extensions = present.all(EXTEND_WITH).flat_map(|it| it.classes("value")).map(|ty| ty.to_string());
    if let Some(extension) = extensions.find(|extension| !KNOWN_EXTENSIONS.contains(&extension.as_str())) {
        return Err(Skip::unsupported(format_args!("the extension {extension}")));
    }
    match present.iter().find(|annotation| UNSUPPORTED_ANNOTATIONS.contains(&annotation.class.as_str())) {
        Some(annotation) => Err(Skip::unsupported(format_args!("@{}", annotation.simple_name()))),
        None => Ok(()),
    }
}
