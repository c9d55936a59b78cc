//! The runtime library orders what its documentation promises and nothing else, and allows what the JDK's does.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Scratch, project};

fn program(shared: &str, other: &str, main: &str) -> String {
    format!(
        "import java.util.*;
        import java.util.concurrent.*;
        import java.util.concurrent.atomic.*;
        import java.util.concurrent.locks.*;
        class Edge {{
            static int data, seen;
            public static void main(String[] args) throws Exception {{
                {shared}
                Thread other = new Thread(() -> {{ try {{ {other} }} catch (Exception e) {{ throw new Error(e); }} }});
                other.start();
                {main}
                other.join();
            }}
        }}"
    )
}

#[test]
fn explore_finds_a_race_exactly_where_no_edge_is_promised() {
    let cases = fs::read_to_string(project("fixtures/library/edges.txt")).unwrap();
    for case in cases.split("\n\n").skip(1) {
        let [title, shared, other, main] = case.lines().collect::<Vec<_>>()[..] else {
            panic!("not four lines: {case}")
        };
        let scratch = Scratch::with("Edge.java", program(shared, other, main));
        let report = scratch.jtvm(&["explore", "Edge.java", "--format", "json"]).json();
        let kinds: Vec<_> = report["findings"].as_array().unwrap().iter().map(|finding| &finding["kind"]).collect();
        if title.starts_with("race:") {
            assert!(kinds.iter().any(|&kind| kind == "race"), "{title}: {report}");
        } else {
            assert!(kinds.is_empty() && report["complete"] == true, "{title}: {report}");
        }
    }
}

fn program_with_main(body: &str) -> String {
    format!(
        "import java.util.*;
        import java.util.concurrent.*;
        import java.util.concurrent.atomic.*;
        import java.util.concurrent.locks.*;
        import java.util.stream.*;
        class Case {{
            interface Body {{ void run() throws Exception; }}
            static int data;
            static void print(Object value) {{ System.out.print(value); }}
            static Thread fork(Body body) {{
                Thread thread = new Thread(() -> {{ try {{ body.run(); }} catch (Exception e) {{ throw new Error(e); }} }});
                thread.start();
                return thread;
            }}
            public static void main(String[] args) throws Exception {{ {body} }}
        }}"
    )
}

#[test]
fn explore_finds_what_the_jdk_can_do() {
    let cases = fs::read_to_string(project("fixtures/library/behaviours.txt")).unwrap();
    let mut faults = Vec::new();
    for case in cases.split("\n\n").skip(1) {
        let [title, expectation, body] = case.splitn(3, '\n').collect::<Vec<_>>()[..] else {
            panic!("too short: {case}")
        };
        let scratch = Scratch::with("Case.java", program_with_main(body));
        let report = scratch.jtvm(&["explore", "Case.java", "--keep-going", "--format", "json"]).json();
        let list = |key: &str| report[key].as_array().unwrap().iter();
        let kinds: BTreeSet<_> = list("findings").filter_map(|finding| finding["kind"].as_str()).collect();
        let outcomes: BTreeSet<_> = list("outcomes").filter_map(|outcome| outcome.as_str()).collect();
        let holds = match expectation.split_once(": ").unwrap() {
            ("finds", expected) => kinds == expected.split(", ").collect(),
            ("prints", expected) => kinds.is_empty() && outcomes == expected.split('|').collect(),
            ("warns", text) => kinds.is_empty() && report["warnings"].to_string().contains(text),
            ("assumes", text) => kinds.is_empty() && report["assumptions"].to_string().contains(text),
            (other, _) => panic!("no such expectation: {other}"),
        };
        if !holds || report["complete"] != true {
            faults.push(format!("{title}: {kinds:?} {outcomes:?}, complete: {}", report["complete"]));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
