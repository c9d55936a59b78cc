//! The paper's `OverridesOK`: an override is called with the arguments, and under the clauses, of what it overrides.
//!
//! That call stands in an adapter node. The adapter has its own copy of the overridden method's formals, since one
//! method may be overridden by lambdas inside one another.

use super::calls::has_no_signature;
use super::{Checked, OwnerInference, Position, Value, argument_path, argument_values};
use crate::diagnostic::Place;
use crate::ownership::choices::{Declaration, Provenance};
use crate::ownership::declarations::{Signature, is_closure};
use crate::ownership::graph::{Callee, NodeId, NodeKind, Override};
use crate::ownership::obligations::Clauses;
use crate::ownership::substitution::{Binding, Mapping, Substitution};
use crate::ownership::types::{Formal, OwnedType, Owner};
use crate::program::{Class, ClassFlags, MethodFlags, MethodHandle, Program, Type};
use crate::verifier::place;

/// An inherited method, with the one that an object of some class runs in its place.
#[derive(Clone, Copy)]
pub struct OverridingPair<'p> {
    pub inherited: MethodHandle<'p>,
    pub selected: MethodHandle<'p>,
}

/// The pairs of a concrete class in which at least one method is the program's.
pub fn overriding_pairs<'p>(program: &'p Program, class: &'p Class) -> Vec<OverridingPair<'p>> {
    if class.flags.intersects(ClassFlags::ABSTRACT | ClassFlags::INTERFACE) {
        return Vec::new();
    }
    let is_own = |method: MethodHandle| program.is_input(method.class.name);
    let supertypes = program.superclasses(class.name).skip(1).chain(program.superinterfaces(class.name));
    let mut pairs = Vec::new();
    for inherited in supertypes.flat_map(Class::method_handles) {
        if inherited.is_virtual()
            && let Some(selected) = program.select_method(Type::class(class.name), inherited)
            && selected != inherited
            && (is_own(selected) || is_own(inherited))
        {
            pairs.push(OverridingPair { inherited, selected });
        }
    }
    pairs
}

impl<'p> OwnerInference<'_, 'p> {
    pub fn check_overrides(mut self, class: &'p Class) -> Checked {
        let this = Value::new(self.declarations.this_type(class.name), Type::class(class.name));
        let created = Position::start(self.graph.creation(class.name), place::of_class(class));
        let outcome = self.adapt_all(&created, class, &this);
        self.finish(&created, outcome)
    }

    /// Checking one closure may find more.
    pub(super) fn check_closures(&mut self) -> Checked {
        let mut checked = 0;
        while let Some(id) = self.closures.nth(checked) {
            let closure = &self.closures[id];
            let class = closure.class;
            let created = closure.created.clone();
            let this = Value { closure: Some(id), ..Value::new(closure.ty.clone(), Type::class(class.name)) };
            self.check_node_count(&created)?;
            self.adapt_all(&created, class, &this)?;
            checked += 1;
        }
        Ok(())
    }

    fn adapt_all(&mut self, created: &Position, class: &'p Class, this: &Value) -> Checked {
        for pair in overriding_pairs(self.program, class) {
            let OverridingPair { inherited, selected } = pair;
            if self.is_never_called(inherited) {
                continue;
            }
            let place = place_of_override(created, class, selected);
            let at = Position { adapters: created.adapters.clone(), ..Position::start(created.node, place) };
            let has_code = self.program.is_input(selected.class.name) && !selected.flags.contains(MethodFlags::NATIVE);
            let is_allowed = self.program.is_input(inherited.class.name) || self.library.may_be_overridden(inherited);
            if !has_code || !is_allowed {
                return Err(at.refusal(format!("`--safe` has no rule for `{selected}` in place of `{inherited}`")));
            }
            self.adapt(at, class, this, pair)?;
        }
        Ok(())
    }

    /// Whether no call that `--safe` accepts can reach an override through this method.
    fn is_never_called(&self, inherited: MethodHandle) -> bool {
        let is_library = !self.program.is_input(inherited.class.name);
        has_no_signature(inherited)
            || inherited.flags.contains(MethodFlags::BRIDGE)
            || is_library && ["clone", "finalize"].contains(&inherited.name.as_str())
    }

    fn adapt(&mut self, mut at: Position, class: &'p Class, this: &Value, pair: OverridingPair<'p>) -> Checked {
        let OverridingPair { inherited, selected } = pair;
        let creator = at.node;
        let adapter = self.graph.add_node(NodeKind::Adapter(inherited), Clauses::default());
        at.node = adapter;
        at.adapters.push(adapter);

        let signature = self.declarations.signature(inherited);
        let class_bindings = self.class_bindings(adapter, this, inherited);
        let substitution = into_adapter(adapter, inherited, &signature, class_bindings.clone());
        self.graph.nodes[adapter.0].clauses = signature.clauses.map(&substitution);

        let types = signature.arguments.iter().map(|ty| substitution.ty(ty));
        let mut arguments = argument_values(inherited, Some(adapter), types);
        arguments[0] = Value { path: arguments[0].path.take(), ..this.clone() };
        let result = if has_no_signature(selected) {
            self.inline(&at, selected, arguments)?
        } else {
            self.apply(&at, selected, Callee::Method(selected), &arguments)?
        };
        // Callers can do nothing with a result whose owners are unknown.
        let expected = substitution.ty(&signature.result);
        if !expected.mentions(&Owner::is_unknown) {
            let what = format!("the result in place of that of `{inherited}`");
            let result = Value {
                provenance: Some(Provenance::of(Declaration::result(selected))),
                ..Value::new(result, selected.result)
            };
            self.flow(&at.involving(Some(Provenance::of(Declaration::result(inherited)))), &what, &result, &expected)?;
        }
        let entry =
            Override { adapter, class: class.name, closure: this.closure, escapes: true, class_bindings, creator };
        self.overrides.push((inherited, entry));
        Ok(())
    }

    /// What the formals of the overridden method's class are for this object.
    fn class_bindings(&mut self, adapter: NodeId, this: &Value, inherited: MethodHandle<'p>) -> Vec<Binding> {
        let mut bindings = self.substitution_for(this, inherited.class.name, &[]).bindings;
        // The caller may take a self-contained object for one with any owner.
        if self.unifier.fixing_class(this).is_some() {
            let this_owner = &mut bindings[0];
            this_owner.actual = copy_for(adapter, this_owner.formal);
        }
        bindings
    }
}

fn place_of_override(created: &Position, class: &Class, selected: MethodHandle) -> Place {
    if selected.class.name != class.name {
        place::of_class(class)
    } else if is_closure(class) {
        created.context.place.clone()
    } else {
        place::of_method(selected)
    }
}

fn copy_for(adapter: NodeId, formal: Formal) -> OwnedType {
    OwnedType::Formal(Formal { adapter: Some(adapter), ..formal })
}

/// Takes the overridden method's signature to the adapter's terms.
fn into_adapter(
    adapter: NodeId,
    inherited: MethodHandle,
    signature: &Signature,
    class_bindings: Vec<Binding>,
) -> Substitution {
    let this_owner = class_bindings[0].actual.clone();
    let arguments = (0..inherited.argument_count()).map(|index| Some(argument_path(inherited, Some(adapter), index)));
    let mut substitution = Substitution { adapter: None, bindings: class_bindings, arguments: arguments.collect() };
    // A library method's result, such as an iterator, is taken for a view of its receiver.
    if let Some(result_owner) = signature.result_owner {
        substitution.bind(result_owner, this_owner);
    }
    for &formal in &signature.formals {
        substitution.bind(formal, copy_for(adapter, formal));
    }
    substitution
}
