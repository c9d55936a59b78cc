//! Code in the JVM's own mnemonics, and frames side by side, for messages.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::fault::{shown, shown_class};
use super::frame::FrameView;
use super::method::Method;
use super::types::Ty;
use crate::classfile::bytecode::{Bytecode, Step};
use crate::classfile::opcodes::{ELEMENTS, FIRST_ELEMENT, OPCODES, Op, Operand, mnemonic};
use crate::classfile::{ClassFile, ConstantId, PoolEntry};
use crate::program::Pc;

/// The instructions that are shown before a fault, and after it.
const BEFORE: usize = 3;
const AFTER: usize = 2;
/// The slots of a large frame that are shown on each side of the one that differs.
const NEAR_SLOTS: usize = 8;
/// The characters of a string constant that are shown.
const STRING_LENGTH: usize = 40;

/// The instructions around the one at this offset, which is marked.
pub fn around(file: &ClassFile, bytecode: &Bytecode, offset: u32) -> Option<String> {
    let place = bytecode.step_at(offset as usize)?.index();
    let shown = bytecode.steps.iter().take(place + 1 + AFTER).skip(place.saturating_sub(BEFORE));
    let mut text = String::from("the code:");
    for &step in shown {
        let mark = if step.offset == offset { '>' } else { ' ' };
        let line = format!("{mark} {:>5}: {} {}", step.offset, mnemonic(step.opcode), operands(file, bytecode, step));
        let _ = write!(text, "\n{}", line.trim_end());
    }
    Some(text)
}

fn operands(file: &ClassFile, bytecode: &Bytecode, step: Step) -> String {
    let offset_of = |pc: Pc| bytecode.steps.get(pc.index()).map_or("the end".into(), |step| step.offset.to_string());
    let id = ConstantId(step.operand as u16);
    if matches!(OPCODES[usize::from(step.opcode)].1, Operand::Implied(_)) {
        return String::new();
    }
    match step.op {
        Op::Int => step.operand.cast_signed().to_string(),
        Op::Load(_) | Op::Store | Op::Ret => step.operand.to_string(),
        Op::Increment(by) => format!("{}, {by}", step.operand),
        Op::Goto | Op::Jsr | Op::Unless(..) => offset_of(Pc(step.operand)),
        Op::Switch => {
            let table = &bytecode.switches[step.operand as usize];
            format!("{} cases, default {}", table.cases.len(), offset_of(table.default))
        }
        Op::NewPrimitiveArray => match ELEMENTS.get((step.operand as usize).wrapping_sub(FIRST_ELEMENT)) {
            Some(element) => element.to_string(),
            None => step.operand.to_string(),
        },
        Op::NewArrays(lengths) => format!("{}, {lengths}", constant(file, id)),
        _ => constant(file, id),
    }
}

fn constant(file: &ClassFile, id: ConstantId) -> String {
    let name_and_type =
        |id| file.name_and_type(id).map(|(name, ty)| format!("{}:{}", shown(name), shown(ty))).unwrap_or_default();
    match file.constant(id) {
        PoolEntry::Integer(value) => value.to_string(),
        PoolEntry::Long(value) => value.to_string(),
        PoolEntry::Float(bits) => format!("{:?}", f32::from_bits(bits)),
        PoolEntry::Double(bits) => format!("{:?}", f64::from_bits(bits)),
        PoolEntry::String(text) => {
            format!("\"{}\"", shown(file.text(text)).chars().take(STRING_LENGTH).collect::<String>())
        }
        PoolEntry::Class(name) => shown_class(file.text(name)),
        PoolEntry::Member { class, name_and_type: member, .. } => {
            format!("{}.{}", shown_class(file.class_name(class).unwrap_or_default()), name_and_type(member))
        }
        PoolEntry::Dynamic { name_and_type: site, .. } | PoolEntry::CallSite { name_and_type: site, .. } => {
            name_and_type(site)
        }
        _ => format!("#{}", id.0),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Local(usize),
    Stack(usize),
}

impl Slot {
    /// `None` above the top of the stack.
    pub fn of(self, frame: FrameView) -> Option<Ty> {
        match self {
            Self::Local(slot) => Some(frame.local(slot)),
            Self::Stack(slot) => frame.stack.get(slot).copied(),
        }
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Local(slot) => write!(f, "local {slot}"),
            Self::Stack(slot) => write!(f, "stack slot {slot}"),
        }
    }
}

/// A table of two frames, with one slot marked.
pub fn side_by_side(method: &Method, headings: [String; 2], [left, right]: [FrameView; 2], marked: Slot) -> String {
    let locals = (0..left.locals.len().max(right.locals.len())).map(Slot::Local);
    let stack = (0..left.stack.len().max(right.stack.len())).map(Slot::Stack);
    let slots: Vec<_> = locals.chain(stack).collect();
    let place = slots.iter().position(|&slot| slot == marked).unwrap_or(0);

    let [left_heading, right_heading] = headings;
    let mut rows = vec![(' ', String::new(), left_heading, right_heading)];
    let show = |slot: Slot, frame| slot.of(frame).map_or("-".into(), |ty| method.show(ty));
    for &slot in slots.iter().take(place + 1 + NEAR_SLOTS).skip(place.saturating_sub(NEAR_SLOTS)) {
        let mark = if slot == marked { '>' } else { ' ' };
        rows.push((mark, slot.to_string(), show(slot, left), show(slot, right)));
    }
    let slot_width = rows.iter().map(|(_, slot, ..)| slot.len()).max().unwrap_or(0);
    let left_width = rows.iter().map(|(_, _, left, _)| left.width()).max().unwrap_or(0);
    let mut text = String::from("the frames:");
    for (mark, slot, left, right) in rows {
        let padding = " ".repeat(left_width - left.width());
        let _ = write!(text, "\n{mark} {slot:slot_width$}   {left}{padding}   {right}");
    }
    text
}
