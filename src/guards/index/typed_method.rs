//! A well-typed method with its reachable calls resolved.

use rustc_hash::FxHashMap;

use crate::guards::lock_api::{LockOperation, LockPart};
use crate::program::{Instruction, Invoked, MethodHandle, Pc, Program, Symbol, Type, names};
use crate::verifier::{Resolver, TypeState, Typing};

pub struct TypedMethod<'p> {
    pub typing: Typing<'p>,
    calls: FxHashMap<Pc, Call<'p>>,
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
    pub(super) fn new(resolver: &mut Resolver<'p>, method: MethodHandle<'p>) -> Option<Self> {
        let typing = Typing::infer(resolver, method).ok()?;
        let mut calls = FxHashMap::default();
        let mut cursor = typing.cursor();
        for (pc, instruction) in typing.graph().instructions() {
            if let Some(state) = cursor.seek(pc)
                && let Some(call) = Call::resolve(resolver, instruction, state)
            {
                calls.insert(pc, call);
            }
        }
        drop(cursor);
        Some(Self { typing, calls })
    }

    /// `None` unless the instruction is a reachable call.
    pub fn call(&self, pc: Pc) -> Option<Call<'p>> {
        self.calls.get(&pc).copied()
    }
}

impl<'p> Call<'p> {
    fn resolve(resolver: &mut Resolver<'p>, instruction: &Instruction, state: &TypeState) -> Option<Self> {
        use Instruction as I;
        let program = resolver.program;
        match instruction {
            I::InvokeStatic(callee) | I::InvokeSpecial(callee) | I::InvokeVirtual(callee) => {
                let resolved = resolver.method(callee);
                Some(Self::new(program, instruction, callee.owner, callee.name, resolved))
            }
            I::Invoke { name, .. } => {
                let receiver = state.operands(instruction)[0];
                let invoked = program.resolve_invoke(receiver, *name);
                let resolved = invoked.map(|(Invoked::Method(method) | Invoked::PaperNative(method))| method);
                Some(Self::new(program, instruction, receiver, *name, resolved))
            }
            _ => None,
        }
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
