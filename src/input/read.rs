//! Reads each file as what its magic bytes, or else its name, say that it is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::class_files::{Candidate, Gathered};
use super::files::{self, File, Input, about};
use super::{Options, executable, text};
use crate::classfile::{self, ClassFile, DEFAULT_RELEASE, Image, Jar};
use crate::diagnostic::SourceFile;
use crate::file::InputFile;
use crate::program::{EntryPoint, Part};
use crate::{container, parallel};

#[derive(Default)]
pub struct Contents {
    /// From containers. The first input that names an entry point decides it.
    pub binary: Part,
    pub class_files: Gathered,
    pub java: Vec<SourceFile>,
    pub assembly: Vec<SourceFile>,
    pub files: Vec<PathBuf>,
}

enum Item {
    Container(Part),
    ClassFile(Candidate),
    Jar(Jar),
    Image(Image),
    Java(SourceFile),
    Assembly(SourceFile),
}

pub fn all(inputs: &[Input], options: &Options) -> Result<Contents, String> {
    let files = files::list(inputs)?;
    let items = parallel::map(&files, |(): &mut (), file| read(file, options));
    let is_found_source = |file: &&File| file.is_found && files::extension(&file.path) == "java";
    let found_sources: FxHashSet<_> =
        files.iter().filter(is_found_source).filter_map(|file| file.path.file_name()?.to_str()).collect();
    let is_stale =
        |class: &ClassFile| class.source_file().is_some_and(|name| found_sources.contains(&*classfile::text(name)));

    let mut contents = Contents::default();
    for (file, item) in files.iter().zip(items) {
        match item? {
            Item::Container(part) => {
                contents.binary.classes.extend(part.classes);
                contents.binary.entry = contents.binary.entry.or(part.entry);
            }
            // A folder may hold sources beside what `javac` made of them.
            Item::ClassFile(Candidate::Class(class)) if file.is_found && is_stale(&class) => {}
            Item::ClassFile(candidate) => contents.class_files.add_file(&file.path, candidate, options),
            Item::Jar(jar) => {
                let main = |class| EntryPoint { class, method: super::entry::main_selector() };
                contents.binary.entry = contents.binary.entry.or(jar.main_class.map(main));
                contents.class_files.add_jar(&file.path.display().to_string(), &jar, 0, options)?;
            }
            Item::Image(image) => contents.class_files.add_image(&file.path, &image, options)?,
            Item::Java(source) => contents.java.push(source),
            Item::Assembly(source) => contents.assembly.push(source),
        }
    }
    contents.files = files.into_iter().map(|file| file.path).collect();
    Ok(contents)
}

fn read(file: &File, options: &Options) -> Result<Item, String> {
    let path = &file.path;
    let malformed = |fault| about(path, fault);
    let contents = file.open()?;
    let head = contents.head().map_err(malformed)?;
    let bytes = |contents: InputFile| contents.into_bytes().map_err(malformed);
    let source = |contents| {
        let text = text::decode(&bytes(contents)?, options.encoding).map_err(|cause| about(path, cause))?;
        Ok(SourceFile { path: path.to_string_lossy().into(), text: text.into() })
    };
    let jar = |contents| Jar::open(contents, options.release.unwrap_or(DEFAULT_RELEASE)).map(Item::Jar);
    match FileKind::of(&head, path) {
        FileKind::Container => container::read(&bytes(contents)?).map(Item::Container).map_err(malformed),
        FileKind::Class if file.is_found => Ok(Item::ClassFile(Candidate::of(bytes(contents)?))),
        FileKind::Class => {
            let class = ClassFile::parse(bytes(contents)?.into()).map_err(malformed)?;
            Ok(Item::ClassFile(Candidate::Class(class)))
        }
        FileKind::Jar => jar(Arc::new(contents)).map_err(malformed),
        FileKind::Image => Image::open(contents).map(Item::Image).map_err(malformed),
        FileKind::Java => source(contents).map(Item::Java),
        FileKind::Assembly => source(contents).map(Item::Assembly),
        FileKind::Executable => match executable::container_in(&contents) {
            Ok(section) => {
                let part = container::read(&section).map_err(|fault| malformed(fault.within("in its container")))?;
                Ok(Item::Container(part))
            }
            // A launcher may stand before a jar.
            Err(cause) => jar(Arc::new(contents)).map_err(|_| about(path, cause)),
        },
        // An archive is known by its end, so anything may stand before it.
        FileKind::Unknown => jar(Arc::new(contents)).map_err(|_| {
            let cause = "this is no container, class file, jar, jmod or executable (by its magic number at byte 0), \
                         and its name ends neither in .java nor in .jta";
            about(path, cause)
        }),
    }
}

enum FileKind {
    Container,
    Executable,
    Class,
    Jar,
    Image,
    Java,
    Assembly,
    Unknown,
}

impl FileKind {
    fn of(head: &[u8], path: &Path) -> Self {
        let extension = files::extension(path);
        // A source file may be a script too.
        let is_script = matches!(&*extension, "java" | "jta") && head.starts_with(b"#!");
        if head.starts_with(container::MAGIC) {
            Self::Container
        } else if executable::is_executable(head) && extension != "class" {
            Self::Executable
        } else if head.starts_with(classfile::MAGIC) {
            Self::Class
        } else if Jar::recognises(head) && !is_script {
            Self::Jar
        } else if Image::recognises(head) {
            Self::Image
        } else {
            Self::by_extension(&extension)
        }
    }

    fn by_extension(extension: &str) -> Self {
        match extension {
            "jtc" => Self::Container,
            "class" => Self::Class,
            "jar" | "jmod" => Self::Jar,
            "java" => Self::Java,
            "jta" => Self::Assembly,
            _ => Self::Unknown,
        }
    }
}
