//! The dispatch over expressions, and literals, arrays, casts, conditionals and patterns (JLS 15).

mod calls;
mod creation;
mod lambdas;
mod names;
mod operator_types;
mod operators;
mod references;

pub use self::calls::report_unknown_method;
pub use self::creation::PendingAnonymous;
pub use self::lambdas::PendingLambda;
use self::names::{NameResolver, Usage};
pub use self::names::{Qualifier, report_static_context};
pub use self::operator_types::common_type;
pub use self::references::PendingReference;
use super::env::Env;
use super::poly::{Mismatch, Poly, PolyForm};
use super::tree::{Expr, ExprKind};
use super::{Checker, constants, declarations, patterns};
use crate::compiler::model::constant::ConstantValue;
use crate::compiler::model::{Nesting, Type, declare};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, Literal, Primitive};

impl<'a> Checker<'a> {
    pub fn condition(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> &'a Expr<'a> {
        self.expect(env, expr, Type::BOOLEAN)
    }

    /// Checks an expression as far as it can be without a target.
    pub fn prepare(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> Poly<'a> {
        use ast::ExprKind as E;
        let expr = expr.without_parentheses();
        let span = expr.span;
        let prepared = match expr.kind {
            E::Call(call) => self.call(env, call, span),
            E::New(new) => self.creation(env, new, span),
            E::Lambda(lambda) => Some(PendingLambda::prepare(self, env, lambda, span)),
            E::MethodReference(qualifier, type_arguments, name) => {
                PendingReference::prepare(self, env, qualifier, type_arguments, name.text, span)
            }
            E::Conditional(condition, then, otherwise) => Some(self.conditional(env, condition, then, otherwise, span)),
            E::Switch(switch) => Some(super::statements::switch_expression(self, env, switch, span)),
            _ => Some(Poly::standalone(self.standalone(env, expr))),
        };
        prepared.unwrap_or_else(|| Poly::standalone(self.erroneous(span)))
    }

    fn standalone(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> &'a Expr<'a> {
        use ast::ExprKind as E;
        let span = expr.span;
        let names = NameResolver::new(self, env);
        match expr.kind {
            E::Literal(literal) => self.literal(literal, span),
            E::Name(_) | E::Select(..) => names.read(names.variable(expr, Usage::Read)),
            E::Index(array, index) => names.read(self.array_element(env, array, index, span)),
            E::This(class) => names.this(class, span),
            E::ClassLiteral(written) => self.class_literal(env, written, span),
            E::NewArray(written, lengths) => self.new_array(env, written, lengths, span),
            E::ArrayInitializer(Some(written), elements) => {
                let ty = self.types(env).resolve(written);
                self.array_initializer(env, ty, elements, span)
            }
            E::Unary(op, operand) => self.unary(env, op, operand, span),
            E::Step { op, is_postfix, target } => self.step(env, op, is_postfix, target, span),
            E::Binary(..) => self.binary_chain(env, expr),
            E::Assign(None, target, value) => self.assignment(env, target, value, span),
            E::Assign(Some(op), target, value) => self.compound_assignment(env, op, target, value, span),
            E::Cast(types, operand) => self.cast(env, types, operand, span),
            E::InstanceOf(operand, pattern) => self.instance_of(env, operand, pattern, span),
            _ => self.fail(span, "illegal start of expression"),
        }
    }

    fn literal(&self, literal: Literal<'a>, span: Span) -> &'a Expr<'a> {
        let value = match literal {
            Literal::Null => return self.node(ExprKind::Null, Type::Null, span),
            Literal::Boolean(value) => ConstantValue::boolean(value),
            Literal::Char(unit) => ConstantValue::Primitive(Primitive::Char, unit.into()),
            Literal::Int(value) => ConstantValue::int(value),
            Literal::Long(value) => ConstantValue::Primitive(Primitive::Long, value as u64),
            Literal::Float(value) => ConstantValue::Primitive(Primitive::Float, value.to_bits().into()),
            Literal::Double(value) => ConstantValue::Primitive(Primitive::Double, value.to_bits()),
            Literal::String(units) => ConstantValue::String(units),
        };
        self.constant(value, span)
    }

    /// JLS 15.8.2.
    fn class_literal(&self, env: &Env<'a>, written: &ast::Type<'a>, span: Span) -> &'a Expr<'a> {
        let ty = self.types(env).resolve(written);
        if ty.class().is_none() && !ty.is_reifiable() {
            return self.fail(span, "cannot select from a type variable");
        }
        let erased = self.erasure(ty);
        let argument = if ty == Type::Void { self.named("java.lang.Void") } else { self.boxed(erased) };
        self.node(ExprKind::ClassLiteral(erased), self.parameterized("java.lang.Class", argument), span)
    }

    fn array_element(
        &self,
        env: &Env<'a>,
        array: &'a ast::Expr<'a>,
        index: &'a ast::Expr<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let array = self.value(env, array);
        let index = self.expect(env, index, Type::INT);
        if array.ty().is_error() {
            return array;
        }
        let Some(element) = array.ty().element() else {
            self.error(span, format!("array required, but {} found", array.ty()))
                .hint("a List has `get(i)`, and a String `charAt(i)`");
            return self.erroneous(span);
        };
        self.node(ExprKind::Index(array, index), element, span)
    }

    fn check_reifiable_array(&self, ty: Type<'a>, span: Span) {
        // A local class has the type arguments of its enclosing instance, though they are never written.
        let innermost = std::iter::successors(Some(ty), |ty| ty.element()).last().and_then(Type::class);
        let has_hidden_arguments = innermost
            .is_some_and(|class| class.nesting == Nesting::Local && !class.is_generic() && class.has_generic_context());
        if !ty.is_reifiable() || has_hidden_arguments {
            self.error(span, "generic array creation")
                .hint(format!("create it as {} and cast it, or use a List", self.erasure(ty)));
        }
    }

    fn new_array(
        &self,
        env: &Env<'a>,
        written: &ast::Type<'a>,
        lengths: &'a [ast::Expr<'a>],
        span: Span,
    ) -> &'a Expr<'a> {
        let ty = self.types(env).resolve(written);
        self.check_reifiable_array(ty, span);
        let lengths = self.alloc_iter(lengths.iter().map(|length| self.expect(env, length, Type::INT)));
        self.node(ExprKind::NewArray(lengths), ty, span)
    }

    pub fn array_initializer(
        &self,
        env: &Env<'a>,
        ty: Type<'a>,
        elements: &'a [ast::Expr<'a>],
        span: Span,
    ) -> &'a Expr<'a> {
        if ty.is_error() {
            return self.erroneous(span);
        }
        let Type::Array(&element) = ty else { return self.fail(span, format!("illegal initializer for {ty}")) };
        let elements = self.alloc_iter(elements.iter().map(|value| self.expect(env, value, element)));
        self.check_reifiable_array(ty, span);
        self.node(ExprKind::ArrayInitializer(elements), ty, span)
    }

