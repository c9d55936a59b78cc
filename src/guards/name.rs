//! Name protection: each use of a guarded field, method or variable holds the guard.

use super::aliases::{Link, Term};
use super::annotation::Subject;
use super::duty::{Access, Reach, Reliances};
use super::guard::{Guard, Path, Root};
use super::held::{Operation, Step, constructs};
use super::index::is_accessor;
use super::{Analysis, Site};
use crate::program::{Instruction, MethodHandle, Pc};
use crate::verifier::flow::operand_count;

/// The instructions that are searched for the one that takes a loaded value.
const LOOKAHEAD: usize = 32;

/// An access or a call, as the source has it.
#[derive(Clone)]
pub struct Use<'p> {
    pub site: Site<'p>,
    pub access: Access,
    pub step: Step,
    /// Those of the accessing instruction, which may lie in an accessor that `site` calls.
    operands: Vec<Term>,
}

/// A use without its guard.
pub struct Lapse<'p> {
    pub at: Use<'p>,
    /// The lock that it needs, if the guard names one.
    pub lock: Option<Term>,
    /// The calls of private methods that get there without it, innermost first.
    pub calls: Vec<Site<'p>>,
}

impl<'p> Analysis<'p> {
    /// The uses that need a guard: all but those during the construction of a field's holder.
    pub fn uses(&mut self, subject: Subject<'p>) -> Vec<Use<'p>> {
        let sites = match subject {
            Subject::Field(field) => self.sites_of_field(field),
            Subject::Method(method) => self.calls_with_bridges(method),
            Subject::Local(local) => local.sites().collect(),
        };
        let mut uses = Vec::new();
        for site in sites {
            let Some(step) = self.step(site) else { continue };
            let direct = Use { site, access: Access::at(site), operands: step.operands.to_vec(), step };
            match Some(site.method).filter(|&method| is_accessor(method)).map(|accessor| self.callers(accessor)) {
                Some(calls) => uses.extend(calls.iter().filter_map(|&call| self.through_accessor(&direct, call))),
                None => uses.push(direct),
            }
        }
        if let Subject::Field(field) = subject {
            uses.retain(|each| !constructs(each.site.method, each.holder(subject), field));
        }
        uses
    }

    /// The calls of a method and of its bridges, without those that the bridges make.
    fn calls_with_bridges(&mut self, method: MethodHandle<'p>) -> Vec<Site<'p>> {
        let mut sites = Vec::new();
        for &site in self.callers(method).iter() {
            match self.bridged(site.method) == Some(method) {
                true => sites.extend(self.callers(site.method).iter().filter(|call| call.method != site.method)),
                false => sites.push(site),
            }
        }
        sites
    }

    fn through_accessor(&mut self, inner: &Use<'p>, call: Site<'p>) -> Option<Use<'p>> {
        let step = self.step(call)?;
        let operands =
            inner.operands.iter().map(|&term| self.import(term, call.pc, &step.operands, &step.facts)).collect();
        Some(Use { site: call, access: inner.access, step, operands })
    }

    /// Whether the use only names the object to lock it, as in `synchronized (f)`, which is no access.
    pub fn only_names_its_lock(&mut self, guard: &Guard<'p>, each: &Use<'p>) -> bool {
        let links = match (guard.subject, &guard.path) {
            (Subject::Method(_), _) => return false,
            (_, Ok(Path { root: Root::Itself, links, .. })) => &links[..],
            (Subject::Local(_), _) => &[],
            _ => return false,
        };
        each.access == Access::Read && self.is_locked_at_once(each.site, links).unwrap_or(false)
    }

    /// Whether the instruction's result, after these links, goes straight to a lock operation.
    fn is_locked_at_once(&mut self, site: Site<'p>, mut links: &[Link<'p>]) -> Option<bool> {
        use Instruction as I;
        let routine = self.routine(site.method)?;
        let rest = &routine.typing.graph().code.instructions[site.pc.index() + 1..];
        // The values that lie on the stack above the result.
        let mut above = 0;
        for ((offset, instruction), pc) in rest.iter().enumerate().zip((site.pc.0 + 1..).map(Pc)).take(LOOKAHEAD) {
            let takes = operand_count(instruction);
            match instruction {
                I::Dup if above == 0 => return Some(matches!(rest[offset + 1..], [I::Store(_), I::MEnter, ..])),
                I::Load(_) | I::Dup => above += 1,
                I::Goto(_) | I::IfFalse(_) | I::Switch(_) | I::Swap | I::DupUnder { .. } => return None,
                _ if takes <= above => above = above - takes + usize::from(routine.typing.outcome(pc).result.is_some()),
                _ if takes > above + 1 => return None,
                I::MEnter | I::MExit => return Some(true),
                I::Checkcast(_) => {}
                I::Getfield(_) if *links.split_off_first()? == Link::Field(self.field_of(instruction)?) => {}
                _ if matches!(routine.call(pc)?.operation?, Operation::Select(_)) => {}
                _ => return Some(true),
            }
        }
        None
    }

    /// The lock that a use needs; `None` if the guard names none that could be held.
    fn lock_of_use(&mut self, guard: &Guard<'p>, each: &Use<'p>) -> Option<Term> {
        let (path, facts) = (guard.path.as_ref().ok()?, &each.step.facts);
        let root = match (guard.subject, path.root) {
            (Subject::Method(_), _) => return self.duty(guard, &each.operands, facts),
            (_, Root::Global(root)) => root,
            (Subject::Field(field), Root::Itself) => {
                self.require_stable(field).ok()?;
                self.follow(each.holder(guard.subject), &[Link::Field(field)], facts)
            }
            (Subject::Field(_), _) => each.holder(guard.subject),
            (Subject::Local(local), Root::Itself) => each.step.register(local.register)?,
            (Subject::Local(_), Root::Variable(register)) => each.step.register(register)?,
            (Subject::Local(_), Root::This) => Term::THIS,
        };
        Some(self.needed_lock(path, root, each.access, facts))
    }

    pub fn check_use(
        &mut self,
        guard: &Guard<'p>,
        each: &Use<'p>,
        reach: Reach,
    ) -> Result<Reliances<'p>, Box<Lapse<'p>>> {
        let lock = self.lock_of_use(guard, each);
        let proof = lock.map_or(Err(Vec::new()), |lock| self.prove_held(each.site.method, &each.step, lock, reach));
        proof.map_err(|calls| Box::new(Lapse { at: each.clone(), lock, calls }))
    }

    pub fn name_lapses(&mut self, guard: &Guard<'p>) -> Vec<Lapse<'p>> {
        let mut uses = self.uses(guard.subject);
        uses.retain(|each| !self.only_names_its_lock(guard, each));
        uses.iter().filter_map(|each| self.check_use(guard, each, Reach::Private).err()).map(|lapse| *lapse).collect()
    }
}

impl Use<'_> {
    fn holder(&self, subject: Subject) -> Term {
        if subject.is_static() { Term::STATICS } else { self.operands[0] }
    }
}
