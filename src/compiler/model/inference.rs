//! Inference variables: their bounds, incorporation and resolution (JLS 18.3, 18.4).
//!
//! Every change goes on one trail, so that trying a candidate method can be undone.

use std::cell::Cell;

use super::{Model, Type, TypeVariable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Lower,
    Upper,
}

struct Bound<'a> {
    relation: Relation,
    ty: Type<'a>,
    earlier: Option<&'a Bound<'a>>,
}

#[derive(Clone, Copy, Default)]
struct State<'a> {
    latest_bound: Option<&'a Bound<'a>>,
    instance: Option<Type<'a>>,
}

pub struct InferenceVariable<'a> {
    parameter: &'a TypeVariable<'a>,
    state: Cell<State<'a>>,
    /// It stands in a `throws` clause, so that `RuntimeException` is the best choice.
    pub is_thrown: Cell<bool>,
}

/// One way to choose a variable's type, which may not apply to it.
type Proposal<'a, 'p> = dyn Fn(&InferenceVariable<'a>) -> Option<Type<'a>> + 'p;

/// A variable, and its state before a change.
pub(super) struct Change<'a>(&'a InferenceVariable<'a>, State<'a>);

impl<'a> InferenceVariable<'a> {
    pub fn instance(&self) -> Option<Type<'a>> {
        self.state.get().instance
    }

    /// The newest come first.
    pub fn bounds(&self) -> impl Iterator<Item = (Relation, Type<'a>)> + use<'a> {
        std::iter::successors(self.state.get().latest_bound, |bound| bound.earlier)
            .map(|bound| (bound.relation, bound.ty.actual()))
    }

    pub fn proper_bounds(&self) -> impl Iterator<Item = Type<'a>> + use<'a> {
        self.bounds().map(|(_, ty)| ty).filter(|ty| ty.is_proper())
    }

    /// The oldest come first.
    fn proper(&self, wanted: Relation) -> Vec<Type<'a>> {
        let mut found: Vec<_> =
            self.bounds().filter(|(relation, ty)| *relation == wanted && ty.is_proper()).map(|(_, ty)| ty).collect();
        found.reverse();
        found
    }

    pub fn proper_equal(&self) -> Option<Type<'a>> {
        self.proper(Relation::Equal).first().copied()
    }

    pub fn name(&self) -> &'a str {
        self.parameter.name
    }

    /// The open variables that its bounds mention.
    fn dependencies(&self) -> Vec<&'a InferenceVariable<'a>> {
        free_variables(self.bounds().map(|(_, ty)| ty))
    }

    /// Whether its type has to wait for that of one of `others`, or it is one of them.
    pub fn depends_on_any(&'a self, others: &[&'a Self]) -> bool {
        let mut reached = vec![self];
        let mut next = 0;
        while let Some(variable) = reached.get(next) {
            if others.contains(variable) {
                return true;
            }
            let new: Vec<_> = variable.dependencies().into_iter().filter(|other| !reached.contains(other)).collect();
            reached.extend(new);
            next += 1;
        }
        false
    }
}

/// The open inference variables in these types, each once.
pub fn free_variables<'a>(types: impl IntoIterator<Item = Type<'a>>) -> Vec<&'a InferenceVariable<'a>> {
    let mut found = Vec::new();
    for ty in types {
        ty.mentions(&mut |part| {
            if let Type::Inference(variable) = part
                && !found.contains(&variable)
            {
                found.push(variable);
            }
            false
        });
    }
    found
}

/// Tarjan's search, up to its first strongly connected component: variables that wait for no others.
/// Returns the lowest place on `path` that `variable` reaches, or else the component.
fn first_component<'a>(
    variable: &'a InferenceVariable<'a>,
    path: &mut Vec<&'a InferenceVariable<'a>>,
) -> Result<usize, Vec<&'a InferenceVariable<'a>>> {
    let own = path.len();
    path.push(variable);
    let mut lowest = own;
    for other in variable.dependencies() {
        let visited = path.iter().position(|&seen| seen == other);
        lowest = lowest.min(visited.map_or_else(|| first_component(other, path), Ok)?);
    }
    if lowest == own { Err(path.split_off(own)) } else { Ok(lowest) }
}

impl<'a> Model<'a> {
    pub(super) fn unbounded_variable(&self, parameter: &'a TypeVariable<'a>) -> &'a InferenceVariable<'a> {
        self.alloc(InferenceVariable { parameter, state: Cell::default(), is_thrown: Cell::new(false) })
    }

