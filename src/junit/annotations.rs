//! Annotations as JUnit finds them: on a declaration itself, on its annotations, and on the types above a class.

use crate::program::{Annotation, AnnotationValue, Class, Constant, Program, Symbol, Type};

/// An annotation of JUnit's that the inputs use and the class path lacks.
pub fn missing_junit_class(program: &Program) -> Option<Symbol> {
    let methods = program.inputs().iter().flat_map(|class| &class.methods);
    let mut used = methods.flat_map(|method| &method.annotations).map(|annotation| annotation.class);
    used.find(|&class| class.as_str().starts_with("org.junit.") && program.class(class).is_none())
}

/// The annotations that hold for one declaration, the nearest first.
#[derive(Default)]
pub struct Present<'p>(Vec<&'p Annotation>);

impl<'p> Present<'p> {
    /// Only those that are written there, as JUnit 4 sees a member.
    pub fn directly(annotations: &'p [Annotation]) -> Self {
        Self(annotations.iter().collect())
    }

    /// Also those on these annotations, and on theirs.
    pub fn with_meta(program: &'p Program, annotations: &'p [Annotation]) -> Self {
        let mut present = Self::default();
        present.add(program, annotations.iter());
        present
    }

    /// Also those of its interfaces, and those of its superclasses that are `@Inherited`.
    pub fn on_class(program: &'p Program, class: &'p Class) -> Self {
        let mut present = Self::with_meta(program, &class.annotations);
        for interface in program.superinterfaces(class.name) {
            present.add(program, interface.annotations.iter());
        }
        let above = program.superclasses(class.name).skip(1).flat_map(|above| &above.annotations);
        let inherited = Self::with_all(program, above);
        let is_inherited = |annotation: &&Annotation| meta(program, annotation, "Inherited").is_some();
        present.0.extend(inherited.0.into_iter().filter(is_inherited));
        present
    }

    fn with_all(program: &'p Program, annotations: impl Iterator<Item = &'p Annotation>) -> Self {
        let mut present = Self::default();
        present.add(program, annotations);
        present
    }

    /// A breadth-first search, whose queue is the list itself.
    fn add(&mut self, program: &'p Program, annotations: impl Iterator<Item = &'p Annotation>) {
        let mut next = self.0.len();
        let is_visible = |annotation: &&Annotation| is_visible_at_run_time(program, annotation);
        self.0.extend(annotations.filter(is_visible));
        let mut expanded = Vec::new();
        while let Some(&annotation) = self.0.get(next) {
            next += 1;
            // Repeated annotations stand in a container.
            self.0.extend(annotation.values("value").iter().filter_map(|value| match value {
                AnnotationValue::Annotation(repeated) => Some(repeated),
                _ => None,
            }));
            if !expanded.contains(&annotation.class) {
                expanded.push(annotation.class);
                let declaration = program.class(annotation.class);
                self.0.extend(declaration.iter().flat_map(|class| &class.annotations).filter(is_visible));
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &'p Annotation> {
        self.0.iter().copied()
    }

    pub fn all(&self, class: &str) -> impl Iterator<Item = &'p Annotation> {
        self.iter().filter(move |annotation| annotation.class.as_str() == class)
    }

    pub fn get(&self, class: &str) -> Option<&'p Annotation> {
        self.all(class).next()
    }

    pub fn has(&self, class: &str) -> bool {
        self.get(class).is_some()
    }
}

/// The annotation of `java.lang.annotation` with this name on an annotation's own declaration.
fn meta<'p>(program: &'p Program, annotation: &Annotation, name: &str) -> Option<&'p Annotation> {
    let is_wanted = |meta: &&Annotation| meta.class.as_str().strip_prefix("java.lang.annotation.") == Some(name);
    program.class(annotation.class)?.annotations.iter().find(is_wanted)
}

/// Those of the language itself are of no interest.
fn is_visible_at_run_time(program: &Program, annotation: &Annotation) -> bool {
    !annotation.class.as_str().starts_with("java.")
        && meta(program, annotation, "Retention")
            .is_some_and(|retention| retention.constant("value") == Some("RUNTIME"))
}

/// The elements of an annotation by their types. Each is `None` or empty unless it was written.
pub trait Elements {
    fn string(&self, element: &str) -> Option<String>;
    /// Of any integral type, or a `char`.
    fn number(&self, element: &str) -> Option<i64>;
    fn boolean(&self, element: &str) -> Option<bool>;
    fn classes(&self, element: &str) -> Vec<Type>;
    /// The names of enum constants.
    fn constants(&self, element: &str) -> Vec<&'static str>;

    fn constant(&self, element: &str) -> Option<&'static str> {
        self.constants(element).pop()
    }
}

impl Elements for Annotation {
    fn string(&self, element: &str) -> Option<String> {
        self.strings(element).pop()
    }

    fn number(&self, element: &str) -> Option<i64> {
        match self.values(element).first()? {
            AnnotationValue::Constant(Constant::Int(number)) => Some((*number).into()),
            AnnotationValue::Constant(Constant::Long(number)) => Some(*number),
            _ => None,
        }
    }

    fn boolean(&self, element: &str) -> Option<bool> {
        match self.values(element).first()? {
            AnnotationValue::Constant(Constant::Boolean(value)) => Some(*value),
            _ => None,
        }
    }

    fn classes(&self, element: &str) -> Vec<Type> {
        let class = |value: &AnnotationValue| match value {
            AnnotationValue::Constant(Constant::Class(ty)) => Some(*ty),
            _ => None,
        };
        self.values(element).iter().filter_map(class).collect()
    }

    fn constants(&self, element: &str) -> Vec<&'static str> {
        let name = |value: &AnnotationValue| match value {
            AnnotationValue::Enum { name, .. } => Some(name.as_str()),
            _ => None,
        };
        self.values(element).iter().filter_map(name).collect()
    }
}
