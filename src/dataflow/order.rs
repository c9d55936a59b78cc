//! The order of visits.
//!
//! In reverse postorder a node comes after all its predecessors but those that close a loop. So code without loops is
//! solved in one visit of each node.

use super::Node;

/// All `count` nodes: those that the entry reaches in reverse postorder, then the others.
///
/// `successors` appends a node's successors. Where the graph leaves a choice, earlier ones come earlier.
pub fn reverse_postorder(count: usize, mut successors: impl FnMut(Node, &mut Vec<Node>)) -> Vec<Node> {
    let mut is_seen = vec![false; count];
    let mut order = Vec::with_capacity(count);
    let mut waiting = vec![Node::ENTRY];
    // The path of a depth-first search, kept here since it may be as long as the method. Each node has the length of
    // `waiting` below its own successors, and is finished when those are gone.
    let mut path: Vec<(Node, usize)> = Vec::new();
    loop {
        while let Some((finished, _)) = path.pop_if(|(_, below)| *below == waiting.len()) {
            order.push(finished);
        }
        let Some(node) = waiting.pop() else { break };
        if !is_seen[node.index()] {
            is_seen[node.index()] = true;
            path.push((node, waiting.len()));
            successors(node, &mut waiting);
        }
    }
    order.reverse();
    let unreached = (0..count as u32).map(Node).filter(|node| !is_seen[node.index()]);
    order.extend(unreached);
    order
}
