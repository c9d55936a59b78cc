//! The dispatch over expressions, and literals, arrays, casts, conditionals and patterns.

use super::names::Access;
use super::poly::{Cause, Form, Mismatch, Poly};
use super::tree::{Expr, ExprKind};
use super::{Checker, Env};
use crate::compiler::model::constant::Constant;
use crate::compiler::model::{Type, Variable, VariableKind, promote_both};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, BinaryOp, Literal, Primitive, UnaryOp};

impl<'a> Checker<'a> {
    /// Checks an expression that has no target, and must have a value.
    pub(super) fn value(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> &'a Expr<'a> {
        self.settle_value(self.prepare(env, expr))
    }

    pub(super) fn condition(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> &'a Expr<'a> {
        self.expect(env, expr, Type::BOOLEAN)
    }

    pub(super) fn prepare(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> Poly<'a> {
        use ast::ExprKind as E;
        let expr = expr.without_parentheses();
        let span = expr.span;
        let poly = match expr.kind {
            E::Call(call) => Some(self.call(env, call, span)),
            E::New(new) => self.creation(env, new, span),
            E::Lambda(lambda) => Some(self.lambda(env, lambda, span)),
            E::MethodReference(qualifier, type_arguments, name) => {
                self.method_reference(env, qualifier, type_arguments, *name, span)
            }
            E::Conditional(condition, then, otherwise) => {
                Some(self.conditional(env, condition, [then, otherwise], span))
            }
            E::Switch(switch) => Some(self.switch_expression(env, switch, span)),
            _ => Some(self.standalone(env, expr).into()),
        };
        poly.unwrap_or_else(|| self.erroneous(span).into())
    }

    fn standalone(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> &'a Expr<'a> {
        use ast::ExprKind as E;
        let span = expr.span;
        match expr.kind {
            E::Literal(literal) => self.literal(literal, span),
            E::Name(_) | E::Select(..) => self.read(self.variable(env, expr, Access::Read)),
            E::Index(array, index) => self.read(self.array_element(env, array, index, span)),
            E::This(class) => self.this(env, class, span),
            E::ClassLiteral(ty) => self.class_literal(self.resolve_type(env.scope, ty), span),
            E::NewArray(ty, lengths) => {
                let ty = self.check_reifiable_array(self.resolve_type(env.scope, ty), span);
                self.node(
                    ExprKind::NewArray(self.collect(lengths.iter().map(|length| self.expect(env, length, Type::INT)))),
                    ty,
                    span,
                )
            }
            E::ArrayInitializer(Some(ty), elements) => {
                self.array_initializer(env, self.resolve_type(env.scope, ty), elements, span)
            }
            E::Unary(op, operand) => self.unary(op, self.value(env, operand), span),
            E::Step { op, is_postfix, target } => self.step(env, op, is_postfix, target, span),
            E::Binary(..) => self.binary_chain(env, expr),
            E::Assign(op, target, value) => self.assignment(env, op, target, value, span),
            E::Cast(types, operand) => self.cast(env, types, operand, span),
            E::InstanceOf(operand, ty, binding) => self.instance_of(env, operand, ty, binding, span),
            _ => self.fail(span, "illegal start of expression"),
        }
    }

    pub(super) fn constant(&self, constant: Constant<'a>, span: Span) -> &'a Expr<'a> {
        let ty = match constant {
            Constant::Primitive(primitive, _) => Type::Primitive(primitive),
            Constant::String(_) => self.string(),
        };
        self.node(ExprKind::Constant(constant), ty, span)
    }

    fn literal(&self, literal: Literal<'a>, span: Span) -> &'a Expr<'a> {
        let constant = match literal {
            Literal::Null => return self.node(ExprKind::Null, Type::Null, span),
            Literal::Boolean(value) => Constant::boolean(value),
            Literal::Char(unit) => Constant::Primitive(Primitive::Char, unit.into()),
            Literal::Int(value) => Constant::int(value),
            Literal::Long(value) => Constant::Primitive(Primitive::Long, value as u64),
            Literal::Float(value) => Constant::Primitive(Primitive::Float, value.to_bits().into()),
            Literal::Double(value) => Constant::Primitive(Primitive::Double, value.to_bits()),
            Literal::String(units) => Constant::String(units),
        };
        self.constant(constant, span)
    }

    fn class_literal(&self, ty: Type<'a>, span: Span) -> &'a Expr<'a> {
        let erased = self.erasure(ty);
        if ty.class().is_none() && !ty.is_reifiable() {
            return self.fail(span, "cannot select from a type variable");
        }
        let argument = if ty == Type::Void { self.named("java.lang.Void") } else { self.boxed(erased) };
        self.node(ExprKind::ClassLiteral(erased), self.parameterized("java.lang.Class", argument), span)
    }

    pub(super) fn array_element(
        &self,
        env: &Env<'a>,
        array: &'a ast::Expr<'a>,
        index: &'a ast::Expr<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let (array, index) = (self.value(env, array), self.expect(env, index, Type::INT));
        match array.ty().element() {
            Some(element) => self.node(ExprKind::Index(array, index), element, span),
            None if array.ty().is_error() => array,
            None => {
                self.error(span, format!("array required, but {} found", array.ty()))
                    .hint("a List has `get(i)`, and a String `charAt(i)`");
                self.erroneous(span)
            }
        }
    }

    pub(super) fn check_reifiable_array(&self, ty: Type<'a>, span: Span) -> Type<'a> {
        if !ty.is_reifiable() {
            self.error(span, "generic array creation")
                .hint(format!("create it as {} and cast it, or use a List", self.erasure(ty)));
        }
        ty
    }

    pub(super) fn array_initializer(
        &self,
        env: &Env<'a>,
        ty: Type<'a>,
        elements: &'a [ast::Expr<'a>],
        span: Span,
    ) -> &'a Expr<'a> {
        let Type::Array(&element) = ty else {
            return if ty.is_error() {
                self.erroneous(span)
            } else {
                self.fail(span, format!("illegal initializer for {ty}"))
            };
        };
        let elements = self.collect(elements.iter().map(|value| self.expect(env, value, element)));
        self.node(ExprKind::ArrayInitializer(elements), self.check_reifiable_array(ty, span), span)
    }

    fn check_castable(&self, operand: &Expr<'a>, ty: Type<'a>) -> bool {
        self.is_castable(operand.ty(), ty)
            || self.reported(Err(Mismatch { span: operand.span, target: ty, cause: Cause::Type(operand.ty()) }))
    }

    fn cast(&self, env: &Env<'a>, types: &[ast::Type<'a>], operand: &'a ast::Expr<'a>, span: Span) -> &'a Expr<'a> {
        let ty = self.intersection(self.map(types, |ty| self.resolve_type(env.scope, ty)));
        let poly = self.prepare(env, operand);
        let operand = if is_function(poly) { self.complete(poly, ty) } else { self.settle_value(poly) };
        if !self.check_castable(operand, ty) {
            return self.node(ExprKind::Error, ty, span);
        }
        match self.constant_of_type(operand, ty) {
            Some(constant) => self.constant(constant, span),
            None => self.node(ExprKind::Cast(operand), self.capture(ty), span),
        }
    }

    fn instance_of(
        &self,
        env: &Env<'a>,
        operand: &'a ast::Expr<'a>,
        written: &ast::Type<'a>,
        binding: Option<&ast::Variable<'a>>,
        span: Span,
    ) -> &'a Expr<'a> {
        let (operand, ty) = (self.value(env, operand), self.resolve_reference(env.scope, written));
        let from = operand.ty();
        if from.is_primitive() {
            self.error(operand.span, format!("unexpected type: a reference is required, not {from}"));
        } else if from.is_error() || ty.is_error() || !self.check_castable(operand, ty) {
        } else if !self.is_checkable(from, ty) {
            self.error(operand.span, format!("{from} cannot be safely cast to {ty}"))
                .hint("type arguments are erased, so only `<?>` can be tested");
        } else if binding.is_some() && from != Type::Null && self.is_subtype(from, ty) {
            self.error(span, format!("expression type {from} is a subtype of pattern type {ty}"))
                .hint("Java 17 does not allow a pattern that always matches");
        }
        self.has_patterns.set(self.has_patterns.get() || binding.is_some());
        let variable =
            binding.map(|binding| self.new_variable(env, binding.name, binding.modifiers, ty, VariableKind::Binding));
        variable.into_iter().for_each(|variable| self.bring_into_scope(&mut { *env }, variable));
        self.node(ExprKind::InstanceOf(operand, ty, variable), Type::BOOLEAN, span)
    }

    /// The environment in which `condition` is known to have the value `sense` (JLS 6.3.1).
    pub(super) fn assuming(&self, env: &Env<'a>, condition: &'a Expr<'a>, sense: bool) -> Env<'a> {
        let mut env = *env;
        if self.has_patterns.get() {
            for_each_binding(condition, sense, &mut |variable| self.bring_into_scope(&mut env, variable));
        }
        env
    }

    fn conditional(
        &self,
        env: &Env<'a>,
        condition: &'a ast::Expr<'a>,
        [then, otherwise]: [&'a ast::Expr<'a>; 2],
        span: Span,
    ) -> Poly<'a> {
        let condition = self.condition(env, condition);
        let branches = [(then, true), (otherwise, false)]
            .map(|(branch, sense)| self.prepare(&self.assuming(env, condition, sense), branch));
        let expr = self.node(ExprKind::Conditional(condition, branches[0].expr, branches[1].expr), Type::Error, span);
        let poly = Poly { expr, form: Form::Branches(self.slice(&branches)) };
        let is_constant = [condition, branches[0].expr, branches[1].expr].iter().all(|part| part.constant().is_some());
        let is_primitive = |branch: &Poly<'a>| {
            let ty = branch.expr.ty();
            matches!(branch.form, Form::Standalone)
                && (ty == Type::Null || (self.unboxed(ty).is_some() && !matches!(ty, Type::Variable(_))))
        };
        let is_standalone =
            branches.iter().all(is_primitive) || (is_constant && branches[0].expr.ty() == branches[1].expr.ty());
        if !is_standalone {
            return poly;
        }
        let ty = self.settle(poly).ty();
        let folded =
            self.constant_of_type(branches[usize::from(condition.is_constant(false))].expr, ty).filter(|_| is_constant);
        folded.map_or(expr, |constant| self.constant(constant, span)).into()
    }

    /// The type of a conditional or switch expression that has no target (JLS 15.25, 15.28.1).
    pub(super) fn common_type(&self, branches: &[&'a Expr<'a>]) -> Type<'a> {
        let Some(first) = branches.first().map(|branch| branch.ty()) else { return Type::Error };
        if branches.iter().all(|branch| branch.ty() == first) {
            return first;
        }
        let primitives: Vec<Primitive> = branches.iter().filter_map(|branch| self.unboxed(branch.ty())).collect();
        if primitives.len() < branches.len()
            || primitives.iter().any(|primitive| primitive.is_numeric() != primitives[0].is_numeric())
        {
            return self.capture(self.lub(self.map(branches, |branch| self.boxed(branch.ty()))));
        }
        let holds_all = |&candidate: &Primitive| {
            let narrows = |branch: &Expr<'a>| {
                branch.ty() == Type::INT && branch.constant().is_some_and(|constant| constant.narrows_to(candidate))
            };
            branches
                .iter()
                .zip(&primitives)
                .all(|(branch, primitive)| primitive.widens_to(candidate) || narrows(branch))
        };
        let narrowest = primitives.iter().copied().filter(holds_all).min();
        Type::Primitive(narrowest.unwrap_or_else(|| primitives.iter().copied().fold(Primitive::Int, promote_both)))
    }
}

/// Whether a cast gives it its target, as it does a lambda's.
fn is_function(poly: Poly) -> bool {
    matches!(poly.form, Form::Lambda(_) | Form::Reference(_))
}

fn for_each_binding<'a>(condition: &'a Expr<'a>, sense: bool, visit: &mut impl FnMut(&'a Variable<'a>)) {
    match condition.kind {
        ExprKind::InstanceOf(_, _, Some(variable)) if sense => visit(variable),
        ExprKind::Unary(UnaryOp::Not, operand) => for_each_binding(operand, !sense, visit),
        ExprKind::Binary(operator, left, right)
            if operator.op == if sense { BinaryOp::AndAlso } else { BinaryOp::OrElse } =>
        {
            for_each_binding(left, sense, visit);
            for_each_binding(right, sense, visit);
        }
        _ => {}
    }
}
