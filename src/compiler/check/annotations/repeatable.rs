//! Repeatable annotations and their containers (JLS 9.6.3, 9.7.5), and the other rules for meta-annotations.

use rustc_hash::FxHashSet;

use super::{AnnotationChecker, TYPE_PARAMETER, TYPE_USE};
use crate::compiler::model::{Class, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast;
use crate::program::{AnnotationValue, Constant};

impl<'a> AnnotationChecker<'a, '_> {
    /// Checks the `@Target` and the `@Repeatable` among the modifiers of an annotation's declaration.
    pub fn check_meta_annotations(self, class: &'a Class<'a>, modifiers: ast::Modifiers<'a>) {
        let checker = self.checker;
        if let Some(span) = checker.annotations.find(modifiers, "java.lang.annotation.Target") {
            let mut seen = FxHashSet::default();
            if !self.targets(class).into_iter().flatten().all(|target| seen.insert(target)) {
                checker.error(span, "repeated annotation target");
            }
        }
        if let Some(span) = checker.annotations.find(modifiers, "java.lang.annotation.Repeatable")
            && let Some(container) = self.container_of(class)
            && let Some(flaw) = self.flaw_of_container(container, class)
        {
            checker.error(span, format!("{container} cannot be the container of @{class}: {flaw}"));
        }
    }

    /// Checks the second annotation of this class at one place, where those of `present` stand too.
    pub(super) fn check_repetition(
        self,
        class: &'a Class<'a>,
        present: &[&'a Class<'a>],
        contexts: &[&str],
        span: Span,
    ) {
        let message = match self.container_of(class) {
            None => format!("{class} is not a repeatable annotation type"),
            Some(container) if present.contains(&container) => {
                format!("container {container} must not be present at the same time as the elements it contains")
            }
            Some(container) if !self.is_applicable(container, contexts) => {
                format!("container {container} is not applicable here")
            }
            Some(_) => return,
        };
        self.checker.error(span, message);
    }

    fn container_of(self, class: &'a Class<'a>) -> Option<&'a Class<'a>> {
        let repeatable = self.meta_annotation(class, "Repeatable")?;
        let [AnnotationValue::Constant(Constant::Class(container))] = repeatable.values("value") else { return None };
        Some(self.checker.class(container.class_name()?.as_str()))
    }

    fn flaw_of_container(self, container: &'a Class<'a>, class: &'a Class<'a>) -> Option<String> {
        let checker = self.checker;
        let value = checker.declared_methods(container, "value").next();
        if value.and_then(|value| checker.signature(value).result.element()).and_then(Type::class) != Some(class) {
            return Some(format!("it needs an element `{class}[] value()`"));
        }
        let mut elements = checker.members(container).methods.iter();
        if let Some(required) = elements.find(|element| element.name != "value" && super::is_required(element)) {
            return Some(format!("its element {} has no default", required.name));
        }
        if self.retention_rank(container) < self.retention_rank(class) {
            return Some("its retention is shorter".to_owned());
        }
        let lacks =
            |name| self.meta_annotation(class, name).is_some() && self.meta_annotation(container, name).is_none();
        if let Some(name) = ["Documented", "Inherited"].into_iter().find(|&name| lacks(name)) {
            return Some(format!("it is not @{name}"));
        }
        let allows = |target: &str| match target {
            "ANNOTATION_TYPE" => self.is_applicable(class, &[target, "TYPE", TYPE_USE]),
            "TYPE" | TYPE_PARAMETER => self.is_applicable(class, &[target, TYPE_USE]),
            _ => self.is_applicable(class, &[target]),
        };
        let targets = self.targets(container).unwrap_or_else(|| DECLARATION_CONTEXTS.to_vec());
        let excess = targets.into_iter().find(|target| !allows(target))?;
        Some(format!("it is applicable to {excess} too"))
    }

    fn retention_rank(self, class: &'a Class<'a>) -> Option<usize> {
        let policy = self.enum_values(class, "Retention").and_then(|values| values.first().copied()).unwrap_or("CLASS");
        ["SOURCE", "CLASS", "RUNTIME"].iter().position(|&known| known == policy)
    }
}

/// Where an annotation without a `@Target` may stand (JLS 9.6.4.1).
const DECLARATION_CONTEXTS: [&str; 10] = [
    "TYPE",
    "FIELD",
    "METHOD",
    "PARAMETER",
    "CONSTRUCTOR",
    "LOCAL_VARIABLE",
    "PACKAGE",
    "MODULE",
    "RECORD_COMPONENT",
    TYPE_PARAMETER,
];
