//! From well-typed stack code to register code.
//!
//! The operand stack is simulated. An entry is a constant or a slot, so loads and pushes emit nothing, and an entry
//! is copied to its own slot only when it must be: at a label, or before the register that it names is overwritten.
//!
//! ```text
//! Load 1, Push 2, BinOp Add, Store 3     becomes     slot 4 ← slot 2 + 2
//! ```
//!
//! Invariant: before each reachable instruction the simulated stack is as high as the well-typing says, and each
//! entry has the type that it says. Code that the typing does not reach is not translated, since it is not verified.

mod arithmetic;
mod blocks;
mod calls;
mod control;
mod emitter;
mod inlining;
mod maps;
mod objects;
mod stack;
mod updates;

use rustc_hash::FxHashMap;

use self::blocks::Blocks;
pub use self::calls::COPIED_ARGUMENTS;
use self::emitter::Emitter;
use self::maps::MappedLocals;
use super::functions::Tier;
use super::ir::{
    Failure, HandlerEntry, Label, MapId, MethodScope, Number, Op, Operand, Position, RegisterCode, Slot, SlotMap, Unary,
};
use super::profile::Profile;
use crate::diagnostic::{Diagnostic, Kind};
use crate::engine::Machine;
use crate::engine::linker::MethodId;
use crate::program::{Code, Instruction, MethodHandle, Origin, Pc, Type};
use crate::verifier::{Refusal, TypeState, Typing, Verified, place_of};

/// A method that is verified only at its first call may turn out to be ill-typed.
pub type Translated<T = ()> = Result<T, Box<Refusal>>;

/// Translates a method that has code. With a profile it also inlines what the method has been seen to call.
pub fn translate<'p>(
    machine: &mut Machine<'p>,
    verified: Verified<'p>,
    method: MethodId,
    profile: Option<&Profile<'_, 'p>>,
) -> Translated<RegisterCode<'p>> {
    let handle = machine.linker[method].handle;
    let has_receiver = machine.has_receiver(handle);
    let is_last = machine.settings.is_observed() || profile.is_some_and(|profile| profile.tier == Tier::Final);
    let typing = verified.typing(handle)?;
    let link = Slot(handle.argument_count() as u32);
    let arguments = (0..link.0).map(|index| Operand::Slot(Slot(index))).collect();

    let mut out = Emitter::default();
    let shared = Shared { machine, verified, profile, out: &mut out };
    let mut root = Translator::new(shared, &typing, method, Slot(0), arguments, None);
    if has_receiver {
        root.receiver_is_checked();
    }
    root.translate_body()?;
    // The last label may be one that nothing reaches, after an inlined method that always throws.
    if root.is_live {
        root.emit(Op::unreachable());
    }
    let loops = root.loops;
    Ok(out.finish(loops, link, !is_last))
}

/// What a method shares with those that are inlined into it.
struct Shared<'a, 'p> {
    machine: &'a mut Machine<'p>,
    verified: Verified<'p>,
    profile: Option<&'a Profile<'a, 'p>>,
    out: &'a mut Emitter<'p>,
}

/// Where an inlined method's caller goes on.
struct Inlined {
    call: Position,
    /// The caller's slots, which stay in use throughout.
    outer: SlotMap,
    exit: Label,
    /// What the method returned, if it ends in its only `Return`; otherwise its result is in its first slot.
    result: Option<Operand>,
}

/// Translates one method, which is the function's own or an inlined one.
struct Translator<'a, 'p> {
    machine: &'a mut Machine<'p>,
    verified: Verified<'p>,
    profile: Option<&'a Profile<'a, 'p>>,
    out: &'a mut Emitter<'p>,
    typing: &'a Typing<'p>,
    method: MethodHandle<'p>,
    code: &'p Code,
    /// The stack instruction at hand.
    position: Position,
    blocks: Blocks,
    inlined: Option<Inlined>,
    observation: Observation,
    logs_construction: bool,

    /// The method's first slot.
    base: Slot,
    /// An argument that is never assigned stays where the caller of an inlined method has it.
    arguments: Vec<Operand>,
    /// The own slot of the lowest stack entry.
    stack_base: Slot,
    stack: Vec<Operand>,
    /// Some handler keeps this many stack slots, which therefore always hold their values.
    kept: usize,
    /// Whether control can reach the end of what has been emitted.
    is_live: bool,
    labels: FxHashMap<Pc, Label>,
    loops: Vec<(Pc, Label)>,
    mapped_locals: MappedLocals,
}

