//! Assignments, compound assignments, `++` and `--`. In the core they yield `unit`, as in the paper.

use super::Lowerer;
use super::build::field_ref;
use super::frame::Key;
use crate::compiler::check::tree::{self, ExprKind, Operator};
use crate::compiler::core_tree::{Expr, Kind, VariableId};
use crate::compiler::model::Type;
use crate::compiler::syntax::ast::Flags;
use crate::program::{Constant, Instruction};

/// A variable in Java's sense, with the operands that select it.
enum Place {
    Local(VariableId),
    Heap { get: Instruction, put: Instruction, operands: Vec<Expr> },
}

/// What must run before a place is used, and the temporaries that this sets.
#[derive(Default)]
struct Setup {
    temporaries: Vec<VariableId>,
    steps: Vec<Expr>,
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn assignment(&mut self, expr: &'a tree::Expr<'a>, needs_value: bool) -> Expr {
        let (ExprKind::Assign(target, value) | ExprKind::Update { target, value, .. }) = expr.kind else {
            return self.effect(expr);
        };
        let (ty, mut setup) = (target.ty(), Setup::default());
        let place = self.place(target, matches!(expr.kind, ExprKind::Update { .. }), &mut setup);
        let is_postfix = matches!(expr.kind, ExprKind::Update { is_postfix: true, .. });
        let result = match place {
            _ if !needs_value => None,
            Place::Local(variable) if !is_postfix => Some(variable),
            _ => Some(self.add_temporary(ty, &mut setup)),
        };
        let remember = |this: &Self, value| match result {
            Some(result) if setup.temporaries.contains(&result) => {
                this.sequence([this.store(result, value), this.load(result)])
            }
            _ => value,
        };
        let new = match expr.kind {
            ExprKind::Update { operator, .. } => {
                let old = self.old_value(&place, target);
                let old = if is_postfix { remember(self, old) } else { old };
                self.updated(operator, old, ty, value)
            }
            _ => self.assigned_value(target, value),
        };
        let new = if is_postfix { new } else { remember(self, new) };
        setup.steps.push(match place {
            Place::Local(variable) => self.store(variable, new),
            Place::Heap { put, mut operands, .. } => {
                operands.push(new);
                self.apply(put, operands)
            }
        });
        setup.steps.extend(result.map(|result| self.load(result)));
        self.block(setup.temporaries, self.sequence(setup.steps))
    }

    fn assigned_value(&mut self, target: &'a tree::Expr<'a>, value: &'a tree::Expr<'a>) -> Expr {
        match (target.kind, value.kind) {
            (ExprKind::Field { field, .. }, ExprKind::New(new)) if field.flags.contains(Flags::ENUM_CONSTANT) => {
                let ordinal = self.enum_constants(field.owner).take_while(|&earlier| earlier != field).count();
                self.creation(new, vec![self.literal(Constant::string(field.name)), self.int(ordinal)])
            }
            (ExprKind::Field { field, .. }, _) if target.ty().is_reference() => {
                let value = self.value(value, target.ty());
                self.cast(value, target.ty(), self.field_type(field))
            }
            _ => self.value(value, target.ty()),
        }
    }

    fn add_temporary(&mut self, ty: Type<'a>, setup: &mut Setup) -> VariableId {
        let temporary = self.temporary(ty);
        setup.temporaries.push(temporary);
        temporary
    }

    /// With `is_repeated`, the operands are ones that can be evaluated twice.
    fn place(&mut self, target: &'a tree::Expr<'a>, is_repeated: bool, setup: &mut Setup) -> Place {
        let (get, put, mut operands) = match target.kind {
            ExprKind::Local(variable) => return Place::Local(self.variable(Key::Variable(variable))),
            ExprKind::Index(array, index) => (
                Instruction::ALoad,
                Instruction::AStore,
                vec![(self.own_value(array), array.ty()), (self.value(index, Type::INT), Type::INT)],
            ),
            ExprKind::Field { receiver: Some(receiver), field, .. } if !field.is_static() => {
                let (reference, owner) = (field_ref(field), field.owner.raw());
                (
                    Instruction::Getfield(reference),
                    Instruction::Putfield(reference),
                    vec![(self.receiver(receiver, owner), owner)],
                )
            }
            ExprKind::Field { receiver, field, .. } => {
                setup.steps.extend(receiver.map(|receiver| self.effect(receiver)));
                (Instruction::Getstatic(field_ref(field)), Instruction::Putstatic(field_ref(field)), Vec::new())
            }
            _ => unreachable!("the checker allows only variables on the left"),
        };
        // An index may assign the variable that holds the array, so one operand with an effect spoils them all.
        let last_with_effect =
            operands.iter().rposition(|(operand, _)| !matches!(operand.kind, Kind::Value(_) | Kind::Variable(_)));
        for (operand, ty) in
            operands.iter_mut().take(last_with_effect.filter(|_| is_repeated).map_or(0, |last| last + 1))
        {
            let temporary = self.add_temporary(*ty, setup);
            setup.steps.push(self.store(temporary, std::mem::replace(operand, self.load(temporary))));
        }
        Place::Heap { get, put, operands: operands.into_iter().map(|(operand, _)| operand).collect() }
    }

    fn old_value(&self, place: &Place, target: &tree::Expr<'a>) -> Expr {
        match (place, target.kind) {
            (Place::Local(variable), _) => self.load(*variable),
            (Place::Heap { get, operands, .. }, ExprKind::Field { field, .. }) => {
                self.cast(self.apply(get.clone(), operands.clone()), self.field_type(field), target.ty())
            }
            (Place::Heap { get, operands, .. }, _) => self.apply(get.clone(), operands.clone()),
        }
    }

    /// `(ty) (old op value)`.
    fn updated(&mut self, operator: Operator, old: Expr, ty: Type<'a>, value: &'a tree::Expr<'a>) -> Expr {
        let Some(promoted) = operator.operands.map(Type::Primitive) else {
            let parts = vec![(old, self.text_type(ty)), self.text_part(value)];
            return self.concatenate(parts);
        };
        let result = self.operation(operator, self.convert(old, ty, ty, promoted), value);
        self.convert(result, promoted, promoted, ty)
    }
}
