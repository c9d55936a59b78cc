//! Carries duties from callees to callers until each is settled or fails. The summaries are the least fixed point.

mod export;
mod locks;
mod owners;
mod statics;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::declarations::Declarations;
use super::duties::{Action, Call, Context, Duty, Graph, Role, Target, Timing};
use super::refusal;
use super::terms::{Mapping, NodeId, Owned, Owner, Path, Root, Substitution};
use crate::diagnostic::{Diagnostic, Place};
use crate::program::{MethodHandle, Type};
use statics::Statics;

/// Where a duty comes from.
#[derive(Clone)]
struct Trace {
    /// The site at which its owners became known, which a finding points at.
    blamed: Rc<(Context, Rc<str>)>,
    /// The site that caused it, if that is another.
    cause: Option<Rc<(Context, Rc<str>)>>,
    /// The lock that an access needs, as the blamed site calls it.
    lock: Option<Path>,
}

#[derive(Default)]
struct Summary {
    duties: Vec<(Duty, Trace)>,
    known: FxHashSet<Duty>,
    is_called: bool,
}

/// A site, as the rules see it.
#[derive(Clone, Copy)]
struct Here<'a> {
    node: NodeId,
    context: &'a Context,
}

struct Discharge<'a, 'p> {
    declarations: &'a Declarations<'p>,
    graph: &'a Graph<'p>,
    summaries: Vec<Summary>,
    changed: bool,
    statics: Statics,
    findings: Vec<Diagnostic>,
    /// One finding for each instruction is enough.
    blamed: FxHashSet<String>,
}

pub fn discharge<'p>(declarations: &Declarations<'p>, graph: &Graph<'p>) -> Vec<Diagnostic> {
    let summaries = graph.nodes.iter().map(|_| Summary::default()).collect();
    let (statics, findings, blamed) = Default::default();
    let mut discharge = Discharge { declarations, graph, summaries, changed: true, statics, findings, blamed };
    for round in 0.. {
        if !std::mem::take(&mut discharge.changed) {
            break;
        }
        // Callees may come before or after their callers, so the rounds alternate.
        let count = graph.nodes.len();
        (0..count)
            .map(|index| if round % 2 == 0 { count - 1 - index } else { index })
            .for_each(|node| discharge.visit(NodeId(node)));
    }
    discharge.check_entries();
    discharge.check_statics();
    discharge.findings
}

impl<'a, 'p> Discharge<'a, 'p> {
    fn visit(&mut self, node: NodeId) {
        for site in &self.graph.nodes[node.0].sites {
            let here = Here { node, context: &site.context };
            let trace =
                Trace { blamed: Rc::new((site.context.clone(), Rc::clone(&site.what))), cause: None, lock: None };
            match &site.action {
                Action::Duty(duty) => self.meet(here, duty.clone(), &trace),
                Action::Call(call) => {
                    self.follow(here, call, &trace, &mut |this, duty, trace| this.meet(here, duty, trace))
                }
            }
        }
    }

    /// Hands each duty of the call's targets to `meet`, in the caller's terms.
    fn follow(&mut self, here: Here, call: &Call<'p>, site: &Trace, meet: &mut dyn FnMut(&mut Self, Duty, &Trace)) {
        let is_inline = matches!(call.target, Target::Inline(_));
        for (duty, trace, substitution) in self.duties_of(call, here.node) {
            // A duty is blamed on the site that decides it: the last to give its owners, or the first to take a lock.
            let is_open = duty.mentions(|owner| matches!(owner, Owner::Formal(_))) || self.is_declared(call, &trace);
            let trace = if is_open && !is_inline { trace.through(site) } else { trace };
            let duty = duty.map(&substitution);
            let duty = match &call.timing {
                Timing::Now => Some(duty),
                Timing::InNewThread => self.in_new_thread(duty),
                Timing::Kept(owner) => self.kept(duty, owner, &trace),
            };
            if let Some(duty) = duty {
                let trace = if matches!(duty, Duty::Acquire(_)) && !is_inline { trace.through(site) } else { trace };
                meet(self, duty, &trace);
            }
        }
        self.statics.has_threads |= call.timing == Timing::InNewThread;
    }

