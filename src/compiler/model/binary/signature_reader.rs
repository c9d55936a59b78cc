//! The JVM's generic signatures (JVMS 4.7.9.1), such as `<T:Ljava/lang/Object;>(Ljava/util/List<+TT;>;)TT;`.

use crate::compiler::model::{Class, Model, Signature, Supertypes, Type, TypeVariable};
use crate::compiler::syntax::ast::{Primitive, Wildcard};
use crate::limits;
use crate::program::Symbol;

/// The type parameters that a signature opens with. Their bounds may mention any of them, so they are read later.
///
/// With more than the limit, the signature is malformed and there are none.
pub fn declared_type_parameters<'a>(model: &Model<'a>, signature: &'a str) -> &'a [&'a TypeVariable<'a>] {
    if !signature.starts_with('<') {
        return &[];
    }
    let mut variables = Vec::new();
    let mut depth = 0;
    // A name stands after the opening `<` or after a bound's `;`, and ends at a `:`.
    let mut name_start = Some(1);
    for (at, byte) in signature.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if depth == 1 => break,
            b'>' => depth -= 1,
            b';' if depth == 1 => name_start = Some(at + 1),
            b':' if depth == 1 => {
                if let Some(start) = name_start.take_if(|start| *start < at) {
                    variables.push(model.alloc(TypeVariable::new(&signature[start..at])));
                }
            }
            _ => {}
        }
    }
    if variables.len() > limits::TYPE_PARAMETERS { &[] } else { model.alloc_slice(&variables) }
}

/// Reads one signature. Each method gives `None` if it is malformed.
pub struct SignatureReader<'a, 'm> {
    model: &'m Model<'a>,
    /// The text that has not been read yet.
    rest: &'a str,
    class: &'a Class<'a>,
    method_type_parameters: &'a [&'a TypeVariable<'a>],
    depth: usize,
}

impl<'a, 'm> SignatureReader<'a, 'm> {
    /// For a signature of `class`, or of one of its members.
    pub fn new(model: &'m Model<'a>, class: &'a Class<'a>, signature: Symbol) -> Self {
        Self { model, rest: signature.as_str(), class, method_type_parameters: &[], depth: 0 }
    }

    /// Also sets the bounds of the class's type parameters.
    pub fn class_signature(mut self) -> Option<Supertypes<'a>> {
        self.bounds(self.class.type_parameters)?;
        let superclass = self.ty()?;
        let interfaces = self.types_until(None)?;
        Some(Supertypes { superclass: Some(superclass), interfaces })
    }

    pub fn method_signature(mut self) -> Option<Signature<'a>> {
        let type_parameters = declared_type_parameters(self.model, self.rest);
        self.method_type_parameters = type_parameters;
        self.bounds(type_parameters)?;
        self.expect("(")?;
        let parameters = self.types_until(Some(")"))?;
        let result = self.ty()?;
        let throws = self.types_until(None)?;
        Some(Signature { type_parameters, parameters, result, throws })
    }

    fn expect(&mut self, prefix: &str) -> Option<()> {
        self.rest = self.rest.strip_prefix(prefix)?;
        Some(())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.expect(prefix).is_some()
    }

    fn identifier(&mut self) -> Option<&'a str> {
        let end = self.rest.find([':', ';', '<', '.'])?;
        let (identifier, rest) = self.rest.split_at(end);
        self.rest = rest;
        Some(identifier)
    }

    fn bounds(&mut self, parameters: &'a [&'a TypeVariable<'a>]) -> Option<()> {
        if !self.eat("<") {
            return Some(());
        }
        for parameter in parameters {
            self.identifier()?;
            let mut bounds = Vec::new();
            // The class bound is empty if the first bound is an interface.
            while self.eat("::") || self.eat(":") {
                bounds.push(self.ty()?);
            }
            let is_acyclic = self.model.set_bounds(parameter, &bounds);
            if !is_acyclic {
                return None;
            }
        }
        self.expect(">")
    }

    /// Reads types up to and with `closer`, or else to the end of the text.
    fn types_until(&mut self, closer: Option<&str>) -> Option<&'a [Type<'a>]> {
        let mut types = Vec::new();
        loop {
            let is_done = match closer {
                Some(closer) => self.eat(closer),
                None => self.rest.is_empty(),
            };
            if is_done {
                return Some(self.model.alloc_slice(&types));
            }
            // The mark of a thrown type.
            self.eat("^");
            types.push(self.ty()?);
        }
    }

    pub fn ty(&mut self) -> Option<Type<'a>> {
        if self.depth > limits::TYPE_DEPTH + limits::ARRAY_DIMENSIONS {
            return None;
        }
        let tag = self.rest.chars().next()?;
        self.rest = &self.rest[tag.len_utf8()..];
        self.depth += 1;
        let model = self.model;
        let ty = match tag {
            'V' => Type::Void,
            'L' => self.class_type()?,
            'T' => self.type_variable()?,
            '[' => model.array_of(self.ty()?),
            '*' => Type::Wildcard(Wildcard::Unbounded),
            '+' => Type::Wildcard(Wildcard::Extends(model.alloc(self.ty()?))),
            '-' => Type::Wildcard(Wildcard::Super(model.alloc(self.ty()?))),
            _ => Type::Primitive(Primitive::ALL.into_iter().find(|primitive| primitive.letter() == tag)?),
        };
        self.depth -= 1;
        Some(ty)
    }

    fn type_variable(&mut self) -> Option<Type<'a>> {
        let name = self.identifier()?;
        self.eat(";");
        let innermost_first = self.class.all_type_parameters.iter().rev();
        let mut in_scope = self.method_type_parameters.iter().chain(innermost_first);
        let variable = in_scope.find(|variable| variable.name == name)?;
        Some(Type::Variable(variable))
    }

    /// `a/Outer<..>.Inner<..>;`, whose type arguments become one list.
    fn class_type(&mut self) -> Option<Type<'a>> {
        let mut name = String::new();
        let mut arguments = Vec::new();
        loop {
            name += &self.identifier()?.replace('/', ".");
            if self.eat("<") {
                arguments.extend(self.types_until(Some(">"))?);
            }
            if !self.eat(".") {
                break;
            }
            name.push('$');
        }
        self.expect(";")?;
        let class = self.model.class(&name);
        if arguments.len() != class.all_type_parameters.len() {
            return Some(class.raw());
        }
        Some(Type::Class(class, self.model.alloc_slice(&arguments)))
    }
}
