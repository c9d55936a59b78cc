//! The native methods that machine code does itself: single instructions of the processor, and short loops over text.
//!
//! They have the results of `natives`, and spend no fuel. Where the native would throw, they stop.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use super::emitter::Memory;
use crate::engine::aggressive::ir::{Call, Number, Operand, Slot};
use crate::engine::aggressive::native::facts::Shapes;
use crate::engine::linker::Intrinsic;
use crate::heap::ARRAY_ELEMENTS;

const CHAR_BYTES: usize = size_of::<u16>();

impl Lowering<'_, '_> {
    pub(super) fn intrinsic(&mut self, call: &Call) -> Option<Value> {
        let arguments = &call.arguments;
        Some(match self.machine.linker[call.method].intrinsic? {
            Intrinsic::SameBits => self.read_bits(Operand::Slot(arguments[0]), Number::Long),
            rounding @ (Intrinsic::Floor | Intrinsic::Ceiling | Intrinsic::Nearest) => {
                let number = self.frame.get(&mut self.out, arguments[0], Shapes::F64);

                match rounding {
                    Intrinsic::Floor => self.out.ins().floor(number),
                    Intrinsic::Ceiling => self.out.ins().ceil(number),
                    _ => self.out.ins().nearest(number),
                }
            }
            Intrinsic::Hash => self.hash(arguments[0]),
            Intrinsic::Mismatch => self.mismatch(arguments),
            _ => return None,
        })
    }

    fn hash(&mut self, text: Slot) -> Value {
        let text = self.non_null(text);
        let length = self.length_of(text);
        let start = self.address_of(text);
        let [head, done] = [(); 2].map(|()| self.out.new_block());
        let [index, hash] = [I32; 2].map(|ty| self.out.builder.append_block_param(head, ty));
        let zero = self.out.constant(I32, 0);
        self.out.jump(head, &[zero, zero]);

        self.out.switch_to(head);
        let is_at_end = self.out.ins().icmp(IntCC::Equal, index, length);
        self.out.jump_if(is_at_end, done, &[]);
        let unit = self.char_at(start, index);
        let factor = self.out.constant(I32, 31);
        let scaled = self.out.ins().imul(hash, factor);
        let next_hash = self.out.ins().iadd(scaled, unit);
        let next = self.out.add(index, 1);
        self.out.jump(head, &[next, next_hash]);
        self.out.builder.seal_block(head);
        self.out.continue_in(done);
        hash
    }

    /// The arguments are two arrays, each with an offset, and a length.
    fn mismatch(&mut self, arguments: &[Slot]) -> Value {
        let length = self.frame.get(&mut self.out, arguments[4], Shapes::I32);
        let first = self.start_of_range(arguments[0], arguments[1], length);
        let second = self.start_of_range(arguments[2], arguments[3], length);
        let [head, done] = [(); 2].map(|()| self.out.new_block());
        let [index, result] = [head, done].map(|block| self.out.builder.append_block_param(block, I32));
        let zero = self.out.constant(I32, 0);
        self.out.jump(head, &[zero]);

        self.out.switch_to(head);
        let is_at_end = self.out.ins().icmp(IntCC::Equal, index, length);
        let nowhere = self.out.constant_like(index, -1);
        self.out.jump_if(is_at_end, done, &[nowhere]);
        let [left, right] = [first, second].map(|start| self.char_at(start, index));
        let differs = self.out.ins().icmp(IntCC::NotEqual, left, right);
        self.out.jump_if(differs, done, &[index]);
        let next = self.out.add(index, 1);
        self.out.jump(head, &[next]);
        self.out.builder.seal_block(head);
        self.out.continue_in(done);
        result
    }

    /// The address of the array, moved on by the offset. Without their signs, negative numbers lie past its end.
    fn start_of_range(&mut self, array: Slot, offset: Slot, length: Value) -> Value {
        let array = self.non_null(array);
        let offset = self.frame.get(&mut self.out, offset, Shapes::I32);
        let size = self.length_of(array);
        let [wide_offset, length, size] = [offset, length, size].map(|number| self.out.ins().uextend(I64, number));
        let end = self.out.ins().iadd(wide_offset, length);
        let is_outside = self.out.ins().icmp(IntCC::UnsignedGreaterThan, end, size);
        self.stop_if(is_outside);
        let start = self.address_of(array);
        self.out.index(start, offset, CHAR_BYTES)
    }

    fn char_at(&mut self, start: Value, index: Value) -> Value {
        let address = self.out.index(start, index, CHAR_BYTES);
        let unit = self.out.load(I16, Memory::Elements(CHAR_BYTES), address, ARRAY_ELEMENTS.0 as usize);
        self.out.ins().uextend(I32, unit)
    }
}
