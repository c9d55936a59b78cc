//! The typing rules for fields and calls.

use super::Types;
use super::rules::{Checked, gives, mismatch, unless_null};
use crate::program::{FieldHandle, FieldRef, Instruction, Invoked, MethodFlags, MethodHandle, MethodRef, Symbol, Type};
use crate::verifier::flow::{Raises, Rejection};

/// A field that an instruction may use.
struct FieldAccess<'p> {
    /// `None` if the instruction throws a linkage error.
    field: Option<FieldHandle<'p>>,
    ty: Type,
    raises: Raises,
}

impl<'p> Types<'_, 'p> {
    /// A static field has no `object`.
    pub(super) fn read_field(&mut self, reference: FieldRef, object: Option<Type>) -> Checked {
        let access = self.access(reference, object)?;
        gives(access.ty, access.raises)
    }

    pub(super) fn write_field(&mut self, reference: FieldRef, object: Option<Type>, value: Type) -> Checked {
        let access = self.access(reference, object)?;
        self.expect(value, access.ty, "the value")?;
        gives(None, access.raises)
    }

    pub(super) fn compare_and_set(&mut self, reference: FieldRef, operands: &[Type]) -> Checked {
        let access = self.access(reference, Some(operands[0]))?;
        if let Some(field) = access.field
            && !field.is_volatile()
        {
            return Err(Rejection::new(format!("expected a volatile field, found the plain field `{field}`")));
        }
        self.expect(operands[1], access.ty, "the old value")?;
        self.expect(operands[2], access.ty, "the new value")?;
        gives(Type::BOOLEAN, access.raises)
    }

    fn access(&mut self, reference: FieldRef, object: Option<Type>) -> Result<FieldAccess<'p>, Rejection> {
        let Some(field) = self.resolver.field(reference) else {
            let ty = reference.ty.filter(|_| self.links_lazily).ok_or_else(|| self.no_field(reference))?;
            self.link(ty)?;
            if let Some(object) = object {
                self.expect(object, Type::class(reference.class), "the object")?;
            }
            return Ok(FieldAccess { field: None, ty, raises: Raises::all() });
        };
        let raises = match object {
            Some(object) if !field.is_static() => {
                self.expect(object, Type::class(field.class.name), "the object")?;
                Raises::NULL_POINTER | self.link(Type::class(field.class.name))?
            }
            None if field.is_static() => Raises::all(),
            Some(_) => return Err(Rejection::new(format!("expected an instance field, found the static `{field}`"))),
            None => return Err(Rejection::new(format!("expected a static field, found the instance field `{field}`"))),
        };
        Ok(FieldAccess { field: Some(field), ty: field.ty, raises })
    }

    #[cold]
    fn no_field(&self, FieldRef { class, name, ty }: FieldRef) -> Rejection {
        let program = self.resolver.program;
        if program.class(class).is_none() {
            return Rejection::new(format!("unknown class `{class}`"));
        }
        if let Some(ty) = ty {
            return Rejection::new(format!("`{class}` has no field `{name}` of type `{ty}`"));
        }
        let rejection = Rejection::new(format!("`{class}` declares no field `{name}`"));
        match program.superclasses(class).find(|above| above.field(name).is_some()) {
            Some(above) => rejection
                .with_note(None, format!("it inherits one from `{}`", above.name))
                .with_hint("name the class that declares the field"),
            None => rejection,
        }
    }

    /// The paper's `Invoke`.
    pub(super) fn invoke_by_name(&mut self, name: Symbol, operands: &[Type]) -> Checked {
        let receiver = operands[0];
        let arguments = &operands[1..];
        if receiver == Type::NULL {
            return unless_null(receiver, None, Raises::all());
        }
        if !receiver.is_reference() {
            return Err(mismatch("a reference", "the receiver", receiver));
        }
        let (method, parameters) = match self.resolver.program.resolve_invoke(receiver, name) {
            Some(Invoked::Method(method)) => (method, &method.declaration.parameters[..]),
            Some(Invoked::PaperNative(method)) => (method, method.declaration.parameters.get(1..).unwrap_or_default()),
            None => return Err(Rejection::new(format!("`{receiver}` has no method `{name}`"))),
        };
        if parameters.len() != arguments.len() {
            let expected = parameters.len();
            let found = arguments.len();
            return Err(Rejection::new(format!("expected {expected} as the number of arguments, found {found}"))
                .with_note(None, format!("the method is `{method}`")));
        }
        self.call(parameters, method.result, arguments)
    }

    /// A call that states its signature.
    pub(super) fn invoke(&mut self, call: &Instruction, reference: &MethodRef, operands: &[Type]) -> Checked {
        let is_static = matches!(call, Instruction::InvokeStatic(_));
        if !reference.owner.is_reference() || reference.owner == Type::NULL {
            return Err(mismatch("a class or an array", "the method's owner", reference.owner));
        }
        let owner = match self.resolver.method(reference) {
            Some(method) => {
                self.check_kind(call, method)?;
                Type::class(method.class.name)
            }
            None => {
                self.link(reference.owner)?;
                if !self.links_lazily {
                    let MethodRef { owner, name, result, .. } = reference;
                    return Err(Rejection::new(format!("`{owner}` has no method `{name}` that returns `{result}`")));
                }
                reference.owner
            }
        };
        let mut arguments = operands;
        if !is_static {
            self.expect(operands[0], owner, "the receiver")?;
            arguments = &operands[1..];
        }
        self.call(&reference.parameters, reference.result, arguments)
    }

    /// Checks that this kind of instruction can call the method.
    fn check_kind(&self, call: &Instruction, method: MethodHandle) -> Result<(), Rejection> {
        let is_static = matches!(call, Instruction::InvokeStatic(_));
        if method.is_static() != is_static {
            let kind = |is_static| if is_static { "a static" } else { "an instance" };
            let expected = kind(is_static);
            let found = kind(method.is_static());
            return Err(Rejection::new(format!("expected {expected} method, found {found} method, `{method}`")));
        }
        let is_direct = matches!(call, Instruction::InvokeSpecial(_));
        if is_direct && method.flags.contains(MethodFlags::ABSTRACT) && !self.links_lazily {
            return Err(Rejection::new(format!("expected a method with a body, found the abstract `{method}`")));
        }
        Ok(())
    }

    pub(super) fn call(&mut self, parameters: &[Type], result: Type, arguments: &[Type]) -> Checked {
        for (position, (&argument, &parameter)) in (1..).zip(arguments.iter().zip(parameters)) {
            self.expect(argument, parameter, format_args!("argument {position}"))?;
        }
        // A stated result may be any type, and only a valid one may enter the states.
        if !self.links_lazily || result.base_class().is_none() {
            self.link(result)?;
        }
        gives(result, Raises::all())
    }
}
