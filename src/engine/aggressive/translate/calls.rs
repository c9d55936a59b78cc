//! Calls: resolving them, making them direct where the class hierarchy allows, and inlining.

use super::stack::{assigns, mark};
use super::{Inlined, Shared, Translated, Translator};
use crate::engine::aggressive::ir::{Call, CallName, Dispatch, Label, Number, Op, Operand, ScopeId, Slot, Unary};
use crate::engine::linker::MethodId;
use crate::engine::{Fault, NullUse};
use crate::heap::ClassId;
use crate::program::{Instruction, Invoked, Type, source_name};
use crate::verifier::TypeState;

/// The largest method that is inlined, and the most that one function takes in, in stack instructions.
const INLINED_METHOD: usize = 90;
const INLINED_TOTAL: usize = 2_000;
const INLINE_DEPTH: usize = 6;
/// How often a method may already be on the chain of inlined calls.
const INLINED_RECURSIONS: usize = 1;
/// The most arguments that a call instruction copies by itself.
pub const COPIED_ARGUMENTS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Resolved {
    method: MethodId,
    dispatch: Dispatch,
    name: CallName,
    /// The class to initialise first.
    class: Option<ClassId>,
}

impl<'p> Translator<'_, 'p> {
    /// `None` if the instruction is not a call.
    pub(super) fn resolve_call(
        &mut self,
        instruction: &Instruction,
        state: &TypeState,
    ) -> Result<Option<Resolved>, Fault> {
        let linker = &mut self.machine.linker;
        let (method, dispatch, name) = match instruction {
            Instruction::InvokeStatic(reference) => (linker.resolve_method(reference)?, Dispatch::Direct, None),
            Instruction::InvokeSpecial(reference) => (linker.resolve_method(reference)?, Dispatch::Checked, None),
            Instruction::InvokeVirtual(reference) => (linker.resolve_method(reference)?, Dispatch::Virtual, None),
            &Instruction::Invoke { name, arguments } => {
                let receiver = state.stack[state.stack.len() - 1 - usize::from(arguments)];
                match linker.program.resolve_invoke(receiver, name).filter(|_| receiver != Type::NULL) {
                    Some(Invoked::Method(method)) => (linker.method(method), Dispatch::Virtual, Some(name)),
                    Some(Invoked::PaperNative(method)) => (linker.method(method), Dispatch::Checked, Some(name)),
                    None => return Err(Fault::null(NullUse::InvokeByName(name))),
                }
            }
            _ => return Ok(None),
        };
        let handle = linker[method].handle;
        let class = (dispatch == Dispatch::Direct).then(|| linker.class(Type::class(handle.class.name))).transpose()?;
        let is_bound = handle.is_final() || self.profile.is_some_and(|profile| profile.is_never_overridden(handle));
        let dispatch = if dispatch == Dispatch::Virtual && is_bound { Dispatch::Checked } else { dispatch };
        Ok(Some(Resolved { method, dispatch, name: name.map_or(CallName::Method(method), CallName::ByName), class }))
    }

    pub(super) fn call(&mut self, mut call: Resolved, state: &TypeState) -> Translated {
        call.class.inspect(|&class| self.initialize(class, state));
        let handle = self.machine.linker[call.method].handle;
        let first = self.stack.len() - handle.argument_count();
        for (position, ty) in (first..).zip(handle.argument_types()) {
            if self.is_int_boolean(ty) {
                self.cut_to_boolean(position);
            }
        }
        if self.intrinsic(call.method) {
            return Ok(());
        }
        if call.dispatch == Dispatch::Checked
            && matches!(self.stack[first], Operand::Slot(slot) if self.out.is_checked(slot))
        {
            call.dispatch = Dispatch::Direct;
        }

        // A handler may keep the arguments, and a callee overwrites its own.
        let frame = self.stack_slot(if self.kept > first { self.stack.len() } else { first });
        let result = match (call.dispatch, self.stack.get(first).copied()) {
            (Dispatch::Virtual, Some(Operand::Slot(object))) => self.inline_likely(call, object, frame, state)?,
            (Dispatch::Checked, Some(Operand::Slot(object))) if self.should_inline(call.method) => {
                self.emit(Op::NullCheck { object, name: call.name });
                Some(self.inline(call.method, frame, None, state)?)
            }
            (Dispatch::Direct, _) if self.should_inline(call.method) => {
                Some(self.inline(call.method, frame, None, state)?)
            }
            (Dispatch::Checked, Some(Operand::Slot(object))) if self.machine.linker[call.method].native.is_some() => {
                self.emit(Op::NullCheck { object, name: call.name });
                call.dispatch = Dispatch::Direct;
                None
            }
            _ => None,
        };
        let result = result.unwrap_or_else(|| {
            self.emit_call(call, frame, state);
            Operand::Slot(frame)
        });
        self.stack.truncate(first);
        match result {
            _ if handle.result == Type::VOID => self.stack.push(Operand::Constant(0)),
            Operand::Slot(slot) if slot >= self.stack_slot(first) && self.is_live => {
                let target = self.push_result();
                self.copy(target, result);
            }
            _ => self.stack.push(result),
        }
        Ok(())
    }

    fn cut_to_boolean(&mut self, position: usize) {
        let (target, op) = (self.stack_slot(position), Unary::Convert(Number::Int, Type::BOOLEAN));
        match self.stack[position] {
            Operand::Constant(value) => self.stack[position] = Operand::Constant(op.apply(value)),
            entry => {
                // Entries above may share its slot.
                for above in position + 1..self.stack.len() {
                    if self.stack[above] == Operand::Slot(target) {
                        self.stack[above] = Operand::Slot(self.stack_slot(above));
                        self.copy(self.stack_slot(above), entry);
                    }
                }
                let source = self.in_slot(entry, position);
                self.emit(Op::Unary { target, op, source });
                self.stack[position] = Operand::Slot(target);
            }
        }
    }

    /// Translates a native method that is an operation of its own, or none.
    fn intrinsic(&mut self, method: MethodId) -> bool {
        let linked = self.machine.linker[method];
        match linked.native.map(|_| source_name(linked.handle.name)) {
            Some("sqrt") => self.unary(Unary::SquareRoot),
            Some("assertionsEnabled") => self.stack.push(Operand::Constant(self.machine.settings.assertions.into())),
            Some("release" | "acquire") if !self.machine.settings.recording => {
                self.pop();
                self.stack.push(Operand::Constant(0));
            }
            _ => return false,
        }
        true
    }

    /// Leaves the stack as it is.
    fn emit_call(&mut self, Resolved { method, dispatch, name, .. }: Resolved, frame: Slot, state: &TypeState) {
        let linked = self.machine.linker[method];
        let (count, result) = (linked.handle.argument_count(), linked.handle.result);
        let first = self.stack.len() - count;
        let mut map = self.slots_in_use(state, if frame == self.stack_slot(first) { first } else { self.stack.len() });
        let in_place = count > COPIED_ARGUMENTS;
        let mut arguments = Vec::new();
        for index in 0..count {
            let slot = match self.stack[first + index] {
                Operand::Slot(slot) if !in_place => slot,
                entry => {
                    self.copy(frame.plus(index), entry);
                    frame.plus(index)
                }
            };
            mark(&mut map, Operand::Slot(slot), state.stack[first + index]);
            arguments.push(slot);
        }
        self.out.use_slot(frame.plus(count));
        let result = Number::of(result);
        let op = Op::Call(Call { method, dispatch, name, arguments: arguments.into(), frame, target: frame, result });
        let (map, is_observed) = (self.out.add_map(map), self.is_observed && linked.native.is_some());
        self.out.emit(op, self.position, Some(map), is_observed);
    }

    fn should_inline(&self, method: MethodId) -> bool {
        let size = self.machine.linker[method].handle.code.as_ref().map_or(usize::MAX, |code| code.instructions.len());
        let scope = |id: ScopeId| &self.out.scopes[id.0 as usize];
        let chain = std::iter::successors(Some(scope(self.position.scope)), |inner| Some(scope(inner.caller?.scope)));
        self.profile.is_some_and(|profile| profile.has_run(method))
            && size <= INLINED_METHOD
            && self.out.inlined_size + size <= INLINED_TOTAL
            && chain.clone().count() <= INLINE_DEPTH
            && chain.filter(|scope| scope.method == method).count() <= INLINED_RECURSIONS
    }

    /// Inlines the one method that a virtual call has reached so far, behind a test of the receiver's class.
    fn inline_likely(
        &mut self,
        call: Resolved,
        object: Slot,
        frame: Slot,
        state: &TypeState,
    ) -> Translated<Option<Operand>> {
        let receiver = state.stack[self.stack.len() - self.machine.linker[call.method].handle.argument_count()];
        let linker = &mut self.machine.linker;
        let class = self.profile.and_then(|profile| profile.only_receiver(linker, call.method, receiver));
        let likely = class.and_then(|class| Some((class, linker.select(class, call.method).ok()?)));
        let Some((class, method)) = likely.filter(|&(_, method)| self.should_inline(method)) else { return Ok(None) };

        let (otherwise, exit, map) = (self.out.new_label(), self.out.new_label(), self.safepoint(state));
        let start = self.out.instructions.len();
        self.emit_at_safepoint(Op::Label(otherwise), map);
        self.emit_call(call, frame, state);
        self.emit(Op::Jump(exit));
        let rare = self.out.instructions.split_off(start);
        self.out.cold.extend(rare);
        self.out.separate();
        self.emit(Op::Guard { object, class, otherwise });
        self.inline(method, frame, Some(exit), state).map(Some)
    }

    /// Translates the callee in place, and returns where its result is. `exit` is a label that others jump to.
    fn inline(&mut self, method: MethodId, frame: Slot, exit: Option<Label>, state: &TypeState) -> Translated<Operand> {
        let handle = self.machine.linker[method].handle;
        let (typing, code) =
            (self.verified.typing(handle)?, handle.declaration.code.as_ref().expect("it has a typing"));
        let first = self.stack.len() - handle.argument_count();
        let mut outer =
            self.slots_in_use(state, if frame == self.stack_slot(first) { first } else { self.stack.len() });
        let mut arguments = self.stack[first..].to_vec();
        for (index, argument) in arguments.iter_mut().enumerate() {
            if assigns(code, index) || matches!(*argument, Operand::Slot(slot) if slot >= frame) {
                self.copy(frame.plus(index), *argument);
                *argument = Operand::Slot(frame.plus(index));
            }
        }

        self.out.inlined_size += code.instructions.len();
        let (label, receivers) = (exit.unwrap_or_else(|| self.out.new_label()), self.out.receivers.len());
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
            self.out.separate();
        }

        match result {
            Some(result) if exit.is_none() => return Ok(result),
            Some(result) if handle.result != Type::VOID => self.copy(frame, result),
            _ => {}
        }
        mark(&mut outer, Operand::Slot(frame), handle.result);
        let map = self.out.add_map(outer);
        self.emit_at_safepoint(Op::Label(label), map);
        Ok(Operand::Slot(frame))
    }

    pub(super) fn receiver_is_checked(&mut self) {
        if let (Operand::Slot(this), false) = (self.register(0), assigns(self.code, 0)) {
            self.out.receivers.push(this);
        }
    }
}
