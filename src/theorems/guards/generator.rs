//! Java programs that mostly keep to one locking discipline, and slip from it now and then.

use fastrand::Rng;

/// The guards of a `Cell`'s fields.
pub const GUARDS: [&str; 9] =
    ["this", "lock", "twin", "explicit", "peer.lock", "loose", "GLOBAL", "Cell.class", "itself"];
const METHODS: usize = 3;
const CELLS: [&str; 4] = ["this", "this", "near", "other"];

const PRELUDE: &str = "
import java.util.*;
import java.util.concurrent.locks.*;
import javax.annotation.concurrent.GuardedBy;
class Box {
    int n;
    Box next;
    Box() { n = 1; }
    void bump() { n++; }
    static void bumpAll(Box box) { for (int i = 0; box != null && i < 3; i++, box = box.next) box.bump(); }
}
class Cell {
    static final Object GLOBAL = new Object();
    static final Random RANDOM = new Random(7);
    static final List<Box> SHELF = new ArrayList<>();
    static Box stash = new Box();
    final Object lock = new Object();
    final Object twin = lock;
    final Object self = this;
    final Lock explicit = new ReentrantLock();
    final Cell peer;
    Object loose = new Object();
    int count;
    Box box = new Box();
    final Box fixed = new Box();
    Cell(Cell peer) { this.peer = peer == null ? this : peer; }
    static boolean flip() { return RANDOM.nextBoolean(); }
    static void mayFail() { if (flip()) throw new IllegalStateException(); }
    Object getLock() { return lock; }
    void enter() { explicit.lock(); }
    void leave() { explicit.unlock(); }
    static final List<Integer> TWO = List.of(1, 2);
    static Runnable kept = () -> { };
    static void now(Runnable body) { body.run(); }
    static void holding(Object monitor, Runnable body) { synchronized (monitor) { body.run(); } }
    static void keep(Runnable body) { kept = body; body.run(); }
    static void require(boolean condition) { if (!condition) throw new IllegalStateException(); }
    static void ignore(boolean condition) { }
";

pub struct Generator<'a> {
    rng: &'a mut Rng,
    guard: &'static str,
    /// One choice in this many goes against the discipline.
    slip_odds: u32,
    /// The cells whose guard the text around the current statement takes.
    held: Vec<&'static str>,
    method: usize,
    assumes_guard: [bool; METHODS],
    names: usize,
}

impl<'a> Generator<'a> {
    /// The text, and the guard that it mostly keeps to.
    pub fn program(rng: &'a mut Rng) -> (String, &'static str) {
        let guard = GUARDS[rng.usize(..GUARDS.len())];
        let slip_odds = [6, 12, 25, 100][rng.usize(..4)];
        let assumes_guard = std::array::from_fn(|method| method > 0 && guard != "itself" && rng.bool());
        let mut generator = Self { rng, guard, slip_odds, held: Vec::new(), method: 0, assumes_guard, names: 0 };
        let methods: String = (0..METHODS).map(|method| generator.method(method)).collect();
        (format!("{PRELUDE}{methods}{}}}\n", generator.main()), guard)
    }

