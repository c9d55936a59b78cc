//! The owners of classes, fields and methods: what the annotations say, and the defaults where they say nothing.

mod levels;
mod members;
mod scope;
mod syntax;

pub use members::{Signature, argument_name};

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::duties::Duty;
use super::terms::{Formal, Mapping, Owned, Owner, Region, Shape, Substitution, array_class};
use super::{library, refusal};
use crate::diagnostic::{Diagnostic, Place};
use crate::program::{Annotation, Class, ClassFlags, MethodHandle, Program, Symbol, Type, names};
use crate::verifier::place;
use levels::Levels;
use scope::OwnerScope;
use syntax::{Generic, GenericSignature, Written};

/// The strings of one of the annotations in `jtvm.safe`, if it is present.
pub fn annotation(annotations: &[Annotation], name: &str) -> Option<Vec<String>> {
    let is_named = |annotation: &&Annotation| annotation.class.as_str().strip_prefix("jtvm.safe.") == Some(name);
    annotations.iter().find(is_named).map(|annotation| annotation.strings("value"))
}

/// Whether it is a lambda's class or an anonymous one. Its owners are inferred where it is created.
pub fn is_closure(class: &Class) -> bool {
    class.flags.contains(ClassFlags::HIDDEN) || class.nesting.is_some_and(|nesting| nesting.simple_name.is_none())
}

pub struct Header {
    /// The formal that owns `this`.
    pub this_owner: Formal,
    /// The others: those of `@Owners`, then the type parameters, then an enclosing instance's.
    pub formals: Vec<Formal>,
    type_parameters: Vec<Symbol>,
    /// The one owner that all its objects have.
    pub fixed: Option<Owner>,
    /// Whether an object may pass for one with any owner, since no supertype has state that the owner would unlock.
    pub is_self_contained: bool,
}

/// A class and its supertypes, each with its arguments in terms of the class's formals.
type Supertypes = Rc<[(Symbol, Vec<Owned>)]>;

pub struct Declarations<'p> {
    pub program: &'p Program,
    pub levels: Levels,
    pub errors: RefCell<Vec<Diagnostic>>,
    headers: RefCell<FxHashMap<Symbol, Rc<Header>>>,
    supertypes: RefCell<FxHashMap<Symbol, Supertypes>>,
    signatures: RefCell<FxHashMap<MethodHandle<'p>, Rc<Signature>>>,
}

