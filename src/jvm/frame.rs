//! The types of the locals and of the operand stack before one instruction.

use super::types::Ty;

#[derive(Default, PartialEq, Eq)]
pub struct Frame {
    /// Those past the end are [`Ty::Top`].
    pub locals: Vec<Ty>,
    /// By slot, so a `long` or `double` is followed by [`Ty::Upper`].
    pub stack: Vec<Ty>,
    /// Whether this is a constructor that has yet to call another, wherever its `this` may be.
    pub this_is_uninitialized: bool,
}

/// A frame whose slots lie elsewhere.
#[derive(Clone, Copy)]
pub struct FrameView<'a> {
    pub locals: &'a [Ty],
    pub stack: &'a [Ty],
    pub this_is_uninitialized: bool,
}

impl FrameView<'_> {
    pub fn local(self, slot: usize) -> Ty {
        self.locals.get(slot).copied().unwrap_or(Ty::Top)
    }
}

impl Frame {
    pub fn view(&self) -> FrameView<'_> {
        FrameView { locals: &self.locals, stack: &self.stack, this_is_uninitialized: self.this_is_uninitialized }
    }

    pub fn copy_from(&mut self, other: FrameView) {
        self.locals.clear();
        self.locals.extend_from_slice(other.locals);
        self.stack.clear();
        self.stack.extend_from_slice(other.stack);
        self.this_is_uninitialized = other.this_is_uninitialized;
    }

    #[inline]
    pub fn local(&self, slot: usize) -> Ty {
        self.view().local(slot)
    }

    #[inline]
    pub fn set_local(&mut self, slot: usize, ty: Ty) {
        let end = slot + ty.slots();
        if self.locals.len() < end {
            self.locals.resize(end, Ty::Top);
        }
        // Overwriting the second half of a `long` or `double` destroys it.
        if slot > 0 && self.locals[slot - 1].is_wide() {
            self.locals[slot - 1] = Ty::Top;
        }
        self.locals[end - 1] = Ty::Top;
        self.locals[slot] = ty;
    }

    #[inline]
    pub fn push(&mut self, ty: Ty) {
        self.stack.push(ty);
        if ty.is_wide() {
            self.stack.push(Ty::Upper);
        }
    }

    /// Takes the top value, of one slot or two.
    #[inline]
    pub fn pop(&mut self) -> Option<Ty> {
        match self.stack.pop()? {
            // A declared frame can put anything below it.
            Ty::Upper => Some(self.stack.pop().filter(|ty| ty.is_wide()).unwrap_or(Ty::Top)),
            ty => Some(ty),
        }
    }

    /// Changes every copy of a type, as the call of a constructor does.
    pub fn replace(&mut self, old: Ty, new: Ty) {
        for ty in self.locals.iter_mut().chain(&mut self.stack) {
            if *ty == old {
                *ty = new;
            }
        }
    }

    pub fn slots(&self) -> usize {
        self.locals.len() + self.stack.len()
    }
}

impl Clone for Frame {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.copy_from(self.view());
        copy
    }

    fn clone_from(&mut self, other: &Self) {
        self.copy_from(other.view());
    }
}
