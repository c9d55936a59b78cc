//! The code emitted so far, whose last instructions can still be changed or taken back.

use crate::engine::aggressive::ir::{Body, Instruction, Label, MapId, Op, Operand, Position, Scope, Slot, SlotMap};
use crate::program::Pc;

#[derive(Default)]
pub struct Emitter<'p> {
    pub instructions: Vec<Instruction>,
    /// Rare paths, which go after everything else.
    pub cold: Vec<Instruction>,
    pub scopes: Vec<Scope<'p>>,
    maps: Vec<SlotMap>,
    label_count: u32,
    frame_slots: usize,
    /// The instructions before this one are final: a label, or the edge of a handler's range, lies between.
    fence: usize,
    /// Slots that hold no null until they are written or a label is reached.
    checked: Vec<Slot>,
    /// Slots that hold no null for as long as a method that is being translated runs.
    pub receivers: Vec<Slot>,
    /// The stack instructions of all inlined methods.
    pub inlined_size: usize,
}

impl<'p> Emitter<'p> {
    pub fn emit(&mut self, op: Op, position: Position, map: Option<MapId>, is_observed: bool) {
        match op {
            Op::Load { source: Operand::Field { object, .. }, .. }
            | Op::Store { place: Operand::Field { object, .. }, .. }
            | Op::NullCheck { object, .. }
            | Op::Guard { object, .. }
            | Op::Enter(object) => self.assume_checked(object),
            Op::Call(ref call) => self.checked.retain(|&slot| slot < call.frame),
            Op::Initialize { frame, .. } => self.checked.retain(|&slot| slot < frame),
            _ => {}
        }
        let is_new = matches!(op, Op::New { .. } | Op::NewArray { .. } | Op::Literal { .. });
        if let Some((target, _)) = op.written() {
            self.overwrite(target, is_new);
        }
        let is_label = matches!(op, Op::Label(_));
        self.instructions.push(Instruction { op, position, map, is_observed });
        if is_label {
            self.checked.clear();
            self.separate();
        }
    }

    pub fn separate(&mut self) {
        self.fence = self.instructions.len();
    }

    /// The instructions that can still be changed.
    pub fn recent(&mut self) -> &mut [Instruction] {
        &mut self.instructions[self.fence..]
    }

    /// The last instruction, if it can still be changed and writes this slot.
    pub fn producer(&mut self, slot: Slot) -> Option<&mut Instruction> {
        self.recent().last_mut().filter(|last| last.op.written().is_some_and(|(target, _)| target == slot))
    }

    /// Makes the last instruction write `to`, if it writes `from`.
    pub fn retarget(&mut self, from: Slot, to: Slot) -> bool {
        let Some(last) = self.producer(from) else { return false };
        last.op.retarget(to);
        let is_checked = self.is_checked(from);
        self.overwrite(from, false);
        self.overwrite(to, is_checked);
        true
    }

    pub fn is_checked(&self, slot: Slot) -> bool {
        self.checked.contains(&slot) || self.receivers.contains(&slot)
    }

    fn assume_checked(&mut self, slot: Slot) {
        const REMEMBERED: usize = 16;
        if !self.is_checked(slot) {
            self.checked.truncate(REMEMBERED);
            self.checked.insert(0, slot);
        }
    }

    fn overwrite(&mut self, slot: Slot, is_checked: bool) {
        self.use_slot(slot);
        self.checked.retain(|&other| other != slot);
        if is_checked {
            self.assume_checked(slot);
        }
    }

    pub fn use_slot(&mut self, slot: Slot) {
        self.frame_slots = self.frame_slots.max(slot.index() + 1);
    }

    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    pub fn add_map(&mut self, map: SlotMap) -> MapId {
        if self.maps.last() != Some(&map) {
            self.maps.push(map);
        }
        MapId(self.maps.len() as u32 - 1)
    }

    pub fn finish(mut self, loops: Vec<(Pc, Label)>, link: Slot) -> Body<'p> {
        self.instructions.append(&mut self.cold);
        let Self { instructions, scopes, maps, label_count, frame_slots, .. } = self;
        Body { instructions, scopes, maps, label_count: label_count as usize, loops, link, frame_slots }
    }
}
