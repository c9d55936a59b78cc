//! Traces methods on demand, and remembers what the traces tell about methods and fields.
//!
//! Tracing and aliases need each other. To name the result of `getLock()`, the trace of a method asks for the getter's
//! summary, which is read off the getter's own trace. To name `this.mutex`, it asks for the definitions of the class's
//! fields, which are read off the traces of the constructors. Two rules make that recursion end:
//!
//! - Whatever is worked out inside a summary or a definition sees no definitions. Its terms are brought to normal form
//!   later, where they are used.
//! - A summary that is asked for while it is in the making, or too deep inside others, says nothing.
//!
//! This file alone holds that state. [`super::aliases`] and [`super::held`] compute, and come back here to ask.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Protection;
use super::aliases::{self, Definitions, Equality, Invariant, Stabilities, Stability, Term, Terms, summaries};
use super::held::{self, Checks, Effects, HeldOnReturn, Snapshot, Trace};
use super::index::{Call, Index, Site};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::program::{FieldHandle, MethodHandle, Symbol};

pub struct Tracer<'p> {
    pub index: Index<'p>,
    pub terms: Terms<'p>,
    /// [`held::find_effects`] fills them in, before any trace is remembered.
    pub effects: Effects<'p>,
    protection: Protection,
    stabilities: Stabilities<'p>,
    traces: FxHashMap<MethodHandle<'p>, Option<Rc<Trace>>>,
    getter_results: FxHashMap<MethodHandle<'p>, Option<Term>>,
    constructor_equalities: FxHashMap<MethodHandle<'p>, Rc<[Equality]>>,
    /// By class, and by whether they are of its static fields.
    definitions: FxHashMap<(Symbol, bool), Rc<Definitions<'p>>>,
    invariants: FxHashMap<FieldHandle<'p>, Rc<[Invariant<'p>]>>,
    element_invariants: FxHashMap<(FieldHandle<'p>, Symbol), Rc<[Invariant<'p>]>>,
    checks: Checks<'p>,
    assurances: FxHashMap<MethodHandle<'p>, Rc<[HeldOnReturn]>>,
    has_guards: FxHashMap<Symbol, bool>,
    /// The summaries and definitions in the making.
    nesting: usize,
    limits_reached: Vec<Diagnostic>,
}

impl<'p> Tracer<'p> {
    pub fn new(index: Index<'p>, protection: Protection) -> Self {
        Self {
            index,
            terms: Terms::new(),
            effects: Effects::default(),
            protection,
            stabilities: Stabilities::default(),
            traces: FxHashMap::default(),
            getter_results: FxHashMap::default(),
            constructor_equalities: FxHashMap::default(),
            definitions: FxHashMap::default(),
            invariants: FxHashMap::default(),
            element_invariants: FxHashMap::default(),
            checks: Checks::default(),
            assurances: FxHashMap::default(),
            has_guards: FxHashMap::default(),
            nesting: 0,
            limits_reached: Vec::new(),
        }
    }

    /// Whether traces note the values that reassigned fields have held, which only value protection asks.
    pub fn tracks_past_values(&self) -> bool {
        self.protection == Protection::Value
    }

    /// A refusal for each method that could not be typed, or was too complex to trace.
    pub fn into_limits_reached(self) -> Vec<Diagnostic> {
        [self.index.untyped, self.limits_reached].concat()
    }

    /// `None` if the method is not analysed, or too complex.
    pub fn trace(&mut self, method: MethodHandle<'p>) -> Option<Rc<Trace>> {
        if let Some(known) = self.traces.get(&method) {
            return known.clone();
        }
        let trace = self.trace_afresh(method).map(Rc::new);
        self.traces.insert(method, trace.clone());
        trace
    }

    /// `None` if the instruction is unreachable.
    pub fn snapshot(&mut self, site: Site<'p>) -> Option<Snapshot> {
        self.trace(site.method)?.snapshot(site.pc).cloned()
    }

    /// A trace that is not remembered, for use while the effects of the callees may still change.
    pub fn trace_afresh(&mut self, method: MethodHandle<'p>) -> Option<Trace> {
        let typed = self.index.typed_method(method)?;
        match Trace::new(self, &typed) {
            Ok(trace) => Some(trace),
            Err(limit) => {
                if !self.limits_reached.contains(&limit) {
                    self.limits_reached.push(*limit);
                }
                None
            }
        }
    }

    pub fn trace_without_definitions(&mut self, method: MethodHandle<'p>) -> Option<Trace> {
        self.nested(|tracer| tracer.trace_afresh(method))
    }

