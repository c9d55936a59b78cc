//! Finding the annotations, and what they are written on.

use std::fmt;

use super::index::Site;
use crate::diagnostic::Place;
use crate::program::{Annotation, Class, FieldHandle, Instruction, MethodHandle, Pc, Register, Symbol};
use crate::verifier::place;

/// What a guard protects.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject<'p> {
    Field(FieldHandle<'p>),
    Method(MethodHandle<'p>),
    Local(Local<'p>),
}

/// A local variable or a parameter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Local<'p> {
    pub method: MethodHandle<'p>,
    pub register: Register,
    pub name: Option<Symbol>,
    /// Its scope starts here, just after the store of its declaration.
    pub from: Pc,
    pub to: Pc,
}

impl<'p> Subject<'p> {
    pub fn class(self) -> &'p Class {
        match self {
            Self::Field(field) => field.class,
            Self::Method(method) | Self::Local(Local { method, .. }) => method.class,
        }
    }

    pub fn is_static(self) -> bool {
        match self {
            Self::Field(field) => field.is_static(),
            Self::Method(method) | Self::Local(Local { method, .. }) => method.is_static(),
        }
    }

    pub fn place(self) -> Place {
        match self {
            Self::Field(field) => place::of_class(field.class),
            Self::Method(method) => place::of_method(method),
            Self::Local(local) => place::of_instruction(local.method, local.declaration()),
        }
    }
}

impl fmt::Display for Subject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(field) => write!(f, "`{field}`"),
            Self::Method(method) => write!(f, "`{method}`"),
            Self::Local(Local { name: Some(name), .. }) => write!(f, "`{name}`"),
            Self::Local(Local { method, register, .. }) => write!(f, "register {} of `{method}`", register.0),
        }
    }
}

impl<'p> Local<'p> {
    pub fn declaration(self) -> Pc {
        Pc(self.from.0.saturating_sub(1))
    }

    /// Its loads and stores, without the store of its declaration.
    pub fn sites(self) -> impl Iterator<Item = Site<'p>> {
        let length = self.method.code.as_deref().map_or(0, |code| code.instructions.len() as u32);
        let sites = (self.from.0..self.to.0.min(length)).map(move |pc| Site { method: self.method, pc: Pc(pc) });
        sites.filter(move |site| {
            matches!(site.instruction(), Instruction::Load(used) | Instruction::Store(used) if *used == self.register)
        })
    }
}

/// In any package.
const GUARDED_BY: &str = "GuardedBy";
/// How the Checker Framework spells a method's guard.
const HOLDING: &str = "org.checkerframework.checker.lock.qual.Holding";

/// The guards among these annotations.
pub fn guards_in(annotations: &[Annotation]) -> impl Iterator<Item = String> {
    let is_guard =
        |annotation: &&Annotation| annotation.simple_name() == GUARDED_BY || annotation.class.as_str() == HOLDING;
    annotations.iter().filter(is_guard).flat_map(|annotation| annotation.strings("value"))
}

/// Whether a text of a class file may be the descriptor of such an annotation.
pub fn may_describe_guard(text: &[u8]) -> bool {
    let Some(class) = text.strip_suffix(b";") else { return false };
    let is_holding = || class.iter().skip(1).map(|&byte| if byte == b'/' { b'.' } else { byte }).eq(HOLDING.bytes());
    class.ends_with(GUARDED_BY.as_bytes()) || is_holding()
}

pub fn has_guards(annotations: &[Annotation]) -> bool {
    guards_in(annotations).next().is_some()
}

/// Whether a field or a method of the class has a guard. That takes no look at its code.
pub fn has_guarded_members(class: &Class) -> bool {
    class.fields.iter().any(|field| has_guards(&field.annotations))
        || class.methods.iter().any(|method| has_guards(&method.annotations))
}

/// Each guard that is written in the class, with its subject.
pub fn declared_in(class: &Class) -> Vec<(Subject<'_>, String)> {
    let mut all = Vec::new();
    for field in class.field_handles() {
        all.extend(guards_in(&field.annotations).map(|text| (Subject::Field(field), text)));
    }
    for method in class.method_handles() {
        all.extend(guards_in(&method.annotations).map(|text| (Subject::Method(method), text)));
        all.extend(guarded_locals(method).into_iter().map(|(local, text)| (Subject::Local(local), text)));
    }
    all
}

pub fn has_guarded_locals(method: MethodHandle) -> bool {
    !guarded_locals(method).is_empty()
}

fn guarded_locals(method: MethodHandle<'_>) -> Vec<(Local<'_>, String)> {
    let Some(code) = &method.declaration.code else { return Vec::new() };
    let mut all = Vec::new();
    for variable in &code.variables {
        let local = Local {
            method,
            register: variable.register,
            name: Some(variable.name),
            from: variable.from,
            to: variable.to,
        };
        all.extend(guards_in(&variable.annotations).map(|text| (local, text)));
    }

    let first_parameter = u32::from(!method.is_static());
    let end = Pc(code.instructions.len() as u32);
    for (register, annotations) in (first_parameter..).map(Register).zip(&method.parameter_annotations) {
        for text in guards_in(annotations) {
            // The table of variables may list the parameter too.
            if all.iter().any(|(local, known)| local.register == register && *known == text) {
                continue;
            }
            let variable = code.variables.iter().find(|variable| variable.register == register);
            let name = variable.map(|variable| variable.name);
            all.push((Local { method, register, name, from: Pc(0), to: end }, text));
        }
    }
    all
}
