//! All the static checks, in order: the JVM's own, the verifier, `@GuardedBy`, and ownership.

mod on_demand;
mod translation;

use std::ops::Range;
use std::sync::Arc;

use crate::classfile::{self, ClassSet};
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::guards::{self, Protection};
use crate::program::{Class, ClassSource, MethodHandle, Program, Symbol};
use crate::verifier::{self, Assumption, Counts, Report};
use crate::{jvm, ownership};
use on_demand::OnDemand;
use translation::{Extent, Translation};

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Whether class files must pass the JVM's own checks.
    pub jvm: bool,
    pub verifier: verifier::Options<'a>,
    /// The meaning of `@GuardedBy` to check, if any.
    pub guards: Option<Protection>,
    /// Whether to prove the absence of races and lock-order deadlocks.
    pub safe: bool,
    /// Whether [`Answer::translated`] must have all code that passed, and not only what the checks need.
    pub translates_all: bool,
    /// Told how far the check of guards has come.
    pub progress: guards::Progress<'a>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        let verifier = verifier::Options::default();
        Self {
            jvm: true,
            verifier,
            guards: Some(Protection::Name),
            safe: false,
            translates_all: false,
            progress: &|_| {},
        }
    }
}

/// The inputs of a check.
pub struct Subject<'a> {
    pub program: &'a Program,
    pub class_files: &'a Arc<ClassSet>,
    /// Which of the program's inputs were translated from the class files.
    pub translated: Range<usize>,
    /// For each class file that could not be read at all, a message that names it.
    pub damaged: &'a [String],
}

pub struct Answer {
    /// In the order of the checks, and then of the inputs.
    pub diagnostics: Vec<Diagnostic>,
    pub counts: Counts,
    /// Ordered by their text.
    pub assumptions: Vec<Assumption>,
    /// What the checks after the JVM's saw, if that is not the subject's program.
    pub translated: Option<Program>,
}

/// Fails if a class that the inputs refer to is damaged.
pub fn check_all(subject: &Subject, options: &Options) -> Result<Answer, String> {
    let has_class_files = !subject.class_files.classes().is_empty() || !subject.damaged.is_empty();
    let mut answer = if options.jvm && has_class_files {
        check_with_jvm(subject, options)?
    } else {
        let Report { diagnostics, counts, assumptions, .. } = check(subject.program, options);
        Answer { diagnostics, counts, assumptions, translated: None }
    };
    let checked = answer.translated.as_ref().unwrap_or(subject.program);
    if let Some(damage) = checked.load_errors().into_iter().next() {
        return Err(damage);
    }
    for diagnostic in &mut answer.diagnostics {
        classfile::map_lines(diagnostic, subject.class_files);
    }
    Ok(answer)
}

/// The verifier's report on the program's inputs, with the findings of the later checks added.
pub fn check<'p>(program: &'p Program, options: &Options) -> Report<'p> {
    let mut report = verifier::verify(program, &options.verifier);
    if let Some(protection) = options.guards {
        let accepts = |method: MethodHandle| report.accepts(method);
        let inputs = guards::Inputs { program, class_files: None, accepts: &accepts, progress: options.progress };
        let classes: Vec<_> = program.inputs().iter().chain(report.used_classes()).collect();
        let findings = guards::check(&inputs, &classes, protection, options.verifier.locks);

        report.diagnostics.extend(findings);
    }
    // Guards are checked in whichever methods passed, but a proof by ownership is about the whole program.
    if options.safe && report.is_ok() {
        report.diagnostics.extend(ownership::prove(program).diagnostics);
    }
    report
}

