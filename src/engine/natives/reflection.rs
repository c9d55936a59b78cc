//! What `java.lang.reflect` and the class loader ask of the VM. `jtvm/reflect/Natives.java` documents each.

use std::fmt::Write;

use super::declarations::{self, Declaration};
use super::{Arguments, Function, Outcome};
use crate::classfile::{ClassFile, binary_name};
use crate::engine::{Assumption, Machine, Stop, VmException};
use crate::heap::{ClassId, Ref, Storage};
use crate::program::operators::from_int;
use crate::program::{Class, ClassFlags, Instruction, Method, Origin, Program, Symbol, Type, names, source_name};
use crate::runtime;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "findClass" => find_class,
        "namedClass" => |machine, arguments| {
            let name = class_name(machine, arguments.nullable(0))?;
            mirror(machine, name)
        },
        "isLibraryClass" => |machine, arguments| {
            let class = machine.mirrored(arguments.nullable(0))?;
            let origin = machine.linker[class].ty.base_class().and_then(|name| machine.linker.program.origin(name));
            Ok(matches!(origin, None | Some(Origin::Library | Origin::Outline)).into())
        },
        "memberCount" => |machine, arguments| {
            let class = declaration(machine, arguments.nullable(0))?;
            Ok(class.map_or(0, |class| declarations::count(class, arguments.int(1)) as u64))
        },
        "memberFlags" => |machine, arguments| Ok(member(machine, arguments)?.flags().into()),
        "memberText" => member_text,
        "memberClasses" => member_classes,
        "enclosingMethod" => |machine, arguments| {
            let place = declaration(machine, arguments.nullable(0))?
                .and_then(|class| creator_of(machine.linker.program, class));
            Ok(from_int(place.map_or(-1, |place| place as i32)))
        },
        "invoker" => |machine, arguments| {
            let class = declaration(machine, arguments.nullable(0))?;
            let method = class.and_then(|class| class.method_handles().nth(arguments.int(1) as usize));
            let method = method.filter(|method| method.name != names::static_initializer()).ok_or_else(no_member)?;
            let invoker = machine.linker.invoker(method, arguments.boolean(2))?;
            // The caller relies on the result's type, and a generated class is known only by the hash in its name.
            let wanted = machine.linker.library_class(Type::class("jtvm.reflect.Invoker".into()));
            if !machine.linker.is_subtype(invoker, wanted) {
                return Err(no_member().into());
            }
            Ok(machine.new_instance(invoker)?.bits())
        },
        "proxyClass" => proxy_class,
        "allocate" => allocate,
        "frameClass" => |machine, arguments| {
            let frame = machine.decode_frame(arguments.0[0]).ok_or_else(no_member)?;
            mirror(machine, machine.linker[frame.method].handle.class.name)
        },
        "resourceRoots" => |machine, _| Ok(machine.linker.program.sources().len() as u64),
        "resourceRoot" => |machine, arguments| {
            let source = machine.linker.program.sources().get(arguments.int(0) as usize);
            optional_string(machine, source.and_then(|source| source.url()))
        },
        "resource" => resource,
        _ => return None,
    })
}

fn no_member() -> VmException {
    VmException::new("IllegalArgumentException", "there is no such member")
}

fn class_name(machine: &mut Machine, string: Ref) -> Result<Symbol, VmException> {
    Ok(Symbol::new(&machine.string_text(string).ok_or_else(VmException::null_argument)?))
}

fn mirror(machine: &mut Machine, name: Symbol) -> Outcome {
    let class = machine.linker.class(Type::class(name))?;
    Ok(machine.mirror(class).bits())
}

fn optional_string(machine: &mut Machine, text: Option<String>) -> Outcome {
    match text {
        Some(text) => Ok(machine.new_string(&text)?.bits()),
        None => Ok(Ref::NULL.bits()),
    }
}

fn declaration<'p>(machine: &Machine<'p>, mirror: Ref) -> Result<Option<&'p Class>, VmException> {
    Ok(machine.linker[machine.mirrored(mirror)?].declaration)
}

/// What the first three arguments name: a class, a table and a place in it.
fn member<'p>(machine: &Machine<'p>, arguments: Arguments) -> Result<Declaration<'p>, VmException> {
    let class = declaration(machine, arguments.nullable(0))?;
    class.and_then(|class| Declaration::of(class, arguments.int(1), arguments.int(2))).ok_or_else(no_member)
}

fn find_class(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let name = class_name(machine, arguments.nullable(0))?;
    let program = machine.linker.program;
    // Whether a generated class exists yet depends on the other executions of a search.
    if name.as_str().contains('/')
        || name.as_str().starts_with("jtvm.generated.")
        || name.as_str().starts_with("jdk.proxy")
    {
        return Ok(Ref::NULL.bits());
    }
    match program.origin(name) {
        None if program.load_error(name).is_none() => Ok(Ref::NULL.bits()),
        Some(Origin::Outline) => {
            machine.assume(Assumption::Unneeded(format!("the class {name}")));
            Ok(Ref::NULL.bits())
        }
        _ => mirror(machine, name),
    }
}

