//! Type patterns and record patterns (JLS 14.30).

mod exhaustiveness;

pub use self::exhaustiveness::is_exhaustive;
use super::Checker;
use super::env::Env;
use super::poly::Mismatch;
use super::tree::{Component, Pattern, PatternKind};
use crate::compiler::model::{Class, Model, Type, VariableKind, inference};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, UNNAMED};

/// Checks a pattern against which values of the type `matched` are tried. A misfit of the whole is put on `blamed`.
pub fn check<'a>(
    checker: &Checker<'a>,
    env: &Env<'a>,
    syntax: &ast::Pattern<'a>,
    matched: Type<'a>,
    blamed: Span,
) -> &'a Pattern<'a> {
    checker.alloc(PatternChecker { checker, env: *env }.pattern(syntax, matched, blamed))
}

/// Its `env` gains each pattern variable, so that no later one takes the same name.
struct PatternChecker<'a, 'c> {
    checker: &'c Checker<'a>,
    env: Env<'a>,
}

impl<'a> PatternChecker<'a, '_> {
    fn pattern(&mut self, syntax: &ast::Pattern<'a>, matched: Type<'a>, blamed: Span) -> Pattern<'a> {
        let checker = self.checker;
        let types = checker.types(&self.env);
        let ty = match syntax.kind {
            ast::PatternKind::Type(written) | ast::PatternKind::Variable(ast::Variable { ty: Some(written), .. }) => {
                types.resolve(written)
            }
            ast::PatternKind::Variable(_) => checker.project_upward(matched),
            ast::PatternKind::Record(written, _) => record_type(checker, types.resolve(written), matched, syntax.span),
        };
        check_applicable(checker, ty, matched, blamed);
        let kind = match syntax.kind {
            ast::PatternKind::Type(_) => PatternKind::Type(None),
            ast::PatternKind::Variable(written) => {
                let variable = checker.new_variable(&self.env, written, ty, VariableKind::Binding);
                checker.locals.declare_pattern_variable(&mut self.env, variable);
                PatternKind::Type((written.name.text != UNNAMED).then_some(variable))
            }
            ast::PatternKind::Record(_, nested) => PatternKind::Record(self.components(ty, nested, syntax.span)),
        };
        Pattern { ty, kind, span: syntax.span }
    }

    fn components(&mut self, record: Type<'a>, nested: &[ast::Pattern<'a>], span: Span) -> &'a [Component<'a>] {
        let checker = self.checker;
        let Some(class) = record.class() else { return &[] };
        let accessors = checker.record_accessors(class);
        if accessors.len() != nested.len() {
            let names: Vec<&str> = accessors.iter().map(|accessor| accessor.name).collect();
            checker
                .error(span, format!("incorrect number of nested patterns: {class} has {}", accessors.len()))
                .hint(format!("its components are ({}); `_` matches one that is not needed", names.join(", ")));
        }
        let site = checker.capture(record);
        let mut components = Vec::new();
        for (accessor, syntax) in accessors.into_iter().zip(nested) {
            let ty = checker.project_upward(checker.signature_in(site, accessor).result);
            components.push(Component { accessor, ty, pattern: self.pattern(syntax, ty, syntax.span) });
        }
        checker.alloc_slice(&components)
    }
}

/// The type of a record pattern, whose type arguments are inferred if it has none.
fn record_type<'a>(model: &Model<'a>, written: Type<'a>, matched: Type<'a>, span: Span) -> Type<'a> {
    let Some(class) = written.class().filter(|class| class.kind == ClassKind::Record) else {
        if !written.is_error() {
            model.error(
                span,
                format!("deconstruction patterns can only be applied to records, {written} is not a record"),
            );
        }
        return Type::Error;
    };
    if !written.is_raw() {
        return written;
    }
    parameterization_below(model, class, matched).unwrap_or_else(|| {
        model.error(span, format!("cannot infer the type arguments of {class} from {matched}"));
        Type::Error
    })
}

/// The type that an instance of `class` must have if it is a `matched` too; `None` if it cannot be one (JLS 18.5.5).
///
/// Given `record Ok<T, E>(..) implements Result<T>`, an `Ok` that is a `Result<String>` is an `Ok<String, ?>`.
fn parameterization_below<'a>(model: &Model<'a>, class: &'a Class<'a>, matched: Type<'a>) -> Option<Type<'a>> {
    let unknowns = inference::unbounded_variables(model, model.bounded_parameters(class));
    for known in model.receiver_type(matched).components() {
        let Type::Class(ancestor, arguments) = known else { continue };
        let open_arguments = model.arguments_as_super(Type::Class(class, unknowns), ancestor);
        for (&open, &argument) in open_arguments.iter().zip(arguments) {
            if open.is_proper() || model.trail.attempt(|| model.is_same_type(open, argument)) {
                continue;
            }
            // `List<α>` may be what a wildcard or a type parameter stands for, and then lies within its bound.
            let Type::Variable(variable) = argument else { return None };
            model.trail.attempt(|| model.is_subtype(open, variable.upper.get()));
        }
    }
    let inferred = model.alloc_map(unknowns, |unknown| {
        let Type::Inference(unknown) = unknown else { unreachable!("they were made as inference variables") };
        unknown.proper_equal().unwrap_or(Type::Wildcard(ast::Wildcard::Unbounded))
    });
    Some(model.project_upward(Type::Class(class, inferred)))
}

/// A value of the type `matched` must be testable for the pattern's type at run time (JLS 14.30.3).
fn check_applicable<'a>(model: &Model<'a>, tested: Type<'a>, matched: Type<'a>, span: Span) {
    if tested == matched || tested.mentions_error() || matched.mentions_error() {
        return;
    }
    if !model.is_castable(matched, tested) {
        Mismatch::of_types(span, matched, tested).report(model);
    } else if matched.is_primitive() || tested.is_primitive() {
        report_primitive_pattern(model, span);
    } else if !model.is_checkable(matched, tested) {
        model
            .error(span, format!("{matched} cannot be safely cast to {tested}"))
            .hint("type arguments are erased, so only `<?>` can be tested");
    }
}

pub fn report_primitive_pattern(model: &Model, span: Span) {
    model
        .error(span, "primitive types in patterns, instanceof and switch are a preview feature, which jtvm lacks")
        .hint("a switch takes an int, char, short, byte or object, and a primitive component needs its own type");
}

/// Whether `earlier` matches all that `later` does (JLS 14.30.3).
pub fn dominates<'a>(model: &Model<'a>, earlier: &Pattern<'a>, later: &Pattern<'a>) -> bool {
    if earlier.ty.is_error() || later.ty.is_error() || !model.is_erased_subtype(later.ty, earlier.ty) {
        return false;
    }
    match (earlier.kind, later.kind) {
        (PatternKind::Type(_), _) => true,
        (PatternKind::Record(_), PatternKind::Type(_)) => false,
        (PatternKind::Record(these), PatternKind::Record(those)) => {
            these.iter().zip(those).all(|(this, that)| dominates(model, &this.pattern, &that.pattern))
        }
    }
}
