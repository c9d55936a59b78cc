//! A class file's constant pool (JVMS 4.4), whose entries are decoded when they are used.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::descriptor::{self, Descriptors, MethodType};
use super::structure::tag::*;
use super::structure::{Attributes, ClassFile, ConstantId};
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::program::{Constant, Detail, FieldRef, MethodRef, Symbol, Type, Utf16, names, operators};

/// The number of a pool entry, and where in the file it was read.
#[derive(Clone, Copy)]
pub struct Index {
    pub number: u16,
    offset: u32,
}

impl Index {
    pub fn new(number: u16, offset: usize) -> Self {
        Self { number, offset: offset as u32 }
    }

    pub fn offset(self) -> usize {
        self.offset as usize
    }

    pub fn within(self, count: usize, limit: usize, what: &str) -> Decoded<usize> {
        Malformed::unless_within(self.offset(), count, limit, what)
    }

    pub fn fault(self, cause: impl Into<String>) -> Malformed {
        Malformed::at(self.offset as usize, cause)
    }

    /// Entry 0 stands for none.
    pub fn if_present(self) -> Option<Self> {
        (self.number != 0).then_some(self)
    }
}

impl Cursor<'_> {
    pub(super) fn index(&mut self) -> Decoded<Index> {
        let offset = self.offset();
        Ok(Index::new(self.be_u16()?, offset))
    }
}

/// What `ldc` can push, or a bootstrap method be given.
pub enum Loadable {
    Constant(Constant),
    MethodType(Rc<MethodType>),
    /// The kind of reference (JVMS 5.4.3.5), and the field or method.
    MethodHandle(u8, Index),
    Dynamic {
        bootstrap: u16,
        name: Index,
        ty: Type,
    },
}

impl Loadable {
    pub fn ty(&self) -> Type {
        match self {
            Self::Constant(constant) => constant.ty(),
            Self::MethodType(_) => Type::class("java.lang.invoke.MethodType".into()),
            Self::MethodHandle(..) => Type::class("java.lang.invoke.MethodHandle".into()),
            Self::Dynamic { ty, .. } => *ty,
        }
    }
}

#[derive(Clone)]
pub struct CallSite {
    pub index: Index,
    pub bootstrap: u16,
    pub name: Symbol,
    pub ty: Rc<MethodType>,
}

#[derive(Clone)]
enum Entry {
    Undecoded,
    Symbol(Symbol),
    /// A method's name, with the descriptor that it last had.
    Selector(Symbol, u16),
    FieldType(Type),
    MethodType(Rc<MethodType>),
    Class(Type),
    Field(FieldRef),
    Method(Arc<MethodRef>),
    String(Utf16),
}

pub struct Pool<'b> {
    pub file: &'b ClassFile,
    /// What each entry was last decoded to.
    entries: Vec<Entry>,
    detail: Detail,
    descriptors: &'b mut Descriptors,
}

impl<'b> Pool<'b> {
    pub fn new(file: &'b ClassFile, detail: Detail, descriptors: &'b mut Descriptors) -> Self {
        Self { file, entries: vec![Entry::Undecoded; file.constant_count()], detail, descriptors }
    }

    /// For an entry that the file's structure names. A fault is blamed on the entry itself.
    pub fn index_of(&self, id: ConstantId) -> Index {
        Index::new(id.0, self.file.constant_at(id).map_or(0, |entry| entry.offset()))
    }

    /// The entry's tag and contents.
    #[inline]
    fn any(&self, index: Index) -> Decoded<(u8, Cursor<'b>)> {
        let mut at = self.file.constant_at(ConstantId(index.number)).ok_or_else(|| missing(index))?;
        let tag = at.u8()?;
        Ok((tag, at))
    }

