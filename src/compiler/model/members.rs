//! The members that a class declares and inherits (JLS 8.2, 9.2), and their types as seen from a receiver (JLS 4.5.2).

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{
    CONSTRUCTOR, Class, ClassOrigin, Field, FieldOrigin, Members, Method, MethodOrigin, Model, Nesting, Signature,
    Type, TypeVariable, access, binary, comma_separated,
};
use crate::compiler::syntax::ast::Flags;

/// The answers of [`Model::methods`], by class and name.
#[derive(Default)]
pub(super) struct MethodCache<'a>(RefCell<FxHashMap<(&'a Class<'a>, &'a str), &'a [&'a Method<'a>]>>);

impl<'a> Model<'a> {
    /// The members that the class declares. A source class has none until it has been completed.
    pub fn members(&self, class: &'a Class<'a>) -> Members<'a> {
        let cell = &class.completion.members;
        match class.origin {
            ClassOrigin::Binary(compiled) => *cell.get_or_init(|| binary::read_members(self, class, compiled)),
            _ => cell.get().copied().unwrap_or_default(),
        }
    }

    pub fn signature(&self, method: &'a Method<'a>) -> &'a Signature<'a> {
        method.signature.get_or_init(|| {
            let MethodOrigin::Binary(compiled) = method.origin else {
                unreachable!("a source method is made with its signature")
            };
            self.complete_header(method.owner);
            binary::read_signature(self, method, compiled)
        })
    }

    pub fn field_type(&self, field: &'a Field<'a>) -> Type<'a> {
        *field.ty.get_or_init(|| {
            let FieldOrigin::Binary(compiled) = field.origin else {
                unreachable!("a source field is made with its type")
            };
            self.complete_header(field.owner);
            binary::read_field_type(self, field.owner, compiled)
        })
    }

    pub fn declared_methods(&self, class: &'a Class<'a>, name: &str) -> impl Iterator<Item = &'a Method<'a>> {
        self.members(class).methods_named(name)
    }

    /// The methods of this name that the proper ancestors of `class` declare, whether it inherits them or not.
    pub fn methods_above(&self, class: &'a Class<'a>, name: &'a str) -> impl Iterator<Item = &'a Method<'a>> {
        self.ancestors(class)[1..].iter().flat_map(move |ancestor| self.declared_methods(ancestor, name))
    }

    pub fn constructors(&self, class: &'a Class<'a>) -> Vec<&'a Method<'a>> {
        self.declared_methods(class, CONSTRUCTOR).collect()
    }

    pub fn enum_constants(&self, class: &'a Class<'a>) -> impl Iterator<Item = &'a Field<'a>> {
        self.members(class).fields.iter().copied().filter(|field| field.flags.contains(Flags::ENUM_CONSTANT))
    }

    /// The fields of this name that nothing hides (JLS 8.3). More than one is an ambiguity.
    ///
    /// If the class inherits none, the result has those that it fails to inherit, for the sake of the message.
    pub fn fields_named(&self, class: &'a Class<'a>, name: &str) -> Vec<&'a Field<'a>> {
        let mut found: Vec<&Field> = Vec::new();
        for &ancestor in self.ancestors(class) {
            let Some(field) = self.members(ancestor).field_named(name) else { continue };
            if ancestor == class {
                return vec![field];
            }
            let is_hidden = found.iter().any(|nearer| self.is_subclass(nearer.owner, ancestor));
            if !is_hidden {
                found.push(field);
            }
        }
        if found.iter().any(|field| field.is_inherited_by(class)) {
            found.retain(|field| field.is_inherited_by(class));
        }
        found
    }

    /// A declared or inherited member class (JLS 8.5).
    ///
    /// Headers ask for this while the hierarchy is incomplete, so it searches breadth-first without `ancestors`.
    pub fn member_class(&self, class: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
        let mut owners = vec![class];
        let mut next = 0;
        while let Some(&owner) = owners.get(next) {
            next += 1;
            if let Some(member) = self.declared_member_class(owner, name) {
                if access::is_inherited(member.flags, owner, class) {
                    return Some(member);
                }
                // It still hides those further up.
                continue;
            }
            for above in self.supertypes(owner).classes() {
                if !owners.contains(&above) {
                    owners.push(above);
                }
            }
        }
        None
    }

    fn declared_member_class(&self, owner: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
        if matches!(owner.origin, ClassOrigin::Binary(_)) && !owner.is_object() {
            let class = self.find_class(&format!("{}${name}", owner.name))?;
            return (class.nesting == Nesting::Member).then_some(class);
        }
        owner.completion.member_classes.get().iter().copied().find(|member| member.simple_name == name)
    }

    /// The declared and inherited methods of this name, without those that are overridden (JLS 8.4.8).
    pub fn methods(&self, class: &'a Class<'a>, name: &'a str) -> &'a [&'a Method<'a>] {
        let MethodCache(cache) = &self.method_cache;
        if let Some(known) = cache.borrow().get(&(class, name)) {
            return known;
        }
        let mut found: Vec<&Method> = Vec::new();
        for ancestor in self.ancestors(class) {
            for method in self.declared_methods(ancestor, name) {
                let is_member =
                    method.owner == class || method.is_inherited_by(class) && !method.is_static_in_interface();
                if is_member && !found.iter().any(|other| self.supersedes(class, other, method)) {
                    found.retain(|other| !self.supersedes(class, method, other));
                    found.push(method);
                }
            }
        }
        let found = self.alloc_slice(&found);
        cache.borrow_mut().insert((class, name), found);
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
        match (method.owner.is_interface(), other.owner.is_interface()) {
            // A class's method wins over that of an unrelated interface, unless both are abstract (JLS 8.4.8.4).
            (false, true) if !self.is_subclass(method.owner, other.owner) || method.owner.is_object() => {
                let are_both_abstract = method.is_abstract() && other.is_abstract();
                !class.is_interface() && !are_both_abstract && !method.is_protected_in_object()
            }
            (true, false) => class.is_interface() || other.is_protected_in_object(),
            _ => self.is_subclass(method.owner, other.owner),
        }
    }

    /// A method that overrides another's erasure in its own class does so in a subclass too, whatever the type
    /// arguments.
    fn overrides_in(&self, class: &'a Class<'a>, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        if self.is_subsignature(self.this_type(class), method, other) {
            return true;
        }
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

    /// Whether the parameters are the same, up to the names of the type parameters.
    fn is_same_signature(&self, own: Signature<'a>, theirs: Signature<'a>) -> bool {
        let erased_bound = |variable: &&TypeVariable<'a>| self.erased(variable.upper.get());
        if !own.type_parameters.iter().map(erased_bound).eq(theirs.type_parameters.iter().map(erased_bound)) {
            return false;
        }
        let own_variables = self.as_types(own.type_parameters);
        let renamed = |ty| self.substitute(ty, theirs.type_parameters, own_variables);
        own.parameters.iter().zip(theirs.parameters).all(|(&own, &theirs)| self.is_same_type(own, renamed(theirs)))
    }

    /// The member of `class` that overrides or implements `inherited`, which may be `inherited` itself.
    pub fn implementation(&self, class: &'a Class<'a>, inherited: &'a Method<'a>) -> Option<&'a Method<'a>> {
        let members = self.methods(class, inherited.name);
        if members.contains(&inherited) {
            return Some(inherited);
        }
        members.iter().copied().find(|method| self.overrides_in(class, method, inherited))
    }

    /// The field's type as a member of `site`. In a raw type it is erased (JLS 4.8).
    pub fn field_type_in(&self, site: Type<'a>, field: &'a Field<'a>) -> Type<'a> {
        let declared = self.field_type(field);
        if field.is_static() || !field.owner.is_generic() {
            return declared;
        }
        match self.arguments_as_super(site, field.owner) {
            [] => self.erasure(declared),
            arguments => self.substitute(declared, field.owner.all_type_parameters, arguments),
        }
    }

    /// The method's signature as a member of `site`. In a raw type it is erased (JLS 4.8).
    pub fn signature_in(&self, site: Type<'a>, method: &'a Method<'a>) -> Signature<'a> {
        let declared = *self.signature(method);
        if method.is_static() || !method.owner.is_generic() {
            return declared;
        }
        let parameters = method.owner.all_type_parameters;
        let arguments = self.arguments_as_super(site, method.owner);
        if arguments.is_empty() {
            return self.map_signature(declared, &[], |ty| self.erasure(ty));
        }
        let bounds_may_change = declared.type_parameters.iter().any(|own| own.upper.get().mentions_type_variable());
        if !bounds_may_change {
            let substitute = |ty| self.substitute(ty, parameters, arguments);
            return self.map_signature(declared, declared.type_parameters, substitute);
        }
        // `<U extends T>` in `Box<String>` is `<U extends String>`, so the method needs type parameters of its own.
        let fresh = self.alloc_map(declared.type_parameters, |variable| self.alloc(TypeVariable::new(variable.name)));
        let all_parameters = [parameters, declared.type_parameters].concat();
        let all_arguments = [arguments, self.as_types(fresh)].concat();
        let substitute = |ty| self.substitute(ty, &all_parameters, &all_arguments);
        for (new, old) in fresh.iter().zip(declared.type_parameters) {
            new.upper.set(substitute(old.upper.get()));
        }
        self.map_signature(declared, fresh, substitute)
    }

    /// The erasure of the method's result type as a member of `site`.
    pub fn erased_result_in(&self, site: Type<'a>, method: &'a Method<'a>) -> Type<'a> {
        self.erasure(self.signature_in(site, method).result)
    }

    /// `name(int, String)`, as messages show a method.
    pub fn describe(&self, method: &'a Method<'a>) -> String {
        let name = method.written_name();
        let parameters = comma_separated(self.signature(method).parameters);
        match parameters.strip_suffix("[]") {
            Some(leading) if method.is_varargs() => format!("{name}({leading}...)"),
            _ => format!("{name}({parameters})"),
        }
    }
}
