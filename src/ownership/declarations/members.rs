//! The owned types of fields, and the signatures of methods.

use super::scope::{Constraint, Erased, OwnerScope};
use super::syntax::{GenericSignature, GenericType};
use super::{Declarations, annotation};
use crate::diagnostic::Place;
use crate::ownership::choices::Declaration;
use crate::ownership::is_main;
use crate::ownership::obligations::Clauses;
use crate::ownership::path::AccessPath;
use crate::ownership::types::{Formal, Objects, OwnedType, Owner, Region};
use crate::program::{FieldHandle, Instruction, MethodFlags, MethodHandle, Pc, Symbol, Type, names, source_name};
use crate::verifier::place;

/// From the `New` of a lock object to its assignment there are at most this many instructions, both included.
const LOCK_INITIALISER: usize = 5;

pub struct Signature {
    /// The method's own formals, written or implied.
    pub formals: Vec<Formal>,
    /// With `this` first, if there is one.
    pub arguments: Vec<OwnedType>,
    pub result: OwnedType,
    /// For a library method, the formal that owns the result.
    pub result_owner: Option<Formal>,
    pub clauses: Clauses,
    pub constraints: Vec<Constraint>,
}

pub fn field_type<'p>(declarations: &Declarations<'p>, field: FieldHandle<'p>) -> Result<OwnedType, String> {
    let mut scope = OwnerScope::of_member(declarations, field.class, field.is_static());
    let this_owner = declarations.this_type(field.class.name).owner();
    scope.shares_functions = field.is_static() || this_owner.is_global();
    let default = if is_lock_object(field) {
        Owner::world()
    } else if field.is_static() {
        Owner::Region(Region { class: field.class.name, field: Some(field.name) })
    } else if let Owner::World(_) = this_owner {
        scope.this()
    } else {
        this_owner
    };
    let java = GenericSignature::parse(field.signature).types.pop().unwrap_or_else(|| GenericType::erased(field.ty));
    let ty = scope.annotated(Declaration::field(field), &java, &field.annotations, &default)?;
    if field.is_static() && ty.mentions(&|owner| *owner == Owner::Thread) {
        return Err(
            "every thread can reach a static field, so nothing in it may belong to `thisThread` (R5)".to_owned()
        );
    }
    Ok(ty)
}

/// Whether the field is a `final Object lock = new Object()`.
fn is_lock_object(field: FieldHandle) -> bool {
    use Instruction as I;
    if !field.is_final() || field.ty != Type::object() {
        return false;
    }
    let initialises = |window: &[I]| match window {
        [I::New(class), .., I::Putfield(target) | I::Putstatic(target)] => {
            *class == names::object() && target.name == field.name
        }
        _ => false,
    };
    let mut bodies = field.class.methods.iter().filter_map(|method| method.code.as_deref());
    bodies.any(|code| (2..=LOCK_INITIALISER).any(|length| code.instructions.windows(length).any(initialises)))
}

impl Signature {
    pub(super) fn read<'p>(declarations: &Declarations<'p>, method: MethodHandle<'p>) -> Self {
        let mut generic = GenericSignature::parse(method.signature);
        let generic_result = generic.types.pop();
        let mut reader = SignatureReader::new(declarations, method, &generic.variables);
        let defaults = reader.default_owners();
        let arguments = reader.arguments(&generic.types, &defaults.parameters);

        // The rule for each library call says who owns its result.
        let result_owner = if reader.is_library { Some(reader.scope.declare("result")) } else { None };
        let result = reader.result(generic_result, &result_owner.map_or(defaults.result, Owner::Formal));
        let clauses =
            Clauses { requires: reader.clause("Requires", &arguments), locks: reader.clause("Locks", &arguments) };
        let constraints = reader.scope.constraints(&method.annotations, &reader.place);
        let result = declarations.ok_or_report(&reader.place, result).unwrap_or(OwnedType::Ownerless);
        Self { formals: reader.scope.method_formals, arguments, result, result_owner, clauses, constraints }
    }
}

struct SignatureReader<'a, 'p> {
    declarations: &'a Declarations<'p>,
    method: MethodHandle<'p>,
    place: Place,
    is_library: bool,
    this: OwnedType,
    scope: OwnerScope<'a, 'p>,
}

/// The owners where no annotation gives one.
struct DefaultOwners {
    parameters: Owner,
    result: Owner,
}

impl<'a, 'p> SignatureReader<'a, 'p> {
    fn new(declarations: &'a Declarations<'p>, method: MethodHandle<'p>, type_parameters: &[Symbol]) -> Self {
        let is_library = !declarations.program.is_input(method.class.name);
        let this = declarations.this_type(method.class.name);
        let mut scope = OwnerScope::of_member(declarations, method.class, method.is_static());
        scope.shares_functions = !is_library && !method.is_static() && this.owner().is_global();
        for name in annotation(&method.annotations, "Owners").unwrap_or_default() {
            scope.declare(&name);
        }
        for name in type_parameters {
            scope.declare(name.as_str());
        }
        Self { declarations, method, place: place::of_method(method), is_library, this, scope }
    }

