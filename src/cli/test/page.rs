//! A run of tests as one self-contained page, without scripts. Every text passes through [`Escaped`].

use std::fmt::{self, Display, Formatter};

use super::record::{Ended, Entry, Run};
use super::text::{self, Grade};
use crate::diagnostic::SourceFile;
use crate::explore::html::{self, Escaped, Section};

pub struct Page<'a> {
    pub title: &'a str,
    pub run: &'a Run,
    pub ended: &'a [Ended<'a>],
    pub sources: &'a [SourceFile],
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", html::opening("test", self.title))?;
        for line in text::summary(self.run).iter().rev() {
            writeln!(f, "<p class=\"summary\">{}</p>", Escaped(line))?;
        }
        let mut tests: Vec<_> = self.ended.iter().map(|ended| (ended, ended.entry())).collect();
        tests.sort_by_key(|(ended, _)| ended.failure().is_none());
        writeln!(f, "<table class=\"tests\"><tr><th>result<th>test<th>search")?;
        for (ended, entry) in &tests {
            write_row(f, ended, entry)?;
        }
        writeln!(f, "</table>")?;

        let mut numbers = 1..;
        for (ended, entry) in tests.iter().filter(|(ended, _)| ended.findings().next().is_some()) {
            writeln!(f, "<article id=\"t{}\"><h2>{}</h2>", entry.position, Escaped(name(entry)))?;
            if let Some(command) = &entry.replay {
                writeln!(f, "<p>Replay: <code>{}</code></p>", Escaped(command))?;
            }
            for (finding, number) in ended.findings().zip(&mut numbers) {
                write!(f, "{}", Section { number, finding, sources: self.sources })?;
            }
            writeln!(f, "</article>")?;
        }
        writeln!(f, "</html>")
    }
}

fn name(entry: &Entry) -> String {
    format!("{}#{}", entry.class, entry.name)
}

fn write_row(f: &mut Formatter<'_>, ended: &Ended, entry: &Entry) -> fmt::Result {
    let grade = Grade::of(entry).word().to_lowercase();
    write!(f, "<tr><td><span class=\"grade {grade}\">{grade}</span><td>")?;
    if ended.findings().next().is_some() {
        write!(f, "<a href=\"#t{}\">{}</a>", entry.position, Escaped(name(entry)))?;
    } else {
        write!(f, "{}", Escaped(name(entry)))?;
    }
    write!(f, "<td>{}", Escaped(text::remark(entry)))?;
    if ended.invocation.repetitions > 1 {
        write!(f, "; for all {} repetitions", ended.invocation.repetitions)?;
    }
    if ended.failure().is_none() {
        write_folded(f, "assumptions", &entry.assumptions.join("\n"))?;
        write_folded(f, "output", &entry.output)?;
    }
    writeln!(f)
}

fn write_folded(f: &mut Formatter<'_>, title: &str, text: &str) -> fmt::Result {
    if text.is_empty() {
        return Ok(());
    }
    write!(f, "<details><summary>{title}</summary><pre>\n{}</pre></details>", Escaped(text))
}
