//! Resolution (JLS 18.4): choosing a type for each inference variable.
//!
//! A variable depends on those that its bounds mention, so they are resolved first, and variables that depend on one
//! another together. Each choice is incorporated, which makes more bounds proper. With `Integer <: α` and
//! `List<α> <: β`, first `α` becomes `Integer`, and then `β` has the proper lower bound `List<Integer>`.

use std::cell::Cell;

use super::incorporation::instantiate;
use super::{BoundKind, InferenceVariable};
use crate::compiler::model::{Model, Type, TypeVariable};

/// Instantiates each of `variables`, and those that they depend on; false if there is no solution.
pub fn resolve<'a>(model: &Model<'a>, variables: &[&'a InferenceVariable<'a>]) -> bool {
    for &variable in variables {
        while variable.instantiation().is_none() {
            let group = independent_group(variable);
            let has_progressed = model.trail.attempt(|| resolve_from_proper_bounds(model, &group))
                || model.trail.attempt(|| resolve_to_fresh_type_variables(model, &group));
            if !has_progressed {
                return false;
            }
        }
    }
    true
}

/// A variable on the path of the depth-first search.
struct Visit<'a> {
    /// Its index among the variables that have been reached.
    index: usize,
    /// The least index that it is known to reach.
    low_link: usize,
    unvisited: std::vec::IntoIter<&'a InferenceVariable<'a>>,
}

/// Variables that `start` depends on, or is one of, and that depend on no open variable outside the group.
///
/// This is Tarjan's search for strongly connected components, stopped at the first that it finds.
fn independent_group<'a>(start: &'a InferenceVariable<'a>) -> Vec<&'a InferenceVariable<'a>> {
    let mut reached = vec![start];
    let mut path = Vec::new();
    let mut current = Visit { index: 0, low_link: 0, unvisited: start.dependencies().into_iter() };
    loop {
        if let Some(dependency) = current.unvisited.next() {
            if let Some(index) = reached.iter().position(|&seen| seen == dependency) {
                current.low_link = current.low_link.min(index);
                continue;
            }
            let index = reached.len();
            reached.push(dependency);
            path.push(current);
            current = Visit { index, low_link: index, unvisited: dependency.dependencies().into_iter() };
        } else if current.low_link < current.index
            && let Some(mut parent) = path.pop()
        {
            parent.low_link = parent.low_link.min(current.low_link);
            current = parent;
        } else {
            return reached.split_off(current.index);
        }
    }
}

/// Where a variable's candidate instantiation comes from.
#[derive(Clone, Copy)]
enum Evidence {
    Equality,
    LowerBounds,
    UpperBounds,
    /// It is bounded by nothing but other variables.
    Nothing,
}

impl Evidence {
    const BEST_FIRST: [Self; 4] = [Self::Equality, Self::LowerBounds, Self::UpperBounds, Self::Nothing];

    fn candidate<'a>(self, model: &Model<'a>, variable: &InferenceVariable<'a>) -> Option<Type<'a>> {
        match self {
            Self::Equality => variable.proper_equal(),
            Self::LowerBounds => {
                let lower = variable.proper_bounds_of_kind(BoundKind::Lower);
                (!lower.is_empty()).then(|| model.lub(&lower))
            }
            Self::UpperBounds => {
                let upper = variable.proper_bounds_of_kind(BoundKind::Upper);
                if variable.is_thrown.get() {
                    let unchecked = model.named("java.lang.RuntimeException");
                    if upper.iter().all(|&bound| model.is_subtype(unchecked, bound)) {
                        return Some(unchecked);
                    }
                }
                (!upper.is_empty()).then(|| model.glb(&upper))
            }
            Self::Nothing => {
                let is_free = variable.bounds().all(|bound| bound.is_variable() || bound.ty.is_object());
                is_free.then(|| model.object())
            }
        }
    }
}

/// The first attempt. It instantiates only those variables of the group that have the best evidence, since that may
/// give better evidence to the others.
fn resolve_from_proper_bounds<'a>(model: &Model<'a>, group: &[&'a InferenceVariable<'a>]) -> bool {
    for evidence in Evidence::BEST_FIRST {
        let mut candidates = Vec::new();
        for &variable in group {
            if let Some(ty) = evidence.candidate(model, variable) {
                candidates.push((variable, ty));
            }
        }
        if candidates.is_empty() {
            continue;
        }
        for (variable, ty) in candidates {
            if variable.instantiation().is_some() {
                continue;
            }
            if !is_inhabited(ty) || ty.is_too_large() || !instantiate(model, variable, model.instantiated(ty)) {
                return false;
            }
        }
        return true;
    }
    false
}

/// The second attempt, for bounds such as `α <: Comparable<α>`: `α` becomes a fresh `Y extends Comparable<Y>`.
fn resolve_to_fresh_type_variables<'a>(model: &Model<'a>, group: &[&'a InferenceVariable<'a>]) -> bool {
    let mut all_bounds = group.iter().flat_map(|variable| variable.bounds());
    if all_bounds.any(|bound| bound.kind != BoundKind::Upper && bound.ty.is_proper()) {
        return false;
    }
    let mut assignments: Vec<(&InferenceVariable, &TypeVariable)> = Vec::new();
    for &variable in group {
        // Variables that bound one another directly share one type variable.
        let is_linked_to = |other| variable.bounds().any(|bound| bound.ty == Type::Inference(other));
        let fresh = match assignments.iter().find(|(other, _)| is_linked_to(*other)) {
            Some(&(_, shared)) => shared,
            None => {
                let captured = Some(model.extending(model.object()));
                model.alloc(TypeVariable {
                    name: variable.name,
                    upper: Cell::new(model.object()),
                    lower: None,
                    captured,
                })
            }
        };
        assignments.push((variable, fresh));
    }
    let upper_bounds = |variable: &InferenceVariable<'a>| -> Vec<Type> {
        let bounds = variable.bounds().filter(|bound| bound.kind == BoundKind::Upper && !bound.is_variable());
        bounds.map(|bound| bound.ty).collect()
    };
    let upper_types: Vec<_> = group.iter().map(|variable| upper_bounds(variable)).collect();
    // The bounds mention the whole group, so all must be closed before any bound is tested.
    for &(variable, fresh) in &assignments {
        model.trail.set_instantiation(variable, Type::Variable(fresh));
    }
    for ((_, fresh), upper) in assignments.iter().zip(upper_types) {
        fresh.upper.set(model.glb(&upper));
    }
    for (variable, fresh) in assignments {
        if !is_inhabited(fresh.upper.get()) || !instantiate(model, variable, Type::Variable(fresh)) {
            return false;
        }
    }
    true
}

/// An intersection of two unrelated classes is not a type.
fn is_inhabited(ty: Type) -> bool {
    let Type::Intersection(parts) = ty else { return true };
    let classes = parts.iter().filter_map(|part| part.class()).filter(|class| !class.is_interface());
    classes.count() <= 1
}
