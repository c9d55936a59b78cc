//! The `StackMapTable` attribute (JVMS 4.7.4): the frames that a compiler declares where control flow meets.
//!
//! Each is written as a change to the one before, and mostly has the same locals. So all share one vector of slots.

use std::ops::Range;

use super::fault::{Checked, Fault, hint};
use super::frame::{Frame, FrameView};
use super::method::Method;
use super::types::Ty;
use crate::bytes::Cursor;
use crate::classfile::opcodes::Op;
use crate::program::Pc;

#[derive(Clone)]
struct Declared {
    at: Pc,
    locals: Range<usize>,
    stack: Range<usize>,
    this_is_uninitialized: bool,
}

#[derive(Default)]
pub struct StackMap {
    /// In the order of the code.
    frames: Vec<Declared>,
    /// For each instruction, one more than the place of its frame, or 0. Empty if there are no frames.
    places: Vec<u16>,
    slots: Vec<Ty>,
    /// Whether the method has the attribute at all.
    pub is_present: bool,
}

impl StackMap {
    /// The first instruction that has a frame, if the first `passed` frames lie behind.
    pub fn next(&self, passed: usize) -> Option<Pc> {
        self.frames.get(passed).map(|frame| frame.at)
    }

    #[inline]
    pub fn frame_at(&self, pc: Pc) -> Option<FrameView<'_>> {
        let place = self.places.get(pc.index())?.checked_sub(1)?;
        let declared = &self.frames[usize::from(place)];
        Some(FrameView {
            locals: &self.slots[declared.locals.clone()],
            stack: &self.slots[declared.stack.clone()],
            this_is_uninitialized: declared.this_is_uninitialized,
        })
    }

    /// `entry` is the frame at the method's start, from which the first is a change.
    pub fn read(&mut self, method: &mut Method, entry: &Frame) -> Checked {
        self.frames.clear();
        self.places.clear();
        self.slots.clear();
        let table = method.file().find(method.attribute.attributes, b"StackMapTable");
        self.is_present = table.is_some();
        let Some(at) = table.filter(|table| !table.is_empty()) else { return Ok(()) };

        self.places.resize(method.bytecode.steps.len(), 0);
        self.slots.extend_from_slice(&entry.locals);
        let first = Declared {
            at: Pc(0),
            locals: 0..entry.locals.len(),
            stack: 0..0,
            this_is_uninitialized: entry.this_is_uninitialized,
        };
        let mut reader = Reader { map: self, method, at, misfits_the_code: false };
        let Err(mut fault) = reader.read_frames(first) else { return Ok(()) };
        // HotSpot falls back on inference if the frames merely do not fit the code, as when a tool left them stale.
        fault.is_in_format_of_frames = !reader.misfits_the_code;
        fault.hint.get_or_insert(hint::STALE_FRAMES);
        Err(fault.within("the StackMapTable"))
    }
}

struct Reader<'r, 'a, 'h> {
    map: &'r mut StackMap,
    method: &'r mut Method<'a, 'h>,
    at: Cursor<'h>,
    misfits_the_code: bool,
}

