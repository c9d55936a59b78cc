//! A run of tests in the XML that Ant and Maven's Surefire write, and CI servers read.

use std::fmt::{self, Display, Formatter, Write};

use super::record::{Entry, Run, TestStatus, kind_of, message_of};
use super::text::{self, Grade};

pub fn to_xml(run: &Run) -> String {
    Document(run).to_string()
}

struct Document<'a>(&'a Run);

impl Display for Document<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tests = &self.0.tests;
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(f, r#"<testsuites name="jtvm test" {} time="{:.3}">"#, Counts(tests), self.0.seconds)?;
        for suite in tests.chunk_by(|a, b| a.class == b.class) {
            let name = Escaped::attribute(&suite[0].class);
            let seconds: f64 = suite.iter().map(|test| test.seconds).sum();
            writeln!(f, r#"  <testsuite name="{name}" {} time="{seconds:.3}">"#, Counts(suite))?;
            for test in suite {
                write_test(f, test)?;
            }
            writeln!(f, "  </testsuite>")?;
        }
        writeln!(f, "</testsuites>")
    }
}

fn write_test(f: &mut Formatter<'_>, test: &Entry) -> fmt::Result {
    let class = Escaped::attribute(&test.class);
    let name = Escaped::attribute(&test.name);
    writeln!(f, r#"    <testcase classname="{class}" name="{name}" time="{:.3}">"#, test.seconds)?;
    if let Some(reason) = &test.reason {
        writeln!(f, r#"      <skipped message="{}"/>"#, Escaped::attribute(reason))?;
        return writeln!(f, "    </testcase>");
    }
    if let Some(finding) = test.findings.first() {
        let message = Escaped::attribute(message_of(finding));
        let kind = Escaped::attribute(kind_of(finding));
        let details = format!("{}\n{}", message_of(finding), text::failure(test));
        writeln!(f, r#"      <failure message="{message}" type="{kind}">{}</failure>"#, Escaped::content(&details))?;
    }
    if !test.output.is_empty() {
        writeln!(f, "      <system-out>{}</system-out>", Escaped::content(&test.output))?;
    }
    // The format has no place of its own for how much a pass is worth.
    let mut notes = format!("{}: {}\n", Grade::of(test).word(), text::remark(test));
    notes.extend(test.warnings.iter().map(|warning| format!("warning: {}\n", message_of(warning))));
    writeln!(f, "      <system-err>{}</system-err>", Escaped::content(&notes))?;
    writeln!(f, "    </testcase>")
}

/// The attributes that count tests.
struct Counts<'a>(&'a [Entry]);

impl Display for Counts<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let count = |status| self.0.iter().filter(|test| test.status == status).count();
        let failures = count(TestStatus::Failed);
        let skipped = count(TestStatus::Skipped);
        write!(f, r#"tests="{}" failures="{failures}" errors="0" skipped="{skipped}""#, self.0.len())
    }
}

/// Text that stays text. A character that XML 1.0 cannot hold at all is spelt as in Java.
struct Escaped<'a> {
    text: &'a str,
    is_attribute: bool,
}

impl<'a> Escaped<'a> {
    fn attribute(text: &'a str) -> Self {
        Self { text, is_attribute: true }
    }

    fn content(text: &'a str) -> Self {
        Self { text, is_attribute: false }
    }
}

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for character in self.text.chars() {
            match character {
                '&' => f.write_str("&amp;")?,
                '<' => f.write_str("&lt;")?,
                '>' => f.write_str("&gt;")?,
                '"' if self.is_attribute => f.write_str("&quot;")?,
                '\n' | '\t' if !self.is_attribute => f.write_char(character)?,
                '\n' | '\t' | '\r' => write!(f, "&#{};", u32::from(character))?,
                '\0'..' ' | '\u{fffe}' | '\u{ffff}' => write!(f, "\\u{:04x}", u32::from(character))?,
                _ => f.write_char(character)?,
            }
        }
        Ok(())
    }
}
