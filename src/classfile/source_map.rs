//! The `SourceDebugExtension` attribute (JSR 45), by which Kotlin and JSP say where the lines of a class came from.
//!
//! ```text
//! *S Kotlin               a stratum: one way to map the lines
//! *F
//! + 2 Locks.kt            file 2, and its path
//! kotlin/concurrent/LocksKt
//! *L
//! 17#2,3:41               three lines from 17 of file 2 are the class's lines from 41
//! ```

use super::{ClassSet, text};
use crate::diagnostic::{Diagnostic, Note, Place};
use crate::program::names;

/// Kotlin's second stratum leads from a line of an inlined function to its call.
const CALL_SITES: &str = "KotlinDebug";

/// Moves a diagnostic's places from the lines of class files to those of the source.
pub fn map_lines(diagnostic: &mut Diagnostic, classes: &ClassSet) {
    let call = mapped(&diagnostic.place, classes, Some(CALL_SITES));
    let places = diagnostic.notes.iter_mut().filter_map(|note| note.place.as_mut());
    for place in places.chain([&mut diagnostic.place]) {
        if let Some(in_source) = mapped(place, classes, None) {
            *place = in_source;
        }
    }
    if call.is_some() {
        diagnostic.notes.push(Note { message: "that code is inlined here".into(), place: call });
    }
}

/// Without a name, by the default stratum.
fn mapped(place: &Place, classes: &ClassSet, stratum: Option<&str>) -> Option<Place> {
    let class = place.class?;
    let file = &classes.get(class)?.file;
    let map = text(file.find(file.attributes(), b"SourceDebugExtension")?.rest());
    let mut lines = map.lines();
    if lines.next()? != "SMAP" {
        return None;
    }
    let default_stratum = lines.nth(1)?;
    let stratum = Stratum::parse(lines, stratum.unwrap_or(default_stratum))?;
    let (source, line) = stratum.map(place.line?)?;

    // A bare name stands for a file in the class's own package.
    let folder = source.path.and_then(|path| path.rsplit_once('/')).map(|(folder, _)| folder);
    let file = match folder {
        Some(folder) if folder.replace('/', ".") != names::package_of(class.as_str()) => {
            format!("{folder}/{}", source.name)
        }
        _ => source.name.to_owned(),
    };
    Some(Place { file: Some(file.into()), line: Some(line), ..place.clone() })
}

#[derive(Default)]
struct Stratum<'a> {
    sources: Vec<Source<'a>>,
    ranges: Vec<LineRange>,
}

struct Source<'a> {
    id: u32,
    name: &'a str,
    path: Option<&'a str>,
}

/// `count` lines of a source from `input` on, each of which became `step` lines of the class from `output` on.
struct LineRange {
    source: u32,
    input: u32,
    count: u32,
    output: u32,
    step: u32,
}

impl<'a> Stratum<'a> {
    fn parse(mut lines: impl Iterator<Item = &'a str>, name: &str) -> Option<Self> {
        lines.find(|line| line.strip_prefix("*S").map(str::trim) == Some(name))?;
        let mut stratum = Self::default();
        let mut section = "";
        while let Some(line) = lines.next() {
            if line.starts_with("*S") || line.starts_with("*E") {
                break;
            } else if line.starts_with('*') {
                section = line.trim();
            } else if section == "*F" {
                let (id, name) = line.trim_start_matches(['+', ' ']).split_once(' ')?;
                let path = if line.starts_with('+') { lines.next() } else { None };
                stratum.sources.push(Source { id: id.parse().ok()?, name, path });
            } else if section == "*L" {
                let previous_source = stratum.ranges.last().map_or(0, |range| range.source);
                stratum.ranges.push(LineRange::parse(line, previous_source)?);
            }
        }
        Some(stratum)
    }

    fn map(&self, line: u32) -> Option<(&Source<'a>, u32)> {
        self.ranges.iter().find_map(|range| {
            let distance = line.checked_sub(range.output)?.checked_div(range.step)?;
            let source = self.sources.iter().find(|source| source.id == range.source)?;
            if distance < range.count { Some((source, range.input.checked_add(distance)?)) } else { None }
        })
    }
}

impl LineRange {
    /// `INPUT[#SOURCE][,COUNT]:OUTPUT[,STEP]`
    fn parse(text: &str, previous_source: u32) -> Option<Self> {
        let (input, output) = text.trim().split_once(':')?;
        let (input, count) = number_after(input, ',', 1)?;
        let (input, source) = number_after(input, '#', previous_source)?;
        let (output, step) = number_after(output, ',', 1)?;
        Some(Self { source, input: input.parse().ok()?, count, output: output.parse().ok()?, step })
    }
}

/// Splits off the optional number at the end of a text.
fn number_after(text: &str, separator: char, default: u32) -> Option<(&str, u32)> {
    match text.split_once(separator) {
        Some((rest, number)) => Some((rest, number.parse().ok()?)),
        None => Some((text, default)),
    }
}
