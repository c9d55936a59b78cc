//! What both kinds of verification need of one method: its code, its handlers and its first frame.

use super::fault::{Checked, Fault};
use super::frame::Frame;
use super::hierarchy::KnownClass;
use super::loader::Loader;
use super::names::{NameId, Signature};
use super::references::References;
use super::types::{Reference, Ty};
use crate::classfile::bytecode::{Bytecode, Step};
use crate::classfile::{Access, ClassFile, CodeAttribute, ConstantId, Version};
use crate::limits;
use crate::program::Pc;

/// An entry of the exception table, in steps.
#[derive(Clone, Copy)]
pub struct Handler {
    pub from: Pc,
    pub to: Pc,
    pub target: Pc,
    pub exception: Ty,
}

impl Handler {
    pub fn covers(&self, step: Pc) -> bool {
        self.from <= step && step < self.to
    }
}

/// One method under verification. It has passed the format check, and its code has been decoded.
pub struct Method<'a, 'h> {
    pub loader: &'a mut Loader<'h>,
    pub references: &'a mut References<'h>,
    pub class: &'h KnownClass,
    pub this: NameId,
    pub name: &'h [u8],
    pub flags: Access,
    pub signature: Signature,
    pub attribute: CodeAttribute<'h>,
    pub bytecode: &'a Bytecode,
    pub budget: Budget,
}

impl<'h> Method<'_, 'h> {
    pub fn file(&self) -> &'h ClassFile {
        &self.class.file
    }

    pub fn since(&self, release: u16) -> bool {
        self.file().version >= Version::java(release)
    }

    pub fn is_constructor(&self) -> bool {
        self.name == b"<init>"
    }

    pub fn step(&self, pc: Pc) -> Step {
        self.bytecode.steps[pc.index()]
    }

    pub fn offset_of(&self, pc: Pc) -> u32 {
        self.bytecode.steps.get(pc.index()).map_or(self.attribute.code.rest().len() as u32, |step| step.offset)
    }

    /// The instruction at a bytecode offset, if one starts there.
    pub fn instruction_at(&self, offset: usize) -> Option<Pc> {
        self.bytecode.step_at(offset).filter(|pc| pc.index() < self.bytecode.steps.len())
    }

    pub fn class_named(&mut self, id: ConstantId) -> Checked<Reference> {
        self.references.class(self.loader, self.class, id)
    }

    pub fn enter(&self, frame: &mut Frame) {
        frame.locals.clear();
        frame.stack.clear();
        frame.this_is_uninitialized = self.is_constructor() && self.this != NameId::OBJECT;
        if !self.flags.contains(Access::STATIC) {
            frame.locals.push(if frame.this_is_uninitialized { Ty::UninitializedThis } else { Ty::class(self.this) });
        }
        for &parameter in self.loader.names.parameters(self.signature) {
            frame.set_local(frame.locals.len(), parameter);
        }
    }

    pub fn read_handlers(&mut self, handlers: &mut Vec<Handler>) -> Checked {
        const THROWABLE: Ty = Ty::class(NameId::THROWABLE);
        handlers.clear();
        for entry in self.attribute.handlers() {
            let stray =
                |offset| Fault::new(format!("a handler names the offset {offset}, where no instruction starts"));
            let from = self.instruction_at(entry.from.into()).ok_or_else(|| stray(entry.from))?;
            let to = self.bytecode.step_at(entry.to.into()).ok_or_else(|| stray(entry.to))?;
            let target = self.instruction_at(entry.target.into()).ok_or_else(|| stray(entry.target))?;
            let exception =
                if entry.class == ConstantId::NONE { THROWABLE } else { Ty::Object(self.class_named(entry.class)?) };
            let at_handler = |fault: Box<Fault>| fault.at(entry.target.into());
            if !self.loader.is_assignable(exception, THROWABLE).map_err(at_handler)? {
                let message =
                    format!("a handler catches `{}`, which is no `java.lang.Throwable`", self.show(exception));
                return Err(at_handler(Fault::new(message)));
            }
            handlers.push(Handler { from, to, target, exception });
        }
        Ok(())
    }

    pub fn show(&self, ty: Ty) -> String {
        match ty {
            Ty::Top => "top".into(),
            Ty::Int => "int".into(),
            Ty::Float => "float".into(),
            Ty::Long => "long".into(),
            Ty::Double => "double".into(),
            Ty::Upper => "(second half)".into(),
            Ty::Null => "null".into(),
            Ty::Object(reference) => self.loader.names.show(reference),
            Ty::UninitializedThis => "uninitializedThis".into(),
            Ty::Uninitialized(new) => format!("uninitialized({})", self.offset_of(new)),
            Ty::ReturnAddress(subroutine) => format!("returnAddress({})", self.offset_of(subroutine)),
        }
    }
}

/// Bounds the work and the memory that one method can ask for.
#[derive(Default)]
pub struct Budget {
    steps: usize,
    stored_slots: usize,
}

impl Budget {
    /// Looking at this many slots or handlers counts as one step.
    const ITEMS_PER_STEP: usize = 4;

    #[inline]
    pub fn look_at(&mut self, items: usize) -> Checked {
        self.steps += 1 + items / Self::ITEMS_PER_STEP;
        if self.steps > limits::VERIFIER_STEPS { Err(Fault::limit("steps", limits::VERIFIER_STEPS)) } else { Ok(()) }
    }

    pub fn store(&mut self, slots: usize) -> Checked {
        self.stored_slots += slots;
        if self.stored_slots * size_of::<Ty>() > limits::VERIFIER_BYTES {
            return Err(Fault::limit("bytes of frames", limits::VERIFIER_BYTES));
        }
        Ok(())
    }
}
