//! Assignments, compound assignments, `++` and `--` (JLS 15.26). In the core they yield `unit`, as in the paper.
//!
//! So one whose value is used keeps it in a temporary, and one that reads and writes keeps its operands in others.
//! `f()[i]++` as a value becomes `a := f(); a[i] := (old := a[i]; old) + 1; old`.

use super::Lowerer;
use super::build::field_ref;
use super::conversions::TextPart;
use super::hidden::Capturable;
use crate::compiler::check::tree::{self, ExprKind, Operator};
use crate::compiler::core_tree::{Expr, Kind, VariableId};
use crate::compiler::model::Type;
use crate::compiler::syntax::ast::Flags;
use crate::program::{Constant, Instruction};

/// A variable in Java's sense, with the operands that select it.
enum Lvalue<'a> {
    Local(VariableId),
    Heap { get: Instruction, put: Instruction, operands: Vec<Selector<'a>> },
}

/// An object, an array or an index.
struct Selector<'a> {
    value: Expr,
    ty: Type<'a>,
}

/// The block that an assignment becomes.
#[derive(Default)]
struct AssignmentBlock {
    temporaries: Vec<VariableId>,
    steps: Vec<Expr>,
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn assignment(&mut self, expr: &'a tree::Expr<'a>, needs_value: bool) -> Expr {
        let (ExprKind::Assign(target, value) | ExprKind::Update { target, value, .. }) = expr.kind else {
            unreachable!("the caller has seen that it is an assignment")
        };
        let is_postfix = matches!(expr.kind, ExprKind::Update { is_postfix: true, .. });
        let mut block = AssignmentBlock::default();
        let mut lvalue = self.lvalue(target, &mut block);
        if let ExprKind::Update { .. } = expr.kind {
            self.make_repeatable(&mut lvalue, &mut block);
        }

        // The result is the new value, which a local variable holds anyway, or the old one for `x++`.
        let mut result = None;
        let mut saved = None;
        if needs_value {
            if let Lvalue::Local(variable) = lvalue
                && !is_postfix
            {
                result = Some(variable);
            } else {
                saved = Some(self.add_temporary(target.ty(), &mut block));
                result = saved;
            }
        }

        let mut new = if let ExprKind::Update { operator, .. } = expr.kind {
            let mut old = self.old_value(&lvalue, target);
            if is_postfix {
                old = self.saving_in(saved, old);
            }
            self.updated(operator, old, target.ty(), value)
        } else {
            self.assigned_value(target, value)
        };
        if !is_postfix {
            new = self.saving_in(saved, new);
        }
        block.steps.push(self.write(lvalue, new));
        if let Some(result) = result {
            block.steps.push(self.load(result));
        }
        self.block(block.temporaries, self.sequence(block.steps))
    }

    /// `value`, which on the way is also stored in the temporary if there is one.
    fn saving_in(&self, temporary: Option<VariableId>, value: Expr) -> Expr {
        let Some(temporary) = temporary else { return value };
        self.sequence([self.store(temporary, value), self.load(temporary)])
    }

    fn assigned_value(&mut self, target: &'a tree::Expr<'a>, value: &'a tree::Expr<'a>) -> Expr {
        let ExprKind::Field { field, .. } = target.kind else { return self.value(value, target.ty()) };
        if field.flags.contains(Flags::ENUM_CONSTANT)
            && let ExprKind::New(new) = value.kind
        {
            let ordinal = self.enum_constants(field.owner).take_while(|&earlier| earlier != field).count();
            let identity = vec![self.literal(Constant::string(field.name)), self.int(ordinal)];
            return self.creation(new, identity);
        }
        let value = self.value(value, target.ty());
        // The field's type in this receiver may erase to something other than its declared type does.
        if target.ty().is_reference() { self.cast(value, target.ty(), self.field_type(field)) } else { value }
    }

