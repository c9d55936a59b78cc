//! Translates a class file's declarations.

use rustc_hash::FxHashMap;

use super::annotations::{Annotates, Target, add_once};
use super::code::Buffers;
use super::descriptor::Descriptors;
use super::pool::{Index, Pool};
use super::structure::{ClassFile, MemberInfo, Version};
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::limits;
use crate::program::{
    Annotation, Class, ClassFlags, Detail, Field, FieldFlags, Method, MethodFlags, Nesting, RecordComponent, Symbol,
    names,
};

/// An entry of the `BootstrapMethods` attribute.
pub struct Bootstrap {
    pub method: Index,
    pub arguments: Vec<Index>,
}

/// What the translation of a class's methods needs, and what it adds.
pub struct Translation<'b> {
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
pub fn translate(file: &ClassFile, detail: Detail, workspace: &mut Workspace) -> Decoded<Vec<Class>> {
    translate_with(file, detail, |_| true, workspace)
}

/// As [`translate`], with the code of only the methods at those places for which `wants_code` holds.
pub fn translate_with(
    file: &ClassFile,
    detail: Detail,
    wants_code: impl Fn(usize) -> bool,
    Workspace { descriptors, buffers }: &mut Workspace,
) -> Decoded<Vec<Class>> {
    if file.has_module_flag() {
        return Ok(Vec::new());
    }
    let mut pool = Pool::new(file, detail, descriptors);
    let name = pool.class(pool.index_of(file.this))?;
    let superclass = pool.optional_class(pool.index_of(file.superclass))?;
    let mut class = Class::new(name, superclass);
    class.flags = ClassFlags::from_bits_truncate(file.flags.bits().into()) | ClassFlags::JVM_LINKAGE;
    // Before Java 6 an interface could leave this flag out.
    if class.is_interface() {
        class.flags |= ClassFlags::ABSTRACT;
    }
    for &interface in &file.interfaces {
        class.interfaces.push(pool.class(pool.index_of(interface))?);
    }
    for member in &file.fields {
        class.fields.push(field(&mut pool, member)?);
    }
    let bootstraps = class_attributes(&mut pool, &mut class)?;

    let allowance = file.size() * limits::EXPANSION_PER_BYTE;
    let mut translation =
        Translation { pool, class, bootstraps, lambdas: Vec::new(), lambda_of_site: FxHashMap::default(), allowance };
    let mut methods = Vec::with_capacity(file.methods.len());
    for (place, member) in file.methods.iter().enumerate() {
        methods.push(translation.method(member, wants_code(place), buffers)?);
    }
    translation.class.methods = methods;
    Ok([translation.class].into_iter().chain(translation.lambdas).collect())
}

/// A class's own entry of the `InnerClasses` attribute.
struct InnerClass {
    outer: Option<Symbol>,
    simple_name: Option<Symbol>,
    flags: ClassFlags,
}

/// An attribute counts only from the version that introduced it; before that, its name was free for anything.
fn class_attributes(pool: &mut Pool, class: &mut Class) -> Decoded<Vec<Bootstrap>> {
    let file = pool.file;
    let since = |release| file.version >= Version::java(release);
    let mut bootstraps = Vec::new();
    let mut enclosing = None;
    let mut inner = None;
    for (name, mut contents) in pool.attributes(file.attributes()) {
        let at = &mut contents;
        match name {
            b"SourceFile" => class.source_file = Some(pool.symbol(at.index()?)?),
            b"Signature" => class.signature = pool.signature(at),
            b"Synthetic" => class.flags |= ClassFlags::SYNTHETIC,
            b"InnerClasses" => inner = own_inner_class(pool, at)?,
            b"EnclosingMethod" => enclosing = pool.class(at.index()?).ok(),
            b"BootstrapMethods" if since(7) => bootstraps = at.table(bootstrap)?,
            b"PermittedSubclasses" if since(17) => class.permitted_subclasses = pool.classes(at)?,
            b"Record" if since(16) => {
                class.flags |= ClassFlags::RECORD;
                class.record_components = at.table(|at| record_component(pool, at))?;
            }
            _ if Annotates::of(name) == Some(Annotates::Declaration) => class.annotations.extend(pool.annotations(at)?),
            _ => {}
        }
    }
    if let Some(InnerClass { outer, simple_name, flags }) = inner {
        let as_in_source = ClassFlags::PUBLIC | ClassFlags::PRIVATE | ClassFlags::PROTECTED | ClassFlags::STATIC;
        class.flags = (class.flags - as_in_source) | (flags & as_in_source);
        let is_member = outer.is_some();
        class.nesting = outer.or(enclosing).map(|outer| Nesting { outer, simple_name, is_member });
    }
    Ok(bootstraps)
}

fn bootstrap(at: &mut Cursor) -> Decoded<Bootstrap> {
    let method = at.index()?;
    let arguments = at.table(Cursor::index)?;
    Ok(Bootstrap { method, arguments })
}

fn record_component(pool: &mut Pool, at: &mut Cursor) -> Decoded<RecordComponent> {
    let name = pool.symbol(at.index()?)?;
    let ty = pool.field_type(at.index()?)?;
    super::Attributes::parse(at)?;
    Ok(RecordComponent { name, ty })
}

