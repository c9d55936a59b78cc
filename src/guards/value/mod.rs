//! Value protection: each dereference of an object that a guarded place ever holds has the guard held.
//!
//! The points-to analysis says which instructions may reach such an object. From each of them a claim is carried up
//! through the calls that can pass the object, until the guard is found held or a caller is out of sight.

mod escape;
mod holders;
mod verdict;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::aliases::{Link, Shape, Term};
use super::annotation::{Local, Subject};
use super::duty::{Access, CallSearch};
use super::guard::{Guard, Path, Root};
use super::held::{LockKind, Step};
use super::points_to::{Agent, Dereference, Flow, Node, ObjectId, ObjectSet, PointsTo, Slot};
use super::{Analysis, Site};
use crate::program::{Instruction, MethodHandle, Pc};

/// The objects that one place may hold.
pub struct Values<'a, 'p> {
    points_to: &'a PointsTo<'p>,
    subject: Subject<'p>,
    /// The nodes of the place, with their holder if it is a field.
    homes: Vec<(Option<ObjectId>, Node)>,
    objects: ObjectSet,
    /// Those that the library can work on.
    exposed: ObjectSet,
    /// The other objects through which it gets at them: views, wrappers and containers.
    indirect: ObjectSet,
    /// The instructions that may reach one of the objects.
    dereferences: Vec<Dereference<'p>>,
    only_holder: Option<ObjectId>,
    is_confined: OnceCell<bool>,
}

/// A dereference without the guard.
pub struct Exposure<'p> {
    pub dereference: Dereference<'p>,
    /// The calls that get there without it, innermost first.
    pub calls: Vec<Site<'p>>,
    /// Where the object is in the outermost of these methods.
    node: Node,
}

pub struct Protection<'p> {
    pub exposures: Vec<Exposure<'p>>,
    /// Whether any dereference was found to hold the guard, rather than to need none.
    pub is_exercised: bool,
}

/// The value that the guard starts from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Start {
    Unknown,
    Known(Term),
    /// It was known in a callee by a name that means nothing here.
    Lost,
}

/// That the guard is held for a dereference, in the terms of a method that leads to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Claim<'p> {
    method: MethodHandle<'p>,
    object: Option<Term>,
    /// Whether `object` is the guarded object itself, and not a way to it.
    is_direct: bool,
    start: Start,
    access: Access,
}

struct Prover<'a, 'p> {
    analysis: &'a mut Analysis<'p>,
    values: &'a Values<'a, 'p>,
    proven: FxHashSet<Claim<'p>>,
    is_exercised: bool,
}

impl<'a, 'p> Values<'a, 'p> {
    pub fn of(points_to: &'a PointsTo<'p>, subject: Subject<'p>) -> Self {
        let homes = homes(points_to, subject);
        let mut objects = ObjectSet::default();
        homes.iter().for_each(|&(_, node)| objects.extend(points_to.objects_at(node)));
        let exposed: ObjectSet =
            objects.iter().filter(|&object| points_to.graph.object(object).has_library_state).collect();
        let indirect = holders::keepers(points_to, &exposed, |slot| !matches!(slot, Slot::Field(_))).without(&objects);
        let only_holder = holders::only_holder(points_to, &homes);
        let (dereferences, is_confined) = Default::default();
        let mut values =
            Self { points_to, subject, homes, objects, exposed, indirect, dereferences, only_holder, is_confined };
        values.dereferences =
            points_to.dereferences.iter().filter(|each| values.is_reached_by(each)).copied().collect();
        values
    }

    fn is_reached_by(&self, dereference: &Dereference) -> bool {
        let operand = self.points_to.objects_at(dereference.node);
        match dereference.by {
            Agent::Instruction => operand.intersects(&self.objects),
            Agent::LibraryOnReceiver => self.is_among(operand),
            Agent::LibraryOnArgument => operand.intersects(&self.exposed) || operand.intersects(&self.indirect),
        }
    }

