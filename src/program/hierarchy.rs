//! Subclassing and the two subtype relations.

use rustc_hash::FxHashSet;

use super::{Class, ClassFlags, Origin, Program, Symbol, Type, names};
use crate::limits;

/// Why a class cannot be linked, and so can have no objects.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum LinkFault {
    /// The class itself, or one of its supertypes.
    Missing(Symbol),
    /// A supertype is final, or of the wrong kind, or the class itself.
    BadSupertype { class: Symbol, supertype: Symbol },
}

impl Program {
    /// The class and its superclasses, nearest first, up to the first that is missing.
    pub fn superclasses(&self, name: Symbol) -> impl Iterator<Item = &Class> {
        let chain = std::iter::successors(self.class(name), |class| self.class(class.superclass?));
        // The limit also ends a cycle.
        chain.take(limits::CLASS_DEPTH + 1)
    }

    /// Every declared interface that the class implements or extends, each once, nearer ones first.
    pub fn superinterfaces(&self, name: Symbol) -> Vec<&Class> {
        // A breadth-first search, whose queue is kept as the result.
        let mut queue: Vec<&Class> = self.superclasses(name).collect();
        let class_count = queue.len();
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(&class) = queue.get(next) {
            next += 1;
            for &name in &class.interfaces {
                if seen.insert(name)
                    && let Some(interface) = self.class(name)
                {
                    queue.push(interface);
                }
            }
        }
        queue.split_off(class_count)
    }

    pub fn link_fault(&self, name: Symbol) -> Option<LinkFault> {
        let mut current = name;
        for _ in 0..=limits::CLASS_DEPTH {
            let Some(class) = self.class(current) else { return Some(LinkFault::Missing(current)) };
            match self.origin(current) {
                // Looking further would only load more of the library.
                Some(Origin::Library) => return None,
                Some(Origin::ClassPath) => {
                    if let Some(fault) = self.header_fault(class) {
                        return Some(fault);
                    }
                }
                _ => {}
            }
            current = class.superclass?;
        }
        Some(LinkFault::BadSupertype { class: name, supertype: current })
    }

    /// The verifier checks as much of an input before the run.
    fn header_fault(&self, class: &Class) -> Option<LinkFault> {
        let bad = |supertype| Some(LinkFault::BadSupertype { class: class.name, supertype });
        if let Some(superclass) = self.class(class.superclass?)
            && superclass.flags.intersects(ClassFlags::FINAL | ClassFlags::INTERFACE)
        {
            return bad(superclass.name);
        }
        for &name in &class.interfaces {
            match self.class(name) {
                None => return Some(LinkFault::Missing(name)),
                Some(interface) if !interface.is_interface() => return bad(name),
                Some(_) => {}
            }
        }
        None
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
        if sub == sup || (sub == Type::NULL && sup.is_reference()) {
            return true;
        }
        let Some(class) = sup.base_class() else { return false };
        // Arrays are covariant, so both lose the dimensions of `sup`: `int[][]` is below `Object[]` as `int[]` is below
        // `Object`.
        let Some(dimensions_left) = sub.dimensions().checked_sub(sup.dimensions()) else { return false };
        let element = sub.with_dimensions(dimensions_left);
        element.is_reference() && (class == names::object() || below_class(element, class))
    }
}
