//! A file of known findings, which a later check sets aside.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Diagnostic, Kind, Place};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Baseline {
    jtvm_baseline: u32,
    /// How often each fingerprint occurs.
    findings: BTreeMap<String, usize>,
}

/// What stays the same about a finding when the code around it is edited: no line, offset or other number.
pub fn fingerprint(diagnostic: &Diagnostic) -> String {
    format!("{}{}", heading(diagnostic.kind, &diagnostic.place), without_numbers(&diagnostic.message))
}

fn heading(kind: Kind, place: &Place) -> String {
    let member: Vec<_> = [place.class, place.method].into_iter().flatten().map(|name| name.as_str()).collect();
    format!("{} {}: ", kind.name(), member.join("."))
}

/// `x1 leaks at 17` becomes `x1 leaks at N`.
fn without_numbers(message: &str) -> String {
    let ends_word = |character: char| !character.is_alphanumeric() && character != '_' && character != '$';
    let mut text = String::new();
    for word in message.split_inclusive(ends_word) {
        let after_digits = word.trim_start_matches(|character: char| character.is_ascii_digit());
        if after_digits.len() < word.len() {
            text.push('N');
        }
        text += after_digits;
    }
    text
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
        let baseline: Self = serde_json::from_str(text)
            .map_err(|error| format!("this is not a baseline written by `--write-baseline`: {error}"))?;
        if baseline.jtvm_baseline != VERSION {
            return Err(format!("the baseline has version {}, and this jtvm reads {VERSION}", baseline.jtvm_baseline));
        }
        Ok(baseline)
    }

    pub fn to_text(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }

    /// Removes the known findings, each as often as it was known, and returns their number.
    pub fn set_aside(mut self, diagnostics: &mut Vec<Diagnostic>) -> usize {
        let count_before = diagnostics.len();
        diagnostics.retain(|diagnostic| !self.take(diagnostic));
        diagnostics.retain(|diagnostic| !self.take_in_other_words(diagnostic));
        count_before - diagnostics.len()
    }

    pub fn lists(&self, diagnostic: &Diagnostic) -> bool {
        self.findings.get(&fingerprint(diagnostic)).is_some_and(|&times_known| times_known > 0)
    }

    /// Whether the finding is known, and has not yet been met as often as it was known.
    pub fn take(&mut self, diagnostic: &Diagnostic) -> bool {
        self.findings.get_mut(&fingerprint(diagnostic)).is_some_and(take_one)
    }

    /// A baseline that was written without the JVM's check knows such a fault as the model's verifier put it.
    fn take_in_other_words(&mut self, diagnostic: &Diagnostic) -> bool {
        if diagnostic.kind != Kind::Jvm {
            return false;
        }
        for kind in [Kind::Class, Kind::Type] {
            let heading = heading(kind, &diagnostic.place);
            let from_heading = self.findings.range_mut(heading.clone()..);
            for (_, times_known) in from_heading.take_while(|(known, _)| known.starts_with(&heading)) {
                if take_one(times_known) {
                    return true;
                }
            }
        }
        false
    }
}

fn take_one(times_known: &mut usize) -> bool {
    let is_known = *times_known > 0;
    *times_known = times_known.saturating_sub(1);
    is_known
}
