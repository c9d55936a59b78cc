//! Access control (JLS 6.6).

use super::{Class, LexicalScope, Model, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::Flags;

/// Whether code in `scope` may use a member of `owner` with these flags. `receiver` is the type through which an
/// instance member is reached.
pub fn is_accessible<'a>(
    model: &Model<'a>,
    scope: LexicalScope<'a>,
    flags: Flags,
    owner: &'a Class<'a>,
    receiver: Option<Type<'a>>,
) -> bool {
    if flags.contains(Flags::PUBLIC) {
        return true;
    }
    if flags.contains(Flags::PRIVATE) {
        return scope.class.is_some_and(|class| class.top_level() == owner.top_level());
    }
    if scope.unit.package == owner.package() {
        return true;
    }
    // JLS 6.6.2.1: a subclass reaches a protected instance member only in objects of its own type.
    let grants_access = |class: &'a Class<'a>| {
        let is_own_type = |receiver| model.as_super(receiver, class).is_some();
        model.is_subclass(class, owner) && (flags.contains(Flags::STATIC) || receiver.is_none_or(is_own_type))
    };
    flags.contains(Flags::PROTECTED) && scope.class.is_some_and(|class| class.enclosing().any(grants_access))
}

pub(super) fn is_class_accessible<'a>(model: &Model<'a>, scope: LexicalScope<'a>, class: &'a Class<'a>) -> bool {
    is_accessible(model, scope, class.flags, class, None)
}

/// A member can be selected only from a type that is accessible itself, however public the member is (JLS 6.6.1).
pub fn check_receiver_class<'a>(model: &Model<'a>, scope: LexicalScope<'a>, site: Type<'a>, member: &str, span: Span) {
    if let Some(class) = inaccessible_erasure(model, scope, site) {
        model.error(span, format!("{member} is defined in an inaccessible class or interface: {class}"));
    }
}

/// Checks a type that the code at `span` uses without naming it, such as that of a lambda's parameter.
pub fn check_implicit_type<'a>(model: &Model<'a>, scope: LexicalScope<'a>, ty: Type<'a>, span: Span) {
    if let Some(class) = inaccessible_erasure(model, scope, ty) {
        model.error(span, denial(class.simple_name, class.flags, class.outer.unwrap_or(class)));
    }
}

/// The class of a type, or of an array's elements, unless it is accessible.
fn inaccessible_erasure<'a>(model: &Model<'a>, scope: LexicalScope<'a>, ty: Type<'a>) -> Option<&'a Class<'a>> {
    let innermost = std::iter::successors(Some(ty), |ty| ty.element()).last()?;
    // A hidden class of the library may be the common superclass of two classes that have no such one in the JDK.
    let class = innermost.upper_bound().class().filter(|class| !class.is_in_library())?;
    let is_usable = is_accessible(model, scope, class.flags | Flags::STATIC, class.outer.unwrap_or(class), None);
    (!is_usable).then_some(class)
}

/// The message for a member that is not accessible.
pub fn denial(member: &str, flags: Flags, owner: &Class) -> String {
    let access = flags & Flags::ACCESS;
    if access.is_empty() {
        format!("{member} is not public in {owner}; cannot be accessed from outside package")
    } else {
        format!("{member} has {} access in {owner}", access.keyword())
    }
}

/// Whether a member with these flags, declared in `owner`, is a member of its subclass `heir` (JLS 8.2).
pub fn is_inherited<'a>(flags: Flags, owner: &'a Class<'a>, heir: &'a Class<'a>) -> bool {
    owner == heir
        || flags.intersects(Flags::PUBLIC | Flags::PROTECTED)
        || (!flags.contains(Flags::PRIVATE) && owner.package() == heir.package())
}

/// Whether `flags` give less access than `other`.
pub fn is_weaker(flags: Flags, other: Flags) -> bool {
    const ASCENDING: [Flags; 4] = [Flags::PRIVATE, Flags::empty(), Flags::PROTECTED, Flags::PUBLIC];
    let rank = |flags: Flags| ASCENDING.iter().position(|&access| access == flags & Flags::ACCESS).unwrap_or(0);
    rank(flags) < rank(other)
}
