//! Reads each file as what its magic bytes, or else its name, say that it is.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::files::{self, File, Input, about};
use super::{Options, executable, text};
use crate::classfile::{self, DEFAULT_RELEASE, Jar, Workspace};
use crate::diagnostic::SourceFile;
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

    let (mut contents, mut translated) = (Contents::default(), FxHashSet::default());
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
    let (bytes, path) = (file.open()?, &file.path);
    let malformed = |fault| about(path, fault);
    let source = |bytes: &[u8]| {
        let text = text::decode(bytes, options.encoding).map_err(|cause| about(path, cause))?;
        Ok(SourceFile { path: path.to_string_lossy().into(), text: text.into() })
    };
    let extension = files::extension(path);
    let kind = match &*bytes {
        _ if bytes.starts_with(container::MAGIC) => "jtc",
        _ if executable::is_executable(&bytes) => "executable",
        _ if bytes.starts_with(classfile::MAGIC) => "class",
        _ if Jar::recognises(&bytes) => "jar",
        _ => &extension,
    };
    match kind {
        "jtc" => container::read(&bytes).map(Item::Container).map_err(malformed),
        "class" => classfile::translate(&bytes, options.detail, workspace).map(Item::ClassFile).map_err(malformed),
        "jar" | "jmod" => {
            Jar::open(bytes, options.release.unwrap_or(DEFAULT_RELEASE)).map(Item::Jar).map_err(malformed)
        }
        "java" => source(&bytes).map(Item::Java),
        "jta" => source(&bytes).map(Item::Assembly),
        _ if executable::is_executable(&bytes) => {
            let section = executable::container_in(&bytes).map_err(|cause| about(path, cause))?;
            container::read(section).map(Item::Container).map_err(|fault| malformed(fault.within("in its container")))
        }
        _ => Err(about(
            path,
            "this is no container, class file, jar, jmod or executable (by its magic number at byte 0), \
             and its name ends neither in .java nor in .jta",
        )),
    }
}

impl Contents {
    fn open_jar(&mut self, path: &Path, jar: &Jar, options: &Options) -> Result<Vec<Class>, String> {
        let main = |class| EntryPoint { class, method: super::entry::main_selector() };
        self.binary.entry = self.binary.entry.or(jar.main_class.map(main));
        if jar.later_classes > 0 {
            let (count, release) = (jar.later_classes, options.release.unwrap_or(DEFAULT_RELEASE));
            self.warnings.push(about(
                path,
                format!("left out {count} of its class files, for Java releases after {release}; see --release"),
            ));
        }
        if jar.nested_jars > 0 {
            self.warnings.push(about(path, format!("left out the jars inside it ({})", jar.nested_jars)));
        }
        let done = AtomicUsize::new(0);
        let progress =
            |total| options.progress.into_iter().for_each(|tell| tell(done.fetch_add(1, Ordering::Relaxed) + 1, total));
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
