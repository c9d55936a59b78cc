//! Constants, allocation, casts, fields and elements.

use super::Translator;
use crate::engine::aggressive::ir::{Failure, Number, Op, Operand};
use crate::engine::linker::{FieldId, FieldPlace, LinkedField};
use crate::engine::{Initialization, Machine, VmException};
use crate::heap::{ClassId, Storage};
use crate::program::{Constant, FieldRef, Instruction, Type};
use crate::verifier::TypeState;

impl Translator<'_, '_> {
    pub(super) fn object_instruction(
        &mut self,
        instruction: &Instruction,
        state: &TypeState,
    ) -> Result<(), VmException> {
        use Instruction as I;
        let top = |depth: usize| state.stack[state.stack.len() - 1 - depth];
        match instruction {
            I::Push(constant) => self.constant(constant)?,
            I::New(name) => {
                let class = self.machine.linker.class(Type::class(*name))?;
                self.initialize(class, state);
                let map = self.safepoint(state);
                let words = self.machine.linker.instance_words(class) as u32;
                let target = self.push_result();
                self.emit_at_safepoint(Op::New { target, class, words }, map);
            }
            I::NewArray(element) => {
                let class = self.machine.linker.class(element.array())?;
                let map = self.safepoint(state);
                let length = self.pop_slot();
                let target = self.push_result();
                let storage = Storage::of_element(*element);
                self.emit_at_safepoint(Op::NewArray { target, class, storage, length }, map);
            }
            I::Checkcast(ty) => self.cast(top(0), *ty)?,
            I::Instanceof(ty) => {
                let class = self.machine.linker.class(*ty)?;
                let object = self.pop_slot();
                let target = self.push_result();
                self.emit(Op::InstanceOf { target, object, class });
            }
            I::ALength => {
                let array = self.pop_slot();
                let target = self.push_result();
                self.emit(Op::Load { target, number: Number::Int, source: Operand::Length(array) });
            }
            I::ALoad => {
                let element = top(1).element().unwrap_or(Type::NULL);
                let map = self.observation_point(state, false);
                let source = self.pop_element(element);
                let target = self.push_result();
                self.emit_access(Op::Load { target, number: Number::of(element), source }, map);
            }
            I::AStore => self.store_element(top(2).element().unwrap_or(Type::NULL), top(0), state),
            I::Getfield(field) | I::Getstatic(field) => self.get_field(*field, state)?,
            I::Putfield(field) | I::Putstatic(field) => self.put_field(*field, top(0), state)?,
            I::Cas(field) => self.compare_and_set(*field, state)?,

            _ => unreachable!("{instruction:?} names no class or field"),
        }
        Ok(())
    }

