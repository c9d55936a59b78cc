//! Shows that one dereference holds the guard, by carrying an obligation up through the calls that can pass the object.
//!
//! Unlike under name protection, the method with the dereference often cannot tell which lock it needs:
//!
//! ```java
//! class Roster { void add() { size++; } }     // `this` may be a guarded object, but whose?
//! class Club {
//!     @GuardedBy("this") Roster roster;
//!     synchronized void join() { roster.add(); }      // it is `this.roster`, so the guard starts from `this`
//! }
//! ```
//!
//! So the obligation carries the object's name, and gets the guard's root from the first method that knows it. Calls
//! that cannot pass a guarded object are not followed. The search fails where a caller outside the inputs might.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{GuardedObjects, ValueViolation, holders};
use crate::guards::aliases::{Link, Shape, Term};
use crate::guards::annotation::Subject;
use crate::guards::call_search::CallSearch;
use crate::guards::guard::{GuardPath, Root};
use crate::guards::held::{Facts, Snapshot};
use crate::guards::index::{Access, Site, is_closure};
use crate::guards::lock_api::LockKind;
use crate::guards::points_to::{Agent, Dereference, MethodPointers, ObjectId, Pointer};
use crate::guards::prover::{LockProver, Obligation};
use crate::guards::tracer::Tracer;
use crate::program::{Instruction, MethodHandle, Pc};

/// Checks the dereferences of one annotation.
pub struct ValueProver<'a, 'p> {
    pub locks: &'a mut LockProver<'p>,
    objects: &'a GuardedObjects<'a, 'p>,
    /// Without a path the guard is never held, so that only construction passes.
    path: Option<&'a GuardPath<'p>>,
    /// The obligations that all callers have been shown to meet.
    proven: FxHashSet<ValueObligation<'p>>,
    pub is_ever_held: bool,
}

/// That the guard is held for a dereference, in the terms of a method that leads to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ValueObligation<'p> {
    method: MethodHandle<'p>,
    /// What is dereferenced, if this method has a name for it.
    object: Option<Term>,
    /// Whether `object` is the guarded object itself, and not a view or a container of it.
    is_direct: bool,
    root: RootValue,
    access: Access,
}

/// The value that the guard starts from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum RootValue {
    Unknown,
    Known(Term),
    /// It was known in a callee by a name that means nothing here.
    Lost,
}

/// An obligation at one instruction of its method.
struct Goal<'p> {
    obligation: ValueObligation<'p>,
    snapshot: Snapshot,
    /// Where the object is, to explain a failure.
    pointer: Pointer,
}

impl<'a, 'p> ValueProver<'a, 'p> {
    pub fn new(
        locks: &'a mut LockProver<'p>,
        objects: &'a GuardedObjects<'a, 'p>,
        path: Option<&'a GuardPath<'p>>,
    ) -> Self {
        Self { locks, objects, path, proven: FxHashSet::default(), is_ever_held: false }
    }

