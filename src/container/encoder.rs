//! Writing numbers, lists, and what refers to the constant pool: names, types, constants and method references.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::envelope::Sections;
use super::layout::{SCALAR_TYPES, Section, constant};
use super::table::TableBuilder;
use crate::program::{Constant, MethodRef, Symbol, Type, Utf16};

/// Writes entries, numbering what goes to the pool in the order of its first use.
#[derive(Default)]
pub struct Encoder {
    pub sections: Sections<TableBuilder>,
    /// The entries that are being written. One in the pool may be begun in the middle of another, and lies behind it.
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

    /// The number of bytes that `write` adds to the entry.
    pub fn measured(&mut self, write: impl FnOnce(&mut Self)) -> u32 {
        let start = self.out.len();
        write(self);
        (self.out.len() - start) as u32
    }

    pub fn byte(&mut self, byte: u8) {
        self.out.push(byte);
    }

    /// As LEB128: seven bits a byte, the lowest first, and the top bit set if more follow.
    pub fn unsigned(&mut self, value: impl Into<u64>) {
        let mut rest = value.into();
        while rest >= 0x80 {
            self.byte(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.byte(rest as u8);
    }

    /// In zigzag order, so that small negative numbers are short too: 0, -1, 1, -2 become 0, 1, 2, 3.
    pub fn signed(&mut self, value: impl Into<i64>) {
        let value = value.into();
        let zigzag = (value << 1) ^ (value >> 63);
        self.unsigned(zigzag.cast_unsigned());
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.unsigned(items.len() as u64);
        for item in items {
            write(self, item);
        }
    }

    pub fn option<T>(&mut self, item: Option<T>, write: impl FnOnce(&mut Self, T)) {
        self.byte(item.is_some().into());
        if let Some(item) = item {
            write(self, item);
        }
    }

    fn name_index(&mut self, name: Symbol) -> u32 {
        let table = &mut self.sections[Section::Names as usize];
        *self.names.entry(name).or_insert_with(|| table.push(name.as_str().as_bytes()))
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
            None => {
                let place = SCALAR_TYPES.iter().position(|&scalar| scalar == ty.with_dimensions(0));
                place.expect("every type without a class is listed")
            }
        };
        self.unsigned(((base as u64) << 1) | u64::from(ty.is_array()));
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
        match *value {
            Constant::Unit | Constant::Null | Constant::Boolean(_) => {}
            Constant::Int(value) => self.signed(value),
            Constant::Long(value) => self.signed(value),
            Constant::Float(bits) => self.out.extend(bits.to_le_bytes()),
            Constant::Double(bits) => self.out.extend(bits.to_le_bytes()),
            Constant::String(ref text) => {
                let index = self.string_index(text);
                self.unsigned(index);
            }
            Constant::Class(ty) => self.ty(ty),
        }
    }

    fn string_index(&mut self, text: &Utf16) -> u32 {
        if let Some(&index) = self.strings.get(text) {
            return index;
        }
        let index = self.entry(Section::Strings, |this| this.list(text, |this, &unit| this.unsigned(unit)));
        self.strings.insert(text.clone(), index);
        index
    }

    pub fn method_ref(&mut self, method: &Arc<MethodRef>) {
        let index = self.method_ref_index(method);
        self.unsigned(index);
    }

    fn method_ref_index(&mut self, method: &Arc<MethodRef>) -> u32 {
        if let Some(&index) = self.method_refs.get(method) {
            return index;
        }
        let index = self.entry(Section::MethodRefs, |this| {
            this.ty(method.owner);
            this.name(method.name);
            this.method_type(&method.parameters, method.result);
        });
        self.method_refs.insert(method.clone(), index);
        index
    }
}
