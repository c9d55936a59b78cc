//! Annotations: checked against their declarations, and kept for the container (JLS 9.7).

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::env::Env;
use super::expressions::report_unknown_method;
use super::tree::ExprKind;
use super::{Checker, constants};
use crate::compiler::model::{Class, ClassOrigin, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, ElementValue, Flags};
use crate::limits;
use crate::program::{self, Annotation, AnnotationValue, Symbol};

/// The annotations that have been checked.
#[derive(Default)]
pub struct AnnotationTable {
    /// By the offset of their `@`.
    checked: RefCell<FxHashMap<u32, Annotation>>,
    /// The defaults of elements, by the offset of the element's name.
    defaults: RefCell<FxHashMap<u32, AnnotationValue>>,
    /// Set while a `@Target` or `@Repeatable` of the sources is being evaluated.
    in_meta_annotation: Cell<bool>,
}

impl AnnotationTable {
    pub fn get(&self, syntax: &ast::Annotation) -> Option<Annotation> {
        self.checked.borrow().get(&syntax.span.start).cloned()
    }

    /// The default of an annotation's element, in the form in which it is kept.
    pub fn default_of(&self, element: &ast::Method) -> Option<Annotation> {
        self.defaults.borrow().get(&element.name.span.start).cloned().map(Annotation::of_default)
    }

    /// Where a declaration with these modifiers has an annotation of this class.
    pub(super) fn find(&self, modifiers: ast::Modifiers, class: &str) -> Option<Span> {
        let checked = self.checked.borrow();
        let mut spans = modifiers.annotations.iter().map(|annotation| annotation.span);
        spans.find(|span| checked.get(&span.start).is_some_and(|annotation| annotation.class.as_str() == class))
    }
}

/// Checks the annotations at one place.
#[derive(Clone, Copy)]
pub(super) struct AnnotationChecker<'a, 'c> {
    checker: &'c Checker<'a>,
    env: &'c Env<'a>,
    /// The annotations and arrays around this place.
    depth: usize,
}

