//! Parsing a file: classes and their members. A faulty line is reported and skipped.

use std::mem;
use std::path::Path;

use super::Scope;
use super::body::Body;
use super::line::{self, Fault, Line, Parsed, Position};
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
    headers.flat_map(line::lines).flatten().filter_map(|mut line| {
        line.expect_word("class").ok()?;
        line.modifiers::<ClassFlags>(1);
        line.name("a class name").ok()
    })
}

/// Adds the file's classes to `part`, and returns its errors.
pub fn parse(file: &SourceFile, scope: &Scope, part: &mut Part) -> Vec<Diagnostic> {
    let file_name = Path::new(&*file.path).file_name().map(|name| Symbol::new(&name.to_string_lossy()));
    let mut parser =
        Parser { scope, part, file_name, class: None, method: None, annotations: Vec::new(), faults: Vec::new() };
    let mut lines = line::lines(&file.text);
    while !parser.has_given_up() {
        let Some(line) = lines.next() else {
            parser.end_of_file();
            break;
        };
        if let Err(fault) = line.and_then(|mut line| parser.line(&mut line)) {
            parser.faults.push(fault);
        }
    }
    parser.faults.sort_by_key(|fault| fault.position.span.start);
    let report = |Fault { kind, position, message }| {
        let (file, line, span) = (Some(file.path.clone()), Some(position.line), Some(position.span));
        Diagnostic::error(kind, Place { file, line, span, ..Place::default() }, message)
    };
    parser.faults.into_iter().take(limits::ASSEMBLY_ERRORS).map(report).collect()
}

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
    body: Body,
}

struct Parser<'a> {
    scope: &'a Scope<'a>,
    part: &'a mut Part,
    file_name: Option<Symbol>,
    class: Option<OpenClass>,
    method: Option<OpenMethod>,
    /// For the next declaration.
    annotations: Vec<Annotation>,
    faults: Vec<Fault>,
}

