//! `jtvm test`, with a stand-in for JUnit's API. `tools/check-junit` has the real one.

use std::collections::BTreeMap;
use std::fs;
use std::time::{Duration, SystemTime};

use serde_json::Value;

use crate::class_builder::{ClassBuilder, STATIC};
use crate::support::{Run, Scratch, files_in, project};

const IMPORTS: &str = "import org.junit.jupiter.api.*; import org.junit.jupiter.params.*;
    import org.junit.jupiter.params.provider.*; import static org.junit.jupiter.api.Assertions.*;";

/// With the stand-in as `api.jtc`.
fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.jtvm(&["compile", &project("fixtures/junit/api"), "-o", "api.jtc"]).ok();
    scratch
}

fn with_tests(members: &str) -> Scratch {
    let scratch = scratch();
    scratch.write("T.java", format!("{IMPORTS}\nclass T {{\n{members} }}"));
    scratch
}

fn test(scratch: &Scratch, options: &[&str]) -> Run {
    scratch.jtvm(&[&["test", "T.java", "--classpath", "api.jtc"], options].concat())
}

fn entries(report: &Value) -> &[Value] {
    report["tests"].as_array().unwrap()
}

fn verdict(entry: &Value) -> &str {
    match entry["status"].as_str().unwrap() {
        "passed" if entry["findings_complete"] == true => "proved",
        "passed" if entry["ended"] == true => "sampled",
        "failed" => entry["findings"][0]["kind"].as_str().unwrap(),
        other => other,
    }
}

/// By method, the words after `// expect:`.
fn expectations(source: &str) -> BTreeMap<&str, Vec<&str>> {
    let marked = source.lines().filter_map(|line| line.split_once("// expect: "));
    let name = |head| {
        let (_, after) = str::split_once(head, "void ").or_else(|| str::split_once(head, "> ")).unwrap();
        after.split('(').next().unwrap()
    };
    marked.map(|(head, words)| (name(head), words.split(' ').collect())).collect()
}

#[test]
fn each_fixture_gets_the_verdicts_that_it_names() {
    let scratch = scratch();
    for path in
        [files_in("fixtures/junit/as-junit", &["java"]), files_in("fixtures/junit/searched", &["java"])].concat()
    {
        let source = fs::read_to_string(&path).unwrap();
        if source.starts_with("// needs JUnit") {
            continue;
        }
        let budget = ["--max-time", "0", "--max-executions", "3000"];
        let arguments = ["test", path.to_str().unwrap(), "--classpath", "api.jtc", "--format", "json"];
        let mut expected = expectations(&source);
        // What cannot be proved would take the whole budget.
        let sampled: Vec<_> = expected.extract_if(.., |_, words| *words == ["sampled"]).map(|(name, _)| name).collect();
        let filters: Vec<_> =
            expected.keys().map(|name| format!("--filter=#{name}")).filter(|_| !sampled.is_empty()).collect();
        let filters: Vec<_> = filters.iter().map(String::as_str).collect();
        let report = scratch.jtvm(&[&arguments[..], &budget, &filters].concat()).json();
        let mut found: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for entry in entries(&report) {
            found.entry(entry["method"].as_str().unwrap()).or_default().push(verdict(entry));
        }
        assert_eq!(found, expected, "{}", path.display());
        for name in sampled {
            let report = scratch
                .jtvm(&[&arguments[..], &["--max-time", "0", "--max-executions", "100", "--filter", name]].concat())
                .json();
            assert_eq!(verdict(&entries(&report)[0]), "sampled", "{name}");
        }
    }
}

#[test]
fn every_failure_replays_by_the_command_that_it_prints() {
    let scratch = scratch();
    let failures = project("fixtures/junit/searched/Failures.java");
    let time = project("fixtures/junit/searched/Time.java");
    let filters = ["--filter", "FailuresTest", "--filter", "InVain"];
    let run =
        scratch.jtvm(&[&["test", &failures, &time, "--classpath=api.jtc", "--format", "json"], &filters[..]].concat());
    let report = run.json();
    assert!(report["failed"].as_u64() > Some(10), "{report}");
    for entry in entries(&report).iter().filter(|entry| entry["status"] == "failed") {
        let message = entry["findings"][0]["message"].as_str().unwrap().split("; an ordinary run").next().unwrap();
        scratch.shell(entry["replay"].as_str().unwrap()).prints(1, &[message]);
    }
}

