//! The locks that a lambda, a method reference or an anonymous class has from the code that runs it at once.
//!
//! ```java
//! private synchronized void locked(Runnable body) { body.run(); }
//! void bump() { locked(() -> count++); }
//! ```
//!
//! The lambda needs the monitor of the object that it has captured. Its one [run](Run) has two steps. At `body.run()`
//! the monitor of `this` is held, but nothing is known of `body`. At the call of `locked` both have a name, and it is
//! the same. So the needed lock and the held ones are carried outward together, and compared at each step.

use std::rc::Rc;

use super::aliases::{Link, Term};
use super::flow::{Escape, Follower, Run, Step};
use super::held::Snapshot;
use super::index::Site;
use super::prover::{LockProver, Obligation, Precondition};
use crate::program::MethodHandle;

/// All runs of a closure's method, if no object of its class escapes.
pub type Runs<'p> = Result<Rc<[Run<'p>]>, Escape<'p>>;

/// What one run makes of a precondition.
pub enum Outcome<'p> {
    Met,
    /// The creator must hold the lock at this call, or its callers must.
    Asks(Site<'p>, Obligation<'p>),
    Fails(Site<'p>),
}

impl<'p> LockProver<'p> {
    /// For a method of a closure's class.
    pub fn runs_of(&mut self, method: MethodHandle<'p>) -> Runs<'p> {
        if let Some(known) = self.runs.get(&method) {
            return known.clone();
        }
        let runs = self.find_runs(method);
        self.runs.insert(method, runs.clone());
        runs
    }

    fn find_runs(&mut self, method: MethodHandle<'p>) -> Runs<'p> {
        let creations = self.tracer.index.creations(method.class.name);
        let unknown = |how: &str| Err(Escape { site: None, how: how.to_owned() });
        // The library may run it again after it has given a lock up.
        if method.class.method_handles().any(|method| self.tracer.effects.may_release_any(method)) {
            return unknown("able to give up a lock");
        }
        let wanted = [method];
        let mut follower = Follower::new(&mut self.tracer, method.class, &wanted);
        let mut runs = Vec::new();
        for creation in creations {
            runs.extend(follower.runs_from(creation)?);
        }
        // As with a private method that nothing calls, its accesses must not pass for want of a caller to blame.
        if runs.is_empty() { unknown("never run") } else { Ok(runs.into()) }
    }

    pub fn meet_in_run(&mut self, precondition: Precondition<'p>, run: &Run<'p>) -> Outcome<'p> {
        let mut needed = Some(precondition.lock);
        let mut held = Vec::new();
        for (number, step) in (1..).zip(&run.steps) {
            let site = step.site;
            // Only a method that is too complex has no trace, and that is reported.
            let Some(snapshot) = self.tracer.snapshot(site) else { return Outcome::Met };
            let carry =
                |prover: &mut Self, term| prover.tracer.in_caller(term, site.pc, &snapshot.operands, &snapshot.facts);
            let carried = needed.filter(|_| !run.has_gaps).map(|lock| carry(self, lock));
            needed = self.lock_by_closure(precondition, run, step, &snapshot).or(carried);
            held = if run.has_gaps { Vec::new() } else { held.into_iter().map(|lock| carry(self, lock)).collect() };
            held.extend(self.lock_set(site.method, &snapshot.facts));

            if needed.is_some_and(|lock| self.is_among(&held, &snapshot.facts, lock)) {
                return Outcome::Met;
            }
            match needed {
                Some(lock) if number == run.steps.len() => {
                    return Outcome::Asks(site, Obligation { method: site.method, facts: snapshot.facts, lock });
                }
                _ if !snapshot.facts.releases.is_empty() => return Outcome::Fails(site),
                _ => held.retain(|&lock| self.tracer.terms.is_portable(lock)),
            }
        }
        Outcome::Fails(run.steps.last().expect("a run starts with a call by the creator").site)
    }

    /// The needed lock in the terms of a step, if that takes no knowledge of the calls inside the step.
    fn lock_by_closure(
        &mut self,
        Precondition { method, lock }: Precondition<'p>,
        run: &Run<'p>,
        step: &Step<'p>,
        snapshot: &Snapshot,
    ) -> Option<Term> {
        let tracer = &mut self.tracer;
        let links = tracer.terms.links(lock);
        match tracer.terms.argument_of(lock) {
            None => Some(lock),
            Some(0) => {
                let to_closure: Vec<_> = step.wrappers.iter().map(|wrapper| wrapper.field).collect();
                if !to_closure.iter().all(|&field| tracer.is_stable(field)) {
                    return None;
                }
                let links: Vec<_> = to_closure.into_iter().map(Link::Field).chain(links).collect();
                Some(tracer.follow(snapshot.operands[step.position], &links, &snapshot.facts))
            }
            // The closure's argument may be an element of the collection that it is given to.
            Some(_) if run.steps.len() == 1 && step.wrappers.is_empty() && method.is_virtual() => {
                let (first, rest) = links.split_first()?;
                let field = first.field()?;
                let invariants = tracer.invariants_of_visited(step.site, field.class.name);
                let invariant = invariants.iter().find(|invariant| invariant.field == field)?;
                Some(tracer.follow(invariant.value, rest, &snapshot.facts))
            }
            Some(_) => None,
        }
    }
}
