//! The paper's Figure 11 for objects, fields, arrays and monitors.

use super::super::declarations::is_closure;
use super::super::duties::{Access, Acquire, ClosureId, Duty, Lock, Target, Timing};
use super::super::origins::THIS;
use super::super::terms::{Mapping, Owned, Owner, Path, Region, Root, Substitution, array_class, simple_name};
use super::activation::Operation;
use super::{At, Checked, Closure, Unit, Value};
use crate::program::{
    Class, ClassFlags, Constant, FieldFlags, FieldHandle, FieldRef, Instruction, Symbol, Type, names,
};
use crate::verifier::locks::{Alias, uses_monitors};

impl<'p> Unit<'_, 'p> {
    /// The reference that the instruction makes, if any.
    pub(super) fn instruction(
        &mut self,
        operation: &Operation<'_, 'p>,
        instruction: &Instruction,
    ) -> Checked<Option<Value>> {
        use Instruction as I;
        let Operation { at, operands, .. } = operation;
        let java = operation.step.result.unwrap_or(Type::VOID);
        let ty = match instruction {
            I::Push(Constant::String(_) | Constant::Class(_)) => self.variables.fresh_of(java),
            I::New(class) => return self.create(at, *class).map(Some),
            I::NewArray(_) => {
                let array = self.variables.fresh_of(java);
                self.nest(at, "this array", &array);
                array
            }
            I::ALoad | I::AStore => {
                let writes = *instruction == I::AStore;
                self.access(
                    at,
                    if writes { "writing an array element" } else { "reading an array element" },
                    &operands[0],
                    writes,
                );
                let element = self.variables.view(&operands[0].ty, array_class()).remove(0);
                match operands.get(2) {
                    // The arguments of `printf` and its like are of many kinds.
                    Some(value) if operands[0].java == Type::object().array() => {
                        self.postpone(at, "the array element", value, &element)
                    }
                    Some(value) => self.flow(at, "the array element", value, &element)?,
                    None => {}
                }
                element
            }
            I::Getfield(field) | I::Putfield(field) | I::Cas(field) | I::Getstatic(field) | I::Putstatic(field) => {
                return self.field(operation, *field).map(|value| Some(value).filter(|_| java.is_reference()));
            }
            I::MEnter => self.enter(at, &operands[0], false),
            I::Return => {
                self.flow(at, "the result", &operands[0], operation.result)?;
                Owned::Plain
            }
            I::InvokeOpaque(call) => {
                return Err(self.error(at, format!("`--safe` has no rule for {}", call.description)));
            }
            I::Invoke { .. } | I::InvokeStatic(_) | I::InvokeSpecial(_) | I::InvokeVirtual(_) => {
                self.call(operation, instruction)?
            }
            _ => return Ok(None),
        };
        Ok(java.is_reference().then(|| Value::new(ty, java)))
    }

    pub(super) fn access(&mut self, at: &At, what: &str, object: &Value, writes: bool) {
        self.owe(at, what, Duty::Access(Access::new(self.owner_of(object), object.path.clone(), writes)));
    }

    /// Entering a monitor that is not a lock is sound only for a thread that may use the object already.
    pub(super) fn enter(&mut self, at: &At, object: &Value, waits: bool) -> Owned {
        if object.ty == Owned::Plain {
            return Owned::Plain;
        }
        let (owner, path) = (self.lock_owner(object), object.path.clone());
        let verb = if waits { "waiting on" } else { "locking" };
        let what = path.as_ref().map_or(format!("{verb} this object"), |path| format!("{verb} `{path}`"));
        self.locked.push(owner.clone());
        if self.declarations.is_open(object.java) || owner == Owner::Immutable {
            self.owe(at, &what, Duty::IsLock(owner.clone()));
        } else {
            self.owe(
                at,
                &what,
                Duty::Access(Access { is_entered: true, ..Access::new(owner.clone(), path.clone(), true) }),
            );
        }
        self.owe(at, &what, Duty::Acquire(Acquire { lock: Lock::monitor(owner), object: path, waits }));
        Owned::Plain
    }

    /// The paper's `oᵢ ⪰ o₁`: a new object holds nothing that lies inside its owner.
    pub(super) fn nest(&mut self, at: &At, what: &str, object: &Owned) {
        self.created.push((at.clone(), object.clone()));
        let Owned::Object(shape) = object else { return };
        for argument in shape.arguments.iter().filter(|argument| **argument != Owned::Plain) {
            self.owe(at, what, Duty::outside(argument.owner(), shape.owner.clone()));
        }
    }

    fn create(&mut self, at: &At, name: Symbol) -> Checked<Value> {
        let program = self.declarations.program;
        let Some(class) = program.class(name) else { return Err(self.error(at, format!("`{name}` is missing"))) };
        self.initialize(at, name);
        let is_closure = program.is_input(name) && is_closure(class);
        // A closure is known by its supertype, since its own class has no formals.
        let superclass = class.superclass.filter(|&superclass| superclass != names::object());
        let known_as = if is_closure {
            superclass.or(class.interfaces.first().copied()).unwrap_or_else(names::object)
        } else {
            name
        };
        let ty = self.variables.fresh_object(known_as);
        let what = format!("this `{}`", simple_name(known_as));
        if program.is_interface(known_as) {
            self.created.push((at.clone(), ty.clone()))
        } else {
            self.nest(at, &what, &ty)
        }
        let supertypes = program.superclasses(name).chain(program.superinterfaces(name));
        for above in supertypes.filter(|above| program.is_input(above.name)) {
            let arguments = self.variables.view(&ty, above.name);
            let substitution = self.declarations.instantiate(above.name, ty.owner(), arguments);
            self.link(at, &format!("creating {what}"), Target::Creation(above.name), substitution, Timing::Now);
            if above.methods.iter().filter_map(|method| method.code.as_ref()).any(uses_monitors) && !is_closure {
                self.locked.push(ty.owner());
            }
        }
        let closure = is_closure.then(|| {
            let escapes = !class.flags.contains(ClassFlags::HIDDEN);
            self.closures.push(Closure {
                class,
                ty: ty.clone(),
                created: at.clone(),
                fields: Default::default(),
                escapes,
            });
            ClosureId(self.first_closure + self.closures.len() - 1)
        });
        Ok(Value { closure, ..Value::new(ty, Type::class(name)) })
    }

    /// The instruction may run the static initialisers of the class and of those above it.
    pub(super) fn initialize(&mut self, at: &At, class: Symbol) {
        let program = self.declarations.program;
        let above = program
            .superclasses(class)
            .chain(program.superinterfaces(class))
            .filter(|above| program.is_input(above.name));
        let initializers: Vec<_> = above.flat_map(|above| above.methods_named(names::static_initializer())).collect();
        let what = format!("initialising `{}`", simple_name(class));
        if !initializers.is_empty() {
            self.owe(at, &what, Duty::Initializes(class));
        }
        for initializer in initializers {
            self.link(at, &what, Target::Method(initializer), Substitution::default(), Timing::Now);
        }
    }

    /// Gives the field's value. A static field has no object, and the operands after the object are stored.
    fn field(&mut self, operation: &Operation<'_, 'p>, reference: FieldRef) -> Checked<Value> {
        let Operation { at, operands, .. } = operation;
        let program = self.declarations.program;
        let Some(field) = program.resolve_field(reference) else {
            return Err(self.error(at, format!("the field `{}.{}` is missing", reference.class, reference.name)));
        };
        let (object, stored) = operands.split_at(usize::from(!field.is_static()));
        let (object, writes) = (object.first(), !stored.is_empty());
        if !program.is_input(field.class.name) {
            let is_safe = field.ty.class_name().map_or(!field.ty.is_reference(), super::super::library::is_thread_safe);
            if writes
                || !field.is_static()
                || !field.is_final() && field.class.name.as_str() != "java.lang.System"
                || !is_safe
            {
                return Err(self.error(at, format!("`--safe` has no rule for the library's field `{field}`")));
            }
            return Ok(Value::new(self.variables.fresh_of(field.ty), field.ty));
        }
        self.guard_field(operation, field, object, writes)?;
        if let Some(object) = object.filter(|object| is_closure(field.class) && object.ty != Owned::Plain) {
            return self.closure_field(operation, field, object, stored);
        }
        let declared = self.declarations.field_type(field);
        let ty = match object {
            Some(object) => {
                self.check_encapsulation(operation, &field.to_string(), field.class, object, [&declared])?;
                self.substitution(object, field.class.name, std::slice::from_ref(object)).ty(&declared)
            }
            None => declared,
        };
        stored.iter().try_for_each(|value| self.flow(at, &format!("the value for `{field}`"), value, &ty))?;
        let holder = object.map_or_else(|| Some(Path::class(field.class.name)), |object| object.path.clone());
        Ok(Value { path: field_path(holder.as_ref(), field), ..Value::new(ty, field.ty) })
    }

    /// A final field is written once, before it can be shared. A volatile one needs no lock.
    fn guard_field(
        &mut self,
        operation: &Operation<'_, 'p>,
        field: FieldHandle<'p>,
        object: Option<&Value>,
        writes: bool,
    ) -> Checked {
        let Operation { at, method, step, .. } = operation;
        let what = format!("{} `{field}`", if writes { "writing" } else { "reading" });
        if field.is_static() {
            self.initialize(at, field.class.name);
        }
        if field.is_final() && writes {
            let builds = match object {
                Some(_) => method.is_constructor() && step.operands[0].alias == THIS,
                None => method.name == names::static_initializer(),
            };
            if !builds || method.class.name != field.class.name || step.reassigns {
                return Err(self.error(at, format!("the final field `{field}` is assigned outside its initialisation")));
            }
            if let Some(object) = object.filter(|_| !step.this_is_fresh) {
                let what = format!("assigning the final `{field}` after `this` has escaped");
                self.owe(at, &what, Duty::Same(self.owner_of(object), Owner::Thread));
            }
        } else if !field.is_final() && !field.is_volatile() {
            let region = Owner::Region(Region { class: field.class.name, field: Some(field.name) });
            match object {
                Some(object) => self.access(at, &what, object, writes),
                None => self.owe(at, &what, Duty::Access(Access::new(region, None, writes))),
            }
        }
        Ok(())
    }

    /// A captured variable is the very value that was captured, and any other field's type is inferred.
    fn closure_field(
        &mut self,
        operation: &Operation<'_, 'p>,
        field: FieldHandle<'p>,
        object: &Value,
        stored: &[Value],
    ) -> Checked<Value> {
        let at = &operation.at;
        let Some(id) = object.closure else {
            return Err(
                self.error(at, format!("`--safe` has no rule for using `{field}` from outside its anonymous class"))
            );
        };
        let is_capture = field.flags.contains(FieldFlags::SYNTHETIC | FieldFlags::FINAL);
        let known = self.closure(id).fields.get(&field.name).cloned();
        let mut value = match (known, stored.first()) {
            (Some(_), Some(_)) | (None, None) if is_capture => {
                return Err(self.error(at, format!("the captured `{field}` is not assigned exactly once")));
            }
            (Some(known), _) => known,
            (None, captured) => {
                let inferred = if field.ty.is_reference() { self.variables.fresh() } else { Owned::Plain };
                let value = captured.filter(|_| is_capture).cloned().unwrap_or(Value::new(inferred, field.ty));
                let (created, owner) = (self.closure(id).created.clone(), self.closure(id).ty.owner());
                if value.ty != Owned::Plain {
                    let what =
                        value.path.as_ref().map_or(format!("`{field}`"), |path| format!("the captured `{path}`"));
                    self.owe(&created, &what, Duty::outside(self.owner_of(&value), owner));
                }
                if !is_capture {
                    self.created.push((created, value.ty.clone()));
                }
                self.closure(id).fields.insert(field.name, value.clone());
                value
            }
        };
        if !is_capture {
            stored
                .iter()
                .try_for_each(|stored| self.flow(at, &format!("the value for `{field}`"), stored, &value.ty))?;
        }
        // A local name of the creator means nothing once the closure is called again, or later.
        if !is_capture || value.path.as_ref().is_none_or(|path| matches!(path.root, Root::Local(..))) {
            let label = value.path.as_ref().map(|path| path.to_string());
            value.path = field_path(object.path.as_ref(), field).map(|path| path.called(label));
        }
        Ok(value)
    }

    /// Takes the formals of `class` to those of the object, and the arguments to these operands.
    pub(super) fn substitution(&mut self, object: &Value, class: Symbol, operands: &[Value]) -> Substitution {
        let arguments = self.variables.view(&object.ty, class);
        let substitution = self.declarations.instantiate(class, self.owner_of(object), arguments);
        Substitution { arguments: operands.iter().map(|operand| operand.path.clone()).collect(), ..substitution }
    }

    /// E3: a member whose type mentions `this` is for the object itself, and for its inner classes.
    pub(super) fn check_encapsulation<'t>(
        &self,
        operation: &Operation<'_, 'p>,
        member: &str,
        class: &Class,
        object: &Value,
        types: impl IntoIterator<Item = &'t Owned>,
    ) -> Checked {
        let is_this = |path: &Path| {
            let is_enclosing = |(_, field): &(Symbol, Symbol)| field.as_str().starts_with("this$");
            matches!(path.root, Root::Argument { index: 0, .. })
                && &*path.label == "this"
                && path.fields.iter().all(is_enclosing)
        };
        let mentions_this = |ty: &Owned| ty.mentions(&|owner| matches!(owner, Owner::Object(_)));
        if object.ty == Owned::Plain
            || object.path.as_ref().is_some_and(is_this)
            || !types.into_iter().any(mentions_this)
        {
            return Ok(());
        }
        let class = simple_name(class.name);
        let message =
            format!("`{member}` deals in objects that their `{class}` owns, so only that `{class}` may use it (E3)");
        let hint = "go through a method that keeps them inside, or give them another `@Owner`";
        Err(Box::new(self.error(&operation.at, message).with_hint(hint)))
    }
}

/// A name that only tells slots apart is no basis for a path, since it may come to mean another object.
fn field_path(holder: Option<&Path>, field: FieldHandle) -> Option<Path> {
    let holder =
        holder.filter(|holder| field.is_final() && !matches!(holder.root, Root::Local(_, Alias::Merged { .. })))?;
    holder.extended(&[(field.class.name, field.name)])
}
