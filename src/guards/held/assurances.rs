//! What a method has checked for its caller by the time it returns.
//!
//! ```java
//! void checkLocked() { if (!Thread.holdsLock(this)) throw new IllegalStateException(); }      // assures a hold
//! static void require(boolean condition) { if (!condition) throw new IllegalStateException(); }   // requires a truth
//! ```

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::effects::{HeldOnReturn, held_on_return};
use super::{Snapshot, assertion_switch};
use crate::diagnostic::Kind;
use crate::guards::aliases::Terms;
use crate::guards::index::{Call, Index, Probes, TypedMethod};
use crate::guards::lock_api::LockOperation;
use crate::program::{BinOp, Constant, Handler, Instruction, MethodHandle, Pc, Type};
use crate::verifier::flow::{Budget, Domain, Frame, Outcome, Registers, Rejection, Transfer};

/// A longer method does more than check.
const CHECK_INSTRUCTIONS: usize = 64;
/// Checks that only call other checks are followed this far.
const CHECK_DEPTH: usize = 3;

#[derive(Default)]
pub struct Checks<'p> {
    asks: FxHashMap<MethodHandle<'p>, bool>,
    requirements: FxHashMap<(MethodHandle<'p>, usize), bool>,
}

/// The locks that the method has asked about and found held, in each of these returns.
pub fn assured_holds(terms: &Terms, returns: &[&Snapshot]) -> Rc<[HeldOnReturn]> {
    held_on_return(terms, returns, |hold| !hold.is_own).into()
}

impl<'p> Checks<'p> {
    /// Whether the method is short, and asks if a lock is held, itself or through other methods of its class.
    pub fn may_assure(&mut self, index: &mut Index<'p>, method: MethodHandle<'p>) -> bool {
        *self.asks.entry(method).or_insert_with(|| index.is_analysed(method) && asks(index, method, CHECK_DEPTH))
    }

    /// Whether the call returns only if its argument at `position` is true.
    pub fn requires(&mut self, index: &mut Index<'p>, call: Call<'p>, position: usize) -> bool {
        let Some(callee) = call.resolved else { return false };
        let never_returns = || never_returns_on_false(index, callee, position, CHECK_DEPTH);
        *self.requirements.entry((callee, position)).or_insert_with(never_returns) && index.has_one_target(call)
    }
}

fn is_short(method: MethodHandle) -> bool {
    method.code.as_deref().is_some_and(|code| Probes::of(code).others().nth(CHECK_INSTRUCTIONS).is_none())
}

fn asks<'p>(index: &mut Index<'p>, method: MethodHandle<'p>, depth: usize) -> bool {
    use Instruction as I;
    if !matches!(method.result, Type::VOID | Type::BOOLEAN) || !is_short(method) {
        return false;
    }
    let mut instructions = method.declaration.code.iter().flat_map(|code| &code.instructions);
    instructions.any(|instruction| {
        let (I::InvokeStatic(callee) | I::InvokeSpecial(callee) | I::InvokeVirtual(callee)) = instruction else {
            return false;
        };
        let is_own = depth > 1 && callee.owner == Type::class(method.class.name);
        LockOperation::may_ask(callee.name)
            || is_own && index.resolver.method(callee).is_some_and(|callee| asks(index, callee, depth - 1))
    })
}

fn never_returns_on_false<'p>(index: &mut Index<'p>, method: MethodHandle<'p>, position: usize, depth: usize) -> bool {
    if depth == 0 || method.argument_types().nth(position) != Some(Type::BOOLEAN) || !is_short(method) {
        return false;
    }
    let Some(typed) = index.typed_code(method) else { return false };
    let mut pass = FalseArgument { index, typed: &typed, position, depth, may_return: false };
    typed.typing.graph().solve(&mut pass).is_ok() && !pass.may_return
}

/// Constant propagation of truth values, where one argument is false and assertions are on. `None` is any value. The
/// fact is whether the point may be reached.
struct FalseArgument<'a, 'p> {
    index: &'a mut Index<'p>,
    typed: &'a TypedMethod<'p>,
    position: usize,
    depth: usize,
    may_return: bool,
}

type TruthState = Frame<Option<bool>, bool>;

impl Transfer for FalseArgument<'_, '_> {
    type Value = Option<bool>;
    type Facts = bool;

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Option<bool>],
        frame: &TruthState,
    ) -> Result<Outcome<Option<bool>>, Rejection> {
        use Instruction as I;
        self.may_return |= frame.facts && *instruction == I::Return;
        let truth = match (instruction, operands) {
            (I::Push(Constant::Boolean(false) | Constant::Int(0)), _) => Some(false),
            (I::Push(Constant::Boolean(true) | Constant::Int(1)), _) => Some(true),
            (I::BinOp(BinOp::Eq), [Some(left), Some(right)]) => Some(left == right),
            (I::BinOp(BinOp::NotEq | BinOp::BinXor), [Some(left), Some(right)]) => Some(left != right),
            _ => assertion_switch(self.index, instruction),
        };
        Ok(self.typed.typing.outcome(pc).map(|_| truth))
    }

    fn update(&mut self, pc: Pc, _: &Instruction, operands: &[Option<bool>], is_reached: &mut bool) {
        if let Some(call) = self.typed.call(pc)
            && let Some(callee) = call.resolved.filter(|_| !call.is_virtual)
            && let Some(position) = operands.iter().position(|&operand| operand == Some(false))
            && never_returns_on_false(self.index, callee, position, self.depth - 1)
        {
            *is_reached = false;
        }
    }
}

impl Domain for FalseArgument<'_, '_> {
    const KIND: Kind = Kind::Guard;

    fn entry(&mut self) -> TruthState {
        let graph = self.typed.typing.graph();
        let arguments = (0..graph.method.argument_count()).map(|position| (position == self.position).then_some(false));
        Frame { stack: Vec::new(), registers: Registers::new(arguments, graph.register_count()), facts: true }
    }

    fn caught(&mut self, _: &Handler) -> Result<Option<bool>, Rejection> {
        Ok(None)
    }

    fn assume(&mut self, condition: Option<bool>, is_true: bool, _: &bool) -> Option<bool> {
        (condition == Some(!is_true)).then_some(false)
    }

    fn join(
        &mut self,
        _: Pc,
        into: &mut TruthState,
        other: &TruthState,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        let join = |ours: Option<bool>, theirs: Option<bool>| ours.filter(|_| ours == theirs);
        let mut changed = other.facts && !into.facts;
        into.facts |= other.facts;
        for (ours, &theirs) in into.stack.iter_mut().zip(&other.stack) {
            changed |= join(*ours, theirs) != *ours;
            *ours = join(*ours, theirs);
        }
        changed |= into.registers.join(&other.registers, budget, |ours, theirs| Some(join(ours, theirs)));
        Ok(changed)
    }
}
