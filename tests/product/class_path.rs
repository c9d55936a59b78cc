//! Programs whose classes are read, verified and linked as they are reached.

use crate::class_builder::{ClassBuilder, STATIC, jar};
use crate::class_files::leaking;
use crate::support::Scratch;

const MANIFEST: &str = "META-INF/MANIFEST.MF";

fn main_with(body: &str) -> String {
    format!("public class Main {{ public static void main(String[] args) throws Exception {{ {body} }} }}")
}

/// `Lib`, of whose methods only `value` can run.
fn library() -> Vec<u8> {
    let mut class = ClassBuilder::plain("Lib");
    let call = class.call("gone/Helper", "help", "()V");
    let launder = class.call("Lib", "launder", "(Ljava/lang/Object;)Lgone/Helper;");
    class
        .value(&[&[0x10, 42, 0xac]])
        .method(STATIC, "misuse", "(Ljava/lang/Object;)V", &[&[0x2a], &launder, &[0xb1]], &[])
        .method(STATIC, "illTyped", "()I", &[&[0x01, 0xac]], &[])
        .method(STATIC, "needsHelper", "()V", &[&call, &[0xb1]], &[])
        .method(STATIC, "launder", "(Ljava/lang/Object;)Lgone/Helper;", &[&[0x2a, 0xb0]], &[])
        .build()
}

fn run_with_library(body: &str) -> crate::support::Run {
    let entries: [(&str, &[u8]); 4] = [
        ("Lib.class", &library()),
        ("Locks.class", &leaking()),
        ("Cut.class", &library()[..50]),
        ("Orphan.class", &ClassBuilder::new("Orphan", "gone/Helper").build()),
    ];
    let scratch = Scratch::with("lib.jar", jar(&entries));
    scratch.write("Main.java", main_with(body));
    scratch.jtvm(&["run", "Main.java", "--classpath", "lib.jar"])
}

#[test]
fn a_fault_on_the_class_path_is_an_error_only_when_it_is_reached() {
    assert_eq!(run_with_library("System.out.println(Lib.value());").ok(), "42\n");
    run_with_library("Lib.illTyped();").says(1, &["java.lang.VerifyError: Lib.illTyped", "Main.main"]);
    run_with_library("Lib.needsHelper();").says(1, &["NoClassDefFoundError: gone/Helper"]);
    run_with_library("Lib.misuse(args);").says(1, &["NoClassDefFoundError: gone/Helper"]);
    run_with_library("Locks.locked(args);").says(1, &["VerifyError", "--locks off"]);
    run_with_library("Class.forName(\"Orphan\");").says(1, &["NoClassDefFoundError: gone/Helper"]);
    run_with_library("Class.forName(\"Cut\");").says(1, &["NoClassDefFoundError: Cut (lib.jar: Cut.class"]);
}

#[test]
fn a_class_of_the_jdk_that_the_library_lacks_may_be_named_but_not_used() {
    let scratch =
        Scratch::with("Main.java", main_with("try { Net.open(); } catch (LinkageError e) { System.out.println(e); }"));
    let mut class = ClassBuilder::plain("Net");
    let call = class.call("java/net/InetAddress", "getLocalHost", "()Ljava/net/InetAddress;");
    scratch.write("lib/Net.class", class.method(STATIC, "open", "()V", &[&call, &[0xb1]], &[]).build());
    let lack = "the class java.net.InetAddress";
    assert!(scratch.jtvm(&["run", "Main.java", "--classpath", "lib"]).ok().contains(&format!("library lacks {lack}")));
    let report = scratch.jtvm(&["explore", "Main.java", "--classpath", "lib", "--format", "json"]).json();
    assert!(report["assumptions"].to_string().contains(lack), "{report}");
}

#[test]
fn a_manifest_and_a_file_can_name_the_class_path() {
    let scratch =
        Scratch::with("my libs/lib.jar", jar(&[("Lib.class", &library()), (MANIFEST, b"Class-Path: ../app.jar\n")]));
    scratch.write("app.jar", jar(&[(MANIFEST, b"Class-Path: absent.jar my%20libs/lib.jar\n")]));
    scratch.write("Main.java", main_with("System.out.println(Lib.value());"));
    scratch.write("path.txt", "app.jar\n");
    for arguments in [&["app.jar"][..], &["--classpath", "app.jar"], &["--classpath", "@path.txt"]] {
        assert_eq!(scratch.jtvm(&[&["run", "Main.java"], arguments].concat()).ok(), "42\n");
    }
}

const READS_RESOURCES: &str = r#"
    for (String name : args) {
        var stream = Main.class.getResourceAsStream(name);
        System.out.println(stream == null ? "none" : new String(stream.readAllBytes()));
    }"#;

#[test]
fn resources_come_from_the_class_path_and_from_nowhere_else() {
    let scratch = Scratch::with("Main.java", main_with(READS_RESOURCES));
    scratch.write("data.jar", jar(&[("in/jar.txt", b"packed"), (MANIFEST, b"Class-Path: .\n")]));
    scratch.write("folder/loose.txt", "loose");
    scratch.write("secret.txt", "secret");
    std::os::unix::fs::symlink(scratch.path("secret.txt"), scratch.path("folder/link.txt")).unwrap();
    let names = ["/in/jar.txt", "loose.txt", "secret.txt", "../secret.txt", "link.txt"];
    let run = scratch.jtvm(&[&["run", "Main.java", "--classpath", "data.jar:folder", "--"], &names[..]].concat());
    assert_eq!(run.ok(), "packed\nloose\nnone\nnone\nnone\n");
}

