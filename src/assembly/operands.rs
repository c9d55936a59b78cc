//! Parsing what stands inside a line: names, types, constants and annotations.

use bitflags::Flags;

use super::line::{Line, Parsed, Token};
use super::{Scope, vocabulary};
use crate::limits;
use crate::program::{Annotation, AnnotationValue, Constant, FieldRef, MethodRef, Symbol, Type, selector};

impl Line<'_> {
    pub fn name(&mut self, what: &str) -> Parsed<Symbol> {
        let name = match self.peek(0) {
            Some(Token::Word(word)) => Symbol::new(word),
            Some(Token::Quoted(units)) => match String::from_utf16(units) {
                Ok(text) => Symbol::new(&text),
                Err(_) => return Err(self.position().fault("a name cannot hold half a surrogate pair")),
            },
            _ => return Err(self.expected(what)),
        };
        self.advance();
        Ok(name)
    }

    /// A modifier's word is a name unless `names` more names follow it.
    pub fn modifiers<F: Flags + Copy>(&mut self, names: usize) -> F {
        let mut flags = F::empty();
        while let Some(flag) = self.peek_word(0).and_then(vocabulary::modifier::<F>)
            && (1..=names).all(|ahead| self.is_name(ahead))
            && !matches!(self.peek_word(1), Some("extends" | "implements") if names == 1 && self.is_name(2))
        {
            flags.insert(flag);
            self.advance();
        }
        flags
    }

    pub fn signature(&mut self) -> Parsed<Option<Symbol>> {
        self.eat_word("signature").then(|| self.name("a generic signature")).transpose()
    }
}

impl Scope<'_> {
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
        let keyword = |word: &str| Type::primitive(word).or((word == "null").then_some(Type::NULL));
        let mut ty = match line.peek_word(0).and_then(keyword) {
            None if line.is_name(0) => Type::class(self.class(line)?),
            _ => line.word_as("a type", keyword)?,
        };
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
                "true" | "false" => Some(Constant::Boolean(word == "true")),
                _ => word.parse().ok().map(Constant::Int),
            })
        }
    }

    /// `F C`, or `F C T`.
    pub fn field_reference(&self, line: &mut Line) -> Parsed<FieldRef> {
        let name = line.name("a field")?;
        let class = self.class(line)?;
        Ok(FieldRef { class, name, ty: line.is_name(0).then(|| self.ty(line)).transpose()? })
    }

    /// `M(T, …) R C`.
    pub fn method_reference(&self, line: &mut Line) -> Parsed<MethodRef> {
        let is_exact = line.peek_word(0).is_none();
        let name = line.name("a method")?;
        let parameters = Self::parameters(line, |line| self.ty(line))?;
        let name = if is_exact { name } else { selector(name.as_str(), &parameters) };
        Ok(MethodRef { name, parameters: parameters.into(), result: self.ty(line)?, owner: self.ty(line)? })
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
            Ok((name, self.annotation_value(line, depth + 1)?))
        };
        Ok(Annotation { class, elements: if line.eat('(') { line.list_until(')', element)? } else { Vec::new() } })
    }

    fn annotation_value(&self, line: &mut Line, depth: usize) -> Parsed<AnnotationValue> {
        line.position().within(depth, limits::ANNOTATION_DEPTH, "nested annotation values")?;
        if line.eat('@') {
            self.annotation(line, depth).map(AnnotationValue::Annotation)
        } else if line.eat('{') {
            line.list_until('}', |line| self.annotation_value(line, depth + 1)).map(AnnotationValue::Array)
        } else if line.eat_word("enum") {
            Ok(AnnotationValue::Enum { name: line.name("an enum constant")?, class: self.class(line)? })
        } else {
            self.constant(line).map(AnnotationValue::Constant)
        }
    }
}
