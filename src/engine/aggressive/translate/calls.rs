//! Calls: resolving them, and making them direct where the class hierarchy allows.

use super::{Translated, Translator};
use crate::engine::aggressive::ir::{Call, CallName, Dispatch, Number, Op, Operand, REGISTER_ARGUMENTS, Slot, Unary};
use crate::engine::linker::{Intrinsic, MethodId};
use crate::engine::{NullUse, VmException};
use crate::heap::ClassId;
use crate::program::{Instruction, Invoked, MethodHandle, MethodRef, Origin, Symbol, Type};
use crate::verifier::TypeState;

/// The most arguments that a call instruction copies by itself.
pub const COPIED_ARGUMENTS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct ResolvedCall {
    pub method: MethodId,
    pub dispatch: Dispatch,
    pub name: CallName,
    /// The class to initialise first.
    pub class: Option<ClassId>,
    pub is_fallback: bool,
}

impl<'p> Translator<'_, 'p> {
    /// `None` if the instruction is not a call.
    pub(super) fn resolve_call(
        &mut self,
        instruction: &Instruction,
        state: &TypeState,
    ) -> Result<Option<ResolvedCall>, VmException> {
        let mut call = match instruction {
            Instruction::InvokeStatic(reference) => self.resolve_reference(reference, Dispatch::Direct)?,
            Instruction::InvokeSpecial(reference) => self.resolve_reference(reference, Dispatch::Checked)?,
            Instruction::InvokeVirtual(reference) => self.resolve_reference(reference, Dispatch::Virtual)?,
            &Instruction::Invoke { name, arguments } => {
                let receiver = state.stack[state.stack.len() - 1 - usize::from(arguments)];
                self.resolve_by_name(receiver, name)?
            }
            Instruction::InvokeOpaque(call) => {
                let method = self.machine.linker.call_site(call)?;
                ResolvedCall {
                    method,
                    dispatch: Dispatch::Direct,
                    name: CallName::Method(method),
                    class: None,
                    is_fallback: false,
                }
            }
            _ => return Ok(None),
        };
        let handle = self.machine.linker[call.method].handle;
        match call.dispatch {
            Dispatch::Direct => call.class = Some(self.machine.linker.class(Type::class(handle.class.name))?),
            Dispatch::Virtual if self.has_one_target(handle) => call.dispatch = Dispatch::Checked,
            _ => {}
        }
        Ok(Some(call))
    }

    fn resolve_reference(&mut self, reference: &MethodRef, dispatch: Dispatch) -> Result<ResolvedCall, VmException> {
        let method = self.machine.linker.resolve_method(reference)?;
        Ok(ResolvedCall { method, dispatch, name: CallName::Method(method), class: None, is_fallback: false })
    }

    fn resolve_by_name(&mut self, receiver: Type, name: Symbol) -> Result<ResolvedCall, VmException> {
        let invoked =
            if receiver == Type::NULL { None } else { self.verified.program().resolve_invoke(receiver, name) };
        let (handle, dispatch) = match invoked {
            Some(Invoked::Method(handle)) => (handle, Dispatch::Virtual),
            Some(Invoked::PaperNative(handle)) => (handle, Dispatch::Checked),
            None => return Err(VmException::null(NullUse::InvokeByName(name))),
        };
        let method = self.machine.linker.method(handle);
        Ok(ResolvedCall { method, dispatch, name: CallName::ByName(name), class: None, is_fallback: false })
    }

    fn has_one_target(&self, method: MethodHandle) -> bool {
        method.is_final() || self.profile.is_some_and(|profile| profile.is_never_overridden(method))
    }

    pub(super) fn call(&mut self, mut call: ResolvedCall, state: &TypeState) -> Translated {
        if let Some(class) = call.class {
            self.initialize(class, state);
        }
        let handle = self.machine.linker[call.method].handle;
        let first = self.stack.len() - handle.argument_count();
        for (position, ty) in (first..).zip(handle.argument_types()) {
            if self.is_int_boolean(ty) {
                self.cut_to_boolean(position);
            }
        }
        if self.is_observed() {
            self.lend_arguments(handle, first, state);
        }
        match self.machine.linker[call.method].intrinsic {
            Some(Intrinsic::SquareRoot) => self.unary(Unary::SquareRoot),
            Some(Intrinsic::AssertionsEnabled) => {
                self.stack.push(Operand::Constant(self.machine.settings.assertions.into()));
            }
            Some(Intrinsic::Observed) => self.stack.push(Operand::Constant(self.machine.settings.is_observed().into())),
            Some(Intrinsic::Edge) if !self.machine.settings.recording => {
                self.replace_arguments(first, Operand::UNIT, Type::VOID);
            }
            _ => {
                let receiver = self.stack.get(first).and_then(|receiver| receiver.slot());
                if call.dispatch == Dispatch::Checked && receiver.is_some_and(|slot| self.out.is_checked(slot)) {
                    call.dispatch = Dispatch::Direct;
                }
                let result = self.invoke(call, first, state)?;
                self.replace_arguments(first, result, handle.result);
            }
        }
        Ok(())
    }

    /// Marks what the user's code passes to the library. The arguments begin at position `first`.
    fn lend_arguments(&mut self, callee: MethodHandle, first: usize, state: &TypeState) {
        let is_library =
            |method: MethodHandle| self.verified.program().origin(method.class.name) == Some(Origin::Library);
        if is_library(self.method) || !is_library(callee) {
            return;
        }
        let after_receiver = first + usize::from(!callee.is_static());
        for position in after_receiver..self.stack.len() {
            if let Some(slot) = self.stack[position].slot()
                && self.machine.linker.may_lend(state.stack[position])
            {
                self.emit(Op::Lend(slot));
            }
        }
    }

    /// Calls or inlines the method on the entries from position `first` on, and returns where its result is.
    fn invoke(&mut self, mut call: ResolvedCall, first: usize, state: &TypeState) -> Translated<Operand> {
        // A handler may keep the arguments, and a callee overwrites its own.
        let frame = self.stack_slot(if self.kept > first { self.stack.len() } else { first });
        let receiver = self.stack.get(first).and_then(|receiver| receiver.slot());
        let is_native = self.machine.linker[call.method].native.is_some();
        let inlines = self.should_inline(call.method);

        if call.dispatch == Dispatch::Checked
            && (inlines || is_native)
            && let Some(object) = receiver
        {
            self.emit(Op::NullCheck { object, name: call.name });
            call.dispatch = Dispatch::Direct;
        }
        if call.dispatch == Dispatch::Direct && inlines {
            return self.inline(call.method, frame, None, state);
        }
        if call.dispatch == Dispatch::Virtual
            && let Some(object) = receiver
            && let targets = self.likely_targets(call.method, state.stack[first])
            && !targets.is_empty()
        {
            return self.inline_guarded(call, &targets, object, frame, state);
        }
        self.emit_call(call, frame, state);
        Ok(Operand::Slot(frame))
    }

    fn replace_arguments(&mut self, first: usize, result: Operand, ty: Type) {
        self.stack.truncate(first);
        let lies_above_the_stack = result.slot().is_some_and(|slot| slot >= self.stack_slot(first));
        if ty == Type::VOID {
            self.stack.push(Operand::UNIT);
        } else if lies_above_the_stack && self.is_live {
            let target = self.push_result();
            self.copy(target, result);
        } else {
            self.stack.push(result);
        }
    }

    fn cut_to_boolean(&mut self, position: usize) {
        let op = Unary::Convert(Number::Int, Type::BOOLEAN);
        let entry = self.stack[position];
        if let Operand::Constant(value) = entry {
            self.stack[position] = Operand::Constant(op.apply(value));
            return;
        }
        let target = self.stack_slot(position);
        self.detach(Operand::Slot(target), position + 1);
        let source = self.in_slot(entry, position);
        self.emit(Op::Unary { target, op, source });
        self.stack[position] = Operand::Slot(target);
    }

    /// The height of the stack that outlasts a call whose arguments begin at `first`, and whose frame at `frame`.
    pub(super) fn height_below(&self, frame: Slot, first: usize) -> usize {
        if frame == self.stack_slot(first) { first } else { self.stack.len() }
    }

    /// Leaves the stack as it is.
    pub(super) fn emit_call(&mut self, call: ResolvedCall, frame: Slot, state: &TypeState) {
        let linked = self.machine.linker[call.method];
        let count = linked.handle.argument_count();
        let first = self.stack.len() - count;
        let mut map = self.slots_in_use(state, self.height_below(frame, first));
        let mut arguments = Vec::new();
        for index in 0..count {
            let slot = match self.stack[first + index] {
                Operand::Slot(slot) if count <= COPIED_ARGUMENTS => slot,
                entry => {
                    self.copy(frame.plus(index), entry);
                    frame.plus(index)
                }
            };
            map.insert(Operand::Slot(slot), state.stack[first + index]);
            arguments.push(slot);
        }
        // The callee's link, and room for what machine code has in registers.
        self.out.use_slot(frame.plus(count.max(REGISTER_ARGUMENTS - 1)));

        let op = Op::Call(Call {
            method: call.method,
            dispatch: call.dispatch,
            name: call.name,
            arguments: arguments.into(),
            frame,
            target: frame,
            result: Number::of(linked.handle.result),
            is_fallback: call.is_fallback,
        });
        let map = self.out.add_map(map);
        let is_observed = self.is_observed() && linked.native.is_some();
        self.out.emit(op, self.position, Some(map), is_observed);
    }
}
