//! Printing declarations, names and constants so that the assembler reads back the same ones.

use rustc_hash::FxHashSet;

use super::ClassResolver;
use super::vocabulary::{self, JAVA_METHOD, is_visible, is_word, modifiers};
use crate::program::{
    Annotation, AnnotationValue, Base, Class, ClassFlags, Constant, Field, Method, Program, Symbol, Type, selector,
    source_name,
};

/// The text of the program's inputs, which assembles to the same container.
pub fn disassemble(program: &Program) -> String {
    let mut printer = Printer::new(program);
    if let Some(entry) = program.entry {
        printer.line(Indent::Class, format!("entry {} {}", printer.class_name(entry.class), name(entry.method)));
    }
    for class in program.inputs() {
        printer.class(class);
    }
    printer.text
}

/// How far a line is indented, in spaces.
#[derive(Clone, Copy)]
pub enum Indent {
    Class = 0,
    Member = 2,
    Code = 4,
}

pub struct Printer<'p> {
    resolver: ClassResolver<'p>,
    text: String,
}

impl<'p> Printer<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { resolver: ClassResolver { declared: FxHashSet::default(), others: program }, text: String::new() }
    }

    pub fn line(&mut self, indent: Indent, text: impl AsRef<str>) {
        self.text.extend(std::iter::repeat_n(' ', indent as usize));
        self.text += text.as_ref();
        self.text.push('\n');
    }

    fn blank_line(&mut self) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
    }

    fn class(&mut self, class: &Class) {
        self.blank_line();
        self.annotation_lines(Indent::Class, &class.annotations);
        let superclass = class.superclass.map_or("null".into(), |name| self.class_name(name));
        let interfaces = self.classes_after(" implements ", &class.interfaces);
        let declared = declared_name(class.name);
        self.line(
            Indent::Class,
            format!("class {}{declared} extends {superclass}{interfaces} {{", modifiers(class.flags)),
        );
        self.line(Indent::Member, format!("source {}", class.source_file.map_or("null".into(), quoted)));
        if class.signature.is_some() {
            self.line(Indent::Member, signature(class.signature).trim_start());
        }
        if let Some(nesting) = class.nesting {
            let keyword = if nesting.is_member { "member" } else { "local" };
            let simple_name = nesting.simple_name.map_or(String::new(), |simple| format!(" {}", name(simple)));
            self.line(Indent::Member, format!("{keyword} {}{simple_name}", self.class_name(nesting.outer)));
        }
        if !class.permitted_subclasses.is_empty() {
            self.line(Indent::Member, self.classes_after("permits ", &class.permitted_subclasses));
        }
        for component in &class.record_components {
            self.line(Indent::Member, format!("component {} {}", name(component.name), self.ty(component.ty)));
        }
        for field in &class.fields {
            self.field(field);
        }
        for method in &class.methods {
            self.method(method);
        }
        self.line(Indent::Class, "}");
    }

    fn field(&mut self, field: &Field) {
        self.annotation_lines(Indent::Member, &field.annotations);
        let declared = declared_name(field.name);
        let value = field.constant.as_ref().map_or(String::new(), |value| format!(" = {}", self.constant(value)));
        let flags = modifiers(field.flags);
        let ty = self.ty(field.ty);
        self.line(Indent::Member, format!("field {flags}{declared} {ty}{value}{}", signature(field.signature)));
    }

    fn method(&mut self, method: &Method) {
        self.blank_line();
        self.annotation_lines(Indent::Member, &method.annotations);
        let declared = if method.flags.intersects(JAVA_METHOD) {
            selector_name(method.name, &method.parameters)
        } else {
            name(method.name)
        };
        let parameters = list(method.parameters.iter().enumerate(), |(index, &ty)| {
            let annotations = method.annotations_of_parameter(index).iter();
            let annotations: String = annotations.map(|annotation| self.annotation(annotation) + " ").collect();
            annotations + &self.ty(ty)
        });
        let header = format!(
            "method {}{declared}({parameters}) {}{}{}",
            modifiers(method.flags),
            self.ty(method.result),
            self.classes_after(" throws ", &method.throws),
            signature(method.signature)
        );
        let Some(code) = &method.code else {
            self.line(Indent::Member, header);
            return;
        };
        self.line(Indent::Member, format!("{header} stack {} locals {} {{", code.max_stack, code.locals));
        self.code(code);
        self.line(Indent::Member, "}");
    }

    pub fn annotation_lines(&mut self, indent: Indent, annotations: &[Annotation]) {
        for annotation in annotations {
            self.line(indent, self.annotation(annotation));
        }
    }

    fn annotation(&self, annotation: &Annotation) -> String {
        let class = self.class_name(annotation.class);
        let elements = list(&annotation.elements, |(key, value)| format!("{} = {}", name(*key), self.value(value)));
        if elements.is_empty() { format!("@{class}") } else { format!("@{class}({elements})") }
    }

    fn value(&self, value: &AnnotationValue) -> String {
        match value {
            AnnotationValue::Constant(constant) => self.constant(constant),
            AnnotationValue::Enum { class, name: key } => format!("enum {} {}", name(*key), self.class_name(*class)),
            AnnotationValue::Annotation(annotation) => self.annotation(annotation),
            AnnotationValue::Array(values) => format!("{{{}}}", list(values, |value| self.value(value))),
        }
    }

    pub fn constant(&self, constant: &Constant) -> String {
        match *constant {
            Constant::Unit => "unit".into(),
            Constant::Null => "null".into(),
            Constant::Boolean(value) => value.to_string(),
            Constant::Int(value) => value.to_string(),
            Constant::Long(value) => format!("long {value}"),
            Constant::Float(bits) if f32::from_bits(bits).is_nan() => format!("float {bits:#x}"),
            Constant::Float(bits) => format!("float {:?}", f32::from_bits(bits)),
            Constant::Double(bits) if f64::from_bits(bits).is_nan() => format!("double {bits:#x}"),
            Constant::Double(bits) => format!("double {:?}", f64::from_bits(bits)),
            Constant::String(ref units) => quote(units.iter().copied()),
            Constant::Class(ty) => format!("class {}", self.ty(ty)),
        }
    }

    pub fn ty(&self, ty: Type) -> String {
        match ty.base() {
            Base::Class(class) => self.class_name(class) + &"[]".repeat(ty.dimensions().into()),
            _ => ty.to_string(),
        }
    }

    /// The shortest spelling that resolves to the class.
    pub fn class_name(&self, class: Symbol) -> String {
        let text = class.as_str();
        let means_it = |word: &str| is_word(word) && !is_keyword(word) && self.resolver.resolve(word) == class;
        if let Some(simple_name) = text.strip_prefix("java.lang.")
            && means_it(simple_name)
        {
            return simple_name.into();
        }
        if means_it(text) { text.into() } else { quoted(class) }
    }

    fn classes_after(&self, keyword: &str, classes: &[Symbol]) -> String {
        if classes.is_empty() {
            String::new()
        } else {
            keyword.to_owned() + &list(classes, |&name| self.class_name(name))
        }
    }
}

