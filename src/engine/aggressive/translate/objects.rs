//! Constants, allocation, casts, fields and elements.

use super::Translator;
use crate::engine::aggressive::ir::{Failure, Number, Op, Operand, Position};
use crate::engine::linker::{FieldId, FieldPlace, LinkedField};
use crate::engine::{Fault, Initialization, Machine};
use crate::heap::{ClassId, Storage};
use crate::program::{BinOp, Constant, FieldRef, Instruction, Type};
use crate::verifier::TypeState;

/// How far back the load of `x` may lie in `x op= e`.
const UPDATE_WINDOW: usize = 8;

impl Translator<'_, '_> {
    pub(super) fn object_instruction(&mut self, instruction: &Instruction, state: &TypeState) -> Result<(), Fault> {
        use Instruction as I;
        let top = |depth: usize| state.stack[state.stack.len() - 1 - depth];
        match instruction {
            I::Push(constant) => self.constant(constant)?,
            I::New(name) => {
                let class = self.machine.linker.class(Type::class(*name))?;
                self.initialize(class, state);
                let (map, words) = (self.safepoint(state), self.machine.linker.instance_words(class) as u32);
                let target = self.push_result();
                self.emit_at_safepoint(Op::New { target, class, words }, map);
            }
            I::NewArray(element) => {
                let class = self.machine.linker.class(element.array())?;
                let (map, length, target) = (self.safepoint(state), self.pop_slot(), self.push_result());
                self.emit_at_safepoint(
                    Op::NewArray { target, class, storage: Storage::of_element(*element), length },
                    map,
                );
            }
            I::Checkcast(ty) => self.cast(top(0), *ty)?,
            I::Instanceof(ty) => {
                let class = self.machine.linker.class(*ty)?;
                let (object, target) = (self.pop_slot(), self.push_result());
                self.emit(Op::InstanceOf { target, object, class });
            }
            I::ALength => {
                let (array, target) = (self.pop_slot(), self.push_result());
                self.emit(Op::Load { target, number: Number::Int, source: Operand::Length(array) });
            }
            I::ALoad => {
                let (element, map) = (top(1).element().unwrap_or(Type::NULL), self.observation_point(state, false));
                let (source, target) = (self.pop_element(element), self.push_result());
                self.emit_access(Op::Load { target, number: Number::of(element), source }, map);
            }
            I::AStore => self.store_element(top(2).element().unwrap_or(Type::NULL), top(0), state),
            I::Getfield(field) | I::Getstatic(field) => self.get_field(*field, state)?,
            I::Putfield(field) | I::Putstatic(field) => self.put_field(*field, top(0), state)?,
            I::Cas(field) => self.compare_and_set(*field, state)?,
            I::InvokeOpaque(call) => return Err(Fault::new("BootstrapMethodError", call.description)),
            _ => unreachable!("{instruction:?} names no class or field"),
        }
        Ok(())
    }

    fn constant(&mut self, constant: &Constant) -> Result<(), Fault> {
        let linker = &mut self.machine.linker;
        let slot = match constant {
            Constant::String(text) => linker.literal_slot(text),
            Constant::Class(ty) => linker.class(*ty).map(|class| linker[class].mirror)?,
            _ => {
                self.stack.extend(Machine::primitive_constant(constant).map(Operand::Constant));
                return Ok(());
            }
        };
        let target = self.push_result();
        self.emit(Op::Literal { target, constant: constant.clone(), slot });
        Ok(())
    }

    /// Emits the check that a class has been initialised, unless that is certain.
    pub(super) fn initialize(&mut self, class: ClassId, state: &TypeState) {
        let linked = &self.machine.linker[class];
        let is_own = self.method.is_static() && linked.ty == Type::class(self.method.class.name);
        // A log needs every use of the class, and a search comes back to states before its initialisation.
        let is_done = !self.machine.settings.recording && self.machine.initialization(class) == Initialization::Done;
        if linked.needs_initialization && !is_own && !is_done {
            let (map, frame) = (self.safepoint(state), self.stack_slot(self.stack.len()));
            self.out.use_slot(frame);
            let is_observed = self.is_observed && self.machine.settings.recording;
            self.out.emit(Op::Initialize { class, frame }, self.position, Some(map), is_observed);
        }
    }

    fn cast(&mut self, from: Type, to: Type) -> Result<(), Fault> {
        let (class, program) = (self.machine.linker.class(to)?, self.verified.program());
        if from.is_reference() && to.is_reference() {
            // The verifier lets any reference pass for an interface, so its word on one is no proof.
            let is_certain =
                program.is_subtype(from, to) && !to.base_class().is_some_and(|name| program.is_interface(name));
            if !is_certain {
                let (object, target) = (self.pop_slot(), self.push_result());
                self.emit(Op::CheckCast { target, object, class });
            }
        } else if from.is_reference() {
            let object = self.pop_slot();
            self.emit(Op::Fail(Failure::Cast(object, to)));
        } else if from != self.method.stack_type(to) {
            self.emit(Op::Fail(Failure::Throw(Box::new(Fault::cast(program, from, to)))));
        }
        Ok(())
    }

    fn pop_element(&mut self, element: Type) -> Operand {
        let (index, array) = (self.pop_slot(), self.pop_slot());
        Operand::Element { array, index, storage: Storage::of_element(element) }
    }

    fn store_element(&mut self, element: Type, mut ty: Type, state: &TypeState) {
        if self.is_int_boolean(element) && ty == Type::INT {
            self.convert(ty, element);
            ty = element;
        }
        let (map, value) = (self.observation_point(state, ty.is_reference()), self.pop());
        let place = self.pop_element(element);
        if ty.is_reference() != element.is_reference() || !ty.is_reference() && ty != element.on_stack() {
            return self.emit(Op::Fail(Failure::Store { place, value, ty }));
        }
        if !self.fold_update(place, value, self.stack.len() + 2, element) {
            self.emit_access(Op::Store { place, value, ty }, map);
        }
    }