    fn add_temporary(&mut self, ty: Type<'a>, block: &mut AssignmentBlock) -> VariableId {
        let temporary = self.temporary(ty);
        block.temporaries.push(temporary);
        temporary
    }

    fn lvalue(&mut self, target: &'a tree::Expr<'a>, block: &mut AssignmentBlock) -> Lvalue<'a> {
        match target.kind {
            ExprKind::Local(variable) => Lvalue::Local(self.variable(Capturable::Variable(variable))),
            ExprKind::Index(array, index) => {
                let array = Selector { value: self.own_value(array), ty: array.ty() };
                let index = Selector { value: self.value(index, Type::INT), ty: Type::INT };
                Lvalue::Heap { get: Instruction::ALoad, put: Instruction::AStore, operands: vec![array, index] }
            }
            ExprKind::Field { receiver: Some(receiver), field, .. } if !field.is_static() => {
                let owner = field.owner.raw();
                let object = Selector { value: self.receiver(receiver, owner), ty: owner };
                let field = field_ref(field);
                Lvalue::Heap {
                    get: Instruction::Getfield(field),
                    put: Instruction::Putfield(field),
                    operands: vec![object],
                }
            }
            ExprKind::Field { receiver, field, .. } => {
                if let Some(qualifier) = receiver {
                    block.steps.push(self.effect(qualifier));
                }
                let field = field_ref(field);
                Lvalue::Heap {
                    get: Instruction::Getstatic(field),
                    put: Instruction::Putstatic(field),
                    operands: Vec::new(),
                }
            }
            _ => unreachable!("the checker allows only variables on the left"),
        }
    }

    /// Moves operands into temporaries, so that they can be evaluated twice.
    fn make_repeatable(&mut self, lvalue: &mut Lvalue<'a>, block: &mut AssignmentBlock) {
        let Lvalue::Heap { operands, .. } = lvalue else { return };
        let may_have_effect = |operand: &Selector| !matches!(operand.value.kind, Kind::Value(_) | Kind::Variable(_));
        // An index may assign the variable that holds the array, so an effect also spoils the operands before it.
        let Some(last_spoilt) = operands.iter().rposition(may_have_effect) else { return };
        for operand in &mut operands[..=last_spoilt] {
            let temporary = self.add_temporary(operand.ty, block);
            let value = std::mem::replace(&mut operand.value, self.load(temporary));
            block.steps.push(self.store(temporary, value));
        }
    }

    fn old_value(&self, lvalue: &Lvalue<'a>, target: &tree::Expr<'a>) -> Expr {
        let value = match lvalue {
            Lvalue::Local(variable) => self.load(*variable),
            Lvalue::Heap { get, operands, .. } => {
                let operands: Vec<Expr> = operands.iter().map(|operand| operand.value.clone()).collect();
                self.apply(get.clone(), operands)
            }
        };
        match target.kind {
            ExprKind::Field { field, .. } => self.cast(value, self.field_type(field), target.ty()),
            _ => value,
        }
    }

    fn write(&self, lvalue: Lvalue<'a>, new: Expr) -> Expr {
        match lvalue {
            Lvalue::Local(variable) => self.store(variable, new),
            Lvalue::Heap { put, operands, .. } => {
                let mut operands: Vec<Expr> = operands.into_iter().map(|operand| operand.value).collect();
                operands.push(new);
                self.apply(put, operands)
            }
        }
    }

    /// `(ty) (old op value)`.
    fn updated(&mut self, operator: Operator, old: Expr, ty: Type<'a>, value: &'a tree::Expr<'a>) -> Expr {
        let Some(promoted) = operator.operands.map(Type::Primitive) else {
            let left = TextPart { value: old, ty: self.text_type(ty) };
            let right = self.text_part(value);
            return self.concatenate(vec![left, right]);
        };
        let left = self.convert(old, ty, ty, promoted);
        let result = self.operation(operator, left, value);
        self.convert(result, promoted, promoted, ty)
    }
}
