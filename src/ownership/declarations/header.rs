//! A class's formals, and the owner that it may fix for all its objects.

use super::syntax::GenericSignature;
use super::{annotation, is_closure, levels};
use crate::limits;
use crate::ownership::choices::Choices;
use crate::ownership::library::Library;
use crate::ownership::types::{Formal, OwnedType, Owner, array_class};
use crate::program::{Class, ClassFlags, Program, Symbol, names};

pub struct Header {
    /// The formal that owns `this`.
    pub this_owner: Formal,
    /// The others: those of `@Owners`, then the type parameters, then an enclosing instance's.
    pub formals: Vec<Formal>,
    pub(super) type_parameters: Vec<Symbol>,
    /// The one owner that all its objects have.
    pub fixed_owner: Option<Owner>,
    /// Whether an object may pass for one with any owner, since no supertype has state that the owner would unlock.
    /// A `String` or an object of a `@Shared` class can so be kept wherever an `Object` can.
    pub is_self_contained: bool,
}

impl Header {
    pub(super) fn read(library: &Library, choices: Option<&Choices>, name: Symbol) -> Self {
        let program = library.program;
        let class = program.class(name);
        let written = class.map(written_formals).unwrap_or_default();
        let this_owner = written.first().copied().unwrap_or_else(|| Symbol::new("thisOwner"));
        let type_parameters = type_parameters(library, name);

        let mut formals: Vec<Formal> = Vec::new();
        let own = written.iter().skip(1).chain(&type_parameters).map(|&own| class_formal(name, own));
        for formal in own.chain(enclosing_formals(program, name)) {
            // An inner formal hides an outer one.
            if formals.iter().all(|known| known.name != formal.name) {
                formals.push(formal);
            }
        }

        let fixed_owner = fixed_owner(library, choices, name);
        let is_self_contained = fixed_owner.as_ref().is_some_and(Owner::is_global)
            && !library.is_collection(name)
            && program.superclasses(name).all(|above| has_no_owned_state(library, choices, above));
        Self { this_owner: class_formal(name, this_owner), formals, type_parameters, fixed_owner, is_self_contained }
    }

    /// The arguments of `this`.
    pub(super) fn formal_types(&self) -> Vec<OwnedType> {
        self.formals.iter().copied().map(OwnedType::Formal).collect()
    }
}

fn class_formal(class: Symbol, name: Symbol) -> Formal {
    Formal { class, of_method: false, name, adapter: None }
}

/// The names in `@Owners`, of which the first owns `this`.
fn written_formals(class: &Class) -> Vec<Symbol> {
    let names = annotation(&class.annotations, "Owners").unwrap_or_default();
    names.iter().map(|name| Symbol::new(name)).collect()
}

fn type_parameters(library: &Library, name: Symbol) -> Vec<Symbol> {
    // `compareTo` takes any object, as `equals` does.
    if ["java.lang.Comparable", "java.lang.Enum"].contains(&name.as_str()) || library.is_value(name) {
        return Vec::new();
    }
    match library.program.class(name) {
        Some(class) => GenericSignature::parse(class.signature).variables,
        None if name == array_class() => vec![Symbol::new("element")],
        None => Vec::new(),
    }
}

/// The formals of the instances around an inner class of the program, nearest first.
fn enclosing_formals(program: &Program, name: Symbol) -> Vec<Formal> {
    if !program.is_input(name) {
        return Vec::new();
    }
    let outward = std::iter::successors(program.class(name), |class| enclosing_instance(program, class));
    let mut formals = Vec::new();
    for outer in outward.skip(1).take(limits::OWNER_DEPTH) {
        let written = written_formals(outer).into_iter().skip(1);
        let names = written.chain(GenericSignature::parse(outer.signature).variables);
        formals.extend(names.map(|name| class_formal(outer.name, name)));
    }
    formals
}

fn enclosing_instance<'p>(program: &'p Program, class: &Class) -> Option<&'p Class> {
    let nesting = class.nesting?;
    let is_inner = nesting.is_member && !class.flags.contains(ClassFlags::STATIC) && !class.is_interface();
    if is_inner { program.class(nesting.outer) } else { None }
}

/// The topmost of the program's own classes that fixes an owner decides.
fn fixed_owner(library: &Library, choices: Option<&Choices>, name: Symbol) -> Option<Owner> {
    let program = library.program;
    if program.is_subclass(name, names::throwable()) {
        return Some(Owner::Thread);
    }
    if !program.is_input(name) {
        return library.is_thread_safe(name).then_some(Owner::Immutable);
    }
    let own_classes = program.superclasses(name).filter(|class| program.is_input(class.name));
    own_classes.filter_map(|class| declared_owner(class, choices)).last()
}

fn declared_owner(class: &Class, choices: Option<&Choices>) -> Option<Owner> {
    let is_marked = |mark| annotation(&class.annotations, mark).is_some();
    let extends = |name: &str| class.superclass.is_some_and(|superclass| superclass.as_str() == name);
    if class.is_interface() || is_closure(class) {
        None
    } else if is_marked("Immutable") || choices.is_some_and(|choices| choices.immutable.contains(&class.name)) {
        Some(Owner::Immutable)
    } else if is_marked("Shared")
        || extends("java.lang.Thread")
        || choices.is_some_and(|choices| choices.shared.contains(&class.name))
    {
        Some(Owner::World(levels::level_of_shared(class)))
    } else {
        extends("java.lang.Enum").then_some(Owner::Immutable)
    }
}

fn has_no_owned_state(library: &Library, choices: Option<&Choices>, class: &Class) -> bool {
    ["java.lang.Object", "java.lang.Record"].contains(&class.name.as_str())
        || fixed_owner(library, choices, class.name).is_some()
}
