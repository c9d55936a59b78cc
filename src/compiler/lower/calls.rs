//! Calls of methods and constructors.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Lowerer;
use super::build::{field_ref, method_ref};
use super::hidden::{Capturable, erased_parameters, is_enum};
use crate::compiler::check::tree::{self, ExprKind, Invocation, New, StmtKind};
use crate::compiler::core_tree::{Expr, Kind};
use crate::compiler::model::{Class, Method, Type};
use crate::program::{self, Instruction, MethodRef, OpaqueCall};

/// All calls of a method through one class share their reference.
#[derive(Default)]
pub struct MethodRefCache<'a> {
    by_class_and_method: FxHashMap<(&'a Class<'a>, &'a Method<'a>), Arc<MethodRef>>,
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn reference(&mut self, through: &'a Class<'a>, method: &'a Method<'a>) -> Arc<MethodRef> {
        if let Some(known) = self.method_refs.by_class_and_method.get(&(through, method)) {
            return known.clone();
        }
        let parameters = erased_parameters(self.model, method);
        let result = self.erased(self.signature(method).result);
        let reference = method_ref(program::Type::class(through.symbol), method.name, &parameters, result);
        self.method_refs.by_class_and_method.insert((through, method), reference.clone());
        reference
    }

    /// One value for each declared parameter, so with an array for the last in a call of variable arity.
    fn arguments(&mut self, invocation: &Invocation<'a>) -> Vec<Expr> {
        let parameters = self.model.signature(invocation.method).parameters;
        let fixed_count = parameters.len() - usize::from(invocation.packed.is_some());
        let mut values = Vec::with_capacity(parameters.len());
        for (index, (argument, &declared)) in invocation.arguments.iter().zip(&parameters[..fixed_count]).enumerate() {
            // As with javac, heap pollution shows where a value is passed, even if the method could take it.
            let inferred = invocation.parameters.get(index).copied().filter(|ty| !ty.is_error()).unwrap_or(declared);
            let value = self.value(argument, inferred.actual());
            values.push(self.cast(value, inferred, declared));
        }
        if let Some(inferred) = invocation.packed {
            // An inferred intersection may erase to a class that the parameter does not accept.
            let declared = parameters[fixed_count];
            let array =
                if self.is_subtype(self.erasure(inferred), self.erasure(declared)) { inferred } else { declared };
            values.push(self.array_of_values(array, &invocation.arguments[fixed_count..]));
        }
        values
    }

    pub(super) fn call(
        &mut self,
        receiver: Option<&'a tree::Expr<'a>>,
        is_super: bool,
        invocation: &Invocation<'a>,
    ) -> Expr {
        let method = invocation.method;
        if invocation.is_compare_and_set() {
            return self.compare_and_set(invocation.arguments);
        }
        let Some(receiver) = receiver.filter(|_| !method.is_static()) else {
            let reference = self.reference(method.owner, method);
            let arguments = self.arguments(invocation);
            let call = self.apply(Instruction::InvokeStatic(reference), arguments);
            return self.after_evaluating(receiver, call);
        };
        if invocation.is_signature_polymorphic() {
            return self.polymorphic_call(receiver, invocation, self.signature(method).result);
        }
        let mut operands = vec![self.receiver(receiver, method.owner.raw())];
        operands.extend(self.arguments(invocation));

        let is_special = is_super || method.is_private();
        let through = if is_special { method.owner } else { self.qualifying_class(receiver, method) };
        let reference = self.reference(through, method);
        let instruction = if self.options.core && !is_super && !through.is_interface() {
            Instruction::Invoke { name: reference.name, arguments: reference.parameters.len() as u16 }
        } else if is_special {
            Instruction::InvokeSpecial(reference)
        } else {
            Instruction::InvokeVirtual(reference)
        };
        self.apply(instruction, operands)
    }

    /// The class through which a virtual call names its method (JLS 13.1): that of the receiver, where it has it.
    fn qualifying_class(&self, receiver: &tree::Expr<'a>, method: &Method<'a>) -> &'a Class<'a> {
        match self.erasure(receiver.ty()).class() {
            Some(class) if !method.owner.is_object() && self.is_subclass(class, method.owner) => class,
            _ => method.owner,
        }
    }

    fn compare_and_set(&mut self, arguments: &[&'a tree::Expr<'a>]) -> Expr {
        let ExprKind::Field { receiver: Some(receiver), field, .. } = arguments[0].kind else {
            unreachable!("the checker wants an instance field")
        };
        let mut operands = vec![self.receiver(receiver, field.owner.raw())];
        for value in &arguments[1..] {
            operands.push(self.value(value, self.field_type(field)));
        }
        self.apply(Instruction::Cas(field_ref(field)), operands)
    }

    /// `expr` as a call of a handle that gives a `wanted`, if it is one whose result is left to its context.
    pub(super) fn polymorphic_call_giving(&mut self, expr: &'a tree::Expr<'a>, wanted: Type<'a>) -> Option<Expr> {
        let ExprKind::Call { receiver: Some(receiver), invocation, .. } = expr.kind else { return None };
        let has_open_result =
            invocation.is_signature_polymorphic() && self.signature(invocation.method).result == self.object();
        has_open_result.then(|| self.polymorphic_call(receiver, invocation, wanted))
    }

    /// The arguments keep their own types, and the VM fits them to the handle's.
    fn polymorphic_call(
        &mut self,
        receiver: &'a tree::Expr<'a>,
        invocation: &Invocation<'a>,
        result: Type<'a>,
    ) -> Expr {
        let owner = invocation.method.owner;
        let mut parameters = vec![program::Type::class(owner.symbol)];
        let mut operands = vec![self.receiver(receiver, owner.raw())];
        for argument in invocation.arguments {
            let ty =
                if argument.ty() == Type::Null { self.named("java.lang.Void") } else { self.erasure(argument.ty()) };
            parameters.push(self.erased(ty));
            operands.push(self.value(argument, ty));
        }
        let description = format!("{}.{}", owner.name, invocation.method.name).as_str().into();
        let call = OpaqueCall { description, parameters: parameters.into(), result: self.erased(result) };
        self.apply(Instruction::InvokeOpaque(Arc::new(call)), operands)
    }

    /// Adds the enclosing instance, if the invoked constructor takes one. One that is written out may be null.
    fn pass_outer_instance(&mut self, new: &New<'a>, operands: &mut Vec<Expr>) {
        let (Some(outer), Some(class)) = (new.outer, new.invocation.method.owner.outer_instance) else { return };
        let mut value = self.receiver(outer, class.raw());
        if !matches!(outer.kind, ExprKind::This(_)) {
            value = self.non_null(class.raw(), value);
        }
        operands.push(value);
    }

    fn pass_captures(&mut self, class: &'a Class<'a>, operands: &mut Vec<Expr>) {
        for variable in class.completion.captures.get() {
            operands.push(self.read(Capturable::Variable(variable)));
        }
    }

    /// `enum_identity` is the name and ordinal of an enum constant, and otherwise empty.
    pub(super) fn creation(&mut self, new: &New<'a>, enum_identity: Vec<Expr>) -> Expr {
        let anonymous = new.anonymous.get().map(|body| body.class);
        let constructor = anonymous.map_or(new.invocation.method, |class| self.constructors(class)[0]);
        let class = constructor.owner;
        if self.is_omitted(constructor) {
            return self.apply(Instruction::New(class.symbol), []);
        }
        let mut arguments = Vec::new();
        // An anonymous class takes its own enclosing instance, and that of its superclass as a declared parameter.
        if let Some(outer) = anonymous.and_then(|class| class.outer_instance) {
            arguments.push(self.instance(outer));
        }
        arguments.extend(enum_identity);
        self.pass_outer_instance(new, &mut arguments);
        arguments.extend(self.arguments(&new.invocation));
        self.pass_captures(class, &mut arguments);
        let call = Instruction::InvokeSpecial(self.reference(class, constructor));
        self.node(Kind::Construct(class.symbol, call, arguments))
    }

    pub(super) fn delegation(&mut self, new: &New<'a>) -> Expr {
        let constructor = new.invocation.method;
        // `Object`'s constructor does nothing.
        if constructor.owner.is_object() || self.is_omitted(constructor) {
            return self.unit();
        }
        let mut operands = vec![self.read(Capturable::This)];
        self.pass_outer_instance(new, &mut operands);
        if is_enum(self.model, self.class) {
            operands.push(self.read(Capturable::EnumName));
            operands.push(self.read(Capturable::EnumOrdinal));
        }
        operands.extend(self.arguments(&new.invocation));
        self.pass_captures(constructor.owner, &mut operands);
        let reference = self.reference(constructor.owner, constructor);
        self.apply(Instruction::InvokeSpecial(reference), operands)
    }

    /// The paper has no constructors, so under the `core` option one is left out if it does nothing, and nor do those
    /// that it calls.
    pub(super) fn is_omitted(&self, mut constructor: &'a Method<'a>) -> bool {
        if !self.options.core || !constructor.is_constructor() {
            return false;
        }
        while erased_parameters(self.model, constructor).is_empty() {
            let class = constructor.owner;
            let Some(body) = self.checked.classes.iter().find(|body| body.class == class) else {
                let is_system_exception =
                    class.package() == "java.lang" && self.is_subtype(class.raw(), self.throwable());
                return class.is_object() || class.name == "java.lang.Thread" || is_system_exception;
            };
            let Some(code) = body.methods.iter().find(|code| code.method == constructor) else { return false };
            let has_initializers = body.initializers.iter().any(|initializer| !initializer.is_static);
            if has_initializers || !code.prologue.is_empty() || !matches!(code.body.kind, StmtKind::Block([])) {
                return false;
            }
            let Some(ExprKind::Delegation(call)) = code.delegation.map(|call| call.kind) else { return true };
            constructor = call.invocation.method;
        }
        false
    }
}