    fn is_among(&self, objects: &ObjectSet) -> bool {
        objects.intersects(&self.objects) || objects.intersects(&self.indirect)
    }

    /// Stops once `most` lines without the guard are known.
    pub fn check(&self, analysis: &mut Analysis<'p>, guard: &Guard<'p>, most: usize) -> Protection<'p> {
        let mut prover = Prover { analysis, values: self, proven: FxHashSet::default(), is_exercised: false };
        let (mut exposures, mut lines) = (Vec::new(), Vec::new());
        for &dereference in &self.dereferences {
            let Err(exposure) = prover.prove(guard.path.as_ref().ok(), dereference) else { continue };
            let line = prover.analysis.line_of(dereference.site);
            if !lines.contains(&line) {
                lines.push(line);
                exposures.push(exposure);
                if exposures.len() == most {
                    break;
                }
            }
        }
        Protection { exposures, is_exercised: prover.is_exercised }
    }
}

fn homes<'p>(points_to: &PointsTo<'p>, subject: Subject<'p>) -> Vec<(Option<ObjectId>, Node)> {
    match subject {
        Subject::Field(field) => {
            let cells = points_to.cell_list.iter().filter(|(_, slot, _)| *slot == Slot::Field(field));
            cells.map(|&(holder, _, node)| (Some(holder), node)).collect()
        }
        Subject::Local(local) => {
            let Some(flow) = points_to.flows.get(&local.method) else { return Vec::new() };
            let with_declaration = Local { from: Pc(local.from.0.saturating_sub(1)), ..local };
            let stored = with_declaration.sites().filter_map(|site| flow.operands.get(&site.pc)?[0]);
            let passed = flow.parameters.get(local.register.index()).copied().flatten();
            passed.into_iter().chain(stored).map(|node| (None, node)).collect()
        }
        Subject::Method(_) => Vec::new(),
    }
}

