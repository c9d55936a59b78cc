//! Running a program. The [`Machine`] holds all that the engines share: the heap, the threads and the native
//! methods. An [`Engine`] adds a single-thread semantics, and a [`Vm`] drives the two.
//!
//! An instruction that cannot finish now (it needs a collection, a monitor or its turn) has no effect, and is
//! repeated later. So no engine keeps anything on the native stack, and nothing is collected within an instruction.

pub mod action;
pub mod aggressive;
mod assumption;
mod console;
mod deadlock_report;
pub mod defensive;
mod driver;
mod exception;
mod host_folders;
pub mod linker;
mod machine;
mod names;
mod natives;
mod null_causes;
mod settings;
pub mod source;
mod spinning;
pub mod stepper;

pub use assumption::Assumption;
pub use console::{Console, Signal};
pub use deadlock_report::DeadlockReport;
pub use driver::{Compilation, Snapshot, Statistics, Vm};
pub use exception::{NullUse, VmException};
pub use host_folders::HostFolders;
pub use machine::{Grant, Initialization, Machine, NANOS_PER_STEP, Pending, State};
pub use names::Names;
pub use settings::{Clock, Jit, Settings, Switching};

use self::linker::{Linker, MethodId};
use crate::diagnostic::Diagnostic;
use crate::heap::Ref;

/// A single-thread semantics.
pub trait Engine<'p> {
    /// All that one thread has to itself.
    type Stack: Clone;

    /// A stack whose only frame is about to run this static method.
    fn begin(&mut self, machine: &mut Machine<'p>, method: MethodId, argument: Ref) -> Result<Self::Stack, Pause>;

    /// Runs the machine's current thread, spending one unit of its fuel on each call and each backward jump.
    fn resume(&mut self, machine: &mut Machine<'p>, stack: &mut Self::Stack) -> Pause;

    /// Gives back the spare room of a stack until it is next resumed.
    fn trim(&self, _stack: &mut Self::Stack) {}

    /// The frames of a thread that is not running, innermost first.
    fn frames(&self, stack: &Self::Stack) -> Vec<Frame>;

    /// A hash of all that a stack holds, if the engine has one.
    fn hash_stack(&self, _linker: &Linker, _stack: &Self::Stack) -> Option<u64> {
        None
    }

    fn compilation(&self) -> Compilation {
        Compilation::default()
    }

    /// Visits each reference of a thread that is not running, exactly once.
    fn visit_roots(&self, stack: &mut Self::Stack, visit: &mut dyn FnMut(&mut Ref));
}

/// One line of a stack trace.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Frame {
    pub method: MethodId,
    pub line: Option<u32>,
}

/// Why an operation gave no result.
#[derive(Debug)]
pub enum Stop {
    Throw(Box<VmException>),
    Pause(Pause),
    /// From a native method: call this one in its place, with at most one argument.
    Call(MethodId, Option<Ref>),
    /// From a native method: its result is [`Machine::backtrace`] of the caller's frames.
    Backtrace,
}

/// Why an engine handed control back.
#[derive(Debug)]
pub enum Pause {
    /// The thread is out of fuel, blocked, or at a point where another may run.
    Switch,
    /// The heap has no room for this many words. `thorough` asks for a major collection.
    Collect {
        words: usize,
        thorough: bool,
    },
    ThreadEnded,
    Halt(Box<Ending>),
}

impl Pause {
    /// What an engine returns at its first safepoint after the heap has been overdrawn.
    const REPAY_OVERDRAFT: Self = Self::Collect { words: 0, thorough: false };
}

/// How a run ended.
#[derive(Debug)]
pub enum Ending {
    /// All threads that keep the program alive have ended.
    Finished {
        main_failed: bool,
    },
    Exited(i32),
    Deadlock(DeadlockReport),
    /// A replay has come to a state from which it cannot end, for the reason given.
    Hang(String),
    OutOfSteps,
    /// A heap that is collected only between steps has reached its limit.
    HeapFull,
    /// The defensive VM met ill-typed code.
    TypeError(Box<Diagnostic>),
    /// The run cannot go on, for the reason given.
    Failed(String),
    OutputClosed,
}

impl From<VmException> for Stop {
    fn from(exception: VmException) -> Self {
        Self::Throw(Box::new(exception))
    }
}

impl From<Pause> for Stop {
    fn from(pause: Pause) -> Self {
        Self::Pause(pause)
    }
}

impl From<Ending> for Pause {
    fn from(ending: Ending) -> Self {
        Self::Halt(Box::new(ending))
    }
}

impl From<Ending> for Stop {
    fn from(ending: Ending) -> Self {
        Self::Pause(ending.into())
    }
}
