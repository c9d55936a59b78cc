//! The structure of a class file (JVMS 4.1): where its constants, members and attributes lie.
//!
//! Parsing finds those places and decodes nothing, so a class file takes little more memory than its bytes. Both the
//! translation and the JVM's verification read it in place.

use std::ops::{Range, RangeInclusive};

use nom::Offset;

use crate::bytes::{Cursor, Decoded, Malformed};
use crate::limits;

pub const MAGIC: &[u8; 4] = b"\xca\xfe\xba\xbe";
const VERSIONS: RangeInclusive<u16> = 45..=69;

/// A class file's major version.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Version(pub u16);

impl Version {
    /// The version that a Java release introduced, as in `java(8)`.
    pub const fn java(release: u16) -> Self {
        Self(44 + release)
    }

    pub fn release(self) -> u16 {
        self.0 - Self::java(0).0
    }
}

bitflags::bitflags! {
    /// Some bits mean one thing for a class, another for a field, and a third for a method.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct Access: u16 {
        const PUBLIC = 0x1;
        const PRIVATE = 0x2;
        const PROTECTED = 0x4;
        const STATIC = 0x8;
        const FINAL = 0x10;
        const SUPER = 0x20;
        const SYNCHRONIZED = 0x20;
        const VOLATILE = 0x40;
        const BRIDGE = 0x40;
        const TRANSIENT = 0x80;
        const NATIVE = 0x100;
        const INTERFACE = 0x200;
        const ABSTRACT = 0x400;
        const STRICT = 0x800;
        const SYNTHETIC = 0x1000;
        const ANNOTATION = 0x2000;
        const ENUM = 0x4000;
        const MODULE = 0x8000;
    }
}

/// The tags of the constant pool's entries (JVMS 4.4).
pub mod tag {
    pub const UTF8: u8 = 1;
    pub const INTEGER: u8 = 3;
    pub const FLOAT: u8 = 4;
    pub const LONG: u8 = 5;
    pub const DOUBLE: u8 = 6;
    pub const CLASS: u8 = 7;
    pub const STRING: u8 = 8;
    pub const FIELD: u8 = 9;
    pub const METHOD: u8 = 10;
    pub const INTERFACE_METHOD: u8 = 11;
    pub const NAME_AND_TYPE: u8 = 12;
    pub const METHOD_HANDLE: u8 = 15;
    pub const METHOD_TYPE: u8 = 16;
    pub const DYNAMIC: u8 = 17;
    pub const INVOKE_DYNAMIC: u8 = 18;
    pub const MODULE: u8 = 19;
    pub const PACKAGE: u8 = 20;
}

/// The number of an entry of the constant pool. In many places 0 stands for none.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct ConstantId(pub u16);

impl ConstantId {
    pub const NONE: Self = Self(0);

