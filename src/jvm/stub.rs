//! A class file with just the declarations of a class that came as source, assembly or a container, so that the
//! check has one kind of class to look things up in.

use std::fmt::Write;

use crate::classfile::{Access, ClassFile, MAGIC, Version};
use crate::program::{Class, ClassFlags, Symbol, Type, source_name};

const UTF8: u8 = 1;
const CLASS: u8 = 7;

/// `None` if the class is too large for a class file.
pub fn declarations_of(class: &Class) -> Option<ClassFile> {
    let mut writer = Writer { pool: Vec::new(), count: 1, body: Vec::new() };
    // Assembly has no access to declare, and a nested class's own flags are not its class file's.
    let kept = class.flags & (ClassFlags::FINAL | ClassFlags::INTERFACE | ClassFlags::ABSTRACT);
    writer.short(kept.bits() as u16 | Access::PUBLIC.bits());
    writer.class(class.name)?;
    match class.superclass {
        Some(superclass) => writer.class(superclass)?,
        None => writer.short(0),
    }
    writer.short(class.interfaces.len().try_into().ok()?);
    for &interface in &class.interfaces {
        writer.class(interface)?;
    }
    writer.short(class.fields.len().try_into().ok()?);
    for field in &class.fields {
        writer.member(field.flags.bits() as u16, field.name.as_str(), &descriptor(field.ty))?;
    }
    writer.short(class.methods.len().try_into().ok()?);
    for method in &class.methods {
        let parameters: String = method.parameters.iter().copied().map(descriptor).collect();
        let signature = format!("({parameters}){}", descriptor(method.result));
        writer.member(method.flags.bits() as u16, source_name(method.name), &signature)?;
    }
    writer.short(0);

    let header = [0, Version::java(8).0, writer.count].map(u16::to_be_bytes);
    ClassFile::parse([MAGIC, header.as_flattened(), &writer.pool, &writer.body].concat().into()).ok()
}

fn descriptor(ty: Type) -> String {
    let mut text = "[".repeat(ty.dimensions().into());
    let scalar = ty.with_dimensions(0);
    let letter = b"ZBCSIJFD".iter().find(|&&letter| Type::from_descriptor_letter(letter) == Some(scalar));
    match ty.base_class() {
        Some(class) => _ = write!(text, "L{};", internal_name(class)),
        None => text.push(letter.map_or('V', |&letter| letter.into())),
    }
    text
}

fn internal_name(class: Symbol) -> String {
    class.as_str().replace('.', "/")
}

struct Writer {
    pool: Vec<u8>,
    /// The number of the next constant.
    count: u16,
    body: Vec<u8>,
}

impl Writer {
    fn short(&mut self, value: u16) {
        self.body.extend(value.to_be_bytes());
    }

    fn add_constant(&mut self, tag: u8, short: u16, bytes: &[u8]) -> Option<u16> {
        self.pool.push(tag);
        self.pool.extend(short.to_be_bytes());
        self.pool.extend(bytes);
        self.count = self.count.checked_add(1)?;
        Some(self.count - 1)
    }

    fn add_text(&mut self, text: &str) -> Option<u16> {
        self.add_constant(UTF8, text.len().try_into().ok()?, text.as_bytes())
    }

    fn class(&mut self, name: Symbol) -> Option<()> {
        let name = self.add_text(&internal_name(name))?;
        let class = self.add_constant(CLASS, name, &[])?;
        self.short(class);
        Some(())
    }

    fn member(&mut self, flags: u16, name: &str, descriptor: &str) -> Option<()> {
        let name = self.add_text(name)?;
        let descriptor = self.add_text(descriptor)?;
        for short in [flags, name, descriptor, 0] {
            self.short(short);
        }
        Some(())
    }
}
