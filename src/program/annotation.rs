//! Java annotations.

use super::{Constant, Symbol, names};

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Annotation {
    pub class: Symbol,
    /// Only the elements that were written, without defaults.
    pub elements: Vec<(Symbol, AnnotationValue)>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum AnnotationValue {
    Constant(Constant),
    Enum { class: Symbol, name: Symbol },
    Annotation(Annotation),
    Array(Vec<AnnotationValue>),
}

impl Annotation {
    /// The default of an annotation's element is kept as an annotation of this class on the element's method.
    pub const DEFAULT: &str = "jtvm.lang.Default";

    pub fn of_default(value: AnnotationValue) -> Self {
        Self { class: Symbol::new(Self::DEFAULT), elements: vec![(Symbol::new("value"), value)] }
    }
    /// The annotation's name without its package or enclosing classes.
    pub fn simple_name(&self) -> &'static str {
        let name = names::without_package(self.class.as_str());
        name.rsplit_once('$').map_or(name, |(_, inner)| inner)
    }

    /// The values of an element that is an array, or its one value; none if it was not written.
    pub fn values(&self, element: &str) -> &[AnnotationValue] {
        match self.elements.iter().find(|(name, _)| name.as_str() == element) {
            Some((_, AnnotationValue::Array(values))) => values,
            Some((_, value)) => std::slice::from_ref(value),
            None => &[],
        }
    }

    /// The strings of an element that is a string or an array of them.
    pub fn strings(&self, element: &str) -> Vec<String> {
        let text = |value: &AnnotationValue| match value {
            AnnotationValue::Constant(Constant::String(text)) => Some(String::from_utf16_lossy(text)),
            _ => None,
        };
        self.values(element).iter().filter_map(text).collect()
    }
}