    fn from_bytes(bytes: [u8; 2]) -> Self {
        Self(u16::from_be_bytes(bytes))
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// An entry of the constant pool, whose references to other entries have not been checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PoolEntry<'b> {
    /// Entry 0, the one after a `long` or `double`, and any past the end.
    Unusable,
    Utf8(&'b [u8]),
    Integer(i32),
    Float(u32),
    Long(i64),
    Double(u64),
    Class(ConstantId),
    String(ConstantId),
    Member {
        kind: MemberKind,
        class: ConstantId,
        name_and_type: ConstantId,
    },
    NameAndType {
        name: ConstantId,
        descriptor: ConstantId,
    },
    MethodHandle {
        kind: u8,
        member: ConstantId,
    },
    MethodType(ConstantId),
    Dynamic {
        bootstrap: u16,
        name_and_type: ConstantId,
    },
    CallSite {
        bootstrap: u16,
        name_and_type: ConstantId,
    },
    ModuleOrPackage(ConstantId),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum MemberKind {
    Field,
    Method,
    InterfaceMethod,
}

/// A field or a method. Its name and descriptor are known to be text.
#[derive(Clone, Copy)]
pub struct MemberInfo {
    pub flags: Access,
    pub name: ConstantId,
    pub descriptor: ConstantId,
    /// The offset of its table of attributes.
    attributes: u32,
}

pub struct ClassFile {
    bytes: Box<[u8]>,
    pub version: Version,
    pub minor_version: u16,
    /// The offset of each entry's tag, or 0 for an unusable one.
    constants: Box<[u32]>,
    pub flags: Access,
    /// These are known to be classes with text for a name. The superclass may be none.
    pub this: ConstantId,
    pub superclass: ConstantId,
    /// Where the texts of those two lie. They are asked for far more often than the pool is in the cache.
    name: Range<u32>,
    superclass_name: Option<Range<u32>>,
    pub interfaces: Box<[ConstantId]>,
    pub fields: Box<[MemberInfo]>,
    pub methods: Box<[MemberInfo]>,
    attributes: u32,
}

impl ClassFile {
    pub fn parse(bytes: Box<[u8]>) -> Decoded<Self> {
        let at = &mut Cursor::new(&bytes);
        at.within(bytes.len(), limits::CLASS_FILE_BYTES, "bytes in a class file")?;
        let (version, minor_version) = header(at)?;
        let constants = find_constants(at)?;
        let places = Places { bytes: &bytes, constants: &constants };
        let flags = Access::from_bits_retain(at.be_u16()?);
        let this = places.class(at)?;
        let has_superclass = !at.rest().starts_with(&[0, 0]);
        let superclass = if has_superclass { places.class(at)? } else { at.constant_id()? };
        let interfaces = at.table(|at| places.class(at))?.into();
        let fields = at.table(|at| places.member(at))?.into();
        let methods = at.table(|at| places.member(at))?.into();
        let attributes = at.offset() as u32;
        Attributes::parse(at)?;
        at.finish()?;
        let name = places.range_of_name(this).unwrap_or_default();
        let superclass_name = places.range_of_name(superclass);
        Ok(Self {
            bytes,
            version,
            minor_version,
            constants,
            flags,
            this,
            superclass,
            name,
            superclass_name,
            interfaces,
            fields,
            methods,
            attributes,
        })
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// Entry 0 included.
    pub fn constant_count(&self) -> usize {
        self.constants.len()
    }

    pub fn constant_ids(&self) -> impl Iterator<Item = ConstantId> + use<> {
        (1..self.constants.len()).map(|number| ConstantId(number as u16))
    }

    #[inline(always)]
    fn places(&self) -> Places<'_> {
        Places { bytes: &self.bytes, constants: &self.constants }
    }

    /// Inlined, so that a caller's `match` on the entry becomes the one on its tag.
    #[inline(always)]
    pub fn constant(&self, id: ConstantId) -> PoolEntry<'_> {
        self.places().constant(id)
    }

    /// A usable entry, from its tag on.
    #[inline]
    pub(super) fn constant_at(&self, id: ConstantId) -> Option<Cursor<'_>> {
        let offset = *self.constants.get(id.index())?;
        if offset == 0 { None } else { Some(self.at(offset)) }
    }

    #[inline]
    pub fn utf8(&self, id: ConstantId) -> Option<&[u8]> {
        self.places().utf8(id)
    }

    /// The text of an entry that is known to be text.
    #[inline]
    pub fn text(&self, id: ConstantId) -> &[u8] {
        self.utf8(id).unwrap_or_default()
    }

    /// As `java/lang/Object` or `[I`.
    #[inline]
    pub fn class_name(&self, id: ConstantId) -> Option<&[u8]> {
        self.places().class_name(id)
    }

    #[inline]
    pub fn name_and_type(&self, id: ConstantId) -> Option<(&[u8], &[u8])> {
        let &[tag::NAME_AND_TYPE, a, b, c, d, ..] = self.places().entry(id) else { return None };
        self.utf8(ConstantId::from_bytes([a, b])).zip(self.utf8(ConstantId::from_bytes([c, d])))
    }

    pub fn name(&self) -> &[u8] {
        self.part(&self.name)
    }

    pub fn superclass_name(&self) -> Option<&[u8]> {
        self.superclass_name.as_ref().map(|range| self.part(range))
    }

    fn part(&self, range: &Range<u32>) -> &[u8] {
        &self.bytes[range.start as usize..range.end as usize]
    }

    pub fn interface_names(&self) -> impl Iterator<Item = &[u8]> {
        self.interfaces.iter().filter_map(|&interface| self.class_name(interface))
    }

    pub fn is_interface(&self) -> bool {
        self.flags.contains(Access::INTERFACE)
    }

    /// Before Java 9 the flag meant nothing.
    pub fn has_module_flag(&self) -> bool {
        self.flags.contains(Access::MODULE) && self.version >= Version::java(9)
    }

    /// A module's descriptor declares no class.
    pub fn describes_module(&self) -> bool {
        self.has_module_flag() && self.name() == b"module-info"
    }

    pub fn attributes(&self) -> Attributes<'_> {
        Attributes::known(self.at(self.attributes))
    }

