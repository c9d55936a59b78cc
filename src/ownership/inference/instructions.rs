//! The paper's Figure 11 for objects, arrays and monitors.

use super::activation::Operation;
use super::{Checked, CreatedObject, OwnerInference, Position, Value};
use crate::ownership::choices::{Declaration, Provenance};
use crate::ownership::declarations::is_closure;
use crate::ownership::graph::{CallEdge, Callee};
use crate::ownership::obligations::{Access, Acquire, Location, Lock, Obligation};
use crate::ownership::path::AccessPath;
use crate::ownership::types::{Objects, OwnedType, Owner, simple_name};
use crate::program::{Class, Constant, Instruction, Symbol, Type, names};
use crate::verifier::locks::uses_monitors;

impl<'p> OwnerInference<'_, 'p> {
    /// Gives the reference that the instruction makes, if any.
    pub(super) fn check_instruction(&mut self, operation: &Operation<'_, 'p>) -> Checked<Option<Value>> {
        use Instruction as I;
        let Operation { at, operands, step, .. } = operation;
        let java = step.result.unwrap_or(Type::VOID);
        let value = match step.instruction {
            I::Push(Constant::String(_) | Constant::Class(_)) => Value::new(self.unifier.fresh_of(java), java),
            I::New(class) => self.create(at, *class)?,
            I::NewArray(_) => {
                let array = self.unifier.fresh_of(java);
                self.note_creation(at, "this array", &array);
                Value::new(array, java)
            }
            I::ALoad => {
                self.access_inside(at, "reading an array element", &operands[0], false);
                let provenance = operands[0].provenance.map(Provenance::element);
                Value { provenance, ..Value::new(self.unifier.element_of(&operands[0].ty), java) }
            }
            I::Getfield(field) | I::Putfield(field) | I::Cas(field) | I::Getstatic(field) | I::Putstatic(field) => {
                self.access_field(operation, *field)?
            }
            I::Invoke { .. } | I::InvokeStatic(_) | I::InvokeSpecial(_) | I::InvokeVirtual(_) => {
                Value { provenance: self.provenance_of_result(operation), ..Value::new(self.call(operation)?, java) }
            }
            _ => {
                self.check_statement(operation)?;
                return Ok(None);
            }
        };
        Ok(java.is_reference().then_some(value))
    }

    /// The instructions that make no reference.
    fn check_statement(&mut self, Operation { at, operands, step, returns, method }: &Operation<'_, 'p>) -> Checked {
        match step.instruction {
            Instruction::AStore => self.store_element(at, &operands[0], &operands[2]),
            Instruction::MEnter => {
                self.enter_monitor(at, &operands[0], false);
                Ok(())
            }
            Instruction::Return => {
                let at = &at.involving(Some(Provenance::of(Declaration::result(*method))));
                self.flow(at, "the result", &operands[0], returns)
            }
            Instruction::InvokeOpaque(call) => {
                Err(at.refusal(format!("`--safe` has no rule for {}", call.description)))
            }
            _ => Ok(()),
        }
    }

    fn store_element(&mut self, at: &Position, array: &Value, value: &Value) -> Checked {
        self.access_inside(at, "writing an array element", array, true);
        let at = &at.involving(array.provenance.map(Provenance::element));
        let element = self.unifier.element_of(&array.ty);
        // The arguments of `printf` and its like are of many kinds.
        if array.java == Type::object().array() {
            if let Some(path) = &array.path {
                self.elements.entry(path.clone()).or_default().push(value.clone());
            }
            self.postpone(at, "the array element", value, &element);
            return Ok(());
        }
        self.flow(at, "the array element", value, &element)
    }

    pub(super) fn access(&mut self, at: &Position, what: &str, object: &Value, location: Location, writes: bool) {
        let target = Objects { owner: self.owner_of(object), object: object.path.clone() };
        self.owe(&at.involving(object.provenance), what, Obligation::access(target, location, writes));
    }

    /// An access to an array's elements, or to what the library keeps in an object.
    pub(super) fn access_inside(&mut self, at: &Position, what: &str, object: &Value, writes: bool) {
        // A class that may be shared as it is has rules for all that is safe to do with it.
        let is_shareable = self.unifier.fixing_class(object).is_some_and(|class| self.library.is_thread_safe(class));
        let location = if is_shareable { Location::Stated } else { Location::inside(object.java) };
        self.access(at, what, object, location, writes);
    }

    /// Entering a monitor that is not a lock is sound only for a thread that may use the object already.
    pub(super) fn enter_monitor(&mut self, at: &Position, object: &Value, waits: bool) {
        if object.is_ownerless() {
            return;
        }
        let owner = self.lock_owner(object);
        self.locked.push(owner.clone());
        if let Some(path) = object.path.as_ref().filter(|path| path.has_name() && self.declarations.threads().is_some())
        {
            self.local_levels.push((owner.clone(), Symbol::new(&path.to_string())));
        }
        let verb = if waits { "waiting on" } else { "locking" };
        let what = match &object.path {
            Some(path) => format!("{verb} `{path}`"),
            None => format!("{verb} this object"),
        };
        let may_enter = if self.may_fix_another_owner(object.java) || owner == Owner::Immutable {
            Obligation::IsLock(owner.clone())
        } else {
            let target = Objects { owner: owner.clone(), object: object.path.clone() };
            Obligation::Access(Access { is_entered: true, ..Access::new(target, Location::Monitor, true) })
        };
        self.owe(&at.involving(object.provenance), &what, may_enter);
        let acquire = Acquire { lock: Lock::monitor(owner), object: object.path.clone(), waits };
        self.owe(at, &what, Obligation::Acquire(acquire));
    }

    /// Whether an object of this static type may be self-contained, and so have another owner than its type says.
    fn may_fix_another_owner(&self, java: Type) -> bool {
        java.class_name().is_some_and(|class| !self.program.is_input(class) || self.program.is_interface(class))
    }

    /// The owner that gives a monitor its level.
    pub(super) fn lock_owner(&self, object: &Value) -> Owner {
        match object.path.as_ref().and_then(AccessPath::as_class) {
            Some(class) => Owner::of_class(class),
            None => self.owner_of(object),
        }
    }

    /// The paper's `oᵢ ⪰ o₁`: a new object holds nothing that lies inside its owner.
    pub(super) fn note_creation(&mut self, at: &Position, what: &str, ty: &OwnedType) {
        self.created.push(CreatedObject { at: at.clone(), ty: ty.clone() });
        let OwnedType::Object(object) = ty else { return };
        for argument in object.arguments.iter().filter(|argument| !argument.is_ownerless()) {
            self.owe(at, what, Obligation::outside(argument.owner(), object.owner.clone()));
        }
    }

    fn create(&mut self, at: &Position, name: Symbol) -> Checked<Value> {
        let Some(class) = self.program.class(name) else { return Err(at.refusal(format!("`{name}` is missing"))) };
        self.initialize(at, name);
        let is_closure = self.program.is_input(name) && is_closure(class);
        // A closure is known by its supertype, since its own class has no formals.
        let known_as = if is_closure { only_supertype(class) } else { name };
        let ty = self.unifier.fresh_object(known_as);
        let what = format!("this `{}`", simple_name(known_as));
        if self.program.is_interface(known_as) {
            // A function holds what it captures, and nothing of its type arguments.
            self.created.push(CreatedObject { at: at.clone(), ty: ty.clone() });
        } else {
            self.note_creation(at, &what, &ty);
        }

        for supertype in self.own_supertypes(name) {
            let arguments = self.unifier.arguments_as(&ty, supertype.name);
            let substitution = self.declarations.instantiate(supertype.name, ty.owner(), arguments);
            self.add_call(
                at,
                &format!("creating {what}"),
                CallEdge::now(Callee::Creation(supertype.name), substitution),
            );
            if !is_closure && supertype.methods.iter().filter_map(|method| method.code.as_deref()).any(uses_monitors) {
                self.locked.push(ty.owner());
            }
        }
        let mut value = Value::new(ty, Type::class(name));
        if is_closure {
            value.closure = Some(self.closures.add(class, value.ty.clone(), at.clone()));
        }
        Ok(value)
    }

    /// The instruction may run the static initialisers of the class and of those above it.
    pub(super) fn initialize(&mut self, at: &Position, class: Symbol) {
        let supertypes = self.own_supertypes(class).into_iter();
        let initializers: Vec<_> =
            supertypes.flat_map(|above| above.methods_named(names::static_initializer())).collect();
        if initializers.is_empty() {
            return;
        }
        let what = format!("initialising `{}`", simple_name(class));
        self.owe(at, &what, Obligation::Initializes(class));
        for initializer in initializers {
            self.add_call(at, &what, CallEdge::plain(Callee::Method(initializer)));
        }
    }

    /// The class and its supertypes, as far as they are the program's.
    fn own_supertypes(&self, class: Symbol) -> Vec<&'p Class> {
        let program = self.program;
        let supertypes = program.superclasses(class).chain(program.superinterfaces(class));
        supertypes.filter(|above| program.is_input(above.name)).collect()
    }
}

/// What a lambda or an anonymous class extends or implements.
fn only_supertype(closure: &Class) -> Symbol {
    let superclass = closure.superclass.filter(|&superclass| superclass != names::object());
    superclass.or(closure.interfaces.first().copied()).unwrap_or_else(names::object)
}
