//! Kildall's part of the inference: where each slot's object may come from, and which objects nobody else has seen.
//!
//! All the origins that meet in a slot must have one owner, so the owner of a slot is that of its origins.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::{self, Rule};
use crate::diagnostic::{Diagnostic, Kind};
use crate::limits;
use crate::program::{
    Constant, Handler, Instruction, Invoked, MethodHandle, Pc, Program, Register, Symbol, Type, names,
};
use crate::verifier::Resolver;
use crate::verifier::Typing;
use crate::verifier::flow::{Budget, Domain, Frame, Outcome, Raises, Registers, Rejection, Transfer};
use crate::verifier::locks::{Alias, LockState, Locking, Locks};

/// An operand or a held monitor.
pub struct Slot {
    /// Empty for null and primitive values.
    pub origins: Rc<[Alias]>,
    pub alias: Alias,
    pub ty: Type,
    pub name: Option<Symbol>,
    /// Nobody else has seen the object, nor will by this instruction if it is a call.
    pub is_fresh: bool,
    pub awaits_constructor: bool,
}

/// A reachable instruction that does more than move values.
pub struct Step {
    pub pc: Pc,
    pub operands: Vec<Slot>,
    pub result: Option<Type>,
    /// Each with the instruction that entered it.
    pub held: Vec<(Slot, Pc)>,
    /// In a constructor, whether nobody else has seen `this`.
    pub this_is_fresh: bool,
    /// It assigns a final field that may have been assigned before.
    pub reassigns: bool,
}

pub struct Flow {
    /// Each after those that dominate it.
    pub steps: Vec<Step>,
    leaks_this: bool,
}

/// The flows of the methods, each found once.
pub struct Flows<'p> {
    program: &'p Program,
    /// The methods that some class of the program overrides.
    pub overridden: FxHashSet<MethodHandle<'p>>,
    known: RefCell<FxHashMap<MethodHandle<'p>, Rc<Flow>>>,
    in_progress: RefCell<Vec<MethodHandle<'p>>>,
}

impl<'p> Flows<'p> {
    pub fn new(program: &'p Program, overridden: FxHashSet<MethodHandle<'p>>) -> Self {
        Self { program, overridden, known: RefCell::default(), in_progress: RefCell::default() }
    }

    pub fn of(&self, method: MethodHandle<'p>) -> Result<Rc<Flow>, Box<Diagnostic>> {
        if let Some(flow) = self.known.borrow().get(&method) {
            return Ok(Rc::clone(flow));
        }
        self.in_progress.borrow_mut().push(method);
        let flow = self.analyze(method).map(Rc::new);
        self.in_progress.borrow_mut().pop();
        flow.inspect(|flow| drop(self.known.borrow_mut().insert(method, Rc::clone(flow))))
    }

