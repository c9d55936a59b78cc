//! `jtvm run` and `jtvm bench`: schedulers, budgets, the heap, traces and deadlock reports.

use std::collections::BTreeSet;
use std::{env, fs};

use crate::support::{JTVM, Run, Scratch, project};

const ENGINES: [&str; 3] = ["aggressive", "defensive", "source"];

fn program(members: &str, main: &str) -> Scratch {
    let main = format!("public static void main(String[] args) throws Exception {{\n{main}\n}}");
    Scratch::with(
        "M.java",
        format!("import java.util.*; import java.util.concurrent.locks.*; class M {{ {members}\n{main} }}"),
    )
}

fn run(scratch: &Scratch, options: &[&str]) -> Run {
    scratch.jtvm(&[&["run", "M.java"], options].concat())
}

/// A handler that lost its sibling call would overflow this stack. `JTVM_OPTIMISED` names a build that makes them.
#[test]
fn every_handler_family_loops_on_a_small_native_stack() {
    let (scratch, jtvm) = (Scratch::new(), env::var("JTVM_OPTIMISED").unwrap_or(JTVM.into()));
    scratch.jtvm(&["compile", &project("fixtures/dispatch/Families.java")]).ok();
    for scheduler in ["round-robin", "random"] {
        let output = scratch.shell(&format!("ulimit -s 128; '{jtvm}' run Families.jtc --scheduler {scheduler}")).ok();
        assert_eq!(output, fs::read_to_string(project("fixtures/dispatch/Families.out")).unwrap());
    }
}

#[test]
fn a_seed_repeats_its_run_and_some_seed_loses_an_update() {
    let scratch = Scratch::new();
    scratch.jtvm(&["compile", &project("examples/Counter.java")]).ok();
    for engine in ["aggressive", "defensive"] {
        let outputs = || -> Vec<_> {
            let with_seed = |seed: &str| {
                scratch.jtvm(&["run", "Counter.jtc", "--engine", engine, "--scheduler", "random", "--seed", seed]).ok()
            };
            (0..40).map(|seed| with_seed(&seed.to_string())).collect()
        };
        let first = outputs();
        assert_eq!(first, outputs());
        assert_eq!(BTreeSet::from_iter(first), ["1\n".into(), "2\n".into()].into());
    }
}

#[test]
fn hashes_random_numbers_and_the_clock_repeat() {
    let scratch = program(
        "",
        "Thread.sleep(5000); System.out.println(new Object() + \" \" + Math.random() + \" \" + System.nanoTime() / 1000000);",
    );
    let output = run(&scratch, &[]).ok();
    assert!(
        output.ends_with(" 5000\n")
            && output == run(&scratch, &[]).ok()
            && output != run(&scratch, &["--seed", "1"]).ok()
    );
}

#[test]
fn a_trace_stays_exact_in_hot_inlined_code() {
    let members = "\nint[] cells = {1};\nint get(int i) {\nreturn cells[i]; }\nsynchronized int twice(int i) {\nreturn 2 * get(i); }";
    let scratch = program(members, "M m = new M(); int sum = 0;\nfor (int i = 0; ; i++) sum += m.twice(i / 50000);");
    for engine in ENGINES {
        let expected = "Exception in thread \"main\" java.lang.ArrayIndexOutOfBoundsException: Index 1 out of bounds for length 1\n\
            \tat M.get(M.java:4)\n\tat M.twice(M.java:6)\n\tat M.main(M.java:9)\n";
        assert_eq!(run(&scratch, &["--engine", engine]).says(1, &[]).err, expected);
    }
}

