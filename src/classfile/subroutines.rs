//! Inlines `jsr` and `ret`, with which compilers before Java 6 shared the code of a `finally`.
//!
//! Each call gets a copy of the steps that its subroutine reaches and that no enclosing caller reaches, so a jump or
//! an exception out of a subroutine continues in the caller's copy. The return address becomes a `null`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bytecode::{Bytecode, Step};
use super::opcodes::Op;
use crate::bytes::Decoded;
use crate::program::{Handler, Pc};

/// The method's own code, or one call of a subroutine.
struct Instance {
    entry: Pc,
    /// The steps that the entry reaches without following a call, in ascending order.
    reached: Rc<[Pc]>,
    /// The calling instance, and the step in it to return to.
    caller: Option<(usize, Pc)>,
}

struct Inliner<'a, Spend> {
    body: &'a Bytecode,
    spend: Spend,
    reached: FxHashMap<Pc, Rc<[Pc]>>,
    instances: Vec<Instance>,
    copy: Bytecode,
    /// Where each step of each instance went.
    placed: FxHashMap<(usize, Pc), Pc>,
    /// Until the end, a target in `copy` is an index into this list of instances and their steps.
    labels: Vec<(usize, Pc)>,
}

/// `spend` is told of the work before it is done, and may refuse it.
pub fn inline(body: &mut Bytecode, spend: impl FnMut(usize) -> Decoded<()>) -> Decoded<()> {
    let mut inliner = Inliner {
        body,
        spend,
        reached: FxHashMap::default(),
        instances: Vec::new(),
        copy: Bytecode::default(),
        placed: FxHashMap::default(),
        labels: Vec::new(),
    };
    inliner.instantiate(Pc(0), None)?;
    let mut next = 0;
    while next < inliner.instances.len() {
        inliner.copy(next)?;
        next += 1;
    }
    let Inliner { mut copy, placed, labels, .. } = inliner;
    let end = Pc(copy.steps.len() as u32);
    let resolve = |label: Pc| placed.get(&labels[label.index()]).copied().unwrap_or(end);
    for step in 0..end.index() {
        copy.retarget(step, |_, label| resolve(label));
    }
    for handler in &mut copy.handlers {
        handler.target = resolve(handler.target);
    }
    body.steps = copy.steps;
    body.switches = copy.switches;
    body.handlers = copy.handlers;
    body.lines = copy.lines;
    body.variables.clear();
    Ok(())
}

