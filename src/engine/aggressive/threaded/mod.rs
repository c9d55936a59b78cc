//! Threaded code: register code as it is executed. All of the engines' `unsafe` is in this folder.
//!
//! An instruction is the address of its handler, then 32-bit operands, padded to 64 bits. A handler does only the
//! common case. When that does not apply it changes nothing and leaves to the slow path, which reads the register code.
//!
//! The handlers check nothing that the verifier has proved: that a slot lies in its frame and holds a value of the
//! operation's type, that an object has the field, and that an array's elements have the size of its static type's.
#![allow(unsafe_code)]

mod arithmetic;
mod calls;
mod control;
mod dispatch;
mod encode;
mod objects;
mod operands;

pub use dispatch::{Exit, Registers, Tables, execute};
pub use encode::{Accumulators, Address, ThreadedCode, encode};
