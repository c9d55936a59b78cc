//! Type checking: from the syntax tree to the checked tree.
//!
//! Each expression is checked exactly once. One whose type depends on its target is first prepared as far as
//! it can be without one (see `poly`), so overload resolution never has to check anything speculatively.

mod annotations;
mod calls;
mod classes;
mod creation;
mod expressions;
mod handlers;
mod lambdas;
mod names;
mod operators;
mod overloads;
mod overrides;
mod poly;
mod references;
mod statements;
mod switches;
pub mod tree;

use std::cell::{Cell, RefCell};
use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use self::poly::Poly;
use self::tree::{ClassBody, Expr, ExprKind, Jump, TargetId};
use super::flow;
use super::model::{Class, Entry, Model, Scope, Type, Variable, VariableKind};
use super::report::Span;
use super::syntax::ast;
use crate::limits;
use crate::program::Annotation;

/// What lowering needs.
pub struct Checked<'a> {
    /// Every class, the nested ones too, in the order of the text.
    pub classes: Vec<&'a ClassBody<'a>>,
    /// By the offset of their `@`.
    pub annotations: FxHashMap<u32, Annotation>,
    /// The lambdas in each class's own code, in the order in which javac numbers them: by their ends.
    pub lambdas: FxHashMap<&'a Class<'a>, Vec<Span>>,
}

/// Checks the classes. The result is complete only if no error has been reported.
pub fn check<'a>(model: &'a Model<'a>, top_level: &[&'a Class<'a>]) -> Checked<'a> {
    let checker = Checker {
        model,
        classes: RefCell::default(),
        annotations: RefCell::default(),
        lambdas: RefCell::default(),
        instantiations: RefCell::default(),
        jumps: RefCell::default(),
        reachability_errors: RefCell::default(),
        has_patterns: Cell::new(false),
        first_failure: Cell::new(None),
        variable_names: RefCell::default(),
    };
    model.validate_types();
    let mut is_well_typed = model.reporter.count() == 0;
    for class in top_level {
        let errors = model.reporter.count();
        let body = checker.class_body(class, None);
        checker.propagate_captures();
        model.validate_types();
        model.reporter.sort_by_position_from(errors);
        is_well_typed &= model.reporter.count() == errors;
        // As in javac, flow errors are looked for only in well-typed code.
        let unreachable = checker.reachability_errors.take();
        if is_well_typed {
            unreachable.into_iter().for_each(|(span, message, hint)| model.error(span, message).hint(hint));
            model.reporter.sort_by_position_from(errors);
            flow::analyze(model, body);
        }
    }
    // An error is left out if it looks like the echo of another, so make sure that there is another.
    if let Some(span) = checker.first_failure.get().filter(|_| model.reporter.count() == 0) {
        model.error(span, "cannot determine the type of this expression");
    }
    let mut classes = checker.classes.take();
    classes.sort_by_key(|body| body.class.span().start);
    checker.lambdas.borrow_mut().values_mut().for_each(|spans| spans.sort_by_key(|span| span.closing_order()));
    Checked { classes, annotations: checker.annotations.take(), lambdas: checker.lambdas.take() }
}

struct Checker<'a> {
    model: &'a Model<'a>,
    classes: RefCell<Vec<&'a ClassBody<'a>>>,
    annotations: RefCell<FxHashMap<u32, Annotation>>,
    lambdas: RefCell<FxHashMap<&'a Class<'a>, Vec<Span>>>,
    /// Code of the first class calls a constructor of the second, and so must have what that one captures.
    instantiations: RefCell<Vec<(&'a Class<'a>, &'a Class<'a>, Span)>>,
    /// The jumps whose target statements are still being checked.
    jumps: RefCell<Vec<Jump>>,
    reachability_errors: RefCell<Vec<(Span, &'static str, &'static str)>>,
    /// Until the first `instanceof` pattern, no condition needs to be searched for bindings.
    has_patterns: Cell<bool>,
    /// The first expression that could not be checked.
    first_failure: Cell<Option<Span>>,
    /// A variable whose name is new cannot clash with any in scope.
    variable_names: RefCell<FxHashSet<&'a str>>,
}

