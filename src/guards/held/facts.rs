//! What is known beside the slots at one point of a method.

use crate::guards::aliases::Term;

/// Past these numbers facts are forgotten, which is always safe.
const EQUALITIES: usize = 128;
const ORIGINS: usize = 16;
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
    pub is_repeated: bool,
}

#[derive(Clone, PartialEq, Eq, Default)]
pub struct Facts {
    /// The locks that the method itself has taken.
    pub holds: Vec<Hold>,
    pub releases: Vec<Release>,
    /// Terms with the value that they are known to have, from a constructor or a comparison.
    pub equalities: Vec<(Term, Term)>,
    /// Places with a value that they once held.
    pub origins: Vec<(Term, Term)>,
}

impl Hold {
    /// Whether it is held whenever this value is true.
    pub fn follows_from(self, value: Term) -> bool {
        self.is_certain || self.condition == Some(value) || value == Term::FALSE
    }
}

impl Facts {
    pub fn value_of(&self, term: Term) -> Option<Term> {
        self.equalities.iter().find(|&&(place, _)| place == term).map(|&(_, value)| value)
    }

    pub fn equate(&mut self, place: Term, value: Term) {
        self.equalities.retain(|&(other, _)| other != place);
        if self.equalities.len() < EQUALITIES && place != value {
            self.equalities.push((place, value));
        }
    }

    pub fn add_origin(&mut self, place: Term, value: Term) {
        if self.origins.len() == ORIGINS {
            self.origins.remove(0);
        }
        self.origins.push((place, value));
    }

    pub fn acquire(&mut self, lock: Term, condition: Option<Term>) {
        self.add(Hold { lock, is_certain: condition.is_none(), condition, is_own: true });
    }

    pub fn ask(&mut self, lock: Term, answer: Option<Term>) {
        self.add(Hold { lock, is_certain: false, condition: answer, is_own: false });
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
