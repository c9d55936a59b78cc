//! `jtvm explore` on programs of real size, what its verdict says, and `jtvm merge`.

use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::exploring::{explore, messages, two_threads};
use crate::support::{JTVM, Scratch, project};

const NAP: &str = "static void nap(int millis) { try { Thread.sleep(millis); } catch (InterruptedException e) { } }";

fn hunt(name: &str, options: &[&str]) -> Value {
    let path = project(&format!("fixtures/hunt/{name}.java"));
    Scratch::new().jtvm(&[&["explore", &path, "--format", "json", "--max-time", "0"], options].concat()).json()
}

fn assumptions(source: &str, options: &[&str]) -> String {
    explore(source, options).1["assumptions"].to_string()
}

#[test]
fn the_default_finds_bugs_among_many_threads_and_other_seeds() {
    let cases = [
        ("CheckerAmongFiftyWriters", "a host without a port"),
        ("SnapshotAcrossTwoUpdates", "the audit counted"),
        ("TwoLeadersAmongTwelve", "AssertionError"),
        ("TwoTransfersOnABusyDay", "deadlock"),
        ("TradersPickAtRandom", "with --seed"),
    ];
    for (name, phrase) in cases {
        let report = hunt(name, &["--max-executions", "20000"]);
        assert!(messages(&report).first().is_some_and(|message| message.contains(phrase)), "{name}: {report}");
    }
}

#[test]
fn a_search_of_so_many_executions_repeats_and_says_what_it_covered() {
    let options = ["--max-executions", "6000"];
    let report = hunt("LockFreeQueueThreeByThree", &options);
    assert_eq!(report, hunt("LockFreeQueueThreeByThree", &options));
    assert!(report["samples"].as_u64() > Some(0) && report["preemptions_covered"].is_u64(), "{report}");
    let path = project("fixtures/hunt/LockFreeQueueThreeByThree.java");
    Scratch::new()
        .jtvm(&["explore", &path, options[0], options[1]])
        .prints(4, &["covered: all schedules with", " samples"]);
}

#[test]
fn output_does_not_multiply_the_states_of_a_proof() {
    let report = hunt("ThreeDownloadsReportProgress", &["--outcomes", "few", "--max-executions", "20000"]);
    assert_eq!((&report["findings_complete"], &report["complete"]), (&json!(true), &json!(false)));
}

#[test]
fn the_workers_of_a_pool_are_symmetric_until_they_are_told_apart() {
    let states = |task: &str| {
        let source = format!(
            "public static void main(String[] args) {{ var pool = Executors.newFixedThreadPool(3); var n = new AtomicInteger();
             Runnable task = () -> {{ n.incrementAndGet(); {task} }};
             for (int i = 0; i < 4; i++) pool.execute(task); pool.shutdown(); }}"
        );
        let (status, report) = explore(&source, &["--strategy", "dpor"]);
        assert_eq!(status, Some(0));
        report["states"].as_u64().unwrap()
    };
    let [alike, apart] = ["", "Thread.currentThread().getId();"].map(states);
    assert!(2 * alike < apart, "{alike} and {apart}");
}

#[test]
fn a_lock_is_seen_held_by_whoever_looks() {
    for look in ["!L.tryLock()", "L.isLocked()"] {
        let threads = two_threads(
            "L.lock(); L.unlock();",
            &format!("if ({look}) result = 1; else if (L.isHeldByCurrentThread()) L.unlock();"),
        );
        let (_, report) = explore(&format!("static final ReentrantLock L = new ReentrantLock(); {threads}"), &[]);
        assert_eq!(report["outcomes"], json!(["0", "1"]), "{look}");
    }
}

#[test]
fn a_long_execution_is_followed_with_the_collector_on() {
    let churn = "long sum = 0; for (int i = 0; i < 20000; i++) { Object[] kept = {new long[100], \"\"}; v = kept.length; sum += ((long[]) kept[0]).length; } assert sum != 2000000;";
    let source = format!("static volatile int v; {}", two_threads(churn, ""));
    let (status, report) = explore(&source, &["--max-heap", "2m"]);
    assert!(status == Some(1) && messages(&report)[0].contains("AssertionError"), "{report}");
}