impl<'p> Prover<'_, 'p> {
    /// Without a path the guard is never held, so that only construction passes.
    fn prove(&mut self, path: Option<&Path<'p>>, dereference: Dereference<'p>) -> Result<(), Exposure<'p>> {
        let Dereference { site, operand, node, access, by } = dereference;
        let Some(step) = self.analysis.step(site) else { return Ok(()) };
        if self.fills_new_array(site, &step) {
            return Ok(());
        }
        let is_direct =
            by == Agent::Instruction || !self.values.points_to.objects_at(node).intersects(&self.values.indirect);
        let claim = Claim {
            method: site.method,
            object: Some(step.operands[operand]),
            is_direct,
            start: Start::Unknown,
            access,
        };
        let mut search = CallSearch::new((claim, step, node));
        let mut seen = FxHashSet::default();
        while let Some((mut claim, step, node)) = search.next() {
            path.into_iter().for_each(|path| self.refine(path, &mut claim, &step));
            if claim.is_direct && claim.object == Some(Term::THIS) && claim.method.is_constructor() {
                continue;
            }
            if path.is_some_and(|path| self.is_met(path, claim, &step)) {
                self.is_exercised = true;
                continue;
            }
            let passed_on =
                path.and_then(|path| self.for_callers(path, claim, &step)).filter(|_| !search.is_exhausted());
            let Some(claim) = passed_on else { return Err(Exposure { dereference, calls: search.chain(), node }) };
            if !self.proven.contains(&claim) && seen.insert(claim) {
                self.ask_callers(claim, node, &mut search);
            }
        }
        self.proven.extend(seen);
        Ok(())
    }

    /// An array's initialiser is its construction. It runs before the array is in a variable or has been handed on.
    fn fills_new_array(&mut self, site: Site<'p>, step: &Step) -> bool {
        let (array, method) = (step.operands[0], site.method);
        let (Instruction::AStore, Shape::New(created, _)) = (site.instruction(), self.analysis.terms.shape(array))
        else {
            return false;
        };
        let (Some(code), Some(trace)) = (&method.code, self.analysis.trace(method)) else { return false };
        let mut variables = code.variables.iter().filter(|variable| (variable.from..variable.to).contains(&site.pc));
        let hands_on = |step: &Step| {
            let stores = *Site { method, pc: step.pc }.instruction() == Instruction::AStore;
            step.operands[usize::from(stores)..].contains(&array)
        };
        let is_reentered = |pc: Pc| created < pc && pc <= site.pc;
        created < site.pc
            && variables.all(|variable| step.register(variable.register) != Some(array))
            && !trace.steps.iter().filter(|other| is_reentered(other.pc)).any(hands_on)
            && !code.instructions[site.pc.index()..].iter().flat_map(Instruction::jump_targets).any(is_reentered)
    }

    /// Works out what this method knows of the object, and of where the guard starts.
    fn refine(&mut self, path: &Path<'p>, claim: &mut Claim<'p>, step: &Step) {
        let mut holder = None;
        let mut object = claim.object;
        for _ in 0..=step.facts.origins.len() {
            let Some(term) = object else { break };
            holder = self.holder_of(term, step);
            let may_be = self.values.points_to.objects_of(&self.analysis.terms, claim.method, term);
            if holder.is_some() || may_be.as_ref().is_some_and(|objects| self.values.is_among(objects)) {
                claim.object = object;
                claim.is_direct |=
                    holder.is_some() || may_be.is_some_and(|objects| !objects.intersects(&self.values.indirect));
            }
            let viewed = |&(place, view): &(Term, Term)| match self.analysis.terms.last_link(place)? {
                (base, Link::View) if view == term && !claim.is_direct => Some(base),
                _ => None,
            };
            object = step.facts.origins.iter().find_map(viewed);
        }
        let start = match (path.root, self.values.subject) {
            (Root::Global(root), _) => Some(root),
            (Root::Itself, _) => claim.object.filter(|_| claim.is_direct),
            _ if claim.start != Start::Unknown => None,
            (Root::This, Subject::Local(local)) => (claim.method == local.method).then_some(Term::THIS),
            (Root::Variable(register), Subject::Local(local)) if claim.method == local.method => {
                step.register(register).filter(|_| (local.from..local.to).contains(&step.pc))
            }
            (Root::This, _) => holder.or_else(|| {
                let is_owner = self.values.is_holder_method(self.analysis, claim.method);
                (is_owner && self.values.is_confined(self.analysis)).then_some(Term::THIS)
            }),
            (Root::Variable(_), _) => None,
        };
        claim.start = start.map_or(claim.start, Start::Known);
    }

    /// The object in whose guarded field this method has seen the value.
    fn holder_of(&mut self, value: Term, step: &Step) -> Option<Term> {
        let Subject::Field(field) = self.values.subject else { return None };
        let (link, facts) = (Link::Field(field), &step.facts);
        let places = facts.origins.iter().chain(&facts.equalities).filter(|&&(_, seen)| seen == value);
        let seen = places.filter_map(|&(place, _)| self.analysis.terms.last_link(place)).find(|&(_, it)| it == link);
        seen.map(|(holder, _)| holder).or_else(|| {
            let mut bases = self.analysis.terms.prefixes(value).into_iter().skip(1);
            bases.find(|&base| self.analysis.follow(base, &[link], facts) == value)
        })
    }

    fn is_met(&mut self, path: &Path<'p>, claim: Claim<'p>, step: &Step) -> bool {
        let mut starts = Vec::new();
        if let Start::Known(start) = claim.start {
            starts.push(start);
        }
        // Where only one object has the field, any name that can stand for nothing else will do.
        if let Some(holder) = self.values.only_holder.filter(|_| path.root == Root::This) {
            let locks = self.analysis.locks_at(claim.method, &step.facts);
            let terms = &self.analysis.terms;
            let named = locks.into_iter().chain(step.facts.equalities.iter().map(|&(place, _)| place));
            starts.extend(named.flat_map(|term| terms.prefixes(term)).filter(|&base| {
                let objects = self.values.points_to.objects_of(terms, claim.method, base);
                objects.is_some_and(|objects| objects.iter().eq([holder]))
            }));
        }
        starts.into_iter().any(|start| {
            let lock = self.analysis.needed_lock(path, start, claim.access, &step.facts);
            self.analysis.is_held(claim.method, &step.facts, lock)
        })
    }

    /// What the callers have to show; `None` if they cannot.
    fn for_callers(&mut self, path: &Path<'p>, claim: Claim<'p>, step: &Step) -> Option<Claim<'p>> {
        let analysis = &mut *self.analysis;
        let object = claim.object.filter(|&object| analysis.can_export(object));
        let (start, is_released) = match claim.start {
            Start::Known(start) => {
                let lock = analysis.needed_lock(path, start, claim.access, &step.facts);
                let start = if analysis.can_export(start) { claim.start } else { Start::Lost };
                (start, analysis.may_have_released(claim.method, &step.facts, lock))
            }
            start => {
                let is_monitor = |lock| analysis.terms.without_side(lock).1 == Some(Link::Monitor);
                let kinds: Vec<_> = step.facts.releases.iter().map(|release| is_monitor(release.lock)).collect();
                (start, kinds.contains(&(analysis.lock_kind(path) == LockKind::Monitor)))
            }
        };
        let is_hopeless = match path.root {
            Root::Itself => object.is_none(),
            root => start == Start::Lost && (root != Root::This || self.values.only_holder.is_none()),
        };
        let claim = Claim { object, start, ..claim };
        let flow = self.values.points_to.flows.get(&claim.method)?;
        let is_open = flow.gate.as_ref().is_some_and(|gate| self.may_pass(flow, gate, object));
        (!is_released && !is_hopeless && !is_open).then_some(claim)
    }

    /// Whether a call with these arguments can make `object` one of the guarded objects.
    fn may_pass(&self, flow: &Flow, arguments: &[Option<Node>], object: Option<Term>) -> bool {
        let (terms, points_to) = (&self.analysis.terms, self.values.points_to);
        let Some((object, index)) = object.and_then(|object| Some((object, terms.argument_of(object)?))) else {
            return true;
        };
        let (Some(&Some(argument)), Some(parameter)) = (arguments.get(index), flow.parameters[index]) else {
            return false;
        };
        let passed = points_to.objects_at(argument).intersection(points_to.objects_at(parameter));
        points_to.objects_along(passed, &terms.links(object)).is_none_or(|objects| self.values.is_among(&objects))
    }

    fn ask_callers(&mut self, claim: Claim<'p>, node: Node, search: &mut CallSearch<'p, (Claim<'p>, Step, Node)>) {
        let flows = &self.values.points_to.flows;
        let flow = &flows[&claim.method];
        let passed_as = claim.object.filter(|&object| self.analysis.terms.depth(object) == 0);
        let passed_as = passed_as.and_then(|object| self.analysis.terms.argument_of(object));
        for caller in &flow.callers {
            let site = caller.site;
            let nodes = &flows[&site.method].operands[&site.pc][caller.first..];
            let Some(step) = self.may_pass(flow, nodes, claim.object).then(|| self.analysis.step(site)).flatten()
            else {
                continue;
            };
            let mut import = |term| self.analysis.import(term, site.pc, &step.operands[caller.first..], &step.facts);
            let start = if let Start::Known(start) = claim.start { Start::Known(import(start)) } else { claim.start };
            let claim = Claim { method: site.method, object: claim.object.map(import), start, ..claim };
            search.push(site, (claim, step, passed_as.and_then(|index| nodes[index]).unwrap_or(node)));
        }
    }
}
