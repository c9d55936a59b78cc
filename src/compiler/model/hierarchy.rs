//! Supertypes of classes, and of their parameterisations (JLS 4.10.2).
//!
//! A header is completed on first use, which may be while another is being completed: `class A extends B.C` needs
//! the member classes that `B` inherits. Until its header is complete, a class has no supertypes. A header that
//! closes a cycle is replaced by `extends Object` at once, so every walk up the hierarchy ends.

use rustc_hash::FxHashSet;

use super::{Class, ClassOrigin, Model, Supertypes, Type, TypeVariable, binary, declare};
use crate::compiler::syntax::ast::{Flags, Wildcard};
use crate::limits;

/// The supertypes of every array type that are not arrays (JLS 4.10.3).
const ARRAY_SUPERTYPES: [&str; 3] = ["java.lang.Object", "java.lang.Cloneable", "java.io.Serializable"];

impl<'a> Model<'a> {
    /// The direct supertypes, as declared. They never form a cycle.
    pub fn supertypes(&self, class: &'a Class<'a>) -> Supertypes<'a> {
        if let Some(known) = class.completion.supertypes.get() {
            return known;
        }
        self.complete_header(class);
        class.completion.supertypes.get().unwrap_or_default()
    }

    /// Completes the headers of the class and of its superclasses.
    pub fn complete_header(&self, class: &'a Class<'a>) {
        let mut completed = Vec::new();
        let mut next = Some(class);
        while let Some(class) = next
            && class.completion.supertypes.get().is_none()
        {
            let supertypes = self.complete_own_header(class);
            completed.push(class);
            next = supertypes.superclass.and_then(Type::class);
        }
        for class in completed.into_iter().rev() {
            if self.superclasses(class).nth(limits::CLASS_DEPTH).is_some() {
                let message = format!("{class} has more than {} superclasses", limits::CLASS_DEPTH);
                self.reporter.limit(class.span(), &message);
                class.completion.supertypes.set(Some(self.only_object(class)));
            }
        }
    }

    fn complete_own_header(&self, class: &'a Class<'a>) -> Supertypes<'a> {
        let cell = &class.completion.supertypes;
        cell.set(Some(Supertypes::default()));
        let only_object = self.only_object(class);
        let levels = 1 + class.declaration().map_or(0, declare::supertypes_height);
        let declared = self.completion_depth.descend(levels, || match class.origin {
            ClassOrigin::Source(declaration, _) => declare::resolve_supertypes(self, class, declaration),
            ClassOrigin::Binary(compiled) => binary::read_supertypes(self, class, compiled),
            ClassOrigin::Missing => only_object,
        });
        if declared.is_none() {
            let message =
                format!("class headers that need one another are nested more than {} deep", limits::HEADER_DEPTH);
            self.reporter.limit(class.span(), &message);
        }
        let mut supertypes = declared.unwrap_or(only_object);
        cell.set(Some(supertypes));
        if let Some(first) = first_class_of_cycle(class) {
            self.error(first.span(), format!("cyclic inheritance involving {first}"))
                .hint("a class cannot be its own supertype");
            supertypes = only_object;
            cell.set(Some(supertypes));
        }
        supertypes
    }

    fn only_object(&self, class: &'a Class<'a>) -> Supertypes<'a> {
        let superclass = if class.is_object() { None } else { Some(self.object()) };
        Supertypes { superclass, interfaces: &[] }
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
                for interface in self.supertypes(below).interface_classes() {
                    if !found.contains(&interface) {
                        found.push(interface);
                    }
                }
                next += 1;
            }
            self.alloc_slice(&found)
        })
    }

    /// The ancestors of each direct superinterface in turn, so with repetitions, and with `Object`.
    pub fn interface_ancestors(&self, class: &'a Class<'a>) -> impl Iterator<Item = &'a Class<'a>> {
        self.supertypes(class).interface_classes().flat_map(|interface| self.ancestors(interface)).copied()
    }

    pub fn is_subclass(&self, class: &'a Class<'a>, ancestor: &'a Class<'a>) -> bool {
        if class == ancestor {
            return true;
        }
        let all = self.ancestors(class);
        // A shortcut for a long chain of classes, where an ancestor's own ancestors are the end of the list.
        if let Some(tail) = ancestor.completion.ancestors.get()
            && let Some(position) = all.len().checked_sub(tail.len())
            && all[position] == ancestor
        {
            return true;
        }
        all.contains(&ancestor)
    }

    /// The supertype of `ty` whose class is `ancestor`: `List<String>` for `ArrayList<String>` and `List`.
    pub fn as_super(&self, ty: Type<'a>, ancestor: &'a Class<'a>) -> Option<Type<'a>> {
        match ty.upper_bound() {
            class_type @ Type::Class(..) => self.class_as_super(class_type, ancestor),
            Type::Intersection(parts) => parts.iter().find_map(|&part| self.as_super(part, ancestor)),
            Type::Array(_) if ARRAY_SUPERTYPES.contains(&ancestor.name) => Some(ancestor.raw()),
            _ => None,
        }
    }

    /// Climbs through the direct supertypes that lead to `ancestor`, substituting the type arguments at each step.
    fn class_as_super(&self, mut ty: Type<'a>, ancestor: &'a Class<'a>) -> Option<Type<'a>> {
        let mut steps = 0;
        loop {
            let Type::Class(class, arguments) = ty else { return None };
            if class == ancestor {
                return Some(ty);
            }
            if !self.is_subclass(class, ancestor) {
                return None;
            }
            // The supertypes of a raw type are raw (JLS 4.8).
            if !ancestor.is_generic() || ty.is_raw() {
                return Some(ancestor.raw());
            }
            let leads_there = |above: &Type<'a>| above.class().is_some_and(|above| self.is_subclass(above, ancestor));
            let direct = self.supertypes(class).iter().find(leads_there)?;
            steps += 1;
            ty = self.direct_supertype(class, arguments, direct, steps);
        }
    }

    /// The type arguments that `ty` gives to `ancestor`; none if that is a raw supertype, or no supertype.
    pub fn arguments_as_super(&self, ty: Type<'a>, ancestor: &'a Class<'a>) -> &'a [Type<'a>] {
        self.as_super(ty, ancestor).map_or(&[], Type::arguments)
    }

    /// As `as_super`, but by a depth-first search that caches nothing about a hierarchy that may still be incomplete.
    pub(super) fn as_super_in_header(&self, ty: Type<'a>, ancestor: &'a Class<'a>) -> Option<Type<'a>> {
        if ty.upper_bound().class().is_none() {
            return self.as_super(ty, ancestor);
        }
        let mut pending = vec![(ty.upper_bound(), 0)];
        while let Some((ty, steps)) = pending.pop() {
            let Type::Class(class, arguments) = ty else { continue };
            if class == ancestor {
                return Some(ty);
            }
            if ty.is_raw() {
                continue;
            }
            for direct in self.supertypes(class).iter().rev() {
                pending.push((self.direct_supertype(class, arguments, direct, steps + 1), steps + 1));
            }
        }
        None
    }

    /// `declared`, from the header of `class`, as a supertype of `class<arguments>`.
    ///
    /// Each step up can nest the arguments deeper, as in `class A<T> extends B<List<T>>`. So after many `steps` the
    /// size is watched, and a type that has grown too large is reported and erased.
    fn direct_supertype(
        &self,
        class: &Class<'a>,
        arguments: &[Type<'a>],
        declared: Type<'a>,
        steps: usize,
    ) -> Type<'a> {
        let supertype = self.substitute(declared, class.all_type_parameters, arguments);
        if steps > limits::TYPE_DEPTH && supertype.is_too_large() {
            let message = format!("a supertype of {class} has more than {} parts", limits::TYPE_SIZE);
            self.reporter.limit(class.span(), &message);
            return self.erasure(supertype);
        }
        supertype
    }

    /// The class's type parameters, with their bounds read.
    pub fn bounded_parameters(&self, class: &'a Class<'a>) -> &'a [&'a TypeVariable<'a>] {
        self.complete_header(class);
        class.all_type_parameters
    }

    /// Returns false, and sets the bound `Object`, if the bounds would lead back to the variable.
    pub(super) fn set_bounds(&self, variable: &'a TypeVariable<'a>, bounds: &[Type<'a>]) -> bool {
        // No other variable has the null type as its bound, so a chain of bounds that ends in it has come back here.
        variable.upper.set(Type::Null);
        let is_cyclic = bounds.iter().any(|bound| bound.components().contains(&Type::Null));
        let is_usable = !is_cyclic && !bounds.iter().any(|&bound| wraps_type_variable(bound));
        variable.upper.set(if is_usable { self.intersection(bounds) } else { self.object() });
        !is_cyclic
    }

    /// The direct subclasses of a sealed class.
    pub fn permitted_subclasses(&self, class: &'a Class<'a>) -> &'a [&'a Class<'a>] {
        match class.origin {
            ClassOrigin::Binary(binary) if class.flags.contains(Flags::SEALED) => {
                self.alloc_map(&binary.permitted_subclasses, |name| self.class(name.as_str()))
            }
            _ => class.completion.permitted.get(),
        }
    }

    /// Whether a checked exception may have this type (JLS 11.1.1).
    pub fn is_checked(&self, exception: Type<'a>) -> bool {
        let is_below = |name| self.is_subtype(exception, self.named(name));
        !is_below("java.lang.RuntimeException") && !is_below("java.lang.Error")
    }
}

/// If `start` is its own supertype, the class of that cycle that stands first in the sources.
///
/// The last class of a cycle to be completed closes it, so the search need not enter incomplete classes.
fn first_class_of_cycle<'a>(start: &'a Class<'a>) -> Option<&'a Class<'a>> {
    let known_supertypes = |class: &'a Class<'a>| class.completion.supertypes.get().unwrap_or_default().classes();
    let mut seen = FxHashSet::default();
    // The path from `start` upwards, each class with the supertypes that are still to be visited.
    let mut path = vec![(start, known_supertypes(start))];
    while let Some((_, unvisited)) = path.last_mut() {
        let Some(above) = unvisited.next() else {
            path.pop();
            continue;
        };
        if above == start {
            let others = path.iter().rev().map(|(class, _)| *class);
            return std::iter::once(start).chain(others).min_by_key(|class| class.span().start);
        }
        if seen.insert(above.symbol) {
            path.push((above, known_supertypes(above)));
        }
    }
    None
}

/// `T[]` or `? extends T`. Neither is a legal bound, and as the bound of `T` it would have no erasure.
fn wraps_type_variable(bound: Type) -> bool {
    match bound {
        Type::Array(&inner) | Type::Wildcard(Wildcard::Extends(&inner)) => {
            matches!(inner, Type::Variable(_)) || wraps_type_variable(inner)
        }
        _ => false,
    }
}
