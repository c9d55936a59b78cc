//! Past a limit the answer is a refusal, and below it the job is done, both in 2 GB of address space.

use std::fs;

use crate::class_builder::ClassBuilder;
use crate::support::{Run, Scratch, project};

fn confined(name: &str, contents: impl AsRef<[u8]>, command: &str) -> Run {
    Scratch::with(name, contents).shell(&format!("ulimit -v 2000000; jtvm {command} {name}"))
}

fn java_main(body: &str) -> String {
    format!("class A {{ public static void main(String[] args) throws Exception {{ {body} }} }}")
}

fn chain(depth: usize) -> String {
    "class C0 {}\n".to_owned()
        + &(1..=depth).map(|n| format!("class C{n} extends C{} {{}}\n", n - 1)).collect::<String>()
}

#[test]
fn a_huge_or_endless_file_is_refused() {
    let scratch = Scratch::new();
    fs::File::create(scratch.path("huge.jtc")).unwrap().set_len(3 << 30).unwrap();
    fs::File::create(scratch.path("Huge.java")).unwrap().set_len(200 << 20).unwrap();
    for name in ["huge.jtc", "Huge.java", "/dev/zero"] {
        scratch.shell(&format!("ulimit -v 2000000; jtvm verify {name}")).says(2, &[name, "past the limit"]);
    }
}

#[test]
fn assembly_past_a_limit_is_refused() {
    let method = |header: &str, body: String| format!("class A {{\nmethod {header} {{\n{body}}}\n}}");
    let texts = [
        method("m() int stack 1 locals 0", "Pop\n".repeat(1_000_001)),
        method("m() int stack 1 locals 0", "catch 0 0 Any 0 0\n".repeat(65_536)),
        method("m() int stack 1 locals 4000000000", String::new()),
        method(&format!("m({}int) int stack 1 locals 0", "int, ".repeat(255)), String::new()),
        format!("class A {{\n{}}}", "field f int\n".repeat(65_536)),
        chain(5_000),
    ];
    for text in texts {
        confined("a.jta", text, "verify").says(2, &["error[limit]"]);
    }
}

#[test]
fn java_past_a_limit_is_refused() {
    let bodies = [
        format!("int x = {}1{};", "(".repeat(200_000), ")".repeat(200_000)),
        format!("{}{}", "{".repeat(200_000), "}".repeat(200_000)),
        format!("{}A{} x;", "java.util.List<".repeat(200_000), ">".repeat(200_000)),
    ];
    for body in bodies {
        confined("A.java", java_main(&body), "compile").says(2, &["limit"]);
    }
}

#[test]
fn subroutines_that_double_at_each_level_are_refused() {
    // astore_1; jsr next; jsr next; ret 1
    let level: &[u8] = &[0x4c, 0xa8, 0, 8, 0xa8, 0, 5, 0xa9, 1];
    let class = ClassBuilder::plain("T").value(&[&[0xa8, 0, 5, 0x03, 0xac], &level.repeat(60), &[0x4c, 0xa9, 1]]);
    confined("T.class", class.build(), "disasm").says(2, &["expands past the limit"]);
}

#[test]
fn a_long_method_with_many_registers_and_handlers_runs() {
    let (blocks, mut body) = (10_000, String::from("Push 0\nStore 1\n"));
    for n in 0..blocks {
        let (register, next) = (n + 2, n + 1);
        body += &format!("b{n}: Load 1\nPush 1\nBinOp Div\nDup\nStore {register}\nPush 1\nBinOp Add\nStore 1\n");
        body += &format!("Goto b{next}\nh{n}: ThrowExc\ncatch b{n} h{n} Any h{n} 0\n");
    }
    let text =
        format!("class A {{\nmethod m() int stack 2 locals {} {{\n{body}b{blocks}: Load 1\nReturn\n}}\n}}", blocks + 1);
    assert_eq!(confined("a.jta", text, "run --entry A.m").ok(), "10000\n");
}

#[test]
fn a_deep_class_chain_runs() {
    let text = chain(1_000) + &java_main("Object o = new C1000(); System.out.println(o instanceof C0);");
    assert_eq!(confined("A.java", text, "run").ok(), "true\n");
}

#[test]
fn a_long_concatenation_runs() {
    let body = format!("int n = args.length; System.out.println((\"\"{}).length());", " + n".repeat(5_000));
    assert_eq!(confined("A.java", java_main(&body), "run").ok(), "5000\n");
}

#[test]
fn a_long_list_survives_the_collector() {
    let body = "class N { N next; } N head = null;
        for (int i = 0; i < 10_000_000; i++) { N n = new N(); n.next = head; head = n; }
        System.gc(); int count = 0; for (; head != null; head = head.next) count++; System.out.println(count);";
    assert_eq!(confined("A.java", java_main(body), "run").ok(), "10000000\n");
}

