//! One pass through a method's code, which gives each origin its value.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::super::duties::{Clauses, Context, Held, Lock, Role, Target, Timing};
use super::super::origins::{Slot, Step, THIS};
use super::super::terms::{Owned, Owner, Path, Root, Substitution};
use super::{At, Checked, Unit, Value};
use crate::limits;
use crate::program::{Code, MethodHandle, Pc, Register, Type, names};
use crate::verifier::locks::Alias;
use crate::verifier::place;

/// An instruction with its operands.
pub struct Operation<'a, 'p> {
    pub at: At,
    pub method: MethodHandle<'p>,
    pub step: &'a Step,
    pub operands: Vec<Value>,
    /// The type of the method's result.
    pub result: &'a Owned,
    /// Whether the roots that the method makes outside its loops each name one object for good.
    pub is_outermost: bool,
}

struct Activation<'p> {
    method: MethodHandle<'p>,
    values: FxHashMap<Alias, Value>,
    /// The one type of the origins that meet in some slot.
    merges: Vec<(Rc<[Alias]>, Owned)>,
}

const MERGE: &str = "a value that depends on the path taken";

impl<'p> Unit<'_, 'p> {
    pub(super) fn activate(
        &mut self,
        start: &At,
        method: MethodHandle<'p>,
        arguments: Vec<Value>,
        result: &Owned,
        is_outermost: bool,
    ) -> Checked {
        let flow = self.flows.of(method)?;
        let Some(code) = &method.declaration.code else { return Ok(()) };
        let mut values: FxHashMap<_, _> = (0..).map(Register).map(Alias::Argument).zip(arguments).collect();
        let exception =
            Value::new(Owned::new(names::throwable(), Owner::Thread, Vec::new()), Type::class(names::throwable()));
        values.extend(code.handlers.iter().map(|handler| (Alias::Caught(handler.target), exception.clone())));
        let mut activation = Activation { method, values, merges: Vec::new() };

        for step in &flow.steps {
            let mut at = At {
                context: Context { place: place::of_instruction(method, step.pc), ..Context::default() },
                ..start.clone()
            };
            let operands: Checked<Vec<_>> =
                step.operands.iter().map(|slot| self.value(&at, &mut activation, slot)).collect();
            let operands = operands?;
            for (slot, entered) in &step.held {
                let monitor = self.held_value(&at, &mut activation, slot)?;
                let entered = Some(place::of_instruction(method, *entered));
                at.context.held.push(Held {
                    lock: Lock::monitor(self.lock_owner(&monitor)),
                    object: monitor.path,
                    entered,
                });
            }
            let fresh = step.operands.iter().zip(&operands).filter(|(slot, _)| slot.is_fresh).map(|(_, value)| value);
            let this = activation.values.get(&THIS).filter(|_| step.this_is_fresh);
            at.context.fresh = fresh.chain(this).filter_map(|value| value.path.clone()).collect();

            let operation = Operation { at, method, step, operands, result, is_outermost };
            if let Some(value) = self.instruction(&operation, &code.instructions[step.pc.index()])? {
                self.define(&operation.at, &mut activation, Alias::Made(step.pc), value)?;
            }
        }
        Ok(())
    }

    /// Checks a method that has no signature of its own, with the very values that it is given.
    pub(super) fn inline(&mut self, at: &At, method: MethodHandle<'p>, arguments: Vec<Value>) -> Checked<Owned> {
        if self.inlining.contains(&method) || self.inlining.len() > limits::OWNER_DEPTH {
            return Err(
                self.error(at, format!("`--safe` has no rule for the recursion in `{method}`, which has no signature"))
            );
        }
        self.check_size(at)?;
        let node = self.graph.add(Role::Inline, Clauses::default());
        self.link(at, &method.to_string(), Target::Inline(node), Substitution::default(), Timing::Now);
        let result = if method.result.is_reference() { self.variables.fresh() } else { Owned::Plain };
        self.inlining.push(method);
        let outcome = self.activate(&At { node, ..at.clone() }, method, arguments, &result, false);
        self.inlining.pop();
        outcome.map(|()| result)
    }

    pub(super) fn check_size(&self, at: &At) -> Checked {
        if self.graph.nodes.len() - self.first_node > limits::CLOSURE_METHODS {
            return Err(self.error(at, format!("the lambdas here have more than {} methods", limits::CLOSURE_METHODS)));
        }
        Ok(())
    }

    /// The owner that gives a monitor its level.
    pub(super) fn lock_owner(&self, value: &Value) -> Owner {
        match &value.path {
            Some(Path { root: Root::Class(class), fields, .. }) if fields.is_empty() => Owner::of_class(*class),
            _ => self.owner_of(value),
        }
    }

    /// A monitor has the class that it had where it was entered, if every `MEnter` of these origins agrees on it.
    fn held_value(&mut self, at: &At, activation: &mut Activation<'p>, slot: &Slot) -> Checked<Value> {
        let flow = self.flows.of(activation.method)?;
        let instructions = activation.method.code.as_ref().map_or(&[][..], |code| &code.instructions);
        let enters =
            flow.steps.iter().filter(|step| instructions[step.pc.index()] == crate::program::Instruction::MEnter);
        let rivals = enters
            .map(|step| &step.operands[0])
            .filter(|other| other.origins.iter().any(|it| slot.origins.contains(it)));
        let java =
            rivals.map(|other| other.ty).reduce(|ours, theirs| if ours == theirs { ours } else { Type::object() });
        Ok(Value { java: java.unwrap_or(slot.ty), ..self.value(at, activation, slot)? })
    }

    fn value(&mut self, at: &At, activation: &mut Activation<'p>, slot: &Slot) -> Checked<Value> {
        let mut value = match (&*slot.origins, slot.origins.first().and_then(|origin| activation.values.get(origin))) {
            ([], _) => return Ok(Value::new(Owned::Plain, slot.ty)),
            ([_], Some(only)) => only.clone(),
            _ => Value::new(self.merge(at, activation, &slot.origins)?, slot.ty),
        };
        // A cast to a supertype forgets nothing here.
        if !self.declarations.program.is_subtype(value.java, slot.ty) {
            value.java = slot.ty;
        }
        let stable = activation.values.get(&slot.alias).and_then(|value| value.path.clone());
        value.path = match slot.alias {
            Alias::ClassLiteral(ty) => ty.class_name().map(Path::class),
            alias => stable.or_else(|| Some(Path::new(Root::Local(at.node, alias), "(unnamed)"))),
        };
        if let Some((path, name)) = value.path.as_mut().filter(|path| path.fields.is_empty()).zip(slot.name)
            && !matches!(path.root, Root::Class(_))
        {
            path.label = name.as_str().into();
        }
        Ok(value)
    }

    fn merge(&mut self, at: &At, activation: &mut Activation<'p>, origins: &Rc<[Alias]>) -> Checked<Owned> {
        if let Some((_, ty)) = activation.merges.iter().find(|(known, _)| known == origins) {
            return Ok(ty.clone());
        }
        let ty = self.variables.fresh();
        activation.merges.push((Rc::clone(origins), ty.clone()));
        origins
            .iter()
            .filter_map(|origin| activation.values.get(origin))
            .try_for_each(|value| self.flow(at, MERGE, value, &ty))?;
        Ok(ty)
    }

    fn define(&mut self, at: &At, activation: &mut Activation<'p>, origin: Alias, value: Value) -> Checked {
        for (_, ty) in activation.merges.iter().filter(|(origins, _)| origins.contains(&origin)) {
            self.flow(at, MERGE, &value, ty)?;
        }
        activation.values.insert(origin, value);
        Ok(())
    }
}

impl Operation<'_, '_> {
    /// The path, if it names one object for as long as anything that is made here can live.
    pub fn lasting(&self, path: Option<&Path>) -> Option<Path> {
        let code = self.method.code.as_ref()?;
        let lasts = |path: &&Path| match path.root {
            Root::Local(node, Alias::Made(pc)) => self.is_outermost && node == self.at.node && !may_repeat(code, pc),
            root => !matches!(root, Root::Local(..)),
        };
        path.filter(lasts).cloned()
    }
}

/// Any cycle through an instruction has an edge from it or beyond it to it or before it.
fn may_repeat(code: &Code, pc: Pc) -> bool {
    let mut jumps = code.instructions[pc.index()..].iter().flat_map(|instruction| instruction.jump_targets());
    jumps.any(|target| target <= pc) || code.handlers.iter().any(|handler| handler.to > pc && handler.target <= pc)
}
