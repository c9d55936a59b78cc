//! The check and the effect of each instruction. Operands stay on the stack until nothing can fail any more.

use super::{Activation, Defensive};
use crate::diagnostic::Kind;
use crate::engine::linker::{FieldId, LinkedField};
use crate::engine::stepper::{Step, Value};
use crate::engine::{Machine, NullUse, Stop, VmException};
use crate::heap::{ClassId, Ref};
use crate::program::{BinOp, ClassFlags, FieldRef, Instruction, Pc, Register, Type, names, operators};
use crate::verifier::operand_count;

pub(super) struct Execution<'a, 'p> {
    pub engine: &'a mut Defensive,
    pub machine: &'a mut Machine<'p>,
    pub frame: &'a mut Activation<'p>,
}

pub(super) type Stepped = Result<Step, Stop>;

impl Execution<'_, '_> {
    pub fn step(&mut self) -> Stepped {
        let frame = &*self.frame;
        let instruction = frame
            .code
            .instructions
            .get(frame.pc.index())
            .ok_or_else(|| frame.ill_typed("the pc is outside the code"))?;
        let needed = operand_count(instruction);
        let height = frame.stack.len();
        if height > frame.code.max_stack as usize {
            return Err(
                frame.ill_typed(format!("the stack has {height} slots, and its limit is {}", frame.code.max_stack))
            );
        }
        if height < needed {
            return Err(frame.ill_typed(format!("expected {needed} operands, found {height}")));
        }
        self.execute(instruction)
    }

    /// Runs an instruction whose operands are on the stack.
    pub fn execute(&mut self, instruction: &Instruction) -> Stepped {
        use Instruction as I;
        let frame = &*self.frame;
        let needed = operand_count(instruction);
        let height = frame.stack.len();
        match instruction {
            I::Load(register) => {
                let value = (*self.register(*register)?)
                    .ok_or_else(|| self.frame.ill_typed("the register was never written"))?;
                self.replace(0, [value])
            }
            I::Store(register) => {
                *self.register(*register)? = Some(self.operand(0));
                self.replace(1, [])
            }
            I::Push(constant) => {
                let bits = self.machine.constant(constant).map_err(|fault| self.unlinked(fault))?;
                self.replace(0, [Value::new(constant.ty(), bits)])
            }
            I::Pop => self.replace(1, []),
            I::Dup => self.replace(0, [self.operand(0)]),
            I::Swap => self.replace(2, [self.operand(0), self.operand(1)]),
            I::DupUnder { count, .. } => {
                let copied = self.frame.stack[height - usize::from(*count)..].to_vec();
                self.frame.stack.splice(height - needed..height - needed, copied);
                self.replace(0, [])
            }

            I::BinOp(op) => self.binary(*op),
            I::Negate => {
                let (ty, bits) = self.number()?;
                self.replace(1, [Value::new(ty, operators::negate(ty, bits))])
            }
            I::Convert(to) if to.is_numeric() => {
                let (ty, bits) = self.number()?;
                self.replace(1, [Value::new(*to, operators::convert(ty, *to, bits))])
            }
            I::Convert(to) => Err(frame.ill_typed(format!("`{to}` is not a numeric type"))),

            I::New(class) => self.new_object(Type::class(*class)),
            I::NewArray(element) => {
                let length = self.int(0)?;
                let class = self.class(element.array())?;
                let array = self.machine.new_array(class, length)?;
                self.replace(1, [Value::Reference(array)])
            }
            I::ALoad => {
                let (array, element) = self.array(1)?;
                let index = self.int(0)?;
                let bits = self.machine.load_element(array, index)?;
                self.replace(2, [Value::new(element, bits)])
            }
            I::AStore => self.store_element(),
            I::ALength => {
                let length = self.machine.array_length(self.array(0)?.0)?;
                self.replace(1, [Value::new(Type::INT, length)])
            }
            I::Checkcast(ty) => self.cast(*ty),
            I::Instanceof(ty) => {
                let object = self.reference(0)?;
                let class = self.class(*ty)?;
                let result = self.machine.is_instance(object, class);
                self.replace(1, [Value::boolean(result)])
            }

            I::Getfield(field) | I::Getstatic(field) | I::Putfield(field) | I::Putstatic(field) | I::Cas(field) => {
                self.access_field(instruction, *field, needed)
            }
            I::Invoke { name, .. } => self.invoke_by_name(*name, needed),
            I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => {
                self.invoke(instruction, method)
            }
            I::InvokeOpaque(call) => self.invoke_call_site(call),

            I::Return => {
                let result = self.typed(0, self.frame.method.result)?;
                self.frame.check_leaving(self.machine)?;
                Ok(Step::Return(result))
            }
            I::Goto(target) => self.jump(0, *target),
            I::IfFalse(target) => {
                let condition = self.typed(0, self.frame.method.stack_type(Type::BOOLEAN))?;
                self.jump(1, if condition.bits() == 0 { *target } else { self.frame.pc.next() })
            }
            I::Switch(table) => {
                let key = self.int(0)?;
                self.jump(1, table.cases.iter().find(|case| case.0 == key).map_or(table.default, |case| case.1))
            }
            I::ThrowExc => match self.object(0, Type::class(names::throwable()))? {
                Ref::NULL => Err(VmException::null(NullUse::Throw).into()),
                exception => Ok(Step::Throw(exception)),
            },
            I::MEnter => {
                self.machine.enter(self.reference(0)?)?;
                self.frame.held += 1;
                self.replace(1, [])
            }
            I::MExit => self.exit_monitor(),
        }
    }

