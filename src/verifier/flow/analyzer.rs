//! Runs a domain over a method's blocks and edges: the transfer function that Kildall's algorithm is given.
//!
//! A visit takes a block's state through its instructions, and sends the result along each edge. Before an instruction
//! that may throw, the state also goes to the handlers, with the exception in place of the upper part of the stack.

use super::frame::Step;
use super::funnels::{FUNNEL_ENTRIES, Funnels, Reach, Throwers};
use super::trail::{Edge, Trail};
use super::{Budget, Domain, FlowGraph, Frame, HandlerEdges, Raises, Rejection, Solution, State};
use crate::dataflow::{self, Node, Semilattice, Worklist};
use crate::diagnostic::Diagnostic;
use crate::program::{Handler, Instruction, Pc};

/// Copying or joining this much of a state counts as one step.
const BYTES_PER_STEP: usize = 32;

type Pending<D> = Worklist<State<D>>;

/// What the handlers have been sent already: the current registers, for these exceptions at the instructions before
/// `until`. Under relevant edges every instruction has handlers, and this spares most of them the join.
struct Sent {
    until: Pc,
    raises: Raises,
}

struct Analyzer<'a, 'p, D: Domain> {
    graph: &'a FlowGraph<'p>,
    domain: &'a mut D,
    budget: Budget,
    funnels: Funnels<State<D>>,
    trail: Trail<'a, 'p>,
}

impl FlowGraph<'_> {
    /// The least solution of a pass, or its first rejection.
    pub fn solve<D: Domain>(&self, domain: &mut D) -> Result<Solution<D::Value, D::Facts>, Box<Diagnostic>> {
        let entry = domain.entry();
        let mut analyzer = Analyzer {
            graph: self,
            domain,
            budget: Budget::default(),
            funnels: Funnels::new(),
            trail: Trail::new(self),
        };
        let solved = dataflow::solve(&self.order, entry, |block, frame, worklist| {
            analyzer.visit(block, frame, worklist)?;
            analyzer.drain_funnels(worklist)
        });
        solved.map(Solution).map_err(|rejection| Box::new(analyzer.trail.diagnose(D::KIND, rejection)))
    }
}

impl<D: Domain> Semilattice for Analyzer<'_, '_, D> {
    type State = State<D>;
    type Conflict = Rejection;

    fn join(&mut self, into: &mut State<D>, other: &State<D>) -> Result<bool, Rejection> {
        let known = into.stack.len();
        let height = other.stack.len();
        if known != height {
            let message = format!("the stack's height differs between paths: expected {known}, found {height}");
            return Err(
                Rejection::new(message).with_rival_paths(format!("a stack of {known}"), format!("a stack of {height}"))
            );
        }
        self.domain.join(self.trail.target, into, other, &mut self.budget)
    }
}

impl<D: Domain> Analyzer<'_, '_, D> {
    fn visit(&mut self, block: Node, frame: &mut State<D>, worklist: &mut Pending<D>) -> Result<(), Rejection> {
        let code = self.graph.code;
        let start = self.graph.start(block);
        let end = self.graph.end(block);
        let instructions = &code.instructions[start.index()..end.index()];
        self.budget.work(instructions.len());
        let has_handlers = !code.handlers.is_empty();
        let mut sent = Sent { until: if has_handlers { start } else { end }, raises: Raises::all() };
        for (pc, instruction) in (start.0..).map(Pc).zip(instructions) {
            // A third of all instructions are loads that no handler needs to hear of.
            if let Instruction::Load(register) = instruction
                && (D::EDGES == HandlerEdges::Feasible || pc < sent.until)
                && frame.stack.len() < code.max_stack as usize
                && let Some(value) = frame.registers.get(register.index())
            {
                frame.stack.push(value);
                continue;
            }
            self.trail.edge = Edge::normal(pc);
            let step = Step::new(pc, instruction);
            let outcome = frame.evaluate(self.domain, step)?;
            match D::EDGES {
                HandlerEdges::Relevant if pc < sent.until && sent.raises.contains(outcome.raises) => {}
                HandlerEdges::Relevant => sent = self.raise_relevant(outcome.raises, frame, worklist)?,
                HandlerEdges::Feasible if outcome.raises.is_empty() => {}
                HandlerEdges::Feasible => self.raise_feasible(instruction, outcome.raises, frame, worklist)?,
            }
            // A store changes the registers, so what has been sent is out of date.
            if matches!(instruction, Instruction::Store(_)) && has_handlers {
                sent.until = pc;
            }
            if !outcome.completes {
                return Ok(());
            }
            if let Instruction::IfFalse(target) = *instruction {
                return self.branch([(end, true), (target, false)], frame, worklist);
            }
            frame.advance(self.domain, step, outcome.result, &mut self.budget);
            self.check_height(frame)?;
        }

        self.trail.edge = Edge::normal(Pc(end.0 - 1));
        let last = &code.instructions[end.index() - 1];
        if last.falls_through() {
            self.send(end, frame, worklist)?;
        }
        for target in last.jump_targets() {
            self.send(target, frame, worklist)?;
        }
        Ok(())
    }