    #[inline]
    fn contents(&self, index: Index, tags: &[u8], what: &str) -> Decoded<Cursor<'b>> {
        match self.any(index)? {
            (tag, at) if tags.contains(&tag) => Ok(at),
            _ => Err(invalid(index, what)),
        }
    }

    fn decoded(&self, index: Index) -> &Entry {
        self.entries.get(usize::from(index.number)).unwrap_or(&Entry::Undecoded)
    }

    fn remember(&mut self, index: Index, entry: Entry) {
        self.entries[usize::from(index.number)] = entry;
    }

    pub fn bytes(&self, index: Index) -> Decoded<&'b [u8]> {
        let mut at = self.contents(index, &[UTF8], "text")?;
        let length = at.be_u16()?;
        at.bytes(length.into())
    }

    fn text(&self, index: Index) -> Decoded<Cow<'b, str>> {
        Ok(descriptor::text(self.bytes(index)?))
    }

    pub fn symbol(&mut self, index: Index) -> Decoded<Symbol> {
        if let Entry::Symbol(symbol) = *self.decoded(index) {
            return Ok(symbol);
        }
        let symbol = Symbol::new(&self.text(index)?);
        self.remember(index, Entry::Symbol(symbol));
        Ok(symbol)
    }

    pub fn string(&mut self, index: Index) -> Decoded<Constant> {
        if let Entry::String(text) = self.decoded(index) {
            return Ok(Constant::String(text.clone()));
        }
        let text = descriptor::utf16(self.bytes(index)?).ok_or_else(|| invalid(index, "string"))?;
        self.remember(index, Entry::String(text.clone()));
        Ok(Constant::String(text))
    }

    pub fn field_type(&mut self, index: Index) -> Decoded<Type> {
        if let Entry::FieldType(ty) = *self.decoded(index) {
            return Ok(ty);
        }
        let bytes = self.bytes(index)?;
        let ty = self.descriptors.field_type(bytes).ok_or_else(|| invalid(index, "type descriptor"))?;
        self.remember(index, Entry::FieldType(ty));
        Ok(ty)
    }

    pub fn result_type(&mut self, index: Index) -> Decoded<Type> {
        let bytes = self.bytes(index)?;
        self.descriptors.result_type(bytes).ok_or_else(|| invalid(index, "type descriptor"))
    }

    fn method_type(&mut self, index: Index) -> Decoded<Rc<MethodType>> {
        if let Entry::MethodType(ty) = self.decoded(index) {
            return Ok(ty.clone());
        }
        let bytes = self.bytes(index)?;
        let ty = self.descriptors.method_type(bytes).ok_or_else(|| invalid(index, "method descriptor"))?;
        self.remember(index, Entry::MethodType(ty.clone()));
        Ok(ty)
    }

    /// A generic signature. The JVM does not look at one until reflection does, so a damaged one is left out.
    pub fn signature(&mut self, at: &mut Cursor) -> Option<Symbol> {
        self.symbol(at.index().ok()?).ok()
    }

    /// A method's selector and type.
    pub fn method_signature(&mut self, name: Index, descriptor: Index) -> Decoded<(Symbol, Rc<MethodType>)> {
        let ty = self.method_type(descriptor)?;
        if let Entry::Selector(selector, last) = *self.decoded(name)
            && last == descriptor.number
        {
            return Ok((selector, ty));
        }
        let selector = self.descriptors.selector(&self.text(name)?, &ty);
        self.remember(name, Entry::Selector(selector, descriptor.number));
        Ok((selector, ty))
    }

    pub fn class_or_array(&mut self, index: Index) -> Decoded<Type> {
        if let Entry::Class(ty) = *self.decoded(index) {
            return Ok(ty);
        }
        let name = self.bytes(self.contents(index, &[CLASS], "class")?.index()?)?;
        let ty = self.descriptors.class_or_array(name).ok_or_else(|| invalid(index, "class"))?;
        self.remember(index, Entry::Class(ty));
        Ok(ty)
    }

    pub fn class(&mut self, index: Index) -> Decoded<Symbol> {
        self.class_or_array(index)?.class_name().ok_or_else(|| index.fault("expected a class, found an array type"))
    }

    pub fn optional_class(&mut self, index: Index) -> Decoded<Option<Symbol>> {
        index.if_present().map(|index| self.class(index)).transpose()
    }

    pub fn classes(&mut self, at: &mut Cursor) -> Decoded<Vec<Symbol>> {
        at.table(|at| self.class(at.index()?))
    }

    fn name_and_type(&self, at: &mut Cursor) -> Decoded<Cursor<'b>> {
        self.contents(at.index()?, &[NAME_AND_TYPE], "name and type")
    }

    #[inline]
    pub fn field(&mut self, index: Index) -> Decoded<FieldRef> {
        if let Entry::Field(field) = *self.decoded(index) { Ok(field) } else { self.decode_field(index) }
    }

    fn decode_field(&mut self, index: Index) -> Decoded<FieldRef> {
        let mut at = self.contents(index, &[FIELD], "field")?;
        let class = self.class_or_array(at.index()?)?.class_name().unwrap_or_else(names::object);
        let mut at = self.name_and_type(&mut at)?;
        let field = FieldRef { class, name: self.symbol(at.index()?)?, ty: Some(self.field_type(at.index()?)?) };
        self.remember(index, Entry::Field(field));
        Ok(field)
    }

    pub fn method(&mut self, index: Index) -> Decoded<Arc<MethodRef>> {
        if let Entry::Method(method) = self.decoded(index) {
            return Ok(method.clone());
        }
        let mut at = self.contents(index, &[METHOD, INTERFACE_METHOD], "method")?;
        let owner = self.class_or_array(at.index()?)?;
        let mut at = self.name_and_type(&mut at)?;
        let name = at.index()?;
        let (name, ty) = self.method_signature(name, at.index()?)?;
        let method = self.descriptors.method_ref(owner, name, &ty);
        self.remember(index, Entry::Method(method.clone()));
        Ok(method)
    }

    pub fn loadable(&mut self, index: Index) -> Decoded<Loadable> {
        let (tag, mut at) = self.any(index)?;
        Ok(Loadable::Constant(match tag {
            INTEGER => Constant::Int(at.be_u32()?.cast_signed()),
            FLOAT => Constant::Float(at.be_u32()?),
            LONG => Constant::Long(at.be_u64()?.cast_signed()),
            DOUBLE => Constant::Double(at.be_u64()?),
            STRING => self.string(at.index()?)?,
            CLASS => Constant::Class(self.class_or_array(index)?),
            METHOD_TYPE => return self.method_type(at.index()?).map(Loadable::MethodType),
            METHOD_HANDLE => return Ok(Loadable::MethodHandle(at.u8()?, at.index()?)),
            DYNAMIC => {
                let bootstrap = at.be_u16()?;
                let mut name_and_type = self.name_and_type(&mut at)?;
                let name = name_and_type.index()?;
                let descriptor = name_and_type.index()?;
                return Ok(Loadable::Dynamic { bootstrap, name, ty: self.field_type(descriptor)? });
            }
            _ => return Err(invalid(index, "constant to load")),
        }))
    }

    /// The constant of a field or an annotation element of this type.
    pub fn constant(&mut self, index: Index, ty: Type) -> Decoded<Constant> {
        match self.loadable(index)? {
            Loadable::Constant(Constant::Int(value)) if ty == Type::BOOLEAN => Ok(Constant::Boolean(value & 1 == 1)),
            Loadable::Constant(Constant::Int(value)) if ty.on_stack() == Type::INT => {
                let cut = operators::convert(Type::INT, ty, operators::from_int(value));
                Ok(Constant::Int(cut as i32))
            }
            Loadable::Constant(constant) if constant.ty() == ty.on_stack() => Ok(constant),
            _ => Err(invalid(index, &ty.to_string())),
        }
    }

    pub fn call_site(&mut self, index: Index) -> Decoded<CallSite> {
        let mut at = self.contents(index, &[INVOKE_DYNAMIC], "call site")?;
        let bootstrap = at.be_u16()?;
        let mut at = self.name_and_type(&mut at)?;
        Ok(CallSite { index, bootstrap, name: self.symbol(at.index()?)?, ty: self.method_type(at.index()?)? })
    }

    /// The name and the contents of each attribute that is wanted at this level of detail.
    pub fn attributes(&self, table: Attributes<'b>) -> impl Iterator<Item = (&'b [u8], Cursor<'b>)> + use<'b> {
        let file = self.file;
        let wants_source = self.detail == Detail::Everything;
        let describes_source =
            |name: &[u8]| matches!(name, b"LocalVariableTable" | b"Signature") || name.ends_with(b"Annotations");
        let named = table.map(move |attribute| (file.text(attribute.name), attribute.contents));
        named.filter(move |(name, _)| wants_source || !describes_source(name))
    }
}

#[cold]
fn missing(index: Index) -> Malformed {
    index.fault(format!("there is no constant #{}", index.number))
}

#[cold]
fn invalid(index: Index, what: &str) -> Malformed {
    index.fault(format!("constant #{} is not a valid {what}", index.number))
}
