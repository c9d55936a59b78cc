//! Calls and returns, by the convention of `context`.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, Type, Value};
use cranelift_codegen::isa::CallConv;

use super::Lowering;
use super::emitter::{Memory, type_of};
use super::frame::{self, Spill, offset_of};
use super::stops::Unwinding;
use crate::engine::aggressive::ir::{Call, Dispatch, Number, Operand, REGISTER_ARGUMENTS, Slot};
use crate::engine::aggressive::native::context::{CodeAddress, Context, call_leaf};
use crate::engine::aggressive::native::facts::Shapes;
use crate::engine::aggressive::tables::Target;
use crate::engine::aggressive::threaded::Receivers;
use crate::engine::linker::Intrinsic;

pub fn signature(convention: CallConv) -> Signature {
    signature_of(convention, &[I64; 2 + REGISTER_ARGUMENTS], &[I64; 2])
}

fn signature_of(convention: CallConv, parameters: &[Type], results: &[Type]) -> Signature {
    let mut signature = Signature::new(convention);
    signature.params.extend(parameters.iter().copied().map(AbiParam::new));
    signature.returns.extend(results.iter().copied().map(AbiParam::new));
    signature
}

impl Lowering<'_, '_> {
    /// Calls a function of Rust's that has the C convention.
    pub(super) fn call_function(&mut self, function: *const (), arguments: &[Value], results: &[Type]) -> Vec<Value> {
        let address = self.out.constant(I64, function as u64);
        self.call_address(address, arguments, results)
    }

    fn call_address(&mut self, address: Value, arguments: &[Value], results: &[Type]) -> Vec<Value> {
        let parameters: Vec<_> = arguments.iter().map(|&argument| self.out.type_of(argument)).collect();
        let signature = signature_of(self.out.builder.func.signature.call_conv, &parameters, results);
        let signature = self.out.builder.import_signature(signature);
        let call = self.out.ins().call_indirect(signature, address, arguments);
        self.out.builder.inst_results(call).to_vec()
    }

    pub(super) fn reserve(&mut self) {
        let end = self.out.add(self.frame.address, offset_of(Slot(self.code.frame_slots as u32)) as i64);
        let stack_end = self.out.context_constant(I64, offset_of!(Context, stack_end));
        let lacks_room = self.out.ins().icmp(IntCC::UnsignedGreaterThan, end, stack_end);
        self.stop_if(lacks_room);
    }

    pub(super) fn leave(&mut self, number: Number, value: Operand) {
        let bits = self.read_bits(value, number);
        let fuel = self.out.builder.use_var(self.fuel);
        self.leave_with(bits, fuel);
    }

    /// The cases are those of the threaded code.
    pub(super) fn call(&mut self, call: &Call) {
        let linked = self.machine.linker[call.method];
        match linked.native {
            Some(native) if native.is_leaf && call.dispatch == Dispatch::Direct => self.call_of_leaf(call),
            Some(_) if call.dispatch != Dispatch::Virtual => {
                if linked.intrinsic == Some(Intrinsic::Notify) {
                    self.notify_nobody(call.arguments[0]);
                } else {
                    self.stop();
                }
            }
            _ => self.call_of_code(call),
        }
    }

    fn argument_bits(&mut self, call: &Call) -> Vec<Value> {
        call.arguments.iter().map(|&slot| self.read_bits(Operand::Slot(slot), Number::Long)).collect()
    }

    fn define_result(&mut self, call: &Call, bits: Value) {
        for shape in Shapes::of_type(self.machine.linker[call.method].handle.result) {
            let value = self.out.value_of(type_of(shape), bits);
            self.define(call.target, shape, value);
        }
    }

