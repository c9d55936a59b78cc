//! Ways to choose the steps of one execution at random. Each is good at some bugs, and nearly blind to others.
//!
//! A **random walk** keeps the threads roughly abreast, and so almost never finds a bug that needs one of them to get
//! far ahead.
//!
//! **PCT** (Burckhardt, Kothari, Musuvathi and Nagarakatte, ASPLOS 2010) gives the threads random priorities, always
//! runs the enabled thread of the highest, and demotes the running thread at a few random steps. Say that a bug needs
//! thread 1 to run from start to end between two steps of thread 0. PCT finds it if thread 0 has the higher priority,
//! and is demoted just there. Among `k` steps that has a probability of about `1 / 2k`, however long thread 1 is.
//!
//! **Partial-order sampling** (Yuan, Yang and Gu, CAV 2018) gives each pending operation a random priority, and draws
//! it anew when a conflicting one has run. Steps that have nothing to do with an operation do not wear its luck down.
//!
//! All three treat a hundred threads that run the same code as a hundred chances against the one that does not. So two
//! more go by the *place* at which a thread stands, which is its whole stack. One draws a place and then a thread there.
//! The other gives the places random priorities, so that threads pile up before the lowest while all others run.

use fastrand::Rng;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::engine::Pending;
use crate::engine::action::Cell;
use crate::explore::schedule::{Choice, Step};
use crate::explore::session::Session;
use crate::heap::Ref;
use crate::threads::ThreadId;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Method {
    /// Another draw is made once in about so many steps, and the running thread goes on in between.
    Walk {
        stride: u32,
    },
    Pct {
        demotions: u32,
    },
    PartialOrder,
    /// If `main_first`, the main thread runs whenever it can, and so starts all others before they get far.
    WalkOverPlaces {
        main_first: bool,
    },
    PlacePriorities {
        demotions: u32,
    },
}

/// A hash of a thread's stack of calls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
struct Place(u64);

/// What a pending operation is known to use.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Cell(Cell),
    Monitor(Ref),
}

#[derive(Clone, Copy, Default)]
struct ThreadNotes {
    /// Positive at first. Each demotion gives a negative one, below all others.
    priority: i64,
    place: Place,
}

/// The state of a method in one execution.
pub struct Scheduler {
    method: Method,
    random: Rng,
    threads: Vec<ThreadNotes>,
    place_priorities: FxHashMap<Place, i64>,
    lowest_priority: i64,
    /// The lengths of the path at which something is demoted.
    change_points: Vec<usize>,
    /// Once in `fairness_interval` steps, every thread has the same chance.
    steps_since_fairness: usize,
    fairness_interval: usize,
    last_target: Option<Target>,
}

impl Scheduler {
    pub fn new(method: Method, expected_steps: usize, mut random: Rng) -> Self {
        let demotions = match method {
            Method::Pct { demotions } | Method::PlacePriorities { demotions } => demotions,
            _ => 0,
        };
        Self {
            method,
            threads: Vec::new(),
            place_priorities: FxHashMap::default(),
            lowest_priority: 0,
            change_points: (0..demotions).map(|_| random.usize(..expected_steps)).collect(),
            steps_since_fairness: 0,
            fairness_interval: 64 << random.u32(..6),
            last_target: None,
            random,
        }
    }

    /// Takes one of the steps, of which there is at least one.
    pub fn choose(&mut self, session: &Session, steps: &mut Vec<Step>) -> Step {
        self.take_in_last_step(session);
        self.narrow_down(session, steps);
        let step = steps[self.random.usize(..steps.len())];
        self.last_target = target(session, step.thread);
        step
    }

