//! From well-typed stack code to register code.
//!
//! The operand stack is simulated. An entry is a constant or a slot, so loads and pushes emit nothing, and an entry
//! is copied to its own slot only when it must be: at a label, or before the register that it names is overwritten.

mod arithmetic;
mod calls;
mod control;
mod emitter;
mod objects;
mod stack;

use rustc_hash::FxHashMap;

pub use self::calls::COPIED_ARGUMENTS;
use self::control::Blocks;
use self::emitter::Emitter;
use super::ir::{Body, Failure, Label, MapId, Number, Op, Operand, Position, Scope, ScopeId, Slot, SlotMap, Unary};
use super::profile::Profile;
use crate::diagnostic::{Diagnostic, Kind};
use crate::engine::Machine;
use crate::engine::linker::MethodId;
use crate::program::{Code, Handler, Instruction, MethodHandle, Pc, Type, names};
use crate::verifier::{Registers, TypeState, Typing, Verified, place_of};

/// A library method turned out to be ill-typed.
pub type Translated<T = ()> = Result<T, Box<Diagnostic>>;

/// Translates a method that has code. With a profile it also inlines what the method has been seen to call.
pub fn translate<'p>(
    machine: &mut Machine<'p>,
    verified: Verified<'p>,
    method: MethodId,
    profile: Option<&Profile<'_, 'p>>,
) -> Translated<Body<'p>> {
    let handle = machine.linker[method].handle;
    let mut out = Emitter::default();
    let typing = verified.typing(handle)?;
    let arguments = (0..handle.argument_count()).map(|index| Operand::Slot(Slot(index as u32))).collect();
    let mut root = Translator::new(
        Shared { machine, verified, profile, out: &mut out },
        &typing,
        method,
        Slot(0),
        arguments,
        None,
    );
    // Only the paper's entry method is ever given a null `this`.
    if !handle.is_static() && handle.name != root.machine.settings.entry.method {
        root.receiver_is_checked();
    }
    root.translate_body()?;
    let loops = root.blocks.loops();
    Ok(out.finish(loops, Slot(handle.argument_count() as u32)))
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
    position: Position,
    blocks: Blocks,
    inlined: Option<Inlined>,
    is_observed: bool,
    is_thread_safe: bool,
    logs_construction: bool,

    base: Slot,
    /// An argument that is never assigned stays where the caller of an inlined method has it.
    arguments: Vec<Operand>,
    stack_base: Slot,
    stack: Vec<Operand>,
    /// Some handler keeps this many stack slots, which therefore always hold their values.
    kept: usize,
    /// Whether control can reach the end of what has been emitted.
    is_live: bool,
    labels: FxHashMap<Pc, Label>,
    /// The registers at the last safepoint and the map of the locals among them, since few change until the next.
    mapped: (Registers<Type>, SlotMap),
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
        let code = linked.handle.declaration.code.as_ref().expect("a method with a typing has code");
        let scope = ScopeId(out.scopes.len() as u32);
        out.scopes.push(Scope {
            method: id,
            code,
            caller: inlined.as_ref().map(|inlined| inlined.call),
            handlers: Vec::new(),
        });
        let stack_base = base.plus(arguments.len() + 1 + code.locals as usize);
        out.use_slot(stack_base);
        Self {
            is_observed: machine.settings.is_observed() && linked.is_observable,
            is_thread_safe: linked.is_thread_safe,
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
            mapped: (Registers::new([], linked.handle.argument_count() + code.locals as usize), SlotMap::default()),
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
        let code = self.code;
        let entry = |handler: &Handler| {
            cursor.seek(handler.target)?;
            Some((self.label(handler.target), self.stack_slot(handler.depth as usize)))
        };
        let handlers = code.handlers.iter().map(entry).collect();
        self.out.scopes[self.position.scope.0 as usize].handlers = handlers;
        Ok(())
    }

    fn prologue(&mut self) {
        let mut map = SlotMap::default();
        for (index, ty) in self.method.argument_types().enumerate() {
            stack::mark(&mut map, Operand::Slot(Slot(index as u32)), ty);
        }
        let (entry, map) = (self.out.new_label(), self.out.add_map(map));
        self.emit_at_safepoint(Op::Label(entry), map);
        self.emit(Op::Reserve);
        if self.is_observed && self.verified.program().is_input(self.method.class.name) {
            self.emit(Op::UserCode);
        }
        self.log_construction(false);
    }

    fn log_construction(&mut self, ends: bool) {
        if self.logs_construction && !self.method.is_static() {
            self.emit_shared(Op::Construction { object: self.base, ends }, None);
        }
    }

    fn instruction(&mut self, pc: Pc, state: &TypeState) -> Translated {
        use Instruction as I;
        self.position.pc = pc;
        if self.blocks.is_handler_edge(pc) {
            self.out.separate();
        }
        self.settle(self.kept.min(self.stack.len()));
        let instruction = &self.code.instructions[pc.index()];
        let top = |depth: usize| state.stack[state.stack.len() - 1 - depth];
        match instruction {
            I::Load(register) => self.stack.push(self.register(register.index())),
            I::Store(register) => self.store_register(register.index(), top(0)),
            I::Pop => _ = self.pop(),
            I::Dup => self.stack.push(self.stack[self.stack.len() - 1]),
            I::Swap => self.rearrange(2, &[1, 0]),
            I::DupUnder { count, under } => {
                let (count, under) = (usize::from(*count), usize::from(*under));
                self.rearrange(count + under, &(under..under + count).chain(0..under + count).collect::<Vec<_>>());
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
            I::MEnter | I::MExit => {
                let (map, monitor) = (self.safepoint(state), self.pop_slot());
                self.emit_shared(
                    if *instruction == I::MEnter { Op::Enter(monitor) } else { Op::Exit(monitor) },
                    Some(map),
                );
            }
            _ => return self.linked_instruction(instruction, state),
        }
        Ok(())
    }

    /// An instruction that names a class or a member, which may be missing.
    fn linked_instruction(&mut self, instruction: &'p Instruction, state: &TypeState) -> Translated {
        let result = match self.resolve_call(instruction, state) {
            Ok(Some(call)) => return self.call(call, state),
            Ok(None) => self.object_instruction(instruction, state),
            Err(fault) => Err(fault),
        };
        let Err(fault) = result else { return Ok(()) };
        if fault.class != names::null_pointer() && !self.typing.may_raise_anything(self.position.pc) {
            // No handler has been typed for this error, so none could be entered safely.
            let message = format!("{} cannot be linked: {}", self.method, fault.message.unwrap_or_default());
            let place = place_of(self.method, self.position.pc);
            return Err(Box::new(Diagnostic::error(Kind::Type, place, message)));
        }
        self.emit(Op::Fail(Failure::Throw(Box::new(fault))));
        Ok(())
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
        self.out.emit(op, self.position, map, self.is_observed);
    }

    /// The map for an access, if that is observed. The concurrent classes' own plain data cannot race, but where
    /// they store a reference still tells whether an object escapes from its constructor.
    fn observation_point(&mut self, state: &TypeState, always_matters: bool) -> Option<MapId> {
        (self.is_observed && (always_matters || !self.is_thread_safe)).then(|| self.safepoint(state))
    }

    fn emit_access(&mut self, op: Op, observation_point: Option<MapId>) {
        self.out.emit(op, self.position, observation_point, observation_point.is_some());
    }

    /// Whether a value that is declared as `ty` is carried as an `int` here, and has to be cut to its lowest bit.
    fn is_int_boolean(&self, ty: Type) -> bool {
        ty == Type::BOOLEAN && self.method.stack_type(ty) == Type::INT
    }
}