    fn call_of_leaf(&mut self, call: &Call) {
        if let Some(result) = self.intrinsic(call) {
            let bits = self.out.bits_of(result);
            return self.define_result(call, bits);
        }
        for (place, bits) in self.argument_bits(call).into_iter().enumerate() {
            self.out.set_context_variable(offset_of!(Context, arguments) + place * size_of::<u64>(), bits);
        }
        let context = self.out.context();
        let method = self.out.constant(I64, call.method.0.into());
        let results = self.call_function(call_leaf as *const (), &[context, method], &[I64; 2]);
        let must_stop = self.out.compare(IntCC::SignedLessThan, results[1], 0);
        self.stop_if(must_stop);
        self.define_result(call, results[0]);
    }

    fn call_of_code(&mut self, call: &Call) {
        if call.dispatch == Dispatch::Checked {
            self.non_null(call.arguments[0]);
        }
        let code = if call.dispatch == Dispatch::Virtual {
            self.select(call)
        } else {
            let table = self.out.reloaded_constant(offset_of!(Context, code));
            self.out.load(I64, Memory::Reloaded, table, call.method.index() * size_of::<CodeAddress>())
        };

        let mut arguments = self.argument_bits(call);
        let in_frame: Vec<Spill> =
            (0..).map(|place| call.frame.plus(place)).zip(arguments.clone()).skip(REGISTER_ARGUMENTS).collect();
        frame::write(&mut self.out, self.frame.address, &in_frame);
        let callee_frame = self.out.add(self.frame.address, offset_of(call.frame) as i64);
        let fuel = self.out.builder.use_var(self.fuel);
        // The callee does not look at the registers beyond its arguments.
        arguments.truncate(REGISTER_ARGUMENTS);
        arguments.splice(0..0, [callee_frame, fuel]);

        let spills = self.spills_across(call);
        let results = self.call_address(code, &arguments, &[I64; 2]);
        let results = [results[0], results[1]];
        let block = self.out.new_cold_block();
        let has_stopped = self.out.compare(IntCC::SignedLessThan, results[1], 0);
        self.out.jump_if(has_stopped, block, &[]);
        let link = self.function.code.address(self.place + 1);
        let link_slot = call.frame.plus(call.arguments.len());
        self.stops.add_unwinding(Unwinding { block, spills, link_slot, link, results });

        self.out.builder.def_var(self.fuel, results[1]);
        self.frame.after_call(call.frame);
        self.define_result(call, results[0]);
    }

    fn spills_across(&mut self, call: &Call) -> Vec<Spill> {
        let is_needed =
            |slot: Slot| slot < call.frame && self.liveness.is_live_across(self.code, self.place, slot.index());
        self.frame.spills(&mut self.out, is_needed)
    }

    /// The code that a virtual call runs. It stops where the handler would have something to learn.
    fn select(&mut self, call: &Call) -> Value {
        let receiver = self.reference(call.arguments[0]);
        let class = self.class_of(receiver);
        if self.code.profiles_receivers {
            self.stop_for_new_receiver(class);
        }
        self.tables.targets.add_row(call.method.0);
        let row = self.row::<Target>(offset_of!(Context, targets), call.method.0);
        let target = self.answer_in::<Target>(row, Memory::Reloaded, class);
        let code = self.out.load(I64, Memory::Constant, target, offset_of!(Target, code));
        let is_unknown = self.out.compare(IntCC::Equal, code, 0);
        self.stop_if(is_unknown);
        code
    }

    /// As `Receivers::admit`.
    fn stop_for_new_receiver(&mut self, class: Value) {
        let address = self.out.constant(I64, self.function.code.address_of_receivers(self.place).to_link());
        let [first, second] = [0, size_of::<u32>()].map(|offset| self.out.load(I32, Memory::Constant, address, offset));
        let is_not_first = self.out.ins().icmp(IntCC::NotEqual, first, class);
        let is_not_second = self.out.ins().icmp(IntCC::NotEqual, second, class);
        let has_room = self.out.compare(IntCC::NotEqual, first, Receivers::MANY.into());
        let is_neither = self.out.ins().band(is_not_first, is_not_second);
        let is_new = self.out.ins().band(is_neither, has_room);
        self.stop_if(is_new);
    }
}
