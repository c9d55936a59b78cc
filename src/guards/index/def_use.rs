//! Where each operand of a method may come from, and where each value may go, through registers, the stack and casts.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Kind;
use crate::program::{Handler, Instruction, Pc, Register};
use crate::verifier::Typing;
use crate::verifier::flow::{Budget, Domain, Frame, Outcome, Registers, Rejection, Transfer};

/// What gives a method a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Source {
    Argument(Register),
    Made(Pc),
    Caught,
}

/// One operand of one instruction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Operand {
    pub pc: Pc,
    pub position: usize,
}

#[derive(Default)]
pub struct DefUse {
    /// By instruction.
    operands: Vec<Vec<Value>>,
    phis: Vec<Phi>,
    uses: FxHashMap<Source, Vec<Operand>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Primitive,
    Of(Source),
    /// By its place among the φs.
    Phi(usize),
}

/// The values that meet in one slot at one place, as in SSA form.
struct Phi {
    at: Pc,
    inputs: Vec<Value>,
}

struct Pass<'a, 'p> {
    typing: &'a Typing<'p>,
    found: DefUse,
}

impl Source {
    pub const THIS: Self = Self::Argument(Register(0));

    pub fn argument(position: usize) -> Self {
        Self::Argument(Register(position as u32))
    }
}

impl DefUse {
    /// `None` if the method is past a limit.
    pub fn of(typing: &Typing) -> Option<Self> {
        let operands = vec![Vec::new(); typing.graph().code.instructions.len()];
        let mut pass = Pass { typing, found: Self { operands, ..Self::default() } };
        typing.graph().solve(&mut pass).ok()?;
        let mut found = pass.found;
        for (pc, _) in typing.graph().instructions() {
            for position in 0..found.operands[pc.index()].len() {
                let operand = Operand { pc, position };
                for source in found.sources(operand) {
                    found.uses.entry(source).or_default().push(operand);
                }
            }
        }
        Some(found)
    }

    /// Empty for a primitive value, and in code that is never reached.
    pub fn sources(&self, Operand { pc, position }: Operand) -> Vec<Source> {
        let mut pending = Vec::from_iter(self.operands[pc.index()].get(position).copied());
        let mut seen = FxHashSet::default();
        let mut sources = Vec::new();
        while let Some(value) = pending.pop() {
            match value {
                Value::Of(source) if !sources.contains(&source) => sources.push(source),
                Value::Phi(phi) if seen.insert(phi) => pending.extend(&self.phis[phi].inputs),
                _ => {}
            }
        }
        sources
    }

    pub fn only_source(&self, operand: Operand) -> Option<Source> {
        match self.sources(operand)[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// In the order of the code. A cast is no use.
    pub fn uses(&self, source: Source) -> &[Operand] {
        self.uses.get(&source).map_or(&[], Vec::as_slice)
    }
}

impl Pass<'_, '_> {
    /// A slot gets one φ at each place, and later paths only add to its inputs.
    fn merge(&mut self, at: Pc, ours: Value, theirs: Value) -> Value {
        let phis = &mut self.found.phis;
        match ours {
            _ if ours == theirs => ours,
            Value::Phi(phi) if phis[phi].at == at => {
                if !phis[phi].inputs.contains(&theirs) {
                    phis[phi].inputs.push(theirs);
                }
                ours
            }
            _ => {
                phis.push(Phi { at, inputs: vec![ours, theirs] });
                Value::Phi(phis.len() - 1)
            }
        }
    }
}

impl Transfer for Pass<'_, '_> {
    type Value = Value;
    type Facts = ();

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Value],
        _: &Frame<Value>,
    ) -> Result<Outcome<Value>, Rejection> {
        let outcome = self.typing.outcome(pc);
        if let Instruction::Checkcast(_) = instruction {
            return Ok(outcome.map(|_| operands[0]));
        }
        // The operands of the last visit are those of the solution.
        operands.clone_into(&mut self.found.operands[pc.index()]);
        Ok(outcome.map(|ty| if ty.is_reference() { Value::Of(Source::Made(pc)) } else { Value::Primitive }))
    }
}

impl Domain for Pass<'_, '_> {
    const KIND: Kind = Kind::Guard;

    fn entry(&mut self) -> Frame<Value> {
        let graph = self.typing.graph();
        let arguments = graph.method.argument_types().enumerate().map(|(position, ty)| {
            if ty.is_reference() { Value::Of(Source::argument(position)) } else { Value::Primitive }
        });
        Frame { stack: Vec::new(), registers: Registers::new(arguments, graph.register_count()), facts: () }
    }

    fn caught(&mut self, _: &Handler) -> Result<Value, Rejection> {
        Ok(Value::Of(Source::Caught))
    }

    fn join(
        &mut self,
        at: Pc,
        into: &mut Frame<Value>,
        other: &Frame<Value>,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        let mut changed = false;
        for (ours, &theirs) in into.stack.iter_mut().zip(&other.stack) {
            let merged = self.merge(at, *ours, theirs);
            changed |= merged != *ours;
            *ours = merged;
        }
        changed |= into.registers.join(&other.registers, budget, |ours, theirs| Some(self.merge(at, ours, theirs)));
        Ok(changed)
    }
}