impl<Spend: FnMut(usize) -> Decoded<()>> Inliner<'_, Spend> {
    fn reach(&mut self, entry: Pc) -> Decoded<Rc<[Pc]>> {
        if let Some(known) = self.reached.get(&entry) {
            return Ok(known.clone());
        }
        let mut seen = FxHashSet::default();
        let mut pending = vec![entry];
        while let Some(pc) = pending.pop() {
            let Some(&step) = self.body.steps.get(pc.index()) else { continue };
            if !seen.insert(pc) {
                continue;
            }
            let before = pending.len();
            if step.op != Op::Jsr {
                pending.extend(self.body.targets(step));
            }
            if step.op.falls_through() {
                pending.push(pc.next());
            }
            pending.extend(self.body.handlers.iter().filter(|entry| entry.covers(pc)).map(|entry| entry.target));
            (self.spend)(pending.len() - before + self.body.handlers.len() / 64)?;
        }
        let mut reached: Vec<_> = seen.into_iter().collect();
        reached.sort_unstable();
        Ok(self.reached.entry(entry).or_insert(reached.into()).clone())
    }

    fn instantiate(&mut self, entry: Pc, caller: Option<(usize, Pc)>) -> Decoded<usize> {
        let reached = self.reach(entry)?;
        self.instances.push(Instance { entry, reached, caller });
        Ok(self.instances.len() - 1)
    }

    /// The instance and its callers, innermost first.
    fn chain(&self, instance: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(instance), |&inner| self.instances[inner].caller.map(|(caller, _)| caller))
    }

    /// The outermost instance that reaches the step.
    fn owner(&self, instance: usize, pc: Pc) -> usize {
        let reaching = self.chain(instance).filter(|&other| self.instances[other].reached.binary_search(&pc).is_ok());
        reaching.last().unwrap_or(instance)
    }

    fn label(&mut self, instance: usize, pc: Pc) -> Pc {
        self.labels.push((self.owner(instance, pc), pc));
        Pc(self.labels.len() as u32 - 1)
    }

    fn copy(&mut self, instance: usize) -> Decoded<()> {
        let reached = self.instances[instance].reached.clone();
        let depth = self.chain(instance).count();
        (self.spend)((reached.len() + self.body.handlers.len()) * depth)?;
        let own: Vec<Pc> = reached.iter().copied().filter(|&pc| self.owner(instance, pc) == instance).collect();
        for (position, &pc) in own.iter().enumerate() {
            let step = self.body.steps[pc.index()];
            let here = Pc(self.copy.steps.len() as u32);
            (self.spend)(self.body.targets(step).count() * depth)?;
            self.placed.insert((instance, pc), here);
            if let Some(line) = self.body.lines.get(pc) {
                self.copy.lines.mark(here, line);
            }
            match step.op {
                Op::Jsr => self.call(instance, step, pc.next())?,
                Op::Ret => self.come_back(instance, step)?,
                _ => self.copy_step(instance, step),
            }
            if step.op.falls_through() && step.op != Op::Jsr && own.get(position + 1) != Some(&pc.next()) {
                self.jump(step, instance, pc.next());
            }
        }
        self.copy_handlers(instance, &own);
        Ok(())
    }

    fn jump(&mut self, origin: Step, instance: usize, target: Pc) {
        let operand = self.label(instance, target).0;
        self.copy.steps.push(Step { op: Op::Goto, operand, ..origin });
    }

    fn copy_step(&mut self, instance: usize, mut step: Step) {
        let mut copy = std::mem::take(&mut self.copy);
        if step.op == Op::Switch {
            copy.switches.push(self.body.switches[step.operand as usize].clone());
            step.operand = copy.switches.len() as u32 - 1;
        }
        copy.steps.push(step);
        copy.retarget(copy.steps.len() - 1, |_, target| self.label(instance, target));
        self.copy = copy;
    }

    fn call(&mut self, instance: usize, step: Step, back: Pc) -> Decoded<()> {
        let entry = Pc(step.operand);
        if self.chain(instance).any(|active| self.instances[active].entry == entry) {
            return Err(self.body.fault(step.offset, "a subroutine calls itself"));
        }
        self.copy.steps.push(Step { op: Op::Null, ..step });
        let callee = self.instantiate(entry, Some((instance, back)))?;
        self.jump(step, callee, entry);
        Ok(())
    }

    /// A `ret` leaves the innermost subroutine that began by storing its return address in the same slot.
    fn come_back(&mut self, instance: usize, step: Step) -> Decoded<()> {
        let stores_there = |active: &usize| {
            let mut steps = self.body.steps.iter().skip(self.instances[*active].entry.index());
            let first = steps.find(|step| step.op != Op::Nop);
            first.is_some_and(|first| first.op == Op::Store && first.operand == step.operand)
        };
        let caller = self.instances[self.chain(instance).find(stores_there).unwrap_or(instance)].caller;
        let (caller, back) = caller.ok_or_else(|| self.body.fault(step.offset, "`ret` outside a subroutine"))?;
        self.jump(step, caller, back);
        Ok(())
    }

    fn copy_handlers(&mut self, instance: usize, own: &[Pc]) {
        let end = Pc(self.copy.steps.len() as u32);
        for &handler in &self.body.handlers {
            let [from, to] = [handler.from, handler.to].map(|bound| {
                own.get(own.partition_point(|&pc| pc < bound)).map_or(end, |&first| self.placed[&(instance, first)])
            });
            if from < to {
                let target = self.label(instance, handler.target);
                self.copy.handlers.push(Handler { from, to, target, ..handler });
            }
        }
    }
}
