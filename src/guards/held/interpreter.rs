//! What each instruction means to a trace: the term of its result, and what it does to the facts.

use std::rc::Rc;

use super::effects::{is_vague, widen};
use super::facts::{Facts, Hold, Release, unite};
use super::join::Join;
use super::{TraceState, assertion_switch};
use crate::diagnostic::Kind;
use crate::guards::aliases::{Link, Shape, Stability, Term, is_constructing, may_be_same_lock, summaries};
use crate::guards::index::{Call, Site, TypedMethod, returns_its_argument};
use crate::guards::lock_api::{LockOperation, LockPart};
use crate::guards::tracer::Tracer;
use crate::limits;
use crate::program::{BinOp, Constant, FieldHandle, Handler, Instruction, MethodHandle, Pc, Type};
use crate::verifier::flow::{Budget, Domain, Frame, Outcome, Raises, Registers, Rejection, Transfer};
use crate::verifier::locks::Alias;

pub struct Interpreter<'a, 'p> {
    tracer: &'a mut Tracer<'p>,
    typed: &'a TypedMethod<'p>,
    method: MethodHandle<'p>,
    /// The result of the instruction that was evaluated last.
    result: Option<Term>,
    /// What any path may release, however it ends.
    releases: Vec<Release>,
}

impl<'a, 'p> Interpreter<'a, 'p> {
    pub fn new(tracer: &'a mut Tracer<'p>, typed: &'a TypedMethod<'p>) -> Self {
        Self { tracer, typed, method: typed.typing.graph().method, result: None, releases: Vec::new() }
    }

    pub fn into_releases(self) -> Vec<Release> {
        self.releases
    }

    /// The term for a result that is more than just fresh.
    fn known_result(&mut self, pc: Pc, instruction: &Instruction, operands: &[Term], facts: &Facts) -> Option<Term> {
        use Instruction as I;
        let terms = &mut self.tracer.terms;
        if let Some(when_on) = assertion_switch(&mut self.tracer.index, instruction) {
            let are_on = terms.intern(Shape::Assertions);
            return Some(if when_on { are_on } else { terms.negation(are_on) });
        }
        match instruction {
            I::Push(Constant::Null) => Some(Term::NULL),
            I::Push(Constant::Boolean(false) | Constant::Int(0) | Constant::Long(0)) => Some(Term::FALSE),
            I::Push(Constant::Boolean(true) | Constant::Int(1)) => Some(Term::TRUE),
            I::Push(Constant::Class(class)) => Some(terms.named(Alias::ClassLiteral(*class))),
            I::New(class) => Some(terms.intern(Shape::New(pc, Type::class(*class)))),
            I::NewArray(element) => Some(terms.intern(Shape::New(pc, element.array()))),
            I::Checkcast(ty) if ty.is_reference() => Some(operands[0]),
            I::BinOp(operator) => self.comparison(*operator, operands[0], operands[1]),
            I::Getfield(_) | I::Getstatic(_) => {
                let field = self.tracer.index.field_of(instruction)?;
                let holder = operands.first().copied().unwrap_or(Term::STATICS);
                self.field_value(holder, field, facts)
            }
            _ => self.call_result(pc, self.typed.call(pc)?, operands, facts),
        }
    }

    /// The term for `x == true`, `x != 0`, `x ^ true`, `a == b` and the like, from which a branch can learn.
    fn comparison(&mut self, operator: BinOp, left: Term, right: Term) -> Option<Term> {
        let terms = &mut self.tracer.terms;
        let (value, other) = if terms.is_constant(left) { (right, left) } else { (left, right) };
        if terms.is_constant(value) {
            return None;
        }
        match (operator, other) {
            (BinOp::Eq, Term::TRUE) | (BinOp::NotEq, Term::FALSE) => Some(value),
            (BinOp::Eq, Term::FALSE) | (BinOp::NotEq | BinOp::BinXor, Term::TRUE) => Some(terms.negation(value)),
            (BinOp::Eq | BinOp::NotEq, _) if !terms.is_constant(other) => {
                let same = terms.intern(Shape::Same(value, other));
                Some(if operator == BinOp::Eq { same } else { terms.negation(same) })
            }
            _ => None,
        }
    }

    fn field_value(&mut self, holder: Term, field: FieldHandle<'p>, facts: &Facts) -> Option<Term> {
        let is_too_long = self.tracer.terms.depth(holder) >= limits::GUARD_LINKS;
        if !field.ty.is_reference() || is_too_long || !self.tracer.is_stable(field) {
            return None;
        }
        if self.may_yet_be_assigned(holder, field) {
            let place = self.tracer.terms.linked(holder, Link::Field(field));
            return facts.value_of(place);
        }
        Some(self.tracer.follow(holder, &[Link::Field(field)], facts))
    }

