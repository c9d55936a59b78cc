//! The report as one self-contained page, without scripts. Every text passes through [`Escaped`].

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use super::finding::{Counterexample, Finding, Party, SourceLine};
use crate::diagnostic::{Place, SourceFile};
use crate::explore::Report;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"#;
const STYLE: &str = include_str!("report.css");

/// All that comes before the contents of a page of this command.
pub fn opening(command: &str, title: &str) -> String {
    let title = Escaped(title);
    format!("{HEAD}\n<title>jtvm {command}: {title}</title>\n<style>\n{STYLE}</style>\n<h1>{title}</h1>\n")
}

/// `summary` is what the terminal says of the search as a whole.
pub fn page(title: &str, summary: &[String], report: &Report, sources: &[SourceFile]) -> String {
    Page { title, summary, report, sources }.to_string()
}

/// Text that stays text.
pub struct Escaped<T>(pub T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for character in self.0.to_string().chars() {
            match character {
                '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(character))?,
                _ => write!(f, "{character}")?,
            }
        }
        Ok(())
    }
}

struct Page<'a> {
    title: &'a str,
    summary: &'a [String],
    report: &'a Report,
    sources: &'a [SourceFile],
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", opening("explore", self.title))?;
        for line in self.summary {
            writeln!(f, "<p class=\"summary\">{}</p>", Escaped(line))?;
        }
        for (number, finding) in (1..).zip(self.report.findings.iter().chain(&self.report.warnings)) {
            write!(f, "{}", Section { number, finding, sources: self.sources })?;
        }
        if !self.report.outcomes.is_empty() {
            writeln!(f, "<section><h2>Outcomes</h2><div class=\"outcomes\">")?;
            for outcome in &self.report.outcomes {
                writeln!(f, "<pre>\n{}</pre>", Escaped(outcome))?;
            }
            writeln!(f, "</div></section>")?;
        }
        writeln!(f, "</html>")
    }
}

/// One finding, with listings of its own.
pub struct Section<'a> {
    /// No other section of the page has it.
    pub number: usize,
    pub finding: &'a Finding,
    pub sources: &'a [SourceFile],
}

/// A line of a listing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ListedLine {
    /// The file's place among the sources.
    file: usize,
    line: u32,
}

impl Display for Section<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { number, finding, .. } = self;
        let class = if finding.id.is_warning { "number warning" } else { "number" };
        writeln!(f, "<section><h2><span class=\"{class}\">{number}</span> {}</h2>", Escaped(&finding.message))?;
        for cycle in &finding.cycles {
            let bold = |name| format!("<b>{}</b>", Escaped(name));
            let names: Vec<_> = cycle.iter().chain(cycle.first()).map(bold).collect();
            writeln!(f, "<p class=\"cycle\">{}</p>", names.join(" waits for "))?;
        }
        writeln!(f, "<div class=\"parties\">")?;
        for party in &finding.parties {
            self.write_party(f, party)?;
        }
        writeln!(f, "</div><div class=\"beside\">")?;
        if let Some(counterexample) = &finding.counterexample {
            self.write_lanes(f, counterexample)?;
            self.write_listings(f, counterexample)?;
        }
        writeln!(f, "</div></section>")
    }
}

