//! The constant pool and the small encodings built on it, for writing and for reading.

use std::sync::Arc;

use bitflags::Flags;
use byteorder::{LittleEndian, WriteBytesExt};
use rustc_hash::FxHashMap;

use super::envelope::{Sections, Table, TableBuilder};
use super::layout::{SCALAR_TYPES, Section, constant};
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{Constant, MethodRef, Symbol, Type, Utf16};

/// Writes entries, numbering what goes to the pool in the order of its first use.
#[derive(Default)]
pub struct Encoder {
    pub sections: Sections<TableBuilder>,
    /// The entry that is being written.
    out: Vec<u8>,
    names: FxHashMap<Symbol, u32>,
    strings: FxHashMap<Utf16, u32>,
    method_refs: FxHashMap<Arc<MethodRef>, u32>,
}

impl Encoder {
    /// Adds to the section an entry that `write` fills, and returns its index.
    pub fn entry(&mut self, section: Section, write: impl FnOnce(&mut Self)) -> u32 {
        let start = self.out.len();
        write(self);
        let index = self.sections[section as usize].push(&self.out[start..]);
        self.out.truncate(start);
        index
    }

    pub fn byte(&mut self, byte: u8) {
        self.out.push(byte);
    }

    pub fn unsigned(&mut self, value: impl Into<u64>) {
        let mut rest = value.into();
        while rest >= 0x80 {
            self.byte(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.byte(rest as u8);
    }

    pub fn signed(&mut self, value: impl Into<i64>) {
        let value = value.into();
        self.unsigned((value << 1 ^ value >> 63).cast_unsigned());
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.unsigned(items.len() as u64);
        items.iter().for_each(|item| write(self, item));
    }

    pub fn option<T>(&mut self, item: Option<T>, write: impl FnOnce(&mut Self, T)) {
        self.byte(item.is_some().into());
        if let Some(item) = item {
            write(self, item);
        }
    }

    fn name_index(&mut self, name: Symbol) -> u32 {
        *self.names.entry(name).or_insert_with(|| self.sections[Section::Names as usize].push(name.as_str().as_bytes()))
    }

    pub fn name(&mut self, name: Symbol) {
        let index = self.name_index(name);
        self.unsigned(index);
    }

    pub fn names(&mut self, names: &[Symbol]) {
        self.list(names, |this, &name| this.name(name));
    }

    pub fn ty(&mut self, ty: Type) {
        let base = match ty.base_class() {
            Some(class) => self.name_index(class) as usize + SCALAR_TYPES.len(),
            None => SCALAR_TYPES.iter().take_while(|&&scalar| scalar != ty.with_dimensions(0)).count(),
        };
        self.unsigned((base as u64) << 1 | u64::from(ty.is_array()));
        if ty.is_array() {
            self.unsigned(ty.dimensions());
        }
    }

    pub fn method_type(&mut self, parameters: &[Type], result: Type) {
        self.list(parameters, |this, &ty| this.ty(ty));
        self.ty(result);
    }

    pub fn constant(&mut self, value: &Constant) {
        self.byte(match value {
            Constant::Unit => constant::UNIT,
            Constant::Null => constant::NULL,
            Constant::Boolean(false) => constant::FALSE,
            Constant::Boolean(true) => constant::TRUE,
            Constant::Int(_) => constant::INT,
            Constant::Long(_) => constant::LONG,
            Constant::Float(_) => constant::FLOAT,
            Constant::Double(_) => constant::DOUBLE,
            Constant::String(_) => constant::STRING,
            Constant::Class(_) => constant::CLASS,
        });
        // Writing to a vector cannot fail.
        match *value {
            Constant::Unit | Constant::Null | Constant::Boolean(_) => {}
            Constant::Int(value) => self.signed(value),
            Constant::Long(value) => self.signed(value),
            Constant::Float(bits) => _ = self.out.write_u32::<LittleEndian>(bits),
            Constant::Double(bits) => _ = self.out.write_u64::<LittleEndian>(bits),
            Constant::String(ref text) => self.string(text),
            Constant::Class(ty) => self.ty(ty),
        }
    }

    fn string(&mut self, text: &Utf16) {
        let index = self.strings.get(text).copied().unwrap_or_else(|| {
            let index = self.entry(Section::Strings, |this| this.list(text, |this, &unit| this.unsigned(unit)));
            self.strings.insert(text.clone(), index);
            index
        });
        self.unsigned(index);
    }

    pub fn method_ref(&mut self, method: &Arc<MethodRef>) {
        let index = self.method_refs.get(method).copied().unwrap_or_else(|| {
            let index = self.entry(Section::MethodRefs, |this| {
                this.ty(method.owner);
                this.name(method.name);
                this.method_type(&method.parameters, method.result);
            });
            self.method_refs.insert(method.clone(), index);
            index
        });
        self.unsigned(index);
    }
}

impl Cursor<'_> {
    /// An unsigned LEB128 number that fits `T`.
    #[inline]
    pub(super) fn unsigned<T: TryFrom<u64>>(&mut self) -> Decoded<T> {
        if let [byte @ ..0x80, ..] = *self.rest()
            && let Ok(value) = T::try_from(byte.into())
        {
            return self.u8().map(|_| value);
        }
        self.long_unsigned()
    }

    fn long_unsigned<T: TryFrom<u64>>(&mut self) -> Decoded<T> {
        let start = *self;
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.u8()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 && (shift < 63 || byte < 2) {
                return T::try_from(value).map_err(|_| start.fault(format!("the number {value} is too large here")));
            }
        }
        Err(start.fault("a number has more than 64 bits"))
    }

