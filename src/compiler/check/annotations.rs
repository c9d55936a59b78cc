//! Annotations: checked against their declarations, and kept for the container (JLS 9.7).

use super::tree::ExprKind;
use super::{Checker, Env};
use crate::compiler::model::Type;
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, ElementValue};
use crate::limits;
use crate::program::{self, Annotation, AnnotationValue, Symbol};

impl<'a> Checker<'a> {
    pub(super) fn check_annotations(&self, env: &Env<'a>, annotations: &[ast::Annotation<'a>]) {
        for syntax in annotations {
            if let Some(annotation) = self.annotation(env, syntax, 0) {
                self.annotations.borrow_mut().insert(syntax.span.start, annotation);
            }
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
