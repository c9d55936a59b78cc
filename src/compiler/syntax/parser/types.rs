//! Types, and the look-ahead that tells them from expressions.

use super::{Parsed, Parser};
use crate::compiler::syntax::ast::{Annotation, Primitive, Segment, Type, TypeKind, TypeParameter, Wildcard};
use crate::limits;

pub(super) fn primitive_named(keyword: &str) -> Option<Primitive> {
    Primitive::ALL.into_iter().find(|primitive| primitive.keyword() == keyword)
}

impl<'a> Parser<'a, '_> {
    pub(super) fn ty(&mut self) -> Parsed<Type<'a>> {
        self.type_at_level(0)
    }

    fn type_at_level(&mut self, level: usize) -> Parsed<Type<'a>> {
        let element = self.element_type(level)?;
        self.dimensions(element)
    }

    pub(super) fn type_or_void(&mut self) -> Parsed<Type<'a>> {
        if self.peek() == "void" { Ok(Type::plain(TypeKind::Void, self.advance())) } else { self.ty() }
    }

    pub(super) fn type_annotations(&mut self) -> Parsed<&'a [Annotation<'a>]> {
        if self.peek() != "@" {
            return Ok(&[]);
        }
        self.annotations().map(|annotations| self.alloc_slice(&annotations))
    }

    /// A class in a `permits` or `throws` clause, where it has no type arguments.
    pub(super) fn class_name(&mut self) -> Parsed<Type<'a>> {
        let ty = self.element_type(0)?;
        let TypeKind::Named(segments) = ty.kind else { return self.missing("<identifier>") };
        if segments.iter().any(|segment| segment.arguments.is_some()) {
            self.report(ty.span, "type arguments are not allowed here", Some("name the class alone"));
        }
        Ok(ty)
    }

    /// A type without its brackets, inside `level` lists of type arguments.
    pub(super) fn element_type(&mut self, level: usize) -> Parsed<Type<'a>> {
        if level > limits::TYPE_DEPTH {
            return self.give_up(&format!("the type is nested more than {} levels deep", limits::TYPE_DEPTH));
        }
        let mut annotations = self.type_annotations()?;
        let start = self.span();
        if let Some(primitive) = primitive_named(self.peek()) {
            return Ok(Type { kind: TypeKind::Primitive(primitive), annotations, span: self.advance() });
        }
        if self.identifier_at(self.index).is_none() {
            let message = if self.peek() == "void" { "'void' type not allowed here" } else { "illegal start of type" };
            return self.fail(message);
        }
        let mut segments = Vec::new();
        loop {
            let name = self.name()?;
            let arguments = if self.peek() == "<" { Some(self.type_arguments(level + 1)?) } else { None };
            segments.push(Segment { annotations, name, arguments });
            if self.peek() != "." || (self.identifier_at(self.index + 1).is_none() && self.ahead(1) != "@") {
                return Ok(Type::plain(TypeKind::Named(self.alloc_slice(&segments)), self.since(start)));
            }
            self.advance();
            annotations = self.type_annotations()?;
        }
    }

    /// Wraps `ty` in an array for each `[]` that follows.
    pub(super) fn dimensions(&mut self, mut ty: Type<'a>) -> Parsed<Type<'a>> {
        loop {
            let bracket = self.skip_annotations(self.index);
            if self.fixed_at(bracket) != "[" || self.fixed_at(bracket + 1) != "]" {
                return Ok(ty);
            }
            let annotations = self.type_annotations()?;
            self.index = bracket + 2;
            ty = self.array_of(ty, annotations)?;
        }
    }

    pub(super) fn array_of(&mut self, element: Type<'a>, annotations: &'a [Annotation<'a>]) -> Parsed<Type<'a>> {
        let levels = std::iter::successors(Some(&element), |ty| match ty.kind {
            TypeKind::Array(inner) => Some(inner),
            _ => None,
        });
        if levels.count() > limits::ARRAY_DIMENSIONS {
            return self.fail("array type has too many dimensions");
        }
        Ok(Type { kind: TypeKind::Array(self.alloc(element)), annotations, span: self.since(element.span) })
    }

    fn type_arguments(&mut self, level: usize) -> Parsed<&'a [Type<'a>]> {
        self.expect("<")?;
        let arguments =
            if self.peek() == ">" { &[] } else { self.separated(",", |p| p.nested(|p| p.type_argument(level)))? };
        if self.eat(">") { Ok(arguments) } else { self.missing("> or ','") }
    }

    pub(super) fn optional_type_arguments(&mut self) -> Parsed<&'a [Type<'a>]> {
        match (self.peek(), self.ahead(1)) {
            ("<", ">") => self.fail("illegal start of type"),
            ("<", _) => {
                let arguments = self.type_arguments(1)?;
                if let Some(wildcard) = arguments.iter().find(|ty| matches!(ty.kind, TypeKind::Wildcard(_))) {
                    self.report(wildcard.span, "a wildcard cannot be the type argument of a method", None);
                }
                Ok(arguments)
            }
            _ => Ok(&[]),
        }
    }

    fn type_argument(&mut self, level: usize) -> Parsed<Type<'a>> {
        if self.fixed_at(self.skip_annotations(self.index)) != "?" {
            return self.type_at_level(level);
        }
        let annotations = self.type_annotations()?;
        let start = self.advance();
        let wildcard = match self.peek() {
            keyword @ ("extends" | "super") => {
                self.advance();
                let bound = self.type_at_level(level)?;
                let bound = self.alloc(bound);
                if keyword == "super" { Wildcard::Super(bound) } else { Wildcard::Extends(bound) }
            }
            _ => Wildcard::Unbounded,
        };
        Ok(Type { kind: TypeKind::Wildcard(wildcard), annotations, span: self.since(start) })
    }

    pub(super) fn type_parameters(&mut self) -> Parsed<&'a [TypeParameter<'a>]> {
        if !self.eat("<") {
            return Ok(&[]);
        }
        let parameters = self.separated(",", |p| {
            let annotations = p.type_annotations()?;
            let name = p.type_name()?;
            let bounds = if p.eat("extends") { p.separated("&", Self::ty)? } else { &[] };
            Ok(TypeParameter { annotations, name, bounds })
        })?;
        self.expect(">")?;
        Ok(parameters)
    }

    pub(super) fn types_after(&mut self, keyword: &str) -> Parsed<&'a [Type<'a>]> {
        if self.eat(keyword) { self.separated(",", Self::ty) } else { Ok(&[]) }
    }

    pub(super) fn skip_annotations(&self, mut index: usize) -> usize {
        while self.fixed_at(index) == "@" && self.identifier_at(index + 1).is_some() {
            index += 2;
            while self.fixed_at(index) == "." {
                index += 2;
            }
            if self.fixed_at(index) == "(" {
                index = self.skip_parentheses(index).unwrap_or(index);
            }
        }
        index
    }

    /// The index after the type that starts at `index`, if the tokens there look like one.
    pub(super) fn skip_type(&self, index: usize) -> Option<usize> {
        let mut index = self.skip_annotations(index);
        if primitive_named(self.fixed_at(index)).is_some() {
            index += 1;
        } else {
            loop {
                self.identifier_at(index)?;
                index += 1;
                if self.fixed_at(index) == "<" {
                    index = self.skip_type_arguments(index)?;
                }
                let next = self.skip_annotations(index + 1);
                if self.fixed_at(index) != "." || self.identifier_at(next).is_none() {
                    break;
                }
                index = next;
            }
        }
        loop {
            let bracket = self.skip_annotations(index);
            if self.fixed_at(bracket) != "[" || self.fixed_at(bracket + 1) != "]" {
                return Some(index);
            }
            index = bracket + 2;
        }
    }

    fn skip_type_arguments(&self, mut index: usize) -> Option<usize> {
        let mut open = 0;
        loop {
            index = self.skip_annotations(index);
            match self.fixed_at(index) {
                "<" => open += 1,
                ">" if open == 1 => return Some(index + 1),
                ">" => open -= 1,
                "," | "." | "?" | "extends" | "super" | "[" | "]" => {}
                other if primitive_named(other).is_some() => {}
                _ if self.identifier_at(index).is_some() => {}
                _ => return None,
            }
            index += 1;
        }
    }

    /// Whether a type and then a name follow.
    pub(super) fn at_declaration(&self) -> bool {
        self.skip_type(self.index)
            .is_some_and(|after| self.identifier_at(after).is_some() || self.fixed_at(after) == "_")
    }
}
