//! The ways out of machine code, other than a return. They are gathered while the code is made, and emitted after it.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::emitter::Emitter;
use super::frame::{self, Spill};
use crate::engine::aggressive::ir::Slot;
use crate::engine::aggressive::native::context::{AT_REPLACED_LOOP, Context, STOPPED};
use crate::engine::aggressive::threaded::Address;

/// A stop at an instruction or a label. Its block takes the address, so that stops with the same values share one.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Stop {
    spills: Vec<Spill>,
    fuel: Value,
}

struct Place {
    block: Block,
    address: u64,
    stop: Block,
}

/// A call whose callee has stopped.
pub struct Unwinding {
    pub block: Block,
    pub spills: Vec<Spill>,
    pub link_slot: Slot,
    pub link: Address,
    /// What the callee has returned, which is passed on.
    pub results: [Value; 2],
}

#[derive(Default)]
pub struct Stops {
    blocks: FxHashMap<Stop, Block>,
    /// The same, in the order in which they were made.
    stops: Vec<(Block, Stop)>,
    unwindings: Vec<Unwinding>,
    /// A block of its own for each place, which keeps the address out of the common path.
    places: Vec<Place>,
    of_instruction: Option<Block>,
}

impl Stops {
    pub fn begin_instruction(&mut self) {
        self.of_instruction = None;
    }

    pub fn add_unwinding(&mut self, unwinding: Unwinding) {
        self.unwindings.push(unwinding);
    }

    fn block_for(&mut self, out: &mut Emitter, stop: Stop) -> Block {
        *self.blocks.entry(stop).or_insert_with_key(|stop| {
            let block = out.new_cold_block();
            out.builder.append_block_param(block, I64);
            self.stops.push((block, stop.clone()));
            block
        })
    }

    pub fn emit(&self, out: &mut Emitter, frame: Value) {
        self.emit_stops(out, frame);
        self.emit_unwindings(out, frame);
    }

    fn emit_stops(&self, out: &mut Emitter, frame: Value) {
        let tail = out.new_cold_block();
        let [address, fuel] = [I64; 2].map(|ty| out.builder.append_block_param(tail, ty));
        for place in &self.places {
            out.continue_in(place.block);
            let address = out.constant(I64, place.address);
            out.jump(place.stop, &[address]);
        }
        for (block, stop) in &self.stops {
            out.continue_in(*block);
            frame::write(out, frame, &stop.spills);
            let address = out.builder.block_params(*block)[0];
            out.jump(tail, &[address, stop.fuel]);
        }
        out.continue_in(tail);
        out.set_context_variable(offset_of!(Context, stopped_at), address);
        return_stopped(out, frame, fuel);
    }

    fn emit_unwindings(&self, out: &mut Emitter, frame: Value) {
        let tail = out.new_cold_block();
        let [link, innermost_frame, fuel] = [I64; 3].map(|ty| out.builder.append_block_param(tail, ty));
        for unwinding in &self.unwindings {
            out.continue_in(unwinding.block);
            let link = out.constant(I64, unwinding.link.to_link());
            frame::write(out, frame, &unwinding.spills);
            frame::write(out, frame, &[(unwinding.link_slot, link)]);
            out.jump(tail, &[link, unwinding.results[0], unwinding.results[1]]);
        }
        out.continue_in(tail);
        let known = out.context_variable(offset_of!(Context, innermost_link));
        let innermost = out.ins().select(known, known, link);
        out.set_context_variable(offset_of!(Context, innermost_link), innermost);
        out.ins().return_(&[innermost_frame, fuel]);
    }
}

pub fn return_stopped(out: &mut Emitter, frame: Value, fuel: Value) {
    let stopped = out.constant(I64, STOPPED.cast_unsigned());
    let negative = out.ins().isub(stopped, fuel);
    out.ins().return_(&[frame, negative]);
    out.is_open = false;
}

impl Lowering<'_, '_> {
    /// Stops before the instruction at hand if the condition holds.
    pub(super) fn stop_if(&mut self, condition: Value) {
        let block = self.stop_here();
        self.out.jump_if(condition, block, &[]);
    }

    pub(super) fn stop(&mut self) {
        let block = self.stop_here();
        self.out.jump(block, &[]);
    }

    pub(super) fn stop_for_replacement(&mut self) {
        let fuel = self.out.builder.use_var(self.fuel);
        let block = self.new_stop(AT_REPLACED_LOOP, fuel);
        self.out.jump(block, &[]);
    }

    /// Spends a unit of fuel on having come to the label at hand, and stops there if there was none.
    pub(super) fn spend_fuel_or_stop(&mut self) {
        let fuel = self.out.builder.use_var(self.fuel);
        let is_out = self.out.compare(IntCC::Equal, fuel, 0);
        let overdrawn = self.out.constant_like(fuel, -1);
        let block = self.new_stop(0, overdrawn);
        self.out.jump_if(is_out, block, &[]);
        self.add_fuel(-1);
    }

    /// Makes the instruction's stop now, so that branches which it is about to take can all use it.
    pub(super) fn prepare_stop(&mut self) {
        self.stop_here();
    }

    fn stop_here(&mut self) -> Block {
        if let Some(block) = self.stops.of_instruction {
            return block;
        }
        let fuel = self.out.builder.use_var(self.fuel);
        let block = self.new_stop(0, fuel);
        *self.stops.of_instruction.insert(block)
    }

    fn new_stop(&mut self, tag: u64, fuel: Value) -> Block {
        let live = self.liveness.before(self.place);
        let spills = self.frame.spills(&mut self.out, |slot| live.contains(slot.index()));
        let stop = self.stops.block_for(&mut self.out, Stop { spills, fuel });
        let block = self.out.new_cold_block();
        let address = self.function.code.address(self.place).to_link() + tag;
        self.stops.places.push(Place { block, address, stop });
        block
    }
}
