//! The duties that compare owners, and the library's callbacks.

use super::super::duties::{Access, Call, Callbacks, Context, Duty, Held, Inspect, Lock, Target, Timing};
use super::super::library;
use super::super::terms::{Owned, Owner, Shape, array_class};
use super::locks::may_block;
use super::{Discharge, Here, Trace};
use crate::program::{Class, Symbol, Type, names, source_name};

const SHARE_IT: &str = "mark its class `@Shared` or `@Immutable`, or declare it with `@Owner(\"immutable\")`";

impl Discharge<'_, '_> {
    /// The paper's `⪰`. Whatever is shared lies outside everything else.
    pub(super) fn outside(&mut self, here: Here, outer: Owner, inner: Owner, holds: bool, trace: &Trace) {
        let is_outside = match (&outer, &inner) {
            (Owner::Unknown, _) | (_, Owner::Unknown) => !holds,
            (Owner::Object(outer), Owner::Object(inner)) if outer.0 == inner.0 => true,
            (Owner::World(_) | Owner::Immutable, _) | (Owner::Region(_), Owner::Thread) => true,
            // A class's initialiser uses its static objects without a lock, so they are reached only through the class.
            (Owner::Region(outer), Owner::Region(inner)) => outer.class == inner.class,
            _ if outer == inner => true,
            (_, Owner::Object(inner)) => return self.outside(here, outer, inner.1.clone(), holds, trace),
            (Owner::Object(_), _) => false,
            (Owner::Formal(_), _) | (_, Owner::Formal(_)) => {
                return self.pass_on(here.node, Duty::Outside { outer, inner, holds }, trace);
            }
            _ => false,
        };
        match outer {
            _ if is_outside == holds => {}
            _ if !holds => self.fail(trace, &format!("fails, since `{outer}` lies outside `{inner}`"), None),
            Owner::Thread => {
                let problem = "would let other threads reach an object that belongs to `thisThread` (R5)";
                self.fail(trace, problem, Some(SHARE_IT));
            }
            _ => self.fail(
                trace,
                &format!("would let an object owned by `{inner}` refer to one inside `{outer}` (E3)"),
                None,
            ),
        }
    }

    pub(super) fn classify(&mut self, here: Here, duty: Duty, trace: &Trace) {
        let is_known = |owner: &Owner| *owner != Owner::Unknown;
        let (problem, hint) = match &duty {
            Duty::Same(left, right) if left == right && is_known(left) => return,
            Duty::Same(Owner::Formal(_), other) | Duty::Same(other, Owner::Formal(_))
                if !matches!(other, Owner::Object(_)) =>
            {
                return self.pass_on(here.node, duty, trace);
            }
            Duty::Same(other, Owner::Thread) | Duty::Same(Owner::Thread, other) => {
                (format!("needs an object that belongs to `thisThread`, but its owner is `{other}` (R5)"), None)
            }
            Duty::Same(left, right) => (format!("needs one owner, but has both `{left}` and `{right}` (E1)"), None),
            Duty::Admits { owner: Owner::Formal(_), .. } | Duty::IsLock(Owner::Formal(_)) => {
                return self.pass_on(here.node, duty, trace);
            }
            Duty::Admits { owner: owner @ Owner::World(_), fixed } if owner != fixed => {
                (format!("takes an object whose owner is `{fixed}` for a lock owned by `{owner}` (D6)"), None)
            }
            Duty::IsLock(owner) if !matches!(owner, Owner::World(_)) => (
                format!("needs an object that is its own lock, but its owner is `{owner}` (D6)"),
                Some("declare it with `@Owner(\"world\")`, or lock an object of a `@Shared` class"),
            ),
            _ => return,
        };
        self.fail(trace, &problem, hint);
    }

