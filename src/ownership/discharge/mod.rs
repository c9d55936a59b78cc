//! Carries obligations from callees to callers until each is met or fails.
//!
//! At its own site an obligation is met, fails, or is *passed on*: it becomes part of the node's *summary*. At each
//! call the callee's summary is put into the caller's terms, and the same happens there. This is how `requires`,
//! `locks` and `where` clauses are inferred where none are written:
//!
//! ```java
//! void bump() { count++; }                    // passes on: may write `this`
//! synchronized void add() { cell.bump(); }    // may write `cell`, which `this` owns: met by the lock of `this`
//! ```
//!
//! Summaries only grow, and a node can name only finitely many obligations, so visiting all nodes until none changes
//! gives the least fixed point. What is left where the program starts has no caller to help, and fails.
//!
//! In a whole program an access need not have its owner's lock, if it cannot race. See [`uses`] and [`races`].

mod blame;
mod callbacks;
mod locks;
mod owners;
mod races;
mod scopes;
mod statics;
mod uses;

use rustc_hash::{FxHashMap, FxHashSet};

use super::choices::{Choice, Suggestion};

use super::declarations::Declarations;
use super::graph::{Action, CallEdge, Callee, NodeId, NodeKind, ObligationGraph, Override, SiteContext, Timing};
use super::obligations::{Access, Location, Obligation, Use};
use super::substitution::Substitution;
use super::types::{Objects, Owner};
use super::{is_entry_point, is_main};
use crate::diagnostic::Diagnostic;
use crate::program::{MethodHandle, Symbol, Type, names, source_name};
use blame::{Blame, Findings};
use callbacks::Inspections;
use races::Races;
use scopes::LeavingNode;
use statics::Statics;

/// An obligation on its way to the callers.
#[derive(Clone)]
struct Pending {
    obligation: Obligation,
    blame: Blame,
}

#[derive(Default)]
struct Summary {
    pending: Vec<Pending>,
    known: FxHashSet<Obligation>,
    /// Whether another node calls this one.
    is_called: bool,
}

/// The site at which an obligation is to be met.
#[derive(Clone, Copy)]
struct Here<'a> {
    node: NodeId,
    context: &'a SiteContext,
    /// Whether what is called here runs at another time, so that no lock of the callers counts.
    is_detached: bool,
}

/// The fixed point. The rules for meeting each kind of obligation are in [`locks`], [`owners`] and [`callbacks`].
struct Discharger<'a, 'p> {
    declarations: &'a Declarations<'p>,
    graph: &'a ObligationGraph<'p>,
    /// By node.
    summaries: Vec<Summary>,
    has_changed: bool,
    inspections: Inspections,
    statics: Statics,
    races: Races,
    findings: Findings,
}

pub struct Discharged {
    pub findings: Vec<Diagnostic>,
    pub suggestions: Vec<Suggestion>,
    /// By level, the final field that serves as the lock of such objects.
    pub lock_fields: FxHashMap<Symbol, Symbol>,
}

pub fn discharge<'p>(declarations: &Declarations<'p>, graph: &ObligationGraph<'p>) -> Discharged {
    let mut discharger = Discharger {
        declarations,
        graph,
        summaries: graph.nodes.iter().map(|_| Summary::default()).collect(),
        has_changed: true,
        inspections: Inspections::default(),
        statics: Statics::default(),
        races: Races::default(),
        findings: Findings::default(),
    };
    let mut order: Vec<_> = (0..graph.nodes.len()).map(NodeId).collect();
    while discharger.has_changed {
        discharger.has_changed = false;
        // Callees may come before or after their callers, so the rounds alternate.
        order.reverse();
        for &node in &order {
            discharger.visit(node);
        }
    }
    discharger.check_entries();

    let Discharger { statics, races, mut findings, .. } = discharger;
    statics.check(declarations.program, declarations.threads().is_some(), &mut findings);
    if let Some(threads) = declarations.threads() {
        races.check(declarations, threads, &mut findings);
    }
    Discharged { findings: findings.diagnostics, suggestions: findings.suggestions, lock_fields: races.lock_fields() }
}

