//! Verification by type inference (JVMS 4.10.2), for class files that declare no frames.
//!
//! It is a data-flow problem: the frames of all paths to an instruction are joined, until none changes any more.
//!
//! A subroutine is shared by callers whose other locals differ, and joining those would lose them. So a state also
//! knows which subroutines it is inside, and which locals each has written. At `ret`, a written local has the
//! subroutine's type, and any other the type that it had at the `jsr` (JVMS 4.10.2.5).

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::action::Action;
use super::fault::{Checked, Fault, require};
use super::frame::Frame;
use super::listing::{self, Slot};
use super::method::{Handler, Method};
use super::types::Ty;
use crate::classfile::opcodes::Op;
use crate::dataflow::{self, Node, Semilattice, Worklist};
use crate::program::Pc;

#[derive(Clone, Default)]
struct State {
    frame: Frame,
    /// Outermost first.
    subroutines: Vec<Active>,
}

/// A subroutine that has been called and has not returned.
#[derive(Clone)]
struct Active {
    entry: Pc,
    written: FixedBitSet,
}

/// What is known of one subroutine from outside.
#[derive(Default)]
struct Subroutine {
    /// The state before each `jsr` that has been reached.
    calls: Vec<(Pc, State)>,
    /// Its one `ret`, and the state there.
    exit: Option<(Pc, State)>,
}

/// Gives the first fault that the JVM would find only at run time, if there is no other.
pub fn check(method: &mut Method) -> Checked {
    let mut handlers = Vec::new();
    method.read_handlers(&mut handlers)?;
    let steps = &method.bytecode.steps;
    let mut starts = FixedBitSet::with_capacity(steps.len() + 1);
    starts.extend(handlers.iter().map(|handler| handler.target.index()));
    let mut actions = Vec::with_capacity(steps.len());
    for (place, &step) in steps.iter().enumerate() {
        actions.push(method.action(step).map_err(|fault| fault.at(step.offset))?);
        starts.extend(method.bytecode.targets(step).map(Pc::index));
        if starts.contains(steps.len()) {
            return Err(Fault::new("it jumps to the end of the code").at(step.offset));
        }
        if step.op == Op::Jsr && place + 1 < steps.len() {
            starts.insert(place + 1);
        }
    }

    let mut entry = State::default();
    method.enter(&mut entry.frame);
    let order: Vec<_> = (0..steps.len() as u32).map(Node).collect();
    let mut inference =
        Inference { method, actions, handlers, starts, subroutines: FxHashMap::default(), when_run: Ok(()) };
    dataflow::solve(&order, entry, |node, state, worklist| inference.run_block(Pc(node.0), state, worklist))?;
    inference.when_run
}

struct Inference<'w, 'a, 'h> {
    method: &'w mut Method<'a, 'h>,
    actions: Vec<Action>,
    handlers: Vec<Handler>,
    /// The instructions at which states are kept and joined.
    starts: FixedBitSet,
    /// By entry.
    subroutines: FxHashMap<Pc, Subroutine>,
    when_run: Checked,
}

