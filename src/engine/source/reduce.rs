//! The reduction rules for expressions that complete normally.

use super::abrupt::{Abrupt, Reason};
use super::{Evaluation, Task};
use crate::compiler::core_tree::{Expr, Kind, Switch, VariableId, has_result};
use crate::engine::defensive::{Activation, Defensive};
use crate::engine::stepper::{Step, Value};
use crate::engine::{Machine, Stop};
use crate::program::{Instruction, Symbol};

pub(super) type Stepped = Result<Step, Stop>;

/// One step of one activation. A step that cannot be taken yet leaves it ready to be tried again.
pub(super) struct Reduction<'r, 'p> {
    pub defensive: &'r mut Defensive,
    pub machine: &'r mut Machine<'p>,
    pub frame: &'r mut Activation<'p>,
    pub evaluation: &'r mut Evaluation<'p>,
}

impl Evaluation<'_> {
    /// Replaces the redex by a value.
    pub(super) fn finish(&mut self, operands: &mut Vec<Value>, value: Value) {
        let redex = self.context.pop();
        operands.truncate(redex.map_or(0, |task| task.height));
        operands.push(value);
    }

    /// Ends the scope of a block's variables, so that they keep no object alive.
    pub(super) fn forget(&mut self, variables: &[VariableId]) {
        for variable in variables {
            self.variables[variable.index()] = None;
        }
    }

    /// Completes a call. A constructor's gives the new object.
    pub(super) fn receive(&mut self, operands: &mut Vec<Value>, result: Value) {
        let constructing = self.context.last().filter(|task| matches!(task.expr.kind, Kind::Construct(..)));
        let value = constructing.map_or(result, |task| operands[task.height]);
        self.finish(operands, value);
    }
}

