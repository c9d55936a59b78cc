//! A file of known findings, which a later check sets aside.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Diagnostic;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Baseline {
    jtvm_baseline: u32,
    /// How often each fingerprint occurs.
    findings: BTreeMap<String, usize>,
}

/// What stays the same about a finding when the code around it is edited: no line, offset or other number.
pub fn fingerprint(diagnostic: &Diagnostic) -> String {
    let place = &diagnostic.place;
    let member: Vec<_> = [place.class, place.method].into_iter().flatten().map(|name| name.as_str()).collect();
    let without_numbers = |word: &str| match word.starts_with(|first: char| first.is_ascii_digit()) {
        true => format!("N{}", word.trim_start_matches(|digit: char| digit.is_ascii_digit())),
        false => word.to_owned(),
    };
    let words = diagnostic.message.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != '$');
    format!("{} {}: {}", diagnostic.kind.name(), member.join("."), words.map(without_numbers).collect::<String>())
}

impl Baseline {
    pub fn of(diagnostics: &[Diagnostic]) -> Self {
        let mut findings = BTreeMap::new();
        for error in diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
            *findings.entry(fingerprint(error)).or_default() += 1;
        }
        Self { jtvm_baseline: VERSION, findings }
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        match serde_json::from_str::<Self>(text) {
            Ok(baseline) if baseline.jtvm_baseline == VERSION => Ok(baseline),
            Ok(other) => {
                Err(format!("the baseline has version {}, and this jtvm reads {VERSION}", other.jtvm_baseline))
            }
            Err(error) => Err(format!("this is not a baseline written by `--write-baseline`: {error}")),
        }
    }

    pub fn to_text(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }

    /// Removes the known findings, each as often as it was known, and returns their number.
    pub fn set_aside(mut self, diagnostics: &mut Vec<Diagnostic>) -> usize {
        let is_known = |diagnostic: &mut Diagnostic| {
            let left = self.findings.get_mut(&fingerprint(diagnostic)).filter(|left| **left > 0);
            left.map(|left| *left -= 1).is_some()
        };
        diagnostics.extract_if(.., is_known).count()
    }
}