/// Which of a method's operations a search or a race detector has to see.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Observation {
    Nothing,
    /// The plain fields of a class that keeps its data safe cannot race, though an array may be a caller's. Where it
    /// stores a reference still tells whether an object escapes from its constructor.
    AllButPlainFields,
    Everything,
}

impl<'a, 'p> Translator<'a, 'p> {
    fn new(
        Shared { machine, verified, profile, out }: Shared<'a, 'p>,
        typing: &'a Typing<'p>,
        id: MethodId,
        base: Slot,
        arguments: Vec<Operand>,
        inlined: Option<Inlined>,
    ) -> Self {
        let linked = machine.linker[id];
        let code = linked.handle.declaration.code.as_deref().expect("a method with a typing has code");
        let caller = inlined.as_ref().map(|inlined| inlined.call);
        let scope = out.add_scope(MethodScope { method: id, code, caller, handlers: Vec::new() });
        let registers = arguments.len() + code.locals as usize;
        // One slot more, for the link.
        let stack_base = base.plus(registers + 1);
        out.use_slot(stack_base);

        let observation = if !machine.settings.is_observed() || !linked.is_observable {
            Observation::Nothing
        } else if machine.linker.is_of_safe_class(id) {
            Observation::AllButPlainFields
        } else {
            Observation::Everything
        };
        Self {
            observation,
            logs_construction: machine.settings.recording && linked.freezes && !stack::assigns(code, 0),
            machine,
            verified,
            profile,
            out,
            typing,
            method: linked.handle,
            code,
            position: Position { scope, pc: Pc(0) },
            blocks: Blocks::of(code),
            inlined,
            base,
            arguments,
            stack_base,
            stack: Vec::new(),
            kept: code.handlers.iter().map(|handler| handler.depth as usize).max().unwrap_or(0),
            is_live: true,
            labels: FxHashMap::default(),
            loops: Vec::new(),
            mapped_locals: MappedLocals::new(registers),
        }
    }

    fn translate_body(&mut self) -> Translated {
        let mut cursor = self.typing.cursor();
        if self.inlined.is_none() {
            self.prologue();
        }
        for pc in (0..self.code.instructions.len() as u32).map(Pc) {
            let Some(state) = cursor.seek(pc) else {
                self.is_live = false;
                continue;
            };
            self.position.pc = pc;
            if self.blocks.is_target(pc) {
                self.start_block(state);
            }
            if self.is_live {
                self.instruction(pc, state)?;
            }
        }
        let mut handlers = Vec::new();
        for handler in &self.code.handlers {
            // If no instruction can throw to a handler, its depth is unchecked, though a jump may reach its target.
            let height = handler.depth as usize + 1;
            if cursor.seek(handler.target).is_none_or(|state| state.stack.len() != height) {
                handlers.push(None);
                continue;
            }
            let label = self.label(handler.target);
            let exception = self.stack_slot(handler.depth as usize);
            handlers.push(Some(HandlerEntry { label, exception }));
        }
        self.out.scopes[self.position.scope.index()].handlers = handlers;
        Ok(())
    }

    fn prologue(&mut self) {
        let mut map = SlotMap::default();
        for (index, ty) in self.method.argument_types().enumerate() {
            map.insert(Operand::Slot(Slot(index as u32)), ty);
        }
        let entry = self.out.new_label();
        let map = self.out.add_map(map);
        self.emit_at_safepoint(Op::Label(entry), map);
        self.emit(Op::Reserve);
        if self.is_observed() && self.verified.program().origin(self.method.class.name) != Some(Origin::Library) {
            self.emit(Op::UserCode);
        }
        self.log_construction(false);
    }

    fn log_construction(&mut self, ends: bool) {
        if self.logs_construction && !self.method.is_static() {
            self.emit_shared(Op::Construction { object: self.base, ends }, None);
        }
    }

    /// Translates a reachable instruction, whose state is `state`.
    fn instruction(&mut self, pc: Pc, state: &TypeState) -> Translated {
        self.position.pc = pc;
        if self.blocks.is_handler_edge(pc) {
            self.out.fence();
        }
        self.settle(self.kept.min(self.stack.len()));
        self.effect(&self.code.instructions[pc.index()], state)?;
        // An instruction on the null type always throws. What follows it was typed without it, if at all.
        if self.is_live && !self.typing.outcome(pc).completes {
            self.emit(Op::unreachable());
        }
        Ok(())
    }

