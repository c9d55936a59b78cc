//! One method's control flow, instruction by instruction, with what is known of each one's operands.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use crate::ownership::origins::{MethodOrigins, OriginAnalysis, Step};
use crate::program::{Code, Instruction, MethodHandle, Pc, Program, Symbol, names};
use crate::verifier::flow::operand_count;
use crate::verifier::locks::Alias;

const INTERRUPTED: &str = "java.lang.InterruptedException";

pub struct MethodCode<'p> {
    pub method: MethodHandle<'p>,
    code: &'p Code,
    origins: Rc<MethodOrigins<'p>>,
    /// By instruction, its place among the steps.
    steps: Vec<Option<usize>>,
    callees: Vec<Option<MethodHandle<'p>>>,
    /// The instructions that a jump or a handler leads to.
    targets: FixedBitSet,
    may_be_interrupted: bool,
}

/// A way from one instruction to another.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: Pc,
    pub to: Pc,
    pub is_thrown: bool,
}

impl<'p> MethodCode<'p> {
    pub fn new(analysis: &OriginAnalysis<'p>, method: MethodHandle<'p>) -> Option<Self> {
        let code = method.declaration.code.as_deref()?;
        let origins = analysis.of(method).ok()?;
        let length = code.instructions.len();
        let mut steps = vec![None; length];
        let mut callees = vec![None; length];
        for (position, step) in origins.steps.iter().enumerate() {
            steps[step.pc.index()] = Some(position);
            callees[step.pc.index()] =
                analysis.callee(step.instruction, step.operands.first().map(|operand| operand.ty));
        }
        let jumps = code.instructions.iter().flat_map(Instruction::jump_targets);
        let all_targets = jumps.chain(code.handlers.iter().map(|handler| handler.target));
        let mut targets = FixedBitSet::with_capacity(length);
        targets.extend(all_targets.map(Pc::index).filter(|&target| target < length));
        Some(Self { method, code, origins, steps, callees, targets, may_be_interrupted: true })
    }

    pub fn pcs(&self) -> impl Iterator<Item = Pc> + use<> {
        (0..self.code.instructions.len() as u32).map(Pc)
    }