    /// Completes the instruction: takes its operands off the stack, and puts its results there.
    fn replace<const N: usize>(&mut self, operands: usize, results: [Value; N]) -> Stepped {
        let results = results.map(|value| self.frame.internal(value));
        self.frame.stack.truncate(self.frame.stack.len() - operands);
        self.frame.stack.extend(results);
        self.frame.pc = self.frame.pc.next();
        Ok(Step::Next)
    }

    fn jump(&mut self, operands: usize, target: Pc) -> Stepped {
        self.frame.stack.truncate(self.frame.stack.len() - operands);
        let is_backward = target <= self.frame.pc;
        self.frame.pc = target;
        Ok(if is_backward { Step::Loop } else { Step::Next })
    }

    /// The operand this far below the top.
    pub(super) fn operand(&self, depth: usize) -> Value {
        self.frame.stack[self.frame.stack.len() - 1 - depth]
    }

    fn mismatch(&self, expected: impl std::fmt::Display, found: Value) -> Stop {
        self.frame.ill_typed(format!("expected {expected}, found `{}`", found.ty(self.machine)))
    }

    /// An operand that goes where this type is declared: the paper's `:≤`.
    pub(super) fn typed(&mut self, depth: usize, declared: Type) -> Result<Value, Stop> {
        let value = self.operand(depth);
        let expected = self.frame.method.stack_type(declared);
        let conforms = match value {
            Value::Primitive(ty, _) => ty == expected,
            Value::Reference(object) => {
                let linker = &self.machine.linker;
                let class = self.machine.state.heap.class_of(object);
                let test = || linker.program.is_assignable(linker[class].ty, expected);
                *self.engine.conforming.entry((class, expected)).or_insert_with(test)
            }
        };
        match declared {
            _ if !conforms => Err(self.mismatch(format_args!("`{expected}`"), value)),
            Type::BOOLEAN => Ok(Value::boolean(value.bits() & 1 == 1)),
            _ => Ok(value),
        }
    }

    pub(super) fn object(&mut self, depth: usize, declared: Type) -> Result<Ref, Stop> {
        Ok(Ref::from_bits(self.typed(depth, declared)?.bits()))
    }

    fn int(&mut self, depth: usize) -> Result<i32, Stop> {
        Ok(self.typed(depth, Type::INT)?.bits() as i32)
    }

    pub(super) fn reference(&self, depth: usize) -> Result<Ref, Stop> {
        match self.operand(depth) {
            Value::Reference(object) => Ok(object),
            value => Err(self.mismatch("a reference", value)),
        }
    }

    /// An array or null, and its element type.
    fn array(&self, depth: usize) -> Result<(Ref, Type), Stop> {
        let value = self.operand(depth);
        match (value, value.ty(self.machine).element()) {
            (Value::Reference(array), Some(element)) => Ok((array, element)),
            (Value::Reference(Ref::NULL), None) => Ok((Ref::NULL, Type::NULL)),
            _ => Err(self.mismatch("an array", value)),
        }
    }

    fn number(&self) -> Result<(Type, u64), Stop> {
        match self.operand(0) {
            Value::Primitive(ty, bits) if ty.is_numeric() => Ok((ty, bits)),
            value => Err(self.mismatch("a number", value)),
        }
    }

    fn register(&mut self, register: Register) -> Result<&mut Option<Value>, Stop> {
        if register.index() >= self.frame.registers.len() {
            return Err(self.frame.ill_typed(format!("the method has {} registers", self.frame.registers.len())));
        }
        Ok(&mut self.frame.registers[register.index()])
    }

    /// What is missing is a linkage error in a class file, and a type error anywhere else.
    pub(super) fn unlinked(&self, fault: VmException) -> Stop {
        if self.frame.method.class.flags.contains(ClassFlags::JVM_LINKAGE) {
            return fault.into();
        }
        self.frame.ill_typed(format!("`{}` is not declared", fault.message.unwrap_or_default()))
    }

