//! The structure of a class file (JVMS 4.1) and its declarations.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::annotations::{Target, add_once, without_retention};
use super::code::Buffers;
use super::descriptor::Descriptors;
use super::pool::{Index, Pool};
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::limits;
use crate::program::{
    Annotation, Class, ClassFlags, Detail, Field, FieldFlags, Method, MethodFlags, Nesting, RecordComponent, names,
};

pub const MAGIC: &[u8; 4] = b"\xca\xfe\xba\xbe";
const VERSIONS: RangeInclusive<u16> = 45..=69;
/// A class file's version, less the Java release that introduced it.
const VERSION_OF_RELEASE_0: u16 = 44;
const MODULE_FLAG: u16 = 0x8000;

/// An entry of the `BootstrapMethods` attribute.
pub struct Bootstrap {
    pub method: Index,
    pub arguments: Vec<Index>,
}

/// What the translation of a class's methods needs, and what it adds.
pub struct ClassFile<'b> {
    pub pool: Pool<'b>,
    /// Without its methods.
    pub class: Class,
    pub bootstraps: Vec<Bootstrap>,
    pub lambdas: Vec<Class>,
    /// The index in `lambdas` for each call site's pool entry.
    pub lambda_of_site: FxHashMap<u16, usize>,
    /// The steps of expansion that are left.
    allowance: usize,
}

/// What one thread keeps from one class file to the next.
#[derive(Default)]
pub struct Workspace {
    descriptors: Descriptors,
    buffers: Buffers,
}

/// The class, followed by those of its lambdas. A module descriptor gives none.
pub fn translate(
    bytes: &[u8],
    detail: Detail,
    Workspace { descriptors, buffers }: &mut Workspace,
) -> Decoded<Vec<Class>> {
    let file = Cursor::new(bytes);
    file.within(bytes.len(), limits::CLASS_FILE_BYTES, "bytes in a class file")?;
    let at = &mut header(file)?;
    let mut pool = Pool::parse(file, at, detail, descriptors)?;
    let flags = at.be_u16()?;
    if flags & MODULE_FLAG != 0 {
        return Ok(Vec::new());
    }
    let mut class = Class::new(pool.class(at.index()?)?, pool.optional_class(at.index()?)?);
    class.flags = ClassFlags::from_bits_truncate(flags.into());
    class.interfaces = pool.classes(at)?;
    class.fields = at.table(|at| field(&mut pool, at))?;

    // Methods need the class's attributes, which come after them.
    let mut methods = *at;
    at.table(|at| at.bytes(6).and_then(|_| pool.attributes(at, |_, _, _| Ok(()))))?;
    let bootstraps = class_attributes(&mut pool, at, &mut class)?;
    at.finish()?;

    let allowance = bytes.len() * limits::EXPANSION_PER_BYTE;
    let mut file =
        ClassFile { pool, class, bootstraps, lambdas: Vec::new(), lambda_of_site: FxHashMap::default(), allowance };
    file.class.methods = methods.table(|at| file.method(at, buffers))?;
    Ok([file.class].into_iter().chain(file.lambdas).collect())
}

fn header(file: Cursor) -> Decoded<Cursor> {
    let mut at = file;
    if at.bytes(MAGIC.len())? != MAGIC {
        return Err(file.fault("this is not a class file: the magic number is wrong"));
    }
    let start = at.skip(2)?;
    at = start;
    let version = at.be_u16()?;
    if VERSIONS.contains(&version) {
        return Ok(at);
    }
    let (first, last) = VERSIONS.into_inner();
    let release = last - VERSION_OF_RELEASE_0;
    Err(start
        .fault(format!("class file version {version} is not supported; jtvm reads {first} to {last} (Java {release})")))
}

fn class_attributes<'b>(pool: &mut Pool<'b>, at: &mut Cursor<'b>, class: &mut Class) -> Decoded<Vec<Bootstrap>> {
    let mut bootstraps = Vec::new();
    let mut enclosing = None;
    let mut inner = None;
    let mut more_flags = ClassFlags::JVM_LINKAGE;
    pool.attributes(at, |pool, name, at| {
        match without_retention(name) {
            b"SourceFile" => class.source_file = Some(pool.symbol(at.index()?)?),
            b"Signature" => class.signature = Some(pool.symbol(at.index()?)?),
            b"Synthetic" => more_flags |= ClassFlags::SYNTHETIC,
            b"Annotations" => class.annotations.extend(pool.annotations(at)?),
            b"PermittedSubclasses" => class.permitted_subclasses = pool.classes(at)?,
            b"EnclosingMethod" => enclosing = Some(pool.class(at.index()?)?),
            b"BootstrapMethods" => {
                bootstraps =
                    at.table(|at| Ok(Bootstrap { method: at.index()?, arguments: at.table(Cursor::index)? }))?;
            }
            b"InnerClasses" => {
                for (entry, rest) in at.table(|at| Ok((at.index()?, (at.index()?, at.index()?, at.be_u16()?))))? {
                    if pool.class_or_array(entry)?.class_name() == Some(class.name) {
                        inner = Some(rest);
                    }
                }
            }
            b"Record" => {
                more_flags |= ClassFlags::RECORD;
                class.record_components = at.table(|at| {
                    let component =
                        RecordComponent { name: pool.symbol(at.index()?)?, ty: pool.field_type(at.index()?)? };
                    pool.attributes(at, |_, _, _| Ok(())).map(|()| component)
                })?;
            }
            _ => {}
        }
        Ok(())
    })?;
    if let Some((outer, name, declared)) = inner {
        let as_in_source = ClassFlags::PUBLIC | ClassFlags::PRIVATE | ClassFlags::PROTECTED | ClassFlags::STATIC;
        class.flags = (class.flags - as_in_source) | (ClassFlags::from_bits_truncate(declared.into()) & as_in_source);
        let owner = pool.optional_class(outer)?;
        let simple_name = name.if_present().map(|name| pool.symbol(name)).transpose()?;
        class.nesting = owner.or(enclosing).map(|outer| Nesting { outer, simple_name, is_member: owner.is_some() });
    }
    // Before Java 6 an interface could leave this flag out.
    more_flags.set(ClassFlags::ABSTRACT, class.is_interface());
    class.flags |= more_flags;
    Ok(bootstraps)
}

