//! The rows of a counterexample: which events of an execution are shown, and which are marked.

use super::finding::{Extent, Row, SourceLine};
use super::wording::{describe_event, lock_names};
use crate::engine::action::{AccessKind, Action, Cell, Event, Shown};
use crate::engine::{Machine, Names};
use crate::explore::happens_before::{PastAccess, Race, update_held_locks};
use crate::explore::places::{call_from_inputs, user_frame};
use crate::explore::schedule::Step;
use crate::explore::session::Session;
use crate::heap::ClassId;
use crate::threads::{Nanos, ThreadId};

/// Of a longer schedule, only so many last steps get rows.
const LOGGED_STEPS: usize = 2_000;

/// What an execution did. It is put into words afterwards, when threads and locks have their names.
#[derive(Default)]
pub struct EventLog {
    events: Vec<(Step, Event)>,
    extent: Extent,
    is_of_test: bool,
    /// Where the events of the last step begin.
    last_step: usize,
    /// The steps before the first that is logged, and what each thread held after them.
    pub skipped_steps: usize,
    initial_locks: Vec<Vec<Shown>>,
    pub preemptions: u32,
    /// The longest timeout that has fired early.
    pub early_timeout: Option<EarlyTimeout>,
}

pub struct EarlyTimeout {
    pub length: Nanos,
    pub thread: ThreadId,
    pub line: Option<SourceLine>,
}

/// The places of a race's two accesses among the events.
#[derive(Clone, Copy)]
struct RacingEvents {
    /// `None` if it lies before the log.
    earlier: Option<usize>,
    later: usize,
}

impl EventLog {
    /// Takes the steps.
    pub fn record(session: &mut Session, steps: &[Step], extent: Extent) -> Self {
        let skipped_steps = if extent == Extent::Short { steps.len().saturating_sub(LOGGED_STEPS) } else { 0 };
        let mut log = Self { skipped_steps, extent, is_of_test: session.test.is_some(), ..Self::default() };
        let (skipped, logged) = steps.split_at(log.skipped_steps);
        for &step in skipped {
            log.take(session, step);
        }
        let threads = session.vm.machine.state.threads.iter();
        log.initial_locks = threads.map(|(id, _)| session.happens_before.locks(id).to_vec()).collect();

        // The rows name the objects of the events, which therefore have to stay.
        session.collects = false;
        for &step in logged {
            log.take(session, step);
            log.last_step = log.events.len();
            // A test's own thread fails when another's timeout would take the clock past its time limit.
            let step = Step { thread: session.vm.machine.current, ..step };
            let worth_a_row = session.events.iter().filter(|event| event.action.needs_stack());
            log.events.extend(worth_a_row.map(|event| (step, event.clone())));
        }
        session.collects = true;
        log
    }

    fn take(&mut self, session: &mut Session, step: Step) {
        self.preemptions += u32::from(session.is_preemption(step));
        let machine = &session.vm.machine;
        let length = machine.state.threads[step.thread].timeout;
        let is_longest = self.early_timeout.as_ref().is_none_or(|longest| length > longest.length);
        if is_longest && session.enabled.is_early_timeout(machine, step) {
            let line = SourceLine::of(&machine.linker, session.vm.frames(step.thread));
            self.early_timeout = Some(EarlyTimeout { length, thread: step.thread, line });
        }
        session.take(step);
    }

    /// With a race, its two accesses are marked, and the rows end at the second.
    pub fn rows(&self, machine: &mut Machine, names: &mut Names, race: Option<&Race>) -> Vec<Row> {
        let racing = race.and_then(|race| self.find_race(race));
        // The race of an optimistic read shows only later, when the read has not been validated.
        let ends_at_race = |racing: &RacingEvents| racing.later >= self.last_step;
        let end = racing.filter(ends_at_race).map_or(self.events.len(), |racing| racing.later + 1);

        let mut rows = Vec::new();
        let mut held_locks = self.initial_locks.clone();
        held_locks.resize(machine.state.threads.iter().len(), Vec::new());
        // The threads that an uncaught exception is ending.
        let mut failed_threads = Vec::new();
        let mut is_alone = self.skipped_steps == 0;
        for (place, (step, event)) in self.events[..end].iter().enumerate() {
            let thread = step.thread;
            if let Some((lock, is_held)) = event.action.change_of_lock() {
                update_held_locks(&mut held_locks[thread.index()], lock, is_held);
            }
            let is_marked = racing.is_some_and(|racing| Some(place) == racing.earlier || place == racing.later);
            let is_failure_report = !is_marked && failed_threads.contains(&thread) && is_library_work(machine, event);
            if matches!(event.action, Action::Uncaught(_)) {
                failed_threads.push(thread);
            }

            is_alone &= !matches!(event.action, Action::Start { .. });

            let text = if is_failure_report || self.is_part_of_wait(place) || self.is_set_up(machine, event, is_alone) {
                None
            } else {
                let shows_access = is_marked || (self.extent == Extent::EveryStep && is_own_code(machine, event));
                let text = describe_event(machine, names, *step, event, shows_access);
                let is_folded = self.is_of_test && self.extent == Extent::Short && !is_marked;
                text.map(|text| if is_folded { as_call(machine, event).unwrap_or(text) } else { text })
            };
            let locks = lock_names(machine, names, &held_locks[thread.index()]);
            match text {
                Some(text) => add_row(&mut rows, Row { thread, text, line: line_of(machine, event), locks, is_marked }),
                None => update_locks(&mut rows, thread, locks),
            }
        }
        rows
    }

