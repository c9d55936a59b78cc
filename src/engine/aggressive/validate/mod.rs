//! A validator of register code, which debug builds run after each stage.
//!
//! The handlers trust the register code as far as the verifier has checked the stack code, so a slip in between would
//! corrupt the VM in silence. This is a second verifier, which knows nothing of the translator.
//!
//! - *Structure*: slots lie in the frame and spare the link, labels are placed once, control never runs off the end,
//!   operands come in the pairs that have handlers, and there is a map wherever a thread can stop.
//! - *Types*, in [`kinds`]: every slot that is read holds the right kind of value on all paths, exception edges
//!   included, and every map is true and complete.

mod kinds;
#[cfg(test)]
mod tests;

use std::fmt::Write;

use super::ir::{Call, Instruction, Label, Op, Operand, RegisterCode, Slot, Test};
use super::simplify::SMALL_FRAME;
use super::translate::COPIED_ARGUMENTS;
use crate::engine::linker::Linker;

/// What is wrong, and at which instruction.
pub type Flaw = String;

pub fn validate(code: &RegisterCode, linker: &Linker) -> Result<(), Flaw> {
    let structure = Structure::of(code)?;
    structure.check_entries()?;
    for (place, instruction) in code.instructions.iter().enumerate() {
        structure.check(place, instruction).map_err(|flaw| format!("at {place}: {flaw}"))?;
    }
    kinds::check(code, linker, &structure.labels)
}

pub fn listing(code: &RegisterCode) -> String {
    let mut text = String::new();
    for (place, instruction) in code.instructions.iter().enumerate() {
        let references = instruction.map.map(|map| code.map(map).references.ones().collect::<Vec<_>>());
        let _ = writeln!(text, "{place:4} pc {:<4} {:?} {references:?}", instruction.position.pc, instruction.op);
    }
    text
}

fn require(condition: bool, flaw: &str) -> Result<(), Flaw> {
    if condition { Ok(()) } else { Err(flaw.into()) }
}

struct Structure<'a, 'p> {
    code: &'a RegisterCode<'p>,
    /// Where each label stands.
    labels: Vec<Option<usize>>,
}

impl<'a, 'p> Structure<'a, 'p> {
    fn of(code: &'a RegisterCode<'p>) -> Result<Self, Flaw> {
        let mut labels = vec![None; code.label_count];
        for (place, instruction) in code.instructions.iter().enumerate() {
            if let Op::Label(label) = instruction.op {
                let known = labels.get_mut(label.index()).ok_or("a label is not counted")?;
                require(known.is_none(), "a label is placed twice")?;
                *known = Some(place);
            }
        }
        Ok(Self { code, labels })
    }

    fn place_of(&self, label: Label) -> Result<usize, Flaw> {
        self.labels.get(label.index()).copied().flatten().ok_or_else(|| format!("{label:?} is not placed"))
    }

    /// The places at which control comes in or goes out.
    fn check_entries(&self) -> Result<(), Flaw> {
        let code = self.code;
        require(self.place_of(Label::ENTRY)? == 0, "the code does not begin with its entry")?;
        require(code.instructions.last().is_some_and(|last| !last.op.falls_through()), "control runs off the end")?;
        require(code.link.index() < code.frame_slots, "the link lies outside the frame")?;
        let reserves = code.instructions.get(1).is_some_and(|first| first.op == Op::Reserve);
        require(reserves || code.frame_slots <= SMALL_FRAME, "a large frame is not reserved")?;

        self.check_safepoint(Label::ENTRY)?;
        for &(_, head) in &code.loops {
            self.check_safepoint(head)?;
        }
        for handler in code.scopes.iter().flat_map(|scope| scope.handlers.iter().flatten()) {
            self.check_safepoint(handler.label)?;
            self.check_slot(handler.exception)?;
        }
        Ok(())
    }

    /// Labels take no room, so a thread that stops at one goes by the map of the last before the next operation.
    fn check_safepoint(&self, label: Label) -> Result<(), Flaw> {
        let following = &self.code.instructions[self.place_of(label)?..];
        let last = following.iter().take_while(|instruction| matches!(instruction.op, Op::Label(_))).last();
        require(last.is_some_and(|label| label.map.is_some()), "a thread can stop at a label without a map")
    }

    fn check_slot(&self, slot: Slot) -> Result<(), Flaw> {
        require(slot.index() < self.code.frame_slots, "a slot lies outside the frame")?;
        require(slot != self.code.link, "the link is used as a value")
    }

    fn check(&self, place: usize, instruction: &Instruction) -> Result<(), Flaw> {
        let op = &instruction.op;
        let written = op.written().map(|(target, _)| target);
        for slot in op.operands().into_iter().flat_map(Operand::slots).chain(written) {
            self.check_slot(slot)?;
        }
        match instruction.map.map(|map| self.code.map(map)) {
            Some(map) => {
                require(map.references.is_disjoint(&map.primitives), "a map gives a slot two kinds")?;
                for slot in map.references.ones().chain(map.primitives.ones()) {
                    self.check_slot(Slot(slot as u32))?;
                }
            }
            None => require(!can_stop(instruction), "a thread can stop here without a map")?,
        }

        let mut targets = Vec::new();
        op.each_label(|label| targets.push(label));
        for target in targets {
            // A backward jump spends fuel.
            if self.place_of(target)? <= place {
                self.check_safepoint(target)?;
            }
        }
        self.check_operands(op)
    }

    /// What the encoder takes for granted.
    fn check_operands(&self, op: &Op) -> Result<(), Flaw> {
        let can_test = |test: Test| Operand::can_pair(test.op, test.number, test.left, test.right);
        let is_place =
            |place| matches!(place, Operand::Field { .. } | Operand::Element { .. } | Operand::Static { .. });
        let is_encodable = match *op {
            Op::Binary { op, number, left, right, .. } => Operand::can_pair(op, number, left, right),
            Op::Compare { test, .. } | Op::Branch { test, .. } => can_test(test),
            Op::Store { place, value, .. } | Op::Update { place, value, .. } => is_place(place) && value.is_simple(),
            Op::CompareAndSet { place, .. } => matches!(place, Operand::Field { .. }),
            Op::Step { counter, step, test, .. } => step.is_simple() && test.left == Operand::Slot(counter),
            Op::Switch { ref cases, .. } => cases.is_sorted_by(|low, high| low.0 < high.0),

            Op::Initialize { frame, .. } => frame.index() < self.code.frame_slots,
            Op::Call(ref call) => self.is_encodable_call(call),
            _ => true,
        };
        require(is_encodable, "no handler takes these operands")
    }

    fn is_encodable_call(&self, call: &Call) -> bool {
        let count = call.arguments.len();
        let are_in_place = (0..count).all(|index| call.arguments[index] == call.frame.plus(index));
        let link_fits = call.frame.plus(count).index() < self.code.frame_slots;
        call.frame > self.code.link && link_fits && (count <= COPIED_ARGUMENTS || are_in_place)
    }
}

/// Whether the instruction can block, collect or call, and is then repeated or returned to.
fn can_stop(instruction: &Instruction) -> bool {
    match instruction.op {
        Op::New { .. } | Op::NewArray { .. } | Op::Call(_) | Op::Initialize { .. } | Op::Enter(_) | Op::Exit(_) => true,
        // It only writes to the log.
        Op::Construction { .. } => false,
        _ => instruction.is_observed,
    }
}
