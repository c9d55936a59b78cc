//! Executions that go on for ever.
//!
//! An execution that cannot end, and has only so many states, comes at last into a *trap*: a set of states that all
//! lead to each other, and to no other. This module walks all that follows a state, to see whether it lies in a trap,
//! and what the threads that keep the program alive do there. They may be
//!
//! - all blocked, while daemons run: a deadlock;
//! - *idle*: they spin or poll, and change nothing. That is a livelock;
//! - busy, as a producer and a consumer are. That is by design, unless another schedule ends.
//!
//! Threads change something if they print, or give a new value to a static or to an object that lasts throughout the
//! trap. The library's own data does not count there, since taking and releasing a lock changes it too. But a full
//! queue is not an empty one, so the threads must also come, each alone, back to a state that they share.
//!
//! A trap may be none, if a timeout that would lead out of it is held back. Such a state is *starved*: the threads that
//! can go on only spin. A punctual timeout fires just there. Whether a state is starved depends on that state alone, so
//! the search, the shortening of a schedule and its replay all agree on it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::finding_id::{FindingId, FindingKind};
use super::fingerprint::{Fingerprinter, Likeness};
use super::graph::{StateGraph, StateId};
use super::places::place_key;
use super::schedule::{Choice, Schedule, Step};
use super::session::{Saved, Session};
use crate::engine::action::{AccessKind, Action, ObjectId};
use crate::engine::aggressive::Stack;
use crate::engine::linker::Key;
use crate::threads::{Nanos, ThreadId};

/// Threads that go round in more states than this are not seen to spin.
pub const SPIN_STATES: usize = 300;

/// What follows a state.
pub enum Future {
    /// An execution from it ends, or has a deadlock that needs no trap to show.
    Open,
    /// The walk was given up, or the state only leads into a trap.
    Unknown,
    /// It lies in a trap only because timeouts are held back.
    Starved(Starvation),
    Trapped(Trap),
}

pub struct Starvation {
    pub shortest_timeout: Nanos,
    /// Where the threads stand that go round.
    pub places: BTreeSet<Key>,
    pub states: usize,
}

#[derive(Clone)]
pub struct Trap {
    pub id: FindingId,
    /// If so, it is a finding only if some other execution ends.
    pub is_busy: bool,
    /// The threads that keep the program alive, and are not blocked for good.
    pub active: Vec<ThreadId>,
    /// The failures in futures that nobody reads there.
    pub lost_failures: Vec<FindingId>,
    pub states: usize,
}

impl Trap {
    pub fn findings(&self) -> impl Iterator<Item = FindingId> {
        self.lost_failures.iter().copied().chain([self.id])
    }
}

/// Looks at up to `max_states` states, for as long as `may_go_on` allows. Leaves the session in its present state.
pub fn examine(session: &mut Session, max_states: usize, may_go_on: &mut dyn FnMut() -> bool) -> Future {
    Walk::default().examine(session, max_states, may_go_on)
}

/// The enabled steps, and in a starved state the punctual timeouts that are due first.
///
/// What the session knows of its last step is lost by that.
pub fn possible_steps(session: &mut Session) -> Vec<Step> {
    let mut steps = session.enabled.steps.clone();
    if is_starved(session) {
        steps.extend(session.enabled.next_withheld(&session.vm.machine));
    }
    steps
}

/// Whether the step is among the [`possible_steps`].
pub fn is_possible(session: &mut Session, step: Step) -> bool {
    if session.enabled.steps.contains(&step) {
        return true;
    }
    session.enabled.withheld.contains(&step) && possible_steps(session).contains(&step)
}

fn is_starved(session: &mut Session) -> bool {
    if !session.enabled.patience.is_punctual() || !may_be_starved(session) {
        return false;
    }
    let walk = Walk { seeks_starvation: true, ..Walk::default() };
    matches!(walk.examine(session, SPIN_STATES, &mut || true), Future::Starved(_))
}

/// A quick look, which rules out most states.
fn may_be_starved(session: &Session) -> bool {
    let enabled = &session.enabled;
    if enabled.withheld.is_empty() {
        return false;
    }
    let Some(places) = &enabled.spin_places else { return true };
    let place_of = |step: &Step| place_key(&session.vm.machine.linker, session.vm.frames(step.thread));
    !places.is_empty() && enabled.steps.iter().all(|step| places.contains(&place_of(step)))
}

