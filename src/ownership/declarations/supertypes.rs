//! The owners that a class passes to its supertypes.

use super::scope::OwnerScope;
use super::syntax::{GenericSignature, WrittenOwner};
use super::{Declarations, annotation, is_closure};
use crate::ownership::substitution::{Mapping, Substitution};
use crate::ownership::types::{OwnedType, Owner};
use crate::program::{Class, Symbol};
use crate::verifier::place;

/// A supertype of some class, with its arguments in terms of that class's formals.
pub struct Supertype {
    pub class: Symbol,
    pub arguments: Vec<OwnedType>,
}

/// Recurses through interfaces only, and a class with too many of those has been refused.
pub fn read(declarations: &Declarations, name: Symbol) -> Vec<Supertype> {
    let program = declarations.program;
    let mut all = Vec::new();
    let own_arguments = declarations.header(name).formal_types();
    if !own_arguments.is_empty() {
        all.push(Supertype { class: name, arguments: own_arguments });
    }
    let Some(class) = program.class(name).filter(|class| !is_closure(class)) else { return all };

    for &direct in class.superclass.iter().chain(&class.interfaces) {
        let substitution = passed_to(declarations, class, direct);
        for inherited in declarations.supertypes(direct).iter() {
            let arguments = inherited.arguments.iter().map(|argument| substitution.ty(argument)).collect();
            let Some(known) = all.iter().find(|known| known.class == inherited.class) else {
                all.push(Supertype { class: inherited.class, arguments });
                continue;
            };
            if known.arguments != arguments && program.is_input(name) {
                let problem = format!("`{name}` inherits `{}` with two sets of owners", inherited.class);
                declarations.report(&place::of_class(class), problem);
            }
        }
    }
    all
}

/// Takes the formals of a direct supertype to what the class gives them, by `@Extends` or by its type arguments.
fn passed_to<'p>(declarations: &Declarations<'p>, class: &'p Class, direct: Symbol) -> Substitution {
    let place = place::of_class(class);
    let mut written = Vec::new();
    if class.superclass == Some(direct)
        && let Some(texts) = annotation(&class.annotations, "Extends")
        && let Some(owners) =
            declarations.ok_or_report(&place, WrittenOwner::parse(&format!("_, {}", texts.join(", "))))
    {
        written = owners.arguments;
    }
    let generic = GenericSignature::parse(class.signature);
    let owner = declarations.this_type(class.name).owner();
    let default = if owner.is_global() { Owner::Immutable } else { owner.clone() };
    let mut scope = OwnerScope::of_class(declarations, class);
    let arguments = scope.arguments(direct, generic.arguments_of(direct), &written, &default);
    declarations.instantiate(direct, owner, declarations.ok_or_report(&place, arguments).unwrap_or_default())
}
