//! Any mix of input files, linked with the runtime library into one program.

mod class_files;
mod class_path;
mod entry;
mod executable;
mod files;
mod missing;
mod paper_subset;
mod read;
mod text;

pub use entry::choose_entry;
pub use executable::{bundled_container, with_container};
pub use files::{Input, about};
pub use missing::{starting_point, unverifiable};
pub use text::{Encoding, read_text};

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::check::Subject;
use crate::classfile::{self, ClassSet, FoundClass};
use crate::compiler::{self, core_tree::CoreMethod};
use crate::diagnostic::{Diagnostic, SourceFile};
use crate::program::{Class, ClassFlags, ClassSource, Detail, Part, Program};
use crate::{assembly, limits, parallel, runtime};
use read::Contents;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Purpose {
    /// To write or print the inputs.
    #[default]
    Translate,
    /// To check them. Class files then refer to a JDK before the runtime library.
    Check,
    /// To run them, so that they cannot replace a class of the library.
    Run,
    /// To compile the runtime library itself.
    BuildLibrary,
}

#[derive(Clone, Default)]
pub struct Options<'a> {
    pub purpose: Purpose,
    /// Of text without a byte-order mark; UTF-8 if not given.
    pub encoding: Option<Encoding>,
    pub class_path: Vec<PathBuf>,
    pub jdk: Jdk,
    /// The Java release to take from a multi-release jar.
    pub release: Option<u32>,
    pub compiler: compiler::Options,
    /// What class files keep. They keep everything if Java source is compiled against them.
    pub detail: Detail,
    /// The JVM's check will follow. It reads class files in place, and reports the damaged ones itself.
    pub checks_as_jvm: bool,
    /// Called from any thread with the number of class files done and their total.
    pub progress: Option<&'a (dyn Fn(usize, usize) + Sync)>,
}

#[derive(Clone, Default, Debug)]
pub enum Jdk {
    /// The one of `JAVA_HOME`, or else of the `java` on the path.
    #[default]
    Search,
    At(PathBuf),
    None,
}

pub struct Loaded {
    pub program: Program,
    class_files: Arc<ClassSet>,
    /// Which of the program's inputs were translated from those.
    translated: Range<usize>,
    /// The class files that could not be read, if that was left to the JVM's check.
    damaged: Vec<String>,
    /// The Java and assembly text, for diagnostics.
    pub sources: Vec<SourceFile>,
    /// The core trees of the Java inputs, if the compiler was asked to keep them.
    pub trees: Vec<CoreMethod>,
    /// Every file that was read as an input.
    pub files: Vec<PathBuf>,
    /// What the inputs hold that is no part of the program.
    pub warnings: Vec<String>,
}

impl Loaded {
    pub fn subject(&self) -> Subject<'_> {
        Subject {
            program: &self.program,
            class_files: &self.class_files,
            translated: self.translated.clone(),
            damaged: &self.damaged,
        }
    }
}

#[derive(Debug)]
pub enum Error {
    /// Source or assembly has errors.
    Rejected { diagnostics: Vec<Diagnostic>, sources: Vec<SourceFile> },
    /// A file is missing, malformed or past a limit.
    Unusable(String),
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self::Unusable(message)
    }
}

