//! The places that diagnostics point at.

use crate::diagnostic::Place;
use crate::program::{Class, MethodHandle, Pc};

pub fn of_class(class: &Class) -> Place {
    Place { class: Some(class.name), file: class.source_file.map(|file| file.as_str().into()), ..Place::default() }
}

pub fn of_method(method: MethodHandle) -> Place {
    let line = method.code.as_deref().and_then(|code| code.lines.get(Pc(0)));
    Place { method: Some(method.name), line, ..of_class(method.class) }
}

pub fn of_instruction(method: MethodHandle, pc: Pc) -> Place {
    let code = method.code.as_deref();
    let number = code.and_then(|code| code.offsets.get(pc)).unwrap_or(pc.0);
    Place { pc: Some(number), line: code.and_then(|code| code.lines.get(pc)), ..of_method(method) }
}
