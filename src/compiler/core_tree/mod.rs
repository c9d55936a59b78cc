//! The core tree: the paper's language J, with the jumps, `finally` and `switch` that Java adds.
//!
//! It is erased and self-contained. Every expression has one value, which for a statement is `unit`.

mod print;

use crate::program::{Annotation, Constant, Instruction, Symbol, Type};

/// An index into [`CoreBody::variables`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct VariableId(pub u32);

impl VariableId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Label(pub u32);

#[derive(Debug)]
pub struct Variable {
    /// `None` for a temporary.
    pub name: Option<Symbol>,
    pub ty: Type,
    pub annotations: Vec<Annotation>,
}

/// One method's tree. It prints as `compile --emit core` shows it.
#[derive(Debug)]
pub struct CoreMethod {
    pub class: Symbol,
    /// A selector.
    pub method: Symbol,
    pub body: CoreBody,
}

/// A kept tree outlives the compiler's deep stack, so it is taken apart without recursion.
impl Drop for CoreMethod {
    fn drop(&mut self) {
        let unit = Kind::Value(Constant::Unit);
        let mut pending = vec![std::mem::replace(&mut self.body.expr.kind, unit)];
        while let Some(kind) = pending.pop() {
            pending.extend(kind.into_operands().into_iter().map(|operand| operand.kind));
        }
    }
}

#[derive(Debug)]
pub struct CoreBody {
    pub variables: Vec<Variable>,
    /// `this` first, unless the method is static.
    pub parameters: Vec<VariableId>,
    /// Its value is the method's result.
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub line: u32,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Value(Constant),
    Variable(VariableId),
    Assign(VariableId, Box<Expr>),
    /// Evaluates the operands from left to right, and does to them what this instruction does.
    ///
    /// These are J's operators, casts, allocations, field and array accesses, calls and `throw`.
    Apply(Instruction, Vec<Expr>),
    /// Allocates an object, evaluates the arguments, and calls the constructor by this instruction.
    Construct(Symbol, Instruction, Vec<Expr>),
    /// The scope of some variables, which start unassigned.
    Block(Vec<VariableId>, Box<Expr>),
    /// Has the value of its last part.
    Sequence(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    Switch(Box<Switch>),
    Labeled(Label, Box<Expr>),
    /// Ends the enclosing expression of this label with a value: `break`, `continue` and `yield`.
    Exit(Label, Box<Expr>),
    Return(Box<Expr>),
    Try(Box<Expr>, Vec<Catch>),
    /// Runs the second expression however the first one ends.
    Finally(Box<Expr>, Box<Expr>),
    /// A monitor, and the expression that holds it.
    Synchronized(Box<Expr>, Box<Expr>),
}

impl Kind {
    fn into_operands(self) -> Vec<Expr> {
        match self {
            Self::Value(_) | Self::Variable(_) => Vec::new(),
            Self::Assign(_, only)
            | Self::Block(_, only)
            | Self::Labeled(_, only)
            | Self::Exit(_, only)
            | Self::Return(only) => {
                vec![*only]
            }
            Self::Apply(_, operands) | Self::Construct(_, _, operands) | Self::Sequence(operands) => operands,
            Self::If(condition, then, otherwise) => vec![*condition, *then, *otherwise],
            Self::While(first, second) | Self::Finally(first, second) | Self::Synchronized(first, second) => {
                vec![*first, *second]
            }
            Self::Switch(switch) => std::iter::once(switch.selector).chain(switch.arms).collect(),
            Self::Try(body, catches) => {
                std::iter::once(*body).chain(catches.into_iter().map(|catch| catch.body)).collect()
            }
        }
    }
}

/// Runs the arms from the selected one to the last.
#[derive(Clone, Debug)]
pub struct Switch {
    pub selector: Expr,
    /// Keys in ascending order, each with the index of its arm.
    pub cases: Vec<(i32, usize)>,
    /// The arm for other keys, which may be one past the last.
    pub default: usize,
    pub arms: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Catch {
    pub classes: Vec<Symbol>,
    pub variable: VariableId,
    pub body: Expr,
}

impl Expr {
    /// Whether this is `unit` itself, which as a statement does nothing.
    pub fn is_unit(&self) -> bool {
        matches!(self.kind, Kind::Value(Constant::Unit))
    }
}

/// Whether an applied instruction leaves a value. One that does not has the value `unit`.
pub fn has_result(instruction: &Instruction) -> bool {
    use Instruction::{AStore, Putfield, Putstatic, ThrowExc};
    !matches!(instruction, AStore | Putfield(_) | Putstatic(_) | ThrowExc)
}
