//! The typing rule of each instruction: the paper's `appᵢ` and `effᵢ`, and the exceptions that make entries relevant.

use std::fmt::Display;

use super::Types;
use crate::limits;
use crate::program::{Base, BinOp, ClassFlags, Constant, Instruction, SwitchTable, Symbol, Type, names};
use crate::verifier::flow::{Outcome, Raises, Rejection};

/// A result has its declared type here.
pub(super) type Checked = Result<Outcome<Type>, Rejection>;

pub(super) fn gives(result: impl Into<Option<Type>>, raises: Raises) -> Checked {
    Ok(Outcome { result: result.into(), raises, completes: true })
}

/// The paper's †: on the null type the instruction has no normal successor.
pub(super) fn unless_null(operand: Type, result: impl Into<Option<Type>>, raises: Raises) -> Checked {
    Ok(Outcome { result: result.into(), raises, completes: operand != Type::NULL })
}

#[cold]
pub(super) fn mismatch(expected: impl Display, role: impl Display, found: Type) -> Rejection {
    Rejection::new(format!("expected {expected} as {role}, found `{found}`"))
}

impl Types<'_, '_> {
    #[inline]
    pub(super) fn check(&mut self, instruction: &Instruction, operands: &[Type]) -> Checked {
        use Instruction as I;
        const NOTHING: Raises = Raises::empty();
        match instruction {
            I::Load(_) | I::Store(_) | I::Pop | I::Dup | I::Swap | I::DupUnder { .. } | I::Goto(_) => {
                gives(None, NOTHING)
            }
            I::Push(constant @ Constant::Class(ty)) => gives(constant.ty(), self.link(*ty)?),
            I::Push(constant) => gives(constant.ty(), NOTHING),
            I::BinOp(op) => binary(*op, operands[0], operands[1]),
            I::Negate => gives(number(operands[0])?, NOTHING),
            I::Convert(to) if to.is_numeric() => {
                number(operands[0])?;
                gives(*to, NOTHING)
            }
            I::Convert(to) => Err(mismatch("a numeric type", "the target", *to)),

            I::New(class) => self.new_object(*class),
            I::NewArray(element) => {
                self.expect(operands[0], Type::INT, "the length")?;
                let raises = Raises::NEGATIVE_ARRAY_SIZE | Raises::OUT_OF_MEMORY;
                gives(element.array(), self.link(element.array())? | raises)
            }
            I::ALoad => {
                self.expect(operands[1], Type::INT, "the index")?;
                unless_null(operands[0], element(operands[0])?, Raises::NULL_POINTER | Raises::ARRAY_INDEX)
            }
            I::AStore => {
                element(operands[0])?;
                self.expect(operands[1], Type::INT, "the index")?;
                unless_null(operands[0], None, Raises::NULL_POINTER | Raises::ARRAY_INDEX | Raises::ARRAY_STORE)
            }
            I::ALength => {
                element(operands[0])?;
                unless_null(operands[0], Type::INT, Raises::NULL_POINTER)
            }
            I::Checkcast(ty) => gives(*ty, self.link(*ty)? | Raises::CLASS_CAST),
            I::Instanceof(ty) => {
                reference(operands[0])?;
                gives(Type::BOOLEAN, self.link(*ty)?)
            }

            I::Getfield(field) => self.read_field(*field, Some(operands[0])),
            I::Getstatic(field) => self.read_field(*field, None),
            I::Putfield(field) => self.write_field(*field, Some(operands[0]), operands[1]),
            I::Putstatic(field) => self.write_field(*field, None, operands[0]),
            I::Cas(field) => self.compare_and_set(*field, operands),
            I::Invoke { name, .. } => self.invoke_by_name(*name, operands),
            I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => {
                self.invoke(instruction, method, operands)
            }
            I::InvokeOpaque(call) => self.call(&call.parameters, call.result, operands),

            I::Return => self.consumes(operands[0], self.method.result, "the result", NOTHING),
            I::IfFalse(_) => self.consumes(operands[0], Type::BOOLEAN, "the condition", NOTHING),
            I::Switch(table) => {
                check_ascending(table)?;
                self.consumes(operands[0], Type::INT, "the key", NOTHING)
            }
            I::ThrowExc => self.consumes(operands[0], Type::class(names::throwable()), "the exception", Raises::all()),
            I::MEnter | I::MExit => {
                unless_null(reference(operands[0])?, None, Raises::NULL_POINTER | Raises::ILLEGAL_MONITOR_STATE)
            }
        }
    }