impl<'a, 'c> AnnotationChecker<'a, 'c> {
    pub fn new(checker: &'c Checker<'a>, env: &'c Env<'a>) -> Self {
        Self { checker, env, depth: 0 }
    }

    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    /// Checks those of one declaration. `contexts` are the constants of `ElementType` that describe it.
    pub fn check_all(self, annotations: &[ast::Annotation<'a>], contexts: &[&str]) {
        let checker = self.checker;
        let table = &checker.annotations.checked;
        let mut classes = Vec::new();
        for syntax in annotations {
            // A record's component comes here a second time, as a parameter.
            if table.borrow().contains_key(&syntax.span.start) {
                continue;
            }
            let Some(annotation) = self.annotation(syntax) else { continue };
            let class = checker.class(annotation.class.as_str());
            if classes.contains(&class) && self.meta_annotation(class, "Repeatable").is_none() {
                checker.error(syntax.span, format!("{class} is not a repeatable annotation type"));
            } else if !self.is_applicable(class, contexts) {
                checker
                    .error(syntax.span, format!("annotation @{class} is not applicable to this kind of declaration"));
            }
            classes.push(class);
            table.borrow_mut().insert(syntax.span.start, annotation);
        }
    }

    pub fn check_default(self, element: &ast::Method<'a>, value: ElementValue<'a>, ty: Type<'a>) {
        if let Some(value) = self.element_value(value, ty) {
            self.checker.annotations.defaults.borrow_mut().insert(element.name.span.start, value);
        }
    }

    /// The annotation of this name, from `java.lang.annotation`, on the declaration of `class`.
    fn meta_annotation(self, class: &'a Class<'a>, name: &str) -> Option<Annotation> {
        let found = match class.origin {
            ClassOrigin::Binary(binary) => {
                binary.annotations.iter().find(|annotation| annotation.simple_name() == name)?.clone()
            }
            ClassOrigin::Source(declaration, _) => {
                let mut written = declaration.modifiers.annotations.iter();
                let syntax = written.find(|syntax| syntax.name.last().is_some_and(|last| last.text == name))?;
                self.evaluate_meta_annotation(class, syntax)?
            }
            ClassOrigin::Missing => return None,
        };
        let package = program::names::package_of(found.class.as_str());
        (package == "java.lang.annotation").then_some(found)
    }

    /// Only a malformed one holds annotated declarations, and looking into their annotations might never end.
    fn evaluate_meta_annotation(self, class: &'a Class<'a>, syntax: &ast::Annotation<'a>) -> Option<Annotation> {
        let is_busy = &self.checker.annotations.in_meta_annotation;
        if is_busy.get() {
            return None;
        }
        is_busy.set(true);
        let env = Env::of_header(self.checker.arena, class);
        let annotation = AnnotationChecker::new(self.checker, &env).annotation(syntax);
        is_busy.set(false);
        annotation
    }

    /// JLS 9.6.4.1.
    fn is_applicable(self, class: &'a Class<'a>, contexts: &[&str]) -> bool {
        let Some(target) = self.meta_annotation(class, "Target") else { return true };
        let Some((_, AnnotationValue::Array(allowed))) = target.elements.first() else { return true };
        allowed.iter().any(|value| match value {
            AnnotationValue::Enum { name, .. } => name.as_str() == "TYPE_USE" || contexts.contains(&name.as_str()),
            _ => false,
        })
    }

    fn annotation(self, syntax: &ast::Annotation<'a>) -> Option<Annotation> {
        let checker = self.checker;
        let ty = checker.types(self.env).resolve_path(syntax.name);
        if ty.is_error() {
            return None;
        }
        let Some(class) = ty.class().filter(|class| class.kind == ClassKind::Annotation) else {
            checker.error(syntax.span, format!("{ty} is not an annotation type"));
            return None;
        };
        let mut elements: Vec<(Symbol, AnnotationValue)> = Vec::new();
        for &(name, value) in syntax.elements {
            let Some(element) = checker.declared_methods(class, name.text).next() else {
                report_unknown_method(checker, &[class], name.text, "", name.span);
                return None;
            };
            if elements.iter().any(|(earlier, _)| earlier.as_str() == name.text) {
                checker.error(name.span, format!("duplicate element '{}' in annotation @{class}", name.text));
            }
            let value = self.element_value(value, checker.signature(element).result)?;
            elements.push((Symbol::new(name.text), value));
        }
        self.check_required_elements(class, syntax);
        Some(Annotation { class: class.symbol, elements })
    }

    /// A compiled annotation does not say which of its elements have defaults, so it requires none.
    fn check_required_elements(self, class: &'a Class<'a>, syntax: &ast::Annotation<'a>) {
        for element in self.checker.members(class).methods {
            let is_required = element.declaration().is_some_and(|declaration| declaration.default_value.is_none());
            let is_given = syntax.elements.iter().any(|(name, _)| name.text == element.name);
            if is_required && !is_given {
                let name = element.name;
                let message = format!("annotation @{class} is missing a default value for the element '{name}'");
                self.checker.error(syntax.span, message);
                return;
            }
        }
    }

    /// The value of an element of type `ty` (JLS 9.7.1); `None` after an error.
    pub fn element_value(self, value: ElementValue<'a>, ty: Type<'a>) -> Option<AnnotationValue> {
        let checker = self.checker;
        let span = match value {
            ElementValue::Expr(expr) => expr.span,
            ElementValue::Annotation(annotation) => annotation.span,
            ElementValue::Array(_, span) => span,
        };
        if self.depth >= limits::ANNOTATION_DEPTH {
            checker
                .reporter
                .limit(span, &format!("annotations are nested more than {} deep", limits::ANNOTATION_DEPTH));
            return None;
        }
        if let Type::Array(&component) = ty {
            return self.array_value(value, component);
        }
        let checked = match value {
            ElementValue::Array(..) => None,
            ElementValue::Annotation(syntax) => {
                let inner = self.deeper().annotation(syntax)?;
                let has_right_type = checker.erased(ty).class_name() == Some(inner.class);
                has_right_type.then_some(AnnotationValue::Annotation(inner))
            }
            ElementValue::Expr(syntax) => {
                let expr = checker.expect(self.env, syntax, ty);
                match expr.kind {
                    ExprKind::Error => return None,
                    ExprKind::ClassLiteral(class) => {
                        Some(AnnotationValue::Constant(program::Constant::Class(checker.erased(class))))
                    }
                    ExprKind::Field { field, .. } if field.flags.contains(Flags::ENUM_CONSTANT) => {
                        Some(AnnotationValue::Enum { class: field.owner.symbol, name: Symbol::new(field.name) })
                    }
                    _ => {
                        constants::converted(checker, expr, ty).map(|value| AnnotationValue::Constant(value.literal()))
                    }
                }
            }
        };
        if checked.is_none() {
            checker.error(span, format!("element value must be a constant of type {ty}"));
        }
        checked
    }

    fn array_value(self, value: ElementValue<'a>, component: Type<'a>) -> Option<AnnotationValue> {
        let written = match value {
            ElementValue::Array(values, _) => values,
            // A single value needs no braces.
            _ => &[value],
        };
        let mut values = Vec::new();
        for &value in written {
            values.push(self.deeper().element_value(value, component)?);
        }
        Some(AnnotationValue::Array(values))
    }
}
