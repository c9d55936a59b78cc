//! Programs that match values of sealed types against nested patterns.
//!
//! A switch is exhaustive by construction: its patterns come from splitting the selector's type again and again.

use fastrand::Rng;

const SWITCHES: usize = 4;
const VALUES_OF_EACH: usize = 10;

const SUPPORT: &str = r#"
record Box<T>(T content) {}
static int tests;
static boolean test(int number) { tests++; return (tests + number) % 3 == 0; }
static void show(Supplier<Object> call) {
try {
System.out.println(call.get() + " " + tests);
} catch (MatchException | NullPointerException failure) {
System.out.println(failure.getClass());
}
}
"#;

#[derive(Clone)]
enum Ty {
    Int,
    Text,
    Object,
    Sealed(usize),
    Boxed(Box<Ty>),
}

impl Ty {
    fn name(&self) -> String {
        match self {
            Self::Int => "int".into(),
            Self::Text => "String".into(),
            Self::Object => "Object".into(),
            Self::Sealed(index) => format!("Sum{index}"),
            Self::Boxed(content) => format!("Box<{}>", content.name()),
        }
    }
}

#[derive(Clone)]
struct Variant {
    name: String,
    /// `None` for an enum, whose constants are `ON` and `OFF`.
    components: Option<Vec<Ty>>,
}

#[derive(Clone, Default)]
struct Pattern {
    text: String,
    bindings: Vec<String>,
}

struct Matcher {
    rng: Rng,
    /// The variants of each sealed interface. The first refers to no sealed type, so that values end.
    sums: Vec<Vec<Variant>>,
    names: usize,
}

pub fn members(seed: u64) -> String {
    let mut matcher = Matcher { rng: Rng::with_seed(seed), sums: Vec::new(), names: 0 };
    let mut text = String::from(SUPPORT);
    for _ in 0..matcher.rng.usize(1..4) {
        text += &matcher.add_sum();
    }
    let mut main = String::new();
    for index in 0..SWITCHES {
        let ty = matcher.compound_type();
        text += &format!("static String match{index}({} value) {{\n{}}}\n", ty.name(), matcher.body(&ty));
        for _ in 0..VALUES_OF_EACH {
            main += &format!("show(() -> match{index}({}));\n", matcher.value(&ty, 3));
        }
    }
    text + &format!("public static void main(String[] arguments) {{\n{main}}}\n")
}

impl Matcher {
    fn add_sum(&mut self) -> String {
        let index = self.sums.len();
        self.sums.push(Vec::new());
        let mut text = format!("sealed interface Sum{index} {{}}\n");
        for place in 0..self.rng.usize(1..4) {
            let name = format!("Case{index}{place}");
            let is_enum = self.rng.u8(..4) == 0;
            let count = self.rng.usize(..4);
            let components: Vec<_> = (0..count).map(|_| self.component_type(place > 0)).collect();
            let declared: Vec<_> =
                components.iter().zip('a'..).map(|(ty, name)| format!("{} {name}", ty.name())).collect();
            text += &if is_enum {
                format!("enum {name} implements Sum{index} {{ ON, OFF }}\n")
            } else {
                format!("record {name}({}) implements Sum{index} {{}}\n", declared.join(", "))
            };
            self.sums[index].push(Variant { name, components: (!is_enum).then_some(components) });
        }
        text
    }

    fn component_type(&mut self, may_be_compound: bool) -> Ty {
        match self.rng.u8(..if may_be_compound { 8 } else { 3 }) {
            0 => Ty::Int,
            1 => Ty::Text,
            2 => Ty::Object,
            _ => self.compound_type(),
        }
    }

    fn compound_type(&mut self) -> Ty {
        let sealed = Ty::Sealed(self.rng.usize(..self.sums.len()));
        if self.rng.u8(..4) == 0 { Ty::Boxed(Box::new(sealed)) } else { sealed }
    }

    fn value(&mut self, ty: &Ty, depth: usize) -> String {
        match ty {
            Ty::Int => self.rng.i32(0..9).to_string(),
            _ if self.rng.u8(..12) == 0 => "null".into(),
            Ty::Text => format!("\"{}\"", self.rng.lowercase()),
            Ty::Object => {
                let ty = if self.rng.bool() { Ty::Int } else { Ty::Text };
                self.value(&ty, depth)
            }
            Ty::Boxed(content) => format!("new Box<>({})", self.value(content, depth)),
            Ty::Sealed(index) => {
                let place = if depth == 0 { 0 } else { self.rng.usize(..self.sums[*index].len()) };
                let Variant { name, components } = self.sums[*index][place].clone();
                let Some(components) = components else {
                    return format!("{name}.{}", if self.rng.bool() { "ON" } else { "OFF" });
                };
                let values: Vec<_> = components.iter().map(|ty| self.value(ty, depth.saturating_sub(1))).collect();
                format!("new {name}({})", values.join(", "))
            }
        }
    }

