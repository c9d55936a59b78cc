//! The annotation attributes (JVMS 4.7.16 to 4.7.21), visible or not.
//!
//! The JVM loads a class whatever these hold, and tools leave damaged ones behind. So what cannot be read ends its
//! attribute, and is no error.

use super::descriptor::binary_name;
use super::pool::Pool;
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{Annotation, AnnotationValue, Constant, Symbol, Type};

/// The declaration whose own type a type annotation is on.
pub enum Target {
    Field,
    Parameter(usize),
    /// The first offset, the length and the slot of each of its ranges.
    Local(Vec<[u16; 3]>),
}

/// An annotation that applies to both a declaration and its type is in the class file twice.
pub fn add_once(annotations: &mut Vec<Annotation>, annotation: Annotation) {
    if annotations.iter().all(|other| other.class != annotation.class) {
        annotations.push(annotation);
    }
}

/// The three kinds of attribute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Annotates {
    Declaration,
    Parameters,
    Types,
}

impl Annotates {
    pub fn of(attribute: &[u8]) -> Option<Self> {
        match attribute.strip_prefix(b"RuntimeVisible").or_else(|| attribute.strip_prefix(b"RuntimeInvisible"))? {
            b"Annotations" => Some(Self::Declaration),
            b"ParameterAnnotations" => Some(Self::Parameters),
            b"TypeAnnotations" => Some(Self::Types),
            _ => None,
        }
    }
}

/// The items of a table, up to the first that is damaged. Only a limit is an error.
fn readable<'b, T>(at: &mut Cursor<'b>, mut item: impl FnMut(&mut Cursor<'b>) -> Decoded<T>) -> Decoded<Vec<T>> {
    let mut items = Vec::new();
    for _ in 0..at.be_u16().unwrap_or_default() {
        match item(at) {
            Ok(item) => items.push(item),
            Err(fault) if fault.is_limit() => return Err(fault),
            Err(_) => {
                *at = Cursor::default();
                break;
            }
        }
    }
    Ok(items)
}

impl Pool<'_> {
    pub fn annotations(&mut self, at: &mut Cursor) -> Decoded<Vec<Annotation>> {
        readable(at, |at| self.annotation(at, 0))
    }

    /// The contents of `AnnotationDefault`.
    pub fn default_value(&mut self, at: &mut Cursor) -> Option<Annotation> {
        self.value(at, 0).ok().map(Annotation::of_default)
    }

    pub fn parameter_annotations(&mut self, at: &mut Cursor) -> Decoded<Vec<(Target, Annotation)>> {
        let mut found = Vec::new();
        for index in 0..usize::from(at.u8().unwrap_or_default()) {
            found.extend(self.annotations(at)?.into_iter().map(|annotation| (Target::Parameter(index), annotation)));
        }
        Ok(found)
    }

    /// Leaves out those on type arguments, array elements, bounds, results and expressions.
    pub fn type_annotations(&mut self, at: &mut Cursor) -> Decoded<Vec<(Target, Annotation)>> {
        const STEP_TO_INNER_CLASS: u8 = 1;
        let all = readable(at, |at| {
            let target = target(at)?;
            let steps = usize::from(at.u8()?);
            let is_own_type = at.bytes(2 * steps)?.iter().step_by(2).all(|&step| step == STEP_TO_INNER_CLASS);
            let annotation = self.annotation(at, 0)?;
            Ok(target.filter(|_| is_own_type).map(|target| (target, annotation)))
        })?;
        Ok(all.into_iter().flatten().collect())
    }

    fn annotation(&mut self, at: &mut Cursor, depth: usize) -> Decoded<Annotation> {
        let class = self.described_class(at)?;
        let elements = at.table(|at| {
            let name = self.symbol(at.index()?)?;
            let value = self.value(at, depth + 1)?;
            Ok((name, value))
        })?;
        Ok(Annotation { class, elements })
    }

    fn described_class(&mut self, at: &mut Cursor) -> Decoded<Symbol> {
        let index = at.index()?;
        // Some tools write the name with dots, which the JVM tolerates.
        let name = self.bytes(index)?.strip_prefix(b"L").and_then(|rest| rest.strip_suffix(b";"));
        name.map(binary_name).ok_or_else(|| index.fault("an annotation names a type that is no class"))
    }

    fn value(&mut self, at: &mut Cursor, depth: usize) -> Decoded<AnnotationValue> {
        let start = *at;
        start.within(depth, limits::ANNOTATION_DEPTH, "nested annotation values")?;
        Ok(AnnotationValue::Constant(match at.u8()? {
            b'B' | b'C' | b'S' | b'I' => self.constant(at.index()?, Type::INT)?,
            b'Z' => self.constant(at.index()?, Type::BOOLEAN)?,
            b'J' => self.constant(at.index()?, Type::LONG)?,
            b'F' => self.constant(at.index()?, Type::FLOAT)?,
            b'D' => self.constant(at.index()?, Type::DOUBLE)?,
            b's' => self.string(at.index()?)?,
            b'c' => Constant::Class(self.result_type(at.index()?)?),
            b'e' => {
                return Ok(AnnotationValue::Enum { class: self.described_class(at)?, name: self.symbol(at.index()?)? });
            }
            b'@' => return self.annotation(at, depth).map(AnnotationValue::Annotation),
            b'[' => return at.table(|at| self.value(at, depth + 1)).map(AnnotationValue::Array),
            tag => return Err(start.fault(format!("unknown kind of annotation value {tag}"))),
        }))
    }
}

fn target(at: &mut Cursor) -> Decoded<Option<Target>> {
    let start = *at;
    let length = match at.u8()? {
        0x13 => return Ok(Some(Target::Field)),
        0x16 => return Ok(Some(Target::Parameter(at.u8()?.into()))),
        0x40 | 0x41 => return Ok(Some(Target::Local(at.table(|at| Ok([at.be_u16()?, at.be_u16()?, at.be_u16()?]))?))),
        0x14 | 0x15 => 0,
        0x00 | 0x01 => 1,
        0x10..=0x12 | 0x17 | 0x42..=0x46 => 2,
        0x47..=0x4b => 3,
        kind => return Err(start.fault(format!("unknown target of a type annotation {kind:#x}"))),
    };
    at.bytes(length).map(|_| None)
}
