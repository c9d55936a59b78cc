//! Places in the sources, and the errors found there.

use std::cell::{OnceCell, RefCell};

use crate::diagnostic::{Diagnostic, Kind, Place, SourceFile};
use crate::limits;

/// A run of bytes. The sources are numbered as one text, so an offset also tells the file.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
    /// The token that gives the construct its line: an operator, a call's parenthesis, a member's dot.
    pub focus: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end, focus: start }
    }

    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    pub fn focused(self, on: Self) -> Self {
        Self { focus: on.start, ..self }
    }

    /// Sorts by the end, and an inner span before an outer one that ends with it.
    pub fn closing_order(self) -> impl Ord {
        (self.end, std::cmp::Reverse(self.start))
    }

    pub fn last_byte(self) -> Self {
        Self::new(self.end.saturating_sub(1).max(self.start), self.end)
    }
}

struct PlacedFile {
    source: SourceFile,
    /// The offset of its first byte.
    base: u32,
    /// Of all lines but the first, relative to `base`.
    line_starts: OnceCell<Vec<u32>>,
}

/// An error before it is rendered as a diagnostic.
struct CompileError {
    kind: Kind,
    span: Span,
    message: String,
    hint: Option<String>,
}

/// Collects errors. Reporting needs only a shared reference, since lazy look-ups report too.
pub struct Reporter {
    files: Vec<PlacedFile>,
    errors: RefCell<Vec<CompileError>>,
}

/// An error that has just been reported, and can still be given a hint.
pub struct Reported<'r>(Option<&'r Reporter>);

impl Reported<'_> {
    pub fn hint(self, hint: impl Into<String>) {
        self.maybe_hint(Some(hint));
    }

    pub fn maybe_hint(self, hint: Option<impl Into<String>>) {
        if let Some(reporter) = self.0
            && let Some(error) = reporter.errors.borrow_mut().last_mut()
        {
            error.hint = hint.map(Into::into);
        }
    }
}

impl Reporter {
    pub fn new(sources: &[SourceFile]) -> Self {
        let mut files = Vec::new();
        let mut base = 0;
        for source in sources {
            files.push(PlacedFile { source: source.clone(), base, line_starts: OnceCell::new() });
            // The end of a file has an offset of its own.
            base += source.text.len() as u32 + 1;
        }
        Self { files, errors: RefCell::default() }
    }

    /// Each file's text, with the offset of its first byte.
    pub fn texts(&self) -> impl Iterator<Item = (&str, u32)> {
        self.files.iter().map(|file| (&*file.source.text, file.base))
    }

    fn file_at(&self, offset: u32) -> &PlacedFile {
        &self.files[self.files.partition_point(|file| file.base <= offset) - 1]
    }

    pub fn path(&self, span: Span) -> &str {
        &self.file_at(span.focus).source.path
    }

    fn line_at(&self, offset: u32) -> u32 {
        let file = self.file_at(offset);
        let starts = file.line_starts.get_or_init(|| {
            let bytes = file.source.text.as_bytes();
            let ends_line =
                |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
            (0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1).collect()
        });
        1 + starts.partition_point(|&start| start <= offset - file.base) as u32
    }

    pub fn line(&self, span: Span) -> u32 {
        self.line_at(span.focus)
    }

    pub fn on_one_line(&self, span: Span) -> bool {
        self.line_at(span.start) == self.line_at(span.end)
    }

    /// Reports an error, unless there already is one at that place.
    pub fn error(&self, span: Span, message: impl Into<String>) -> Reported<'_> {
        self.report(Kind::Source, span, message.into())
    }

    fn report(&self, kind: Kind, span: Span, message: String) -> Reported<'_> {
        let mut errors = self.errors.borrow_mut();
        if errors.len() >= limits::COMPILE_ERRORS || errors.iter().any(|error| error.span.focus == span.focus) {
            return Reported(None);
        }
        errors.push(CompileError { kind, span, message, hint: None });
        Reported(Some(self))
    }

    pub fn limit(&self, span: Span, message: &str) {
        self.report(Kind::Limit, span, message.to_owned());
    }

    pub fn count(&self) -> usize {
        self.errors.borrow().len()
    }

    /// Puts the errors after the first `count` into the order of the text.
    pub fn sort_by_position_from(&self, count: usize) {
        self.errors.borrow_mut()[count..].sort_by_key(|error| error.span.focus);
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let diagnostic = |error: &CompileError| Diagnostic {
            hint: error.hint.clone(),
            ..Diagnostic::error(error.kind, self.place(error.span), &error.message)
        };
        self.errors.borrow().iter().map(diagnostic).collect()
    }

    /// Underlines the part of the span that lies on the line of its focus.
    fn place(&self, span: Span) -> Place {
        let file = self.file_at(span.focus);
        let text = &*file.source.text;
        let local = |offset: u32| text.floor_char_boundary(offset.saturating_sub(file.base) as usize);
        let focus = local(span.focus);
        let mut start = local(span.start).min(focus);
        if text[start..focus].contains(['\n', '\r']) {
            start = focus;
        }
        let mut end = local(span.end.max(span.focus));
        if let Some(length) = text[focus..end].find(['\n', '\r']) {
            end = focus + length;
        }
        Place {
            file: Some(file.source.path.clone()),
            line: Some(self.line(span)),
            span: Some(start..end),
            ..Place::default()
        }
    }
}

/// The candidate that `name` is most likely a misspelling of, as a hint.
pub fn closest_name<'n>(name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<String> {
    let distance = |candidate: &str| strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase());
    let near = candidates.filter(|&candidate| candidate != name && distance(candidate) <= name.len() / 3);
    let closest = near.min_by_key(|candidate| distance(candidate))?;
    Some(format!("did you mean `{closest}`?"))
}
