//! Java's types (JLS 4), and what can be said of one without looking at any class's header.

use std::cell::Cell;
use std::fmt;

use super::Class;
use super::inference::InferenceVariable;
use crate::compiler::syntax::ast::{Primitive, Wildcard};
use crate::{limits, program};

#[derive(Clone, Copy, PartialEq)]
pub enum Type<'a> {
    /// Stands for a type after an error, and fits everywhere so that the error has no echo.
    Error,
    Void,
    Null,
    Primitive(Primitive),
    /// One argument for each of [`Class::all_type_parameters`], or none for a raw type.
    Class(&'a Class<'a>, &'a [Type<'a>]),
    Array(&'a Type<'a>),
    Variable(&'a TypeVariable<'a>),
    Inference(&'a InferenceVariable<'a>),
    Wildcard(Wildcard<&'a Type<'a>>),
    /// The class, if there is one, comes first.
    Intersection(&'a [Type<'a>]),
}

/// A type parameter, or the capture of a wildcard.
pub struct TypeVariable<'a> {
    pub name: &'a str,
    pub upper: Cell<Type<'a>>,
    /// Only the capture of `? super T` has one.
    pub lower: Option<Type<'a>>,
    /// The wildcard that it is the capture of.
    pub captured: Option<Type<'a>>,
}

impl<'a> TypeVariable<'a> {
    /// A type parameter whose bound is yet to be set.
    pub fn new(name: &'a str) -> Self {
        Self { name, upper: Cell::new(Type::Error), lower: None, captured: None }
    }
}

impl<'a> Type<'a> {
    pub const BOOLEAN: Self = Self::Primitive(Primitive::Boolean);
    pub const INT: Self = Self::Primitive(Primitive::Int);

    /// Looks through inference variables that have been given their type.
    pub fn actual(mut self) -> Self {
        while let Self::Inference(variable) = self
            && let Some(instance) = variable.instantiation()
        {
            self = instance;
        }
        self
    }

    pub fn is_error(self) -> bool {
        matches!(self.actual(), Self::Error)
    }

    pub fn primitive(self) -> Option<Primitive> {
        match self {
            Self::Primitive(primitive) => Some(primitive),
            _ => None,
        }
    }

    pub fn is_primitive(self) -> bool {
        self.primitive().is_some()
    }

    /// True of the null type and the error type too.
    pub fn is_reference(self) -> bool {
        !matches!(self, Self::Primitive(_) | Self::Void)
    }

    pub fn class(self) -> Option<&'a Class<'a>> {
        match self.actual() {
            Self::Class(class, _) => Some(class),
            _ => None,
        }
    }

    pub fn is_class(self, name: &str) -> bool {
        self.class().is_some_and(|class| class.name == name)
    }

    pub fn is_object(self) -> bool {
        self.class().is_some_and(Class::is_object)
    }

    pub fn is_interface(self) -> bool {
        self.class().is_some_and(Class::is_interface)
    }

