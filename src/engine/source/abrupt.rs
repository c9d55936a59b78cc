//! The reduction rules for jumps and exceptions, which leave the context one expression a step.

use std::fmt;

use super::Task;
use super::reduce::{Reduction, Stepped};
use crate::compiler::core_tree::{Catch, Kind, Label};
use crate::engine::stepper::{Step, Value};
use crate::heap::Ref;
use crate::program::{Instruction, Type};

#[derive(Clone, Copy)]
pub(super) struct Abrupt {
    pub reason: Reason,
    pub value: Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Exit(Label),
    Return,
    Throw,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exit(label) => write!(f, "exit L{}", label.0),
            Self::Return => f.write_str("return"),
            Self::Throw => f.write_str("throw"),
        }
    }
}

impl<'p> Reduction<'_, 'p> {
    pub(super) fn propagate(&mut self, abrupt: Abrupt) -> Stepped {
        let Abrupt { reason, value } = abrupt;
        let Some(&task) = self.evaluation.context.last() else {
            return Ok(if reason == Reason::Throw {
                Step::Throw(Ref::from_bits(value.bits()))
            } else {
                Step::Return(value)
            });
        };
        match (&task.expr.kind, task.stage) {
            (Kind::Labeled(label, _), _) if reason == Reason::Exit(*label) => {
                self.evaluation.abrupt = None;
                return self.finish(value);
            }
            (Kind::Try(_, catches), 1) if reason == Reason::Throw => {
                if let Some(catch) = catches.iter().find(|catch| self.handles(catch, value)) {
                    self.evaluation.abrupt = None;
                    self.evaluation.variables[catch.variable.index()] = Some(value);
                    return self.start_afresh(task, 2, &catch.body);
                }
            }
            (Kind::Finally(_, cleanup), 1) => {
                let suspended = self.evaluation.abrupt.take();
                return self.start_afresh(Task { suspended, ..task }, 2, cleanup);
            }
            (Kind::Synchronized(..), 2) => _ = self.with_monitor(task, &Instruction::MExit)?,
            (Kind::Block(variables, _), _) => self.evaluation.forget(variables),
            _ => {}
        }
        self.interrupt(abrupt)
    }

    fn handles(&self, catch: &Catch, exception: Value) -> bool {
        let thrown = exception.ty(self.machine);
        catch.classes.iter().any(|&class| self.machine.linker.program.is_subtype(thrown, Type::class(class)))
    }
}
