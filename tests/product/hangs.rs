//! `jtvm explore` on programs that may never end.

use serde_json::{Value, json};

use crate::exploring::{explore, messages, two_threads};
use crate::support::Scratch;

const HEARTBEAT: &str =
    "static void nap(int millis) { try { Thread.sleep(millis); } catch (InterruptedException e) { } }
    static int beats;
    static void beat(int step) {
        Thread daemon = new Thread(() -> { while (true) { nap(100); beats += step; System.out.print('.'); } });
        daemon.setDaemon(true); daemon.start(); }";

fn main_doing(body: &str) -> String {
    format!(
        "{HEARTBEAT} static volatile boolean flag; public static void main(String[] args) throws Exception {{ {body} }}"
    )
}

fn kinds(report: &Value) -> Vec<&str> {
    report["findings"].as_array().unwrap().iter().map(|finding| finding["kind"].as_str().unwrap()).collect()
}

#[test]
fn waiting_for_what_never_comes_is_a_hang() {
    let cases = [
        ("beat(0); new CountDownLatch(1).await();", "deadlock"),
        ("while (true) { }", "livelock"),
        (
            "Lock lock = new ReentrantLock(); while (true) { lock.lock(); boolean seen = flag; lock.unlock(); if (seen) break; }",
            "livelock",
        ),
        (
            "var queue = new LinkedBlockingQueue<String>(); while (queue.poll(1, TimeUnit.SECONDS) == null) { }",
            "livelock",
        ),
        (
            "beat(0); var list = new ArrayList<>(List.of(1, 2)); while (!flag) for (Object each : list) nap(1);",
            "livelock",
        ),
    ];
    for (body, kind) in cases {
        for options in [&[][..], &["--spurious"]] {
            let (status, report) = explore(&main_doing(body), options);
            assert_eq!((status, kinds(&report)), (Some(1), vec![kind]), "{body} {options:?}");
        }
    }
}

#[test]
fn a_sample_finds_a_hang_too() {
    let (_, report) = explore(&main_doing("beat(0); while (!flag) nap(1);"), &["--strategy", "random"]);
    assert_eq!(kinds(&report), ["livelock"]);
}

#[test]
fn a_counting_daemon_does_not_hide_a_cycle_of_locks() {
    let body = "beat(1); Lock a = new ReentrantLock(), b = new ReentrantLock();
        new Thread(() -> { b.lock(); a.lock(); a.unlock(); b.unlock(); }).start(); a.lock(); b.lock(); b.unlock(); a.unlock();";
    assert_eq!(kinds(&explore(&main_doing(body), &[]).1), ["deadlock"]);
}

#[test]
fn a_program_that_is_endless_by_design_has_no_finding() {
    let bodies = [
        "while (true) { System.out.println(\"tick\"); nap(5); }",
        "while (true) flag = !flag;",
        "var queue = new ArrayBlockingQueue<String>(1);
         new Thread(() -> { while (true) queue.offer(\"x\"); }).start(); while (true) queue.poll();",
    ];
    for body in bodies {
        let source = format!("import java.util.concurrent.*; class M {{ {} }}", main_doing(body));
        Scratch::with("M.java", source).jtvm(&["explore", "M.java"]).prints(0, &["no finding", "no execution ends"]);
    }
}

#[test]
fn staying_busy_for_ever_is_a_livelock_if_another_schedule_ends() {
    let source =
        format!("static volatile int v; {}", two_threads("if (v == 0) while (true) System.out.print(1);", "v = 1;"));
    let (_, report) = explore(&source, &[]);
    assert!(kinds(&report) == ["livelock"] && messages(&report)[0].contains("another schedule ends"), "{report}");
}

#[test]
fn patience_does_not_starve_the_sleeper_that_a_spinner_waits_for() {
    let source =
        main_doing("new Thread(() -> { nap(2000); flag = true; }).start(); while (!flag) nap(1); assert false;");
    assert_eq!(kinds(&explore(&source, &["--patience", "1s"]).1), ["exception"]);
}

#[test]
fn a_forgotten_shutdown_is_named() {
    let source = main_doing("Executors.newFixedThreadPool(1).submit(() -> 1).get();");
    assert!(messages(&explore(&source, &[]).1)[0].contains("shutdown() is never called"));
    let scratch = Scratch::with("M.java", format!("import java.util.concurrent.*; class M {{ {source} }}"));
    scratch.jtvm(&["run", "M.java"]).says(3, &["shutdown() is never called"]);
}

#[test]
fn run_does_not_warn_of_joins_that_an_interrupt_ends() {
    let body = "Thread[] both = new Thread[2];
        for (int i = 0; i < 2; i++) { int other = 1 - i;
            both[i] = new Thread(() -> { nap(1); try { both[other].join(); } catch (InterruptedException e) { } }); }
        both[0].start(); both[1].start(); nap(50); both[0].interrupt();";
    let run = Scratch::with("M.java", format!("class M {{ {} }}", main_doing(body))).jtvm(&["run", "M.java"]);
    assert_eq!((run.status, run.err.as_str()), (Some(0), ""));
}

#[test]
fn what_is_lost_in_a_future_is_reported() {
    let submitting = |task: &str, rest: &str| {
        let body = format!(
            "var pool = Executors.newFixedThreadPool(1); Future<?> future = pool.submit(() -> {{ {task} }}); {rest}"
        );
        explore(&main_doing(&body), &[])
    };
    let (status, report) = submitting("Integer.parseInt(\"x\");", "pool.shutdown();");
    assert_eq!((status, &report["warnings"][0]["kind"]), (Some(0), &json!("exception")), "{report}");
    let (status, report) =
        submitting("assert flag;", "try { future.get(); } catch (ExecutionException e) { } pool.shutdown();");
    assert_eq!((status, &report["warnings"]), (Some(0), &json!([])));
    for endless in [
        "while (true) { nap(1); flag = flag; System.out.print(1); }",
        "future = null; while (true) { nap(1); beats++; }",
    ] {
        let (_, report) = submitting("assert flag;", &format!("pool.shutdown(); {endless}"));
        assert!(messages(&report)[0].contains("a future that nobody reads"), "{report}");
    }
}
