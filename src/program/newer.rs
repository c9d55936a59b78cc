//! The classes and members of the library that Java 17 did not have.
//!
//! A program written for Java 17 may have taken their names, and where the two clash, the program's own wins.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// Lines of a class alone if all of it is newer, or with its newer fields and selectors. `tools/jdk-names` writes them.
const TABLE: &str = include_str!("newer.txt");

static MEMBERS: LazyLock<FxHashMap<&str, &str>> =
    LazyLock::new(|| TABLE.lines().map(|line| line.split_once(' ').unwrap_or((line, ""))).collect());

fn newer_members(class: &str) -> Option<&'static str> {
    if class.starts_with("java.") { MEMBERS.get(class).copied() } else { None }
}

pub fn is_class(class: &str) -> bool {
    newer_members(class) == Some("")
}

/// `member` is the name of a field, or a selector.
pub fn is_member(class: &str, member: &str) -> bool {
    newer_members(class).is_some_and(|members| members.is_empty() || members.split(' ').any(|other| other == member))
}
