//! Calls of methods and constructors, with the hidden parameters of the latter.

use std::sync::Arc;

use super::Lowerer;
use super::build::{field_ref, method_ref};
use super::frame::Key;
use crate::compiler::check::tree::{self, ExprKind, Invocation, New, StmtKind};
use crate::compiler::core_tree::{Expr, Kind};
use crate::compiler::model::{Class, Method};
use crate::compiler::syntax::ast::ClassKind;
use crate::program::{self, Instruction, MethodRef};

impl<'a> Lowerer<'a, '_> {
    /// An enum, or the class of one of its constants.
    pub(super) fn is_enum(&self, class: &'a Class<'a>) -> bool {
        self.superclasses(class).take(2).any(|class| class.kind == ClassKind::Enum)
    }

    /// What a constructor is passed before and after its declared parameters.
    pub(super) fn hidden_parameters(&self, class: &'a Class<'a>) -> [Vec<Key<'a>>; 2] {
        let outer = class.outer_instance.map(|_| Key::Outer).into_iter();
        let constant = [Key::EnumName, Key::EnumOrdinal].into_iter().filter(|_| self.is_enum(class));
        [
            outer.chain(constant).collect(),
            class.completion.captures.get().iter().map(|variable| Key::Variable(variable)).collect(),
        ]
    }

    pub(super) fn erased_parameters(&self, method: &'a Method<'a>) -> Vec<program::Type> {
        let declared = self.signature(method).parameters.iter().copied();
        let [leading, trailing] =
            if method.is_constructor() { self.hidden_parameters(method.owner) } else { Default::default() };
        let hidden = |key| {
            method.owner.outer_instance.filter(|_| key == Key::Outer).map_or_else(|| self.key_type(key), Class::raw)
        };
        leading
            .into_iter()
            .map(hidden)
            .chain(declared)
            .chain(trailing.into_iter().map(hidden))
            .map(|ty| self.erased(ty))
            .collect()
    }

    pub(super) fn reference(&mut self, through: &'a Class<'a>, method: &'a Method<'a>) -> Arc<MethodRef> {
        if let Some(known) = self.references.get(&(through, method)) {
            return known.clone();
        }
        let reference = method_ref(
            program::Type::class(through.symbol),
            method.name,
            &self.erased_parameters(method),
            self.erased(self.signature(method).result),
        );
        self.references.insert((through, method), reference.clone());
        reference
    }

    fn arguments(&mut self, invocation: &Invocation<'a>) -> Vec<Expr> {
        let parameters = self.model.signature(invocation.method).parameters;
        let fixed = parameters.len() - usize::from(invocation.packed.is_some());
        let mut values: Vec<Expr> = invocation
            .arguments
            .iter()
            .zip(&parameters[..fixed])
            .map(|(argument, &parameter)| self.value(argument, parameter))
            .collect();
        if let Some(array) = invocation.packed {
            // An inferred intersection may erase to a class that the parameter does not accept.
            let array = if self.is_subtype(self.erasure(array), self.erasure(parameters[fixed])) {
                array
            } else {
                parameters[fixed]
            };
            values.push(self.array_of_values(array, &invocation.arguments[fixed..]));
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
            let (reference, arguments) = (self.reference(method.owner, method), self.arguments(invocation));
            return self.after_evaluating(receiver, self.apply(Instruction::InvokeStatic(reference), arguments));
        };
        let mut operands = vec![self.receiver(receiver, method.owner.raw())];
        operands.extend(self.arguments(invocation));
        let is_special = is_super || method.is_private();
        let static_class = self
            .erasure(receiver.ty())
            .class()
            .filter(|&class| !is_special && !method.owner.is_object() && self.is_subclass(class, method.owner));
        let through = static_class.unwrap_or(method.owner);
        let reference = self.reference(through, method);
        let instruction = match (self.options.core && !is_super && !through.is_interface(), is_special) {
            (true, _) => Instruction::Invoke { name: reference.name, arguments: reference.parameters.len() as u16 },
            (false, true) => Instruction::InvokeSpecial(reference),
            (false, false) => Instruction::InvokeVirtual(reference),
        };
        self.apply(instruction, operands)
    }

    fn compare_and_set(&mut self, arguments: &[&'a tree::Expr<'a>]) -> Expr {
        let ExprKind::Field { receiver: Some(receiver), field, .. } = arguments[0].kind else {
            unreachable!("the checker wants an instance field")
        };
        let mut operands = vec![self.receiver(receiver, field.owner.raw())];
        operands.extend(arguments[1..].iter().map(|value| self.value(value, self.field_type(field))));
        self.apply(Instruction::Cas(field_ref(field)), operands)
    }

    /// The enclosing instance of a new object. One that is written out may be null.
    fn outer_instance(&mut self, new: &New<'a>) -> Option<Expr> {
        let (outer, class) = (new.outer?, new.invocation.method.owner.outer_instance?.raw());
        let value = self.receiver(outer, class);
        Some(if matches!(outer.kind, ExprKind::This(_)) { value } else { self.non_null(class, value) })
    }

    fn captured_values(&mut self, class: &'a Class<'a>) -> Vec<Expr> {
        class.completion.captures.get().iter().map(|variable| self.read(Key::Variable(variable))).collect()
    }

    /// `constant` is the name and ordinal of an enum constant, and otherwise empty.
    pub(super) fn creation(&mut self, new: &New<'a>, constant: Vec<Expr>) -> Expr {
        let anonymous = new.anonymous.get().map(|body| body.class);
        let constructor = anonymous.map_or(new.invocation.method, |class| self.constructors(class)[0]);
        let class = constructor.owner;
        if self.is_omitted(constructor) {
            return self.apply(Instruction::New(class.symbol), []);
        }
        let mut arguments: Vec<Expr> =
            anonymous.and_then(|class| class.outer_instance).map(|outer| self.instance(outer)).into_iter().collect();
        arguments.extend(constant);
        arguments.extend(self.outer_instance(new));
        arguments.extend(self.arguments(&new.invocation));
        arguments.extend(self.captured_values(class));
        let constructor = Instruction::InvokeSpecial(self.reference(class, constructor));
        self.node(Kind::Construct(class.symbol, constructor, arguments))
    }

    pub(super) fn delegation(&mut self, new: &New<'a>) -> Expr {
        let constructor = new.invocation.method;
        // `Object`'s constructor does nothing.
        if constructor.owner.is_object() || self.is_omitted(constructor) {
            return self.unit();
        }
        let mut operands = vec![self.read(Key::This)];
        operands.extend(self.outer_instance(new));
        if self.is_enum(self.class) {
            operands.extend([Key::EnumName, Key::EnumOrdinal].map(|key| self.read(key)));
        }
        operands.extend(self.arguments(&new.invocation));
        operands.extend(self.captured_values(constructor.owner));
        let constructor = self.reference(constructor.owner, constructor);
        self.apply(Instruction::InvokeSpecial(constructor), operands)
    }

    /// The paper has no constructors, so under the `core` option one that does nothing is left out.
    pub(super) fn is_omitted(&self, constructor: &'a Method<'a>) -> bool {
        let class = constructor.owner;
        if !self.options.core || !constructor.is_constructor() || !self.erased_parameters(constructor).is_empty() {
            return false;
        }
        let Some(body) = self.checked.classes.iter().find(|body| body.class == class) else {
            return class.is_object()
                || class.name == "java.lang.Thread"
                || (class.package() == "java.lang" && self.is_subtype(class.raw(), self.throwable()));
        };
        let does_nothing = |method: &tree::MethodBody<'a>| {
            let delegates_nothing = method.delegation.is_none_or(
                |call| matches!(call.kind, ExprKind::Delegation(new) if self.is_omitted(new.invocation.method)),
            );
            matches!(method.body.kind, StmtKind::Block([])) && delegates_nothing
        };
        body.initializers.iter().all(|initializer| initializer.is_static)
            && body.methods.iter().any(|method| method.method == constructor && does_nothing(method))
    }
}
