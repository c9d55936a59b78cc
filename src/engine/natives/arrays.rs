//! Copying and making arrays and objects.

use super::{Arguments, Function, Outcome, UNIT};
use crate::engine::{Machine, VmException};
use crate::heap::{Ref, Storage};
use crate::limits;
use crate::program::{Type, names};

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "copy" => copy,
        "shallowCopy" => shallow_copy,
        "newArray" => new_array,
        _ => return None,
    })
}

fn copy(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let source = arguments.object(0)?;
    let target = arguments.object(2)?;
    let from = arguments.int(1);
    let to = arguments.int(3);
    let length = arguments.int(4);
    let classes = [source, target].map(|array| machine.state.heap.class_of(array));
    let [Some(source_element), Some(target_element)] = classes.map(|class| machine.linker[class].element) else {
        return Err(mismatch(machine, source, target).into());
    };
    let storage = machine.element_storage(classes[0]);
    if classes[0] != classes[1] && [storage, machine.element_storage(classes[1])] != [Storage::Reference; 2] {
        return Err(mismatch(machine, source, target).into());
    }
    let fits =
        |array, offset: i32| offset >= 0 && offset as usize + length as usize <= machine.state.heap.length(array);
    if length < 0 || !fits(source, from) || !fits(target, to) {
        return Err(out_of_bounds(machine, [(source, from), (target, to)], length).into());
    }

    machine.before_elements(&[source, target])?;
    let mut range = from as usize..from as usize + length as usize;
    let mut misfit = None;
    if !machine.linker.is_subtype(source_element, target_element) {
        misfit = range.clone().find(|&index| {
            let element = machine.state.heap.load_reference(source, storage.element_offset(index));
            machine.check_cast(element, target_element).is_err()
        });
        range.end = misfit.unwrap_or(range.end);
    }
    // What lies before a misfit is copied. Doing that twice is harmless, since the arrays then differ.
    machine.record_copy(source, range.clone(), target, to as usize);
    machine.state.heap.copy_elements(storage, source, range, target, to as usize);
    if misfit.is_some() {
        let source = machine.type_of(source);
        let target = machine.linker[target_element].ty;
        let message = format!(
            "arraycopy: element type mismatch: can not cast one of the elements of {source} to the type of the \
             destination array, {target}"
        );
        return Err(VmException::new("ArrayStoreException", message).into());
    }
    UNIT
}

fn element_name(array: Type) -> String {
    array.element().filter(|element| !element.is_reference()).map_or_else(|| "object array".into(), |ty| ty.to_string())
}

fn mismatch(machine: &Machine, source: Ref, target: Ref) -> VmException {
    let problem = match (machine.type_of(source), machine.type_of(target)) {
        (source, _) if !source.is_array() => format!("source type {source} is not an array"),
        (_, target) if !target.is_array() => format!("destination type {target} is not an array"),
        (source, target) => {
            format!("type mismatch: can not copy {}[] into {}[]", element_name(source), element_name(target))
        }
    };
    VmException::new("ArrayStoreException", format_args!("arraycopy: {problem}"))
}

fn out_of_bounds(machine: &Machine, ends: [(Ref, i32); 2], length: i32) -> VmException {
    let ends = [("source", ends[0]), ("destination", ends[1])];
    let size = |array| machine.state.heap.length(array) as i64;
    let bounds = |array| format!("out of bounds for {}[{}]", element_name(machine.type_of(array)), size(array));
    let negative = ends.iter().find(|(_, (_, offset))| *offset < 0);
    let beyond = ends.iter().find(|(_, (array, offset))| i64::from(*offset) + i64::from(length) > size(*array));
    let problem = match (negative, beyond) {
        (Some((end, (array, offset))), _) => format!("{end} index {offset} {}", bounds(*array)),
        (None, Some((end, (array, offset)))) if length >= 0 => {
            format!("last {end} index {} {}", i64::from(*offset) + i64::from(length), bounds(*array))
        }
        _ => format!("length {length} is negative"),
    };
    VmException::new("ArrayIndexOutOfBoundsException", format_args!("arraycopy: {problem}"))
}

fn shallow_copy(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let source = arguments.object(0)?;
    let class = machine.state.heap.class_of(source);
    let ty = machine.type_of(source);
    if let Some(name) = ty.class_name()
        && (name == names::class() || machine.linker.program.is_subclass(name, names::thread()))
    {
        // Their hidden cells belong to the VM, and must not be duplicated.
        return Err(VmException::new("CloneNotSupportedException", name).into());
    }
    if ty.is_array() {
        machine.before_elements(&[source])?;
    }
    let copy = machine.allocate(class, machine.state.heap.size_of(&machine.linker.shapes, source))?;
    if ty.is_array() {
        let length = machine.state.heap.length(source);
        machine.state.heap.set_length(copy, length);
        machine.record_copy(source, 0..length, copy, 0);
    }
    machine.state.heap.copy_contents(&machine.linker.shapes, source, copy);
    Ok(copy.bits())
}

fn new_array(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let element = machine.linker[machine.mirrored(arguments.nullable(0))?].ty;
    if element == Type::VOID || usize::from(element.dimensions()) >= limits::ARRAY_DIMENSIONS {
        return Err(VmException::without_message("IllegalArgumentException").into());
    }
    let class = machine.linker.class(element.array())?;
    Ok(machine.new_array(class, arguments.int(1))?.bits())
}