    /// Whether the duty is a clause of the callee, and so a fault of the caller.
    fn is_declared(&self, call: &Call, trace: &Trace) -> bool {
        !matches!(call.target, Target::Inline(_)) && trace.cause.is_none() && trace.blamed.0.place.pc.is_none()
    }

    fn duties_of(&mut self, call: &Call<'p>, caller: NodeId) -> Vec<(Duty, Trace, Substitution)> {
        let (graph, program) = (self.graph, self.declarations.program);
        let (direct, method) = match call.target {
            Target::Inline(node) => (Some(node), None),
            Target::Creation(class) => (graph.creations.get(&class).copied(), None),
            Target::Method(method) => (graph.methods.get(&method).copied(), None),
            Target::Dispatch { method, .. } | Target::Closure { method, .. } => {
                (graph.methods.get(&method).copied(), Some(method))
            }
        };
        let mut duties = Vec::new();
        if let Some(node) = direct {
            self.summaries[node.0].is_called |= node != caller;
            let summary = self.summaries[node.0].duties.iter().cloned();
            duties.extend(summary.map(|(duty, trace)| (duty, trace, call.substitution.clone())));
        }
        for entry in method.and_then(|method| graph.overrides.get(&method)).into_iter().flatten() {
            let summary = self.summaries[entry.adapter.0].duties.clone().into_iter();
            match call.target {
                Target::Closure { closure, .. } if entry.closure == Some(closure) => {
                    let substitution = Substitution { instance: Some(entry.adapter), ..call.substitution.clone() };
                    duties.extend(summary.map(|(duty, trace)| (duty, trace, substitution.clone())));
                }
                Target::Dispatch { class, .. }
                    if entry.escapes && program.is_subtype(Type::class(entry.class), Type::class(class)) =>
                {
                    let exported = summary.filter_map(|(duty, trace)| Some((self.export(entry, duty, &trace)?, trace)));
                    duties.extend(exported.map(|(duty, trace)| (duty, trace, call.substitution.clone())));
                }
                _ => {}
            }
        }
        duties
    }

    fn in_new_thread(&mut self, duty: Duty) -> Option<Duty> {
        match duty {
            // The thread starts with no lock.
            Duty::Acquire(_) | Duty::Initializes(_) => None,
            Duty::Touch { region, writes } => self.statics.touch_elsewhere(region, writes),
            other => Some(other.detached()),
        }
    }

    /// A kept function runs under the container's guard, and under any other locks.
    fn kept(&mut self, duty: Duty, container: &Owner, trace: &Trace) -> Option<Duty> {
        match duty {
            Duty::Access(access)
                if !access.writes
                    && !container.is_global()
                    && (&access.owner, access.object.as_ref().filter(|_| matches!(container, Owner::Object(_))))
                        == container.root(None) =>
            {
                None
            }
            Duty::Acquire(_) => {
                self.fail(
                    trace,
                    "is not allowed in a comparator that a collection keeps: any lock may be held then (D7)",
                    None,
                );
                None
            }
            other => self.in_new_thread(other),
        }
    }

    fn meet(&mut self, here: Here, duty: Duty, trace: &Trace) {
        match duty {
            Duty::Access(access) => self.access(here, access, trace),
            Duty::Acquire(acquire) => self.acquire(here, acquire, trace),
            Duty::Order { held, acquired, waits } => self.order(here, &held, acquired, waits, trace),
            Duty::Inspect(inspect) => self.inspect(here, inspect, trace),
            Duty::Outside { outer, inner, holds } => self.outside(here, outer, inner, holds, trace),
            Duty::Same(..) | Duty::Admits { .. } | Duty::IsLock(_) => self.classify(here, duty, trace),
            Duty::Touch { .. } | Duty::Initializes(_) => self.pass_on(here.node, duty, trace),
        }
    }