impl Section<'_> {
    fn write_party(&self, f: &mut Formatter<'_>, party: &Party) -> fmt::Result {
        write!(f, "<div class=\"party\"><b>{}</b> {} ", Escaped(&party.thread), Escaped(&party.action))?;
        self.write_link(f, party.line)?;
        write!(f, "<div>holding ")?;
        if party.locks.is_empty() {
            write!(f, "no lock")?;
        }
        write_locks(f, &party.locks)?;
        write!(f, "</div><pre>{}</pre>", Escaped(party.trace.join("\n")))?;
        for cause in &party.causes {
            write!(f, "caused by {}<pre>{}</pre>", Escaped(&cause.description), Escaped(cause.trace.join("\n")))?;
        }
        writeln!(f, "</div>")
    }

    fn write_lanes(&self, f: &mut Formatter<'_>, counterexample: &Counterexample) -> fmt::Result {
        let Counterexample { threads, rows, preemptions, output, .. } = counterexample;
        let lanes = counterexample.lanes(rows);
        write!(f, "<div class=\"lanes\"><table><caption>Pre-emptions: {preemptions}</caption><tr><th>at")?;
        for thread in &lanes {
            write!(f, "<th>{}", Escaped(&threads[thread.index()]))?;
        }
        let mut holds_lock = vec![false; threads.len()];
        for row in rows {
            holds_lock[row.thread.index()] = !row.locks.is_empty();
            let attributes = if row.is_marked { " class=\"marked\"" } else { "" };
            write!(f, "\n<tr{attributes}><td>")?;
            self.write_link(f, row.line)?;
            for &thread in &lanes {
                let holding = if holds_lock[thread.index()] { " holding" } else { "" };
                if thread == row.thread {
                    write!(f, "<td class=\"active{holding}\">{} ", Escaped(&row.text))?;
                    write_locks(f, &row.locks)?;
                } else {
                    write!(f, "<td class=\"{holding}\">")?;
                }
            }
        }
        writeln!(f, "</table>")?;
        if !output.is_empty() {
            writeln!(f, "<h3>Output so far</h3><pre>\n{}</pre>", Escaped(output))?;
        }
        writeln!(f, "</div>")
    }

    /// Lists each file that a row points into.
    fn write_listings(&self, f: &mut Formatter<'_>, counterexample: &Counterexample) -> fmt::Result {
        let mut visited = BTreeSet::new();
        let mut marked = BTreeSet::new();
        for row in &counterexample.rows {
            let Some(listed) = row.line.and_then(|line| self.listed(line)) else { continue };
            visited.insert(listed);
            if row.is_marked {
                marked.insert(listed);
            }
        }
        let files: BTreeSet<_> = visited.iter().map(|listed| listed.file).collect();

        writeln!(f, "<div class=\"source\">")?;
        for file in files {
            let source = &self.sources[file];
            writeln!(f, "<h3>{}</h3><ol>", Escaped(&source.path))?;
            for (line, text) in (1..).zip(source.text.lines()) {
                let listed = ListedLine { file, line };
                let class = if marked.contains(&listed) {
                    "marked"
                } else if visited.contains(&listed) {
                    "visited"
                } else {
                    ""
                };
                writeln!(f, "<li id=\"{}\" class=\"{class}\">{}</li>", self.anchor(listed), Escaped(text))?;
            }
            writeln!(f, "</ol>")?;
        }
        writeln!(f, "</div>")
    }

    fn write_link(&self, f: &mut Formatter<'_>, line: Option<SourceLine>) -> fmt::Result {
        let Some(line) = line else { return Ok(()) };
        match self.listed(line) {
            Some(listed) => write!(f, "<a href=\"#{}\">{}</a>", self.anchor(listed), Escaped(line)),
            None => write!(f, "{}", Escaped(line)),
        }
    }

    fn anchor(&self, ListedLine { file, line }: ListedLine) -> String {
        format!("f{}-{file}-{line}", self.number)
    }

    /// `None` if the line's file is not among the sources.
    fn listed(&self, line: SourceLine) -> Option<ListedLine> {
        let place = Place { class: Some(line.class), file: Some(line.file.as_str().into()), ..Place::default() };
        let source = place.source(self.sources)?;
        let file = self.sources.iter().position(|other| std::ptr::eq(other, source))?;
        Some(ListedLine { file, line: line.line })
    }
}

fn write_locks(f: &mut Formatter<'_>, locks: &[String]) -> fmt::Result {
    for lock in locks {
        write!(f, "<span class=\"lock\">{}</span>", Escaped(lock))?;
    }
    Ok(())
}
