//! SIGINT and SIGTERM end a run as they end `java`: with the output written and the hooks run.

use std::io::Read;
use std::process::{Child, Command, Stdio};

use crate::support::{JTVM, Run, Scratch};

/// It says on standard error, which is never buffered, that it is ready. Then it prints, and does what it is given.
fn program(rest: &str) -> String {
    format!(
        "public class Stopped {{
            static volatile boolean never;

            public static void main(String[] args) throws Exception {{
                Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println(\"hook\")));
                Thread.yield();
                System.err.print('!');
                System.out.println(\"started\");
                {rest}
            }}
        }}"
    )
}

fn start(scratch: &Scratch, options: &[&str]) -> Child {
    let mut command = scratch.command(JTVM);
    command.args(["run", "Stopped.java"]).args(options);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

fn send(signal: &str, child: &Child) {
    assert!(
        Command::new("/bin/sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success()
    );
}

fn signalled(signal: &str, rest: &str, options: &[&str]) -> Run {
    let scratch = Scratch::with("Stopped.java", program(rest));
    let mut child = start(&scratch, options);
    let _open_input = child.stdin.take();
    send(signal, &child);
    Run::from(child.wait_with_output().unwrap())
}

#[test]
fn a_signal_flushes_the_output_and_runs_the_hooks() {
    let waits = [
        ("while (!never) { }", &[][..]),
        ("while (!never) { }", &["--engine", "defensive"]),
        ("System.in.read();", &[]),
        ("Thread.sleep(3_600_000);", &["--clock", "real"]),
    ];
    for (rest, options) in waits {
        let run = signalled("TERM", rest, options).says(143, &[]);
        assert_eq!((run.out.as_str(), run.err.as_str()), ("started\nhook\n", ""), "{rest}");
    }
}

#[test]
fn an_interrupt_shows_where_each_thread_stood() {
    let rest = "synchronized (Stopped.class) { while (!never) { } }";
    let run =
        signalled("INT", rest, &[]).says(130, &["\"main\"", "is running", "holds Stopped.class", "Stopped.java:9"]);
    assert_eq!(run.out, "started\nhook\n");
    assert!(!run.err.contains("shutdown"), "{}", run.err);
}

#[test]
fn a_full_pipe_does_not_keep_the_process_alive() {
    let scratch = Scratch::with("Stopped.java", program("while (!never) System.out.print(\"x\".repeat(1 << 20));"));
    let mut child = start(&scratch, &[]);
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().code(), Some(143));
}