    /// The method that a call names.
    pub fn callee(&self, instruction: &Instruction, receiver: Option<Type>) -> Option<MethodHandle<'p>> {
        use Instruction as I;
        match instruction {
            I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => {
                self.program.resolve_method(method)
            }
            I::Invoke { name, .. } => match self.program.resolve_invoke(receiver?, *name)? {
                Invoked::Method(method) | Invoked::PaperNative(method) => Some(method),
            },
            _ => None,
        }
    }

    /// Whether the instruction may make its operand at `position` reachable from elsewhere.
    fn leaks(&self, instruction: &Instruction, types: &[Type], position: usize) -> bool {
        use Instruction as I;
        match instruction {
            I::Putfield(_) | I::Cas(_) | I::AStore => position > 0,
            I::Getfield(_) | I::ALoad | I::ALength | I::BinOp(_) | I::Instanceof(_) | I::Checkcast(_) => false,
            I::MEnter | I::MExit => false,
            _ => self.callee(instruction, types.first().copied()).is_none_or(|callee| {
                if !self.program.is_input(callee.class.name) {
                    return self.library_leaks(callee, types, position);
                }
                let is_dispatched = !matches!(instruction, I::InvokeSpecial(_)) && self.overridden.contains(&callee);
                let waiting = self.in_progress.borrow().clone();
                let is_unknown = waiting.contains(&callee) || waiting.len() > limits::OWNER_DEPTH;
                position > 0
                    || callee.is_static()
                    || is_dispatched
                    || is_unknown
                    || self.of(callee).map_or(true, |flow| flow.leaks_this)
            }),
        }
    }

    fn library_leaks(&self, callee: MethodHandle, types: &[Type], position: usize) -> bool {
        let class = types.first().and_then(|ty| ty.class_name()).filter(|_| !callee.is_static());
        let Some(rule) = library::rule(self.program, callee, class.unwrap_or(callee.class.name)) else { return true };
        let declared = callee.argument_types().nth(position);
        let is_receiver = position == 0 && !callee.is_static();
        let only_uses = match is_receiver {
            true => {
                callee.is_constructor()
                    || rule.intersects(Rule::READS | Rule::WRITES) && Some(callee.result) != declared
            }
            false => declared.is_some_and(Type::is_array) || callee.name.as_str().starts_with("arraycopy("),
        };
        !only_uses || rule.intersects(Rule::VIEW | Rule::OPEN)
    }

    fn analyze(&self, method: MethodHandle<'p>) -> Result<Flow, Box<Diagnostic>> {
        let typing = Typing::infer(&mut Resolver::new(self.program), method)?;
        let locking = Locking::infer(&typing)?;
        let (mut types, mut locks) = (typing.cursor(), locking.cursor());
        // Taking the lock check's word on what may throw gives this pass the same edges, and so the same monitors.
        let describe = |(pc, instruction)| {
            let state = locks.seek(pc)?;
            let outcome = Locks::new(&typing).evaluate(pc, instruction, state.operands(instruction), state).ok()?;
            Some((types.seek(pc)?.operands(instruction).to_vec(), outcome.raises))
        };
        let known: Vec<_> = typing.graph().instructions().map(describe).map(Option::unwrap_or_default).collect();
        let sets = RefCell::new(Sets::default());
        let domain = || Origins { flows: self, typing: &typing, known: &known, sets: &sets };
        let solution = typing.graph().solve(&mut domain())?;

        let mut flow = Flow { steps: Vec::new(), leaks_this: false };
        let mut origins = solution.cursor(typing.graph(), domain());
        for (pc, instruction) in typing.graph().instructions_in_order().filter(|(_, it)| !only_moves(it)) {
            let Some((state, locks)) = origins.seek(pc).zip(locks.seek(pc)) else { continue };
            let leaked = domain().leaked(pc, instruction, state.operands(instruction), &state.facts);
            flow.leaks_this |= leaked.contains(&THIS);
            flow.steps.push(domain().step(pc, instruction, state, locks, &leaked));
        }
        Ok(flow)
    }
}

fn only_moves(instruction: &Instruction) -> bool {
    use Instruction as I;
    matches!(instruction, I::Load(_) | I::Store(_) | I::Pop | I::Dup | I::Swap | I::DupUnder { .. } | I::Goto(_))
}

pub const THIS: Alias = Alias::Argument(Register(0));

/// A set of origins, by its number in [`Sets`].
#[derive(Clone, Copy, PartialEq)]
struct Set(Option<usize>);

#[derive(Default)]
struct Sets {
    members: Vec<Rc<[Alias]>>,
    numbers: FxHashMap<Rc<[Alias]>, usize>,
}

impl Sets {
    fn intern(&mut self, members: &[Alias]) -> Set {
        Set(Some(*self.numbers.entry(members.into()).or_insert_with_key(|members| {
            self.members.push(Rc::clone(members));
            self.members.len() - 1
        })))
    }

    fn members(&self, set: Set) -> Rc<[Alias]> {
        set.0.map_or_else(Rc::default, |number| Rc::clone(&self.members[number]))
    }

    fn union(&mut self, ours: Set, theirs: Set, budget: &mut Budget) -> Set {
        let mut members = self.members(ours).to_vec();
        let (before, added) = (members.len(), self.members(theirs));
        budget.work(before * added.len() / 4);
        members.extend(added.iter().filter(|origin| !members.contains(origin)).collect::<Vec<_>>());
        if members.len() == before {
            return ours;
        }
        budget.keep(size_of_val(members.as_slice()));
        self.intern(&members)
    }
}

#[derive(Clone, Default)]
struct Facts {
    /// The origins whose latest object nobody else has seen.
    fresh: Vec<Alias>,
    /// Those of them on which no constructor has been called.
    unbuilt: Vec<Alias>,
    /// The final fields that may have been assigned; `<init>` stands for all of them.
    assigned: Vec<Symbol>,
    monitors: Vec<Set>,
}