/// The trap that a session has come into by following a schedule, if it is that schedule's finding or shows it.
pub fn trap_of(session: &mut Session, schedule: &Schedule) -> Option<Trap> {
    let Future::Trapped(trap) = examine(session, schedule.trap_states?, &mut || true) else { return None };
    let is_wanted = trap.findings().any(|id| schedule.leads_to(id));
    is_wanted.then_some(trap)
}

/// A state on the walk's path, with the steps that are still to be taken from it.
struct Branch {
    state: StateId,
    saved: Saved<Stack>,
    steps: Vec<Step>,
}

#[derive(Default)]
struct Walk {
    /// If so, it takes only the enabled steps, and gives up at a state that cannot be starved.
    seeks_starvation: bool,
    fingerprinter: Fingerprinter,
    graph: StateGraph,
    path: Vec<Branch>,
    /// The timeouts that are held back in some state, by their lengths and threads.
    withheld: BTreeSet<(Nanos, ThreadId)>,
    /// Where each thread has stood after its steps.
    places: BTreeSet<(ThreadId, Key)>,
    /// The objects that are reachable in every state so far.
    lasting: Vec<ObjectId>,
    /// The failures that have been read, or rather, their exceptions.
    read_failures: FxHashSet<ObjectId>,
    activity: Activity,
}

/// What the threads that keep the program alive have been seen to do.
#[derive(Default)]
struct Activity {
    /// Where each has stood after its steps.
    places: BTreeSet<(ThreadId, Key)>,
    woken_spuriously: BTreeSet<ThreadId>,
    woken_otherwise: BTreeSet<ThreadId>,
    has_printed: bool,
    /// The objects that they have changed; null for the statics.
    changed: FxHashSet<ObjectId>,
}

impl Walk {
    fn examine(mut self, session: &mut Session, max_states: usize, may_go_on: &mut dyn FnMut() -> bool) -> Future {
        if session.ending.is_some() || FindingId::of_deadlock(&mut session.vm, false).is_some() {
            return Future::Open;
        }
        let start = session.save();
        // Not symmetry, since the walk asks what each thread does.
        self.fingerprinter.reductions.dead_slots = true;
        let result = self.run(session, max_states, may_go_on);
        session.restore(start);
        match result {
            Ok(()) => self.conclude(session),
            Err(future) => future,
        }
    }

    fn run(
        &mut self,
        session: &mut Session,
        max_states: usize,
        may_go_on: &mut dyn FnMut() -> bool,
    ) -> Result<(), Future> {
        self.visit(session)?;
        while let Some(branch) = self.path.last_mut() {
            let from = branch.state;
            let step = branch.steps.pop().expect("a branch is left with its last step");
            session.restore(branch.saved.clone());
            if branch.steps.is_empty() {
                self.path.pop();
            }
            session.take(step);
            self.note(session, step);
            let to = self.visit(session)?;
            self.graph.add_step(from, step.thread, to);
            if self.graph.len() > max_states || !may_go_on() {
                return Err(Future::Unknown);
            }
        }
        Ok(())
    }

    fn visit(&mut self, session: &mut Session) -> Result<StateId, Future> {
        if session.ending.is_some() || session.is_stuck() {
            return Err(Future::Open);
        }
        if self.seeks_starvation && !may_be_starved(session) {
            return Err(Future::Unknown);
        }
        let fingerprint = self.fingerprinter.fingerprint(session, Likeness::Steps, None);
        if self.graph.len() == 0 {
            self.lasting = self.fingerprinter.numbering().objects().to_vec();
        }
        self.lasting.retain(|&object| self.fingerprinter.numbering().is_reached(object));
        let (state, is_new) = self.graph.add_state(fingerprint);
        if is_new {
            let threads = &session.vm.machine.state.threads;
            self.withheld
                .extend(session.enabled.withheld.iter().map(|step| (threads[step.thread].timeout, step.thread)));
            let steps = if self.seeks_starvation { session.enabled.steps.clone() } else { possible_steps(session) };
            self.path.push(Branch { state, saved: session.save(), steps });
        }
        Ok(state)
    }

