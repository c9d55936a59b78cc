//! Supertypes of classes, and of their parameterisations.

use rustc_hash::FxHashSet;

use super::{Class, ClassOrigin, Model, Supertypes, Type, TypeVariable};
use crate::compiler::syntax::ast::Flags;
use crate::limits;
use crate::program::Symbol;

impl<'a> Model<'a> {
    /// The direct supertypes, as declared. They never form a cycle.
    pub fn supertypes(&self, class: &'a Class<'a>) -> Supertypes<'a> {
        let cell = &class.completion.supertypes;
        if let Some(known) = cell.get() {
            return known;
        }
        // The names in the header are looked up as if nothing were inherited yet.
        cell.set(Some(Supertypes::default()));
        let only_object = Supertypes { superclass: (!class.is_object()).then(|| self.object()), interfaces: &[] };
        cell.set(Some(match class.origin {
            ClassOrigin::Source(declaration, _) => self.resolve_supertypes(class, declaration),
            ClassOrigin::Binary(binary) => self.load_supertypes(class, binary),
            ClassOrigin::Missing => only_object,
        }));
        if let Some(first) = self.find_cycle(class, class, &mut FxHashSet::default()) {
            self.error(first.span(), format!("cyclic inheritance involving {first}"))
                .hint("a class cannot be its own supertype");
            cell.set(Some(only_object));
        } else if self.superclasses(class).nth(limits::CLASS_DEPTH).is_some() {
            self.reporter.limit(class.span(), &format!("{class} has more than {} superclasses", limits::CLASS_DEPTH));
            cell.set(Some(only_object));
        }
        cell.get().unwrap_or(only_object)
    }

    /// The class declared first on a path from `from` up to `wanted`. Of a cycle, the last class to be
    /// completed closes it, so classes that are not yet complete need no visit.
    fn find_cycle(
        &self,
        from: &'a Class<'a>,
        wanted: &'a Class<'a>,
        seen: &mut FxHashSet<Symbol>,
    ) -> Option<&'a Class<'a>> {
        let found = from.completion.supertypes.get()?.iter().filter_map(Type::class).find_map(|above| {
            if above == wanted {
                Some(wanted)
            } else {
                seen.insert(above.symbol).then(|| self.find_cycle(above, wanted, seen))?
            }
        })?;
        Some(if from.span().start < found.span().start { from } else { found })
    }

    pub fn superclass(&self, class: &'a Class<'a>) -> Option<&'a Class<'a>> {
        self.supertypes(class).superclass?.class()
    }

    /// The class and its superclasses, nearest first.
    pub fn superclasses(&self, class: &'a Class<'a>) -> impl Iterator<Item = &'a Class<'a>> {
        std::iter::successors(Some(class), |class| self.superclass(class))
    }

    /// The class, its superclasses and then all its interfaces. An interface has `Object` second.
    pub fn ancestors(&self, class: &'a Class<'a>) -> &'a [&'a Class<'a>] {
        class.completion.ancestors.get_or_init(|| {
            let mut found: Vec<_> = self.superclasses(class).collect();
            let mut next = 0;
            while let Some(&below) = found.get(next) {
                for interface in self.supertypes(below).interfaces.iter().filter_map(|ty| ty.class()) {
                    if !found.contains(&interface) {
                        found.push(interface);
                    }
                }
                next += 1;
            }
            self.slice(&found)
        })
    }

    pub fn is_subclass(&self, class: &'a Class<'a>, ancestor: &'a Class<'a>) -> bool {
        if class == ancestor {
            return true;
        }
        // In a long chain of classes, an ancestor's own ancestors are the end of the list.
        let all = self.ancestors(class);
        let likely = ancestor.completion.ancestors.get().and_then(|own| all.get(all.len().checked_sub(own.len())?));
        likely == Some(&ancestor) || all.contains(&ancestor)
    }

    /// The supertype of `ty` whose class is `ancestor`.
    pub fn as_super(&self, ty: Type<'a>, ancestor: &'a Class<'a>) -> Option<Type<'a>> {
        match ty.upper_bound() {
            same @ Type::Class(class, _) if class == ancestor => Some(same),
            Type::Class(class, _) if !self.is_subclass(class, ancestor) => None,
            Type::Class(..) if ancestor.all_type_parameters.is_empty() || ty.upper_bound().is_raw() => {
                Some(ancestor.raw())
            }
            Type::Class(class, arguments) => {
                let leads_there =
                    |above: &Type<'a>| above.class().is_some_and(|above| self.is_subclass(above, ancestor));
                let direct = self.supertypes(class).iter().find(leads_there)?;
                self.as_super(self.substitute(direct, class.all_type_parameters, arguments), ancestor)
            }
            Type::Intersection(parts) => parts.iter().find_map(|&part| self.as_super(part, ancestor)),
            Type::Array(_) => {
                matches!(ancestor.name, "java.lang.Object" | "java.lang.Cloneable" | "java.io.Serializable")
                    .then(|| ancestor.raw())
            }
            _ => None,
        }
    }

    /// The class's type parameters, with their bounds read.
    pub fn bounded_parameters(&self, class: &'a Class<'a>) -> &'a [&'a TypeVariable<'a>] {
        self.supertypes(class);
        class.all_type_parameters
    }

    /// Returns false, and sets `Object`, if the bound would lead back to the variable.
    pub(super) fn set_bounds(&self, variable: &'a TypeVariable<'a>, bounds: &[Type<'a>]) -> bool {
        variable.upper.set(Type::Null);
        let is_cyclic = bounds.iter().any(|bound| bound.components().contains(&Type::Null));
        variable.upper.set(match bounds {
            [only] if !is_cyclic => *only,
            [_, ..] if !is_cyclic => Type::Intersection(self.slice(bounds)),
            _ => self.object(),
        });
        !is_cyclic
    }

    /// The direct subclasses of a sealed class.
    pub fn permitted_subclasses(&self, class: &'a Class<'a>) -> &'a [&'a Class<'a>] {
        match class.origin {
            ClassOrigin::Binary(binary) if class.flags.contains(Flags::SEALED) => {
                self.map(&binary.permitted_subclasses, |name| self.class(name.as_str()))
            }
            _ => class.completion.permitted.get(),
        }
    }

    /// Whether a checked exception may have this type.
    pub fn is_checked(&self, exception: Type<'a>) -> bool {
        let is_below = |name| self.is_subtype(exception, self.named(name));
        !is_below("java.lang.RuntimeException") && !is_below("java.lang.Error")
    }
}
