//! A well-typed method with its reachable calls resolved.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::{DefUse, Probes};

use crate::diagnostic::Diagnostic;
use crate::guards::lock_api::{LockOperation, LockPart};
use crate::program::{Instruction, Invoked, MethodHandle, Pc, Program, Symbol, Type, names};
use crate::verifier::{Resolver, Typing};

pub struct TypedMethod<'p> {
    pub typing: Typing<'p>,
    pub probes: Probes<'p>,
    calls: FxHashMap<Pc, Call<'p>>,
    def_use: OnceCell<Option<DefUse>>,
}

/// What a call instruction asks for. Equal calls have the same targets, wherever they stand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Call<'p> {
    /// The receiver's class, as the instruction or the typing gives it.
    pub owner: Symbol,
    pub name: Symbol,
    /// `None` if its class is missing.
    pub resolved: Option<MethodHandle<'p>>,
    pub is_virtual: bool,
    pub operation: Option<LockOperation>,
}

impl<'p> TypedMethod<'p> {
    pub(super) fn new(resolver: &mut Resolver<'p>, method: MethodHandle<'p>) -> Result<Self, Box<Diagnostic>> {
        let typing = Typing::infer(resolver, method)?;
        let mut calls = FxHashMap::default();
        let mut cursor = typing.cursor();
        for (pc, instruction) in typing.graph().instructions() {
            let Some(state) = cursor.seek(pc) else { continue };
            let call = match instruction {
                Instruction::Invoke { name, .. } => {
                    Some(Call::by_name(resolver.program, instruction, state.operands(instruction)[0], *name))
                }
                _ => Call::named_by(resolver, instruction),
            };
            calls.extend(call.map(|call| (pc, call)));
        }
        drop(cursor);
        let probes = Probes::of(typing.graph().code);
        Ok(Self { typing, probes, calls, def_use: OnceCell::new() })
    }

    /// `None` if the method is past a limit.
    pub fn def_use(&self) -> Option<&DefUse> {
        self.def_use.get_or_init(|| DefUse::of(&self.typing)).as_ref()
    }

    /// `None` unless the instruction is a reachable call.
    pub fn call(&self, pc: Pc) -> Option<Call<'p>> {
        self.calls.get(&pc).copied()
    }
}

impl<'p> Call<'p> {
    /// The call of an instruction that names its method in full, as all but the paper's `Invoke` do.
    pub(super) fn named_by(resolver: &mut Resolver<'p>, instruction: &Instruction) -> Option<Self> {
        use Instruction as I;
        let (I::InvokeStatic(callee) | I::InvokeSpecial(callee) | I::InvokeVirtual(callee)) = instruction else {
            return None;
        };
        let resolved = resolver.method(callee);
        Some(Self::new(resolver.program, instruction, callee.owner, callee.name, resolved))
    }

    fn by_name(program: &'p Program, instruction: &Instruction, receiver: Type, name: Symbol) -> Self {
        let invoked = program.resolve_invoke(receiver, name);
        let resolved = invoked.map(|(Invoked::Method(method) | Invoked::PaperNative(method))| method);
        Self::new(program, instruction, receiver, name, resolved)
    }

    fn new(
        program: &Program,
        instruction: &Instruction,
        owner: Type,
        name: Symbol,
        resolved: Option<MethodHandle<'p>>,
    ) -> Self {
        let owner = owner.class_name().unwrap_or_else(names::object);
        let dispatches = matches!(instruction, Instruction::InvokeVirtual(_) | Instruction::Invoke { .. });
        let is_virtual = dispatches && resolved.is_none_or(|method| !method.is_final());

        // `Thread.holdsLock` is the one lock operation that is static.
        let is_static = matches!(instruction, Instruction::InvokeStatic(_));
        let fits_instruction = |operation: &_| is_static == (*operation == LockOperation::Ask(LockPart::Monitor));
        let operation = LockOperation::of(program, owner, name).filter(fits_instruction);
        Self { owner, name, resolved, is_virtual, operation }
    }

    /// The method that a virtual call runs on an object of this type.
    pub fn select(self, program: &'p Program, object: Type) -> Option<MethodHandle<'p>> {
        match self.resolved {
            Some(resolved) => program.select_method(object, resolved),
            None => program.superclasses(object.class_name()?).find_map(|class| class.methods_named(self.name).next()),
        }
    }
}
