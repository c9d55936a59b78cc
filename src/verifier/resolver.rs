//! The verifier's view of the hierarchy: remembered look-ups, the join, and what missing classes make it assume.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::Raises;
use crate::program::{Class, FieldHandle, FieldRef, MethodHandle, MethodRef, Program, Symbol, Type, names};

/// What the verifier took on trust because a class is missing.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Assumption {
    Assignable { sub: Type, sup: Type, missing: Symbol },
    Join { left: Type, right: Type, missing: Symbol },
    Extends { class: Symbol, missing: Symbol },
}

impl Assumption {
    pub fn missing_class(self) -> Symbol {
        let (Self::Assignable { missing, .. } | Self::Join { missing, .. } | Self::Extends { missing, .. }) = self;
        missing
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is missing: assumed that ", self.missing_class())?;
        match self {
            Self::Assignable { sub, sup, .. } => write!(f, "{sub} is assignable to {sup}"),
            Self::Join { left, right, .. } => write!(f, "the join of {left} and {right} fits its uses"),
            Self::Extends { class, .. } => write!(f, "{class} may extend it"),
        }
    }
}

/// The nearest common superclass of two classes.
#[derive(Clone, Copy)]
enum ClassJoin {
    Known(Symbol),
    /// This missing class hides it, and stands in for it. It passes for every class, so no use of the join is rejected
    /// without cause.
    Missing(Symbol),
}

/// One thread's look-ups. Its tables start empty and cost nothing until they are used.
pub struct Resolver<'p> {
    pub program: &'p Program,
    pub assumptions: FxHashSet<Assumption>,
    /// Whether a class that is missing stays so, as it does in a run. Nothing is assumed then. A class that cannot be
    /// linked has no objects, so its type holds only null: it passes for any class, and no other passes for it.
    pub is_closed: bool,
    /// The missing class for which another was last refused, under those rules.
    pub needed: Option<Symbol>,
    assignable: FxHashSet<(Type, Type)>,
    joins: FxHashMap<(Symbol, Symbol), ClassJoin>,
    fields: FxHashMap<FieldRef, Option<FieldHandle<'p>>>,
    /// By the address of the reference.
    methods: FxHashMap<usize, Option<MethodHandle<'p>>>,
    catches: FxHashMap<Symbol, Raises>,
    initializes: FxHashMap<Symbol, bool>,
}

