//! The calls between the program's own methods, which tell what only the main thread runs, and what runs only once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::MethodCode;
use crate::ownership::declarations::is_closure;
use crate::ownership::inference::overriding_pairs;
use crate::ownership::is_main;
use crate::program::{MethodHandle, Pc, Program, Symbol, names};

type Call<'p> = (MethodHandle<'p>, Pc);

pub struct Calls<'p> {
    targets: FxHashMap<Call<'p>, Vec<MethodHandle<'p>>>,
    callers: FxHashMap<MethodHandle<'p>, Vec<Call<'p>>>,
    /// The methods that something other than the program's own call instructions may run.
    called_back: FxHashSet<MethodHandle<'p>>,
    /// Those, the static initialisers, and all that they lead to.
    of_any_thread: FxHashSet<MethodHandle<'p>>,
}

impl<'p> Calls<'p> {
    pub fn new(program: &'p Program, codes: &[MethodCode<'p>]) -> Self {
        let pairs = program.inputs().iter().flat_map(|class| overriding_pairs(program, class));
        let of_library = pairs.filter(|pair| !program.is_input(pair.inherited.class.name));
        let mut called_back: FxHashSet<_> = of_library.map(|pair| pair.selected).collect();
        called_back.extend(codes.iter().map(|code| code.method).filter(|method| is_closure(method.class)));
        let mut calls = Self {
            targets: FxHashMap::default(),
            callers: FxHashMap::default(),
            called_back,
            of_any_thread: FxHashSet::default(),
        };
        calls.add_calls(codes);
        calls.spread_any_thread(codes);
        calls
    }

    /// A virtual call may run any method of its name.
    fn add_calls(&mut self, codes: &[MethodCode<'p>]) {
        let mut namesakes: FxHashMap<Symbol, Vec<MethodHandle<'p>>> = FxHashMap::default();
        for code in codes.iter().filter(|code| code.method.is_virtual()) {
            namesakes.entry(code.method.name).or_default().push(code.method);
        }
        for code in codes {
            for pc in code.pcs() {
                let Some(callee) = code.callee(pc) else { continue };
                let targets = if callee.is_virtual() {
                    namesakes.get(&callee.name).cloned().unwrap_or_default()
                } else {
                    vec![callee]
                };
                for &target in &targets {
                    self.callers.entry(target).or_default().push((code.method, pc));
                }
                self.targets.insert((code.method, pc), targets);
            }
        }
    }

    fn spread_any_thread(&mut self, codes: &[MethodCode<'p>]) {
        let initializers =
            codes.iter().map(|code| code.method).filter(|method| method.name == names::static_initializer());
        let mut pending: Vec<_> = self.called_back.iter().copied().chain(initializers).collect();
        while let Some(method) = pending.pop() {
            if self.of_any_thread.insert(method) {
                let length = method.code.as_ref().map_or(0, |code| code.instructions.len() as u32);
                pending.extend((0..length).flat_map(|pc| self.targets(method, Pc(pc))));
            }
        }
    }

    /// Whether only the main thread runs it, and only through calls in other such methods.
    pub fn is_main_method(&self, method: MethodHandle<'p>) -> bool {
        !self.of_any_thread.contains(&method)
    }

    pub fn targets(&self, method: MethodHandle<'p>, pc: Pc) -> &[MethodHandle<'p>] {
        self.targets.get(&(method, pc)).map_or(&[], Vec::as_slice)
    }

    fn callers(&self, method: MethodHandle<'p>) -> &[Call<'p>] {
        self.callers.get(&method).map_or(&[], Vec::as_slice)
    }

    /// The calls that may be in progress while the method runs.
    pub fn chains_to(&self, method: MethodHandle<'p>) -> FxHashSet<Call<'p>> {
        let mut found = FxHashSet::default();
        let mut pending = vec![method];
        while let Some(callee) = pending.pop() {
            pending.extend(self.callers(callee).iter().filter(|&&call| found.insert(call)).map(|&(caller, _)| caller));
        }
        found
    }

    /// Whether a single chain of calls, through no loop, leads to the instruction.
    pub fn runs_once(
        &self,
        mut method: MethodHandle<'p>,
        mut pc: Pc,
        can_repeat: impl Fn(MethodHandle<'p>, Pc) -> bool,
    ) -> bool {
        // A longer chain would be a cycle.
        for _ in 0..=self.callers.len() {
            if self.called_back.contains(&method) || can_repeat(method, pc) {
                return false;
            }
            match *self.callers(method) {
                [] => return true,
                [only] if !is_main(method) => (method, pc) = only,
                _ => return false,
            }
        }
        false
    }
}
