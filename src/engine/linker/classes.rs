//! Linking a class: its layout, its statics, and whether it has to be initialised.

use super::{FieldId, FieldPlace, Key, LinkedField, LinkedStatic, Linker, Mark, StaticSlot};
use crate::engine::VmException;
use crate::heap::{ClassId, HEADER_BYTES, Offset, Shape, Storage};
use crate::program::{Class, Origin, Symbol, Type, names};

/// The size of the cells that [`Mark::VmCells`] reserves.
const VM_CELL_BYTES: u32 = 8;

pub struct LinkedClass<'p> {
    pub ty: Type,
    pub key: Key,
    /// `None` for arrays and primitive types.
    pub declaration: Option<&'p Class>,
    pub element: Option<ClassId>,
    /// Whether it has a static initialiser, or one has to run before its first use.
    pub needs_initialization: bool,
    pub is_library: bool,
    /// Whether it or a superclass has [`Mark::LockedByJdk`].
    pub is_locked_by_jdk: bool,
    /// Where its `Class` object is kept, once there is one.
    pub mirror: StaticSlot,
    /// Its own fields have consecutive ids from this one on.
    pub(super) first_field: FieldId,
    instance_bytes: u32,
}

impl<'p> Linker<'p> {
    pub fn class(&mut self, ty: Type) -> Result<ClassId, VmException> {
        if let Some(&id) = self.class_ids.get(&ty) {
            return Ok(id);
        }
        if let Some(element) = ty.element() {
            let shape = Shape::Array(Storage::of_element(element));
            let element = self.class(element)?;
            let id = self.add_class(ty, shape);
            self.classes[id.index()].element = Some(element);
            return Ok(id);
        }
        let Some(name) = ty.class_name() else { return Ok(self.link_scalar(ty)) };
        if let Some(fault) = self.program.link_fault(name) {
            return Err(VmException::unlinkable(self.program, fault));
        }
        let is_new = |class: &&Class| !self.class_ids.contains_key(&Type::class(class.name));
        let unlinked: Vec<_> = self.program.superclasses(name).take_while(is_new).collect();
        for class in unlinked.into_iter().rev() {
            self.link_class(class);
        }
        Ok(self.class_ids[&ty])
    }

    /// `None` if nothing has needed it yet.
    pub fn linked_class(&self, ty: Type) -> Option<ClassId> {
        self.class_ids.get(&ty).copied()
    }

    /// The fields that a class itself declares, in order.
    pub fn own_fields(&self, class: ClassId) -> impl Iterator<Item = FieldId> + use<> {
        let first = self[class].first_field.0;
        let count = self[class].declaration.map_or(0, |class| class.fields.len() as u32);
        (first..first + count).map(FieldId)
    }

    /// The instance field, own or inherited, that lies at this offset.
    pub fn field_at(&mut self, class: ClassId, offset: Offset) -> Option<FieldId> {
        if let Some(&known) = self.fields_by_offset.get(&(class, offset)) {
            return Some(known);
        }
        let declaring = self.program.superclasses(self[class].ty.class_name()?);
        let mut fields = declaring.flat_map(|above| self.own_fields(self.class_ids[&Type::class(above.name)]));
        let field = fields.find(|&field| self[field].place == FieldPlace::Instance(offset))?;
        self.fields_by_offset.insert((class, offset), field);
        Some(field)
    }

    /// A class that the library is known to have.
    pub fn library_class(&mut self, ty: Type) -> ClassId {
        self.class(ty).unwrap_or_else(|_| panic!("the runtime library lacks {ty}"))
    }

    pub fn is_subtype(&mut self, sub: ClassId, sup: ClassId) -> bool {
        let program = self.program;
        let classes = &self.classes;
        let test = || program.is_subtype(classes[sub.index()].ty, classes[sup.index()].ty);
        sub == sup || *self.subtypes.entry((sub, sup)).or_insert_with(test)
    }

    /// The size of an instance.
    pub fn instance_words(&self, class: ClassId) -> usize {
        self[class].instance_bytes.div_ceil(8) as usize
    }