impl<'a> Here<'a> {
    fn new(node: NodeId, context: &'a SiteContext) -> Self {
        Self { node, context, is_detached: false }
    }
}

impl<'p> Discharger<'_, 'p> {
    fn visit(&mut self, node: NodeId) {
        for site in &self.graph[node].sites {
            let here = Here::new(node, &site.context);
            let blame = Blame::on(site);
            match &site.action {
                Action::Owe(obligation) => self.meet(here, obligation.clone(), &blame),
                Action::Call(call) => self.meet_callees(here, call, &blame),
            }
        }
    }

    fn meet(&mut self, here: Here, obligation: Obligation, blame: &Blame) {
        let obligation = match obligation {
            Obligation::Access(access)
                if self.declarations.threads().is_some() && access.location != Location::Stated =>
            {
                Obligation::Use(Use::new(access))
            }
            other => other,
        };
        let obligation = if here.is_detached { obligation.detached() } else { obligation };
        match obligation {
            Obligation::Use(usage) => self.meet_use(here, usage, blame),
            Obligation::Access(access) => self.meet_access(here, access, blame),
            Obligation::Acquire(acquire) => self.meet_acquire(here, acquire, blame),
            Obligation::Order(order) => self.meet_order(here.node, order, blame),
            Obligation::Inspect(inspect) => self.meet_inspect(here, inspect, blame),
            Obligation::Outside(outside) => {
                let outside = owners::simplify(outside);
                self.settle(here.node, owners::judge_outside(&outside), Obligation::Outside(outside), blame);
            }
            Obligation::Same(ref left, ref right) => {
                self.settle(here.node, owners::judge_same(left, right), obligation, blame);
            }
            Obligation::Admits { ref claimed, ref fixed } => {
                self.settle(here.node, owners::judge_admits(claimed, fixed), obligation, blame);
            }
            Obligation::IsLock(ref owner) => self.settle(here.node, owners::judge_is_lock(owner), obligation, blame),
            Obligation::UsesStatic { region, writes } if here.is_detached => {
                self.statics.note_use_in_any_thread(region, writes);
            }
            Obligation::Initializes(class) => {
                if here.context.held.iter().any(|held| held.lock.is_internal() && locks::may_block(&held.lock)) {
                    self.statics.note_initialisation_in_callback(class, blame);
                }
                self.pass_on(here.node, obligation, blame);
            }
            Obligation::UsesStatic { .. } | Obligation::StartsThread => self.pass_on(here.node, obligation, blame),
        }
    }

    fn settle(&mut self, node: NodeId, verdict: Verdict, obligation: Obligation, blame: &Blame) {
        match verdict {
            Verdict::Met => {}
            Verdict::DependsOnCallers => self.pass_on(node, obligation, blame),
            Verdict::Fails { problem, hint } => {
                let choice = match obligation {
                    Obligation::Outside(_) | Obligation::Same(..) => Some(Choice::Shared),
                    Obligation::IsLock(_) => Some(Choice::any_lock()),
                    _ => None,
                };
                if self.findings.report(blame, &problem, hint.as_deref()).is_some() {
                    self.findings.suggestions.extend(choice.into_iter().flat_map(|choice| blame.suggest(choice)));
                }
            }
        }
    }

    /// Meets what each target of the call has passed on, in the caller's terms.
    fn meet_callees(&mut self, here: Here, call: &CallEdge<'p>, at_call: &Blame) {
        let is_inline = matches!(call.callee, Callee::Inline(_));
        for (pending, substitution) in self.pending_of_callees(call, here.node) {
            for Pending { obligation, mut blame } in pending {
                // The blame is on the site that decides: the last to give the owners, or the one that breaks a clause.
                if !is_inline && (obligation.mentions(Owner::is_formal) || blame.is_on_own_clause()) {
                    blame = blame.moved_to(at_call);
                }
                let Some(obligation) = self.at_time(&call.timing, obligation.map(&substitution), &blame) else {
                    continue;
                };
                // For a lock out of order, it is on the call that is made under the other lock.
                if !is_inline && matches!(obligation, Obligation::Acquire(_)) {
                    blame = blame.moved_to(at_call);
                }
                self.meet(here, obligation, &blame);
            }
        }
        if let Timing::InNewThread(_) = call.timing {
            self.statics.note_thread();
            self.pass_on(here.node, Obligation::StartsThread, at_call);
        }
    }

    /// For each target of the call, its summary and the substitution that takes that to the caller.
    fn pending_of_callees(&mut self, call: &CallEdge<'p>, caller: NodeId) -> Vec<(Vec<Pending>, Substitution)> {
        let graph = self.graph;
        let mut targets = Vec::new();
        if let Some(node) = graph.node_of(call.callee) {
            let summary = &mut self.summaries[node.0];
            summary.is_called |= node != caller;
            targets.push((summary.pending.clone(), call.substitution.clone()));
        }
        let (Callee::Dispatch { method, .. } | Callee::Closure { method, .. }) = call.callee else { return targets };
        for entry in graph.overrides.get(&method).into_iter().flatten() {
            match call.callee {
                // The caller knows the closure, and so understands the adapter's own terms.
                Callee::Closure { closure, .. } if entry.closure == Some(closure) => {
                    let substitution = Substitution { adapter: Some(entry.adapter), ..call.substitution.clone() };
                    targets.push((self.summaries[entry.adapter.0].pending.clone(), substitution));
                }
                Callee::Dispatch { class, .. }
                    if entry.escapes
                        && self.declarations.program.is_subtype(Type::class(entry.class), Type::class(class)) =>
                {
                    targets.push((self.pending_of_override(entry), call.substitution.clone()));
                }
                _ => {}
            }
        }
        targets
    }

    /// An override's summary in the terms of the method that it overrides. What cannot be put so is for the creator of
    /// the object to meet, whatever locks the callers will hold.
    fn pending_of_override(&mut self, entry: &Override) -> Vec<Pending> {
        let mut restated = Vec::new();
        for Pending { obligation, blame } in self.summaries[entry.adapter.0].pending.clone() {
            match scopes::restate_for_overridden(entry, &obligation) {
                Some(obligation) => restated.push(Pending { obligation, blame }),
                None => self.meet(Here::new(entry.creator, &SiteContext::default()), obligation.detached(), &blame),
            }
        }
        restated
    }

    /// What is left for the caller of a callee's obligation, given when the callee runs.
    fn at_time(&mut self, timing: &Timing, obligation: Obligation, blame: &Blame) -> Option<Obligation> {
        match (timing, obligation) {
            (Timing::Now, obligation) => Some(obligation),
            (Timing::InNewThread(thread), Obligation::Use(usage)) => {
                Some(Obligation::Use(self.in_new_thread(thread, usage)))
            }
            // A kept function runs under the container's guard, and under any other locks.
            (Timing::KeptBy(container), Obligation::Access(access)) if is_read_under_guard_of(container, &access) => {
                None
            }

            (Timing::KeptBy(_), Obligation::Acquire(_)) => {
                let problem = "is not allowed in a comparator that a collection keeps: any lock may be held then (D7)";
                self.findings.report(blame, problem, None);
                None
            }
            // A thread starts with no lock.
            (_, Obligation::Acquire(_) | Obligation::Initializes(_)) => None,
            (_, Obligation::UsesStatic { region, writes }) => {
                self.statics.note_use_in_any_thread(region, writes);
                None
            }
            (_, obligation) => Some(obligation.detached()),
        }
    }

    /// Makes the obligation part of the node's summary, without the names that mean nothing outside the node.
    fn pass_on(&mut self, node: NodeId, obligation: Obligation, blame: &Blame) {
        let kind = self.graph[node].kind;
        let obligation = obligation.map(&LeavingNode::new(node, kind));
        // A lock of unknown level is still fine where no other is held.
        let is_about_levels = matches!(obligation, Obligation::Acquire(_) | Obligation::Order(_));
        if !is_about_levels && obligation.mentions(Owner::is_unknown) {
            self.findings.report(blame, "depends on an owner that has no name outside a lambda", None);
            return;
        }
        if let NodeKind::Method(method) = kind
            && method.name == names::static_initializer()
            && self.settle_in_initializer(method, &obligation, blame)
        {
            return;
        }
        let summary = &mut self.summaries[node.0];
        if summary.known.insert(obligation.clone()) {
            summary.pending.push(Pending { obligation, blame: blame.clone() });
            self.has_changed = true;
        }
    }

    /// A static initialiser runs once, in any thread and under any locks, while all other users of its class wait. Says
    /// whether that settles the obligation, for better or worse.
    fn settle_in_initializer(&mut self, initializer: MethodHandle, obligation: &Obligation, blame: &Blame) -> bool {
        let class = initializer.class.name;
        match obligation {
            Obligation::UsesStatic { region, .. }
            | Obligation::Access(Access { target: Objects { owner: Owner::Region(region), .. }, .. })
                if region.class == class => {}
            Obligation::Access(access) => self.fail_unguarded(access, blame),
            Obligation::Use(usage) => match usage.access.target.owner {
                Owner::Region(region) if region.class == class && !usage.access.is_detached => {}
                _ if self.runs_before_main(class) => self.races.record(usage.clone(), blame),
                _ => self.races.record(usage.clone().by_anyone(), blame),
            },
            Obligation::Acquire(acquire) if acquire.lock.is_internal() => {
                self.statics.note_library_lock_in_initialiser(class);
                return false;
            }
            Obligation::StartsThread => self.statics.note_thread_in_initialiser(),
            Obligation::Acquire(_) => {
                let problem =
                    "takes a lock in a static initialiser, for which a thread that holds it may be waiting (D7)";
                self.findings.report(blame, problem, None);
            }
            Obligation::Initializes(other) => self.statics.note_initialisation(class, *other),
            _ => return false,
        }
        true
    }

    /// Whether the class has the program's only `main`, so that the main thread initialises it first.
    fn runs_before_main(&self, class: Symbol) -> bool {
        let classes = self.declarations.program.inputs().iter();
        classes.filter(|it| it.method_handles().any(is_main)).map(|it| it.name).eq([class])
    }

    /// Nobody holds a lock for a method that the program starts at, or never calls.
    fn check_entries(&mut self) {
        for (index, node) in self.graph.nodes.iter().enumerate() {
            let NodeKind::Method(method) = node.kind else { continue };
            let is_entry = source_name(method.name) == "main" || is_entry_point(self.declarations.program, method);
            if !is_entry && self.summaries[index].is_called {
                continue;
            }
            for Pending { obligation, blame } in self.summaries[index].pending.clone() {
                // A written clause tells any future caller what to hold.
                if !is_entry && blame.is_on_clause() {
                    continue;
                }
                match obligation {
                    Obligation::Access(access) => self.fail_unguarded(&access, &blame),
                    Obligation::UsesStatic { region, writes } => self.statics.note_use(region, writes),
                    // A whole program runs nothing that `main` does not lead to.
                    Obligation::Use(usage) if is_entry && !usage.access.target.owner.is_formal() => {
                        self.races.record(usage, &blame)
                    }
                    _ => {}
                }
            }
        }
    }
}

/// What a rule makes of an obligation.
enum Verdict {
    Met,
    DependsOnCallers,
    /// The problem continues a sentence about what happens at the blamed site.
    Fails {
        problem: String,
        hint: Option<String>,
    },
}

impl Verdict {
    fn fails(problem: impl Into<String>) -> Self {
        Self::Fails { problem: problem.into(), hint: None }
    }

    fn fails_with_hint(problem: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::Fails { problem: problem.into(), hint: Some(hint.into()) }
    }
}

/// Whether the access only reads, and is allowed to whoever may use an unshared container with this owner.
fn is_read_under_guard_of(container: &Owner, access: &Access) -> bool {
    if access.writes || container.is_global() {
        return false;
    }
    match container {
        Owner::Object(_) => access.target == Objects::all_of(container.clone()).root(),
        _ => access.target.owner == *container,
    }
}