    pub fn attributes_of(&self, member: &MemberInfo) -> Attributes<'_> {
        Attributes::known(self.at(member.attributes))
    }

    /// The contents of the first attribute of this name.
    pub fn find<'b>(&self, mut attributes: Attributes<'b>, name: &[u8]) -> Option<Cursor<'b>> {
        attributes.find(|attribute| self.text(attribute.name) == name).map(|attribute| attribute.contents)
    }

    pub fn source_file(&self) -> Option<&[u8]> {
        self.utf8(self.find(self.attributes(), b"SourceFile")?.constant_id().ok()?)
    }

    /// The names of the classes that `InnerClasses` lists as this one's members.
    pub fn member_classes(&self) -> Decoded<Vec<&[u8]>> {
        let Some(mut at) = self.find(self.attributes(), b"InnerClasses") else { return Ok(Vec::new()) };
        let entries = at.table(|at| {
            let inner = at.constant_id()?;
            let outer = at.constant_id()?;
            // Its simple name and its flags.
            at.bytes(4)?;
            Ok(self.class_name(inner).filter(|_| self.class_name(outer) == Some(self.name())))
        })?;
        Ok(entries.into_iter().flatten().collect())
    }

    fn at(&self, offset: u32) -> Cursor<'_> {
        Cursor::over_part(&self.bytes, &self.bytes[offset as usize..])
    }
}

fn header(at: &mut Cursor) -> Decoded<(Version, u16)> {
    if at.bytes(MAGIC.len())? != MAGIC {
        return Err(Malformed::at(0, "this is not a class file: the magic number is wrong"));
    }
    let minor = at.be_u16()?;
    let start = *at;
    let major = at.be_u16()?;
    if !VERSIONS.contains(&major) {
        let (first, last) = VERSIONS.into_inner();
        let known = format!("jtvm reads {first} to {last} (Java {})", Version(last).release());
        return Err(start.fault(format!("class file version {major} is not supported; {known}")));
    }
    Ok((Version(major), minor))
}

fn find_constants(at: &mut Cursor) -> Decoded<Box<[u32]>> {
    let count = usize::from(at.be_u16()?);
    let mut offsets = Vec::with_capacity(count.min(at.rest().len()));
    offsets.push(0);
    while offsets.len() < count {
        let start = *at;
        offsets.push(start.offset() as u32);
        let length = match at.u8()? {
            tag::UTF8 => at.be_u16()?.into(),
            tag::CLASS | tag::STRING | tag::METHOD_TYPE | tag::MODULE | tag::PACKAGE => 2,
            tag::METHOD_HANDLE => 3,
            tag::INTEGER | tag::FLOAT | tag::FIELD..=tag::NAME_AND_TYPE | tag::DYNAMIC | tag::INVOKE_DYNAMIC => 4,
            tag::LONG | tag::DOUBLE if offsets.len() == count => {
                return Err(start.fault("the last constant is a `long` or `double`, which takes two entries"));
            }
            tag::LONG | tag::DOUBLE => {
                offsets.push(0);
                8
            }
            unknown => return Err(start.fault(format!("unknown kind of constant {unknown}"))),
        };
        at.bytes(length)?;
    }
    Ok(offsets.into())
}

/// The constant pool, while the rest of the file is still being parsed.
#[derive(Clone, Copy)]
struct Places<'b> {
    bytes: &'b [u8],
    constants: &'b [u32],
}