impl<'p> Declarations<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut errors = Vec::new();
        let levels = Levels::new(program, &mut errors);
        let (headers, supertypes, signatures) = Default::default();
        Self { program, levels, errors: RefCell::new(errors), headers, supertypes, signatures }
    }

    fn report<T>(&self, place: impl FnOnce() -> Place, result: Result<T, String>) -> Option<T> {
        result.map_err(|problem| self.errors.borrow_mut().push(refusal(place(), problem))).ok()
    }

    pub fn header(&self, class: Symbol) -> Rc<Header> {
        if let Some(header) = self.headers.borrow().get(&class) {
            return Rc::clone(header);
        }
        let header = Rc::new(self.read_header(class));
        self.headers.borrow_mut().insert(class, Rc::clone(&header));
        header
    }

    fn read_header(&self, name: Symbol) -> Header {
        let formal = |class, name| Formal { class, of_method: false, name, instance: None };
        let class = self.program.class(name);
        let mut written =
            class.and_then(|class| annotation(&class.annotations, "Owners")).unwrap_or_default().into_iter();
        let this_owner = formal(name, Symbol::new(written.next().as_deref().unwrap_or("thisOwner")));
        let type_parameters = match class {
            None if name == array_class() => vec![Symbol::new("element")],
            // `compareTo` takes any object, as `equals` does.
            _ if name.as_str() == "java.lang.Comparable"
                || library::is_value(name)
                || name.as_str() == "java.lang.Enum" =>
            {
                Vec::new()
            }
            _ => GenericSignature::parse(class.and_then(|class| class.signature)).variables,
        };
        let own = written.map(|name| Symbol::new(&name)).chain(type_parameters.iter().copied());
        let enclosing = |class: &Class| {
            let nesting =
                class.nesting.filter(|nesting| nesting.is_member && !class.flags.contains(ClassFlags::STATIC));
            self.program.class(nesting?.outer).filter(|_| self.program.is_input(name) && !class.is_interface())
        };
        let outer =
            std::iter::successors(class.and_then(enclosing), |class| enclosing(class)).take(crate::limits::OWNER_DEPTH);
        let inherited = outer.flat_map(|outer| {
            let written = annotation(&outer.annotations, "Owners").unwrap_or_default().into_iter().skip(1);
            let names =
                written.map(|name| Symbol::new(&name)).chain(GenericSignature::parse(outer.signature).variables);
            names.map(move |name| formal(outer.name, name))
        });
        let mut formals: Vec<Formal> = Vec::new();
        for formal in own.map(|own| formal(name, own)).chain(inherited) {
            if formals.iter().all(|known| known.name != formal.name) {
                formals.push(formal);
            }
        }
        let fixed = self.fixed_owner(name);
        let has_no_owned_state = |class: &Class| {
            ["java.lang.Object", "java.lang.Record"].contains(&class.name.as_str())
                || self.fixed_owner(class.name).is_some()
        };
        let is_self_contained = fixed.as_ref().is_some_and(Owner::is_global)
            && !library::is_collection(self.program, name)
            && self.program.superclasses(name).all(has_no_owned_state);
        Header { this_owner, formals, type_parameters, fixed, is_self_contained }
    }

    /// The topmost of the program's own classes that fixes an owner decides.
    fn fixed_owner(&self, name: Symbol) -> Option<Owner> {
        let program = self.program;
        if program.is_subclass(name, names::throwable()) {
            return Some(Owner::Thread);
        }
        if !program.is_input(name) {
            return library::is_thread_safe(name).then_some(Owner::Immutable);
        }
        let declares = |class: &Class| {
            let extends = |name: &str| class.superclass.is_some_and(|superclass| superclass.as_str() == name);
            if class.is_interface() || is_closure(class) || !program.is_input(class.name) {
                None
            } else if annotation(&class.annotations, "Immutable").is_some() {
                Some(Owner::Immutable)
            } else if annotation(&class.annotations, "Shared").is_some() || extends("java.lang.Thread") {
                Some(Owner::World(levels::level_of_shared(class)))
            } else {
                extends("java.lang.Enum").then_some(Owner::Immutable)
            }
        };
        program.superclasses(name).filter_map(declares).last()
    }

    /// The class that stands for all those whose objects may share a place with objects of this fixed-owner class.
    pub fn family(&self, class: Symbol) -> Symbol {
        if library::is_value(class) {
            return names::string();
        }
        let fixed = self.header(class).fixed.clone();
        let chain = self.program.superclasses(class).take_while(|above| {
            self.header(above.name).fixed == fixed
                && !library::is_value(above.name)
                && self.program.is_input(above.name) == self.program.is_input(class)
        });
        match chain.last() {
            _ if fixed == Some(Owner::Thread) => names::throwable(),
            top => top.map_or(class, |top| top.name),
        }
    }

    /// The type of `this` inside the class.
    pub fn this_type(&self, class: Symbol) -> Owned {
        let header = self.header(class);
        let owner = header.fixed.clone().unwrap_or(Owner::Formal(header.this_owner));
        Owned::new(class, owner, header.formals.iter().copied().map(Owned::Formal).collect())
    }

    /// Takes the formals of `class` to an object's owner and arguments.
    pub fn instantiate(&self, class: Symbol, owner: Owner, arguments: Vec<Owned>) -> Substitution {
        let header = self.header(class);
        let formals =
            [(header.this_owner, Owned::any(owner))].into_iter().chain(header.formals.iter().copied().zip(arguments));
        Substitution { formals: formals.collect(), ..Substitution::default() }
    }

    /// Only those that have formals beside the first.
    pub fn supertypes(&self, class: Symbol) -> Supertypes {
        // Superclasses first, so that a long chain of them needs no deep recursion.
        let is_new = |name: &Symbol| !self.supertypes.borrow().contains_key(name);
        let above = self.program.superclasses(class).skip(1).map(|class| class.name);
        let missing: Vec<_> = [class].into_iter().chain(above).take_while(is_new).collect();
        for name in missing.into_iter().rev() {
            let supertypes = self.read_supertypes(name).into();
            self.supertypes.borrow_mut().insert(name, supertypes);
        }
        Rc::clone(&self.supertypes.borrow()[&class])
    }

    fn read_supertypes(&self, name: Symbol) -> Vec<(Symbol, Vec<Owned>)> {
        let header = self.header(name);
        let own = (name, header.formals.iter().copied().map(Owned::Formal).collect());
        let mut all: Vec<_> = Some(own).filter(|_| !header.formals.is_empty()).into_iter().collect();
        let Some(class) = self.program.class(name).filter(|class| !is_closure(class)) else { return all };
        let place = || place::of_class(class);
        let generics = GenericSignature::parse(class.signature).types;
        let owner = self.this_type(name).owner();
        let ambient = if owner.is_global() { Owner::Immutable } else { owner.clone() };
        for direct in class.superclass.into_iter().chain(class.interfaces.iter().copied()) {
            let stated = generics.iter().find_map(|generic| match generic {
                Generic::Class(stated, arguments) if *stated == direct => Some(&arguments[..]),
                _ => None,
            });
            let text = annotation(&class.annotations, "Extends").filter(|_| Some(direct) == class.superclass);
            let written = text.and_then(|text| self.report(place, Written::parse(&format!("_, {}", text.join(", ")))));
            let written = written.map_or(Vec::new(), |written| written.arguments);
            let arguments =
                OwnerScope::of_class(self, class).arguments(direct, stated.unwrap_or_default(), &written, &ambient);
            let substitution =
                self.instantiate(direct, owner.clone(), self.report(place, arguments).unwrap_or_default());
            for (above, arguments) in self.supertypes(direct).iter() {
                let arguments: Vec<_> = arguments.iter().map(|argument| substitution.ty(argument)).collect();
                match all.iter().find(|(known, _)| known == above) {
                    None => all.push((*above, arguments)),
                    Some((_, known)) if *known == arguments || !self.program.is_input(name) => {}
                    Some(_) => {
                        self.report::<()>(place, Err(format!("`{name}` inherits `{above}` with two sets of owners")));
                    }
                }
            }
        }
        all
    }

    /// The arguments that an object has as a member of `class`. A downcast recovers those that a supertype shares.
    pub fn view(&self, shape: &Shape, class: Symbol) -> Vec<Owned> {
        let known = self.supertypes(shape.class);
        let substitution = self.instantiate(shape.class, shape.owner.clone(), shape.arguments.clone());
        let above = self.supertypes(class);
        let recover = |&formal: &Formal| {
            let shared = above.iter().find_map(|(supertype, arguments)| {
                let position = arguments.iter().position(|argument| *argument == Owned::Formal(formal))?;
                known.iter().find(|(known, _)| known == supertype)?.1.get(position)
            });
            shared.map_or(Owned::any(Owner::Unknown), |argument| substitution.ty(argument))
        };
        self.header(class).formals.iter().map(recover).collect()
    }

    /// What the class asks of each `new`: its `where` clause, and to lie inside the owners that its fields name.
    pub fn creation_duties(&self, class: &'p Class) -> Vec<(Duty, String)> {
        let mut duties = OwnerScope::of_class(self, class).constraints(&class.annotations, || place::of_class(class));
        for field in class.field_handles() {
            let ty = self.field_type(field);
            let owners = [Owner::Thread, Owner::Region(Region { class: class.name, field: None })];
            for named in owners.into_iter().filter(|named| !field.is_static() && ty.mentions(&|owner| owner == named)) {
                duties.push((Duty::outside(named, self.this_type(class.name).owner()), format!("the field `{field}`")));
            }
        }
        duties
    }

    /// Whether an object of this static type may belong to a class that fixes another owner.
    pub fn is_open(&self, ty: Type) -> bool {
        ty.class_name().is_some_and(|class| !self.program.is_input(class) || self.program.is_interface(class))
    }
}
