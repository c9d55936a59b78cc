//! Keeps the objects that cannot have a pointer's declared type out of its set.

use rustc_hash::FxHashMap;

use super::graph::{AbstractObject, ObjectType};
use super::library_rules::is_input_class;
use super::set::Word;
use crate::program::{Program, Type};

/// All pointers of one type share a filter, so each object is tested once, and a word of them passes in one step.
pub struct TypeFilter {
    wanted: Type,
    /// For each word of objects.
    masks: Vec<Mask>,
    verdicts: FxHashMap<ObjectType, bool>,
}

#[derive(Clone, Copy, Default)]
struct Mask {
    tested: u64,
    passing: u64,
}

impl TypeFilter {
    pub fn new(wanted: Type) -> Self {
        Self { wanted, masks: Vec::new(), verdicts: FxHashMap::default() }
    }

    /// The bits of those objects in the word that pass.
    pub fn passing(&mut self, word: Word, objects: &[AbstractObject], program: &Program) -> u64 {
        if word.index >= self.masks.len() {
            self.masks.resize(word.index + 1, Mask::default());
        }
        let mask = &mut self.masks[word.index];
        let untested = Word { bits: word.bits & !mask.tested, ..word };
        if untested.bits != 0 {
            for object in untested.members() {
                let ty = objects[object.index()].object_type();
                if *self.verdicts.entry(ty).or_insert_with(|| may_be(program, ty, self.wanted)) {
                    mask.passing |= object.word().bits;
                }
            }
            mask.tested |= untested.bits;
        }
        word.bits & mask.passing
    }
}

fn may_be(program: &Program, ObjectType { ty, is_exact }: ObjectType, wanted: Type) -> bool {
    if program.is_subtype(ty, wanted) {
        return true;
    }
    // Only the inputs make instances of their classes, and then the class is known.
    if is_input_class(program, wanted) {
        return false;
    }
    let may_be_of_subclass = !is_exact && !is_input_class(program, ty);
    has_missing_supertype(program, ty) || may_be_of_subclass && program.is_subtype(wanted, ty)
}

fn has_missing_supertype(program: &Program, ty: Type) -> bool {
    let Some(class) = ty.base_class() else { return false };
    let named = program.superclasses(class).flat_map(|class| class.superclass.iter().chain(&class.interfaces));
    [&class].into_iter().chain(named).any(|&name| program.class(name).is_none())
}
