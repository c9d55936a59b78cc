//! Translating a small callee in place of its call.
//!
//! The callee's slots begin where its frame would have, so its arguments mostly stay where they are. A virtual call
//! that has reached one or two classes is inlined behind a test of each, with the real call as its rare path.

use super::calls::ResolvedCall;
use super::stack::assigns;
use super::{Inlined, Shared, Translated, Translator};
use crate::engine::aggressive::functions::Tier;
use crate::engine::aggressive::ir::{Label, Op, Operand, Slot, inline_chain};
use crate::engine::aggressive::profile::call_path;
use crate::engine::linker::MethodId;
use crate::heap::ClassId;
use crate::program::{Code, Type};
use crate::verifier::TypeState;

struct Budget {
    /// The largest method that is inlined, and the most that one function takes in, in stack instructions.
    method: usize,
    total: usize,
    /// This also bounds the translator's recursion.
    depth: usize,
    /// The most classes that one call is tested for.
    receivers: usize,
}

const EARLY: Budget = Budget { method: 90, total: 2_000, depth: 6, receivers: 1 };
const FINAL: Budget = Budget { method: 130, total: 2_000, depth: 9, receivers: 2 };
/// How often a method may already be on the chain of inlined calls.
const INLINED_RECURSIONS: usize = 1;

/// A class that a virtual call has met, and the method that it runs there.
#[derive(Clone, Copy)]
pub(super) struct LikelyTarget {
    class: ClassId,
    method: MethodId,
}

impl<'p> Translator<'_, 'p> {
    fn budget(&self) -> Budget {
        if self.profile.is_some_and(|profile| profile.tier == Tier::Final) { FINAL } else { EARLY }
    }

    pub(super) fn should_inline(&self, method: MethodId) -> bool {
        let Some(code) = &self.machine.linker[method].handle.declaration.code else { return false };
        let size = code.instructions.len();
        let scopes = &self.out.scopes;
        let enclosing = || inline_chain(scopes, self.position).map(|position| scopes[position.scope.index()].method);
        let budget = self.budget();
        self.profile.is_some_and(|profile| profile.has_run(method))
            && size <= budget.method
            && self.out.inlined_size + size <= budget.total
            && enclosing().count() <= budget.depth
            && enclosing().filter(|&other| other == method).count() <= INLINED_RECURSIONS
    }

    /// Empty unless all that the call has reached is worth inlining.
    pub(super) fn likely_targets(&mut self, called: MethodId, receiver: Type) -> Vec<LikelyTarget> {
        let Some(profile) = self.profile else { return Vec::new() };
        let path = call_path(&self.out.scopes, self.position);
        let classes = profile.receivers(&self.machine.linker, &path, called, receiver);
        if classes.len() > self.budget().receivers {
            return Vec::new();
        }
        let inlinable = |class| {
            let method = self.machine.linker.select(class, called).ok()?;
            self.should_inline(method).then_some(LikelyTarget { class, method })
        };
        classes.into_iter().map(inlinable).collect::<Option<_>>().unwrap_or_default()
    }

    pub(super) fn inline_guarded(
        &mut self,
        call: ResolvedCall,
        targets: &[LikelyTarget],
        object: Slot,
        frame: Slot,
        state: &TypeState,
    ) -> Translated<Operand> {
        let fallback = self.out.new_label();
        let exit = self.out.new_label();
        let map = self.safepoint(state);
        let rare_path = self.out.end();
        self.emit_at_safepoint(Op::Label(fallback), map);
        self.emit_call(ResolvedCall { is_fallback: true, ..call }, frame, state);
        self.emit(Op::Jump(exit));
        self.out.make_cold(rare_path);

        let (last, others) = targets.split_last().expect("there is a likely target");
        for likely in others {
            let otherwise = self.out.new_label();
            let done = self.out.new_label();
            self.emit(Op::Guard { object, class: likely.class, otherwise });
            self.inline(likely.method, frame, Some(done), state)?;
            self.emit(Op::Jump(exit));
            self.emit_at_safepoint(Op::Label(otherwise), map);
        }
        self.emit(Op::Guard { object, class: last.class, otherwise: fallback });
        self.inline(last.method, frame, Some(exit), state)
    }

    /// Translates the callee in place, and returns where its result is. `exit` is a label that others jump to.
    pub(super) fn inline(
        &mut self,
        method: MethodId,
        frame: Slot,
        exit: Option<Label>,
        state: &TypeState,
    ) -> Translated<Operand> {
        let handle = self.machine.linker[method].handle;
        let typing = self.verified.typing(handle)?;
        let code = handle.declaration.code.as_deref().expect("it has a typing");
        let first = self.stack.len() - handle.argument_count();
        let mut outer = self.slots_in_use(state, self.height_below(frame, first));
        let arguments = self.pass_arguments(code, first, frame);
        let label = exit.unwrap_or_else(|| self.out.new_label());
        self.out.inlined_size += code.instructions.len();

        let receivers = self.out.receivers.len();
        let inlined = Inlined { call: self.position, outer: outer.clone(), exit: label, result: None };
        let shared = Shared { machine: self.machine, verified: self.verified, profile: self.profile, out: self.out };
        let mut callee = Translator::new(shared, &typing, method, frame, arguments, Some(inlined));
        if !handle.is_static() {
            callee.receiver_is_checked();
        }
        callee.translate_body()?;
        let result = callee.inlined.and_then(|inlined| inlined.result);
        self.out.receivers.truncate(receivers);
        if !code.handlers.is_empty() {
            self.out.fence();
        }

        match result {
            Some(result) if exit.is_none() => return Ok(result),
            Some(result) if handle.result != Type::VOID => self.copy(frame, result),
            _ => {}
        }
        outer.insert(Operand::Slot(frame), handle.result);
        let map = self.out.add_map(outer);
        self.emit_at_safepoint(Op::Label(label), map);
        Ok(Operand::Slot(frame))
    }

    /// An argument is copied to the callee's slot only if the callee assigns it, or could overwrite where it is now.
    fn pass_arguments(&mut self, callee: &Code, first: usize, frame: Slot) -> Vec<Operand> {
        let mut arguments = self.stack[first..].to_vec();
        for (index, argument) in arguments.iter_mut().enumerate() {
            if assigns(callee, index) || argument.slot().is_some_and(|slot| slot >= frame) {
                self.copy(frame.plus(index), *argument);
                *argument = Operand::Slot(frame.plus(index));
            }
        }
        arguments
    }

    pub(super) fn receiver_is_checked(&mut self) {
        if let Operand::Slot(this) = self.register(0)
            && !assigns(self.code, 0)
        {
            self.out.receivers.push(this);
        }
    }
}