    /// An inference variable for each type parameter, with its declared bounds.
    pub fn fresh_variables(&self, parameters: &[&'a TypeVariable<'a>]) -> &'a [Type<'a>] {
        let variables = self.map(parameters, |parameter| Type::Inference(self.unbounded_variable(parameter)));
        for (parameter, &variable) in parameters.iter().zip(variables) {
            self.is_subtype(variable, self.substitute(parameter.upper.get(), parameters, variables));
        }
        variables
    }

    fn change(&self, variable: &'a InferenceVariable<'a>, state: State<'a>) {
        self.trail.borrow_mut().push(Change(variable, variable.state.replace(state)));
    }

    fn undo_to(&self, length: usize) {
        self.trail.borrow_mut().drain(length..).rev().for_each(|Change(variable, state)| variable.state.set(state));
    }

    /// Runs `test`, and keeps the bounds that it adds only if it succeeds.
    pub fn attempt(&self, test: impl FnOnce() -> bool) -> bool {
        let length = self.trail.borrow().len();
        let holds = test();
        if !holds {
            self.undo_to(length);
        }
        holds
    }

    /// Runs `job`, and undoes all that it did to inference variables.
    pub fn tentatively<T>(&self, job: impl FnOnce() -> T) -> T {
        let length = self.trail.borrow().len();
        let result = job();
        self.undo_to(length);
        result
    }

    /// For a message: `ty` with its open variables replaced by what their bounds suggest.
    pub fn guessed(&self, ty: Type<'a>) -> Type<'a> {
        let guess = |ty| {
            let Type::Inference(variable) = ty else { return ty };
            let telling = variable
                .bounds()
                .filter(|(relation, bound)| *relation != Relation::Upper && !matches!(bound, Type::Inference(_)));
            telling.min_by_key(|(relation, _)| *relation != Relation::Equal).map_or(ty, |(_, bound)| bound)
        };
        self.map_variables(self.map_variables(ty, &guess), &guess)
    }

    /// Closes the variables of a type that an error has made meaningless.
    pub(super) fn give_up_on(&self, ty: Type<'a>) -> bool {
        for variable in free_variables([ty]) {
            self.change(variable, State { instance: Some(Type::Error), ..variable.state.get() });
        }
        true
    }

    /// Adds a bound and all that follows from it; false if that is a contradiction.
    pub(super) fn add_bound(&self, variable: &'a InferenceVariable<'a>, relation: Relation, ty: Type<'a>) -> bool {
        if let (Relation::Upper, Type::Intersection(parts)) = (relation, ty) {
            return parts.iter().all(|&part| self.is_subtype(Type::Inference(variable), part));
        }
        let earlier = variable.bounds();
        if (relation == Relation::Upper && ty.is_object()) || variable.bounds().any(|bound| bound == (relation, ty)) {
            return true;
        }
        let record = |variable: &'a InferenceVariable<'a>, relation, ty| {
            let state = variable.state.get();
            self.change(
                variable,
                State { latest_bound: Some(self.alloc(Bound { relation, ty, earlier: state.latest_bound })), ..state },
            );
        };
        record(variable, relation, ty);
        let mut pairs: Vec<_> = earlier.map(|other| ((relation, ty), other)).collect();
        if let Type::Inference(partner) = ty {
            let inverse = match relation {
                Relation::Equal => Relation::Equal,
                Relation::Lower => Relation::Upper,
                Relation::Upper => Relation::Lower,
            };
            pairs.extend(partner.bounds().map(|other| ((inverse, Type::Inference(variable)), other)));
            record(partner, inverse, Type::Inference(variable));
        }
        self.bounded(|| pairs.into_iter().all(|(new, other)| self.incorporate(new, other)))
    }

    /// What two bounds of one variable imply.
    fn incorporate(&self, (first, a): (Relation, Type<'a>), (second, b): (Relation, Type<'a>)) -> bool {
        use Relation::{Equal, Lower, Upper};
        match (first, second) {
            (Equal, Equal) => self.is_same_type(a, b),
            (Lower, Lower) => true,
            (Upper, Upper) => self.share_type_arguments(a, b),
            (Lower, _) | (Equal, Upper) => self.is_subtype_unchecked(a, b),
            (Upper, _) | (Equal, Lower) => self.is_subtype_unchecked(b, a),
        }
    }

    /// No class has two parameterisations of one supertype.
    fn share_type_arguments(&self, a: Type<'a>, b: Type<'a>) -> bool {
        let (Some(first), Some(_)) = (a.class(), b.class()) else { return true };
        self.ancestors(first).iter().filter(|ancestor| !ancestor.all_type_parameters.is_empty()).all(|ancestor| {
            let arguments = |ty| self.as_super(ty, ancestor).map_or(&[][..], Type::arguments);
            let is_inexact =
                |ty: Type<'a>| ty.is_wildcard() || (ty.has_wildcards() && (a.has_wildcards() || b.has_wildcards()));
            arguments(b)
                .iter()
                .zip(arguments(a))
                .all(|(&a, &b)| is_inexact(a) || is_inexact(b) || self.is_same_type(a, b))
        })
    }

    /// Gives a type to each of `variables`, and to those that they depend on; false if there is none.
    pub fn resolve(&self, variables: &[&'a InferenceVariable<'a>]) -> bool {
        variables.iter().all(|&variable| {
            while variable.instance().is_none() {
                let group = first_component(variable, &mut Vec::new()).err().unwrap_or_default();
                if !self.attempt(|| self.resolve_some(&group))
                    && !self.attempt(|| self.resolve_to_fresh_variables(&group))
                {
                    return false;
                }
            }
            true
        })
    }

    fn instantiate(&self, variable: &'a InferenceVariable<'a>, ty: Type<'a>) -> bool {
        self.change(variable, State { instance: Some(ty), ..variable.state.get() });
        variable.bounds().all(|bound| self.incorporate((Relation::Equal, ty), bound))
    }

    /// Instantiates the variables of the group that have the best kind of bound.
    fn resolve_some(&self, group: &[&'a InferenceVariable<'a>]) -> bool {
        let from_lower = |variable: &InferenceVariable<'a>| {
            let lower = variable.proper(Relation::Lower);
            (!lower.is_empty()).then(|| self.lub(&lower))
        };
        let from_upper = |variable: &InferenceVariable<'a>| {
            let upper = variable.proper(Relation::Upper);
            let unchecked = variable.is_thrown.get().then(|| self.named("java.lang.RuntimeException"));
            let unchecked = unchecked.filter(|&unchecked| upper.iter().all(|&bound| self.is_subtype(unchecked, bound)));
            unchecked.or_else(|| (!upper.is_empty()).then(|| self.glb(&upper)))
        };
        let unconstrained = |variable: &InferenceVariable<'a>| {
            let is_free = variable.bounds().all(|(_, ty)| matches!(ty, Type::Inference(_)) || ty.is_object());
            is_free.then(|| self.object())
        };
        let steps: [&Proposal<'a, '_>; 4] =
            [&InferenceVariable::proper_equal, &from_lower, &from_upper, &unconstrained];
        let choices = steps
            .iter()
            .map(|step| group.iter().filter_map(|&variable| Some((variable, step(variable)?))).collect::<Vec<_>>());
        let Some(chosen) = choices.into_iter().find(|chosen| !chosen.is_empty()) else { return false };
        chosen.into_iter().all(|(variable, ty)| {
            variable.instance().is_some()
                || (is_inhabited(ty) && !ty.is_too_large() && self.instantiate(variable, self.instantiated(ty)))
        })
    }

    /// The second attempt of JLS 18.4, for bounds such as `T extends Comparable<T>`.
    fn resolve_to_fresh_variables(&self, group: &[&'a InferenceVariable<'a>]) -> bool {
        if group
            .iter()
            .any(|variable| variable.bounds().any(|(relation, ty)| relation != Relation::Upper && ty.is_proper()))
        {
            return false;
        }
        // Variables that bound one another directly share one fresh variable.
        let mut fresh: Vec<(&InferenceVariable, &TypeVariable)> = Vec::new();
        for &variable in group {
            let linked = fresh.iter().find(|(other, _)| variable.bounds().any(|(_, ty)| ty == Type::Inference(other)));
            let new = || {
                self.alloc(TypeVariable {
                    captured: Some(self.extending(self.object())),
                    ..TypeVariable::new(variable.parameter.name)
                })
            };
            fresh.push((variable, linked.map_or_else(new, |(_, shared)| shared)));
        }
        let uppers = |variable: &InferenceVariable<'a>| -> Vec<Type<'a>> {
            variable
                .bounds()
                .filter(|(relation, ty)| *relation == Relation::Upper && !matches!(ty, Type::Inference(_)))
                .map(|(_, ty)| ty)
                .collect()
        };
        fresh.iter().for_each(|(variable, shared)| shared.upper.set(self.glb(&uppers(variable))));
        for &(variable, shared) in &fresh {
            self.change(variable, State { instance: Some(Type::Variable(shared)), ..variable.state.get() });
        }
        fresh.iter().all(|&(variable, shared)| {
            is_inhabited(shared.upper.get()) && self.instantiate(variable, Type::Variable(shared))
        })
    }
}

/// An intersection of two unrelated classes is not a type.
fn is_inhabited(ty: Type) -> bool {
    !matches!(ty, Type::Intersection(parts) if parts.iter().filter(|part| part.class().is_some_and(|class| !class.is_interface())).count() > 1)
}
