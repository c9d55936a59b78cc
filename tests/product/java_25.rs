//! What Java 25 changes beyond a program's output: how programs start, how many threads they have, and older programs.

use crate::support::Scratch;

const GREETER: &str = "class Greeter {
    int count = 7;
    void main() { System.out.println(\"count \" + count); }
    int detached() { return this == null ? 1 : 0; }
}";

#[test]
fn an_instance_main_runs_on_a_new_object_and_any_other_method_on_null() {
    let scratch = Scratch::with("Greeter.java", GREETER);
    for engine in ["aggressive", "defensive", "source"] {
        assert_eq!(scratch.jtvm(&["run", "Greeter.java", "--engine", engine]).ok(), "count 7\n");
    }
    assert_eq!(scratch.jtvm(&["run", "Greeter.java", "--entry", "Greeter"]).ok(), "count 7\n");
    assert_eq!(scratch.jtvm(&["run", "Greeter.java", "--entry", "Greeter.detached"]).ok(), "1\n");
    scratch.jtvm(&["run", "Greeter.java", "--entry", "Greeter.main"]).says(1, &["NullPointerException"]);
}

#[test]
fn a_recorded_instance_main_survives_the_assembler() {
    let scratch = Scratch::with("Greeter.java", GREETER);
    scratch.jtvm(&["compile", "Greeter.java", "--entry", "Greeter"]).ok();
    scratch.write("again.jta", scratch.jtvm(&["disasm", "Greeter.jtc"]).ok());
    for file in ["Greeter.jtc", "again.jta"] {
        assert_eq!(scratch.jtvm(&["run", file]).ok(), "count 7\n");
    }
}

#[test]
fn a_java_17_program_keeps_the_names_that_newer_releases_took() {
    let source = "import java.util.*; import java.util.concurrent.*; import java.util.concurrent.Future.*;
        class Builder { public String toString() { return \"mine\"; } }
        class IO { static void println(int number) { System.out.println(\"io \" + number); } }
        class Numbers extends ArrayList<Integer> {
            int getFirst() { return -1; }
            static String reversed() { return \"static\"; }
        }
        class Both extends LinkedList<String> implements List<String>, Deque<String> {}
        class Worker extends Thread {
            String threadId() { return \"id\"; }
            private int isVirtual() { return 3; }
            public void run() { System.out.println(new Builder() + threadId() + isVirtual()); }
        }
        class Old {
            static int sum(ForkJoinPool pool) { return pool.invokeAll(List.<Callable<Integer>>of(() -> 1)).size(); }
            public static void main(String[] arguments) throws Exception {
                Numbers numbers = new Numbers();
                numbers.add(5);
                IO.println(numbers.getFirst() + new Both().size() + sum(ForkJoinPool.commonPool()));
                System.out.println(Numbers.reversed());
                new Worker().start();
            }
        }";
    let scratch = Scratch::with("Old.java", source);
    scratch.jtvm(&["compile", "Old.java"]).ok();
    for engine in ["aggressive", "defensive"] {
        assert_eq!(scratch.jtvm(&["run", "Old.jtc", "--engine", engine]).ok(), "io 0\nstatic\nmineid3\n");
    }
}

/// There are more of them than there may be platform threads, and each holds young objects while it rests.
#[test]
fn a_crowd_of_virtual_threads_keeps_its_objects_through_collections() {
    let source = "void main() {
            var sum = new LongAdder();
            try (var pool = Executors.newVirtualThreadPerTaskExecutor()) {
                for (int i = 0; i < 120_000; i++) {
                    int number = i;
                    pool.submit(() -> {
                        int[] before = {number};
                        Thread.sleep(60_000);
                        int[] between = {number};
                        synchronized (between) { between.wait(60_000); }
                        sum.add(before[0] + between[0]);
                        return null;
                    });
                }
            }
            IO.println(sum);
        }";
    assert_eq!(Scratch::with("Crowd.java", source).jtvm(&["run", "Crowd.java"]).ok(), "14399880000\n");
}

#[test]
fn a_report_names_a_virtual_thread_by_its_id() {
    let source = "void main() throws Exception { Thread.startVirtualThread(LockSupport::park).join(); }";
    let run = Scratch::with("Stuck.java", source).jtvm(&["run", "Stuck.java"]);
    assert!(run.err.contains("\"#2\""), "{}", run.err);
}