    fn find_race(&self, race: &Race) -> Option<RacingEvents> {
        let is_later = |&place: &usize| self.is_access(place, race.cell, &race.later);
        let later =
            (self.last_step..self.events.len()).find(is_later).or_else(|| (0..self.last_step).rfind(is_later))?;
        let earlier = (0..later).rfind(|&place| self.is_access(place, race.cell, &race.earlier));
        Some(RacingEvents { earlier, later })
    }

    fn is_access(&self, place: usize, cell: Cell, wanted: &PastAccess) -> bool {
        let (step, event) = &self.events[place];
        let Action::Access(access) = &event.action else { return false };
        let is_write = access.kind != AccessKind::Read;
        step.thread == wanted.epoch.thread
            && event.stack == wanted.stack
            && access.cell == cell
            && is_write == wanted.is_write
    }

    /// The event after a `wait` gives up the monitor, which goes without saying.
    fn is_part_of_wait(&self, place: usize) -> bool {
        let Some((_, previous)) = self.events[..place].last() else { return false };
        matches!(previous.action, Action::Wait(_))
    }

    /// A test's short schedule leaves out what comes before its second thread, and its dependencies' initialisation.
    fn is_set_up(&self, machine: &Machine, event: &Event, is_alone: bool) -> bool {
        if !self.is_of_test || self.extent == Extent::EveryStep {
            return false;
        }
        let is_input = |class: ClassId| {
            machine.linker[class].ty.class_name().is_some_and(|name| machine.linker.program.is_input(name))
        };
        match event.action {
            Action::Uncaught(_) => false,
            Action::BeginClass(class) => is_alone || !is_input(class),
            _ => is_alone,
        }
    }
}

/// Whether the library does this of its own accord, and it is not the thread's end.
fn is_library_work(machine: &Machine, event: &Event) -> bool {
    let frames = machine.observer.stacks.frames(event.stack);
    !matches!(event.action, Action::End(_)) && user_frame(&machine.linker, frames).is_none()
}

/// Shows the inner workings of a dependency as the call that the inputs have made.
fn as_call(machine: &Machine, event: &Event) -> Option<String> {
    use Action::{Access, Lock, Notify, Park, Unlock, Unpark, Wait};
    if !matches!(event.action, Access(_) | Lock(_) | Unlock(_) | Wait(_) | Notify { .. } | Park(_) | Unpark(_)) {
        return None;
    }
    let call = call_from_inputs(&machine.linker, machine.observer.stacks.frames(event.stack))?;
    // Waiting and notifying are the caller's own doing.
    (!call.starts_with("Object.")).then(|| format!("calls {call}"))
}

/// Whether an instruction of the inputs does this itself.
fn is_own_code(machine: &Machine, event: &Event) -> bool {
    let innermost = machine.observer.stacks.frames(event.stack).next();
    innermost.map(|frame| &machine.linker[frame.method]).is_some_and(|method| method.is_input && !method.is_hidden)
}

fn line_of(machine: &Machine, event: &Event) -> Option<SourceLine> {
    match &event.action {
        Action::Uncaught(thrown) | Action::FailureStored(thrown) => {
            SourceLine::of(&machine.linker, thrown.frames.iter().copied())
        }
        _ => SourceLine::of(&machine.linker, machine.observer.stacks.frames(event.stack)),
    }
}

/// One call of the library is one row, however much it does.
fn add_row(rows: &mut Vec<Row>, row: Row) {
    let is_same_call = |last: &Row| {
        row.text.starts_with("calls") && last.thread == row.thread && last.text == row.text && last.line == row.line
    };
    match rows.last_mut() {
        Some(last) if is_same_call(last) => last.locks = row.locks,
        _ => rows.push(row),
    }
}

/// An event without a row may still change what its thread holds.
fn update_locks(rows: &mut [Row], thread: ThreadId, locks: Vec<String>) {
    if let Some(last) = rows.last_mut()
        && last.thread == thread
    {
        last.locks = locks;
    }
}
