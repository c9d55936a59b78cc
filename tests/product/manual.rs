//! Runs each `console` block of the README and of `docs/`, and compares its output with what the page shows.
//!
//! A page's blocks share one scratch folder, with links to the project's examples. A block that opens with a language
//! and a file name, such as `java Bank.java`, is written there first. In shown output, `...` stands for any text.

use std::fs;
use std::path::PathBuf;

use crate::support::{Scratch, files_in, project};

const LINKED_FOLDERS: [&str; 4] = ["examples", "fixtures", "javac-tests", "benches"];

fn matches(shown: &str, actual: &str) -> bool {
    let Some((first, rest)) = shown.split_once("...") else { return shown == actual };
    let (middle, last) = rest.rsplit_once("...").unwrap_or(("", rest));
    let between = actual.strip_prefix(first).and_then(|actual| actual.strip_suffix(last));
    let after = |text: &'_ str, part: &str| text.find(part).map(|at| at + part.len());
    between
        .is_some_and(|text| middle.split("...").try_fold(0, |at, part| Some(at + after(&text[at..], part)?)).is_some())
}

fn trimmed(text: &str) -> String {
    text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}

/// The commands that were run, and a description of each that printed something else.
fn check_page(text: &str) -> (usize, Vec<String>) {
    let scratch = Scratch::new();
    for folder in LINKED_FOLDERS {
        scratch.shell(&format!("ln -s '{}' .", project(folder))).ok();
    }
    let (mut commands, mut faults) = (0, Vec::new());
    for block in text.split("\n```").skip(1).step_by(2) {
        let (opening, contents) = block.split_once('\n').unwrap_or((block, ""));
        if let Some((_, name)) = opening.split_once(' ') {
            scratch.write(name, format!("{contents}\n"));
        }
        let mut status = 0;
        for step in format!("\n{contents}").split("\n$ ").skip(1).filter(|_| opening == "console") {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let run = scratch.shell(&format!("exec 2>&1; (exit {status}); {command}"));
            (commands, status) = (commands + 1, run.status.unwrap());
            if !matches(&trimmed(shown), &trimmed(&run.out)) {
                faults.push(format!("$ {command}\n{}", run.out));
            }
        }
    }
    (commands, faults)
}

#[test]
fn the_commands_in_the_manual_print_what_it_shows() {
    let mut total = 0;
    let mut faults = Vec::new();
    for page in files_in("docs", &["md"]).into_iter().chain([PathBuf::from(project("README.md"))]) {
        let (commands, found) = check_page(&fs::read_to_string(&page).unwrap());
        total += commands;
        faults.extend(found.into_iter().map(|fault| format!("{} shows something else than\n{fault}", page.display())));
    }
    assert!(faults.is_empty() && total > 0, "{}", faults.join("\n"));
}

#[test]
fn a_wrong_output_is_noticed() {
    let page = |shown: &str| {
        check_page(&format!("\n```text a\none two\nthree\n```\n\n```console\n$ cat a\n{shown}\n```\n")).1.len()
    };
    assert_eq!(["one two\nthree", "one ...\nthree", "...two...", "one two", "...four..."].map(page), [0, 0, 0, 1, 1]);
}
