//! A cursor over the bytes of a binary file, whose errors carry their offset.

use nom::Offset;

/// Why a binary file cannot be read. Boxed, so that results stay small.
#[derive(Debug, thiserror::Error)]
#[error("{} (at byte {})", .0.cause, .0.offset)]
pub struct Malformed(Box<Damage>);

#[derive(Debug)]
struct Damage {
    offset: usize,
    cause: String,
    /// The data may be right, and is only too large.
    is_limit: bool,
}

impl Malformed {
    #[cold]
    pub fn at(offset: usize, cause: impl Into<String>) -> Self {
        Self(Box::new(Damage { offset, cause: cause.into(), is_limit: false }))
    }

    #[cold]
    pub fn too_short(offset: usize) -> Self {
        Self::at(offset, "the data ends too early")
    }

    /// Refuses `count` of `what` if that is more than `limit`.
    #[inline]
    pub fn unless_within(offset: usize, count: usize, limit: usize, what: &str) -> Decoded<usize> {
        if count <= limit {
            Ok(count)
        } else {
            let mut fault = Self::at(offset, format!("{count} {what} are past the limit of {limit}"));
            fault.0.is_limit = true;
            Err(fault)
        }
    }

    pub fn is_limit(&self) -> bool {
        self.0.is_limit
    }

    /// Says in which part of the file the fault lies.
    pub fn within(mut self, part: impl std::fmt::Display) -> Self {
        self.0.cause = format!("{part}: {}", self.0.cause);
        self
    }
}

pub type Decoded<T> = Result<T, Malformed>;

#[derive(Clone, Copy, Default)]
pub struct Cursor<'b> {
    rest: &'b [u8],
    /// The offset in the file of the end of `rest`.
    end: usize,
}

// The parsers of `nom::number` cost a call each, which was a tenth of reading a class file.
macro_rules! numbers {
    ($($name:ident: $ty:ident::$convert:ident),*) => {$(
        #[inline]
        pub fn $name(&mut self) -> Decoded<$ty> {
            let (bytes, rest) = self.rest.split_first_chunk().ok_or_else(|| Malformed::too_short(self.offset()))?;
            self.rest = rest;
            Ok($ty::$convert(*bytes))
        }
    )*};
}

impl<'b> Cursor<'b> {
    pub fn new(file: &'b [u8]) -> Self {
        Self { rest: file, end: file.len() }
    }

    /// Over `part`, which is a slice of `file`.
    pub fn over_part(file: &[u8], part: &'b [u8]) -> Self {
        Self { rest: part, end: file.offset(part) + part.len() }
    }

    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    pub fn rest(&self) -> &'b [u8] {
        self.rest
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    #[cold]
    pub fn fault(&self, cause: impl Into<String>) -> Malformed {
        Malformed::at(self.offset(), cause)
    }

    numbers!(u8: u8::from_be_bytes, be_u16: u16::from_be_bytes, be_u32: u32::from_be_bytes, be_u64: u64::from_be_bytes);
    numbers!(le_u32: u32::from_le_bytes, le_u64: u64::from_le_bytes);

    #[inline]
    pub fn bytes(&mut self, length: usize) -> Decoded<&'b [u8]> {
        let (bytes, rest) = self.rest.split_at_checked(length).ok_or_else(|| Malformed::too_short(self.offset()))?;
        self.rest = rest;
        Ok(bytes)
    }

    /// The next `length` bytes, as a cursor of their own.
    #[inline]
    pub fn split(&mut self, length: usize) -> Decoded<Self> {
        let rest = self.bytes(length)?;
        Ok(Self { rest, end: self.offset() })
    }

    /// The cursor `length` bytes further on.
    #[inline]
    pub fn skip(mut self, length: usize) -> Decoded<Self> {
        self.bytes(length)?;
        Ok(self)
    }

    /// Refuses any bytes that are left.
    pub fn finish(&self) -> Decoded<()> {
        if self.is_empty() { Ok(()) } else { Err(self.fault(format!("{} bytes are left over", self.rest.len()))) }
    }

    /// Refuses `count` of `what` if that is more than `limit`.
    #[inline]
    pub fn within(&self, count: usize, limit: usize, what: &str) -> Decoded<usize> {
        Malformed::unless_within(self.offset(), count, limit, what)
    }

    /// `count` items of at least a byte each. What a count makes us reserve is bounded by the bytes that remain.
    #[inline]
    pub fn repeat<T>(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> Decoded<T>) -> Decoded<Vec<T>> {
        const RESERVED_ITEMS: usize = 1 << 16;
        if count > self.rest.len() {
            return Err(self.fault(format!("{count} items are announced, but only {} bytes follow", self.rest.len())));
        }
        let mut items = Vec::with_capacity(count.min(RESERVED_ITEMS));
        for _ in 0..count {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
