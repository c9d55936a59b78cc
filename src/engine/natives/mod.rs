//! The native methods, once for all engines. `jtvm/lang/Vm.java` declares and documents them.
//!
//! A native may rely on the types of its arguments, which the verifier has checked, and on nothing else:
//! bytecode can skip a constructor or overwrite a private field. It changes nothing before it fails or pauses.

mod arrays;
mod classes;
mod declarations;
mod files;
mod memory;
mod numbers;
mod process;
mod reflection;
mod search;
mod test_runner;
mod text;
mod threads;
mod zones;

use std::ops::Range;

use super::{Machine, Stop, VmException};
use crate::heap::Ref;

pub type Outcome = Result<u64, Stop>;
type Function = fn(&mut Machine, Arguments) -> Outcome;

const UNIT: Outcome = Ok(0);
pub const MAX_ARGUMENTS: usize = 6;

#[derive(Clone, Copy)]
pub struct Native {
    function: Function,
    /// It needs nothing but the heap and the linker, so an engine may call it without saving its own state.
    pub is_leaf: bool,
}

impl Native {
    pub fn call(self, machine: &mut Machine, arguments: &[u64]) -> Outcome {
        (self.function)(machine, Arguments(arguments))
    }
}

pub fn find(name: &str) -> Option<Native> {
    let leaf = [arrays::find, classes::find, memory::find, numbers::find, text::find, threads::find_leaf]
        .into_iter()
        .find_map(|find| find(name));
    let other = || {
        [threads::find, process::find, reflection::find, search::find, test_runner::find, files::find, zones::find]
            .into_iter()
            .find_map(|find| find(name))
    };
    let function = leaf.or_else(other)?;
    Some(Native { function, is_leaf: leaf.is_some() })
}

#[derive(Clone, Copy)]
struct Arguments<'a>(&'a [u64]);

impl Arguments<'_> {
    fn int(self, index: usize) -> i32 {
        self.0[index] as i32
    }

    fn long(self, index: usize) -> i64 {
        self.0[index].cast_signed()
    }

    fn double(self, index: usize) -> f64 {
        f64::from_bits(self.0[index])
    }

    fn boolean(self, index: usize) -> bool {
        self.0[index] != 0
    }

    fn nullable(self, index: usize) -> Ref {
        Ref::from_bits(self.0[index])
    }

    fn object(self, index: usize) -> Result<Ref, VmException> {
        Some(self.nullable(index)).filter(|object| !object.is_null()).ok_or_else(VmException::null_argument)
    }
}

/// The range of `length` elements from `offset`, if it lies within the array.
fn checked_range(machine: &Machine, array: Ref, offset: i32, length: i32) -> Result<Range<usize>, VmException> {
    let size = machine.state.heap.length(array);
    match (usize::try_from(offset), usize::try_from(length)) {
        (Ok(offset), Ok(length)) if offset + length <= size => Ok(offset..offset + length),
        _ => Err(VmException::new(
            "ArrayIndexOutOfBoundsException",
            format_args!("Range [{offset}, {offset} + {length}) out of bounds for length {size}"),
        )),
    }
}
