//! Unification of owned types, and the paper's subtyping on top of it.
//!
//! Owners do not vary with the class: a value may flow to a supertype, but its owner and arguments must be the same
//! there. So `ArrayList<α, β>` flows to `List<this, Item<a>>` by binding `α` to `this` and `β` to `Item<a>`. There are
//! two exceptions. A self-contained object passes for one with any owner. And whether two formals are the same is for
//! the callers to say, so it becomes an obligation.

use std::mem;
use std::rc::Rc;

use super::Value;
use super::variables::Variables;
use crate::limits;
use crate::ownership::declarations::Declarations;
use crate::ownership::obligations::Obligation;
use crate::ownership::substitution::Mapping;
use crate::ownership::types::{ObjectType, OwnedType, Owner, Variable, array_class};
use crate::program::{Symbol, Type, names};

/// Two types that cannot be made to agree.
pub(super) struct Mismatch;

type Unified = Result<(), Mismatch>;

pub(super) struct Unifier<'a, 'p> {
    declarations: &'a Declarations<'p>,
    pub variables: Variables,
    /// What the latest unifications have left for callers to settle.
    obligations: Vec<Obligation>,
    /// How far inside type arguments the unification is.
    depth: usize,
}

fn require(holds: bool) -> Unified {
    if holds { Ok(()) } else { Err(Mismatch) }
}

impl<'a, 'p> Unifier<'a, 'p> {
    pub fn new(declarations: &'a Declarations<'p>) -> Self {
        Self { declarations, variables: Variables::default(), obligations: Vec::new(), depth: 0 }
    }

    pub fn take_obligations(&mut self) -> Vec<Obligation> {
        mem::take(&mut self.obligations)
    }

    /// An object of the class, about whose owners nothing is known yet.
    pub fn fresh_object(&mut self, class: Symbol) -> OwnedType {
        let header = self.declarations.header(class);
        let owner = header.fixed_owner.clone().unwrap_or_else(|| self.variables.fresh().owner());
        let arguments = header.formals.iter().map(|_| self.variables.fresh()).collect();
        OwnedType::new(self.declarations.representative(class), owner, arguments)
    }

    /// The same for any Java type.
    pub fn fresh_of(&mut self, ty: Type) -> OwnedType {
        if let Some(element) = ty.element() {
            // Elements of any other class may be of a subclass with more formals.
            let is_determined = element.class_name().is_none_or(|class| self.declarations.fixes_owner(class));
            let element = if is_determined { self.fresh_of(element) } else { self.variables.fresh() };
            return self.fresh_array(element);
        }
        ty.class_name().map_or(OwnedType::Ownerless, |class| self.fresh_object(class))
    }

    pub fn fresh_array(&mut self, element: OwnedType) -> OwnedType {
        OwnedType::new(array_class(), self.variables.fresh().owner(), vec![element])
    }

    /// An open type for a reference, and none for a primitive value.
    pub fn fresh_for(&mut self, java: Type) -> OwnedType {
        if java.is_reference() { self.variables.fresh() } else { OwnedType::Ownerless }
    }

    /// The class that fixes a value's owner, going by its Java type and by its owned type, whichever says more.
    pub fn fixing_class(&self, value: &Value) -> Option<Symbol> {
        let by_owned_type = match self.variables.head(&value.ty) {
            OwnedType::Object(object) if self.declarations.fixes_owner(object.class) => Some(object.class),
            _ => None,
        };
        let by_java_type = value.java.class_name().filter(|&class| self.declarations.fixes_owner(class));
        match (by_java_type, by_owned_type) {
            (Some(java), Some(owned)) if self.declarations.program.is_subclass(owned, java) => Some(owned),
            _ => by_java_type.or(by_owned_type),
        }
    }

    pub fn owner_of(&self, value: &Value) -> Owner {
        let fixed = self.fixing_class(value).and_then(|class| self.declarations.fixed_owner(class));
        fixed.unwrap_or_else(|| self.variables.owner(&value.ty.owner()))
    }

    fn is_self_contained(&self, value: &Value) -> bool {
        self.fixing_class(value).is_some_and(|class| self.declarations.is_self_contained(class))
    }