    /// Whether a summary or a definition is in the making.
    pub fn is_nested(&self) -> bool {
        self.nesting > 0
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    pub fn stability(&mut self, field: FieldHandle<'p>) -> Stability<'p> {
        self.stabilities.of(&mut self.index, field)
    }

    pub fn is_stable(&mut self, field: FieldHandle<'p>) -> bool {
        !matches!(self.stability(field), Stability::Reassigned(_))
    }

    /// The term over its arguments that a method always returns.
    pub fn getter_result(&mut self, method: MethodHandle<'p>) -> Option<Term> {
        if !method.result.is_reference() || !self.index.is_analysed(method) || !summaries::may_be_getter(method) {
            return None;
        }
        self.summary(method, |tracer| &mut tracer.getter_results, summaries::common_result)
    }

    /// The equalities that hold whenever a constructor or static initialiser returns.
    pub fn constructor_equalities(&mut self, method: MethodHandle<'p>) -> Rc<[Equality]> {
        self.summary(
            method,
            |tracer| &mut tracer.constructor_equalities,
            |_, returns| summaries::common_equalities(returns),
        )
    }

    /// The locks that the callee has found held when it returns.
    pub fn assurances(&mut self, call: Call<'p>) -> Rc<[HeldOnReturn]> {
        let Some(callee) = call.resolved else { return Rc::default() };
        if !self.checks.may_assure(&mut self.index, callee) || !self.index.has_one_target(call) {
            return Rc::default();
        }
        self.summary(callee, |tracer| &mut tracer.assurances, held::assured_holds)
    }

    /// Whether the call returns only if its argument at `position` is true.
    pub fn requires(&mut self, call: Call<'p>, position: usize) -> bool {
        self.checks.requires(&mut self.index, call, position)
    }

    /// Whether the class or one above it declares a guard. Only then is it worth asking what its objects are given.
    pub fn has_guards(&mut self, class: Symbol) -> bool {
        let program = self.index.program;
        let is_guarded = || self.index.is_input(class) && program.superclasses(class).any(super::has_guarded_members);
        *self.has_guards.entry(class).or_insert_with(is_guarded)
    }

    /// Looks a summary up in its `table`, or makes it from the states in which the method returns.
    fn summary<S: Clone + Default>(
        &mut self,
        method: MethodHandle<'p>,
        table: fn(&mut Self) -> &mut FxHashMap<MethodHandle<'p>, S>,
        summarize: fn(&Terms, &[&Snapshot]) -> S,
    ) -> S {
        if let Some(known) = table(self).get(&method) {
            return known.clone();
        }
        if self.nesting >= limits::GUARD_SUMMARY_DEPTH {
            return S::default();
        }
        // This is what a recursive call finds.
        table(self).insert(method, S::default());
        let Some(trace) = self.trace_without_definitions(method) else { return S::default() };
        let summary = summarize(&self.terms, &trace.returns(method));
        table(self).insert(method, summary.clone());
        summary
    }

    /// The definitions among which this field's would be.
    pub fn definitions(&mut self, field: FieldHandle<'p>) -> Option<Rc<Definitions<'p>>> {
        if self.is_nested() || !self.index.is_input(field.class.name) {
            return None;
        }
        let key = (field.class.name, field.is_static());
        if !self.definitions.contains_key(&key) {
            let definitions = self.nested(|tracer| Definitions::find(tracer, field.class, field.is_static()));
            self.definitions.insert(key, Rc::new(definitions));
        }
        self.definitions.get(&key).cloned()
    }

    /// What holds of every object that a reassigned field is ever given.
    pub fn invariants(&mut self, field: FieldHandle<'p>) -> Rc<[Invariant<'p>]> {
        if self.is_nested() {
            return Rc::default();
        }
        if !self.invariants.contains_key(&field) {
            let invariants = self.nested(|tracer| aliases::find_invariants(tracer, field));
            self.invariants.insert(field, invariants.into());
        }
        Rc::clone(&self.invariants[&field])
    }

    /// What holds of every object of `class` that is ever put in the field's collection or array.
    pub fn element_invariants(&mut self, field: FieldHandle<'p>, class: Symbol) -> Rc<[Invariant<'p>]> {
        if !self.element_invariants.contains_key(&(field, class)) {
            let invariants = self.nested(|tracer| aliases::find_element_invariants(tracer, field, class));
            self.element_invariants.insert((field, class), invariants.into());
        }
        Rc::clone(&self.element_invariants[&(field, class)])
    }
}
