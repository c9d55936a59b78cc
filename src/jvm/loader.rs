//! One thread's view of the hierarchy: subtyping, joins, member look-ups, and what missing classes make it assume.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::{Checked, Fault, hint};
use super::hierarchy::{Hierarchy, KnownClass};
use super::members::MemberKey;
use super::names::{NameId, Names};
use super::supertypes;
use super::types::{Reference, Ty};
use crate::classfile::MemberInfo;
use crate::limits;
use crate::program::Origin;
use crate::verifier::Assumption;

/// A class that has been found, with the number of its superclass.
#[derive(Clone, Copy)]
pub struct Found<'h> {
    pub class: &'h KnownClass,
    pub superclass: Option<NameId>,
}

/// The field or method that a reference leads to.
#[derive(Clone, Copy)]
pub struct Resolved<'h> {
    pub class: &'h KnownClass,
    pub member: &'h MemberInfo,
}

pub struct Loader<'h> {
    pub hierarchy: &'h Hierarchy<'h>,
    pub names: Names<'h>,
    /// Whether the method at hand is verified by inference, for which HotSpot's rules differ in a few corners.
    pub infers: bool,
    /// By name: `None` until it has been looked up, and then `None` inside if it is missing.
    classes: Vec<Option<Option<Found<'h>>>>,
    /// The pairs of classes that are known to be assignable.
    assignable: FxHashSet<(NameId, NameId)>,
    /// For the classes of the class path that have been needed: why the JVM could not load one.
    unloadable: FxHashMap<NameId, Option<String>>,
    pub assumptions: FxHashSet<Assumption>,
}

impl<'h> Loader<'h> {
    pub fn new(hierarchy: &'h Hierarchy<'h>) -> Self {
        Self {
            hierarchy,
            names: Names::new(),
            infers: false,
            classes: Vec::new(),
            assignable: FxHashSet::default(),
            unloadable: FxHashMap::default(),
            assumptions: FxHashSet::default(),
        }
    }

