//! Reads each file as what its magic bytes, or else its name, say that it is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::class_files::{Candidate, Gathered};
use super::class_path::InputJar;
use super::files::{self, File, Input, about};
use super::{Options, bundled, executable, text};
use crate::classfile::{self, ClassFile, DEFAULT_RELEASE, Image, Jar};
use crate::diagnostic::SourceFile;
use crate::file::InputFile;
use crate::program::{EntryPoint, Part, main_selector};
use crate::{container, parallel};

#[derive(Default)]
pub struct Contents {
    /// From containers. The first input that names an entry point decides it.
    pub binary: Part,
    pub class_files: Gathered,
    pub jars: Vec<InputJar>,
    pub java: Vec<SourceFile>,
    /// The Java files of folders, if an entry point was named: only those that it reaches are compiled.
    pub optional_java: Vec<SourceFile>,
    pub assembly: Vec<SourceFile>,
    pub files: Vec<PathBuf>,
}

enum Item {
    Container(Part, Vec<InputJar>),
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
        let is_optional = options.entry.is_some() && is_found_source(&file);
        let item = match item {
            Err(message) if is_optional => {
                contents.class_files.warnings.push(format!("left out {message}"));
                continue;
            }
            item => item?,
        };
        match item {
            Item::Container(part, class_path) => {
                contents.jars.extend(class_path);
                contents.binary.classes.extend(part.classes);
                contents.binary.entry = contents.binary.entry.or(part.entry);
            }
            // A folder may hold sources beside what `javac` made of them.
            Item::ClassFile(Candidate::Class(class)) if file.is_found && is_stale(&class) => {}
            Item::ClassFile(candidate) => contents.class_files.add_file(&file.path, candidate, options),
            Item::Jar(jar) => {
                let main = |class| EntryPoint { class, method: main_selector() };
                contents.binary.entry = contents.binary.entry.or(jar.main_class.map(main));
                contents.class_files.add_jar(&file.path.display().to_string(), &jar, 0, options)?;
                contents.jars.push(InputJar::Named(file.path.clone(), jar));
            }
            Item::Image(image) => contents.class_files.add_image(&file.path, &image, options)?,
            Item::Java(source) if is_optional => contents.optional_java.push(source),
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
    let source = |contents| text::source_file(path, &bytes(contents)?, options.encoding);
    let release = options.release.unwrap_or(DEFAULT_RELEASE);
    let jar = |contents| Jar::open(contents, release).map(Item::Jar);
    match FileKind::of(&head, path) {
        FileKind::Container => Ok(Item::Container(container::read(&bytes(contents)?).map_err(malformed)?, Vec::new())),
        FileKind::Class if file.is_found => Ok(Item::ClassFile(Candidate::of(bytes(contents)?))),
        FileKind::Class => {
            let class = ClassFile::parse(bytes(contents)?.into()).map_err(malformed)?;
            Ok(Item::ClassFile(Candidate::Class(Arc::new(class))))
        }
        FileKind::Jar => jar(Arc::new(contents)).map_err(malformed),
        FileKind::Image => Image::open(contents).map(Item::Image).map_err(malformed),
        FileKind::Java => source(contents).map(Item::Java),
        FileKind::Assembly => source(contents).map(Item::Assembly),
        FileKind::Executable => match executable::container_in(&contents) {
            Ok(section) => {
                let (container, rest) = section.split_at(container::without_padding(&section).len());
                let part = container::read(container).map_err(|fault| malformed(fault.within("in its container")))?;
                Ok(Item::Container(part, bundled::unpack(path, rest, release)?))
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
