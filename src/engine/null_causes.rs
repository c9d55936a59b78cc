//! The "because" of a `NullPointerException`'s message: the expression that was null, read back from the code.
//!
//! The instruction that put a value on the stack is found by walking back to the first that reaches down to its slot.
//! Its own operands are found in the same way, so `Load 1, Getfield next` comes out as `node.next`.

use rustc_hash::FxHashMap;

use super::exception::{describe_method, describe_type};
use crate::program::{Code, Constant, Instruction as I, MethodHandle, Pc, Program, Symbol, Type};
use crate::verifier::{Resolver, Typing, operand_count};

/// As HotSpot, which shows no more parts of an expression than this.
const DEPTH: usize = 5;
/// How far below an instruction's own operands a load may have been folded into it.
const FOLDING_DEPTH: usize = 2;

/// Which use of null has failed. The aggressive VM folds the first three into the instruction that takes their result.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum NullAccess {
    Field(Symbol),
    Length,
    Element,
    Other,
}

#[derive(Default)]
struct Cause {
    /// As `int`, if an element was wanted.
    array_kind: Option<String>,
    /// As `"node.next"`, with the quotes.
    expression: Option<String>,
}

/// A program may throw at one place again and again.
#[derive(Default)]
pub struct NullCauses<'p>(FxHashMap<(MethodHandle<'p>, Pc, NullAccess), Cause>);

impl<'p> NullCauses<'p> {
    pub fn explain(
        &mut self,
        program: &'p Program,
        method: MethodHandle<'p>,
        pc: Pc,
        access: NullAccess,
        message: &mut String,
    ) {
        let find = || Reader::new(program, method)?.cause(pc, access);
        let cause = self.0.entry((method, pc, access)).or_insert_with(|| find().unwrap_or_default());
        if let Some(kind) = &cause.array_kind {
            *message = message.replace("array", &format!("{kind} array"));
        }
        if let Some(expression) = &cause.expression {
            *message += &format!(" because {expression} is null");
        }
    }
}

struct Reader<'p> {
    method: MethodHandle<'p>,
    code: &'p Code,
    typing: Typing<'p>,
    /// Of the stack before each instruction that can be reached.
    heights: Vec<Option<usize>>,
}

impl<'p> Reader<'p> {
    fn new(program: &'p Program, method: MethodHandle<'p>) -> Option<Self> {
        let code = method.declaration.code.as_deref()?;
        let typing = Typing::infer(&mut Resolver::closed(program), method).ok()?;
        let mut cursor = typing.cursor();
        let heights = (0..code.instructions.len() as u32).map(|pc| Some(cursor.seek(Pc(pc))?.stack.len())).collect();
        Some(Self { method, code, typing, heights })
    }

    fn instruction(&self, pc: Pc) -> &'p I {
        &self.code.instructions[pc.index()]
    }

    /// The slot of an instruction's operand. The object that may be null is always the first.
    fn slot(&self, pc: Pc, operand: usize) -> Option<usize> {
        Some((*self.heights.get(pc.index())?)?.checked_sub(operand_count(self.instruction(pc)))? + operand)
    }

    fn cause(&self, pc: Pc, access: NullAccess) -> Option<Cause> {
        let mut candidates = Vec::new();
        self.find_accesses(pc, access, FOLDING_DEPTH, &mut candidates);
        let first = self.cause_at(*candidates.first()?)?;
        let agrees = |&other: &Pc| self.cause_at(other).is_some_and(|other| other.expression == first.expression);
        candidates.iter().all(agrees).then_some(first)
    }

    /// The instruction itself if it makes this access, and otherwise those among its operands that do.
    fn find_accesses(&self, pc: Pc, access: NullAccess, depth: usize, found: &mut Vec<Pc>) {
        let makes_it = match (access, self.instruction(pc)) {
            (NullAccess::Field(name), I::Getfield(field)) => field.name == name,
            (NullAccess::Length, I::ALength) | (NullAccess::Element, I::ALoad) | (NullAccess::Other, _) => true,
            _ => false,
        };
        if makes_it {
            found.push(pc);
        } else if depth > 0 {
            for producer in (0..operand_count(self.instruction(pc))).filter_map(|operand| self.producer(pc, operand)) {
                self.find_accesses(producer, access, depth - 1, found);
            }
        }
    }

    fn cause_at(&self, pc: Pc) -> Option<Cause> {
        let ty = *self.typing.cursor().seek(pc)?.stack.get(self.slot(pc, 0)?)?;
        let array_kind = matches!(self.instruction(pc), I::ALoad | I::AStore).then(|| match ty.element() {
            Some(Type::BYTE | Type::BOOLEAN) => "byte/boolean".to_owned(),
            Some(element) if !element.is_reference() => element.to_string(),
            _ => "object".to_owned(),
        });
        let expression = self.producer(pc, 0).and_then(|producer| {
            let text = self.describe(producer, DEPTH)?;
            let is_call =
                matches!(self.instruction(producer), I::InvokeStatic(_) | I::InvokeSpecial(_) | I::InvokeVirtual(_));
            Some(if is_call { format!("the return value of \"{text}\"") } else { format!("\"{text}\"") })
        });
        Some(Cause { array_kind, expression })
    }

    /// `None` if that depends on the path.
    fn producer(&self, consumer: Pc, operand: usize) -> Option<Pc> {
        let mut slot = self.slot(consumer, operand)?;
        for pc in (0..consumer.0).rev().map(Pc) {
            let Some(lowest) = self.slot(pc, 0).filter(|&lowest| lowest <= slot) else { continue };
            if self.is_jump_target(pc.next()) {
                return None;
            }
            match self.instruction(pc) {
                I::Dup => slot = lowest,
                I::Swap => slot = 2 * lowest + 1 - slot,
                I::Checkcast(_) => {}
                _ => return Some(pc),
            }
        }
        None
    }

    fn is_jump_target(&self, pc: Pc) -> bool {
        let mut targets = self.code.instructions.iter().flat_map(I::jump_targets);
        targets.any(|target| target == pc) || self.code.handlers.iter().any(|handler| handler.target == pc)
    }

    fn describe(&self, pc: Pc, depth: usize) -> Option<String> {
        let operand = |index| self.describe(self.producer(pc, index)?, depth.checked_sub(1)?);
        Some(match self.instruction(pc) {
            I::Push(Constant::Null) => "null".to_owned(),
            I::Push(Constant::Int(value)) => value.to_string(),
            I::Load(register) => {
                let mut variables = self.code.variables.iter();
                match variables
                    .find(|variable| variable.register == *register && (variable.from..variable.to).contains(&pc))
                {
                    Some(variable) if !variable.name.as_str().starts_with('$') => variable.name.to_string(),
                    _ if register.0 == 0 && !self.method.is_static() => "this".to_owned(),
                    _ => format!("<local{}>", register.0),
                }
            }
            I::Getstatic(field) => format!("{}.{}", describe_type(Type::class(field.class)), field.name),
            I::Getfield(field) => {
                operand(0).map_or(field.name.to_string(), |object| format!("{object}.{}", field.name))
            }
            I::ALoad => {
                let [array, index] = [0, 1].map(|index| operand(index).unwrap_or_else(|| "...".to_owned()));
                format!("{array}[{index}]")
            }
            I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => {
                describe_method(method.owner, method.name, &method.parameters)
            }
            _ => return None,
        })
    }
}
