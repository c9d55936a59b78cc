//! The targets of `break`, `continue` and `yield` (JLS 14.15, 14.16, 14.21), and which of them are jumped to.

use std::cell::RefCell;
use std::ops::Range;

use bumpalo::Bump;

use super::env::Results;
use super::tree::{Jump, TargetId};

#[derive(Clone, Copy)]
pub enum TargetKind<'a> {
    Loop,
    Switch,
    Label {
        name: &'a str,
        /// The loop that it labels, which is where a `continue` with this label goes.
        labeled_loop: Option<TargetId>,
    },
    SwitchExpression(&'a Results<'a>),
}

struct JumpTarget<'a> {
    id: TargetId,
    kind: TargetKind<'a>,
    outer: Option<&'a JumpTarget<'a>>,
}

/// The statements that a jump at one place may refer to, as a persistent list.
#[derive(Clone, Copy, Default)]
pub struct JumpTargets<'a> {
    innermost: Option<&'a JumpTarget<'a>>,
}

impl<'a> JumpTargets<'a> {
    pub fn with(self, arena: &'a Bump, id: TargetId, kind: TargetKind<'a>) -> Self {
        Self { innermost: Some(arena.alloc(JumpTarget { id, kind, outer: self.innermost })) }
    }

    fn innermost_first(self) -> impl Iterator<Item = &'a JumpTarget<'a>> {
        std::iter::successors(self.innermost, |target| target.outer)
    }

    pub fn has_label(self, wanted: &str) -> bool {
        self.innermost_first().any(|target| matches!(target.kind, TargetKind::Label { name, .. } if name == wanted))
    }

    /// The innermost switch expression, which is the target of a `yield`.
    pub fn switch_expression(self) -> Option<(TargetId, &'a Results<'a>)> {
        self.innermost_first().find_map(|target| match target.kind {
            TargetKind::SwitchExpression(results) => Some((target.id, results)),
            _ => None,
        })
    }

    /// The jump that `break label` makes, or the message of its error.
    pub fn resolve_break(self, label: Option<&str>) -> Result<Jump, String> {
        for target in self.innermost_first() {
            let is_target = match target.kind {
                TargetKind::SwitchExpression(_) => return Err("attempt to break out of a switch expression".to_owned()),
                TargetKind::Loop | TargetKind::Switch => label.is_none(),
                TargetKind::Label { name, .. } => label == Some(name),
            };
            if is_target {
                return Ok(Jump::Break(target.id));
            }
        }
        Err(no_target(label, "break outside switch or loop"))
    }

    /// The jump that `continue label` makes, or the message of its error.
    pub fn resolve_continue(self, label: Option<&str>) -> Result<Jump, String> {
        for target in self.innermost_first() {
            match target.kind {
                TargetKind::SwitchExpression(_) => {
                    return Err("attempt to continue out of a switch expression".to_owned());
                }
                TargetKind::Loop if label.is_none() => return Ok(Jump::Continue(target.id)),
                TargetKind::Label { name, labeled_loop } if label == Some(name) => {
                    return labeled_loop.map(Jump::Continue).ok_or_else(|| format!("not a loop label: {name}"));
                }
                _ => {}
            }
        }
        Err(no_target(label, "continue outside of loop"))
    }
}

fn no_target(label: Option<&str>, unlabeled_message: &str) -> String {
    match label {
        Some(label) => format!("undefined label: {label}"),
        None => unlabeled_message.to_owned(),
    }
}

/// The jumps whose targets are still being checked. A target that is jumped to can complete normally (JLS 14.22).
#[derive(Default)]
pub struct PendingJumps(RefCell<Vec<Jump>>);

impl PendingJumps {
    pub fn record(&self, jump: Jump) {
        self.0.borrow_mut().push(jump);
    }

    /// Whether this jump has been made. It is then forgotten.
    pub fn take(&self, jump: Jump) -> bool {
        let mut jumps = self.0.borrow_mut();
        let count_before = jumps.len();
        jumps.retain(|&other| other != jump);
        jumps.len() < count_before
    }

    /// Runs `check`, and gives the positions of the jumps that leave the code that it checks.
    pub fn leaving<T>(&self, check: impl FnOnce() -> T) -> (T, Range<usize>) {
        let start = self.0.borrow().len();
        let checked = check();
        (checked, start..self.0.borrow().len())
    }

    /// Forgets jumps that never arrive, because a `finally` block on their way cannot complete normally.
    pub fn cancel(&self, positions: Range<usize>) {
        self.0.borrow_mut().drain(positions);
    }
}
