//! `jtvm infer`.

use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::inputs::{Inputs, References};
use super::report::{self, Report, counted};
use super::{Outcome, Status, terminal};
use crate::diagnostic::{Place, SourceFile, place_to_json, printable};
use crate::guards::{self, Inference, Inferred, Member, NearMiss};
use crate::input::{Loaded, Purpose};
use crate::ownership::{self, InferredAnnotation, Target};
use crate::program::source_name;
use crate::verifier;

/// Print the @GuardedBy annotations that hold and the fields that just miss one, or the annotations of --safe
#[derive(Args)]
#[command(after_help = "Examples:
  jtvm infer Bank.java
  jtvm infer --safe Bank.java
  jtvm infer app.jar --guards name --format json")]
pub struct Arguments {
    /// Infer under one meaning of @GuardedBy only [default: both]
    #[arg(long, value_enum)]
    guards: Option<Protection>,
    /// Print the shared classes, owners and lock levels with which `verify --safe` proves the program
    #[arg(long, conflicts_with = "guards")]
    safe: bool,
    /// How to report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    references: References,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Protection {
    /// The lock is held at each use of the annotated name
    Name,
    /// The lock is held at each use of an object that the annotated name ever holds
    Value,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let format = match self.format {
            Format::Text => report::Format::Text,
            Format::Json => report::Format::Json,
        };
        format.or_report_failure(self.infer(format))
    }

    fn infer(&self, format: report::Format) -> Outcome {
        let loaded = self.inputs.load(self.references.options(Purpose::Check), format)?;
        let report = verifier::verify(&loaded.program, &verifier::Options::default());
        if self.safe && report.is_ok() {
            return self.infer_safe(&loaded, format);
        }
        let progress = terminal::Progress::start();
        let show_stage = |stage: guards::Stage| progress.line(|| stage.to_string());
        let inference = match report.is_ok() {
            true => guards::infer(&loaded.program, self.guards != Some(Protection::Name), &show_stage),
            false => Err(report.diagnostics),
        };
        drop(progress);
        if let Some(damage) = loaded.program.load_errors().into_iter().next() {
            return Err(damage.into());
        }
        let mut inference = match inference {
            Ok(inference) => inference,
            Err(diagnostics) => return Report::new(&diagnostics, &loaded.sources).print(format),
        };
        if self.guards == Some(Protection::Value) {
            inference.keep_value_protection();
        }
        terminal::print(&match self.format {
            Format::Text => printable(&text(&inference)).into_owned(),
            Format::Json => format!("{}\n", json(&inference, &loaded.sources)),
        })?;
        Ok(Status::YES)
    }

    fn infer_safe(&self, loaded: &Loaded, format: report::Format) -> Outcome {
        let proof = ownership::prove(&loaded.program);
        if let Some(damage) = loaded.program.load_errors().into_iter().next() {
            return Err(damage.into());
        }
        if !proof.holds() {
            return Report::new(&proof.diagnostics, &loaded.sources).print(format);
        }
        terminal::print(&match self.format {
            Format::Text => printable(&safe_text(&proof.annotations)).into_owned(),
            Format::Json => format!("{}\n", safe_json(&proof.annotations)),
        })?;
        Ok(Status::YES)
    }
}

fn safe_text(annotations: &[InferredAnnotation]) -> String {
    let mut lines = Vec::new();
    for in_class in annotations.chunk_by(|left, right| left.class == right.class) {
        lines.push(format!("class {}", in_class[0].class));
        lines.extend(in_class.iter().map(|InferredAnnotation { target, text, .. }| match target {
            Target::Class => format!("  {text}"),
            _ => format!("  {text} {target}"),
        }));
    }
    lines.push(format!("inferred {}", counted(annotations.len(), "annotation")));
    lines.join("\n") + "\n"
}

fn safe_json(annotations: &[InferredAnnotation]) -> Value {
    let annotation = |InferredAnnotation { class, target, text }: &InferredAnnotation| {
        let mut object = json!({"class": class.as_str()});
        if let Target::Field(name) = target {
            object["field"] = json!(name.as_str());
        }
        if let Target::Method(method) | Target::Parameter { method, .. } = target {
            object["method"] = json!(source_name(*method));
            object["selector"] = json!(method.as_str());
        }
        if let Target::Parameter { name, .. } = target {
            object["parameter"] = json!(name);
        }
        object["annotation"] = json!(text);
        object
    };
    json!({"ok": true, "annotations": annotations.iter().map(annotation).collect::<Vec<_>>()})
}

fn semantics(annotation: &Inferred) -> Vec<&'static str> {
    [("name", annotation.by_name), ("value", annotation.by_value)]
        .into_iter()
        .filter(|it| it.1)
        .map(|it| it.0)
        .collect()
}

fn text(Inference { annotations, near_misses }: &Inference) -> String {
    let mut lines = Vec::new();
    for in_class in annotations.chunk_by(|left, right| left.class == right.class) {
        lines.push(format!("class {}", in_class[0].class));
        lines.extend(in_class.iter().map(|annotation| {
            let member = match annotation.member {
                Member::Method(selector) if !selector.as_str().ends_with(')') => format!("{selector}()"),
                Member::Field(name) | Member::Method(name) => name.to_string(),
            };
            let declared = if annotation.is_declared { "; declared" } else { "" };
            format!(
                "  @GuardedBy({:?}) {member}  // {}{declared}",
                annotation.guard,
                semantics(annotation).join(" and ")
            )
        }));
    }
    for NearMiss { class, field, guard, guarded, unguarded } in near_misses {
        lines.push(format!("near miss: {class}.{field} holds `{guard}` at {}, but not", counted(*guarded, "access")));
        lines.extend(unguarded.iter().map(|place| format!("  {}", describe(place))));
    }
    lines.push(format!(
        "inferred {}, {}",
        counted(annotations.len(), "annotation"),
        counted(near_misses.len(), "near miss")
    ));
    lines.join("\n") + "\n"
}

fn describe(place: &Place) -> String {
    let method = place.class.zip(place.method).map(|(class, method)| format!("in {class}.{}", source_name(method)));
    let line = place.file.as_ref().zip(place.line).map(|(file, line)| format!("at {file}:{line}"));
    let position = line.or_else(|| place.pc.map(|pc| format!("at pc {pc}")));
    position.into_iter().chain(method).collect::<Vec<_>>().join(", ")
}

fn json(Inference { annotations, near_misses }: &Inference, sources: &[SourceFile]) -> Value {
    let annotation = |annotation: &Inferred| {
        let mut object = json!({"class": annotation.class.as_str()});
        match annotation.member {
            Member::Field(name) => object["field"] = json!(name.as_str()),
            Member::Method(selector) => {
                object["method"] = json!(source_name(selector));
                object["selector"] = json!(selector.as_str());
            }
        }
        object["guard"] = json!(annotation.guard);
        object["semantics"] = json!(semantics(annotation));
        object["declared"] = json!(annotation.is_declared);
        object
    };
    let near_miss = |NearMiss { class, field, guard, guarded, unguarded }: &NearMiss| {
        let places: Vec<_> = unguarded.iter().map(|place| place_to_json(place, sources)).collect();
        json!({"class": class.as_str(), "field": field.as_str(), "guard": guard, "guarded": guarded, "unguarded": places})
    };
    json!({
        "ok": true,
        "annotations": annotations.iter().map(annotation).collect::<Vec<_>>(),
        "near_misses": near_misses.iter().map(near_miss).collect::<Vec<_>>(),
    })
}
