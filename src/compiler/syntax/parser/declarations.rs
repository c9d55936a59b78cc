//! Classes and their members.

use super::{Parsed, Parser};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{
    Annotation, Class, ClassKind, ElementValue, Expr, ExprKind, Flags, Member, Method, Modifiers, Name, New, Type,
    TypeKind, UNNAMED, Variable,
};

impl<'a> Parser<'a, '_> {
    /// Whether the rest of a class declaration starts at `index`, which makes a `sealed` before it a modifier.
    fn continues_class_declaration(&self, index: usize) -> bool {
        if let Some(word) = self.identifier_at(index) {
            return matches!(word, "record" | "sealed" | "non") && !matches!(self.fixed_at(index + 1), "=" | ";");
        }
        let token = self.fixed_at(index);
        matches!(token, "class" | "interface" | "enum" | "@")
            || matches!(token, "public" | "protected" | "private" | "abstract" | "static" | "final" | "strictfp")
    }

    /// The same as `modifier`, for the two that are not keywords.
    fn contextual_modifier(&self) -> Option<(Flags, usize)> {
        if self.at_word("sealed") && self.continues_class_declaration(self.index + 1) {
            return Some((Flags::SEALED, 1));
        }
        let is_non_sealed =
            self.at_word("non") && self.ahead(1) == "-" && self.identifier_at(self.index + 2) == Some("sealed");
        if is_non_sealed && self.continues_class_declaration(self.index + 3) {
            return Some((Flags::NON_SEALED, 3));
        }
        None
    }

    /// The modifier at the current token, and how many tokens spell it.
    pub(super) fn modifier(&self) -> Option<(Flags, usize)> {
        let flag = match self.peek() {
            "public" => Flags::PUBLIC,
            "protected" => Flags::PROTECTED,
            "private" => Flags::PRIVATE,
            "abstract" => Flags::ABSTRACT,
            "static" => Flags::STATIC,
            "final" => Flags::FINAL,
            "transient" => Flags::TRANSIENT,
            "volatile" => Flags::VOLATILE,
            "synchronized" => Flags::SYNCHRONIZED,
            "native" => Flags::NATIVE,
            "strictfp" => Flags::STRICTFP,
            "default" => Flags::DEFAULT,
            _ => return self.contextual_modifier(),
        };
        Some((flag, 1))
    }

    pub(super) fn modifiers(&mut self) -> Parsed<Modifiers<'a>> {
        let mut flags = Flags::empty();
        let mut annotations = self.annotations()?;
        while let Some((flag, length)) = self.modifier() {
            if flags.contains(flag) {
                self.report(self.span(), "repeated modifier", None);
            }
            flags |= flag;
            self.index += length;
            annotations.extend(self.annotations()?);
        }
        Ok(Modifiers { flags, annotations: self.alloc_slice(&annotations) })
    }

    pub(super) fn annotations(&mut self) -> Parsed<Vec<Annotation<'a>>> {
        let mut annotations = Vec::new();
        while self.peek() == "@" && self.ahead(1) != "interface" {
            annotations.push(self.nested(Self::annotation)?);
        }
        Ok(annotations)
    }

    fn annotation(&mut self) -> Parsed<Annotation<'a>> {
        let start = self.advance();
        let name = self.qualified_name()?;
        let element = |p: &mut Self| {
            let mut name = Name { text: "value", span: p.span() };
            if p.ahead(1) == "=" {
                name = p.name()?;
                p.advance();
            }
            Ok((name, p.element_value()?))
        };
        let elements = if self.peek() == "(" { self.parenthesized_list(element)? } else { &[] };
        Ok(Annotation { name, elements, span: self.since(start) })
    }

    fn element_value(&mut self) -> Parsed<ElementValue<'a>> {
        let start = self.span();
        Ok(match self.peek() {
            "@" => {
                let annotation = self.nested(Self::annotation)?;
                ElementValue::Annotation(self.alloc(annotation))
            }
            "{" => {
                let values = self.braced_list(Self::element_value)?;
                ElementValue::Array(values, self.since(start))
            }
            _ => ElementValue::Expr(self.boxed_expression()?),
        })
    }

    pub(super) fn class_kind(&self) -> Option<ClassKind> {
        match self.peek() {
            "class" => Some(ClassKind::Class),
            "interface" => Some(ClassKind::Interface),
            "enum" => Some(ClassKind::Enum),
            "@" if self.ahead(1) == "interface" => Some(ClassKind::Annotation),
            _ => (self.at_word("record") && self.identifier_at(self.index + 1).is_some()).then_some(ClassKind::Record),
        }
    }

    pub(super) fn type_name(&mut self) -> Parsed<Name<'a>> {
        let name = self.name()?;
        if matches!(name.text, "var" | "yield" | "record" | "sealed" | "permits") {
            self.report(name.span, &format!("'{}' not allowed here", name.text), Some("it cannot name a type"));
        }
        Ok(name)
    }

    pub(super) fn class(&mut self, modifiers: Modifiers<'a>, kind: ClassKind) -> Parsed<&'a Class<'a>> {
        self.eat("@");
        let keyword = self.advance();
        let name = self.type_name()?;
        let is_generic = matches!(kind, ClassKind::Class | ClassKind::Interface | ClassKind::Record);
        let type_parameters = if is_generic { self.type_parameters()? } else { &[] };
        let components = if kind == ClassKind::Record { self.record_components()? } else { &[] };
        if kind == ClassKind::Record && self.peek() == "extends" {
            return self.fail("a record cannot extend a class");
        }
        let superclass = if kind == ClassKind::Class && self.eat("extends") { Some(self.ty()?) } else { None };
        let interfaces = match kind {
            ClassKind::Interface => self.types_after("extends")?,
            ClassKind::Annotation => &[],
            _ => self.types_after("implements")?,
        };
        let mut permits: &[Type] = &[];
        if self.at_word("permits") && matches!(kind, ClassKind::Class | ClassKind::Interface) {
            if !modifiers.flags.contains(Flags::SEALED) {
                self.report(self.span(), "invalid permits clause: the class is not sealed", None);
            }
            self.advance();
            permits = self.separated(",", Self::class_name)?;
        }
        let members = self.class_body(kind, name.text)?;
        let span = keyword.to(name.span);
        Ok(self.alloc(Class {
            modifiers,
            kind,
            name,
            type_parameters,
            components,
            superclass,
            interfaces,
            permits,
            members,
            is_implicit: false,
            span,
        }))
    }

    pub(super) fn anonymous_class(&mut self) -> Parsed<Option<&'a Class<'a>>> {
        if self.peek() != "{" {
            return Ok(None);
        }
        let name = Name { text: "", span: self.span() };
        let members = self.class_body(ClassKind::Class, "")?;
        Ok(Some(self.alloc(Class::without_header(name, members))))
    }

    fn class_body(&mut self, kind: ClassKind, class_name: &str) -> Parsed<&'a [Member<'a>]> {
        self.expect("{")?;
        let outer_returns = self.returns;
        let mut members = Vec::new();
        if kind == ClassKind::Enum {
            self.recovering(|p| p.enum_constants(&mut members));
        }
        while self.peek() != "}" && !self.at_end() {
            if !self.eat(";") {
                self.recovering(|p| {
                    let modifiers = p.modifiers()?;
                    p.member_with(modifiers, kind, class_name, &mut members)
                });
            }
        }
        self.returns = outer_returns;
        self.expect("}")?;
        Ok(self.alloc_slice(&members))
    }

    fn enum_constants(&mut self, members: &mut Vec<Member<'a>>) -> Parsed<()> {
        while !self.eat(",") && !matches!(self.peek(), ";" | "}") {
            let annotations = self.annotations()?;
            let modifiers = Modifiers { flags: Flags::ENUM_CONSTANT, annotations: self.alloc_slice(&annotations) };
            if self.identifier_at(self.index).is_none() {
                return self.fail("enum constant expected here");
            }
            let name = self.name()?;
            let arguments = if self.peek() == "(" { self.arguments()? } else { &[] };
            let body = self.anonymous_class()?;
            let new = self.alloc(New { outer: None, type_arguments: &[], class: None, arguments, body });
            let initializer = Some(self.alloc(Expr { kind: ExprKind::New(new), span: name.span }));
            members.push(Member::Field(self.alloc(Variable { modifiers, ty: None, name, initializer })));
            if !self.eat(",") {
                break;
            }
        }
        if self.peek() == "}" || self.eat(";") { Ok(()) } else { self.missing("',', '}', or ';'") }
    }

    /// The rest of a member of a class of this kind and name, after its modifiers.
    pub(super) fn member_with(
        &mut self,
        mut modifiers: Modifiers<'a>,
        kind: ClassKind,
        class_name: &str,
        members: &mut Vec<Member<'a>>,
    ) -> Parsed<()> {
        if let Some(kind) = self.class_kind() {
            members.push(Member::Class(self.class(modifiers, kind)?));
            return Ok(());
        }
        if self.peek() == "{" && Flags::STATIC.contains(modifiers.flags) && modifiers.annotations.is_empty() {
            members.push(self.initializer_block(kind, modifiers.flags.contains(Flags::STATIC))?);
            return Ok(());
        }
        let type_parameters = self.type_parameters()?;
        // Annotations after the type parameters count as modifiers (JLS 8.4).
        let later = self.type_annotations()?;
        if !later.is_empty() {
            modifiers.annotations = self.alloc_slice(&[modifiers.annotations, later].concat());
        }
        let is_compact = kind == ClassKind::Record && self.ahead(1) == "{";
        let is_constructor = self.identifier_at(self.index).is_some() && (self.ahead(1) == "(" || is_compact);
        if is_constructor && (!self.at_word(class_name) || matches!(kind, ClassKind::Interface | ClassKind::Annotation))
        {
            self.report(
                self.span(),
                "invalid method declaration; return type required",
                Some("only a constructor, named like its class, has none"),
            );
        }
        let result = if is_constructor { None } else { Some(self.type_or_void()?) };
        if result.is_some() && matches!(self.peek(), "(" | "=" | "++" | "--") {
            return self
                .fail_with("<identifier> expected", "a statement must stand inside a method or an initialiser block");
        }
        if let Some(ty) = result
            && self.ahead(1) != "("
            && type_parameters.is_empty()
            && !matches!(ty.kind, TypeKind::Void)
        {
            let fields = self.declarators(modifiers, Some(ty))?;
            self.require_names(fields);
            members.extend(fields.iter().map(Member::Field));
            return self.semicolon();
        }
        let name = self.name()?;
        let head = Method {
            modifiers,
            type_parameters,
            result,
            name,
            receiver: None,
            parameters: &[],
            throws: &[],
            body: None,
            is_compact,
            default_value: None,
        };
        members.push(Member::Method(self.method_rest(head)?));
        Ok(())
    }

    fn initializer_block(&mut self, kind: ClassKind, is_static: bool) -> Parsed<Member<'a>> {
        match kind {
            ClassKind::Interface | ClassKind::Annotation => self.fail("initializers not allowed in interfaces"),
            ClassKind::Record if !is_static => self.fail("instance initializers are not allowed in records"),
            _ => Ok(Member::Initializer { is_static, body: self.block()? }),
        }
    }

    /// Fills in what follows the method's name.
    fn method_rest(&mut self, mut method: Method<'a>) -> Parsed<&'a Method<'a>> {
        if !method.is_compact {
            method.parameters = self.parameters(Self::parameter)?;
            // A receiver parameter is there only to be annotated (JLS 8.4).
            if let Some((first, rest)) = method.parameters.split_first()
                && first.name.text == "this"
            {
                method.receiver = Some(first);
                method.parameters = rest;
            }
            self.reject_receivers(method.parameters);
        }
        if let Some(result) = method.result.filter(|result| !matches!(result.kind, TypeKind::Void)) {
            method.result = Some(self.dimensions(result)?);
        }
        if self.eat("throws") {
            method.throws = self.separated(",", Self::class_name)?;
        }
        if self.eat("default") {
            method.default_value = Some(self.element_value()?);
        }
        if self.peek() == "{" {
            method.body = Some(self.block()?);
        } else if !self.eat(";") {
            return self.missing("'{' or ';'");
        }
        Ok(self.alloc(method))
    }

    fn parameters(&mut self, parameter: fn(&mut Self) -> Parsed<Variable<'a>>) -> Parsed<&'a [Variable<'a>]> {
        let parameters = self.parenthesized_list(parameter)?;
        self.require_names(parameters);
        self.require_varargs_last(parameters);
        Ok(parameters)
    }

    pub(super) fn require_varargs_last(&mut self, parameters: &[Variable]) {
        let mut leading = parameters.iter().rev().skip(1);
        if let Some(early) = leading.find(|parameter| parameter.modifiers.flags.contains(Flags::VARARGS)) {
            self.report(early.name.span, "varargs parameter must be the last parameter", None);
        }
    }

    pub(super) fn reject_receivers(&mut self, parameters: &[Variable]) {
        if let Some(receiver) = parameters.iter().find(|parameter| parameter.name.text == "this") {
            self.report(receiver.name.span, "`this` can only name the first parameter of a method", None);
        }
    }

    fn record_components(&mut self) -> Parsed<&'a [Variable<'a>]> {
        let components = self.parameters(|p| {
            let component = p.parameter()?;
            if p.fixed_at(p.index - 1) == "]" {
                let message = "legacy array notation not allowed on record components";
                p.report(p.previous_span(), message, Some("put the brackets after the type"));
            }
            Ok(component)
        })?;
        self.reject_receivers(components);
        Ok(components)
    }

    pub(super) fn parameter(&mut self) -> Parsed<Variable<'a>> {
        let mut modifiers = self.modifiers()?;
        let mut ty = self.ty()?;
        if self.fixed_at(self.skip_annotations(self.index)) == "..." {
            let annotations = self.type_annotations()?;
            self.advance();
            modifiers.flags |= Flags::VARARGS;
            ty = self.array_of(ty, annotations)?;
        }
        if self.ahead(1) == "." && self.ahead(2) == "this" {
            self.index += 2;
        }
        let name =
            if self.peek() == "this" { Name { text: "this", span: self.advance() } } else { self.variable_name()? };
        if modifiers.flags.contains(Flags::VARARGS) && self.peek() == "[" {
            return self.fail("legacy array notation not allowed on variable-arity parameter");
        }
        Ok(Variable { modifiers, ty: Some(self.dimensions(ty)?), name, initializer: None })
    }

    /// A local variable's type, or `None` for `var`.
    pub(super) fn local_type(&mut self) -> Parsed<Option<Type<'a>>> {
        if self.at_word("var") && (self.identifier_at(self.index + 1).is_some() || self.ahead(1) == UNNAMED) {
            self.advance();
            return Ok(None);
        }
        self.ty().map(Some)
    }

    pub(super) fn declarators(&mut self, modifiers: Modifiers<'a>, ty: Option<Type<'a>>) -> Parsed<&'a [Variable<'a>]> {
        let variables = self.separated(",", |p| p.declarator(modifiers, ty))?;
        if ty.is_none()
            && let Some(second) = variables.get(1)
        {
            self.report(second.name.span, "'var' is not allowed in a compound declaration", None);
        }
        Ok(variables)
    }

    pub(super) fn declarator(&mut self, modifiers: Modifiers<'a>, ty: Option<Type<'a>>) -> Parsed<Variable<'a>> {
        let name = self.variable_name()?;
        if name.text == UNNAMED && !matches!(self.peek(), "=" | ":") {
            return self.missing("'='");
        }
        let ty = match ty {
            Some(element) => Some(self.dimensions(element)?),
            None => None,
        };
        if self.peek() == "[" {
            self.advance();
            return if ty.is_some() {
                self.missing("']'")
            } else {
                self.fail("'var' is not allowed as an element type of an array")
            };
        }
        let initializer = if self.eat("=") { Some(self.initializer()?) } else { None };
        Ok(Variable { modifiers, ty, name, initializer: initializer.map(|value| self.alloc(value)) })
    }

    fn initializer(&mut self) -> Parsed<Expr<'a>> {
        if self.peek() == "{" { self.array_initializer(None, self.span()) } else { self.expression() }
    }

    pub(super) fn array_initializer(&mut self, ty: Option<&'a Type<'a>>, start: Span) -> Parsed<Expr<'a>> {
        let elements = self.braced_list(Self::initializer)?;
        Ok(Expr { kind: ExprKind::ArrayInitializer(ty, elements), span: self.since(start) })
    }
}
