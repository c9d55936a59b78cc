//! `Class` objects, class initialisation's helpers, identity and stack traces.

use super::{Arguments, Function, Outcome};
use crate::engine::action::Action;
use crate::engine::linker::java_name;
use crate::engine::{Assumption, Machine, Stop, VmException};
use crate::heap::{ClassId, Ref};
use crate::program::operators::from_int;
use crate::program::{Class, ClassFlags, Origin, Symbol, Type, names, source_name};
use crate::runtime;

const PRIMITIVE_FLAG: u32 = 0x8_0000;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "getClass" => |machine, arguments| Ok(machine.mirror(machine.state.heap.class_of(arguments.object(0)?)).bits()),
        "hashCode" | "identityHash" => identity_hash,
        "className" => |machine, arguments| {
            let (ty, class) = subject(machine, arguments)?;
            note_naming(machine, class);
            let name = java_name(ty);
            Ok(machine.intern(&name.encode_utf16().collect(), None).bits())
        },
        "simpleName" => simple_name,
        "classFlags" => class_flags,
        "primitiveClass" => |machine, arguments| {
            let ty = machine.string_text(arguments.nullable(0)).and_then(|name| Type::primitive(&name));
            mirror_or_null(machine, ty)
        },
        "superclass" => |machine, arguments| {
            let superclass = match subject(machine, arguments)? {
                (_, Some(class)) => class.superclass.filter(|_| !class.is_interface()),
                (ty, None) => ty.is_array().then(names::object),
            };
            mirror_or_null(machine, superclass.map(Type::class))
        },
        "interfaces" => |machine, arguments| match subject(machine, arguments)? {
            (_, Some(class)) => mirrors(machine, &class.interfaces),
            (ty, None) if ty.is_array() => mirrors(machine, &[names::cloneable(), names::serializable()]),
            _ => mirrors(machine, &[]),
        },
        "componentType" => |machine, arguments| mirror_or_null(machine, subject(machine, arguments)?.0.element()),
        "enclosingClass" => |machine, arguments| {
            let nesting = subject(machine, arguments)?.1.and_then(|class| class.nesting);
            mirror_or_null(machine, nesting.map(|nesting| Type::class(nesting.outer)))
        },
        "isSubtype" => |machine, arguments| {
            let sub = machine.mirrored(arguments.nullable(0))?;
            let sup = machine.mirrored(arguments.nullable(1))?;
            Ok(machine.linker.is_subtype(sub, sup).into())
        },
        "initializedBefore" => |machine, arguments| {
            let class = subject(machine, arguments)?.1;
            mirrors(machine, &class.map_or_else(Vec::new, |class| machine.linker.initialized_before(class)))
        },
        "frameName" => frame_name,
        "frameLine" => |machine, arguments| {
            let line = machine.decode_frame(arguments.0[0]).and_then(|frame| frame.line);
            Ok(line.map_or(from_int(-1), u64::from))
        },
        _ => return None,
    })
}

/// The type that the first argument stands for, and its declaration.
fn subject<'p>(machine: &Machine<'p>, arguments: Arguments) -> Result<(Type, Option<&'p Class>), VmException> {
    let class = &machine.linker[machine.mirrored(arguments.nullable(0))?];
    Ok((class.ty, class.declaration))
}

/// Only the public classes of the JDK's API, and the program's own, have the names that they have on a JVM.
fn note_naming(machine: &mut Machine, class: Option<&Class>) {
    let Some(class) = class.filter(|_| machine.is_controlled()) else { return };
    let is_api =
        class.flags.intersects(ClassFlags::PUBLIC | ClassFlags::PROTECTED) && !runtime::is_internal(class.name);
    let is_library = machine.linker.program.origin(class.name) == Some(Origin::Library);
    if is_library && !is_api || class.flags.contains(ClassFlags::HIDDEN) {
        machine.assume(Assumption::ClassNames);
    }
}

fn mirror_or_null(machine: &mut Machine, ty: Option<Type>) -> Outcome {
    let class = ty.map(|ty| machine.linker.class(ty)).transpose()?;
    Ok(class.map_or(Ref::NULL, |class| machine.mirror(class)).bits())
}

fn mirrors(machine: &mut Machine, classes: &[Symbol]) -> Outcome {
    let classes: Result<Vec<ClassId>, _> =
        classes.iter().map(|&name| machine.linker.class(Type::class(name))).collect();
    let mirrors: Vec<_> = classes?.into_iter().map(|class| machine.mirror(class)).collect();
    Ok(machine.new_reference_array(Type::class(names::class()), &mirrors)?.bits())
}

fn identity_hash(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let object = arguments.nullable(0);
    if object.is_null() {
        return Ok(0);
    }
    machine.assume(Assumption::IdentityHashes);
    let is_first = machine.state.heap.identity_hashes.get(object).is_none();
    machine.record(|machine| Action::IdentityHash { object: machine.object_id(object), is_first });
    let thread = &mut machine.state.threads[machine.current];
    let fresh = || (thread.next_random() >> 33) as u32;
    Ok(machine.state.heap.identity_hashes.get_or_insert_with(object, fresh).into())
}

fn simple_name(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let (ty, class) = subject(machine, arguments)?;
    note_naming(machine, class);
    let nesting = ty.base_class().and_then(|name| machine.linker.program.class(name)?.nesting);
    let base = ty.with_dimensions(0).to_string();
    let name = nesting.map_or(names::without_package(&base), |nesting| nesting.simple_name.map_or("", Symbol::as_str));
    Ok(machine.new_string(&format!("{name}{}", "[]".repeat(ty.dimensions().into())))?.bits())
}

fn class_flags(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let implicit = (ClassFlags::PUBLIC | ClassFlags::FINAL | ClassFlags::ABSTRACT).bits();
    Ok(u64::from(match subject(machine, arguments)? {
        (_, Some(class)) => (class.flags - ClassFlags::JVM_LINKAGE).bits(),
        (ty, None) if ty.is_array() => implicit,
        _ => implicit | PRIMITIVE_FLAG,
    }))
}

fn frame_name(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let unknown = || Stop::from(VmException::new("IllegalArgumentException", "not a frame of a backtrace"));
    let method = machine.linker[machine.decode_frame(arguments.0[0]).ok_or_else(unknown)?.method].handle;
    let name = match arguments.int(1) {
        0 => Some(method.class.name.as_str()),
        1 => Some(source_name(method.name)),
        _ => method.class.source_file.map(Symbol::as_str),
    };
    match name {
        Some(name) => Ok(machine.new_string(name)?.bits()),
        None => Ok(Ref::NULL.bits()),
    }
}
