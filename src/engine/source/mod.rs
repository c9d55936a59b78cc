//! The source engine: a small-step semantics of the compiler's core tree.
//!
//! It shares nothing with code generation, so a program on which it agrees with the VMs is evidence that the
//! compiler is correct. Methods without a tree, such as the library's, run on the defensive VM.

mod abrupt;
mod reduce;

use rustc_hash::FxHashMap;

use self::abrupt::{Abrupt, Reason};
use super::defensive::{self, Defensive};
use super::linker::MethodId;
use super::stepper::{Language, Step, Value};
use super::{Frame, Machine, Pause, Stop};
use crate::compiler::core_tree::{CoreBody, CoreMethod, Expr};
use crate::heap::Ref;
use crate::program::Symbol;

pub struct Source<'p> {
    /// By class and selector.
    trees: FxHashMap<(Symbol, Symbol), &'p CoreBody>,
    defensive: Defensive,
}

#[derive(Clone)]
pub struct Activation<'p> {
    /// For a method with a tree, only its operand stack is used: it holds the values of finished subexpressions.
    frame: defensive::Activation<'p>,
    evaluation: Option<Evaluation<'p>>,
}

/// An expression in the middle of its reduction, as an evaluation context and a store.
#[derive(Clone)]
struct Evaluation<'p> {
    body: &'p CoreBody,
    variables: Vec<Option<Value>>,
    /// The expressions under evaluation, outermost first. The last one is the redex.
    context: Vec<Task<'p>>,
    /// A jump or exception on its way out through the context.
    abrupt: Option<Abrupt>,
}

#[derive(Clone, Copy)]
struct Task<'p> {
    expr: &'p Expr,
    /// How far it has come, which for most forms is the number of parts that it has started.
    stage: usize,
    /// The height of the operand stack when it began.
    height: usize,
    /// What a running `finally` block has interrupted.
    suspended: Option<Abrupt>,
}

impl<'p> Source<'p> {
    pub fn new(trees: &'p [CoreMethod]) -> Self {
        Self {
            trees: trees.iter().map(|tree| ((tree.class, tree.method), &tree.body)).collect(),
            defensive: Defensive::default(),
        }
    }
}

impl<'p> Language<'p> for Source<'p> {
    type Activation = Activation<'p>;

    fn activate(&mut self, machine: &mut Machine<'p>, method: MethodId, arguments: Vec<Value>) -> Activation<'p> {
        let handle = machine.linker[method].handle;
        let Some(&body) = self.trees.get(&(handle.class.name, handle.name)) else {
            return Activation { frame: self.defensive.activate(machine, method, arguments), evaluation: None };
        };
        let mut variables = vec![None; body.variables.len()];
        for (parameter, value) in body.parameters.iter().zip(arguments) {
            variables[parameter.index()] = Some(value);
        }
        let context = vec![Task { expr: &body.expr, stage: 0, height: 0, suspended: None }];
        let evaluation = Some(Evaluation { body, variables, context, abrupt: None });
        Activation { frame: self.defensive.activate(machine, method, Vec::new()), evaluation }
    }

    fn step(
        &mut self,
        machine: &mut Machine<'p>,
        Activation { frame, evaluation }: &mut Activation<'p>,
    ) -> Result<Step, Stop> {
        match evaluation {
            Some(evaluation) => reduce::Reduction { defensive: &mut self.defensive, machine, frame, evaluation }.step(),
            None => self.defensive.step(machine, frame),
        }
    }

    fn receive(&mut self, Activation { frame, evaluation }: &mut Activation<'p>, result: Value) {
        match evaluation {
            Some(evaluation) => evaluation.receive(frame.operands(), result),
            None => self.defensive.receive(frame, result),
        }
    }

    fn catch(
        &mut self,
        machine: &mut Machine<'p>,
        activation: &mut Activation<'p>,
        exception: Ref,
    ) -> Result<bool, Pause> {
        let Some(evaluation) = &mut activation.evaluation else {
            return self.defensive.catch(machine, &mut activation.frame, exception);
        };
        evaluation.abrupt = Some(Abrupt { reason: Reason::Throw, value: Value::Reference(exception) });
        Ok(!evaluation.context.is_empty())
    }

    fn frame(&self, activation: &Activation<'p>) -> Frame {
        let frame = self.defensive.frame(&activation.frame);
        match &activation.evaluation {
            Some(Evaluation { context, body, .. }) => {
                Frame { line: Some(context.last().map_or(&body.expr, |task| task.expr).line), ..frame }
            }
            None => frame,
        }
    }

    fn visit_roots(&self, activation: &mut Activation<'p>, visit: &mut dyn FnMut(&mut Ref)) {
        self.defensive.visit_roots(&mut activation.frame, visit);
        if let Some(Evaluation { variables, context, abrupt, .. }) = &mut activation.evaluation {
            let carried = context
                .iter_mut()
                .map(|task| &mut task.suspended)
                .chain([abrupt])
                .flatten()
                .map(|abrupt| &mut abrupt.value);
            for value in variables.iter_mut().flatten().chain(carried) {
                value.visit_root(visit);
            }
        }
    }

    fn describe(&self, machine: &mut Machine<'p>, activation: &Activation<'p>) -> String {
        let Some(evaluation) = &activation.evaluation else {
            return self.defensive.describe(machine, &activation.frame);
        };
        let redex = match (evaluation.abrupt, evaluation.context.last()) {
            (Some(abrupt), _) => format!("{} {}", abrupt.reason, abrupt.value.show(machine)),
            (None, Some(task)) => evaluation.body.excerpt(task.expr),
            (None, None) => "done".to_owned(),
        };
        let named = evaluation
            .body
            .variables
            .iter()
            .zip(&evaluation.variables)
            .filter_map(|(variable, value)| Some((variable.name?, (*value)?)));
        let store: Vec<_> = named.map(|(name, value)| format!("{name} = {}", value.show(machine))).collect();
        format!("line {:<4} {redex:<48} [{}]", self.frame(activation).line.unwrap_or(0), store.join(", "))
    }
}
