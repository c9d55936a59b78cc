//! When two executions show the same finding.

use std::fmt;

use super::happens_before::Race;
use super::places::place_key;
use crate::engine::action::Thrown;
use crate::engine::linker::{Key, Linker};
use crate::engine::{Engine, Vm};
use crate::threads::Obstacle;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FindingKind {
    Deadlock,
    Exception,
    Race,
    Livelock,
}

impl FindingKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Deadlock => "deadlock",
            Self::Exception => "exception",
            Self::Race => "race",
            Self::Livelock => "livelock",
        }
    }
}

/// What tells one finding from another. It does not depend on which threads or objects were involved.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct FindingId {
    pub kind: FindingKind,
    /// A hash of the set of its places in the source.
    places: u64,
    /// It is reported, but is no reason to stop or to fail.
    pub is_warning: bool,
}

impl fmt::Display for FindingId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.places)
    }
}

impl FindingId {
    pub fn new(kind: FindingKind, mut places: Vec<Key>) -> Self {
        places.sort_unstable();
        places.dedup();
        let places = places.iter().fold(0, |hash: u64, place| hash.rotate_left(17).wrapping_add(place.0));
        Self { kind, places, is_warning: false }
    }

    /// For a hash of a state.
    pub fn word(self) -> u64 {
        self.places
    }

    pub fn of_race(race: &Race) -> Self {
        let id = Self::new(FindingKind::Race, vec![race.earlier.place, race.later.place]);
        Self { is_warning: race.is_in_dependency, ..id }
    }

    pub fn of_exception(linker: &Linker, thrown: &Thrown) -> Self {
        let place = place_key(linker, thrown.frames.iter().copied());
        Self::new(FindingKind::Exception, vec![linker[thrown.class].key, place])
    }

    /// Of an exception in a future that nobody reads.
    pub fn of_lost_failure(linker: &Linker, thrown: &Thrown) -> Self {
        Self { is_warning: !thrown.is_assertion, ..Self::of_exception(linker, thrown) }
    }

    /// The deadlock in the present state, if there is one. `is_stuck` says that no thread at all can go on.
    ///
    /// A deadlock is known by where its causes stand: the threads of its cycles, and those that nobody will wake.
    /// A thread that merely waits for one of them does not make it another deadlock.
    pub fn of_deadlock<'p, E: Engine<'p>>(vm: &mut Vm<'p, E>, is_stuck: bool) -> Option<Self> {
        let gate = vm.machine.linker.gate_layout();
        let machine = &vm.machine;
        let threads = &machine.state.threads;
        let obstacle = |id| if is_stuck { machine.obstacle(gate, id) } else { machine.lasting_obstacle(gate, id) };
        if !is_stuck && !threads.living().any(|(id, _)| threads.is_stuck(id, obstacle)) {
            return None;
        }

        let mut causes = threads.cycles(obstacle).concat();
        for (id, _) in threads.living() {
            if matches!(obstacle(id), Obstacle::Anyone | Obstacle::Abandoned) {
                causes.push(id);
            }
        }
        let places = causes.into_iter().map(|id| place_key(&machine.linker, vm.frames(id))).collect();
        Some(Self::new(FindingKind::Deadlock, places))
    }
}
