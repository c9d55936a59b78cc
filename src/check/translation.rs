//! The program that the checks after the JVM's see: as little of the class files as they need, and the other inputs.

use std::sync::Arc;

use super::Subject;
use crate::bytes::Malformed;
use crate::classfile::{self, FoundClass, Workspace};
use crate::diagnostic::{Diagnostic, Kind, Place, Severity};
use crate::jvm::ClassVerdict;
use crate::parallel;
use crate::program::{Class, ClassSource, Detail, Program};

/// Which code is translated, of that which the JVM accepts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Nothing,
    MethodsWithMonitors,
    AllCode,
}

pub struct Translation {
    pub program: Program,
    /// How many of the program's inputs come from class files. They stand first.
    pub from_class_files: usize,
    /// The classes that the JVM accepts and that could not be translated.
    pub failures: Vec<Diagnostic>,
}

impl Translation {
    pub fn of(subject: &Subject, verdicts: &[ClassVerdict], extent: Extent, others: Vec<Class>) -> Self {
        let checked = subject.class_files.classes().iter().zip(verdicts);
        let wanted: Vec<_> = checked.filter(|(_, verdict)| extent.includes_class(verdict)).collect();
        let translate = |workspace: &mut Workspace, &(found, verdict): &(&FoundClass, &ClassVerdict)| {
            let wants_code = |place| extent.includes_method(verdict, place);
            classfile::translate_with(&found.file, extent.detail(), wants_code, workspace)
        };

        let mut classes = Vec::new();
        let mut failures = Vec::new();
        for ((found, _), translated) in wanted.iter().zip(parallel::map(&wanted, translate)) {
            match translated {
                Ok(translated) => classes.extend(translated),
                Err(fault) => failures.push(untranslatable(found, &fault)),
            }
        }
        let from_class_files = classes.len();
        classes.extend(others);

        // The class files that were left out still declare what the others refer to.
        let mut sources: Vec<Arc<dyn ClassSource>> = vec![subject.class_files.clone()];
        sources.extend_from_slice(subject.program.sources());
        Self { program: Program::new(classes, sources), from_class_files, failures }
    }

    /// Code that the JVM accepts is not wrong if the model cannot type it. Such a rejection becomes a warning that
    /// says what was therefore not checked.
    pub fn excuse(&self, findings: &mut [Diagnostic]) {
        let others = &self.program.inputs()[self.from_class_files..];
        for finding in findings {
            let is_in_class_file = !others.iter().any(|class| Some(class.name) == finding.place.class);
            if matches!(finding.kind, Kind::Class | Kind::Type) && is_in_class_file {
                finding.severity = Severity::Warning;
                finding.message = format!("monitors and guards were not checked here: {}", finding.message);
                finding.hint = Some("the JVM accepts this code, but jtvm's model of it does not".to_owned());
            }
        }
    }
}

impl Extent {
    fn includes_class(self, verdict: &ClassVerdict) -> bool {
        match self {
            Self::Nothing => false,
            Self::MethodsWithMonitors => verdict.is_well_formed && !verdict.methods_with_monitors.is_clear(),
            Self::AllCode => verdict.is_well_formed,
        }
    }

    fn includes_method(self, verdict: &ClassVerdict, place: usize) -> bool {
        match self {
            Self::Nothing => false,
            Self::MethodsWithMonitors => verdict.methods_with_monitors.contains(place),
            Self::AllCode => !verdict.rejected_methods.contains(place),
        }
    }

    fn detail(self) -> Detail {
        if self == Self::AllCode { Detail::Everything } else { Detail::CodeAndLines }
    }
}

pub fn untranslatable(found: &FoundClass, fault: &Malformed) -> Diagnostic {
    let kind = if fault.is_limit() { Kind::Limit } else { Kind::Class };
    let place = Place { class: Some(classfile::binary_name(found.file.name())), ..Place::default() };
    Diagnostic::error(kind, place, format!("{}: {fault}", found.location))
}
