//! Which class files may have to do with a name, going by their constant pools alone.
//!
//! Whatever a class file's code uses stands in its pool. So the question "who reads `Account.balance`?" needs the code
//! of only those files whose pool has a member `balance`, and the rest of a large jar is never translated.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::classfile::{self, ClassFile, ClassSet, PoolEntry};
use crate::parallel;
use crate::program::Symbol;

/// A place among the class files.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// What a file is listed under. Class names are as in a class file.
#[derive(Hash)]
enum Topic<'a> {
    /// It uses a field or a method of this name, in whichever class.
    Member(&'a [u8]),
    /// It calls a constructor of this class.
    Constructor(&'a [u8]),
    /// Its class extends or implements this one.
    Supertype(&'a [u8]),
    /// One of its lambdas may implement this interface.
    Lambda(&'a [u8]),
}

/// A hash table from topics to files, with chaining. Two topics may share a hash, so an answer may have files to spare.
pub struct Catalog<'p> {
    files: &'p ClassSet,
    /// For each bucket, its last entry.
    buckets: Vec<Option<EntryId>>,
    entries: Vec<Entry>,
    /// The direct supertypes, of classes and of lambdas, that are not among the files.
    pub foreign_supertypes: Vec<Symbol>,
}

#[derive(Clone, Copy)]
struct EntryId(u32);

struct Entry {
    hash: u32,
    file: FileId,
    earlier: Option<EntryId>,
}

/// What one file adds to the catalog.
#[derive(Default)]
struct Listing<'p> {
    hashes: Vec<u32>,
    foreign_supertypes: Vec<&'p [u8]>,
}

impl Topic<'_> {
    fn hash(&self) -> u32 {
        FxBuildHasher.hash_one(self) as u32
    }
}

impl<'p> Catalog<'p> {
    pub fn new(files: &'p ClassSet) -> Self {
        let (listings, _) = parallel::map_with(files.classes(), || (), |(), found| Listing::of(&found.file, files));
        let count = listings.iter().map(|listing| listing.hashes.len()).sum::<usize>();
        let mut buckets = vec![None; (count / 8).next_power_of_two()];
        let mut entries = Vec::with_capacity(count);
        for (file, listing) in (0..).map(FileId).zip(&listings) {
            for &hash in &listing.hashes {
                let bucket = hash as usize & (buckets.len() - 1);
                let earlier = buckets[bucket].replace(EntryId(entries.len() as u32));
                entries.push(Entry { hash, file, earlier });
            }
        }
        let mut seen = FxHashSet::default();
        let foreign =
            listings.iter().flat_map(|listing| &listing.foreign_supertypes).filter(|&&name| seen.insert(name));
        let foreign_supertypes = foreign.map(|name| classfile::binary_name(name)).collect();
        Self { files, buckets, entries, foreign_supertypes }
    }

    /// The file of a class, or of the class in which a lambda is written.
    pub fn file_of(&self, class: Symbol) -> Option<FileId> {
        let host = class.as_str().rsplit_once("$$Lambda$").map_or(class.as_str(), |(host, _)| host);
        let place =
            self.files.place_of(&class_bytes(class.as_str())).or_else(|| self.files.place_of(&class_bytes(host)));
        place.map(|place| FileId(place as u32))
    }

    pub fn class_of(&self, file: FileId) -> Symbol {
        classfile::binary_name(self.file(file).name())
    }

    pub fn classes_ending_with(&self, end: &str) -> impl Iterator<Item = Symbol> {
        let names = self.files.classes().iter().map(|found| found.file.name());
        names.filter(move |name| as_text(name).ends_with(end.as_bytes())).map(classfile::binary_name)
    }

    /// The files of the class's package in whose pool its name stands, alone or in a descriptor.
    pub fn neighbours_naming(&self, class: Symbol) -> Vec<FileId> {
        let name = class_bytes(class.as_str());
        let package = &name[..name.iter().rposition(|&byte| byte == b'/').unwrap_or(0)];
        let finder = memchr::memmem::Finder::new(&name);
        let names_it = |file: &ClassFile| {
            let mut texts = file.constant_ids().filter_map(|id| file.utf8(id));
            texts.any(|text| text.len() >= name.len() && finder.find(&as_text(text)).is_some())
        };
        let is_neighbour = |file: &ClassFile| !package.is_ascii() || file.name().starts_with(package);
        let files = (0..self.files.classes().len() as u32).map(FileId);
        files.filter(|&file| is_neighbour(self.file(file)) && names_it(self.file(file))).collect()
    }