impl Reader<'_, '_, '_> {
    fn read_frames(&mut self, mut frame: Declared) -> Checked {
        let mut next_offset = 0;
        for _ in 0..self.at.be_u16()? {
            let slots_before = self.map.slots.len();
            let offset = next_offset + self.read_change(&mut frame)?;
            next_offset = offset + 1;
            if let Err(fault) = self.check_size(&frame) {
                self.misfits_the_code = true;
                return Err(fault.at(offset as u32));
            }
            let pc = self.method.instruction_at(offset);
            frame.at =
                pc.ok_or_else(|| self.stray(format!("it has a frame at {offset}, where no instruction starts")))?;
            self.method.budget.store(self.map.slots.len() - slots_before)?;
            self.map.frames.push(frame.clone());
            self.map.places[frame.at.index()] = self.map.frames.len() as u16;
        }
        Ok(self.at.finish()?)
    }

    fn stray(&mut self, message: String) -> Box<Fault> {
        self.misfits_the_code = true;
        Fault::new(message)
    }

    /// Turns a frame into the next, and gives the distance to that.
    fn read_change(&mut self, frame: &mut Declared) -> Checked<usize> {
        const SAME: u8 = 251;
        let kind = self.at.u8()?;
        let distance = match kind {
            0..128 => usize::from(kind % 64),
            128..247 => return Err(Fault::new(format!("there is no kind of frame {kind}"))),
            247.. => self.at.be_u16()?.into(),
        };
        let mut stack_values = 0;
        match kind {
            64..128 | 247 => stack_values = 1,
            248..=250 => self.chop(frame, SAME - kind)?,
            252..=254 => self.append(frame, (kind - SAME).into())?,
            255 => {
                frame.locals = 0..0;
                frame.this_is_uninitialized = false;
                let count = self.at.be_u16()?;
                self.append(frame, count)?;
                stack_values = self.at.be_u16()?;
            }
            _ => {}
        }
        let start = self.map.slots.len();
        self.read_values(frame, stack_values, Ty::Upper)?;
        frame.stack = start..self.map.slots.len();
        Ok(distance)
    }

    fn chop(&mut self, frame: &mut Declared, count: u8) -> Checked {
        for _ in 0..count {
            frame.locals.end -= match self.map.slots[frame.locals.clone()] {
                [] => return Err(Fault::new("a frame takes away more locals than there are")),
                [.., last, _] if last.is_wide() => 2,
                _ => 1,
            };
        }
        self.method.budget.look_at(frame.locals.len())?;
        frame.this_is_uninitialized = self.map.slots[frame.locals.clone()].contains(&Ty::UninitializedThis);
        Ok(())
    }

    fn append(&mut self, frame: &mut Declared, count: u16) -> Checked {
        let slots = &mut self.map.slots;
        if frame.locals.end != slots.len() {
            let start = slots.len();
            slots.extend_from_within(frame.locals.clone());
            frame.locals.start = start;
        }
        self.read_values(frame, count, Ty::Top)?;
        frame.locals.end = self.map.slots.len();
        Ok(())
    }

    /// `second_half` is what follows a `long` or `double`.
    fn read_values(&mut self, frame: &mut Declared, count: u16, second_half: Ty) -> Checked {
        for _ in 0..count {
            let ty = self.read_type()?;
            frame.this_is_uninitialized |= ty == Ty::UninitializedThis;
            self.map.slots.push(ty);
            if ty.is_wide() {
                self.map.slots.push(second_half);
            }
        }
        Ok(())
    }

    fn read_type(&mut self) -> Checked<Ty> {
        Ok(match self.at.u8()? {
            0 => Ty::Top,
            1 => Ty::Int,
            2 => Ty::Float,
            3 => Ty::Double,
            4 => Ty::Long,
            5 => Ty::Null,
            6 => Ty::UninitializedThis,
            7 => Ty::Object(self.method.class_named(self.at.constant_id()?)?),
            8 => {
                let offset = self.at.be_u16()?;
                let new = self.method.instruction_at(offset.into()).filter(|&pc| self.method.step(pc).op == Op::New);
                Ty::Uninitialized(
                    new.ok_or_else(|| self.stray(format!("it names a `new` at {offset}, where there is none")))?,
                )
            }
            tag => return Err(Fault::new(format!("there is no kind of type {tag}"))),
        })
    }

    fn check_size(&self, frame: &Declared) -> Checked {
        let attribute = &self.method.attribute;
        let problem = if frame.locals.len() > attribute.max_locals.into() {
            format!("a frame has {} locals, and max_locals is {}", frame.locals.len(), attribute.max_locals)
        } else if frame.stack.len() > attribute.max_stack.into() {
            format!("a frame has {} stack slots, and max_stack is {}", frame.stack.len(), attribute.max_stack)
        } else {
            return Ok(());
        };
        Err(Fault::new(problem).with_hint(hint::MAXIMA))
    }
}
