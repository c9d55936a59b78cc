//! The rows of a counterexample: which events of an execution are shown, and which are marked.

use super::finding::{Row, SourceLine};
use super::wording::{describe_event, lock_names};
use crate::engine::action::{AccessKind, Action, Cell, Event};
use crate::engine::{Machine, Names};
use crate::explore::happens_before::{PastAccess, Race, update_held_locks};
use crate::explore::places::user_frame;
use crate::explore::schedule::Step;
use crate::explore::session::Session;
use crate::threads::ThreadId;

/// All that an execution did. It is put into words afterwards, when threads and locks have their names.
pub struct EventLog {
    events: Vec<(Step, Event)>,
    /// Where the events of the last step begin.
    last_step: usize,
}

/// The places of a race's two accesses among the events.
#[derive(Clone, Copy)]
struct RacingEvents {
    earlier: usize,
    later: usize,
}

impl EventLog {
    /// Takes the steps.
    pub fn record(session: &mut Session, steps: &[Step]) -> Self {
        let mut log = Self { events: Vec::new(), last_step: 0 };
        for &step in steps {
            session.take(step);
            log.last_step = log.events.len();
            log.events.extend(session.events.iter().map(|event| (step, event.clone())));
        }
        log
    }

    /// With a race, its two accesses are marked, and the rows end at the second.
    pub fn rows(&self, machine: &mut Machine, names: &mut Names, race: Option<&Race>) -> Vec<Row> {
        let racing = race.and_then(|race| self.find_race(race));
        let end = racing.map_or(self.events.len(), |racing| racing.later + 1);

        let mut rows = Vec::new();
        let mut held_locks = vec![Vec::new(); machine.state.threads.iter().len()];
        // The threads that an uncaught exception is ending.
        let mut failed_threads = Vec::new();
        for (place, (step, event)) in self.events[..end].iter().enumerate() {
            let thread = step.thread;
            if let Some((lock, is_held)) = event.action.change_of_lock() {
                update_held_locks(&mut held_locks[thread.index()], lock, is_held);
            }
            let is_marked = racing.is_some_and(|racing| place == racing.earlier || place == racing.later);
            let is_failure_report = !is_marked && failed_threads.contains(&thread) && is_library_work(machine, event);
            if matches!(event.action, Action::Uncaught(_)) {
                failed_threads.push(thread);
            }

            let text = if is_failure_report || self.is_part_of_wait(place) {
                None
            } else {
                describe_event(machine, names, *step, event, is_marked)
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
        let later = (self.last_step..self.events.len()).find(|&place| self.is_access(place, race.cell, &race.later))?;
        let earlier = (0..later).rfind(|&place| self.is_access(place, race.cell, &race.earlier))?;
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
}

/// Whether the library does this of its own accord, and it is not the thread's end.
fn is_library_work(machine: &Machine, event: &Event) -> bool {
    let frames = machine.observer.stacks.frames(event.stack);
    !matches!(event.action, Action::End(_)) && user_frame(&machine.linker, frames).is_none()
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
