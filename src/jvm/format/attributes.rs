//! The attributes of classes, fields, methods and record components (JVMS 4.7).
//!
//! The JVM ignores an attribute that it does not know, or that the class's version does not have yet. Of annotations
//! it checks only that each kind of attribute stands once.

use rustc_hash::FxHashSet;

use super::spelling::Spelling;
use super::{Format, flags};
use crate::bytes::Cursor;
use crate::classfile::{Access, Attributes, ConstantId, MemberInfo, PoolEntry};
use crate::jvm::fault::{Checked, Fault, require, shown};

/// What a check made of one attribute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    Ignored,
    /// Its contents are not looked at, but it may stand only once.
    Single,
    /// It has been read to its end, and may stand only once.
    Whole,
    /// It has been read to its end, and may be repeated.
    Repeatable,
}

impl<'h> Format<'_, 'h> {
    pub(super) fn each_attribute(
        &mut self,
        table: Attributes<'h>,
        mut read: impl FnMut(&mut Self, &'h [u8], &mut Cursor<'h>) -> Checked<Reading>,
    ) -> Checked {
        let mut single = smallvec::SmallVec::<[&[u8]; 8]>::new();
        for mut attribute in table {
            let Some(name) = self.file.utf8(attribute.name) else {
                return self.expect_text(attribute.name).map_err(|fault| fault.within("the name of an attribute"));
            };
            let in_attribute = |fault: Box<Fault>| fault.within(format_args!("the attribute {}", shown(name)));
            let reading = read(self, name, &mut attribute.contents).map_err(in_attribute)?;
            if matches!(reading, Reading::Whole | Reading::Repeatable) {
                attribute.contents.finish().map_err(|malformed| in_attribute(malformed.into()))?;
            }
            if matches!(reading, Reading::Single | Reading::Whole) {
                if single.contains(&name) {
                    return Err(Fault::new(format!("the attribute {} stands twice", shown(name))));
                }
                single.push(name);
            }
        }
        Ok(())
    }

    /// The attributes that any declaration may have.
    fn read_common(&mut self, name: &[u8], at: &mut Cursor) -> Checked<Reading> {
        match name {
            b"Synthetic" | b"Deprecated" => Ok(Reading::Repeatable),
            _ => self.read_signature_or_annotations(name, at),
        }
    }

    fn read_signature_or_annotations(&mut self, name: &[u8], at: &mut Cursor) -> Checked<Reading> {
        if !self.since(5) {
            return Ok(Reading::Ignored);
        }
        Ok(match name {
            b"Signature" => {
                self.expect_text(at.constant_id()?)?;
                Reading::Whole
            }
            b"RuntimeVisibleAnnotations"
            | b"RuntimeInvisibleAnnotations"
            | b"RuntimeVisibleTypeAnnotations"
            | b"RuntimeInvisibleTypeAnnotations" => Reading::Single,
            _ => Reading::Ignored,
        })
    }

    fn read_classes(&mut self, at: &mut Cursor) -> Checked {
        for _ in 0..at.be_u16()? {
            self.expect_class(at.constant_id()?)?;
        }
        Ok(())
    }

    pub(super) fn check_field_attributes(&mut self, field: &MemberInfo) -> Checked {
        self.each_attribute(self.file.attributes_of(field), |format, name, at| match name {
            b"ConstantValue" if field.flags.contains(Access::STATIC) => {
                format.check_constant_value(at.constant_id()?, format.file.text(field.descriptor))?;
                Ok(Reading::Whole)
            }
            _ => format.read_common(name, at),
        })
    }

    fn check_constant_value(&self, id: ConstantId, descriptor: &[u8]) -> Checked {
        let fits = match self.file.constant(id) {
            PoolEntry::Integer(_) => matches!(descriptor, b"Z" | b"B" | b"C" | b"S" | b"I"),
            PoolEntry::Long(_) => descriptor == b"J",
            PoolEntry::Float(_) => descriptor == b"F",
            PoolEntry::Double(_) => descriptor == b"D",
            PoolEntry::String(_) => descriptor == b"Ljava/lang/String;",
            _ => false,
        };
        self.expect(id, fits, "a value of the field's type")
    }

    /// Gives the contents of `Code`.
    pub(super) fn check_method_attributes(&mut self, method: &MemberInfo) -> Checked<Option<Cursor<'h>>> {
        let mut code = None;
        self.each_attribute(self.file.attributes_of(method), |format, name, at| match name {
            b"Code" => {
                code = Some(*at);
                Ok(Reading::Single)
            }
            b"Exceptions" => format.read_classes(at).and(Ok(Reading::Repeatable)),
            b"MethodParameters" => {
                let count = usize::from(at.u8()?);
                at.bytes(4 * count)?;
                Ok(Reading::Whole)
            }
            b"RuntimeVisibleParameterAnnotations" | b"RuntimeInvisibleParameterAnnotations" | b"AnnotationDefault"
                if format.since(5) =>
            {
                Ok(Reading::Single)
            }
            _ => format.read_common(name, at),
        })?;
        Ok(code)
    }

    pub(super) fn check_class_attributes(&mut self) -> Checked {
        let mut nest_roles = 0;
        self.each_attribute(self.file.attributes(), |format, name, at| {
            match name {
                b"SourceFile" => format.expect_text(at.constant_id()?)?,
                b"SourceDebugExtension" => return Ok(Reading::Single),
                b"InnerClasses" => return format.read_inner_classes(at),
                b"EnclosingMethod" if format.since(5) => format.read_enclosing_method(at)?,
                b"BootstrapMethods" if format.since(7) => format.read_bootstrap_methods(at)?,
                b"NestHost" if format.since(11) => {
                    nest_roles += 1;
                    format.expect_class(at.constant_id()?)?;
                }
                b"NestMembers" if format.since(11) => {
                    nest_roles += 1;
                    format.read_classes(at)?;
                }
                b"Record" if format.since(16) => format.read_record(at)?,
                b"PermittedSubclasses" if format.since(17) => {
                    require(!format.file.flags.contains(Access::FINAL), "a final class cannot be sealed")?;
                    format.read_classes(at)?;
                }
                _ => return format.read_common(name, at),
            }
            Ok(Reading::Whole)
        })?;
        require(nest_roles <= 1, "the class has both a NestHost and NestMembers")
    }

    fn read_inner_classes(&mut self, at: &mut Cursor) -> Checked<Reading> {
        let mut seen = FxHashSet::default();
        for _ in 0..at.be_u16()? {
            let inner = at.constant_id()?;
            let outer = at.constant_id()?;
            let name = at.constant_id()?;
            let flags = Access::from_bits_retain(at.be_u16()?);
            self.expect_class(inner)?;
            if outer != ConstantId::NONE {
                self.expect_class(outer)?;
                let is_array = self.file.class_name(outer).is_some_and(|name| name.starts_with(b"["));
                require(!is_array, "an outer class is an array type")?;
            }
            if name != ConstantId::NONE {
                self.expect_text(name)?;
            }
            require(inner != outer, "a class is its own outer class")?;
            require(!self.since(9) || !flags.contains(Access::MODULE), "an inner class has the flag of a module")?;
            flags::check_class(flags, self.file.version)?;
            let is_new = seen.insert((inner, outer, name, flags.bits()));
            require(is_new || !self.since(5), "an entry stands twice")?;
        }
        Ok(if self.since(5) { Reading::Whole } else { Reading::Single })
    }

    fn read_enclosing_method(&mut self, at: &mut Cursor) -> Checked {
        self.expect_class(at.constant_id()?)?;
        let method = at.constant_id()?;
        let fits = method == ConstantId::NONE || matches!(self.file.constant(method), PoolEntry::NameAndType { .. });
        self.expect(method, fits, "a name and type")
    }

    fn read_bootstrap_methods(&mut self, at: &mut Cursor) -> Checked {
        for _ in 0..at.be_u16()? {
            let method = at.constant_id()?;
            self.expect(
                method,
                matches!(self.file.constant(method), PoolEntry::MethodHandle { .. }),
                "a method handle",
            )?;
            for _ in 0..at.be_u16()? {
                let argument = at.constant_id()?;
                self.expect(argument, is_loadable(self.file.constant(argument)), "a constant to load")?;
            }
        }
        Ok(())
    }

    fn read_record(&mut self, at: &mut Cursor<'h>) -> Checked {
        for _ in 0..at.be_u16()? {
            self.spelled(at.constant_id()?, Spelling::FieldName)?;
            self.spelled(at.constant_id()?, Spelling::FieldDescriptor)?;
            self.each_attribute(Attributes::parse(at)?, |format, name, at| {
                format.read_signature_or_annotations(name, at)
            })?;
        }
        Ok(())
    }
}

fn is_loadable(entry: PoolEntry) -> bool {
    use PoolEntry::*;
    !matches!(entry, Unusable | Utf8(_) | Member { .. } | NameAndType { .. } | CallSite { .. } | ModuleOrPackage(_))
}
