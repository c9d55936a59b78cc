//! Finding a class's own field or method by its name and descriptor.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::classfile::{ClassFile, MemberInfo};

/// A name and a descriptor, hashed once for all the classes that are searched.
#[derive(Clone, Copy)]
pub struct MemberKey<'b> {
    pub name: &'b [u8],
    pub descriptor: &'b [u8],
    hash: u32,
}

impl<'b> MemberKey<'b> {
    pub fn new(name: &'b [u8], descriptor: &'b [u8]) -> Self {
        Self { name, descriptor, hash: FxBuildHasher.hash_one((name, descriptor)) as u32 }
    }

    pub fn of(file: &'b ClassFile, member: &MemberInfo) -> Self {
        Self::new(file.text(member.name), file.text(member.descriptor))
    }

    fn names(self, file: &ClassFile, member: &MemberInfo) -> bool {
        file.text(member.name) == self.name && file.text(member.descriptor) == self.descriptor
    }
}

/// The fields or the methods of one class.
pub struct MemberIndex {
    /// With the hashes of their keys.
    members: HashTable<(u32, MemberInfo)>,
    /// The first whose name and descriptor an earlier one has too.
    pub duplicate: Option<MemberInfo>,
}

impl MemberIndex {
    pub fn of(file: &ClassFile, members: &[MemberInfo]) -> Self {
        let mut index = Self { members: HashTable::with_capacity(members.len()), duplicate: None };
        for member in members {
            let key = MemberKey::of(file, member);
            if index.find(file, key).is_some() {
                index.duplicate.get_or_insert(*member);
            } else {
                index.members.insert_unique(widened(key.hash), (key.hash, *member), |&(hash, _)| widened(hash));
            }
        }
        index
    }

    pub fn find(&self, file: &ClassFile, key: MemberKey) -> Option<&MemberInfo> {
        let is_named = |(hash, member): &(u32, MemberInfo)| *hash == key.hash && key.names(file, member);
        self.members.find(widened(key.hash), is_named).map(|(_, member)| member)
    }
}

/// The table uses both the lowest and the highest bits of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