fn member_text(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let member = member(machine, arguments)?;
    let class = member.class().name;
    let part = arguments.int(3);
    let mut text = member.text(part);
    // A run reads the library without its generic signatures.
    if part == declarations::SIGNATURE && machine.linker.program.origin(class) == Some(Origin::Library) {
        let whole = runtime::library().load(class).ok().flatten();
        text = whole.and_then(|whole| Declaration::of(&whole, arguments.int(1), arguments.int(2))?.text(part));
    }
    let Some(text) = text else { return Ok(Ref::NULL.bits()) };
    if part == declarations::NAME {
        return Ok(machine.intern(&text.into(), None).bits());
    }
    Ok(machine.new_utf16_string(&text)?.bits())
}

/// Their names, each followed by a semicolon.
fn member_classes(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let program = machine.linker.program;
    let mut names = String::new();
    if let Some(outer) = declaration(machine, arguments.nullable(0))? {
        let is_member =
            |class: &&Class| class.nesting.is_some_and(|nesting| nesting.is_member && nesting.outer == outer.name);
        let inputs = program.inputs().iter().filter(is_member).map(|class| class.name);
        for name in inputs.chain(members_on_class_path(program, outer.name).unwrap_or_default()) {
            let _ = write!(names, "{name};");
        }
    }
    Ok(machine.new_string(&names)?.bits())
}

fn members_on_class_path(program: &Program, outer: Symbol) -> Option<Vec<Symbol>> {
    if program.origin(outer) != Some(Origin::ClassPath) {
        return None;
    }
    let path = outer.as_str().replace('.', "/");
    let bytes = program.sources().iter().find_map(|source| source.class_file(&path).ok()?)?;
    let file = ClassFile::parse(bytes.into()).ok()?;
    Some(file.member_classes().ok()?.into_iter().map(binary_name).collect())
}

/// A container does not say which method declares a local class, but one that makes its objects nearly always does.
fn creator_of(program: &Program, class: &Class) -> Option<usize> {
    let creation = Instruction::New(class.name);
    let creates = |method: &Method| method.code.as_deref().is_some_and(|code| code.instructions.contains(&creation));
    let methods = &program.class(class.nesting?.outer)?.methods;
    let creator = methods.iter().position(creates)?;
    let name = source_name(methods[creator].name);
    // The body of a lambda is named after the method around it.
    match name.strip_prefix("lambda$").and_then(|rest| rest.rsplit_once('$')) {
        Some((around, _)) => methods.iter().position(|method| source_name(method.name) == around),
        None => (methods[creator].name != names::static_initializer()).then_some(creator),
    }
}

fn proxy_class(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let array = arguments.object(0)?;
    let mut interfaces = Vec::new();
    for index in 0..machine.state.heap.length(array) {
        let mirror = machine.state.heap.load_reference(array, Storage::Reference.element_offset(index));
        let class = machine.mirrored(mirror)?;
        match machine.linker[class].declaration {
            Some(interface) if interface.is_interface() => interfaces.push(interface.name),
            _ => return Err(illegal(machine, class, "IllegalArgumentException", " is not an interface")),
        }
    }
    let class = machine.linker.proxy_class(&interfaces)?;
    Ok(machine.mirror(class).bits())
}

fn allocate(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let class = machine.mirrored(arguments.nullable(0))?;
    let has_objects = |class: &Class| !class.flags.intersects(ClassFlags::ABSTRACT | ClassFlags::INTERFACE);
    if !machine.linker[class].declaration.is_some_and(has_objects) {
        return Err(illegal(machine, class, "InstantiationException", ""));
    }
    Ok(machine.new_instance(class)?.bits())
}

fn illegal(machine: &Machine, class: ClassId, exception: &str, problem: &str) -> Stop {
    VmException::new(exception, format_args!("{}{problem}", machine.linker[class].ty)).into()
}

fn resource(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let name = machine.string_text(arguments.nullable(1)).ok_or_else(VmException::null_argument)?;
    let Some(source) = machine.linker.program.sources().get(arguments.int(0) as usize) else {
        return Ok(Ref::NULL.bits());
    };
    let found = source.resource(&name).map_err(|cause| VmException::new("InternalError", cause))?;
    let Some(bytes) = found else { return Ok(Ref::NULL.bits()) };
    let class = machine.linker.library_class(Type::BYTE.array());
    let array = machine.new_array(class, i32::try_from(bytes.len()).unwrap_or(i32::MAX))?;
    machine.state.heap.elements_mut(array).copy_from_slice(&bytes);
    Ok(array.bits())
}
