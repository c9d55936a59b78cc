//! Cranelift's builder, with the few shapes of code that every part needs.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{AliasRegionData, Block, BlockArg, InstBuilder, MemFlagsData, Type, Value};
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder};
use rustc_hash::FxHashMap;

use crate::engine::aggressive::native::context::Context;
use crate::engine::aggressive::native::facts::Shapes;
use crate::engine::linker::FieldId;

/// A part of memory that overlaps no other. A store to one lets Cranelift keep what it has loaded from the others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Memory {
    Frame,
    Field(FieldId),
    /// Of arrays whose elements have this many bytes.
    Elements(usize),
    ReferenceElements,
    LockWord,
    /// The field of the context at this offset.
    Context(usize),
    /// What no machine code loads after it has stored there.
    Other,
    /// It does not change, but is cheaper to load again after a call than to keep in a register.
    Reloaded,
    /// It does not change while machine code runs.
    Constant,
    /// The same, and it may be read before the checks that stand before the read.
    HoistableConstant,
}

pub struct Emitter<'a> {
    pub builder: FunctionBuilder<'a>,
    context: *mut Context,
    regions: FxHashMap<Memory, MemFlagsData>,
    /// Whether control can reach the end of what has been emitted.
    pub is_open: bool,
    /// Whether the block at hand seldom runs, and so the blocks that continue it.
    pub is_cold: bool,
}

pub fn type_of(shape: Shapes) -> Type {
    match shape {
        Shapes::I32 => I32,
        Shapes::F32 => F32,
        Shapes::F64 => F64,
        _ => I64,
    }
}

impl<'a> Emitter<'a> {
    pub fn new(builder: FunctionBuilder<'a>, context: *mut Context) -> Self {
        Self { builder, context, regions: FxHashMap::default(), is_open: false, is_cold: false }
    }

    /// Gives the parameters.
    pub fn begin_function(&mut self) -> Vec<Value> {
        let block = self.builder.create_block();
        self.builder.append_block_params_for_function_params(block);
        self.continue_in(block);
        self.builder.block_params(block).to_vec()
    }

    pub fn ins<'b>(&'b mut self) -> FuncInstBuilder<'b, 'a> {
        self.builder.ins()
    }

    pub fn new_block(&mut self) -> Block {
        if self.is_cold { self.new_cold_block() } else { self.builder.create_block() }
    }

    pub fn new_cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    pub fn switch_to(&mut self, block: Block) {
        self.builder.switch_to_block(block);
        self.is_open = true;
    }

    /// For a block to which no further jump will be made.
    pub fn continue_in(&mut self, block: Block) {
        self.builder.seal_block(block);
        self.switch_to(block);
    }

    pub fn jump(&mut self, to: Block, arguments: &[Value]) {
        self.ins().jump(to, &block_arguments(arguments));
        self.is_open = false;
    }

    /// Goes on in a new block unless the condition holds.
    pub fn jump_if(&mut self, condition: Value, to: Block, arguments: &[Value]) {
        let next = self.new_block();
        self.ins().brif(condition, to, &block_arguments(arguments), next, &[]);
        self.continue_in(next);
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.builder.func.dfg.value_type(value)
    }

    pub fn constant(&mut self, ty: Type, bits: u64) -> Value {
        match ty {
            F32 => self.ins().f32const(f32::from_bits(bits as u32)),
            F64 => self.ins().f64const(f64::from_bits(bits)),
            I64 => self.ins().iconst(I64, bits.cast_signed()),
            _ => self.ins().iconst(ty, i64::from(bits as u32)),
        }
    }

    /// A constant of the same type as `like`.
    pub fn constant_like(&mut self, like: Value, number: i64) -> Value {
        self.constant(self.type_of(like), number.cast_unsigned())
    }

    pub fn add(&mut self, value: Value, number: i64) -> Value {
        let number = self.constant_like(value, number);
        self.ins().iadd(value, number)
    }

    pub fn mask(&mut self, value: Value, bits: u32) -> Value {
        let bits = self.constant_like(value, bits.into());
        self.ins().band(value, bits)
    }

    pub fn compare(&mut self, condition: IntCC, value: Value, number: i64) -> Value {
        let number = self.constant_like(value, number);
        self.ins().icmp(condition, value, number)
    }

    /// The address of an element of this size, which is a power of two.
    pub fn index(&mut self, start: Value, index: Value, element_bytes: usize) -> Value {
        let index = self.bits_of(index);
        let shift = self.constant(I64, element_bytes.ilog2().into());
        let distance = self.ins().ishl(index, shift);
        self.ins().iadd(start, distance)
    }

    /// A value as a slot holds it.
    pub fn bits_of(&mut self, value: Value) -> Value {
        match self.type_of(value) {
            I64 => value,
            F64 => self.ins().bitcast(I64, MemFlagsData::new(), value),
            F32 => {
                let bits = self.ins().bitcast(I32, MemFlagsData::new(), value);
                self.ins().uextend(I64, bits)
            }
            _ => self.ins().uextend(I64, value),
        }
    }

    /// The inverse of [`Self::bits_of`].
    pub fn value_of(&mut self, ty: Type, bits: Value) -> Value {
        match ty {
            I64 => bits,
            F64 => self.ins().bitcast(F64, MemFlagsData::new(), bits),
            F32 => {
                let low = self.ins().ireduce(I32, bits);
                self.ins().bitcast(F32, MemFlagsData::new(), low)
            }
            _ => self.ins().ireduce(ty, bits),
        }
    }

    pub fn load(&mut self, ty: Type, memory: Memory, address: Value, offset: usize) -> Value {
        let flags = self.flags(memory);
        self.ins().load(ty, flags, address, offset as i32)
    }

    pub fn store(&mut self, memory: Memory, address: Value, offset: usize, value: Value) {
        let flags = self.flags(memory);
        self.ins().store(flags, value, address, offset as i32);
    }

    pub fn context(&mut self) -> Value {
        self.constant(I64, self.context as u64)
    }

    /// A field of the context that stays as it is.
    pub fn context_constant(&mut self, ty: Type, offset: usize) -> Value {
        let context = self.context();
        self.load(ty, Memory::HoistableConstant, context, offset)
    }

    /// One that is needed too seldom to be hoisted.
    pub fn reloaded_constant(&mut self, offset: usize) -> Value {
        let context = self.context();
        self.load(I64, Memory::Reloaded, context, offset)
    }

    pub fn context_variable(&mut self, offset: usize) -> Value {
        let context = self.context();
        self.load(I64, Memory::Context(offset), context, offset)
    }

    pub fn set_context_variable(&mut self, offset: usize, value: Value) {
        let context = self.context();
        self.store(Memory::Context(offset), context, offset, value);
    }

    fn flags(&mut self, memory: Memory) -> MemFlagsData {
        let trusted = MemFlagsData::trusted();
        let user_id = self.regions.len() as u32;
        *self.regions.entry(memory).or_insert_with(|| match memory {
            Memory::Constant => trusted.with_readonly(),
            Memory::HoistableConstant => trusted.with_readonly().with_can_move(),
            _ => {
                let region = AliasRegionData { user_id, description: "".into() };
                trusted.with_alias_region(Some(self.builder.func.dfg.alias_regions.insert(region)))
            }
        })
    }
}

pub fn block_arguments(values: &[Value]) -> Vec<BlockArg> {
    values.iter().copied().map(BlockArg::Value).collect()
}
