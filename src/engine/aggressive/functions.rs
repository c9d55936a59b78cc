//! Translated methods. None is ever freed, so the addresses in stacks and in other functions stay good.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ir::{Instruction, Label, Op, RegisterCode, SlotMap};
use super::liveness::Liveness;
use super::threaded::{Address, ThreadedCode};
use crate::engine::Frame;
use crate::engine::linker::MethodId;

/// A function's place in the order of translation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FunctionId(u32);

/// Which of a method's translations a function is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tier {
    Plain,
    /// It inlines small methods, by what little has been seen, and goes on profiling.
    Inlining,
    /// It inlines more, by the receivers that each call has had where it was inlined before.
    Final,
}

pub struct Function<'p> {
    #[cfg_attr(not(native_tier), expect(dead_code))]
    pub id: FunctionId,
    pub method: MethodId,
    pub registers: RegisterCode<'p>,
    pub code: ThreadedCode,
    pub tier: Tier,
    pub is_replaced: Cell<bool>,
    /// In an observed run: whether its class keeps its own data safe.
    pub is_of_safe_class: bool,
    /// Worked out when a search first asks.
    pub liveness: OnceCell<Liveness>,
    pub needed_slots: OnceCell<Liveness>,
    /// How often a thread has been found running it or its callee.
    pub samples: Cell<u32>,
    /// An estimate of the steps that have been taken in it.
    pub heat: Cell<i64>,
    /// The direct calls that have been linked to it.
    pub callers: RefCell<Vec<Address>>,
}

impl Function<'_> {
    /// The slots that a stopped thread's frame has, whether it was running threaded code or machine code.
    pub fn needed_slots(&self) -> &Liveness {
        self.needed_slots.get_or_init(|| Liveness::with_mapped_references(&self.registers))
    }
    pub fn label(&self, label: Label) -> Address {
        self.code.address(self.code.instruction_of(label))
    }

    /// Makes a direct call go straight to this function.
    pub fn link_from(&self, call: Site) {
        let caller = &call.function.code;
        let is_new = caller.link_call(call.index, self.label(Label::ENTRY));
        if is_new {
            self.callers.borrow_mut().push(caller.address(call.index));
        }
    }
}

/// An instruction of a function.
#[derive(Clone, Copy)]
pub struct Site<'a, 'p> {
    pub function: &'a Rc<Function<'p>>,
    pub index: usize,
}

impl<'a, 'p> Site<'a, 'p> {
    pub fn instruction(self) -> &'a Instruction {
        &self.function.registers.instructions[self.index]
    }

    pub fn map(self) -> &'a SlotMap {
        let map = self.instruction().map.expect("a thread stops only where there is a map");
        self.function.registers.map(map)
    }

    /// Where the frame of the callee begins, for an instruction that has made a call.
    pub fn callee_frame(self) -> usize {
        match &self.instruction().op {
            Op::Call(call) => call.frame.index(),
            Op::Initialize { frame, .. } => frame.index(),
            op => unreachable!("{op:?} makes no call"),
        }
    }

    /// One frame for the method, and before it one for each that is inlined here.
    pub fn frames(self) -> impl Iterator<Item = Frame> {
        let body = &self.function.registers;
        body.inline_chain(self.instruction().position).map(|position| {
            let scope = body.scope(position.scope);
            Frame { method: scope.method, line: scope.code.lines.get(position.pc) }
        })
    }
}

/// A [`Site`] without a borrow: a function's place in the order of translation, and an instruction's place in it.
#[derive(Clone, Copy)]
struct SiteId {
    function: u32,
    instruction: u32,
}

#[derive(Default)]
pub struct Functions<'p> {
    all: Vec<Rc<Function<'p>>>,
    /// The functions' places, in the order of their entries.
    by_address: Vec<(Address, u32)>,
    /// The addresses that have been asked for. Exceptions and observed runs walk the same calls over and over.
    sites: RefCell<FxHashMap<Address, SiteId>>,
    /// Each method's latest function.
    by_method: Vec<Option<Rc<Function<'p>>>>,
}

impl<'p> Functions<'p> {
    pub fn current(&self, method: MethodId) -> Option<&Rc<Function<'p>>> {
        self.by_method.get(method.index())?.as_ref()
    }

    #[cfg(native_tier)]
    pub fn get(&self, id: FunctionId) -> &Function<'p> {
        &self.all[id.0 as usize]
    }

    pub fn next_id(&self) -> FunctionId {
        FunctionId(self.all.len() as u32)
    }

    pub fn insert(&mut self, function: Function<'p>) -> Rc<Function<'p>> {
        let function = Rc::new(function);
        let entry = function.label(Label::ENTRY);
        let place = self.by_address.partition_point(|&(start, _)| start < entry);
        self.by_address.insert(place, (entry, self.all.len() as u32));
        self.all.push(function.clone());

        let method = function.method.index();
        self.by_method.resize(self.by_method.len().max(method + 1), None);
        self.by_method[method] = Some(function.clone());
        function
    }

    pub fn site(&self, address: Address) -> Site<'_, 'p> {
        let id = *self.sites.borrow_mut().entry(address).or_insert_with(|| self.search(address));
        Site { function: &self.all[id.function as usize], index: id.instruction as usize }
    }

    #[cold]
    fn search(&self, address: Address) -> SiteId {
        let after = self.by_address.partition_point(|&(start, _)| start <= address);
        let (_, function) = self.by_address[after - 1];
        let instruction = self.all[function as usize].code.instruction_at(address) as u32;
        SiteId { function, instruction }
    }
}
