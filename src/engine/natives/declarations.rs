//! A class's declarations as text, which the library's reflection reads. `jtvm/reflect/Natives.java` has the grammar.

use std::fmt::Display;

use crate::engine::linker::descriptor;
use crate::program::{
    Annotation, AnnotationValue, Class, Constant, FieldHandle, MethodHandle, RecordComponent, Symbol, Type, source_name,
};

/// The tables of a class.
const CLASS: i32 = 0;
const FIELDS: i32 = 1;
const METHODS: i32 = 2;
const COMPONENTS: i32 = 3;

/// The parts of a declaration.
pub const NAME: i32 = 0;
const DESCRIPTOR: i32 = 1;
pub const SIGNATURE: i32 = 2;
const ANNOTATIONS: i32 = 3;
const PARAMETER_ANNOTATIONS: i32 = 4;
const RELATED_CLASSES: i32 = 5;

/// The flags that the JVM has too.
const JVM_FLAGS: u32 = 0xffff;

#[derive(Clone, Copy)]
pub enum Declaration<'p> {
    Class(&'p Class),
    Field(FieldHandle<'p>),
    Method(MethodHandle<'p>),
    Component(&'p Class, &'p RecordComponent),
}

pub fn count(class: &Class, table: i32) -> usize {
    match table {
        CLASS => 1,
        FIELDS => class.fields.len(),
        METHODS => class.methods.len(),
        COMPONENTS => class.record_components.len(),
        _ => 0,
    }
}

impl<'p> Declaration<'p> {
    pub fn of(class: &'p Class, table: i32, index: i32) -> Option<Self> {
        let index = usize::try_from(index).ok()?;
        match table {
            CLASS => Some(Self::Class(class)),
            FIELDS => Some(Self::Field(FieldHandle { class, declaration: class.fields.get(index)? })),
            METHODS => Some(Self::Method(MethodHandle { class, declaration: class.methods.get(index)? })),
            COMPONENTS => Some(Self::Component(class, class.record_components.get(index)?)),
            _ => None,
        }
    }

    pub fn class(self) -> &'p Class {
        match self {
            Self::Class(class) | Self::Component(class, _) => class,
            Self::Field(field) => field.class,
            Self::Method(method) => method.class,
        }
    }

    pub fn flags(self) -> u32 {
        match self {
            Self::Class(class) => class.flags.bits() & JVM_FLAGS,
            Self::Field(field) => field.flags.bits() & JVM_FLAGS,
            Self::Method(method) => method.flags.bits() & JVM_FLAGS,
            Self::Component(..) => 0,
        }
    }

    /// In UTF-16, since a string in an annotation need not be valid Unicode.
    pub fn text(self, part: i32) -> Option<Vec<u16>> {
        let mut out = Text::default();
        match (part, self) {
            (NAME, Self::Field(field)) => out.write(field.name),
            (NAME, Self::Method(method)) => out.write(source_name(method.name)),
            (NAME, Self::Component(_, component)) => out.write(component.name),
            (DESCRIPTOR, Self::Field(field)) => out.descriptor(field.ty),
            (DESCRIPTOR, Self::Component(_, component)) => out.descriptor(component.ty),
            (DESCRIPTOR, Self::Method(method)) => {
                out.write('(');
                for &parameter in &method.parameters {
                    out.descriptor(parameter);
                }
                out.write(')');
                out.descriptor(method.result);
            }
            (SIGNATURE, Self::Class(class)) => out.write(class.signature?),
            (SIGNATURE, Self::Field(field)) => out.write(field.signature?),
            (SIGNATURE, Self::Method(method)) => out.write(method.signature?),
            (ANNOTATIONS, Self::Class(class)) => out.annotations(&class.annotations),
            (ANNOTATIONS, Self::Field(field)) => out.annotations(&field.annotations),
            (ANNOTATIONS, Self::Method(method)) => out.annotations(&method.annotations),
            (PARAMETER_ANNOTATIONS, Self::Method(method)) => {
                for index in 0..method.parameters.len() {
                    out.annotations(method.annotations_of_parameter(index));
                }
            }
            (RELATED_CLASSES, Self::Class(class)) => out.classes(&class.permitted_subclasses),
            (RELATED_CLASSES, Self::Method(method)) => out.classes(&method.throws),
            _ => return None,
        }
        Some(out.0)
    }
}

#[derive(Default)]
struct Text(Vec<u16>);

impl Text {
    fn write(&mut self, text: impl Display) {
        self.0.extend(text.to_string().encode_utf16());
    }

    fn descriptor(&mut self, ty: Type) {
        self.write(descriptor(ty));
    }

    fn classes(&mut self, classes: &[Symbol]) {
        for &class in classes {
            self.descriptor(Type::class(class));
        }
    }

    fn number(&mut self, number: impl Display) {
        self.write(format_args!("{number};"));
    }

    fn counted(&mut self, units: &[u16]) {
        self.number(units.len());
        self.0.extend(units);
    }

    fn name(&mut self, name: Symbol) {
        self.counted(&Vec::from_iter(name.as_str().encode_utf16()));
    }

    fn annotations(&mut self, annotations: &[Annotation]) {
        self.number(annotations.len());
        for annotation in annotations {
            self.annotation(annotation);
        }
    }

    fn annotation(&mut self, annotation: &Annotation) {
        self.name(annotation.class);
        self.number(annotation.elements.len());
        for (name, value) in &annotation.elements {
            self.name(*name);
            self.value(value);
        }
    }

    /// Every reader of annotations limits their depth.
    fn value(&mut self, value: &AnnotationValue) {
        match value {
            AnnotationValue::Constant(constant) => self.constant(constant),
            AnnotationValue::Enum { name, .. } => {
                self.write('s');
                self.name(*name);
            }
            AnnotationValue::Annotation(annotation) => {
                self.write('@');
                self.annotation(annotation);
            }
            AnnotationValue::Array(values) => {
                self.write(format_args!("[{};", values.len()));
                for value in values {
                    self.value(value);
                }
            }
        }
    }

    fn constant(&mut self, constant: &Constant) {
        let bits = match *constant {
            Constant::String(ref text) => {
                self.write('s');
                return self.counted(text);
            }
            Constant::Class(ty) => {
                self.write('s');
                return self.name(Symbol::new(&descriptor(ty)));
            }
            Constant::Unit | Constant::Null => 0,
            Constant::Boolean(value) => value.into(),
            Constant::Int(value) => value.into(),
            Constant::Long(value) => value,
            Constant::Float(bits) => bits.into(),
            Constant::Double(bits) => bits.cast_signed(),
        };
        self.write(format_args!("n{bits};"));
    }
}