    pub(super) fn signed<T: TryFrom<i64>>(&mut self) -> Decoded<T> {
        let (start, folded): (_, u64) = (*self, self.unsigned()?);
        let value = (folded >> 1).cast_signed() ^ -(folded & 1).cast_signed();
        T::try_from(value).map_err(|_| start.fault(format!("the number {value} is too large here")))
    }

    pub(super) fn count(&mut self, limit: usize, what: &str) -> Decoded<usize> {
        let start = *self;
        start.within(self.unsigned()?, limit, what)
    }

    pub(super) fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Decoded<T>) -> Decoded<Vec<T>> {
        let count = self.unsigned()?;
        self.repeat(count, item)
    }

    pub(super) fn limited_list<T>(
        &mut self,
        limit: usize,
        what: &str,
        item: impl FnMut(&mut Self) -> Decoded<T>,
    ) -> Decoded<Vec<T>> {
        let count = self.count(limit, what)?;
        self.repeat(count, item)
    }

    pub(super) fn boolean(&mut self) -> Decoded<bool> {
        let start = *self;
        match self.u8()? {
            byte @ (0 | 1) => Ok(byte == 1),
            other => Err(start.fault(format!("expected 0 or 1, found {other}"))),
        }
    }

    pub(super) fn option<T>(&mut self, item: impl FnOnce(&mut Self) -> Decoded<T>) -> Decoded<Option<T>> {
        self.boolean()?.then(|| item(self)).transpose()
    }

    pub(super) fn flags<F: Flags<Bits = u32>>(&mut self) -> Decoded<F> {
        let (start, bits) = (*self, self.unsigned()?);
        F::from_bits(bits).ok_or_else(|| start.fault(format!("unknown flags in {bits:#x}")))
    }
}

/// Reads entries, decoding each pool entry when it is first used.
pub struct Decoder<'a, 'b> {
    sections: &'a Sections<Table<'b>>,
    /// The optional sections that are left unread.
    pub skipped: &'a [Section],
    names: FxHashMap<usize, Symbol>,
    strings: FxHashMap<usize, Utf16>,
    method_refs: FxHashMap<usize, Arc<MethodRef>>,
}

impl<'a, 'b> Decoder<'a, 'b> {
    pub fn new(sections: &'a Sections<Table<'b>>) -> Self {
        let (strings, method_refs) = Default::default();
        Self { sections, skipped: &[], names: FxHashMap::default(), strings, method_refs }
    }

