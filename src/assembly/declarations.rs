//! Parsing a file: classes and their members. A faulty line is reported and skipped.

use std::mem;
use std::path::Path;

use super::ClassResolver;
use super::code_builder::CodeBuilder;
use super::error::{Parsed, Position, SyntaxError};
use super::lexer;
use super::line::Line;
use super::vocabulary::JAVA_METHOD;
use crate::diagnostic::{Diagnostic, Kind, Place, SourceFile};
use crate::limits;
use crate::program::{
    Annotation, Class, ClassFlags, EntryPoint, Field, Method, MethodFlags, Nesting, Part, PcTable, RecordComponent,
    Symbol, Type, names, selector,
};

/// The classes that a file declares, which must be known before any name in it is resolved.
pub fn class_names(file: &SourceFile) -> impl Iterator<Item = Symbol> {
    let headers = file.text.split('\n').filter(|text| text.trim_start().starts_with("class"));
    headers.flat_map(lexer::lines).flatten().filter_map(|mut line| {
        line.expect_word("class").ok()?;
        line.modifiers::<ClassFlags>(1);
        line.name("a class name").ok()
    })
}

/// Adds the file's classes to `part`, and returns its errors.
pub fn parse(file: &SourceFile, resolver: &ClassResolver, part: &mut Part) -> Vec<Diagnostic> {
    let file_name = Path::new(&*file.path).file_name().map(|name| Symbol::new(&name.to_string_lossy()));
    let mut parser =
        Parser { resolver, part, file_name, class: None, method: None, annotations: Vec::new(), errors: Vec::new() };
    let mut lines = lexer::lines(&file.text);
    while !parser.has_given_up() {
        let Some(line) = lines.next() else {
            parser.end_of_file();
            break;
        };
        if let Err(error) = line.and_then(|mut line| parser.line(&mut line)) {
            parser.errors.push(error);
        }
    }
    parser.errors.sort_by_key(|error| error.position.span.start);
    let report = |SyntaxError { kind, position, message }| {
        let Position { line, span } = position;
        let place = Place { file: Some(file.path.clone()), line: Some(line), span: Some(span), ..Place::default() };
        Diagnostic::error(kind, place, message)
    };
    parser.errors.into_iter().take(limits::ASSEMBLY_ERRORS).map(report).collect()
}

/// A class whose closing `}` is still to come.
struct OpenClass {
    class: Class,
    position: Position,
    /// Whether a `source` line says where the class came from, so that this file and its lines are not recorded.
    has_source: bool,
    /// For each method with code, the lines of this file.
    own_lines: Vec<PcTable>,
}

struct OpenMethod {
    method: Method,
    position: Position,
    code: CodeBuilder,
}

struct Parser<'a> {
    resolver: &'a ClassResolver<'a>,
    part: &'a mut Part,
    file_name: Option<Symbol>,
    class: Option<OpenClass>,
    method: Option<OpenMethod>,
    /// For the next declaration.
    annotations: Vec<Annotation>,
    errors: Vec<SyntaxError>,
}

impl Parser<'_> {
    fn has_given_up(&self) -> bool {
        self.errors.len() >= limits::ASSEMBLY_ERRORS || self.errors.last().is_some_and(|last| last.kind == Kind::Limit)
    }

    fn end_of_file(&mut self) {
        if let Some(open) = &self.method {
            self.errors.push(open.position.error("this method has no closing `}`"));
        } else if let Some(open) = &self.class {
            self.errors.push(open.position.error("this class has no closing `}`"));
        }
    }

    fn line(&mut self, line: &mut Line) -> Parsed<()> {
        self.annotations.extend(self.resolver.annotations(line)?);
        if line.is_finished() {
            return Ok(());
        }
        let position = line.position();
        let parsed = self.statement(line).and_then(|()| line.finish());
        // A declaration would have taken them.
        let stray_annotations = mem::take(&mut self.annotations);
        if parsed.is_ok() && !stray_annotations.is_empty() {
            return Err(position.error("annotations belong before a class, field, method or variable"));
        }
        parsed
    }

    fn statement(&mut self, line: &mut Line) -> Parsed<()> {
        let position = line.position();
        if self.class.is_some() && line.eat('}') {
            self.close_block();
            return Ok(());
        }
        if let Some(open) = &mut self.method {
            return open.code.parse(line, self.resolver, &mut self.annotations);
        }
        if self.class.is_some() {
            return if line.eat_word("method") { self.open_method(line, position) } else { self.member(line) };
        }
        if line.eat_word("entry") {
            let class = self.resolver.class(line)?;
            let method = line.name("a method")?;
            self.part.entry = Some(EntryPoint { class, method });
            return Ok(());
        }
        line.expect_word("class")?;
        self.open_class(line, position)
    }

    fn open_class(&mut self, line: &mut Line, position: Position) -> Parsed<()> {
        position.within(self.part.classes.len() + 1, limits::CLASSES, "classes")?;
        // The block opens even if its header is faulty, so that the lines in it are not reported as well.
        let stand_in = Class::new(names::object(), None);
        let open = self.class.insert(OpenClass { class: stand_in, position, has_source: false, own_lines: Vec::new() });
        open.class = class_header(line, self.resolver)?;
        open.class.annotations = mem::take(&mut self.annotations);
        line.expect('{')?;
        if line.eat('}') {
            self.close_block();
        }
        Ok(())
    }

    fn open_method(&mut self, line: &mut Line, position: Position) -> Parsed<()> {
        let Some(OpenClass { class, .. }) = &mut self.class else { return Ok(()) };
        position.within(class.methods.len() + 1, limits::MEMBERS, "methods in a class")?;
        if line.opens_block() {
            // As with a class, the block opens even if its header is faulty.
            let stand_in = Method::new(names::constructor(), MethodFlags::empty(), Vec::new(), Type::VOID, None);
            self.method = Some(OpenMethod { method: stand_in, position, code: CodeBuilder::default() });
        }
        let mut method = method_header(line, self.resolver)?;
        method.annotations = mem::take(&mut self.annotations);
        if line.is_finished() {
            class.methods.push(method);
            return Ok(());
        }
        let max_stack = frame_size(line, "stack", "stack slots")?;
        let locals = frame_size(line, "locals", "registers")?;
        line.expect('{')?;
        if let Some(open) = &mut self.method {
            open.method = method;
            open.code = CodeBuilder::new(max_stack, locals);
        }
        Ok(())
    }

    fn close_block(&mut self) {
        if let Some(method) = self.method.take()
            && let Some(class) = &mut self.class
        {
            class.add_method(method, &mut self.errors);
        } else if let Some(class) = self.class.take() {
            self.part.classes.push(class.finish(self.file_name));
        }
    }

    /// Any line of a class but a method.
    fn member(&mut self, line: &mut Line) -> Parsed<()> {
        let resolver = self.resolver;
        let position = line.position();
        let Some(OpenClass { class, has_source, .. }) = &mut self.class else { return Ok(()) };
        match line.peek_word(0) {
            Some("field") => {
                line.advance();
                position.within(class.fields.len() + 1, limits::MEMBERS, "fields in a class")?;
                let mut field = field(line, resolver)?;
                field.annotations = mem::take(&mut self.annotations);
                class.fields.push(field);
            }
            Some("source") => {
                line.advance();
                *has_source = true;
                class.source_file = if line.eat_word("null") { None } else { Some(line.name("a file name")?) };
            }
            Some("signature") => class.signature = line.signature()?,
            Some("permits") => class.permitted_subclasses.extend(resolver.classes_after("permits", line)?),
            Some("component") => {
                line.advance();
                let name = line.name("a name")?;
                let ty = resolver.ty(line)?;
                class.record_components.push(RecordComponent { name, ty });
            }
            Some(keyword @ ("member" | "local")) => {
                let is_member = keyword == "member";
                line.advance();
                let outer = resolver.class(line)?;
                let simple_name = if line.is_name(0) { Some(line.name("a name")?) } else { None };
                class.nesting = Some(Nesting { outer, simple_name, is_member });
            }
            _ => return Err(line.expected("`field`, `method` or `}`")),
        }
        Ok(())
    }
}