#[test]
fn the_verdict_lists_the_assumptions_that_were_met_and_no_others() {
    let cases = [
        ("new Random().nextInt();", "random numbers"),
        ("new Object().hashCode();", "identity hashes"),
        ("new Scanner(System.in).hasNext();", "standard input"),
        ("System.nanoTime();", "the clock"),
        ("LockSupport.parkNanos(1);", "spurious"),
        ("new AtomicInteger().weakCompareAndSetVolatile(0, 1);", "spurious"),
        ("new AtomicInteger().lazySet(1);", "weak mode"),
    ];
    for (statement, phrase) in cases {
        let (_, report) = explore(&two_threads(statement, ""), &[]);
        let listed = report["assumptions"].as_array().unwrap();
        assert!(listed.len() == 1 && listed[0].as_str().unwrap().contains(phrase), "{statement} {listed:?}");
    }
    assert_eq!(assumptions(&two_threads("new Random(1).nextInt();", ""), &["--patience", "1s"]), "[]");
    assert_eq!(assumptions(&two_threads("LockSupport.parkNanos(1);", ""), &["--spurious"]), "[]");
    let scratch = Scratch::with("M.java", format!("class M {{ {} }}", two_threads("Math.random();", "")));
    scratch.jtvm(&["explore", "M.java"]).prints(0, &["adds no behaviour, assuming that\n  - the random numbers"]);
}

#[test]
fn the_weak_modes_order_only_what_they_promise() {
    let fields = "static final AtomicInteger A = new AtomicInteger(), B = new AtomicInteger(); static int x, y;";
    let run = |first: &str, second: &str, options: &[&str]| {
        explore(&format!("{fields} {}", two_threads(first, second)), options)
    };
    let publishes =
        |set: &str, get: &str| run(&format!("x = 1; A.{set}(1);"), &format!("if (A.{get}() == 1) result = x;"), &[]).0;
    assert_eq!(publishes("setRelease", "getAcquire"), Some(0));
    assert_eq!(publishes("setOpaque", "getAcquire"), Some(1));
    assert_eq!(publishes("set", "getOpaque"), Some(1));
    assert_eq!(run("A.set(1);", "A.getPlain();", &[]).0, Some(1));
    assert_eq!(run("A.setOpaque(1);", "A.getOpaque();", &[]).0, Some(0));

    let outcomes = |first: &str, second: &str| run(first, second, &["--memory", "jmm"]).1["outcomes"].clone();
    let store_buffering = |set: &str| {
        outcomes(&format!("A.{set}(1); System.out.print(B.get());"), &format!("B.{set}(1); System.out.print(A.get());"))
    };
    assert_eq!(store_buffering("set"), json!(["010", "100", "110"]));
    assert_eq!(store_buffering("setRelease"), json!(["000", "010", "100", "110"]));
    assert_eq!(outcomes("A.setOpaque(1);", "result = A.getOpaque() * 10 + A.getOpaque();"), json!(["0", "1", "11"]));
    assert_eq!(
        outcomes("B.setOpaque(1); A.setRelease(1);", "result = A.getAcquire() * 10 + B.getOpaque();"),
        json!(["0", "1", "11"])
    );

    let weak = "result = A.weakCompareAndSetPlain(0, 1) ? 1 : 0;";
    assert_eq!(run(weak, "", &[]).1["outcomes"], json!(["1"]));
    assert_eq!(run(weak, "", &["--spurious"]).1["outcomes"], json!(["0", "1"]));
}

#[test]
fn an_optimistic_read_is_excused_only_against_the_write_lock() {
    let reader = "long stamp = Z.tryOptimisticRead(); int seen = x; result = Z.validate(stamp) ? seen : seen + 10;";
    let run = |writer| {
        explore(
            &format!("static final StampedLock Z = new StampedLock(); static int x; {}", two_threads(reader, writer)),
            &[],
        )
    };
    let (status, report) = run("long stamp = Z.writeLock(); x = 1; x = 2; Z.unlockWrite(stamp);");
    assert_eq!((status, &report["outcomes"]), (Some(0), &json!(["0", "10", "11", "12", "2"])));
    assert_eq!(run("x = 1;").0, Some(1));
}

#[test]
fn a_callers_list_is_checked_under_the_librarys_locks() {
    let fields = "static final List<Integer> list = new ArrayList<>(); static final BlockingQueue<Integer> queue = new LinkedBlockingQueue<>(List.of(1));";
    assert_eq!(
        explore(&format!("{fields} {}", two_threads("queue.drainTo(list);", "result = list.size();")), &[]).0,
        Some(1)
    );
    assert_eq!(
        explore(&format!("{fields} {}", two_threads("queue.drainTo(list);", "queue.drainTo(new ArrayList<>());")), &[])
            .0,
        Some(0)
    );
}

#[test]
fn a_finding_that_needs_a_timeout_comes_last_and_says_so() {
    let source = format!(
        "{NAP} static volatile int v; {}",
        two_threads("nap(2000); assert v > 0;\n assert v != 2;", "v = 1; v = 2;")
    );
    let (_, report) = explore(&source, &["--keep-going"]);
    let [first, second] = messages(&report)[..] else { panic!("{report}") };
    assert!(!first.contains("timeout") && first.contains("an ordinary run with -ea throws it too"), "{first}");
    assert!(second.contains("sleep of \"Thread-0\" at M.java:2") && second.contains("--patience 2s"), "{second}");
    assert_eq!(messages(&explore(&source, &[]).1)[0], first);
}

