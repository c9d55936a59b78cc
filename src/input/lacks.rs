//! Compiles source around what the library lacks, so that one test that opens a socket does not stop all the others.
//!
//! A class file fails only where it reaches such a thing. Source is made to do much the same: an import of it is
//! dropped, and a method that uses it gets a body that throws the library's refusal. Every line keeps its number.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::compiler::{self, Compiled, Stretch};
use crate::diagnostic::{Diagnostic, SourceFile};

/// The compiler reports only so many errors at once, and a dropped import shows its uses in the next round.
const ROUNDS: usize = 20;

type Compilation = Result<Compiled, Vec<Diagnostic>>;

/// What the library lacks, if that is what the error is about.
pub fn lack_in(error: &Diagnostic) -> Option<&str> {
    error.message.strip_prefix("jtvm's library lacks ")
}

/// `compile` may add files. If mending does not help, the errors are those of the text as it was written.
pub fn compile_around(
    java: &mut Vec<SourceFile>,
    compile: impl Fn(&mut Vec<SourceFile>) -> Compilation,
) -> Compilation {
    let original_errors = match compile(java) {
        Err(errors) if errors.iter().any(|error| lack_in(error).is_some()) => errors,
        result => return result,
    };
    let mut mender = Mender { files: java.clone(), dropped_imports: Vec::new() };
    let mut errors = original_errors.clone();
    for _ in 0..ROUNDS {
        if !mender.mend(&errors) {
            break;
        }
        let result = compile(&mut mender.files);
        java.extend_from_slice(&mender.files[java.len()..]);
        match result {
            Ok(compiled) => return Ok(compiled),
            Err(remaining) => errors = remaining,
        }
    }
    Err(original_errors)
}

struct Mender {
    files: Vec<SourceFile>,
    dropped_imports: Vec<DroppedImport>,
}

struct DroppedImport {
    /// Its place among the files.
    file: usize,
    /// The simple name that it made known, or `*`.
    name: String,
    lack: String,
}

impl Mender {
    /// Returns whether anything has changed.
    fn mend(&mut self, errors: &[Diagnostic]) -> bool {
        let mut has_changed = false;
        for file in 0..self.files.len() {
            let source = self.files[file].clone();
            let own: Vec<_> = errors.iter().filter(|error| error.place.file.as_ref() == Some(&source.path)).collect();
            if own.is_empty() {
                continue;
            }
            let stretches = compiler::stretches(&source);
            let edits = own.into_iter().filter_map(|error| self.edit_for(error, file, &stretches));
            let by_start: BTreeMap<_, _> = edits.map(|(range, text)| (range.start, (range, text))).collect();
            let mut text = source.text.to_string();
            for (range, replacement) in by_start.into_values().rev() {
                let line_ends = "\n".repeat(text[range.clone()].matches('\n').count());
                text.replace_range(range, &(replacement + &line_ends));
                has_changed = true;
            }
            self.files[file].text = text.into();
        }
        has_changed
    }

    /// The bytes to replace, and what takes their place.
    fn edit_for(&mut self, error: &Diagnostic, file: usize, stretches: &[Stretch]) -> Option<(Range<usize>, String)> {
        let offset = error.place.span.as_ref()?.start;
        let lack = lack_in(error).or_else(|| self.lack_behind(error, file))?.to_owned();
        match stretches.iter().find(|(Stretch::Import(range) | Stretch::Body(range))| range.contains(&offset))? {
            Stretch::Import(range) => {
                let name =
                    self.files[file].text[range.clone()].trim_end_matches(';').rsplit('.').next()?.trim().to_owned();
                self.dropped_imports.push(DroppedImport { file, name, lack });
                Some((range.clone(), String::new()))
            }
            Stretch::Body(range) => Some((range.clone(), format!("{{ throw jtvm.lang.Refusals.of({lack:?}); }}"))),
        }
    }

    /// Of the dropped import that has left a name unknown.
    fn lack_behind(&self, error: &Diagnostic, file: usize) -> Option<&str> {
        let unknown = error.message.strip_prefix("cannot find symbol")?;
        let is_named = |name: &str| unknown.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name);
        let imports = self.dropped_imports.iter().filter(|import| import.file == file);
        let mut causes = imports.filter(|import| import.name == "*" || is_named(&import.name));
        causes.next().map(|import| import.lack.as_str())
    }
}
