//! The tests of a class under JUnit 4: those of its default runner, of `Parameterized`, and of JUnit 3's `TestCase`.

use std::cmp::Reverse;

use super::annotations::{Elements, Present};
use super::members::{self, Layer};
use super::plan::{Framework, Plan, Words};
use super::{Multiplicity, Script, Skip, Test};
use crate::program::{Annotation, Class, ClassFlags, MethodFlags, MethodHandle, Program, Type, source_name};
use crate::threads::Nanos;

const TEST: &str = "org.junit.Test";
const IGNORE: &str = "org.junit.Ignore";
const CATEGORY: &str = "org.junit.experimental.categories.Category";
const PARAMETERIZED: &str = "org.junit.runners.Parameterized";
const DEFAULT_RUNNERS: [&str; 2] = ["org.junit.runners.JUnit4", "org.junit.runners.BlockJUnit4ClassRunner"];
/// These only gather other classes, which are found without them.
const SUITE_RUNNERS: [&str; 4] = [
    "org.junit.runners.Suite",
    "org.junit.runners.AllTests",
    "org.junit.experimental.runners.Enclosed",
    "org.junit.experimental.categories.Categories",
];

pub fn tests_of(program: &Program, class: &Class) -> Vec<Test> {
    let runner = inherited(program, class, "org.junit.runner.RunWith").and_then(|it| it.classes("value").pop());
    let test_class = TestClass { program, class, runner: runner.map(|runner| runner.to_string()) };
    match test_class.runner.as_deref() {
        Some(runner) if SUITE_RUNNERS.contains(&runner) => Vec::new(),
        None if program.is_subclass(class.name, "junit.framework.TestCase".into()) => test_class.test_cases(),
        _ => test_class.annotated_tests(),
    }
}

/// On the class, or else on the nearest superclass that has one.
fn inherited<'p>(program: &'p Program, class: &Class, annotation: &str) -> Option<&'p Annotation> {
    members::own_classes(program, class).find_map(|class| Present::directly(&class.annotations).get(annotation))
}

struct TestClass<'p> {
    program: &'p Program,
    class: &'p Class,
    runner: Option<String>,
}

impl<'p> TestClass<'p> {
    fn test_cases(&self) -> Vec<Test> {
        let is_test = |method: MethodHandle| source_name(method.name).starts_with("test") && is_plain_test(method);
        let layers = members::layers(members::own_classes(self.program, self.class), is_test);
        let methods = layers.into_iter().rev().flatten();
        methods.map(|method| self.test(method, self.test_case_script(method))).collect()
    }

    fn test_case_script(&self, method: MethodHandle) -> Result<Script, Skip> {
        self.check_switches(method)?;
        let takes_name = |constructor: &MethodHandle| constructor.name.as_str() == "<init>(java.lang.String)";
        let constructors = members::constructors(self.class);
        let plain = constructors.iter().copied().find(|constructor| constructor.parameters.is_empty());
        let constructor = constructors.into_iter().find(takes_name).or(plain);
        let constructor = constructor.ok_or_else(|| Skip::unsupported("a TestCase that only its suite can make"))?;
        let mut plan = Plan::new(Framework::Junit3);
        plan.entry("class").call(constructor);
        plan.entry("test").call(method);
        Ok(Script { plan, multiplicity: Multiplicity::Once })
    }

    fn annotated_tests(&self) -> Vec<Test> {
        let mut layers = self.annotated(TEST);
        if self.runner.is_some() {
            layers.extend(self.annotated("org.junit.experimental.theories.Theory"));
        }
        let methods: Vec<_> = layers.into_iter().rev().flatten().collect();
        if methods.is_empty() {
            return Vec::new();
        }
        let class_script = self.class_script();
        methods.into_iter().map(|method| self.test(method, self.method_script(method, &class_script))).collect()
    }

    fn test(&self, method: MethodHandle, script: Result<Script, Skip>) -> Test {
        let categories =
            [inherited(self.program, self.class, CATEGORY), Present::directly(&method.annotations).get(CATEGORY)];
        let tags = categories.into_iter().flatten().flat_map(|category| category.classes("value"));
        Test { tags: tags.map(|tag| tag.to_string()).collect(), ..Test::new(self.class.name.as_str(), method, script) }
    }

    fn check_switches(&self, method: MethodHandle) -> Result<(), Skip> {
        for annotations in [&self.class.annotations, &method.annotations] {
            if let Some(ignore) = Present::directly(annotations).get(IGNORE) {
                return Err(Skip::switched_off("@Ignore", ignore.string("value")));
            }
        }
        Ok(())
    }

    fn method_script(&self, method: MethodHandle, of_class: &Result<ClassScript, Skip>) -> Result<Script, Skip> {
        self.check_switches(method)?;
        let of_class = of_class.as_ref().map_err(Skip::clone)?;
        let Some(test) = Present::directly(&method.annotations).get(TEST).filter(|_| is_plain_test(method)) else {
            return Err(Skip("JUnit 4 runs only public instance methods without parameters or a result".into()));
        };
        let mut plan = of_class.plan.clone();
        let millis = test.number("timeout").unwrap_or(0).max(0).cast_unsigned();
        plan.entry("test").limited_call(method, Nanos(millis.saturating_mul(1_000_000)));
        if let Some(expected) = test.classes("expected").pop().filter(|ty| ty.to_string() != "org.junit.Test$None") {
            plan.entry("expected").word(expected);
        }
        let multiplicity = match of_class.parameters.clone() {
            Some((source, pattern)) => Multiplicity::Parameterized { sources: vec![source], pattern },
            None => Multiplicity::Once,
        };
        Ok(Script { plan, multiplicity })
    }

