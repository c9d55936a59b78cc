//! Name protection: each use of a guarded field, method or variable holds the guard.

use super::aliases::{Link, Term, is_constructing};
use super::annotation::Subject;
use super::flow::{Reach, Step};
use super::guard::{Guard, GuardPath, Root};
use super::held::Snapshot;
use super::index::{Access, Index, Site, is_accessor};
use super::lock_api::LockOperation;
use super::prover::{Failure, LockProver, Obligation, Precondition};
use super::tracer::Tracer;
use crate::program::{Instruction, MethodHandle, Pc, source_name};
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
    /// Whether `site` calls the library, which calls the guarded method.
    pub is_callback: bool,
}

/// The uses that need a guard: all but those during the construction of a field's holder.
pub struct Uses<'p> {
    pub all: Vec<Use<'p>>,
    /// Whether the library may call the guarded method at other times too.
    pub may_be_called_back: bool,
}

/// A use without its guard.
pub struct NameViolation<'p> {
    pub usage: Use<'p>,
    /// The lock that it needs, if the guard names one.
    pub lock: Option<Term>,
    pub failure: Failure<'p>,
}

pub fn violations<'p>(prover: &mut LockProver<'p>, guard: &Guard<'p>, uses: &Uses<'p>) -> Vec<NameViolation<'p>> {
    let mut violations = Vec::new();
    for usage in &uses.all {
        if !usage.only_names_its_lock(&mut prover.tracer.index, guard)
            && let Err(violation) = usage.check(prover, guard)
        {
            violations.push(*violation);
        }
    }
    violations
}

pub fn uses<'p>(tracer: &mut Tracer<'p>, subject: Subject<'p>) -> Uses<'p> {
    let mut all = match subject {
        Subject::Field(field) => {
            let sites = tracer.index.accesses_of(field);
            uses_at(tracer, sites)
        }
        Subject::Method(method) => return calls(tracer, method),
        Subject::Local(local) => uses_at(tracer, local.sites().collect()),
    };
    if let Subject::Field(field) = subject {
        all.retain(|usage| !is_constructing(usage.site.method, usage.holder(subject), field));
    }
    Uses { all, may_be_called_back: false }
}

fn uses_at<'p>(tracer: &mut Tracer<'p>, sites: Vec<Site<'p>>) -> Vec<Use<'p>> {
    let mut uses = Vec::new();
    for site in sites {
        let Some(snapshot) = tracer.snapshot(site) else { continue };
        let direct =
            Use { site, access: site.access(), operands: snapshot.operands.to_vec(), snapshot, is_callback: false };
        if is_accessor(site.method) {
            let calls = tracer.index.callers(site.method);
            uses.extend(calls.iter().filter_map(|&call| direct.through_accessor(tracer, call)));
        } else {
            uses.push(direct);
        }
    }
    uses
}

/// The method, and then its bridges.
pub fn with_bridges<'p>(index: &mut Index<'p>, method: MethodHandle<'p>) -> Vec<MethodHandle<'p>> {
    let classes = index.subtypes(method.class.name);
    let namesakes = classes.iter().flat_map(|class| class.method_handles());
    let may_be_bridge = |other: &MethodHandle| source_name(other.name) == source_name(method.name);
    let bridges = namesakes.filter(may_be_bridge).filter(|&other| index.bridged(other) == Some(method));
    [method].into_iter().chain(bridges).collect()
}

/// A call that names another method counts only if an object that has this one can be its receiver.
fn calls<'p>(tracer: &mut Tracer<'p>, method: MethodHandle<'p>) -> Uses<'p> {
    let index = &mut tracer.index;
    let methods = if method.is_virtual() { with_bridges(index, method) } else { vec![method] };
    let mut sites = Vec::new();
    for &method in &methods {
        sites.extend(index.callers(method).iter().filter(|call| !methods[1..].contains(&call.method)));
    }
    let names_it = |index: &mut Index<'p>, site| {
        index.call_at(site).and_then(|call| call.resolved).is_some_and(|named| methods.contains(&named))
    };
    let overrides_library = method.is_virtual() && methods.iter().any(|&it| !index.overridden_outside(it).is_empty());
    if !overrides_library && sites.iter().all(|&site| names_it(index, site)) {
        return Uses { all: uses_at(tracer, sites), may_be_called_back: false };
    }

    let reach = Reach::of(tracer, &methods);
    sites.retain(|&site| names_it(&mut tracer.index, site) || reach.includes(&mut tracer.index, site));
    let mut all = uses_at(tracer, sites);
    if !reach.escapes {
        all.extend(reach.callbacks.iter().filter_map(|step| callback(tracer, step)));
    }
    Uses { all, may_be_called_back: reach.escapes }
}

fn callback<'p>(tracer: &mut Tracer<'p>, step: &Step<'p>) -> Option<Use<'p>> {
    let snapshot = tracer.snapshot(step.site)?;
    let links: Vec<_> = step.wrappers.iter().map(|wrapper| Link::Field(wrapper.field)).collect();
    let receiver = tracer.follow(snapshot.operands[step.position], &links, &snapshot.facts);
    Some(Use { site: step.site, access: Access::Read, snapshot, operands: vec![receiver], is_callback: true })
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
        Some(Self { site: call, snapshot, operands, ..*self })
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
    ) -> Result<Vec<Precondition<'p>>, Box<NameViolation<'p>>> {
        let violation = |lock, failure| Box::new(NameViolation { usage: self.clone(), lock, failure });
        let Some(lock) = self.needed_lock(prover, guard) else {
            return if prover.excuses(self.site) { Ok(Vec::new()) } else { Err(violation(None, Failure::default())) };
        };
        let obligation = Obligation { method: self.site.method, facts: self.snapshot.facts.clone(), lock };
        prover.prove(self.site, obligation).map_err(|failure| violation(Some(lock), failure))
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
