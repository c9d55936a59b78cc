//! Makes `pop2` and the `dup` family count values. Which form is meant depends on the widths of the stack's values.
//!
//! In valid code all paths to a step agree on those, so one visit is enough. Where they do not, or the stack is too
//! low, the verifier rejects the translation.

use super::bytecode::{Op, Width};
use super::code::Body;
use crate::bytes::Decoded;

/// A stack of widths, as an index into [`Stacks`].
#[derive(Clone, Copy, Default)]
struct Stack(Option<usize>);

/// Stacks that share what lies below their tops.
#[derive(Default)]
struct Stacks(Vec<(Width, Stack)>);

impl Stacks {
    fn push(&mut self, stack: Stack, width: Width) -> Stack {
        if width == Width::Nothing {
            return stack;
        }
        self.0.push((width, stack));
        Stack(Some(self.0.len() - 1))
    }

    fn pop(&self, stack: Stack) -> (Width, Stack) {
        stack.0.map_or((Width::One, stack), |top| self.0[top])
    }

    fn apply(&mut self, stack: Stack, pops: usize, pushes: Width) -> Stack {
        self.push((0..pops).fold(stack, |stack, _| self.pop(stack).1), pushes)
    }

    /// Pops the values in `slots`, which becomes their number. `None` if that would split a value.
    fn take(&self, stack: &mut Stack, slots: &mut u8) -> Option<Vec<Width>> {
        let mut taken = Vec::new();
        while *slots > 0 {
            let (width, rest) = self.pop(*stack);
            (*slots, *stack) = (slots.checked_sub(width as u8)?, rest);
            taken.insert(0, width);
        }
        *slots = taken.len() as u8;
        Some(taken)
    }

    fn after(&mut self, op: &mut Op, mut stack: Stack) -> Option<Stack> {
        let (pops, pushes) = match op {
            Op::Pop(slots) => return self.take(&mut stack, slots).map(|_| stack),
            Op::Dup { count, under } => {
                let (top, below) = (self.take(&mut stack, count)?, self.take(&mut stack, under)?);
                return Some([&top, &below, &top].into_iter().flatten().fold(stack, |stack, &w| self.push(stack, w)));
            }
            Op::Plain(_, pops, pushes) | Op::Call(_, pops, pushes) => (usize::from(*pops), *pushes),
            Op::Compare { .. } => (2, Width::One),
            Op::Unless(_, None, _) => (2, Width::Nothing),
            Op::Unless(..) | Op::Switch(_) => (1, Width::Nothing),
            Op::NewArrays(_, lengths) => (usize::from(*lengths), Width::One),
            Op::Dynamic(site) => (site.ty.parameters.len(), Width::of(site.ty.result)),
            _ => (0, Width::Nothing),
        };
        Some(self.apply(stack, pops, pushes))
    }
}

pub fn count_values(body: &mut Body) -> Decoded<()> {
    let is_ambiguous = |op: &Op| matches!(op, Op::Pop(2) | Op::Dup { count: 2, .. } | Op::Dup { under: 2, .. });
    if !body.steps.iter().any(|step| is_ambiguous(&step.op)) {
        return Ok(());
    }
    let mut stacks = Stacks::default();
    let thrown = stacks.push(Stack::default(), Width::One);
    let mut pending: Vec<_> = body.handlers.iter().map(|handler| (handler.target.index(), thrown)).collect();
    pending.push((0, Stack::default()));
    let mut is_visited = vec![false; body.steps.len()];
    while let Some((index, stack)) = pending.pop() {
        let Some(step) = body.steps.get_mut(index).filter(|_| !is_visited[index]) else { continue };
        is_visited[index] = true;
        let Some(stack) = stacks.after(&mut step.op, stack) else {
            let offset = step.offset;
            return Err(body.fault(offset, "a `pop` or `dup` splits a `long` or `double`"));
        };
        step.op.each_target(|target| pending.push((target.index(), stack)));
        pending.extend(step.op.falls_through().then_some((index + 1, stack)));
    }
    Ok(())
}
