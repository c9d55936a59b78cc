//! The pass that names each value by a term and follows the locks through a method.

use std::rc::Rc;

use super::facts::{Facts, Hold, Release, unite};
use super::join::Join;
use super::{Operation, Part};
use crate::diagnostic::Kind;
use crate::guards::Analysis;
use crate::guards::aliases::{Link, Shape, Stability, Term};
use crate::guards::index::{Call, Routine};
use crate::limits;
use crate::program::{BinOp, Constant, FieldHandle, Handler, Instruction, MethodHandle, Pc, Type, names};
use crate::verifier::flow::{Budget, Domain, Frame, Outcome, Registers, Rejection, Transfer};
use crate::verifier::locks::Alias;

pub type TraceState = Frame<Term, Rc<Facts>>;

pub struct Tracer<'a, 'p> {
    analysis: &'a mut Analysis<'p>,
    routine: &'a Routine<'p>,
    method: MethodHandle<'p>,
    /// The result of the instruction that was evaluated last.
    result: Option<Term>,
    /// What any path may release, however it ends.
    pub releases: Vec<Release>,
}

impl<'a, 'p> Tracer<'a, 'p> {
    pub fn new(analysis: &'a mut Analysis<'p>, routine: &'a Routine<'p>) -> Self {
        Self { analysis, routine, method: routine.typing.graph().method, result: None, releases: Vec::new() }
    }

    /// The term for a result that is more than just fresh.
    fn name(&mut self, pc: Pc, instruction: &Instruction, operands: &[Term], facts: &Facts) -> Option<Term> {
        use Instruction as I;
        let terms = &mut self.analysis.terms;
        match instruction {
            I::Push(Constant::Null) => Some(Term::NULL),
            I::Push(Constant::Boolean(false) | Constant::Int(0) | Constant::Long(0)) => Some(Term::FALSE),
            I::Push(Constant::Boolean(true) | Constant::Int(1)) => Some(Term::TRUE),
            I::Push(Constant::Class(class)) => Some(terms.named(Alias::ClassLiteral(*class))),
            I::New(class) => Some(terms.intern(Shape::New(pc, Type::class(*class)))),
            I::NewArray(element) => Some(terms.intern(Shape::New(pc, element.array()))),
            I::Checkcast(ty) if ty.is_reference() => Some(operands[0]),
            I::BinOp(operator) => self.test(*operator, operands[0], operands[1]),
            I::Getfield(_) | I::Getstatic(_) => {
                let field = self.analysis.field_of(instruction)?;
                self.read(operands.first().copied().unwrap_or(Term::STATICS), field, facts)
            }
            _ => self.result_of_call(pc, self.routine.call(pc)?, operands, facts),
        }
    }

    fn test(&mut self, operator: BinOp, left: Term, right: Term) -> Option<Term> {
        let terms = &mut self.analysis.terms;
        let is_constant = |term| matches!(terms.shape(term), Shape::Constant(_));
        let (value, other) = if is_constant(left) { (right, left) } else { (left, right) };
        let (condition, is_affirmed) = match (operator, other) {
            _ if is_constant(value) => return None,
            (BinOp::Eq, Term::TRUE) | (BinOp::NotEq, Term::FALSE) => (value, true),
            (BinOp::Eq, Term::FALSE) | (BinOp::NotEq | BinOp::BinXor, Term::TRUE) => (value, false),
            (BinOp::Eq | BinOp::NotEq, _) if !is_constant(other) => {
                (terms.intern(Shape::Same(value, other)), operator == BinOp::Eq)
            }
            _ => return None,
        };
        Some(if is_affirmed { condition } else { terms.negation(condition) })
    }

    fn read(&mut self, holder: Term, field: FieldHandle<'p>, facts: &Facts) -> Option<Term> {
        let is_too_long = self.analysis.terms.depth(holder) >= limits::GUARD_LINKS;
        if !field.ty.is_reference() || is_too_long || !self.analysis.is_stable(field) {
            return None;
        }
        let is_open = !field.is_final()
            && constructs(self.method, holder, field)
            && (field.class.name == self.method.class.name || self.analysis.stability(field) != Stability::Settled);
        match is_open {
            true => facts.value_of(self.analysis.terms.linked(holder, Link::Field(field))),
            false => Some(self.analysis.follow(holder, &[Link::Field(field)], facts)),
        }
    }

    fn result_of_call(&mut self, pc: Pc, call: Call<'p>, operands: &[Term], facts: &Facts) -> Option<Term> {
        match call.operation {
            Some(Operation::Select(part)) => return Some(self.part(operands[0], part, facts)),
            Some(Operation::Try(_) | Operation::Ask(_)) => return Some(self.analysis.terms.named(Alias::Made(pc))),
            _ if self.analysis.effects.are_conditional(call) => {
                return Some(self.analysis.terms.named(Alias::Made(pc)));
            }
            _ => {}
        }
        let callee = call.resolved?;
        if returns_its_argument(callee) {
            return operands.first().copied();
        }
        let result = self.analysis.result_of(callee)?;
        let result =
            (self.analysis.targets(call).len() == 1).then(|| self.analysis.import(result, pc, operands, facts));
        result.filter(|&result| self.analysis.terms.depth(result) <= limits::GUARD_LINKS)
    }

