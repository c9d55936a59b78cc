//! The owners of classes, fields and methods: what the annotations say, and the defaults where they say nothing.
//!
//! This file remembers what has been read. [`header`], [`supertypes`] and [`members`] do the reading, on first use.

mod header;
mod levels;
mod members;
mod scope;
mod supertypes;
mod syntax;

pub use header::Header;
pub use members::{Signature, argument_name};
pub use scope::Constraint;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::choices::{Choice, Choices, Declaration};
use super::library::Library;
use super::obligations::Obligation;
use super::refusal;
use super::substitution::{Mapping, Substitution};
use super::threads::Threads;
use super::types::{Formal, ObjectType, OwnedType, Owner, Region};
use crate::diagnostic::{Diagnostic, Place};
use crate::program::{Annotation, Class, ClassFlags, FieldHandle, MethodHandle, Program, Symbol, names};
use crate::verifier::place;
use levels::Levels;
use scope::OwnerScope;
use supertypes::Supertype;

/// The strings of one of the annotations in `jtvm.safe`, if it is present.
pub fn annotation(annotations: &[Annotation], name: &str) -> Option<Vec<String>> {
    let is_named = |annotation: &&Annotation| annotation.class.as_str().strip_prefix("jtvm.safe.") == Some(name);
    annotations.iter().find(is_named).map(|annotation| annotation.strings("value"))
}

/// Whether it is a lambda's class or an anonymous one. Its owners are inferred where it is created.
pub fn is_closure(class: &Class) -> bool {
    class.flags.contains(ClassFlags::HIDDEN) || class.nesting.is_some_and(|nesting| nesting.simple_name.is_none())
}

/// What is known of a whole program beside its annotations.
#[derive(Clone)]
pub struct WholeProgram<'p> {
    pub choices: Rc<Choices>,
    pub threads: Rc<Threads<'p>>,
}

pub struct Declarations<'p> {
    pub program: &'p Program,
    pub library: &'p Library<'p>,
    pub levels: Levels,
    whole: Option<WholeProgram<'p>>,
    errors: RefCell<Vec<Diagnostic>>,
    headers: RefCell<FxHashMap<Symbol, Rc<Header>>>,
    supertypes: RefCell<FxHashMap<Symbol, Rc<[Supertype]>>>,
    signatures: RefCell<FxHashMap<MethodHandle<'p>, Rc<Signature>>>,
}

impl<'p> Declarations<'p> {
    pub fn new(library: &'p Library<'p>, whole: Option<WholeProgram<'p>>) -> Self {
        let mut errors = Vec::new();
        let levels = Levels::new(library.program, whole.as_ref().map(|whole| &*whole.choices), &mut errors);
        Self {
            whole,
            program: library.program,
            library,
            levels,
            errors: RefCell::new(errors),
            headers: RefCell::default(),
            supertypes: RefCell::default(),
            signatures: RefCell::default(),
        }
    }