    /// A constructor may read a stable field before the field has its last value.
    fn may_yet_be_assigned(&mut self, holder: Term, field: FieldHandle<'p>) -> bool {
        if field.is_final() || !is_constructing(self.method, holder, field) {
            return false;
        }
        field.class.name == self.method.class.name || self.tracer.stability(field) != Stability::SetByOwnClass
    }

    fn call_result(&mut self, pc: Pc, call: Call<'p>, operands: &[Term], facts: &Facts) -> Option<Term> {
        if let Some(LockOperation::Select(part)) = call.operation {
            return Some(self.part_of(operands[0], part, facts));
        }
        // A truth value gets a name if a hold depends on it.
        if matches!(call.operation, Some(LockOperation::Try(_) | LockOperation::Ask(_)))
            || self.tracer.effects.is_conditional(call)
            || self.tracer.assurances(call).iter().any(|assured| !assured.is_certain)
        {
            return Some(self.tracer.terms.named(Alias::Made(pc)));
        }
        let callee = call.resolved?;
        if returns_its_argument(callee) {
            return operands.first().copied();
        }
        let in_callee = self.tracer.getter_result(callee)?;
        if !self.tracer.index.has_one_target(call) {
            return None;
        }
        let result = self.tracer.in_caller(in_callee, pc, operands, facts);
        (self.tracer.terms.depth(result) <= limits::GUARD_LINKS).then_some(result)
    }

    fn part_of(&mut self, object: Term, part: LockPart, facts: &Facts) -> Term {
        match part {
            LockPart::Whole => object,
            LockPart::Monitor => self.tracer.terms.linked(object, Link::Monitor),
            LockPart::Read => self.tracer.follow(object, &[Link::ReadSide], facts),
            LockPart::Write => self.tracer.follow(object, &[Link::WriteSide], facts),
        }
    }

    fn access_field(&mut self, instruction: &Instruction, operands: &[Term], facts: &mut Rc<Facts>) {
        let Some(field) = self.tracer.index.field_of(instruction) else { return };
        if !field.ty.is_reference() {
            return;
        }
        if let Instruction::Getfield(_) = instruction
            && let Some(object) = self.result
        {
            self.assume_invariants(field, object, operands, facts);
        }

        let holder = if field.is_static() { Term::STATICS } else { operands[0] };
        let place = self.tracer.terms.linked(holder, Link::Field(field));
        let is_write = matches!(instruction, Instruction::Putfield(_) | Instruction::Putstatic(_));
        let Some(value) = (if is_write { operands.last().copied() } else { self.result }) else { return };
        if self.tracer.is_stable(field) {
            if is_write {
                Rc::make_mut(facts).equate(place, value);
            }
        } else if self.tracer.tracks_past_values() {
            Rc::make_mut(facts).add_past_value(place, value);
        }
    }

    /// Adds what is known of any `object` that is read from this field of `operands[0]`.
    fn assume_invariants(&mut self, field: FieldHandle<'p>, object: Term, operands: &[Term], facts: &mut Rc<Facts>) {
        for invariant in self.tracer.invariants(field).iter() {
            // An invariant is global or starts from the holder, so the place of the call does not matter.
            let value = self.tracer.in_caller(invariant.value, Pc(0), operands, facts);
            let place = self.tracer.terms.linked(object, Link::Field(invariant.field));
            Rc::make_mut(facts).equate(place, value);
        }
    }

    /// `class` is the one whose operation it is.
    fn operate_lock(&mut self, operation: LockOperation, class: Type, object: Term, facts: &mut Rc<Facts>) {
        match operation {
            LockOperation::Acquire(part) => {
                let lock = self.part_of(object, part, facts);
                Rc::make_mut(facts).acquire(lock, None);
            }
            LockOperation::Try(part) => {
                let lock = self.part_of(object, part, facts);
                Rc::make_mut(facts).acquire(lock, self.result);
            }
            LockOperation::Ask(part) => {
                let lock = self.part_of(object, part, facts);
                Rc::make_mut(facts).ask(lock, self.result);
            }
            LockOperation::Release(part) => {
                let lock = self.part_of(object, part, facts);
                self.release(Release::once(lock), class, Rc::make_mut(facts));
            }
            LockOperation::Select(_) => {}
        }
    }

    fn call(&mut self, pc: Pc, call: Call<'p>, operands: &[Term], facts: &mut Rc<Facts>) {
        if let Some(operation) = call.operation {
            self.operate_lock(operation, Type::class(call.owner), operands[0], facts);
            return;
        }
        self.release_in_callee(pc, call, operands, facts);
        self.acquire_in_callee(pc, call, operands, facts);
        self.check_in_callee(pc, call, operands, facts);

        let Some(callee) = call.resolved else { return };
        if !self.tracer.index.is_input(callee.class.name) {
            self.note_view(callee, operands, facts);
        } else if callee.is_constructor() {
            self.tracer.apply_constructor(callee, pc, operands, Rc::make_mut(facts));
        }
    }

