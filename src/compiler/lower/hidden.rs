//! The values that objects carry, and constructors are passed, beside those that the source declares.
//!
//! An inner class keeps its enclosing instance in `this$0`, and a local class each captured variable `x` in `val$x`.
//! A constructor's parameters are: the enclosing instance, an enum constant's name and ordinal, the declared
//! parameters, and the captured variables.

use crate::compiler::model::{Class, Method, Model, Type, Variable};
use crate::compiler::syntax::ast::ClassKind;
use crate::program::{self, FieldRef, Symbol};

/// A value that code refers to, and that a lambda or a class may have to capture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Capturable<'a> {
    Variable(&'a Variable<'a>),
    This,
    /// The immediately enclosing instance.
    Outer,
    EnumName,
    EnumOrdinal,
}

impl<'a> Capturable<'a> {
    /// Its erased type in the code of `class`.
    pub fn ty(self, model: &Model<'a>, class: &'a Class<'a>) -> Type<'a> {
        match self {
            Self::Variable(variable) => model.erasure(variable.ty),
            Self::This => class.raw(),
            Self::Outer => class.outer_instance.map_or(Type::Null, Class::raw),
            Self::EnumName => model.string(),
            Self::EnumOrdinal => Type::INT,
        }
    }

    /// The field in which objects of `class` keep it.
    pub fn field(self, class: &'a Class<'a>) -> Option<FieldRef> {
        let name = match self {
            Self::Outer => {
                // The number tells the fields of a nest of classes apart.
                let further_instances = enclosing_instances(class.outer_instance?).count();
                format!("this${further_instances}")
            }
            Self::Variable(variable) => {
                let name = variable.name.text;
                let earlier = class.completion.captures.get().iter().take_while(|&&other| other != variable);
                let namesakes = earlier.filter(|other| other.name.text == name).count();
                format!("val${name}{}", "$".repeat(namesakes))
            }
            Self::This | Self::EnumName | Self::EnumOrdinal => return None,
        };
        Some(FieldRef { class: class.symbol, name: Symbol::new(&name), ty: None })
    }
}

/// The classes of the instances that enclose an object of `class`, nearest first.
pub fn enclosing_instances<'a>(class: &'a Class<'a>) -> impl Iterator<Item = &'a Class<'a>> {
    std::iter::successors(class.outer_instance, |outer| outer.outer_instance)
}

/// An enum, or the class of one of its constants.
pub fn is_enum<'a>(model: &Model<'a>, class: &'a Class<'a>) -> bool {
    model.superclasses(class).take(2).any(|class| class.kind == ClassKind::Enum)
}

/// What a method is passed before and after its declared parameters.
#[derive(Default)]
pub struct HiddenParameters<'a> {
    pub leading: Vec<Capturable<'a>>,
    pub trailing: Vec<Capturable<'a>>,
}

impl<'a> HiddenParameters<'a> {
    pub fn of_constructors(model: &Model<'a>, class: &'a Class<'a>) -> Self {
        let mut leading = Vec::new();
        if class.outer_instance.is_some() {
            leading.push(Capturable::Outer);
        }
        if is_enum(model, class) {
            leading.extend([Capturable::EnumName, Capturable::EnumOrdinal]);
        }
        let captures = class.completion.captures.get().iter();
        Self { leading, trailing: captures.map(|variable| Capturable::Variable(variable)).collect() }
    }

    pub fn of_method(model: &Model<'a>, method: &Method<'a>) -> Self {
        if method.is_constructor() { Self::of_constructors(model, method.owner) } else { Self::default() }
    }

    pub fn all(&self) -> impl Iterator<Item = Capturable<'a>> {
        self.leading.iter().chain(&self.trailing).copied()
    }
}

/// The types of the compiled method's parameters, the hidden ones too.
pub fn erased_parameters<'a>(model: &Model<'a>, method: &'a Method<'a>) -> Vec<program::Type> {
    let hidden = HiddenParameters::of_method(model, method);
    let erase_hidden = |value: &Capturable<'a>| model.erased(value.ty(model, method.owner));
    let mut types: Vec<program::Type> = hidden.leading.iter().map(erase_hidden).collect();
    types.extend(model.signature(method).parameters.iter().map(|&ty| model.erased(ty)));
    types.extend(hidden.trailing.iter().map(erase_hidden));
    types
}
