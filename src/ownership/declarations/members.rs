//! The owned types of fields, and the signatures of methods.

use std::rc::Rc;

use super::super::duties::{Clauses, Duty};
use super::super::terms::{Formal, Owned, Owner, Path, Region};
use super::scope::{Erased, OwnerScope};
use super::syntax::{Generic, GenericSignature};
use super::{Declarations, annotation};
use crate::program::{FieldHandle, Instruction, MethodFlags, MethodHandle, Pc, Symbol, Type, names, source_name};
use crate::verifier::place;

pub struct Signature {
    /// The method's own formals, written or implied.
    pub formals: Vec<Formal>,
    /// With `this` first, if there is one.
    pub arguments: Vec<Owned>,
    pub result: Owned,
    /// For a library method, the formal that owns the result.
    pub result_owner: Option<Formal>,
    pub clauses: Clauses,
    pub constraints: Vec<(Duty, String)>,
}

/// `this`, the parameter's name if the code records it, or the paper's `x1`.
pub fn argument_name(method: MethodHandle, index: usize) -> String {
    let mut variables = method.code.iter().flat_map(|code| &code.variables);
    match variables.find(|variable| variable.register.index() == index && variable.from == Pc(0)) {
        _ if index == 0 && !method.is_static() => "this".to_owned(),
        Some(variable) => variable.name.to_string(),
        None => format!("x{}", index + usize::from(method.is_static())),
    }
}

/// Whether the field is a `final Object lock = new Object()`.
fn is_lock_object(field: FieldHandle) -> bool {
    use Instruction as I;
    let assigns = |window: &[I]| matches!(window, [I::New(class), .., I::Putfield(to) | I::Putstatic(to)] if *class == names::object() && to.name == field.name);
    let mut bodies = field.class.methods.iter().filter_map(|method| method.code.as_ref());
    field.is_final()
        && field.ty == Type::object()
        && bodies.any(|code| (2..=5).any(|length| code.instructions.windows(length).any(assigns)))
}

impl<'p> Declarations<'p> {
    pub fn field_type(&self, field: FieldHandle<'p>) -> Owned {
        let mut scope = OwnerScope::of_member(self, field.class, field.is_static());
        let this = self.this_type(field.class.name).owner();
        scope.shares_functions = field.is_static() || this.is_global();
        let ambient = match this {
            _ if is_lock_object(field) => Owner::world(),
            _ if field.is_static() => Owner::Region(Region { class: field.class.name, field: Some(field.name) }),
            Owner::World(_) => scope.this(),
            other => other,
        };
        let java = GenericSignature::parse(field.signature).types.pop().unwrap_or_else(|| Generic::erased(field.ty));
        let ty = scope.annotated(&java, &field.annotations, &ambient).and_then(|ty| match field.is_static() {
            true if ty.mentions(&|owner| *owner == Owner::Thread) => {
                Err("every thread can reach a static field, so nothing in it may belong to `thisThread` (R5)"
                    .to_owned())
            }
            _ => Ok(ty),
        });
        let ty = ty.map_err(|problem| format!("the field `{field}`: {problem}"));
        self.report(|| place::of_class(field.class), ty).unwrap_or(Owned::Plain)
    }

    pub fn signature(&self, method: MethodHandle<'p>) -> Rc<Signature> {
        if let Some(signature) = self.signatures.borrow().get(&method) {
            return Rc::clone(signature);
        }
        let signature = Rc::new(self.read_signature(method));
        self.signatures.borrow_mut().insert(method, Rc::clone(&signature));
        signature
    }

