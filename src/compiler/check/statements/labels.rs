//! The labels of a switch: which ones it may have, and in what order (JLS 14.11.1).

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::check::env::Env;
use crate::compiler::check::tree::{Case, Expr, ExprKind, Label, Pattern, PatternKind};
use crate::compiler::check::{Checker, patterns};
use crate::compiler::model::{Class, Field, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Flags, Primitive};
use crate::program;

/// Checks the labels of one switch, case by case.
pub struct LabelChecker<'a, 'c> {
    checker: &'c Checker<'a>,
    /// The error type if a switch does not take it.
    selector_type: Type<'a>,
    is_enhanced: bool,
    constants: FxHashSet<program::Constant>,
    enum_constants: FxHashSet<&'a Field<'a>>,
    ordinals: FxHashMap<&'a Field<'a>, usize>,
    /// The patterns so far that no guard follows, by their erased types.
    unguarded: FxHashMap<program::Type, Vec<&'a Pattern<'a>>>,
    has_null: bool,
    has_default: bool,
    /// There is a `case null, default`.
    is_closed: bool,
    has_unconditional: bool,
}

impl<'a, 'c> LabelChecker<'a, 'c> {
    pub fn new(checker: &'c Checker<'a>, selector: &Expr<'a>) -> Self {
        let mut ty = selector.ty();
        let takes_constants = takes_constants(checker, ty);
        if ty.is_primitive() && !takes_constants {
            patterns::report_primitive_pattern(checker, selector.span);
            ty = Type::Error;
        }
        Self {
            checker,
            selector_type: ty,
            is_enhanced: !takes_constants && enum_class(ty).is_none() && !ty.is_error(),
            constants: FxHashSet::default(),
            enum_constants: FxHashSet::default(),
            ordinals: FxHashMap::default(),
            unguarded: FxHashMap::default(),
            has_null: false,
            has_default: false,
            is_closed: false,
            has_unconditional: false,
        }
    }

    /// JLS 14.11.2, going by the selector and the labels so far.
    pub fn is_enhanced(&self) -> bool {
        self.is_enhanced
    }

