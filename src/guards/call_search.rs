//! A search from an instruction up through the calls that lead to it.

use std::collections::VecDeque;

use super::index::Site;
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The chain to an item that fails is a shortest one.
    BreadthFirst,
    /// Where most chains fail, this comes to the end of one much sooner.
    DepthFirst,
}

/// Each item is what remains to be shown in one method. The calls form a tree whose root is the first item.
pub struct CallSearch<'p, T> {
    order: Order,
    /// Each with the call that it was carried to.
    pending: VecDeque<(T, Option<CallId>)>,
    calls: Vec<FollowedCall<'p>>,
    current: Option<CallId>,
}

#[derive(Clone, Copy)]
struct CallId(usize);

struct FollowedCall<'p> {
    site: Site<'p>,
    /// The call in the callee that was followed before this one.
    inner: Option<CallId>,
}

impl<'p, T> CallSearch<'p, T> {
    pub fn new(start: T, order: Order) -> Self {
        Self { order, pending: VecDeque::from([(start, None)]), calls: Vec::new(), current: None }
    }

    /// Makes the next item the current one.
    pub fn next(&mut self) -> Option<T> {
        let (item, call) = match self.order {
            Order::BreadthFirst => self.pending.pop_front()?,
            Order::DepthFirst => self.pending.pop_back()?,
        };
        self.current = call;
        Some(item)
    }

    /// Adds a call of the current item's method.
    pub fn push(&mut self, site: Site<'p>, item: T) {
        let id = CallId(self.calls.len());
        self.calls.push(FollowedCall { site, inner: self.current });
        self.pending.push_back((item, Some(id)));
    }

    /// The calls that led to the current item, innermost first.
    pub fn chain(&self) -> Vec<Site<'p>> {
        let inward = std::iter::successors(self.current, |id| self.calls[id.0].inner);
        let mut chain: Vec<_> = inward.map(|id| self.calls[id.0].site).collect();
        chain.reverse();
        chain
    }

    pub fn is_past_limit(&self) -> bool {
        self.calls.len() > limits::GUARD_CALLS
    }
}
