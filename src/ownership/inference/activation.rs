//! One pass through a method's code, which gives each origin its value.
//!
//! The steps come after those that dominate them, so an operand with one origin always has its value already. Origins
//! that meet in a slot share a new variable, and each flows into it: now if it is known, or else when it is defined.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Checked, CreatedObject, OwnerInference, Position, Value};
use crate::limits;
use crate::ownership::graph::{CallEdge, Callee, HeldLock, NodeKind, SiteContext};
use crate::ownership::obligations::{Clauses, Lock};
use crate::ownership::origins::{HeldMonitor, MethodOrigins, Operand, Step, THIS};
use crate::ownership::path::{AccessPath, PathRoot};
use crate::ownership::threads::CodeSite;
use crate::ownership::types::OwnedType;
use crate::program::{Code, Instruction, MethodHandle, Pc, Register, Type, names};
use crate::verifier::locks::Alias;
use crate::verifier::place;

const MERGED_VALUE: &str = "a value that depends on the path taken";

/// An instruction with its operands.
pub(super) struct Operation<'a, 'p> {
    pub at: Position,
    pub method: MethodHandle<'p>,
    pub step: &'a Step<'p>,
    pub operands: Vec<Value>,
    /// The type of the method's result.
    pub returns: &'a OwnedType,
}

/// The values in one run through a method's code.
struct Activation<'p> {
    method: MethodHandle<'p>,
    origins: Rc<MethodOrigins<'p>>,
    values: FxHashMap<Alias, Value>,
    merges: Vec<Merge>,
}

/// The one type of the origins that meet in some slot.
struct Merge {
    origins: Rc<[Alias]>,
    ty: OwnedType,
}

impl<'p> OwnerInference<'_, 'p> {
    pub(super) fn check_code(
        &mut self,
        start: &Position,
        method: MethodHandle<'p>,
        arguments: Vec<Value>,
        returns: &OwnedType,
    ) -> Checked {
        let Some(code) = &method.code else { return Ok(()) };
        let origins = self.origins.of(method)?;
        let mut values: FxHashMap<_, _> = (0..).map(Register).map(Alias::Argument).zip(arguments).collect();
        for handler in &code.handlers {
            let exception = Value::new(OwnedType::exception(), Type::class(names::throwable()));
            values.insert(Alias::Caught(handler.target), exception);
        }
        let mut activation = Activation { method, origins: Rc::clone(&origins), values, merges: Vec::new() };
        for step in &origins.steps {
            self.check_step(start, &mut activation, step, returns)?;
        }
        Ok(())
    }

    /// Checks a method that has no signature of its own, with the very values that it is given.
    pub(super) fn inline(
        &mut self,
        at: &Position,
        method: MethodHandle<'p>,
        arguments: Vec<Value>,
    ) -> Checked<OwnedType> {
        if self.inlining.contains(&method) || self.inlining.len() > limits::OWNER_DEPTH {
            return Err(
                at.refusal(format!("`--safe` has no rule for the recursion in `{method}`, which has no signature"))
            );
        }
        self.check_node_count(at)?;
        let node = self.graph.add_node(NodeKind::Inline, Clauses::default());
        self.add_call(at, &method.to_string(), CallEdge::plain(Callee::Inline(node)));
        let result = self.unifier.fresh_for(method.result);
        self.merged.push(CreatedObject { at: at.clone(), ty: result.clone() });
        self.inlining.push(method);
        let outcome = self.check_code(&Position { node, ..at.clone() }, method, arguments, &result);
        self.inlining.pop();
        outcome.map(|()| result)
    }

    fn check_step(
        &mut self,
        start: &Position,
        activation: &mut Activation<'p>,
        step: &Step<'p>,
        returns: &OwnedType,
    ) -> Checked {
        let method = activation.method;
        let mut at = Position { context: SiteContext::at(place::of_instruction(method, step.pc)), ..start.clone() };
        let mut operands = Vec::new();
        for operand in &step.operands {
            operands.push(self.value_of(&at, activation, operand)?);
        }
        for monitor in &step.held {
            let held = self.held_lock(&at, activation, monitor)?;
            at.context.held.push(held);
        }
        at.context.fresh = activation.fresh_objects(step, &operands);
        let threads = self.declarations.threads();
        let creates = matches!(step.instruction, Instruction::New(_) | Instruction::NewArray(_));
        at.runs_once = creates && threads.is_some_and(|threads| threads.runs_once(method, step.pc));
        if let Some(moment) = threads.and_then(|threads| threads.moment(method, step.pc)) {
            at.context.running = moment.running;
            at.context.joined = moment.joined.iter().map(|&thread| activation.path_of_alias(&at, thread)).collect();
        }
        if creates && threads.is_some() {
            let path = AccessPath::local(at.node, Alias::Made(step.pc));
            self.graph.created_objects.insert(path, CodeSite::new(method, step.pc));
        }

        let operation = Operation { at, method, step, operands, returns };
        let Some(mut result) = self.check_instruction(&operation)? else { return Ok(()) };
        if *step.instruction == Instruction::ALoad
            && let Some(stored) = threads.and_then(|threads| threads.stored_just_before(method, step.pc))
        {
            result.path = Some(activation.path_of_alias(&operation.at, stored));
        }
        // Reading a field may give a larger type than its holder's, again and again.
        self.unifier.variables.measure(&result.ty);
        self.check_type_sizes(&operation.at)?;
        self.define(&operation.at, activation, Alias::Made(step.pc), result)
    }

    fn held_lock(
        &mut self,
        at: &Position,
        activation: &mut Activation<'p>,
        monitor: &HeldMonitor,
    ) -> Checked<HeldLock> {
        let java = activation.type_where_entered(&monitor.object);
        let object = Value { java, ..self.value_of(at, activation, &monitor.object)? };
        Ok(HeldLock {
            lock: Lock::monitor(self.lock_owner(&object)),
            object: object.path,
            entered: Some(place::of_instruction(activation.method, monitor.entered)),
        })
    }

    fn value_of(&mut self, at: &Position, activation: &mut Activation<'p>, operand: &Operand) -> Checked<Value> {
        let known = match *operand.origins {
            [] => return Ok(Value::new(OwnedType::Ownerless, operand.ty)),
            [only] => activation.values.get(&only).cloned(),
            _ => None,
        };
        let mut value = match known {
            Some(value) => value,
            None => {
                let provenance = operand.origins.iter().find_map(|origin| activation.values.get(origin)?.provenance);
                Value { provenance, ..Value::new(self.merged_type(at, activation, &operand.origins)?, operand.ty) }
            }
        };
        // With one origin, it may still be that origin's object of an earlier round.
        if let Alias::Merged { .. } = operand.alias {
            self.merged.push(CreatedObject { at: at.clone(), ty: value.ty.clone() });
        }
        // A cast to a supertype forgets nothing here.
        if !self.program.is_subtype(value.java, operand.ty) {
            value.java = operand.ty;
        }
        value.path = activation.path_of(at, operand);
        Ok(value)
    }

    fn merged_type(
        &mut self,
        at: &Position,
        activation: &mut Activation<'p>,
        origins: &Rc<[Alias]>,
    ) -> Checked<OwnedType> {
        if let Some(known) = activation.merges.iter().find(|merge| merge.origins == *origins) {
            return Ok(known.ty.clone());
        }
        let ty = self.unifier.variables.fresh();
        activation.merges.push(Merge { origins: Rc::clone(origins), ty: ty.clone() });
        for value in origins.iter().filter_map(|origin| activation.values.get(origin)) {
            self.flow(at, MERGED_VALUE, value, &ty)?;
        }
        Ok(ty)
    }

    fn define(&mut self, at: &Position, activation: &mut Activation<'p>, origin: Alias, value: Value) -> Checked {
        for merge in activation.merges.iter().filter(|merge| merge.origins.contains(&origin)) {
            self.flow(at, MERGED_VALUE, &value, &merge.ty)?;
        }
        activation.values.insert(origin, value);
        Ok(())
    }

    /// Whether the path names one object for as long as anything that the operation makes can live.
    pub(super) fn is_lasting(&self, operation: &Operation, path: &AccessPath) -> bool {
        match path.root {
            // Code that is checked in place may run many times for one run of the method around it.
            PathRoot::Local(node, Alias::Made(pc)) => {
                let runs_once = operation.method.code.as_deref().is_some_and(|code| !may_repeat(code, pc));
                self.inlining.is_empty() && node == operation.at.node && runs_once
            }
            PathRoot::Local(..) => false,
            PathRoot::Argument { .. } | PathRoot::Class(_) => true,
        }
    }
}

