//! Labels, handlers, `finally` and monitors, and the jumps that leave them.
//!
//! A jump runs a copy of each cleanup that it passes, in a gap of that cleanup's own handler range.

use std::ops::Range;

use super::buffer::Mark;
use super::{Emitter, Use};
use crate::compiler::core_tree::{Catch, Expr, Kind, Label};
use crate::program::{Instruction, Pc, Register};

pub enum Region<'t> {
    Labeled { label: Label, depth: u32, destination: Destination },
    Protected { ranges: Vec<Range<Pc>>, since: Pc, cleanup: Cleanup<'t> },
}

#[derive(Clone, Copy)]
pub enum Destination {
    Join(Mark, Use),
    /// The labelled expression is a condition: where to go if it is false, and if it is true.
    Branch([Mark; 2]),
}

#[derive(Clone, Copy)]
pub enum Cleanup<'t> {
    None,
    Monitor(Register),
    Finally(&'t Expr),
}

impl<'t> Region<'t> {
    fn cleanup(&self) -> Cleanup<'t> {
        match self {
            Self::Protected { cleanup, .. } => *cleanup,
            Self::Labeled { .. } => Cleanup::None,
        }
    }

    fn close_range(&mut self, pc: Pc) {
        if let Self::Protected { ranges, since, .. } = self
            && *since < pc
        {
            ranges.push(*since..pc);
        }
    }
}

impl<'t> Emitter<'t> {
    fn with_label(&mut self, label: Label, destination: Destination, emit: impl FnOnce(&mut Self)) {
        self.regions.push(Region::Labeled { label, depth: self.code.depth, destination });
        emit(self);
        self.regions.pop();
    }

    pub(super) fn labeled(&mut self, label: Label, body: &'t Expr, usage: Use) {
        let end = self.code.mark();
        self.with_label(label, Destination::Join(end, usage), |this| this.expr(body, usage));
        self.code.place(end);
    }

    /// A switch expression as a condition, whose `yield`s branch so that definite assignment shows in the code.
    pub(super) fn branch_on_exits(&mut self, label: Label, body: &'t Expr, sense: bool, target: Mark) {
        let end = self.code.mark();
        let marks = if sense { [end, target] } else { [target, end] };
        self.with_label(label, Destination::Branch(marks), |this| this.expr(body, Use::Effect));
        self.code.place(end);
    }

    /// The number of regions up to and with the label's, its stack depth, and where its exits go.
    fn find_label(&self, wanted: Label) -> (usize, u32, Destination) {
        let found = self.regions.iter().enumerate().rev().find_map(|(index, region)| match *region {
            Region::Labeled { label, depth, destination } if label == wanted => Some((index + 1, depth, destination)),
            _ => None,
        });
        found.expect("an exit lies inside its label")
    }

    /// The target of `expr`, if it is an exit that needs nothing but a jump.
    pub(super) fn plain_exit(&self, expr: &Expr) -> Option<Mark> {
        let Kind::Exit(label, value) = &expr.kind else { return None };
        let (kept, depth, Destination::Join(mark, Use::Effect)) = self.find_label(*label) else { return None };
        let no_cleanup = self.regions[kept..].iter().all(|region| matches!(region.cleanup(), Cleanup::None));
        (value.is_unit() && depth == self.code.depth && no_cleanup).then_some(mark)
    }

    pub(super) fn exit(&mut self, label: Label, value: &'t Expr) {
        match self.find_label(label) {
            (kept, _, Destination::Join(mark, usage)) => {
                self.expr(value, usage);
                self.leave(kept, usage, |this| this.code.jump(mark));
            }
            (kept, _, Destination::Branch([if_false, if_true])) => {
                let second = self.code.mark();
                self.branch(value, false, second);
                self.leave(kept, Use::Effect, |this| this.code.jump(if_true));
                self.code.place(second);
                self.leave(kept, Use::Effect, |this| this.code.jump(if_false));
            }
        }
    }

    pub(super) fn leave_method(&mut self, value: &'t Expr) {
        let line = self.code.line;
        // A constant needs no register while the cleanups run.
        let (before, after) =
            if matches!(value.kind, Kind::Value(_)) { (Use::Effect, Some(value)) } else { (Use::Value, None) };
        self.expr(value, before);
        self.leave(0, before, |this| {
            after.into_iter().for_each(|value| this.expr(value, Use::Value));
            this.code.line = line;
            this.code.push(Instruction::Return, 1, 0);
        });
    }

