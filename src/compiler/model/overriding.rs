//! Which methods a class inherits, and which override which (JLS 8.4.2, 8.4.8, 9.4.1).

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::overload_index::OverloadIndex;
use super::{Class, Method, Model, Signature, Type, TypeVariable};

/// A longer list of namesakes is searched through an index.
const SHORT_LIST: usize = 16;

type MethodList<'a> = &'a [&'a Method<'a>];

#[derive(Default)]
pub(super) struct MethodCache<'a> {
    /// The answers of [`Model::methods`], by class and name.
    members: RefCell<FxHashMap<(&'a Class<'a>, &'a str), MethodList<'a>>>,
    /// Of the long lists of namesakes, by their addresses.
    indexes: RefCell<FxHashMap<*const [&'a Method<'a>], OverloadIndex<'a>>>,
}

impl<'a> Model<'a> {
    /// The declared and inherited methods of this name, without those that are overridden (JLS 8.4.8).
    pub fn methods(&self, class: &'a Class<'a>, name: &'a str) -> MethodList<'a> {
        if let Some(known) = self.method_cache.members.borrow().get(&(class, name)) {
            return known;
        }
        let mut found = OverloadIndex::default();
        for ancestor in self.ancestors(class) {
            for method in self.declared_methods(ancestor, name) {
                if method.owner != class && (!method.is_inherited_by(class) || method.is_static_in_interface()) {
                    continue;
                }
                let related = found.related_to(self, method);
                if related.iter().any(|&(_, other)| self.supersedes(class, other, method)) {
                    continue;
                }
                for (place, other) in related {
                    if self.supersedes(class, method, other) {
                        found.remove(place);
                    }
                }
                found.push(self, method);
            }
        }
        let found = self.alloc_iter(found.methods());
        self.method_cache.members.borrow_mut().insert((class, name), found);
        found
    }

    /// The members of `class` that might override `method`, be overridden by it, or have its erasure.
    pub fn related_members(&self, class: &'a Class<'a>, method: &'a Method<'a>) -> Vec<&'a Method<'a>> {
        self.related_among(self.methods(class, method.name), method)
    }

    /// As `related_members`, among all that the proper ancestors of its class declare and hand down to that class.
    pub fn related_above(&self, method: &'a Method<'a>) -> Vec<&'a Method<'a>> {
        let class = method.owner;
        let mut found = Vec::new();
        for ancestor in &self.ancestors(class)[1..] {
            found.extend(self.related_among(self.members(ancestor).methods_named(method.name), method));
        }
        found.retain(|other| {
            let is_unseen_by_interface = class.is_interface() && other.is_protected_in_object();
            other.is_inherited_by(class) && !other.is_static_in_interface() && !is_unseen_by_interface
        });
        found
    }

    fn related_among(&self, namesakes: MethodList<'a>, method: &'a Method<'a>) -> Vec<&'a Method<'a>> {
        if namesakes.len() <= SHORT_LIST {
            return namesakes.to_vec();
        }
        let mut indexes = self.method_cache.indexes.borrow_mut();
        let index = indexes.entry(namesakes).or_insert_with(|| OverloadIndex::of(self, namesakes));
        index.related_to(self, method).into_iter().map(|(_, other)| other).collect()
    }

    /// The methods from above that it overrides or hides in its own class.
    pub fn overridden_by(&self, method: &'a Method<'a>) -> Vec<&'a Method<'a>> {
        let site = self.this_type(method.owner);
        let mut found = self.related_above(method);
        found.retain(|other| self.is_subsignature(site, method, other));
        found
    }

    /// The methods from above that may meet another one for the first time in `class`: those of its direct interfaces,
    /// and those whose parameter types depend on the type arguments that it gives to its superclass.
    pub fn newly_met_methods(&self, class: &'a Class<'a>) -> Vec<&'a Method<'a>> {
        let interfaces = self.interface_ancestors(class).filter(|ancestor| ancestor.is_interface());
        let mut found: Vec<&Method> =
            interfaces.flat_map(|interface| self.members(interface).methods).copied().collect();
        // No two methods of a library class become alike, so theirs need not be read.
        if let Some(Type::Class(superclass, [_, ..])) = self.supertypes(class).superclass
            && !superclass.is_in_library()
        {
            let generic = self.ancestors(superclass).iter().filter(|ancestor| ancestor.is_generic());
            let declared = generic.flat_map(|ancestor| self.members(ancestor).methods);
            let may_change = |method: &&&'a Method<'a>| {
                self.signature(method).parameters.iter().any(|parameter| parameter.mentions_type_variable())
            };
            found.extend(declared.filter(may_change));
        }
        found.retain(|method| method.is_virtual() && method.is_inherited_by(class));
        found
    }

    /// Whether `class` inherits or declares `method` in the place of `other`.
    fn supersedes(&self, class: &'a Class<'a>, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        method.owner != other.owner
            && self.takes_precedence(class, method, other)
            && self.overrides_in(class, method, other)
    }

    /// Whether `method` would win over `other` as a member of `class`, if their signatures agreed.
    fn takes_precedence(&self, class: &'a Class<'a>, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        let is_below = self.is_subclass(method.owner, other.owner);
        match (method.owner.is_interface(), other.owner.is_interface()) {
            // A class's method wins over that of an unrelated interface, unless both are abstract (JLS 8.4.8.4).
            (false, true) if !is_below || method.owner.is_object() => {
                let are_both_abstract = method.is_abstract() && other.is_abstract();
                !class.is_interface() && !are_both_abstract && !method.is_protected_in_object()
            }
            (true, false) => class.is_interface() || other.is_protected_in_object(),
            // Of two unrelated interfaces, the one that had the method in Java 17 keeps it.
            (true, true) if !is_below && !self.is_subclass(other.owner, method.owner) => {
                other.is_newer() && !method.is_newer()
            }
            _ => is_below,
        }
    }

    /// A method that overrides another's erasure in its own class does so in a subclass too, whatever the type
    /// arguments.
    fn overrides_in(&self, class: &'a Class<'a>, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        self.is_subsignature(self.this_type(class), method, other) || self.overrides_in_own_class(method, other)
    }

    pub fn overrides_in_own_class(&self, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        self.is_subclass(method.owner, other.owner) && self.is_subsignature(self.this_type(method.owner), method, other)
    }

    /// JLS 8.4.2, for two members of `site`: `method` has the signature of `other`, or its erasure.
    pub fn is_subsignature(&self, site: Type<'a>, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        if self.signature(method).parameters.len() != self.signature(other).parameters.len() {
            return false;
        }
        let own = self.signature_in(site, method);
        let theirs = self.signature_in(site, other);
        if self.is_same_signature(own, theirs) {
            return true;
        }
        let mut pairs = own.parameters.iter().zip(theirs.parameters);
        own.type_parameters.is_empty() && pairs.all(|(&own, &theirs)| self.is_same_type(own, self.erasure(theirs)))
    }

