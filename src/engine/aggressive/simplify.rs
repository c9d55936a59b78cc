//! Tidies the control flow of register code, so that the common path takes few jumps.

use fixedbitset::FixedBitSet;

use super::ir::{Body, Failure, Instruction, Label, Number, Op, Operand, Slot, Test};
use crate::engine::Fault;
use crate::program::{BinOp, operators};

/// How many instructions a jump is followed through.
const LOOK_AHEAD: usize = 6;

/// Frames of up to this many slots need no `Reserve`, since every call leaves that much room.
pub const SMALL_FRAME: usize = 64;

pub fn simplify(body: &mut Body) {
    if body.frame_slots <= SMALL_FRAME {
        body.instructions.retain(|instruction| instruction.op != Op::Reserve);
    }
    close(body);
    move_handlers_aside(body);
    thread_jumps(body);
    remove_unused(body);
    shorten_jumps(body);
    remove_unused(body);
    fuse_steps(body);
}

/// Code may end in an instruction that always throws, or in a label that nothing reaches.
fn close(body: &mut Body) {
    if let Some(last) = body.instructions.last().filter(|last| last.op.falls_through()) {
        let fault = Fault::new("InternalError", "control ran off the end of a method");
        body.instructions.push(Instruction { op: Op::Fail(Failure::Throw(Box::new(fault))), ..last.clone() });
    }
}

/// Moves the handlers that only pass an exception on, as those of `synchronized` and `finally` do, to the end.
fn move_handlers_aside(body: &mut Body) {
    let handlers = handler_labels(body);
    let (mut common, mut rare) = (Vec::with_capacity(body.instructions.len()), Vec::new());
    for run in body.instructions.split_inclusive(|instruction| !instruction.op.falls_through()) {
        let is_handler = matches!(run[0].op, Op::Label(label) if handlers.contains(label.index()));
        let rethrows = matches!(run[run.len() - 1].op, Op::Throw(_));
        if is_handler && rethrows && !common.is_empty() { &mut rare } else { &mut common }.extend_from_slice(run);
    }
    common.append(&mut rare);
    body.instructions = common;
}

fn handler_labels(body: &Body) -> FixedBitSet {
    body.scopes.iter().flat_map(|scope| scope.handlers.iter().flatten()).map(|(label, _)| label.index()).collect()
}

/// Where each label stands.
fn places(body: &Body) -> Vec<usize> {
    let mut places = vec![0; body.label_count];
    for (place, instruction) in body.instructions.iter().enumerate() {
        if let Op::Label(label) = instruction.op {
            places[label.index()] = place;
        }
    }
    places
}

/// What is certain to come next.
enum Sequel {
    /// The instruction at this place, where the known slot is dead.
    Place(usize),
    Return(Number, Operand),
}

/// Follows control forwards from `place`, where `slot` holds `value`, until that value has been used up.
fn follow(body: &Body, places: &[usize], mut place: usize, slot: Slot, mut value: u64) -> Option<Sequel> {
    let start = place;
    for _ in 0..LOOK_AHEAD {
        place = match body.instructions.get(place).filter(|_| place >= start)?.op {
            Op::Label(_) => place + 1,
            Op::Jump(to) => places[to.index()],
            Op::Unary { target, op, source } if target == slot && source == slot => {
                value = op.apply(value);
                place + 1
            }
            Op::Return(number, Operand::Slot(own)) if own == slot => {
                return Some(Sequel::Return(number, Operand::Constant(value)));
            }
            Op::Branch {
                test: Test { op, negated, number, left, right: Operand::Constant(right) },
                to,
                consumes: true,
            } if left == Operand::Slot(slot) => {
                let taken = (operators::binary(op, number.ty(), value, right)? != 0) != negated;
                return Some(Sequel::Place(if taken { places[to.index()] } else { place + 1 }));
            }
            _ => return None,
        };
    }
    None
}

