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
const INSTRUCTIONS_PER_THREAD: usize = 30_000;

pub struct Workers<'p> {
    program: &'p Program,
    resolvers: Vec<Resolver<'p>>,
}

impl<'p> Workers<'p> {
    pub fn new(program: &'p Program, instructions: usize) -> Self {
        let count = match instructions / INSTRUCTIONS_PER_THREAD {
            0 | 1 => 1,
            wanted => wanted.min(thread::available_parallelism().map_or(1, NonZero::get)),
        };
        Self { program, resolvers: (0..count).map(|_| Resolver::new(program)).collect() }
    }

    /// Each input for which `check` finds something, with its findings.
    pub fn check_each(
        &mut self,
        check: impl Fn(&mut Resolver<'p>, &'p Class) -> Vec<Diagnostic> + Sync,
    ) -> Vec<(&'p Class, Vec<Diagnostic>)> {
        let (classes, next) = (self.program.inputs(), AtomicUsize::new(0));
        let work = |resolver: &mut Resolver<'p>| -> Vec<_> {
            let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let results = claimed.map_while(|index| Some((index, check(resolver, classes.get(index)?))));
            results.filter(|(_, findings)| !findings.is_empty()).collect()
        };
        let mut found = match self.resolvers.as_mut_slice() {
            [] => Vec::new(),
            [only] => work(only),
            [own, others @ ..] => thread::scope(|scope| {
                // A thread that cannot be started leaves its share to the others.
                let start = |resolver| thread::Builder::new().spawn_scoped(scope, || work(resolver)).ok();
                let helpers: Vec<_> = others.iter_mut().filter_map(start).collect();
                let mut found = work(own);
                for helper in helpers {
                    found.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
                }
                found
            }),
        };
        found.sort_by_key(|&(index, _)| index);
        found.into_iter().map(|(index, findings)| (&classes[index], findings)).collect()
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
