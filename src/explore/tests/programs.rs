//! Small concurrent Java programs, made at random from every kind of visible operation.

use fastrand::Rng;

/// Every variable of these programs that one thread can write while another uses it.
pub const VARIABLES: [&str; 8] = [
    "P.x",
    "P.y",
    "P.box",
    "P.r0",
    "int[]",
    "P$Box.plain",
    "P$Box.fixed",
    "java.util.concurrent.atomic.AtomicInteger.value",
];

const PRELUDE: &str = "
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class P {
    static int x, y, r0, r1, r2;
    static volatile int v;
    static Box box;
    static Thread t0, t1, t2;
    static final int[] cells = new int[2];
    static final Object A = new Object(), B = new Object();
    static final AtomicInteger n = new AtomicInteger();
    static final ReentrantLock L = new ReentrantLock();
    static final ReadWriteLock W = new ReentrantReadWriteLock();
    static final Semaphore S = new Semaphore(0), M = new Semaphore(1);
    static final StampedLock Z = new StampedLock();
    static long begin;
    static int millis() { return (int) ((System.nanoTime() - begin) / 1_000_000); }
    static class Box { int plain; final int fixed; Box(int k) { plain = k; fixed = k; } }
    static class Link { final Link next; final int value; Link(Link n, int k) { next = n; value = k; } }
    static volatile Link chain = new Link(new Link(null, 0), 0);
    static class Lazy { static int value = v + 1; }
    public static void main(String[] args) throws Exception {
";

#[derive(Clone, Copy)]
pub struct Size {
    pub threads: u32,
    pub statements: u32,
    /// Spin loops make the executions infinitely many, so they need a search that matches states.
    pub loops: bool,
    pub mix: Mix,
}

/// The kinds of statement that a program is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mix {
    Basic,
    /// Most accesses are under locks, so that few race.
    Locking,
    /// Sleeps, timeouts and readings of the clock, which show whole milliseconds.
    Timed,
    /// Weak modes, optimistic reads, fields that are seldom read, and what only a search repeats: identity hashes and exact times.
    Subtle,
    /// Loops that spin, poll or work, some of them for ever.
    Looping,
    /// Such loops beside sleeps and timeouts, with no reading of the clock.
    Sleeping,
    /// Threads that nothing refers to, or the workers of a pool, all run the same statements.
    Alike,
}

pub fn generate(seed: u64, size: Size) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), size, kinds: Vec::new() };
    // A few kinds of statement in one program meet each other more often than all of them would.
    let random = &mut generator.random;
    let kind = |_| match size.mix {
        Mix::Basic => random.u32(..KINDS),
        Mix::Locking => LOCKING[random.usize(..LOCKING.len())],
        Mix::Timed => [CLOCK, CLOCK, TIMEOUT, TIMEOUT, 2, 9, 12][random.usize(..7)],
        Mix::Subtle => [WEAK_MODE, WEAK_MODE, OPTIMISTIC, EXACT, TIMEOUT, CHAIN, CHAIN, 1][random.usize(..8)],
        Mix::Alike => [0, 2, 4, 5, 7, 9, 13, 14, 15, 16, 19, 20, OWN_NAME][random.usize(..13)],
        Mix::Sleeping => [LOOP, LOOP, TIMEOUT, TIMEOUT, 2, 2, 7, 9][random.usize(..8)],
        Mix::Looping => [LOOP, LOOP, 2, 2, 5, 7, 9, 15][random.usize(..8)],
    };
    generator.kinds = (0..4).map(kind).collect();
    let mut text = String::from(PRELUDE);
    if size.mix == Mix::Alike {
        return text + &generator.alike_threads();
    }
    if size.mix == Mix::Timed {
        text += "begin = System.nanoTime();\n";
    }
    for thread in 0..size.threads {
        let count = generator.random.u32(1..=size.statements);
        let body: String = (0..count).map(|_| generator.statement(thread, 0)).collect();
        text += &format!(
            "t{thread} = new Thread(() -> {{ int r = 0; try {{\n{body}}} catch (InterruptedException e) {{ r = -1; }} r{thread} = r; }});\n"
        );
    }
    let has_daemon = generator.random.u32(..6) == 0;
    if has_daemon {
        text += "t0.setDaemon(true);\n";
    }
    text.extend((0..size.threads).map(|thread| format!("t{thread}.start();\n")));
    text.extend((u32::from(has_daemon)..size.threads).map(|thread| format!("t{thread}.join();\n")));
    text += "System.out.println(r0 + \" \" + r1 + \" \" + r2 + \" \" + x + \" \" + v);\n} }\n";
    // The `catch` needs something that can throw.
    text.replace("try {\n", "try { if (r < 0) throw new InterruptedException();\n")
}

