//! Labels, handlers, `finally` and monitors, and the jumps that leave them.
//!
//! The emitter keeps a stack of the regions around the current expression. There are no subroutines, so a cleanup is
//! copied onto every way out of its region. A copy must not be covered by the region's own handler, or an exception in
//! it would run the cleanup twice. So a jump cuts a gap into the handler's range:
//!
//! ```text
//! try { a; if (c) return; b } finally { f }
//!
//!     a; if (!c) goto B     covered by H
//!     f; return
//! B:  b                     covered by H
//!     f; goto End
//! H:  store t; f; load t; throw
//! End:
//! ```
//!
//! While a copy is emitted, its region is off the stack, so a jump out of the cleanup passes only the regions outside.

use std::ops::Range;

use super::buffer::Mark;
use super::{Emitter, Use};
use crate::compiler::core_tree::{Catch, Expr, Kind, Label};
use crate::program::{Instruction, Pc, Register};

pub enum Region<'t> {
    Labeled(LabeledRegion),
    Protected(ProtectedRegion<'t>),
}

#[derive(Clone, Copy)]
pub struct LabeledRegion {
    label: Label,
    /// Of the operand stack at its start.
    depth: u32,
    continuation: Continuation,
}

/// Where the exits from a labelled expression go.
#[derive(Clone, Copy)]
enum Continuation {
    Join(Mark, Use),
    /// The expression is a condition.
    Branch {
        if_true: Mark,
        if_false: Mark,
    },
}

/// Code that handlers will cover.
pub struct ProtectedRegion<'t> {
    closed_ranges: Vec<Range<Pc>>,
    /// The start of the range that is still open.
    open_since: Pc,
    cleanup: Option<Cleanup<'t>>,
}

/// What must run on every way out of a region.
#[derive(Clone, Copy)]
enum Cleanup<'t> {
    /// The register holds the object.
    ExitMonitor(Register),
    Finally(&'t Expr),
}

impl<'t> Region<'t> {
    fn cleanup(&self) -> Option<Cleanup<'t>> {
        match self {
            Self::Protected(region) => region.cleanup,
            Self::Labeled(_) => None,
        }
    }

    fn runs_finally(&self) -> bool {
        matches!(self.cleanup(), Some(Cleanup::Finally(_)))
    }
}

impl ProtectedRegion<'_> {
    fn close_range(&mut self, end: Pc) {
        if self.open_since < end {
            self.closed_ranges.push(self.open_since..end);
        }
    }
}

impl<'t> Emitter<'t> {
    fn with_label(&mut self, label: Label, continuation: Continuation, body: &'t Expr, usage: Use) {
        self.regions.push(Region::Labeled(LabeledRegion { label, depth: self.code.depth, continuation }));
        self.expr(body, usage);
        self.regions.pop();
    }

    pub(super) fn labeled(&mut self, label: Label, body: &'t Expr, usage: Use) {
        let end = self.code.mark();
        self.with_label(label, Continuation::Join(end, usage), body, usage);
        self.code.place(end);
    }

    /// A switch expression as a condition, whose `yield`s branch so that definite assignment shows in the code.
    pub(super) fn branch_on_exits(&mut self, label: Label, body: &'t Expr, sense: bool, target: Mark) {
        let end = self.code.mark();
        let continuation = if sense {
            Continuation::Branch { if_true: target, if_false: end }
        } else {
            Continuation::Branch { if_true: end, if_false: target }
        };
        self.with_label(label, continuation, body, Use::Effect);
        self.code.place(end);
    }

    /// The label's region, and the index of the first region inside it.
    fn find_label(&self, label: Label) -> (LabeledRegion, usize) {
        for (index, region) in self.regions.iter().enumerate().rev() {
            if let Region::Labeled(labeled) = region
                && labeled.label == label
            {
                return (*labeled, index + 1);
            }
        }
        unreachable!("an exit lies inside its label")
    }

    /// The target of `expr`, if it is an exit that needs nothing but a jump.
    pub(super) fn plain_exit(&self, expr: &Expr) -> Option<Mark> {
        let Kind::Exit(label, value) = &expr.kind else { return None };
        let (target, first_left) = self.find_label(*label);
        let Continuation::Join(mark, Use::Effect) = target.continuation else { return None };
        let passes_no_cleanup = self.regions[first_left..].iter().all(|region| region.cleanup().is_none());
        (value.is_unit() && target.depth == self.code.depth && passes_no_cleanup).then_some(mark)
    }

    pub(super) fn exit(&mut self, label: Label, value: &'t Expr) {
        let (target, first_left) = self.find_label(label);
        match target.continuation {
            Continuation::Join(mark, usage) => {
                self.expr(value, usage);
                self.leave(first_left, usage, |this| this.code.jump(mark));
            }
            Continuation::Branch { if_true, if_false } => {
                let second = self.code.mark();
                self.branch(value, false, second);
                self.leave(first_left, Use::Effect, |this| this.code.jump(if_true));
                self.code.place(second);
                self.leave(first_left, Use::Effect, |this| this.code.jump(if_false));
            }
        }
    }

