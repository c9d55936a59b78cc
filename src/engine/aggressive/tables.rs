//! Answers that the slow path has found, by class, for the handlers and for machine code to look up in constant time.

use super::threaded::Address;

use crate::heap::ClassId;

#[derive(Default)]
pub struct Tables {
    /// By the method that is called: the one that runs.
    pub targets: ClassTable<Target>,
    /// By the class that is tested for: whether this one lies below it.
    pub subtypes: ClassTable<Verdict>,
    /// By an array's class: that it can hold an object of this one.
    pub elements: ClassTable<Verdict>,
}

pub trait Answer: Copy + PartialEq {
    const UNKNOWN: Self;
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub struct Target {
    pub entry: Option<Address>,
    /// What machine code calls in its place, or 0 if the entry is unknown.
    pub code: usize,
}

impl Answer for Target {
    const UNKNOWN: Self = Self { entry: None, code: 0 };
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Verdict {
    Unknown,
    No,
    Yes,
}

impl Answer for Verdict {
    const UNKNOWN: Self = Self::Unknown;
}

/// A row for each question, such as a method's number, with a place for each class that it has been asked of.
pub struct ClassTable<T>(Vec<Row<T>>);

/// Machine code cannot look into a vector, so its address and length stand beside it.
#[repr(C)]
pub struct Row<T> {
    pub start: *const T,
    pub length: usize,
    answers: Vec<T>,
}

impl<T> Default for ClassTable<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Answer> ClassTable<T> {
    #[inline(always)]
    pub fn get(&self, row: u32, class: ClassId) -> Option<T> {
        self.0.get(row as usize)?.answers.get(class.index()).copied()
    }

    pub fn add_row(&mut self, row: u32) {
        let empty = || Row { start: std::ptr::null(), length: 0, answers: Vec::new() };
        self.0.resize_with(self.0.len().max(row as usize + 1), empty);
    }

    pub fn insert(&mut self, row: u32, class: ClassId, answer: T) {
        self.add_row(row);
        let row = &mut self.0[row as usize];
        row.answers.resize(row.answers.len().max(class.index() + 1), T::UNKNOWN);
        row.answers[class.index()] = answer;
        row.start = row.answers.as_ptr();
        row.length = row.answers.len();
    }

    #[cfg(native_tier)]
    pub fn rows(&self) -> &[Row<T>] {
        &self.0
    }

    /// The classes for which a row has an answer.
    pub fn classes(&self, row: u32) -> impl Iterator<Item = ClassId> {
        let answers = self.0.get(row as usize).into_iter().flat_map(|row| &row.answers);
        (0..).map(ClassId).zip(answers).filter(|&(_, &answer)| answer != T::UNKNOWN).map(|(class, _)| class)
    }
}

impl ClassTable<Target> {
    /// For a method that has been translated again, or compiled.
    pub fn redirect(&mut self, entry: Address, new: Target) {
        for target in self.0.iter_mut().flat_map(|row| &mut row.answers) {
            if target.entry == Some(entry) {
                *target = new;
            }
        }
    }
}