/// A constant that is only tested or returned, such as the result of an inlined `boolean` method, becomes a jump.
fn thread_jumps(body: &mut Body) {
    let places = places(body);
    let (mut changes, mut new_labels) = (Vec::new(), Vec::new());
    for (place, instruction) in body.instructions.iter().enumerate() {
        match instruction.op {
            Op::Load { target, source: Operand::Constant(value), .. } => {
                match follow(body, &places, place + 1, target, value) {
                    Some(Sequel::Return(number, value)) => changes.push((place, Op::Return(number, value))),
                    Some(Sequel::Place(next)) => {
                        let label = if let Op::Label(label) = body.instructions[next].op {
                            label
                        } else {
                            // It has no map, but only a backward jump can stop at its label.
                            new_labels.push((next, Label((body.label_count + new_labels.len()) as u32)));
                            new_labels[new_labels.len() - 1].1
                        };
                        changes.push((place, Op::Jump(label)));
                    }
                    None => {}
                }
            }
            Op::Jump(to) => {
                let next = body.instructions[places[to.index()]..].iter().find(|next| !matches!(next.op, Op::Label(_)));
                match next.map(|next| &next.op) {
                    Some(op @ Op::Return(_, value)) if value.is_simple() => changes.push((place, op.clone())),
                    Some(op @ Op::Jump(_)) => changes.push((place, op.clone())),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    changes.into_iter().for_each(|(place, op)| body.instructions[place].op = op);
    body.label_count += new_labels.len();
    new_labels.sort_unstable_by_key(|&(place, label)| (place, label.0));
    let mut new_labels = new_labels.into_iter().peekable();
    for (place, instruction) in std::mem::take(&mut body.instructions).into_iter().enumerate() {
        while let Some((_, label)) = new_labels.next_if(|&(at, _)| at == place) {
            body.instructions.push(Instruction { op: Op::Label(label), map: None, is_observed: false, ..instruction });
        }
        body.instructions.push(instruction);
    }
}

/// Drops the labels that nothing names, and the code that nothing reaches.
fn remove_unused(body: &mut Body) {
    let mut used = handler_labels(body);
    used.extend(body.loops.iter().map(|(_, label)| label.index()).chain([0]));
    body.instructions
        .iter_mut()
        .for_each(|instruction| instruction.op.each_label(|label| used.grow_and_insert(label.index())));
    let mut is_reached = true;
    body.instructions.retain(|instruction| {
        let keep = if let Op::Label(label) = instruction.op { used.contains(label.index()) } else { is_reached };
        if keep {
            is_reached = instruction.op.falls_through();
        }
        keep
    });
}

/// Drops a jump to the next instruction, and turns a branch around a jump into one branch.
fn shorten_jumps(body: &mut Body) {
    let mut kept: Vec<Instruction> = Vec::with_capacity(body.instructions.len());
    for (place, instruction) in body.instructions.iter().enumerate() {
        let labels = body.instructions[place + 1..].iter().map_while(|next| match next.op {
            Op::Label(label) => Some(label),
            _ => None,
        });
        let is_next = |label| labels.clone().any(|next| next == label);
        match (kept.last_mut().map(|last| &mut last.op), &instruction.op) {
            (_, &Op::Jump(to)) if is_next(to) => {}
            (Some(Op::Branch { test, to, .. }), &Op::Jump(far)) if is_next(*to) => {
                (*test, *to) = (test.opposite(), far)
            }
            _ => kept.push(instruction.clone()),
        }
    }
    body.instructions = kept;
}

/// Fuses a loop's increment with its test.
fn fuse_steps(body: &mut Body) {
    body.instructions.dedup_by(|branch, increment| {
        let Op::Binary { target, op, number: Number::Int, left, right } = increment.op else { return false };
        let Op::Branch { test, to, .. } = branch.op else { return false };
        let step = match (op, right) {
            (BinOp::Add, _) if right.is_simple() => right,
            (BinOp::Subtract, Operand::Constant(step)) => Operand::Constant(operators::negate(Number::Int.ty(), step)),
            _ => return false,
        };
        let is_plain_limit =
            !test.right.reads(target) && !matches!(test.right, Operand::Element { .. } | Operand::Static { .. });
        let fuses = left == Operand::Slot(target) && test.left == left && test.number == Number::Int && is_plain_limit;
        if fuses {
            (increment.op, increment.position) = (Op::Step { counter: target, step, test, to }, branch.position);
        }
        fuses
    });
}
