//! What the compiler accepts and rejects, and what it says.
//!
//! A file in `javac-tests/verdicts` holds snippets, each after a line `=== name` that stands for the usual imports.
//! A snippet's first error is on the line that ends in `// error`; without such a line it compiles and verifies.
//! `tools/check-javac-verdicts` holds the marks to `javac`.

use std::fs;

use crate::support::{Run, Scratch, files_in};

const IMPORTS: &str = "import java.io.*; import java.util.*; import java.util.concurrent.*; \
                       import java.util.function.*; import java.util.stream.*;";

#[test]
fn snippets_get_the_verdict_of_javac() {
    let (scratch, mut faults) = (Scratch::new(), Vec::new());
    for path in files_in("javac-tests/verdicts", &["txt"]) {
        for snippet in format!("\n{}", fs::read_to_string(path).unwrap()).split("\n=== ").skip(1) {
            let (name, code) = snippet.split_once('\n').unwrap();
            scratch.write("A.java", format!("{IMPORTS}\n{code}"));
            let report = scratch.jtvm(&["verify", "A.java", "--format", "json"]).json();
            let marked = snippet.lines().zip(1u64..).find(|(line, _)| line.ends_with("// error"));
            let first = report["diagnostics"].get(0);
            if first.map(|error| (error["kind"].as_str(), error["line"].as_u64()))
                != marked.map(|(_, line)| (Some("source"), Some(line)))
            {
                faults.push(format!("{name}: {first:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn compile(source: &str) -> Run {
    Scratch::with("A.java", source).jtvm(&["compile", "A.java"])
}

fn in_method(statements: &str) -> String {
    format!("class A {{ static int m(int count, A a) throws Exception {{\n{statements}\nreturn 0; }} }}")
}

#[test]
fn what_only_the_jdk_has_is_not_called_a_misspelling() {
    for (source, lacking) in [
        ("import java.net.Socket; class A { Socket s; }".into(), "java.net.Socket"),
        ("import java.net.*; class A { Socket s; }".into(), "the class java.net.Socket"),
        (in_method("java.sql.DriverManager.getDrivers();"), "the class java.sql.DriverManager"),
        (in_method("new ProcessBuilder();"), "the class java.lang.ProcessBuilder"),
        (in_method("Runtime.getRuntime().exec(\"\");"), "the method java.lang.Runtime.exec"),
        (in_method("new String(new byte[0], 0);"), "the constructor java.lang.String(byte[], int)"),
    ] {
        compile(&source).says(1, &[&format!("jtvm's library lacks {lacking}")]);
    }
}

#[test]
fn errors_come_with_hints() {
    for (statement, message, hint) in [
        ("cuont++;", "cannot find symbol: variable cuont", "did you mean `count`?"),
        ("\"\".lenght();", "cannot find symbol: method lenght() in String", "did you mean `length`?"),
        ("List<String> l;", "cannot find symbol: class List", "add `import java.util.List;`"),
        (
            "java.util.List<Long> l = java.util.stream.Stream.of(1).collect(java.util.stream.Collectors.toList());",
            "List<Integer> cannot be converted to List<Long>",
            "type arguments must match",
        ),
        ("count = 1L;", "possible lossy conversion from long to int", "cast it: `(int)`"),
        ("new String(1, 2);", "no suitable constructor found for String(int, int)", "String(char[])"),
    ] {
        compile(&in_method(statement)).says(1, &[message, hint]);
    }
}

#[test]
fn one_run_reports_several_errors() {
    for (statements, lines) in [
        ("int x = ;\nm(1 2);\nif (true) { int y }\nx++;", [2, 3, 4]),
        ("int x = \"\";\nn();\nx = y + 1;\nx++;", [2, 3, 4]),
    ] {
        let report =
            Scratch::with("A.java", in_method(statements)).jtvm(&["compile", "A.java", "--format", "json"]).json();
        let found: Vec<_> =
            report["diagnostics"].as_array().unwrap().iter().map(|error| error["line"].clone()).collect();
        assert_eq!(found, lines, "{report}");
    }
}

#[test]
fn long_chains_compile_and_run() {
    let terms = |term: &str| vec![term; 5_000].join(" + ");
    let chain = ".append(1)".repeat(5_000);
    let branches: String = (0..3_000).map(|n| format!("if (one == {n}) System.out.println({n}); else ")).collect();
    let source = format!(
        "class A {{ public static void main(String[] arguments) {{ int one = 1; String s = \"x\"; {branches};
            System.out.println(({}).length() + \" \" + ({}) + \" \" + new StringBuilder(){chain}.length()); }} }}",
        terms("s"),
        terms("one")
    );
    let scratch = Scratch::with("A.java", source);
    for engine in ["aggressive", "source"] {
        assert_eq!(scratch.jtvm(&["run", "A.java", "--engine", engine]).ok(), "1\n5000 5000 5000\n");
    }
    scratch.write(
        "A.java",
        format!(
            "class A {{ static int one; public static void main(String[] arguments) {{ one = {}; }} }}",
            vec!["one"; 11_900].join(" + ")
        ),
    );
    assert!(
        scratch.jtvm(&["compile", "A.java", "--emit", "core"]).ok().contains("A.main(arguments: java.lang.String[])")
    );
}

#[test]
fn sources_past_a_limit_are_refused() {
    let nested =
        |open: &str, core: &str, close: &str, depth| format!("{}{core}{}", open.repeat(depth), close.repeat(depth));
    let doubling = format!("class A<S, T> {{ A<A<S, T>, A<S, T>> f; Object o = f{}; }}", ".f".repeat(40));
    for (source, cause) in [
        (in_method(&format!("count = {};", nested("(", "1", ")", 50_000))), "levels deep"),
        (in_method(&nested("{", "", "}", 50_000)), "levels deep"),
        (in_method(&format!("{} x;", nested("A<", "A", ">", 5_000))), "levels deep"),
        (in_method(&nested("try { a.notify(); } finally { ", "", "}", 40)), "instructions"),
        (doubling, "parts"),
    ] {
        compile(&source).says(2, &[cause]);
    }
}

#[test]
fn a_program_in_the_language_of_the_paper_needs_only_its_instructions() {
    let source = "class Cell { int value; int add(int n) { synchronized (this) { value += -n; } return value; } }
        class Main { int main() { Cell c = new Cell(); for (int i = 0; i < 4; i++) c.add(i); return c.value; } }";
    let scratch = Scratch::with("Main.java", source);
    scratch.jtvm(&["compile", "Main.java", "--core"]).ok();
    assert_eq!(scratch.jtvm(&["run", "Main.jtc", "--entry", "Main.main"]).ok(), "-6\n");
}

#[test]
fn a_compiled_container_serves_as_a_library() {
    let library = "package lib; public class Box<T extends Comparable<T>> { public static final int K = 2;
        public class Slot<U> { public T t; public Slot(U u, T t) { this.t = t; } } public enum E { A, B }
        public sealed interface S { record R(int n) implements S {} }
        public static <X extends Exception> void fail(X x, int... n) throws X { throw x; } }";
    let user = "import lib.Box; class A { public static void main(String[] arguments) {
        int n = new Box<String>().new Slot<>(1, \"abc\").t.length() + switch (Box.E.B) { case A -> 0; case B -> 10; };
        try { Box.fail(new java.io.IOException()); } catch (java.io.IOException e) { n += new Box.S.R(100).n(); }
        switch (2) { case Box.K -> System.out.println(n); } } }";
    let scratch = Scratch::with("Box.java", library);
    scratch.write("A.java", user);
    scratch.jtvm(&["compile", "Box.java"]).ok();
    assert_eq!(scratch.jtvm(&["run", "A.java", "Box.jtc"]).ok(), "113\n");
}
