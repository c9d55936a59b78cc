//! Files of format version 1, which every later jtvm must still open. They are never regenerated.

use std::fs;

use crate::support::{Scratch, project};

fn fixture(name: &str) -> String {
    project(&format!("fixtures/format-1/{name}"))
}

#[test]
fn the_container_and_the_assembly_of_every_construct_mean_the_same() {
    let [container, assembly] =
        ["everything.jtc", "everything.jta"].map(|name| Scratch::new().jtvm(&["disasm", &fixture(name)]).ok());
    assert_eq!(container, assembly);
}

#[test]
fn containers_run() {
    let run = |name| Scratch::new().jtvm(&["run", &fixture(name)]).ok();
    assert_eq!(run("race.jtc"), "7\n");
    assert_eq!(run("tour.jtc"), fs::read_to_string(project("fixtures/class-files/Tour.out")).unwrap());
}

#[test]
fn a_schedule_replays() {
    Scratch::new()
        .jtvm(&["run", &fixture("race.jtc"), "--replay", &fixture("race.json")])
        .says(0, &["data race on Racer.value"]);
}
