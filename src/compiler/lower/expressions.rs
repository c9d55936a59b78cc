//! Expressions.

use super::Lowerer;
use super::build::{class_type, field_ref, method_ref};
use super::frame::Key;
use crate::compiler::check::tree::{self, ExprKind, Jump, Operator};
use crate::compiler::core_tree::Expr;
use crate::compiler::model::{Field, Type, Variable, constant};
use crate::compiler::syntax::ast::{BinaryOp, Primitive, UnaryOp};
use crate::program::{self, BinOp, Constant, Instruction};

impl<'a> Lowerer<'a, '_> {
    /// The expression's value, converted to `wanted`.
    pub(super) fn value(&mut self, expr: &'a tree::Expr<'a>, wanted: Type<'a>) -> Expr {
        self.at(expr.span, |this| match (expr.constant(), wanted.primitive()) {
            (Some(constant), Some(primitive)) => this.literal(constant.convert(primitive).literal()),
            _ => {
                let (value, actual) = this.unconverted(expr);
                this.convert(value, actual, expr.ty(), wanted)
            }
        })
    }

    pub(super) fn own_value(&mut self, expr: &'a tree::Expr<'a>) -> Expr {
        self.value(expr, expr.ty())
    }

    pub(super) fn condition(&mut self, expr: &'a tree::Expr<'a>) -> Expr {
        self.value(expr, Type::BOOLEAN)
    }

    /// The expression as a statement, whose value nothing uses.
    pub(super) fn effect(&mut self, expr: &'a tree::Expr<'a>) -> Expr {
        self.at(expr.span, |this| match expr.kind {
            ExprKind::Assign(..) | ExprKind::Update { .. } => this.assignment(expr, false),
            _ => this.unconverted(expr).0,
        })
    }

    /// Also gives the type that the value has after erasure, which may lie above the expression's.
    fn unconverted(&mut self, expr: &'a tree::Expr<'a>) -> (Expr, Type<'a>) {
        let ty = expr.ty();
        let value = match expr.kind {
            ExprKind::Error => unreachable!("only programs without errors are lowered"),
            ExprKind::Local(variable) => return (self.read(Key::Variable(variable)), variable.ty),
            ExprKind::Field { receiver, field, .. } => return (self.field(receiver, field), self.field_type(field)),
            ExprKind::Index(array, index) => {
                let operands = [self.own_value(array), self.value(index, Type::INT)];
                return (self.apply(Instruction::ALoad, operands), array.ty().element().unwrap_or(ty));
            }
            ExprKind::Call { receiver, is_super, invocation } => {
                return (self.call(receiver, is_super, invocation), self.signature(invocation.method).result);
            }
            ExprKind::Assign(target, _) | ExprKind::Update { target, .. } => {
                return (self.assignment(expr, true), target.ty());
            }
            ExprKind::Null => self.literal(Constant::Null),
            ExprKind::Constant(constant) => self.literal(constant.literal()),
            ExprKind::ClassLiteral(class) => self.literal(Constant::Class(self.erased(class))),
            ExprKind::This(class) => self.instance(class),
            ExprKind::Length(array) => {
                let array = self.own_value(array);
                self.apply(Instruction::ALength, [array])
            }
            ExprKind::New(new) => self.creation(new, Vec::new()),
            ExprKind::Delegation(new) => self.delegation(new),
            ExprKind::NewArray(lengths) => self.new_array(ty, lengths),
            ExprKind::ArrayInitializer(elements) => self.array_of_values(ty, elements),
            ExprKind::Unary(op, operand) => self.unary(op, operand, ty),
            ExprKind::Binary(operator, left, right) => {
                let left = self.value(left, self.operand_type(operator));
                self.operation(operator, left, right)
            }
            ExprKind::Concatenation(parts) => {
                let parts = parts.iter().map(|part| self.text_part(part)).collect();
                self.concatenate(parts)
            }
            ExprKind::Conditional(condition, then, otherwise) => {
                let (condition, then, otherwise) =
                    (self.condition(condition), self.value(then, ty), self.value(otherwise, ty));
                self.choice(condition, then, otherwise)
            }
            ExprKind::Cast(operand) => self.explicit_cast(operand, ty),
            ExprKind::InstanceOf(operand, tested, binding) => self.instance_of(operand, tested, binding),
            ExprKind::Switch(switch) => self.labeled(Jump::Break(switch.target), ty, |this| this.switch(switch)),
            ExprKind::Function(function) => {
                self.function(function.get().expect("every function has met its target"), expr)
            }
        };
        (value, ty)
    }

    /// The receiver of a member of `owner`, which may be only one of its type's bounds.
    pub(super) fn receiver(&mut self, receiver: &'a tree::Expr<'a>, owner: Type<'a>) -> Expr {
        let value = self.own_value(receiver);
        self.cast(value, receiver.ty(), owner)
    }

    fn field(&mut self, receiver: Option<&'a tree::Expr<'a>>, field: &'a Field<'a>) -> Expr {
        let constant = field.constant.get().flatten().map(|constant| self.literal(constant.literal()));
        match receiver {
            Some(receiver) if !field.is_static() => {
                let object = self.receiver(receiver, field.owner.raw());
                let read = self.apply(Instruction::Getfield(field_ref(field)), [object]);
                self.sequence([read].into_iter().chain(constant).collect::<Vec<_>>())
            }
            _ => {
                let read = constant.unwrap_or_else(|| self.apply(Instruction::Getstatic(field_ref(field)), []));
                self.after_evaluating(receiver, read)
            }
        }
    }

    /// A static member's qualifier is evaluated, and its value ignored.
    pub(super) fn after_evaluating(&mut self, qualifier: Option<&'a tree::Expr<'a>>, then: Expr) -> Expr {
        let Some(qualifier) = qualifier else { return then };
        let effect = self.effect(qualifier);
        self.sequence([effect, then])
    }

    fn new_array(&mut self, ty: Type<'a>, lengths: &[&'a tree::Expr<'a>]) -> Expr {
        let (array, lengths): (_, Vec<Expr>) =
            (self.erased(ty), lengths.iter().map(|length| self.value(length, Type::INT)).collect());
        if lengths.len() == 1 {
            return self.apply(Instruction::NewArray(array.element().unwrap_or(array)), lengths);
        }
        let parameters = [class_type("java.lang.Class"), program::Type::INT.array()];
        let new_arrays = method_ref(class_type("jtvm.lang.Support"), "newArrays", &parameters, program::Type::object());
        let arguments = [self.literal(Constant::Class(array)), self.array(Type::INT, lengths)];
        self.cast(self.apply(Instruction::InvokeStatic(new_arrays), arguments), self.object(), ty)
    }

    pub(super) fn array_of_values(&mut self, array: Type<'a>, elements: &[&'a tree::Expr<'a>]) -> Expr {
        let element = self.erasure(array).element().unwrap_or(array);
        let elements = elements.iter().map(|value| self.value(value, element)).collect();
        self.array(element, elements)
    }

    fn unary(&mut self, op: UnaryOp, operand: &'a tree::Expr<'a>, ty: Type<'a>) -> Expr {
        let operand = self.value(operand, ty);
        match op {
            UnaryOp::Plus => operand,
            UnaryOp::Not => self.choice(operand, self.boolean(false), self.boolean(true)),
            UnaryOp::Minus if self.options.core && ty == Type::INT => {
                self.binary(BinOp::Subtract, self.int(0), operand)
            }
            UnaryOp::Minus => self.apply(Instruction::Negate, [operand]),
            UnaryOp::Complement => {
                let ones = constant::ConstantValue::int(-1).convert(ty.primitive().unwrap_or(Primitive::Int));
                self.binary(BinOp::BinXor, operand, self.literal(ones.literal()))
            }
        }
    }

    pub(super) fn operand_type(&self, operator: Operator) -> Type<'a> {
        operator.operands.map_or(self.object(), Type::Primitive)
    }

    /// Applies an operator whose left operand is already lowered and promoted.
    pub(super) fn operation(&mut self, operator: Operator, left: Expr, right: &'a tree::Expr<'a>) -> Expr {
        let right = self.value(right, if operator.op.is_shift() { Type::INT } else { self.operand_type(operator) });
        match operator.op {
            BinaryOp::AndAlso => self.and(left, right),
            BinaryOp::OrElse => self.choice(left, self.boolean(true), right),
            op => self.binary(op.instruction(), left, right),
        }
    }

    /// The type as which a value of type `ty` is appended to a string.
    pub(super) fn text_type(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is_primitive() || self.erasure(ty) == self.string() { self.erasure(ty) } else { self.object() }
    }

    pub(super) fn text_part(&mut self, part: &'a tree::Expr<'a>) -> (Expr, Type<'a>) {
        let ty = self.text_type(part.ty());
        (self.value(part, ty), ty)
    }

    fn explicit_cast(&mut self, operand: &'a tree::Expr<'a>, ty: Type<'a>) -> Expr {
        let (value, actual) = (self.value(operand, ty), operand.ty());
        let Type::Intersection([_, further @ ..]) = ty else { return value };
        let unchecked = further.iter().filter(|&&part| !self.is_subtype(self.boxed(actual), self.erasure(part)));
        unchecked.fold(value, |value, &part| self.cast(self.cast(value, ty, part), part, ty))
    }

    fn instance_of(
        &mut self,
        operand: &'a tree::Expr<'a>,
        tested: Type<'a>,
        binding: Option<&'a Variable<'a>>,
    ) -> Expr {
        let (object, test) = (self.value(operand, self.object()), Instruction::Instanceof(self.erased(tested)));
        let Some(binding) = binding else { return self.apply(test, [object]) };
        let binding = self.declare(binding);
        self.with_temporary(self.object(), object, |this, object| {
            let bind = this.store(binding, this.cast(this.load(object), this.object(), tested));
            this.and(this.apply(test, [this.load(object)]), this.sequence([bind, this.boolean(true)]))
        })
    }
}
