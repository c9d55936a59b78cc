//! Subclassing and the two subtype relations.

use rustc_hash::FxHashSet;

use super::{Class, Program, Symbol, Type, names};
use crate::limits;

impl Program {
    /// The class and its superclasses, nearest first, up to the first that is missing.
    pub fn superclasses(&self, name: Symbol) -> impl Iterator<Item = &Class> {
        std::iter::successors(self.class(name), |class| self.class(class.superclass?)).take(limits::CLASS_DEPTH + 1)
    }

    /// Every declared interface that the class implements or extends, each once, nearer ones first.
    pub fn superinterfaces(&self, name: Symbol) -> Vec<&Class> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<&Class> = self.superclasses(name).collect();
        let classes = found.len();
        let mut next = 0;
        while let Some(&class) = found.get(next) {
            found.extend(
                class.interfaces.iter().filter(|&&name| seen.insert(name)).filter_map(|&name| self.class(name)),
            );
            next += 1;
        }
        found.split_off(classes)
    }

    pub fn is_interface(&self, name: Symbol) -> bool {
        self.class(name).is_some_and(Class::is_interface)
    }

    /// The paper's `≼*`, which leaves interfaces aside.
    pub fn is_subclass(&self, sub: Symbol, sup: Symbol) -> bool {
        sub == sup || self.superclasses(sub).any(|class| class.superclass == Some(sup))
    }

    /// Java's subtyping, which casts, `instanceof` and array stores test at run time.
    pub fn is_subtype(&self, sub: Type, sup: Type) -> bool {
        Self::relates(sub, sup, |sub, sup| match sub.class_name() {
            Some(sub) if self.is_interface(sup) => self.superinterfaces(sub).iter().any(|class| class.name == sup),
            Some(sub) => self.is_subclass(sub, sup),
            None => sup == names::cloneable() || sup == names::serializable(),
        })
    }

    /// The verifier's `≤`. As in the JVM, any reference passes for an interface, so that joins exist;
    /// a call through an interface is checked when it is made.
    pub fn is_assignable(&self, sub: Type, sup: Type) -> bool {
        Self::relates(sub, sup, |sub, sup| {
            self.is_interface(sup) || sub.class_name().is_some_and(|sub| self.is_subclass(sub, sup))
        })
    }

    /// The rules for null, `Object` and arrays, over a relation between a reference type and another class.
    pub fn relates(sub: Type, sup: Type, below_class: impl FnOnce(Type, Symbol) -> bool) -> bool {
        if sub == sup || sub == Type::NULL && sup.is_reference() {
            return true;
        }
        let (Some(class), Some(extra)) = (sup.base_class(), sub.dimensions().checked_sub(sup.dimensions())) else {
            return false;
        };
        let sub = sub.with_dimensions(extra);
        sub.is_reference() && (class == names::object() || below_class(sub, class))
    }
}