impl<'p> Reduction<'_, 'p> {
    pub fn step(&mut self) -> Stepped {
        if let Some(abrupt) = self.evaluation.abrupt {
            return self.propagate(abrupt);
        }
        let Some(&task) = self.evaluation.context.last() else { return Ok(Step::Return(self.latest())) };
        match (&task.expr.kind, task.stage) {
            (Kind::Value(constant), _) => self.apply(&Instruction::Push(constant.clone())),
            (Kind::Variable(id), _) => {
                self.finish(self.evaluation.variables[id.index()].expect("variables are definitely assigned"))
            }
            (Kind::Apply(instruction, operands), stage) => match operands.get(stage) {
                Some(operand) => self.start(operand),
                None => self.apply(instruction),
            },
            (Kind::Construct(class, constructor, arguments), _) => self.construct(task, *class, constructor, arguments),
            (Kind::Sequence(parts), stage) => match parts.get(stage) {
                Some(part) => self.start_afresh(task, stage + 1, part),
                None => self.finish(if parts.is_empty() { Value::UNIT } else { self.latest() }),
            },
            (Kind::Switch(switch), _) => self.switch(task, switch),
            (
                Kind::Assign(_, first)
                | Kind::Block(_, first)
                | Kind::If(first, ..)
                | Kind::While(first, _)
                | Kind::Labeled(_, first)
                | Kind::Exit(_, first)
                | Kind::Return(first)
                | Kind::Try(first, _)
                | Kind::Finally(first, _)
                | Kind::Synchronized(first, _),
                0,
            ) => self.start(first),
            _ => self.proceed(task, self.latest()),
        }
    }

    /// Goes on with an expression whose latest part has given `value`.
    fn proceed(&mut self, task: Task<'p>, value: Value) -> Stepped {
        match (&task.expr.kind, task.stage) {
            (Kind::Assign(id, _), _) => {
                self.evaluation.variables[id.index()] = Some(value);
                self.finish(Value::UNIT)
            }
            (Kind::Block(variables, _), _) => {
                self.evaluation.forget(variables);
                self.finish(value)
            }
            (Kind::If(_, then, otherwise), 1) => {
                self.start_afresh(task, 2, if value.bits() != 0 { then } else { otherwise })
            }
            (Kind::If(..) | Kind::Labeled(..), _) => self.finish(value),
            (Kind::While(_, body), 1) if value.bits() != 0 => self.start_afresh(task, 2, body),
            (Kind::While(condition, _), 2) => self.start_afresh(task, 1, condition).map(|_| Step::Loop),
            (Kind::Exit(label, _), _) => self.interrupt(Abrupt { reason: Reason::Exit(*label), value }),
            (Kind::Return(_), _) => self.interrupt(Abrupt { reason: Reason::Return, value }),
            (Kind::Finally(_, cleanup), 1) => self.start_afresh(task, 2, cleanup),
            (Kind::Synchronized(_, body), 1) => {
                self.with_monitor(task, &Instruction::MEnter)?;
                self.start(body)
            }
            (Kind::Synchronized(..), _) => {
                self.with_monitor(task, &Instruction::MExit)?;
                self.finish(Value::UNIT)
            }
            _ => match task.suspended {
                Some(abrupt) => self.interrupt(abrupt),
                None => self.finish(Value::UNIT),
            },
        }
    }

    fn latest(&self) -> Value {
        self.frame.top().expect("a finished expression leaves its value")
    }

    /// Moves the redex into its next part.
    pub(super) fn start(&mut self, part: &'p Expr) -> Stepped {
        let height = self.frame.operands().len();
        if let Some(task) = self.evaluation.context.last_mut() {
            task.stage += 1;
        }
        self.evaluation.context.push(Task { expr: part, stage: 0, height, suspended: None });
        Ok(Step::Next)
    }

    /// As `start`, for the part that is evaluated at `stage`, without the values of earlier parts.
    pub(super) fn start_afresh(&mut self, task: Task<'p>, stage: usize, part: &'p Expr) -> Stepped {
        self.frame.operands().truncate(task.height);
        self.evaluation.context.pop();
        self.evaluation.context.push(Task { stage: stage - 1, ..task });
        self.start(part)
    }

    pub(super) fn finish(&mut self, value: Value) -> Stepped {
        self.evaluation.finish(self.frame.operands(), value);
        Ok(Step::Next)
    }

    /// Replaces the redex by a jump or an exception.
    pub(super) fn interrupt(&mut self, abrupt: Abrupt) -> Stepped {
        self.evaluation.context.pop();
        self.evaluation.abrupt = Some(abrupt);
        Ok(Step::Next)
    }

    /// The heap, the threads and calls behave as for the instruction that the operation is named by.
    fn apply(&mut self, instruction: &Instruction) -> Stepped {
        match self.defensive.apply(self.machine, self.frame, instruction)? {
            Step::Next => self.finish(if has_result(instruction) { self.latest() } else { Value::UNIT }),
            call_or_throw => Ok(call_or_throw),
        }
    }

    /// Enters or leaves the monitor, which stays the task's first value.
    pub(super) fn with_monitor(&mut self, task: Task<'p>, instruction: &Instruction) -> Stepped {
        let operands = self.frame.operands();
        operands.truncate(task.height + 1);
        operands.push(operands[task.height]);
        self.defensive.apply(self.machine, self.frame, instruction)
    }

    fn construct(
        &mut self,
        task: Task<'p>,
        class: Symbol,
        constructor: &Instruction,
        arguments: &'p [Expr],
    ) -> Stepped {
        if self.frame.operands().len() == task.height {
            return self.defensive.apply(self.machine, self.frame, &Instruction::New(class));
        }
        match arguments.get(task.stage) {
            Some(argument) => self.start(argument),
            None => self.apply(constructor),
        }
    }

    /// Stage 1 evaluates the selector, and stage `n + 2` arm `n`.
    fn switch(&mut self, task: Task<'p>, switch: &'p Switch) -> Stepped {
        let arm = match task.stage {
            0 => return self.start(&switch.selector),
            1 => {
                let key = self.latest().bits() as i32;
                switch.cases.iter().find(|case| case.0 == key).map_or(switch.default, |case| case.1)
            }
            stage => stage - 1,
        };
        match switch.arms.get(arm) {
            Some(body) => self.start_afresh(task, arm + 2, body),
            None => self.finish(Value::UNIT),
        }
    }
}
