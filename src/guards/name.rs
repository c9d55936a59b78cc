//! Name protection: each use of a guarded field, method or variable holds the guard.

use super::aliases::{Link, Term, is_constructing};
use super::annotation::Subject;
use super::guard::{Guard, GuardPath, Root};
use super::held::Snapshot;
use super::index::{Access, Index, Site, is_accessor};
use super::lock_api::LockOperation;
use super::prover::{LockProver, MayRelyOnCallers, Obligation, Precondition};
use super::tracer::Tracer;
use crate::program::{Instruction, MethodHandle, Pc};
use crate::verifier::flow::operand_count;

/// The instructions that are searched for the one that takes a loaded value.
const LOOKAHEAD: usize = 32;

/// An access or a call, as the source has it.
#[derive(Clone)]
pub struct Use<'p> {
    pub site: Site<'p>,
    pub access: Access,
    pub snapshot: Snapshot,
    /// Those of the accessing instruction, which may lie in an accessor that `site` calls.
    operands: Vec<Term>,
}

/// A use without its guard.
pub struct NameViolation<'p> {
    pub usage: Use<'p>,
    /// The lock that it needs, if the guard names one.
    pub lock: Option<Term>,
    /// The calls of private methods that get there without it, innermost first.
    pub calls: Vec<Site<'p>>,
}

pub fn violations<'p>(prover: &mut LockProver<'p>, guard: &Guard<'p>) -> Vec<NameViolation<'p>> {
    let mut violations = Vec::new();
    for usage in uses(&mut prover.tracer, guard.subject) {
        if !usage.only_names_its_lock(&mut prover.tracer.index, guard)
            && let Err(violation) = usage.check(prover, guard, MayRelyOnCallers::Private)
        {
            violations.push(*violation);
        }
    }
    violations
}

/// The uses that need a guard: all but those during the construction of a field's holder.
pub fn uses<'p>(tracer: &mut Tracer<'p>, subject: Subject<'p>) -> Vec<Use<'p>> {
    let sites = match subject {
        Subject::Field(field) => tracer.index.accesses_of(field),
        Subject::Method(method) => calls_with_bridges(&mut tracer.index, method),
        Subject::Local(local) => local.sites().collect(),
    };
    let mut uses = Vec::new();
    for site in sites {
        let Some(snapshot) = tracer.snapshot(site) else { continue };
        let direct = Use { site, access: site.access(), operands: snapshot.operands.to_vec(), snapshot };
        if is_accessor(site.method) {
            let calls = tracer.index.callers(site.method);
            uses.extend(calls.iter().filter_map(|&call| direct.through_accessor(tracer, call)));
        } else {
            uses.push(direct);
        }
    }
    if let Subject::Field(field) = subject {
        uses.retain(|usage| !is_constructing(usage.site.method, usage.holder(subject), field));
    }
    uses
}

/// The calls of a method and of its bridges, without those that the bridges make.
fn calls_with_bridges<'p>(index: &mut Index<'p>, method: MethodHandle<'p>) -> Vec<Site<'p>> {
    let mut sites = Vec::new();
    for &site in index.callers(method).iter() {
        if index.bridged(site.method) == Some(method) {
            sites.extend(index.callers(site.method).iter().filter(|call| call.method != site.method));
        } else {
            sites.push(site);
        }
    }
    sites
}

impl<'p> Use<'p> {
    fn holder(&self, subject: Subject) -> Term {
        if subject.is_static() { Term::STATICS } else { self.operands[0] }
    }

    /// This use, which lies in an accessor, as if it stood at a call of the accessor.
    fn through_accessor(&self, tracer: &mut Tracer<'p>, call: Site<'p>) -> Option<Self> {
        let snapshot = tracer.snapshot(call)?;
        let in_caller = |&term: &Term| tracer.in_caller(term, call.pc, &snapshot.operands, &snapshot.facts);
        let operands = self.operands.iter().map(in_caller).collect();
        Some(Self { site: call, access: self.access, snapshot, operands })
    }

