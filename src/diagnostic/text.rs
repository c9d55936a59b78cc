//! Diagnostics for people: a headline, the place, and the source line with the fault underlined.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use anstyle::{AnsiColor, Style};

use super::{Diagnostic, Kind, Place, Severity, SourceFile};

const BOLD: Style = Style::new().bold();
/// Characters of a long line that are shown on each side of the start of a fault.
const CONTEXT: usize = 100;
/// Wider than any [`Excerpt`], so that the renderer does not cut it again.
const PAGE_WIDTH: usize = 20 * CONTEXT;

const RENDERER: Renderer = Renderer::styled()
    .term_width(PAGE_WIDTH)
    .error(style(Severity::Error))
    .warning(style(Severity::Warning))
    .note(style(Severity::Note))
    .line_num(AnsiColor::Blue.on_default().bold());

pub const fn style(severity: Severity) -> Style {
    let color = match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Note => AnsiColor::Green,
    };
    color.on_default().bold()
}

/// The text with escapes for the characters that a terminal would obey instead of showing.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_obeyed) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        if character == '\t' {
            shown += "    ";
        } else if is_obeyed(character) {
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

fn is_obeyed(character: char) -> bool {
    let changes_direction = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    changes_direction || (character.is_control() && character != '\n')
}

/// The result is styled with ANSI codes, which the stream that prints it keeps or strips.
pub fn render(diagnostic: &Diagnostic, sources: &[SourceFile]) -> String {
    let mut page = Page { groups: Vec::new(), sources };
    page.headline(diagnostic);
    page.place(&diagnostic.place, diagnostic.severity);
    for note in &diagnostic.notes {
        match &note.place {
            Some(place) => {
                page.groups.push(Group::with_title(Level::NOTE.secondary_title(printable(&note.message))));
                page.place(place, Severity::Note);
            }
            None => page.remark(Level::NOTE, &note.message),
        }
    }
    if let Some(hint) = &diagnostic.hint {
        page.remark(Level::HELP, hint);
    }
    RENDERER.render(&page.groups) + "\n"
}

fn level(severity: Severity) -> Level<'static> {
    match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    }
}

/// The parts of one diagnostic.
///
/// The renderer passes most text on as it is, so all of it goes through [`printable`] here. Each part is a group of its
/// own, because within a group a snippet would get a second heading below the line that names its place.
struct Page<'a> {
    groups: Vec<Group<'a>>,
    sources: &'a [SourceFile],
}

impl<'a> Page<'a> {
    fn add(&mut self, level: Level<'a>, element: impl Into<Element<'a>>) {
        self.groups.push(Group::with_level(level).element(element));
    }

    fn headline(&mut self, diagnostic: &Diagnostic) {
        // A primary title that is alone in its group would be followed by an empty line of the gutter.
        let message = format!("{BOLD}{}{BOLD:#}", printable(&diagnostic.message));
        let mut title = level(diagnostic.severity).secondary_title(message);
        if diagnostic.kind != Kind::Source {
            title = title.id(diagnostic.kind.name());
        }
        self.groups.push(Group::with_title(title));
    }

    fn remark(&mut self, level: Level<'a>, message: &'a str) {
        self.add(level.clone(), level.message(printable(message)));
    }

    fn place(&mut self, place: &Place, severity: Severity) {
        let parts: Vec<_> = [self.file_position(place), member(place)].into_iter().flatten().collect();
        if !parts.is_empty() {
            let description = printable(&parts.join(", ")).into_owned();
            self.add(level(severity), Origin::path(description));
        }
        if let Some(line) = place.line
            && let Some(source) = place.source(self.sources)
            && let Some(Excerpt { text, fault }) = Excerpt::of(&source.text, place)
        {
            let underline = AnnotationKind::Primary.span(fault);
            self.add(level(severity), Snippet::source(text).line_start(line as usize).annotation(underline));
        }
    }

    /// As `src/A.java:2:7`, as far as that is known.
    fn file_position(&self, place: &Place) -> Option<String> {
        let mut text = match place.source(self.sources) {
            Some(source) => source.path.to_string(),
            None => place.file.as_ref()?.to_string(),
        };
        if let Some(line) = place.line {
            text += &format!(":{line}");
        }
        if let Some(column) = place.column(self.sources) {
            text += &format!(":{column}");
        }
        Some(text)
    }
}

/// As `in A.m(int) at pc 9`. A place that is a span of source text needs none.
fn member(place: &Place) -> Option<String> {
    if place.span.is_some() {
        return None;
    }
    let class = place.class?;
    Some(match (place.method, place.pc) {
        (Some(method), Some(pc)) => format!("in {class}.{method} at pc {pc}"),
        (Some(method), None) => format!("in {class}.{method}"),
        (None, _) => format!("in {class}"),
    })
}

/// The line of a place, made printable. It is cut to a bounded length here, as a whole file may be one line.
struct Excerpt {
    text: String,
    /// The bytes of `text` to underline.
    fault: Range<usize>,
}

impl Excerpt {
    fn of(source: &str, place: &Place) -> Option<Self> {
        let span = match &place.span {
            Some(span) => span.clone(),
            None => contents_of_line(source, place.line?)?,
        };
        let before = source.get(..span.start)?.rsplit('\n').next()?;
        let rest = source[span.start..].split('\n').next()?;
        let shown_from = before.char_indices().rev().nth(CONTEXT).map_or(0, |(index, _)| index);
        let shown_to = rest.char_indices().nth(CONTEXT).map_or(rest.len(), |(index, _)| index);
        let (fault, after) = rest[..shown_to].split_at_checked(span.len().min(shown_to))?;

        let mut text = String::new();
        if shown_from > 0 {
            text += "...";
        }
        text += &printable(&before[shown_from..]);
        let fault_start = text.len();
        text += &printable(fault);
        let fault = fault_start..text.len();
        if shown_to < rest.len() {
            text += &printable(after);
            text += "...";
        } else {
            text += printable(after).trim_end();
        }
        Some(Self { text, fault })
    }
}

/// The bytes of the line with this number, without the white space around them.
fn contents_of_line(source: &str, number: u32) -> Option<Range<usize>> {
    let lines_before = number.checked_sub(1)? as usize;
    let mut lines = source.split_inclusive('\n');
    let start: usize = lines.by_ref().take(lines_before).map(str::len).sum();
    let line = lines.next()?.trim_end();
    let indent = line.len() - line.trim_start().len();
    Some(start + indent..start + line.len())
}
