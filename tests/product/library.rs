//! The runtime library orders what its documentation promises, and nothing else.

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