    fn class(&mut self, ty: Type) -> Result<ClassId, Stop> {
        self.machine.linker.class(ty).map_err(|fault| self.unlinked(fault))
    }

    /// The step that has to come before this frame uses a class. A static method's own class has had it.
    pub(super) fn initialization(&mut self, class: ClassId) -> Option<Step> {
        let method = self.frame.method;
        if method.is_static() && self.machine.linker[class].ty == Type::class(method.class.name) {
            return None;
        }
        let (initializer, mirror) = self.machine.initializer_call(class)?;
        Some(Step::Initialize(initializer, mirror))
    }

    fn binary(&mut self, op: BinOp) -> Stepped {
        let left = self.operand(1);
        let right = self.operand(0);
        let left_type = left.ty(self.machine);
        let right_type = right.ty(self.machine);
        let Some(ty) = op.result_type(left_type, right_type) else {
            return Err(self.frame.ill_typed(format!("it does not take `{left_type}` and `{right_type}`")));
        };
        let bits = if left_type == right_type || !matches!(op, BinOp::Eq | BinOp::NotEq) {
            operators::binary(op, left_type, left.bits(), right.bits()).ok_or_else(VmException::division_by_zero)?
        } else {
            u64::from(op == BinOp::NotEq)
        };
        self.replace(2, [Value::new(ty, bits)])
    }

    fn new_object(&mut self, ty: Type) -> Stepped {
        let class = self.class(ty)?;
        if let Some(step) = self.initialization(class) {
            return Ok(step);
        }
        let object = self.machine.new_instance(class)?;
        self.replace(0, [Value::Reference(object)])
    }

    fn store_element(&mut self) -> Stepped {
        let (array, element) = self.array(2)?;
        let index = self.int(1)?;
        let mut value = self.operand(0);
        if element == Type::BOOLEAN && value.ty(self.machine) == self.frame.method.stack_type(element) {
            value = self.typed(0, element)?;
        }
        self.machine.store_element(array, index, value.bits(), value.ty(self.machine))?;
        self.replace(3, [])
    }

    fn cast(&mut self, ty: Type) -> Stepped {
        let class = self.class(ty)?;
        match self.operand(0) {
            Value::Reference(object) if ty.is_reference() => self.machine.check_cast(object, class)?,
            Value::Primitive(found, _) if found == self.frame.method.stack_type(ty) => {}
            value => return Err(VmException::cast(self.machine.linker.program, value.ty(self.machine), ty).into()),
        }
        self.replace(0, [])
    }

    fn access_field(&mut self, instruction: &Instruction, reference: FieldRef, operands: usize) -> Stepped {
        let field: FieldId = self.machine.linker.field(reference).map_err(|fault| self.unlinked(fault))?;
        let LinkedField { handle, class, .. } = self.machine.linker[field];
        let is_static = matches!(instruction, Instruction::Getstatic(_) | Instruction::Putstatic(_));
        if is_static != handle.is_static() {
            return Err(self.frame.ill_typed(format!("`{handle}` is {}static", if is_static { "not " } else { "" })));
        }
        if is_static && let Some(step) = self.initialization(class) {
            return Ok(step);
        }
        let object = if is_static { Ref::NULL } else { self.object(operands - 1, Type::class(handle.class.name))? };
        match instruction {
            Instruction::Getfield(_) | Instruction::Getstatic(_) => {
                let bits = self.machine.get_field(object, field)?;
                self.replace(operands, [Value::new(handle.ty, bits)])
            }
            Instruction::Cas(_) if !handle.is_volatile() => {
                Err(self.frame.ill_typed(format!("`{handle}` is not volatile")))
            }
            Instruction::Cas(_) => {
                let expected = self.typed(1, handle.ty)?;
                let value = self.typed(0, handle.ty)?;
                let swapped = self.machine.compare_and_set(object, field, expected.bits(), value.bits())?;
                self.replace(operands, [Value::boolean(swapped)])
            }
            _ => {
                let value = self.typed(0, handle.ty)?;
                self.machine.put_field(object, field, value.bits())?;
                self.replace(operands, [])
            }
        }
    }

    fn exit_monitor(&mut self) -> Stepped {
        let result = self.machine.exit(self.reference(0)?);
        if self.machine.settings.monitors_are_balanced && (result.is_err() || self.frame.held == 0) {
            return Err(self.frame.objection(Kind::Lock, "this frame does not hold the monitor").into());
        }
        result?;
        self.frame.held = self.frame.held.saturating_sub(1);
        self.replace(1, [])
    }
}
