//! What a call tells about aliases: the result of a getter, the fields that a constructor sets, a lambda's captures.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Knowledge, Term};
use crate::guards::Analysis;
use crate::guards::held::{Facts, Step, Trace};
use crate::limits;
use crate::program::{MethodFlags, MethodHandle, Type};

/// A longer method is not searched for a result that aliases an argument.
const GETTER_INSTRUCTIONS: usize = 24;

type Table<'p, V> = for<'a> fn(&'a mut Knowledge<'p>) -> &'a mut FxHashMap<MethodHandle<'p>, V>;

impl<'p> Analysis<'p> {
    /// The term over its arguments that a method always returns.
    pub fn result_of(&mut self, method: MethodHandle<'p>) -> Option<Term> {
        if !method.result.is_reference() || method.code.as_ref()?.instructions.len() > GETTER_INSTRUCTIONS {
            return None;
        }
        self.summary(
            |knowledge| &mut knowledge.results,
            method,
            |analysis, returns| {
                let result = returns.first()?.operands[0];
                (analysis.can_export(result) && returns.iter().all(|step| step.operands[0] == result)).then_some(result)
            },
        )
    }

    /// The equalities that hold whenever a constructor or static initialiser returns.
    pub fn construction(&mut self, method: MethodHandle<'p>) -> Rc<[(Term, Term)]> {
        self.summary(
            |knowledge| &mut knowledge.constructions,
            method,
            |_, returns| {
                let first = returns.first().into_iter().flat_map(|step| &step.facts.equalities);
                first.filter(|pair| returns.iter().all(|step| step.facts.equalities.contains(pair))).copied().collect()
            },
        )
    }

    /// A summary that is asked for while it is in the making says nothing.
    fn summary<V: Clone + Default>(
        &mut self,
        table: Table<'p, V>,
        method: MethodHandle<'p>,
        summarize: impl FnOnce(&Self, &[&Step]) -> V,
    ) -> V {
        if let Some(known) = table(&mut self.knowledge).get(&method) {
            return known.clone();
        }
        if self.knowledge.nesting >= limits::GUARD_SUMMARY_DEPTH {
            return V::default();
        }
        table(&mut self.knowledge).insert(method, V::default());
        let Some(trace) = self.plain_trace(method) else { return V::default() };
        let summary = summarize(self, &trace.returns(method).collect::<Vec<_>>());
        table(&mut self.knowledge).insert(method, summary.clone());
        summary
    }

    /// A trace that uses no definitions.
    pub(super) fn plain_trace(&mut self, method: MethodHandle<'p>) -> Option<Trace> {
        self.knowledge.nesting += 1;
        let trace = self.make_trace(method);
        self.knowledge.nesting -= 1;
        trace
    }

    /// The terms that a method starts with. In a lambda's body, one captured value may be reached from another.
    pub fn argument_terms(&mut self, method: MethodHandle<'p>) -> Vec<Term> {
        let name = |(index, ty): (usize, Type)| match ty.is_reference() {
            true => self.terms.argument(index),
            false => Term::PRIMITIVE,
        };
        let mut terms: Vec<_> = method.argument_types().enumerate().map(name).collect();
        let passed = self.captures(method).unwrap_or_default();
        for (index, &value) in passed.iter().enumerate().filter(|&(_, &value)| value != Term::PRIMITIVE) {
            let routes = (0..).zip(&passed).filter_map(|(from, &base)| Some((from, self.terms.route(base, value)?)));
            if self.terms.is_global(value) {
                terms[index] = value;
            } else if let Some((from, links)) = routes.min_by_key(|(_, links)| Reverse(links.len())) {
                let root = self.terms.argument(from);
                terms[index] = self.terms.chain(root, &links);
            }
        }
        terms
    }

    /// What the only call of a lambda's body passes.
    fn captures(&mut self, method: MethodHandle<'p>) -> Option<Vec<Term>> {
        if self.knowledge.nesting > 0 || !method.flags.contains(MethodFlags::PRIVATE | MethodFlags::SYNTHETIC) {
            return None;
        }
        let [site] = *self.callers(method) else { return None };
        if !site.is_hidden() {
            return None;
        }
        let trace = self.plain_trace(site.method)?;
        let normal = |&operand: &Term| match self.terms.is_portable(operand) {
            true => self.normalize(operand, &Facts::default()),
            false => Term::PRIMITIVE,
        };
        Some(trace.step(site.pc)?.operands.iter().map(normal).collect())
    }
}
