//! The members that a class declares and inherits, their types as seen from a receiver, and access to them.

use super::{
    CONSTRUCTOR, Class, ClassOrigin, Field, FieldOrigin, Members, Method, MethodOrigin, Model, Nesting, Scope,
    Signature, Type, TypeVariable, list,
};
use crate::compiler::syntax::ast::Flags;

impl<'a> Model<'a> {
    pub fn members(&self, class: &'a Class<'a>) -> Members<'a> {
        match class.origin {
            ClassOrigin::Binary(binary) => *class.completion.members.get_or_init(|| self.load_members(class, binary)),
            _ => class.completion.members.get().copied().unwrap_or_default(),
        }
    }

    pub(super) fn index_members(
        &self,
        mut fields: Vec<&'a Field<'a>>,
        mut methods: Vec<&'a Method<'a>>,
    ) -> Members<'a> {
        let declared = (self.slice(&fields), self.slice(&methods));
        fields.sort_by_key(|field| field.name);
        methods.sort_by_key(|method| method.name);
        Members {
            fields: declared.0,
            methods: declared.1,
            field_index: self.slice(&fields),
            method_index: self.slice(&methods),
        }
    }

    pub fn signature(&self, method: &'a Method<'a>) -> &'a Signature<'a> {
        method.signature.get_or_init(|| {
            let MethodOrigin::Binary(binary) = method.origin else {
                unreachable!("a source method is made with its signature")
            };
            self.supertypes(method.owner);
            self.load_signature(method, binary)
        })
    }

    pub fn field_type(&self, field: &'a Field<'a>) -> Type<'a> {
        *field.ty.get_or_init(|| {
            let FieldOrigin::Binary(binary) = field.origin else {
                unreachable!("a source field is made with its type")
            };
            self.supertypes(field.owner);
            self.load_field_type(field.owner, binary)
        })
    }

    pub fn declared_methods(&self, class: &'a Class<'a>, name: &str) -> impl Iterator<Item = &'a Method<'a>> {
        let index = self.members(class).method_index;
        index[index.partition_point(|method| method.name < name)..]
            .iter()
            .copied()
            .take_while(move |method| method.name == name)
    }

    pub fn constructors(&self, class: &'a Class<'a>) -> Vec<&'a Method<'a>> {
        self.declared_methods(class, CONSTRUCTOR).collect()
    }

    pub fn enum_constants(&self, class: &'a Class<'a>) -> impl Iterator<Item = &'a Field<'a>> {
        self.members(class).fields.iter().copied().filter(|field| field.flags.contains(Flags::ENUM_CONSTANT))
    }

    /// Whether a member with these flags, declared in `owner`, is a member of its subclass `heir`.
    pub fn is_inherited(&self, flags: Flags, owner: &'a Class<'a>, heir: &'a Class<'a>) -> bool {
        owner == heir
            || flags.intersects(Flags::PUBLIC | Flags::PROTECTED)
            || (!flags.contains(Flags::PRIVATE) && owner.package() == heir.package())
    }

    /// The fields of this name that nothing hides, inherited or not. More than one is an ambiguity.
    pub fn fields_named(&self, class: &'a Class<'a>, name: &str) -> Vec<&'a Field<'a>> {
        let mut found: Vec<&Field> = Vec::new();
        for &ancestor in self.ancestors(class) {
            let index = self.members(ancestor).field_index;
            let declared = index.binary_search_by_key(&name, |field| field.name).ok().map(|at| index[at]);
            found.extend(declared.filter(|_| !found.iter().any(|nearer| self.is_subclass(nearer.owner, ancestor))));
            if ancestor == class && !found.is_empty() {
                break;
            }
        }
        if found.iter().any(|field| self.is_inherited(field.flags, field.owner, class)) {
            found.retain(|field| self.is_inherited(field.flags, field.owner, class));
        }
        found
    }

    /// A declared or inherited member class.
    pub fn member_class(&self, class: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
        let mut pending = vec![class];
        let mut next = 0;
        while let Some(&owner) = pending.get(next) {
            let declared = match owner.origin {
                ClassOrigin::Binary(_) if !owner.is_object() => self
                    .find_class(&format!("{}${name}", owner.name))
                    .filter(|member| member.nesting == Nesting::Member),
                _ => owner.completion.member_classes.get().iter().copied().find(|member| member.simple_name == name),
            };
            match declared {
                Some(member) if self.is_inherited(member.flags, owner, class) => return declared,
                Some(_) => {}
                None => self.supertypes(owner).iter().filter_map(Type::class).for_each(|above| {
                    if !pending.contains(&above) {
                        pending.push(above);
                    }
                }),
            }
            next += 1;
        }
        None
    }

    /// The declared and inherited methods of this name, without those that are overridden.
    pub fn methods(&self, class: &'a Class<'a>, name: &'a str) -> &'a [&'a Method<'a>] {
        if let Some(known) = self.methods.borrow().get(&(class, name)) {
            return known;
        }
        let is_member = |method: &&Method<'a>| {
            self.is_inherited(method.flags, method.owner, class)
                && !(method.is_static() && method.owner.is_interface() && method.owner != class)
        };
        let mut found: Vec<&Method> = Vec::new();
        for method in
            self.ancestors(class).iter().flat_map(|ancestor| self.declared_methods(ancestor, name)).filter(is_member)
        {
            if !found.iter().any(|other| self.supersedes(class, other, method)) {
                found.retain(|other| !self.supersedes(class, method, other));
                found.push(method);
            }
        }
        let found = self.slice(&found);
        self.methods.borrow_mut().insert((class, name), found);
        found
    }

    /// Whether `class` inherits or declares `method` in the place of `other`.
    fn supersedes(&self, class: &'a Class<'a>, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        let takes_precedence = match (method.owner.is_interface(), other.owner.is_interface()) {
            _ if method.owner == other.owner => false,
            (false, true) if !self.is_subclass(method.owner, other.owner) || method.owner.is_object() => {
                let merges = method.is_abstract() && other.is_abstract();
                let is_hidden = method.owner.is_object() && !method.flags.contains(Flags::PUBLIC);
                !(class.is_interface() || merges || is_hidden)
            }
            (true, false) => class.is_interface() || (other.owner.is_object() && !other.flags.contains(Flags::PUBLIC)),
            _ => self.is_subclass(method.owner, other.owner),
        };
        takes_precedence && self.overrides_in(class, method, other)
    }

    /// A method that overrides another's erasure in its own class does so in a subclass too, whatever the type arguments.
    fn overrides_in(&self, class: &'a Class<'a>, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        self.is_subsignature(self.this_type(class), method, other)
            || self.is_subclass(method.owner, other.owner)
                && self.is_subsignature(self.this_type(method.owner), method, other)
    }

    /// JLS 8.4.2, for two members of `site`.
    pub fn is_subsignature(&self, site: Type<'a>, method: &'a Method<'a>, other: &'a Method<'a>) -> bool {
        if self.signature(method).parameters.len() != self.signature(other).parameters.len() {
            return false;
        }
        let (own, theirs) = (self.signature_in(site, method), self.signature_in(site, other));
        let pairs = || own.parameters.iter().zip(theirs.parameters);
        let renamed = |ty| self.substitute(ty, theirs.type_parameters, self.as_types(own.type_parameters));
        let same_bounds =
            |(a, b): (&&TypeVariable<'a>, &&TypeVariable<'a>)| self.erased(a.upper.get()) == self.erased(b.upper.get());
        let same = own.type_parameters.len() == theirs.type_parameters.len()
            && own.type_parameters.iter().zip(theirs.type_parameters).all(same_bounds)
            && pairs().all(|(&a, &b)| self.is_same_type(a, renamed(b)));
        same || (own.type_parameters.is_empty() && pairs().all(|(&a, &b)| self.is_same_type(a, self.erasure(b))))
    }

    /// The member of `class` that overrides or implements `inherited`, which may be `inherited` itself.
    pub fn implementation(&self, class: &'a Class<'a>, inherited: &'a Method<'a>) -> Option<&'a Method<'a>> {
        let members = self.methods(class, inherited.name);
        if members.contains(&inherited) {
            return Some(inherited);
        }
        members.iter().copied().find(|method| self.overrides_in(class, method, inherited))
    }

    pub fn have_same_erasure(&self, a: &[Type<'a>], b: &[Type<'a>]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.erased(a) == self.erased(b))
    }

    pub fn field_type_in(&self, site: Type<'a>, field: &'a Field<'a>) -> Type<'a> {
        let (ty, parameters) = (self.field_type(field), field.owner.all_type_parameters);
        if field.is_static() || parameters.is_empty() {
            return ty;
        }
        match self.as_super(site, field.owner).map_or(&[][..], Type::arguments) {
            [] => self.erasure(ty),
            arguments => self.substitute(ty, parameters, arguments),
        }
    }

    /// The method's signature as a member of `site`.
    pub fn signature_in(&self, site: Type<'a>, method: &'a Method<'a>) -> Signature<'a> {
        let (declared, parameters) = (*self.signature(method), method.owner.all_type_parameters);
        if method.is_static() || parameters.is_empty() {
            return declared;
        }
        let arguments = self.as_super(site, method.owner).map_or(&[][..], Type::arguments);
        if arguments.is_empty() {
            return self.map_signature(declared, &[], |ty| self.erasure(ty));
        }
        let depends_on_class =
            |variable: &&TypeVariable<'a>| variable.upper.get().mentions(&mut |part| matches!(part, Type::Variable(_)));
        if !declared.type_parameters.iter().any(depends_on_class) {
            return self
                .map_signature(declared, declared.type_parameters, |ty| self.substitute(ty, parameters, arguments));
        }
        // The bounds change, so the method needs type parameters of its own.
        let fresh = self.map(declared.type_parameters, |variable| self.alloc(TypeVariable::new(variable.name)));
        let (from, to) = ([parameters, declared.type_parameters].concat(), [arguments, self.as_types(fresh)].concat());
        for (new, old) in fresh.iter().zip(declared.type_parameters) {
            new.upper.set(self.substitute(old.upper.get(), &from, &to));
        }
        self.map_signature(declared, fresh, |ty| self.substitute(ty, &from, &to))
    }

    pub fn map_signature(
        &self,
        signature: Signature<'a>,
        type_parameters: &'a [&'a TypeVariable<'a>],
        change: impl Fn(Type<'a>) -> Type<'a>,
    ) -> Signature<'a> {
        let all = |types| self.map(types, |&ty| change(ty));
        Signature {
            type_parameters,
            parameters: all(signature.parameters),
            result: change(signature.result),
            throws: all(signature.throws),
        }
    }

    /// JLS 6.6. `receiver` is the type through which an instance member is reached.
    pub fn is_accessible(
        &self,
        scope: Scope<'a>,
        flags: Flags,
        owner: &'a Class<'a>,
        receiver: Option<Type<'a>>,
    ) -> bool {
        if flags.contains(Flags::PUBLIC) {
            return true;
        }
        if flags.contains(Flags::PRIVATE) {
            return scope.class.is_some_and(|class| class.top_level() == owner.top_level());
        }
        let grants = |class: &'a Class<'a>| {
            self.is_subclass(class, owner)
                && (flags.contains(Flags::STATIC)
                    || receiver.is_none_or(|receiver| self.as_super(receiver, class).is_some()))
        };
        scope.unit.package == owner.package()
            || (flags.contains(Flags::PROTECTED) && scope.class.is_some_and(|class| class.enclosing().any(grants)))
    }

    /// javac's words for a member that `is_accessible` refuses.
    pub fn access_message(&self, member: &str, flags: Flags, owner: &Class) -> String {
        match flags & Flags::ACCESS {
            access if access.is_empty() => {
                format!("{member} is not public in {owner}; cannot be accessed from outside package")
            }
            access => format!("{member} has {} access in {owner}", access.keyword()),
        }
    }

    /// `name(int, String)`, as messages show a method.
    pub fn describe(&self, method: &'a Method<'a>) -> String {
        let name = if method.is_constructor() { method.owner.simple_name } else { method.name };
        let parameters = list(self.signature(method).parameters);
        match parameters.strip_suffix("[]").filter(|_| method.is_varargs()) {
            Some(leading) => format!("{name}({leading}...)"),
            None => format!("{name}({parameters})"),
        }
    }
}
