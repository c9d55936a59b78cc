//! Verification by type checking (JVMS 4.10.1).
//!
//! The class file declares a frame wherever control flow meets, so nothing has to be inferred. One walk through the
//! code, in order, carries a frame from each instruction to the next. On every edge to a declared frame, what the
//! edge brings must be assignable to it, slot by slot, and the walk goes on from the declared one.

use super::action::Action;
use super::fault::{Checked, Fault, hint};
use super::frame::{Frame, FrameView};
use super::listing::{self, Slot};
use super::method::{Handler, Method};
use super::stack_map::StackMap;
use super::types::Ty;
use crate::classfile::opcodes::Op;
use crate::program::Pc;

/// What one thread keeps from one method to the next.
#[derive(Default)]
pub struct Buffers {
    frame: Frame,
    map: StackMap,
    handlers: Vec<Handler>,
    /// The first instructions of the handlers' ranges that are still ahead, the nearest last.
    range_starts: Vec<Pc>,
}

/// How control comes to a declared frame.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Entry,
    FallsThrough(Pc),
    Jump(Pc),
    Exception(Pc),
}

/// Gives the first fault that the JVM would find only at run time, if there is no other.
pub fn check(method: &mut Method, buffers: &mut Buffers) -> Checked {
    let Buffers { frame, map, handlers, range_starts } = buffers;
    method.read_handlers(handlers)?;
    check_variable_ranges(method)?;
    method.enter(frame);
    map.read(method, frame)?;
    range_starts.clear();
    range_starts.extend(handlers.iter().map(|handler| handler.from));
    range_starts.sort_unstable_by(|left, right| right.cmp(left));
    range_starts.dedup();
    Walk { method, map, handlers }.run(frame, range_starts)
}

/// HotSpot checks this along with the code.
fn check_variable_ranges(method: &Method) -> Checked {
    const ENTRY_BYTES: usize = 10;
    let file = method.file();
    for table in method.attribute.attributes.filter(|attribute| file.text(attribute.name) == b"LocalVariableTable") {
        for entry in table.contents.rest()[2..].chunks_exact(ENTRY_BYTES) {
            let start = usize::from(u16::from_be_bytes([entry[0], entry[1]]));
            let end = start + usize::from(u16::from_be_bytes([entry[2], entry[3]]));
            if method.bytecode.step_at(start).is_none() || method.bytecode.step_at(end).is_none() {
                let message =
                    format!("a variable's range, from {start} to {end}, begins or ends inside an instruction");
                return Err(Fault::new(message).with_hint(hint::DEBUG_TABLES));
            }
        }
    }
    Ok(())
}

struct Walk<'w, 'a, 'h> {
    method: &'w mut Method<'a, 'h>,
    map: &'w StackMap,
    handlers: &'w [Handler],
}