impl Activation<'_> {
    fn path_of(&self, at: &Position, operand: &Operand) -> Option<AccessPath> {
        if let Alias::ClassLiteral(ty) = operand.alias {
            return ty.class_name().map(AccessPath::class);
        }
        let path = self.path_of_alias(at, operand.alias);
        match operand.name {
            Some(variable) if path.fields.is_empty() && path.as_class().is_none() => {
                Some(path.labelled(variable.as_str()))
            }
            _ => Some(path),
        }
    }

    fn path_of_alias(&self, at: &Position, alias: Alias) -> AccessPath {
        let known = self.values.get(&alias).and_then(|value| value.path.clone());
        known.unwrap_or_else(|| AccessPath::local(at.node, alias))
    }

    /// A monitor has the class that it had where it was entered, if every `MEnter` of these origins agrees on it.
    fn type_where_entered(&self, monitor: &Operand) -> Type {
        let entries = self.origins.steps.iter().filter(|step| *step.instruction == Instruction::MEnter);
        let may_be_it = |entered: &&Operand| entered.origins.iter().any(|origin| monitor.origins.contains(origin));
        let mut types = entries.map(|step| &step.operands[0]).filter(may_be_it).map(|entered| entered.ty);
        let Some(first) = types.next() else { return monitor.ty };
        if types.all(|other| other == first) { first } else { Type::object() }
    }

    fn fresh_objects(&self, step: &Step, values: &[Value]) -> Vec<AccessPath> {
        let mut fresh = Vec::new();
        for (operand, value) in step.operands.iter().zip(values) {
            if operand.is_fresh {
                fresh.extend(value.path.clone());
            }
        }
        if step.this_is_fresh {
            fresh.extend(self.values[&THIS].path.clone());
        }
        fresh
    }
}

/// Any cycle through an instruction has an edge from it or beyond it to it or before it.
fn may_repeat(code: &Code, pc: Pc) -> bool {
    let mut jumps = code.instructions[pc.index()..].iter().flat_map(Instruction::jump_targets);
    jumps.any(|target| target <= pc) || code.handlers.iter().any(|handler| handler.to > pc && handler.target <= pc)
}