fn field<'b>(pool: &mut Pool<'b>, at: &mut Cursor<'b>) -> Decoded<Field> {
    let flags = FieldFlags::from_bits_truncate(at.be_u16()?.into());
    let mut field = Field::new(pool.symbol(at.index()?)?, flags, pool.field_type(at.index()?)?);
    let mut on_type = Vec::new();
    pool.attributes(at, |pool, name, at| {
        match without_retention(name) {
            b"ConstantValue" if field.is_static() => field.constant = Some(pool.constant(at.index()?, field.ty)?),
            b"Signature" => field.signature = Some(pool.symbol(at.index()?)?),
            b"Synthetic" => field.flags |= FieldFlags::SYNTHETIC,
            b"Annotations" => field.annotations.extend(pool.annotations(at)?),
            b"TypeAnnotations" => on_type.extend(pool.type_annotations(at)?),
            _ => {}
        }
        Ok(())
    })?;
    let own = on_type.into_iter().filter(|(target, _)| matches!(target, Target::Field));
    own.for_each(|(_, annotation)| add_once(&mut field.annotations, annotation));
    Ok(field)
}

impl<'b> ClassFile<'b> {
    /// Bounds the work that a small file can ask for by repeating a subroutine or a call site.
    pub fn spend(&mut self, steps: usize, offset: usize) -> Decoded<()> {
        self.allowance = self.allowance.checked_sub(steps).ok_or_else(|| {
            Malformed::at(
                offset,
                format!("the class expands past the limit of {} instructions a byte", limits::EXPANSION_PER_BYTE),
            )
        })?;
        Ok(())
    }

    fn method(&mut self, at: &mut Cursor<'b>, buffers: &mut Buffers) -> Decoded<Method> {
        let mut flags = MethodFlags::from_bits_truncate(at.be_u16()?.into());
        let (name, ty) = self.pool.method_signature(at)?;
        if name == names::static_initializer() {
            flags = MethodFlags::STATIC;
        }
        let has_access = flags.intersects(MethodFlags::PUBLIC | MethodFlags::PROTECTED | MethodFlags::PRIVATE);
        flags.set(MethodFlags::PACKAGE, !has_access);
        let mut method = Method::new(name, flags, ty.parameters.to_vec(), ty.result, None);
        let mut body = None;
        let mut on_parameters = Vec::new();
        let mut declared = None;
        self.pool.attributes(at, |pool, name, at| {
            match without_retention(name) {
                b"Code" => body = Some(*at),
                b"Exceptions" => method.throws = pool.classes(at)?,
                b"Signature" => method.signature = Some(pool.symbol(at.index()?)?),
                b"Synthetic" => method.flags |= MethodFlags::SYNTHETIC,
                b"Annotations" => method.annotations.extend(pool.annotations(at)?),
                b"TypeAnnotations" => on_parameters.extend(pool.type_annotations(at)?),
                b"ParameterAnnotations" => {
                    for index in 0..*declared.insert(usize::from(at.u8()?)) {
                        on_parameters.extend(pool.annotations(at)?.into_iter().map(|a| (Target::Parameter(index), a)));
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        self.annotate_parameters(&mut method, declared, on_parameters);
        if let Some(body) = body {
            method.flags |= MethodFlags::INT_BOOLEANS;
            method.code =
                Some(self.code(&method, body, buffers).map_err(|fault| fault.within(format!("method {name}")))?);
        }
        Ok(method)
    }

    /// Annotations count the parameters of the source, to which a compiler may have added leading ones.
    fn annotate_parameters(&self, method: &mut Method, declared: Option<usize>, found: Vec<(Target, Annotation)>) {
        const NAME_AND_ORDINAL: usize = 2;
        if found.is_empty() {
            return;
        }
        let count = method.parameters.len();
        let outer = self.class.nesting.filter(|_| !self.class.flags.contains(ClassFlags::STATIC)).map(|n| n.outer);
        let added = match method.is_constructor() && declared != Some(count) {
            true if self.class.flags.contains(ClassFlags::ENUM) => NAME_AND_ORDINAL,
            true => usize::from(outer.is_some() && method.parameters.first().and_then(|ty| ty.class_name()) == outer),
            false => 0,
        };
        for (target, annotation) in found {
            if let Target::Parameter(index) = target
                && index + added < count
            {
                method.parameter_annotations.resize(count, Vec::new());
                add_once(&mut method.parameter_annotations[index + added], annotation);
            }
        }
    }
}
