//! Which modifiers a declaration may have, and which it has without saying so.

use super::{Class, Model, Nesting};
use crate::compiler::report::Span;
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

impl<'a> Model<'a> {
    pub fn check_modifiers(&self, flags: Flags, allowed: Flags, span: Span) {
        let illegal = flags - allowed - Flags::VARARGS - Flags::ENUM_CONSTANT;
        if !illegal.is_empty() {
            self.error(span, format!("modifier {} not allowed here", illegal.keyword()));
        }
        EXCLUSIONS.iter().for_each(|&(flag, excluded)| self.check_exclusion(flags, flag, excluded, span));
    }

    fn check_exclusion(&self, flags: Flags, flag: Flags, excluded: Flags, span: Span) {
        if flags.contains(flag) && flags.intersects(excluded) {
            self.error(
                span,
                format!("illegal combination of modifiers: {} and {}", flag.keyword(), (flags & excluded).keyword()),
            );
        }
    }

    pub(super) fn class_flags(&self, class: &ast::Class<'a>, nesting: Nesting, outer: Option<&Class>) -> Flags {
        let in_interface = nesting == Nesting::Member && outer.is_some_and(Class::is_interface);
        let by_place = match nesting {
            Nesting::TopLevel => Flags::PUBLIC,
            Nesting::Member if in_interface => Flags::PUBLIC | Flags::STATIC,
            Nesting::Member => Flags::ACCESS | Flags::STATIC,
            Nesting::Local | Nesting::Anonymous => Flags::empty(),
        };
        let sealing = if nesting == Nesting::Local { Flags::empty() } else { Flags::SEALED | Flags::NON_SEALED };
        let (by_kind, mut implied) = match class.kind {
            ClassKind::Class => (Flags::ABSTRACT | Flags::FINAL | sealing, Flags::empty()),
            ClassKind::Interface | ClassKind::Annotation => (Flags::ABSTRACT | sealing, Flags::ABSTRACT),
            ClassKind::Record => (Flags::FINAL, Flags::FINAL),
            ClassKind::Enum => (
                Flags::empty(),
                if class.members.iter().any(is_constant_with_body) { Flags::ABSTRACT } else { Flags::FINAL },
            ),
        };
        self.check_modifiers(class.modifiers.flags, by_place | by_kind | Flags::STRICTFP, class.span);
        implied.set(Flags::STATIC, nesting != Nesting::TopLevel && (class.kind != ClassKind::Class || in_interface));
        implied.set(Flags::PUBLIC, in_interface);
        class.modifiers.flags | implied
    }

    pub(super) fn field_flags(&self, field: &ast::Variable<'a>, owner: &Class) -> Flags {
        let (flags, constant) = (field.modifiers.flags, Flags::PUBLIC | Flags::STATIC | Flags::FINAL);
        let is_constant = owner.is_interface() || flags.contains(Flags::ENUM_CONSTANT);
        let allowed =
            if is_constant { constant } else { constant | Flags::ACCESS | Flags::TRANSIENT | Flags::VOLATILE };
        self.check_modifiers(flags, allowed, field.name.span);
        if is_constant { flags | constant } else { flags }
    }

    pub(super) fn method_flags(&self, method: &ast::Method<'a>, owner: &Class) -> Flags {
        let mut flags = method.modifiers.flags;
        let general = Flags::ABSTRACT | Flags::STATIC | Flags::STRICTFP;
        let allowed = match (method.result, owner.kind) {
            (None, ClassKind::Enum) => Flags::PRIVATE,
            (None, _) => Flags::ACCESS,
            (_, ClassKind::Annotation) => Flags::PUBLIC | Flags::ABSTRACT,
            (_, ClassKind::Interface) => general | Flags::PUBLIC | Flags::PRIVATE | Flags::DEFAULT,
            _ => general | Flags::ACCESS | Flags::FINAL | Flags::SYNCHRONIZED | Flags::NATIVE,
        };
        self.check_modifiers(flags, allowed, method.name.span);
        self.check_exclusion(
            flags,
            Flags::ABSTRACT,
            Flags::PRIVATE | Flags::STATIC | Flags::STRICTFP,
            method.name.span,
        );
        if owner.is_interface() {
            flags.set(Flags::ABSTRACT, !flags.intersects(Flags::DEFAULT | Flags::STATIC | Flags::PRIVATE));
            flags.set(Flags::PUBLIC, !flags.contains(Flags::PRIVATE));
        } else if method.result.is_none() && owner.kind == ClassKind::Enum {
            flags |= Flags::PRIVATE;
        }
        flags | method.parameters.last().map_or(Flags::empty(), |last| last.modifiers.flags & Flags::VARARGS)
    }
}

fn is_constant_with_body(member: &Member) -> bool {
    let Member::Field(ast::Variable { initializer: Some(initializer), .. }) = member else { return false };
    matches!(initializer.kind, ExprKind::New(ast::New { class: None, body: Some(_), .. }))
}
