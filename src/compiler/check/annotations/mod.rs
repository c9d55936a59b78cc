//! Annotations: checked against their declarations, and kept for the container (JLS 9.7).

mod repeatable;

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::env::Env;
use super::expressions::report_unknown_method;
use super::tree::ExprKind;
use super::{Checker, constants};
use crate::compiler::model::{Class, ClassOrigin, Method, MethodOrigin, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, ElementValue, Flags};
use crate::limits;
use crate::program::{self, Annotation, AnnotationValue, ClassFlags, Symbol};

pub const TYPE_USE: &str = "TYPE_USE";
pub const TYPE_PARAMETER: &str = "TYPE_PARAMETER";

/// Checks the annotations inside the types that have been resolved since the last call. They are not kept.
pub(super) fn check_type_annotations(checker: &Checker) {
    for (annotations, scope) in checker.type_annotations.take() {
        if let Some(env) = Env::of_type(checker.arena, scope) {
            AnnotationChecker::new(checker, &env).check_all(annotations, &[TYPE_USE]);
        }
    }
}

/// Whether an annotation's element has no default. The containers of the first release do not say.
fn is_required(element: &Method) -> bool {
    match (element.origin, element.owner.origin) {
        (MethodOrigin::Source(declaration, _), _) => declaration.default_value.is_none(),
        (MethodOrigin::Binary(compiled), ClassOrigin::Binary(owner)) => {
            let keeps_defaults = element.owner.is_in_library() || owner.flags.contains(ClassFlags::JVM_LINKAGE);
            let has_default = compiled.annotations.iter().any(|kept| kept.class.as_str() == Annotation::DEFAULT);
            keeps_defaults && element.is_abstract() && !has_default
        }
        _ => false,
    }
}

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
    pub fn check_modifiers(self, modifiers: ast::Modifiers<'a>, contexts: &[&str], may_be_of_type: impl Fn() -> bool) {
        if modifiers.annotations.is_empty() {
            return;
        }
        let of_type: &[&str] = if may_be_of_type() { &[TYPE_USE] } else { &[] };
        self.check_all(modifiers.annotations, &[contexts, of_type].concat());
    }

    /// Checks those at one place, which `contexts` describe.
    pub fn check_all(self, annotations: &[ast::Annotation<'a>], contexts: &[&str]) {
        let checker = self.checker;
        let table = &checker.annotations.checked;
        let mut classes = Vec::new();
        let mut repetitions = Vec::new();
        for syntax in annotations {
            // A record's component comes here a second time, as a parameter.
            if table.borrow().contains_key(&syntax.span.start) {
                continue;
            }
            let Some(annotation) = self.annotation(syntax) else { continue };
            let class = checker.class(annotation.class.as_str());
            if classes.contains(&class) {
                repetitions.push((class, syntax.span));
            } else if self.is_applicable(class, contexts) {
                classes.push(class);
            } else {
                let place = if contexts == [TYPE_USE] { "in a type" } else { "to this kind of declaration" };
                checker.error(syntax.span, format!("annotation @{class} is not applicable {place}"));
            }
            table.borrow_mut().insert(syntax.span.start, annotation);
        }
        for (class, span) in repetitions {
            self.check_repetition(class, &classes, contexts, span);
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

    /// The names of the constants that a meta-annotation of `class` has for its value.
    fn enum_values(self, class: &'a Class<'a>, meta_annotation: &str) -> Option<Vec<&'static str>> {
        let name_of = |value: &AnnotationValue| match value {
            AnnotationValue::Enum { name, .. } => Some(name.as_str()),
            _ => None,
        };
        Some(self.meta_annotation(class, meta_annotation)?.values("value").iter().filter_map(name_of).collect())
    }

    fn targets(self, class: &'a Class<'a>) -> Option<Vec<&'static str>> {
        self.enum_values(class, "Target")
    }

    /// JLS 9.6.4.1.
    fn is_applicable(self, class: &'a Class<'a>, contexts: &[&str]) -> bool {
        match self.targets(class) {
            Some(targets) => targets.iter().any(|target| contexts.contains(target)),
            None => contexts != [TYPE_USE],
        }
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

    fn check_required_elements(self, class: &'a Class<'a>, syntax: &ast::Annotation<'a>) {
        for element in self.checker.members(class).methods {
            let is_given = syntax.elements.iter().any(|(name, _)| name.text == element.name);
            if is_required(element) && !is_given {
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