    fn effect(&mut self, instruction: &'p Instruction, state: &TypeState) -> Translated {
        use Instruction as I;
        let top = |depth: usize| state.stack[state.stack.len() - 1 - depth];
        match instruction {
            I::Load(register) => self.stack.push(self.register(register.index())),
            I::Store(register) => self.store_register(register.index(), top(0)),
            I::Pop => _ = self.pop(),
            I::Dup => self.stack.push(self.stack[self.stack.len() - 1]),
            I::Swap => self.rearrange(2, &[1, 0]),
            &I::DupUnder { count, under } => {
                let affected = usize::from(count) + usize::from(under);
                let copies = usize::from(under)..affected;
                let order: Vec<_> = copies.chain(0..affected).collect();
                self.rearrange(affected, &order);
            }

            I::BinOp(op) => self.binary(*op, top(1), top(0)),
            I::Negate => self.unary(Unary::Negate(Number::of(top(0)))),
            I::Convert(to) => self.convert(top(0), *to),

            I::Goto(target) => return self.jump(*target),
            I::IfFalse(target) => self.branch(false, *target),
            I::Switch(table) => self.switch(table),
            I::Return => self.leave(top(0)),
            I::ThrowExc => {
                let exception = self.pop_slot();
                self.emit(Op::Throw(exception));
            }
            I::MEnter => self.monitor(Op::Enter, state),
            I::MExit => self.monitor(Op::Exit, state),
            _ => return self.linked_instruction(instruction, state),
        }
        Ok(())
    }

    fn monitor(&mut self, op: fn(Slot) -> Op, state: &TypeState) {
        let map = self.safepoint(state);
        let monitor = self.pop_slot();
        self.emit_shared(op(monitor), Some(map));
    }

    /// An instruction that names a class or a member, which may be missing.
    fn linked_instruction(&mut self, instruction: &'p Instruction, state: &TypeState) -> Translated {
        let linked = match self.resolve_call(instruction, state) {
            Ok(Some(call)) => return self.call(call, state),
            Ok(None) => self.object_instruction(instruction, state),
            Err(error) => Err(error),
        };
        let Err(error) = linked else { return Ok(()) };
        if !self.typing.may_raise_anything(self.position.pc) {
            // No handler has been typed for this error, so none could be entered safely.
            let message = format!("{} cannot be linked: {}", self.method, error.message.unwrap_or_default());
            let place = place_of(self.method, self.position.pc);
            return Err(Box::new(Refusal { diagnostic: Diagnostic::error(Kind::Type, place, message), missing: None }));
        }
        self.emit(Op::Fail(Failure::Throw(Box::new(error))));
        Ok(())
    }

    fn is_observed(&self) -> bool {
        self.observation != Observation::Nothing
    }

    fn emit(&mut self, op: Op) {
        self.is_live = op.falls_through();
        self.out.emit(op, self.position, None, false);
    }

    fn emit_at_safepoint(&mut self, op: Op, map: MapId) {
        self.is_live = op.falls_through();
        self.out.emit(op, self.position, Some(map), false);
    }

    /// Emits an operation that another thread could notice.
    fn emit_shared(&mut self, op: Op, map: Option<MapId>) {
        self.out.emit(op, self.position, map, self.is_observed());
    }

    /// The map for an access, if that is observed: a thread can stop before it.
    fn observation_point(&mut self, state: &TypeState, is_plain_field: bool) -> Option<MapId> {
        match self.observation {
            Observation::Nothing => None,
            Observation::AllButPlainFields if is_plain_field => None,
            _ => Some(self.safepoint(state)),
        }
    }

    fn emit_access(&mut self, op: Op, observation_point: Option<MapId>) {
        self.out.emit(op, self.position, observation_point, observation_point.is_some());
    }

    /// Whether a value that is declared as `ty` is carried as an `int` here, and has to be cut to its lowest bit.
    fn is_int_boolean(&self, ty: Type) -> bool {
        ty == Type::BOOLEAN && self.method.stack_type(ty) == Type::INT
    }
}
