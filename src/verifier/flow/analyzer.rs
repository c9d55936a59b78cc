//! Runs a domain over a method's blocks and edges, and turns its faults into diagnostics.

use rustc_hash::FxHashMap;

use super::frame::Step;
use super::handlers::{Entry, Segment};
use super::{Budget, Domain, FlowGraph, Frame, HandlerEdges, Raises, Rejection, Solution, State};
use crate::assembly::instruction_text;
use crate::dataflow::{self, Node, Semilattice, Worklist};
use crate::diagnostic::{Diagnostic, Kind};
use crate::program::{Instruction, Pc};

/// From this many covering entries on, a segment's handler edges go through a [`Funnel`].
const FUNNEL_ENTRIES: usize = 4;
/// Copying or joining this much of a state counts as one step.
const BYTES_PER_STEP: usize = 32;
/// Runs of instructions shown for one path.
const PATH_RUNS: usize = 16;

#[derive(Clone, Copy)]
struct Edge {
    from: Pc,
    is_exception: bool,
}

/// The join of a segment's states for one kind of exception. It is passed on to the handlers only when one of them is
/// due, so that instructions times handlers edges cost about one join an instruction.
struct Funnel<S> {
    /// With the stack cut to the deepest handler's depth.
    joined: S,
    reach: Reach,
    /// Whether it has changed since the handlers last heard of it.
    is_due: bool,
}

/// The handlers know the current registers for these exceptions, at the instructions before `until`.
struct Told {
    until: Pc,
    raises: Raises,
}

struct Analyzer<'a, 'p, D: Domain> {
    graph: &'a FlowGraph<'p>,
    domain: &'a mut D,
    budget: Budget,
    funnels: FxHashMap<(Segment, Raises), Funnel<State<D>>>,
    /// Each with an instruction that changed it.
    due_funnels: Vec<(Segment, Raises, Pc)>,
    /// The edge by which each block was first reached. They form a tree of real paths from the entry.
    arrivals: Vec<Option<Edge>>,
    /// The edge being followed, or the instruction being checked.
    edge: Edge,
    target: Pc,
}

impl FlowGraph<'_> {
    /// The least solution of a pass, or its first rejection.
    pub fn solve<D: Domain>(&self, domain: &mut D) -> Result<Solution<D::Value, D::Facts>, Box<Diagnostic>> {
        let entry = domain.entry();
        let mut analyzer = Analyzer {
            graph: self,
            domain,
            budget: Budget::default(),
            funnels: FxHashMap::default(),
            due_funnels: Vec::new(),
            arrivals: vec![None; self.order.len()],
            edge: Edge { from: Pc(0), is_exception: false },
            target: Pc(0),
        };
        let solved = dataflow::solve(&self.order, entry, |block, frame, worklist| {
            analyzer.visit(block, frame, worklist)?;
            analyzer.drain_funnels(worklist)
        });
        solved.map(Solution).map_err(|rejection| Box::new(analyzer.diagnose(rejection)))
    }
}

impl<D: Domain> Semilattice for Analyzer<'_, '_, D> {
    type State = State<D>;
    type Conflict = Rejection;

    fn join(&mut self, into: &mut State<D>, other: &State<D>) -> Result<bool, Rejection> {
        let (known, height) = (into.stack.len(), other.stack.len());
        if known != height {
            return Err(Rejection::new(format!(
                "the stack's height differs between paths: expected {known}, found {height}"
            ))
            .with_rival_paths(format!("a stack of {known}"), format!("a stack of {height}")));
        }
        self.domain.join(self.target, into, other, &mut self.budget)
    }
}