    fn slips(&mut self) -> bool {
        self.rng.u32(..self.slip_odds) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn fresh(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn main(&mut self) -> String {
        let second = self.pick(&["new Cell(a)", "make(a)", "make(null)", "a"]);
        let first = if second == "a" { "new Cell(null)" } else { "make(null)" };
        let with_result = if self.slips() { ".n++" } else { "" };
        format!(
            "static Cell make(Cell peer) {{ return new Cell(peer); }}
            static void work(Cell a, Cell b) {{
                for (int i = 0; i < 4; i++) try {{ a.m0(b, new Box()){with_result}; }} catch (RuntimeException e) {{ }}
                kept.run();
            }}
            public static void main(String[] args) {{
                Cell a = {first}, b = {second};
                new Thread(() -> work(b, a)).start();
                work(a, b);
            }}\n"
        )
    }

    /// One that assumes its guard says so, or is private, or leaves that to `infer`.
    fn method(&mut self, method: usize) -> String {
        self.method = method;
        self.held = if self.assumes_guard[method] { vec!["this"] } else { Vec::new() };
        let annotation = format!("@GuardedBy(\"{}\")", self.guard);
        let modifier =
            if self.assumes_guard[method] { self.pick(&[&annotation, "private", "private", ""]) } else { "" };
        let body = self.block(2);
        let call = if method + 1 < METHODS { self.call() } else { String::new() };
        let result = if self.slips() { "x" } else { "new Box()" };
        format!(
            "{modifier} Box m{method}(Cell other, Box x) {{\nCell near = peer;\n{body}{call}\nreturn {result};\n}}\n"
        )
    }

    fn block(&mut self, depth: usize) -> String {
        (0..self.rng.usize(1..3)).map(|_| self.statement(depth) + "\n").collect()
    }

    fn statement(&mut self, depth: usize) -> String {
        if self.slips() {
            return self.mischief();
        }
        let cell = self.held.last().copied();
        match (self.rng.usize(..if depth == 0 { 4 } else { 14 }), cell) {
            (7 | 8, Some(cell)) => self.closure(cell),
            (9, _) if self.guard != "itself" => self.assurance(),
            (0..3, Some(cell)) => self.access(cell),
            (3, _) if self.method + 1 < METHODS => self.call(),
            (4, _) => format!("if (flip()) {{ {} }} else {{ {} }}", self.block(depth - 1), self.block(depth - 1)),
            (5, _) => format!("for (int {0} = 0; {0} < 2; {0}++) {{ {1} }}", self.fresh(), self.block(depth - 1)),
            (6, _) => {
                let body = self.block(depth - 1);
                let name = self.fresh();
                let handler = self.block(depth - 1);
                format!("try {{ {body} mayFail(); }} catch (IllegalStateException {name}) {{ {handler} }}")
            }
            _ => {
                let cell = self.pick(&CELLS);
                self.held.push(cell);
                let body = if depth == 0 { self.access(cell) } else { self.block(depth - 1) };
                self.held.pop();
                self.locked(cell, &body)
            }
        }
    }

    fn access(&mut self, cell: &str) -> String {
        let name = self.fresh();
        match self.rng.usize(..8) {
            _ if self.guard == "itself" => self.pick(&["@.fixed.n++;", "@.fixed.bump();"]).replace('@', cell),
            0 | 1 => format!("{cell}.count++;"),
            2 => format!("{cell}.box.n++;"),
            3 => format!("{cell}.fixed.bump();"),
            4 => format!("Box.bumpAll({cell}.box);"),
            5 => format!("Box {name} = new Box(); {name}.next = {cell}.box; {cell}.box = {name};"),
            6 => format!("Box {name} = flip() ? {cell}.box : {cell}.fixed; {name}.n = {cell}.count;"),
            _ => format!("Box {name} = new Box(); {name}.bump();"),
        }
    }

    /// An access in a lambda or an anonymous class, which mostly runs at once.
    fn closure(&mut self, cell: &str) -> String {
        let copy = self.fresh();
        let body = self.access(&copy);
        let run = if self.slips() {
            self.pick(&["keep(() -> { # });", "new Thread(() -> { # }).start();", "kept = () -> { # };"])
        } else {
            self.pick(&[
                "now(() -> { # });",
                "TWO.forEach(each -> { # });",
                "Optional.of(1).ifPresent(one -> now(() -> { # }));",
                "now(new Runnable() { public void run() { # } });",
                "holding(GLOBAL, () -> { # });",
            ])
        };
        format!("Cell {copy} = {cell}; {}", run.replace('#', &body))
    }

    /// An access that takes no lock itself, after a check that the guard is held, or inside a helper that takes it.
    fn assurance(&mut self) -> String {
        let cell = self.pick(&CELLS);
        let copy = self.fresh();
        let checked = if self.slips() { self.pick(&CELLS) } else { &copy };
        let lock = match self.guard {
            "this" => checked.to_owned(),
            "GLOBAL" | "Cell.class" => self.guard.to_owned(),
            field => format!("{checked}.{field}"),
        };
        let is_held = match self.guard {
            "explicit" => format!("((ReentrantLock) {lock}).isHeldByCurrentThread()"),
            _ => format!("Thread.holdsLock({lock})"),
        };
        let body = self.access(&copy);
        let statement = match self.rng.usize(..3) {
            _ if self.slips() => format!("ignore({is_held}); {body}"),
            0 => format!("try {{ require({is_held}); {body} }} catch (IllegalStateException {}) {{ }}", self.fresh()),
            1 if self.guard != "explicit" => format!("holding({lock}, () -> {{ {body} }});"),
            _ => format!("if ({is_held}) {{ {body} }}"),
        };
        format!("Cell {copy} = {cell}; {statement}")
    }

    fn call(&mut self) -> String {
        let callee = self.rng.usize(self.method + 1..METHODS);
        let cell = self.pick(&CELLS);
        let argument = self.pick(&CELLS);
        let call = format!("{cell}.m{callee}({argument}, x);");
        if self.assumes_guard[callee] && !self.held.contains(&cell) { self.locked(cell, &call) } else { call }
    }

    fn locked(&mut self, cell: &'static str, body: &str) -> String {
        let (guard, cell) = if self.slips() { (self.pick(&GUARDS), self.pick(&CELLS)) } else { (self.guard, cell) };
        let name = self.fresh();
        let spellings: &[&str] = match guard {
            "this" => &["@", "@.self"],
            "lock" | "twin" => &["@.lock", "@.twin", "@.getLock()", "(flip() ? @.lock : @.twin)"],
            "peer.lock" => &["@.peer.lock", "@.peer.twin"],
            "loose" => &["@.loose"],
            "itself" => &["@.fixed"],
            "explicit" => &["@.explicit"],
            global => &[global],
        };
        let lock = self.pick(spellings).replace('@', cell);
        let release = format!("try {{ {body} }} finally {{ {lock}.unlock(); }}");
        match (guard, self.rng.usize(..4)) {
            ("explicit", 0) => format!("{lock}.lock(); {release}"),
            ("explicit", 1) => format!("if ({lock}.tryLock()) {release}"),
            ("explicit", 2) => format!("boolean {name} = flip() && {lock}.tryLock(); if ({name}) {release}"),
            ("explicit", _) => format!("{cell}.enter(); try {{ {body} }} finally {{ {cell}.leave(); }}"),
            (_, 0) if guard != "itself" => format!("Object {name} = {lock}; synchronized ({name}) {{ {body} }}"),
            _ => format!("synchronized ({lock}) {{ {body} }}"),
        }
    }

    /// A statement that may be harmless, or may break the discipline here or elsewhere.
    fn mischief(&mut self) -> String {
        let statement = self.pick(&[
            "@.count++;",
            "@.box.n++;",
            "near = other;",
            "if (flip()) other = this;",
            "other = other.peer;",
            "if (other == this) other.count++;",
            "x = @.box;",
            "x = @.fixed;",
            "x.n++;",
            "@.box = x;",
            "@.box = other.box;",
            "stash = @.box;",
            "stash.bump();",
            "x.next = @.fixed;",
            "Box.bumpAll(x);",
            "SHELF.add(@.fixed); SHELF.forEach(Box::bump);",
            "SHELF.add(@.box); x = SHELF.get(0);",
            "@.loose = new Object();",
            "@.explicit.unlock();",
            "@.leave();",
            "if (flip()) @.enter();",
            "@.explicit.tryLock();",
            "new Thread(() -> count++).start();",
            "kept.run();",
            "new Thread(@.fixed::bump).start();",
        ]);
        statement.replace('@', self.pick(&CELLS))
    }
}