    fn narrow_down(&mut self, session: &Session, steps: &mut Vec<Step>) {
        let goes_by_place = matches!(self.method, Method::WalkOverPlaces { .. } | Method::PlacePriorities { .. });
        // A thread has no place before its first step, which no other can notice.
        if goes_by_place && prefer(steps, |step| session.is_unborn(step.thread)) {
            return;
        }
        // Threads that wait for each other in a loop would keep those of lower priority from ever ending that wait.
        self.steps_since_fairness += 1;
        if self.steps_since_fairness > self.fairness_interval && !matches!(self.method, Method::Pct { .. }) {
            self.steps_since_fairness = 0;
            return;
        }
        match self.method {
            Method::Walk { stride } => {
                if self.random.u32(..stride) > 0 {
                    prefer(steps, |step| Some(step.thread) == session.running());
                }
            }
            Method::Pct { .. } | Method::PartialOrder => keep_highest(steps, |step| self.notes(step).priority),
            Method::WalkOverPlaces { main_first } => {
                let is_main_ready = |step: &Step| step.thread == ThreadId::MAIN && step.choice != Choice::Timeout;
                if !(main_first && prefer(steps, is_main_ready)) {
                    let salt = self.random.u64(..);
                    keep_highest(steps, |step| xxh3_64_with_seed(&self.notes(step).place.0.to_le_bytes(), salt));
                }
            }
            Method::PlacePriorities { .. } => {
                keep_highest(steps, |step| self.place_priorities.get(&self.notes(step).place).copied());
            }
        }
    }

    fn notes(&self, step: &Step) -> ThreadNotes {
        self.threads[step.thread.index()]
    }

    fn take_in_last_step(&mut self, session: &Session) {
        let thread_count = session.vm.machine.state.threads.iter().len();
        self.threads.resize_with(thread_count, || ThreadNotes { priority: self.random.i64(1..), ..Default::default() });
        let Some(&Step { thread, choice }) = session.path.last() else { return };
        // A thread that spins or polls would otherwise keep the others from ever ending its wait.
        let is_waiting = || session.is_unfair() || matches!(choice, Choice::Timeout | Choice::Spurious);
        let is_change_point = self.change_points.contains(&session.path.len());
        match self.method {
            Method::Walk { .. } => {}
            Method::Pct { .. } => {
                if is_change_point || is_waiting() {
                    self.lowest_priority -= 1;
                    self.threads[thread.index()].priority = self.lowest_priority;
                }
            }
            Method::PartialOrder => self.redraw_conflicting(session, thread),
            Method::WalkOverPlaces { .. } => self.threads[thread.index()].place = place(session, thread),
            Method::PlacePriorities { .. } => {
                let left = std::mem::replace(&mut self.threads[thread.index()].place, place(session, thread));
                self.place_priorities.entry(self.threads[thread.index()].place).or_insert(self.random.i64(1..));
                if is_change_point {
                    self.lowest_priority -= 1;
                    self.place_priorities.insert(left, self.lowest_priority);
                }
            }
        }
    }

    fn redraw_conflicting(&mut self, session: &Session, stepped: ThreadId) {
        for (thread, _) in session.vm.machine.state.threads.living() {
            let conflicts = self.last_target.is_some() && target(session, thread) == self.last_target;
            if thread == stepped || conflicts {
                self.threads[thread.index()].priority = self.random.i64(1..);
            }
        }
    }
}

/// Keeps only the preferred steps, if there are any, and returns whether there are.
pub fn prefer(steps: &mut Vec<Step>, is_preferred: impl Fn(&Step) -> bool) -> bool {
    let has_any = steps.iter().any(&is_preferred);
    if has_any {
        steps.retain(is_preferred);
    }
    has_any
}

fn keep_highest<P: Ord>(steps: &mut Vec<Step>, priority: impl Fn(&Step) -> P) {
    let Some(highest) = steps.iter().map(&priority).max() else { return };
    steps.retain(|step| priority(step) == highest);
}

fn target(session: &Session, thread: ThreadId) -> Option<Target> {
    match session.pending(thread)? {
        Pending::Access(cell) | Pending::Read(cell) => Some(Target::Cell(cell)),
        Pending::Enter(monitor) | Pending::Notify(monitor) => Some(Target::Monitor(monitor)),
        Pending::Step | Pending::Join(_) | Pending::Choose(_) => None,
    }
}

fn place(session: &Session, thread: ThreadId) -> Place {
    let Some(Some(stack)) = session.vm.stacks.get(thread.index()) else { return Place::default() };
    let sites = session.vm.engine.sites(&session.vm.machine.linker, stack);
    Place(sites.fold(0, |hash: u64, site| hash.rotate_left(13).wrapping_add(site)))
}