impl Walk<'_, '_, '_> {
    fn run(&mut self, frame: &mut Frame, range_starts: &mut Vec<Pc>) -> Checked {
        let bytecode = self.method.bytecode;
        let mut passed_frames = 0;
        let mut arrival = Some(Edge::Entry);
        // A handler has to see the locals only when its range begins, and when they have changed.
        let mut locals_changed = false;
        let mut when_run = Ok(());
        for (pc, &step) in (0..).map(Pc).zip(&bytecode.steps) {
            let here = |fault: Box<Fault>| fault.at(step.offset);
            if self.map.next(passed_frames) == Some(pc) {
                passed_frames += 1;
                self.take_declared_frame(pc, arrival, frame).map_err(here)?;
                locals_changed = true;
            } else if arrival.is_none() {
                return Err(here(
                    self.missing_frame("control does not fall into this instruction, so it needs a frame", true),
                ));
            }
            let range_begins = range_starts.pop_if(|start| *start == pc).is_some();
            if (range_begins || locals_changed) && !self.handlers.is_empty() {
                self.check_handlers(pc, frame.view()).map_err(here)?;
            }

            if self.method.try_plain_load(step, frame) {
                locals_changed = false;
                arrival = Some(Edge::FallsThrough(pc));
                continue;
            }
            let action = self.method.action(step).map_err(here)?;
            if when_run.is_ok() {
                when_run = self.method.check_linkage(step, action).map_err(here);
            }
            self.step(pc, action, frame).map_err(here)?;
            locals_changed = matches!(action, Action::Store(..) | Action::Construct(_));
            if step.op.is_jump() {
                self.check_edge(Edge::Jump(pc), Pc(step.operand), frame.view()).map_err(here)?;
            } else if matches!(step.op, Op::Switch) {
                for target in bytecode.targets(step) {
                    self.check_edge(Edge::Jump(pc), target, frame.view()).map_err(here)?;
                }
            }
            arrival = step.op.falls_through().then_some(Edge::FallsThrough(pc));
        }
        if let Some(Edge::FallsThrough(last)) = arrival {
            return Err(Fault::new("control runs off the end of the code").at(self.method.offset_of(last)));
        }
        when_run
    }

    fn take_declared_frame(&mut self, pc: Pc, arrival: Option<Edge>, frame: &mut Frame) -> Checked {
        if let Some(edge) = arrival {
            self.check_edge(edge, pc, frame.view())?;
        }
        let declared = self.map.frame_at(pc).expect("the walk has come to this frame");
        self.method.budget.look_at(declared.locals.len())?;
        frame.copy_from(declared);
        Ok(())
    }

    #[inline(always)]
    fn step(&mut self, pc: Pc, action: Action, frame: &mut Frame) -> Checked {
        if matches!(action, Action::CallSubroutine(_) | Action::LeaveSubroutine(_)) {
            return Err(Fault::new("subroutines are not allowed from Java 7 on").with_hint(hint::SUBROUTINES));
        }
        let was_uninitialized = frame.this_is_uninitialized;
        self.method.apply(pc, action, frame)?;
        // A constructor may throw at any point, so a handler must cope with its object in either state.
        if matches!(action, Action::Construct(_)) && !self.handlers.is_empty() {
            let calls_super = was_uninitialized && !frame.this_is_uninitialized;
            let after = FrameView { this_is_uninitialized: was_uninitialized, ..frame.view() };
            self.check_handlers(pc, after)
                .map_err(|fault| if calls_super { fault.with_hint(hint::AROUND_SUPER) } else { fault })?;
        }
        Ok(())
    }

    fn check_handlers(&mut self, pc: Pc, frame: FrameView) -> Checked {
        self.method.budget.look_at(self.handlers.len())?;
        for handler in self.handlers.iter().filter(|handler| handler.covers(pc)) {
            self.method.check_height(1)?;
            self.check_edge(Edge::Exception(pc), handler.target, FrameView { stack: &[handler.exception], ..frame })?;
        }
        Ok(())
    }

    fn check_edge(&mut self, edge: Edge, target: Pc, actual: FrameView) -> Checked {
        let Some(declared) = self.map.frame_at(target) else {
            let message =
                format!("{} leads to {}, which has no frame", self.describe(edge), self.method.offset_of(target));
            return Err(self.missing_frame(&message, false));
        };
        self.method.budget.look_at(declared.locals.len() + actual.locals.len() + actual.stack.len())?;
        let is_same = actual.locals.starts_with(declared.locals) && actual.stack == declared.stack;
        if !is_same && let Some(slot) = self.first_misfit(actual, declared)? {
            return Err(self.misfit(edge, target, slot, actual, declared));
        }
        if actual.this_is_uninitialized && !declared.this_is_uninitialized {
            let message = format!(
                "{} comes before the call of `super` or `this`, and the frame at {} says that it comes after",
                self.describe(edge),
                self.method.offset_of(target),
            );
            let is_exception = matches!(edge, Edge::Exception(_));
            return Err(Fault::new(message).with_hint(if is_exception {
                hint::AROUND_SUPER
            } else {
                hint::STALE_FRAMES
            }));
        }
        Ok(())
    }

    fn first_misfit(&mut self, actual: FrameView, declared: FrameView) -> Checked<Option<Slot>> {
        if actual.stack.len() != declared.stack.len() {
            return Ok(Some(Slot::Stack(actual.stack.len().min(declared.stack.len()))));
        }
        for (slot, &wanted) in declared.locals.iter().enumerate() {
            if !self.method.loader.is_assignable(actual.local(slot), wanted)? {
                return Ok(Some(Slot::Local(slot)));
            }
        }
        for (slot, (&found, &wanted)) in actual.stack.iter().zip(declared.stack).enumerate() {
            if !self.method.loader.is_assignable(found, wanted)? {
                return Ok(Some(Slot::Stack(slot)));
            }
        }
        Ok(None)
    }

    #[cold]
    fn misfit(&self, edge: Edge, target: Pc, slot: Slot, actual: FrameView, declared: FrameView) -> Box<Fault> {
        let offset = self.method.offset_of(target);
        let edge = self.describe(edge);
        let show = |frame| slot.of(frame).map_or("nothing".into(), |ty| format!("`{}`", self.method.show(ty)));
        let message =
            format!("the frame at {offset} declares {} in {slot}, and {edge} brings {}", show(declared), show(actual));
        let headings = [format!("declared at {offset}"), format!("brought by {edge}")];
        let table = listing::side_by_side(self.method, headings, [declared, actual], slot);
        let is_too_general = slot.of(actual) == Some(Ty::OBJECT) && matches!(slot.of(declared), Some(Ty::Object(_)));
        Fault::new(message).with_exhibit(table).with_hint(if is_too_general {
            hint::TOO_GENERAL
        } else {
            hint::STALE_FRAMES
        })
    }

    #[cold]
    fn missing_frame(&self, message: &str, is_dead_code: bool) -> Box<Fault> {
        let has_jumps = self.method.bytecode.steps.iter().any(|step| step.op.is_jump() || step.op == Op::Switch);
        let hint = match (self.map.is_present, has_jumps || !self.handlers.is_empty()) {
            (false, true) => hint::NO_FRAMES,
            _ if is_dead_code => hint::DEAD_CODE,
            _ => hint::STALE_FRAMES,
        };
        Fault::new(message).with_hint(hint)
    }

    fn describe(&self, edge: Edge) -> String {
        match edge {
            Edge::Entry => "the method's entry".into(),
            Edge::FallsThrough(from) => format!("falling through from {}", self.method.offset_of(from)),
            Edge::Jump(from) => format!("the jump from {}", self.method.offset_of(from)),
            Edge::Exception(from) => format!("an exception at {}", self.method.offset_of(from)),
        }
    }
}
