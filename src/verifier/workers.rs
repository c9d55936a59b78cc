//! Shares the classes of a large input among the cores. Results keep the order of the classes.

use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use rustc_hash::FxHashMap;

use super::resolver::{Assumption, Resolver};
use crate::diagnostic::Diagnostic;
use crate::program::{Class, Program};

/// Less than this does not pay for starting a thread.
const INSTRUCTIONS_PER_THREAD: usize = 10_000;

pub struct Workers<'p> {
    program: &'p Program,
    /// One for each thread.
    resolvers: Vec<Resolver<'p>>,
}

pub struct ClassFaults<'p> {
    /// Among the inputs.
    position: usize,
    pub class: &'p Class,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'p> Workers<'p> {
    pub fn new(program: &'p Program, instructions: usize) -> Self {
        let count = match instructions / INSTRUCTIONS_PER_THREAD {
            0 | 1 => 1,
            wanted => wanted.min(thread::available_parallelism().map_or(1, NonZero::get)),
        };
        Self { program, resolvers: (0..count).map(|_| Resolver::new(program)).collect() }
    }

    /// Each input from the position `first` on for which `check` finds something, in their order.
    pub fn check_from(
        &mut self,
        first: usize,
        check: impl Fn(&mut Resolver<'p>, &'p Class) -> Vec<Diagnostic> + Sync,
    ) -> Vec<ClassFaults<'p>> {
        let classes = self.program.inputs();
        let next = AtomicUsize::new(first);
        // Each thread claims one class at a time, until none is left.
        let work = |resolver: &mut Resolver<'p>| {
            let mut found = Vec::new();
            loop {
                let position = next.fetch_add(1, Ordering::Relaxed);
                let Some(class) = classes.get(position) else { return found };
                let diagnostics = check(resolver, class);
                if !diagnostics.is_empty() {
                    found.push(ClassFaults { position, class, diagnostics });
                }
            }
        };
        let mut found = match self.resolvers.as_mut_slice() {
            [] => Vec::new(),
            [only] => work(only),
            [own, others @ ..] => thread::scope(|scope| {
                // A thread that cannot be started leaves its share to the others.
                let start = |resolver| thread::Builder::new().spawn_scoped(scope, || work(resolver)).ok();
                let threads: Vec<_> = others.iter_mut().filter_map(start).collect();
                let mut found = work(own);
                for thread in threads {
                    found.extend(thread.join().unwrap_or_else(|panic| resume_unwind(panic)));
                }
                found
            }),
        };
        found.sort_by_key(|faults| faults.position);
        found
    }

    /// The classes beyond the inputs whose members the checked code uses, ordered by name.
    pub fn used_classes(&self) -> Vec<&'p Class> {
        let used = self.resolvers.iter().flat_map(Resolver::used_classes);
        let by_name: FxHashMap<_, _> = used.map(|class| (class.name, class)).collect();
        let mut classes: Vec<_> = by_name.into_values().filter(|class| !self.program.is_input(class.name)).collect();
        classes.sort_by_cached_key(|class| class.name.as_str());
        classes
    }

    /// Each once, ordered by its text.
    pub fn assumptions(&self) -> Vec<Assumption> {
        let mut all: Vec<_> = self.resolvers.iter().flat_map(|resolver| &resolver.assumptions).copied().collect();
        all.sort_by_cached_key(Assumption::to_string);
        all.dedup();
        all
    }
}