impl Inference<'_, '_, '_> {
    fn run_block(&mut self, start: Pc, state: &mut State, worklist: &mut Worklist<State>) -> Checked {
        let mut pc = start;
        loop {
            let step = self.method.step(pc);
            let here = |fault: Box<Fault>| fault.at(step.offset);
            self.run_instruction(pc, state, worklist).map_err(here)?;
            if !step.op.falls_through() || step.op == Op::Jsr {
                return Ok(());
            }
            if pc.next().index() == self.actions.len() || self.starts.contains(pc.next().index()) {
                return self.send(pc, pc.next(), state, worklist).map_err(here);
            }
            pc = pc.next();
        }
    }

    fn run_instruction(&mut self, pc: Pc, state: &mut State, worklist: &mut Worklist<State>) -> Checked {
        let step = self.method.step(pc);
        let action = self.actions[pc.index()];
        if self.when_run.is_ok() {
            self.when_run = self.method.check_linkage(step, action).map_err(|fault| fault.at(step.offset));
        }
        self.throw_from(pc, state, state.frame.this_is_uninitialized, worklist)?;
        match action {
            Action::CallSubroutine(entry) => return self.call_subroutine(pc, entry, state, worklist),
            Action::LeaveSubroutine(slot) => return self.leave_subroutine(pc, slot, state, worklist),
            Action::Store(prefix, slot) => {
                self.method.apply(pc, action, &mut state.frame)?;
                note_writes(state, usize::from(slot)..usize::from(slot) + prefix.slots());
            }
            Action::Construct(_) => {
                let before = state.frame.clone();
                self.method.apply(pc, action, &mut state.frame)?;
                let changed: Vec<_> =
                    (0..before.locals.len()).filter(|&slot| before.local(slot) != state.frame.local(slot)).collect();
                note_writes(state, changed.into_iter());
                // A constructor may throw at any point, so a handler must cope with its object in either state.
                self.throw_from(pc, state, before.this_is_uninitialized, worklist)?;
            }
            _ => self.method.apply(pc, action, &mut state.frame)?,
        }
        for target in self.method.bytecode.targets(step) {
            self.send(pc, target, state, worklist)?;
        }
        Ok(())
    }

    fn throw_from(
        &mut self,
        pc: Pc,
        state: &State,
        this_is_uninitialized: bool,
        worklist: &mut Worklist<State>,
    ) -> Checked {
        self.method.budget.look_at(self.handlers.len())?;
        let mut thrown = None;
        for place in 0..self.handlers.len() {
            let handler = self.handlers[place];
            if !handler.covers(pc) {
                continue;
            }
            self.method.check_height(1)?;
            let thrown = thrown.get_or_insert_with(|| state.clone());
            thrown.frame.stack.clear();
            thrown.frame.stack.push(handler.exception);
            thrown.frame.this_is_uninitialized = this_is_uninitialized;
            self.send(pc, handler.target, thrown, worklist)?;
        }
        Ok(())
    }

    fn call_subroutine(&mut self, pc: Pc, entry: Pc, state: &mut State, worklist: &mut Worklist<State>) -> Checked {
        require(state.subroutines.iter().all(|active| active.entry != entry), "a subroutine calls itself")?;
        self.method.budget.store(state.frame.slots())?;
        let subroutine = self.subroutines.entry(entry).or_default();
        subroutine.calls.retain(|&(call, _)| call != pc);
        subroutine.calls.push((pc, state.clone()));
        if let Some((ret, exit)) = &subroutine.exit {
            let ret = *ret;
            let resumed = resume(entry, state, exit);
            self.send(ret, pc.next(), &resumed, worklist)?;
        }

        self.method.apply(pc, Action::CallSubroutine(entry), &mut state.frame)?;
        forget_uninitialized(&mut state.frame);
        state.subroutines.push(Active { entry, written: FixedBitSet::new() });
        self.send(pc, entry, state, worklist)
    }

    fn leave_subroutine(&mut self, pc: Pc, slot: u16, state: &State, worklist: &mut Worklist<State>) -> Checked {
        let address = state.frame.local(slot.into());
        let Ty::ReturnAddress(entry) = address else {
            return Err(Fault::new(format!(
                "expected a return address as local {slot}, found `{}`",
                self.method.show(address)
            )));
        };
        let is_inside = state.subroutines.iter().any(|active| active.entry == entry);
        require(is_inside, "it returns from a subroutine that is not running on every path to here")?;
        let subroutine = self.subroutines.entry(entry).or_default();
        require(subroutine.exit.as_ref().is_none_or(|&(ret, _)| ret == pc), "the subroutine has another `ret`")?;
        subroutine.exit = Some((pc, state.clone()));
        self.method.budget.look_at(subroutine.calls.len() * state.frame.slots())?;
        for place in 0..subroutine.calls.len() {
            let (call, before) = &self.subroutines[&entry].calls[place];
            let back = call.next();
            let resumed = resume(entry, before, state);
            self.send(pc, back, &resumed, worklist)?;
        }
        Ok(())
    }

    fn send(&mut self, from: Pc, to: Pc, state: &State, worklist: &mut Worklist<State>) -> Checked {
        require(to.index() < self.actions.len(), "control runs off the end of the code")?;
        let size = state.frame.slots() * (1 + state.subroutines.len() / 8) + 4 * state.subroutines.len();
        self.method.budget.look_at(size)?;
        if !worklist.is_reached(Node(to.0)) {
            self.method.budget.store(size)?;
        }
        worklist.propagate(&mut Join { method: self.method, from, to }, Node(to.0), state)
    }
}

