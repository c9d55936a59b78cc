//! Where the value of each slot is: in Cranelift's variables, in the frame, or in both.
//!
//! A slot is *held* if variables have its value, and *dirty* if the frame lacks it. Each stop has to write the dirty
//! slots, and each held one competes for a register. So on the way into a loop, what the loop does not change is written
//! once, and what it does not use is let go.

use cranelift_codegen::ir::Value;
use cranelift_frontend::Variable;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::emitter::{Emitter, Memory, type_of};
use crate::engine::aggressive::ir::Slot;
use crate::engine::aggressive::native::facts::{Facts, Shapes};

#[derive(Clone)]
pub struct Residence {
    pub held: FixedBitSet,
    /// A subset of those.
    pub dirty: FixedBitSet,
}

impl Residence {
    pub fn all_in_frame(slots: usize) -> Self {
        Self { held: FixedBitSet::with_capacity(slots), dirty: FixedBitSet::with_capacity(slots) }
    }
}

/// A value that is yet to be written to its slot.
pub type Spill = (Slot, Value);

pub struct Frame {
    pub address: Value,
    /// Before the instruction at hand.
    pub facts: Facts,
    pub residence: Residence,
    /// A held slot has one for each of its shapes.
    variables: FxHashMap<(Slot, u8), Variable>,
}

impl Frame {
    pub fn new(address: Value, facts: Facts, slots: usize) -> Self {
        Self { address, facts, residence: Residence::all_in_frame(slots), variables: FxHashMap::default() }
    }

    fn variable(&mut self, out: &mut Emitter, slot: Slot, shape: Shapes) -> Variable {
        *self.variables.entry((slot, shape.bits())).or_insert_with(|| out.builder.declare_var(type_of(shape)))
    }

    pub fn get(&mut self, out: &mut Emitter, slot: Slot, shape: Shapes) -> Value {
        debug_assert!(self.facts[slot].shapes.contains(shape), "{slot:?} is no {shape:?}");
        self.hold(out, slot, self.facts[slot].shapes);
        let variable = self.variable(out, slot, shape);
        out.builder.use_var(variable)
    }

    /// In the shape that keeps all its bits. `None` for a unit.
    pub fn get_whole(&mut self, out: &mut Emitter, slot: Slot) -> Option<Value> {
        let shape = self.facts[slot].shapes.iter().next()?;
        Some(self.get(out, slot, shape))
    }

    /// To be called for each shape that the slot has from now on.
    pub fn set(&mut self, out: &mut Emitter, slot: Slot, shape: Shapes, value: Value) {
        let variable = self.variable(out, slot, shape);
        out.builder.def_var(variable, value);
        self.residence.held.insert(slot.index());
        self.residence.dirty.insert(slot.index());
    }

    fn hold(&mut self, out: &mut Emitter, slot: Slot, shapes: Shapes) {
        if self.residence.held.put(slot.index()) {
            return;
        }
        for shape in shapes {
            // A narrower value lies in the low half, which comes first.
            let value = out.load(type_of(shape), Memory::Frame, self.address, offset_of(slot));
            let variable = self.variable(out, slot, shape);
            out.builder.def_var(variable, value);
        }
    }

    /// The dirty slots among these.
    pub fn spills(&mut self, out: &mut Emitter, is_needed: impl Fn(Slot) -> bool) -> Vec<Spill> {
        let slots: Vec<_> = slots_in(&self.residence.dirty).filter(|&slot| is_needed(slot)).collect();
        slots.into_iter().filter_map(|slot| Some((slot, self.get_whole(out, slot)?))).collect()
    }

    /// After a call: the callee has taken the slots from `frame` on, and what the frame has is cheaper to load again
    /// than to keep.
    pub fn after_call(&mut self, frame: Slot) {
        self.residence.dirty.remove_range(frame.index()..);
        self.residence.held.clone_from(&self.residence.dirty);
    }

    /// Whether [`Self::move_to`] has anything to emit.
    pub fn differs_from(&self, wanted: &Residence, live: &FixedBitSet) -> bool {
        let must_write = |slot: usize| live.contains(slot) && !wanted.dirty.contains(slot);
        self.residence.dirty.ones().any(must_write) || !wanted.held.is_subset(&self.residence.held)
    }

    /// Puts the live slots where a label wants them, which has these facts.
    pub fn move_to(&mut self, out: &mut Emitter, wanted: &Residence, live: &FixedBitSet, facts: &Facts) {
        let must_write = |slot: Slot| live.contains(slot.index()) && !wanted.dirty.contains(slot.index());
        let spills = self.spills(out, must_write);
        write(out, self.address, &spills);
        for slot in slots_in(&wanted.held) {
            self.hold(out, slot, facts[slot].shapes);
        }
    }
}

pub fn write(out: &mut Emitter, frame: Value, spills: &[Spill]) {
    for &(slot, value) in spills {
        let bits = if out.type_of(value).bytes() == 8 { value } else { out.bits_of(value) };
        out.store(Memory::Frame, frame, offset_of(slot), bits);
    }
}

pub fn offset_of(slot: Slot) -> usize {
    slot.index() * size_of::<u64>()
}

pub fn slots_in(set: &FixedBitSet) -> impl Iterator<Item = Slot> {
    set.ones().map(|slot| Slot(slot as u32))
}
