//! The members that a class declares and inherits (JLS 8.2, 9.2), and their types as seen from a receiver (JLS 4.5.2).

use super::{
    CONSTRUCTOR, Class, ClassOrigin, Field, FieldOrigin, Members, Method, MethodOrigin, Model, Nesting, Signature,
    Type, TypeVariable, access, binary, comma_separated, newer,
};
use crate::compiler::syntax::ast::Flags;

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
        self.members(class).methods_named(name).iter().copied()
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

    /// Those of a record, in the order of its components.
    pub fn record_accessors(&self, record: &'a Class<'a>) -> Vec<&'a Method<'a>> {
        let names: Vec<&str> = match record.origin {
            ClassOrigin::Binary(compiled) => compiled.record_components.iter().map(|part| part.name.as_str()).collect(),
            _ => record.components().iter().map(|component| component.name.text).collect(),
        };
        let accessor =
            |name| self.declared_methods(record, name).find(|method| self.signature(method).parameters.is_empty());
        names.into_iter().filter_map(accessor).collect()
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

    /// The nearest of `member_classes`.
    pub fn member_class(&self, class: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
        self.member_classes(class, name).first().copied()
    }

    /// The declared or inherited member classes of this name (JLS 8.5). More than one is an ambiguity.
    ///
    /// Headers ask for this while the hierarchy is incomplete, so it searches breadth-first without `ancestors`.
    pub fn member_classes(&self, class: &'a Class<'a>, name: &str) -> Vec<&'a Class<'a>> {
        let mut found = Vec::new();
        let mut owners = vec![class];
        let mut next = 0;
        while let Some(&owner) = owners.get(next) {
            next += 1;
            if let Some(member) = self.declared_member_class(owner, name) {
                // Inherited or not, it hides those further up.
                if access::is_inherited(member.flags, owner, class) {
                    found.push(member);
                }
                continue;
            }
            for above in self.supertypes(owner).classes() {
                if !owners.contains(&above) {
                    owners.push(above);
                }
            }
        }
        newer::yield_to_older(&mut found, |member| member.is_newer());
        found
    }

    fn declared_member_class(&self, owner: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
        if matches!(owner.origin, ClassOrigin::Binary(_)) && !owner.is_object() {
            let class = self.find_class(&format!("{}${name}", owner.name))?;
            return (class.nesting == Nesting::Member).then_some(class);
        }
        owner.completion.member_classes.get().iter().copied().find(|member| member.simple_name == name)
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
        // Inside the method itself, the receiver's type may mention its type parameters, which a call must not infer anew.
        let is_own = |part| declared.type_parameters.iter().any(|own| part == Type::Variable(own));
        let may_be_confused = !declared.type_parameters.is_empty() && site.mentions(&mut |part| is_own(part));
        if !bounds_may_change && !may_be_confused {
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
