//! Any mix of input files, linked with the runtime library into one program.

mod bundled;
mod class_files;
mod class_path;
mod entry;
mod executable;
mod files;
mod lacks;
mod missing;
mod paper_subset;
mod project;
mod read;
mod siblings;
mod text;

pub use entry::choose_entry;
pub use executable::{bundled_container, with_container};
pub use files::{Input, about};
pub use lacks::lack_in;
pub use missing::starting_point;
pub use project::{Layout, Project};
pub use text::{Encoding, read_text};

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::check::Subject;
use crate::classfile::{self, ClassSet, FoundClass, Reach};
use crate::compiler::{self, core_tree::CoreMethod};
use crate::diagnostic::{Diagnostic, SourceFile};
use crate::program::{Class, ClassFlags, ClassSource, Detail, Origin, Part, Program};
use crate::{assembly, container, limits, parallel, runtime};
use class_path::{Admitting, ClassPath};
use read::Contents;
use siblings::{OnDemand, Siblings};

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
    /// `--entry`, if only the Java files that it reaches are to be compiled.
    pub entry: Option<&'a str>,
    /// The Java release to take from a multi-release jar.
    pub release: Option<u32>,
    pub compiler: compiler::Options,
    /// A Java method that uses what the library lacks is no compile error, but throws an error when it is called.
    pub defers_lacks: bool,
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
    class_path: Vec<(PathBuf, Reach)>,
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

    /// What a bundle's section holds: the program's container, and then its class path.
    pub fn bundled(&self) -> Result<Vec<u8>, String> {
        Ok([container::write(&self.program), bundled::pack(&self.class_path)?].concat())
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
    let Contents { mut binary, class_files, jars, mut java, optional_java, assembly, mut files } =
        read::all(inputs, options)?;
    let class_files::Gathered { set, mut warnings, damaged, .. } = class_files;
    let class_files = Arc::new(set);
    let is_on_disk = inputs.iter().all(|input| matches!(input, Input::Path(_)));
    let on_disk = if is_on_disk && options.purpose != Purpose::BuildLibrary { &files[..] } else { &[] };
    let siblings = Arc::new(Siblings::new(&mut java, optional_java, options.entry, on_disk, options.encoding));

    let first_translated = binary.classes.len();
    let mut left_out = damaged.clone();
    if !options.checks_as_jvm || !java.is_empty() || !assembly.is_empty() {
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

    let class_path = class_path::open(jars, options)?;
    let mut referred = referred_by_text(&class_path, options.purpose);
    referred.push(siblings.clone());
    let named_count = java.len();
    let text = Text { assembly: &assembly, siblings: &siblings, referred: &referred, options };
    let added = text.add_to(binary, &mut java);
    files.extend(java[named_count..].iter().map(|source| PathBuf::from(&*source.path)));
    let sources = [&java[..], &assembly].concat();
    let rejected = |diagnostics| Error::Rejected { diagnostics, sources: sources.clone() };
    let (Part { mut classes, entry }, trees) = added.map_err(rejected)?;
    if classes.len() > limits::CLASSES {
        return Err(format!("{} classes are past the limit of {}", classes.len(), limits::CLASSES).into());
    }

    let class_sources = if options.purpose == Purpose::Run {
        let library = runtime::library_with(Detail::CodeAndLines);
        keep_library_intact(&mut classes, &mut translated, &*library)?;
        let mut lazy = class_path.sources;
        let has_class_path = lazy.iter().any(|source| source.origin() == Origin::ClassPath);
        if !java.is_empty() && (has_class_path || OnDemand::may_serve(&classes)) {
            referred.insert(0, class_files.clone());
            lazy.push(Arc::new(OnDemand { siblings, java, referred, compiled: Default::default() }));
        }
        sources_of_run(library, lazy)
    } else {
        let from_class_file = |class: &Class| class.flags.contains(ClassFlags::JVM_LINKAGE);
        let has_class_files = !class_files.classes().is_empty() || classes.iter().any(from_class_file);
        sources_of_check(class_path.sources, has_class_files, options)?
    };
    let mut program = Program::new(classes, class_sources);
    program.entry = entry;
    if options.compiler.core {
        paper_subset::check(&program).map_err(rejected)?;
    }
    let class_path = class_path.entries;
    Ok(Loaded { program, class_files, translated, damaged, class_path, sources, trees, files, warnings })
}

type Sources = Vec<Arc<dyn ClassSource>>;

/// What Java and assembly may use. A class path hides the library, except in a program that runs.
fn referred_by_text(class_path: &ClassPath, purpose: Purpose) -> Sources {
    let mut referred = class_path.sources.clone();
    match purpose {
        Purpose::Run => referred.insert(0, runtime::library()),
        Purpose::Translate | Purpose::Check => referred.push(runtime::library()),
        Purpose::BuildLibrary => {}
    }
    referred
}

fn sources_of_run(library: Arc<dyn ClassSource>, class_path: Sources) -> Sources {
    let mut sources = vec![library];
    for source in class_path {
        sources.push(Arc::new(Admitting(source)));
    }
    sources.push(Arc::new(runtime::Outlines));
    sources
}

fn sources_of_check(class_path: Sources, has_class_files: bool, options: &Options) -> Result<Sources, String> {
    let wants_jdk = options.purpose == Purpose::Check && (has_class_files || !class_path.is_empty());
    let mut sources = class_path;
    if wants_jdk {
        sources.extend(class_path::jdk(&options.jdk)?);
    }
    if options.purpose != Purpose::BuildLibrary {
        sources.push(runtime::library());
    }
    Ok(sources)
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
    assembly: &'a [SourceFile],
    siblings: &'a Siblings,
    referred: &'a [Arc<dyn ClassSource>],
    options: &'a Options<'a>,
}

impl Text<'_> {
    /// `java` grows by the siblings that it needs.
    fn add_to(&self, binary: Part, java: &mut Vec<SourceFile>) -> Result<(Part, Vec<CoreMethod>), Vec<Diagnostic>> {
        let mut part = binary;
        let mut trees = Vec::new();
        if !java.is_empty() {
            // Java and assembly may refer to each other, so assembly is read again once all names are known.
            let binary_classes = part.classes.len();
            let environment = Program::new(self.assemble(part.classes)?.classes, self.referred.into());
            let compile = |java: &mut _| self.siblings.compile(java, &environment, self.options.compiler);
            let compiled =
                if self.options.defers_lacks { lacks::compile_around(java, compile) } else { compile(java) }?;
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
