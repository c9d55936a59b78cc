//! What is known beside the slots at one point of a method.

use crate::guards::aliases::{Equality, Term};

// Past these numbers facts are forgotten, which is always safe.
const EQUALITIES: usize = 128;
const PAST_VALUES: usize = 16;
const HOLDS: usize = 64;

/// One hold of a lock; a lock that is taken twice has two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Hold {
    pub lock: Term,
    pub is_certain: bool,
    /// It is held if this value is neither false nor zero, as with the result of `tryLock`.
    pub condition: Option<Term>,
    /// False if the method has only asked whether the lock is held, which adds no hold to those there are.
    pub is_own: bool,
}

/// A lock that may have been given up although the method had not taken it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Release {
    pub lock: Term,
    /// Whether more than one hold may have been given up.
    pub is_repeated: bool,
}

#[derive(Clone, PartialEq, Eq, Default)]
pub struct Facts {
    /// The locks that the method itself has taken, on every path here.
    pub holds: Vec<Hold>,
    /// The locks of its callers that it has given up, on some path here.
    pub releases: Vec<Release>,
    /// Terms with the value that they are known to have, from a constructor or a comparison.
    pub equalities: Vec<Equality>,
    /// Places that may change, each with a value that it once held.
    pub past_values: Vec<Equality>,
    /// Whether every path here goes round an `assert`, as it does when assertions are off.
    pub skips_assertion: bool,
}

impl Hold {
    /// Whether it is held whenever this value is true.
    pub fn follows_from(self, value: Term) -> bool {
        self.is_certain || self.condition == Some(value) || value == Term::FALSE
    }
}

impl Release {
    pub fn once(lock: Term) -> Self {
        Self { lock, is_repeated: false }
    }
}

impl Facts {
    pub fn value_of(&self, place: Term) -> Option<Term> {
        let equality = self.equalities.iter().find(|equality| equality.place == place)?;
        Some(equality.value)
    }

    pub fn equate(&mut self, place: Term, value: Term) {
        self.equalities.retain(|equality| equality.place != place);
        if self.equalities.len() < EQUALITIES && place != value {
            self.equalities.push(Equality { place, value });
        }
    }

    pub fn add_past_value(&mut self, place: Term, value: Term) {
        if self.past_values.len() == PAST_VALUES {
            self.past_values.remove(0);
        }
        self.past_values.push(Equality { place, value });
    }

    /// Takes a lock: for certain, or else if the `condition` turns out true.
    pub fn acquire(&mut self, lock: Term, condition: Option<Term>) {
        self.add(Hold { lock, is_certain: condition.is_none(), condition, is_own: true });
    }

    /// Notes that somebody up the stack holds the lock if the `answer` turns out true.
    pub fn ask(&mut self, lock: Term, answer: Option<Term>) {
        self.add(Hold { lock, is_certain: false, condition: answer, is_own: false });
    }

    /// Notes that somebody up the stack is known to hold the lock.
    pub fn assure(&mut self, lock: Term) {
        let hold = Hold { lock, is_certain: true, condition: None, is_own: false };
        if !self.holds.contains(&hold) {
            self.add(hold);
        }
    }

    fn add(&mut self, hold: Hold) {
        if self.holds.len() < HOLDS {
            self.holds.push(hold);
        }
    }

    pub fn certain_locks(&self) -> impl Iterator<Item = Term> {
        self.holds.iter().filter(|hold| hold.is_certain).map(|hold| hold.lock)
    }
}

/// Adds what another path may release.
pub fn unite(releases: &mut Vec<Release>, others: &[Release]) {
    for other in others {
        match releases.iter_mut().find(|release| release.lock == other.lock) {
            Some(release) => release.is_repeated |= other.is_repeated,
            None => releases.push(*other),
        }
    }
}