#[test]
fn ten_thousand_threads_wait_at_once() {
    let body =
        "var go = new java.util.concurrent.CountDownLatch(10_000); int[] done = {0}; var all = new Thread[10_000];
        for (int i = 0; i < all.length; i++) (all[i] = new Thread(() -> {
            go.countDown();
            try { go.await(); } catch (InterruptedException e) { return; }
            synchronized (done) { done[0]++; }
        })).start();
        for (Thread t : all) t.join(); System.out.println(done[0]);";
    assert_eq!(confined("A.java", java_main(body), "run").ok(), "10000\n");
}

#[test]
fn every_limit_is_documented_with_its_value() {
    let [source, page] = ["src/limits.rs", "docs/limits.md"].map(|path| fs::read_to_string(project(path)).unwrap());
    for declaration in source.lines().filter_map(|line| line.strip_prefix("pub const ")) {
        let (name, value) = (declaration.split(':').next().unwrap(), declaration.rsplit("= ").next().unwrap());
        let value = value.trim_end_matches(';').replace('_', ",").replace(" << 20", " Mi").replace(" << 30", " Gi");
        let row = format!("| `{name}` | {} |", value.replace(" << 10", " Ki"));
        assert!(page.contains(&row), "docs/limits.md lacks {row}");
    }
}

const ENGINES: [&str; 2] = ["aggressive", "defensive"];

#[test]
fn initial_values_of_statics_are_made_without_recursion() {
    let strings: String = (0..60_000).map(|n| format!("field static f{n} String = \"{n}\"\n")).collect();
    let main = "method main() int stack 1 locals 0 {\nGetstatic f59999 S\nInvoke length 0\nReturn\n}";
    let text = format!("class S {{\n{strings}}}\nclass T {{\n{main}\n}}");
    for engine in ENGINES {
        assert_eq!(confined("a.jta", &text, &format!("run --entry T.main --engine {engine}")).ok(), "5\n");
    }
}

#[test]
fn what_native_methods_allocate_counts_against_the_heap() {
    let makers =
        ["text.toUpperCase()", "Double.toString(i)", "A.class.getSimpleName()", "String.class.getInterfaces()"];
    for maker in makers {
        // Nothing else allocates in the loop.
        let body = format!(
            "String text = \"a\".repeat(250_000); Object[] kept = new Object[200_000];
             try {{ for (int i = 0; i < kept.length; i++) kept[i] = {maker}; }}
             catch (OutOfMemoryError expected) {{ kept = null; System.out.println(\"full\"); }}"
        );
        let run = Scratch::with("A.java", java_main(&body)).jtvm(&["run", "A.java", "--max-heap", "2m"]);
        assert_eq!(run.ok(), "full\n", "{maker}");
    }
    let garbage = "String text = \"a\".repeat(250_000); for (int i = 0; i < 200; i++) text.toUpperCase();";
    let run = Scratch::with("A.java", java_main(garbage)).jtvm(&["run", "A.java", "--max-heap", "16m", "--stats"]);
    let peak = run.err.lines().find_map(|line| line.strip_prefix("peak heap")).unwrap();
    assert!(peak.split_whitespace().next().unwrap().parse::<f64>().unwrap() < 20.0, "{peak}");
}

/// Keeps each exception that the code raises as the cause of the next. Gives 7 if it can catch the end of that.
fn exception_chain(raises: &str) -> String {
    format!(
        "class T {{
          method main() int stack 3 locals 1 {{
            Push null
            Store 1
          again:
            {raises}
            Pop
          caught:
            Dup
            Load 1
            Putfield cause Throwable
            Store 1
            Goto again
          full:
            Push 7
            Return
            catch again caught RuntimeException caught 0
            catch again caught OutOfMemoryError full 0
          }}
        }}"
    )
}

#[test]
fn exceptions_that_stay_alive_run_out_of_memory() {
    for engine in ENGINES {
        let run = |raises| {
            let scratch = Scratch::with("a.jta", exception_chain(raises));
            scratch.jtvm(&["run", "a.jta", "--entry", "T.main", "--max-heap", "1m", "--engine", engine])
        };
        assert_eq!(run("Push null\nThrowExc").ok(), "7\n");
        // The verifier has not typed the second handler for these, so it must not be entered.
        for raises in ["Push null\nALength", "Push 1\nPush 0\nBinOp Div\nPop\nGoto again"] {
            run(raises).says(1, &["java.lang.OutOfMemoryError: Java heap space"]);
        }
    }
}

#[test]
fn a_search_ends_when_exceptions_fill_its_heap() {
    let scratch = Scratch::with("a.jta", exception_chain("Push null\nALength"));
    scratch.jtvm(&["explore", "a.jta", "--entry", "T.main", "--max-heap", "1m"]).says(4, &[]);
}
