//! Gives a declared Java type its owners.
//!
//! The Java type and its `@Owner` are walked side by side, and a default fills what is not written. In a shared class,
//! `@Owner("_, immutable") List<Item>` so becomes `List<this, Item<immutable>>`.

use super::syntax::{GenericType, WrittenOwner};
use super::{Declarations, annotation};
use crate::diagnostic::Place;
use crate::ownership::choices::{Choice, Declaration};
use crate::ownership::obligations::{Lock, Obligation, Order, Outside};
use crate::ownership::path::AccessPath;
use crate::ownership::types::{Formal, OwnedType, Owner, Region, array_class, simple_name};
use crate::program::{Annotation, Class, Symbol, names};

/// What an unannotated `Object` or `?` stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Erased {
    /// An object with the default owner.
    Default,
    /// Whatever the caller passes: a new formal.
    Anything,
    /// Nothing is known of it.
    Unknown,
}

/// An obligation that a declaration puts on its users.
pub struct Constraint {
    pub obligation: Obligation,
    /// Where it comes from, as the subject of a sentence.
    pub what: String,
}

/// The owners that one declaration can name.
pub struct OwnerScope<'a, 'p> {
    declarations: &'a Declarations<'p>,
    class: &'p Class,
    is_static: bool,
    /// Whether `this` may be named as an owner.
    has_this: bool,
    pub method_formals: Vec<Formal>,
    pub erased: Erased,
    /// Whether a `Runnable` or a function is expected to cross threads.
    pub shares_functions: bool,
    /// Whether what the declared object holds is `immutable` by default.
    shares_elements: bool,
}

impl<'a, 'p> OwnerScope<'a, 'p> {
    pub fn of_class(declarations: &'a Declarations<'p>, class: &'p Class) -> Self {
        Self {
            declarations,
            class,
            is_static: false,
            has_this: false,
            method_formals: Vec::new(),
            erased: Erased::Default,
            shares_functions: false,
            shares_elements: false,
        }
    }

    pub fn of_member(declarations: &'a Declarations<'p>, class: &'p Class, is_static: bool) -> Self {
        Self { is_static, has_this: !is_static, ..Self::of_class(declarations, class) }
    }

    pub fn declare(&mut self, name: &str) -> Formal {
        let formal = Formal { class: self.class.name, of_method: true, name: Symbol::new(name), adapter: None };
        if !self.method_formals.contains(&formal) {
            self.method_formals.push(formal);
        }
        formal
    }

    pub fn declare_anonymous(&mut self) -> Formal {
        self.declare(&format!("any{}", self.method_formals.len()))
    }

    /// `this` as an owner.
    pub fn this(&self) -> Owner {
        Owner::object(AccessPath::argument(None, 0, "this"), self.owner_of_this())
    }

    fn owner_of_this(&self) -> Owner {
        self.declarations.this_type(self.class.name).owner()
    }

    /// A formal that stands for a whole type, which the owner of `this` does not.
    fn formal(&self, name: Symbol) -> Option<Formal> {
        let header = self.declarations.header(self.class.name);
        let class_formals = if self.is_static { &[] } else { &header.formals[..] };
        self.method_formals.iter().chain(class_formals).find(|formal| formal.name == name).copied()
    }

    pub fn owner(&self, name: &str) -> Result<Owner, String> {
        if let Some(level) = name.strip_prefix("world:") {
            return self.lock_of_level(Symbol::new(level.trim()));
        }
        match name {
            "thisThread" => Ok(Owner::Thread),
            "world" => Ok(Owner::world()),
            "immutable" => Ok(Owner::Immutable),
            "class" => Ok(Owner::Region(Region { class: self.class.name, field: None })),
            "this" if self.has_this => Ok(self.this()),
            _ => self.formal_owner(Symbol::new(name)),
        }
    }

    fn lock_of_level(&self, level: Symbol) -> Result<Owner, String> {
        if !self.declarations.levels.is_declared(level) {
            return Err(format!("unknown lock level `{level}`: no `@LockLevels` or `@Shared` class declares it"));
        }
        Ok(Owner::World(level))
    }

    fn formal_owner(&self, name: Symbol) -> Result<Owner, String> {
        if !self.is_static && self.declarations.header(self.class.name).this_owner.name == name {
            return Ok(self.owner_of_this());
        }
        self.formal(name).map(Owner::Formal).ok_or_else(|| format!("there is no owner `{name}` here"))
    }

    /// The type of a field, a parameter or a result. `default` owns whatever nothing else gives an owner.
    pub fn annotated(
        &mut self,
        declaration: Declaration,
        java: &GenericType,
        annotations: &[Annotation],
        default: &Owner,
    ) -> Result<OwnedType, String> {
        let written = match annotation(annotations, "Owner") {
            Some(texts) => Some(WrittenOwner::parse(&texts.join(", "))?),
            None => None,
        };
        let choice = self.declarations.choice(declaration).filter(|_| written.is_none());
        let default = match choice {
            Some(Choice::Inside) if self.has_this => self.this(),
            Some(Choice::Shared) => Owner::Immutable,
            Some(Choice::Lock(level)) => Owner::World(level),
            _ => default.clone(),
        };
        self.shares_elements = matches!(choice, Some(Choice::SharedElements | Choice::Lock(_)));
        self.ty(java, written.as_ref(), &default)
    }

    fn ty(&mut self, java: &GenericType, written: Option<&WrittenOwner>, default: &Owner) -> Result<OwnedType, String> {
        match java {
            GenericType::Primitive if written.is_some() => Err("a primitive value has no owner".to_owned()),
            GenericType::Primitive => Ok(OwnedType::Ownerless),
            GenericType::Class(class, arguments) if *class != names::object() => {
                self.class_type(*class, arguments, written, default)
            }
            _ => self.erased_type(java, written, default),
        }
    }

