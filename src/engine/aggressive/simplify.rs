//! Tidies the control flow of register code, so that the common path takes few jumps.

use fixedbitset::FixedBitSet;

use super::ir::{Instruction, Label, Number, Op, Operand, RegisterCode, Slot, Test};
use crate::program::{BinOp, operators};

/// How many instructions a jump is followed through.
const LOOK_AHEAD: usize = 6;

/// Frames of up to this many slots need no `Reserve`, since every call leaves that much room.
pub const SMALL_FRAME: usize = 64;

/// A step from valid register code to valid register code.
pub type Pass = fn(&mut RegisterCode);

pub const PASSES: [(&str, Pass); 7] = [
    ("dropping the reservation", drop_needless_reservation),
    ("moving handlers aside", move_handlers_aside),
    ("threading jumps", thread_jumps),
    ("removing unused code", remove_unused),
    ("shortening jumps", shorten_jumps),
    ("removing unused code again", remove_unused),
    ("fusing steps", fuse_steps),
];

fn drop_needless_reservation(code: &mut RegisterCode) {
    if code.frame_slots <= SMALL_FRAME {
        code.instructions.retain(|instruction| instruction.op != Op::Reserve);
    }
}

/// Moves the handlers that only pass an exception on, as those of `synchronized` and `finally` do, to the end.
fn move_handlers_aside(code: &mut RegisterCode) {
    let handlers = handler_labels(code);
    let mut common = Vec::with_capacity(code.instructions.len());
    let mut rare = Vec::new();
    for run in code.instructions.split_inclusive(|instruction| !instruction.op.falls_through()) {
        let is_handler = matches!(run[0].op, Op::Label(label) if handlers.contains(label.index()));
        let rethrows = matches!(run[run.len() - 1].op, Op::Throw(_));
        if is_handler && rethrows {
            rare.extend_from_slice(run);
        } else {
            common.extend_from_slice(run);
        }
    }
    common.append(&mut rare);
    code.instructions = common;
}

fn handler_labels(code: &RegisterCode) -> FixedBitSet {
    code.scopes.iter().flat_map(|scope| scope.handlers.iter().flatten()).map(|entry| entry.label.index()).collect()
}

/// Where each label stands among the instructions.
fn label_places(code: &RegisterCode) -> Vec<usize> {
    let mut places = vec![0; code.label_count];
    for (place, instruction) in code.instructions.iter().enumerate() {
        if let Op::Label(label) = instruction.op {
            places[label.index()] = place;
        }
    }
    places
}

/// Jump threading: an instruction whose sequel is certain goes there at once.
///
/// An inlined `boolean` method ends in `t ← 1; jump exit`, and its caller goes on with `exit: if t = 0 go to no`.
/// The load then becomes a jump past that branch. Likewise a jump to a jump or to a return becomes a copy of it.
fn thread_jumps(code: &mut RegisterCode) {
    let places = label_places(code);
    let mut changes = Vec::new();
    let mut new_labels = NewLabels { first: code.label_count, places: Vec::new() };
    for (place, instruction) in code.instructions.iter().enumerate() {
        let shortcut = match instruction.op {
            Op::Load { target, source: Operand::Constant(value), .. } => {
                match follow_constant(code, &places, place + 1, target, value) {
                    Some(Sequel::Return(number, value)) => Op::Return(number, value),
                    Some(Sequel::Place(next)) => Op::Jump(new_labels.label_at(code, next)),
                    None => continue,
                }
            }
            Op::Jump(to) => match first_operation(code, places[to.index()]) {
                Some(op @ Op::Return(_, value)) if value.is_simple() => op.clone(),
                Some(op @ Op::Jump(_)) => op.clone(),
                _ => continue,
            },
            _ => continue,
        };
        changes.push((place, shortcut));
    }
    for (place, op) in changes {
        code.instructions[place].op = op;
    }
    new_labels.insert_into(code);
}

fn first_operation<'a>(code: &'a RegisterCode, place: usize) -> Option<&'a Op> {
    code.instructions[place..].iter().map(|instruction| &instruction.op).find(|op| !matches!(op, Op::Label(_)))
}

/// What is certain to come next.
enum Sequel {
    /// The instruction at this place, where the known slot is dead.
    Place(usize),
    Return(Number, Operand),
}

/// Follows control forwards from `start`, where `slot` holds `value`, until that value has been used up.
fn follow_constant(code: &RegisterCode, places: &[usize], start: usize, slot: Slot, mut value: u64) -> Option<Sequel> {
    let mut place = start;
    for _ in 0..LOOK_AHEAD {
        // A backward jump has to stay, since it is where a loop spends its fuel.
        if place < start {
            return None;
        }
        place = match code.instructions.get(place)?.op {
            Op::Label(_) => place + 1,
            Op::Jump(to) => places[to.index()],
            Op::Unary { target, op, source } if target == slot && source == slot => {
                value = op.apply(value);
                place + 1
            }
            Op::Return(number, Operand::Slot(returned)) if returned == slot => {
                return Some(Sequel::Return(number, Operand::Constant(value)));
            }
            Op::Branch { test, to, consumes: true } if test.left == Operand::Slot(slot) => {
                let is_taken = decide(test, value)?;
                return Some(Sequel::Place(if is_taken { places[to.index()] } else { place + 1 }));
            }
            _ => return None,
        };
    }
    None
}

