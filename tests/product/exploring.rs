//! `jtvm explore`: replay, budgets, strategies, the memory model and the report.

use serde_json::{Value, json};

use crate::support::{Scratch, files_in, project};

pub fn explore(source: &str, options: &[&str]) -> (Option<i32>, Value) {
    let source = format!(
        "import java.util.*; import java.util.concurrent.*; import java.util.concurrent.atomic.*; \
         import java.util.concurrent.locks.*;\nclass M {{ {source} }}"
    );
    let run = Scratch::with("M.java", source).jtvm(&[&["explore", "M.java", "--format", "json"], options].concat());
    (run.status, run.json())
}

/// A `main` that runs two threads to their ends, and then prints `result`.
pub fn two_threads(first: &str, second: &str) -> String {
    format!(
        "static int result; public static void main(String[] args) throws Exception {{
         Thread a = new Thread(() -> {{ {first} }});
         Thread b = new Thread(() -> {{ {second} }});
         a.start(); b.start(); a.join(); b.join(); System.out.print(result); }}"
    )
}

pub fn messages(report: &Value) -> Vec<&str> {
    report["findings"].as_array().unwrap().iter().map(|finding| finding["message"].as_str().unwrap()).collect()
}

#[test]
fn every_finding_of_the_fixtures_replays() {
    let (scratch, mut replayed) = (Scratch::new(), 0);
    for path in files_in("fixtures/explore", &["java"]) {
        let path = path.to_str().unwrap();
        if std::fs::read_to_string(path).unwrap().contains("// findings: none") {
            continue;
        }
        let report =
            scratch.jtvm(&["explore", path, "--keep-going", "--format", "json", "--schedule-out", "s.json"]).json();
        for (number, finding) in (1..).zip(report["findings"].as_array().unwrap()) {
            let file = if number == 1 { "s.json".into() } else { format!("s-{number}.json") };
            let run = scratch.jtvm(&["run", path, "--replay", &file]);
            // What follows a semicolon is about the search.
            let message = finding["message"].as_str().unwrap().split(';').next().unwrap();
            let sign = match finding["kind"].as_str().unwrap() {
                "deadlock" => "error: deadlock",
                "exception" if message.starts_with("uncaught") => "Exception in thread",
                _ => message,
            };
            assert!(run.err.contains(sign) && run.status != Some(2), "{path}: {finding}\n{}", run.err);
            replayed += 1;
        }
    }
    assert!(replayed >= 22, "{replayed}");
}

#[test]
fn a_schedule_is_refused_for_another_program_or_when_damaged() {
    let (scratch, counter) = (Scratch::new(), project("examples/Counter.java"));
    scratch.jtvm(&["explore", &counter, "--schedule-out", "s.json"]).says(1, &[]);
    scratch
        .jtvm(&["run", &project("examples/Philosophers.java"), "--replay", "s.json"])
        .says(2, &["the program has changed"]);
    let schedule: Value = serde_json::from_slice(&scratch.read("s.json")).unwrap();
    let faults = [
        ("version", json!(99), "version 99"),
        ("steps", json!("0 0:later"), "`0:later` is not a step"),
        ("steps", json!("0 7"), "leaves the schedule at step 2"),
        ("steps", json!(""), "leaves the schedule"),
        ("format", json!(null), "not a schedule"),
    ];
    for (key, value, phrase) in faults {
        let mut damaged = schedule.clone();
        damaged[key] = value;
        scratch.write("bad.json", damaged.to_string());
        scratch.jtvm(&["run", &counter, "--replay", "bad.json"]).says(2, &[phrase]);
    }
}

#[test]
fn a_lost_update_is_shown_with_one_preemption() {
    let report =
        Scratch::new().jtvm(&["explore", &project("examples/Counter.java"), "--keep-going", "--format", "json"]).json();
    let finding = &report["findings"][0];
    assert_eq!(
        (&finding["kind"], &finding["preemptions"], &finding["line"]),
        (&json!("exception"), &json!(1), &json!(24))
    );
}

#[test]
fn a_budget_leaves_the_search_incomplete() {
    let endless = format!("static volatile boolean stop; {}", two_threads("while (!stop) result++;", "stop = true;"));
    for (options, reason) in [(["--max-executions", "20"], "executions"), (["--max-time", "50ms"], "time")] {
        let (status, report) = explore(&endless, &options);
        assert_eq!((status, &report["complete"], &report["race_free"]), (Some(4), &json!(false), &json!(false)));
        assert!(report["incomplete_because"].as_array().unwrap().contains(&json!(reason)), "{report}");
    }
}

#[test]
fn sampling_and_bounded_searches_find_what_is_within_their_reach() {
    let source = format!("static volatile int v; {}", two_threads("v = 1; v = 0;", "assert v == 0;"));
    for options in [["--strategy", "pct"], ["--strategy", "random"], ["--max-preemptions", "1"]] {
        assert_eq!(explore(&source, &options).0, Some(1), "{options:?}");
    }
    let (status, report) = explore(&source, &["--max-preemptions", "0"]);
    assert_eq!((status, &report["incomplete_because"]), (Some(4), &json!(["preemptions"])));
}

