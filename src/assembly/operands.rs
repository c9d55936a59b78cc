//! Parsing what stands inside a line: names, types, constants and annotations.

use bitflags::Flags;

use super::error::Parsed;
use super::line::{Line, Token};
use super::{ClassResolver, vocabulary};
use crate::limits;
use crate::program::{Annotation, AnnotationValue, Constant, FieldRef, MethodRef, Symbol, Type, selector};

impl Line<'_> {
    pub fn name(&mut self, what: &str) -> Parsed<Symbol> {
        let name = match self.peek(0) {
            Some(Token::Word(word)) => Symbol::new(word),
            Some(Token::Quoted(units)) => match String::from_utf16(units) {
                Ok(text) => Symbol::new(&text),
                Err(_) => return Err(self.position().error("a name cannot hold half a surrogate pair")),
            },
            _ => return Err(self.expected(what)),
        };
        self.advance();
        Ok(name)
    }

    /// Takes the modifiers of a declaration that goes on with this many names.
    ///
    /// No word is reserved: in `field final int`, too few names follow `final`, so it is the field's name.
    pub fn modifiers<F: Flags + Copy>(&mut self, names: usize) -> F {
        let mut flags = F::empty();
        while let Some(flag) = self.peek_word(0).and_then(vocabulary::modifier::<F>) {
            let has_names_after = (1..=names).all(|ahead| self.is_name(ahead));
            // As in `class final extends A`.
            let is_class_name =
                names == 1 && matches!(self.peek_word(1), Some("extends" | "implements")) && self.is_name(2);
            if !has_names_after || is_class_name {
                break;
            }
            flags.insert(flag);
            self.advance();
        }
        flags
    }

    pub fn signature(&mut self) -> Parsed<Option<Symbol>> {
        if self.eat_word("signature") { self.name("a generic signature").map(Some) } else { Ok(None) }
    }
}

impl ClassResolver<'_> {
    /// A quoted name is exact, and an unquoted one may stand for a class of `java.lang`.
    pub fn class(&self, line: &mut Line) -> Parsed<Symbol> {
        match line.peek(0) {
            Some(Token::Word(_)) => line.word_as("a class", |word| Some(self.resolve(word))),
            _ => line.name("a class"),
        }
    }

    /// The classes after `keyword`, if it comes next.
    pub fn classes_after(&self, keyword: &str, line: &mut Line) -> Parsed<Vec<Symbol>> {
        if line.eat_word(keyword) { line.separated(|line| self.class(line)) } else { Ok(Vec::new()) }
    }

    pub fn ty(&self, line: &mut Line) -> Parsed<Type> {
        let keyword_type = |word: &str| if word == "null" { Some(Type::NULL) } else { Type::primitive(word) };
        let is_class = line.is_name(0) && line.peek_word(0).and_then(keyword_type).is_none();
        let mut ty = if is_class { Type::class(self.class(line)?) } else { line.word_as("a type", keyword_type)? };
        while line.eat('[') {
            ty = ty.array();
            line.position().within(ty.dimensions().into(), limits::ARRAY_DIMENSIONS, "array dimensions")?;
            line.expect(']')?;
        }
        Ok(ty)
    }

    /// A list in parentheses, each of whose items is a parameter.
    pub fn parameters<T>(line: &mut Line, item: impl FnMut(&mut Line) -> Parsed<T>) -> Parsed<Vec<T>> {
        let position = line.position();
        line.expect('(')?;
        let parameters = line.list_until(')', item)?;
        position.within(parameters.len(), limits::PARAMETERS, "parameters")?;
        Ok(parameters)
    }

    pub fn constant(&self, line: &mut Line) -> Parsed<Constant> {
        if let Some(Token::Quoted(units)) = line.peek(0) {
            let text = units.as_slice().into();
            line.advance();
            return Ok(Constant::String(text));
        }
        if line.eat_word("long") {
            line.number("a 64-bit integer").map(Constant::Long)
        } else if line.eat_word("float") {
            line.word_as("a number", |word| match word.strip_prefix("0x") {
                Some(bits) => u32::from_str_radix(bits, 16).ok().map(Constant::Float),
                None => word.parse().ok().map(|value: f32| Constant::Float(value.to_bits())),
            })
        } else if line.eat_word("double") {
            line.word_as("a number", |word| match word.strip_prefix("0x") {
                Some(bits) => u64::from_str_radix(bits, 16).ok().map(Constant::Double),
                None => word.parse().ok().map(|value: f64| Constant::Double(value.to_bits())),
            })
        } else if line.eat_word("class") {
            self.ty(line).map(Constant::Class)
        } else {
            line.word_as("a 32-bit integer, `true`, `false`, `null`, `unit` or another constant", |word| match word {
                "unit" => Some(Constant::Unit),
                "null" => Some(Constant::Null),
                "true" => Some(Constant::Boolean(true)),
                "false" => Some(Constant::Boolean(false)),
                _ => word.parse().ok().map(Constant::Int),
            })
        }
    }

    /// `F C`, or `F C T`.
    pub fn field_reference(&self, line: &mut Line) -> Parsed<FieldRef> {
        let name = line.name("a field")?;
        let class = self.class(line)?;
        let ty = if line.is_name(0) { Some(self.ty(line)?) } else { None };
        Ok(FieldRef { class, name, ty })
    }

    /// `M(T, …) R C`.
    pub fn method_reference(&self, line: &mut Line) -> Parsed<MethodRef> {
        let is_exact = line.peek_word(0).is_none();
        let name = line.name("a method")?;
        let parameters = Self::parameters(line, |line| self.ty(line))?;
        let name = if is_exact { name } else { selector(name.as_str(), &parameters) };
        let result = self.ty(line)?;
        let owner = self.ty(line)?;
        Ok(MethodRef { owner, name, parameters: parameters.into(), result })
    }

    pub fn annotations(&self, line: &mut Line) -> Parsed<Vec<Annotation>> {
        let mut annotations = Vec::new();
        while line.eat('@') {
            annotations.push(self.annotation(line, 0)?);
        }
        Ok(annotations)
    }

    fn annotation(&self, line: &mut Line, depth: usize) -> Parsed<Annotation> {
        let class = self.class(line)?;
        let element = |line: &mut Line| {
            let is_named = line.peek(1) == Some(&Token::Mark('='));
            let name = if is_named { line.name("an element")? } else { Symbol::new("value") };
            line.eat('=');
            let value = self.annotation_value(line, depth + 1)?;
            Ok((name, value))
        };
        let elements = if line.eat('(') { line.list_until(')', element)? } else { Vec::new() };
        Ok(Annotation { class, elements })
    }

    fn annotation_value(&self, line: &mut Line, depth: usize) -> Parsed<AnnotationValue> {
        line.position().within(depth, limits::ANNOTATION_DEPTH, "nested annotation values")?;
        if line.eat('@') {
            self.annotation(line, depth).map(AnnotationValue::Annotation)
        } else if line.eat('{') {
            line.list_until('}', |line| self.annotation_value(line, depth + 1)).map(AnnotationValue::Array)
        } else if line.eat_word("enum") {
            let name = line.name("an enum constant")?;
            let class = self.class(line)?;
            Ok(AnnotationValue::Enum { class, name })
        } else {
            self.constant(line).map(AnnotationValue::Constant)
        }
    }
}