impl<'b> Places<'b> {
    /// From its tag on. An unusable entry is the magic number, whose first byte is no tag.
    #[inline(always)]
    fn entry(self, id: ConstantId) -> &'b [u8] {
        let offset = self.constants.get(id.index()).copied().unwrap_or(0);
        &self.bytes[offset as usize..]
    }

    #[inline(always)]
    fn utf8(self, id: ConstantId) -> Option<&'b [u8]> {
        let &[tag::UTF8, high, low, ref rest @ ..] = self.entry(id) else { return None };
        rest.get(..u16::from_be_bytes([high, low]).into())
    }

    #[inline(always)]
    fn class_name(self, id: ConstantId) -> Option<&'b [u8]> {
        let &[tag::CLASS, high, low, ..] = self.entry(id) else { return None };
        self.utf8(ConstantId::from_bytes([high, low]))
    }

    fn range_of_name(self, class: ConstantId) -> Option<Range<u32>> {
        let name = self.class_name(class)?;
        let start = self.bytes.offset(name);
        Some(start as u32..(start + name.len()) as u32)
    }

    #[inline(always)]
    fn constant(self, id: ConstantId) -> PoolEntry<'b> {
        // Each entry has been found to be whole.
        let entry = self.entry(id);
        let short = |at: usize| u16::from_be_bytes([entry[at], entry[at + 1]]);
        let word = |at: usize| u32::from(short(at)) << 16 | u32::from(short(at + 2));
        let wide = || u64::from(word(1)) << 32 | u64::from(word(5));
        let id = |at: usize| ConstantId(short(at));
        match entry[0] {
            tag::UTF8 => PoolEntry::Utf8(&entry[3..3 + usize::from(short(1))]),
            tag::INTEGER => PoolEntry::Integer(word(1).cast_signed()),
            tag::FLOAT => PoolEntry::Float(word(1)),
            tag::LONG => PoolEntry::Long(wide().cast_signed()),
            tag::DOUBLE => PoolEntry::Double(wide()),
            tag::CLASS => PoolEntry::Class(id(1)),
            tag::STRING => PoolEntry::String(id(1)),
            tag::FIELD => PoolEntry::Member { kind: MemberKind::Field, class: id(1), name_and_type: id(3) },
            tag::METHOD => PoolEntry::Member { kind: MemberKind::Method, class: id(1), name_and_type: id(3) },
            tag::INTERFACE_METHOD => {
                PoolEntry::Member { kind: MemberKind::InterfaceMethod, class: id(1), name_and_type: id(3) }
            }
            tag::NAME_AND_TYPE => PoolEntry::NameAndType { name: id(1), descriptor: id(3) },
            tag::METHOD_HANDLE => PoolEntry::MethodHandle { kind: entry[1], member: id(2) },
            tag::METHOD_TYPE => PoolEntry::MethodType(id(1)),
            tag::DYNAMIC => PoolEntry::Dynamic { bootstrap: short(1), name_and_type: id(3) },
            tag::INVOKE_DYNAMIC => PoolEntry::CallSite { bootstrap: short(1), name_and_type: id(3) },
            tag::MODULE | tag::PACKAGE => PoolEntry::ModuleOrPackage(id(1)),
            _ => PoolEntry::Unusable,
        }
    }

    fn text(self, at: &mut Cursor) -> Decoded<ConstantId> {
        let start = *at;
        let id = at.constant_id()?;
        if self.utf8(id).is_some() {
            Ok(id)
        } else {
            Err(start.fault(format!("constant #{} is not a valid text", id.0)))
        }
    }

    fn class(self, at: &mut Cursor) -> Decoded<ConstantId> {
        let start = *at;
        let id = at.constant_id()?;
        match self.class_name(id) {
            Some(_) => Ok(id),
            None => Err(start.fault(format!("constant #{} is not a valid class", id.0))),
        }
    }

    fn member(self, at: &mut Cursor) -> Decoded<MemberInfo> {
        let flags = Access::from_bits_retain(at.be_u16()?);
        let name = self.text(at)?;
        let descriptor = self.text(at)?;
        let attributes = at.offset() as u32;
        Attributes::parse(at)?;
        Ok(MemberInfo { flags, name, descriptor, attributes })
    }
}

