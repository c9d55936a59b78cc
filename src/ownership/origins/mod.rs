//! Where each operand's object may come from, and which objects nobody else has seen.
//!
//! An *origin* is an argument, an instruction's result or a caught exception. All the origins that meet in a slot must
//! have one owner, so inference needs no fixed point of its own: it gives each origin a type, in one pass.
//!
//! The same data-flow pass is an escape analysis. A new object is *fresh* until it *escapes*: until it is stored, or
//! passed to code that might store it. No other thread can reach a fresh object, so it needs no lock:
//!
//! ```java
//! Account a = new Account();      // fresh, if the constructor does not let `this` escape
//! a.balance = 10;                 // needs no lock, although an `Account` is shared
//! bank.add(a);                    // it escapes
//! a.balance = 20;                 // needs the lock of `a`
//! ```

mod pass;
mod sets;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::{Effects, Library};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::program::{Instruction, Invoked, MethodHandle, Pc, Program, Register, Symbol, Type};
use crate::verifier::locks::Alias;

pub const THIS: Alias = Alias::Argument(Register(0));

/// An operand or a held monitor.
pub struct Operand {
    /// Empty for null and primitive values.
    pub origins: Rc<[Alias]>,
    /// Its name in the verifier's lock check, which tells one object from another of the same origin.
    pub alias: Alias,
    pub ty: Type,
    /// A variable that holds it.
    pub name: Option<Symbol>,
    /// Nobody else has seen the object, nor will by this instruction if it is a call.
    pub is_fresh: bool,
    pub awaits_constructor: bool,
}

pub struct HeldMonitor {
    pub object: Operand,
    pub entered: Pc,
}

/// A reachable instruction that does more than move values.
pub struct Step<'p> {
    pub pc: Pc,
    pub instruction: &'p Instruction,
    pub operands: Vec<Operand>,
    pub result: Option<Type>,
    pub held: Vec<HeldMonitor>,
    /// In a constructor, whether nobody else has seen `this`.
    pub this_is_fresh: bool,
    /// It assigns a final field that may have been assigned before.
    pub reassigns_final: bool,
}

pub struct MethodOrigins<'p> {
    /// Each after those that dominate it.
    pub steps: Vec<Step<'p>>,
    this_escapes: bool,
}

/// The origins in each method, found once.
pub struct OriginAnalysis<'p> {
    program: &'p Program,
    library: &'p Library<'p>,
    /// The methods that some class of the program overrides.
    overridden: FxHashSet<MethodHandle<'p>>,
    known: RefCell<FxHashMap<MethodHandle<'p>, Rc<MethodOrigins<'p>>>>,
    /// Each waits to learn whether the next lets its `this` escape.
    in_progress: RefCell<Vec<MethodHandle<'p>>>,
}

impl<'p> OriginAnalysis<'p> {
    pub fn new(library: &'p Library<'p>, overridden: FxHashSet<MethodHandle<'p>>) -> Self {
        Self {
            program: library.program,
            library,
            overridden,
            known: RefCell::default(),
            in_progress: RefCell::default(),
        }
    }

    pub fn of(&self, method: MethodHandle<'p>) -> Result<Rc<MethodOrigins<'p>>, Box<Diagnostic>> {
        if let Some(known) = self.known.borrow().get(&method) {
            return Ok(Rc::clone(known));
        }
        self.in_progress.borrow_mut().push(method);
        let analysed = pass::analyze(self, method);
        self.in_progress.borrow_mut().pop();
        let origins = Rc::new(analysed?);
        self.known.borrow_mut().insert(method, Rc::clone(&origins));
        Ok(origins)
    }

    pub fn is_overridden(&self, method: MethodHandle<'p>) -> bool {
        self.overridden.contains(&method)
    }

    /// The method that a call names.
    pub fn callee(&self, instruction: &Instruction, receiver: Option<Type>) -> Option<MethodHandle<'p>> {
        use Instruction as I;
        match instruction {
            I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => {
                self.program.resolve_method(method)
            }
            I::Invoke { name, .. } => match self.program.resolve_invoke(receiver?, *name)? {
                Invoked::Method(method) | Invoked::PaperNative(method) => Some(method),
            },
            _ => None,
        }
    }

    /// Whether the instruction may make its operand at `position` reachable from elsewhere.
    fn escapes(&self, instruction: &Instruction, operand_types: &[Type], position: usize) -> bool {
        use Instruction as I;
        match instruction {
            I::Putfield(_) | I::Cas(_) | I::AStore => return position > 0,
            I::Getfield(_) | I::ALoad | I::ALength | I::BinOp(_) | I::Instanceof(_) | I::Checkcast(_) => return false,
            I::MEnter | I::MExit => return false,
            _ => {}
        }
        let first_type = operand_types.first().copied();
        let Some(callee) = self.callee(instruction, first_type) else { return true };
        if !self.program.is_input(callee.class.name) {
            return self.escapes_to_library(callee, first_type, position);
        }
        // Of the program's own methods, only the receiver is followed into the code.
        let is_receiver = position == 0 && !callee.is_static();
        let is_dispatched = !matches!(instruction, I::InvokeSpecial(_)) && self.is_overridden(callee);
        !is_receiver || is_dispatched || self.lets_this_escape(callee)
    }

    /// A recursive call, or one that lies too deep, is taken to.
    fn lets_this_escape(&self, method: MethodHandle<'p>) -> bool {
        let is_recursive = self.in_progress.borrow().contains(&method);
        let is_too_deep = self.in_progress.borrow().len() > limits::OWNER_DEPTH;
        is_recursive || is_too_deep || self.of(method).map_or(true, |origins| origins.this_escapes)
    }

    fn escapes_to_library(&self, callee: MethodHandle<'p>, first_type: Option<Type>, position: usize) -> bool {
        let receiver_class = if callee.is_static() { None } else { first_type.and_then(Type::class_name) };
        let Some(effects) = self.library.effects(callee, receiver_class.unwrap_or(callee.class.name)) else {
            return true;
        };
        if effects.intersects(Effects::VIEW | Effects::OPEN) {
            return true;
        }
        let declared = callee.argument_types().nth(position);
        let is_only_used = if position == 0 && !callee.is_static() {
            let may_return_receiver = Some(callee.result) == declared;
            callee.is_constructor() || effects.uses_receiver() && !may_return_receiver
        } else {
            declared.is_some_and(Type::is_array) || callee.name.as_str().starts_with("arraycopy(")
        };
        !is_only_used
    }
}