    pub fn prove(&mut self, dereference: Dereference<'p>) -> Result<(), ValueViolation<'p>> {
        let Some(first) = self.goal_of(dereference) else { return Ok(()) };
        let mut search = CallSearch::new(first, self.locks.search_order());
        let mut seen = FxHashSet::default();
        while let Some(Goal { mut obligation, snapshot, pointer }) = search.next() {
            if let Some(path) = self.path {
                self.refine(path, &mut obligation, &snapshot);
            }
            if obligation.is_own_construction() {
                continue;
            }
            let violation = |search: &CallSearch<'p, _>| ValueViolation { dereference, calls: search.chain(), pointer };
            let site = Site { method: obligation.method, pc: snapshot.pc };
            if self.path.is_some_and(|path| self.is_met(path, obligation, site, &snapshot.facts)) {
                self.is_ever_held = true;
                continue;
            }
            if self.locks.excuses(site) {
                continue;
            }
            let Some(path) = self.path else { return Err(violation(&search)) };
            let Some(precondition) = self.for_callers(path, obligation, &snapshot.facts) else {
                return Err(violation(&search));
            };
            if search.is_past_limit() {
                return Err(violation(&search));
            }
            if !self.proven.contains(&precondition) && seen.insert(precondition) {
                self.ask_callers(precondition, pointer, &mut search);
            }
        }
        self.proven.extend(seen);
        Ok(())
    }

    /// `None` if there is nothing to show.
    fn goal_of(&mut self, dereference: Dereference<'p>) -> Option<Goal<'p>> {
        let Dereference { site, operand, pointer, access, by } = dereference;
        let snapshot = self.locks.tracer.snapshot(site)?;
        if fills_new_array(&mut self.locks.tracer, site, &snapshot) {
            return None;
        }
        let operand_objects = self.objects.points_to.objects_at(pointer);
        let obligation = ValueObligation {
            method: site.method,
            object: Some(snapshot.operands[operand]),
            is_direct: by == Agent::Instruction || !operand_objects.intersects(&self.objects.indirect),
            root: RootValue::Unknown,
            access,
        };
        Some(Goal { obligation, snapshot, pointer })
    }

    /// Works out what this method knows of the object, and of where the guard starts.
    fn refine(&mut self, path: &GuardPath<'p>, obligation: &mut ValueObligation<'p>, snapshot: &Snapshot) {
        let holder = self.identify_object(obligation, &snapshot.facts);
        let root = match path.root {
            Root::Global(root) => Some(root),
            Root::Itself if obligation.is_direct => obligation.object,
            Root::This | Root::Variable(_) if obligation.root == RootValue::Unknown => {
                self.root_in_scope(path.root, obligation.method, snapshot, holder)
            }
            _ => None,
        };
        if let Some(root) = root {
            obligation.root = RootValue::Known(root);
        }
    }

    /// Steps from a view, such as an iterator, back towards the guarded object that it came from. Returns the holder of
    /// that object, if this method has seen it in the guarded field.
    fn identify_object(&mut self, obligation: &mut ValueObligation<'p>, facts: &Facts) -> Option<Term> {
        let mut term = obligation.object?;
        // Each step uses a past value, so more steps than those would go round a cycle.
        for _ in 0..=facts.past_values.len() {
            if let Some(holder) = self.holder_of(term, facts) {
                obligation.object = Some(term);
                obligation.is_direct = true;
                return Some(holder);
            }
            if let Some(may_be) = self.objects.points_to.objects_of(&self.locks.tracer.terms, obligation.method, term)
                && self.objects.are_among(&may_be)
            {
                obligation.object = Some(term);
                obligation.is_direct |= !may_be.intersects(&self.objects.indirect);
            }
            if obligation.is_direct {
                break;
            }
            term = self.viewed_by(term, facts)?;
        }
        None
    }

    /// The object in whose guarded field this method has seen the value.
    fn holder_of(&mut self, value: Term, facts: &Facts) -> Option<Term> {
        let Subject::Field(field) = self.objects.subject else { return None };
        let tracer = &mut self.locks.tracer;
        for seen in facts.past_values.iter().chain(&facts.equalities) {
            if seen.value == value
                && let Some((holder, link)) = tracer.terms.last_link(seen.place)
                && link == Link::Field(field)
            {
                return Some(holder);
            }
        }
        let mut bases = tracer.terms.prefixes(value).into_iter().skip(1);
        bases.find(|&base| tracer.follow(base, &[Link::Field(field)], facts) == value)
    }

    /// The receiver of the library call that returned `view`.
    fn viewed_by(&self, view: Term, facts: &Facts) -> Option<Term> {
        let mut sources = facts.past_values.iter().filter(|past| past.value == view);
        sources.find_map(|past| match self.locks.tracer.terms.last_link(past.place)? {
            (receiver, Link::View) => Some(receiver),
            _ => None,
        })
    }

    /// The value of a root that is `this` or a variable where the annotation stands, if `method` knows it.
    fn root_in_scope(
        &mut self,
        root: Root,
        method: MethodHandle<'p>,
        snapshot: &Snapshot,
        holder: Option<Term>,
    ) -> Option<Term> {
        let subject = self.objects.subject;
        match (root, subject) {
            (Root::This, Subject::Local(local)) => (method == local.method).then_some(Term::THIS),
            (Root::Variable(register), Subject::Local(local)) => {
                let is_in_scope = method == local.method && (local.from..local.to).contains(&snapshot.pc);
                if is_in_scope { snapshot.register(register) } else { None }
            }
            (Root::This, _) => {
                if holder.is_some() {
                    return holder;
                }
                let tracer = &mut self.locks.tracer;
                let this_is_holder = holders::is_holder_method(tracer.index.program, subject, method)
                    && self.objects.are_confined(tracer);
                this_is_holder.then_some(Term::THIS)
            }
            _ => None,
        }
    }

    fn is_met(
        &mut self,
        path: &GuardPath<'p>,
        obligation: ValueObligation<'p>,
        site: Site<'p>,
        facts: &Rc<Facts>,
    ) -> bool {
        let mut roots = Vec::new();
        if let RootValue::Known(root) = obligation.root {
            roots.push(root);
        }
        if path.root == Root::This
            && let Some(holder) = self.objects.only_holder
        {
            roots.extend(self.names_of(holder, obligation.method, facts));
        }
        roots.into_iter().any(|root| {
            let lock = self.locks.needed_lock(path, root, obligation.access, facts);
            let method = obligation.method;
            // The points-to analysis does not know when the library calls back, but a closure may run at once.
            let is_closures = is_closure(method.class) && method.is_virtual();
            self.locks.is_held(method, facts, lock)
                || is_closures && self.locks.prove(site, Obligation { method, facts: Rc::clone(facts), lock }).is_ok()
        })
    }

    /// The terms from which a held lock may be reached, and that can stand for nothing but this object.
    fn names_of(&mut self, object: ObjectId, method: MethodHandle<'p>, facts: &Facts) -> Vec<Term> {
        let held = self.locks.lock_set(method, facts);
        let terms = &self.locks.tracer.terms;
        let mentioned = held.into_iter().chain(facts.equalities.iter().map(|equality| equality.place));
        let is_that_object = |&term: &Term| {
            let may_be = self.objects.points_to.objects_of(terms, method, term);
            may_be.is_some_and(|objects| objects.iter().eq([object]))
        };
        mentioned.flat_map(|term| terms.prefixes(term)).filter(is_that_object).collect()
    }

    /// What the callers have to show; `None` if they cannot.
    fn for_callers(
        &mut self,
        path: &GuardPath<'p>,
        obligation: ValueObligation<'p>,
        facts: &Facts,
    ) -> Option<ValueObligation<'p>> {
        if self.may_have_released(path, obligation, facts) {
            return None;
        }
        let terms = &self.locks.tracer.terms;
        let object = obligation.object.filter(|&object| terms.can_export(object));
        let root = match obligation.root {
            RootValue::Known(root) if !terms.can_export(root) => RootValue::Lost,
            root => root,
        };
        let callers_can_name_lock = match path.root {
            Root::Itself => object.is_some(),
            Root::This => root != RootValue::Lost || self.objects.only_holder.is_some(),
            Root::Global(_) | Root::Variable(_) => root != RootValue::Lost,
        };
        if !callers_can_name_lock {
            return None;
        }
        let method = self.objects.points_to.methods.get(&obligation.method)?;
        if let Some(outside) = &method.outside_arguments
            && self.may_pass(method, outside, object)
        {
            return None;
        }
        Some(ValueObligation { object, root, ..obligation })
    }

    /// While the guard's root is not known, any released lock of the guard's kind may be the guard.
    fn may_have_released(&mut self, path: &GuardPath<'p>, obligation: ValueObligation<'p>, facts: &Facts) -> bool {
        if let RootValue::Known(root) = obligation.root {
            let lock = self.locks.needed_lock(path, root, obligation.access, facts);
            return self.locks.may_have_released(obligation.method, facts, lock);
        }
        let guard_is_monitor = self.locks.lock_kind(path) == LockKind::Monitor;
        let is_monitor = |lock| self.locks.tracer.terms.side_of(lock) == Some(Link::Monitor);
        facts.releases.iter().any(|release| is_monitor(release.lock) == guard_is_monitor)
    }

    /// Whether a call with these arguments can make `object` one of the guarded objects.
    fn may_pass(&self, callee: &MethodPointers, arguments: &[Option<Pointer>], object: Option<Term>) -> bool {
        let terms = &self.locks.tracer.terms;
        let points_to = self.objects.points_to;
        let Some(object) = object else { return true };
        let Some(position) = terms.argument_of(object) else { return true };
        let Some(&Some(argument)) = arguments.get(position) else { return false };
        let Some(parameter) = callee.parameters[position] else { return false };
        let passed = points_to.objects_at(argument).intersection(points_to.objects_at(parameter));
        points_to.objects_along(passed, &terms.links(object)).is_none_or(|objects| self.objects.are_among(&objects))
    }

    fn ask_callers(
        &mut self,
        precondition: ValueObligation<'p>,
        pointer: Pointer,
        search: &mut CallSearch<'p, Goal<'p>>,
    ) {
        let methods = &self.objects.points_to.methods;
        let callee = &methods[&precondition.method];
        let terms = &self.locks.tracer.terms;
        let passed_as = match precondition.object {
            Some(object) if terms.depth(object) == 0 => terms.argument_of(object),
            _ => None,
        };
        for caller in &callee.callers {
            let site = caller.site;
            let arguments = &methods[&site.method].operands[&site.pc][caller.first_argument..];
            if !self.may_pass(callee, arguments, precondition.object) {
                continue;
            }
            let tracer = &mut self.locks.tracer;
            let Some(snapshot) = tracer.snapshot(site) else { continue };
            let argument_terms = &snapshot.operands[caller.first_argument..];
            let mut in_caller = |term| tracer.in_caller(term, site.pc, argument_terms, &snapshot.facts);
            let root = match precondition.root {
                RootValue::Known(root) => RootValue::Known(in_caller(root)),
                root => root,
            };
            let object = precondition.object.map(in_caller);
            let obligation = ValueObligation { method: site.method, object, root, ..precondition };
            let pointer = passed_as.and_then(|position| arguments[position]).unwrap_or(pointer);
            search.push(site, Goal { obligation, snapshot, pointer });
        }
    }
}

impl ValueObligation<'_> {
    /// An object's own constructor needs no guard.
    fn is_own_construction(self) -> bool {
        self.is_direct && self.object == Some(Term::THIS) && self.method.is_constructor()
    }
}

