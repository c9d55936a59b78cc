//! What the library tells the VM about its classes and methods, through the annotations of `jtvm.vm`.
//!
//! Each annotation's source says what it means. They count only on the library's own classes.

use super::{Linker, MethodId};
use crate::program::{Annotation, Class, MethodHandle, Origin, Symbol};

#[derive(Clone, Copy)]
pub enum Mark {
    Concurrent,
    Hidden,
    LockedByJdk,
    OwnedLock,
    Unobserved,
    Unordered,
    VmCells,
}

/// A native method that an engine may replace by code of its own.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Intrinsic {
    SquareRoot,
    Floor,
    Ceiling,
    Nearest,
    /// Its result has its argument's bits.
    SameBits,
    Hash,
    Mismatch,
    /// A constant of the run.
    AssertionsEnabled,
    /// A constant of the run.
    Observed,
    /// It has no result, and does nothing unless actions are logged: it states a happens-before edge, say.
    Edge,
    /// It does nothing if the receiver's monitor is held and has no waiters.
    Notify,
}

impl Mark {
    fn annotation(self) -> &'static str {
        match self {
            Self::Concurrent => "jtvm.vm.Concurrent",
            Self::Hidden => "jtvm.vm.Hidden",
            Self::LockedByJdk => "jtvm.vm.LockedByJdk",
            Self::OwnedLock => "jtvm.vm.OwnedLock",
            Self::Unobserved => "jtvm.vm.Unobserved",
            Self::Unordered => "jtvm.vm.Unordered",
            Self::VmCells => "jtvm.vm.VmCells",
        }
    }
}

impl Intrinsic {
    pub(super) fn of(method: MethodHandle) -> Option<Self> {
        let annotation = find(&method.declaration.annotations, "jtvm.vm.Intrinsic")?;
        match annotation.strings("value").first()?.as_str() {
            "squareRoot" => Some(Self::SquareRoot),
            "floor" => Some(Self::Floor),
            "ceiling" => Some(Self::Ceiling),
            "nearest" => Some(Self::Nearest),
            "hash" => Some(Self::Hash),
            "mismatch" => Some(Self::Mismatch),
            "sameBits" => Some(Self::SameBits),
            "assertionsEnabled" => Some(Self::AssertionsEnabled),
            "observed" => Some(Self::Observed),
            "edge" => Some(Self::Edge),
            "notify" => Some(Self::Notify),
            _ => None,
        }
    }
}

impl Linker<'_> {
    pub fn is_marked(&self, class: &Class, mark: Mark) -> bool {
        find(&class.annotations, mark.annotation()).is_some()
            && self.program.origin(class.name) == Some(Origin::Library)
    }

    /// Whether the method's class keeps its own data safe, by being concurrent or by never changing it.
    pub fn is_of_safe_class(&self, method: MethodId) -> bool {
        self[method].is_of_constant_class || self.is_concurrent(self[method].handle.class)
    }

    /// Whether the class is, or lies inside, one of the library's concurrent classes. This loads the outermost class.
    pub fn is_concurrent(&self, class: &Class) -> bool {
        if self.program.origin(class.name) != Some(Origin::Library) {
            return false;
        }
        let name = class.name.as_str();
        let outermost = name.split_once('$').map_or(name, |(outermost, _)| outermost);
        self.program.class(Symbol::new(outermost)).is_some_and(|class| self.is_marked(class, Mark::Concurrent))
    }
}

fn find<'a>(annotations: &'a [Annotation], class: &str) -> Option<&'a Annotation> {
    annotations.iter().find(|annotation| annotation.class.as_str() == class)
}
