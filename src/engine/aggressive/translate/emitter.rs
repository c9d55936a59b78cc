//! The code emitted so far, whose last instructions can still be changed or taken back.

use crate::engine::aggressive::ir::{
    Instruction, Label, MapId, MethodScope, Op, Operand, Position, RegisterCode, ScopeId, Slot, SlotMap,
};
use crate::program::Pc;

/// How many slots are remembered to hold no null.
const REMEMBERED_CHECKS: usize = 16;

#[derive(Default)]
pub struct Emitter<'p> {
    instructions: Vec<Instruction>,
    /// Rare paths, which go after everything else.
    cold: Vec<Instruction>,
    pub scopes: Vec<MethodScope<'p>>,
    maps: Vec<SlotMap>,
    label_count: u32,
    frame_slots: usize,
    /// The instructions before this one are final: a label, or the edge of a handler's range, lies between.
    fence: usize,
    /// Slots that hold no null until they are written or a label is reached, the latest first.
    checked: Vec<Slot>,
    /// Slots that hold no null for as long as a method that is being translated runs.
    pub receivers: Vec<Slot>,
    /// The stack instructions of all inlined methods.
    pub inlined_size: usize,
}

impl<'p> Emitter<'p> {
    pub fn emit(&mut self, op: Op, position: Position, map: Option<MapId>, is_observed: bool) {
        self.learn_from(&op);
        let is_label = matches!(op, Op::Label(_));
        self.instructions.push(Instruction { op, position, map, is_observed });
        if is_label {
            self.fence();
        }
    }

    /// Notes which slots hold no null once the operation has completed.
    fn learn_from(&mut self, op: &Op) {
        match *op {
            Op::Load { source: Operand::Field { object, .. }, .. }
            | Op::Store { place: Operand::Field { object, .. }, .. }
            | Op::NullCheck { object, .. }
            | Op::Guard { object, .. }
            | Op::Enter(object) => self.assume_checked(object),
            Op::Call(ref call) => self.checked.retain(|&slot| slot < call.frame),
            Op::Initialize { frame, .. } => self.checked.retain(|&slot| slot < frame),
            Op::Label(_) => self.checked.clear(),
            _ => {}
        }
        if let Some((target, _)) = op.written() {
            let is_new = matches!(op, Op::New { .. } | Op::NewArray { .. } | Op::Literal { .. });
            self.overwrite(target, is_new);
        }
    }

    /// Makes all instructions so far final.
    pub fn fence(&mut self) {
        self.fence = self.instructions.len();
    }

    /// The instructions that can still be changed.
    pub fn recent(&self) -> &[Instruction] {
        &self.instructions[self.fence..]
    }

    /// The last instruction, if it can still be changed and writes this slot.
    pub fn producer(&mut self, slot: Slot) -> Option<&mut Instruction> {
        let last = self.instructions[self.fence..].last_mut()?;
        let (target, _) = last.op.written()?;
        if target == slot { Some(last) } else { None }
    }

    pub fn take_back(&mut self) {
        self.instructions.pop();
    }

    /// Removes the instruction at this place among the recent ones.
    pub fn remove_recent(&mut self, place: usize) -> Instruction {
        self.instructions.remove(self.fence + place)
    }

    /// Makes the producer of `from` write `to` instead.
    pub fn retarget(&mut self, from: Slot, to: Slot) {
        self.producer(from).expect("the caller has found it").op.retarget(to);
        let is_checked = self.is_checked(from);
        self.overwrite(from, false);
        self.overwrite(to, is_checked);
    }

    /// Where the next instruction will stand.
    pub fn end(&self) -> usize {
        self.instructions.len()
    }

    /// Moves the instructions from `start` on out of the common path.
    pub fn make_cold(&mut self, start: usize) {
        self.cold.extend(self.instructions.drain(start..));
        self.fence();
    }

    pub fn is_checked(&self, slot: Slot) -> bool {
        self.checked.contains(&slot) || self.receivers.contains(&slot)
    }

    fn assume_checked(&mut self, slot: Slot) {
        if !self.is_checked(slot) {
            self.checked.truncate(REMEMBERED_CHECKS);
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

    /// Makes the frame reach this slot.
    pub fn use_slot(&mut self, slot: Slot) {
        self.frame_slots = self.frame_slots.max(slot.index() + 1);
    }

    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    pub fn add_scope(&mut self, scope: MethodScope<'p>) -> ScopeId {
        self.scopes.push(scope);
        ScopeId(self.scopes.len() as u32 - 1)
    }

    pub fn add_map(&mut self, map: SlotMap) -> MapId {
        if self.maps.last() != Some(&map) {
            self.maps.push(map);
        }
        MapId(self.maps.len() as u32 - 1)
    }

    pub fn finish(self, loops: Vec<(Pc, Label)>, link: Slot, profiles_receivers: bool) -> RegisterCode<'p> {
        let Self { mut instructions, mut cold, scopes, maps, label_count, frame_slots, .. } = self;
        instructions.append(&mut cold);
        let label_count = label_count as usize;
        RegisterCode { instructions, scopes, maps, label_count, loops, link, frame_slots, profiles_receivers }
    }
}
