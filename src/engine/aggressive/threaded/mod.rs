//! Threaded code: register code as it is executed. All of the interpreter's unchecked memory accesses are in this folder.
//!
//! An instruction is the address of its handler, then 32-bit operands, padded to 64 bits. A handler does only the
//! common case. When that does not apply it changes nothing and leaves to the slow path, which reads the register code.
//!
//! # The four facts
//!
//! A handler checks what Java checks: null, bounds, casts and array stores. For everything else it relies on these
//! facts, which the safety comments name.
//!
//! - **Encoding.** `ip` is at an instruction whose operands are those that its handler's comment lists, in that order,
//!   and a jump's distance leads to another instruction. [`encode()`] makes it so, and code is never freed.
//! - **Frame.** Every slot that an instruction names lies in the stack. The translator counts a function's slots, and
//!   a call or a `Reserve` leaves to the slow path unless the stack has room for them.
//! - **Typing.** A slot holds a value of the type that the verifier found for it. A reference is null or a live object
//!   of that type, since the collector updates every slot that the maps name. So an object has the field that is read,
//!   and an array's elements have the size of its static type's. Null is an object too, with a header and a length of
//!   0. The statics reach every slot that has been linked.
//! - **Ownership.** Nothing else touches the machine or the stack while handlers run, and a handler that may have
//!   moved the heap's or the statics' vector reloads its address.
//!
//! `validate` checks the register code's part of *Frame* and *Typing* in every debug build.
#![allow(unsafe_code)]

mod arithmetic;
mod calls;
mod code;
mod control;
mod dispatch;
mod encode;
mod objects;
mod operands;

pub use code::{Accumulators, Address, ThreadedCode};
pub use dispatch::execute;
pub use encode::encode;
#[cfg(native_tier)]
pub use {calls::Receivers, code::Patch};