/// An array's initialiser is its construction. It runs before the array is in a variable or has been handed on.
fn fills_new_array<'p>(tracer: &mut Tracer<'p>, store: Site<'p>, snapshot: &Snapshot) -> bool {
    let method = store.method;
    let array = snapshot.operands[0];
    let Shape::New(created, _) = tracer.terms.shape(array) else { return false };
    if *store.instruction() != Instruction::AStore || created >= store.pc {
        return false;
    }
    let Some(code) = &method.code else { return false };
    let Some(trace) = tracer.trace(method) else { return false };

    let mut variables = code.variables.iter().filter(|variable| (variable.from..variable.to).contains(&store.pc));
    let is_in_variable = variables.any(|variable| snapshot.register(variable.register) == Some(array));

    let is_in_initialiser = |pc: Pc| created < pc && pc <= store.pc;
    let hands_it_on = |earlier: &Snapshot| {
        let is_store = *Site { method, pc: earlier.pc }.instruction() == Instruction::AStore;
        let operands = if is_store { &earlier.operands[1..] } else { &earlier.operands[..] };
        operands.contains(&array)
    };
    let mut initialiser = trace.snapshots.iter().filter(|earlier| is_in_initialiser(earlier.pc));
    let mut later_jumps = code.instructions[store.pc.index()..].iter().flat_map(Instruction::jump_targets);
    !is_in_variable && !initialiser.any(hands_it_on) && !later_jumps.any(is_in_initialiser)
}
