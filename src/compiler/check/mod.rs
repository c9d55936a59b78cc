//! Type checking: from the syntax tree to the checked tree.
//!
//! Each expression is checked exactly once. One whose type depends on its target is first prepared as far as
//! it can be without one (see `poly`), so overload resolution never has to check anything speculatively.
//!
//! [`Checker`] checks expressions. Since a lambda or an anonymous class holds statements and declarations, it and the
//! checkers of those, in `statements` and `declarations`, call one another. What they learn on the way is kept in the
//! checker's parts, each private to its module.

mod annotations;
mod captures;
mod constants;
mod declarations;
mod env;
mod expressions;
mod jumps;
mod locals;
mod overloads;
mod patterns;
mod poly;
mod reachability;
mod statements;
pub mod tree;

use std::cell::{Cell, RefCell};
use std::ops::Deref;

use rustc_hash::FxHashMap;

use self::annotations::{AnnotationChecker, AnnotationTable};
use self::captures::Captures;
use self::constants::ConstantFields;
use self::env::Env;
use self::jumps::PendingJumps;
use self::locals::Locals;
use self::reachability::ReachabilityErrors;
use self::tree::{ClassBody, Expr, ExprKind};
use super::flow;
use super::model::constant::ConstantValue;
use super::model::declare::modifiers;
use super::model::{Class, Model, Type, TypeResolver, Variable, VariableKind};
use super::report::Span;
use super::syntax::ast;
use crate::limits;

/// What lowering needs.
pub struct Checked<'a> {
    /// Every class, the nested ones too, in the order of the text.
    pub classes: Vec<&'a ClassBody<'a>>,
    pub annotations: AnnotationTable,
    /// The lambdas in each class's own code, in the order in which javac numbers them: by their ends.
    pub lambdas: FxHashMap<&'a Class<'a>, Vec<Span>>,
}

/// Checks the classes. The result is complete only if no error has been reported.
pub fn check<'a>(model: &'a Model<'a>, top_level: &[&'a Class<'a>]) -> Checked<'a> {
    let reporter = model.reporter;
    let checker = Checker::new(model);
    model.bound_checks.run(model);
    let mut is_well_typed = reporter.count() == 0;
    for class in top_level {
        let earlier_errors = reporter.count();
        let body = declarations::check_class(&checker, class, None);
        checker.captures.propagate(model);
        annotations::check_type_annotations(&checker);
        model.bound_checks.run(model);
        reporter.sort_by_position_from(earlier_errors);
        is_well_typed &= reporter.count() == earlier_errors;
        // As in javac, flow errors are looked for only in well-typed code.
        if is_well_typed {
            checker.reachability.report(reporter);
            reporter.sort_by_position_from(earlier_errors);
            flow::analyze(model, body);
        }
    }
    checker.finish()
}

/// It dereferences to the model, whose questions about types it asks all the time.
struct Checker<'a> {
    model: &'a Model<'a>,
    locals: Locals<'a>,
    captures: Captures<'a>,
    constant_fields: ConstantFields,
    jumps: PendingJumps,
    reachability: ReachabilityErrors,
    /// The first expression that could not be checked.
    first_failure: Cell<Option<Span>>,
    // The parts of `Checked`, so far.
    classes: RefCell<Vec<&'a ClassBody<'a>>>,
    annotations: AnnotationTable,
    lambdas: RefCell<FxHashMap<&'a Class<'a>, Vec<Span>>>,
}

impl<'a> Deref for Checker<'a> {
    type Target = Model<'a>;

    fn deref(&self) -> &Model<'a> {
        self.model
    }
}

impl<'a> Checker<'a> {
    fn new(model: &'a Model<'a>) -> Self {
        Self {
            model,
            locals: Locals::new(model),
            captures: Captures::default(),
            constant_fields: ConstantFields::new(),
            jumps: PendingJumps::default(),
            reachability: ReachabilityErrors::default(),
            first_failure: Cell::new(None),
            classes: RefCell::default(),
            annotations: AnnotationTable::default(),
            lambdas: RefCell::default(),
        }
    }

