//! The lock check: every path leaves the monitors that it entered, in the opposite order.
//!
//! Beside the slots, a state has a stack of the held monitors, each by the name of its object. `MExit` must be given an
//! [alias](aliases) of the innermost, paths that meet must hold equally many, and none may be held where the method
//! ends. That is why `synchronized (e)` keeps `e` in a register: evaluating it again would give a new name.

mod aliases;

pub use aliases::{Alias, Merger};

use super::flow::{Budget, Cursor, Domain, Frame, Outcome, Raises, Rejection, Solution, Transfer};
use super::types::Typing;
use crate::diagnostic::{Diagnostic, Kind};
use crate::program::{Code, Handler, Instruction, MethodRef, Pc};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Monitor {
    pub object: Alias,
    /// The `MEnter` on the first path that was followed.
    pub entered: Pc,
}

/// The facts are the held monitors, outermost first.
pub type LockState = Frame<Alias, Vec<Monitor>>;

/// The aliases and held monitors throughout a method whose monitors are balanced.
pub struct Locking<'a> {
    typing: &'a Typing<'a>,
    solution: Solution<Alias, Vec<Monitor>>,
}

impl<'a> Locking<'a> {
    pub fn infer(typing: &'a Typing<'a>) -> Result<Self, Box<Diagnostic>> {
        Ok(Self { typing, solution: typing.graph().solve(&mut Locks::new(typing))? })
    }

    pub fn cursor(&self) -> Cursor<'_, Locks<'a>> {
        self.solution.cursor(self.typing.graph(), Locks::new(self.typing))
    }
}

/// Code without monitor instructions passes the check unseen.
pub fn uses_monitors(code: &Code) -> bool {
    code.instructions.iter().any(|instruction| matches!(instruction, Instruction::MEnter | Instruction::MExit))
}

/// The pass that checks the monitors.
pub struct Locks<'a> {
    typing: &'a Typing<'a>,
    merger: Merger,
}

impl<'a> Locks<'a> {
    pub fn new(typing: &'a Typing<'a>) -> Self {
        Self { typing, merger: Merger::default() }
    }
}

impl Transfer for Locks<'_> {
    type Value = Alias;
    type Facts = Vec<Monitor>;

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Alias],
        frame: &LockState,
    ) -> Result<Outcome<Alias>, Rejection> {
        use Instruction as I;
        let held = &frame.facts;
        let mut outcome = Alias::outcome(self.typing, pc, instruction, operands);
        match instruction {
            I::MExit => check_exit(operands[0], held)?,
            I::Return => check_none_held(held, "the method returns while it holds a monitor")?,
            _ => {}
        }
        // A held monitor is not null, so only a missing field can still make one of these throw.
        if matches!(instruction, I::MEnter | I::MExit | I::Getfield(_) | I::Putfield(_) | I::Cas(_))
            && !outcome.raises.contains(Raises::OTHER)
            && held.iter().rev().any(|monitor| monitor.object == operands[0])
        {
            outcome.raises = Raises::empty();
        }
        if matches!(instruction, I::InvokeStatic(method) if is_inline_marker(method)) {
            outcome.raises = Raises::empty();
        }
        Ok(outcome)
    }

    fn update(&mut self, pc: Pc, instruction: &Instruction, operands: &[Alias], held: &mut Vec<Monitor>) {
        match instruction {
            Instruction::MEnter => held.push(Monitor { object: operands[0], entered: pc }),
            Instruction::MExit => held.truncate(held.len() - 1),
            _ => {}
        }
    }
}

impl Domain for Locks<'_> {
    const KIND: Kind = Kind::Lock;

    fn entry(&mut self) -> LockState {
        Frame { stack: Vec::new(), registers: Alias::arguments(self.typing), facts: Vec::new() }
    }

    fn caught(&mut self, handler: &Handler) -> Result<Alias, Rejection> {
        Ok(Alias::Caught(handler.target))
    }

    fn escapes(&mut self, _: Pc, frame: &LockState) -> Result<(), Rejection> {
        let checked = check_none_held(&frame.facts, "an exception may leave the method while it holds a monitor");
        let hint = "cover the instruction with a catch-all handler that leaves the monitor";
        checked.map_err(|rejection| rejection.with_hint(hint))
    }

    fn join(
        &mut self,
        at: Pc,
        into: &mut LockState,
        other: &LockState,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        if into.facts.len() != other.facts.len() {
            return Err(disagreement(&into.facts, &other.facts));
        }
        let monitors = into.facts.iter_mut().zip(&other.facts).map(|(ours, theirs)| (&mut ours.object, theirs.object));
        Ok(self.merger.join(at, (&mut into.stack, &mut into.registers), other, monitors.collect(), budget))
    }

    fn size_of(held: &Vec<Monitor>) -> usize {
        size_of_val(held.as_slice())
    }
}

/// Kotlin marks places in inline functions with calls of empty methods, which its inliner removes again.
fn is_inline_marker(method: &MethodRef) -> bool {
    method.owner.class_name().is_some_and(|class| class.as_str() == "kotlin.jvm.internal.InlineMarker")
}

fn check_none_held(held: &[Monitor], message: &str) -> Result<(), Rejection> {
    let Some(monitor) = held.last() else { return Ok(()) };
    Err(Rejection::new(message)
        .with_note(Some(monitor.entered), "the monitor is entered here")
        .with_path(monitor.entered, "it leaks on the path"))
}

fn check_exit(object: Alias, held: &[Monitor]) -> Result<(), Rejection> {
    let Some((innermost, outer)) = held.split_last() else {
        return Err(Rejection::new("expected a held monitor, found that none is held")
            .with_path(Pc(0), "none is held at the end of the path"));
    };
    if innermost.object == object {
        return Ok(());
    }
    let rejection = match outer.iter().rfind(|monitor| monitor.object == object) {
        Some(named) => Rejection::new("expected the monitor that was entered last, found an outer one")
            .with_note(Some(named.entered), "the monitor that it names is entered here")
            .with_hint("leave monitors in the opposite order of entering them"),
        None => Rejection::new("expected the monitor that was entered last, found an object that may be another")
            .with_hint("keep the object in a register from entering its monitor to leaving it"),
    };
    let rejection = match object {
        Alias::Merged { at, .. } => rejection.with_note(Some(at), "the object depends on the path taken to here"),
        Alias::Made(pc) => rejection.with_note(Some(pc), "the object comes from here"),
        _ => rejection,
    };
    Err(rejection
        .with_note(Some(innermost.entered), "the innermost monitor is entered here")
        .with_path(innermost.entered, "it is still held on the path"))
}

fn disagreement(earlier: &[Monitor], later: &[Monitor]) -> Rejection {
    let count = |held: &[Monitor]| match held.len() {
        0 => "no monitor".to_owned(),
        1 => "1 monitor".to_owned(),
        count => format!("{count} monitors"),
    };
    let expected = count(earlier);
    let found = count(later);
    let extra = if earlier.len() > later.len() { earlier.last() } else { later.last() };
    Rejection::new(format!("the paths here disagree on what is held: expected {expected}, found {found}"))
        .with_note(extra.map(|monitor| monitor.entered), "the monitor that only one of them holds is entered here")
        .with_rival_paths(expected, found)
}