pub fn load(inputs: &[Input], options: &Options) -> Result<Loaded, Error> {
    let Contents { mut binary, class_files, java, assembly, files } = read::all(inputs, options)?;
    let class_files::Gathered { set, mut warnings, damaged, .. } = class_files;
    let class_files = Arc::new(set);
    let has_text = !java.is_empty() || !assembly.is_empty();
    let first_translated = binary.classes.len();
    let mut left_out = damaged.clone();
    if !options.checks_as_jvm || has_text {
        let detail = if java.is_empty() { options.detail } else { Detail::Everything };
        binary.classes.extend(translate_all(&class_files, detail, options, &mut left_out)?);
    }
    let mut translated = first_translated..binary.classes.len();
    if options.purpose == Purpose::Run {
        // `java` notices a damaged class only when the program needs it.
        warnings.extend(left_out.iter().map(|message| format!("left out {message}")));
    } else if !options.checks_as_jvm && !left_out.is_empty() {
        return Err(left_out.swap_remove(0).into());
    }
    let sources = || [&java[..], &assembly].concat();
    let rejected = |diagnostics| Error::Rejected { diagnostics, sources: sources() };

    let class_path = class_path::open(options)?;
    let mut library = (options.purpose != Purpose::BuildLibrary).then(runtime::library);
    let referred: Vec<_> = class_path.iter().chain(&library).cloned().collect();
    let text = Text { java: &java, assembly: &assembly, referred: &referred, options: options.compiler };
    let (Part { mut classes, entry }, trees) = text.add_to(binary).map_err(rejected)?;
    if classes.len() > limits::CLASSES {
        return Err(format!("{} classes are past the limit of {}", classes.len(), limits::CLASSES).into());
    }
    if options.purpose == Purpose::Run {
        let lean_library = runtime::library_with(Detail::CodeAndLines);
        keep_library_intact(&mut classes, &mut translated, &*lean_library)?;
        library = Some(lean_library);
    }

    let has_class_files =
        !class_files.classes().is_empty() || classes.iter().any(|class| class.flags.contains(ClassFlags::JVM_LINKAGE));
    let wants_jdk = options.purpose == Purpose::Check && (has_class_files || !class_path.is_empty());
    let jdk = if wants_jdk { class_path::jdk(&options.jdk)? } else { Vec::new() };
    let mut program = Program::new(classes, class_path.into_iter().chain(jdk).chain(library).collect());
    program.entry = entry;
    if options.compiler.core {
        paper_subset::check(&program).map_err(rejected)?;
    }
    Ok(Loaded { program, class_files, translated, damaged, sources: sources(), trees, files, warnings })
}

/// A class that cannot be translated is an error, unless the JVM's check will explain it or no run may need it.
fn translate_all(
    set: &ClassSet,
    detail: Detail,
    options: &Options,
    left_out: &mut Vec<String>,
) -> Result<Vec<Class>, String> {
    let translate = |workspace: &mut _, found: &FoundClass| classfile::translate(&found.file, detail, workspace);
    let mut classes = Vec::with_capacity(set.classes().len());
    for (found, translation) in set.classes().iter().zip(parallel::map(set.classes(), translate)) {
        match translation {
            Ok(translation) => classes.extend(translation),
            Err(_) if options.checks_as_jvm => {}
            Err(fault) if found.is_archived => left_out.push(format!("{}: {fault}", found.location)),
            Err(fault) => return Err(format!("{}: {fault}", found.location)),
        }
    }
    Ok(classes)
}

/// The inputs that are still to be assembled and compiled.
struct Text<'a> {
    java: &'a [SourceFile],
    assembly: &'a [SourceFile],
    referred: &'a [Arc<dyn ClassSource>],
    options: compiler::Options,
}

impl Text<'_> {
    fn add_to(&self, binary: Part) -> Result<(Part, Vec<CoreMethod>), Vec<Diagnostic>> {
        let mut part = binary;
        let mut trees = Vec::new();
        if !self.java.is_empty() {
            // Java and assembly may refer to each other, so assembly is read again once all names are known.
            let binary_classes = part.classes.len();
            let environment = Program::new(self.assemble(part.classes)?.classes, self.referred.into());
            let compiled = compiler::compile(self.java, &environment, self.options)?;
            part.classes = environment.into_inputs();
            part.classes.truncate(binary_classes);
            part.classes.extend(compiled.classes);
            trees = compiled.trees;
        }
        let whole = self.assemble(part.classes)?;
        Ok((Part { entry: part.entry.or(whole.entry), ..whole }, trees))
    }

    /// `classes`, followed by those of the assembly files.
    fn assemble(&self, classes: Vec<Class>) -> Result<Part, Vec<Diagnostic>> {
        if self.assembly.is_empty() {
            return Ok(Part { classes, entry: None });
        }
        let others = Program::new(classes, self.referred.into());
        let assembled = assembly::assemble(self.assembly, &others)?;
        let mut classes = others.into_inputs();
        classes.extend(assembled.classes);
        Ok(Part { classes, entry: assembled.entry })
    }
}

/// The VM relies on the library's own classes. An input's copy of an annotation does no harm, and is dropped.
fn keep_library_intact(
    classes: &mut Vec<Class>,
    translated: &mut Range<usize>,
    library: &dyn ClassSource,
) -> Result<(), String> {
    for place in (0..classes.len()).rev() {
        let class = &classes[place];
        if !matches!(library.load(class.name), Ok(Some(_))) {
            continue;
        }
        if !class.flags.contains(ClassFlags::ANNOTATION) {
            return Err(format!("a program that runs cannot replace `{}`, a class of the runtime library", class.name));
        }
        classes.remove(place);
        translated.start -= usize::from(place < translated.start);
        translated.end -= usize::from(place < translated.end);
    }
    Ok(())
}