struct Origins<'a, 'p> {
    flows: &'a Flows<'p>,
    typing: &'a Typing<'p>,
    /// Each instruction's operand types, and what it may raise.
    known: &'a [(Vec<Type>, Raises)],
    sets: &'a RefCell<Sets>,
}

impl Origins<'_, '_> {
    fn single(&self, origin: Alias) -> Set {
        self.sets.borrow_mut().intern(&[origin])
    }

    fn leaked(&self, pc: Pc, instruction: &Instruction, operands: &[Set], facts: &Facts) -> Vec<Alias> {
        let mut leaked = Vec::new();
        for (position, &operand) in operands.iter().enumerate() {
            let origins = self.sets.borrow().members(operand);
            let is_watched = |origin: &Alias| facts.fresh.contains(origin);
            if origins.iter().any(is_watched) && self.flows.leaks(instruction, &self.known[pc.index()].0, position) {
                leaked.extend(origins.iter().copied());
            }
        }
        leaked
    }

    /// The final field that the instruction assigns, or `<init>` if it hands `this` to a constructor of its own class.
    fn assigns(&self, pc: Pc, instruction: &Instruction, operands: &[Set]) -> Option<Symbol> {
        match instruction {
            Instruction::Putfield(field) | Instruction::Putstatic(field) => {
                self.flows.program.resolve_field(*field).filter(|field| field.is_final()).map(|field| field.name)
            }
            _ if operands.first() == Some(&self.single(THIS)) => {
                let callee = self.callee(pc, instruction)?;
                (callee.is_constructor() && callee.class.name == self.typing.graph().method.class.name)
                    .then(names::constructor)
            }
            _ => None,
        }
    }

    fn callee(&self, pc: Pc, instruction: &Instruction) -> Option<MethodHandle<'_>> {
        self.flows.callee(instruction, self.known[pc.index()].0.first().copied())
    }

    /// What the instruction may have done by the time it throws.
    fn begin(&self, pc: Pc, instruction: &Instruction, operands: &[Set], facts: &mut Facts) {
        let leaked = self.leaked(pc, instruction, operands, facts);
        facts.fresh.retain(|origin| !leaked.contains(origin));
        facts.unbuilt.retain(|origin| !leaked.contains(origin));
        if self.callee(pc, instruction).is_some_and(|callee| callee.is_constructor() && !callee.is_static()) {
            let built = self.sets.borrow().members(operands[0]);
            facts.unbuilt.retain(|origin| !built.contains(origin));
        }
        let assigned = self.assigns(pc, instruction, operands).filter(|field| !facts.assigned.contains(field));
        facts.assigned.extend(assigned);
    }

    fn step(
        &self,
        pc: Pc,
        instruction: &Instruction,
        state: &Frame<Set, Facts>,
        locks: &LockState,
        leaked: &[Alias],
    ) -> Step {
        let (body, facts) = (self.typing.graph(), &state.facts);
        let is_call = self.callee(pc, instruction).is_some();
        let is_fresh = |alias| {
            facts.fresh.contains(&alias)
                && !(is_call && leaked.contains(&alias))
                && (alias != THIS || body.method.is_constructor())
        };
        let slot = |set, alias, ty| {
            let holds_it = |register: Register| locks.registers.get(register.index()) == Some(alias);
            let mut variables =
                body.code.variables.iter().filter(|variable| (variable.from..variable.to).contains(&pc));
            Slot {
                origins: self.sets.borrow().members(set),
                alias,
                ty,
                name: variables.find(|variable| holds_it(variable.register)).map(|variable| variable.name),
                is_fresh: is_fresh(alias),
                awaits_constructor: facts.unbuilt.contains(&alias),
            }
        };
        let operands =
            state.operands(instruction).iter().zip(locks.operands(instruction)).zip(&self.known[pc.index()].0);
        let held = facts.monitors.iter().zip(&locks.facts).map(|(&set, monitor)| {
            // The monitor may have been entered elsewhere too, so only what all its origins share is known of it.
            (slot(set, monitor.object, Type::object()), monitor.entered)
        });
        let is_taken = |field| {
            let all = names::constructor();
            facts.assigned.iter().any(|&assigned| assigned == field || assigned == all || field == all)
        };
        Step {
            pc,
            operands: operands.map(|((&set, &alias), &ty)| slot(set, alias, ty)).collect(),
            result: self.typing.outcome(pc).result,
            held: held.collect(),
            this_is_fresh: is_fresh(THIS),
            reassigns: self.assigns(pc, instruction, state.operands(instruction)).is_some_and(is_taken),
        }
    }
}