    /// Whether the parameters are the same, up to the names of the type parameters and the order of their bounds.
    fn is_same_signature(&self, own: Signature<'a>, theirs: Signature<'a>) -> bool {
        if own.type_parameters.len() != theirs.type_parameters.len() {
            return false;
        }
        let is_same = |mine, other| self.is_same_type(mine, self.adapt(other, theirs, own));
        let has_same_bound =
            |(mine, other): (&&TypeVariable<'a>, &&TypeVariable<'a>)| is_same(mine.upper.get(), other.upper.get());
        own.type_parameters.iter().zip(theirs.type_parameters).all(has_same_bound)
            && own.parameters.iter().zip(theirs.parameters).all(|(&mine, &other)| is_same(mine, other))
    }

    /// A type from the signature `from`, in terms of the type parameters of `to` (JLS 8.4.4).
    pub fn adapt(&self, ty: Type<'a>, from: Signature<'a>, to: Signature<'a>) -> Type<'a> {
        if from.type_parameters.len() != to.type_parameters.len() {
            return self.erasure(ty);
        }
        self.substitute(ty, from.type_parameters, self.as_types(to.type_parameters))
    }

    /// The member of `class` that overrides or implements `inherited`, which may be `inherited` itself.
    pub fn implementation(&self, class: &'a Class<'a>, inherited: &'a Method<'a>) -> Option<&'a Method<'a>> {
        let members = self.related_members(class, inherited);
        if members.contains(&inherited) {
            // Type arguments can make a class's method the implementation of an abstract overload beside it.
            let is_body = |other: &&'a Method<'a>| {
                other.owner == inherited.owner
                    && !other.is_abstract()
                    && self.is_subsignature(self.this_type(class), other, inherited)
            };
            let may_have_one = inherited.is_abstract() && !inherited.owner.is_interface();
            return members.into_iter().find(|other| may_have_one && is_body(other)).or(Some(inherited));
        }
        members.into_iter().find(|method| self.overrides_in(class, method, inherited))
    }

    /// Whether a method with the signature `own` may override one with `theirs`, as far as results go (JLS 8.4.5).
    pub fn is_return_substitutable(&self, own: Signature<'a>, theirs: Signature<'a>) -> bool {
        let inherited = self.adapt(theirs.result, theirs, own);
        if !own.result.is_reference() || !inherited.is_reference() {
            return self.is_same_type(own.result, inherited);
        }
        self.is_subtype_unchecked(own.result, inherited)
            || (!self.is_same_signature(own, theirs) && self.is_erased_subtype(own.result, inherited))
    }

    /// Of override-equivalent signatures, the index of one whose result can stand for those of all. A parameterised
    /// result is preferred to a raw one (JLS 15.12.2.5).
    pub fn most_specific_result(&self, signatures: &[Signature<'a>]) -> Option<usize> {
        let best_by = |fits: &dyn Fn(Signature<'a>, Signature<'a>) -> bool| {
            signatures.iter().position(|&own| signatures.iter().all(|&other| fits(own, other)))
        };
        let is_subtype = |own: Signature<'a>, other: Signature<'a>| {
            self.is_return_substitutable(own, other)
                && self.is_subtype(own.result, self.adapt(other.result, other, own))
        };
        best_by(&is_subtype).or_else(|| best_by(&|own, other| self.is_return_substitutable(own, other)))
    }

    /// What an implementation of all these abstract methods may throw, in terms of the `chosen` one.
    pub fn thrown_by_all(&self, chosen: Signature<'a>, all: &[Signature<'a>]) -> &'a [Type<'a>] {
        let adapted = |&other: &Signature<'a>| self.alloc_map(other.throws, |&ty| self.adapt(ty, other, chosen));
        let clauses: Vec<&[Type]> = all.iter().map(adapted).collect();
        let allows = |clause: &[Type<'a>], thrown| clause.iter().any(|&allowed| self.is_subtype(thrown, allowed));
        let mentioned = clauses.iter().copied().flatten().copied();
        self.alloc_iter(mentioned.filter(|&thrown| clauses.iter().all(|clause| allows(clause, thrown))))
    }
}