/// The result of a test whose left operand is known, if its right one is a constant.
fn decide(test: Test, left: u64) -> Option<bool> {
    let Operand::Constant(right) = test.right else { return None };
    let holds = operators::binary(test.op, test.number.ty(), left, right)? != 0;
    Some(holds != test.negated)
}

/// Labels that are yet to be inserted. They have no map, but only a backward jump can stop at its label.
struct NewLabels {
    first: usize,
    /// The instruction that each will stand before.
    places: Vec<usize>,
}

impl NewLabels {
    fn label_at(&mut self, code: &RegisterCode, place: usize) -> Label {
        if let Op::Label(label) = code.instructions[place].op {
            return label;
        }
        self.places.push(place);
        Label((self.first + self.places.len() - 1) as u32)
    }

    fn insert_into(self, code: &mut RegisterCode) {
        code.label_count += self.places.len();
        let mut labels: Vec<_> = self.places.into_iter().zip(self.first as u32..).collect();
        labels.sort_unstable();
        let mut labels = labels.into_iter().peekable();
        for (place, instruction) in std::mem::take(&mut code.instructions).into_iter().enumerate() {
            while let Some((_, label)) = labels.next_if(|&(at, _)| at == place) {
                let op = Op::Label(Label(label));
                code.instructions.push(Instruction {
                    op,
                    position: instruction.position,
                    map: None,
                    is_observed: false,
                });
            }
            code.instructions.push(instruction);
        }
    }
}

/// Drops the labels that nothing names, and the code that nothing reaches.
fn remove_unused(code: &mut RegisterCode) {
    let mut used = handler_labels(code);
    used.grow(code.label_count);
    used.insert(Label::ENTRY.index());
    for (_, head) in &code.loops {
        used.insert(head.index());
    }
    for instruction in &code.instructions {
        instruction.op.each_label(|label| used.insert(label.index()));
    }

    let mut is_reached = true;
    code.instructions.retain(|instruction| {
        let is_kept = match instruction.op {
            Op::Label(label) => used.contains(label.index()),
            _ => is_reached,
        };
        if is_kept {
            is_reached = instruction.op.falls_through();
        }
        is_kept
    });
}

/// Drops a jump to the next instruction, and turns a branch around a jump into one branch.
fn shorten_jumps(code: &mut RegisterCode) {
    let mut kept: Vec<Instruction> = Vec::with_capacity(code.instructions.len());
    for (place, instruction) in code.instructions.iter().enumerate() {
        // Only the very next label will do. Control must not fall through another, whose map is not true of it.
        let (&Op::Jump(far), Some(next @ &Instruction { op: Op::Label(near), .. })) =
            (&instruction.op, code.instructions.get(place + 1))
        else {
            kept.push(instruction.clone());
            continue;
        };
        match kept.last_mut().map(|last| &mut last.op) {
            // A thread that stops at adjacent labels goes by the map of the last.
            Some(Op::Label(_)) if next.map.is_none() => kept.push(instruction.clone()),
            _ if far == near => {}
            Some(Op::Branch { test, to, .. }) if *to == near => {
                *test = test.opposite();
                *to = far;
            }
            _ => kept.push(instruction.clone()),
        }
    }
    code.instructions = kept;
}

/// Fuses a loop's increment with its test.
fn fuse_steps(code: &mut RegisterCode) {
    let mut kept: Vec<Instruction> = Vec::with_capacity(code.instructions.len());
    for instruction in std::mem::take(&mut code.instructions) {
        if let Some(increment) = kept.last_mut()
            && let Some(step) = step_of(&increment.op, &instruction.op)
        {
            increment.op = step;
            // Only the test can throw.
            increment.position = instruction.position;
        } else {
            kept.push(instruction);
        }
    }
    code.instructions = kept;
}

fn step_of(increment: &Op, branch: &Op) -> Option<Op> {
    let Op::Binary { target: counter, op, number: Number::Int, left, right } = *increment else { return None };
    let Op::Branch { test, to, .. } = *branch else { return None };
    let step = match (op, right) {
        (BinOp::Add, _) if right.is_simple() => right,
        (BinOp::Subtract, Operand::Constant(step)) => Operand::Constant(operators::negate(Number::Int.ty(), step)),
        _ => return None,
    };
    let tests_counter = left == Operand::Slot(counter) && test.left == left && test.number == Number::Int;
    let has_plain_limit =
        !test.right.reads(counter) && !matches!(test.right, Operand::Element { .. } | Operand::Static { .. });
    (tests_counter && has_plain_limit).then_some(Op::Step { counter, step, test, to })
}
