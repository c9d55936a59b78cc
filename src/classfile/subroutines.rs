//! Inlines `jsr` and `ret`, with which compilers before Java 6 shared the code of a `finally`.
//!
//! Each call gets a copy of the steps that its subroutine reaches and that no enclosing caller reaches, so a jump or
//! an exception out of a subroutine continues in the caller's copy. The return address becomes a `null`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bytecode::{Op, Step, Width};
use super::code::Body;
use crate::bytes::Decoded;
use crate::program::{Constant, Handler, Instruction, Pc};

/// The method's own code, or one call of a subroutine.
struct Instance {
    entry: Pc,
    /// The steps that the entry reaches without following a call, in ascending order.
    reached: Rc<[Pc]>,
    /// The calling instance, and the step in it to return to.
    caller: Option<(usize, Pc)>,
}

struct Inliner<'a, 'b, Spend> {
    body: &'a mut Body<'b>,
    spend: Spend,
    reached: FxHashMap<Pc, Rc<[Pc]>>,
    instances: Vec<Instance>,
    steps: Vec<Step>,
    handlers: Vec<Handler>,
    /// Where each step of each instance went.
    placed: FxHashMap<(usize, Pc), Pc>,
    /// Until the end, a target in `steps` or `handlers` is an index into this list of instances and their steps.
    labels: Vec<(usize, Pc)>,
}

/// `spend` is told of the work before it is done, and may refuse it.
pub fn inline(body: &mut Body, spend: impl FnMut(usize) -> Decoded<()>) -> Decoded<()> {
    let (reached, placed) = Default::default();
    let (instances, steps, handlers, labels) = Default::default();
    let mut inliner = Inliner { body, spend, reached, instances, steps, handlers, placed, labels };
    inliner.instantiate(Pc(0), None)?;
    let mut next = 0;
    while next < inliner.instances.len() {
        inliner.copy(next)?;
        next += 1;
    }
    let Inliner { mut steps, mut handlers, placed, labels, .. } = inliner;
    let end = Pc(steps.len() as u32);
    let resolve = |label: &mut Pc| *label = placed.get(&labels[label.index()]).copied().unwrap_or(end);
    steps.iter_mut().for_each(|step| step.op.each_target(resolve));
    handlers.iter_mut().for_each(|handler| resolve(&mut handler.target));
    (body.steps, body.handlers, body.variables) = (steps, handlers, Vec::new());
    Ok(())
}

impl<Spend: FnMut(usize) -> Decoded<()>> Inliner<'_, '_, Spend> {
    fn reach(&mut self, entry: Pc) -> Decoded<Rc<[Pc]>> {
        if let Some(known) = self.reached.get(&entry) {
            return Ok(known.clone());
        }
        let (mut seen, mut pending) = (FxHashSet::default(), vec![entry]);
        while let Some(pc) = pending.pop() {
            let Some(step) = self.body.steps.get_mut(pc.index()).filter(|_| seen.insert(pc)) else { continue };
            let before = pending.len();
            if !matches!(step.op, Op::Jsr(_)) {
                step.op.each_target(|target| pending.push(*target));
            }
            pending.extend(step.op.falls_through().then_some(pc.next()));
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
            self.placed.insert((instance, pc), Pc(self.steps.len() as u32));
            let Step { offset, mut op } = self.body.steps[pc.index()].clone();
            let labels = self.labels.len();
            match op {
                Op::Jsr(entry) => {
                    if self.chain(instance).any(|active| self.instances[active].entry == entry) {
                        return Err(self.body.fault(offset, "a subroutine calls itself"));
                    }
                    self.steps.push(Step { offset, op: Op::Plain(Instruction::Push(Constant::Null), 0, Width::One) });
                    let callee = self.instantiate(entry, Some((instance, pc.next())))?;
                    op = Op::Goto(self.label(callee, entry));
                }
                Op::Ret(register) => {
                    let stores_there = |active: &usize| {
                        let first = self.body.steps.get(self.instances[*active].entry.index()).map(|step| &step.op);
                        matches!(first, Some(Op::Plain(Instruction::Store(stored), ..)) if *stored == register)
                    };
                    let leaving = self.chain(instance).find(stores_there).unwrap_or(instance);
                    let caller = self.instances[leaving].caller;
                    let (caller, back) = caller.ok_or_else(|| self.body.fault(offset, "`ret` outside a subroutine"))?;
                    op = Op::Goto(self.label(caller, back));
                }
                _ => op.each_target(|target| *target = self.label(instance, *target)),
            }
            (self.spend)(self.labels.len() - labels)?;
            let leaves_copy = op.falls_through() && own.get(position + 1) != Some(&pc.next());
            self.steps.push(Step { offset, op });
            if leaves_copy {
                let op = Op::Goto(self.label(instance, pc.next()));
                self.steps.push(Step { offset, op });
            }
        }
        self.copy_handlers(instance, &own);
        Ok(())
    }

    fn copy_handlers(&mut self, instance: usize, own: &[Pc]) {
        let end = Pc(self.steps.len() as u32);
        for handler in self.body.handlers.clone() {
            let [from, to] = [handler.from, handler.to].map(|bound| {
                own.get(own.partition_point(|&pc| pc < bound)).map_or(end, |&first| self.placed[&(instance, first)])
            });
            if from < to {
                let target = self.label(instance, handler.target);
                self.handlers.push(Handler { from, to, target, ..handler });
            }
        }
    }
}