    /// Checks that a value of type `found` may be used where `declared` is asked for.
    #[inline]
    pub(super) fn expect(&mut self, found: Type, declared: Type, role: impl Display) -> Result<(), Rejection> {
        let expected = self.method.stack_type(declared);
        if self.resolver.is_assignable(found, expected) {
            return Ok(());
        }
        Err(mismatch(format_args!("`{expected}`"), role, found))
    }

    fn consumes(&mut self, found: Type, declared: Type, role: &str, raises: Raises) -> Checked {
        self.expect(found, declared, role)?;
        gives(None, raises)
    }

    /// The paper's `is_type`, for a type that an instruction names. Gives what linking it may raise.
    pub(super) fn link(&self, ty: Type) -> Result<Raises, Rejection> {
        if ty.base() == Base::Null && ty.is_array() {
            return Err(Rejection::new("there are no arrays of the null type"));
        }
        if usize::from(ty.dimensions()) > limits::ARRAY_DIMENSIONS {
            return Err(Rejection::new(format!("an array has at most {} dimensions", limits::ARRAY_DIMENSIONS)));
        }
        match self.resolver.missing_class(ty) {
            None => Ok(Raises::empty()),
            Some(_) if self.links_lazily => Ok(Raises::all()),
            Some(class) => Err(Rejection::new(format!("unknown class `{class}`"))),
        }
    }

    fn new_object(&mut self, name: Symbol) -> Checked {
        let ty = Type::class(name);
        let Some(class) = self.resolver.program.class(name) else { return gives(ty, self.link(ty)?) };
        if class.flags.intersects(ClassFlags::INTERFACE | ClassFlags::ABSTRACT) {
            let found = if class.is_interface() { "interface" } else { "abstract class" };
            return Err(Rejection::new(format!("expected a class that has objects, found the {found} `{name}`")));
        }
        let raises = if self.resolver.has_initializer(name) { Raises::all() } else { Raises::OUT_OF_MEMORY };
        gives(ty, raises | self.link(ty)?)
    }
}

fn binary(op: BinOp, left: Type, right: Type) -> Checked {
    let Some(result) = op.result_type(left, right) else {
        let expected = match op {
            BinOp::BinAnd | BinOp::BinOr | BinOp::BinXor => "two `int`, two `long` or two `boolean` operands",
            BinOp::ShiftLeft | BinOp::ShiftRightZeros | BinOp::ShiftRightSigned => "an `int` or `long`, then an `int`",
            _ => "two numbers of one type",
        };
        return Err(Rejection::new(format!("expected {expected}, found `{left}` and `{right}`")));
    };
    let divides = matches!(op, BinOp::Div | BinOp::Mod) && matches!(left, Type::INT | Type::LONG);
    gives(result, if divides { Raises::ARITHMETIC } else { Raises::empty() })
}

fn number(operand: Type) -> Result<Type, Rejection> {
    if operand.is_numeric() { Ok(operand) } else { Err(mismatch("a number", "the operand", operand)) }
}

fn reference(operand: Type) -> Result<Type, Rejection> {
    if operand.is_reference() { Ok(operand) } else { Err(mismatch("a reference", "the operand", operand)) }
}

/// The element type of an array, or `None` for the null type.
fn element(array: Type) -> Result<Option<Type>, Rejection> {
    if array.is_array() || array == Type::NULL {
        Ok(array.element())
    } else {
        Err(mismatch("an array", "the operand", array))
    }
}

fn check_ascending(table: &SwitchTable) -> Result<(), Rejection> {
    match table.cases.windows(2).find(|pair| pair[0].0 >= pair[1].0) {
        Some(pair) => Err(Rejection::new(format!("expected ascending keys, found {} after {}", pair[1].0, pair[0].0))),
        None => Ok(()),
    }
}