    pub(super) fn leave_method(&mut self, value: &'t Expr) {
        let line = self.code.line;
        // A constant is pushed after the cleanups, and so needs no register while they run.
        let is_constant = matches!(value.kind, Kind::Value(_));
        let carried = if is_constant { Use::Effect } else { Use::Value };
        self.expr(value, carried);
        self.leave(0, carried, |this| {
            if is_constant {
                this.expr(value, Use::Value);
            }
            this.code.line = line;
            this.code.push(Instruction::Return, 1, 0);
        });
    }

    /// Runs the cleanups of the regions from `first_left` on, innermost first, and then `depart`. `carried` says
    /// whether a value on the stack goes along.
    fn leave(&mut self, first_left: usize, carried: Use, depart: impl FnOnce(&mut Self)) {
        let left = &self.regions[first_left..];
        let Some(offset) = left.iter().position(|region| region.cleanup().is_some()) else { return depart(self) };
        // Regions outside the outermost cleanup go on covering all of this code.
        let remaining = first_left + offset;
        let needs_register = carried == Use::Value && left.iter().any(Region::runs_finally);
        let mut suspended = Vec::new();
        self.preserving_top(needs_register, |this| {
            while this.regions.len() > remaining
                && let Some(mut region) = this.regions.pop()
            {
                if let Region::Protected(protected) = &mut region {
                    this.end_protection(protected);
                }
                suspended.push(region);
            }
        });
        depart(self);
        for mut region in suspended.into_iter().rev() {
            if let Region::Protected(protected) = &mut region {
                protected.open_since = self.code.pc();
            }
            self.regions.push(region);
        }
    }

    /// Runs `emit`, if `is_needed` with the value on top of the stack put away in a register meanwhile.
    fn preserving_top(&mut self, is_needed: bool, emit: impl FnOnce(&mut Self)) {
        if !is_needed {
            return emit(self);
        }
        self.scope(&[], |this| {
            let register = this.take_register();
            this.code.push(Instruction::Store(register), 1, 0);
            emit(this);
            this.code.push(Instruction::Load(register), 0, 1);
        });
    }

    /// Closes the region's open range, and emits a copy of its cleanup after it.
    fn end_protection(&mut self, region: &mut ProtectedRegion<'t>) {
        region.close_range(self.code.pc());
        if let Some(cleanup) = region.cleanup {
            self.clean_up(cleanup);
        }
    }

    fn clean_up(&mut self, cleanup: Cleanup<'t>) {
        match cleanup {
            Cleanup::Finally(block) => self.expr(block, Use::Effect),
            Cleanup::ExitMonitor(register) => {
                self.code.push(Instruction::Load(register), 0, 1);
                self.code.push(Instruction::MExit, 1, 0);
            }
        }
    }

    /// Emits `body` and its cleanup, and returns the ranges that its handlers must cover.
    fn protect(&mut self, body: &'t Expr, cleanup: Option<Cleanup<'t>>) -> Vec<Range<Pc>> {
        let region = ProtectedRegion { closed_ranges: Vec::new(), open_since: self.code.pc(), cleanup };
        self.regions.push(Region::Protected(region));
        self.expr(body, Use::Effect);
        let Some(Region::Protected(mut region)) = self.regions.pop() else { unreachable!("regions nest") };
        self.end_protection(&mut region);
        region.closed_ranges
    }

    pub(super) fn try_catch(&mut self, body: &'t Expr, catches: &'t [Catch]) {
        let end = self.code.mark();
        let depth = self.code.depth;
        let ranges = self.protect(body, None);
        if ranges.is_empty() {
            return;
        }
        for catch in catches {
            // The end of the body, or of the handler before this one.
            self.code.jump(end);
            let classes: Vec<_> = catch.classes.iter().copied().map(Some).collect();
            self.code.start_handler(&ranges, &classes, depth);
            self.code.line = catch.body.line;
            self.scope(&[catch.variable], |this| {
                this.store(catch.variable);
                this.expr(&catch.body, Use::Effect);
            });
        }
        self.code.place(end);
    }

    /// Emits `body`, and an `Any` handler that runs `cleanup` and throws again.
    fn with_cleanup(&mut self, body: &'t Expr, cleanup: Cleanup<'t>) {
        let end = self.code.mark();
        let depth = self.code.depth;
        let ranges = self.protect(body, Some(cleanup));
        if ranges.is_empty() {
            return;
        }
        self.code.jump(end);
        self.code.start_handler(&ranges, &[None], depth);
        self.preserving_top(matches!(cleanup, Cleanup::Finally(_)), |this| this.clean_up(cleanup));
        self.code.push(Instruction::ThrowExc, 1, 0);
        self.code.place(end);
    }

    pub(super) fn try_finally(&mut self, body: &'t Expr, cleanup: &'t Expr) {
        self.with_cleanup(body, Cleanup::Finally(cleanup));
    }

    pub(super) fn synchronized(&mut self, monitor: &'t Expr, body: &'t Expr, line: u32) {
        self.expr(monitor, Use::Value);
        self.scope(&[], |this| {
            let register = this.take_register();
            this.code.line = line;
            this.code.push(Instruction::Dup, 1, 2);
            this.code.push(Instruction::Store(register), 1, 0);
            this.code.push(Instruction::MEnter, 1, 0);
            this.with_cleanup(body, Cleanup::ExitMonitor(register));
        });
    }
}
