//! The native tier never changes a run. With every method compiled at once, a program has the interpreter's output,
//! ending, steps, thread switches and collections.

use std::io::Write;

use super::generator::{METHODS, WORLD};
use super::seeds;
use super::type_safety::mutate;
use crate::engine::aggressive::Aggressive;
use crate::engine::{Console, Jit, Machine, Settings, Vm};
use crate::heap::Collection;
use crate::program::Program;
use crate::verifier::testing::{compile, files_in};
use crate::verifier::{Options, verify};

#[derive(Clone, Copy, Debug)]
struct Way {
    collection: Collection,
    /// Whether methods go through all their translations at once, or mostly stay plain.
    inlines: bool,
}

impl Way {
    /// Takes the four in turn.
    fn nth(number: u64) -> Self {
        let collection = if number % 4 < 2 { Collection::Generational } else { Collection::Always };
        Self { collection, inlines: number % 2 == 1 }
    }
}

/// All that a run shows, and the number of methods that were compiled.
fn observe(program: &Program, max_steps: u64, way: Way, jit: Jit) -> (String, usize) {
    let report = verify(program, &Options::default());
    let verified = report.verified().expect("the program is well-typed");
    let mut settings = Settings::new(program.entry.expect("it has an entry point"));
    settings.max_steps = Some(max_steps);
    settings.max_heap_bytes = 16 << 20;
    settings.monitors_are_balanced = true;
    settings.collection = way.collection;
    settings.jit = jit;
    let mut output = Vec::new();
    let mut errors = Vec::new();
    let console = Console::new(Box::new(|_, _| Ok(0)), &mut output, &mut errors, false);
    let engine = if way.inlines { Aggressive::eager(verified) } else { Aggressive::new(verified) };
    let mut vm = Vm::new(Machine::new(program, settings, console), engine);
    let ending = vm.run(|_| ());
    let statistics = vm.statistics();
    drop(vm);
    let counts = (statistics.steps, statistics.thread_switches, statistics.heap);
    writeln!(errors, "{ending:?} {counts:?}").unwrap();
    (String::from_utf8_lossy(&[output, errors].concat()).into_owned(), statistics.compilation.functions)
}

/// Gives the number of methods that were compiled.
fn compare(program: &Program, max_steps: u64, way: Way, name: &str) -> usize {
    let (expected, _) = observe(program, max_steps, way, Jit::Off);
    let (found, compiled) = observe(program, max_steps, way, Jit::Eager);
    assert!(found == expected, "{name}, {way:?}: machine code gives\n{found}\nand the interpreter\n{expected}");
    assert_eq!(compiled > 0, cfg!(native_tier));
    compiled
}

#[test]
fn generated_methods_run_alike() {
    let mut methods = 0;
    let mut compiled = 0;
    for (seed, mut rng) in seeds(16) {
        let mut class = WORLD.generate(&mut rng);
        if seed % 8 >= 4 {
            mutate(&mut class, &mut rng);
        }
        compiled += compare(&WORLD.program(class, &mut rng), 100_000, Way::nth(seed), &format!("seed {seed}"));
        methods += METHODS;
    }
    println!("{methods} methods, in {compiled} compilations");
}

/// Threads that race on a counter and a list for several turns, so that the output shows every switch.
fn racing_program(rng: &mut fastrand::Rng, way: Way) -> String {
    const STATEMENTS: [&str; 11] = [
        "count = count * 31 + id;",
        "synchronized (lock) { total += nested(i % 7); }",
        "synchronized (lock) { synchronized (lock) { lock.notifyAll(); } }",
        "cells[i & 7] = new Cell(i, i % 64 == 0 ? null : cells[i + 1 & 7]); if (i % 64 == 8) Arrays.fill(cells, null);",
        "try { count += cells[i & 15].value / (i % 5); } catch (RuntimeException e) { total += e.getStackTrace().length; }",
        "total += shapes[(i + id) % 3].applyAsInt(count);",
        "if (i % 500 == 0) count ^= (int) System.nanoTime();",
        "if (i % 700 == 0) try { Thread.sleep(0, 900); } catch (InterruptedException e) { return; }",
        "weight = weight * 0.5 + Math.floor(count % 9 / 2f);",
        "total += atomic.addAndGet(id) + (\"x\" + i).length();",
        "for (int j = 0; j < i % 9; j++) switch (count + j & 3) { case 0 -> total++; case 2 -> count--; default -> {} }",
    ];
    const OVERFLOW: &str =
        "if (i == 1000 && id == 0) try { nested(-1); } catch (StackOverflowError e) { total += depth; }";
    let mut body: Vec<_> = (0..rng.usize(2..6)).map(|_| rng.choice(STATEMENTS).unwrap()).collect();
    // Scanning a full stack at every allocation of the other threads would take minutes.
    if matches!(way.collection, Collection::Generational) && rng.bool() {
        body.push(OVERFLOW);
    }
    format!(
        "import java.util.Arrays;
        public class Racing {{
            record Cell(int value, Cell next) {{}}
            static final Object lock = new Object();
            static final Cell[] cells = new Cell[8];
            static final java.util.function.IntUnaryOperator[] shapes = {{n -> n + 1, n -> n >> 2, n -> -n}};
            static final java.util.concurrent.atomic.AtomicLong atomic = new java.util.concurrent.atomic.AtomicLong();
            static int count, depth; static long total; static double weight;
            static int nested(int n) {{ depth++; return n == 0 ? count : nested(n - 1) + 1; }}
            static void work(int id) {{ for (int i = 0; i < {rounds}; i++) {{ {body} }} }}
            public static void main(String[] arguments) throws Exception {{
                Thread[] threads = new Thread[{threads}];
                for (int i = 0; i < threads.length; i++) {{ int id = i; threads[i] = new Thread(() -> work(id)); }}
                for (Thread thread : threads) thread.start();
                for (Thread thread : threads) thread.join();
                System.out.println(count + \" \" + total + \" \" + weight + \" \" + System.nanoTime());
            }}
        }}",
        rounds = rng.u32(6_000..12_000),
        body = body.join("\n"),
        threads = rng.u8(2..5),
    )
}

#[test]
fn racing_threads_run_alike() {
    let mut programs = 0;
    for (seed, mut rng) in seeds(4) {
        let source = racing_program(&mut rng, Way::nth(seed));
        compare(&compile(&source).unwrap(), 150_000, Way::nth(seed), &source);
        programs += 1;
    }
    println!("{programs} threaded programs");
}

#[test]
fn the_start_of_each_benchmark_runs_alike() {
    let sources = files_in("benches/programs").into_iter().filter(|(name, _)| name.ends_with(".java"));
    for (name, source) in sources {
        compare(&compile(&source).unwrap(), 200_000, Way::nth(0), &name);
    }
}