impl OpenClass {
    fn add_method(&mut self, OpenMethod { mut method, code, .. }: OpenMethod, errors: &mut Vec<SyntaxError>) {
        let (code, own_lines) = code.finish(errors);
        method.code = Some(code.into());
        self.class.methods.push(method);
        self.own_lines.push(own_lines);
    }

    /// A class that names no source has the assembly file for one, with its lines wherever a method gives no others.
    fn finish(self, file_name: Option<Symbol>) -> Class {
        let mut class = self.class;
        if self.has_source {
            return class;
        }
        class.source_file = file_name;
        let bodies = class.methods.iter_mut().filter_map(|method| method.code.as_deref_mut());
        for (code, own_lines) in bodies.zip(self.own_lines) {
            if code.lines.0.is_empty() {
                code.lines = own_lines;
            }
        }
        class
    }
}

fn class_header(line: &mut Line, resolver: &ClassResolver) -> Parsed<Class> {
    let flags = line.modifiers(1);
    let name = line.name("a class name")?;
    let superclass = if line.eat_word("extends") {
        if line.eat_word("null") { None } else { Some(resolver.class(line)?) }
    } else if name == names::object() {
        None
    } else {
        Some(names::object())
    };
    let interfaces = resolver.classes_after("implements", line)?;
    Ok(Class { flags, interfaces, ..Class::new(name, superclass) })
}

fn field(line: &mut Line, resolver: &ClassResolver) -> Parsed<Field> {
    let flags = line.modifiers(2);
    let name = line.name("a field name")?;
    let ty = resolver.ty(line)?;
    let constant = if line.eat('=') { Some(resolver.constant(line)?) } else { None };
    let signature = line.signature()?;
    Ok(Field { constant, signature, ..Field::new(name, flags, ty) })
}

fn method_header(line: &mut Line, resolver: &ClassResolver) -> Parsed<Method> {
    let flags: MethodFlags = line.modifiers(1);
    let is_quoted = line.peek_word(0).is_none();
    let mut name = line.name("a method name")?;
    let annotated_types = ClassResolver::parameters(line, |line| {
        let annotations = resolver.annotations(line)?;
        let ty = resolver.ty(line)?;
        Ok((annotations, ty))
    })?;
    let (mut parameter_annotations, parameters): (Vec<_>, Vec<_>) = annotated_types.into_iter().unzip();
    if parameter_annotations.iter().all(Vec::is_empty) {
        parameter_annotations.clear();
    }
    if flags.intersects(JAVA_METHOD) && !is_quoted {
        name = selector(name.as_str(), &parameters);
    }
    let result = resolver.ty(line)?;
    let throws = resolver.classes_after("throws", line)?;
    let signature = line.signature()?;
    Ok(Method { throws, signature, parameter_annotations, ..Method::new(name, flags, parameters, result, None) })
}

/// `stack N` or `locals N`.
fn frame_size(line: &mut Line, keyword: &str, what: &str) -> Parsed<u32> {
    line.expect_word(keyword)?;
    let position = line.position();
    let size: usize = line.number("a number")?;
    position.within(size, limits::REGISTERS, what)?;
    Ok(size as u32)
}