    fn class_script(&self) -> Result<ClassScript, Skip> {
        let runner = self.runner.as_deref().filter(|runner| !DEFAULT_RUNNERS.contains(runner));
        if let Some(runner) = runner.filter(|&runner| runner != PARAMETERIZED) {
            return Err(Skip::unsupported(format_args!("the runner {runner}")));
        }
        let is_public = self.class.flags.contains(ClassFlags::PUBLIC);
        let mut constructors = members::constructors(self.class);
        constructors.retain(|constructor| constructor.flags.contains(MethodFlags::PUBLIC));
        let (&[constructor], true) = (&constructors[..], is_public) else {
            return Err(Skip("JUnit 4 runs only public classes with one public constructor".into()));
        };

        let mut plan = Plan::new(Framework::Junit4);
        plan.entry("class").call(constructor);
        self.add_around(&mut plan, ("org.junit.BeforeClass", "beforeAll"), ("org.junit.AfterClass", "afterAll"));
        self.add_around(&mut plan, ("org.junit.Before", "beforeEach"), ("org.junit.After", "afterEach"));
        self.add_rules(&mut plan, "org.junit.Rule", "rule");
        self.add_rules(&mut plan, "org.junit.ClassRule", "classRule");
        let parameters = runner.map(|_| self.add_parameters(&mut plan)).transpose()?;
        Ok(ClassScript { plan, parameters })
    }

    /// Returns the source of the parameters, and the pattern of their names.
    fn add_parameters(&self, plan: &mut Plan) -> Result<(Words, String), Skip> {
        let member = |name| format!("{PARAMETERIZED}${name}");
        if inherited(self.program, self.class, &member("UseParametersRunnerFactory")).is_some() {
            return Err(Skip::unsupported("@UseParametersRunnerFactory"));
        }
        self.add_around(plan, (&member("BeforeParam"), "beforeParameters"), (&member("AfterParam"), "afterParameters"));

        let mut fields = Vec::new();
        for field in members::fields(self.program, self.class) {
            if let Some(parameter) = Present::directly(&field.annotations).get(&member("Parameter")) {
                fields.push((parameter.number("value").unwrap_or(0), field));
            }
        }
        fields.sort_by_key(|&(place, _)| place);
        for (_, field) in fields {
            plan.entry("parameterField").field(field);
        }

        let annotation = member("Parameters");
        let factory = self.annotated(&annotation).into_iter().flatten().find(|method| method.is_static());
        let factory = factory.ok_or_else(|| Skip("the class has no static method with @Parameters".into()))?;
        let pattern = Present::directly(&factory.annotations).get(&annotation).and_then(|it| it.string("name"));
        let mut source = Words::default();
        source.word("factory").call(factory);
        Ok((source, pattern.unwrap_or_else(|| "{index}".into())))
    }

    /// Each pair is an annotation and its keyword. The methods before are in the reverse order of those after.
    fn add_around(&self, plan: &mut Plan, before: (&str, &str), after: (&str, &str)) {
        for method in self.in_order(before.0).into_iter().rev() {
            plan.entry(before.1).call(method);
        }
        for method in self.in_order(after.0) {
            plan.entry(after.1).call(method);
        }
    }

    /// From the innermost to the outermost: the higher `order` first, and else methods before fields.
    fn add_rules(&self, plan: &mut Plan, annotation: &str, keyword: &str) {
        let order = |annotations: &[Annotation]| {
            Present::directly(annotations).get(annotation).map(|rule| Reverse(rule.number("order").unwrap_or(-1)))
        };
        let mut rules = Vec::new();
        for method in self.in_order(annotation) {
            let mut words = Words::default();
            words.call(method);
            rules.push((order(&method.annotations), "Method", words));
        }
        for class in members::own_classes(self.program, self.class) {
            let mut fields: Vec<_> =
                class.field_handles().filter(|field| order(&field.annotations).is_some()).collect();
            fields.sort_by_key(|field| field.name.as_str());
            for field in fields {
                let mut words = Words::default();
                words.field(field);
                rules.push((order(&field.annotations), "Field", words));
            }
        }
        rules.sort_by_key(|&(order, ..)| order);
        for (_, kind, words) in rules {
            plan.entry(&format!("{keyword}{kind}")).words(&words);
        }
    }

    /// An overriding method without the annotation does not hide it, and is called in its place.
    fn annotated(&self, annotation: &str) -> Vec<Layer<'p>> {
        let classes = members::own_classes(self.program, self.class);
        members::layers(classes, |method| Present::directly(&method.annotations).has(annotation))
    }

    /// Those of the class itself first.
    fn in_order(&self, annotation: &str) -> Vec<MethodHandle<'p>> {
        let mut layers = self.annotated(annotation);
        layers.iter_mut().for_each(members::sort_as_junit);
        layers.concat()
    }
}

/// What the tests of a class have in common.
struct ClassScript {
    plan: Plan,
    /// Under `Parameterized`: their source, and the pattern of their names.
    parameters: Option<(Words, String)>,
}

fn is_plain_test(method: MethodHandle) -> bool {
    let is_public = method.flags.contains(MethodFlags::PUBLIC);
    is_public && !method.is_static() && method.parameters.is_empty() && method.result == Type::VOID
}