    /// What a library method returns, such as an iterator, may be a view of its receiver. An `Object` is an element.
    fn note_view(&mut self, callee: MethodHandle<'p>, operands: &[Term], facts: &mut Rc<Facts>) {
        let gives_view = !callee.is_static() && callee.result.is_reference() && callee.result != Type::object();
        if gives_view
            && self.tracer.tracks_past_values()
            && let Some(view) = self.result
        {
            let place = self.tracer.terms.linked(operands[0], Link::View);
            Rc::make_mut(facts).add_past_value(place, view);
        }
    }

    fn release_in_callee(&mut self, pc: Pc, call: Call<'p>, operands: &[Term], facts: &mut Rc<Facts>) {
        for release in self.tracer.effects.released_by(call) {
            // Most calls in a large program have only vague releases, which have been noted before.
            let has_explicit_lock = |hold: &Hold| self.tracer.terms.side_of(hold.lock) != Some(Link::Monitor);
            let is_explicit = self.tracer.terms.side_of(release.lock) != Some(Link::Monitor);
            if is_explicit
                && is_vague(&self.tracer.terms, release.lock)
                && facts.releases.contains(&release)
                && !facts.holds.iter().any(has_explicit_lock)
            {
                continue;
            }
            let lock = self.tracer.in_caller(release.lock, pc, operands, facts);
            self.release(Release { lock, ..release }, Type::object(), Rc::make_mut(facts));
        }
    }

    fn acquire_in_callee(&mut self, pc: Pc, call: Call<'p>, operands: &[Term], facts: &mut Rc<Facts>) {
        for acquisition in self.tracer.effects.acquired_by(&mut self.tracer.index, call) {
            let lock = self.tracer.in_caller(acquisition.lock, pc, operands, facts);
            let condition = if acquisition.is_certain { None } else { Some(self.result.unwrap_or(Term::FALSE)) };
            Rc::make_mut(facts).acquire(lock, condition);
        }
    }

    /// Learns from a callee that asks whether a lock is held, or that throws unless it is told so.
    fn check_in_callee(&mut self, pc: Pc, call: Call<'p>, operands: &[Term], facts: &mut Rc<Facts>) {
        for assured in self.tracer.assurances(call).iter() {
            let lock = self.tracer.in_caller(assured.lock, pc, operands, facts);
            if assured.is_certain {
                Rc::make_mut(facts).assure(lock);
            } else {
                Rc::make_mut(facts).ask(lock, self.result);
            }
        }
        for (position, &argument) in operands.iter().enumerate() {
            if facts.holds.iter().any(|hold| hold.condition == Some(argument))
                && self.tracer.requires(call, position)
                && let Some(given) = self.facts_given(argument, facts)
            {
                *facts = Rc::new(given);
            }
        }
    }

    /// Adds what is known of any object that comes out of a collection or an array in this way.
    fn assume_element_invariants(&mut self, pc: Pc, facts: &mut Rc<Facts>) {
        let Some(element) = self.result else { return };
        for invariant in self.tracer.element_invariants_at(Site { method: self.method, pc }) {
            let place = self.tracer.terms.linked(element, Link::Field(invariant.field));
            let value = self.tracer.normalize(invariant.value, facts);
            Rc::make_mut(facts).equate(place, value);
        }
    }

    /// Gives up one hold of the lock. If the method is not known to have one, any lock that it may be is lost.
    fn release(&mut self, release: Release, known_type: Type, facts: &mut Facts) {
        let method = self.method;
        let lock = self.tracer.normalize(release.lock, facts);
        // An earlier answer to "is it held?" is out of date.
        facts.holds.retain(|hold| hold.is_own || !may_be_same_lock(self.tracer, method, hold.lock, lock));

        if !is_vague(&self.tracer.terms, lock)
            && !release.is_repeated
            && let Some(position) = self.latest_hold(lock, facts)
        {
            facts.holds.remove(position);
            return;
        }

        facts.holds.retain(|hold| !may_be_same_lock(self.tracer, method, hold.lock, lock));
        let lock = widen(&mut self.tracer.terms, method, lock, known_type, facts.releases.len());
        let is_repeated = release.is_repeated
            || is_vague(&self.tracer.terms, lock)
            || facts.releases.iter().any(|earlier| earlier.lock == lock);
        unite(&mut facts.releases, &[Release { lock, is_repeated }]);
        unite(&mut self.releases, &facts.releases);
    }

