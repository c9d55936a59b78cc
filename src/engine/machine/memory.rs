//! Fields and elements, with their run-time checks. Each access may be a switch point and may be logged.

use std::ops::Range;

use super::{Machine, Pending};
use crate::engine::action::{Access, AccessKind, AccessMode, Action, Cell, Owner, Variable};
use crate::engine::linker::{FieldId, FieldPlace, LinkedField};
use crate::engine::{Assumption, NullUse, Stop, Switching, VmException};
use crate::heap::{Ref, Storage};
use crate::program::{Type, operators};

/// A cell that has passed its checks.
#[derive(Clone, Copy)]
pub(super) struct Location {
    object: Ref,
    place: FieldPlace,
    storage: Storage,
    pub variable: Variable,
    pub ty: Type,
    pub volatile: bool,
}

impl Machine<'_> {
    /// The object is ignored for a static field.
    pub fn get_field(&mut self, object: Ref, field: FieldId) -> Result<u64, Stop> {
        let handle = self.linker[field].handle;
        if let Some(constant) = self.linker[field].constant() {
            return Ok(self.constant(constant)?);
        }
        let target = self.field_target(object, field, NullUse::Read(handle.name))?;
        let value = self.read(target)?;
        if target.storage == Storage::Reference && self.is_observing() && self.is_lent(target.object) {
            self.lend(Ref::from_bits(value));
        }
        Ok(value)
    }

    pub fn put_field(&mut self, object: Ref, field: FieldId, value: u64) -> Result<(), Stop> {
        let target = self.field_target(object, field, NullUse::Assign(self.linker[field].handle.name))?;
        self.write(target, value)?;
        if self.is_recording() && field == self.linker.gate_layout().owner_field {
            self.record(|machine| Action::Own { lock: machine.shown(object), held: value != 0 });
        }
        Ok(())
    }

    pub fn compare_and_set(&mut self, object: Ref, field: FieldId, expected: u64, value: u64) -> Result<bool, Stop> {
        let target = self.field_target(object, field, NullUse::Assign(self.linker[field].handle.name))?;
        self.swap(target, expected, value)
    }

    pub(super) fn swap(&mut self, target: Location, expected: u64, value: u64) -> Result<bool, Stop> {
        let pending = self.pending_access(target);
        self.visible(pending)?;
        self.note_read(target.variable);
        let previous = self.load(target);
        if previous == expected {
            let value = self.store(target, value);
            self.record_access(AccessKind::Update, target, previous, value);
        } else {
            self.record_access(AccessKind::Read, target, previous, previous);
        }
        Ok(previous == expected)
    }

    pub fn array_length(&self, array: Ref) -> Result<u64, VmException> {
        if array.is_null() { Err(VmException::null(NullUse::Length)) } else { Ok(self.state.heap.length(array) as u64) }
    }

    pub fn load_element(&mut self, array: Ref, index: i32) -> Result<u64, Stop> {
        let target = self.element_target(array, index, NullUse::LoadElement)?;
        self.read(target)
    }

    /// `ty` is the value's type on the stack, which the paper's verifier does not compare with the array's.
    pub fn store_element(&mut self, array: Ref, index: i32, value: u64, ty: Type) -> Result<(), Stop> {
        let target = self.element_target(array, index, NullUse::StoreElement)?;
        if !ty.is_reference() || !target.ty.is_reference() {
            if ty != target.ty.on_stack() {
                let value_type = if ty.is_reference() { self.type_of(Ref::from_bits(value)) } else { ty };
                return Err(VmException::array_store(value_type).into());
            }
        } else if let Some(element) = self.linker[self.state.heap.class_of(array)].element {
            let object = Ref::from_bits(value);
            if !object.is_null() && !self.is_instance(object, element) {
                return Err(VmException::array_store(self.type_of(object)).into());
            }
        }
        self.write(target, value)
    }

    /// Stops before a native method's access to the elements of these arrays, if that is visible.
    pub fn before_elements(&mut self, arrays: &[Ref]) -> Result<(), Stop> {
        let is_visible = |&array: &Ref| {
            self.is_watched(Variable::Element(self.state.heap.class_of(array))) && self.owner(array) != Owner::Library
        };
        if self.is_observing() && arrays.iter().any(is_visible) {
            self.visible(Pending::Step)?;
        }
        Ok(())
    }

    /// Logs a copy that a native method is about to make, as single reads and writes.
    pub fn record_copy(&mut self, source: Ref, range: Range<usize>, target: Ref, at: usize) {
        if !self.is_recording() {
            return;
        }
        let are_own = [source, target].iter().all(|&array| self.owner(array) == Owner::Library);
        if are_own {
            return;
        }
        for (from, to) in range.zip(at..) {
            let from = self.element(source, from);
            let to = self.element(target, to);
            let value = self.load(from);
            self.record_access(AccessKind::Read, from, value, value);
            let previous = self.load(to);
            self.record_access(AccessKind::Write, to, previous, value);
        }
    }

    /// Logs that a native method reads these elements, or has written them, if they are a caller's.
    pub fn record_lent_elements(&mut self, kind: AccessKind, array: Ref, range: Range<usize>) {
        if !self.is_recording() || !self.is_lent(array) {
            return;
        }
        for index in range {
            let element = self.element(array, index);
            let value = self.load(element);
            self.record_access(kind, element, value, value);
        }
    }

    fn note_read(&mut self, variable: Variable) {
        if let Variable::Field(field) = variable
            && self.is_controlled()
            && self.state.threads.iter().len() > 1
            && self.linker.may_go_unread(field)
        {
            self.observer.fields_read.insert(self.linker[field].key);
        }
    }

    pub(super) fn field_target(&self, object: Ref, field: FieldId, usage: NullUse) -> Result<Location, VmException> {
        let LinkedField { handle, place, storage, .. } = self.linker[field];
        if object.is_null() && !handle.is_static() {
            return Err(VmException::null(usage));
        }
        Ok(Location {
            object,
            place,
            storage,
            variable: Variable::Field(field),
            ty: handle.ty,
            volatile: handle.is_volatile(),
        })
    }

    fn element_target(&self, array: Ref, index: i32, usage: NullUse) -> Result<Location, VmException> {
        let length = self.state.heap.length(array);
        match usize::try_from(index) {
            Ok(index) if index < length => Ok(self.element(array, index)),
            _ if array.is_null() => Err(VmException::null(usage)),
            _ => Err(VmException::index(index, length)),
        }
    }

    pub(super) fn element(&self, array: Ref, index: usize) -> Location {
        let class = self.state.heap.class_of(array);
        let storage = self.element_storage(class);
        let ty = self.linker[class].ty;
        let place = FieldPlace::Instance(storage.element_offset(index));
        let ty = ty.element().unwrap_or(ty);
        Location { object: array, place, storage, variable: Variable::Element(class), ty, volatile: false }
    }

    pub(super) fn read(&mut self, target: Location) -> Result<u64, Stop> {
        let mut stale_value = None;
        if self.is_observing() && self.is_visible(target) {
            let is_weak = self.is_controlled() && (!target.volatile || self.is_watched(target.variable));
            let pending = if is_weak { Pending::Read(self.cell(target)) } else { self.pending_access(target) };
            stale_value = self.visible(pending)?.stale_value;
        }
        self.note_read(target.variable);
        let latest = self.load(target);
        let value = stale_value.unwrap_or(latest);
        self.record_access(AccessKind::Read, target, latest, value);
        Ok(value)
    }

    pub(super) fn write(&mut self, target: Location, value: u64) -> Result<(), Stop> {
        if self.is_observing() && self.is_visible(target) {
            let pending = self.pending_access(target);
            self.visible(pending)?;
        }
        let previous = self.load(target);
        let value = self.store(target, value);
        self.record_access(AccessKind::Write, target, previous, value);
        Ok(())
    }

    fn load(&mut self, target: Location) -> u64 {
        match target.place {
            FieldPlace::Instance(offset) => self.state.heap.load(target.object, offset, target.storage),
            FieldPlace::Static(slot) => *self.static_field(slot),
        }
    }

    /// Returns the value as it was cut to fit.
    fn store(&mut self, target: Location, value: u64) -> u64 {
        let is_narrow = matches!(target.ty, Type::BYTE | Type::CHAR | Type::SHORT);
        let value = if is_narrow { operators::convert(Type::INT, target.ty, value) } else { value };
        match target.place {
            FieldPlace::Instance(offset) => self.state.heap.store(target.object, offset, target.storage, value),
            FieldPlace::Static(slot) => *self.static_field(slot) = value,
        }
        value
    }

    fn pending_access(&mut self, target: Location) -> Pending {
        if self.is_controlled() { Pending::Access(self.cell(target)) } else { Pending::Step }
    }

    fn is_visible(&self, target: Location) -> bool {
        target.volatile || (self.is_watched(target.variable) && self.owner(target.object) != Owner::Library)
    }

    fn is_watched(&self, variable: Variable) -> bool {
        self.settings.switching == Switching::Everywhere
            || self.observer.watched.contains(&self.linker.variable_key(variable))
    }

    fn cell(&mut self, target: Location) -> Cell {
        match target.place {
            FieldPlace::Instance(offset) => Cell::Of(self.object_id(target.object), offset),
            FieldPlace::Static(_) => Cell::Static(self.linker.variable_key(target.variable)),
        }
    }

    fn record_access(&mut self, kind: AccessKind, target: Location, previous: u64, value: u64) {
        if !self.is_recording() {
            return;
        }
        let Location { variable, ty, volatile, .. } = target;
        let mode = if volatile { self.take_mode(variable) } else { AccessMode::Plain };
        let owner = self.owner(target.object);
        // A stored reference is logged all the same: its object may be escaping from a constructor.
        let stores_reference = kind != AccessKind::Read && ty.is_reference();
        if !volatile && owner == Owner::Library && !stores_reference {
            return;
        }
        // Before the first start, a search has nothing to learn from a read.
        if kind == AccessKind::Read && !volatile && self.is_controlled() && self.state.threads.iter().len() == 1 {
            return;
        }
        self.record(|machine| {
            let previous = machine.logged_value(ty, previous);
            let value = machine.logged_value(ty, value);
            let cell = machine.cell(target);
            let visible = machine.is_visible(target);
            Action::Access(Access { kind, cell, variable, ty, volatile, mode, owner, visible, previous, value })
        });
    }

    /// The mode that the library has asked for, of an access to this volatile variable.
    fn take_mode(&mut self, variable: Variable) -> AccessMode {
        let mode = std::mem::take(&mut self.context().next_mode);
        if mode != AccessMode::Volatile {
            self.note_mixed_modes(variable);
        }
        mode
    }

    /// Notes that not all accesses to this variable are volatile, or not all plain. It is watched from then on.
    pub(super) fn note_mixed_modes(&mut self, variable: Variable) {
        let is_shared = self.state.threads.iter().len() > 1;
        if is_shared && self.observer.weakened.insert(variable) {
            self.assume(Assumption::WeakModesAreOrdered);
            // A search starts again to watch it, since that changes its states. A single run can do so at once.
            if !self.is_controlled() {
                self.observer.watched.insert(self.linker.variable_key(variable));
            }
        }
    }

    /// A log outlasts collections, so it names an object by its id.
    fn logged_value(&mut self, ty: Type, bits: u64) -> u64 {
        if ty.is_reference() { self.object_id(Ref::from_bits(bits)).0.into() } else { bits }
    }

    /// Logs that a constructor whose class has final fields begins on this object, or ends.
    pub fn record_construction(&mut self, object: Ref, ends: bool) {
        self.record(|machine| {
            let object = machine.object_id(object);
            if ends { Action::Freeze(object) } else { Action::Construct(object) }
        });
    }
}