    pub fn arguments(self) -> &'a [Self] {
        match self.actual() {
            Self::Class(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub fn is_raw(self) -> bool {
        matches!(self.actual(), Self::Class(class, []) if class.is_generic())
    }

    pub fn is_wildcard(self) -> bool {
        matches!(self, Self::Wildcard(_))
    }

    pub fn has_wildcards(self) -> bool {
        self.arguments().iter().any(|argument| argument.is_wildcard())
    }

    /// The first bound above a type variable that is not one itself.
    pub fn upper_bound(self) -> Self {
        let mut ty = self.actual();
        while let Self::Variable(variable) = ty {
            ty = variable.upper.get().actual();
        }
        ty
    }

    /// The classes and arrays whose members this type has.
    pub fn components(self) -> Vec<Self> {
        match self.upper_bound() {
            Self::Intersection(parts) => parts.iter().flat_map(|part| part.components()).collect(),
            other => vec![other],
        }
    }

    /// The classes among its components.
    pub fn component_classes(self) -> Vec<&'a Class<'a>> {
        self.components().into_iter().filter_map(Self::class).collect()
    }

    pub fn element(self) -> Option<Self> {
        match self.upper_bound() {
            Self::Array(element) => Some(*element),
            _ => None,
        }
    }

    /// Whether `test` holds of this type or of one inside it. Bounds of variables are not inside.
    pub fn mentions(self, test: &mut impl FnMut(Self) -> bool) -> bool {
        let ty = self.actual();
        if test(ty) {
            return true;
        }
        match ty {
            Self::Class(_, parts) | Self::Intersection(parts) => parts.iter().any(|part| part.mentions(test)),
            Self::Array(inner) | Self::Wildcard(Wildcard::Extends(inner) | Wildcard::Super(inner)) => {
                inner.mentions(test)
            }
            _ => false,
        }
    }

    pub fn mentions_error(self) -> bool {
        self.mentions(&mut Self::is_error)
    }

    pub fn mentions_type_variable(self) -> bool {
        self.mentions(&mut |part| matches!(part, Self::Variable(_)))
    }

    pub fn mentions_capture(self) -> bool {
        self.mentions(&mut Self::is_capture)
    }

    pub fn is_capture(self) -> bool {
        matches!(self, Self::Variable(variable) if variable.captured.is_some())
    }

    /// A chain of generic calls can double a type's size with each link.
    pub fn is_too_large(self) -> bool {
        let mut parts = 0;
        self.mentions(&mut |_| {
            parts += 1;
            parts > limits::TYPE_SIZE
        })
    }

    /// Whether it is free of open inference variables (JLS 18.1.1).
    pub fn is_proper(self) -> bool {
        !self.mentions(&mut |part| matches!(part, Self::Inference(_)))
    }

    /// Whether it is all there at run time (JLS 4.7).
    pub fn is_reifiable(self) -> bool {
        match self.actual() {
            Self::Class(_, arguments) => {
                arguments.iter().all(|argument| *argument == Self::Wildcard(Wildcard::Unbounded))
            }
            Self::Array(element) => element.is_reifiable(),
            Self::Variable(_) | Self::Intersection(_) => false,
            _ => true,
        }
    }
}

impl Primitive {
    pub fn erased(self) -> program::Type {
        use program::Type as T;
        [T::BOOLEAN, T::BYTE, T::SHORT, T::CHAR, T::INT, T::LONG, T::FLOAT, T::DOUBLE][self as usize]
    }

    /// The letter of the JVM's descriptors.
    pub fn letter(self) -> char {
        char::from(b"ZBSCIJFD"[self as usize])
    }

    pub fn box_name(self) -> &'static str {
        [
            "java.lang.Boolean",
            "java.lang.Byte",
            "java.lang.Short",
            "java.lang.Character",
            "java.lang.Integer",
            "java.lang.Long",
            "java.lang.Float",
            "java.lang.Double",
        ][self as usize]
    }

    pub fn is_numeric(self) -> bool {
        self != Self::Boolean
    }

    pub fn is_integral(self) -> bool {
        (Self::Byte..=Self::Long).contains(&self)
    }

    /// Identity or a widening primitive conversion.
    pub fn widens_to(self, other: Self) -> bool {
        self == other || (self.is_numeric() && self < other && other != Self::Char)
    }
}

/// Types with commas between them, as messages show them.
pub fn comma_separated(types: &[Type]) -> String {
    types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.actual() {
            Self::Error => f.write_str("<unknown>"),
            Self::Void => f.write_str("void"),
            Self::Null => f.write_str("null"),
            Self::Primitive(primitive) => f.write_str(primitive.keyword()),
            Self::Class(class, arguments) => {
                let inherited = arguments.len().saturating_sub(class.type_parameters.len());
                match &arguments[inherited..] {
                    [] => write!(f, "{class}"),
                    own => write!(f, "{class}<{}>", comma_separated(own)),
                }
            }
            Self::Array(element) => write!(f, "{element}[]"),
            Self::Variable(TypeVariable { captured: Some(wildcard), .. }) => write!(f, "capture of {wildcard}"),
            Self::Variable(variable) => f.write_str(variable.name),
            Self::Inference(variable) => f.write_str(variable.name),
            Self::Wildcard(Wildcard::Unbounded) => f.write_str("?"),
            Self::Wildcard(Wildcard::Extends(bound)) => write!(f, "? extends {bound}"),
            Self::Wildcard(Wildcard::Super(bound)) => write!(f, "? super {bound}"),
            Self::Intersection(parts) => {
                f.write_str(&parts.iter().map(Self::to_string).collect::<Vec<_>>().join(" & "))
            }
        }
    }
}
