//! Reads each file as what its magic bytes, or else its name, say that it is.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::files::{self, File, Input, about};
use super::{Options, executable, text};
use crate::classfile::{self, DEFAULT_RELEASE, Jar, Workspace};
use crate::diagnostic::SourceFile;
use crate::file::InputFile;
use crate::program::{Class, Detail, EntryPoint, Part, Symbol};
use crate::{container, parallel};

#[derive(Default)]
pub struct Contents {
    /// From containers and class files. The first input that names an entry point decides it.
    pub binary: Part,
    pub java: Vec<SourceFile>,
    pub assembly: Vec<SourceFile>,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

enum Item {
    Container(Part),
    ClassFile(Vec<Class>),
    Jar(Jar),
    Java(SourceFile),
    Assembly(SourceFile),
}

pub fn all(inputs: &[Input], options: &Options) -> Result<Contents, String> {
    let files = files::list(inputs)?;
    let has_java = files.iter().any(|file| files::extension(&file.path) == "java");
    let options = &Options { detail: if has_java { Detail::Everything } else { options.detail }, ..options.clone() };
    let items = parallel::map(&files, |workspace, file| read(file, options, workspace));
    let is_found_source = |file: &&File| file.is_found && files::extension(&file.path) == "java";
    let found_sources: FxHashSet<_> =
        files.iter().filter(is_found_source).filter_map(|f| f.path.file_name()?.to_str()).collect();
    let is_stale = |class: &Class| class.source_file.is_some_and(|name| found_sources.contains(name.as_str()));

    let mut contents = Contents::default();
    let mut translated = FxHashSet::default();
    for (file, item) in files.iter().zip(items) {
        match item? {
            Item::Container(part) => {
                contents.binary.classes.extend(part.classes);
                contents.binary.entry = contents.binary.entry.or(part.entry);
            }
            // A folder may hold sources beside what `javac` made of them.
            Item::ClassFile(classes) if file.is_found && classes.iter().any(is_stale) => {}
            Item::ClassFile(classes) => contents.add_translated(&file.path, classes, &mut translated),
            Item::Jar(jar) => {
                let classes = contents.open_jar(&file.path, &jar, options)?;
                contents.add_translated(&file.path, classes, &mut translated);
            }
            Item::Java(source) => contents.java.push(source),
            Item::Assembly(source) => contents.assembly.push(source),
        }
    }
    contents.files = files.into_iter().map(|file| file.path).collect();
    Ok(contents)
}

fn read(file: &File, options: &Options, workspace: &mut Workspace) -> Result<Item, String> {
    let path = &file.path;
    let malformed = |fault| about(path, fault);
    let contents = file.open()?;
    let head = contents.head().map_err(malformed)?;
    let Some(kind) = FileKind::of(&head, path) else {
        return Err(about(
            path,
            "this is no container, class file, jar, jmod or executable (by its magic number at byte 0), \
             and its name ends neither in .java nor in .jta",
        ));
    };
    let bytes = |contents: InputFile| contents.into_bytes().map_err(malformed);
    let source = |contents| {
        let text = text::decode(&bytes(contents)?, options.encoding).map_err(|cause| about(path, cause))?;
        Ok(SourceFile { path: path.to_string_lossy().into(), text: text.into() })
    };
    match kind {
        FileKind::Container => container::read(&bytes(contents)?).map(Item::Container).map_err(malformed),
        FileKind::Class => {
            classfile::translate(&bytes(contents)?, options.detail, workspace).map(Item::ClassFile).map_err(malformed)
        }
        FileKind::Jar => {
            Jar::open(contents, options.release.unwrap_or(DEFAULT_RELEASE)).map(Item::Jar).map_err(malformed)
        }
        FileKind::Java => source(contents).map(Item::Java),
        FileKind::Assembly => source(contents).map(Item::Assembly),
        FileKind::Executable => {
            let section = executable::container_in(&contents).map_err(|cause| about(path, cause))?;
            container::read(&section).map(Item::Container).map_err(|fault| malformed(fault.within("in its container")))
        }
    }
}

enum FileKind {
    Container,
    Executable,
    Class,
    Jar,
    Java,
    Assembly,
}

impl FileKind {
    fn of(head: &[u8], path: &Path) -> Option<Self> {
        let extension = files::extension(path);
        let is_text = matches!(&*extension, "java" | "jta");
        if head.starts_with(container::MAGIC) {
            return Some(Self::Container);
        }
        if executable::is_executable(head) {
            return Some(Self::Executable);
        }
        if head.starts_with(classfile::MAGIC) {
            return Some(Self::Class);
        }
        // A source file may be a script too.
        if Jar::recognises(head) && !(is_text && head.starts_with(b"#!")) {
            return Some(Self::Jar);
        }
        match &*extension {
            "jtc" => Some(Self::Container),
            "class" => Some(Self::Class),
            "jar" | "jmod" => Some(Self::Jar),
            "java" => Some(Self::Java),
            "jta" => Some(Self::Assembly),
            _ => None,
        }
    }
}

impl Contents {
    fn open_jar(&mut self, path: &Path, jar: &Jar, options: &Options) -> Result<Vec<Class>, String> {
        let main = |class| EntryPoint { class, method: super::entry::main_selector() };
        self.binary.entry = self.binary.entry.or(jar.main_class.map(main));
        if jar.later_classes > 0 {
            let count = jar.later_classes;
            let release = options.release.unwrap_or(DEFAULT_RELEASE);
            self.warnings.push(about(
                path,
                format!("left out {count} of its class files, for Java releases after {release}; see --release"),
            ));
        }
        if jar.nested_jars > 0 {
            self.warnings.push(about(path, format!("left out the jars inside it ({})", jar.nested_jars)));
        }
        let done = AtomicUsize::new(0);
        let progress = |total| {
            if let Some(tell) = options.progress {
                tell(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            }
        };
        jar.translate_all(options.detail, progress).map_err(|fault| about(path, fault))
    }

    /// As on a class path, the first class file of a name hides the later ones.
    fn add_translated(&mut self, path: &Path, mut classes: Vec<Class>, seen: &mut FxHashSet<Symbol>) {
        let hidden: Vec<_> = classes.extract_if(.., |class| !seen.insert(class.name)).collect();
        if let Some(first) = hidden.first() {
            let cause =
                format!("left out {} of its classes, such as {}, which came earlier too", hidden.len(), first.name);
            self.warnings.push(about(path, cause));
        }
        self.binary.classes.append(&mut classes);
    }
}