fn note_writes(state: &mut State, slots: impl Iterator<Item = usize> + Clone) {
    for active in &mut state.subroutines {
        active.written.extend(slots.clone());
    }
}

/// An object whose constructor has not run passes neither into a subroutine nor out of one.
fn forget_uninitialized(frame: &mut Frame) {
    for ty in frame.locals.iter_mut().chain(&mut frame.stack) {
        if matches!(ty, Ty::Uninitialized(_)) {
            *ty = Ty::Top;
        }
    }
}

/// The state after a `jsr`, from those before it and at the `ret` of its subroutine.
fn resume(entry: Pc, call: &State, exit: &State) -> State {
    let depth =
        exit.subroutines.iter().position(|active| active.entry == entry).expect("a `ret` is inside its subroutine");
    let written = &exit.subroutines[depth].written;
    let local = |slot| match call.frame.local(slot) {
        _ if written.contains(slot) => exit.frame.local(slot),
        kept if kept.is_wide() && written.contains(slot + 1) => Ty::Top,
        kept => kept,
    };
    let locals = (0..call.frame.locals.len().max(exit.frame.locals.len())).map(local).collect();
    let mut frame = Frame { locals, ..exit.frame.clone() };
    forget_uninitialized(&mut frame);
    State { frame, subroutines: exit.subroutines[..depth].to_vec() }
}

/// The join of states along one edge.
struct Join<'w, 'a, 'h> {
    method: &'w mut Method<'a, 'h>,
    from: Pc,
    to: Pc,
}

impl Semilattice for Join<'_, '_, '_> {
    type State = State;
    type Conflict = Box<Fault>;

    fn join(&mut self, into: &mut State, other: &State) -> Checked<bool> {
        let stack_changed = self.join_stacks(&mut into.frame, &other.frame)?;
        let mut changed = stack_changed | join_subroutines(&mut into.subroutines, &other.subroutines);
        for (slot, known) in into.frame.locals.iter_mut().enumerate() {
            let joined = self.method.loader.join(*known, other.frame.local(slot))?;
            changed |= joined != *known;
            *known = joined;
        }
        changed |= other.frame.this_is_uninitialized && !into.frame.this_is_uninitialized;
        into.frame.this_is_uninitialized |= other.frame.this_is_uninitialized;
        Ok(changed)
    }
}

impl Join<'_, '_, '_> {
    fn join_stacks(&mut self, into: &mut Frame, other: &Frame) -> Checked<bool> {
        if into.stack.len() != other.stack.len() {
            return Err(self.conflict(into, other, into.stack.len().min(other.stack.len())));
        }
        let mut changed = false;
        for slot in 0..into.stack.len() {
            let known = into.stack[slot];
            let joined = self.method.loader.join(known, other.stack[slot])?;
            if joined == Ty::Top && known != Ty::Top {
                return Err(self.conflict(into, other, slot));
            }
            changed |= joined != known;
            into.stack[slot] = joined;
        }
        Ok(changed)
    }

    #[cold]
    fn conflict(&self, known: &Frame, brought: &Frame, slot: usize) -> Box<Fault> {
        let from = self.method.offset_of(self.from);
        let to = self.method.offset_of(self.to);
        let slot = Slot::Stack(slot);
        let show =
            |frame: &Frame| slot.of(frame.view()).map_or("nothing".into(), |ty| format!("`{}`", self.method.show(ty)));
        let message = format!("the paths to {to} disagree on {slot}: {} against {}", show(known), show(brought));
        let headings = [format!("on other paths to {to}"), format!("brought from {from}")];
        Fault::new(message).with_exhibit(listing::side_by_side(
            self.method,
            headings,
            [known.view(), brought.view()],
            slot,
        ))
    }
}

/// Keeps the subroutines that both paths are inside, with all that either has written.
fn join_subroutines(into: &mut Vec<Active>, other: &[Active]) -> bool {
    let count = into.len();
    let mut changed = false;
    let mut rest = other;
    into.retain_mut(|active| {
        let Some(place) = rest.iter().position(|same| same.entry == active.entry) else { return false };
        changed |= !rest[place].written.is_subset(&active.written);
        active.written.union_with(&rest[place].written);
        rest = &rest[place + 1..];
        true
    });
    changed || into.len() != count
}
