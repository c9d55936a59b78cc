//! Linking a class: its layout, its statics, and whether it has to be initialised.

use super::{FieldId, FieldPlace, Key, LinkedField, LinkedStatic, Linker, StaticSlot};
use crate::engine::Fault;
use crate::heap::{ClassId, HEADER_BYTES, Offset, Shape, Storage};
use crate::program::{Class, Origin, Symbol, Type, names};

/// `Thread` and `Class` objects begin with this many bytes that belong to the VM.
const HIDDEN_BYTES: u32 = 8;

pub struct LinkedClass<'p> {
    pub ty: Type,
    pub key: Key,
    /// `None` for arrays and primitive types.
    pub declaration: Option<&'p Class>,
    pub element: Option<ClassId>,
    /// Whether it has a static initialiser, or one has to run before its first use.
    pub needs_initialization: bool,
    pub is_library: bool,
    /// Where its `Class` object is kept, once there is one.
    pub mirror: StaticSlot,
    /// Its own fields have consecutive ids from this one on.
    pub(super) first_field: FieldId,
    instance_bytes: u32,
}

impl<'p> Linker<'p> {
    pub fn class(&mut self, ty: Type) -> Result<ClassId, Fault> {
        if let Some(&id) = self.class_ids.get(&ty) {
            return Ok(id);
        }
        if let Some(element) = ty.element() {
            let (element, shape) = (self.class(element)?, Shape::Array(Storage::of_element(element)));
            let id = self.add_class(ty, shape);
            self.classes[id.index()].element = Some(element);
            return Ok(id);
        }
        let Some(name) = ty.class_name() else { return Ok(self.link_scalar(ty)) };
        let is_new = |class: &&Class| !self.class_ids.contains_key(&Type::class(class.name));
        let unlinked: Vec<_> = self.program.superclasses(name).take_while(is_new).collect();
        let mut linked = Err(Fault::missing_class(name));
        for class in unlinked.into_iter().rev() {
            linked = Ok(self.link_class(class)?);
        }
        linked
    }

    /// A class that the library is known to have.
    pub fn library_class(&mut self, ty: Type) -> ClassId {
        self.class(ty).unwrap_or_else(|_| panic!("the runtime library lacks {ty}"))
    }

    pub fn is_subtype(&mut self, sub: ClassId, sup: ClassId) -> bool {
        let (program, classes) = (self.program, &self.classes);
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

    fn link_class(&mut self, class: &'p Class) -> Result<ClassId, Fault> {
        let linked = |name| self.class_ids.get(&Type::class(name)).copied().ok_or_else(|| Fault::missing_class(name));
        let superclass = class.superclass.map(linked).transpose()?;
        let mut bytes = superclass.map_or(HEADER_BYTES, |id| self[id].instance_bytes);
        let mut references = match superclass.map(|id| &self.shapes[id]) {
            Some(Shape::Instance { references, .. }) => references.to_vec(),
            _ => Vec::new(),
        };
        if class.name == names::thread() || class.name == names::class() {
            bytes += HIDDEN_BYTES;
        }

        let (id, first_field) = (ClassId(self.classes.len() as u32), FieldId(self.fields.len() as u32));
        // Aligning a wide field can leave a gap, which the next narrow field takes.
        let mut gap = None;
        for handle in class.field_handles() {
            let (storage, key) = (Storage::of_field(handle.ty), Key::of(handle));
            let place = if handle.is_static() {
                let initial = handle.constant.clone().filter(|_| !handle.is_final());
                FieldPlace::Static(self.add_static(LinkedStatic {
                    key,
                    is_reference: handle.ty.is_reference(),
                    initial,
                }))
            } else {
                if storage == Storage::Wide && !bytes.is_multiple_of(8) {
                    gap = Some(bytes);
                    bytes += 4;
                }
                let offset = gap.take_if(|_| storage != Storage::Wide).unwrap_or_else(|| {
                    bytes += storage.bytes() as u32;
                    bytes - storage.bytes() as u32
                });
                references.extend((storage == Storage::Reference).then_some(Offset(offset.into())));
                FieldPlace::Instance(Offset(offset.into()))
            };
            self.fields.push(LinkedField { handle, key, class: id, place, storage });
        }

        let is_library = self.program.origin(class.name) == Some(Origin::Library);
        let needs_initialization = has_initializer(class)
            || superclass.is_some_and(|id| !class.is_interface() && self[id].needs_initialization)
            || self.initialized_before(class).len() > 1;
        self.add_class(
            Type::class(class.name),
            Shape::Instance { words: bytes.div_ceil(8), references: references.into() },
        );
        let linked = &mut self.classes[id.index()];
        *linked = LinkedClass {
            declaration: Some(class),
            needs_initialization,
            is_library,
            first_field,
            instance_bytes: bytes,
            ..*linked
        };
        Ok(id)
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
            mirror,
            first_field: FieldId(0),
            instance_bytes: HEADER_BYTES,
        });
        let id = self.shapes.push(shape);
        self.class_ids.insert(ty, id);
        id
    }
}

fn has_initializer(class: &Class) -> bool {
    class.method(names::static_initializer()).is_some()
}
