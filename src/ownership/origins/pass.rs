//! The data-flow pass over one method, whose values are sets of origins.

use std::cell::RefCell;

use super::sets::{OriginSet, OriginSets};
use super::{HeldMonitor, MethodOrigins, Operand, OriginAnalysis, Step, THIS};
use crate::diagnostic::{Diagnostic, Kind};
use crate::program::{Constant, Handler, Instruction, MethodHandle, Pc, Register, Symbol, Type, names};
use crate::verifier::flow::{Budget, Domain, Frame, Outcome, Raises, Registers, Rejection, Transfer};
use crate::verifier::locks::{Alias, LockState, Locking, Locks};
use crate::verifier::{Resolver, Typing};

type OriginState = Frame<OriginSet, EscapeFacts>;

#[derive(Clone, Default)]
struct EscapeFacts {
    /// The origins whose latest object nobody else has seen, on every path here.
    fresh: Vec<Alias>,
    /// Those of them on which no constructor has been called.
    unconstructed: Vec<Alias>,
    /// The final fields that some path has assigned; `<init>` stands for all of them.
    assigned: Vec<Symbol>,
    monitors: Vec<OriginSet>,
}

/// What the verifier knows of one instruction.
#[derive(Default)]
struct Typed {
    operands: Vec<Type>,
    /// Taking the lock check's word on what may throw gives this pass the same edges, and so the same monitors.
    raises: Raises,
}

/// It is copied, so that one copy can replay the solution while another reads the states.
#[derive(Clone, Copy)]
struct OriginPass<'a, 'p> {
    analysis: &'a OriginAnalysis<'p>,
    typing: &'a Typing<'p>,
    /// By instruction.
    typed: &'a [Typed],
    sets: &'a RefCell<OriginSets>,
}

pub fn analyze<'p>(
    analysis: &OriginAnalysis<'p>,
    method: MethodHandle<'p>,
) -> Result<MethodOrigins<'p>, Box<Diagnostic>> {
    let typing = Typing::infer(&mut Resolver::new(analysis.program), method)?;
    let locking = Locking::infer(&typing)?;
    let typed = type_instructions(&typing, &locking);
    let sets = RefCell::default();
    let mut pass = OriginPass { analysis, typing: &typing, typed: &typed, sets: &sets };
    let graph = typing.graph();
    let solution = graph.solve(&mut pass)?;

    let mut found = MethodOrigins { steps: Vec::new(), this_escapes: false };
    let mut origins = solution.cursor(graph, pass);
    let mut locks = locking.cursor();
    for (pc, instruction) in graph.instructions_in_order() {
        if !only_moves(instruction)
            && let Some(state) = origins.seek(pc)
            && let Some(locks) = locks.seek(pc)
        {
            let escaping = pass.escaping(pc, instruction, state.operands(instruction), &state.facts);
            found.this_escapes |= escaping.contains(&THIS);
            found.steps.push(pass.step(pc, instruction, state, locks, &escaping));
        }
    }
    Ok(found)
}

fn type_instructions(typing: &Typing, locking: &Locking) -> Vec<Typed> {
    let mut types = typing.cursor();
    let mut locks = locking.cursor();
    let mut describe = |pc, instruction| {
        let state = locks.seek(pc)?;
        let outcome = Locks::new(typing).evaluate(pc, instruction, state.operands(instruction), state).ok()?;
        Some(Typed { operands: types.seek(pc)?.operands(instruction).to_vec(), raises: outcome.raises })
    };
    typing.graph().instructions().map(|(pc, instruction)| describe(pc, instruction).unwrap_or_default()).collect()
}

fn only_moves(instruction: &Instruction) -> bool {
    use Instruction as I;
    matches!(instruction, I::Load(_) | I::Store(_) | I::Pop | I::Dup | I::Swap | I::DupUnder { .. } | I::Goto(_))
}

