//! The JDK's public classes without their members, for those that the library lacks.
//!
//! Real code names far more classes than it uses: in a `catch`, an `instanceof` or a table of class literals. With an
//! outline such code verifies and runs as on the JDK, and only the use of a member is refused.

use crate::program::{Class, ClassFlags, ClassSource, Origin, Symbol};

/// Sorted lines of a name, flags in hexadecimal, a superclass and interfaces. `tools/jdk-names` writes them.
const TABLE: &str = include_str!("outlines.txt");

pub struct Outlines;

impl ClassSource for Outlines {
    fn origin(&self) -> Origin {
        Origin::Outline
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        Ok(line_of(name.as_str()).and_then(parse))
    }

    fn has_package(&self, _: &str) -> bool {
        false
    }
}

/// A binary search in the text itself, so that no run pays for an index.
fn line_of(name: &str) -> Option<&'static str> {
    let mut lines = TABLE;
    while !lines.is_empty() {
        let start = lines[..lines.len() / 2].rfind('\n').map_or(0, |end| end + 1);
        let (line, after) = lines[start..].split_once('\n')?;
        match line.split(' ').next()?.cmp(name) {
            std::cmp::Ordering::Equal => return Some(line),
            std::cmp::Ordering::Less => lines = after,
            std::cmp::Ordering::Greater => lines = &lines[..start],
        }
    }
    None
}

fn parse(line: &str) -> Option<Class> {
    let mut words = line.split(' ');
    let name = Symbol::new(words.next()?);
    let flags = ClassFlags::from_bits_truncate(u32::from_str_radix(words.next()?, 16).ok()?);
    let superclass = words.next().map(Symbol::new);
    Some(Class { flags, interfaces: words.map(Symbol::new).collect(), ..Class::new(name, superclass) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_is_found_and_no_other_name() {
        for line in TABLE.lines() {
            let name = line.split(' ').next().unwrap();
            assert_eq!(line_of(name), Some(line));
            assert_eq!(line_of(&format!("{name}~")), None);
        }
    }
}