    /// Pops the object, if the field has one.
    fn pop_field(&mut self, field: FieldId) -> Operand {
        let LinkedField { place, storage, .. } = self.machine.linker[field];
        match place {
            FieldPlace::Instance(offset) => Operand::Field { object: self.pop_slot(), field, offset, storage },
            FieldPlace::Static(slot) => Operand::Static { field, slot },
        }
    }

    fn link_field(&mut self, reference: FieldRef, state: &TypeState) -> Result<FieldId, Fault> {
        let field = self.machine.linker.field(reference)?;
        let LinkedField { handle, class, .. } = self.machine.linker[field];
        if handle.is_static() {
            self.initialize(class, state);
        }
        Ok(field)
    }

    fn get_field(&mut self, reference: FieldRef, state: &TypeState) -> Result<(), Fault> {
        let field = self.link_field(reference, state)?;
        let handle = self.machine.linker[field].handle;
        if let Some(constant) = handle.declaration.constant.as_ref().filter(|_| handle.is_static() && handle.is_final())
        {
            return self.constant(constant);
        }
        // A class's initialisation orders every read of its constants.
        let is_constant = handle.is_static() && handle.is_final();
        let map = if is_constant { None } else { self.observation_point(state, handle.is_volatile()) };
        let (source, target) = (self.pop_field(field), self.push_result());
        self.emit_access(Op::Load { target, number: Number::of(handle.ty), source }, map);
        Ok(())
    }

    fn put_field(&mut self, reference: FieldRef, ty: Type, state: &TypeState) -> Result<(), Fault> {
        let field = self.link_field(reference, state)?;
        let declared = self.machine.linker[field].handle.ty;
        self.narrow(declared);
        let map = self.observation_point(state, ty.is_reference() || self.machine.linker[field].handle.is_volatile());
        let (value, at) = (self.pop(), self.stack.len());
        let place = self.pop_field(field);
        if !self.fold_update(place, value, at, declared) {
            self.emit_access(Op::Store { place, value, ty }, map);
        }
        Ok(())
    }

    /// Cuts the `int` on top of the stack to fit a field of this type.
    fn narrow(&mut self, declared: Type) {
        if !declared.is_reference() && self.method.stack_type(declared) != declared {
            self.convert(Type::INT, declared);
        }
    }

    fn compare_and_set(&mut self, reference: FieldRef, state: &TypeState) -> Result<(), Fault> {
        let field = self.link_field(reference, state)?;
        let declared = self.machine.linker[field].handle.ty;
        self.narrow(declared);
        if self.is_int_boolean(declared) {
            self.rearrange(2, &[1, 0]);
            self.narrow(declared);
            self.rearrange(2, &[1, 0]);
        }
        let (map, value, expected) = (self.observation_point(state, true), self.pop_slot(), self.pop_slot());
        let (place, target) = (self.pop_field(field), self.push_result());
        self.emit_access(Op::CompareAndSet { target, place, expected, value }, map);
        Ok(())
    }

    /// Turns the load, the operation and the store of `place op= e` into one instruction.
    /// `value` was popped from position `at`.
    fn fold_update(&mut self, place: Operand, value: Operand, at: usize, declared: Type) -> bool {
        let (slot, position) = (self.stack_slot(at), self.position);
        if self.is_observed
            || !self.is_temporary(value, at)
            || !matches!(declared, Type::INT | Type::LONG | Type::DOUBLE)
        {
            return false;
        }
        let Some(last) = self.out.producer(slot) else { return false };
        let (Op::Binary { op, number, left, right, .. }, blamed) = (last.op.clone(), last.position) else {
            return false;
        };
        let is_update =
            matches!(op, BinOp::Add | BinOp::Subtract | BinOp::Mult | BinOp::BinAnd | BinOp::BinOr | BinOp::BinXor);
        if !is_update || !right.is_simple() || right.reads(slot) || place.reads(slot) {
            return false;
        }
        let blamed = if left == place {
            Some(blamed)
        } else {
            (left == value).then(|| self.take_earlier_load(place, at)).flatten()
        };
        let Some(blamed) = blamed else { return false };
        self.out.instructions.pop();
        // The store cannot throw if the load did not.
        self.out.emit(
            Op::Update { place, op, number, value: right },
            if place.can_throw() { blamed } else { position },
            None,
            false,
        );
        true
    }

    /// Removes the load of `place` into position `at`, if it can be put off until after the last instruction.
    fn take_earlier_load(&mut self, place: Operand, at: usize) -> Option<Position> {
        let slot = self.stack_slot(at);
        let is_safe = match place {
            Operand::Field { object, .. } => self.out.receivers.contains(&object),
            _ => !place.can_throw(),
        };
        let recent = self.out.recent();
        for distance in 2..=recent.len().min(UPDATE_WINDOW) {
            let earlier = &recent[recent.len() - distance];
            let (target, sources) = match earlier.op {
                Op::Load { target, source, .. } if target == slot && source == place => {
                    return Some(self.out.instructions.remove(self.out.instructions.len() - distance).position);
                }
                Op::Load { target, source, .. } => (target, [source; 2]),
                Op::Unary { target, source, .. } => (target, [Operand::Slot(source); 2]),
                Op::Binary { target, op, left, right, .. } if is_safe || !matches!(op, BinOp::Div | BinOp::Mod) => {
                    (target, [left, right])
                }
                _ => return None,
            };
            if target <= slot || sources.iter().any(|source| source.reads(slot) || source.can_throw() && !is_safe) {
                return None;
            }
        }
        None
    }
}