    /// The superclass and the interfaces that are initialised before this class (JLS 12.4.2, step 7).
    pub fn initialized_before(&self, class: &'p Class) -> Vec<Symbol> {
        if class.is_interface() {
            return Vec::new();
        }
        let mut before: Vec<_> = class.superclass.into_iter().collect();
        // No interface of the library has an initialiser, and looking would load them all.
        if self.program.origin(class.name) != Some(Origin::Library) {
            let has_defaults = |interface: &&Class| {
                has_initializer(interface) && interface.methods.iter().any(|m| !m.is_static() && m.code.is_some())
            };
            for &direct in &class.interfaces {
                let above = self.program.superinterfaces(direct).into_iter().rev();
                before.extend(above.chain(self.program.class(direct)).filter(has_defaults).map(|class| class.name));
            }
        }
        before
    }

    pub(super) fn link_scalar(&mut self, ty: Type) -> ClassId {
        self.add_class(ty, Shape::Instance { words: 2, references: Box::new([]) })
    }

    /// The superclass has been linked.
    fn link_class(&mut self, class: &'p Class) {
        let superclass = class.superclass.map(|name| self.class_ids[&Type::class(name)]);
        let mut layout = Layout { bytes: HEADER_BYTES, gap: None, references: Vec::new() };
        if let Some(superclass) = superclass
            && let Shape::Instance { references, .. } = &self.shapes[superclass]
        {
            layout.bytes = self[superclass].instance_bytes;
            layout.references = references.to_vec();
        }
        if self.is_marked(class, Mark::VmCells) {
            layout.bytes += VM_CELL_BYTES;
        }

        let id = ClassId(self.classes.len() as u32);
        let first_field = FieldId(self.fields.len() as u32);
        for handle in class.field_handles() {
            let storage = Storage::of_field(handle.ty);
            let key = Key::of(handle);
            let place = if handle.is_static() {
                // A final constant is never read from its slot.
                let initial = if handle.is_final() { None } else { handle.constant.clone() };
                let is_reference = handle.ty.is_reference();
                FieldPlace::Static(self.add_static(LinkedStatic { key, is_reference, initial }))
            } else {
                FieldPlace::Instance(layout.add(storage))
            };
            self.fields.push(LinkedField { handle, key, class: id, place, storage });
        }

        let is_library = self.program.origin(class.name) == Some(Origin::Library);
        let needs_initialization = has_initializer(class)
            || superclass.is_some_and(|id| !class.is_interface() && self[id].needs_initialization)
            || self.initialized_before(class).len() > 1;
        let is_locked_by_jdk =
            self.is_marked(class, Mark::LockedByJdk) || superclass.is_some_and(|id| self[id].is_locked_by_jdk);
        let shape = Shape::Instance { words: layout.bytes.div_ceil(8), references: layout.references.into() };
        self.add_class(Type::class(class.name), shape);
        let linked = &mut self.classes[id.index()];
        linked.declaration = Some(class);
        linked.needs_initialization = needs_initialization;
        linked.is_library = is_library;
        linked.is_locked_by_jdk = is_locked_by_jdk;
        linked.first_field = first_field;
        linked.instance_bytes = layout.bytes;
    }

    fn add_class(&mut self, ty: Type, shape: Shape) -> ClassId {
        let key = Key::of(ty);
        let mirror = self.add_static(LinkedStatic { key, is_reference: true, initial: None });
        self.classes.push(LinkedClass {
            ty,
            key,
            declaration: None,
            element: None,
            needs_initialization: false,
            is_library: true,
            is_locked_by_jdk: false,
            mirror,
            first_field: FieldId(0),
            instance_bytes: HEADER_BYTES,
        });
        let id = self.shapes.push(shape);
        self.class_ids.insert(ty, id);
        id
    }
}

/// Places the fields of an instance one after the other, each aligned to its size.
struct Layout {
    bytes: u32,
    /// Four bytes that aligning a wide field has left, for the next narrow one.
    gap: Option<u32>,
    references: Vec<Offset>,
}

impl Layout {
    fn add(&mut self, storage: Storage) -> Offset {
        let is_wide = storage == Storage::Wide;
        if is_wide && !self.bytes.is_multiple_of(8) {
            self.gap = Some(self.append(4));
        }
        let gap = if is_wide { None } else { self.gap.take() };
        let offset = match gap {
            Some(gap) => Offset(gap.into()),
            None => Offset(self.append(storage.bytes() as u32).into()),
        };
        if storage == Storage::Reference {
            self.references.push(offset);
        }
        offset
    }

    fn append(&mut self, bytes: u32) -> u32 {
        let start = self.bytes;
        self.bytes += bytes;
        start
    }
}

fn has_initializer(class: &Class) -> bool {
    class.method(names::static_initializer()).is_some()
}