    pub fn instruction(&self, pc: Pc) -> &'p Instruction {
        &self.code.instructions[pc.index()]
    }

    pub fn instructions_from(&self, pc: Pc) -> &'p [Instruction] {
        self.code.instructions.get(pc.index()..).unwrap_or_default()
    }

    pub fn steps(&self) -> &[Step<'p>] {
        &self.origins.steps
    }

    fn step(&self, pc: Pc) -> Option<&Step<'p>> {
        Some(&self.origins.steps[(*self.steps.get(pc.index())?)?])
    }

    /// The name of an operand, if that means one object until the instruction that makes it runs again.
    pub fn alias(&self, pc: Pc, position: usize) -> Option<Alias> {
        let alias = self.step(pc)?.operands.get(position)?.alias;
        matches!(alias, Alias::Made(_) | Alias::Argument(_)).then_some(alias)
    }

    pub fn origins(&self, pc: Pc, position: usize) -> &[Alias] {
        self.step(pc).and_then(|step| step.operands.get(position)).map_or(&[], |operand| &operand.origins)
    }

    pub fn callee(&self, pc: Pc) -> Option<MethodHandle<'p>> {
        *self.callees.get(pc.index())?
    }

    pub fn calls(&self, pc: Pc, selector: &str) -> bool {
        self.callee(pc).is_some_and(|callee| callee.name.as_str() == selector && !callee.is_static())
    }

    pub fn calls_thread(&self, pc: Pc) -> bool {
        self.callee(pc).is_some_and(|callee| callee.class.name == names::thread())
    }

    pub fn starts_thread(&self, pc: Pc) -> bool {
        self.calls_thread(pc) && self.calls(pc, "start")
    }

    /// A join with a time limit proves nothing.
    pub fn joins_thread(&self, pc: Pc) -> bool {
        self.calls_thread(pc) && self.calls(pc, "join")
    }

    pub fn may_interrupt(&self) -> bool {
        let throws = |pc| matches!(self.instruction(pc), Instruction::New(class) if class.as_str() == INTERRUPTED);
        let is_such_exception = self.method.class.superclass.is_some_and(|above| above.as_str() == INTERRUPTED);
        // A handler for such an exception often passes the interrupt on, and is itself reached only after one.
        let reached = self.reach_from_entry(|edge| !self.is_interrupt(edge));
        is_such_exception
            || self.pcs().any(|pc| reached.contains(pc.index()) && (self.calls(pc, "interrupt") || throws(pc)))
    }

    /// For a program in which nothing interrupts a thread.
    pub fn rule_out_interrupts(&mut self) {
        self.may_be_interrupted = false;
    }

    fn is_interrupt(&self, edge: Edge) -> bool {
        let mut entries = self.code.handlers.iter().filter(|entry| entry.covers(edge.from) && entry.target == edge.to);
        edge.is_thrown && entries.all(|entry| entry.class.is_some_and(|class| class.as_str() == INTERRUPTED))
    }

    /// Any instruction that does more than move values is taken to throw.
    pub fn edges(&self, from: Pc) -> impl Iterator<Item = Edge> {
        let instruction = self.instruction(from);
        let next = instruction.falls_through().then(|| from.next());
        let normal =
            next.into_iter().chain(instruction.jump_targets()).map(move |to| Edge { from, to, is_thrown: false });
        let handlers =
            self.code.handlers.iter().filter(move |handler| handler.covers(from) && self.step(from).is_some());
        let thrown = handlers.map(move |handler| Edge { from, to: handler.target, is_thrown: true });
        let is_possible = |&edge: &Edge| {
            edge.to.index() < self.code.instructions.len() && (self.may_be_interrupted || !self.is_interrupt(edge))
        };
        normal.chain(thrown).filter(is_possible)
    }

    /// The instructions that are reached from these by at least one edge, and only by edges that are open.
    pub fn reach(&self, starts: &[Pc], is_open: impl Fn(Edge) -> bool) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.code.instructions.len());
        let mut pending = starts.to_vec();
        while let Some(pc) = pending.pop() {
            pending.extend(
                self.edges(pc).filter(|&edge| is_open(edge) && !reached.put(edge.to.index())).map(|edge| edge.to),
            );
        }
        reached
    }

    pub fn reach_from_entry(&self, is_open: impl Fn(Edge) -> bool) -> FixedBitSet {
        let mut reached = self.reach(&[Pc(0)], is_open);
        reached.insert(0);
        reached
    }

    /// Whether the instruction can run again, before the one that is `avoided` has completed.
    pub fn can_repeat(&self, pc: Pc, avoided: Option<Pc>) -> bool {
        self.reach(&[pc], |edge| edge.is_thrown || Some(edge.from) != avoided).contains(pc.index())
    }

    /// Whether the instructions after `first`, up to and including `last`, are reached only from the one before.
    pub fn is_straight(&self, first: Pc, last: Pc) -> bool {
        !self.targets.contains_any_in_range(first.index() + 1..last.index() + 1)
    }

    /// The instruction that pushes an operand, if the code from there on is straight.
    pub fn producer(&self, pc: Pc, position: usize) -> Option<Pc> {
        use Instruction as I;
        // The values that lie above the operand.
        let mut above = operand_count(self.instruction(pc)).checked_sub(position + 1)?;
        for earlier in (0..pc.0).rev().map(Pc) {
            let instruction = self.instruction(earlier);
            let pushed = match instruction {
                _ if !self.is_straight(earlier, pc) => return None,
                I::Load(_) => 1,
                I::Dup => 2,
                I::Store(_) | I::Pop => 0,
                _ => usize::from(self.step(earlier)?.result.is_some()),
            };
            if above < pushed {
                return Some(earlier);
            }
            above = above - pushed + operand_count(instruction);
        }
        None
    }

    /// For `parts[i] = new Part(); ... parts[i]`, the new object. Nothing in between may change the element or `i`.
    pub fn stored_just_before(&self, program: &Program, load: Pc) -> Option<Alias> {
        use Instruction as I;

        let is_harmless = |pc: &Pc| match self.instruction(*pc) {
            I::Load(_) | I::Push(_) | I::Dup | I::Pop | I::Store(_) => true,
            I::New(class) => !may_run_initializer(program, *class),
            _ => false,
        };
        let store = (0..load.0).rev().map(Pc).find(|pc| !is_harmless(pc))?;
        let first_index = self.producer(store, 1)?;
        let index = self.instruction(first_index);
        let changes_index =
            |pc| matches!((index, self.instruction(Pc(pc))), (I::Load(read), I::Store(written)) if read == written);
        let is_same_element = *self.instruction(store) == I::AStore
            && self.is_straight(store, load)
            && self.alias(store, 0)? == self.alias(load, 0)?
            && matches!(index, I::Load(_) | I::Push(_))
            && index == self.instruction(self.producer(load, 1)?)
            && !(first_index.0..load.0).any(changes_index);
        let value @ Alias::Made(made) = self.alias(store, 2)? else { return None };
        (is_same_element && super::is_creation(self.instruction(made))).then_some(value)
    }
}

/// Whether creating an object of the class may run a static initialiser of the program's.
fn may_run_initializer(program: &Program, class: Symbol) -> bool {
    let mut supertypes = program.superclasses(class).chain(program.superinterfaces(class));
    supertypes.any(|above| program.is_input(above.name) && above.method(names::static_initializer()).is_some())
}
