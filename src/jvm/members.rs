//! Finding a class's own field or method by its name and descriptor.

use std::hash::BuildHasher;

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

/// The fields or the methods of one class, ordered by the hashes of their keys.
pub struct MemberIndex(Box<[(u32, MemberInfo)]>);

impl MemberIndex {
    pub fn of(file: &ClassFile, members: &[MemberInfo]) -> Self {
        let mut entries: Box<[_]> = members.iter().map(|member| (MemberKey::of(file, member).hash, *member)).collect();
        entries.sort_unstable_by_key(|&(hash, _)| hash);
        Self(entries)
    }

    pub fn find(&self, file: &ClassFile, key: MemberKey) -> Option<&MemberInfo> {
        let first = self.0.partition_point(|&(hash, _)| hash < key.hash);
        let mut alike = self.0[first..].iter().take_while(|&&(hash, _)| hash == key.hash);
        alike.find(|(_, member)| key.names(file, member)).map(|(_, member)| member)
    }

    /// A member whose name and descriptor another has too.
    pub fn duplicate(&self, file: &ClassFile) -> Option<&MemberInfo> {
        for alike in self.0.chunk_by(|left, right| left.0 == right.0) {
            for (place, (_, member)) in alike.iter().enumerate().skip(1) {
                let key = MemberKey::of(file, member);
                if alike[..place].iter().any(|(_, earlier)| key.names(file, earlier)) {
                    return Some(member);
                }
            }
        }
        None
    }
}
