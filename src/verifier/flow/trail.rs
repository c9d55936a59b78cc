//! Where a pass is and how it got there, which turns a rejection into a diagnostic.

use super::rejection::PathNote;
use super::{FlowGraph, Rejection};
use crate::assembly::instruction_text;
use crate::dataflow::Node;
use crate::diagnostic::{Diagnostic, Kind};
use crate::program::Pc;

/// Runs of instructions shown for one path.
const PATH_RUNS: usize = 16;

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: Pc,
    pub is_exception: bool,
}

pub struct Trail<'a, 'p> {
    graph: &'a FlowGraph<'p>,
    /// The edge by which each block was first reached. They form a tree of real paths from the entry.
    arrivals: Vec<Option<Edge>>,
    /// The edge being followed, or the instruction being checked.
    pub edge: Edge,
    /// Where the latest edge has led.
    pub target: Pc,
}

impl Edge {
    pub fn normal(from: Pc) -> Self {
        Self { from, is_exception: false }
    }
}

impl<'a, 'p> Trail<'a, 'p> {
    pub fn new(graph: &'a FlowGraph<'p>) -> Self {
        Self { graph, arrivals: vec![None; graph.order.len()], edge: Edge::normal(Pc(0)), target: Pc(0) }
    }

    /// The current edge is the first to reach the block.
    pub fn note_arrival(&mut self, block: Node) {
        self.arrivals[block.index()] = Some(self.edge);
    }

    /// The first edge into the block that holds this instruction.
    fn arrival(&self, pc: Pc) -> Option<Edge> {
        self.arrivals[self.graph.block_of(pc)?.index()]
    }

    fn block_start(&self, pc: Pc) -> Pc {
        self.graph.block_of(pc).map_or(pc, |block| self.graph.start(block))
    }

    /// A conflict lies where the paths meet, and any other rejection at the current instruction.
    #[cold]
    pub fn diagnose(&self, kind: Kind, Rejection(details): Rejection) -> Diagnostic {
        let graph = self.graph;
        let is_conflict = details.earlier_path.is_some();
        let pc = if is_conflict { self.target } else { self.edge.from };
        let instruction = instruction_text(graph.program, &graph.code.instructions[pc.index()], pc);
        let kind = if details.is_limit { Kind::Limit } else { kind };
        let mut diagnostic = Diagnostic::error(kind, graph.place(pc), format!("`{instruction}`: {}", details.message));
        for (pc, note) in details.notes {
            diagnostic = diagnostic.with_note(pc.map(|pc| graph.place(pc)), note);
        }
        if let Some(note) = details.earlier_path {
            diagnostic = diagnostic.with_note(None, self.describe_path(note, self.arrival(pc), pc));
        }
        if let Some(note) = details.path {
            let arrival = if is_conflict { Some(self.edge) } else { self.arrival(pc) };
            diagnostic = diagnostic.with_note(None, self.describe_path(note, arrival, pc));
        }
        diagnostic.hint = details.hint.map(str::to_owned);
        diagnostic
    }

    /// The path to `end`, whose block is entered by `arrival`, as runs of instructions that follow one another.
    ///
    /// It is walked backwards, a block at a time, and a run goes on for as long as its blocks fall through.
    fn describe_path(&self, PathNote { since, caption }: PathNote, mut arrival: Option<Edge>, end: Pc) -> String {
        let mut parts = Vec::new();
        let mut first = self.block_start(end);
        let mut last = end;
        loop {
            // A path from the entry may pass the first instruction again, so it ends only with its edges.
            if since != Pc(0) && (first..=last).contains(&since) {
                parts.push(self.describe_run(since, last));
                break;
            }
            let Some(edge) = arrival else {
                parts.push(self.describe_run(first, last));
                break;
            };
            let falls_through = !edge.is_exception && edge.from.next() == first;
            if !falls_through {
                parts.push(self.describe_run(first, last));
                parts.push(if edge.is_exception { " -> exception -> " } else { " -> " }.to_owned());
                last = edge.from;
            }
            if parts.len() >= 2 * PATH_RUNS {
                parts.push("...".to_owned());
                break;
            }
            first = self.block_start(edge.from);
            arrival = self.arrival(edge.from);
        }
        parts.reverse();
        format!("{caption}: {}", parts.concat())
    }

    fn describe_run(&self, first: Pc, last: Pc) -> String {
        let range = |first: u32, last: u32| if first == last { first.to_string() } else { format!("{first}-{last}") };
        let numbers = range(self.graph.number(first), self.graph.number(last));
        match (self.graph.code.lines.get(first), self.graph.code.lines.get(last)) {
            (Some(first), Some(last)) if first == last => format!("{numbers} (line {first})"),
            (Some(first), Some(last)) => format!("{numbers} (lines {})", range(first, last)),
            _ => numbers,
        }
    }
}