    fn read_signature(&self, method: MethodHandle<'p>) -> Signature {
        let place = || place::of_method(method);
        let is_library = !self.program.is_input(method.class.name);
        let mut generic = GenericSignature::parse(method.signature);
        let mut scope = OwnerScope::of_member(self, method.class, method.is_static());
        let written = annotation(&method.annotations, "Owners").unwrap_or_default();
        for name in written.iter().map(String::as_str).chain(generic.variables.iter().map(|name| name.as_str())) {
            scope.declare(name);
        }
        let this = self.this_type(method.class.name);
        let (for_parameters, for_result) = ambient_owners(method, this.owner(), &mut scope);
        scope.shares_functions = !is_library && !method.is_static() && this.owner().is_global();

        let java_result = generic.types.pop().unwrap_or_else(|| Generic::erased(method.result));
        // A constructor's generic signature leaves out the hidden parameters before the declared ones.
        let hidden = method.parameters.len().saturating_sub(generic.types.len());
        let mut arguments: Vec<_> = (!method.is_static()).then_some(this).into_iter().collect();
        let takes_anything = is_library || ["equals", "compareTo"].contains(&source_name(method.name));
        scope.erased = if takes_anything { Erased::Anything } else { Erased::Ambient };
        for (index, &erased) in method.parameters.iter().enumerate() {
            let stated = index.checked_sub(hidden).and_then(|index| generic.types.get(index));
            let java = stated.filter(|java| (**java == Generic::Primitive) != erased.is_reference());
            let ambient =
                if takes_anything { Owner::Formal(scope.declare_anonymous()) } else { for_parameters.clone() };
            let annotations = method.parameter_annotations.get(index).map_or(&[][..], Vec::as_slice);
            let ty = scope.annotated(java.unwrap_or(&Generic::erased(erased)), annotations, &ambient);
            arguments.push(self.report(place, ty).unwrap_or(Owned::Plain));
        }

        scope.erased = if is_library { Erased::Unknown } else { Erased::Ambient };
        let result_owner = is_library.then(|| scope.declare("result"));
        let fits = (java_result == Generic::Primitive) != method.result.is_reference();
        let java_result = if fits { java_result } else { Generic::erased(method.result) };
        let result =
            scope.annotated(&java_result, &method.annotations, &result_owner.map_or(for_result, Owner::Formal));
        let clause = |name| {
            let entry = |text: &String| self.report(place, self.clause_entry(&scope, method, &arguments, name, text));
            Some(annotation(&method.annotations, name)?.iter().filter_map(entry).collect())
        };
        let clauses = Clauses { requires: clause("Requires"), locks: clause("Locks") };
        let constraints = scope.constraints(&method.annotations, place);
        let result = self.report(place, result).unwrap_or(Owned::Plain);
        Signature { formals: scope.method_formals, arguments, result, result_owner, clauses, constraints }
    }

    /// An argument or the class; or else an owner, for all that it owns; or, in `@Locks`, a level.
    fn clause_entry(
        &self,
        scope: &OwnerScope,
        method: MethodHandle,
        arguments: &[Owned],
        clause: &str,
        text: &str,
    ) -> Result<(Owner, Option<Path>), String> {
        let number = |index| format!("x{}", index + usize::from(method.is_static()));
        let is_named = |&index: &usize| argument_name(method, index) == text || number(index) == text;
        if let Some(index) = (0..arguments.len()).find(is_named).filter(|&index| arguments[index] != Owned::Plain) {
            return Ok((arguments[index].owner(), Some(Path::argument(None, index, &argument_name(method, index)))));
        }
        match text {
            "class" => Ok((Owner::of_class(method.class.name), Some(Path::class(method.class.name)))),
            _ if clause == "Locks" && self.levels.is_declared(Symbol::new(text)) => {
                Ok((Owner::World(Symbol::new(text)), None))
            }
            _ => scope.owner(text).map(|owner| (owner, None)).map_err(|problem| format!("in `@{clause}`: {problem}")),
        }
    }
}

/// The owners of unannotated parameters, and of an unannotated result.
fn ambient_owners(method: MethodHandle, this_owner: Owner, scope: &mut OwnerScope) -> (Owner, Owner) {
    let caller = Owner::Formal(scope.declare("callerOwner"));
    let both = |owner: Owner| (owner.clone(), owner);
    match this_owner {
        _ if method.is_static() => both(caller),
        Owner::World(_) if method.flags.contains(MethodFlags::PRIVATE) && !method.is_constructor() => {
            both(scope.this())
        }
        Owner::World(_) => both(caller),
        Owner::Immutable if !method.is_constructor() => (caller, Owner::Immutable),
        other => both(other),
    }
}
