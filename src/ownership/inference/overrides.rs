//! The paper's `OverridesOK`: an override is called with the arguments, and under the clauses, of what it overrides.

use super::super::declarations::is_closure;
use super::super::duties::{Clauses, ClosureId, Override, Role, Target};
use super::super::library;
use super::super::terms::{Formal, Mapping, NodeId, Owned, Owner, Path};
use super::calls::has_no_signature;
use super::{At, Checked, Unit, Value, arguments_of};
use crate::program::{Class, ClassFlags, MethodFlags, MethodHandle, Program, Type};
use crate::verifier::place;

/// Each inherited method, with the program's method that an object of the class runs in its place.
pub fn overriding_pairs<'p>(program: &'p Program, class: &'p Class) -> Vec<(MethodHandle<'p>, MethodHandle<'p>)> {
    if class.flags.intersects(ClassFlags::ABSTRACT | ClassFlags::INTERFACE) {
        return Vec::new();
    }
    let above = program.superclasses(class.name).skip(1).chain(program.superinterfaces(class.name));
    let pair = |inherited: MethodHandle<'p>| {
        let selected = program.select_method(Type::class(class.name), inherited).filter(|_| inherited.is_virtual())?;
        let is_own = |method: MethodHandle| program.is_input(method.class.name);
        (selected != inherited && (is_own(selected) || is_own(inherited))).then_some((inherited, selected))
    };
    above.flat_map(Class::method_handles).filter_map(pair).collect()
}

impl<'p> Unit<'_, 'p> {
    /// `creator` is the class's node for the duties of `new`.
    pub fn check_overrides(mut self, class: &'p Class, creator: NodeId) -> Checked {
        let this = Value::new(self.declarations.this_type(class.name), Type::class(class.name));
        let outcome = self.adapt_all(&At::start(creator, place::of_class(class)), class, &this);
        self.finish(outcome)
    }

    /// Checking one closure may find more.
    pub(super) fn check_closures(&mut self) -> Checked {
        let mut next = 0;
        while let Some(closure) = self.closures.get(next) {
            let (class, created) = (closure.class, closure.created.clone());
            let id = ClosureId(self.first_closure + next);
            let this = Value { closure: Some(id), ..Value::new(closure.ty.clone(), Type::class(class.name)) };
            self.check_size(&created)?;
            self.adapt_all(&created, class, &this)?;
            next += 1;
        }
        Ok(())
    }

    fn adapt_all(&mut self, created: &At, class: &'p Class, this: &Value) -> Checked {
        let program = self.declarations.program;
        for (inherited, selected) in overriding_pairs(program, class) {
            let place = if is_closure(class) { created.context.place.clone() } else { place::of_method(selected) };
            let mut at =
                At::start(created.node, if selected.class.name == class.name { place } else { place::of_class(class) });
            at.instances.clone_from(&created.instances);
            let is_library = !program.is_input(inherited.class.name);
            // No call that `--safe` accepts names one of these.
            if has_no_signature(inherited)
                || inherited.flags.contains(MethodFlags::BRIDGE)
                || is_library && ["clone", "finalize"].contains(&inherited.name.as_str())
            {
                continue;
            }
            let is_own = program.is_input(selected.class.name) && !selected.flags.contains(MethodFlags::NATIVE);
            if !is_own || is_library && !library::may_be_overridden(inherited) {
                return Err(self.error(&at, format!("`--safe` has no rule for `{selected}` in place of `{inherited}`")));
            }
            self.adapt(at, class, this, inherited, selected)?;
        }
        Ok(())
    }

    fn adapt(
        &mut self,
        mut at: At,
        class: &'p Class,
        this: &Value,
        inherited: MethodHandle<'p>,
        selected: MethodHandle<'p>,
    ) -> Checked {
        let creator = at.node;
        at.node = self.graph.add(Role::Adapter(inherited), Clauses::default());
        at.instances.push(at.node);
        let instance = Some(at.node);
        let copy = |formal| Owned::Formal(Formal { instance, ..formal });

        let signature = self.declarations.signature(inherited);
        let mut substitution = self.substitution(this, inherited.class.name, &[]);
        // The caller may take a self-contained object for one with any owner.
        if self.variables.fixing_class(&this.ty, this.java).is_some() {
            substitution.formals[0].1 = copy(substitution.formals[0].0);
        }
        let visible = substitution.formals.iter().map(|(formal, actual)| (actual.clone(), *formal)).collect();
        let view = signature.result_owner.map(|formal| (formal, substitution.formals[0].1.clone()));
        substitution
            .formals
            .extend(view.into_iter().chain(signature.formals.iter().map(|&formal| (formal, copy(formal)))));
        let paths = arguments_of(inherited, instance, std::iter::repeat(Owned::Plain));
        substitution.arguments = paths.into_iter().map(|argument| argument.path).collect();
        self.graph.nodes[at.node.0].clauses = signature.clauses.map(&substitution);

        let mut arguments = arguments_of(inherited, instance, signature.arguments.iter().map(|ty| substitution.ty(ty)));
        arguments[0] = Value { path: Some(Path::argument(instance, 0, "this")), ..this.clone() };
        let result = match has_no_signature(selected) {
            true => self.inline(&at, selected, arguments)?,
            false => self.apply(&at, selected, Target::Method(selected), &arguments)?,
        };
        let what = format!("the result in place of that of `{inherited}`");
        let expected = substitution.ty(&signature.result);
        if !expected.mentions(&|owner| *owner == Owner::Unknown) {
            self.flow(&at, &what, &Value::new(result, selected.result), &expected)?;
        }
        let entry =
            Override { adapter: at.node, class: class.name, closure: this.closure, escapes: true, visible, creator };
        self.overrides.push((inherited, entry));
        Ok(())
    }
}
