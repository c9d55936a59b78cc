//! `--core`: refuses whatever lies beyond the paper's instructions and types.

use crate::assembly::instruction_text;
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::program::{Class, Features, MethodHandle, Pc, Program};

/// Reports a class's declarations once, and each method once.
pub fn check(program: &Program) -> Result<(), Vec<Diagnostic>> {
    let mut errors = Vec::new();
    for class in program.inputs() {
        let file = class.source_file.map(|file| file.as_str().into());
        let place = Place { class: Some(class.name), file, ..Place::default() };
        let declarations = Features::of_class(&Class { methods: Vec::new(), ..class.clone() });
        errors.extend(refusal(format!("class {}", class.name), declarations, place.clone()));
        errors.extend(class.method_handles().filter_map(|method| check_method(program, method, &place)));
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn check_method(program: &Program, method: MethodHandle, class: &Place) -> Option<Diagnostic> {
    let line = |pc| method.code.as_deref().and_then(|code| code.lines.get(pc));
    let place = Place { method: Some(method.name), line: line(Pc(0)), ..class.clone() };
    let mut code = method.code.iter().flat_map(|code| &code.instructions).zip((0..).map(Pc));
    match code.find(|(instruction, _)| !Features::of_instruction(instruction).is_empty()) {
        Some((instruction, pc)) => refusal(
            format!("`{}`", instruction_text(program, instruction, pc)),
            Features::of_instruction(instruction),
            Place { pc: Some(pc.0), line: line(pc), ..place },
        ),
        None => refusal(format!("method {method}"), Features::of_method(&method), place),
    }
}

fn refusal(subject: String, features: Features, place: Place) -> Option<Diagnostic> {
    let names: Vec<_> = features.iter_names().map(|(name, _)| format!("`{}`", name.to_ascii_lowercase())).collect();
    let message = format!("{subject} is beyond the paper's language: it needs the feature {}", names.join(" and "));
    (!names.is_empty()).then(|| Diagnostic::error(Kind::Source, place, message).with_hint("compile without --core"))
}
