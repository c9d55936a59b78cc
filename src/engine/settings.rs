//! What a run depends on, besides its program and its input.

use std::ops::Range;
use std::sync::Arc;

use super::HostFolders;
use crate::heap::Collection;
use crate::limits;
use crate::program::EntryPoint;
use crate::threads::Policy;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Clock {
    /// Advances with executed work, and jumps when every thread is blocked.
    Virtual,
    Real,
}

/// When the native tier compiles a method. It never changes what a run does.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Jit {
    Off,
    /// Once it is hot, on another thread.
    On,
    /// At its first call and whenever it is translated again, while the program waits.
    Eager,
}

/// Where one thread can give way to another, besides where it blocks or runs out of fuel.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Switching {
    Nowhere,
    /// Before synchronisation, output, and accesses to the variables that are being watched.
    Synchronization,
    /// Before every access to a field or an element, too.
    Everywhere,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub entry: EntryPoint,
    pub arguments: Vec<String>,
    pub policy: Policy,
    pub switching: Switching,
    /// Whether the threads' actions are logged.
    pub recording: bool,
    pub seed: u64,
    pub spurious_wakeups: bool,
    pub assertions: bool,
    pub clock: Clock,
    /// Whether a search knows how much time each wait has left, even before the program has read the clock.
    pub keeps_time: bool,
    pub collection: Collection,
    pub max_heap_bytes: u64,
    pub max_steps: Option<u64>,
    /// Whether the verifier has shown that no thread ends with a monitor.
    pub monitors_are_balanced: bool,
    pub folders: Arc<HostFolders>,
    /// Whether what the program writes to those folders reaches the host, or stays in memory.
    pub changes_host: bool,
    pub jit: Jit,
    /// Is told the addresses and the name of each method that has been compiled.
    #[cfg_attr(not(native_tier), expect(dead_code))]
    pub on_machine_code: Option<fn(Range<usize>, &str)>,
}

impl Settings {
    pub fn new(entry: EntryPoint) -> Self {
        Self {
            entry,
            arguments: Vec::new(),
            policy: Policy::RoundRobin,
            switching: Switching::Nowhere,
            recording: false,
            seed: 0,
            spurious_wakeups: false,
            assertions: false,
            clock: Clock::Virtual,
            keeps_time: false,
            collection: Collection::Generational,
            max_heap_bytes: limits::DEFAULT_HEAP_BYTES,
            max_steps: None,
            monitors_are_balanced: false,
            folders: Arc::default(),
            changes_host: false,
            jit: Jit::On,
            on_machine_code: None,
        }
    }

    /// Whether anything looks at the single accesses of a thread.
    pub fn is_observed(&self) -> bool {
        self.recording || self.switching != Switching::Nowhere
    }
}
