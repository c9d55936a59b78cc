//! The owners that code does not state, above all those of `new`, found by unification.

use std::rc::Rc;

use super::super::declarations::Declarations;
use super::super::duties::Duty;
use super::super::library;
use super::super::terms::{Mapping, Owned, Owner, Path, Shape, array_class};
use crate::limits;
use crate::program::{Symbol, Type, names};

/// Two types that cannot be made to agree.
pub struct Mismatch;

type Unified = Result<(), Mismatch>;

/// The variables of one method with its lambdas. Each is a type, and also that type's owner.
pub struct Variables<'a, 'p> {
    declarations: &'a Declarations<'p>,
    owners: Vec<Option<Owner>>,
    types: Vec<Option<Owned>>,
    /// What the latest unifications have left for callers to settle.
    pub duties: Vec<Duty>,
    depth: usize,
}

impl<'a, 'p> Variables<'a, 'p> {
    pub fn new(declarations: &'a Declarations<'p>) -> Self {
        Self { declarations, owners: Vec::new(), types: Vec::new(), duties: Vec::new(), depth: 0 }
    }

    pub fn fresh(&mut self) -> Owned {
        self.owners.push(None);
        self.types.push(None);
        Owned::Variable(self.types.len() - 1)
    }

    /// An object of the class, about whose owners nothing is known yet.
    pub fn fresh_object(&mut self, class: Symbol) -> Owned {
        let header = self.declarations.header(class);
        let owner = header.fixed.clone().unwrap_or_else(|| self.fresh().owner());
        let class = if library::is_value(class) { names::string() } else { class };
        Owned::new(class, owner, header.formals.iter().map(|_| self.fresh()).collect())
    }

    /// The same for any Java type.
    pub fn fresh_of(&mut self, ty: Type) -> Owned {
        match (ty.element(), ty.class_name()) {
            (Some(element), _) => {
                let is_known = element.class_name().is_none_or(|class| self.declarations.header(class).fixed.is_some());
                let element = if is_known { self.fresh_of(element) } else { self.fresh() };
                Owned::new(array_class(), self.fresh().owner(), vec![element])
            }
            (_, Some(class)) => self.fresh_object(class),
            _ => Owned::Plain,
        }
    }

    pub fn shallow(&self, ty: &Owned) -> Owned {
        let mut ty = ty;
        while let Owned::Variable(variable) = ty
            && let Some(bound) = &self.types[*variable]
        {
            ty = bound;
        }
        ty.clone()
    }

    /// The class that fixes a value's owner, going by its static type and by its owned type.
    pub fn fixing_class(&self, ty: &Owned, java: Type) -> Option<Symbol> {
        let tagged = if let Owned::Object(shape) = self.shallow(ty) { Some(shape.class) } else { None };
        let classes = [java.class_name(), tagged].into_iter().flatten();
        let fixing = classes.filter(|&class| self.declarations.header(class).fixed.is_some());
        fixing.reduce(
            |stated, tagged| if self.declarations.program.is_subclass(tagged, stated) { tagged } else { stated },
        )
    }

    pub fn owner_of(&self, ty: &Owned, java: Type) -> Owner {
        let fixed = self.fixing_class(ty, java).and_then(|class| self.declarations.header(class).fixed.clone());
        fixed.unwrap_or_else(|| self.owner(&ty.owner()))
    }

    /// The value's arguments as an object of `class`.
    pub fn view(&mut self, ty: &Owned, class: Symbol) -> Vec<Owned> {
        let count = self.declarations.header(class).formals.len();
        match self.shallow(ty) {
            _ if count == 0 => Vec::new(),
            Owned::Plain => (0..count).map(|_| self.fresh()).collect(),
            Owned::Object(shape) => self.declarations.view(&shape, class),
            Owned::Variable(variable) => {
                let object = self.fresh_object(class);
                if self.bind(variable, object).is_ok() {
                    self.view(ty, class)
                } else {
                    vec![Owned::any(Owner::Unknown); count]
                }
            }
            Owned::Formal(_) => vec![Owned::any(Owner::Unknown); count],
        }
    }

