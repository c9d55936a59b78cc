//! The solver on a mock analysis: which nodes lie on some path to each node.

use std::convert::Infallible;

use super::{Node, Semilattice, reverse_postorder, solve};

struct Union;

impl Semilattice for Union {
    type State = u8;
    type Conflict = Infallible;

    fn join(&mut self, into: &mut u8, other: &u8) -> Result<bool, Infallible> {
        let before = std::mem::replace(into, *into | other);
        Ok(before != *into)
    }
}

/// A loop of 1 and 2, a diamond below it, and the unreachable node 6.
const GRAPH: [&[u32]; 7] = [&[1], &[2, 3], &[1], &[4, 5], &[5], &[], &[5]];

#[test]
fn every_order_gives_the_least_solution() {
    for (start, stride) in (0..7).flat_map(|start| (1..7).map(move |stride| (start, stride))) {
        let order: Vec<_> = (0..7).map(|rank| Node((start + rank * stride) % 7)).collect();
        let Ok(states) = solve(&order, 0, |node, state, worklist| {
            *state |= 1 << node.0;
            GRAPH[node.index()].iter().try_for_each(|&next| worklist.propagate(&mut Union, Node(next), state))
        });
        assert_eq!(states, [Some(0), Some(0b111), Some(0b111), Some(0b111), Some(0b1111), Some(0b11111), None]);
    }
}

#[test]
fn a_loop_body_comes_before_what_follows_the_loop() {
    let order = reverse_postorder(7, |node, next| next.extend(GRAPH[node.index()].iter().copied().map(Node)));
    assert_eq!(order, [0, 1, 2, 3, 4, 5, 6].map(Node));
}