impl Transfer for Origins<'_, '_> {
    type Value = Set;
    type Facts = Facts;

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Set],
        _: &Frame<Set, Facts>,
    ) -> Result<Outcome<Set>, Rejection> {
        let outcome = self.typing.outcome(pc).map(|ty| match instruction {
            _ if !ty.is_reference() => Set(None),
            Instruction::Push(Constant::Null) => Set(None),
            Instruction::Checkcast(_) => operands[0],
            _ => self.single(Alias::Made(pc)),
        });
        Ok(Outcome { raises: self.known[pc.index()].1, ..outcome })
    }

    fn update(&mut self, pc: Pc, instruction: &Instruction, operands: &[Set], facts: &mut Facts) {
        self.begin(pc, instruction, operands, facts);
        match instruction {
            Instruction::MEnter => facts.monitors.push(operands[0]),
            Instruction::MExit => facts.monitors.truncate(facts.monitors.len().saturating_sub(1)),
            Instruction::NewArray(_) => facts.fresh.push(Alias::Made(pc)),
            Instruction::New(_) => {
                [&mut facts.fresh, &mut facts.unbuilt].into_iter().for_each(|set| set.push(Alias::Made(pc)))
            }
            _ => {}
        }
    }
}

impl Domain for Origins<'_, '_> {
    const KIND: Kind = Kind::Owner;

    fn entry(&mut self) -> Frame<Set, Facts> {
        let body = self.typing.graph();
        let argument = |(register, ty): (u32, Type)| {
            if ty.is_reference() { self.single(Alias::Argument(Register(register))) } else { Set(None) }
        };
        let registers = Registers::new((0..).zip(body.method.argument_types()).map(argument), body.register_count());
        // In any method `this` counts as fresh here, to learn whether the method lets it go.
        let this = |condition: bool| Vec::from_iter(condition.then_some(THIS));
        let (fresh, unbuilt) = (this(!body.method.is_static()), this(body.method.is_constructor()));
        Frame { stack: Vec::new(), registers, facts: Facts { fresh, unbuilt, ..Facts::default() } }
    }

    fn caught(&mut self, handler: &Handler) -> Result<Set, Rejection> {
        Ok(self.single(Alias::Caught(handler.target)))
    }

    fn interrupted(&mut self, pc: Pc, instruction: &Instruction, operands: &[Set], facts: &Facts) -> Option<Facts> {
        let mut facts = facts.clone();
        self.begin(pc, instruction, operands, &mut facts);
        Some(facts)
    }

    fn join(
        &mut self,
        _: Pc,
        into: &mut Frame<Set, Facts>,
        other: &Frame<Set, Facts>,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        let (sets, mut changed) = (&mut *self.sets.borrow_mut(), false);
        let (ours, theirs) = (&mut into.facts, &other.facts);
        for (set, &other) in
            into.stack.iter_mut().zip(&other.stack).chain(ours.monitors.iter_mut().zip(&theirs.monitors))
        {
            let joined = sets.union(*set, other, budget);
            changed |= std::mem::replace(set, joined) != joined;
        }
        let mut unions = Budget::default();
        changed |=
            into.registers.join(&other.registers, budget, |ours, theirs| Some(sets.union(ours, theirs, &mut unions)));
        budget.add(&unions);

        let sizes = |facts: &Facts| [facts.fresh.len(), facts.unbuilt.len(), facts.assigned.len()];
        let before = sizes(ours);
        budget.work(before[0] * theirs.fresh.len() / 4);
        ours.fresh.retain(|origin| theirs.fresh.contains(origin));
        ours.unbuilt.retain(|origin| theirs.unbuilt.contains(origin));
        let added: Vec<_> = theirs.assigned.iter().filter(|field| !ours.assigned.contains(field)).collect();
        ours.assigned.extend(added);
        Ok(changed || sizes(ours) != before)
    }

    fn size_of(facts: &Facts) -> usize {
        size_of_val(facts.fresh.as_slice())
            + size_of_val(facts.unbuilt.as_slice())
            + size_of_val(facts.monitors.as_slice())
    }
}