    fn class_type(
        &mut self,
        class: Symbol,
        java_arguments: &[GenericType],
        written: Option<&WrittenOwner>,
        default: &Owner,
    ) -> Result<OwnedType, String> {
        let owner = self.owner_of_class_type(class, written, default)?;
        // What a shared class holds for its users is shared too.
        let is_shared_class = self.declarations.fixes_owner(class) && owner.is_global();
        let inner_default = if is_shared_class || self.shares_elements { &Owner::Immutable } else { &owner };
        let written_arguments = written.map_or(&[][..], |written| &written.arguments);
        let arguments = self.arguments(class, java_arguments, written_arguments, inner_default)?;
        Ok(OwnedType::new(self.declarations.representative(class), owner, arguments))
    }

    fn owner_of_class_type(
        &self,
        class: Symbol,
        written: Option<&WrittenOwner>,
        default: &Owner,
    ) -> Result<Owner, String> {
        let stated = match written {
            Some(written) if !written.is_skipped() => Some(self.owner(&written.name)?),
            _ => None,
        };
        match (self.declarations.fixed_owner(class), stated) {
            (Some(fixed), Some(stated)) if fixed != stated => {
                Err(format!("every `{}` has the owner `{fixed}`, not `{stated}`", simple_name(class)))
            }
            (Some(owner), _) | (None, Some(owner)) => Ok(owner),
            (None, None) if self.shares_functions && self.declarations.library.is_functional(class) => {
                Ok(Owner::Immutable)
            }
            (None, None) => Ok(default.clone()),
        }
    }

    /// `Object`, a wildcard or a type variable.
    fn erased_type(
        &mut self,
        java: &GenericType,
        written: Option<&WrittenOwner>,
        default: &Owner,
    ) -> Result<OwnedType, String> {
        if let Some(written) = written
            && !written.is_skipped()
        {
            return self.written_erased_type(written);
        }
        if let GenericType::Variable(name) = java
            && let Some(formal) = self.formal(*name)
        {
            return Ok(OwnedType::Formal(formal));
        }
        Ok(match self.erased {
            Erased::Default => OwnedType::any(default.clone()),
            Erased::Anything => OwnedType::Formal(self.declare_anonymous()),
            Erased::Unknown => OwnedType::any(Owner::Unknown),
        })
    }

    fn written_erased_type(&self, WrittenOwner { name, arguments }: &WrittenOwner) -> Result<OwnedType, String> {
        if !arguments.is_empty() {
            return Err(format!("expected one owner for a type without arguments, found more after `{name}`"));
        }
        match self.formal(Symbol::new(name)) {
            Some(formal) => Ok(OwnedType::Formal(formal)),
            None => Ok(OwnedType::any(self.owner(name)?)),
        }
    }

    /// One for each formal of `class`. With nothing else to go by, a formal of the same name here is passed on.
    pub fn arguments(
        &mut self,
        class: Symbol,
        java: &[GenericType],
        written: &[WrittenOwner],
        default: &Owner,
    ) -> Result<Vec<OwnedType>, String> {
        let header = self.declarations.header(class);
        if written.len() > header.formals.len() {
            // The counts include the owner of the object itself.
            let expected = header.formals.len() + 1;
            let found = written.len() + 1;
            return Err(format!("expected at most {expected} owners for `{}`, found {found}", simple_name(class)));
        }
        let mut arguments = Vec::new();
        for (index, formal) in header.formals.iter().enumerate() {
            let position = header.type_parameters.iter().position(|&name| name == formal.name);
            let java = match position.and_then(|position| java.get(position)) {
                Some(element) if class == array_class() => self.element_type(element),
                Some(argument) => argument.clone(),
                None => GenericType::Variable(formal.name),
            };
            arguments.push(self.ty(&java, written.get(index), default)?);
        }
        Ok(arguments)
    }

    /// A class with one type parameter keeps values of that type in an `Object[]`.
    fn element_type(&self, element: &GenericType) -> GenericType {
        if let [parameter] = self.declarations.header(self.class.name).type_parameters[..]
            && *element == GenericType::Class(names::object(), Vec::new())
            && self.erased == Erased::Default
        {
            return GenericType::Variable(parameter);
        }
        element.clone()
    }

    /// Those of a `@Where`.
    pub fn constraints(&self, annotations: &[Annotation], place: &Place) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        for text in annotation(annotations, "Where").unwrap_or_default() {
            for obligation in self.declarations.ok_or_report(place, self.constraint(&text)).unwrap_or_default() {
                constraints.push(Constraint { obligation, what: format!("the constraint `{text}`") });
            }
        }
        constraints
    }

    fn constraint(&self, text: &str) -> Result<Vec<Obligation>, String> {
        let split = |relation| Some((relation, text.split_once(relation)?));
        let Some((relation, (left, right))) = ["!>=", ">=", ">"].into_iter().find_map(split) else {
            return Err(format!("expected a constraint with `>=`, `!>=` or `>`, found `{text}`"));
        };
        let left = self.owner(left.trim())?;
        let right = self.owner(right.trim())?;
        if relation != ">" {
            return Ok(vec![Obligation::Outside(Outside { outer: left, inner: right, is_negated: relation == "!>=" })]);
        }
        let order = Order { held: Lock::monitor(left.clone()), acquired: Lock::monitor(right.clone()), waits: false };
        Ok(vec![Obligation::IsLock(left), Obligation::IsLock(right), Obligation::Order(order)])
    }
}
