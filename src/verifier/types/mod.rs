//! Well-typings: the domain of types, and its solution for one method.
//!
//! A well-typing gives each slot a type before each instruction, so that every instruction finds what it needs and
//! leads to states that its successors allow. Where paths meet, a slot gets the nearest common supertype. If there is
//! none, as for an `int` and a `String`, a register becomes unusable, and a stack slot is an error.

mod members;
mod rules;

use super::flow::{
    Budget, Cursor, Domain, FlowGraph, Frame, HandlerEdges, Outcome, Registers, Rejection, Solution, Transfer,
};
use super::resolver::Resolver;
use crate::diagnostic::{Diagnostic, Kind};
use crate::program::{ClassFlags, Handler, Instruction, MethodHandle, Pc, Type, names};

/// Few methods need a higher stack.
const USUAL_STACK: usize = 16;

/// The paper's state type.
pub type TypeState = Frame<Type>;

/// The least well-typing of a method.
pub struct Typing<'p> {
    graph: FlowGraph<'p>,
    solution: Solution<Type, ()>,
    /// What each instruction does in its final state. The later passes take their control flow from it.
    outcomes: Vec<Outcome<Type>>,
}

impl<'p> Typing<'p> {
    pub fn infer(resolver: &mut Resolver<'p>, method: MethodHandle<'p>) -> Result<Self, Box<Diagnostic>> {
        let graph = FlowGraph::new(resolver.program, method, |class| resolver.caught_by(class))?;
        Self::of_graph(resolver, graph)
    }

    pub fn of_graph(resolver: &mut Resolver<'p>, graph: FlowGraph<'p>) -> Result<Self, Box<Diagnostic>> {
        let mut types = Types::new(resolver, &graph);
        let solution = graph.solve(&mut types)?;
        Ok(Self { outcomes: types.outcomes, graph, solution })
    }

    pub fn cursor(&self) -> Cursor<'_, Recorded<'_>> {
        self.solution.cursor(&self.graph, Recorded(&self.outcomes))
    }

    /// Whether every handler that covers this reachable instruction has been typed for it.
    pub fn may_raise_anything(&self, pc: Pc) -> bool {
        self.outcomes[pc.index()].raises.is_all()
    }

    pub fn graph(&self) -> &FlowGraph<'p> {
        &self.graph
    }

    /// What a reachable instruction does, unless it only moves values.
    pub fn outcome(&self, pc: Pc) -> Outcome<Type> {
        self.outcomes[pc.index()]
    }
}

/// Replays a typing without asking the hierarchy again.
pub struct Recorded<'a>(&'a [Outcome<Type>]);

impl Transfer for Recorded<'_> {
    type Value = Type;
    type Facts = ();

    fn evaluate(&mut self, pc: Pc, _: &Instruction, _: &[Type], _: &TypeState) -> Result<Outcome<Type>, Rejection> {
        Ok(self.0[pc.index()])
    }
}

/// The pass that infers a typing.
pub(super) struct Types<'a, 'p> {
    resolver: &'a mut Resolver<'p>,
    method: MethodHandle<'p>,
    register_count: usize,
    /// In a class file, and once the program runs, a missing class or member is no fault but an error at run time.
    links_lazily: bool,
    outcomes: Vec<Outcome<Type>>,
}

impl<'a, 'p> Types<'a, 'p> {
    pub fn new(resolver: &'a mut Resolver<'p>, graph: &FlowGraph<'p>) -> Self {
        Self {
            links_lazily: resolver.is_closed || graph.method.class.flags.contains(ClassFlags::JVM_LINKAGE),
            resolver,
            method: graph.method,
            register_count: graph.register_count(),
            outcomes: vec![Outcome::NOTHING; graph.code.instructions.len()],
        }
    }
}

impl Transfer for Types<'_, '_> {
    type Value = Type;
    type Facts = ();

    #[inline]
    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Type],
        _: &TypeState,
    ) -> Result<Outcome<Type>, Rejection> {
        let outcome = self.check(instruction, operands)?.map(|declared| self.method.stack_type(declared));
        self.outcomes[pc.index()] = outcome;
        Ok(outcome)
    }
}

impl Domain for Types<'_, '_> {
    const KIND: Kind = Kind::Type;
    const EDGES: HandlerEdges = HandlerEdges::Relevant;

    fn entry(&mut self) -> TypeState {
        let arguments = self.method.argument_types().map(|declared| self.method.stack_type(declared));
        Frame {
            stack: Vec::with_capacity(USUAL_STACK),
            registers: Registers::new(arguments, self.register_count),
            facts: (),
        }
    }

    fn caught(&mut self, handler: &Handler) -> Result<Type, Rejection> {
        let Some(class) = handler.class else { return Ok(Type::class(names::throwable())) };
        match self.resolver.program.class(class) {
            None if !self.links_lazily => Err(Rejection::new(format!("a handler catches the unknown class `{class}`"))),
            Some(declared) if declared.is_interface() => {
                Err(Rejection::new(format!("expected a handler for a class, found one for the interface `{class}`")))
            }
            _ => Ok(Type::class(class)),
        }
    }

    fn join(&mut self, _: Pc, into: &mut TypeState, other: &TypeState, budget: &mut Budget) -> Result<bool, Rejection> {
        let mut changed = false;
        for (slot, (known, &ty)) in into.stack.iter_mut().zip(&other.stack).enumerate() {
            let joined = self.resolver.join(*known, ty).ok_or_else(|| {
                Rejection::new(format!("the types of stack slot {slot} have no join: expected `{known}`, found `{ty}`"))
                    .with_rival_paths(format!("`{known}`"), format!("`{ty}`"))
            })?;
            changed |= joined != *known;
            *known = joined;
        }
        changed |= into.registers.join(&other.registers, budget, |known, ty| self.resolver.join(known, ty));
        Ok(changed)
    }
}
