//! Which locks are held at each instruction of a method: a must-analysis of lock sets.
//!
//! A *trace* is the solution of one data-flow pass. Each slot holds the [`Term`] of its value, and the [`Facts`] beside
//! the slots list the locks that the method has taken, also as terms. A lock counts as held only if it is on every
//! path, and by the same name:
//!
//! ```java
//! Lock l = a.lock;        // `l` holds the term `a.lock`
//! if (l.tryLock()) {      // `a.lock` is held if the result is true
//!     a.count++;          // it is true on this edge, so `a.lock` is held for certain
//!     l.unlock();         // the hold ends
//! }
//! ```
//!
//! [`interpreter`] gives the instructions their meaning, [`join`] merges paths, and [`effects`] and [`assurances`] stand
//! in for callees.

mod assurances;
mod effects;
mod facts;
mod interest;
mod interpreter;
mod join;

pub use assurances::{Checks, assured_holds};
pub use effects::{Effects, HeldOnReturn, find_effects};
pub use facts::Facts;
pub use interest::Interest;

use std::rc::Rc;

use super::aliases::Term;
use super::annotation;
use super::index::{Index, Site, TypedMethod};
use super::tracer::Tracer;
use crate::diagnostic::Diagnostic;
use crate::program::{FieldFlags, Instruction, MethodHandle, Pc, Register};
use crate::verifier::flow::{Frame, Registers};
use facts::Release;
use interpreter::Interpreter;

type TraceState = Frame<Term, Rc<Facts>>;

/// The state before an instruction that accesses, calls or returns.
#[derive(Clone)]
pub struct Snapshot {
    pub pc: Pc,
    pub operands: Rc<[Term]>,
    pub facts: Rc<Facts>,
    registers: Registers<Term>,
}

pub struct Trace {
    /// The reachable ones, ascending.
    pub snapshots: Vec<Snapshot>,
    /// What any path may release, however it ends.
    releases: Vec<Release>,
}

impl Snapshot {
    pub fn register(&self, register: Register) -> Option<Term> {
        self.registers.get(register.index())
    }
}

impl Trace {
    /// Fails only if the method is past a limit.
    pub fn new<'p>(tracer: &mut Tracer<'p>, typed: &TypedMethod<'p>) -> Result<Self, Box<Diagnostic>> {
        use Instruction as I;
        let graph = typed.typing.graph();
        let mut interpreter = Interpreter::new(tracer, typed);
        let solution = graph.solve(&mut interpreter)?;
        let releases = interpreter.into_releases();

        let has_guarded_locals = annotation::has_guarded_locals(graph.method);
        let mut cursor = solution.cursor(graph, Interpreter::new(tracer, typed));
        let mut snapshots = Vec::new();
        for (pc, instruction) in graph.instructions() {
            let Some(state) = cursor.seek(pc) else { continue };
            let is_wanted = match instruction {
                I::Getfield(_) | I::Putfield(_) | I::Cas(_) | I::Getstatic(_) | I::Putstatic(_) => true,
                I::ALoad | I::AStore | I::ALength | I::Return | I::InvokeOpaque(_) => true,
                I::Load(_) | I::Store(_) => has_guarded_locals,
                _ => typed.call(pc).is_some(),
            };
            if is_wanted {
                snapshots.push(Snapshot {
                    pc,
                    operands: state.operands(instruction).into(),
                    facts: Rc::clone(&state.facts),
                    registers: state.registers.clone(),
                });
            }
        }
        Ok(Self { snapshots, releases })
    }

    pub fn snapshot(&self, pc: Pc) -> Option<&Snapshot> {
        let position = self.snapshots.binary_search_by_key(&pc, |snapshot| snapshot.pc).ok()?;
        Some(&self.snapshots[position])
    }

    /// The states in which the traced method returns.
    pub fn returns(&self, method: MethodHandle) -> Vec<&Snapshot> {
        let is_return = |snapshot: &&Snapshot| *Site { method, pc: snapshot.pc }.instruction() == Instruction::Return;
        self.snapshots.iter().filter(is_return).collect()
    }
}

/// If the instruction is the test with which an `assert` starts, its result where assertions are on.
fn assertion_switch(index: &mut Index, instruction: &Instruction) -> Option<bool> {
    match instruction {
        Instruction::Getstatic(field) if field.name.as_str() == "$assertionsDisabled" => {
            index.field_of(instruction)?.flags.contains(FieldFlags::SYNTHETIC).then_some(false)
        }
        Instruction::InvokeStatic(callee) if callee.name.as_str() == "assertionsEnabled" => {
            (callee.owner.class_name()?.as_str() == "jtvm.lang.Vm").then_some(true)
        }
        _ => None,
    }
}
