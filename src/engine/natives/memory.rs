//! Fields and elements by address. `jtvm/lang/Memory.java` documents each.

use super::{Arguments, Function, UNIT};
use crate::engine::VmException;
use crate::engine::action::AccessMode;
use crate::engine::machine::{Address, Width};
use crate::heap::ARRAY_ELEMENTS;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "arrayBase" => |_, _| Ok(ARRAY_ELEMENTS.0),
        "fieldOffset" => |machine, arguments| {
            let offset = machine.field_offset(machine.mirrored(arguments.nullable(0))?, arguments.int(1) as usize);
            Ok(offset.ok_or_else(|| VmException::new("IllegalArgumentException", "there is no such field"))?)
        },
        "loadBits" => |machine, arguments| machine.load_at(of_bits(arguments, 3)),
        "storeBits" => |machine, arguments| machine.store_at(of_bits(arguments, 4), arguments.0[3]).and(UNIT),
        "swapBits" => {
            |machine, arguments| Ok(machine.swap_at(of_bits(arguments, 5), arguments.0[3], arguments.0[4])?.into())
        }
        "loadReference" => |machine, arguments| machine.load_at(of_reference(arguments, 2)),
        "storeReference" => |machine, arguments| machine.store_at(of_reference(arguments, 3), arguments.0[2]).and(UNIT),
        "swapReference" => {
            |machine, arguments| Ok(machine.swap_at(of_reference(arguments, 4), arguments.0[2], arguments.0[3])?.into())
        }
        _ => return None,
    })
}

/// The object and the offset come first, and the mode at this place.
fn of_reference(arguments: Arguments, mode: usize) -> Address {
    use AccessMode::{Acquire, Opaque, Plain, Release, Volatile};
    let mode = [Plain, Opaque, Acquire, Release, Volatile].get(arguments.int(mode) as usize).copied();
    Address { base: arguments.nullable(0), offset: arguments.0[1], width: Width::Reference, mode }
}

fn of_bits(arguments: Arguments, mode: usize) -> Address {
    Address { width: Width::Bytes(arguments.int(2) as usize), ..of_reference(arguments, mode) }
}
