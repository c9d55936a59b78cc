//! Diagnostics for people: a headline, the place, and the source line with the fault underlined.

use std::borrow::Cow;
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::{Diagnostic, Kind, Place, Severity, SourceFile};

const GUTTER: Style = AnsiColor::Blue.on_default().bold();
const BOLD: Style = Style::new().bold();
/// Characters of a long line that are shown on each side of the start of a fault.
const CONTEXT: usize = 100;

pub fn style(severity: Severity) -> Style {
    let color = match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Note => AnsiColor::Green,
    };
    color.on_default().bold()
}

/// The text with escapes for the characters that a terminal would obey instead of showing.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_obeyed =
        |c: char| c.is_control() && c != '\n' || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_obeyed) {
        return text.into();
    }
    let shown = |character: char| match character {
        '\t' => "    ".to_owned(),
        _ if is_obeyed(character) => format!("\\u{:04x}", u32::from(character)),
        _ => character.into(),
    };
    text.chars().map(shown).collect()
}

/// The result is styled with ANSI codes, which the stream that prints it keeps or strips.
pub fn render(diagnostic: &Diagnostic, sources: &[SourceFile]) -> String {
    let places = diagnostic.notes.iter().filter_map(|note| note.place.as_ref()).chain([&diagnostic.place]);
    let margin = places.filter_map(|place| place.line).max().unwrap_or_default().to_string().len();
    let mut page = Page { text: String::new(), margin, sources };
    let (accent, severity) = (style(diagnostic.severity), diagnostic.severity.name());
    let kind = if diagnostic.kind == Kind::Source { String::new() } else { format!("[{}]", diagnostic.kind.name()) };
    page.text += &format!("{accent}{severity}{kind}{accent:#}{BOLD}: {}{BOLD:#}\n", printable(&diagnostic.message));
    page.place(&diagnostic.place, accent);
    for note in &diagnostic.notes {
        let Some(place) = &note.place else {
            page.remark("note", &note.message);
            continue;
        };
        let accent = style(Severity::Note);
        page.text += &format!("{accent}note{accent:#}: {}\n", printable(&note.message));
        page.place(place, accent);
    }
    if let Some(hint) = &diagnostic.hint {
        page.remark("help", hint);
    }
    page.text
}

struct Page<'s> {
    text: String,
    /// The width of the line numbers.
    margin: usize,
    sources: &'s [SourceFile],
}

impl Page<'_> {
    fn row(&mut self, number: &str, mark: &str, rest: &str) {
        let (margin, space) = (self.margin, if rest.is_empty() { "" } else { " " });
        self.text += &format!("{GUTTER}{number:>margin$}{mark}{GUTTER:#}{space}{rest}\n");
    }

    fn remark(&mut self, label: &str, message: &str) {
        let message = printable(message).replace('\n', &format!("\n{:1$}", "", self.margin + label.len() + 5));
        self.row("", " =", &format!("{BOLD}{label}{BOLD:#}: {message}"));
    }

    fn place(&mut self, place: &Place, accent: Style) {
        let source = place.source(self.sources);
        let file = source.map(|source| &source.path).or(place.file.as_ref()).map(|file| {
            let numbers = place.line.map(|line| line as usize).into_iter().chain(place.column(self.sources));
            numbers.fold(file.to_string(), |text, number| format!("{text}:{number}"))
        });
        let member = place.class.filter(|_| place.span.is_none()).map(|class| match (place.method, place.pc) {
            (Some(method), Some(pc)) => format!("in {class}.{method} at pc {pc}"),
            (Some(method), None) => format!("in {class}.{method}"),
            (None, _) => format!("in {class}"),
        });
        let described: Vec<_> = file.into_iter().chain(member).collect();
        if !described.is_empty() {
            self.row("", "-->", &printable(&described.join(", ")));
        }
        if let Some((line, [before, fault, after])) = place.line.zip(source.and_then(|s| excerpt(&s.text, place))) {
            let underline = "^".repeat(fault.width().max(1));
            self.row("", " |", "");
            self.row(&line.to_string(), " |", format!("{before}{fault}{after}").trim_end());
            self.row("", " |", &format!("{}{accent}{underline}{accent:#}", " ".repeat(before.width())));
        }
    }
}

/// The place's line, cut into what comes before the fault, the fault, and the rest.
fn excerpt(text: &str, place: &Place) -> Option<[String; 3]> {
    let span = place.span.clone().or_else(|| contents_of_line(text, place.line?))?;
    let before = text.get(..span.start)?.rsplit('\n').next()?;
    let rest = text[span.start..].split('\n').next()?;
    let shown_from = before.char_indices().rev().nth(CONTEXT).map_or(0, |(index, _)| index);
    let shown_to = rest.char_indices().nth(CONTEXT).map_or(rest.len(), |(index, _)| index);
    let (fault, after) = rest[..shown_to].split_at_checked(span.len().min(shown_to))?;
    let ellipsis = |is_cut: bool| if is_cut { "..." } else { "" };
    let before = format!("{}{}", ellipsis(shown_from > 0), &before[shown_from..]);
    Some([&before, fault, &format!("{after}{}", ellipsis(shown_to < rest.len()))].map(|part| printable(part).into()))
}

fn contents_of_line(text: &str, number: u32) -> Option<Range<usize>> {
    let mut lines = text.split_inclusive('\n');
    let start: usize = lines.by_ref().take(number.checked_sub(1)? as usize).map(str::len).sum();
    let line = lines.next()?.trim_end();
    Some(start + line.len() - line.trim_start().len()..start + line.len())
}
