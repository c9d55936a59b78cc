//! `@SuppressWarnings("GuardedBy")`, which jtvm's compiler keeps in its containers and `javac` drops.

use super::index::{Index, Site, is_closure};
use super::resolve::enclosing;
use crate::limits;
use crate::program::{Annotation, Instruction, MethodFlags, names};

/// Error Prone's check goes by both.
const NAMES: [&str; 2] = ["GuardedBy", "GuardedByChecker"];

fn suppresses(annotations: &[Annotation]) -> bool {
    let suppressions =
        annotations.iter().filter(|annotation| annotation.class.as_str() == "java.lang.SuppressWarnings");
    suppressions.flat_map(|annotation| annotation.strings("value")).any(|name| NAMES.contains(&name.as_str()))
}

/// Whether the source of the instruction lies inside a declaration that has the annotation.
pub fn is_suppressed<'p>(index: &mut Index<'p>, site: Site<'p>) -> bool {
    let mut outward = Some(site);
    for _ in 0..limits::CLASS_NESTING {
        let Some(site) = outward else { return false };
        let mut classes = enclosing(index.program, site.method.class);
        if suppresses(&site.method.annotations)
            || classes.any(|class| suppresses(&class.annotations))
            || initialises_suppressed(index, site)
        {
            return true;
        }
        outward = place_of_writing(index, site);
    }
    false
}

/// For the code of a lambda or of a class inside a method, an instruction of the method around it.
fn place_of_writing<'p>(index: &mut Index<'p>, site: Site<'p>) -> Option<Site<'p>> {
    let class = site.method.class;
    if site.method.flags.contains(MethodFlags::PRIVATE | MethodFlags::SYNTHETIC) {
        index.callers(site.method).first().copied().filter(|call| call.is_hidden())
    } else if is_closure(class) || class.nesting.is_some_and(|nesting| !nesting.is_member) {
        index.creations(class.name).into_iter().find(|creation| creation.method.class.name != class.name)
    } else {
        None
    }
}

/// Whether the instruction is part of the initialiser of a variable or a field that has the annotation.
fn initialises_suppressed<'p>(index: &mut Index<'p>, site: Site<'p>) -> bool {
    let method = site.method;
    let Some(code) = method.declaration.code.as_deref() else { return false };
    let has_any = code.variables.iter().any(|variable| suppresses(&variable.annotations))
        || method.class.fields.iter().any(|field| suppresses(&field.annotations));
    let Some(end) = has_any.then(|| end_of_statement(index, site)).flatten() else { return false };
    match end.instruction() {
        Instruction::Store(register) => {
            let mut declared = code.variables.iter().filter(|it| it.register == *register && it.from == end.pc.next());
            declared.any(|variable| suppresses(&variable.annotations))
        }
        instruction => {
            let is_initialiser = method.is_constructor() || method.name == names::static_initializer();
            is_initialiser && index.field_of(instruction).is_some_and(|field| suppresses(&field.annotations))
        }
    }
}

/// The next instruction that is no branch, and leaves nothing on the stack.
fn end_of_statement<'p>(index: &mut Index<'p>, site: Site<'p>) -> Option<Site<'p>> {
    let typed = index.typed_method(site.method)?;
    let mut states = typed.typing.cursor();
    let mut later = typed.typing.graph().instructions().skip(site.pc.index());
    let (pc, _) = later.find(|&(pc, instruction)| {
        let is_branch = matches!(instruction, Instruction::IfFalse(_) | Instruction::Goto(_));
        !is_branch
            && (!instruction.falls_through() || states.seek(pc.next()).is_none_or(|state| state.stack.is_empty()))
    })?;
    Some(Site { pc, ..site })
}
