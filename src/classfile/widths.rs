//! Makes `pop2` and the `dup` family count values. Which form is meant depends on the widths of the stack's values.
//!
//! In valid code all paths to a step agree on those, so one visit is enough. Where they do not, or the stack is too
//! low, the verifier rejects the translation.

use super::bytecode::{Bytecode, Step};
use super::opcodes::{Against, CONVERSIONS, Op, Width};
use super::pool::{Index, Pool};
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

    /// Pops the values in `slots`, which becomes their number. `None` if that would split a value.
    fn take(&self, stack: &mut Stack, slots: &mut u8) -> Option<[Width; 2]> {
        let mut taken = [Width::Nothing; 2];
        let mut count = 0;
        while *slots > 0 {
            let (width, rest) = self.pop(*stack);
            *slots = slots.checked_sub(width as u8)?;
            *stack = rest;
            taken = [width, taken[0]];
            count += 1;
        }
        *slots = count;
        Some(taken)
    }

    fn shuffle(&mut self, op: &mut Op, mut stack: Stack) -> Option<Stack> {
        match op {
            Op::Pop(slots) => self.take(&mut stack, slots).map(|_| stack),
            Op::Dup { count, under } => {
                let top = self.take(&mut stack, count)?;
                let below = self.take(&mut stack, under)?;
                Some([top, below, top].into_iter().flatten().fold(stack, |stack, width| self.push(stack, width)))
            }
            _ => Some(stack),
        }
    }
}

/// The values that a step pops, and what it pushes, apart from the shuffles.
fn effect(step: Step, index: Index, pool: &mut Pool) -> Decoded<(usize, Width)> {
    use Width::{Nothing, One, Two};
    Ok(match step.op {
        Op::Nop | Op::Increment(_) | Op::Ret | Op::Goto | Op::Jsr | Op::Return { .. } | Op::Throw => (0, Nothing),
        Op::Pop(_) | Op::Dup { .. } | Op::Swap => (0, Nothing),
        Op::Null | Op::Int | Op::Float | Op::New => (0, One),
        Op::Long | Op::Double => (0, Two),
        Op::Load(width) => (0, width),
        Op::Constant => (0, Width::of(pool.loadable(index)?.ty())),
        Op::Getstatic | Op::Getfield => {
            (usize::from(step.op == Op::Getfield), pool.field(index)?.ty.map_or(One, Width::of))
        }
        Op::Putfield | Op::Unless(_, Against::Stack) => (2, Nothing),
        Op::Store | Op::Putstatic | Op::Unless(..) | Op::Switch | Op::MEnter | Op::MExit => (1, Nothing),
        Op::NewReferenceArray | Op::NewPrimitiveArray | Op::Checkcast | Op::Instanceof | Op::ALength => (1, One),
        Op::NewArrays(lengths) => (lengths.into(), One),
        Op::Convert => (1, Width::of(CONVERSIONS[step.operand as usize])),
        Op::Negate(width) => (1, width),
        Op::Binary(_, width) | Op::ALoad(width) => (2, width),
        Op::Compare { .. } => (2, One),
        Op::AStore => (3, Nothing),
        Op::InvokeVirtual | Op::InvokeSpecial | Op::InvokeStatic => {
            let method = pool.method(index)?;
            (method.parameters.len() + usize::from(step.op != Op::InvokeStatic), Width::of(method.result))
        }
        Op::InvokeDynamic => pool.call_site(index).map(|site| (site.ty.parameters.len(), Width::of(site.ty.result)))?,
    })
}

pub fn count_values(body: &mut Bytecode, pool: &mut Pool) -> Decoded<()> {
    if !body
        .steps
        .iter()
        .any(|step| matches!(step.op, Op::Pop(2) | Op::Dup { count: 2, .. } | Op::Dup { under: 2, .. }))
    {
        return Ok(());
    }
    let mut stacks = Stacks::default();
    let thrown = stacks.push(Stack::default(), Width::One);
    let mut pending: Vec<_> = body.handlers.iter().map(|handler| (handler.target.index(), thrown)).collect();
    pending.push((0, Stack::default()));
    let mut is_visited = vec![false; body.steps.len()];
    while let Some((position, stack)) = pending.pop() {
        let Some(&step) = body.steps.get(position).filter(|_| !is_visited[position]) else { continue };
        is_visited[position] = true;
        let shuffled = stacks.shuffle(&mut body.steps[position].op, stack);
        let stack = shuffled.ok_or_else(|| body.fault(step.offset, "a `pop` or `dup` splits a `long` or `double`"))?;
        let (pops, pushes) = effect(step, body.index(step), pool)?;
        let stack = stacks.push((0..pops).fold(stack, |stack, _| stacks.pop(stack).1), pushes);
        pending.extend(body.targets(step).map(|target| (target.index(), stack)));
        if step.op.falls_through() {
            pending.push((position + 1, stack));
        }
    }
    Ok(())
}