    /// The type's arguments as an object of `class`. An open type becomes that class.
    pub fn arguments_as(&mut self, ty: &OwnedType, class: Symbol) -> Vec<OwnedType> {
        let count = self.declarations.header(class).formals.len();
        if count == 0 {
            return Vec::new();
        }
        if let OwnedType::Variable(open) = self.variables.head(ty) {
            let object = self.fresh_object(class);
            // If the owner does not fit, the type stays open and its arguments are unknown.
            _ = self.bind(open, object);
        }
        match self.variables.head(ty) {
            OwnedType::Ownerless => (0..count).map(|_| self.variables.fresh()).collect(),
            OwnedType::Object(object) => self.declarations.arguments_as(&object, class),
            OwnedType::Variable(_) | OwnedType::Formal(_) => vec![OwnedType::any(Owner::Unknown); count],
        }
    }

    pub fn element_of(&mut self, array: &OwnedType) -> OwnedType {
        self.arguments_as(array, array_class()).remove(0)
    }

    fn unify_owners(&mut self, left: &Owner, right: &Owner) -> Unified {
        match (self.variables.owner(left), self.variables.owner(right)) {
            (Owner::Variable(left), Owner::Variable(right)) if left == right => Ok(()),
            (Owner::Variable(open), other) | (other, Owner::Variable(open)) => {
                require(self.variables.bind_owner(open, other))
            }
            (Owner::Unknown, _) | (_, Owner::Unknown) => Err(Mismatch),
            (Owner::Object(left), Owner::Object(right)) => require(left.path == right.path),
            (left @ (Owner::Formal(_) | Owner::Thread), right @ (Owner::Formal(_) | Owner::Thread))
                if left != right =>
            {
                self.obligations.push(Obligation::Same(left, right));
                Ok(())
            }
            (left, right) => require(left == right),
        }
    }

    fn bind(&mut self, open: Variable, ty: OwnedType) -> Unified {
        if ty.is_ownerless() {
            return Ok(());
        }
        require(self.variables.may_bind_type(open, &ty))?;
        self.unify_owners(&Owner::Variable(open), &ty.owner())?;
        self.variables.bind_type(open, ty);
        Ok(())
    }

    /// Makes each of two types pass for the other, as the arguments of a class must.
    pub fn unify(&mut self, left: &OwnedType, right: &OwnedType) -> Unified {
        match (self.variables.head(left), self.variables.head(right)) {
            (OwnedType::Ownerless, _) | (_, OwnedType::Ownerless) => Ok(()),
            (OwnedType::Object(left), OwnedType::Object(right)) => {
                self.unify_owners(&left.owner, &right.owner)?;
                self.pass_for(&left, None, &right)?;
                if left.class == right.class { Ok(()) } else { self.pass_for(&right, None, &left) }
            }
            (left, right) if left == right => Ok(()),
            (OwnedType::Variable(open), other) | (other, OwnedType::Variable(open)) => self.bind(open, other),
            _ => Err(Mismatch),
        }
    }

    /// Whether a flow should wait for other evidence, since the value would pass for any owner.
    pub fn is_undecided(&self, value: &Value, target: &OwnedType) -> bool {
        matches!(self.variables.head(target), OwnedType::Variable(_)) && self.is_self_contained(value)
    }

    /// The paper's subtyping: the value is stored where `target` is declared.
    pub fn flow(&mut self, value: &Value, target: &OwnedType) -> Unified {
        match (self.variables.head(&value.ty), self.variables.head(target), self.fixing_class(value)) {
            (OwnedType::Ownerless, ..) => Ok(()),
            (_, OwnedType::Ownerless, _) => require(!value.java.is_reference()),
            (_, OwnedType::Object(target), _) => self.flow_to_object(value, target),
            // The place is left fit for the value's whole family.
            (OwnedType::Object(_), OwnedType::Variable(open), Some(class)) => {
                let family = self.fresh_object(self.declarations.family(class));
                self.bind(open, family.clone())?;
                self.flow(value, &family)
            }
            (source, target, _) => self.unify(&source, &target),
        }
    }