    /// JLS 15.16. Several types make an intersection.
    fn cast(&self, env: &Env<'a>, types: &[ast::Type<'a>], operand: &'a ast::Expr<'a>, span: Span) -> &'a Expr<'a> {
        let parts = self.alloc_map(types, |written| self.types(env).resolve(written));
        let mut ty = self.intersection(parts);
        if parts.len() > 1 {
            if declare::check_intersection(self, parts, types) {
                declarations::check_notional_class(self, env, parts, span);
            } else {
                ty = Type::Error;
            }
        }
        let poly = self.prepare(env, operand);
        // A cast is a target only for a lambda or method reference.
        let operand = match poly.form {
            PolyForm::Lambda(_) | PolyForm::Reference(_) => self.complete(poly, ty),
            _ => self.settle_value(poly),
        };
        if !self.is_castable(operand.ty(), ty) {
            Mismatch::of_types(operand.span, operand.ty(), ty).report(self);
            return self.node(ExprKind::Error, ty, span);
        }
        match constants::converted(self, operand, ty) {
            Some(folded) => self.constant(folded, span),
            None => self.node(ExprKind::Cast(operand), self.capture(ty), span),
        }
    }

    /// JLS 15.20.2.
    fn instance_of(
        &self,
        env: &Env<'a>,
        operand: &'a ast::Expr<'a>,
        pattern: &ast::Pattern<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let operand = self.value(env, operand);
        if operand.ty().is_primitive() {
            patterns::report_primitive_pattern(self, operand.span);
        }
        let pattern = patterns::check(self, env, pattern, operand.ty(), operand.span);
        self.node(ExprKind::InstanceOf(operand, pattern), Type::BOOLEAN, span)
    }

    /// JLS 15.25. A boolean or numeric conditional is standalone, and any other passes its target on to its operands.
    fn conditional(
        &self,
        env: &Env<'a>,
        condition: &'a ast::Expr<'a>,
        then: &'a ast::Expr<'a>,
        otherwise: &'a ast::Expr<'a>,
        span: Span,
    ) -> Poly<'a> {
        let condition = self.condition(env, condition);
        let then = self.prepare(&self.locals.assuming(env, condition, true), then);
        let otherwise = self.prepare(&self.locals.assuming(env, condition, false), otherwise);
        for outcome in [true, false] {
            self.locals.check_alternatives((then.expr, outcome), (otherwise.expr, outcome));
            self.locals.check_alternatives((condition, true), (otherwise.expr, outcome));
            self.locals.check_alternatives((condition, false), (then.expr, outcome));
        }
        let expr = self.node(ExprKind::Conditional(condition, then.expr, otherwise.expr), Type::Error, span);
        let poly = Poly { expr, form: PolyForm::Branches(self.alloc_slice(&[then, otherwise])) };

        let is_constant = [condition, then.expr, otherwise.expr].iter().all(|part| part.constant().is_some());
        let is_primitive_like = |operand: Poly<'a>| match operand.standalone_type() {
            None | Some(Type::Variable(_)) => false,
            Some(ty) => ty == Type::Null || self.unboxed(ty).is_some(),
        };
        let is_primitive = is_primitive_like(then) && is_primitive_like(otherwise);
        let is_uniform_constant = is_constant && then.expr.ty() == otherwise.expr.ty();
        if !is_primitive && !is_uniform_constant {
            return poly;
        }
        let ty = self.settle(poly).ty();
        let chosen = if condition.is_constant(false) { otherwise } else { then };
        if is_constant && let Some(folded) = constants::converted(self, chosen.expr, ty) {
            return Poly::standalone(self.constant(folded, span));
        }
        Poly::standalone(expr)
    }
}
