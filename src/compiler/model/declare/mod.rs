//! Making the symbols of source classes.
//!
//! A class is declared in two steps. *Entering* makes its symbol and those of its member classes, and looks up no
//! name. *Completing* resolves its header and the signatures of its members. All classes outside method bodies are
//! entered before any is completed, so declarations may refer to one another in any order.

mod classes;
mod headers;
mod members;
pub mod modifiers;

pub(super) use self::headers::{resolve_supertypes, supertypes_height};
use self::members::MemberDeclarer;
use super::imports::Import;
use super::{
    Class, CompilationUnit, Imports, LexicalScope, Model, Nesting, ScopeEntry, Signature, Supertypes, Type,
    qualified_name,
};
use crate::compiler::syntax::ast::{self, dotted};

/// Declares everything outside method bodies, and returns the top-level classes.
pub fn compilation_units<'a>(model: &Model<'a>, parsed: &[ast::Unit<'a>]) -> Vec<&'a Class<'a>> {
    let mut units = Vec::new();
    let mut top_level = Vec::new();
    for syntax in parsed {
        let package = model.alloc_str(&dotted(syntax.package));
        model.classes.add_source_package(package);
        let imports = model.alloc_map(syntax.imports, |&import| Import::new(import));
        let unit = model.alloc(CompilationUnit { package, imports });
        units.push(unit);
        for declaration in syntax.classes {
            if let Some(class) = classes::enter(model, declaration, LexicalScope::of_unit(unit), Nesting::TopLevel) {
                top_level.push(class);
            }
        }
    }
    for unit in &units {
        Imports::of(model, unit).check_classes();
    }
    for class in &top_level {
        complete(model, class);
    }
    for unit in &units {
        Imports::of(model, unit).check_members();
    }
    top_level
}

pub fn local_class<'a>(
    model: &Model<'a>,
    declaration: &'a ast::Class<'a>,
    scope: LexicalScope<'a>,
) -> Option<&'a Class<'a>> {
    let name = declaration.name.text;
    let mut same_method = scope.entries().take_while(|(_, barriers)| !barriers.class_body);
    if same_method.any(|(entry, _)| matches!(entry, ScopeEntry::LocalClass(other) if other.simple_name == name)) {
        model.error(declaration.span, format!("class {name} is already defined in this method"));
    }
    let class = classes::enter(model, declaration, scope, Nesting::Local)?;
    complete(model, class);
    Some(class)
}

/// `constructor` is the signature of its one constructor (JLS 15.9.5.1).
pub fn anonymous_class<'a>(
    model: &Model<'a>,
    declaration: &'a ast::Class<'a>,
    scope: LexicalScope<'a>,
    supertype: Type<'a>,
    constructor: Signature<'a>,
) -> Option<&'a Class<'a>> {
    let class = classes::enter(model, declaration, scope, Nesting::Anonymous)?;
    let supertypes = if supertype.is_interface() {
        Supertypes { superclass: Some(model.object()), interfaces: model.alloc_slice(&[supertype]) }
    } else {
        Supertypes { superclass: Some(supertype), interfaces: &[] }
    };
    class.completion.supertypes.set(Some(supertypes));
    complete_member_classes(model, class);
    MemberDeclarer::new(model, class).declare(declaration, constructor);
    Some(class)
}

/// The abstract class whose members an intersection of these classes and interfaces has (JLS 4.9).
pub fn notional_class<'a>(model: &Model<'a>, parts: &'a [Type<'a>], unit: &CompilationUnit<'a>) -> &'a Class<'a> {
    let simple_name = model.alloc_str(&Type::Intersection(parts).to_string());
    let name = model.alloc_str(&qualified_name(unit.package, "&"));
    let class = model.alloc(Class { simple_name, flags: ast::Flags::ABSTRACT, ..Class::missing(name) });
    let supertypes = match parts.split_first() {
        Some((&first, interfaces)) if !first.is_interface() => Supertypes { superclass: Some(first), interfaces },
        _ => Supertypes { superclass: Some(model.object()), interfaces: parts },
    };
    class.completion.supertypes.set(Some(supertypes));
    class
}

/// The rules for the form of `A & B & C`, in a bound or a cast (JLS 4.4, 15.16). Returns false after an error.
pub fn check_intersection<'a>(model: &Model<'a>, parts: &[Type<'a>], written: &[ast::Type<'a>]) -> bool {
    for (index, (&part, written)) in parts.iter().zip(written).enumerate() {
        let message = match part {
            Type::Error => return false,
            _ if index > 0 && matches!(parts[0], Type::Variable(_)) => {
                "a type variable may not be followed by other bounds"
            }
            _ if index > 0 && !part.is_interface() => "interface expected here",
            Type::Class(class, _) if parts[..index].iter().any(|earlier| earlier.class() == Some(class)) => {
                "repeated interface"
            }
            Type::Class(..) | Type::Variable(_) => continue,
            _ => "a class, an interface or a type variable is required here",
        };
        model.error(written.span, message);
        return false;
    }
    true
}

/// Completes a class and then its member classes, which is the order of javac's errors.
fn complete<'a>(model: &Model<'a>, class: &'a Class<'a>) {
    let Some(declaration) = class.declaration() else { return };
    let earlier_errors = model.reporter.count();
    headers::complete(model, class, declaration);
    MemberDeclarer::new(model, class).declare(declaration, Signature::plain(&[], Type::Void));
    model.reporter.sort_by_position_from(earlier_errors);
    complete_member_classes(model, class);
}

fn complete_member_classes<'a>(model: &Model<'a>, class: &'a Class<'a>) {
    for member in class.completion.member_classes.get() {
        complete(model, member);
    }
}
