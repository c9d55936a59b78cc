//! What an execution of a JUnit test has that one of a program has not: time limits, and a conclusion.

use std::rc::Rc;

use super::Session;
use crate::engine::action::{Action, Conclusion, Event, ObjectId, StackId, Thrown};
use crate::engine::{Ending, Engine};
use crate::explore::explain::time_text;
use crate::explore::finding_id::FindingId;
use crate::explore::places::calling_frame;
use crate::explore::schedule::{Choice, Step};
use crate::program::Type;
use crate::threads::{Nanos, ThreadId};

#[derive(Clone, Default)]
pub struct TestRun {
    /// Those that are in force, the outermost first.
    limits: Vec<TimeLimit>,
    /// The thread that they are for.
    limited_thread: ThreadId,
    pub conclusion: Option<Conclusion>,
}

#[derive(Clone, Copy)]
struct TimeLimit {
    length: Nanos,
    left: Nanos,
}

impl TestRun {
    /// For a hash of the state.
    pub fn words(&self) -> impl Iterator<Item = u64> {
        self.limits.iter().map(|limit| limit.left.0)
    }

    /// Returns the length of a limit that this time goes past.
    fn spend(&mut self, time: Nanos) -> Option<Nanos> {
        let exceeded = self.limits.iter().find(|limit| time > limit.left).map(|limit| limit.length);
        for limit in &mut self.limits {
            limit.left = limit.left.minus(time);
        }
        exceeded
    }

    fn take_in(&mut self, thread: ThreadId, action: &Action) {
        match action {
            &Action::BeginTimeLimit(length) => {
                self.limits.push(TimeLimit { length, left: length });
                self.limited_thread = thread;
            }
            Action::EndTimeLimit => {
                self.limits.pop();
            }
            Action::Conclude(conclusion) => self.conclusion = Some(conclusion.clone()),
            _ => {}
        }
    }
}

impl<'p, E: Engine<'p>> Session<'p, E> {
    /// Before a timeout fires. If the test's own time runs out sooner, it fails there, and this returns true.
    pub(super) fn runs_out_of_time(&mut self, waiter: ThreadId) -> bool {
        let threads = &self.vm.machine.state.threads;
        let wait = threads[waiter].deadline.unwrap_or_default().minus(threads.now);
        let Some(test) = &mut self.test else { return false };
        let Some(length) = test.spend(wait) else { return false };
        let thread = test.limited_thread;
        self.forget_last_step();
        let message = format!("the test has not ended within its time limit of {}", time_text(length));
        self.fail_test(thread, "java.util.concurrent.TimeoutException", &message);
        true
    }

    /// Whether the step goes on with a long streak of one thread's, while another could run. A loop that watches the
    /// clock for its own deadline must not get there that way, any more than a timeout would.
    pub(super) fn keeps_others_waiting(&self, step: Step) -> bool {
        let could_run = |other: &Step| other.thread != step.thread && other.choice == Choice::Run;
        self.is_unfair()
            && self.path.last().is_some_and(|last| last.thread == step.thread)
            && self.enabled.steps.iter().any(could_run)
    }

    /// After a step of this thread.
    pub(super) fn follow_test(&mut self, thread: ThreadId) {
        let Some(test) = &mut self.test else { return };
        for event in &self.events {
            test.take_in(thread, &event.action);
        }
        if let Some(Ending::Exited(status)) = self.ending
            && test.conclusion.is_none()
        {
            let message = format!("System.exit({status}) is called before the test has ended");
            self.fail_test(thread, "java.lang.IllegalStateException", &message);
        }
    }

    /// Marks the races of the last step in which neither access is made by the project's own code.
    pub(super) fn mark_races_of_dependencies(&mut self) {
        let machine = &self.vm.machine;
        let is_own = |stack| {
            let frame = calling_frame(&machine.linker, machine.observer.stacks.frames(stack));
            frame.is_none_or(|frame| machine.linker[frame.method].is_input)
        };
        for race in &mut self.races {
            race.is_in_dependency = !is_own(race.earlier.stack) && !is_own(race.later.stack);
        }
    }

    /// Ends the execution as if the thread had thrown such an exception where it stands.
    fn fail_test(&mut self, thread: ThreadId, class: &str, message: &str) {
        let frames = self.vm.frames(thread);
        let machine = &mut self.vm.machine;
        let thrown = Thrown {
            object: ObjectId::NULL,
            class: machine.linker.library_class(Type::class(class.into())),
            is_assertion: false,
            description: format!("{class}: {message}"),
            frames,
            causes: Vec::new(),
        };
        machine.current = thread;
        self.findings.push(FindingId::of_exception(&machine.linker, &thrown));
        self.events.push(Event { action: Action::Uncaught(Rc::new(thrown)), stack: StackId::default() });
        self.ending = Some(Ending::Exited(1));
        self.update_enabled();
    }
}