#[derive(Clone, Copy)]
pub struct Attribute<'b> {
    pub name: ConstantId,
    pub contents: Cursor<'b>,
}

/// A table of attributes that is known to be whole.
#[derive(Clone, Copy)]
pub struct Attributes<'b> {
    at: Cursor<'b>,
    left: u16,
}

impl<'b> Attributes<'b> {
    pub fn parse(at: &mut Cursor<'b>) -> Decoded<Self> {
        let left = at.be_u16()?;
        let table = Self { at: *at, left };
        for _ in 0..left {
            Self::read(at)?;
        }
        Ok(table)
    }

    fn known(mut at: Cursor<'b>) -> Self {
        let left = at.be_u16().unwrap_or_default();
        Self { at, left }
    }

    #[inline]
    fn read(at: &mut Cursor<'b>) -> Decoded<Attribute<'b>> {
        let name = at.constant_id()?;
        let length = at.be_u32()?;
        Ok(Attribute { name, contents: at.split(length as usize)? })
    }
}

impl<'b> Iterator for Attributes<'b> {
    type Item = Attribute<'b>;

    #[inline]
    fn next(&mut self) -> Option<Attribute<'b>> {
        self.left = self.left.checked_sub(1)?;
        Self::read(&mut self.at).ok()
    }
}

/// The parts of a `Code` attribute (JVMS 4.7.3).
#[derive(Clone, Copy)]
pub struct CodeAttribute<'b> {
    pub max_stack: u16,
    pub max_locals: u16,
    pub code: Cursor<'b>,
    handlers: Cursor<'b>,
    pub attributes: Attributes<'b>,
    /// What follows the last attribute, which should be nothing.
    pub rest: Cursor<'b>,
}

/// An entry of an exception table, in bytecode offsets.
#[derive(Clone, Copy)]
pub struct HandlerInfo {
    pub from: u16,
    pub to: u16,
    pub target: u16,
    pub class: ConstantId,
}

impl<'b> CodeAttribute<'b> {
    const LONGEST_CODE: usize = 65_535;
    const HANDLER_BYTES: usize = 8;

    pub fn parse(mut at: Cursor<'b>) -> Decoded<Self> {
        let max_stack = at.be_u16()?;
        let max_locals = at.be_u16()?;
        let length = at.be_u32()? as usize;
        at.within(length, Self::LONGEST_CODE, "bytes of code")?;
        let code = at.split(length)?;
        let handler_count = usize::from(at.be_u16()?);
        let handlers = at.split(handler_count * Self::HANDLER_BYTES)?;
        let attributes = Attributes::parse(&mut at)?;
        Ok(Self { max_stack, max_locals, code, handlers, attributes, rest: at })
    }

    pub fn handlers(&self) -> impl Iterator<Item = HandlerInfo> + use<'b> {
        self.handlers.rest().chunks_exact(Self::HANDLER_BYTES).map(|entry| {
            let short = |at: usize| u16::from_be_bytes([entry[at], entry[at + 1]]);
            HandlerInfo { from: short(0), to: short(2), target: short(4), class: ConstantId(short(6)) }
        })
    }

    /// The source line of the instruction at a bytecode offset.
    pub fn line_at(&self, file: &ClassFile, offset: u32) -> Option<u32> {
        let tables = self.attributes.filter(|attribute| file.text(attribute.name) == b"LineNumberTable");
        let entries = tables.flat_map(|table| table.contents.rest().get(2..).unwrap_or_default().chunks_exact(4));
        let starts = entries.map(|entry| [[entry[0], entry[1]], [entry[2], entry[3]]].map(u16::from_be_bytes));
        let [_, line] = starts.filter(|&[start, _]| u32::from(start) <= offset).max_by_key(|&[start, _]| start)?;
        Some(line.into())
    }
}

impl Cursor<'_> {
    #[inline]
    pub fn constant_id(&mut self) -> Decoded<ConstantId> {
        self.be_u16().map(ConstantId)
    }

    /// A 16-bit count, and that many items.
    pub fn table<T>(&mut self, item: impl FnMut(&mut Self) -> Decoded<T>) -> Decoded<Vec<T>> {
        let count = self.be_u16()?;
        self.repeat(count.into(), item)
    }
}
