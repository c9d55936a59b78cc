//! Small changes to a program's text, most of which make it invalid.

use std::ops::Range;

use fastrand::Rng;

/// Words that are worth trying in each other's place.
const FAMILIES: [&[&str]; 7] = [
    &["public", "private", "static", "final", "abstract", "default", "sealed", ""],
    &["extends", "implements", "super"],
    &["class", "interface"],
    &["byte", "char", "int", "long", "double", "boolean", "String", "Object", "Integer", "var"],
    &["Object", "Named", "Sized", "Base", "Middle", "Leaf", "T"],
    &["break", "continue", "return", "yield", "throw"],
    &["null", "this", "true", "_"],
];

/// The first and the last line stay as they are.
pub fn mutate(source: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<String> = source.lines().map(str::to_owned).collect();
    loop {
        let place = rng.usize(1..lines.len() - 2);
        let line = lines[place].clone();
        match rng.u8(..8) {
            0 if is_balanced(&line) => _ = lines.remove(place),
            1 if is_balanced(&line) => lines.insert(place, line),
            2 if is_balanced(&line) && is_balanced(&lines[place + 1]) => lines.swap(place, place + 1),
            _ => {
                let Some(word) = rng.choice(words(&line)) else { continue };
                let Some(other) = replacement(&line[word.clone()], source, rng) else { continue };
                lines[place].replace_range(word, other);
            }
        }
        return lines.join("\n") + "\n";
    }
}

/// A mutant whose braces do not match would only try the parser.
fn is_balanced(line: &str) -> bool {
    line.matches('{').count() == line.matches('}').count()
}

fn words(text: &str) -> Vec<Range<usize>> {
    let mut words = Vec::new();
    let mut start = 0;
    for piece in text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_') {
        if !piece.is_empty() {
            words.push(start..start + piece.len());
        }
        start += piece.len() + text[start + piece.len()..].chars().next().map_or(0, char::len_utf8);
    }
    words
}

/// Another word of its family, or another numbered name of its kind, as `Part2` is for `Face1`.
fn replacement<'a>(word: &str, source: &'a str, rng: &mut Rng) -> Option<&'a str> {
    let kind = |name: &str| {
        let first = name.chars().next().filter(char::is_ascii_alphabetic)?;
        name.ends_with(|last: char| last.is_ascii_digit()).then_some(first.is_ascii_uppercase())
    };
    let mut others: Vec<&str> =
        FAMILIES.iter().filter(|family| family.contains(&word)).flat_map(|family| family.iter().copied()).collect();
    if kind(word).is_some() {
        others.extend(words(source).into_iter().map(|range| &source[range]).filter(|other| kind(other) == kind(word)));
    }
    others.retain(|&other| other != word);
    rng.choice(others)
}
