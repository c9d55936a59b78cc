//! A seeded generator of valid, terminating Java programs.
//!
//! Every value that a program computes is mixed into a trace, so its output depends on the order of evaluation.

use fastrand::Rng;

const METHODS: usize = 5;
const CALLS_OF_EACH: usize = 3;
/// The lines that every program prints.
const LINES: usize = METHODS * CALLS_OF_EACH;

const SUPPORT: &str = r#"
    static long trace;
    static int fuel;
    static final Object LOCK = new Object();
    enum Suit { CLUBS, HEARTS { @Override int rank() { return 7; } }, SPADES; int rank() { return ordinal(); } }
    record Pair<T>(T first, long second) {}
    static class Failure extends RuntimeException {}
    static class Resource implements AutoCloseable {
        final int id;
        Resource(int id) { this.id = note(id); }
        @Override public void close() { if (note(id) % 13 == 5) throw new Failure(); }
    }
    static int note(int value) { trace = trace * 31 + value; return value; }
    static void noteLong(long value) { trace = trace * 37 + value; }
    static void noteDouble(double value) { noteLong(Double.doubleToLongBits(value)); }
    static void noteObject(Object value) { note(String.valueOf(value).hashCode()); }
    static int odd(int value) { return value % 16 == 3 ? 0 : value | 1; }
    static <T> T same(T value) { trace++; return value; }
    static int sum(int... values) { int sum = values.length; for (int value : values) sum += value; return sum; }
    static String cut(String text) { return text.length() > 12 ? text.substring(text.length() - 12) : text; }
    static Suit suit(int value) { return Suit.values()[Math.floorMod(value, 3)]; }
    static Object any(int value) { return value % 4 == 0 ? null : value % 4 == 1 ? "s" + value : (Object) value; }
"#;

/// The numeric types are in the order of widening.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Ty {
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
    Boolean,
    String,
}

impl Ty {
    pub const ALL: [Self; 9] = [
        Self::Byte,
        Self::Short,
        Self::Char,
        Self::Int,
        Self::Long,
        Self::Float,
        Self::Double,
        Self::Boolean,
        Self::String,
    ];

    pub fn name(self) -> &'static str {
        ["byte", "short", "char", "int", "long", "float", "double", "boolean", "String"][self as usize]
    }

    pub fn boxed(self) -> &'static str {
        ["Byte", "Short", "Character", "Integer", "Long", "Float", "Double", "Boolean", "String"][self as usize]
    }

    pub fn is_numeric(self) -> bool {
        self <= Self::Double
    }

    /// The statement that mixes a value of this type into the trace.
    pub fn note(self, value: &str) -> String {
        let kind = match self {
            Self::Float | Self::Double => "Double",
            Self::Boolean | Self::String => "Object",
            _ => "Long",
        };
        format!("note{kind}({value});")
    }
}

#[derive(Clone)]
pub struct Local {
    pub name: String,
    pub ty: Ty,
    /// Loop counters and effectively final variables are not.
    pub is_assignable: bool,
    pub may_be_captured: bool,
}

/// What the code being generated may refer to.
#[derive(Clone, Default)]
pub struct Context {
    pub locals: Vec<Local>,
    /// The statements that leave it, such as `break outer;`.
    pub jumps: Vec<String>,
    /// The keyword, `return` or `yield`, that leaves it with a value, and that value's type.
    pub exit: Option<(&'static str, Ty)>,
    /// javac 17 often fails on a handler inside a switch expression, so only some programs have one there.
    pub avoids_handlers: bool,
}

pub struct Generator {
    pub rng: Rng,
    pub context: Context,
    /// The methods before this one, which it may call.
    pub callable: usize,
    pub is_gentle: bool,
    names: usize,
}

pub fn members(seed: u64) -> String {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        context: Context::default(),
        callable: 0,
        is_gentle: !seed.is_multiple_of(8),
        names: 0,
    };
    let (mut members, mut notes) = (String::new(), String::new());
    for ty in Ty::ALL {
        let (name, boxed) = (ty.name(), ty.boxed());
        let [a, b, c, d, e] = [(); 5].map(|()| generator.literal(ty));
        members +=
            &format!("    static {name} {name}Static = {a}; {name} {name}Field = {b}; {boxed} {name}Box = {c};\n");
        members +=
            &format!("    {name}[] {name}Array = {{{a}, {d}, {b}, {e}}}; static final {name} {name}Constant = {d};\n");
        notes
            .extend(["Static", "Field", "Box", "Array[1]", "Array[2]"].map(|place| ty.note(&format!("{name}{place}"))));
    }
    members.extend((0..METHODS).map(|index| generator.method(index)));
    let calls = (0..LINES).map(|line| {
        let (a, b) = (generator.literal(Ty::Int), generator.literal(Ty::Long));
        format!("        it.report(() -> it.method{}({a}, {b}));\n", line % METHODS)
    });
    let calls: String = calls.collect();
    format!(
        "{SUPPORT}{members}
    Generated{seed} self() {{ trace += 3; return this; }}
    void report(IntSupplier job) {{
        fuel = 12;
        String result;
        try {{ result = \"\" + job.getAsInt(); }}
        catch (RuntimeException e) {{ result = e.getClass().getName() + e.getSuppressed().length; }}
        {notes}
        System.out.println(result + \" \" + trace + \" \" + Thread.holdsLock(LOCK) + Thread.holdsLock(this));
    }}
    public static void main(String[] arguments) {{
        var it = new Generated{seed}();\n{calls}    }}\n"
    )
}

impl Generator {
    pub fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    pub fn any_type(&mut self) -> Ty {
        if self.rng.bool() { Ty::Int } else { self.pick(&Ty::ALL) }
    }

    /// Adds a variable to the context that is never assigned again.
    pub fn constant_local(&mut self, ty: Ty, may_be_captured: bool) -> String {
        let name = self.fresh("v");
        self.context.locals.push(Local { name: name.clone(), ty, is_assignable: false, may_be_captured });
        name
    }

    /// Whatever `generate` adds to the context ends with it.
    pub fn scoped(&mut self, generate: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.context.clone();
        let text = generate(self);
        self.context = outer;
        text
    }

    fn method(&mut self, index: usize) -> String {
        let parameter = |name: &str, ty, is_assignable| Local {
            name: name.into(),
            ty,
            is_assignable,
            may_be_captured: !is_assignable,
        };
        let locals = vec![parameter("a", Ty::Int, false), parameter("b", Ty::Long, true)];
        (self.callable, self.context) =
            (index, Context { locals, jumps: Vec::new(), exit: Some(("return", Ty::Int)), avoids_handlers: false });
        let modifier = self.pick(&["", "private ", "synchronized "]);
        let (body, result) = (self.statements(3, 5), self.expression(Ty::Int, 3));
        format!(
            "    {modifier}int method{index}(int a, long b) {{\nif (fuel-- < 0) return a;\n{body}return {result};\n    }}\n"
        )
    }
}