const KINDS: u32 = 22;
const SEMAPHORE: u32 = KINDS;
const READ_WRITE: u32 = KINDS + 1;
const CLOCK: u32 = KINDS + 2;
const TIMEOUT: u32 = KINDS + 3;
const WEAK_MODE: u32 = KINDS + 4;
const OPTIMISTIC: u32 = KINDS + 5;
const EXACT: u32 = KINDS + 6;
const LOOP: u32 = KINDS + 7;
const OWN_NAME: u32 = KINDS + 8;
const CHAIN: u32 = KINDS + 9;
/// Statements that put others under a lock or something like one, and those that order them in other ways.
const LOCKING: [u32; 10] = [1, 5, 5, 7, SEMAPHORE, READ_WRITE, 4, 12, 17, 20];

struct Generator {
    random: Rng,
    size: Size,
    kinds: Vec<u32>,
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    /// The rest of a `main` whose threads all run one task, and which takes part with one statement.
    fn alike_threads(&mut self) -> String {
        let Size { threads, statements, .. } = self.size;
        let body: String = (0..statements).map(|_| self.statement(0, 0)).collect();
        let own = self.statement(0, 0);
        let start = if threads == 2 && self.random.u32(..4) == 0 {
            "var pool = Executors.newFixedThreadPool(2); pool.execute(task); pool.execute(task); pool.shutdown();"
                .into()
        } else {
            "new Thread(task).start();".repeat(threads as usize)
        };
        format!(
            "Runnable task = () -> {{ int r = 0; try {{ if (r < 0) throw new InterruptedException();\n{body}}} \
             catch (InterruptedException e) {{ }} if (r != 0) System.out.print(r); }};\n\
             {start}\nint r = 0;\n{own}System.out.print(r); }} }}\n"
        )
    }