    /// Makes the duty part of the node's summary, without the names that mean nothing outside the node.
    fn pass_on(&mut self, node: NodeId, duty: Duty, trace: &Trace) {
        let role = self.graph.nodes[node.0].role;
        let duty = duty.map(&Leaving { node, is_outermost: matches!(role, Role::Method(_) | Role::Creation) });
        if !matches!(duty, Duty::Acquire(_) | Duty::Order { .. }) && duty.mentions(|owner| *owner == Owner::Unknown) {
            return self.fail(trace, "depends on an owner that has no name outside a lambda", None);
        }
        if let Role::Method(method) = role
            && self.is_settled_by_initializer(method, &duty, trace)
        {
            return;
        }
        let summary = &mut self.summaries[node.0];
        if summary.known.insert(duty.clone()) {
            summary.duties.push((duty, trace.clone()));
            self.changed = true;
        }
    }

    /// Nobody holds a lock for a method that the program starts at, or never calls.
    fn check_entries(&mut self) {
        let program = self.declarations.program;
        for (index, node) in self.graph.nodes.iter().enumerate() {
            let Role::Method(method) = node.role else { continue };
            let is_entry = is_main(method)
                || program.entry.is_some_and(|entry| (entry.class, entry.method) == (method.class.name, method.name));
            for (duty, trace) in self.summaries[index].duties.clone() {
                let is_clause = trace.blamed.0.place.pc.is_none();
                match duty {
                    _ if !is_entry && (is_clause || self.summaries[index].is_called) => {}
                    Duty::Access(access) => self.unguarded(&access, &trace),
                    Duty::Touch { region, writes } => self.statics.touch(region, writes),
                    _ => {}
                }
            }
        }
    }

    /// Reports that what happens at the blamed site `problem`.
    fn fail(&mut self, trace: &Trace, problem: &str, hint: Option<&str>) {
        let (context, what) = &*trace.blamed;
        let Place { class, method, pc, .. } = &context.place;
        if !self.blamed.insert(format!("{class:?} {method:?} {pc:?}")) {
            return;
        }
        let mut finding = refusal(context.place.clone(), format!("{what} {problem}"));
        if let Some(cause) = &trace.cause {
            finding = finding.with_note(Some(cause.0.place.clone()), format!("this is due to {}", cause.1));
        }
        for held in context.held.iter().filter(|held| held.entered.is_some()) {
            finding =
                finding.with_note(held.entered.clone(), format!("{} is locked here", describe(held.object.as_ref())));
        }
        finding.hint = hint.map(str::to_owned);
        self.findings.push(finding);
    }
}

impl Trace {
    fn through(&self, site: &Self) -> Self {
        if Rc::ptr_eq(&self.blamed, &site.blamed) {
            return self.clone();
        }
        Self {
            blamed: Rc::clone(&site.blamed),
            cause: Some(Rc::clone(self.cause.as_ref().unwrap_or(&self.blamed))),
            lock: None,
        }
    }
}

fn is_main(method: MethodHandle) -> bool {
    crate::program::source_name(method.name) == "main"
}

fn describe(object: Option<&Path>) -> String {
    object.filter(|path| !path.label.starts_with('(')).map_or("the object".to_owned(), |path| format!("`{path}`"))
}

/// Forgets a node's locals, and outside a method the formals and arguments of its closures.
struct Leaving {
    node: NodeId,
    is_outermost: bool,
}

impl Mapping for Leaving {
    fn leaf(&self, leaf: &Owned) -> Owned {
        match leaf {
            Owned::Formal(formal) if self.is_outermost && formal.instance.is_some() => Owned::any(Owner::Unknown),
            _ => leaf.clone(),
        }
    }

    fn path(&self, path: &Path) -> Option<Path> {
        let is_lost = match path.root {
            Root::Local(node, _) => node == self.node || self.is_outermost,
            Root::Argument { instance, .. } => self.is_outermost && instance.is_some(),
            Root::Class(_) => false,
        };
        (!is_lost).then(|| path.clone())
    }

    fn owner(&self, owner: &Owner) -> Owner {
        self.owner_by_parts(owner)
    }
}