#[test]
fn running_out_of_heap_or_stack_can_be_caught() {
    let scratch = program(
        "static int depth; static void dive() { depth++; dive(); }",
        "List<long[]> kept = new ArrayList<>();
         try { while (true) kept.add(new long[1000]); }
         catch (OutOfMemoryError e) { int count = kept.size(); kept = null; System.out.println(count / 100 + \" \" + e.getMessage()); }
         try { dive(); } catch (StackOverflowError e) { System.out.println(depth >= 10000); }",
    );
    for engine in ENGINES {
        assert_eq!(run(&scratch, &["--engine", engine, "--max-heap", "1m"]).ok(), "1 Java heap space\ntrue\n");
    }
    run(&scratch, &["--max-heap", "1"]).says(2, &["a heap has from 64k"]);
}

#[test]
fn a_step_budget_ends_an_endless_loop() {
    for engine in ENGINES {
        run(&program("", "while (true) { }"), &["--engine", engine, "--max-steps", "50000"]).says(4, &["--max-steps"]);
    }
}

#[test]
fn a_spurious_wake_up_needs_its_flag() {
    let scratch = program("", "synchronized (args) { args.wait(); }");
    run(&scratch, &[]).says(3, &["waits for a notification on String[]#1", "at M.main(M.java:3)"]);
    let statuses: BTreeSet<_> =
        (0..8).map(|seed| run(&scratch, &["--spurious", "--seed", &seed.to_string()]).status).collect();
    assert_eq!(statuses, [Some(0), Some(3)].into());
}

const CROSSED_LOCKS: &str = "static final Object A = new Object(); static final Lock B = new ReentrantLock();
    static void nap() { try { Thread.sleep(1); } catch (InterruptedException e) { } }
    static void cross() {
        new Thread(() -> { synchronized (A) { nap(); B.lock(); } }, \"left\").start();
        new Thread(() -> { B.lock(); nap(); synchronized (A) { } }, \"right\").start(); }";

#[test]
fn a_deadlock_report_names_locks_owners_and_the_cycle() {
    let phrases = [
        "waits for M.B, held by \"right\"",
        "waits for the monitor of M.A, held by \"left\"",
        "holds M.A",
        "holds M.B",
    ];
    for engine in ENGINES {
        let run = run(&program(CROSSED_LOCKS, "cross();"), &["--engine", engine]).says(3, &phrases);
        assert!(
            run.err.contains("cycle: \"left\" -> \"right\" -> \"left\"") && !run.err.contains("warning"),
            "{}",
            run.err
        );
    }
}

#[test]
fn a_deadlock_among_some_threads_is_mentioned_once() {
    let scratch = program(CROSSED_LOCKS, "cross(); for (int i = 0; i < 9; i++) nap(); System.exit(0);");
    assert_eq!(run(&scratch, &[]).says(0, &[]).err.matches("deadlock while other threads still run").count(), 1);
}

#[test]
fn a_thread_that_is_overtaken_at_a_monitor_gets_in() {
    let scratch = program(
        "static boolean done;",
        "new Thread(() -> { synchronized (args) { done = true; } }).start();
         while (true) synchronized (args) { if (done) break; Thread.sleep(1); }",
    );
    run(&scratch, &["--max-steps", "100000"]).ok();
}

#[test]
fn the_defensive_vm_stops_at_a_type_error_and_traces_steps() {
    let code = "class Main extends Object {\nmethod main() int stack 2 locals 0 {\nNew Object\nMEnter\nPush 1\nPush true\nBinOp Add\nReturn\n}\n}\n";
    let scratch = Scratch::with("a.jta", code);
    let unverified =
        |options: &[&str]| scratch.jtvm(&[&["run", "a.jta", "--entry", "Main.main", "--no-verify"], options].concat());
    unverified(&[]).says(2, &["--engine defensive"]);
    unverified(&["--engine", "defensive", "--trace"])
        .says(1, &["`BinOp Add`", "`int` and `boolean`", "stack [1, true]", "=> Lock Object#"]);
}

#[test]
fn races_of_a_single_run_are_reported() {
    let scratch = Scratch::new();
    scratch
        .jtvm(&["run", &project("examples/Counter.java"), "--races"])
        .says(1, &["data race on Counter.count", "Counter.java:8"]);
    scratch.jtvm(&["run", &project("fixtures/explore/CheckThenActFixed.java"), "--races"]).ok();
}

#[test]
fn statistics_and_timings_are_printed() {
    let scratch = program("", "for (int i = 0; i < 3000; i++) args = new String[1000];");
    run(&scratch, &["--stats"]).says(0, &["verify", "thread switches  0", "collections      5 minor, 0 major"]);
    let report =
        scratch.jtvm(&["bench", "M.java", "--engine", "aggressive,source", "--runs", "2", "--format", "json"]).json();
    assert_eq!((&report["engines"][1]["engine"], &report["engines"][1]["runs"]), (&"source".into(), &2.into()));
    program("", "throw new Error();").jtvm(&["bench", "M.java"]).says(1, &["the program failed"]);
}