    fn default_owners(&mut self) -> DefaultOwners {
        let method = self.method;
        let chosen_by_caller = Owner::Formal(self.scope.declare("callerOwner"));
        let for_both = |owner: Owner| DefaultOwners { parameters: owner.clone(), result: owner };
        // No caller chooses for `main`, whose threads may all reach its arguments.
        if is_main(method) {
            return for_both(Owner::Immutable);
        }
        if method.is_static() {
            return for_both(chosen_by_caller);
        }
        let is_private_method = method.flags.contains(MethodFlags::PRIVATE) && !method.is_constructor();
        match self.this.owner() {
            Owner::World(_) if is_private_method => for_both(self.scope.this()),
            Owner::World(_) => for_both(chosen_by_caller),
            Owner::Immutable if !method.is_constructor() => {
                DefaultOwners { parameters: chosen_by_caller, result: Owner::Immutable }
            }
            this_owner => for_both(this_owner),
        }
    }

    fn arguments(&mut self, generic: &[GenericType], default: &Owner) -> Vec<OwnedType> {
        let method = self.method;
        let mut arguments = Vec::new();
        if !method.is_static() {
            arguments.push(self.this.clone());
        }
        let takes_anything = self.is_library || ["equals", "compareTo"].contains(&source_name(method.name));
        self.scope.erased = if takes_anything { Erased::Anything } else { Erased::Default };
        // A constructor's generic signature leaves out the hidden parameters before the declared ones.
        let hidden = method.parameters.len().saturating_sub(generic.len());
        for (index, &erased) in method.parameters.iter().enumerate() {
            let stated = index.checked_sub(hidden).and_then(|index| generic.get(index));
            let java = GenericType::stated_or_erased(stated.cloned(), erased);
            let default = if takes_anything { Owner::Formal(self.scope.declare_anonymous()) } else { default.clone() };
            let annotations = method.parameter_annotations.get(index).map_or(&[][..], Vec::as_slice);
            let ty = self.scope.annotated(Declaration::argument(method, arguments.len()), &java, annotations, &default);
            arguments.push(self.declarations.ok_or_report(&self.place, ty).unwrap_or(OwnedType::Ownerless));
        }
        arguments
    }

    fn result(&mut self, generic: Option<GenericType>, default: &Owner) -> Result<OwnedType, String> {
        self.scope.erased = if self.is_library { Erased::Unknown } else { Erased::Default };
        let java = GenericType::stated_or_erased(generic, self.method.result);
        self.scope.annotated(Declaration::result(self.method), &java, &self.method.annotations, default)
    }

    /// `None` if the clause is not written.
    fn clause(&self, clause: &str, arguments: &[OwnedType]) -> Option<Vec<Objects>> {
        let texts = annotation(&self.method.annotations, clause)?;
        let entries = texts.iter().map(|text| self.clause_entry(clause, arguments, text));
        Some(entries.filter_map(|entry| self.declarations.ok_or_report(&self.place, entry)).collect())
    }

    /// An argument or the class; or else an owner, for all that it owns; or, in `@Locks`, a level.
    fn clause_entry(&self, clause: &str, arguments: &[OwnedType], text: &str) -> Result<Objects, String> {
        let method = self.method;
        let is_named = |&index: &usize| argument_name(method, index) == text || argument_number(method, index) == text;
        if let Some(index) = (0..arguments.len()).find(is_named)
            && !arguments[index].is_ownerless()
        {
            let path = AccessPath::argument(None, index, &argument_name(method, index));
            return Ok(Objects { owner: arguments[index].owner(), object: Some(path) });
        }
        if text == "class" {
            let class = method.class.name;
            return Ok(Objects { owner: Owner::of_class(class), object: Some(AccessPath::class(class)) });
        }
        let level = Symbol::new(text);
        if clause == "Locks" && self.declarations.levels.is_declared(level) {
            return Ok(Objects::all_of(Owner::World(level)));
        }
        let owner = self.scope.owner(text).map_err(|problem| format!("in `@{clause}`: {problem}"))?;
        Ok(Objects::all_of(owner))
    }
}

/// `this`, the parameter's name if the code records it, or else its number.
pub fn argument_name(method: MethodHandle, index: usize) -> String {
    if index == 0 && !method.is_static() {
        return "this".to_owned();
    }
    let mut variables = method.code.iter().flat_map(|code| &code.variables);
    match variables.find(|variable| variable.register.index() == index && variable.from == Pc(0)) {
        Some(variable) => variable.name.to_string(),
        None => argument_number(method, index),
    }
}

/// The paper's name for a parameter: `x1` is the first that is declared.
fn argument_number(method: MethodHandle, index: usize) -> String {
    format!("x{}", index + usize::from(method.is_static()))
}