    /// Takes the condition of an `IfFalse`, and follows the edge for each of its values.
    fn branch(
        &mut self,
        edges: [(Pc, bool); 2],
        frame: &mut State<D>,
        worklist: &mut Pending<D>,
    ) -> Result<(), Rejection> {
        let condition = frame.stack.pop().expect("the instruction has been evaluated");
        for (target, is_true) in edges {
            match self.domain.assume(condition, is_true, &frame.facts) {
                Some(facts) => self.send(target, &Frame { facts, ..frame.clone() }, worklist)?,
                None => self.send(target, frame, worklist)?,
            }
        }
        Ok(())
    }

    /// What a copy of the frame allocates; its registers are shared.
    fn size_of(frame: &State<D>) -> usize {
        size_of_val(frame.stack.as_slice()) + D::size_of(&frame.facts)
    }

    #[inline]
    fn check_height(&self, frame: &State<D>) -> Result<(), Rejection> {
        let height = frame.stack.len();
        let limit = self.graph.code.max_stack;
        if height > limit as usize {
            let message = format!("stack overflow: expected a height of at most {limit}, found {height}");
            return Err(Rejection::new(message));
        }
        Ok(())
    }

    /// Follows the trail's current edge.
    fn send(&mut self, target: Pc, frame: &State<D>, worklist: &mut Pending<D>) -> Result<(), Rejection> {
        let Some(block) = self.graph.block_of(target) else {
            let last = self.graph.code.instructions.len() - 1;
            let successor = if self.trail.edge.is_exception { "handler" } else { "successor" };
            let message = format!("control leaves the code: expected a {successor} from 0 to {last}, found {target}");
            return Err(Rejection::new(message));
        };
        let size = Self::size_of(frame);
        self.budget.work(1 + size / BYTES_PER_STEP);
        if !worklist.is_reached(block) {
            self.budget.keep(size);
            self.trail.note_arrival(block);
        }
        self.budget.check()?;
        self.trail.target = target;
        worklist.propagate(self, block, frame)
    }

    fn raise_relevant(
        &mut self,
        raises: Raises,
        frame: &State<D>,
        worklist: &mut Pending<D>,
    ) -> Result<Sent, Rejection> {
        let pc = self.trail.edge.from;
        let reach = self.raise(raises, frame, worklist)?;
        // A handler that keeps stack slots hears something new from each instruction.
        let until = if reach.depth == 0 { self.graph.handlers.next_boundary(pc) } else { pc };
        Ok(Sent { until, raises })
    }

    fn raise_feasible(
        &mut self,
        instruction: &Instruction,
        raises: Raises,
        frame: &State<D>,
        worklist: &mut Pending<D>,
    ) -> Result<(), Rejection> {
        let pc = self.trail.edge.from;
        let facts = self.domain.interrupted(pc, instruction, frame.operands(instruction), &frame.facts);
        let interrupted = facts.map(|facts| Frame { facts, ..frame.clone() });
        let frame = interrupted.as_ref().unwrap_or(frame);
        let reach = self.raise(raises, frame, worklist)?;
        if reach.escapes {
            self.domain.escapes(pc, frame)?;
        }
        Ok(())
    }