    /// Runs the cleanups of all but the outermost `kept` regions, and then `depart`.
    fn leave(&mut self, kept: usize, carried: Use, depart: impl FnOnce(&mut Self)) {
        let has_cleanup = |region: &Region| !matches!(region.cleanup(), Cleanup::None);
        let Some(outermost) = self.regions[kept..].iter().position(has_cleanup) else { return depart(self) };
        let runs_code = self.regions[kept..].iter().any(|region| matches!(region.cleanup(), Cleanup::Finally(_)));
        self.scope(&[], |this| {
            let saved = (carried == Use::Value && runs_code).then(|| this.register());
            saved.into_iter().for_each(|register| this.code.push(Instruction::Store(register), 1, 0));
            let mut left = Vec::new();
            while this.regions.len() > kept + outermost
                && let Some(mut region) = this.regions.pop()
            {
                region.close_range(this.code.pc());
                this.clean_up(region.cleanup());
                left.push(region);
            }
            saved.into_iter().for_each(|register| this.code.push(Instruction::Load(register), 0, 1));
            depart(this);
            for mut region in left.into_iter().rev() {
                if let Region::Protected { since, .. } = &mut region {
                    *since = this.code.pc();
                }
                this.regions.push(region);
            }
        });
    }

    fn clean_up(&mut self, cleanup: Cleanup<'t>) {
        match cleanup {
            Cleanup::None => {}
            Cleanup::Finally(expr) => self.expr(expr, Use::Effect),
            Cleanup::Monitor(register) => {
                self.code.push(Instruction::Load(register), 0, 1);
                self.code.push(Instruction::MExit, 1, 0);
            }
        }
    }

    /// Emits `body` and its cleanup, and returns the ranges that its handlers must cover.
    fn protect(&mut self, body: &'t Expr, cleanup: Cleanup<'t>) -> Vec<Range<Pc>> {
        self.regions.push(Region::Protected { ranges: Vec::new(), since: self.code.pc(), cleanup });
        self.expr(body, Use::Effect);
        let mut region = self.regions.pop();
        region.iter_mut().for_each(|region| region.close_range(self.code.pc()));
        self.clean_up(cleanup);
        match region {
            Some(Region::Protected { ranges, .. }) => ranges,
            _ => Vec::new(),
        }
    }

    pub(super) fn try_catch(&mut self, body: &'t Expr, catches: &'t [Catch]) {
        let (end, depth) = (self.code.mark(), self.code.depth);
        let ranges = self.protect(body, Cleanup::None);
        if ranges.is_empty() {
            return;
        }
        for catch in catches {
            self.code.jump(end);
            self.code.start_handler(&ranges, &catch.classes.iter().copied().map(Some).collect::<Vec<_>>(), depth);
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
        let (end, depth) = (self.code.mark(), self.code.depth);
        let ranges = self.protect(body, cleanup);
        if ranges.is_empty() {
            return;
        }
        self.code.jump(end);
        self.code.start_handler(&ranges, &[None], depth);
        self.scope(&[], |this| {
            let saved = matches!(cleanup, Cleanup::Finally(_)).then(|| this.register());
            saved.into_iter().for_each(|register| this.code.push(Instruction::Store(register), 1, 0));
            this.clean_up(cleanup);
            saved.into_iter().for_each(|register| this.code.push(Instruction::Load(register), 0, 1));
            this.code.push(Instruction::ThrowExc, 1, 0);
        });
        self.code.place(end);
    }

    pub(super) fn try_finally(&mut self, body: &'t Expr, cleanup: &'t Expr) {
        self.with_cleanup(body, Cleanup::Finally(cleanup));
    }

    pub(super) fn synchronized(&mut self, monitor: &'t Expr, body: &'t Expr, line: u32) {
        self.expr(monitor, Use::Value);
        self.scope(&[], |this| {
            let register = this.register();
            this.code.line = line;
            this.code.push(Instruction::Dup, 1, 2);
            this.code.push(Instruction::Store(register), 1, 0);
            this.code.push(Instruction::MEnter, 1, 0);
            this.with_cleanup(body, Cleanup::Monitor(register));
        });
    }
}