    /// `None` unless the program is checked as a whole.
    pub fn threads(&self) -> Option<&Threads<'p>> {
        Some(&self.whole.as_ref()?.threads)
    }

    pub fn choices(&self) -> Option<&Choices> {
        Some(&self.whole.as_ref()?.choices)
    }

    fn choice(&self, declaration: Declaration) -> Option<Choice> {
        self.choices()?.owners.get(&declaration).copied()
    }

    /// The faults in the declarations that have been read since the last call.
    pub fn take_errors(&self) -> Vec<Diagnostic> {
        self.errors.take()
    }

    fn report(&self, place: &Place, problem: String) {
        self.errors.borrow_mut().push(refusal(place.clone(), problem));
    }

    /// Reading goes on after a fault, so that all are reported at once.
    fn ok_or_report<T>(&self, place: &Place, result: Result<T, String>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(problem) => {
                self.report(place, problem);
                None
            }
        }
    }

    pub fn header(&self, class: Symbol) -> Rc<Header> {
        let mut headers = self.headers.borrow_mut();
        Rc::clone(headers.entry(class).or_insert_with(|| Rc::new(Header::read(self.library, self.choices(), class))))
    }

    /// The class and its supertypes, but only those that have formals beside the first.
    pub fn supertypes(&self, class: Symbol) -> Rc<[Supertype]> {
        // Superclasses are read first, so that a long chain of them needs no deep recursion.
        let superclasses = self.program.superclasses(class).skip(1).map(|class| class.name);
        let is_unread = |name: &Symbol| !self.supertypes.borrow().contains_key(name);
        let unread: Vec<_> = [class].into_iter().chain(superclasses).take_while(is_unread).collect();
        for name in unread.into_iter().rev() {
            let supertypes = supertypes::read(self, name);
            self.supertypes.borrow_mut().insert(name, supertypes.into());
        }
        Rc::clone(&self.supertypes.borrow()[&class])
    }

    pub fn signature(&self, method: MethodHandle<'p>) -> Rc<Signature> {
        let mut signatures = self.signatures.borrow_mut();
        Rc::clone(signatures.entry(method).or_insert_with(|| Rc::new(Signature::read(self, method))))
    }

    pub fn field_type(&self, field: FieldHandle<'p>) -> OwnedType {
        let ty = members::field_type(self, field).map_err(|problem| format!("the field `{field}`: {problem}"));
        self.ok_or_report(&place::of_class(field.class), ty).unwrap_or(OwnedType::Ownerless)
    }

    /// The one owner that all objects of the class have, if there is one.
    pub fn fixed_owner(&self, class: Symbol) -> Option<Owner> {
        self.header(class).fixed_owner.clone()
    }

    pub fn fixes_owner(&self, class: Symbol) -> bool {
        self.header(class).fixed_owner.is_some()
    }

    pub fn is_self_contained(&self, class: Symbol) -> bool {
        self.header(class).is_self_contained
    }

    /// The class that stands for all those whose objects may share a place with objects of this fixed-owner class.
    pub fn family(&self, class: Symbol) -> Symbol {
        if self.library.is_value(class) {
            return names::string();
        }
        let fixed = self.fixed_owner(class);
        if fixed == Some(Owner::Thread) {
            return names::throwable();
        }
        let is_kin = |above: &Symbol| {
            self.fixed_owner(*above) == fixed
                && !self.library.is_value(*above)
                && self.program.is_input(*above) == self.program.is_input(class)
        };
        self.program.superclasses(class).map(|above| above.name).take_while(is_kin).last().unwrap_or(class)
    }

    /// The class that an owned type names for objects of this one. All values count as strings.
    pub fn representative(&self, class: Symbol) -> Symbol {
        if self.library.is_value(class) { names::string() } else { class }
    }

    /// The type of `this` inside the class.
    pub fn this_type(&self, class: Symbol) -> OwnedType {
        let header = self.header(class);
        let owner = header.fixed_owner.clone().unwrap_or(Owner::Formal(header.this_owner));
        OwnedType::new(class, owner, header.formal_types())
    }

    /// Takes the formals of `class`, the owner of `this` first, to an object's owner and arguments.
    pub fn instantiate(&self, class: Symbol, owner: Owner, arguments: Vec<OwnedType>) -> Substitution {
        let header = self.header(class);
        let mut substitution = Substitution::default();
        substitution.bind(header.this_owner, OwnedType::any(owner));
        for (&formal, argument) in header.formals.iter().zip(arguments) {
            substitution.bind(formal, argument);
        }
        substitution
    }

    /// The arguments that an object has as a member of `class`.
    ///
    /// A downcast recovers those that a common supertype has too: a `List<a>` that is cast to `ArrayList` keeps `a`.
    pub fn arguments_as(&self, object: &ObjectType, class: Symbol) -> Vec<OwnedType> {
        let known = self.supertypes(object.class);
        let wanted = self.supertypes(class);
        let substitution = self.instantiate(object.class, object.owner.clone(), object.arguments.clone());
        let recover = |&formal: &Formal| {
            let shared = wanted.iter().find_map(|supertype| {
                let position =
                    supertype.arguments.iter().position(|argument| *argument == OwnedType::Formal(formal))?;
                let common = known.iter().find(|known| known.class == supertype.class)?;
                common.arguments.get(position)
            });
            shared.map_or(OwnedType::any(Owner::Unknown), |argument| substitution.ty(argument))
        };
        self.header(class).formals.iter().map(recover).collect()
    }

    /// What the class asks of each `new`: its `where` clause, and to lie inside the owners that its fields name.
    pub fn creation_constraints(&self, class: &'p Class) -> Vec<Constraint> {
        let mut constraints =
            OwnerScope::of_class(self, class).constraints(&class.annotations, &place::of_class(class));
        let this_owner = self.this_type(class.name).owner();
        for field in class.field_handles() {
            // Static fields are read too, for their faults.
            let ty = self.field_type(field);
            if field.is_static() {
                continue;
            }
            for named in [Owner::Thread, Owner::Region(Region { class: class.name, field: None })] {
                if ty.mentions(&|owner| *owner == named) {
                    let obligation = Obligation::outside(named, this_owner.clone());
                    constraints.push(Constraint { obligation, what: format!("the field `{field}`") });
                }
            }
        }
        constraints
    }
}