    fn binding(&mut self, type_name: &str) -> Pattern {
        if self.rng.u8(..4) == 0 {
            return Pattern { text: format!("{type_name} _"), bindings: Vec::new() };
        }
        self.names += 1;
        let name = format!("v{}", self.names);
        Pattern { text: format!("{type_name} {name}"), bindings: vec![name] }
    }

    /// Patterns that together match every value of the type, and of which none dominates a later one.
    fn split(&mut self, ty: &Ty, depth: usize) -> Vec<Pattern> {
        match ty {
            Ty::Int | Ty::Text => vec![self.binding(&ty.name())],
            Ty::Object => vec![self.binding("Integer"), self.binding("Object")],
            Ty::Boxed(content) => {
                let name = if self.rng.bool() { "Box".into() } else { ty.name() };
                self.record_patterns(&name, std::slice::from_ref(content), depth)
            }
            Ty::Sealed(index) => {
                let mut variants = self.sums[*index].clone();
                self.rng.shuffle(&mut variants);
                let mut patterns = Vec::new();
                for Variant { name, components } in variants {
                    match components.filter(|_| self.rng.u8(..4) != 0) {
                        Some(components) => patterns.extend(self.record_patterns(&name, &components, depth)),
                        None => patterns.push(self.binding(&name)),
                    }
                }
                patterns
            }
        }
    }

    /// Each way to match the earlier components is followed by a split of its own of the next one.
    fn record_patterns(&mut self, name: &str, components: &[Ty], depth: usize) -> Vec<Pattern> {
        let mut rows: Vec<Vec<Pattern>> = vec![Vec::new()];
        for ty in components {
            let is_small = rows.len() < 4;
            for row in std::mem::take(&mut rows) {
                let alternatives = match self.rng.u8(..6) {
                    0 => vec![Pattern { text: "_".into(), bindings: Vec::new() }],
                    1 => vec![self.binding("var")],
                    _ if depth > 0 && is_small => self.split(ty, depth - 1),
                    _ => vec![self.binding(&ty.name())],
                };
                rows.extend(alternatives.into_iter().map(|next| [row.clone(), vec![next]].concat()));
            }
        }
        let join = |row: Vec<Pattern>| Pattern {
            text: format!("{name}({})", row.iter().map(|part| part.text.as_str()).collect::<Vec<_>>().join(", ")),
            bindings: row.into_iter().flat_map(|part| part.bindings).collect(),
        };
        rows.into_iter().map(join).collect()
    }

    fn guard(&mut self, pattern: &Pattern) -> String {
        match self.rng.choice(&pattern.bindings) {
            Some(name) => format!("test(String.valueOf((Object) {name}).length())"),
            None => "test(0)".into(),
        }
    }

    /// The labels of an exhaustive switch, each with the variables that it declares.
    fn labels(&mut self, ty: &Ty) -> Vec<Pattern> {
        let plain = |text: &str| Pattern { text: text.into(), bindings: Vec::new() };
        let mut labels = Vec::new();
        for pattern in self.split(ty, 2) {
            if self.rng.u8(..3) == 0 {
                let text = format!("case {} when {}", pattern.text, self.guard(&pattern));
                labels.push(Pattern { text, bindings: pattern.bindings.clone() });
            }
            let variant = pattern.text.split(' ').next().unwrap_or_default();
            let is_enum = self.sums.iter().flatten().any(|each| each.name == variant && each.components.is_none());
            if is_enum && self.rng.bool() {
                labels.extend(["ON", "OFF"].map(|constant| plain(&format!("case {variant}.{constant}"))));
            } else {
                labels.push(Pattern { text: format!("case {}", pattern.text), ..pattern });
            }
        }
        match self.rng.u8(..6) {
            0 => labels.insert(0, plain("case null")),
            1 => labels.push(plain("case null, default")),
            2 if labels.len() > 1 => *labels.last_mut().unwrap() = plain("default"),
            _ => {}
        }
        labels
    }

    fn body(&mut self, ty: &Ty) -> String {
        let result = |place: usize, pattern: &Pattern| {
            let shown: String = pattern.bindings.iter().map(|name| format!(" + \" \" + {name}")).collect();
            format!("\"{place}\"{shown}")
        };
        let form = self.rng.u8(..4);
        let mut text = String::new();
        if form == 0 {
            for (place, pattern) in self.split(ty, 2).iter().enumerate() {
                let test = format!("value instanceof {} && {}", pattern.text, self.guard(pattern));
                let result = result(place, pattern);
                text += &if self.rng.bool() {
                    format!("if ({test}) return {result};\n")
                } else {
                    format!("if (!({test})) tests += 2; else return {result};\n")
                };
            }
            return text + "return \"none\";\n";
        }
        for (place, label) in self.labels(ty).iter().enumerate() {
            let result = result(place, label);
            text += &match form {
                1 => format!("{} -> {result};\n", label.text),
                2 => format!("{}:\nyield {result};\n", label.text),
                _ => format!("{} -> {{ return {result}; }}\n", label.text),
            };
        }
        if form == 3 {
            format!("switch (value) {{\n{text}}}\n")
        } else {
            format!("return switch (value) {{\n{text}}};\n")
        }
    }
}