/// Checks the class files in place, and then translates only what the other checks have a question about.
fn check_with_jvm(subject: &Subject, options: &Options) -> Result<Answer, String> {
    let is_notable = if options.guards.is_some() { may_declare_guards } else { |_: &_| false };
    let jvm_options = jvm::Options { is_notable, progress: options.verifier.progress };
    let mut verdict = jvm::check(subject.class_files, subject.program, &jvm_options);
    if let Some(damage) = verdict.load_errors.first() {
        return Err(damage.clone());
    }
    let unreadable = |message: &String| Diagnostic::error(Kind::Jvm, Place::default(), message);
    let mut diagnostics: Vec<_> = subject.damaged.iter().map(unreadable).collect();
    for class in &mut verdict.classes {
        diagnostics.append(&mut class.diagnostics);
    }

    let others = subject.other_inputs();
    let counts = count(subject.class_files, &verdict, &others);
    let has_others = !others.is_empty();
    let safe = options.safe && diagnostics.is_empty();
    let mut guards = options.guards.filter(|_| !verdict.notable_classes.is_empty() || has_others);
    // Name protection needs only the code around the annotations, unless any method may give up its caller's monitor.
    let needs_all_code = safe || options.translates_all || !options.verifier.locks;
    let guards_on_demand = guards.take_if(|&mut protection| protection == Protection::Name && !needs_all_code);
    let extent = if safe || guards.is_some() || options.translates_all {
        Extent::AllCode
    } else if options.verifier.locks {
        Extent::MethodsWithMonitors
    } else {
        Extent::Nothing
    };
    let translation = Translation::of(subject, &verdict.classes, extent, others);

    // A proof by ownership rests on the model's own rules, so there the JVM's word is not enough.
    let vouched_for = if safe { 0 } else { translation.from_class_files };
    let verifier = verifier::Options { vouched_for, ..options.verifier };
    let is_whole = translation.failures.is_empty();
    let later = Options { verifier, guards, safe: safe && is_whole, ..*options };
    let report = check(&translation.program, &later);
    let mut findings = [&translation.failures[..], &report.diagnostics].concat();
    if guards_on_demand.is_some() {
        for finding in check_guards_on_demand(subject, &verdict, &report, options)? {
            if !translation.failures.contains(&finding) {
                findings.push(finding);
            }
        }
    }
    let Report { assumptions, .. } = report;
    if !safe {
        translation.excuse(&mut findings);
    }
    diagnostics.append(&mut findings);

    if has_others {
        verdict.assumptions.extend(assumptions);
    }
    let mut assumptions: Vec<_> = verdict.assumptions.into_iter().collect();
    assumptions.sort_by_cached_key(Assumption::to_string);
    Ok(Answer { diagnostics, counts, assumptions, translated: Some(translation.program) })
}

/// Checks name protection in a program that translates the class files as the check comes to them. `report` is on the
/// methods with monitors, and on the other inputs.
fn check_guards_on_demand(
    subject: &Subject,
    verdict: &jvm::Verdict,
    report: &Report,
    options: &Options,
) -> Result<Vec<Diagnostic>, String> {
    let others = subject.other_inputs();
    let mut names: Vec<Symbol> = verdict.notable_classes.clone();
    names.extend(
        others.iter().chain(report.used_classes()).filter(|class| guards::declares_any(class)).map(|class| class.name),
    );
    if names.is_empty() {
        return Ok(Vec::new());
    }
    names.sort();
    names.dedup();

    let on_demand = Arc::new(OnDemand::new(subject.class_files, &verdict.classes));
    let mut sources: Vec<Arc<dyn ClassSource>> = vec![on_demand.clone(), subject.class_files.clone()];
    sources.extend_from_slice(subject.program.sources());
    let mut program = Program::new(others, sources);
    program.entry = subject.program.entry;
    let classes: Vec<_> = names.into_iter().filter_map(|name| program.class(name)).collect();
    let accepts = |method: MethodHandle| report.accepts(method);
    let class_files = Some(&**subject.class_files);
    let inputs = guards::Inputs { program: &program, class_files, accepts: &accepts, progress: options.progress };
    let findings = guards::check(&inputs, &classes, Protection::Name, true);
    match program.load_errors().into_iter().next() {
        Some(damage) => Err(damage),
        None => Ok([on_demand.failures(), findings].concat()),
    }
}

impl Subject<'_> {
    /// Those that came as source, assembly or containers.
    fn other_inputs(&self) -> Vec<Class> {
        let inputs = self.program.inputs();
        [&inputs[..self.translated.start], &inputs[self.translated.end..]].concat()
    }
}

/// An annotation's class stands in the constant pool, as a descriptor.
fn may_declare_guards(file: &classfile::ClassFile) -> bool {
    file.constant_ids().filter_map(|id| file.utf8(id)).any(guards::may_describe_guard)
}

fn count(class_files: &ClassSet, verdict: &jvm::Verdict, others: &[Class]) -> Counts {
    let mut counts = verifier::count(others);
    for (found, checked) in class_files.classes().iter().zip(&verdict.classes) {
        counts.classes += 1;
        counts.methods += found.file.methods.len();
        counts.instructions += checked.instructions;
    }
    counts
}
