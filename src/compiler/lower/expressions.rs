//! Expressions.

use super::Lowerer;
use super::build::{class_type, field_ref};
use super::conversions::TextPart;
use super::hidden::Capturable;
use crate::compiler::check::tree::{self, ExprKind, Jump, Operator};
use crate::compiler::core_tree::Expr;
use crate::compiler::model::constant::ConstantValue;
use crate::compiler::model::{Field, Type};
use crate::compiler::syntax::ast::{BinaryOp, Primitive, UnaryOp};
use crate::program::{self, BinOp, Constant, Instruction};

impl<'a> Lowerer<'a, '_> {
    /// The expression's value, converted to `wanted`.
    pub(super) fn value(&mut self, expr: &'a tree::Expr<'a>, wanted: Type<'a>) -> Expr {
        self.at(expr.span, |this| {
            if let (Some(constant), Some(primitive)) = (expr.constant(), wanted.primitive()) {
                return this.literal(constant.convert(primitive).literal());
            }
            let value = this.unconverted(expr);
            this.convert(value, this.unconverted_type(expr), expr.ty(), wanted)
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
            _ => this.polymorphic_call_giving(expr, Type::Void).unwrap_or_else(|| this.unconverted(expr)),
        })
    }

    /// The type that the verifier knows the result of `unconverted` as. It is the declared one, before substitution.
    fn unconverted_type(&self, expr: &tree::Expr<'a>) -> Type<'a> {
        match expr.kind {
            ExprKind::Local(variable) => variable.ty,
            ExprKind::Field { field, .. } => self.field_type(field),
            ExprKind::Index(array, _) => array.ty().element().unwrap_or(expr.ty()),
            ExprKind::Call { invocation, .. } => self.signature(invocation.method).result,
            ExprKind::Assign(target, _) | ExprKind::Update { target, .. } => target.ty(),
            _ => expr.ty(),
        }
    }

    fn unconverted(&mut self, expr: &'a tree::Expr<'a>) -> Expr {
        let ty = expr.ty();
        match expr.kind {
            ExprKind::Error => unreachable!("only programs without errors are lowered"),
            ExprKind::Local(variable) => self.read(Capturable::Variable(variable)),
            ExprKind::Field { receiver, field, .. } => self.field(receiver, field),
            ExprKind::Index(array, index) => {
                let array = self.own_value(array);
                let index = self.value(index, Type::INT);
                self.apply(Instruction::ALoad, [array, index])
            }
            ExprKind::Call { receiver, is_super, invocation } => self.call(receiver, is_super, invocation),
            ExprKind::Assign(..) | ExprKind::Update { .. } => self.assignment(expr, true),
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
                let condition = self.condition(condition);
                let then = self.value(then, ty);
                let otherwise = self.value(otherwise, ty);
                self.choice(condition, then, otherwise)
            }
            ExprKind::Cast(operand) => {
                self.polymorphic_call_giving(operand, ty).unwrap_or_else(|| self.explicit_cast(operand, ty))
            }
            ExprKind::InstanceOf(operand, pattern) => self.instance_of(operand, pattern),
            ExprKind::Switch(switch) => self.labeled(Jump::Break(switch.target), ty, |this| this.switch(switch)),
            ExprKind::Function(function) => {
                self.function(function.get().expect("every function has met its target"), expr)
            }
        }
    }

    /// The receiver of a member of `owner`, which may be only one of its type's bounds.
    pub(super) fn receiver(&mut self, receiver: &'a tree::Expr<'a>, owner: Type<'a>) -> Expr {
        let value = self.own_value(receiver);
        self.cast(value, receiver.ty(), owner)
    }

    fn field(&mut self, receiver: Option<&'a tree::Expr<'a>>, field: &'a Field<'a>) -> Expr {
        let constant = field.constant.get().flatten().map(|constant| self.literal(constant.literal()));
        let Some(receiver) = receiver.filter(|_| !field.is_static()) else {
            let read = constant.unwrap_or_else(|| self.apply(Instruction::Getstatic(field_ref(field)), []));
            return self.after_evaluating(receiver, read);
        };
        let object = self.receiver(receiver, field.owner.raw());
        let read = self.apply(Instruction::Getfield(field_ref(field)), [object]);
        match constant {
            // A constant field never shows its default value (JLS 13.1), so it is read only as a test for null.
            Some(constant) => self.sequence([read, constant]),
            None => read,
        }
    }

    /// A static member's qualifier is evaluated, and its value ignored.
    pub(super) fn after_evaluating(&mut self, qualifier: Option<&'a tree::Expr<'a>>, then: Expr) -> Expr {
        let Some(qualifier) = qualifier else { return then };
        let effect = self.effect(qualifier);
        self.sequence([effect, then])
    }

    /// The instruction set makes only one dimension, so the library makes an array with several lengths.
    fn new_array(&mut self, ty: Type<'a>, lengths: &[&'a tree::Expr<'a>]) -> Expr {
        let array_type = self.erased(ty);
        let lengths: Vec<Expr> = lengths.iter().map(|length| self.value(length, Type::INT)).collect();
        if lengths.len() == 1 {
            return self.apply(Instruction::NewArray(array_type.element().unwrap_or(array_type)), lengths);
        }
        let lengths = self.array(Type::INT, lengths);
        let parameters = [class_type("java.lang.Class"), program::Type::INT.array()];
        let arguments = [self.literal(Constant::Class(array_type)), lengths];
        let support = class_type("jtvm.lang.Support");
        let array = self.invoke_static(support, "newArrays", &parameters, program::Type::object(), arguments);
        self.cast(array, self.object(), ty)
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
                let ones = ConstantValue::int(-1).convert(ty.primitive().unwrap_or(Primitive::Int));
                self.binary(BinOp::BinXor, operand, self.literal(ones.literal()))
            }
        }
    }

    pub(super) fn operand_type(&self, operator: Operator) -> Type<'a> {
        operator.operands.map_or(self.object(), Type::Primitive)
    }

    /// Applies an operator whose left operand is already lowered and promoted.
    pub(super) fn operation(&mut self, operator: Operator, left: Expr, right: &'a tree::Expr<'a>) -> Expr {
        let right_type = if operator.op.is_shift() { Type::INT } else { self.operand_type(operator) };
        let right = self.value(right, right_type);
        match operator.op {
            BinaryOp::AndAlso => self.and(left, right),
            BinaryOp::OrElse => self.choice(left, self.boolean(true), right),
            op => self.binary(op.instruction(), left, right),
        }
    }

    pub(super) fn text_part(&mut self, part: &'a tree::Expr<'a>) -> TextPart<'a> {
        let ty = self.text_type(part.ty());
        TextPart { value: self.value(part, ty), ty }
    }

    fn explicit_cast(&mut self, operand: &'a tree::Expr<'a>, ty: Type<'a>) -> Expr {
        let mut value = self.value(operand, ty);
        // An intersection erases to its first part. Each other part is tested by a cast there and one back.
        if let Type::Intersection([_, further @ ..]) = ty {
            for &part in further {
                if !self.is_subtype(self.boxed(operand.ty()), self.erasure(part)) {
                    let as_part = self.cast(value, ty, part);
                    value = self.cast(as_part, part, ty);
                }
            }
        }
        value
    }
}
