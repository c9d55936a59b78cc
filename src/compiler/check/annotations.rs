//! Annotations: checked against their declarations, and kept for the container (JLS 9.7).

use super::tree::ExprKind;
use super::{Checker, Env};
use crate::compiler::model::{Class, ClassOrigin, Method, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, ElementValue};
use crate::limits;
use crate::program::{self, Annotation, AnnotationValue, Symbol};

impl<'a> Checker<'a> {
    /// `places` are the constants of `ElementType` that describe the declaration.
    pub(super) fn check_annotations(&self, env: &Env<'a>, annotations: &[ast::Annotation<'a>], places: &[&str]) {
        let mut classes = Vec::new();
        // A record's component comes here a second time, as a parameter.
        for syntax in annotations.iter().filter(|syntax| !self.annotations.borrow().contains_key(&syntax.span.start)) {
            let Some(annotation) = self.annotation(env, syntax, 0) else { continue };
            let class = self.class(annotation.class.as_str());
            if classes.contains(&class) && self.meta_annotation(class, "Repeatable").is_none() {
                self.error(syntax.span, format!("{class} is not a repeatable annotation type"));
            } else if !self.applies_to(class, places) {
                self.error(syntax.span, format!("annotation @{class} is not applicable to this kind of declaration"));
            }
            classes.push(class);
            self.annotations.borrow_mut().insert(syntax.span.start, annotation);
        }
    }

    /// A class's own annotations do not see its members.
    pub(super) fn header_env(&self, class: &'a Class<'a>) -> Env<'a> {
        Env { scope: self.header_scope(class), ..self.initializer_env(class, true, u32::MAX) }
    }

    /// The annotation of this name, from `java.lang.annotation`, on the declaration of `class`.
    fn meta_annotation(&self, class: &'a Class<'a>, name: &str) -> Option<Annotation> {
        let found = match class.origin {
            ClassOrigin::Binary(binary) => {
                binary.annotations.iter().find(|annotation| annotation.simple_name() == name).cloned()
            }
            ClassOrigin::Source(declaration, _) => {
                let mut written = declaration.modifiers.annotations.iter();
                let syntax = written.find(|syntax| syntax.name.last().is_some_and(|last| last.text == name))?;
                self.annotation(&self.header_env(class), syntax, 0)
            }
            ClassOrigin::Missing => None,
        };
        found.filter(|annotation| program::names::package_of(annotation.class.as_str()) == "java.lang.annotation")
    }

    fn applies_to(&self, class: &'a Class<'a>, places: &[&str]) -> bool {
        let is_allowed = |value: &AnnotationValue| matches!(value, AnnotationValue::Enum { name, .. } if name.as_str() == "TYPE_USE" || places.contains(&name.as_str()));
        self.meta_annotation(class, "Target").is_none_or(|target| match target.elements.first() {
            Some((_, AnnotationValue::Array(allowed))) => allowed.iter().any(is_allowed),
            _ => true,
        })
    }

    /// JLS 9.6.1 and 9.6.4.7: what an annotation's elements, and a method that promises safe varargs, must be.
    pub(super) fn check_annotation_rules(&self, method: &'a Method<'a>, syntax: &ast::Method<'a>) {
        let signature = self.signature(method);
        let result = signature.result.element().unwrap_or(signature.result);
        let is_value = |class: &Class| {
            matches!(class.kind, ClassKind::Enum | ClassKind::Annotation)
                || matches!(class.name, "java.lang.String" | "java.lang.Class")
        };
        let is_element = signature.parameters.is_empty()
            && (result.is_primitive() || result.is_error() || result.class().is_some_and(is_value));
        if method.owner.kind == ClassKind::Annotation && !is_element {
            self.error(method.span(), "invalid annotation element").hint("it has no parameters, and its type is primitive, String, Class, an enum, an annotation, or an array of one");
        }
        let is_fixed = method.is_constructor()
            || method.flags.intersects(ast::Flags::STATIC | ast::Flags::FINAL | ast::Flags::PRIVATE);
        if self.find_annotation(syntax.modifiers, "java.lang.SafeVarargs").is_some()
            && !(method.is_varargs() && is_fixed)
        {
            self.error(method.span(), "invalid SafeVarargs annotation")
                .hint("it is for a varargs method that is static, final or private");
        }
    }

    /// Where the declaration has an annotation of this class.
    pub(super) fn find_annotation(&self, modifiers: ast::Modifiers<'a>, class: &str) -> Option<Span> {
        let checked = self.annotations.borrow();
        let mut spans = modifiers.annotations.iter().map(|annotation| annotation.span);
        spans.find(|span| checked.get(&span.start).is_some_and(|annotation| annotation.class.as_str() == class))
    }

    fn annotation(&self, env: &Env<'a>, syntax: &ast::Annotation<'a>, depth: usize) -> Option<Annotation> {
        let ty = self.resolve_segments(
            env.scope,
            None,
            self.map(syntax.name, |&name| ast::Segment { name, arguments: None }),
            false,
        );
        let Some(class) = ty.class().filter(|class| class.kind == ClassKind::Annotation) else {
            return (!ty.is_error())
                .then(|| self.error(syntax.span, format!("{ty} is not an annotation type")))
                .and(None);
        };
        let mut elements: Vec<(Symbol, AnnotationValue)> = Vec::new();
        for &(name, value) in syntax.elements {
            let Some(element) = self.declared_methods(class, name.text).next() else {
                self.report_unknown_method(&[class], name.text, "", name.span);
                return None;
            };
            if elements.iter().any(|(earlier, _)| earlier.as_str() == name.text) {
                self.error(name.span, format!("duplicate element '{}' in annotation @{class}", name.text));
            }
            elements
                .push((Symbol::new(name.text), self.element_value(env, value, self.signature(element).result, depth)?));
        }
        let mut required = self
            .members(class)
            .methods
            .iter()
            .filter(|method| method.declaration().is_some_and(|method| method.default_value.is_none()));
        if let Some(missing) = required.find(|method| syntax.elements.iter().all(|(name, _)| name.text != method.name))
        {
            self.error(
                syntax.span,
                format!("annotation @{class} is missing a default value for the element '{}'", missing.name),
            );
        }
        Some(Annotation { class: class.symbol, elements })
    }

    pub(super) fn element_value(
        &self,
        env: &Env<'a>,
        value: ElementValue<'a>,
        ty: Type<'a>,
        depth: usize,
    ) -> Option<AnnotationValue> {
        let span = match value {
            ElementValue::Expr(ast::Expr { span, .. }) | ElementValue::Annotation(ast::Annotation { span, .. }) => {
                *span
            }
            ElementValue::Array(_, span) => span,
        };
        if depth >= limits::ANNOTATION_DEPTH {
            self.reporter.limit(span, &format!("annotations are nested more than {} deep", limits::ANNOTATION_DEPTH));
            return None;
        }
        let all = |values: &[ElementValue<'a>], element| {
            values.iter().map(|&value| self.element_value(env, value, element, depth + 1)).collect::<Option<_>>()
        };
        let checked = match (value, ty) {
            (ElementValue::Array(values, _), Type::Array(&element)) => {
                return all(values, element).map(AnnotationValue::Array);
            }
            (_, Type::Array(&element)) => return all(&[value], element).map(AnnotationValue::Array),
            (ElementValue::Array(..), _) => None,
            (ElementValue::Annotation(inner), _) => {
                let inner = self.annotation(env, inner, depth + 1)?;
                (self.erased(ty).class_name() == Some(inner.class)).then_some(AnnotationValue::Annotation(inner))
            }
            (ElementValue::Expr(expr), _) => {
                let expr = self.expect(env, expr, ty);
                match expr.kind {
                    ExprKind::Error => return None,
                    ExprKind::ClassLiteral(class) => {
                        Some(AnnotationValue::Constant(program::Constant::Class(self.erased(class))))
                    }
                    ExprKind::Field { field, .. } if field.flags.contains(ast::Flags::ENUM_CONSTANT) => {
                        Some(AnnotationValue::Enum { class: field.owner.symbol, name: Symbol::new(field.name) })
                    }
                    _ => self.constant_of_type(expr, ty).map(|constant| AnnotationValue::Constant(constant.literal())),
                }
            }
        };
        if checked.is_none() {
            self.error(span, format!("element value must be a constant of type {ty}"));
        }
        checked
    }
}
