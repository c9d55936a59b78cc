//! A method's bytecode, decoded into steps of one size.

use super::opcodes::{OPCODES, Op, Operand};
use super::pool::Index;
use super::structure::CodeAttribute;
use crate::bytes::{Cursor, Malformed};
use crate::program::{Handler, LocalVariable, Pc, PcTable, SwitchTable};

#[derive(Clone, Copy)]
pub struct Step {
    pub op: Op,
    /// After `wide`, the one that it widens.
    pub opcode: u8,
    pub operand: u32,
    /// What `javap -c` shows.
    pub offset: u32,
}

/// Why an instruction cannot be decoded.
pub struct Undecodable {
    pub offset: u32,
    pub cause: String,
}

/// The cause alone, while the instruction is being read.
struct Cause(String);

impl From<Malformed> for Cause {
    #[cold]
    fn from(_: Malformed) -> Self {
        Self("the code ends in the middle of this instruction".into())
    }
}

/// A method body in which every place is the index of a step. One of these serves method after method.
#[derive(Default)]
pub struct Bytecode {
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
    pub uses_monitors: bool,
    /// For each bytecode offset, the end of the code included, one more than the index of its step, or 0.
    step_after: Vec<u16>,
    jumps: Vec<usize>,
}

impl Bytecode {
    #[cold]
    pub fn fault(&self, offset: u32, cause: &str) -> Malformed {
        Malformed::at(self.start + offset as usize, format!("offset {offset}: {cause}"))
    }

    /// The pool entry that a step names.
    pub(super) fn index(&self, step: Step) -> Index {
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
        let table = matches!(step.op, Op::Switch).then(|| &self.switches[step.operand as usize]);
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

    /// Leaves the tables of handlers, lines and variables as they are.
    pub fn decode(&mut self, attribute: &CodeAttribute) -> Result<(), Undecodable> {
        let at = attribute.code;
        self.start = at.offset();
        self.max_stack = attribute.max_stack.into();
        self.max_locals = attribute.max_locals.into();
        self.has_rare_steps = false;
        self.uses_monitors = false;
        self.steps.clear();
        self.switches.clear();
        self.jumps.clear();
        self.step_after.clear();
        self.step_after.resize(at.rest().len() + 1, 0);
        let code = at.rest();
        let mut offset = 0;
        while offset < code.len() {
            let (step, length) = match plain_step(code, offset) {
                Some(plain) => plain,
                None => self.special_step(at, offset)?,
            };
            self.steps.push(step);
            self.step_after[offset] = self.steps.len() as u16;
            offset += length;
        }

        for jump in 0..self.jumps.len() {
            let place = self.jumps[jump];
            let step = self.steps[place];
            if step.op.is_jump()
                && let Some(target) = self.step_at(step.operand as usize)
            {
                self.steps[place].operand = target.0;
                continue;
            }
            if let Some(stray) = self.targets(step).find(|target| self.step_at(target.index()).is_none()) {
                let cause = format!("no instruction starts at the target {stray}");
                return Err(Undecodable { offset: step.offset, cause });
            }
            self.retarget(place, |body, target| body.step_at(target.index()).unwrap_or_default());
        }
        Ok(())
    }

    /// Any instruction, and its length.
    #[inline]
    fn special_step(&mut self, code: Cursor, offset: usize) -> Result<(Step, usize), Undecodable> {
        let mut read = || {
            let mut at = code.skip(offset)?;
            let step = self.next(&mut at, offset as u32)?;
            Ok((step, at.offset() - code.offset() - offset))
        };
        read().map_err(|Cause(cause)| Undecodable { offset: offset as u32, cause })
    }

    #[inline]
    fn next(&mut self, at: &mut Cursor, offset: u32) -> Result<Step, Cause> {
        let opcode = at.u8()?;
        let (mut op, encoding) = OPCODES[usize::from(opcode)];
        self.has_rare_steps |= is_rare(opcode);
        self.uses_monitors |= matches!(op, Op::MEnter | Op::MExit);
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
                let slot = at.u8()?;
                op = Op::Increment(at.u8()?.cast_signed().into());
                slot.into()
            }
            Operand::ShortAndLengths => {
                let class = at.be_u16()?;
                op = Op::NewArrays(at.u8()?);
                class.into()
            }
            Operand::DenseSwitch | Operand::SparseSwitch => {
                let (table, after) = switch(*at, matches!(encoding, Operand::DenseSwitch), offset)?;
                *at = after;
                self.switches.push(table);
                self.jump(self.switches.len() as u32 - 1)
            }
            Operand::Wide => {
                let opcode = at.u8()?;
                let operand = at.be_u16()?.into();
                let op = match OPCODES[usize::from(opcode)] {
                    (Op::Increment(_), _) => Op::Increment(at.be_u16()?.cast_signed()),
                    (op @ (Op::Load(_) | Op::Store | Op::Ret), Operand::Byte) => op,
                    _ => return Err(Cause(format!("opcode {opcode} cannot be `wide`"))),
                };
                return Ok(Step { op, opcode, operand, offset });
            }
            Operand::Invalid => return Err(Cause(format!("unknown opcode {opcode}"))),
        };
        Ok(Step { op, opcode, operand, offset })
    }

    /// Notes that the next step's targets are still bytecode offsets.
    fn jump(&mut self, operand: u32) -> u32 {
        self.jumps.push(self.steps.len());
        operand
    }
}

