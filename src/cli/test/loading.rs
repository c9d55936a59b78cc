//! From the inputs, or the project in the working folder, to the program that holds the tests.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use crate::cli::inputs::{self, ClassPath, Inputs};
use crate::cli::report::Format;
use crate::cli::{Outcome, terminal};
use crate::compiler::jdk_has_package;
use crate::diagnostic::{Diagnostic, Severity, SourceFile};
use crate::explore::Finding;
use crate::input::{self, Layout, Loaded, Options, Project, Purpose};
use crate::junit;
use crate::program::{Program, Symbol, names};

pub struct Code {
    pub loaded: ManuallyDrop<Loaded>,
    /// The one in the working folder, even if the inputs are named.
    pub project: Option<Project>,
    /// What a report calls the whole.
    pub title: String,
}

impl Code {
    /// Reports compile errors in `format`.
    pub fn load(named: &Inputs, class_path: &ClassPath, format: Format) -> Outcome<Self> {
        let project = Project::here();
        let layout = match project {
            _ if !named.paths.is_empty() => Layout { inputs: named.paths.clone(), resources: Vec::new() },
            Some(project) => project.layout()?,
            None => {
                let problem = "there is no pom.xml or build.gradle here";
                return Err(format!("{problem}; name the sources or classes, as in `jtvm test src`").into());
            }
        };
        let options = Options {
            purpose: Purpose::Run,
            class_path: whole_class_path(&layout, class_path, project)?,
            defers_lacks: true,
            ..Options::default()
        };
        let mut loaded = named.read(&layout.inputs, options);
        let missing = match &loaded {
            Ok(loaded) => missing_class(&loaded.program),
            Err(input::Error::Rejected { diagnostics, .. }) => diagnostics.iter().find_map(missing_package),
            // The list of dependencies may be out of date.
            Err(input::Error::Unusable(problem))
                if problem.contains(".jar: No such file") && named.paths.is_empty() =>
            {
                Some(problem.clone())
            }
            Err(input::Error::Unusable(_)) => None,
        };
        if let Some(missing) = missing {
            return Err(with_advice(&missing, project).into());
        }
        if let Err(input::Error::Rejected { diagnostics, .. }) = &mut loaded {
            for error in diagnostics.iter_mut().filter(|error| input::lack_in(error).is_some()) {
                error.hint =
                    Some("compile the tests with javac first; then only those that reach this are skipped".into());
            }
        }
        Ok(Self { loaded: inputs::report_loading(loaded, format)?, project, title: title(&named.paths) })
    }

    /// For the listings of a report. A project's are there even if its classes have run.
    pub fn sources(&self) -> Vec<SourceFile> {
        let mut sources = self.loaded.sources.clone();
        let mut others = self.project.map(Project::source_texts).unwrap_or_default();
        others.retain(|other| sources.iter().all(|source| source.path != other.path));
        sources.append(&mut others);
        sources
    }

    /// A class that is needed only at run time goes missing only then.
    pub fn advise_on_missing_classes<'f>(&self, findings: impl Iterator<Item = &'f Finding>) {
        let mut exceptions = findings.flat_map(Finding::exceptions);
        let missing = exceptions
            .find_map(|it| it.strip_prefix("java.lang.NoClassDefFoundError: ").filter(|it| !it.contains(' ')));
        if let Some(class) = missing {
            let problem = format!("the class {} is not on the class path", class.replace('/', "."));
            terminal::say(Severity::Note, &with_advice(&problem, self.project));
        }
    }
}

/// The project's own resources, and then its dependencies.
fn whole_class_path(layout: &Layout, named: &ClassPath, project: Option<Project>) -> Result<Vec<PathBuf>, String> {
    let mut dependencies = named.entries();
    if let Some(file) = project.map(Project::class_path_file) {
        let entry = PathBuf::from(format!("@{}", file.display()));
        if dependencies.is_empty() && file.is_file() {
            dependencies.push(entry);
        } else if dependencies.contains(&entry) && !file.is_file() {
            return Err(with_advice(&format!("there is no {}", file.display()), project));
        }
    }
    // A build lists its own folders even if it has had nothing to put there.
    dependencies.retain(|entry| entry.exists() || !entry.ends_with("target/classes"));
    // A build copies resources to the folders of its classes.
    let folders = layout.inputs.iter().rev().filter(|input| input.is_dir());
    Ok(folders.chain(&layout.resources).cloned().chain(dependencies).collect())
}

/// Without a supertype, the tests that a class inherits would go unnoticed.
fn missing_class(program: &Program) -> Option<String> {
    let is_missing =
        |name: &Symbol| program.class(*name).is_none() && !jdk_has_package(names::package_of(name.as_str()));
    let supertypes = program.inputs().iter().flat_map(|class| class.superclass.iter().chain(&class.interfaces));
    let class = junit::missing_junit_class(program).or_else(|| supertypes.copied().find(is_missing))?;
    Some(program.load_error(class).unwrap_or_else(|| format!("the class {class} is not on the class path")))
}

fn missing_package(diagnostic: &Diagnostic) -> Option<String> {
    let package = diagnostic.message.strip_prefix("package ")?.strip_suffix(" does not exist")?;
    let place = diagnostic.place.file.as_deref().zip(diagnostic.place.line);
    let place = place.map_or_else(String::new, |(file, line)| format!("{file}:{line}: "));
    Some(format!("{place}{package} is not on the class path"))
}

fn with_advice(problem: &str, project: Option<Project>) -> String {
    let Some(project) = project else {
        return format!("{problem}; name the jars of JUnit and of the other dependencies with --classpath");
    };
    let file = project.class_path_file();
    let command = project.class_path_command();
    format!("{problem}\nThis lists the dependencies in {}, where `jtvm test` finds them:\n  {command}", file.display())
}

fn title(inputs: &[PathBuf]) -> String {
    if !inputs.is_empty() {
        return inputs.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(" ");
    }
    let folder = std::env::current_dir().unwrap_or_default();
    Path::new(folder.file_name().unwrap_or_default()).display().to_string()
}