    /// Whether the use only names the object to lock it, as in `synchronized (f)`, which is no access.
    pub fn only_names_its_lock(&self, index: &mut Index<'p>, guard: &Guard<'p>) -> bool {
        let links = match (guard.subject, &guard.path) {
            (Subject::Method(_), _) => return false,
            (_, Ok(GuardPath { root: Root::Itself, links, .. })) => &links[..],
            (Subject::Local(_), _) => &[],
            (Subject::Field(_), _) => return false,
        };
        self.access == Access::Read && is_locked_at_once(index, self.site, links)
    }

    /// Returns the preconditions that the use gives to methods.
    pub fn check(
        &self,
        prover: &mut LockProver<'p>,
        guard: &Guard<'p>,
        reliant: MayRelyOnCallers,
    ) -> Result<Vec<Precondition<'p>>, Box<NameViolation<'p>>> {
        let violation = |lock, calls| Box::new(NameViolation { usage: self.clone(), lock, calls });
        let Some(lock) = self.needed_lock(prover, guard) else { return Err(violation(None, Vec::new())) };
        let obligation = Obligation { method: self.site.method, facts: self.snapshot.facts.clone(), lock };
        prover.prove(obligation, reliant).map_err(|calls| violation(Some(lock), calls))
    }

    /// `None` if the guard names no lock that could be held.
    fn needed_lock(&self, prover: &mut LockProver<'p>, guard: &Guard<'p>) -> Option<Term> {
        let path = guard.path.as_ref().ok()?;
        let facts = &self.snapshot.facts;
        let root = match (guard.subject, path.root) {
            (Subject::Method(_), _) => return prover.lock_for_call(guard, &self.operands, facts),
            (_, Root::Global(root)) => root,
            (Subject::Field(field), Root::Itself) => {
                if !prover.tracer.is_stable(field) {
                    return None;
                }
                prover.tracer.follow(self.holder(guard.subject), &[Link::Field(field)], facts)
            }
            (Subject::Field(_), _) => self.holder(guard.subject),
            (Subject::Local(local), Root::Itself) => self.snapshot.register(local.register)?,
            (Subject::Local(_), Root::Variable(register)) => self.snapshot.register(register)?,
            (Subject::Local(_), Root::This) => Term::THIS,
        };
        Some(prover.needed_lock(path, root, self.access, facts))
    }
}

/// Whether the instruction's result, after these links, goes straight to a lock operation.
///
/// The value is followed on the stack through straight-line code, past the arguments of a `tryLock` for instance.
fn is_locked_at_once<'p>(index: &mut Index<'p>, site: Site<'p>, links: &[Link<'p>]) -> bool {
    use Instruction as I;
    let Some(typed) = index.typed_method(site.method) else { return false };
    let code = &typed.typing.graph().code.instructions;
    let mut links = links.iter();
    // The values that lie on the stack above ours.
    let mut above = 0;
    for (pc, instruction) in (0..).map(Pc).zip(code).skip(site.pc.index() + 1).take(LOOKAHEAD) {
        match instruction {
            // This is how `synchronized` keeps its object.
            I::Dup if above == 0 => return matches!(code[pc.index() + 1..], [I::Store(_), I::MEnter, ..]),
            I::Load(_) | I::Dup => {
                above += 1;
                continue;
            }
            I::Goto(_) | I::IfFalse(_) | I::Switch(_) | I::Swap | I::DupUnder { .. } => return false,
            _ => {}
        }
        let takes = operand_count(instruction);
        if takes <= above {
            let gives = usize::from(typed.typing.outcome(pc).result.is_some());
            above = above - takes + gives;
            continue;
        }
        // The instruction takes our value, and must do so as its first operand.
        if takes > above + 1 {
            return false;
        }
        match instruction {
            I::MEnter | I::MExit => return true,
            I::Checkcast(_) => {}
            I::Getfield(_) => {
                let Some(field) = index.field_of(instruction) else { return false };
                if links.next() != Some(&Link::Field(field)) {
                    return false;
                }
            }
            _ => match typed.call(pc).and_then(|call| call.operation) {
                Some(LockOperation::Select(_)) => {}
                operation => return operation.is_some(),
            },
        }
    }
    false
}