    fn finish(self) -> Checked<'a> {
        // An error is left out if it looks like the echo of another, so make sure that there is another.
        if let Some(span) = self.first_failure.get()
            && self.reporter.count() == 0
        {
            self.error(span, "cannot determine the type of this expression");
        }
        let mut classes = self.classes.into_inner();
        classes.sort_by_key(|body| body.class.span().start);
        for spans in self.lambdas.borrow_mut().values_mut() {
            spans.sort_by_key(|span| span.closing_order());
        }
        Checked { classes, annotations: self.annotations, lambdas: self.lambdas.into_inner() }
    }

    fn types(&self, env: &Env<'a>) -> TypeResolver<'a, 'a> {
        TypeResolver::new(self.model, env.scope)
    }

    fn node(&self, kind: ExprKind<'a>, ty: Type<'a>, span: Span) -> &'a Expr<'a> {
        let has_parts = matches!(ty.actual(), Type::Class(_, [_, ..]) | Type::Array(_));
        if has_parts && ty.is_too_large() {
            self.reporter.limit(span, &format!("the expression's type has more than {} parts", limits::TYPE_SIZE));
            return self.erroneous(span);
        }
        self.alloc(Expr { kind, ty: Cell::new(ty), span })
    }

    /// Stands for an expression whose error has been reported.
    fn erroneous(&self, span: Span) -> &'a Expr<'a> {
        if self.first_failure.get().is_none() {
            self.first_failure.set(Some(span));
        }
        self.node(ExprKind::Error, Type::Error, span)
    }

    fn fail(&self, span: Span, message: impl Into<String>) -> &'a Expr<'a> {
        self.error(span, message);
        self.erroneous(span)
    }

    fn constant(&self, value: ConstantValue<'a>, span: Span) -> &'a Expr<'a> {
        let ty = match value {
            ConstantValue::Primitive(primitive, _) => Type::Primitive(primitive),
            ConstantValue::String(_) => self.string(),
        };
        self.node(ExprKind::Constant(value), ty, span)
    }

    fn load(&self, variable: &'a Variable<'a>) -> &'a Expr<'a> {
        self.node(ExprKind::Local(variable), self.capture(variable.ty), variable.name.span)
    }

    /// A variable that is not yet in scope.
    fn new_variable(
        &self,
        env: &Env<'a>,
        syntax: &ast::Variable<'a>,
        ty: Type<'a>,
        kind: VariableKind,
    ) -> &'a Variable<'a> {
        let &ast::Variable { name, modifiers, ty: ref written, .. } = syntax;
        modifiers::check(self.reporter, modifiers.flags, ast::Flags::FINAL, name.span);
        let context = match kind {
            VariableKind::Parameter | VariableKind::MultiCatch => "PARAMETER",
            VariableKind::Local | VariableKind::Resource | VariableKind::Binding => "LOCAL_VARIABLE",
        };
        let may_be_of_type =
            || written.as_ref().is_some_and(|written| self.types(env).admits_leading_annotation(written));
        AnnotationChecker::new(self, env).check_modifiers(modifiers, &[context], may_be_of_type);
        self.alloc(Variable {
            name,
            ty,
            kind,
            modifiers,
            owner: env.class,
            constant: Cell::new(None),
            is_reassigned: Cell::new(false),
        })
    }

    /// A parameter that the source does not name.
    fn hidden_variable(&self, env: &Env<'a>, ty: Type<'a>, span: Span) -> &'a Variable<'a> {
        self.new_variable(env, &ast::Variable::bare(ast::Name { text: "", span }), ty, VariableKind::Parameter)
    }

    /// Declares the parameters of a method or lambda in `env`.
    fn parameters(
        &self,
        env: &mut Env<'a>,
        written: &[ast::Variable<'a>],
        types: &[Type<'a>],
    ) -> &'a [&'a Variable<'a>] {
        let mut parameters = Vec::with_capacity(written.len());
        for (syntax, &ty) in written.iter().zip(types) {
            let parameter = self.new_variable(env, syntax, ty, VariableKind::Parameter);
            self.locals.bring_into_scope(env, parameter);
            parameters.push(parameter);
        }
        self.alloc_slice(&parameters)
    }
}
