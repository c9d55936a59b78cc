//! Which modifiers a declaration may have, and which it has without saying so.

use crate::compiler::model::{Class, Nesting};
use crate::compiler::report::{Reporter, Span};
use crate::compiler::syntax::ast::{self, ClassKind, ExprKind, Flags, Member};

/// Each first flag excludes all the second ones.
const EXCLUSIONS: [(Flags, Flags); 7] = [
    (Flags::PUBLIC, Flags::PROTECTED.union(Flags::PRIVATE)),
    (Flags::PROTECTED, Flags::PRIVATE),
    (Flags::ABSTRACT, Flags::FINAL.union(Flags::NATIVE).union(Flags::SYNCHRONIZED).union(Flags::DEFAULT)),
    (Flags::FINAL, Flags::VOLATILE.union(Flags::SEALED).union(Flags::NON_SEALED)),
    (Flags::SEALED, Flags::NON_SEALED),
    (Flags::DEFAULT, Flags::STATIC.union(Flags::PRIVATE)),
    (Flags::NATIVE, Flags::STRICTFP),
];

/// Reports modifiers that are not `allowed`, or that exclude one another.
pub fn check(reporter: &Reporter, flags: Flags, allowed: Flags, span: Span) {
    let illegal = flags - allowed - Flags::VARARGS - Flags::ENUM_CONSTANT;
    if !illegal.is_empty() {
        reporter.error(span, format!("modifier {} not allowed here", illegal.keyword()));
    }
    for (flag, excluded) in EXCLUSIONS {
        check_exclusion(reporter, flags, flag, excluded, span);
    }
}

fn check_exclusion(reporter: &Reporter, flags: Flags, flag: Flags, excluded: Flags, span: Span) {
    let clashing = flags & excluded;
    if flags.contains(flag) && !clashing.is_empty() {
        reporter
            .error(span, format!("illegal combination of modifiers: {} and {}", flag.keyword(), clashing.keyword()));
    }
}

/// JLS 8.1.1 and 9.1.1.
pub(super) fn of_class(reporter: &Reporter, class: &ast::Class, nesting: Nesting, outer: Option<&Class>) -> Flags {
    let in_interface = nesting == Nesting::Member && outer.is_some_and(Class::is_interface);
    let allowed_by_place = match nesting {
        Nesting::TopLevel => Flags::PUBLIC,
        Nesting::Member if in_interface => Flags::PUBLIC | Flags::STATIC,
        Nesting::Member => Flags::ACCESS | Flags::STATIC,
        Nesting::Local | Nesting::Anonymous => Flags::empty(),
    };
    let sealing = if nesting == Nesting::Local { Flags::empty() } else { Flags::SEALED | Flags::NON_SEALED };
    let allowed_by_kind = match class.kind {
        ClassKind::Class => Flags::ABSTRACT | Flags::FINAL | sealing,
        ClassKind::Interface => Flags::ABSTRACT | sealing,
        ClassKind::Annotation => Flags::ABSTRACT,
        ClassKind::Record => Flags::FINAL,
        ClassKind::Enum => Flags::empty(),
    };
    check(reporter, class.modifiers.flags, allowed_by_place | allowed_by_kind | Flags::STRICTFP, class.span);

    let mut implied = match class.kind {
        ClassKind::Class => Flags::empty(),
        ClassKind::Interface | ClassKind::Annotation => Flags::ABSTRACT,
        // It may leave methods to its constants. Lowering drops the flag if it does not.
        ClassKind::Enum if class.members.iter().any(is_constant_with_body) => Flags::ABSTRACT,
        ClassKind::Enum | ClassKind::Record => Flags::FINAL,
    };
    implied.set(Flags::STATIC, nesting != Nesting::TopLevel && (class.kind != ClassKind::Class || in_interface));
    implied.set(Flags::PUBLIC, in_interface);
    class.modifiers.flags | implied
}

/// JLS 8.3.1 and 9.3.
pub(super) fn of_field(reporter: &Reporter, field: &ast::Variable, owner: &Class) -> Flags {
    let written = field.modifiers.flags;
    let of_constant = Flags::PUBLIC | Flags::STATIC | Flags::FINAL;
    if owner.is_interface() || written.contains(Flags::ENUM_CONSTANT) {
        check(reporter, written, of_constant, field.name.span);
        return written | of_constant;
    }
    check(reporter, written, of_constant | Flags::ACCESS | Flags::TRANSIENT | Flags::VOLATILE, field.name.span);
    written
}

/// JLS 8.4.3, 8.8.3 and 9.4.
pub(super) fn of_method(reporter: &Reporter, method: &ast::Method, owner: &Class) -> Flags {
    let mut flags = method.modifiers.flags;
    let span = method.name.span;
    let is_constructor = method.result.is_none();
    let general = Flags::ABSTRACT | Flags::STATIC | Flags::STRICTFP;
    let allowed = match (is_constructor, owner.kind) {
        (true, ClassKind::Enum) => Flags::PRIVATE,
        (true, _) => Flags::ACCESS,
        (false, ClassKind::Annotation) => Flags::PUBLIC | Flags::ABSTRACT,
        (false, ClassKind::Interface) => general | Flags::PUBLIC | Flags::PRIVATE | Flags::DEFAULT,
        (false, ClassKind::Record) => general | Flags::ACCESS | Flags::FINAL | Flags::SYNCHRONIZED,
        (false, _) => general | Flags::ACCESS | Flags::FINAL | Flags::SYNCHRONIZED | Flags::NATIVE,
    };
    check(reporter, flags, allowed, span);
    check_exclusion(reporter, flags, Flags::ABSTRACT, Flags::PRIVATE | Flags::STATIC | Flags::STRICTFP, span);
    if owner.is_interface() {
        flags.set(Flags::ABSTRACT, !flags.intersects(Flags::DEFAULT | Flags::STATIC | Flags::PRIVATE));
        flags.set(Flags::PUBLIC, !flags.contains(Flags::PRIVATE));
    } else if is_constructor && owner.kind == ClassKind::Enum {
        flags |= Flags::PRIVATE;
    }
    flags | variable_arity(method.parameters)
}

/// `VARARGS` if the last parameter is written with `...`.
pub fn variable_arity(parameters: &[ast::Variable]) -> Flags {
    parameters.last().map_or(Flags::empty(), |last| last.modifiers.flags & Flags::VARARGS)
}

fn is_constant_with_body(member: &Member) -> bool {
    let Member::Field(ast::Variable { initializer: Some(initializer), .. }) = member else { return false };
    matches!(initializer.kind, ExprKind::New(ast::New { class: None, body: Some(_), .. }))
}