#[test]
fn timeouts_and_spurious_wake_ups_are_choices() {
    let waiting = |timeout: &str| {
        let wait = format!(
            "synchronized (args) {{ try {{ if (result == 0) args.wait({timeout}); }} catch (Exception e) {{ }} result *= 2; }}"
        );
        two_threads(&wait, "synchronized (args) { result++; args.notify(); }")
    };
    assert_eq!(explore(&waiting(""), &[]).1["outcomes"], json!(["2"]));
    assert_eq!(explore(&waiting(""), &["--spurious"]).1["outcomes"], json!(["1", "2"]));
    assert_eq!(explore(&waiting("1000"), &[]).1["outcomes"], json!(["1", "2"]));
    let (status, patient) = explore(&waiting("1000"), &["--patience", "1s"]);
    assert_eq!((status, &patient["outcomes"]), (Some(0), &json!(["2"])));
    assert!(patient["assumptions"].to_string().contains("sleep of 1s or more"), "{patient}");
}

#[test]
fn final_fields_keep_their_guarantee_unless_the_object_escapes() {
    let published = |modifier: &str, escape: &str| {
        let class = format!("{modifier} int[] cells; M() {{ {escape} cells = new int[] {{7}}; }} static M shared;");
        let threads = two_threads(
            "shared = new M();",
            "M m = shared; result = m == null ? -1 : m.cells == null ? -2 : m.cells[0];",
        );
        explore(&format!("{class} {threads}"), &["--memory", "jmm", "--keep-going"]).1
    };
    let frozen = published("final", "");
    assert_eq!((&frozen["outcomes"], messages(&frozen).len()), (&json!(["-1", "7"]), 1));
    assert_eq!(published("", "")["outcomes"], json!(["-1", "-2", "0", "7"]));
    assert_eq!(published("final", "shared = this;")["outcomes"], json!(["-1", "-2", "0", "7"]));
}

#[test]
fn the_library_orders_only_what_it_promises() {
    let members = "static final ReadWriteLock lock = new ReentrantReadWriteLock(); static final CountDownLatch latch = new CountDownLatch(2);
        static final List<Integer> list = new ArrayList<>(); static final BlockingQueue<Integer> queue = new LinkedBlockingQueue<>();";
    let both = |body: &str| explore(&format!("{members} {}", two_threads(body, body)), &[]);
    assert_eq!(both("lock.writeLock().lock(); result++; lock.writeLock().unlock();").1["race_free"], true);
    assert_eq!(both("lock.readLock().lock(); result++; lock.readLock().unlock();").0, Some(1));
    assert_eq!(both("latch.countDown(); Integer boxed = 5; result += boxed; latch.countDown();").0, Some(1));
    let (_, report) = both("list.add(1);");
    assert!(messages(&report)[0].contains("in ArrayList.add at M.java:4"), "{report}");
    let handed_over = two_threads("result = 1; queue.add(1);", "if (queue.poll() != null) result++;");
    assert_eq!(explore(&format!("{members} {handed_over}"), &[]).0, Some(0));
}

#[test]
fn markup_in_names_source_and_output_stays_text() {
    let source = "class M { static int x; // </li><script>alert(1)</script>
        public static void main(String[] args) { System.out.println(\"</pre><script>\");
        new Thread(() -> { x++; throw new Error(\"<script>\"); }, \"<script>\\\"\\u001b\").start(); x++; } }";
    let scratch = Scratch::with("<script>.java", source);
    let run = scratch.jtvm(&["explore", "<script>.java", "--keep-going", "--report", "r.html"]).says(1, &[]);
    let page = String::from_utf8(scratch.read("r.html")).unwrap();
    assert!(!page.contains("<script") && page.matches("&#60;script&#62;").count() > 5 && !run.out.contains('\u{1b}'));
}

/// Both orders of the two empty critical sections lead to one heap, but only one orders the write before the read.
#[test]
fn a_race_is_not_lost_where_two_orders_meet_in_one_state() {
    let fields = "static final Object A = new Object(); static final Semaphore S = new Semaphore(0); static int x;";
    let (writer, reader) = (
        "x = 1; synchronized (A) { } S.acquireUninterruptibly();",
        "synchronized (A) { } while (!S.hasQueuedThreads()) { } result = x; S.release();",
    );
    for threads in [two_threads(writer, reader), two_threads(reader, writer)] {
        let (status, report) = explore(&format!("{fields} {threads}"), &[]);
        assert!(status == Some(1) && messages(&report)[0].starts_with("data race on M.x"), "{report}");
    }
}

#[test]
fn threads_that_keep_to_one_lock_cost_few_states() {
    let source = "static int count; static final Lock L = new ReentrantLock();
        public static void main(String[] args) throws Exception {
            List<Thread> threads = new ArrayList<>();
            for (int i = 0; i < 4; i++) threads.add(new Thread(() -> {
                for (int j = 0; j < 2; j++) { L.lock(); try { count++; } finally { L.unlock(); } } }));
            for (Thread thread : threads) thread.start();
            for (Thread thread : threads) thread.join();
            System.out.print(count); }";
    let (status, report) = explore(source, &["--max-executions", "20000"]);
    assert_eq!((status, &report["outcomes"]), (Some(0), &json!(["8"])), "{report}");
}

#[test]
fn a_race_is_found_early_in_an_execution_that_never_ends() {
    let endless = "while (true) { result++; System.out.print(result); }";
    let (status, report) = explore(&two_threads(endless, endless), &[]);
    assert!(status == Some(1) && messages(&report)[0].starts_with("data race on M.result"), "{report}");
    assert!(report["incomplete_because"] == json!(["finding"]), "{report}");
}