    /// Checks a case's labels and guard, and adds their variables to `env`. Labels with errors are left out.
    pub fn head_of_case(&mut self, env: &mut Env<'a>, syntax: &ast::Case<'a>) -> Case<'a> {
        let checker = self.checker;
        let labels = checker.alloc_iter(syntax.labels.iter().filter_map(|label| self.label(env, label)));
        let mut case = Case { labels, guard: None, body: &[] };
        self.check_combination(syntax.labels, &case);
        for variable in case.patterns().flat_map(Pattern::bindings) {
            checker.locals.bring_into_scope(env, variable);
        }
        if let Some(guard) = syntax.guard {
            let guard = checker.condition(env, guard);
            if guard.is_constant(false) {
                checker.error(guard.span, "this case label has a guard that is a constant expression with value false");
            }
            *env = checker.locals.assuming(env, guard, true);
            case.guard = Some(guard);
        }
        for pattern in case.patterns() {
            self.add_pattern(pattern, case.is_unguarded());
        }
        case
    }

    fn label(&mut self, env: &Env<'a>, syntax: &ast::Label<'a>) -> Option<Label<'a>> {
        let checker = self.checker;
        let span = syntax.span();
        let must_precede_default = matches!(syntax, ast::Label::Null(_) | ast::Label::Pattern(_));
        if self.is_closed || (self.has_default && must_precede_default) {
            self.report_dominated(span);
        }
        self.is_enhanced |= must_precede_default;
        match syntax {
            ast::Label::Default(_) => {
                if self.has_default {
                    checker.error(span, "duplicate default label");
                } else if self.has_unconditional {
                    checker.error(span, "switch has both an unconditional pattern and a default label");
                }
                self.has_default = true;
                None
            }
            ast::Label::Null(_) => {
                if self.has_null {
                    checker.error(span, "duplicate case label");
                } else if self.selector_type.is_primitive() {
                    checker
                        .error(span, format!("incompatible types: null cannot be converted to {}", self.selector_type));
                }
                self.has_null = true;
                Some(Label::Null)
            }
            ast::Label::Pattern(pattern) => {
                if self.selector_type.is_primitive() {
                    patterns::report_primitive_pattern(checker, span);
                }
                Some(Label::Pattern(patterns::check(checker, env, pattern, self.selector_type, span)))
            }
            ast::Label::Constant(_) if self.selector_type.is_error() => None,
            ast::Label::Constant(expr) if takes_constants(checker, self.selector_type) => self.constant(env, expr),
            ast::Label::Constant(expr) => self.enum_constant(env, expr),
        }
    }

    /// A case has constants, or `null` with or without `default`, or patterns, of which only a lone one may declare.
    fn check_combination(&mut self, labels: &[ast::Label<'a>], case: &Case<'a>) {
        let kind = std::mem::discriminant::<ast::Label>;
        let misfit = match labels {
            [] | [_] => return,
            [ast::Label::Null(_), ast::Label::Default(_), rest @ ..] => {
                self.is_closed = true;
                rest.first()
            }
            [ast::Label::Null(_), second, ..] => Some(second),
            [first, rest @ ..] => rest.iter().find(|label| kind(label) != kind(first)),
        };
        if let Some(misfit) = misfit {
            self.checker.error(misfit.span(), "invalid case label combination").hint("give it a case of its own");
        } else if case.patterns().any(|pattern| !pattern.bindings().is_empty()) {
            self.checker
                .error(labels[1].span(), "patterns that share a case cannot declare variables")
                .hint("write `_` for their names");
        }
    }

    fn constant(&mut self, env: &Env<'a>, label: &'a ast::Expr<'a>) -> Option<Label<'a>> {
        let checker = self.checker;
        let earlier_errors = checker.reporter.count();
        let selector_type = self.selector_type.upper_bound();
        let expr = checker.expect(env, label, selector_type);
        if expr.constant().is_none() && !expr.ty().is_error() {
            checker
                .error(label.span, "constant expression required")
                .hint("a label is a literal, or a final variable that is initialised to one");
        }
        let value = expr.constant().filter(|_| checker.reporter.count() == earlier_errors)?;
        if !self.constants.insert(value.literal()) {
            checker.error(label.span, "duplicate case label");
        }
        self.check_not_dominated(checker.boxed(selector_type), label.span);
        Some(Label::Constant(value))
    }

    fn enum_constant(&mut self, env: &Env<'a>, label: &'a ast::Expr<'a>) -> Option<Label<'a>> {
        let checker = self.checker;
        let constant = self.named_constant(env, label)?;
        if !self.enum_constants.insert(constant) {
            checker.error(label.span, "duplicate case label");
        }
        if !self.ordinals.contains_key(constant) {
            self.ordinals.extend(checker.enum_constants(constant.owner).zip(0..));
        }
        self.check_not_dominated(constant.owner.raw(), label.span);
        Some(Label::EnumConstant(constant.owner, self.ordinals[constant]))
    }

    /// A simple name is looked for in the selector's enum, and any other as an expression is.
    fn named_constant(&self, env: &Env<'a>, label: &'a ast::Expr<'a>) -> Option<&'a Field<'a>> {
        let checker = self.checker;
        let is_constant = |field: &&Field| field.flags.contains(Flags::ENUM_CONSTANT);
        let selector_enum = enum_class(self.selector_type);
        let found = if let (Some(class), ast::ExprKind::Name(name)) = (selector_enum, label.kind) {
            checker.fields_named(class, name).into_iter().find(is_constant)
        } else {
            match checker.expect(env, label, self.selector_type.upper_bound()).kind {
                ExprKind::Error => return None,
                ExprKind::Field { field, .. } if label.as_path().is_some() => Some(field).filter(is_constant),
                _ => None,
            }
        };
        if found.is_none() {
            let message = match selector_enum {
                Some(class) => format!("an enum switch case label must be a constant of {class}"),
                None => format!("a switch on {} takes only patterns and enum constants", self.selector_type),
            };
            checker.error(label.span, message);
        }
        found
    }

    fn add_pattern(&mut self, pattern: &'a Pattern<'a>, is_unguarded: bool) {
        let checker = self.checker;
        if pattern.ty.is_error() || self.selector_type.is_error() {
            return;
        }
        if is_unguarded && pattern.is_unconditional(checker, self.selector_type) {
            if self.has_unconditional {
                checker.error(pattern.span, "duplicate unconditional pattern");
            }
            self.has_unconditional = true;
        }
        if self.is_dominated(pattern) {
            self.report_dominated(pattern.span);
        }
        if is_unguarded {
            self.unguarded.entry(checker.erased(pattern.ty)).or_default().push(pattern);
        }
    }

    fn check_not_dominated(&self, constant_type: Type<'a>, span: Span) {
        if self.is_dominated(&Pattern { ty: constant_type, kind: PatternKind::Type(None), span }) {
            self.report_dominated(span);
        }
    }

    fn is_dominated(&self, later: &Pattern<'a>) -> bool {
        let checker = self.checker;
        let dominates = |earlier: &&Pattern<'a>| patterns::dominates(checker, earlier, later);
        let Some(class) = checker.erasure(later.ty).class() else {
            return self.unguarded.values().flatten().any(dominates);
        };
        let ancestors = checker.ancestors(class).iter();
        ancestors.filter_map(|above| self.unguarded.get(&checker.erased(above.raw()))).flatten().any(dominates)
    }

    fn report_dominated(&self, span: Span) {
        self.checker
            .error(span, "this case label is dominated by a preceding case label")
            .hint("it could never be chosen; put the more specific case first");
    }
}

/// Whether a switch on this type has numbers or strings for its constants.
fn takes_constants<'a>(checker: &Checker<'a>, ty: Type<'a>) -> bool {
    checker.unboxed(ty).is_some_and(|primitive| primitive.widens_to(Primitive::Int))
        || ty.upper_bound() == checker.string()
}

fn enum_class<'a>(ty: Type<'a>) -> Option<&'a Class<'a>> {
    ty.upper_bound().class().filter(|class| class.kind == ClassKind::Enum)
}