impl<'p> Resolver<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            assumptions: FxHashSet::default(),
            is_closed: false,
            needed: None,
            assignable: FxHashSet::default(),
            joins: FxHashMap::default(),
            fields: FxHashMap::default(),
            methods: FxHashMap::default(),
            catches: FxHashMap::default(),
            initializes: FxHashMap::default(),
        }
    }

    pub fn closed(program: &'p Program) -> Self {
        Self { is_closed: true, ..Self::new(program) }
    }

    pub fn field(&mut self, reference: FieldRef) -> Option<FieldHandle<'p>> {
        *self.fields.entry(reference).or_insert_with(|| self.program.resolve_field(reference))
    }

    /// Goes by the reference's address, so it must be one of the program's own.
    pub fn method(&mut self, reference: &MethodRef) -> Option<MethodHandle<'p>> {
        let address = std::ptr::from_ref(reference).addr();
        *self.methods.entry(address).or_insert_with(|| self.program.resolve_method(reference))
    }

    /// The classes of the members that have been resolved, in no order and with repeats.
    pub fn used_classes(&self) -> impl Iterator<Item = &'p Class> {
        let of_fields = self.fields.values().flatten().map(|field| field.class);
        of_fields.chain(self.methods.values().flatten().map(|method| method.class))
    }

    /// The class in this type, if it is not declared or, in a closed world, cannot be linked.
    pub fn missing_class(&self, ty: Type) -> Option<Symbol> {
        let class = ty.base_class()?;
        let is_missing =
            if self.is_closed { self.program.link_fault(class).is_some() } else { self.program.class(class).is_none() };
        is_missing.then_some(class)
    }

    /// Any reference passes for an interface, whether that can be linked or not.
    fn holds_only_null(&self, ty: Type) -> bool {
        self.is_closed && self.missing_class(ty).is_some_and(|class| !self.program.is_interface(class))
    }

    /// The paper's `≤`. Where the answer lies in a missing class it is yes, and an assumption.
    #[inline]
    pub fn is_assignable(&mut self, sub: Type, sup: Type) -> bool {
        sub == sup || self.assignable.contains(&(sub, sup)) || self.decide_assignable(sub, sup)
    }

    fn decide_assignable(&mut self, sub: Type, sup: Type) -> bool {
        let holds = self.program.is_assignable(sub, sup) || self.assume_assignable(sub, sup);
        if holds {
            self.assignable.insert((sub, sup));
        }
        holds
    }

    /// A missing class may be an interface, or lie below anything.
    fn assume_assignable(&mut self, sub: Type, sup: Type) -> bool {
        if self.is_closed {
            let holds = sup.is_reference() && self.holds_only_null(sub);
            self.needed = self.missing_class(sup).filter(|_| !holds);
            return holds;
        }
        Program::relates(sub, sup, |below, _| {
            let missing = self.missing_class(sup).or_else(|| self.missing_ancestor(below.class_name()?));
            let Some(missing) = missing else { return false };
            self.assumptions.insert(Assumption::Assignable { sub, sup, missing });
            true
        })
    }

    /// The first type that both reach by stepping up, if there is one.
    pub fn join(&mut self, left: Type, right: Type) -> Option<Type> {
        if left == right {
            return Some(left);
        }
        if !left.is_reference() || !right.is_reference() {
            return None;
        }
        if let (Type::NULL, other) | (other, Type::NULL) = (left, right) {
            return Some(other);
        }
        if self.holds_only_null(right) {
            return Some(left);
        }
        if self.holds_only_null(left) {
            return Some(right);
        }
        let (left_class, left_depth) = class_and_dimensions(left);
        let (right_class, right_depth) = class_and_dimensions(right);
        if left_depth != right_depth {
            return Some(Type::object().with_dimensions(left_depth.min(right_depth)));
        }
        let class = match self.join_classes(left_class, right_class) {
            ClassJoin::Known(class) => class,
            ClassJoin::Missing(missing) => {
                self.assumptions.insert(Assumption::Join { left, right, missing });
                missing
            }
        };
        Some(Type::class(class).with_dimensions(left_depth))
    }

    fn join_classes(&mut self, left: Symbol, right: Symbol) -> ClassJoin {
        if let Some(&known) = self.joins.get(&(left, right)) {
            return known;
        }
        let join = self.find_common_superclass(left, right);
        self.joins.insert((left, right), join);
        join
    }

    fn find_common_superclass(&self, left: Symbol, right: Symbol) -> ClassJoin {
        let above_left: FxHashSet<_> = self.ancestors(left).collect();
        if let Some(common) = self.ancestors(right).find(|class| above_left.contains(class)) {
            return ClassJoin::Known(common);
        }
        let is_top = |class| class == names::object() || self.program.is_interface(class);
        let missing = self.missing_ancestor(left).into_iter().chain(self.missing_ancestor(right)).min();
        match missing {
            Some(missing) if !self.is_closed && !is_top(left) && !is_top(right) => ClassJoin::Missing(missing),
            _ => ClassJoin::Known(names::object()),
        }
    }

    /// The names of the class and its superclasses, up to and including the first that is missing.
    fn ancestors(&self, class: Symbol) -> impl Iterator<Item = Symbol> {
        [class].into_iter().chain(self.program.superclasses(class).filter_map(|class| class.superclass))
    }

    fn missing_ancestor(&self, class: Symbol) -> Option<Symbol> {
        self.ancestors(class).last().filter(|&top| self.program.class(top).is_none())
    }

    /// The exceptions that make an exception table entry for this class relevant.
    pub fn caught_by(&mut self, class: Symbol) -> Raises {
        // Every run meets this handler, and would load all the system exceptions for it.
        if class == names::throwable() {
            return Raises::all();
        }
        let program = self.program;
        *self.catches.entry(class).or_insert_with(|| {
            let mut caught = Raises::OTHER;
            for (flag, exception) in Raises::system_exceptions() {
                caught.set(flag, program.is_subtype(Type::class(exception), Type::class(class)));
            }
            caught
        })
    }

    /// Whether initialising the class may run code.
    pub fn has_initializer(&mut self, class: Symbol) -> bool {
        let program = self.program;
        *self.initializes.entry(class).or_insert_with(|| {
            let declares = |class: &Class| class.method(names::static_initializer()).is_some();
            program.superclasses(class).any(declares) || program.superinterfaces(class).into_iter().any(declares)
        })
    }
}

/// A reference type as a class and its dimensions. An array of a primitive type steps up to `Object` for that.
fn class_and_dimensions(ty: Type) -> (Symbol, u16) {
    match ty.base_class() {
        Some(class) => (class, ty.dimensions()),
        None => (names::object(), ty.dimensions() - 1),
    }
}
