//! Keeps the objects that cannot have a pointer's declared type out of its set.

use rustc_hash::FxHashMap;

use super::graph::{AbstractObject, ObjectType};

use super::set::Word;
use crate::program::{Program, Symbol, Type, names};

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
    #[inline]
    pub fn passing(&mut self, word: Word, objects: &[AbstractObject], supertypes: &mut Supertypes) -> u64 {
        match self.masks.get(word.index) {
            Some(mask) if word.bits & !mask.tested == 0 => word.bits & mask.passing,
            _ => self.test(word, objects, supertypes),
        }
    }

    fn test(&mut self, word: Word, objects: &[AbstractObject], supertypes: &mut Supertypes) -> u64 {
        if word.index >= self.masks.len() {
            self.masks.resize(word.index + 1, Mask::default());
        }
        let mask = &mut self.masks[word.index];
        let untested = Word { bits: word.bits & !mask.tested, ..word };
        for object in untested.members() {
            let ty = objects[object.index()].object_type();
            if *self.verdicts.entry(ty).or_insert_with(|| supertypes.may_be(ty, self.wanted)) {
                mask.passing |= object.word().bits;
            }
        }
        mask.tested |= untested.bits;
        word.bits & mask.passing
    }
}

/// The class hierarchy, with each class's supertypes remembered: every filter tests almost every class.
pub struct Supertypes<'p> {
    program: &'p Program,
    known: FxHashMap<Symbol, Ancestry>,
}

struct Ancestry {
    supertypes: Vec<Symbol>,
    is_input: bool,
    has_missing_supertype: bool,
}

impl<'p> Supertypes<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, known: FxHashMap::default() }
    }

    fn of(&mut self, class: Symbol) -> &Ancestry {
        let program = self.program;
        self.known.entry(class).or_insert_with(|| {
            let above = program.superclasses(class).filter_map(|class| class.superclass);
            let interfaces = program.superinterfaces(class).into_iter().map(|interface| interface.name);
            Ancestry {
                supertypes: [class].into_iter().chain(above).chain(interfaces).collect(),
                is_input: program.is_input(class),
                has_missing_supertype: has_missing_supertype(program, class),
            }
        })
    }

    fn is_subtype(&mut self, sub: Type, sup: Type) -> bool {
        match sub.class_name().zip(sup.class_name()) {
            Some((sub, sup)) => sup == names::object() || self.of(sub).supertypes.contains(&sup),
            None => self.program.is_subtype(sub, sup),
        }
    }

    fn is_input(&mut self, ty: Type) -> bool {
        ty.class_name().is_some_and(|class| self.of(class).is_input)
    }

    fn may_be(&mut self, ObjectType { ty, is_exact }: ObjectType, wanted: Type) -> bool {
        if self.is_subtype(ty, wanted) {
            return true;
        }
        // Only the inputs make instances of their classes, and then the class is known.
        if self.is_input(wanted) {
            return false;
        }
        let may_be_of_subclass = !is_exact && !self.is_input(ty);
        ty.base_class().is_some_and(|class| self.of(class).has_missing_supertype)
            || may_be_of_subclass && self.is_subtype(wanted, ty)
    }
}

fn has_missing_supertype(program: &Program, class: Symbol) -> bool {
    let named = program.superclasses(class).flat_map(|class| class.superclass.iter().chain(&class.interfaces));
    [&class].into_iter().chain(named).any(|&name| program.class(name).is_none())
}
