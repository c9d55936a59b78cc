//! Answers that the slow path has found, by class, for the handlers to look up in constant time.

use super::threaded::Address;
use crate::heap::ClassId;

#[derive(Default)]
pub struct Tables {
    /// By the method that is called: the entry of the one that runs.
    pub targets: ClassTable<Address>,
    /// By the class that is tested for: whether this one lies below it.
    pub subtypes: ClassTable<bool>,
    /// By an array's class: that it can hold an object of this one.
    pub elements: ClassTable<()>,
}

/// A row for each question, such as a method's number, with a place for each class that it has been asked of.
pub struct ClassTable<T>(Vec<Vec<Option<T>>>);

impl<T> Default for ClassTable<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy + PartialEq> ClassTable<T> {
    #[inline(always)]
    pub fn get(&self, row: u32, class: ClassId) -> Option<T> {
        *self.0.get(row as usize)?.get(class.index())?
    }

    pub fn insert(&mut self, row: u32, class: ClassId, answer: T) {
        let row = row as usize;
        self.0.resize_with(self.0.len().max(row + 1), Vec::new);
        let answers = &mut self.0[row];
        answers.resize(answers.len().max(class.index() + 1), None);
        answers[class.index()] = Some(answer);
    }

    /// The classes for which a row has an answer.
    pub fn classes(&self, row: u32) -> impl Iterator<Item = ClassId> {
        let answers = self.0.get(row as usize).into_iter().flatten();
        (0..).map(ClassId).zip(answers).filter(|(_, answer)| answer.is_some()).map(|(class, _)| class)
    }

    pub fn replace_all(&mut self, old: T, new: T) {
        for answer in self.0.iter_mut().flatten().flatten() {
            if *answer == old {
                *answer = new;
            }
        }
    }
}