const LOST_UPDATE: &str = "volatile int count; int setUp;
    @Test void loses() throws Exception {
        setUp = 42;
        Thread other = new Thread(() -> count++, \"other\");
        other.start(); count++; other.join();
        System.err.println(\"count is \" + count);
        assertEquals(2, count);
    }";

#[test]
fn a_trace_has_the_steps_that_the_short_schedule_leaves_out() {
    let scratch = with_tests(LOST_UPDATE);
    let run = test(&scratch, &[]);
    assert!(!run.out.contains("T.setUp"), "{}", run.out);
    let command = "jtvm test T.java --classpath api.jtc --replay .jtvm/T.loses.json";
    run.prints(1, &["FAILED  T#loses", "reads T.count: 0", "    count is 1", command, "0 passed, 1 failed, 0 skipped"]);
    scratch.shell(&format!("{command} --trace")).prints(1, &["writes T.setUp = 42", "reads T.count: 0"]);
    scratch.jtvm(&["run", "T.java", "--replay", ".jtvm/T.loses.json"]).says(2, &["`jtvm test --replay`"]);

    scratch.write("T.java", format!("{IMPORTS} class T {{ @Test void loses() {{}} }}"));
    scratch.shell(command).says(2, &["no longer leads to its failure", "--filter 'T#loses'"]);
    scratch.write("T.java", format!("{IMPORTS} class T {{ @Test void other() {{}} }}"));
    scratch.shell(command).says(2, &["there is no test T#loses"]);
}

#[test]
fn a_skipped_test_says_why() {
    let path = project("fixtures/junit/searched/Skipped.java");
    scratch().jtvm(&["test", &path, "--classpath", "api.jtc"]).prints(
        1,
        &[
            "inheritsAnExtension (the extension Mocks is not supported)",
            "registersAnExtension (@RegisterExtension is not supported)",
            "swallowsTheError (jtvm's library lacks java.net.Socket)",
            "makesTests (@TestFactory is not supported)",
            "no arguments today",
            "1 passed (1 proved), 1 failed, 9 skipped",
        ],
    );
    let scratch = scratch();
    scratch.write(
        "T.java",
        "@org.junit.runner.RunWith(String.class) public class T { @org.junit.Test public void a() {} }",
    );
    test(&scratch, &[]).prints(0, &["the runner java.lang.String is not supported", "0 passed, 0 failed, 1 skipped"]);
    test(&with_tests("java.net.Socket socket; @Test void a() {}"), &[])
        .says(1, &["lacks", "compile the tests with javac"]);
    test(&with_tests("@Test void a() { new java.net.Socket(); } int b = c;"), &[]).says(1, &["cannot find symbol"]);
}

#[test]
fn a_class_file_that_reaches_a_gap_in_the_library_is_skipped() {
    let scratch = with_tests("@Test void inherited() { Gaps.inherited(); } @Test void unlisted() { Gaps.unlisted(); }");

    let mut gaps = ClassBuilder::plain("Gaps");
    let inherited = gaps.call("Heir", "getAvailableLocales", "()V");
    let unlisted = gaps.call("java/awt/Toolkit", "beep", "()V");
    let gaps = gaps.method(STATIC, "inherited", "()V", &[&inherited, &[0xb1]], &[]);
    let gaps = gaps.method(STATIC, "unlisted", "()V", &[&unlisted, &[0xb1]], &[]);
    scratch.write("lib/Gaps.class", gaps.build());
    scratch.write("lib/Heir.class", ClassBuilder::new("Heir", "java/text/DateFormat").build());
    let reasons = ["lacks java.text.DateFormat.getAvailableLocales", "lacks the class java.awt.Toolkit"];
    test(&scratch, &["--classpath", "lib"]).prints(0, &reasons);
}

#[test]
fn a_test_with_one_thread_costs_one_execution() {
    let scratch = with_tests(
        "@Test void draws() { assertTrue(new java.util.Random().nextInt(5) + new Object().hashCode() % 1 < 5); }
         @Test @Timeout(9) void isLong() { long sum = 0; for (int i = 0; i < 5_000_000; i++) sum += i; assertTrue(sum > 0); }",
    );
    let report = test(&scratch, &["--format", "json", "--max-time", "0"]).json();
    for entry in entries(&report) {
        assert_eq!((verdict(entry), &entry["executions"]), ("proved", &1.into()), "{entry}");
    }
    let scratch = with_tests("@Test void counts() { for (long i = 1; i != 0; i++) {} }");
    test(&scratch, &["--max-time", "300ms"]).prints(0, &["unfinished T#counts", "1 passed (1 unfinished)"]);
}

#[test]
fn patience_lets_short_timeouts_fire_early() {
    let scratch = with_tests(
        "volatile boolean done;
         @Test void sleeps() throws Exception { new Thread(() -> done = true).start(); Thread.sleep(200); assertTrue(done); }",
    );
    test(&scratch, &[]).prints(0, &["proved"]);
    test(&scratch, &["--patience", "200ms"]).prints(0, &["proved"]);
    test(&scratch, &["--patience", "1s"]).prints(1, &["this needs the timeout or sleep of \"main\""]);
    test(&scratch, &["--replay", ".jtvm/T.sleeps.json"]).prints(1, &["its time runs out"]);
}

#[test]
fn a_finding_is_placed_in_the_project_and_a_race_inside_a_dependency_is_a_warning() {
    let scratch = with_tests(
        "final Memo memo = new Memo();
         @Test void inside() { new Thread(() -> memo.get()).start(); memo.get(); }
         @Test void across() { new Thread(() -> memo.get()).start(); memo.value = 5; }
         @Test void throwing() { memo.refuse(); }",
    );
    let memo = "public class Memo { public int value;
        public int get() { if (value == 0) value = 7; return value; }
        public void refuse() { throw new IllegalStateException(); } }";
    scratch.write("lib/Memo.java", memo);
    scratch.jtvm(&["compile", "lib", "-o", "memo.jtc"]).ok();
    let report = test(&scratch, &["--classpath", "memo.jtc", "--format", "json"]).json();
    let [inside, across, throwing] = entries(&report) else { panic!("{report}") };
    assert_eq!([inside, across, throwing].map(verdict), ["proved", "race", "exception"]);
    let place = |finding: &Value| format!("{}:{}", finding["file"].as_str().unwrap(), finding["line"]);
    let places = [&inside["warnings"][0], &across["findings"][0], &throwing["findings"][0]].map(place);
    assert_eq!(places, ["T.java:5", "T.java:6", "T.java:7"]);

    // Among the inputs, it is the project's own.
    let report = test(&scratch, &["lib", "--filter", "inside", "--format", "json"]).json();
    assert_eq!(place(&entries(&report)[0]["findings"][0]), "Memo.java:2");
    test(&scratch, &["lib", "--filter", "inside", "--ignore-race", "Memo.value"]).prints(0, &["proved"]);
}

const TAGGED: &str = "@Test @Tag(\"slow\") void first() {} @Test void second() { assertTrue(false); }
    @Nested @Tag(\"deep\") class Inner { @ParameterizedTest @ValueSource(ints = {5, 6}) void third(int n) {} }";

#[test]
fn filters_and_tags_choose_tests() {
    let scratch = with_tests(TAGGED);
    let list = |options: &[&str]| test(&scratch, &[&["--list"], options].concat()).ok().replace('\n', " ");
    assert_eq!(list(&[]), "T#first T#second T$Inner#third[1] T$Inner#third[2] ");
    assert_eq!(list(&["--filter", "T.sec", "--filter", "Inner*[2]"]), "T#second T$Inner#third[2] ");
    assert_eq!(list(&["--tag", "slow"]), "T#first ");
    assert_eq!(list(&["--tag", "!slow", "--tag", "!deep"]), "T#second ");
    test(&scratch, &["--filter", "fourth"]).says(2, &["no test is chosen"]);
    assert_eq!(test(&with_tests(""), &["--format", "json"]).says(2, &["no JUnit test"]).json()["ok"], false);
}

#[test]
fn shards_divide_the_tests_and_merge_joins_them() {
    let scratch = with_tests(TAGGED);
    for shard in ["1", "2", "3"] {
        scratch.write(shard, test(&scratch, &["--shard", &format!("{shard}/3"), "--format", "json"]).out);
    }
    let merged =
        scratch.jtvm(&["merge", "3", "1", "2", "--format", "json", "--junit-xml", "out/all.xml"]).says(1, &[]).json();
    let ids: Vec<_> = entries(&merged).iter().map(|entry| entry["id"].as_str().unwrap()).collect();
    assert_eq!(ids, ["T#first", "T#second", "T$Inner#third[1]", "T$Inner#third[2]"]);
    let xml = String::from_utf8(scratch.read("out/all.xml")).unwrap();
    assert!(xml.contains(r#"<testsuite name="T" tests="2" failures="1" errors="0" skipped="0""#), "{xml}");
    scratch
        .jtvm(&["merge", "1", "2", "3"])
        .prints(1, &["FAILED T#second", "replay: ", "3 passed (3 proved), 1 failed"]);
    scratch.jtvm(&["merge", "1", "3"]).says(2, &["shard 2 of 3 is missing"]);
    scratch.write("2", test(&scratch, &["--shard", "2/3", "--tag", "deep", "--format", "json"]).out);
    scratch.jtvm(&["merge", "1", "2", "3"]).says(2, &["other options"]);
}

#[test]
fn what_a_test_says_stays_text_in_every_report() {
    let scratch = with_tests(
        r#"@Test @DisplayName("<b>\"&\n\033[2J") void a() { System.out.print("]]><script>\0"); throw new Error("<i>{0}"); }"#,
    );
    let run = test(&scratch, &["--junit-xml", "r.xml", "--report", "r.html"]);
    assert!(!run.out.contains(['\x1b', '\0']) && run.out.starts_with("FAILED  T#<b>\"&\\n\\u001b[2J ("), "{}", run.out);
    let [xml, page] = ["r.xml", "r.html"].map(|name| String::from_utf8(scratch.read(name)).unwrap());
    assert!(
        xml.contains(r#"name="&lt;b&gt;&quot;&amp;&#10;\u001b[2J""#) && xml.contains("]]&gt;&lt;script&gt;\\u0000"),
        "{xml}"
    );
    assert!(page.contains("&#60;script&#62;") && page.contains("T#&#60;b&#62;"), "{page}");
    for markup in ["<b>\"", "<script", "<i>"] {
        assert!(!xml.contains(markup) && !page.contains(markup), "{markup}");
    }
    let result = &test(&scratch, &["--format", "sarif"]).json()["runs"][0]["results"][0];
    assert!(result["message"]["text"].as_str().unwrap().contains("<i>{{0}}"), "{result}");
    assert_eq!(result["locations"][0]["physicalLocation"]["region"]["startLine"], 4);
}

#[test]
fn a_project_needs_no_inputs_and_says_how_to_list_its_dependencies() {
    let scratch = scratch();
    scratch.jtvm(&["test"]).says(2, &["no pom.xml or build.gradle"]);
    let example = project("examples/stockroom");
    scratch.shell(&format!("cp -r '{example}/src' . && touch build.gradle.kts")).ok();
    scratch.jtvm(&["test"]).says(
        2,
        &[
            "StockroomTest.java:3: org.junit.jupiter.api.Assertions is not on the class path",
            "gradle -q -I build/jtvm.gradle",
        ],
    );
    scratch.write("pom.xml", "");
    let command = "mvn -q dependency:build-classpath -Dmdep.outputFile=target/jtvm.classpath";
    scratch.jtvm(&["test"]).says(2, &[command]);
    scratch.jtvm(&["test", "--classpath", "@target/jtvm.classpath"]).says(2, &[command]);

    scratch.write("target/jtvm.classpath", "api.jtc:gone.jar");
    scratch.jtvm(&["test"]).says(2, &["gone.jar", command]);

    scratch.write("target/jtvm.classpath", "api.jtc");
    let replay = "replay: jtvm test --replay target/jtvm/shop.StockroomTest.lastLampIsSoldOnce.json";
    scratch.jtvm(&["test"]).prints(1, &[replay, "2 passed (2 proved), 1 failed"]);
}

#[test]
fn a_project_s_classes_are_used_only_while_they_are_current() {
    let scratch = scratch();
    scratch.write("pom.xml", "");
    scratch.write("target/jtvm.classpath", "api.jtc");
    scratch.write("src/main/java/Lib.java", "public class Lib { public static int value() { return 1; } }");
    scratch.write("target/classes/Lib.class", ClassBuilder::plain("Lib").value(&[&[0x10, 42, 0xac]]).build());
    scratch.write("src/test/resources/greeting.txt", "hello");
    let body =
        "System.out.print(new String(T.class.getResourceAsStream(\"/greeting.txt\").readAllBytes()) + Lib.value());";
    scratch
        .write("src/test/java/T.java", format!("{IMPORTS} class T {{ @Test void a() throws Exception {{ {body} }} }}"));
    let output_with_source_of_age = |seconds| {
        let source = fs::File::options().write(true).open(scratch.path("src/main/java/Lib.java")).unwrap();
        source.set_modified(SystemTime::now() + Duration::from_secs(1_000) - Duration::from_secs(seconds)).unwrap();
        scratch.jtvm(&["test", "--format", "json"]).json()["tests"][0]["output"].clone()
    };
    assert_eq!([2_000, 0].map(output_with_source_of_age), ["hello42", "hello1"]);
}