impl<'p> OriginPass<'_, 'p> {
    fn method(&self) -> MethodHandle<'p> {
        self.typing.graph().method
    }

    fn single(&self, origin: Alias) -> OriginSet {
        self.sets.borrow_mut().intern(&[origin])
    }

    fn callee(&self, pc: Pc, instruction: &Instruction) -> Option<MethodHandle<'p>> {
        self.analysis.callee(instruction, self.typed[pc.index()].operands.first().copied())
    }

    /// The origins of the operands that may be fresh, and that the instruction lets escape.
    fn escaping(&self, pc: Pc, instruction: &Instruction, operands: &[OriginSet], facts: &EscapeFacts) -> Vec<Alias> {
        let mut escaping = Vec::new();
        for (position, &operand) in operands.iter().enumerate() {
            let origins = self.sets.borrow().members(operand);
            let may_be_fresh = origins.iter().any(|origin| facts.fresh.contains(origin));
            if may_be_fresh && self.analysis.escapes(instruction, &self.typed[pc.index()].operands, position) {
                escaping.extend_from_slice(&origins);
            }
        }
        escaping
    }

    /// The final field that the instruction assigns, or `<init>` if it hands `this` to a constructor of its own class.
    fn assigned_final(&self, pc: Pc, instruction: &Instruction, operands: &[OriginSet]) -> Option<Symbol> {
        if let Instruction::Putfield(field) | Instruction::Putstatic(field) = instruction {
            let field = self.analysis.program.resolve_field(*field)?;
            return field.is_final().then_some(field.name);
        }
        if operands.first() != Some(&self.single(THIS)) {
            return None;
        }
        let callee = self.callee(pc, instruction)?;
        let is_own_constructor = callee.is_constructor() && callee.class.name == self.method().class.name;
        is_own_constructor.then(names::constructor)
    }

    /// Notes what the instruction may have done even if it throws.
    fn start_instruction(&self, pc: Pc, instruction: &Instruction, operands: &[OriginSet], facts: &mut EscapeFacts) {
        let escaping = self.escaping(pc, instruction, operands, facts);
        facts.fresh.retain(|origin| !escaping.contains(origin));
        facts.unconstructed.retain(|origin| !escaping.contains(origin));
        if self.callee(pc, instruction).is_some_and(|callee| callee.is_constructor() && !callee.is_static()) {
            let constructed = self.sets.borrow().members(operands[0]);
            facts.unconstructed.retain(|origin| !constructed.contains(origin));
        }
        if let Some(field) = self.assigned_final(pc, instruction, operands) {
            facts.note_assigned(field);
        }
    }

    fn step(
        &self,
        pc: Pc,
        instruction: &'p Instruction,
        state: &OriginState,
        locks: &LockState,
        escaping: &[Alias],
    ) -> Step<'p> {
        let facts = &state.facts;
        let is_call = self.callee(pc, instruction).is_some();
        let is_fresh = |alias| {
            let escapes_during_call = is_call && escaping.contains(&alias);
            // Outside a constructor, `this` is listed only to learn whether the method lets it escape.
            let is_new = alias != THIS || self.method().is_constructor();
            facts.fresh.contains(&alias) && is_new && !escapes_during_call
        };
        let operand = |origins, alias, ty| Operand {
            origins: self.sets.borrow().members(origins),
            alias,
            ty,
            name: self.variable_holding(alias, pc, locks),
            is_fresh: is_fresh(alias),
            awaits_constructor: facts.unconstructed.contains(&alias),
        };

        let origins = state.operands(instruction);
        let aliases = locks.operands(instruction);
        let types = self.typed[pc.index()].operands.iter().enumerate();
        let operands = types.map(|(position, &ty)| operand(origins[position], aliases[position], ty)).collect();
        // A monitor may have been entered elsewhere too, so its type is left to the inference.
        let held = facts.monitors.iter().zip(&locks.facts).map(|(&origins, monitor)| HeldMonitor {
            object: operand(origins, monitor.object, Type::object()),
            entered: monitor.entered,
        });
        let assigned = self.assigned_final(pc, instruction, origins);
        Step {
            pc,
            instruction,
            operands,
            result: self.typing.outcome(pc).result,
            held: held.collect(),
            this_is_fresh: is_fresh(THIS),
            reassigns_final: assigned.is_some_and(|field| facts.may_have_assigned(field)),
        }
    }

    fn variable_holding(&self, alias: Alias, pc: Pc, locks: &LockState) -> Option<Symbol> {
        let variables = &self.typing.graph().code.variables;
        let mut in_scope = variables.iter().filter(|variable| (variable.from..variable.to).contains(&pc));
        let variable = in_scope.find(|variable| locks.registers.get(variable.register.index()) == Some(alias))?;
        Some(variable.name)
    }
}

impl EscapeFacts {
    fn note_assigned(&mut self, field: Symbol) {
        if !self.assigned.contains(&field) {
            self.assigned.push(field);
        }
    }

