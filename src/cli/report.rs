//! What `compile` and `verify` print, in each format.

use clap::ValueEnum;
use serde_json::{Map, Value, json};

use super::{Outcome, Status, Stop, terminal};
use crate::diagnostic::{self, Diagnostic, Kind, SourceFile};
use crate::verifier::Counts;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    /// SARIF 2.1.0
    Sarif,
}

impl Format {
    /// Also when the job cannot be done, a program that reads the output gets one object.
    pub fn or_report_failure(self, outcome: Outcome) -> Outcome {
        if let Err(Stop::Unable(message)) = &outcome {
            Report { failure: Some(message), ..Report::new(&[], &[]) }.print(self)?;
        }
        outcome
    }
}

pub struct Report<'a> {
    diagnostics: &'a [Diagnostic],
    sources: &'a [SourceFile],
    failure: Option<&'a str>,
    pub counts: Counts,
    /// Further fields of the JSON object.
    details: Map<String, Value>,
}

impl<'a> Report<'a> {
    pub fn new(diagnostics: &'a [Diagnostic], sources: &'a [SourceFile]) -> Self {
        Self { diagnostics, sources, failure: None, counts: Counts::default(), details: Map::new() }
    }

    pub fn add_detail(&mut self, key: &str, value: impl Into<Value>) {
        self.details.insert(key.to_owned(), value.into());
    }

    /// Returns the status that the diagnostics call for.
    pub fn print(&self, format: Format) -> Outcome {
        let status = match self.diagnostics {
            all if self.failure.is_some() || all.iter().any(|diagnostic| diagnostic.kind == Kind::Limit) => {
                Status::UNABLE
            }
            all if all.iter().any(Diagnostic::is_error) => Status::NO,
            _ => Status::YES,
        };
        match format {
            Format::Text => {
                for diagnostic in self.diagnostics {
                    terminal::print_styled(&(diagnostic::render(diagnostic, self.sources) + "\n"));
                }
            }
            Format::Json => terminal::print(&format!("{}\n", self.json(status)))?,
            Format::Sarif => {
                terminal::print(&format!(
                    "{:#}\n",
                    diagnostic::to_sarif(self.diagnostics, self.sources, self.failure)
                ))?;
            }
        }
        Ok(status)
    }

    fn json(&self, status: Status) -> Value {
        let Counts { classes, methods, instructions } = self.counts;
        let diagnostics: Vec<_> = self.diagnostics.iter().map(|each| diagnostic::to_json(each, self.sources)).collect();
        let mut object = json!({
            "ok": status == Status::YES,
            "classes": classes,
            "methods": methods,
            "instructions": instructions,
            "diagnostics": diagnostics,
        });
        for (key, value) in &self.details {
            object[key] = value.clone();
        }
        if let Some(message) = self.failure {
            object["error"] = json!(message);
        }
        object
    }
}

/// `1 class`, `2 classes`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { ending })
}
