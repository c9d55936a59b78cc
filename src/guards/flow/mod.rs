//! Where the objects of one class can go, followed forward from where they are created.
//!
//! [`stack`] follows an object through the calls that it is handed to, the library's included, until it is stored. That
//! shows whether a lambda runs only while its creator waits. [`heap`] goes on through the inputs' fields and results,
//! which shows the calls that can reach an override. Both follow an object into a *wrapper* too: a new object that
//! keeps it in a field, as another lambda or an iterator does.

mod heap;
mod stack;

pub use heap::Reach;
pub use stack::{Escape, Follower, Run, Step};

use crate::program::{FieldHandle, Symbol};

/// An object through which the followed one is reached.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Wrapper<'p> {
    class: Symbol,
    pub field: FieldHandle<'p>,
}

/// The way from a value to the followed object, outermost first; empty for the object itself.
pub type Wrappers<'p> = Vec<Wrapper<'p>>;