    /// Follows the current instruction's handler edges, which carry the state before it.
    fn raise(&mut self, raises: Raises, frame: &State<D>, worklist: &mut Pending<D>) -> Result<Reach, Rejection> {
        let handlers = &self.graph.handlers;
        let Some(segment) = handlers.segment(self.trail.edge.from) else { return Ok(Reach::NO_HANDLER) };
        let throwers = Throwers { segment, raises };
        if handlers.covering(segment).len() < FUNNEL_ENTRIES {
            self.send_to_handlers(throwers, frame, worklist)
        } else {
            self.send_through_funnel(throwers, frame, worklist)
        }
    }

    fn send_through_funnel(
        &mut self,
        throwers: Throwers,
        frame: &State<D>,
        worklist: &mut Pending<D>,
    ) -> Result<Reach, Rejection> {
        let pc = self.trail.edge.from;
        let Some(funnel) = self.funnels.get_mut(throwers) else {
            let reach = self.send_to_handlers(throwers, frame, worklist)?;
            self.budget.keep(Self::size_of(frame));
            self.funnels.open(throwers, frame.cut(reach.depth), reach);
            return Ok(reach);
        };
        let reach = funnel.reach;
        if reach.depth <= frame.stack.len() {
            let arriving = frame.cut(reach.depth);
            self.budget.work(1 + Self::size_of(&arriving) / BYTES_PER_STEP);
            self.budget.check()?;
            if let Ok(changed) = self.domain.join(pc, &mut funnel.joined, &arriving, &mut self.budget) {
                if changed {
                    self.funnels.note_change(throwers, pc);
                }
                return Ok(reach);
            }
        }
        // What does not fit the funnel is met again at a handler, where it can be explained.
        self.send_to_handlers(throwers, frame, worklist)
    }

    /// Brings the handlers up to date before one is visited, and before the solver stops.
    fn drain_funnels(&mut self, worklist: &mut Pending<D>) -> Result<(), Rejection> {
        let is_ordinary = |block| !self.graph.handlers.is_target(self.graph.start(block));
        if !self.funnels.has_due() || worklist.next(&self.graph.order).is_some_and(is_ordinary) {
            return Ok(());
        }
        for (throwers, from, joined) in self.funnels.take_due() {
            self.trail.edge.from = from;
            self.send_to_handlers(throwers, &joined, worklist)?;
        }
        Ok(())
    }

    fn send_to_handlers(
        &mut self,
        throwers: Throwers,
        frame: &State<D>,
        worklist: &mut Pending<D>,
    ) -> Result<Reach, Rejection> {
        let mut reach = Reach::NO_HANDLER;
        let covering = self.graph.handlers.covering(throwers.segment);
        self.budget.work(covering.len());
        self.trail.edge.is_exception = true;
        for entry in covering.filter(|entry| entry.is_relevant_to(throwers.raises)) {
            self.send_to_handler(entry.handler, frame, worklist)?;
            reach.depth = reach.depth.max(entry.handler.depth as usize);
            if entry.catches_everything && D::EDGES == HandlerEdges::Feasible {
                reach.escapes = false;
                break;
            }
        }
        self.trail.edge.is_exception = false;
        Ok(reach)
    }

    fn send_to_handler(
        &mut self,
        handler: &Handler,
        frame: &State<D>,
        worklist: &mut Pending<D>,
    ) -> Result<(), Rejection> {
        let depth = handler.depth as usize;
        let height = frame.stack.len();
        if depth > height {
            let target = self.graph.number(handler.target);
            return Err(Rejection::new(format!(
                "the handler at {target} keeps more than the stack holds: expected a height of {depth}, found {height}"
            )));
        }
        let mut caught = frame.cut(depth);
        caught.stack.push(self.domain.caught(handler)?);
        if let Err(overflow) = self.check_height(&caught) {
            return Err(overflow.with_note(None, "the handler needs a slot for its exception"));
        }
        self.send(handler.target, &caught, worklist)
    }
}