    fn constant(&mut self, constant: &Constant) -> Result<(), VmException> {
        let linker = &mut self.machine.linker;
        let slot = match constant {
            Constant::String(text) => linker.literal_slot(text),
            Constant::Class(ty) => {
                let class = linker.class(*ty)?;
                linker[class].mirror
            }
            _ => {
                let bits = Machine::primitive_constant(constant).expect("only strings and classes are objects");
                self.stack.push(Operand::Constant(bits));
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
            let map = self.safepoint(state);
            let frame = self.stack_slot(self.stack.len());
            self.out.use_slot(frame);
            let is_observed = self.is_observed() && self.machine.settings.recording;
            self.out.emit(Op::Initialize { class, frame }, self.position, Some(map), is_observed);
        }
    }

    fn cast(&mut self, from: Type, to: Type) -> Result<(), VmException> {
        let class = self.machine.linker.class(to)?;
        let program = self.verified.program();
        if from.is_reference() && to.is_reference() {
            // The verifier lets any reference pass for an interface, so its word on one is no proof.
            let is_certain =
                program.is_subtype(from, to) && !to.base_class().is_some_and(|name| program.is_interface(name));
            if !is_certain {
                let object = self.pop_slot();
                let target = self.push_result();
                self.emit(Op::CheckCast { target, object, class });
            }
        } else if from.is_reference() {
            let object = self.pop_slot();
            self.emit(Op::Fail(Failure::Cast(object, to)));
        } else if from != self.method.stack_type(to) {
            self.emit(Op::Fail(Failure::Throw(Box::new(VmException::cast(program, from, to)))));
        }
        Ok(())
    }

    fn pop_element(&mut self, element: Type) -> Operand {
        let index = self.pop_slot();
        let array = self.pop_slot();
        Operand::Element { array, index, storage: Storage::of_element(element) }
    }

    /// The paper's verifier does not compare `ty`, the value's type, with the array's `element`.
    fn store_element(&mut self, element: Type, mut ty: Type, state: &TypeState) {
        if self.is_int_boolean(element) && ty == Type::INT {
            self.convert(ty, element);
            ty = element;
        }
        let map = self.observation_point(state, false);
        let value = self.pop();
        let at = self.stack.len();
        let place = self.pop_element(element);
        let may_fit = if ty.is_reference() { element.is_reference() } else { ty == element.on_stack() };
        if !may_fit {
            self.emit(Op::Fail(Failure::Store { place, value, ty }));
            return;
        }
        match self.find_update(place, value, at, element) {
            Some(update) => self.emit_update(place, update),
            None => self.emit_access(Op::Store { place, value, ty }, map),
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

    fn link_field(&mut self, reference: FieldRef, state: &TypeState) -> Result<FieldId, VmException> {
        let field = self.machine.linker.field(reference)?;
        let LinkedField { handle, class, .. } = self.machine.linker[field];
        if handle.is_static() {
            self.initialize(class, state);
        }
        Ok(field)
    }

    fn get_field(&mut self, reference: FieldRef, state: &TypeState) -> Result<(), VmException> {
        let field = self.link_field(reference, state)?;
        let handle = self.machine.linker[field].handle;
        if let Some(constant) = self.machine.linker[field].constant() {
            return self.constant(constant);
        }
        // A class's initialisation orders every read of its constants.
        let is_constant = handle.is_static() && handle.is_final();
        let map = if is_constant { None } else { self.observation_point(state, !handle.is_volatile()) };
        let source = self.pop_field(field);
        let target = self.push_result();
        self.emit_access(Op::Load { target, number: Number::of(handle.ty), source }, map);
        Ok(())
    }

    fn put_field(&mut self, reference: FieldRef, ty: Type, state: &TypeState) -> Result<(), VmException> {
        let field = self.link_field(reference, state)?;
        let handle = self.machine.linker[field].handle;
        self.narrow(handle.ty);
        let is_plain_field = !ty.is_reference() && !handle.is_volatile();
        let map = self.observation_point(state, is_plain_field);
        let value = self.pop();
        let at = self.stack.len();
        let place = self.pop_field(field);
        match self.find_update(place, value, at, handle.ty) {
            Some(update) => self.emit_update(place, update),
            None => self.emit_access(Op::Store { place, value, ty }, map),
        }
        Ok(())
    }

    /// Cuts the `int` on top of the stack to fit a field of this type.
    fn narrow(&mut self, declared: Type) {
        if !declared.is_reference() && self.method.stack_type(declared) != declared {
            self.convert(Type::INT, declared);
        }
    }

    fn compare_and_set(&mut self, reference: FieldRef, state: &TypeState) -> Result<(), VmException> {
        let field = self.link_field(reference, state)?;
        let declared = self.machine.linker[field].handle.ty;
        self.narrow(declared);
        if self.is_int_boolean(declared) {
            self.rearrange(2, &[1, 0]);
            self.narrow(declared);
            self.rearrange(2, &[1, 0]);
        }
        let map = self.observation_point(state, false);
        let value = self.pop_slot();
        let expected = self.pop_slot();
        let place = self.pop_field(field);
        let target = self.push_result();
        self.emit_access(Op::CompareAndSet { target, place, expected, value }, map);
        Ok(())
    }
}
