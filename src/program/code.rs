//! A method's body and its tables.

use std::fmt;

use super::{Annotation, Instruction, Symbol};

/// An instruction's number. A jump to before the start of the code wraps around, and so lies outside it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Pc(pub u32);

impl Pc {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

impl fmt::Display for Pc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.cast_signed().fmt(f)
    }
}

/// `this` comes first, unless the method is static, then the parameters, then the locals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Register(pub u32);

impl Register {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An exception table entry.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Handler {
    pub from: Pc,
    /// Exclusive.
    pub to: Pc,
    /// `None` is the paper's `Any`.
    pub class: Option<Symbol>,
    pub target: Pc,
    /// The stack slots kept below the exception.
    pub depth: u32,
}

impl Handler {
    pub fn covers(&self, pc: Pc) -> bool {
        self.from <= pc && pc < self.to
    }
}

/// A number for each run of instructions, as entries strictly ascending by their first instruction.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct PcTable(pub Vec<(Pc, u32)>);

impl PcTable {
    pub fn get(&self, pc: Pc) -> Option<u32> {
        let begun = self.0.partition_point(|&(start, _)| start <= pc);
        let &(_, value) = self.0[..begun].last()?;
        Some(value)
    }

    /// Gives `value` to the instructions from `pc` on, which is not before the last entry.
    pub fn mark(&mut self, pc: Pc, value: u32) {
        self.0.pop_if(|(start, _)| *start == pc);
        if self.0.last().is_none_or(|&(_, last_value)| last_value != value) {
            self.0.push((pc, value));
        }
    }
}

/// A register's source name, from just after its first store to the end of its scope.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct LocalVariable {
    pub register: Register,
    pub from: Pc,
    pub to: Pc,
    pub name: Symbol,
    pub annotations: Vec<Annotation>,
}

#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Code {
    /// The paper's `msl`.
    pub max_stack: u32,
    /// The paper's `mxl`: the registers beyond `this` and the parameters.
    pub locals: u32,
    pub instructions: Vec<Instruction>,
    pub handlers: Vec<Handler>,
    pub lines: PcTable,
    /// For code from a class file, the bytecode offset that `javap -c` shows.
    pub offsets: PcTable,
    pub variables: Vec<LocalVariable>,
}

impl Code {
    /// Replaces every place that a jump, a handler or a variable names.
    pub fn retarget(&mut self, new_place: impl Fn(Pc) -> Pc) {
        let update = |pc: &mut Pc| *pc = new_place(*pc);
        for instruction in &mut self.instructions {
            match instruction {
                Instruction::Goto(target) | Instruction::IfFalse(target) => update(target),
                Instruction::Switch(table) => {
                    let table = std::sync::Arc::make_mut(table);
                    for (_, target) in &mut table.cases {
                        update(target);
                    }
                    update(&mut table.default);
                }
                _ => {}
            }
        }
        for handler in &mut self.handlers {
            update(&mut handler.from);
            update(&mut handler.to);
            update(&mut handler.target);
        }
        for variable in &mut self.variables {
            update(&mut variable.from);
            update(&mut variable.to);
        }
    }
}
