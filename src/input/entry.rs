//! Where a program starts.

use crate::program::{
    Class, EntryPoint, MethodFlags, MethodHandle, Program, Symbol, Type, names, selector, source_name,
};

/// More choices than this are only counted.
const LISTED_CHOICES: usize = 20;

pub fn main_selector() -> Symbol {
    selector("main", &[Type::class(names::string()).array()])
}

/// `requested` is `CLASS` or `CLASS.METHOD`. The result names the class that declares the method, which has code and
/// is either a static `main(String[])` or without parameters.
pub fn choose_entry(program: &Program, requested: Option<&str>) -> Result<EntryPoint, String> {
    let method = match (requested, program.entry) {
        (Some(text), _) => named(program, text)?,
        (None, Some(EntryPoint { class, method })) => {
            let missing = format!("the entry point {class}.{} is not among the inputs", source_name(method));
            find(program, class, method).ok_or_else(|| missing + &choices(program))?
        }
        (None, None) => match mains(program)[..] {
            [only] => only,
            [] => return Err(format!("no class has a `public static void main(String[])`{}", choices(program))),
            _ => return Err(format!("several classes have a `main` method{}", choices(program))),
        },
    };
    Ok(EntryPoint { class: method.class.name, method: method.name })
}

fn is_main(method: &MethodHandle) -> bool {
    method.is_static() && method.result == Type::VOID && *method.parameters == [Type::class(names::string()).array()]
}

fn can_start(method: &MethodHandle) -> bool {
    let is_plain = method.parameters.is_empty() && !method.name.as_str().starts_with('<');
    method.code.is_some() && (is_plain || is_main(method))
}

fn mains(program: &Program) -> Vec<MethodHandle<'_>> {
    let main = main_selector();
    let declared = program.inputs().iter().flat_map(|class| class.methods_named(main));
    declared.filter(|method| can_start(method) && method.flags.contains(MethodFlags::PUBLIC)).collect()
}

fn find(program: &Program, class: Symbol, method: Symbol) -> Option<MethodHandle<'_>> {
    let own = program.superclasses(class).take_while(|class| program.is_input(class.name));
    own.flat_map(|class| class.methods_named(method)).find(can_start)
}

/// The class may be spelt as in Java source, and without its package if that is unambiguous.
fn class_named<'p>(program: &'p Program, text: &str) -> Option<&'p Class> {
    let suffix = format!(".{}", text.replace('$', "."));
    let mut ending =
        program.inputs().iter().filter(|class| format!(".{}", class.name).replace('$', ".").ends_with(&suffix));
    let exact = program.inputs().iter().find(|class| class.name.as_str() == text);
    exact.or_else(|| ending.next().filter(|_| ending.next().is_none()))
}

fn named<'p>(program: &'p Program, text: &str) -> Result<MethodHandle<'p>, String> {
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
    let mut all: Vec<_> = mains(program).iter().map(|main| main.class.name.to_string()).collect();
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
