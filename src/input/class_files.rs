//! Gathers the class files of the inputs, from archives too, and sets aside what only looks like one.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::files::about;
use super::{Options, Purpose};
use crate::bytes::Decoded;
use crate::classfile::{self, ClassFile, ClassSet, DEFAULT_RELEASE, FoundClass, Image, Inflater, Jar, JarClass};
use crate::file::InputFile;
use crate::{limits, parallel};

/// Where web archives and Spring Boot's jars keep their own classes, for a class loader of their own.
const OTHER_ROOTS: [&str; 2] = ["WEB-INF/classes/", "BOOT-INF/classes/"];

#[derive(Default)]
pub struct Gathered {
    pub set: ClassSet,
    pub warnings: Vec<String>,
    /// For each class file in an archive or a folder that cannot be read, a message that names it.
    pub damaged: Vec<String>,
    /// The bytes that jars inside jars have inflated to.
    nested_bytes: usize,
}

/// What a file that is named like a class file turned out to be.
pub enum Candidate {
    Class(Arc<ClassFile>),
    /// It does not even start like one.
    Stray,
    Damaged(String),
}

impl Candidate {
    pub fn of(bytes: Vec<u8>) -> Self {
        if !bytes.starts_with(classfile::MAGIC) {
            return Self::Stray;
        }
        match ClassFile::parse(bytes.into()) {
            Ok(file) => Self::Class(Arc::new(file)),
            Err(fault) => Self::Damaged(fault.to_string()),
        }
    }
}

impl Gathered {
    pub fn add_file(&mut self, path: &Path, candidate: Candidate, options: &Options) {
        let location = path.display().to_string();
        if let Some(file) = self.sort_out(&location, candidate, options) {
            self.add_all(&location, vec![FoundClass { file, location: location.as_str().into(), is_archived: false }]);
        }
    }

    pub fn add_image(&mut self, path: &Path, image: &Image, options: &Options) -> Result<(), String> {
        let paths = image.class_paths().map_err(|fault| about(path, fault))?;
        let read = |(): &mut (), resource: &Vec<u8>| Ok(Candidate::of(image.resource(resource)?.unwrap_or_default()));
        let candidates = with_progress(&paths, options, read);
        let mut found = Vec::new();
        for (resource, candidate) in paths.iter().zip(candidates) {
            let location = about(path, classfile::text(resource));
            let candidate = candidate.map_err(|fault| format!("{location}: {fault}"))?;
            if let Some(file) = self.sort_out(&location, candidate, options) {
                found.push(FoundClass { file, location: location.into(), is_archived: true });
            }
        }
        self.add_all(&path.display().to_string(), found);
        Ok(())
    }

    /// `name` is how messages call the jar, which lies `depth` jars deep.
    pub fn add_jar(&mut self, name: &str, jar: &Jar, depth: usize, options: &Options) -> Result<(), String> {
        if jar.later_classes > 0 {
            let count = jar.later_classes;
            let release = options.release.unwrap_or(DEFAULT_RELEASE);
            let cause =
                format!("left out {count} of its class files, for Java releases after {release}; see --release");
            self.warnings.push(format!("{name}: {cause}"));
        }
        self.set.added_exports.extend_from_slice(&jar.added_exports);
        jar.check_size().map_err(|fault| format!("{name}: {fault}"))?;
        let read = |inflater: &mut Inflater, class: &JarClass| {
            let inflated = jar.read(class, inflater)?;
            Ok((Candidate::of(inflated.bytes), inflated.has_right_checksum))
        };
        let entries = with_progress(jar.classes(), options, read);

        let mut in_place = Vec::new();
        let mut misplaced = Vec::new();
        for (class, entry) in jar.classes().iter().zip(entries) {
            let location = [name, ": ", class.entry_name()].concat();
            let (candidate, has_right_checksum) = match entry {
                Ok(entry) => entry,
                Err(fault) if options.purpose == Purpose::Run => (Candidate::Damaged(fault.to_string()), true),
                Err(fault) => return Err(format!("{location}: {fault}")),
            };
            if !has_right_checksum {
                self.warnings.push(format!("{location}: the entry may be corrupted: its checksum is wrong"));
            }
            let Some(file) = self.sort_out(&location, candidate, options) else { continue };
            let is_in_place = is_in_place(&class.path, &file, options);
            let found = FoundClass { file, location: location.into(), is_archived: true };
            if is_in_place { in_place.push(found) } else { misplaced.push(found) }
        }
        let has_any_in_place = !in_place.is_empty();
        self.add_all(name, in_place);
        self.add_misplaced(name, misplaced, has_any_in_place, options);
        self.add_nested(name, jar, depth, options)
    }