    /// The files that use a member of this name, by the class as whose member they do. That of an array is `Object`.
    pub fn users_by_owner(&self, name: &str) -> Vec<(Symbol, Vec<FileId>)> {
        let mut users: FxHashMap<&[u8], Vec<FileId>> = FxHashMap::default();
        for file in self.files_on(&Topic::Member(name.as_bytes())) {
            for (owner, _) in members(self.file(file)).filter(|(_, member)| *as_text(member) == *name.as_bytes()) {
                users.entry(if owner.starts_with(b"[") { b"java/lang/Object" } else { owner }).or_default().push(file);
            }
        }
        users.into_iter().map(|(owner, files)| (classfile::binary_name(owner), files)).collect()
    }

    pub fn creators_of(&self, class: Symbol) -> Vec<FileId> {
        self.files_on(&Topic::Constructor(&class_bytes(class.as_str())))
    }

    pub fn direct_subtypes_of(&self, class: Symbol) -> Vec<FileId> {
        self.files_on(&Topic::Supertype(&class_bytes(class.as_str())))
    }

    pub fn hosts_of_lambdas_for(&self, interface: Symbol) -> Vec<FileId> {
        self.files_on(&Topic::Lambda(&class_bytes(interface.as_str())))
    }

    fn file(&self, file: FileId) -> &'p ClassFile {
        &self.files.classes()[file.0 as usize].file
    }

    /// Ascending.
    fn files_on(&self, topic: &Topic) -> Vec<FileId> {
        let hash = topic.hash();
        let entry = |id: Option<EntryId>| Some(&self.entries[id?.0 as usize]);
        let last = entry(self.buckets[hash as usize & (self.buckets.len() - 1)]);
        let chain = std::iter::successors(last, |later| entry(later.earlier));
        let mut files: Vec<_> = chain.filter(|entry| entry.hash == hash).map(|entry| entry.file).collect();
        files.dedup();
        files.reverse();
        files
    }
}

impl<'p> Listing<'p> {
    fn of(file: &'p ClassFile, files: &ClassSet) -> Self {
        let mut listing = Self::default();
        let mut has_marker_interfaces = false;
        for (owner, name) in members(file) {
            has_marker_interfaces |= name == b"altMetafactory";
            if name == b"<init>" {
                listing.hashes.push(Topic::Constructor(&as_text(owner)).hash());
            } else {
                listing.hashes.push(Topic::Member(&as_text(name)).hash());
            }
        }
        for supertype in file.superclass_name().into_iter().chain(file.interface_names()) {
            listing.hashes.push(Topic::Supertype(&as_text(supertype)).hash());
            listing.note_supertype(supertype, files);
        }
        for id in file.constant_ids() {
            let interface = match file.constant(id) {
                PoolEntry::CallSite { name_and_type, .. } => {
                    file.name_and_type(name_and_type).and_then(|(_, descriptor)| result_class(descriptor))
                }
                // Such a lambda has further interfaces, which may be any classes of the pool.
                PoolEntry::Class(_) if has_marker_interfaces => file.class_name(id),
                _ => None,
            };
            if let Some(interface) = interface {
                listing.hashes.push(Topic::Lambda(&as_text(interface)).hash());
                listing.note_supertype(interface, files);
            }
        }
        listing
    }

    fn note_supertype(&mut self, name: &'p [u8], files: &ClassSet) {
        if files.place_of(name).is_none() {
            self.foreign_supertypes.push(name);
        }
    }
}

/// The owner and the name of each field and method in the pool.
fn members(file: &ClassFile) -> impl Iterator<Item = (&[u8], &[u8])> {
    file.constant_ids().filter_map(|id| {
        let PoolEntry::Member { class, name_and_type, .. } = file.constant(id) else { return None };
        Some((file.class_name(class)?, file.name_and_type(name_and_type)?.0))
    })
}

fn result_class(descriptor: &[u8]) -> Option<&[u8]> {
    let result = descriptor.rsplit(|&byte| byte == b')').next()?;
    result.strip_prefix(b"L")?.strip_suffix(b";")
}

/// A name as the model spells it, which beyond ASCII may differ from the class file's encoding.
fn as_text(name: &[u8]) -> std::borrow::Cow<'_, [u8]> {
    if name.is_ascii() { name.into() } else { classfile::text(name).into_owned().into_bytes().into() }
}

fn class_bytes(class: &str) -> Vec<u8> {
    class.replace('.', "/").into_bytes()
}