const fn is_rare(opcode: u8) -> bool {
    matches!(opcode, 0x58 | 0x5b..=0x5e | 0x94..=0x98 | 0xa8 | 0xa9 | 0xc4 | 0xc9)
}

/// How to decode a plain instruction: one with at most a number for an operand, of which nothing has to be noted.
///
/// Nine in ten are plain, in an order that no processor can predict. So their operand is cut out of the next four bytes
/// by arithmetic alone, as `(bytes >> shift & mask) + implied`.
#[derive(Clone, Copy)]
struct Plain {
    op: Op,
    length: u8,
    shift: u8,
    implied: i8,
    mask: u32,
}

static PLAIN: [Option<Plain>; 256] = {
    let mut table = [None; 256];
    let mut opcode = 0;
    while opcode < table.len() {
        table[opcode] = Plain::of(opcode as u8);
        opcode += 1;
    }
    table
};

impl Plain {
    const fn of(opcode: u8) -> Option<Self> {
        let (op, encoding) = OPCODES[opcode as usize];
        if is_rare(opcode) || matches!(op, Op::MEnter | Op::MExit) {
            return None;
        }
        let bare = Self { op, length: 1, shift: 0, implied: 0, mask: 0 };
        Some(match encoding {
            Operand::Implied(implied) => Self { implied, ..bare },
            Operand::Byte => Self { length: 2, shift: 24, mask: 0xff, ..bare },
            Operand::SignedByte => Self { length: 2, shift: 24, mask: u32::MAX, ..bare },
            Operand::Short => Self { length: 3, shift: 16, mask: 0xffff, ..bare },
            Operand::SignedShort => Self { length: 3, shift: 16, mask: u32::MAX, ..bare },
            Operand::PaddedShort => Self { length: 5, shift: 16, mask: 0xffff, ..bare },
            _ => return None,
        })
    }
}

/// The instruction and its length, if it is plain and four more bytes follow its opcode.
#[inline]
fn plain_step(code: &[u8], offset: usize) -> Option<(Step, usize)> {
    let &[opcode, ref following @ ..] = code[offset..].first_chunk::<5>()?;
    let plain = PLAIN[usize::from(opcode)].as_ref()?;
    let number = (i32::from_be_bytes(*following) >> plain.shift).cast_unsigned() & plain.mask;
    let operand = number.wrapping_add_signed(plain.implied.into());
    Some((Step { op: plain.op, opcode, operand, offset: offset as u32 }, plain.length.into()))
}

/// The table, and the cursor after it.
fn switch(start: Cursor, is_dense: bool, offset: u32) -> Result<(SwitchTable, Cursor), Cause> {
    let target = |at: &mut Cursor| at.be_u32().map(|distance| Pc(offset.wrapping_add(distance)));
    let mut at = start.skip(switch_padding(offset))?;
    let default = target(&mut at)?;
    let mut cases = Vec::new();
    if is_dense {
        let lowest = at.be_u32()?.cast_signed();
        let highest = at.be_u32()?.cast_signed();
        for key in lowest..=highest {
            cases.push((key, target(&mut at)?));
        }
    } else {
        for _ in 0..at.be_u32()? {
            let key = at.be_u32()?.cast_signed();
            cases.push((key, target(&mut at)?));
        }
    }
    if !cases.is_sorted_by(|earlier, later| earlier.0 < later.0) {
        return Err(Cause("the keys of a switch do not ascend".into()));
    }
    Ok((SwitchTable { cases: cases.into(), default }, at))
}

/// The bytes after the opcode of a switch at this offset, up to a multiple of four.
pub fn switch_padding(offset: u32) -> usize {
    3 - offset as usize % 4
}