    fn may_have_assigned(&self, field: Symbol) -> bool {
        let all = names::constructor();
        self.assigned.iter().any(|&assigned| assigned == field || assigned == all || field == all)
    }

    /// Joins all but the monitors, and says whether that changed anything.
    fn join_lists(&mut self, other: &Self, budget: &mut Budget) -> bool {
        let lengths = |facts: &Self| [facts.fresh.len(), facts.unconstructed.len(), facts.assigned.len()];
        let before = lengths(self);
        budget.work(self.fresh.len() * other.fresh.len() / 4);
        self.fresh.retain(|origin| other.fresh.contains(origin));
        self.unconstructed.retain(|origin| other.unconstructed.contains(origin));
        for &field in &other.assigned {
            self.note_assigned(field);
        }
        lengths(self) != before
    }
}

impl Transfer for OriginPass<'_, '_> {
    type Value = OriginSet;
    type Facts = EscapeFacts;

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[OriginSet],
        _: &OriginState,
    ) -> Result<Outcome<OriginSet>, Rejection> {
        let origins_of_result = |ty: Type| {
            if !ty.is_reference() {
                return OriginSet::EMPTY;
            }
            match instruction {
                Instruction::Push(Constant::Null) => OriginSet::EMPTY,
                Instruction::Checkcast(_) => operands[0],
                _ => self.single(Alias::Made(pc)),
            }
        };
        Ok(Outcome { raises: self.typed[pc.index()].raises, ..self.typing.outcome(pc).map(origins_of_result) })
    }

    fn update(&mut self, pc: Pc, instruction: &Instruction, operands: &[OriginSet], facts: &mut EscapeFacts) {
        self.start_instruction(pc, instruction, operands, facts);
        match instruction {
            Instruction::MEnter => facts.monitors.push(operands[0]),
            Instruction::MExit => {
                facts.monitors.pop();
            }
            Instruction::NewArray(_) => facts.fresh.push(Alias::Made(pc)),
            Instruction::New(_) => {
                facts.fresh.push(Alias::Made(pc));
                facts.unconstructed.push(Alias::Made(pc));
            }
            _ => {}
        }
    }
}

impl Domain for OriginPass<'_, '_> {
    const KIND: Kind = Kind::Owner;

    fn entry(&mut self) -> OriginState {
        let method = self.method();
        let arguments = (0..).map(Register).zip(method.argument_types()).map(|(register, ty)| {
            if ty.is_reference() { self.single(Alias::Argument(register)) } else { OriginSet::EMPTY }
        });
        let registers = Registers::new(arguments, self.typing.graph().register_count());
        let mut facts = EscapeFacts::default();
        // In any method `this` starts as fresh, to learn whether the method lets it escape.
        if !method.is_static() {
            facts.fresh.push(THIS);
        }
        if method.is_constructor() {
            facts.unconstructed.push(THIS);
        }
        Frame { stack: Vec::new(), registers, facts }
    }

    fn caught(&mut self, handler: &Handler) -> Result<OriginSet, Rejection> {
        Ok(self.single(Alias::Caught(handler.target)))
    }

    fn interrupted(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[OriginSet],
        facts: &EscapeFacts,
    ) -> Option<EscapeFacts> {
        let mut facts = facts.clone();
        self.start_instruction(pc, instruction, operands, &mut facts);
        Some(facts)
    }

    fn join(
        &mut self,
        _: Pc,
        into: &mut OriginState,
        other: &OriginState,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        let mut sets = self.sets.borrow_mut();
        let mut changed = false;
        let on_stack = into.stack.iter_mut().zip(&other.stack);
        let monitors = into.facts.monitors.iter_mut().zip(&other.facts.monitors);
        for (ours, &theirs) in on_stack.chain(monitors) {
            let union = sets.union(*ours, theirs, budget);
            changed |= union != *ours;
            *ours = union;
        }
        // The join of the registers has the budget, so the unions inside it keep one of their own.
        let mut unions = Budget::default();
        changed |=
            into.registers.join(&other.registers, budget, |ours, theirs| Some(sets.union(ours, theirs, &mut unions)));
        budget.add(&unions);
        changed |= into.facts.join_lists(&other.facts, budget);
        Ok(changed)
    }

    fn size_of(facts: &EscapeFacts) -> usize {
        size_of_val(facts.fresh.as_slice())
            + size_of_val(facts.unconstructed.as_slice())
            + size_of_val(facts.monitors.as_slice())
    }
}