    pub fn unify_owners(&mut self, left: &Owner, right: &Owner) -> Unified {
        match (self.owner(left), self.owner(right)) {
            (Owner::Variable(left), Owner::Variable(right)) if left == right => {}
            (Owner::Variable(variable), other) | (other, Owner::Variable(variable)) => {
                if *other.root(None).0 == Owner::Variable(variable) {
                    return Err(Mismatch);
                }
                self.owners[variable] = Some(other);
            }
            (Owner::Unknown, _) | (_, Owner::Unknown) => return Err(Mismatch),
            (Owner::Object(left), Owner::Object(right)) if left.0 == right.0 => {}
            (left, right) if left == right => {}
            (left @ (Owner::Formal(_) | Owner::Thread), right @ (Owner::Formal(_) | Owner::Thread)) => {
                self.duties.push(Duty::Same(left, right));
            }
            _ => return Err(Mismatch),
        }
        Ok(())
    }

    fn bind(&mut self, variable: usize, ty: Owned) -> Unified {
        if ty == Owned::Plain {
            return Ok(());
        }
        if !self.is_small_without(&ty, variable, &mut limits::OWNED_TYPE_SIZE.clone()) {
            return Err(Mismatch);
        }
        self.unify_owners(&Owner::Variable(variable), &ty.owner())?;
        self.types[variable] = Some(ty);
        Ok(())
    }

    fn is_small_without(&self, ty: &Owned, variable: usize, room: &mut usize) -> bool {
        let Some(rest) = room.checked_sub(1) else { return false };
        *room = rest;
        match self.shallow(ty) {
            Owned::Object(shape) => {
                shape.arguments.iter().all(|argument| self.is_small_without(argument, variable, room))
            }
            leaf => leaf != Owned::Variable(variable),
        }
    }

    /// Makes each of two types pass for the other, as the arguments of a class must.
    pub fn unify(&mut self, left: &Owned, right: &Owned) -> Unified {
        match (self.shallow(left), self.shallow(right)) {
            (Owned::Plain, _) | (_, Owned::Plain) => Ok(()),
            (Owned::Object(left), Owned::Object(right)) => {
                self.unify_owners(&left.owner, &right.owner)?;
                self.passes_for(&left, None, &right)?;
                if left.class == right.class { Ok(()) } else { self.passes_for(&right, None, &left) }
            }
            (left, right) if left == right => Ok(()),
            (Owned::Variable(variable), other) | (other, Owned::Variable(variable)) => self.bind(variable, other),
            _ => Err(Mismatch),
        }
    }

    /// Whether a flow should wait for other evidence, since the value would pass for any owner.
    pub fn is_undecided(&self, value: &Owned, java: Type, target: &Owned) -> bool {
        let is_self_contained = |class| self.declarations.header(class).is_self_contained;
        matches!(self.shallow(target), Owned::Variable(_))
            && self.fixing_class(value, java).is_some_and(is_self_contained)
    }

    /// The paper's subtyping: a value of the static type `java` is stored where `target` is declared.
    pub fn flow(&mut self, value: &Owned, java: Type, target: &Owned) -> Unified {
        let fixing = self.fixing_class(value, java);
        let (value, target) = (self.shallow(value), self.shallow(target));
        let target = match (&value, target) {
            (Owned::Plain, _) => return Ok(()),
            (_, Owned::Plain) => return if java.is_reference() { Err(Mismatch) } else { Ok(()) },
            (_, Owned::Object(target)) => target,
            (Owned::Object(_), Owned::Variable(variable)) if fixing.is_some() => {
                let family = self.fresh_object(self.declarations.family(fixing.unwrap_or_else(names::object)));
                return self.bind(variable, family.clone()).and_then(|()| self.flow(&value, java, &family));
            }
            (_, target) => return self.unify(&value, &target),
        };
        let is_self_contained = fixing.is_some_and(|class| self.declarations.header(class).is_self_contained);
        let owner = self.owner_of(&value, java);
        if !is_self_contained {
            self.unify_owners(&owner, &target.owner)?;
        } else if self.declarations.header(target.class).fixed.is_none() {
            self.duties.push(Duty::Admits { owner: target.owner.clone(), fixed: owner.clone() });
        }
        let source = match &value {
            Owned::Object(shape) => Rc::clone(shape),
            Owned::Variable(variable) if !is_self_contained => return self.bind(*variable, Owned::Object(target)),
            // A formal may stand for a collection, whose elements would be lost from sight.
            Owned::Formal(_) if java.class_name().is_some_and(|class| self.may_be_collection(class)) => {
                return Err(Mismatch);
            }
            _ => {
                let class = java.class_name().unwrap_or_else(array_class);
                Rc::new(Shape { class, owner, arguments: self.view(&value, class) })
            }
        };
        self.passes_for(&source, Some(java), &target)
    }