impl Parser<'_> {
    fn has_given_up(&self) -> bool {
        self.faults.len() >= limits::ASSEMBLY_ERRORS || self.faults.last().is_some_and(|last| last.kind == Kind::Limit)
    }

    fn end_of_file(&mut self) {
        let method = self.method.as_ref().map(|open| open.position.fault("this method has no closing `}`"));
        let class = self.class.as_ref().map(|open| open.position.fault("this class has no closing `}`"));
        self.faults.extend(method.or(class));
    }

    fn line(&mut self, line: &mut Line) -> Parsed<()> {
        self.annotations.extend(self.scope.annotations(line)?);
        if line.is_finished() {
            return Ok(());
        }
        let position = line.position();
        let parsed = self.statement(line).and_then(|()| line.finish());
        let are_stray = !mem::take(&mut self.annotations).is_empty();
        if parsed.is_ok() && are_stray {
            return Err(position.fault("annotations belong before a class, field, method or variable"));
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
            return open.body.parse(line, self.scope, &mut self.annotations);
        }
        if self.class.is_some() {
            return if line.eat_word("method") { self.open_method(line, position) } else { self.member(line) };
        }
        if line.eat_word("entry") {
            self.part.entry = Some(EntryPoint { class: self.scope.class(line)?, method: line.name("a method")? });
            return Ok(());
        }
        line.expect_word("class")?;
        position.within(self.part.classes.len() + 1, limits::CLASSES, "classes")?;
        // The block opens even if its header is faulty, so that the lines in it are not reported as well.
        let class = Class::new(names::object(), None);
        let open = self.class.insert(OpenClass { class, position, has_source: false, own_lines: Vec::new() });
        open.class = Class { annotations: mem::take(&mut self.annotations), ..class_header(line, self.scope)? };
        line.expect('{')?;
        if line.eat('}') {
            self.close_block();
        }
        Ok(())
    }

    fn close_block(&mut self) {
        if let (Some(OpenMethod { mut method, body, .. }), Some(open)) = (self.method.take(), &mut self.class) {
            let (code, own_lines) = body.finish(&mut self.faults);
            method.code = Some(code);
            open.class.methods.push(method);
            open.own_lines.push(own_lines);
        } else if let Some(OpenClass { mut class, has_source, own_lines, .. }) = self.class.take() {
            if !has_source {
                class.source_file = self.file_name;
                let bodies = class.methods.iter_mut().filter_map(|method| method.code.as_mut());
                bodies
                    .zip(own_lines)
                    .filter(|(code, _)| code.lines.0.is_empty())
                    .for_each(|(code, own)| code.lines = own);
            }
            self.part.classes.push(class);
        }
    }

    fn member(&mut self, line: &mut Line) -> Parsed<()> {
        let (scope, position) = (self.scope, line.position());
        let Some(OpenClass { class, has_source, .. }) = &mut self.class else { return Ok(()) };
        match line.peek_word(0) {
            Some("field") => {
                line.advance();
                position.within(class.fields.len() + 1, limits::MEMBERS, "fields in a class")?;
                let flags = line.modifiers(2);
                let mut field = Field::new(line.name("a field name")?, flags, scope.ty(line)?);
                field.constant = line.eat('=').then(|| scope.constant(line)).transpose()?;
                field.signature = line.signature()?;
                field.annotations = mem::take(&mut self.annotations);
                class.fields.push(field);
            }
            Some("source") => {
                line.advance();
                *has_source = true;
                class.source_file = if line.eat_word("null") { None } else { Some(line.name("a file name")?) };
            }
            Some("signature") => class.signature = line.signature()?,
            Some("permits") => class.permitted_subclasses.extend(scope.classes_after("permits", line)?),
            Some("component") => {
                line.advance();
                class.record_components.push(RecordComponent { name: line.name("a name")?, ty: scope.ty(line)? });
            }
            Some(keyword @ ("member" | "local")) => {
                let is_member = keyword == "member";
                line.advance();
                let outer = scope.class(line)?;
                let simple_name = line.is_name(0).then(|| line.name("a name")).transpose()?;
                class.nesting = Some(Nesting { outer, simple_name, is_member });
            }
            _ => return Err(line.expected("`field`, `method` or `}`")),
        }
        Ok(())
    }

    fn open_method(&mut self, line: &mut Line, position: Position) -> Parsed<()> {
        let Some(OpenClass { class, .. }) = &mut self.class else { return Ok(()) };
        position.within(class.methods.len() + 1, limits::MEMBERS, "methods in a class")?;
        if line.opens_block() {
            let method = Method::new(names::constructor(), MethodFlags::empty(), Vec::new(), Type::VOID, None);
            self.method = Some(OpenMethod { method, position, body: Body::default() });
        }
        let method = Method { annotations: mem::take(&mut self.annotations), ..method_header(line, self.scope)? };
        if line.is_finished() {
            class.methods.push(method);
            return Ok(());
        }
        let mut size = |keyword, what| {
            line.expect_word(keyword)?;
            let position = line.position();
            let size: usize = line.number("a number")?;
            position.within(size, limits::REGISTERS, what).map(|()| size as u32)
        };
        let body = Body::new(size("stack", "stack slots")?, size("locals", "registers")?);
        line.expect('{')?;
        if let Some(open) = &mut self.method {
            (open.method, open.body) = (method, body);
        }
        Ok(())
    }
}

fn class_header(line: &mut Line, scope: &Scope) -> Parsed<Class> {
    let flags = line.modifiers(1);
    let name = line.name("a class name")?;
    let superclass = match line.eat_word("extends") {
        true if line.eat_word("null") => None,
        true => Some(scope.class(line)?),
        false => Some(names::object()).filter(|&object| object != name),
    };
    Ok(Class { flags, interfaces: scope.classes_after("implements", line)?, ..Class::new(name, superclass) })
}

fn method_header(line: &mut Line, scope: &Scope) -> Parsed<Method> {
    let flags: MethodFlags = line.modifiers(1);
    let is_selector = flags.intersects(JAVA_METHOD) && line.peek_word(0).is_some();
    let name = line.name("a method name")?;
    let declared = Scope::parameters(line, |line| Ok((scope.annotations(line)?, scope.ty(line)?)))?;
    let (mut parameter_annotations, parameters): (Vec<_>, Vec<_>) = declared.into_iter().unzip();
    if parameter_annotations.iter().all(Vec::is_empty) {
        parameter_annotations.clear();
    }
    let name = if is_selector { selector(name.as_str(), &parameters) } else { name };
    let method = Method::new(name, flags, parameters, scope.ty(line)?, None);
    Ok(Method {
        throws: scope.classes_after("throws", line)?,
        signature: line.signature()?,
        parameter_annotations,
        ..method
    })
}