    fn flow_to_object(&mut self, value: &Value, target: Rc<ObjectType>) -> Unified {
        let is_self_contained = self.is_self_contained(value);
        let owner = self.owner_of(value);
        if !is_self_contained {
            self.unify_owners(&owner, &target.owner)?;
        } else if !self.declarations.fixes_owner(target.class) {
            self.obligations.push(Obligation::Admits { claimed: target.owner.clone(), fixed: owner.clone() });
        }
        let java_class = value.java.class_name();
        let source = match self.variables.head(&value.ty) {
            OwnedType::Object(object) => object,
            OwnedType::Variable(open) if !is_self_contained => return self.bind(open, OwnedType::Object(target)),
            // A formal may stand for a collection, whose elements would be lost from sight.
            OwnedType::Formal(_) if java_class.is_some_and(|class| self.may_be_collection(class)) => {
                return Err(Mismatch);
            }
            other => {
                let class = java_class.unwrap_or_else(array_class);
                Rc::new(ObjectType { class, owner, arguments: self.arguments_as(&other, class) })
            }
        };
        self.pass_for(&source, java_class, &target)
    }

    fn may_be_collection(&self, class: Symbol) -> bool {
        let program = self.declarations.program;
        !program.is_input(class)
            && (class == names::object() || program.is_interface(class))
            && !self.declarations.library.is_functional(class)
    }

    /// Makes all but the owner agree. `java_class` is the static class of the source, if it is a value.
    fn pass_for(&mut self, source: &ObjectType, java_class: Option<Symbol>, target: &ObjectType) -> Unified {
        let mut classes = [source.class].into_iter().chain(java_class);
        require(classes.any(|class| self.may_be_called(class, target.class)))?;
        require(self.depth <= limits::OWNER_DEPTH)?;
        self.depth += 1;
        let outcome = self.unify_arguments(source, target);
        self.depth -= 1;
        outcome
    }

    /// Whether an object of `class` may have an owned type that names `named`. The rules for callbacks rely on two
    /// things that the name says for certain: the family, if it fixes an owner, and that the class is the program's, if
    /// it is.
    fn may_be_called(&self, class: Symbol, named: Symbol) -> bool {
        let declarations = self.declarations;
        let program = declarations.program;
        if declarations.fixes_owner(named) {
            declarations.family(class) == declarations.family(named)
                || program.is_subtype(Type::class(class), Type::class(named))
        } else {
            !program.is_input(named) || program.is_input(class)
        }
    }

    fn unify_arguments(&mut self, source: &ObjectType, target: &ObjectType) -> Unified {
        let declarations = self.declarations;
        let program = declarations.program;
        let supertypes = declarations.supertypes(target.class);
        for class in supertypes.iter().map(|supertype| supertype.class) {
            let ours = declarations.arguments_as(source, class);
            let theirs = declarations.arguments_as(target, class);
            for (ours, theirs) in ours.iter().zip(&theirs) {
                self.unify(ours, theirs)?;
            }
            // The other supertypes follow from this one.
            if class == target.class && program.is_subtype(Type::class(source.class), Type::class(class)) {
                break;
            }
        }
        let is_library_container = !program.is_input(source.class)
            && !declarations.library.is_functional(source.class)
            && source.class != array_class();
        if is_library_container && supertypes.is_empty() { self.forget_elements(source) } else { Ok(()) }
    }

    /// A library container that passes for an `Object` may still be printed, so its owner must cover its elements.
    fn forget_elements(&mut self, container: &ObjectType) -> Unified {
        let owner = &container.owner;
        for element in &container.arguments {
            let OwnedType::Object(object) = self.variables.head(element) else {
                self.unify(element, &OwnedType::any(owner.clone()))?;
                continue;
            };
            if self.declarations.is_self_contained(object.class) && object.arguments.is_empty() {
                self.obligations.push(Obligation::Admits { claimed: owner.clone(), fixed: object.owner.clone() });
            } else {
                self.unify(element, &OwnedType::new(object.class, owner.clone(), object.arguments.clone()))?;
                self.pass_for(&object, None, &ObjectType::any(owner.clone()))?;
            }
        }
        // Printing a map fills its cache of views.
        if self.declarations.library.is_map(container.class) {
            self.obligations.push(Obligation::Same(owner.clone(), Owner::Thread));
        }
        Ok(())
    }
}
