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
    let run = |name| Scratch::new().jtvm(&["run", "-ea", &fixture(name)]).ok();
    assert_eq!(run("race.jtc"), "7\n");
    assert_eq!(run("tour.jtc"), fs::read_to_string(project("fixtures/class-files/Tour.out")).unwrap());
    assert_eq!(run("library-calls.jtc"), fs::read_to_string(fixture("library-calls.out")).unwrap());
}

#[test]
fn a_baseline_sets_its_finding_aside() {
    let verdict =
        Scratch::new().jtvm(&["verify", &fixture("guarded.jtc"), "--baseline", &fixture("baseline.json")]).ok();
    assert!(verdict.contains("1 finding set aside"), "{verdict}");
}

#[test]
fn a_schedule_replays() {
    Scratch::new()
        .jtvm(&["run", &fixture("race.jtc"), "--replay", &fixture("race.json")])
        .says(0, &["data race on Racer.value"]);
}

#[test]
fn schedules_through_the_library_lead_to_their_findings() {
    let findings = [
        ("CheckThenPut", 1, "AssertionError: sold twice"),
        ("LockOrder", 3, "waits for LockOrder.PEN"),
        ("MissedSignal", 3, "waits for MissedSignal.BELL"),
        ("PollTimesOut", 1, "NullPointerException"),
        ("PoolRace", 0, "data race on PoolRace.served"),
        ("PoolStarves", 3, "waits for FutureTask#1"),
        ("SpuriousWait", 1, "AssertionError: woke too soon"),
    ];
    for (name, status, finding) in findings {
        let container = fixture(&format!("schedules/{name}.jtc"));
        let schedule = fixture(&format!("schedules/{name}.json"));
        Scratch::new().jtvm(&["run", &container, "--replay", &schedule]).says(status, &[finding]);
    }
}

#[test]
fn a_released_schedule_whose_steps_no_longer_fit_is_searched_for_again() {
    let scratch = Scratch::new();
    let mut schedule: serde_json::Value =
        serde_json::from_str(&fs::read_to_string(fixture("schedules/CheckThenPut.json")).unwrap()).unwrap();
    schedule["steps"] = "0 7 7".into();
    scratch.write("old.json", schedule.to_string());
    let replay = ["run", &fixture("schedules/CheckThenPut.jtc"), "--replay", "old.json"];
    scratch.jtvm(&replay).says(1, &["searched for again", "AssertionError: sold twice"]);

    schedule["finding"] = "deadlock".into();
    scratch.write("old.json", schedule.to_string());
    scratch.jtvm(&replay).says(2, &["has not met its finding again"]);
}
