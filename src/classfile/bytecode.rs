//! A method's bytecode, decoded into steps of one size.

use super::opcodes::{OPCODES, Op, Operand};
use super::pool::Index;
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::program::{Handler, LocalVariable, Pc, PcTable, SwitchTable};

#[derive(Clone, Copy)]
pub struct Step {
    pub op: Op,
    pub operand: u32,
    /// What `javap -c` shows.
    pub offset: u32,
}

/// A method body in which every place is the index of a step. One of these serves method after method.
#[derive(Default)]
pub struct Body {
    /// Of the bytecode in the file.
    start: usize,
    pub max_stack: u32,
    pub max_locals: u32,
    pub steps: Vec<Step>,
    pub switches: Vec<SwitchTable>,
    pub handlers: Vec<Handler>,
    pub lines: PcTable,
    pub variables: Vec<LocalVariable>,
    /// Whether a step needs `subroutines`, `widths`, or the fusing of comparisons.
    pub has_rare_steps: bool,
    /// For each bytecode offset, the end of the code included, one more than the index of its step, or 0.
    step_after: Vec<u16>,
    jumps: Vec<usize>,
}

impl Body {
    #[cold]
    pub fn fault(&self, offset: u32, cause: &str) -> Malformed {
        Malformed::at(self.start + offset as usize, format!("offset {offset}: {cause}"))
    }

    /// The pool entry that a step names.
    pub fn index(&self, step: Step) -> Index {
        Index::new(step.operand as u16, self.start + step.offset as usize + 1)
    }

    /// The step that starts at a bytecode offset.
    pub fn step_at(&self, offset: usize) -> Option<Pc> {
        if offset.checked_add(1) == Some(self.step_after.len()) {
            return Some(Pc(self.steps.len() as u32));
        }
        u32::from(*self.step_after.get(offset)?).checked_sub(1).map(Pc)
    }

    pub fn targets(&self, step: Step) -> impl Iterator<Item = Pc> {
        let table = (step.op == Op::Switch).then(|| &self.switches[step.operand as usize]);
        let cases = table.into_iter().flat_map(|table| table.cases.iter().map(|&(_, target)| target));
        cases.chain(table.map(|table| table.default)).chain(step.op.is_jump().then_some(Pc(step.operand)))
    }

    /// Replaces the targets of a step, whose switch table is its own.
    pub fn retarget(&mut self, step: usize, mut new_target: impl FnMut(&Self, Pc) -> Pc) {
        let Step { op, operand, .. } = self.steps[step];
        if op.is_jump() {
            self.steps[step].operand = new_target(self, Pc(operand)).0;
        } else if op == Op::Switch {
            let table = &self.switches[operand as usize];
            let cases = table.cases.iter().map(|&(key, target)| (key, new_target(self, target))).collect();
            self.switches[operand as usize] = SwitchTable { cases, default: new_target(self, table.default) };
        }
    }

    /// `at` holds at most 65,535 bytes.
    pub fn decode(&mut self, mut at: Cursor) -> Decoded<()> {
        self.start = at.offset();
        self.has_rare_steps = false;
        self.steps.clear();
        self.switches.clear();
        self.jumps.clear();
        self.step_after.clear();
        self.step_after.resize(at.rest().len() + 1, 0);
        while !at.is_empty() {
            let offset = (at.offset() - self.start) as u32;
            let (op, operand) = self.next(&mut at, offset).map_err(|fault| fault.within(format!("offset {offset}")))?;
            self.steps.push(Step { op, operand, offset });
            self.step_after[offset as usize] = self.steps.len() as u16;
        }
        let mut stray = None;
        for jump in 0..self.jumps.len() {
            let step = self.jumps[jump];
            self.retarget(step, |body, target| {
                body.step_at(target.index()).unwrap_or_else(|| stray.insert((step, target)).1)
            });
        }
        stray.map_or(Ok(()), |(step, target)| {
            Err(self.fault(self.steps[step].offset, &format!("no instruction starts at the target {target}")))
        })
    }

    #[inline]
    fn next(&mut self, at: &mut Cursor, offset: u32) -> Decoded<(Op, u32)> {
        let opcode = at.u8()?;
        let (op, encoding) = OPCODES[usize::from(opcode)];
        self.has_rare_steps |= matches!(opcode, 0x58 | 0x5b..=0x5e | 0x94..=0x98 | 0xa8 | 0xa9 | 0xc4 | 0xc9);
        let operand = match encoding {
            Operand::Implied(value) => i32::from(value).cast_unsigned(),
            Operand::Byte => at.u8()?.into(),
            Operand::SignedByte => i32::from(at.u8()?.cast_signed()).cast_unsigned(),
            Operand::Short => at.be_u16()?.into(),
            Operand::SignedShort => i32::from(at.be_u16()?.cast_signed()).cast_unsigned(),
            Operand::PaddedShort => at.be_u32()? >> 16,
            Operand::NearJump => self.jump(offset.wrapping_add_signed(at.be_u16()?.cast_signed().into())),
            Operand::FarJump => self.jump(offset.wrapping_add(at.be_u32()?)),
            Operand::SlotAndIncrement => {
                let slot = at.u8()?.into();
                return Ok((Op::Increment(at.u8()?.cast_signed().into()), slot));
            }
            Operand::ShortAndLengths => {
                let class = at.be_u16()?.into();
                return Ok((Op::NewArrays(at.u8()?), class));
            }
            Operand::DenseSwitch | Operand::SparseSwitch => {
                let table;
                (table, *at) = switch(*at, matches!(encoding, Operand::DenseSwitch), offset)?;
                self.switches.push(table);
                self.jump(self.switches.len() as u32 - 1)
            }
            Operand::Wide => {
                let widened = at.u8()?;
                let slot = at.be_u16()?.into();
                return match OPCODES[usize::from(widened)] {
                    (Op::Increment(_), _) => Ok((Op::Increment(at.be_u16()?.cast_signed()), slot)),
                    (op @ (Op::Load(_) | Op::Store | Op::Ret), Operand::Byte) => Ok((op, slot)),
                    _ => Err(Malformed::at(at.offset() - 3, format!("opcode {widened} cannot be `wide`"))),
                };
            }
            Operand::Invalid => return Err(Malformed::at(at.offset() - 1, format!("unknown opcode {opcode}"))),
        };
        Ok((op, operand))
    }

    /// Notes that the next step's targets are still bytecode offsets.
    fn jump(&mut self, operand: u32) -> u32 {
        self.jumps.push(self.steps.len());
        operand
    }
}

/// The table, and the cursor after it.
fn switch(start: Cursor, is_dense: bool, offset: u32) -> Decoded<(SwitchTable, Cursor)> {
    let target = |at: &mut Cursor| at.be_u32().map(|distance| Pc(offset.wrapping_add(distance)));
    let mut at = start.skip(3 - offset as usize % 4)?;
    let default = target(&mut at)?;
    let cases = if is_dense {
        let mut keys = at.be_u32()?.cast_signed()..=at.be_u32()?.cast_signed();
        at.repeat(keys.size_hint().0, |at| Ok((keys.next().unwrap_or_default(), target(at)?)))?
    } else {
        let count = at.be_u32()? as usize;
        at.repeat(count, |at| Ok((at.be_u32()?.cast_signed(), target(at)?)))?
    };
    if !cases.is_sorted_by(|earlier, later| earlier.0 < later.0) {
        return Err(start.fault("the keys of a switch do not ascend"));
    }
    Ok((SwitchTable { cases: cases.into(), default }, at))
}
