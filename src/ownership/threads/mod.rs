//! Which threads may run at the same time, in a whole program.
//!
//! The *main methods* are those that only the main thread runs. A call of `start` in one of them is *tracked*: a
//! data-flow pass knows at each instruction of the main methods which tracked calls have started a thread that has not
//! been joined. A thread that is started anywhere else may run beside everything.
//!
//! ```java
//! data[0] = 1;        // nothing else runs
//! worker.start();
//! other.start();      // its thread runs beside that of `worker`
//! worker.join();
//! sum = data[1];      // beside that of `other` alone
//! ```
//!
//! `start` and `join` both make a happens-before edge, so two accesses that are not beside each other do not race.

mod calls;
mod code;
mod pools;
mod running;

use rustc_hash::FxHashMap;

use super::origins::OriginAnalysis;
use crate::program::{Instruction, MethodHandle, Pc, Program, Symbol};
use crate::verifier::locks::Alias;
use calls::Calls;
use code::MethodCode;
use pools::Pools;
use running::Leftovers;

/// An instruction of the program.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct CodeSite {
    class: Symbol,
    /// Its place among the class's methods.
    method: usize,
    pub pc: Pc,
}

/// Tracked calls of `start`, as bits. Those of a program that has more are not tracked.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct StartSet(u64);

/// What is known of the other threads at one instruction of the main thread.
#[derive(Clone, Default, PartialEq)]
pub struct Moment {
    pub running: StartSet,
    /// The threads that have been joined, with none started since.
    pub joined: Vec<Alias>,
}

/// When the thread that one instruction makes or starts may run.
#[derive(Clone, Copy, Default)]
pub struct Lifetime {
    starts: StartSet,
    /// Those whose threads may be running when it starts.
    beside: StartSet,
    pub is_untracked: bool,
}

pub struct Threads<'p> {
    program: &'p Program,
    calls: Calls<'p>,
    codes: FxHashMap<MethodHandle<'p>, (MethodCode<'p>, Pools)>,
    starts: Vec<Start<'p>>,
    /// By instruction, for the main methods that lead to a `start` or a `join`.
    moments: FxHashMap<MethodHandle<'p>, Vec<Moment>>,
}

struct Start<'p> {
    method: MethodHandle<'p>,
    pc: Pc,
    lifetime: Lifetime,
}

impl CodeSite {
    pub fn new(method: MethodHandle, pc: Pc) -> Self {
        let position = method.class.method_handles().position(|other| other == method);
        Self { class: method.class.name, method: position.expect("a method is one of its class's"), pc }
    }

    pub fn method(self, program: &Program) -> MethodHandle<'_> {
        let method = program.class(self.class).and_then(|class| class.method_handles().nth(self.method));
        method.expect("a site is made from a method")
    }
}

