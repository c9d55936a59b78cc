//! Kildall's algorithm over a semilattice. Nothing here knows an instruction.
//!
//! Each node of a graph has a state that must cover all that can arrive there. The solver takes a *pending* node,
//! applies the node's transfer function to its state, and joins the result into each successor. A successor whose state
//! rises becomes pending. The invariant is that every node which is not pending has been sent to its successors as it
//! stands. So when none is pending, the states are a solution, and the least one, since each join adds no more than it
//! must.
//!
//! With types for states, take `x = new Dog(); while (..) x = new Cat();`. The loop's head first gets `x: Dog`. The
//! body sends it `x: Cat`, which raises it to `x: Animal`. The body is visited again and sends `x: Cat`, which changes
//! nothing.

mod order;
#[cfg(test)]
mod tests;

pub use order::reverse_postorder;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A node of the flow graph. Nodes are numbered from 0, which is the entry.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Node(pub u32);

impl Node {
    pub const ENTRY: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// States in which some pairs have a least upper bound. Without infinite ascending chains, [`solve`] ends.
pub trait Semilattice {
    type State: Clone;
    /// Why two states have no upper bound: the paper's `Err`.
    type Conflict;

    /// Raises `into` to its join with `other`, and says whether that changed it.
    fn join(&mut self, into: &mut Self::State, other: &Self::State) -> Result<bool, Self::Conflict>;
}

/// The state of each node so far, and the nodes whose successors have yet to hear of it.
pub struct Worklist<S> {
    states: Vec<Option<S>>,
    marks: Vec<Mark>,
    /// By their ranks, lowest first.
    pending: BinaryHeap<Reverse<u32>>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    /// The node's position in the order of visits.
    rank: u32,
    is_pending: bool,
}

impl<S: Clone> Worklist<S> {
    pub fn is_reached(&self, node: Node) -> bool {
        self.states[node.index()].is_some()
    }

    /// The node to be visited next, as things stand.
    pub fn next(&self, order: &[Node]) -> Option<Node> {
        self.pending.peek().map(|&Reverse(rank)| order[rank as usize])
    }

    /// Sends `state` along an edge to `node`.
    pub fn propagate<L>(&mut self, lattice: &mut L, node: Node, state: &S) -> Result<(), L::Conflict>
    where
        L: Semilattice<State = S>,
    {
        let changed = match &mut self.states[node.index()] {
            Some(known) => lattice.join(known, state)?,
            unreached => {
                *unreached = Some(state.clone());
                true
            }
        };
        let mark = &mut self.marks[node.index()];
        if changed && !mark.is_pending {
            mark.is_pending = true;
            self.pending.push(Reverse(mark.rank));
        }
        Ok(())
    }
}

/// The least states, `None` for a node never reached, that include `entry` and are stable under `transfer`.
///
/// `transfer` takes a node's state to its successors, and must be monotone. `order` lists every node once and decides
/// only how soon the solution is found: of the pending nodes, the earliest is visited next.
pub fn solve<S: Clone, E>(
    order: &[Node],
    entry: S,
    mut transfer: impl FnMut(Node, &mut S, &mut Worklist<S>) -> Result<(), E>,
) -> Result<Vec<Option<S>>, E> {
    let mut marks = vec![Mark::default(); order.len()];
    for (rank, node) in (0..).zip(order) {
        marks[node.index()].rank = rank;
    }
    let mut worklist = Worklist { states: vec![None; order.len()], marks, pending: BinaryHeap::new() };

    worklist.states[Node::ENTRY.index()] = Some(entry.clone());
    // Each visit works on a copy, which reuses the buffers of the one before.
    let mut scratch = entry;
    transfer(Node::ENTRY, &mut scratch, &mut worklist)?;
    while let Some(Reverse(rank)) = worklist.pending.pop() {
        let node = order[rank as usize];
        worklist.marks[node.index()].is_pending = false;
        if let Some(state) = &worklist.states[node.index()] {
            scratch.clone_from(state);
            transfer(node, &mut scratch, &mut worklist)?;
        }
    }
    Ok(worklist.states)
}