    /// Gives the file if it declares a class, and otherwise notes why it is left out.
    fn sort_out(&mut self, location: &str, candidate: Candidate, options: &Options) -> Option<Arc<ClassFile>> {
        match candidate {
            Candidate::Class(file) if file.describes_module() => self.set.has_module = true,
            Candidate::Class(file) => return Some(file),
            // `java` would never look at it.
            Candidate::Stray if options.purpose == Purpose::Run => {}
            Candidate::Stray => self.warnings.push(format!("{location}: left out, since it is no class file")),
            Candidate::Damaged(cause) => self.damaged.push(format!("{location}: {cause}")),
        }
        None
    }

    fn add_all(&mut self, input: &str, classes: Vec<FoundClass>) {
        let hidden = self.set.add_all(classes);
        if let Some(first) = hidden.first() {
            let first = classfile::binary_name(first.file.name());
            let count = hidden.len();
            self.warnings
                .push(format!("{input}: left out {count} of its classes, such as {first}, which came earlier too"));
        }
    }

    /// `java` finds none of these. A check still covers those that nothing hides, and a run takes them only from an
    /// archive that is all misplaced, as a zipped folder is.
    fn add_misplaced(&mut self, jar: &str, classes: Vec<FoundClass>, has_any_in_place: bool, options: &Options) {
        let Some(first) = classes.first() else { return };
        if options.purpose == Purpose::Run && has_any_in_place {
            return;
        }
        let name = classfile::binary_name(first.file.name());
        let others = if classes.len() > 1 { format!(", nor {} more", classes.len() - 1) } else { String::new() };
        self.warnings.push(format!("{}: `java` would not find the class {name} at this path{others}", first.location));
        self.add_all(jar, classes);
    }

    fn add_nested(&mut self, outer: &str, jar: &Jar, depth: usize, options: &Options) -> Result<(), String> {
        let count = jar.nested_jars().len();
        if count > 0 && (options.purpose != Purpose::Check || depth == limits::JAR_NESTING) {
            self.warnings.push(format!("{outer}: left out the jars inside it ({count})"));
            return Ok(());
        }
        for (entry, inflated) in jar.nested_jars() {
            let name = format!("{outer}: {entry}");
            let bytes = inflated.map_err(|fault| format!("{name}: {fault}"))?.bytes;
            let size = bytes.len();
            let Ok(inner) = Jar::open(Arc::new(InputFile::InMemory(bytes)), options.release.unwrap_or(DEFAULT_RELEASE))
            else {
                self.warnings.push(format!("{name}: left out, since it is no jar"));
                continue;
            };
            self.nested_bytes = self.nested_bytes.saturating_add(size).saturating_add(inner.inflated_size());
            if self.nested_bytes > limits::INFLATED_BYTES {
                return Err(format!(
                    "{outer}: the jars inside it inflate past the limit of {}",
                    limits::INFLATED_BYTES
                ));
            }
            self.add_jar(&name, &inner, depth + 1, options)?;
        }
        Ok(())
    }
}

fn is_in_place(path: &str, file: &ClassFile, options: &Options) -> bool {
    if path.as_bytes() == file.name() {
        return true;
    }
    let Some(root) = path.strip_suffix(&*classfile::text(file.name())) else { return false };
    root.is_empty() || options.purpose != Purpose::Run && OTHER_ROOTS.contains(&root)
}

/// Reads all entries, on all cores.
fn with_progress<Entry: Sync, State: Default, Read: Send>(
    entries: &[Entry],
    options: &Options,
    read: impl Fn(&mut State, &Entry) -> Decoded<Read> + Sync,
) -> Vec<Decoded<Read>> {
    let done = AtomicUsize::new(0);
    parallel::map(entries, |state, entry| {
        if let Some(tell) = options.progress {
            tell(done.fetch_add(1, Ordering::Relaxed) + 1, entries.len());
        }
        read(state, entry)
    })
}
