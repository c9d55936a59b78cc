//! The classes that a guard can name, found without the imports that bytecode does not keep.

use crate::guards::index::Index;
use crate::limits;
use crate::program::{Class, Constant, FieldHandle, Instruction, Program, Symbol, Type, names};

/// The field in which an inner class keeps its enclosing instance.
pub fn outer_field(class: &Class) -> Option<FieldHandle<'_>> {
    let outer = Type::class(class.nesting?.outer);
    class.field_handles().find(|field| field.ty == outer && field.name.as_str().starts_with("this$"))
}

/// `None` for an anonymous class.
pub fn simple_name(class: &Class) -> Option<&'static str> {
    match class.nesting {
        Some(nesting) => nesting.simple_name.map(Symbol::as_str),
        None => Some(names::without_package(class.name.as_str())),
    }
}

/// The class and those around it, innermost first.
pub fn enclosing<'p>(program: &'p Program, class: &'p Class) -> impl Iterator<Item = &'p Class> {
    let outward = std::iter::successors(Some(class), |class| program.class(class.nesting?.outer));
    outward.take(limits::CLASS_NESTING)
}

/// A member class that `class` declares or inherits.
pub(super) fn member_class<'p>(program: &'p Program, class: &Class, name: &str) -> Option<&'p Class> {
    let mut owners = program.superclasses(class.name);
    owners.find_map(|owner| program.class(Symbol::new(&format!("{}${name}", owner.name))))
}

/// The class that a simple name means inside `scope`.
pub(super) fn class_named<'p>(index: &Index<'p>, scope: &'p Class, name: &str) -> Option<&'p Class> {
    let program = index.program;
    for class in enclosing(program, scope) {
        if simple_name(class) == Some(name) {
            return Some(class);
        }
        if let Some(member) = member_class(program, class, name) {
            return Some(member);
        }
    }
    in_package(program, scope.package(), name)
        .or_else(|| used_by(program, scope, name))
        .or_else(|| in_package(program, "java.lang", name))
        .or_else(|| only_input_named(index, name))
}

fn in_package<'p>(program: &'p Program, package: &str, name: &str) -> Option<&'p Class> {
    let separator = if package.is_empty() { "" } else { "." };
    program.class(Symbol::new(&format!("{package}{separator}{name}")))
}

/// An imported class shows in the code that locks it, or one of its static fields.
fn used_by<'p>(program: &'p Program, scope: &Class, name: &str) -> Option<&'p Class> {
    let mentioned = instructions(scope).filter_map(|instruction| match instruction {
        Instruction::Push(Constant::Class(ty)) => ty.class_name(),
        Instruction::Getstatic(field) => Some(field.class),
        _ => None,
    });
    mentioned.filter_map(|class| program.class(class)).find(|class| simple_name(class) == Some(name))
}

fn only_input_named<'p>(index: &Index<'p>, name: &str) -> Option<&'p Class> {
    let mut named = index.inputs_ending_with(name).into_iter().filter(|class| simple_name(class) == Some(name));
    let first = named.next()?;
    named.next().is_none().then_some(first)
}

pub(super) fn instructions(class: &Class) -> impl Iterator<Item = &Instruction> {
    class.methods.iter().filter_map(|method| method.code.as_deref()).flat_map(|code| &code.instructions)
}