fn is_keyword(word: &str) -> bool {
    matches!(word, "null" | "Any" | "extends" | "implements" | "volatile" | "transient")
        || Type::primitive(word).is_some()
        || vocabulary::modifier::<ClassFlags>(word).is_some()
}

fn signature(signature: Option<Symbol>) -> String {
    signature.map_or(String::new(), |text| format!(" signature {}", quoted(text)))
}

pub fn list<T>(items: impl IntoIterator<Item = T>, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

pub fn name(name: Symbol) -> String {
    if is_word(name.as_str()) { name.to_string() } else { quoted(name) }
}

/// A name in a place where a keyword could stand too.
fn declared_name(declared: Symbol) -> String {
    if is_keyword(declared.as_str()) { quoted(declared) } else { name(declared) }
}

/// A method's name in a place where the assembler appends the parameter types to an unquoted one.
pub fn selector_name(method: Symbol, parameters: &[Type]) -> String {
    let short = source_name(method);
    if is_word(short) && selector(short, parameters) == method { short.into() } else { quoted(method) }
}

pub fn quoted(name: Symbol) -> String {
    quote(name.as_str().encode_utf16())
}

fn quote(units: impl Iterator<Item = u16>) -> String {
    let escaped = |unit: &u16| format!("\\u{unit:04x}");
    let mut text = String::from('"');
    for decoded in char::decode_utf16(units) {
        match decoded {
            Ok(special @ ('"' | '\\' | '\n' | '\r' | '\t')) => text.extend(special.escape_default()),
            Ok(plain) if plain == ' ' || is_visible(plain) => text.push(plain),
            Ok(other) => text.extend(other.encode_utf16(&mut [0; 2]).iter().map(escaped)),
            Err(half) => text += &escaped(&half.unpaired_surrogate()),
        }
    }
    text + "\""
}