    pub fn table(&self, section: Section) -> &Table<'b> {
        &self.sections[section as usize]
    }

    /// The entry that the index read just before `user` refers to.
    pub fn referenced(&self, section: Section, index: usize, user: &Cursor) -> Decoded<Cursor<'b>> {
        let missing = || Err(user.fault(format!("section `{}` has no entry {index}", section.tag())));
        self.table(section).entry(index).unwrap_or_else(missing)
    }

    fn name_at(&mut self, index: usize, user: &Cursor) -> Decoded<Symbol> {
        if let Some(&name) = self.names.get(&index) {
            return Ok(name);
        }
        let entry = self.referenced(Section::Names, index, user)?;
        let name = Symbol::new(str::from_utf8(entry.rest()).map_err(|_| entry.fault("a name is not UTF-8"))?);
        // Most classes use a hundred names, and growing to that from nothing took longer than interning them.
        self.names.reserve(if self.names.is_empty() { 100 } else { 1 });
        self.names.insert(index, name);
        Ok(name)
    }

    pub fn name(&mut self, at: &mut Cursor) -> Decoded<Symbol> {
        self.name_at(at.unsigned()?, at)
    }

    pub fn names(&mut self, at: &mut Cursor) -> Decoded<Vec<Symbol>> {
        at.list(|at| self.name(at))
    }

    pub fn optional_name(&mut self, at: &mut Cursor) -> Decoded<Option<Symbol>> {
        at.option(|at| self.name(at))
    }

    pub fn ty(&mut self, at: &mut Cursor) -> Decoded<Type> {
        let number: usize = at.unsigned()?;
        let base = match (number >> 1).checked_sub(SCALAR_TYPES.len()) {
            Some(index) => Type::class(self.name_at(index, at)?),
            None => SCALAR_TYPES[number >> 1],
        };
        let dimensions = if number & 1 == 1 { at.count(limits::ARRAY_DIMENSIONS, "array dimensions")? } else { 0 };
        Ok(base.with_dimensions(dimensions as u16))
    }

    pub fn parameters(&mut self, at: &mut Cursor) -> Decoded<Vec<Type>> {
        at.limited_list(limits::PARAMETERS, "parameters", |at| self.ty(at))
    }

    pub fn constant(&mut self, at: &mut Cursor) -> Decoded<Constant> {
        let start = *at;
        Ok(match at.u8()? {
            constant::UNIT => Constant::Unit,
            constant::NULL => Constant::Null,
            constant::FALSE => Constant::Boolean(false),
            constant::TRUE => Constant::Boolean(true),
            constant::INT => Constant::Int(at.signed()?),
            constant::LONG => Constant::Long(at.signed()?),
            constant::FLOAT => Constant::Float(at.le_u32()?),
            constant::DOUBLE => Constant::Double(at.le_u64()?),
            constant::STRING => Constant::String(self.string(at)?),
            constant::CLASS => Constant::Class(self.ty(at)?),
            tag => return Err(start.fault(format!("unknown kind of constant {tag}"))),
        })
    }

    fn string(&mut self, at: &mut Cursor) -> Decoded<Utf16> {
        let index = at.unsigned()?;
        if let Some(text) = self.strings.get(&index) {
            return Ok(text.clone());
        }
        let mut entry = self.referenced(Section::Strings, index, at)?;
        let text: Utf16 = entry.list(Cursor::unsigned::<u16>)?.into();
        self.strings.insert(index, text.clone());
        entry.finish().map(|()| text)
    }

    pub fn method_ref(&mut self, at: &mut Cursor) -> Decoded<Arc<MethodRef>> {
        let index = at.unsigned()?;
        if let Some(method) = self.method_refs.get(&index) {
            return Ok(method.clone());
        }
        let entry = &mut self.referenced(Section::MethodRefs, index, at)?;
        let (owner, name) = (self.ty(entry)?, self.name(entry)?);
        let method =
            Arc::new(MethodRef { owner, name, parameters: self.parameters(entry)?.into(), result: self.ty(entry)? });
        self.method_refs.insert(index, method.clone());
        entry.finish().map(|()| method)
    }
}