#[test]
fn empty_input_is_named_as_a_likely_cause() {
    let (_, report) = explore(&two_threads("new Scanner(System.in).nextInt();", ""), &[]);
    assert!(messages(&report)[0].contains("because standard input is empty"), "{report}");
}

#[test]
fn an_ignored_race_still_has_its_consequences() {
    let source = two_threads("result++;", "result++;");
    for pattern in ["M", "M.result"] {
        let (status, report) = explore(&source, &["--ignore-race", pattern]);
        assert_eq!((status, &report["outcomes"], &report["race_free"]), (Some(0), &json!(["1", "2"]), &json!(false)));
        assert!(report["assumptions"][0].as_str().unwrap().contains("--ignore-race"));
    }
    assert_eq!(explore(&source, &["--ignore-race", "M.other"]).0, Some(1));
}

#[test]
fn a_baseline_sets_old_findings_aside_and_sarif_has_the_new() {
    let program = |more: &str| format!("class M {{ {} }}", two_threads("result++;", &format!("result++; {more}")));
    let scratch = Scratch::with("M.java", program(""));
    scratch.jtvm(&["explore", "M.java", "--write-baseline", "known.json"]).prints(0, &["set aside"]);
    scratch.write("M.java", format!("\n\n{}", program("")));
    scratch.jtvm(&["explore", "M.java", "--baseline", "known.json"]).prints(0, &["search complete"]);
    scratch.write("M.java", program("assert result == 2;"));
    let run = scratch.jtvm(&["explore", "M.java", "--baseline", "known.json", "--format", "sarif"]).says(1, &[]);
    let results = run.json()["runs"][0]["results"].clone();
    assert_eq!((results.as_array().unwrap().len(), &results[0]["ruleId"]), (1, &json!("exception")), "{results}");
    assert_eq!(results[0]["locations"][0]["physicalLocation"]["region"]["startLine"], 3);
}

#[test]
fn an_interrupt_prints_the_report_so_far() {
    let source = format!("class M {{ {} }}", two_threads("try { System.in.read(); } catch (Exception e) { }", ""));
    let scratch = Scratch::with("M.java", source);
    let mut command = scratch.command(JTVM);
    command.args(["explore", "M.java", "--max-time", "0"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    // A signal that comes before the search has begun ends the process, and the attempt is repeated.
    for millis in [300, 3_000, 20_000] {
        let mut child = command.spawn().unwrap();
        let _open_input = child.stdin.take();
        std::thread::sleep(Duration::from_millis(millis));
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        let output = child.wait_with_output().unwrap();
        if output.status.code().is_some() {
            assert_eq!(output.status.code(), Some(4));
            assert!(String::from_utf8_lossy(&output.stdout).contains("because it was interrupted"));
            return;
        }
    }
    panic!("the signal was never caught");
}

#[test]
fn merge_makes_one_verdict_of_all_shards_and_of_nothing_else() {
    let scratch = Scratch::new();
    let shard = |program: &str, number: u32, file: &str, more: &[&str]| {
        let arguments =
            ["explore", &project(program), "--keep-going", "--format", "json", "--shard", &format!("{number}/3")];
        scratch.write(file, scratch.jtvm(&[&arguments, more].concat()).out);
    };
    for program in
        ["fixtures/explore/PetersonVolatile.java", "fixtures/explore/SpinMissesItsValue.java", "examples/Counter.java"]
    {
        for number in 1..=3 {
            shard(program, number, &format!("{number}.json"), &[]);
        }
        let whole = scratch.jtvm(&["explore", &project(program), "--keep-going", "--format", "json"]);
        let merged = scratch.jtvm(&["merge", "3.json", "1.json", "2.json", "--format", "json"]);
        assert_eq!(merged.status, whole.status);
        let [whole, merged] = [whole.json(), merged.json()];
        for field in ["complete", "race_free", "outcomes"] {
            assert_eq!(merged[field], whole[field], "{field} of {program}");
        }
        assert_eq!(messages(&merged).len(), messages(&whole).len(), "{program}");
    }
    scratch.jtvm(&["merge", "1.json", "3.json"]).says(2, &["shard 2 of 3 is missing"]);
    scratch.jtvm(&["merge", "1.json", "2.json", "2.json", "3.json"]).says(2, &["2.json", "shard 2 is in"]);
    shard("examples/Counter.java", 2, "2.json", &["--spurious"]);
    scratch.jtvm(&["merge", "1.json", "2.json", "3.json"]).says(2, &["2.json", "other options"]);
    shard("examples/Philosophers.java", 2, "2.json", &[]);
    scratch.jtvm(&["merge", "1.json", "2.json", "3.json"]).says(2, &["2.json", "another program"]);
    scratch.write("2.json", "{}");
    scratch.jtvm(&["merge", "1.json", "2.json", "3.json"]).says(2, &["2.json", "not a report"]);
}