    /// Takes in what a step has just done.
    fn note(&mut self, session: &Session, Step { thread, choice }: Step) {
        let machine = &session.vm.machine;
        let keeps_alive = !machine.state.threads[thread].is_daemon();
        let activity = &mut self.activity;
        let place = (thread, place_key(&machine.linker, session.vm.frames(thread)));
        self.places.insert(place);
        if keeps_alive {
            activity.places.insert(place);
        }
        for event in &session.events {
            match &event.action {
                Action::FailureRead(exception) => {
                    self.read_failures.insert(*exception);
                }
                Action::Wake { id, .. } if choice == Choice::Spurious => {
                    activity.woken_spuriously.insert(*id);
                }
                Action::Wake { id, .. } => {
                    activity.woken_otherwise.insert(*id);
                }
                Action::Output(_) | Action::ErrorOutput(_) if keeps_alive => activity.has_printed = true,
                Action::Access(access) if keeps_alive && access.kind != AccessKind::Read => {
                    let is_library_data = !access.volatile
                        && session.happens_before.is_library_data(machine, thread, access, event.stack);
                    if access.value != access.previous && !is_library_data {
                        activity.changed.insert(access.cell.object());
                    }
                }
                _ => {}
            }
        }
    }

    /// The session is back in the first state.
    fn conclude(self, session: &Session) -> Future {
        let leads_back = self.graph.leading_to(self.graph.states().take(1));
        if leads_back.contains(&false) {
            return Future::Unknown;
        }
        if let Some(starvation) = self.starvation(session) {
            return Future::Starved(starvation);
        }

        let active = self.activity.active_threads();
        let machine = &session.vm.machine;
        let id = if active.is_empty() {
            let keepers = machine.state.threads.living().filter(|(_, thread)| !thread.is_daemon());
            let places = keepers.map(|(id, _)| place_key(&machine.linker, session.vm.frames(id)));
            FindingId::new(FindingKind::Deadlock, places.collect())
        } else {
            let places = self.activity.places.iter().filter(|(thread, _)| active.contains(thread));
            FindingId::new(FindingKind::Livelock, places.map(|&(_, place)| place).collect())
        };
        let unread =
            session.unread_failures.all().iter().filter(|failure| !self.read_failures.contains(&failure.object));
        Future::Trapped(Trap {
            id,
            is_busy: !active.is_empty() && !self.are_idle(&active),
            lost_failures: unread.map(|failure| failure.id).collect(),
            states: self.graph.len(),
            active,
        })
    }

    fn starvation(&self, session: &Session) -> Option<Starvation> {
        // A punctual timeout of a thread that takes steps in the trap has only had to wait for its time.
        let takes_steps = |thread| self.places.iter().any(|&(other, _)| other == thread);
        let is_starved = |thread| !session.enabled.patience.is_punctual() || !takes_steps(thread);
        let &(shortest_timeout, _) = self.withheld.iter().find(|&&(_, thread)| is_starved(thread))?;
        let places = self.places.iter().map(|&(_, place)| place).collect();
        Some(Starvation { shortest_timeout, places, states: self.graph.len() })
    }

    fn are_idle(&self, threads: &[ThreadId]) -> bool {
        let mut lasting = self.lasting.iter().chain([&ObjectId::NULL]);
        if self.activity.has_printed || lasting.any(|object| self.activity.changed.contains(object)) {
            return false;
        }
        let mut shared_states: Vec<_> = self.graph.states().collect();
        for &thread in threads {
            let revisited = self.graph.revisited_by(thread);
            shared_states.retain(|&state| revisited[state.index()] || !self.graph.has_step(state, thread));
        }
        !shared_states.is_empty()
    }
}

impl Activity {
    /// A thread that only ever wakes spuriously, to wait again, is as good as blocked.
    fn active_threads(&self) -> Vec<ThreadId> {
        let mut threads: Vec<_> = self.places.iter().map(|&(thread, _)| thread).collect();
        threads.dedup();
        threads.retain(|thread| !self.woken_spuriously.contains(thread) || self.woken_otherwise.contains(thread));
        threads
    }
}