    pub fn find(&mut self, name: NameId) -> Option<Found<'h>> {
        if let Some(&Some(known)) = self.classes.get(name.index()) {
            return known;
        }
        let found = self.hierarchy.find(self.names.text(name)).map(|class| {
            let superclass = class.file.superclass_name().map(|superclass| self.names.intern(superclass));
            Found { class, superclass }
        });
        self.classes.resize(self.classes.len().max(name.index() + 1), None);
        self.classes[name.index()] = Some(found);
        found
    }

    /// The first result for a class or one of its superclasses. Otherwise the error is the superclass that is missing,
    /// if one is. A cycle, which is reported where it is declared, ends the search too.
    pub fn search_up<T>(
        &mut self,
        start: NameId,
        mut search: impl FnMut(NameId, &'h KnownClass) -> Option<T>,
    ) -> Result<T, Option<NameId>> {
        let mut name = start;
        for _ in 0..=limits::CLASS_DEPTH {
            let found = self.find(name).ok_or(Some(name))?;
            if let Some(result) = search(name, found.class) {
                return Ok(result);
            }
            name = found.superclass.ok_or(None)?;
        }
        Err(None)
    }

    /// Whether `upper` is the class itself or one of its superclasses, as far as those are known.
    pub fn is_subclass(&mut self, class: NameId, upper: NameId) -> bool {
        match self.search_up(class, |name, _| (name == upper).then_some(())) {
            Ok(()) => true,
            Err(missing) => missing == Some(upper),
        }
    }

    /// The class, its superclasses and all their interfaces, each once, without the missing ones.
    pub fn supertypes(&mut self, class: NameId) -> Vec<&'h KnownClass> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![class];
        let mut found = Vec::new();
        while let Some(name) = pending.pop() {
            if !seen.insert(name) {
                continue;
            }
            let Some(Found { class, superclass }) = self.find(name) else { continue };
            found.push(class);
            pending.extend(superclass);
            // A class's own interfaces come before its superclass (JVMS 5.4.3.2).
            let first = pending.len();
            pending.extend(class.file.interface_names().map(|interface| self.names.intern(interface)));
            pending[first..].reverse();
        }
        found
    }

    pub fn resolve_field(&mut self, owner: NameId, key: MemberKey) -> Option<Resolved<'h>> {
        let declared_in =
            |class: &'h KnownClass| class.fields().find(&class.file, key).map(|member| Resolved { class, member });
        // Most fields are the owner's own.
        let own = declared_in(self.find(owner)?.class);
        own.or_else(|| self.supertypes(owner).into_iter().find_map(declared_in))
    }

    /// Looks at the owner and its superclasses, but not at their interfaces.
    pub fn resolve_method(&mut self, owner: NameId, key: MemberKey) -> Option<Resolved<'h>> {
        let declared_in =
            |_, class: &'h KnownClass| class.methods().find(&class.file, key).map(|member| Resolved { class, member });
        self.search_up(owner, declared_in).ok()
    }

    /// Whether a value may be used where `wanted` is declared (JVMS 4.10.1.2).
    #[inline]
    pub fn is_assignable(&mut self, found: Ty, wanted: Ty) -> Checked<bool> {
        match (found, wanted) {
            _ if found == wanted => Ok(true),
            (_, Ty::Top) | (Ty::Null, Ty::Object(_)) | (Ty::Object(_), Ty::Object(Reference::OBJECT)) => Ok(true),
            (Ty::Object(found), Ty::Object(wanted)) => self.is_reference_assignable(found, wanted),
            _ => Ok(false),
        }
    }

    fn is_reference_assignable(&mut self, found: Reference, wanted: Reference) -> Checked<bool> {
        let Some(extra) = found.dimensions.checked_sub(wanted.dimensions) else { return Ok(false) };
        if wanted.base.is_primitive() {
            return Ok(found == wanted);
        }
        // Inference lets an array of a primitive type step up to `Object`, which passes for any interface.
        if self.infers && extra == 1 && found.base.is_primitive() {
            return self.is_class_assignable(NameId::OBJECT, wanted.base);
        }
        if extra > 0 {
            return Ok(matches!(wanted.base, NameId::OBJECT | NameId::CLONEABLE | NameId::SERIALIZABLE));
        }
        if found.base.is_primitive() {
            return Ok(false);
        }
        let pair = (found.base, wanted.base);
        if wanted.base == NameId::OBJECT || found == wanted || self.assignable.contains(&pair) {
            return Ok(true);
        }
        let holds = self.is_class_assignable(found.base, wanted.base)?;
        if holds {
            self.assignable.insert(pair);
        }
        Ok(holds)
    }

    /// Any class passes for an interface, since a call through one is checked when it is made.
    fn is_class_assignable(&mut self, found: NameId, wanted: NameId) -> Checked<bool> {
        let wanted_class = self.load(wanted)?;
        if wanted_class.is_some_and(|class| class.file.is_interface()) {
            return Ok(true);
        }
        self.load(found)?;
        let missing_above = match self.search_up(found, |name, _| (name == wanted).then_some(())) {
            Ok(()) => return Ok(true),
            Err(Some(missing)) if missing == wanted => return Ok(true),
            Err(missing) => missing,
        };
        // A missing class may be an interface, or lie below anything.
        let Some(missing) = (if wanted_class.is_none() { Some(wanted) } else { missing_above }) else {
            return Ok(false);
        };
        let sub = self.names.model_type(Reference::class(found));
        let sup = self.names.model_type(Reference::class(wanted));
        self.assumptions.insert(Assumption::Assignable { sub, sup, missing: self.names.symbol(missing) });
        Ok(true)
    }

    /// A class that the JVM has to load in order to verify another, which fails if that does. The faults of an input
    /// are its own, and a JDK has none.
    fn load(&mut self, name: NameId) -> Checked<Option<&'h KnownClass>> {
        let Some(Found { class, .. }) = self.find(name) else { return Ok(None) };
        if class.origin != Origin::ClassPath {
            return Ok(Some(class));
        }
        if !self.unloadable.contains_key(&name) {
            let cause = supertypes::why_unloadable(self, name);
            self.unloadable.insert(name, cause);
        }
        match &self.unloadable[&name] {
            None => Ok(Some(class)),
            Some(cause) => {
                let name = self.names.symbol(name);
                let message = format!("verifying this needs `{name}`, which the JVM cannot load: {cause}");
                Err(Fault::new(message).with_hint(hint::OTHER_VERSION))
            }
        }
    }

    /// The most specific type that both are assignable to, leaving interfaces aside (JVMS 4.10.2.2).
    pub fn join(&mut self, left: Ty, right: Ty) -> Checked<Ty> {
        Ok(match (left, right) {
            _ if left == right => left,
            (Ty::Null, Ty::Object(_)) => right,
            (Ty::Object(_), Ty::Null) => left,
            (Ty::Object(left), Ty::Object(right)) => Ty::Object(self.join_references(left, right)?),
            _ => Ty::Top,
        })
    }

    fn join_references(&mut self, left: Reference, right: Reference) -> Checked<Reference> {
        // An array of a primitive type steps up to `Object`.
        let with_class = |ty: Reference| match ty.base.is_primitive() {
            true => Reference { base: NameId::OBJECT, dimensions: ty.dimensions - 1 },
            false => ty,
        };
        let left = with_class(left);
        let right = with_class(right);
        if left.dimensions == right.dimensions {
            return Ok(Reference { base: self.join_classes(left.base, right.base)?, ..left });
        }
        let flatter = if left.dimensions < right.dimensions { left } else { right };
        let fits_arrays = matches!(flatter.base, NameId::CLONEABLE | NameId::SERIALIZABLE);
        Ok(if fits_arrays { flatter } else { Reference { base: NameId::OBJECT, ..flatter } })
    }

    /// If a missing class hides the answer, that class stands in for it: it passes for every class, so no use of the
    /// join is rejected without cause.
    fn join_classes(&mut self, left: NameId, right: NameId) -> Checked<NameId> {
        if left == NameId::OBJECT || right == NameId::OBJECT {
            return Ok(NameId::OBJECT);
        }
        for name in [left, right] {
            if self.load(name)?.is_some_and(|class| class.file.is_interface()) {
                return Ok(name);
            }
        }
        let mut above_left = FxHashSet::default();
        let note = |name, _| {
            above_left.insert(name);
            None::<()>
        };
        let missing_left = self.search_up(left, note).err().flatten();
        let missing_right = match self.search_up(right, |name, _| above_left.get(&name).copied()) {
            Ok(common) => return Ok(common),
            Err(missing) => missing,
        };
        let missing = missing_left.into_iter().chain(missing_right).min_by_key(|&name| self.names.text(name));
        let Some(missing) = missing else { return Ok(NameId::OBJECT) };
        if missing_left != missing_right {
            let left = self.names.model_type(Reference::class(left));
            let right = self.names.model_type(Reference::class(right));
            self.assumptions.insert(Assumption::Join { left, right, missing: self.names.symbol(missing) });
        }
        Ok(missing)
    }
}