    /// The position of the last certain hold of the lock. A stamp gives up whichever side it stands for.
    fn latest_hold(&mut self, lock: Term, facts: &Facts) -> Option<usize> {
        let sides = [Link::WriteSide, Link::ReadSide].map(|side| self.tracer.terms.linked(lock, side));
        facts.holds.iter().rposition(|hold| {
            hold.is_certain && (self.tracer.normalize(hold.lock, facts) == lock || sides.contains(&hold.lock))
        })
    }

    /// The facts where `truth` is known to be true, if that adds to them.
    fn facts_given(&self, truth: Term, facts: &Facts) -> Option<Facts> {
        let terms = &self.tracer.terms;
        if let Some((denied, Link::Not)) = terms.last_link(truth)
            && terms.shape(denied) == Shape::Assertions
        {
            return Some(Facts { skips_assertion: true, ..facts.clone() });
        }
        if let Shape::Same(left, right) = terms.shape(truth) {
            // The better name stands for both: the shorter, or else one that callers know, or else `this`.
            let badness = |term| (terms.depth(term), !terms.is_portable(term), term != Term::THIS);
            let mut facts = facts.clone();
            if badness(left) > badness(right) {
                facts.equate(left, right);
            } else {
                facts.equate(right, left);
            }
            return Some(facts);
        }
        let depends_on_it = |hold: &Hold| hold.condition == Some(truth);
        if !facts.holds.iter().any(depends_on_it) {
            return None;
        }
        let mut facts = facts.clone();
        for hold in &mut facts.holds {
            hold.is_certain |= depends_on_it(hold);
        }
        Some(facts)
    }
}

impl Transfer for Interpreter<'_, '_> {
    type Value = Term;
    type Facts = Rc<Facts>;

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Term],
        frame: &TraceState,
    ) -> Result<Outcome<Term>, Rejection> {
        let mut typed = self.typed.typing.outcome(pc);
        if self.typed.probes.contains(pc) {
            typed.raises = Raises::empty();
        }
        let outcome = typed.map(|ty| match self.known_result(pc, instruction, operands, &frame.facts) {
            Some(term) => term,
            None if ty.is_reference() => self.tracer.terms.named(Alias::Made(pc)),
            None => Term::PRIMITIVE,
        });
        self.result = outcome.result;
        Ok(outcome)
    }

    fn update(&mut self, pc: Pc, instruction: &Instruction, operands: &[Term], facts: &mut Rc<Facts>) {
        use Instruction as I;
        match instruction {
            I::MEnter => {
                self.operate_lock(LockOperation::Acquire(LockPart::Monitor), Type::object(), operands[0], facts)
            }
            I::MExit => {
                self.operate_lock(LockOperation::Release(LockPart::Monitor), Type::object(), operands[0], facts)
            }
            I::Getfield(_) | I::Putfield(_) | I::Getstatic(_) | I::Putstatic(_) => {
                self.access_field(instruction, operands, facts);
            }
            I::ALoad => self.assume_element_invariants(pc, facts),
            _ => {
                if let Some(call) = self.typed.call(pc) {
                    self.call(pc, call, operands, facts);
                    self.assume_element_invariants(pc, facts);
                }
            }
        }
    }
}

impl Domain for Interpreter<'_, '_> {
    const KIND: Kind = Kind::Guard;

    fn entry(&mut self) -> TraceState {
        let arguments = summaries::entry_terms(self.tracer, self.method);
        let registers = Registers::new(arguments, self.typed.typing.graph().register_count());
        Frame { stack: Vec::new(), registers, facts: Rc::default() }
    }

    fn caught(&mut self, handler: &Handler) -> Result<Term, Rejection> {
        Ok(self.tracer.terms.named(Alias::Caught(handler.target)))
    }

    fn assume(&mut self, condition: Term, is_true: bool, facts: &Rc<Facts>) -> Option<Rc<Facts>> {
        let truth = if is_true { condition } else { self.tracer.terms.negation(condition) };
        self.facts_given(truth, facts).map(Rc::new)
    }

    /// A callee may give up a lock before it throws.
    fn interrupted(&mut self, pc: Pc, _: &Instruction, operands: &[Term], before: &Rc<Facts>) -> Option<Rc<Facts>> {
        let call = self.typed.call(pc).filter(|call| call.operation.is_none())?;
        let mut facts = Rc::clone(before);
        self.release_in_callee(pc, call, operands, &mut facts);
        let has_changed = !Rc::ptr_eq(&facts, before);
        has_changed.then_some(facts)
    }

    fn join(
        &mut self,
        at: Pc,
        into: &mut TraceState,
        other: &TraceState,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        Ok(Join::new(&mut self.tracer.terms, at).states(into, other, budget))
    }
}