impl<D: Domain> Analyzer<'_, '_, D> {
    fn visit(&mut self, block: Node, frame: &mut State<D>, worklist: &mut Worklist<State<D>>) -> Result<(), Rejection> {
        let (code, start, end) = (self.graph.code, self.graph.start(block), self.graph.end(block));
        let instructions = &code.instructions[start.index()..end.index()];
        self.budget.work(instructions.len());
        let mut told = Told { until: if code.handlers.is_empty() { end } else { start }, raises: Raises::all() };
        for (pc, instruction) in (start.0..).map(Pc).zip(instructions) {
            // A third of all instructions are loads that no handler needs to hear of.
            if let Instruction::Load(register) = instruction
                && (D::EDGES == HandlerEdges::Feasible || pc < told.until)
                && frame.stack.len() < code.max_stack as usize
                && let Some(value) = frame.registers.get(register.index())
            {
                frame.stack.push(value);
                continue;
            }
            self.edge = Edge { from: pc, is_exception: false };
            let step = Step::new(pc, instruction);
            let outcome = frame.evaluate(self.domain, step)?;
            match D::EDGES {
                HandlerEdges::Relevant if pc < told.until && told.raises.contains(outcome.raises) => {}
                HandlerEdges::Relevant => told = self.raise_relevant(outcome.raises, frame, worklist)?,
                HandlerEdges::Feasible if outcome.raises.is_empty() => {}
                HandlerEdges::Feasible => self.raise_feasible(instruction, outcome.raises, frame, worklist)?,
            }
            if matches!(instruction, Instruction::Store(_)) && !code.handlers.is_empty() {
                told.until = pc;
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
        self.edge = Edge { from: Pc(end.0 - 1), is_exception: false };
        let last = &code.instructions[end.index() - 1];
        let mut successors = last.falls_through().then_some(end).into_iter().chain(last.jump_targets());
        successors.try_for_each(|target| self.send(target, frame, worklist))
    }

    /// Takes the condition of an `IfFalse`, and follows the edge for each of its values.
    fn branch(
        &mut self,
        edges: [(Pc, bool); 2],
        frame: &mut State<D>,
        worklist: &mut Worklist<State<D>>,
    ) -> Result<(), Rejection> {
        let condition = frame.stack.pop();
        edges.into_iter().try_for_each(|(target, is_true)| {
            let facts = condition.and_then(|condition| self.domain.assume(condition, is_true, &frame.facts));
            let refined = facts.map(|facts| Frame { facts, ..frame.clone() });
            self.send(target, refined.as_ref().unwrap_or(frame), worklist)
        })
    }

    /// What a copy of the frame allocates; its registers are shared.
    fn size_of(frame: &State<D>) -> usize {
        size_of_val(frame.stack.as_slice()) + D::size_of(&frame.facts)
    }

    #[inline]
    fn check_height(&self, frame: &State<D>) -> Result<(), Rejection> {
        let (height, limit) = (frame.stack.len(), self.graph.code.max_stack);
        if height > limit as usize {
            return Err(Rejection::new(format!(
                "stack overflow: expected a height of at most {limit}, found {height}"
            )));
        }
        Ok(())
    }

    /// Follows `self.edge`.
    fn send(&mut self, target: Pc, frame: &State<D>, worklist: &mut Worklist<State<D>>) -> Result<(), Rejection> {
        let Some(block) = self.graph.block_of(target) else {
            let last = self.graph.code.instructions.len() - 1;
            let successor = if self.edge.is_exception { "handler" } else { "successor" };
            return Err(Rejection::new(format!(
                "control leaves the code: expected a {successor} from 0 to {last}, found {target}"
            )));
        };
        let size = Self::size_of(frame);
        self.budget.work(1 + size / BYTES_PER_STEP);
        if !worklist.is_reached(block) {
            self.budget.keep(size);
            self.arrivals[block.index()] = Some(self.edge);
        }
        self.budget.check()?;
        self.target = target;
        worklist.propagate(self, block, frame)
    }

    fn raise_relevant(
        &mut self,
        raises: Raises,
        frame: &State<D>,
        worklist: &mut Worklist<State<D>>,
    ) -> Result<Told, Rejection> {
        let (pc, reach) = (self.edge.from, self.raise(raises, frame, worklist)?);
        // A handler that keeps stack slots hears something new from each instruction.
        Ok(Told { until: if reach.depth == 0 { self.graph.handlers.next_boundary(pc) } else { pc }, raises })
    }

    fn raise_feasible(
        &mut self,
        instruction: &Instruction,
        raises: Raises,
        frame: &State<D>,
        worklist: &mut Worklist<State<D>>,
    ) -> Result<(), Rejection> {
        let pc = self.edge.from;
        let facts = self.domain.interrupted(pc, instruction, frame.operands(instruction), &frame.facts);
        let interrupted = facts.map(|facts| Frame { facts, ..frame.clone() });
        let frame = interrupted.as_ref().unwrap_or(frame);
        if self.raise(raises, frame, worklist)?.escapes { self.domain.escapes(pc, frame) } else { Ok(()) }
    }

    /// Follows the current instruction's handler edges, which carry the state before it.
    fn raise(
        &mut self,
        raises: Raises,
        frame: &State<D>,
        worklist: &mut Worklist<State<D>>,
    ) -> Result<Reach, Rejection> {
        let handlers = &self.graph.handlers;
        match handlers.segment(self.edge.from) {
            None => Ok(Reach { depth: 0, escapes: true }),
            Some(segment) if handlers.covering(segment).len() < FUNNEL_ENTRIES => {
                self.send_to_handlers(segment, raises, frame, worklist)
            }
            Some(segment) => self.send_through_funnel(segment, raises, frame, worklist),
        }
    }

    fn send_through_funnel(
        &mut self,
        segment: Segment,
        raises: Raises,
        frame: &State<D>,
        worklist: &mut Worklist<State<D>>,
    ) -> Result<Reach, Rejection> {
        let known = self.funnels.get_mut(&(segment, raises));
        if let Some(funnel) = known.filter(|funnel| funnel.joined.stack.len() <= frame.stack.len()) {
            let arriving = frame.cut(funnel.joined.stack.len());
            self.budget.work(1 + Self::size_of(&arriving) / BYTES_PER_STEP);
            self.budget.check()?;
            // A conflict is met again at a handler, where it can be explained.
            if let Ok(changed) = self.domain.join(self.edge.from, &mut funnel.joined, &arriving, &mut self.budget) {
                if changed && !std::mem::replace(&mut funnel.is_due, true) {
                    self.due_funnels.push((segment, raises, self.edge.from));
                }
                return Ok(funnel.reach);
            }
        }
        let reach = self.send_to_handlers(segment, raises, frame, worklist)?;
        self.funnels.entry((segment, raises)).or_insert_with(|| {
            self.budget.keep(Self::size_of(frame));
            Funnel { joined: frame.cut(reach.depth), reach, is_due: false }
        });
        Ok(reach)
    }

    /// Brings the handlers up to date before one is visited, and before the solver stops.
    fn drain_funnels(&mut self, worklist: &mut Worklist<State<D>>) -> Result<(), Rejection> {
        let is_ordinary = |block| !self.graph.handlers.is_target(self.graph.start(block));
        if self.due_funnels.is_empty() || worklist.next(&self.graph.order).is_some_and(is_ordinary) {
            return Ok(());
        }
        for (segment, raises, from) in std::mem::take(&mut self.due_funnels) {
            let Some(funnel) = self.funnels.get_mut(&(segment, raises)) else { continue };
            let joined = funnel.joined.clone();
            (funnel.is_due, self.edge.from) = (false, from);
            self.send_to_handlers(segment, raises, &joined, worklist)?;
        }
        Ok(())
    }

    fn send_to_handlers(
        &mut self,
        segment: Segment,
        raises: Raises,
        frame: &State<D>,
        worklist: &mut Worklist<State<D>>,
    ) -> Result<Reach, Rejection> {
        let mut reach = Reach { depth: 0, escapes: true };
        let covering = self.graph.handlers.covering(segment);
        self.budget.work(covering.len());
        self.edge.is_exception = true;
        for entry in covering.filter(|entry| entry.handler.class.is_none() || entry.catches.intersects(raises)) {
            self.send_to_handler(entry, frame, worklist)?;
            reach.depth = reach.depth.max(entry.handler.depth as usize);
            if entry.catches_everything && D::EDGES == HandlerEdges::Feasible {
                reach.escapes = false;
                break;
            }
        }
        self.edge.is_exception = false;
        Ok(reach)
    }

    fn send_to_handler(
        &mut self,
        &Entry { handler, .. }: &Entry,
        frame: &State<D>,
        worklist: &mut Worklist<State<D>>,
    ) -> Result<(), Rejection> {
        let (depth, height) = (handler.depth as usize, frame.stack.len());
        if depth > height {
            let target = self.graph.number(handler.target);
            return Err(Rejection::new(format!(
                "the handler at {target} keeps more than the stack holds: expected a height of {depth}, found {height}"
            )));
        }
        let mut caught = frame.cut(depth);
        caught.stack.push(self.domain.caught(handler)?);
        self.check_height(&caught)
            .map_err(|rejection| rejection.with_note(None, "the handler needs a slot for its exception"))?;
        self.send(handler.target, &caught, worklist)
    }

    /// A conflict lies where the paths meet, and any other rejection at the current instruction.
    #[cold]
    fn diagnose(&self, Rejection(rejection): Rejection) -> Diagnostic {
        let graph = self.graph;
        let is_conflict = rejection.earlier_path.is_some();
        let pc = if is_conflict { self.target } else { self.edge.from };
        let instruction = instruction_text(graph.program, &graph.code.instructions[pc.index()], pc);
        let kind = if rejection.is_limit { Kind::Limit } else { D::KIND };
        let mut diagnostic =
            Diagnostic::error(kind, graph.place(pc), format!("`{instruction}`: {}", rejection.message));
        for (pc, note) in rejection.notes {
            diagnostic = diagnostic.with_note(pc.map(|pc| graph.place(pc)), note);
        }
        let first_arrival = graph.block_of(pc).and_then(|block| self.arrivals[block.index()]);
        let arrival = if is_conflict { Some(self.edge) } else { first_arrival };
        for (path, arrival) in [(rejection.earlier_path, first_arrival), (rejection.path, arrival)] {
            if let Some((since, caption)) = path {
                diagnostic = diagnostic.with_note(None, format!("{caption}: {}", self.path(since, arrival, pc)));
            }
        }
        diagnostic.hint = rejection.hint.map(str::to_owned);
        diagnostic
    }

    /// The runs of instructions from `since` to `last`, whose block is entered by `arrival`.
    fn path(&self, since: Pc, mut arrival: Option<Edge>, mut last: Pc) -> String {
        let graph = self.graph;
        let mut runs = Vec::new();
        let mut first = graph.block_of(last).map_or(last, |block| graph.start(block));
        loop {
            // A path from the entry may pass the first instruction again, so it ends only with its edges.
            let starts_here = since != Pc(0) && (first..=last).contains(&since);
            let edge = arrival.filter(|_| !starts_here);
            let falls_through = edge.is_some_and(|edge| !edge.is_exception && edge.from.next() == first);
            if !falls_through {
                runs.push(self.run(if starts_here { since } else { first }, last));
            }
            let Some((edge, block)) = edge.and_then(|edge| Some((edge, graph.block_of(edge.from)?))) else { break };
            if !falls_through {
                runs.push(if edge.is_exception { " -> exception -> " } else { " -> " }.to_owned());
                last = edge.from;
            }
            if runs.len() >= 2 * PATH_RUNS {
                runs.push("...".to_owned());
                break;
            }
            (first, arrival) = (graph.start(block), self.arrivals[block.index()]);
        }
        runs.into_iter().rev().collect()
    }

    fn run(&self, first: Pc, last: Pc) -> String {
        let range = |first: u32, last: u32| if first == last { first.to_string() } else { format!("{first}-{last}") };
        let numbers = range(self.graph.number(first), self.graph.number(last));
        match (self.graph.code.lines.get(first), self.graph.code.lines.get(last)) {
            (Some(first), Some(last)) if first == last => format!("{numbers} (line {first})"),
            (Some(first), Some(last)) => format!("{numbers} (lines {})", range(first, last)),
            _ => numbers,
        }
    }
}

/// How far one instruction's handler edges go.
#[derive(Clone, Copy)]
struct Reach {
    /// The most stack slots that a handler keeps.
    depth: usize,
    escapes: bool,
}
