//! Constructors of core nodes.

use std::sync::Arc;

use super::Lowerer;
use crate::compiler::core_tree::{Expr, Kind, VariableId};
use crate::compiler::model::{CONSTRUCTOR, Field, Type};
use crate::program::{self, BinOp, Constant, FieldRef, Instruction, MethodFlags, MethodRef, Symbol, selector};

pub fn class_type(name: &str) -> program::Type {
    program::Type::class(Symbol::new(name))
}

pub fn method_ref(
    owner: program::Type,
    name: &str,
    parameters: &[program::Type],
    result: program::Type,
) -> Arc<MethodRef> {
    Arc::new(MethodRef { owner, name: selector(name, parameters), parameters: parameters.into(), result })
}

/// A method without code.
pub fn method_header(
    name: &str,
    flags: MethodFlags,
    parameters: Vec<program::Type>,
    result: program::Type,
) -> program::Method {
    program::Method::new(selector(name, &parameters), flags, parameters, result, None)
}

pub fn field_ref(field: &Field) -> FieldRef {
    FieldRef { class: field.owner.symbol, name: Symbol::new(field.name), ty: None }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn node(&self, kind: Kind) -> Expr {
        Expr { line: self.line, kind }
    }

    pub(super) fn literal(&self, constant: Constant) -> Expr {
        self.node(Kind::Value(constant))
    }

    pub(super) fn unit(&self) -> Expr {
        self.literal(Constant::Unit)
    }

    pub(super) fn int(&self, value: usize) -> Expr {
        self.literal(Constant::Int(value as i32))
    }

    pub(super) fn boolean(&self, value: bool) -> Expr {
        self.literal(Constant::Boolean(value))
    }

    pub(super) fn load(&self, variable: VariableId) -> Expr {
        self.node(Kind::Variable(variable))
    }

    pub(super) fn store(&self, variable: VariableId, value: Expr) -> Expr {
        self.node(Kind::Assign(variable, Box::new(value)))
    }

    pub(super) fn apply(&self, instruction: Instruction, operands: impl Into<Vec<Expr>>) -> Expr {
        self.node(Kind::Apply(instruction, operands.into()))
    }

    pub(super) fn binary(&self, op: BinOp, left: Expr, right: Expr) -> Expr {
        self.apply(Instruction::BinOp(op), [left, right])
    }

    pub(super) fn throw(&self, exception: Expr) -> Expr {
        self.apply(Instruction::ThrowExc, [exception])
    }

    pub(super) fn invoke_static(
        &self,
        owner: program::Type,
        name: &str,
        parameters: &[program::Type],
        result: program::Type,
        arguments: impl Into<Vec<Expr>>,
    ) -> Expr {
        self.apply(Instruction::InvokeStatic(method_ref(owner, name, parameters, result)), arguments)
    }

    /// The first operand is the receiver.
    pub(super) fn invoke_virtual(
        &self,
        owner: program::Type,
        name: &str,
        parameters: &[program::Type],
        result: program::Type,
        operands: impl Into<Vec<Expr>>,
    ) -> Expr {
        self.apply(Instruction::InvokeVirtual(method_ref(owner, name, parameters, result)), operands)
    }

    /// It has the value of its last part. Earlier parts that do nothing are left out.
    pub(super) fn sequence(&self, parts: impl Into<Vec<Expr>>) -> Expr {
        let mut parts: Vec<Expr> = parts.into();
        let Some(last) = parts.pop() else { return self.unit() };
        parts.retain(|part| !part.is_unit());
        if parts.is_empty() {
            return last;
        }
        parts.push(last);
        self.node(Kind::Sequence(parts))
    }

    pub(super) fn block(&self, variables: Vec<VariableId>, body: Expr) -> Expr {
        if variables.is_empty() { body } else { self.node(Kind::Block(variables, Box::new(body))) }
    }

    pub(super) fn choice(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.node(Kind::If(Box::new(condition), Box::new(then), Box::new(otherwise)))
    }

    pub(super) fn when(&self, condition: Expr, then: Expr) -> Expr {
        self.choice(condition, then, self.unit())
    }

    pub(super) fn and(&self, left: Expr, right: Expr) -> Expr {
        self.choice(left, right, self.boolean(false))
    }

    pub(super) fn is_not_null(&self, variable: VariableId) -> Expr {
        self.binary(BinOp::NotEq, self.load(variable), self.literal(Constant::Null))
    }

    /// Evaluates `value` once, into a temporary that `body` may read.
    pub(super) fn with_temporary(
        &mut self,
        ty: Type<'a>,
        value: Expr,
        body: impl FnOnce(&mut Self, VariableId) -> Expr,
    ) -> Expr {
        let temporary = self.temporary(ty);
        let body = body(self, temporary);
        self.block(vec![temporary], self.sequence([self.store(temporary, value), body]))
    }

    /// `object`, or a `NullPointerException`.
    pub(super) fn non_null(&mut self, ty: Type<'a>, object: Expr) -> Expr {
        self.with_temporary(ty, object, |this, object| {
            let class = class_type("java.lang.Class");
            let null_check = this.invoke_virtual(program::Type::object(), "getClass", &[], class, [this.load(object)]);
            this.sequence([null_check, this.load(object)])
        })
    }

    pub(super) fn construct(
        &self,
        class: Symbol,
        parameters: &[program::Type],
        arguments: impl Into<Vec<Expr>>,
    ) -> Expr {
        let constructor = method_ref(program::Type::class(class), CONSTRUCTOR, parameters, program::Type::VOID);
        self.node(Kind::Construct(class, Instruction::InvokeSpecial(constructor), arguments.into()))
    }

    pub(super) fn array(&mut self, element: Type<'a>, elements: Vec<Expr>) -> Expr {
        let array = self.apply(Instruction::NewArray(self.erased(element)), [self.int(elements.len())]);
        if elements.is_empty() {
            return array;
        }
        self.with_temporary(self.array_of(element), array, |this, array| {
            let mut steps = Vec::with_capacity(elements.len() + 1);
            for (index, value) in elements.into_iter().enumerate() {
                steps.push(this.apply(Instruction::AStore, [this.load(array), this.int(index), value]));
            }
            steps.push(this.load(array));
            this.sequence(steps)
        })
    }
}