    /// In a template, `$p` is a plain variable, `$k` a constant, `$l` a lock, `$t` another thread and `$s` a statement.
    fn statement(&mut self, thread: u32, depth: u32) -> String {
        let other = format!("t{}", (thread + self.random.u32(1..self.size.threads)) % self.size.threads);
        let constant = self.random.u32(1..3);
        let plain = self.pick(&["x", "x", "y", "cells[0]", "cells[r & 1]"]);
        let lock = self.pick(&["A", "A", "B"]);
        let kind = if depth >= 2 { 0 } else { self.kinds[self.random.usize(..self.kinds.len())] };
        let inner = if matches!(kind, 3..9 | SEMAPHORE | READ_WRITE) {
            self.statement(thread, depth + 1)
        } else {
            String::new()
        };
        let template = match kind {
            0 | 1 => self.pick(&["$p = $k;", "r = r * 3 + $p;", "$p++;"]),
            2 => self.pick(&["v = $k;", "r = r * 3 + v;"]),
            3 => "if ($p == 0) {\n$s}",
            4 => self.pick(&["if (v == $k) {\n$s}", "{\n$sv = $k; }"]),
            5 | 6 => "synchronized ($l) {\n$s}",
            7 => "L.lock(); try {\n$s} finally { L.unlock(); }",
            8 => "if (L.tryLock()) { try {\n$s} finally { L.unlock(); } } else r += 5;",
            9 | 10 => self.pick(&[
                "synchronized (A) { if (y == 0) A.wait(); r += y; }",
                "synchronized (A) { A.wait(5); r += y; }",
                "synchronized (A) { y++; A.notify(); }",
                "synchronized (A) { y++; A.notifyAll(); }",
            ]),
            11 => self.pick(&[
                "$t.interrupt();",
                "if (Thread.interrupted()) r += 7;",
                "Thread.sleep(1);",
                "synchronized (A) { A.wait(); }",
            ]),
            12 => self.pick(&["$t.join();", "$t.join(5);", "if ($t.isAlive()) r += 9;", "$t.interrupt();"]),
            13 if self.size.loops => {
                self.pick(&["while (v == 0) { }", "v = $k;", "while (x == 0) { Thread.yield(); }", "x = $k;"])
            }
            14 if self.size.loops => "for (int o = n.get(); !n.compareAndSet(o, 1 - o); o = n.get()) { } r += n.get();",
            13 | 14 => self.pick(&["r += n.incrementAndGet();", "if (n.compareAndSet(0, $k)) r++;"]),
            15 => "System.out.print($k);",
            16 => self.pick(&["assert $p != $k;", "$p = $k;"]),
            17 => self.pick(&[
                "box = new Box($k);",
                "{ Box b = box; if (b != null) r += b.plain; }",
                "{ Box b = box; if (b != null) r += b.fixed; }",
            ]),
            18 => self.pick(&["LockSupport.park();", "LockSupport.unpark($t);", "LockSupport.parkNanos(5);"]),
            19 => self.pick(&["r += Lazy.value;", "v = $k;"]),
            20 => self.pick(&["S.release();", "S.acquire();", "if (S.tryAcquire()) r++;"]),
            SEMAPHORE => self.pick(&[
                "M.acquire(); {\n$s} M.release();",
                "M.acquire(); {\n$s} M.release();",
                "M.release(); {\n$s}",
            ]),
            READ_WRITE => self.pick(&[
                "W.readLock().lock(); {\n$s} W.readLock().unlock();",
                "W.writeLock().lock(); {\n$s} W.writeLock().unlock();",
            ]),
            CLOCK => self.pick(&["r = r * 100 + millis();", "{ Thread.sleep($k); r = r * 100 + millis(); }"]),
            TIMEOUT => self.pick(&[
                "Thread.sleep($k0);",
                "if (S.tryAcquire($k, TimeUnit.MILLISECONDS)) r++;",
                "LockSupport.parkNanos($k000000);",
                "S.release();",
            ]),
            WEAK_MODE => self.pick(&[
                "{ $p = 1; n.setRelease($k); }",
                "{ $p = 1; n.setOpaque($k); }",
                "n.setPlain($k);",
                "if (n.getAcquire() > 0) r += $p;",
                "if (n.getOpaque() > 0) r += $p;",
                "r = r * 3 + n.getPlain();",
                "r = r * 3 + n.get();",
                "if (n.weakCompareAndSetVolatile(0, $k)) r++;",
            ]),
            OPTIMISTIC => self.pick(&[
                "{ long s = Z.writeLock(); x++; Z.unlockWrite(s); }",
                "{ long s = Z.writeLock(); x++; Z.unlockWrite(s); }",
                "{ long s = Z.tryOptimisticRead(); int c = x; if (Z.validate(s)) r += c; }",
                "{ Z.tryOptimisticRead(); r += x; }",
            ]),
            EXACT => self.pick(&["r += (int) System.nanoTime();", "r += $l.hashCode() & 255;"]),
            CHAIN => self.pick(&[
                "chain = new Link(chain, $k);",
                "chain = new Link(chain, 1);",
                "if (chain.value == $k) r += chain.next.value;",
            ]),
            OWN_NAME => "if (v == $k) r += Thread.currentThread().getName().charAt(7);",
            LOOP => self.pick(&[
                "while (v != $k) { }",
                "while (v == 0) Thread.sleep(1);",
                "while (v == $k) { synchronized ($l) { y = 1 - y; } }",
                "while (!L.tryLock()) { }",
            ]),
            _ => self.pick(&["if (v == $k) System.exit(0);", "r += $t.getState().ordinal();", "v = $k;"]),
        };
        let filled = template
            .replace("$p", plain)
            .replace("$k", &constant.to_string())
            .replace("$l", lock)
            .replace("$t", &other);
        filled.replace("$s", &inner) + "\n"
    }
}