    pub(super) fn inspect(&mut self, here: Here, mut inspect: Inspect, trace: &Trace) {
        let is_self_contained = |class: &Symbol| self.declarations.header(*class).is_self_contained;
        let shape = match (&inspect.ty, inspect.class.filter(is_self_contained)) {
            (Owned::Plain, _) => return,
            (Owned::Object(shape), None) => Shape::clone(shape),
            (ty, Some(class)) => {
                let owner = self.declarations.this_type(class).owner();
                let unknown = || Shape { class: names::object(), owner: Owner::Unknown, arguments: Vec::new() };
                let known = if let Owned::Object(shape) = ty { Shape::clone(shape) } else { unknown() };
                Shape { class, owner, arguments: self.declarations.view(&known, class) }
            }
            _ => {
                for held in here.context.held.iter().filter(|held| may_block(&held.lock)) {
                    if !inspect.under.contains(&held.lock) {
                        inspect.under.push(held.lock.clone());
                    }
                }
                inspect.under.retain(may_block);
                return self.pass_on(here.node, Duty::Inspect(inspect), trace);
            }
        };
        if library::is_value(shape.class) || shape.class == array_class() {
            return;
        }
        // A detached callback may run under any lock at all.
        let unknown = inspect.is_detached.then(|| Lock::monitor(Owner::Unknown));
        let mut context: Context = here.context.clone();
        context.held.extend(inspect.under.iter().cloned().chain(unknown).map(|lock| Held {
            lock,
            object: None,
            entered: None,
        }));
        self.inspect_object(Here { context: &context, ..here }, &inspect, &shape, trace);
    }

    fn inspect_object(&mut self, here: Here, inspect: &Inspect, shape: &Shape, trace: &Trace) {
        let (declarations, program) = (self.declarations, self.declarations.program);
        let meet = &mut |this: &mut Self, duty: Duty, trace: &Trace| match duty {
            Duty::Touch { region, writes } if inspect.is_detached => _ = this.statics.touch_elsewhere(region, writes),
            _ => this.meet(here, if inspect.is_detached { duty.detached() } else { duty }, trace),
        };
        let is_own = |class: Symbol| program.is_input(class);
        if !is_own(shape.class) && !inspect.class.is_some_and(is_own) && !library::is_functional(shape.class) {
            if declarations.header(shape.class).fixed.is_none() {
                // What passes for an `Object` may be a collection, with elements that have its owner.
                let object = inspect.object.clone().filter(|_| !shape.arguments.is_empty());
                let is_map = library::is_below(program, shape.class, "java.util.Map");
                meet(self, Duty::Access(Access::new(shape.owner.clone(), object, is_map)), trace);
            }
            let lock = Lock { owner: shape.owner.clone(), is_internal: true };
            let under = Some(lock).filter(|_| library::is_collection(program, shape.class));
            for ty in shape.arguments.iter().cloned() {
                let element =
                    Inspect { ty, object: None, class: None, under: under.iter().cloned().collect(), ..*inspect };
                meet(self, Duty::Inspect(element), trace);
            }
            if !shape.arguments.is_empty() && !program.is_interface(shape.class)
                || library::is_collection(program, shape.class)
            {
                return;
            }
        }
        // Comparing runs the other object's method too, which can do nothing unseen only to a self-contained object.
        let is_certain = declarations.header(shape.class).is_self_contained;
        let stated =
            inspect.class.filter(|&class| inspect.callbacks == Callbacks::PRINT && !program.is_interface(class));
        let class = if is_certain { declarations.family(shape.class) } else { stated.unwrap_or_else(names::object) };
        let class = if program.is_subtype(Type::class(class), Type::class(names::throwable())) {
            names::throwable()
        } else {
            class
        };
        let owners = [names::object(), names::throwable(), Symbol::new("java.lang.Comparable")];
        for method in owners.into_iter().filter_map(|owner| program.class(owner)).flat_map(Class::method_handles) {
            let needed = match source_name(method.name) {
                "toString" | "getMessage" => Callbacks::PRINT,
                "equals" | "compareTo" => Callbacks::COMPARE,
                "hashCode" => Callbacks::all(),
                _ => continue,
            };
            if needed.intersects(inspect.callbacks) && self.graph.overrides.contains_key(&method) {
                let mut substitution = declarations.instantiate(method.class.name, shape.owner.clone(), Vec::new());
                let any = Owned::Object(shape.clone().into());
                substitution
                    .formals
                    .extend(declarations.signature(method).formals.iter().map(|&formal| (formal, any.clone())));
                substitution.arguments = vec![inspect.object.clone(), None];
                self.follow(
                    here,
                    &Call { target: Target::Dispatch { method, class }, substitution, timing: Timing::Now },
                    trace,
                    meet,
                );
            }
        }
    }
}