    fn part(&mut self, lock: Term, part: Part, facts: &Facts) -> Term {
        match part {
            Part::Whole => lock,
            Part::Monitor => self.analysis.terms.linked(lock, Link::Monitor),
            Part::Read => self.analysis.follow(lock, &[Link::ReadSide], facts),
            Part::Write => self.analysis.follow(lock, &[Link::WriteSide], facts),
        }
    }

    fn access(&mut self, instruction: &Instruction, operands: &[Term], facts: &mut Rc<Facts>) {
        use Instruction as I;
        let Some(field) = self.analysis.field_of(instruction).filter(|field| field.ty.is_reference()) else { return };
        let holder = if field.is_static() { Term::STATICS } else { operands[0] };
        let place = self.analysis.terms.linked(holder, Link::Field(field));
        let written = operands.last().filter(|_| matches!(instruction, I::Putfield(_) | I::Putstatic(_)));
        if let (I::Getfield(_), Some(value)) = (instruction, self.result) {
            for &(inner, known) in self.analysis.invariants(field).iter() {
                let known = self.analysis.import(known, Pc(0), operands, facts);
                Rc::make_mut(facts).equate(self.analysis.terms.linked(value, Link::Field(inner)), known);
            }
        }
        match (self.analysis.is_stable(field), written.copied()) {
            (true, Some(value)) => Rc::make_mut(facts).equate(place, value),
            (false, written) if self.analysis.tracks_origins && !matches!(instruction, I::Cas(_)) => {
                written.or(self.result).into_iter().for_each(|value| Rc::make_mut(facts).add_origin(place, value));
            }
            _ => {}
        }
    }

    fn call(&mut self, pc: Pc, call: Call<'p>, operands: &[Term], facts: &mut Rc<Facts>) {
        match call.operation {
            Some(Operation::Select(_)) => {}
            Some(operation @ (Operation::Acquire(part) | Operation::Try(part))) => {
                let lock = self.part(operands[0], part, facts);
                Rc::make_mut(facts).acquire(lock, self.result.filter(|_| operation == Operation::Try(part)));
            }
            Some(Operation::Ask(part)) => {
                let lock = self.part(operands[0], part, facts);
                Rc::make_mut(facts).ask(lock, self.result);
            }
            Some(Operation::Release(part)) => {
                let lock = self.part(operands[0], part, facts);
                self.release(Release { lock, is_repeated: false }, facts);
            }
            None => {
                self.release_in_callee(pc, call, operands, facts);
                for (lock, is_certain) in self.analysis.acquired_by(call) {
                    let lock = self.analysis.import(lock, pc, operands, facts);
                    Rc::make_mut(facts).acquire(lock, (!is_certain).then(|| self.result.unwrap_or(Term::FALSE)));
                }
                call.resolved.into_iter().for_each(|callee| self.learn(pc, callee, operands, facts));
            }
        }
    }

    fn learn(&mut self, pc: Pc, callee: MethodHandle<'p>, operands: &[Term], facts: &mut Rc<Facts>) {
        let is_library = !self.analysis.program.is_input(callee.class.name);
        if !is_library && callee.is_constructor() {
            self.analysis.construct(callee, pc, operands, Rc::make_mut(facts));
        }
        let gives_view =
            is_library && !callee.is_static() && callee.result.is_reference() && callee.result != Type::object();
        if let Some(view) = self.result.filter(|_| gives_view && self.analysis.tracks_origins) {
            Rc::make_mut(facts).add_origin(self.analysis.terms.linked(operands[0], Link::View), view);
        }
    }

    fn release_in_callee(&mut self, pc: Pc, call: Call<'p>, operands: &[Term], facts: &mut Rc<Facts>) {
        for release in self.analysis.released_by(call) {
            let lock = self.analysis.import(release.lock, pc, operands, facts);
            self.release(Release { lock, ..release }, facts);
        }
    }

    /// Gives up one hold of the lock. If the method is not known to have one, any lock that it may be is lost.
    fn release(&mut self, release: Release, facts: &mut Rc<Facts>) {
        let (analysis, method) = (&mut *self.analysis, self.method);
        let lock = analysis.normalize(release.lock, facts);
        // A stamp gives up whichever side it stands for.
        let sides = [Link::WriteSide, Link::ReadSide].map(|side| analysis.terms.linked(lock, side));
        let is_definite = !matches!(analysis.terms.shape(analysis.terms.root(lock)), Shape::Any(_));
        let facts = Rc::make_mut(facts);
        facts.holds.retain(|hold| hold.is_own || !analysis.may_be_same_lock(method, hold.lock, lock));
        let held = facts.holds.iter().rposition(|hold| {
            hold.is_certain && (analysis.normalize(hold.lock, facts) == lock || sides.contains(&hold.lock))
        });
        if let Some(index) = held.filter(|_| is_definite && !release.is_repeated) {
            facts.holds.remove(index);
            return;
        }
        facts.holds.retain(|hold| !analysis.may_be_same_lock(method, hold.lock, lock));
        let lock = analysis.widen(method, lock, facts.releases.len());
        let is_repeated = release.is_repeated || facts.releases.iter().any(|earlier| earlier.lock == lock);
        unite(&mut facts.releases, &[Release { lock, is_repeated }]);
        unite(&mut self.releases, &facts.releases);
    }