#[test]
fn a_bundle_holds_its_class_path() {
    let scratch = Scratch::with("Main.java", main_with(&format!("System.out.println(Lib.value()); {READS_RESOURCES}")));
    scratch.write("lib.jar", jar(&[("Lib.class", &library())]));
    scratch.write("folder/loose.txt", "loose");
    scratch.jtvm(&["bundle", "Main.java", "--classpath", "lib.jar:folder", "-o", "app"]).ok();
    assert_eq!(scratch.shell("rm -r lib.jar folder; ./app loose.txt").ok(), "42\nloose\n");
}

fn source_tree() -> Scratch {
    let till =
        "package shop; import shop.tax.*; public class Till { public static void main(String[] a) throws Exception {
        System.out.println(new Item().price() + Rate.PERCENT);
        for (String name : a) System.out.println(Class.forName(name).getSuperclass()); } }";
    let scratch = Scratch::with("src/shop/Till.java", till);
    scratch.write("src/shop/Item.java", "package shop; class Item { int price() { return 100; } }");
    scratch.write("src/shop/Gift.java", "package shop; class Gift extends Item {}");
    scratch.write("src/shop/Broken.java", "package shop; class Broken { int n = true; }");
    scratch.write("src/shop/tax/Rate.java", "package shop.tax; public class Rate { public static int PERCENT = 19; }");
    scratch
}

#[test]
fn a_source_file_finds_its_siblings_and_only_those_that_it_reaches() {
    let scratch = source_tree();
    assert_eq!(scratch.jtvm(&["run", "src/shop/Till.java"]).ok(), "119\n");
    assert_eq!(scratch.shell("cd src/shop; jtvm run Till.java").ok(), "119\n");
    assert_eq!(scratch.jtvm(&["run", "src", "--entry", "shop.Till"]).ok(), "119\n");
    scratch.jtvm(&["run", "src"]).says(1, &["Broken.java"]);
}

#[test]
fn a_sibling_that_is_named_at_run_time_is_compiled_then() {
    let scratch = source_tree();
    assert_eq!(scratch.jtvm(&["run", "src/shop/Till.java", "--", "shop.Gift"]).ok(), "119\nclass shop.Item\n");
    scratch.jtvm(&["run", "src/shop/Till.java", "--", "shop.Broken"]).says(1, &["Broken.java:1: incompatible types"]);
}

#[test]
fn a_sibling_hides_a_class_that_is_imported_on_demand() {
    let scratch =
        Scratch::with("Main.java", format!("import java.util.*; {}", main_with("System.out.println(new Stack());")));
    scratch.write("Stack.java", "class Stack { public String toString() { return \"mine\"; } }");
    assert_eq!(scratch.jtvm(&["run", "Main.java"]).ok(), "mine\n");
}

#[test]
fn bytes_that_are_not_utf_8_may_stand_only_in_comments() {
    let with = |comment: &[u8], text: &[u8]| {
        let source = [b"// ", comment, b"\nclass A { /* ", comment, b" */\n String s = \"// ", text, b"\"; }"].concat();
        Scratch::with("A.java", source).jtvm(&["verify", "A.java"])
    };
    with(b"caf\xe9", b"tea").ok();
    with(b"caf\xe9", b"caf\xe9").says(2, &["line 3 is not valid UTF-8", "--encoding"]);
}

#[test]
fn an_address_that_is_no_variable_of_the_type_is_an_exception() {
    let source = main_with(
        r#"var field = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
        field.setAccessible(true);
        var unsafe = (sun.misc.Unsafe) field.get(null);
        class Box { int number; String text; }
        long number = unsafe.objectFieldOffset(Box.class.getDeclaredField("number"));
        long text = unsafe.objectFieldOffset(Box.class.getDeclaredField("text"));
        long base = unsafe.arrayBaseOffset(int[].class);
        Runnable[] wrong = {
            () -> unsafe.getObject(new Box(), number), () -> unsafe.putInt(new Box(), text, 8),
            () -> unsafe.getLong(new Box(), number), () -> unsafe.putInt(new Box(), 0, 1),
            () -> unsafe.putObject(new Box(), text, args), () -> unsafe.getInt(new int[1], base + 4),
            () -> unsafe.getInt(new int[2], base + 1), () -> unsafe.putObject(args.clone(), -1, null),
            () -> unsafe.putObject(new String[1], base, 1), () -> unsafe.getInt(null, 64),
        };
        for (Runnable each : wrong) {
            try { each.run(); System.out.println("done"); } catch (RuntimeException e) { System.out.print("."); }
        }"#,
    );
    assert_eq!(Scratch::with("Main.java", source).jtvm(&["run", "Main.java"]).ok(), "..........");
}

#[test]
fn soft_references_are_cleared_before_the_heap_runs_out() {
    let source = main_with(
        "var all = new java.util.ArrayList<java.lang.ref.SoftReference<long[]>>();
         for (int i = 0; i < 100; i++) all.add(new java.lang.ref.SoftReference<>(new long[100_000]));
         System.gc();
         System.out.println((all.get(0).get() == null) + \" \" + (all.get(99).get() == null));",
    );
    assert_eq!(
        Scratch::with("Main.java", source).jtvm(&["run", "Main.java", "--max-heap", "16m"]).ok(),
        "true false\n"
    );
}

#[test]
fn the_clock_jumps_over_threads_that_only_spin() {
    let with_loop = |body: &str| {
        let main = format!(
            "class Flag {{ volatile boolean go; long rounds; }} Flag flag = new Flag();
             new Thread(() -> {{ while (!flag.go) {{ {body} }} }}).start();
             Thread.sleep(1_000_000); flag.go = true;"
        );
        Scratch::with("Main.java", main_with(&main)).jtvm(&["run", "Main.java", "--max-steps", "5000000"])
    };
    with_loop("").ok();
    with_loop("Thread.yield();").ok();
    with_loop("flag.rounds++;").says(4, &[]);
}
