//! Reading what refers to the constant pool: names, types, constants and method references.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::envelope::Sections;
use super::layout::{SCALAR_TYPES, Section, constant};
use super::table::Table;
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{Constant, MethodRef, Symbol, Type, Utf16};

/// Most classes use about this many names, and growing a table to that from nothing takes longer than interning them.
const USUAL_NAMES: usize = 100;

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
        Self {
            sections,
            skipped: &[],
            names: FxHashMap::default(),
            strings: FxHashMap::default(),
            method_refs: FxHashMap::default(),
        }
    }

    pub fn table(&self, section: Section) -> &Table<'b> {
        &self.sections[section as usize]
    }

    /// The entry that the index read just before `user` refers to.
    pub fn referenced(&self, section: Section, index: usize, user: &Cursor) -> Decoded<Cursor<'b>> {
        let entry = self.table(section).entry(index)?;
        entry.ok_or_else(|| user.fault(format!("section `{}` has no entry {index}", section.tag())))
    }

    fn name_at(&mut self, index: usize, user: &Cursor) -> Decoded<Symbol> {
        if let Some(&name) = self.names.get(&index) {
            return Ok(name);
        }
        let entry = self.referenced(Section::Names, index, user)?;
        let text = str::from_utf8(entry.rest()).map_err(|_| entry.fault("a name is not UTF-8"))?;
        let name = Symbol::new(text);
        if self.names.is_empty() {
            self.names.reserve(USUAL_NAMES);
        }
        self.names.insert(index, name);
        Ok(name)
    }

    pub fn name(&mut self, at: &mut Cursor) -> Decoded<Symbol> {
        let index = at.unsigned()?;
        self.name_at(index, at)
    }

    pub fn names(&mut self, at: &mut Cursor) -> Decoded<Vec<Symbol>> {
        at.list(|at| self.name(at))
    }

    pub fn optional_name(&mut self, at: &mut Cursor) -> Decoded<Option<Symbol>> {
        at.option(|at| self.name(at))
    }

    pub fn ty(&mut self, at: &mut Cursor) -> Decoded<Type> {
        let number: usize = at.unsigned()?;
        let base_number = number >> 1;
        let is_array = number & 1 == 1;
        let base = match base_number.checked_sub(SCALAR_TYPES.len()) {
            Some(name_index) => Type::class(self.name_at(name_index, at)?),
            None => SCALAR_TYPES[base_number],
        };
        let dimensions = if is_array { at.count(limits::ARRAY_DIMENSIONS, "array dimensions")? } else { 0 };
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
        entry.finish()?;
        self.strings.insert(index, text.clone());
        Ok(text)
    }

    pub fn method_ref(&mut self, at: &mut Cursor) -> Decoded<Arc<MethodRef>> {
        let index = at.unsigned()?;
        if let Some(method) = self.method_refs.get(&index) {
            return Ok(method.clone());
        }
        let entry = &mut self.referenced(Section::MethodRefs, index, at)?;
        let owner = self.ty(entry)?;
        let name = self.name(entry)?;
        let parameters = self.parameters(entry)?.into();
        let result = self.ty(entry)?;
        entry.finish()?;
        let method = Arc::new(MethodRef { owner, name, parameters, result });
        self.method_refs.insert(index, method.clone());
        Ok(method)
    }
}
