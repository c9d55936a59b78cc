//! Faults that the JVM finds only when the instruction runs, though they are certain beforehand (JVMS 6.5).
//!
//! A member that is missing is not among them: it may be in another version of its class, behind a test for that.

use super::action::{Action, Invocation};
use super::fault::{Checked, Fault};
use super::method::Method;
use super::references::MemberId;
use crate::classfile::bytecode::Step;
use crate::classfile::{Access, ConstantId};

impl Method<'_, '_> {
    #[inline(always)]
    pub fn check_linkage(&mut self, step: Step, action: Action) -> Checked {
        match action {
            Action::Get { field, is_static } | Action::Put { field, is_static } => {
                self.check_static(field, is_static, "field")
            }
            Action::Invoke(invocation, method) => self.check_static(method, invocation == Invocation::Static, "method"),
            Action::New => self.check_instantiable(ConstantId(step.operand as u16)),
            _ => Ok(()),
        }
    }

    #[inline]
    fn check_static(&self, member: MemberId, wants_static: bool, noun: &str) -> Checked {
        let Some(target) = self.references.get(member).target else { return Ok(()) };
        if target.member.flags.contains(Access::STATIC) == wants_static {
            return Ok(());
        }
        let (expected, found) = if wants_static { ("a static", "instance") } else { ("an instance", "static") };
        let name = target.class.show_member(target.member);
        Err(Fault::when_run(format!("expected {expected} {noun}, found the {found} {noun} `{name}`")))
    }

    fn check_instantiable(&mut self, class: ConstantId) -> Checked {
        let class = self.class_named(class)?;
        let Some(found) = self.loader.find(class.base) else { return Ok(()) };
        let file = &found.class.file;
        if !file.flags.intersects(Access::INTERFACE | Access::ABSTRACT) {
            return Ok(());
        }
        let kind = if file.is_interface() { "interface" } else { "abstract class" };
        let name = self.loader.names.show(class);
        Err(Fault::when_run(format!("expected a class that has objects, found the {kind} `{name}`")))
    }
}
