//! Where a program starts.

use crate::program::{
    Class, ClassFlags, EntryPoint, MethodFlags, MethodHandle, Program, Symbol, Type, main_selector, names, selector,
    source_name,
};

/// More choices than this are only counted.
const LISTED_CHOICES: usize = 20;

/// `requested` is `CLASS` or `CLASS.METHOD`. The result is an instance `main` with the class to instantiate. Or it
/// names the class that declares the method, which has code and is a static `main(String[])` or without parameters.
pub fn choose_entry(program: &Program, requested: Option<&str>) -> Result<EntryPoint, String> {
    match (requested, program.entry) {
        (Some(text), _) => named(program, text),
        (None, Some(EntryPoint { class, method })) => {
            let is_main = method == main_selector() || method == names::instance_main();
            let launched = || launch(program, program.class(class).filter(|_| is_main)?);
            let missing = || format!("the entry point {class}.{} is not among the inputs", source_name(method));
            find(program, class, method).or_else(launched).ok_or_else(|| missing() + &choices(program))
        }
        (None, None) => match mains(program)[..] {
            [only] => Ok(only),
            [] => Err(format!("no class has a `main` method to start at{}", choices(program))),
            _ => Err(format!("several classes have a `main` method{}", choices(program))),
        },
    }
}

fn starting_at(method: MethodHandle) -> EntryPoint {
    EntryPoint { class: method.class.name, method: method.name }
}

/// What `java CLASS` starts.
fn launch(program: &Program, class: &Class) -> Option<EntryPoint> {
    let main = program.main_method(class).filter(|main| program.is_input(main.class.name))?;
    if main.is_static() {
        return Some(starting_at(main));
    }
    Some(EntryPoint { class: class.name, method: names::instance_main() })
}

fn is_main(method: &MethodHandle) -> bool {
    method.is_static() && method.result == Type::VOID && *method.parameters == [Type::class(names::string()).array()]
}

fn can_start(method: &MethodHandle) -> bool {
    let is_plain = method.parameters.is_empty() && !method.name.as_str().starts_with('<');
    method.code.is_some() && (is_plain || is_main(method))
}

/// The methods `public static void main(String[])`, or if there is none, the other forms of `main`.
fn mains(program: &Program) -> Vec<EntryPoint> {
    let main = main_selector();
    let declared = program.inputs().iter().flat_map(|class| class.methods_named(main));
    let classic: Vec<_> =
        declared.filter(|method| can_start(method) && method.flags.contains(MethodFlags::PUBLIC)).collect();
    if !classic.is_empty() {
        return classic.into_iter().map(starting_at).collect();
    }
    // A subclass is a choice of its own only if the class that declares its `main` cannot be started.
    let is_choice = |class: &&Class| {
        let is_named = class.nesting.is_none_or(|nesting| nesting.is_member);
        let is_first = |main: MethodHandle| main.class.name == class.name || program.main_method(main.class).is_none();
        is_named && !class.flags.contains(ClassFlags::HIDDEN) && program.main_method(class).is_some_and(is_first)
    };
    program.inputs().iter().filter(is_choice).filter_map(|class| launch(program, class)).collect()
}

fn find(program: &Program, class: Symbol, method: Symbol) -> Option<EntryPoint> {
    let own = program.superclasses(class).take_while(|class| program.is_input(class.name));
    own.flat_map(|class| class.methods_named(method)).find(can_start).map(starting_at)
}

/// The class may be spelt as in Java source, and without its package if that is unambiguous.
fn class_named<'p>(program: &'p Program, text: &str) -> Option<&'p Class> {
    let suffix = format!(".{}", text.replace('$', "."));
    let mut ending =
        program.inputs().iter().filter(|class| format!(".{}", class.name).replace('$', ".").ends_with(&suffix));
    let exact = program.inputs().iter().find(|class| class.name.as_str() == text);
    exact.or_else(|| ending.next().filter(|_| ending.next().is_none()))
}

fn named(program: &Program, text: &str) -> Result<EntryPoint, String> {
    if let Some(entry) = class_named(program, text).and_then(|class| launch(program, class)) {
        return Ok(entry);
    }
    let with_method = || text.rsplit_once('.').and_then(|(class, method)| Some((class_named(program, class)?, method)));
    let Some((class, name)) = class_named(program, text).map(|class| (class, "main")).or_else(with_method) else {
        return Err(format!("`--entry {text}` does not name one class of the inputs{}", choices(program)));
    };
    let selectors = [selector(name, &[Type::class(names::string()).array()]), Symbol::new(name)];
    selectors.into_iter().find_map(|method| find(program, class.name, method)).ok_or_else(|| {
        let wanted = format!("`static void {name}(String[])` and no `{name}` without parameters");
        format!("class {} has no {wanted}{}", class.name, choices(program))
    })
}

fn choices(program: &Program) -> String {
    let mut all: Vec<_> = mains(program).iter().map(|main| main.class.to_string()).collect();
    if all.is_empty() {
        let methods = program.inputs().iter().flat_map(Class::method_handles);
        let written = methods.filter(|method| can_start(method) && !method.flags.contains(MethodFlags::SYNTHETIC));
        all = written.map(|method| method.to_string()).collect();
    }
    if all.is_empty() {
        return "; no method can be named with --entry either".into();
    }
    let listed: String = all.iter().take(LISTED_CHOICES).map(|choice| format!("\n  --entry {choice}")).collect();
    match all.len().saturating_sub(LISTED_CHOICES) {
        0 => format!("; choose one of:{listed}"),
        more => format!("; choose one of:{listed}\n  and {more} more"),
    }
}
