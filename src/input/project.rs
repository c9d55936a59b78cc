//! A Maven or Gradle project in the working folder: where its code lies, and how to learn its dependencies.
//!
//! Only the standard layout is known. No build file is read, and no build tool is run.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::files::{extension, files_below};
use super::text;
use crate::classfile::{self, ClassFile};
use crate::diagnostic::SourceFile;

/// A script for `gradle -I` that gives each project a task which writes the file.
const GRADLE_SCRIPT: &str = "allprojects { task jtvmClasspath { doLast { buildDir.mkdirs(); \
    file(\"build/jtvm.classpath\").text = \
    (configurations.testRuntimeClasspath + configurations.testCompileClasspath).asPath } } }";

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Project {
    Maven,
    Gradle,
}

/// What a project gives to a run of its tests.
#[derive(Default)]
pub struct Layout {
    /// Folders of class files or of sources.
    pub inputs: Vec<PathBuf>,
    pub resources: Vec<PathBuf>,
}

/// The main code, or that of the tests.
struct SourceSet {
    /// Those that people write, and then those that the build generates.
    sources: [PathBuf; 2],
    classes: PathBuf,
    resources: PathBuf,
}

impl Project {
    pub fn here() -> Option<Self> {
        Self::in_folder(Path::new("."))
    }

    fn in_folder(folder: &Path) -> Option<Self> {
        let has = |file| folder.join(file).is_file();
        if has("pom.xml") {
            Some(Self::Maven)
        } else {
            (has("build.gradle") || has("build.gradle.kts")).then_some(Self::Gradle)
        }
    }

    /// Where the build writes.
    pub fn output_folder(self) -> &'static Path {
        Path::new(if self == Self::Maven { "target" } else { "build" })
    }

    pub fn class_path_file(self) -> PathBuf {
        self.output_folder().join("jtvm.classpath")
    }

    /// The shell command that writes that file.
    pub fn class_path_command(self) -> String {
        let launcher =
            |wrapper: &str, plain: &str| if Path::new(wrapper).is_file() { wrapper } else { plain }.to_owned();
        match self {
            Self::Maven => {
                format!(
                    "{} -q dependency:build-classpath -Dmdep.outputFile=target/jtvm.classpath",
                    launcher("./mvnw", "mvn")
                )
            }
            Self::Gradle => {
                let gradle = launcher("./gradlew", "gradle");
                format!(
                    "mkdir -p build && echo '{GRADLE_SCRIPT}' > build/jtvm.gradle && {gradle} -q -I build/jtvm.gradle jtvmClasspath"
                )
            }
        }
    }

    /// Each source set's classes if they are current, and else its sources. Tests are compiled against the main code,
    /// so their classes are out of date whenever that is.
    pub fn layout(self) -> Result<Layout, String> {
        let mut layout = Layout::default();
        let mut is_current = true;
        for set in self.source_sets() {
            let sources = set.source_files()?;
            let classes = files_with_extension(&set.classes, "class")?;
            is_current &= set.is_current(&sources, &classes);
            if !is_current {
                layout
                    .inputs
                    .extend(set.sources.into_iter().filter(|root| sources.iter().any(|file| file.starts_with(root))));
            } else if !classes.is_empty() {
                layout.inputs.push(set.classes);
            }
            // A test's resources hide the main ones.
            if set.resources.is_dir() {
                layout.resources.insert(0, set.resources);
            }
        }
        if layout.inputs.is_empty() {
            return Err(no_code());
        }
        Ok(layout)
    }

    /// The project's source text, for reports on a run of its classes. What cannot be read is left out.
    pub fn source_texts(self) -> Vec<SourceFile> {
        let paths = self.source_sets().into_iter().flat_map(|set| set.source_files().unwrap_or_default());
        paths.filter_map(|path| text::source_file(&path, &fs::read(&path).ok()?, None).ok()).collect()
    }

    fn source_sets(self) -> [SourceSet; 2] {
        let set = |name: &str, generated: &str, classes: &str| SourceSet {
            sources: [format!("src/{name}/java").into(), generated.into()],
            classes: classes.into(),
            resources: format!("src/{name}/resources").into(),
        };
        match self {
            Self::Maven => [
                set("main", "target/generated-sources", "target/classes"),
                set("test", "target/generated-test-sources", "target/test-classes"),
            ],
            Self::Gradle => [
                set("main", "build/generated/sources/annotationProcessor/java/main", "build/classes/java/main"),
                set("test", "build/generated/sources/annotationProcessor/java/test", "build/classes/java/test"),
            ],
        }
    }
}

impl SourceSet {
    fn source_files(&self) -> Result<Vec<PathBuf>, String> {
        let [written, generated] = &self.sources;
        let mut files = [files_with_extension(written, "java")?, files_with_extension(generated, "java")?].concat();
        files.retain(|file| !file.ends_with("module-info.java") && !file.ends_with("package-info.java"));
        Ok(files)
    }

    /// Whether no source is newer than its class, and no class has lost its source.
    fn is_current(&self, sources: &[PathBuf], classes: &[PathBuf]) -> bool {
        // With the sources in another place, the classes are all that there is to go by.
        if sources.is_empty() {
            return true;
        }
        let newest_class = classes.iter().filter_map(|class| modified(class)).max();
        let is_compiled = |source: &PathBuf| {
            let class =
                source.strip_prefix(&self.sources[0]).map(|path| self.classes.join(path).with_extension("class"));
            // A file need not declare a class of its own name.
            let compiled = class.ok().and_then(|class| modified(&class)).or(newest_class);
            compiled >= modified(source)
        };
        sources.iter().all(is_compiled) && !classes.iter().any(|class| self.has_lost_source(class, sources))
    }

    fn has_lost_source(&self, class: &Path, sources: &[PathBuf]) -> bool {
        let Ok(relative) = class.strip_prefix(&self.classes) else { return false };
        let name = relative.file_stem().unwrap_or_default().to_string_lossy();
        let outermost = name.split('$').next().unwrap_or_default();
        if self.sources[0].join(relative.with_file_name(format!("{outermost}.java"))).is_file() {
            return false;
        }
        let file = fs::read(class).ok().and_then(|bytes| ClassFile::parse(bytes.into()).ok());
        let Some(source) = file.as_ref().and_then(ClassFile::source_file).map(classfile::text) else { return false };
        source.ends_with(".java") && !sources.iter().any(|path| path.ends_with(&*source))
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).ok()?.modified().ok()
}

/// None if there is no such folder.
fn files_with_extension(folder: &Path, wanted: &str) -> Result<Vec<PathBuf>, String> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let mut files = files_below(folder, |_| true)?;
    files.retain(|file| extension(file) == wanted);
    Ok(files)
}

/// The project may be the parent of others.
fn no_code() -> String {
    let folders = fs::read_dir(".").into_iter().flatten().flatten().map(|entry| PathBuf::from(entry.file_name()));
    let mut modules: Vec<_> = folders
        .filter(|folder| Project::in_folder(folder).is_some())
        .map(|folder| folder.display().to_string())
        .collect();
    modules.sort();
    let problem = "this project has no src/main/java or src/test/java, and no compiled classes";
    if modules.is_empty() {
        format!("{problem}; name its folders as inputs")
    } else {
        format!("{problem}; run `jtvm test` in each of its modules: {}", modules.join(", "))
    }
}