    /// What follows from a condition's value.
    fn consequences(&mut self, condition: Term, is_true: bool, facts: &Facts) -> Option<Facts> {
        let terms = &mut self.analysis.terms;
        let truth = if is_true { condition } else { terms.negation(condition) };
        if let Shape::Same(left, right) = terms.shape(truth) {
            let rank = |term| (terms.depth(term), !terms.is_portable(term), term != Term::THIS);
            let (place, value) = if rank(left) > rank(right) { (left, right) } else { (right, left) };
            let mut facts = facts.clone();
            facts.equate(place, value);
            return Some(facts);
        }
        let depends = |hold: &Hold| hold.condition == Some(truth);
        facts.holds.iter().any(depends).then(|| {
            let mut facts = facts.clone();
            facts.holds.iter_mut().filter(|hold| depends(hold)).for_each(|hold| hold.is_certain = true);
            facts
        })
    }
}

/// Whether `method` is part of the construction of the field's holder.
pub fn constructs(method: MethodHandle, holder: Term, field: FieldHandle) -> bool {
    match field.is_static() {
        true => method.name == names::static_initializer() && method.class.name == field.class.name,
        false => holder == Term::THIS && method.is_constructor(),
    }
}

pub fn returns_its_argument(method: MethodHandle) -> bool {
    method.name.as_str().starts_with("requireNonNull(") && method.class.name.as_str() == "java.util.Objects"
}

impl<'p> Analysis<'p> {
    /// Adds what a constructor leaves in the fields.
    pub fn construct(&mut self, constructor: MethodHandle<'p>, pc: Pc, operands: &[Term], facts: &mut Facts) {
        for &(place, value) in self.construction(constructor).iter() {
            if let Some((base, link)) = self.terms.last_link(place) {
                let (base, value) = (self.import(base, pc, operands, facts), self.import(value, pc, operands, facts));
                facts.equate(self.terms.linked(base, link), value);
            }
        }
    }
}

impl Transfer for Tracer<'_, '_> {
    type Value = Term;
    type Facts = Rc<Facts>;

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Term],
        frame: &TraceState,
    ) -> Result<Outcome<Term>, Rejection> {
        let outcome = self.routine.typing.outcome(pc).map(|ty| {
            self.name(pc, instruction, operands, &frame.facts).unwrap_or_else(|| match ty.is_reference() {
                true => self.analysis.terms.named(Alias::Made(pc)),
                false => Term::PRIMITIVE,
            })
        });
        self.result = outcome.result;
        Ok(outcome)
    }

    fn update(&mut self, pc: Pc, instruction: &Instruction, operands: &[Term], facts: &mut Rc<Facts>) {
        use Instruction as I;
        match instruction {
            I::MEnter => Rc::make_mut(facts).acquire(self.analysis.terms.linked(operands[0], Link::Monitor), None),
            I::MExit => {
                let lock = self.analysis.terms.linked(operands[0], Link::Monitor);
                self.release(Release { lock, is_repeated: false }, facts);
            }
            I::Getfield(_) | I::Putfield(_) | I::Getstatic(_) | I::Putstatic(_) => {
                self.access(instruction, operands, facts);
            }
            _ => self.routine.call(pc).into_iter().for_each(|call| self.call(pc, call, operands, facts)),
        }
    }
}

impl Domain for Tracer<'_, '_> {
    const KIND: Kind = Kind::Guard;

    fn entry(&mut self) -> TraceState {
        let arguments = self.analysis.argument_terms(self.method);
        let registers = Registers::new(arguments, self.routine.typing.graph().register_count());
        Frame { stack: Vec::new(), registers, facts: Rc::default() }
    }

    fn caught(&mut self, handler: &Handler) -> Result<Term, Rejection> {
        Ok(self.analysis.terms.named(Alias::Caught(handler.target)))
    }

    fn assume(&mut self, condition: Term, is_true: bool, facts: &Rc<Facts>) -> Option<Rc<Facts>> {
        self.consequences(condition, is_true, facts).map(Rc::new)
    }

    /// A callee may give up a lock before it throws.
    fn interrupted(&mut self, pc: Pc, _: &Instruction, operands: &[Term], before: &Rc<Facts>) -> Option<Rc<Facts>> {
        let call = self.routine.call(pc).filter(|call| call.operation.is_none())?;
        let mut facts = Rc::clone(before);
        self.release_in_callee(pc, call, operands, &mut facts);
        (!Rc::ptr_eq(&facts, before)).then_some(facts)
    }

    fn join(
        &mut self,
        at: Pc,
        into: &mut TraceState,
        other: &TraceState,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        Ok(Join::new(&mut self.analysis.terms, at).states(into, other, budget))
    }
}
