//! Which locks are held at each instruction of a method.

mod effects;
mod facts;
mod join;
mod operations;
mod tracer;

pub use effects::Effects;
pub use facts::Facts;
pub use operations::{LockKind, Operation, Part};
pub use tracer::{constructs, returns_its_argument};

use std::rc::Rc;

use super::aliases::Term;
use super::{Analysis, Site, annotation};
use crate::program::{Instruction, MethodHandle, Pc, Register};
use crate::verifier::flow::Registers;
use facts::Release;
use tracer::Tracer;

/// The state before an instruction that accesses, calls or returns.
#[derive(Clone)]
pub struct Step {
    pub pc: Pc,
    pub operands: Rc<[Term]>,
    pub registers: Registers<Term>,
    pub facts: Rc<Facts>,
}

pub struct Trace {
    /// The reachable ones, ascending.
    pub steps: Vec<Step>,
    releases: Vec<Release>,
}

impl Step {
    pub fn register(&self, register: Register) -> Option<Term> {
        (register.index() < self.registers.len()).then(|| self.registers[register.index()])?
    }
}

impl Trace {
    pub fn step(&self, pc: Pc) -> Option<&Step> {
        self.steps.binary_search_by_key(&pc, |step| step.pc).ok().map(|index| &self.steps[index])
    }

    pub fn returns<'a>(&'a self, method: MethodHandle<'a>) -> impl Iterator<Item = &'a Step> {
        self.steps.iter().filter(move |step| *Site { method, pc: step.pc }.instruction() == Instruction::Return)
    }
}

impl<'p> Analysis<'p> {
    pub(super) fn trace(&mut self, method: MethodHandle<'p>) -> Option<Rc<Trace>> {
        if !self.traces.contains_key(&method) {
            let trace = self.make_trace(method).map(Rc::new);
            self.traces.insert(method, trace);
        }
        self.traces[&method].clone()
    }

    /// `None` if the instruction is unreachable.
    pub(super) fn step(&mut self, site: Site<'p>) -> Option<Step> {
        self.trace(site.method)?.step(site.pc).cloned()
    }

    pub(super) fn make_trace(&mut self, method: MethodHandle<'p>) -> Option<Trace> {
        use Instruction as I;
        let routine = self.routine(method)?;
        let body = routine.typing.graph();
        let mut tracer = Tracer::new(self, &routine);
        let (solved, releases) = (body.solve(&mut tracer), tracer.releases);
        let solution = match solved {
            Ok(solution) => solution,
            Err(limit) => {
                if !self.limits_reached.contains(&limit) {
                    self.limits_reached.push(*limit);
                }
                return None;
            }
        };
        let has_guarded_locals = annotation::has_guarded_locals(method);
        let mut cursor = solution.cursor(body, Tracer::new(self, &routine));
        let mut steps = Vec::new();
        for (pc, instruction) in body.instructions() {
            let is_wanted = match instruction {
                I::Getfield(_) | I::Putfield(_) | I::Cas(_) | I::Getstatic(_) | I::Putstatic(_) => true,
                I::ALoad | I::AStore | I::ALength | I::Return | I::InvokeOpaque(_) => true,
                I::Load(_) | I::Store(_) => has_guarded_locals,
                _ => routine.call(pc).is_some(),
            };
            if let Some(state) = cursor.seek(pc).filter(|_| is_wanted) {
                let (registers, facts) = (state.registers.clone(), Rc::clone(&state.facts));
                steps.push(Step { pc, operands: state.operands(instruction).into(), registers, facts });
            }
        }
        Some(Trace { steps, releases })
    }
}