    fn may_be_collection(&self, class: Symbol) -> bool {
        let program = self.declarations.program;
        !program.is_input(class)
            && (class == names::object() || program.is_interface(class))
            && !library::is_functional(class)
    }

    /// All but the owner. `java` is the static type of the source, if it is a value.
    fn passes_for(&mut self, source: &Rc<Shape>, java: Option<Type>, target: &Shape) -> Unified {
        let (declarations, program) = (self.declarations, self.declarations.program);
        let classes = [Some(source.class), java.and_then(Type::class_name)].into_iter().flatten();
        // The rules for callbacks rely on two things that the class of an owned type says for certain.
        let belongs = |class| {
            if declarations.header(target.class).fixed.is_some() {
                declarations.family(class) == declarations.family(target.class)
                    || program.is_subtype(Type::class(class), Type::class(target.class))
            } else {
                !program.is_input(target.class) || program.is_input(class)
            }
        };
        if self.depth > limits::OWNER_DEPTH || !classes.clone().any(belongs) {
            return Err(Mismatch);
        }
        self.depth += 1;
        let passes = self.unify_arguments(source, target);
        self.depth -= 1;
        passes
    }

    fn unify_arguments(&mut self, source: &Rc<Shape>, target: &Shape) -> Unified {
        let (declarations, program) = (self.declarations, self.declarations.program);
        let supertypes = declarations.supertypes(target.class);
        for &(class, _) in supertypes.iter() {
            let pairs = declarations.view(source, class).into_iter().zip(declarations.view(target, class));
            pairs.into_iter().try_for_each(|(ours, theirs)| self.unify(&ours, &theirs))?;
            // The other supertypes follow from this one.
            if class == target.class && program.is_subtype(Type::class(source.class), Type::class(class)) {
                break;
            }
        }
        let holds_elements =
            !program.is_input(source.class) && !library::is_functional(source.class) && source.class != array_class();
        if holds_elements && supertypes.is_empty() { self.forget(source) } else { Ok(()) }
    }

    /// A library container that passes for an `Object` may still be printed, so its owner must cover its elements.
    fn forget(&mut self, container: &Shape) -> Unified {
        for element in &container.arguments {
            match self.shallow(element) {
                Owned::Object(shape)
                    if self.declarations.header(shape.class).is_self_contained && shape.arguments.is_empty() =>
                {
                    self.duties.push(Duty::Admits { owner: container.owner.clone(), fixed: shape.owner.clone() });
                }
                Owned::Object(shape) => {
                    self.unify(element, &Owned::new(shape.class, container.owner.clone(), shape.arguments.clone()))?;
                    self.passes_for(
                        &shape,
                        None,
                        &Shape { class: names::object(), owner: container.owner.clone(), arguments: Vec::new() },
                    )?;
                }
                _ => self.unify(element, &Owned::any(container.owner.clone()))?,
            }
        }
        // Printing a map fills its cache of views.
        if library::is_below(self.declarations.program, container.class, "java.util.Map") {
            self.duties.push(Duty::Same(container.owner.clone(), Owner::Thread));
        }
        Ok(())
    }

    pub fn unbound_owner(&self, owner: &Owner) -> Option<usize> {
        if let Owner::Variable(variable) = self.owner(owner) { Some(variable) } else { None }
    }

    pub fn choose(&mut self, variable: usize, owner: Owner) -> bool {
        self.unify_owners(&Owner::Variable(variable), &owner).is_ok()
    }

    /// Whatever is still open belongs to the current thread.
    pub fn close(&mut self) {
        self.owners.iter_mut().for_each(|owner| _ = owner.get_or_insert(Owner::Thread));
        for (variable, ty) in self.types.iter_mut().enumerate() {
            ty.get_or_insert_with(|| Owned::any(Owner::Variable(variable)));
        }
    }
}

/// Replaces the variables by what is known of them.
impl Mapping for Variables<'_, '_> {
    fn leaf(&self, leaf: &Owned) -> Owned {
        match self.shallow(leaf) {
            bound @ Owned::Object(_) => self.ty(&bound),
            other => other,
        }
    }

    fn path(&self, path: &Path) -> Option<Path> {
        Some(path.clone())
    }

    fn owner(&self, owner: &Owner) -> Owner {
        let mut owner = owner;
        while let Owner::Variable(variable) = owner
            && let Some(bound) = &self.owners[*variable]
        {
            owner = bound;
        }
        self.owner_by_parts(owner)
    }
}
