//! Reading the encodings that need no constant pool: numbers, lists, options and flags.

use bitflags::Flags;

use crate::bytes::{Cursor, Decoded};

impl Cursor<'_> {
    /// An unsigned LEB128 number that fits `T`.
    #[inline]
    pub(super) fn unsigned<T: TryFrom<u64>>(&mut self) -> Decoded<T> {
        // Most numbers are one byte.
        if let [byte @ ..0x80, ..] = *self.rest()
            && let Ok(value) = T::try_from(byte.into())
        {
            self.u8()?;
            return Ok(value);
        }
        self.long_unsigned()
    }

    fn long_unsigned<T: TryFrom<u64>>(&mut self) -> Decoded<T> {
        let start = *self;
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.u8()?;
            value |= u64::from(byte & 0x7f) << shift;
            let is_last = byte < 0x80;
            // Of the tenth byte, only one bit is left for the value.
            let fits = shift < 63 || byte <= 1;
            if is_last && fits {
                return T::try_from(value).map_err(|_| start.fault(format!("the number {value} is too large here")));
            }
        }
        Err(start.fault("a number has more than 64 bits"))
    }

    pub(super) fn signed<T: TryFrom<i64>>(&mut self) -> Decoded<T> {
        let start = *self;
        let zigzag: u64 = self.unsigned()?;
        let value = (zigzag >> 1).cast_signed() ^ -(zigzag & 1).cast_signed();
        T::try_from(value).map_err(|_| start.fault(format!("the number {value} is too large here")))
    }

    /// A number of `what`, which may be at most `limit`.
    pub(super) fn count(&mut self, limit: usize, what: &str) -> Decoded<usize> {
        let start = *self;
        let count = self.unsigned()?;
        start.within(count, limit, what)
    }

    pub(super) fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Decoded<T>) -> Decoded<Vec<T>> {
        let count = self.unsigned()?;
        self.repeat(count, item)
    }

    pub(super) fn limited_list<T>(
        &mut self,
        limit: usize,
        what: &str,
        item: impl FnMut(&mut Self) -> Decoded<T>,
    ) -> Decoded<Vec<T>> {
        let count = self.count(limit, what)?;
        self.repeat(count, item)
    }

    pub(super) fn boolean(&mut self) -> Decoded<bool> {
        let start = *self;
        match self.u8()? {
            0 => Ok(false),
            1 => Ok(true),
            other => Err(start.fault(format!("expected 0 or 1, found {other}"))),
        }
    }

    pub(super) fn option<T>(&mut self, item: impl FnOnce(&mut Self) -> Decoded<T>) -> Decoded<Option<T>> {
        let is_present = self.boolean()?;
        if is_present { item(self).map(Some) } else { Ok(None) }
    }

    pub(super) fn flags<F: Flags<Bits = u32>>(&mut self) -> Decoded<F> {
        let start = *self;
        let bits = self.unsigned()?;
        F::from_bits(bits).ok_or_else(|| start.fault(format!("unknown flags in {bits:#x}")))
    }
}