fn own_inner_class(pool: &mut Pool, at: &mut Cursor) -> Decoded<Option<InnerClass>> {
    let mut own = None;
    for _ in 0..at.be_u16()? {
        let inner = at.constant_id()?;
        let outer = at.index()?;
        let name = at.index()?;
        let flags = ClassFlags::from_bits_truncate(at.be_u16()?.into());
        if pool.file.class_name(inner) == Some(pool.file.name()) {
            let outer = pool.optional_class(outer)?;
            let simple_name = name.if_present().map(|name| pool.symbol(name)).transpose()?;
            own = Some(InnerClass { outer, simple_name, flags });
        }
    }
    Ok(own)
}

fn field(pool: &mut Pool, member: &MemberInfo) -> Decoded<Field> {
    let flags = FieldFlags::from_bits_truncate(member.flags.bits().into());
    let name = pool.symbol(pool.index_of(member.name))?;
    let ty = pool.field_type(pool.index_of(member.descriptor))?;
    let mut field = Field::new(name, flags, ty);
    let mut on_type = Vec::new();
    for (name, mut contents) in pool.attributes(pool.file.attributes_of(member)) {
        let at = &mut contents;
        match (name, Annotates::of(name)) {
            (b"ConstantValue", _) if field.is_static() => field.constant = Some(pool.constant(at.index()?, ty)?),
            (b"Signature", _) => field.signature = pool.signature(at),
            (b"Synthetic", _) => field.flags |= FieldFlags::SYNTHETIC,
            (_, Some(Annotates::Declaration)) => field.annotations.extend(pool.annotations(at)?),
            (_, Some(Annotates::Types)) => on_type.extend(pool.type_annotations(at)?),
            _ => {}
        }
    }
    for (target, annotation) in on_type {
        if matches!(target, Target::Field) {
            add_once(&mut field.annotations, annotation);
        }
    }
    Ok(field)
}

impl Translation<'_> {
    /// Bounds the work that a small file can ask for by repeating a subroutine or a call site.
    pub fn spend(&mut self, steps: usize, offset: usize) -> Decoded<()> {
        let Some(left) = self.allowance.checked_sub(steps) else {
            let cause =
                format!("the class expands past the limit of {} instructions a byte", limits::EXPANSION_PER_BYTE);
            return Err(Malformed::at(offset, cause));
        };
        self.allowance = left;
        Ok(())
    }

    fn method(&mut self, member: &MemberInfo, wants_code: bool, buffers: &mut Buffers) -> Decoded<Method> {
        let pool = &mut self.pool;
        let (name, ty) = pool.method_signature(pool.index_of(member.name), pool.index_of(member.descriptor))?;
        let mut flags = MethodFlags::from_bits_truncate(member.flags.bits().into());
        if name == names::static_initializer() {
            flags = MethodFlags::STATIC;
        }
        let has_access = flags.intersects(MethodFlags::PUBLIC | MethodFlags::PROTECTED | MethodFlags::PRIVATE);
        flags.set(MethodFlags::PACKAGE, !has_access);
        let mut method = Method::new(name, flags, ty.parameters.to_vec(), ty.result, None);

        let mut code = None;
        let mut on_parameters = Vec::new();
        let mut annotated_parameters = None;
        for (name, mut contents) in pool.attributes(pool.file.attributes_of(member)) {
            let at = &mut contents;
            match (name, Annotates::of(name)) {
                (b"Code", _) => code = Some(contents),
                (b"AnnotationDefault", _) => method.annotations.extend(pool.default_value(at)),
                (b"Exceptions", _) => method.throws = pool.classes(at)?,
                (b"Signature", _) => method.signature = pool.signature(at),
                (b"Synthetic", _) => method.flags |= MethodFlags::SYNTHETIC,
                (_, Some(Annotates::Declaration)) => method.annotations.extend(pool.annotations(at)?),
                (_, Some(Annotates::Types)) => on_parameters.extend(pool.type_annotations(at)?),
                (_, Some(Annotates::Parameters)) => {
                    annotated_parameters = at.rest().first().map(|&count| usize::from(count));
                    on_parameters.extend(pool.parameter_annotations(at)?);
                }
                _ => {}
            }
        }
        self.annotate_parameters(&mut method, annotated_parameters, on_parameters);
        if let Some(code) = code.filter(|_| wants_code) {
            method.flags |= MethodFlags::INT_BOOLEANS;
            let code = self.code(&method, code, buffers).map_err(|fault| fault.within(format!("method {name}")))?;
            method.code = Some(code.into());
        }
        Ok(method)
    }

    /// Annotations count the parameters of the source, to which a compiler may have added leading ones.
    fn annotate_parameters(&self, method: &mut Method, declared: Option<usize>, found: Vec<(Target, Annotation)>) {
        if found.is_empty() {
            return;
        }
        let count = method.parameters.len();
        let added = if declared == Some(count) { 0 } else { self.implicit_parameters(method) };
        for (target, annotation) in found {
            if let Target::Parameter(index) = target
                && index + added < count
            {
                method.parameter_annotations.resize(count, Vec::new());
                add_once(&mut method.parameter_annotations[index + added], annotation);
            }
        }
    }

    fn implicit_parameters(&self, method: &Method) -> usize {
        const NAME_AND_ORDINAL: usize = 2;
        if !method.is_constructor() {
            return 0;
        }
        if self.class.flags.contains(ClassFlags::ENUM) {
            return NAME_AND_ORDINAL;
        }
        let Some(nesting) = self.class.nesting else { return 0 };
        let is_inner = !self.class.flags.contains(ClassFlags::STATIC);
        let takes_outer = method.parameters.first().and_then(|ty| ty.class_name()) == Some(nesting.outer);
        usize::from(is_inner && takes_outer)
    }
}
