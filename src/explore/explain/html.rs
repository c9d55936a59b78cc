//! The report as one self-contained page, without scripts. Every text passes through [`Text`].

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use super::{Finding, Party, SourceLine, Story};
use crate::diagnostic::{Place, SourceFile};
use crate::explore::Report;

const STYLE: &str = include_str!("report.css");

/// `summary` is what the terminal says of the search as a whole.
pub fn html(title: &str, summary: &[String], report: &Report, sources: &[SourceFile]) -> String {
    Page { title, summary, report, sources }.to_string()
}

/// Text that stays text.
struct Text<T>(T);

impl<T: Display> Display for Text<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ => write!(f, "{character}"),
        })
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
        let title = Text(self.title);
        writeln!(f, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(f, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(
            f,
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        )?;
        writeln!(f, "<title>jtvm explore: {title}</title>\n<style>\n{STYLE}</style>\n<h1>{title}</h1>")?;
        self.summary.iter().try_for_each(|line| writeln!(f, "<p class=\"summary\">{}</p>", Text(line)))?;
        (1..).zip(&self.report.findings).try_for_each(|(number, finding)| self.finding(f, number, finding))?;
        if !self.report.outcomes.is_empty() {
            writeln!(f, "<section><h2>Outcomes</h2><div class=\"outcomes\">")?;
            self.report.outcomes.iter().try_for_each(|outcome| writeln!(f, "<pre>\n{}</pre>", Text(outcome)))?;
            writeln!(f, "</div></section>")?;
        }
        writeln!(f, "</html>")
    }
}

impl Page<'_> {
    fn finding(&self, f: &mut Formatter<'_>, number: usize, finding: &Finding) -> fmt::Result {
        writeln!(f, "<section><h2><span class=\"number\">{number}</span> {}</h2>", Text(&finding.message))?;
        for cycle in &finding.cycles {
            let names: Vec<_> =
                cycle.iter().chain(cycle.first()).map(|name| format!("<b>{}</b>", Text(name))).collect();
            writeln!(f, "<p class=\"cycle\">{}</p>", names.join(" waits for "))?;
        }
        writeln!(f, "<div class=\"parties\">")?;
        finding.parties.iter().try_for_each(|party| self.party(f, number, party))?;
        writeln!(f, "</div><div class=\"beside\">")?;
        if let Some(story) = &finding.story {
            self.lanes(f, number, story)?;
            self.listings(f, number, story)?;
        }
        writeln!(f, "</div></section>")
    }

    fn party(&self, f: &mut Formatter<'_>, number: usize, party: &Party) -> fmt::Result {
        write!(f, "<div class=\"party\"><b>{}</b> {} ", Text(&party.thread), Text(&party.action))?;
        self.link(f, number, party.line)?;
        write!(f, "<div>holding {}", if party.locks.is_empty() { "no lock" } else { "" })?;
        locks(f, &party.locks)?;
        writeln!(f, "</div><pre>{}</pre></div>", Text(party.trace.join("\n")))
    }

    fn lanes(&self, f: &mut Formatter<'_>, number: usize, story: &Story) -> fmt::Result {
        let lanes = story.lanes(&story.rows);
        write!(f, "<div class=\"lanes\"><table><caption>Pre-emptions: {}</caption><tr><th>at", story.preemptions)?;
        lanes.iter().try_for_each(|&thread| write!(f, "<th>{}", Text(&story.threads[thread])))?;
        let mut holding = vec![false; story.threads.len()];
        for row in &story.rows {
            holding[row.thread.index()] = !row.locks.is_empty();
            write!(f, "\n<tr{}><td>", if row.is_marked { " class=\"marked\"" } else { "" })?;
            self.link(f, number, row.line)?;
            for &thread in &lanes {
                let is_active = thread == row.thread.index();
                write!(
                    f,
                    "<td class=\"{}{}\">",
                    if is_active { "active" } else { "" },
                    if holding[thread] { " holding" } else { "" }
                )?;
                if is_active {
                    write!(f, "{} ", Text(&row.text))?;
                    locks(f, &row.locks)?;
                }
            }
        }
        writeln!(f, "</table>")?;
        if !story.output.is_empty() {
            writeln!(f, "<h3>Output so far</h3><pre>\n{}</pre>", Text(&story.output))?;
        }
        writeln!(f, "</div>")
    }

    fn listings(&self, f: &mut Formatter<'_>, number: usize, story: &Story) -> fmt::Result {
        let lines = |marked: bool| -> BTreeSet<_> {
            let rows = story.rows.iter().filter(|row| row.is_marked || !marked);
            rows.filter_map(|row| Some((self.source_of(row.line?)?, row.line?.line))).collect()
        };
        let (visited, marked) = (lines(false), lines(true));
        writeln!(f, "<div class=\"source\">")?;
        for file in visited.iter().map(|&(file, _)| file).collect::<BTreeSet<_>>() {
            writeln!(f, "<h3>{}</h3><ol>", Text(&self.sources[file].path))?;
            for (line, text) in (1..).zip(self.sources[file].text.lines()) {
                let class = if marked.contains(&(file, line)) {
                    "marked"
                } else if visited.contains(&(file, line)) {
                    "visited"
                } else {
                    ""
                };
                writeln!(f, "<li id=\"f{number}-{file}-{line}\" class=\"{class}\">{}</li>", Text(text))?;
            }
            writeln!(f, "</ol>")?;
        }
        writeln!(f, "</div>")
    }

    fn link(&self, f: &mut Formatter<'_>, number: usize, line: Option<SourceLine>) -> fmt::Result {
        let Some(line) = line else { return Ok(()) };
        match self.source_of(line) {
            Some(file) => write!(f, "<a href=\"#f{number}-{file}-{}\">{}</a>", line.line, Text(line)),
            None => write!(f, "{}", Text(line)),
        }
    }

    /// The place among the sources of a line's file.
    fn source_of(&self, line: SourceLine) -> Option<usize> {
        let place = Place { class: Some(line.class), file: Some(line.file.as_str().into()), ..Place::default() };
        let source = place.source(self.sources)?;
        self.sources.iter().position(|other| std::ptr::eq(other, source))
    }
}

fn locks(f: &mut Formatter<'_>, locks: &[String]) -> fmt::Result {
    locks.iter().try_for_each(|lock| write!(f, "<span class=\"lock\">{}</span>", Text(lock)))
}