impl<'a> Deref for Checker<'a> {
    type Target = Model<'a>;

    fn deref(&self) -> &Model<'a> {
        self.model
    }
}

/// The results of a lambda body or switch expression, which wait for their target.
type Results<'a> = RefCell<bumpalo::collections::Vec<'a, Poly<'a>>>;

#[derive(Clone, Copy)]
enum Returns<'a> {
    Forbidden,
    Method(Type<'a>),
    Lambda(&'a Results<'a>),
}

/// A statement that jumps may refer to, with those around it.
struct Target<'a> {
    id: TargetId,
    kind: TargetKind<'a>,
    outer: Option<&'a Target<'a>>,
}

#[derive(Clone, Copy)]
enum TargetKind<'a> {
    Loop,
    Switch,
    /// A label, and the loop that it marks if it does.
    Label(&'a str, Option<TargetId>),
    SwitchExpression(&'a Results<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Code {
    Method,
    Constructor {
        is_compact: bool,
    },
    /// Of a field or a block, which starts at this offset.
    Initializer {
        is_static: bool,
        start: u32,
    },
}

/// Where an expression or statement stands.
#[derive(Clone, Copy)]
struct Env<'a> {
    scope: Scope<'a>,
    class: &'a Class<'a>,
    code: Code,
    returns: Returns<'a>,
    targets: Option<&'a Target<'a>>,
}

impl<'a> Env<'a> {
    fn targets(&self) -> impl Iterator<Item = &'a Target<'a>> + use<'a> {
        std::iter::successors(self.targets, |target| target.outer)
    }
}

impl<'a> Checker<'a> {
    fn node(&self, kind: ExprKind<'a>, ty: Type<'a>, span: Span) -> &'a Expr<'a> {
        if !ty.arguments().is_empty() && ty.is_too_large() {
            self.reporter.limit(span, &format!("the expression's type has more than {} parts", limits::TYPE_SIZE));
            return self.erroneous(span);
        }
        self.alloc(Expr { kind, ty: Cell::new(ty), span })
    }

    fn erroneous(&self, span: Span) -> &'a Expr<'a> {
        self.first_failure.set(self.first_failure.get().or(Some(span)));
        self.node(ExprKind::Error, Type::Error, span)
    }

    fn fail(&self, span: Span, message: impl Into<String>) -> &'a Expr<'a> {
        self.error(span, message);
        self.erroneous(span)
    }

    fn results(&self) -> &'a Results<'a> {
        self.alloc(RefCell::new(bumpalo::collections::Vec::new_in(self.arena)))
    }

    fn with_entry(&self, env: &Env<'a>, entry: Entry<'a>) -> Env<'a> {
        Env { scope: self.extend(env.scope, entry), ..*env }
    }

    /// A variable that is not yet in scope.
    fn new_variable(
        &self,
        env: &Env<'a>,
        name: ast::Name<'a>,
        modifiers: ast::Modifiers<'a>,
        ty: Type<'a>,
        kind: VariableKind,
    ) -> &'a Variable<'a> {
        self.check_modifiers(modifiers.flags, ast::Flags::FINAL, name.span);
        self.check_annotations(env, modifiers.annotations, &["PARAMETER", "LOCAL_VARIABLE"]);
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
        self.new_variable(env, ast::Name { text: "", span }, ast::Modifiers::default(), ty, VariableKind::Parameter)
    }

    fn load(&self, variable: &'a Variable<'a>) -> &'a Expr<'a> {
        self.node(ExprKind::Local(variable), self.capture(variable.ty), variable.name.span)
    }

    fn bring_into_scope(&self, env: &mut Env<'a>, variable: &'a Variable<'a>) {
        let name = variable.name.text;
        let mut same_method = env.scope.entries().take_while(|(entry, _)| !matches!(entry, Entry::Body(_)));
        if !self.variable_names.borrow_mut().insert(name)
            && same_method.any(|(entry, _)| matches!(entry, Entry::Variable(other) if other.name.text == name))
        {
            self.error(variable.name.span, format!("variable {name} is already defined"))
                .hint("a local variable cannot hide another one; rename it");
        }
        *env = self.with_entry(env, Entry::Variable(variable));
    }
}