impl StartSet {
    fn only(number: usize) -> Option<Self> {
        1u64.checked_shl(u32::try_from(number).ok()?).map(Self)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl Lifetime {
    pub fn may_overlap(self, other: Self) -> bool {
        self.is_untracked
            || other.is_untracked
            || self.starts.intersects(other.beside)
            || other.starts.intersects(self.beside)
    }

    /// Whether the thread may run while the main thread has these running.
    pub fn is_among(self, running: StartSet) -> bool {
        self.is_untracked || self.starts.intersects(running)
    }

    fn union(self, other: Self) -> Self {
        let is_untracked = self.is_untracked || other.is_untracked;
        Self { starts: self.starts.union(other.starts), beside: self.beside.union(other.beside), is_untracked }
    }
}

impl<'p> Threads<'p> {
    /// `None` if a method is past a limit.
    pub fn new(program: &'p Program, origins: &OriginAnalysis<'p>) -> Option<Self> {
        let methods = program.inputs().iter().flat_map(|class| class.method_handles()).filter(|it| it.code.is_some());
        let mut codes = methods.map(|method| MethodCode::new(origins, method)).collect::<Option<Vec<_>>>()?;
        if !codes.iter().any(MethodCode::may_interrupt) {
            codes.iter_mut().for_each(MethodCode::rule_out_interrupts);
        }
        let calls = Calls::new(program, &codes);
        let mut starts = Vec::new();
        for code in &codes {
            for pc in code.pcs().filter(|&pc| code.starts_thread(pc)) {
                let bit = StartSet::only(starts.len()).filter(|_| calls.is_main_method(code.method));
                let lifetime =
                    Lifetime { starts: bit.unwrap_or_default(), is_untracked: bit.is_none(), ..Lifetime::default() };
                starts.push(Start { method: code.method, pc, lifetime });
            }
        }
        let with_pools = |code: MethodCode<'p>| {
            let pools = Pools::find(&code);
            (code.method, (code, pools))
        };
        let codes = codes.into_iter().map(with_pools).collect();
        let mut threads = Self { program, calls, codes, starts, moments: FxHashMap::default() };
        threads.find_moments();
        threads.find_overlaps();
        Some(threads)
    }

    pub fn has_any(&self) -> bool {
        !self.starts.is_empty()
    }

    /// Of the threads that this run of the method has started, itself or in its callees.
    pub fn moment(&self, method: MethodHandle<'p>, pc: Pc) -> Option<&Moment> {
        self.moments.get(&method)?.get(pc.index())
    }

    pub fn runs_once(&self, method: MethodHandle<'p>, pc: Pc) -> bool {
        self.calls.runs_once(method, pc, |method, pc| self.codes[&method].0.can_repeat(pc, None))
    }

    /// Whether `user` runs at most once for each object that `creation` makes.
    pub fn runs_once_for_each(&self, user: CodeSite, creation: CodeSite) -> bool {
        let (code, _) = &self.codes[&user.method(self.program)];
        CodeSite { pc: user.pc, ..creation } == user && !code.can_repeat(user.pc, Some(creation.pc))
    }

    /// The new object that an array's element is, if it has just been stored there.
    pub fn stored_just_before(&self, method: MethodHandle<'p>, load: Pc) -> Option<Alias> {
        self.codes.get(&method)?.0.stored_just_before(self.program, load)
    }

    /// For a call of `start`, or of a constructor of `Thread` that is given its task.
    pub fn lifetime(&self, site: CodeSite) -> Lifetime {
        let method = site.method(self.program);
        let (code, pools) = &self.codes[&method];
        let is_kept_here = |origin: Alias| pools.keep_to_themselves(code, origin);
        let thread = code.alias(site.pc, 0).filter(|&thread| is_kept_here(thread));
        let may_start_it = |start: &&Start| {
            let receivers = self.codes[&start.method].0.origins(start.pc, 0);
            match thread {
                _ if code.starts_thread(site.pc) => start.method == method && start.pc == site.pc,
                Some(thread) => start.method == method && receivers.iter().any(|&it| pools.may_be(code, it, thread)),
                None => true,
            }
        };
        self.starts.iter().filter(may_start_it).fold(Lifetime::default(), |all, start| all.union(start.lifetime))
    }

    /// A method's moments depend on what its callees leave running, so this goes round until that is settled.
    fn find_moments(&mut self) {
        let mut leftovers: FxHashMap<MethodHandle<'p>, Leftovers> = FxHashMap::default();
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for (&method, (code, pools)) in self.codes.iter().filter(|&(&method, _)| self.calls.is_main_method(method))
            {
                let started_at = |pc: Pc| {
                    let own = self.starts.iter().find(|start| start.method == method && start.pc == pc);
                    let of_callees = self.calls.targets(method, pc).iter().filter_map(|callee| leftovers.get(callee));
                    let own = own.map(|start| Leftovers::of_start(start.lifetime.starts)).unwrap_or_default();
                    of_callees.fold(own, Leftovers::union)
                };
                let started: Vec<_> = code.pcs().map(started_at).collect();
                if started.iter().all(Leftovers::is_empty) && !code.pcs().any(|pc| code.joins_thread(pc)) {
                    continue;
                }
                let (moments, left) = running::analyse(code, pools, &started);
                self.moments.insert(method, moments);
                has_changed |= leftovers.insert(method, left).unwrap_or_default() != left;
            }
        }
    }

    /// A thread starts beside those that its own method has running, and those that any chain of callers has.
    fn find_overlaps(&mut self) {
        for number in 0..self.starts.len() {
            let Start { method, pc, .. } = self.starts[number];
            let places = self.calls.chains_to(method).into_iter().chain([(method, pc)]);
            let moments = places.filter_map(|(method, pc)| self.moment(method, pc));
            self.starts[number].lifetime.beside =
                moments.fold(StartSet::default(), |all, moment| all.union(moment.running));
        }
    }
}

fn is_creation(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::New(_) | Instruction::NewArray(_))
}
