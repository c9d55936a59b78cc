//! The order of visits.

use super::Node;

/// All `count` nodes: those that the entry reaches in reverse postorder, then the others.
///
/// `successors` appends a node's successors. Where the graph leaves a choice, earlier ones come earlier.
pub fn reverse_postorder(count: usize, mut successors: impl FnMut(Node, &mut Vec<Node>)) -> Vec<Node> {
    let mut is_seen = vec![false; count];
    let mut order = Vec::with_capacity(count);
    let mut waiting = vec![Node::ENTRY];
    // The search's path, each node with the length of `waiting` below its own successors.
    let mut path: Vec<(Node, usize)> = Vec::new();
    loop {
        while let Some((finished, _)) = path.pop_if(|(_, below)| *below == waiting.len()) {
            order.push(finished);
        }
        let Some(node) = waiting.pop() else { break };
        if !std::mem::replace(&mut is_seen[node.index()], true) {
            path.push((node, waiting.len()));
            successors(node, &mut waiting);
        }
    }
    order.reverse();
    order.extend((0..).map(Node).zip(is_seen).filter(|&(_, is_seen)| !is_seen).map(|(node, _)| node));
    order
}
