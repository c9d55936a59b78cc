//! Entering a class: making its symbol without looking up any name.

use super::modifiers;
use crate::compiler::model::{
    Class, ClassOrigin, Completion, LexicalScope, Model, Nesting, TypeVariable, qualified_name,
};
use crate::compiler::syntax::ast::{self, Flags, Member};
use crate::limits;
use crate::program::Symbol;

/// Enters a class and its member classes; `None` after an error that leaves it without a symbol.
pub fn enter<'a>(
    model: &Model<'a>,
    declaration: &'a ast::Class<'a>,
    scope: LexicalScope<'a>,
    nesting: Nesting,
) -> Option<&'a Class<'a>> {
    let simple_name = declaration.name.text;
    let outer = scope.class;
    let name = model.alloc_str(&binary_name(model, simple_name, scope, nesting));
    let enclosing = || outer.into_iter().flat_map(Class::enclosing);
    let shadows_outer = nesting != Nesting::Anonymous && enclosing().any(|class| class.simple_name == simple_name);
    if model.classes.is_declared_in_source(name) || shadows_outer {
        let shown = if outer.is_some() { simple_name } else { name };
        model.error(declaration.span, format!("duplicate class: {shown}"));
        return None;
    }
    if enclosing().count() >= limits::CLASS_NESTING {
        model.reporter.limit(declaration.span, &format!("classes are nested more than {} deep", limits::CLASS_NESTING));
        return None;
    }

    let flags = modifiers::of_class(model.reporter, declaration, nesting, outer);
    let outer_instance = if flags.contains(Flags::STATIC) { None } else { enclosing_instance(scope) };
    let type_parameters = enter_type_parameters(model, declaration.type_parameters);
    let inherited = match outer_instance {
        Some(outer) if nesting == Nesting::Member => outer.all_type_parameters,
        _ => &[],
    };
    let class = model.alloc(Class {
        name,
        symbol: Symbol::new(name),
        simple_name,
        kind: declaration.kind,
        flags,
        nesting,
        outer,
        outer_instance,
        all_type_parameters: model.alloc_slice(&[inherited, type_parameters].concat()),
        type_parameters,
        origin: ClassOrigin::Source(declaration, scope),
        completion: Completion::default(),
    });
    model.classes.insert(class);
    enter_member_classes(model, class, declaration);
    Some(class)
}

fn enter_member_classes<'a>(model: &Model<'a>, class: &'a Class<'a>, declaration: &ast::Class<'a>) {
    let mut entered = Vec::new();
    for member in declaration.members {
        let Member::Class(member) = member else { continue };
        if let Some(member) = enter(model, member, LexicalScope::of_body(model.arena, class), Nesting::Member) {
            entered.push(member);
        }
    }
    class.completion.member_classes.set(model.alloc_slice(&entered));
}

/// JLS 13.1.
fn binary_name<'a>(model: &Model<'a>, simple_name: &'a str, scope: LexicalScope<'a>, nesting: Nesting) -> String {
    match scope.class {
        None => qualified_name(scope.unit.package, simple_name),
        Some(outer) if nesting == Nesting::Member => format!("{}${simple_name}", outer.name),
        Some(outer) => model.classes.fresh_local_name(outer, simple_name),
    }
}

/// The class of the immediately enclosing instance (JLS 8.1.3). An object whose constructor is still in its
/// prologue is passed over.
fn enclosing_instance<'a>(scope: LexicalScope<'a>) -> Option<&'a Class<'a>> {
    let (class, barriers) = scope.enclosing_classes().find(|(_, barriers)| !barriers.prologue)?;
    (!barriers.static_context).then_some(class)
}

/// The bounds are resolved later, since they may mention any of the parameters.
pub fn enter_type_parameters<'a>(
    model: &Model<'a>,
    mut parameters: &[ast::TypeParameter<'a>],
) -> &'a [&'a TypeVariable<'a>] {
    if let Some(excess) = parameters.get(limits::TYPE_PARAMETERS) {
        let message = format!("the declaration has more than {} type parameters", limits::TYPE_PARAMETERS);
        model.reporter.limit(excess.name.span, &message);
        parameters = &parameters[..limits::TYPE_PARAMETERS];
    }
    for (index, parameter) in parameters.iter().enumerate() {
        let name = parameter.name;
        if parameters[..index].iter().any(|earlier| earlier.name.text == name.text) {
            model.error(name.span, format!("type-variable {} is already defined", name.text));
        }
    }
    model.alloc_map(parameters, |parameter| model.alloc(TypeVariable::new(parameter.name.text)))
}
