//! The classes and members that one class's constants name, each resolved once.

use super::fault::Checked;
use super::format::wrong_constant;
use super::hierarchy::KnownClass;
use super::loader::{Loader, Resolved};
use super::members::MemberKey;
use super::names::{NameId, Signature};
use super::types::Reference;
use crate::classfile::{Access, ConstantId, MemberKind, PoolEntry};

/// A field or a method, as an instruction refers to it.
#[derive(Clone, Copy)]
pub struct MemberReference<'h> {
    pub kind: MemberKind,
    pub owner: Reference,
    pub key: MemberKey<'h>,
    pub signature: Signature,
    /// `None` if it is missing, or a method that only an interface declares.
    pub target: Option<Resolved<'h>>,
    /// Whether it is a protected member of a superclass in another package (JVMS 4.10.1.8).
    pub is_protected_elsewhere: bool,
}

/// A place among the members that [`References`] has resolved.
#[derive(Clone, Copy)]
pub struct MemberId(u16);

#[derive(Clone, Copy)]
enum Slot {
    Unresolved,
    Class(Reference),
    Member(MemberId),
}

/// The class's constants have passed the format check.
#[derive(Default)]
pub struct References<'h> {
    /// By constant.
    slots: Vec<Slot>,
    members: Vec<MemberReference<'h>>,
}

impl<'h> References<'h> {
    pub fn restart(&mut self, class: &KnownClass) {
        self.slots.clear();
        self.slots.resize(class.file.constant_count(), Slot::Unresolved);
        self.members.clear();
    }

    pub fn get(&self, id: MemberId) -> &MemberReference<'h> {
        &self.members[usize::from(id.0)]
    }

    /// The classes that declare the members resolved so far, with repeats.
    pub fn used_classes(&self) -> impl Iterator<Item = &'h KnownClass> {
        self.members.iter().filter_map(|member| Some(member.target?.class))
    }

    #[inline]
    pub fn class(&mut self, loader: &mut Loader<'h>, user: &'h KnownClass, id: ConstantId) -> Checked<Reference> {
        if let Some(&Slot::Class(known)) = self.slots.get(id.index()) {
            return Ok(known);
        }
        let name = user.file.class_name(id).ok_or_else(|| wrong_constant(&user.file, id, "a class"))?;
        let class = loader.names.reference(name);
        self.slots[id.index()] = Slot::Class(class);
        Ok(class)
    }

    /// `None` if the constant is no field or method.
    #[inline]
    pub fn member(&mut self, loader: &mut Loader<'h>, user: &'h KnownClass, id: ConstantId) -> Option<MemberId> {
        match self.slots.get(id.index())? {
            Slot::Member(known) => Some(*known),
            _ => self.resolve_member(loader, user, id),
        }
    }

    fn resolve_member(&mut self, loader: &mut Loader<'h>, user: &'h KnownClass, id: ConstantId) -> Option<MemberId> {
        let PoolEntry::Member { kind, class, name_and_type } = user.file.constant(id) else { return None };
        let owner = self.class(loader, user, class).ok()?;
        let (name, descriptor) = user.file.name_and_type(name_and_type)?;
        let key = MemberKey::new(name, descriptor);
        let searched = if owner.is_array() { NameId::OBJECT } else { owner.base };
        let (signature, target) = match kind {
            MemberKind::Field => (loader.names.field_signature(descriptor), loader.resolve_field(searched, key)),
            _ => (loader.names.method_signature(descriptor), loader.resolve_method(searched, key)),
        };
        let is_protected_elsewhere = target.is_some_and(|target| is_protected_elsewhere(loader, user, owner, target));
        self.members.push(MemberReference { kind, owner, key, signature, target, is_protected_elsewhere });
        let member = MemberId(self.members.len() as u16 - 1);
        self.slots[id.index()] = Slot::Member(member);
        Some(member)
    }
}

fn is_protected_elsewhere<'h>(
    loader: &mut Loader<'h>,
    user: &'h KnownClass,
    owner: Reference,
    target: Resolved,
) -> bool {
    if !target.member.flags.contains(Access::PROTECTED) || target.class.package() == user.package() || owner.is_array()
    {
        return false;
    }
    let Some(superclass) = user.file.superclass_name() else { return false };
    let superclass = loader.names.intern(superclass);
    loader.is_subclass(superclass, owner.base)
}
