//! Programs of generic classes and interfaces that override one another, and so need bridges and casts.
//!
//! Each type has one *element*, its type parameter or a fixed class, which it passes to all of its supertypes. So no
//! type inherits two parameterisations of another. Each object is then called through each of its supertypes.

use std::collections::BTreeSet;

use fastrand::Rng;

const SUPPORT: &str = r#"
interface Named { String name(); }
interface Sized { int size(); }
static class Base implements Named { public String name() { return "base"; } }
static class Middle extends Base implements Sized { public int size() { return 2; } }
static class Leaf extends Middle { public String name() { return "leaf"; } }
static Object stock = new Leaf();
static <X> X any() { return (X) stock; }
static void show(Supplier<Object> call) {
try {
Object result = call.get();
System.out.println(result instanceof Named named ? named.name() : result);
} catch (ClassCastException failure) {
System.out.println("cast");
}
}
"#;

/// Each is a subtype of those before it.
const CHAIN: [&str; 5] = ["Object", "Named", "Base", "Middle", "Leaf"];

/// A bound or a class, with a bit for each of `Named`, `Sized`, `Base`, `Middle` and `Leaf` that it lies below.
#[derive(Clone, Copy, PartialEq)]
struct Bound(&'static str, u8);

const NAMED: u8 = 0b1;
const SIZED: u8 = 0b10;
const BOUNDS: [Bound; 9] = [
    Bound("Object", 0),
    Bound("Named", 0b1),
    Bound("Object & Named", 0b1),
    Bound("Sized", 0b10),
    Bound("Named & Sized", 0b11),
    Bound("Sized & Named", 0b11),
    Bound("Base", 0b101),
    Bound("Base & Sized", 0b111),
    Bound("Middle", 0b1111),
];
const CLASSES: [Bound; 2] = [Bound("Middle", 0b1111), Bound("Leaf", 0b11111)];

impl Bound {
    fn implies(self, other: Self) -> bool {
        self.1 & other.1 == other.1
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Take,
    Give,
    Many,
    Narrow,
    /// Its result is covariant.
    Make,
}

const METHODS: [Method; 5] = [Method::Take, Method::Give, Method::Many, Method::Narrow, Method::Make];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Interface,
    Abstract,
    Concrete,
}

struct Declaration {
    method: Method,
    has_body: bool,
}

struct Type {
    name: String,
    kind: Kind,
    is_generic: bool,
    element: Bound,
    /// The place in [`CHAIN`] of what its `make` returns.
    rank: usize,
    superclass: Option<usize>,
    interfaces: Vec<usize>,
    /// All the proper supertypes.
    ancestors: BTreeSet<usize>,
    declarations: Vec<Declaration>,
}

impl Type {
    fn declaration(&self, method: Method) -> Option<&Declaration> {
        self.declarations.iter().find(|declaration| declaration.method == method)
    }

    fn element_name(&self) -> &'static str {
        if self.is_generic { "T" } else { self.element.0 }
    }

    fn with(&self, argument: &str) -> String {
        if self.is_generic { format!("{}<{argument}>", self.name) } else { self.name.clone() }
    }
}

struct Family {
    rng: Rng,
    types: Vec<Type>,
}

pub fn members(seed: u64) -> String {
    let mut family = Family { rng: Rng::with_seed(seed), types: Vec::new() };
    let mut text = String::from(SUPPORT);
    let count = family.rng.usize(4..9);
    for index in 0..count {
        family.add_type(index, count);
        text += &family.type_text(index);
    }
    let mut main = String::new();
    for index in 0..count {
        if family.types[index].kind == Kind::Concrete {
            text += &family.client(index);
            main += &format!("use{index}();\n");
        }
    }
    text + &format!("public static void main(String[] arguments) {{\n{main}}}\n")
}

impl Family {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn add_type(&mut self, index: usize, count: usize) {
        let is_late = index + 2 >= count;
        let kinds = [Kind::Interface, Kind::Interface, Kind::Abstract, Kind::Concrete];
        let kind = if is_late { Kind::Concrete } else { self.pick(&kinds) };
        let is_generic = self.rng.usize(..count) >= index / 2;
        // Later types have stronger bounds, so that they can extend more of the earlier ones.
        let bounds = &BOUNDS[(index * 3 / 4)..BOUNDS.len().min(4 + 2 * index)];
        let element = self.pick(if is_generic { bounds } else { &CLASSES });
        let mut superclass = None;
        let mut interfaces = Vec::new();
        let mut ancestors = BTreeSet::new();
        for (place, other) in self.types.iter().enumerate().rev() {
            let fits =
                if other.is_generic { element.implies(other.element) } else { !is_generic && element == other.element };
            if !fits || self.rng.u8(..3) == 0 {
                continue;
            }
            if other.kind == Kind::Interface {
                interfaces.push(place);
            } else if kind != Kind::Interface && superclass.is_none() {
                superclass = Some(place);
            } else {
                continue;
            }
            ancestors.insert(place);
            ancestors.extend(&other.ancestors);
        }
        self.rng.shuffle(&mut interfaces);
        let inherited_rank = ancestors.iter().map(|&ancestor| self.types[ancestor].rank).max().unwrap_or(0);
        let rank = (inherited_rank + self.rng.usize(..2)).min(CHAIN.len() - 1);
        let mut declarations = Vec::new();
        for method in METHODS {
            if !self.can_inherit(kind, &ancestors, method) || self.rng.u8(..5) < 2 {
                declarations.push(Declaration { method, has_body: kind == Kind::Concrete || self.rng.bool() });
            }
        }
        let name = format!("{}{index}", if kind == Kind::Interface { "Face" } else { "Part" });
        self.types.push(Type {
            name,
            kind,
            is_generic,
            element,
            rank,
            superclass,
            interfaces,
            ancestors,
            declarations,
        });
    }

    /// Those of the types whose declaration of the method no other of them overrides.
    fn declarers(&self, types: &BTreeSet<usize>, method: Method) -> Vec<&Type> {
        let all: Vec<_> = types.iter().filter(|&&ty| self.types[ty].declaration(method).is_some()).collect();
        let is_overridden = |ty: &usize| all.iter().any(|&&other| self.types[other].ancestors.contains(ty));
        all.iter().filter(|ty| !is_overridden(ty)).map(|&&ty| &self.types[ty]).collect()
    }

    /// Whether a type below these need not declare the method (JLS 8.4.8).
    fn can_inherit(&self, kind: Kind, ancestors: &BTreeSet<usize>, method: Method) -> bool {
        let declarers = self.declarers(ancestors, method);
        let has_body = |ty: &Type| ty.declaration(method).is_some_and(|declaration| declaration.has_body);
        if let Some(class) = declarers.iter().find(|ty| ty.kind != Kind::Interface && has_body(ty)) {
            return method != Method::Make || declarers.iter().all(|ty| ty.rank <= class.rank);
        }
        match declarers[..] {
            [] => true,
            [only] if has_body(only) => true,
            _ => kind != Kind::Concrete && !declarers.iter().any(|ty| has_body(ty)),
        }
    }

    fn with_ancestors(&self, index: usize) -> BTreeSet<usize> {
        self.types[index].ancestors.iter().copied().chain([index]).collect()
    }

    fn type_text(&self, index: usize) -> String {
        let ty = &self.types[index];
        let parent = |&other: &usize| self.types[other].with(ty.element_name());
        let (keyword, inherits) = match ty.kind {
            Kind::Interface => ("interface", "extends"),
            Kind::Abstract => ("abstract static class", "implements"),
            Kind::Concrete => ("static class", "implements"),
        };
        let mut text = format!("{keyword} {}", ty.with(&format!("T extends {}", ty.element.0)));
        if let Some(superclass) = &ty.superclass {
            text += &format!(" extends {}", parent(superclass));
        }
        if !ty.interfaces.is_empty() {
            text += &format!(" {inherits} {}", ty.interfaces.iter().map(parent).collect::<Vec<_>>().join(", "));
        }
        text += " {\n";
        text.extend(ty.declarations.iter().map(|declaration| self.method_text(ty, declaration)));
        text + "}\n"
    }

    fn method_text(&self, ty: &Type, declaration: &Declaration) -> String {
        let element = ty.element_name();
        let (header, call) = match declaration.method {
            Method::Take => (format!("String take({element} item)"), "take(item)"),
            Method::Give => (format!("{element} give()"), "give()"),
            // Passing the array on would meet the cast of arrays that docs/compiler.md lists as a difference.
            Method::Many => (format!("String many(List<{element}> list, {element}... items)"), "many(list, items[0])"),
            Method::Narrow => (format!("<U extends {element}> String narrow(U item)"), "narrow(item)"),
            Method::Make => (format!("{} make()", CHAIN[ty.rank]), "make()"),
        };
        if !declaration.has_body {
            return format!("public abstract {header};\n");
        }
        let mut body = format!("System.out.print(\"{} \"); ", ty.name);
        if let Some(parent) = self.callable_parent(ty, declaration.method) {
            body += &format!("{parent}.{call}; ");
        }
        let item = if declaration.method == Method::Many { "items[0]" } else { "item" };
        let result = match declaration.method {
            Method::Give => "any()".into(),
            Method::Make => "new Leaf()".into(),
            _ if ty.element.1 & SIZED != 0 => format!("\"size \" + {item}.size()"),
            _ if ty.element.1 & NAMED != 0 => format!("{item}.name()"),
            _ => "\"plain\"".into(),
        };
        let modifier = if ty.kind == Kind::Interface { "default" } else { "public" };
        format!("{modifier} {header} {{ {body}return {result}; }}\n")
    }

    /// `super`, or `Face.super`, if the method has one body there.
    fn callable_parent(&self, ty: &Type, method: Method) -> Option<String> {
        let (parent, keyword) = match (ty.superclass, &ty.interfaces[..]) {
            (Some(superclass), _) => (superclass, "super".into()),
            (None, &[only]) => (only, format!("{}.super", self.types[only].name)),
            _ => return None,
        };
        let [declarer] = self.declarers(&self.with_ancestors(parent), method)[..] else { return None };
        declarer.declaration(method)?.has_body.then_some(keyword)
    }

    /// A method that makes an object of the class, and calls it through its supertypes.
    fn client(&mut self, index: usize) -> String {
        let any_class = self.pick(&CLASSES);
        let ty = &self.types[index];
        let element = if ty.is_generic { any_class.0 } else { ty.element.0 };
        let mut body = format!("{} it = new {}();\n", ty.with(element), ty.with(""));
        let mut helpers = String::new();
        let supertypes = self.with_ancestors(index);
        for &view in &supertypes {
            let argument = self.pick(&["", "", "? super ", "? extends ", "raw"]);
            let seen = &self.types[view];
            let view_type =
                if argument == "raw" { seen.name.clone() } else { seen.with(&format!("{argument}{element}")) };
            body += &format!("{view_type} view{view} = it;\n");
            let is_raw = argument == "raw" && seen.is_generic;
            let takes = argument != "? extends ";
            body += &self.calls(&format!("view{view}"), &self.with_ancestors(view), takes, is_raw);
        }
        if let Some((first, second, both)) = self.intersection(&supertypes) {
            let bound = format!("{} & {}", self.types[first].with(element), self.types[second].with(element));
            let calls = self.calls("both", &both, true, false);
            helpers += &format!("static <X extends {bound}> void through{index}(X both) {{\n{calls}}}\n");
            body += &format!("through{index}(it);\nvar joined = ({bound}) (Object) it;\n");
            body += &self.calls("joined", &both, true, false);
        }
        format!("{helpers}static void use{index}() {{\n{body}}}\n")
    }

    /// Two of these types that can be the bounds of one variable, and all that it would inherit from.
    fn intersection(&mut self, types: &BTreeSet<usize>) -> Option<(usize, usize, BTreeSet<usize>)> {
        let first = *self.rng.choice(types)?;
        let second = *self.rng.choice(types)?;
        let both = &self.with_ancestors(first) | &self.with_ancestors(second);
        let is_legal = first != second
            && self.types[second].kind == Kind::Interface
            && METHODS.iter().all(|&method| self.can_inherit(Kind::Abstract, &both, method));
        is_legal.then_some((first, second, both))
    }

    /// Whether an override and what it overrides erase to parameters of which neither is the more specific.
    fn has_unrelated_erasures(&self, types: &BTreeSet<usize>, method: Method) -> bool {
        let declaring = types.iter().map(|&index| &self.types[index]).filter(|ty| ty.declaration(method).is_some());
        let erasures: Vec<_> = declaring.filter_map(|ty| ty.element.0.split(' ').next()).collect();
        erasures.contains(&"Sized") && (erasures.contains(&"Named") || erasures.contains(&"Base"))
    }

    fn calls(&mut self, receiver: &str, types: &BTreeSet<usize>, takes: bool, is_raw: bool) -> String {
        let mut text = String::new();
        for method in METHODS {
            if self.declarers(types, method).is_empty() || !(takes || matches!(method, Method::Give | Method::Make)) {
                continue;
            }
            // A raw view lets in an object of the wrong class, which the cast in a bridge has to stop.
            let item = if is_raw && method == Method::Take { "new Middle()" } else { "new Leaf()" };
            let is_reference = self.rng.u8(..3) == 0;
            // Two inherited methods that are one for a type argument are rival overloads once they are erased.
            if is_raw && (self.declarers(types, method).len() > 1 || self.has_unrelated_erasures(types, method)) {
                continue;
            }
            let call = match (method, is_reference) {
                (Method::Take, true) => format!("() -> Optional.of({item}).map({receiver}::take).get()"),
                (Method::Take, false) => format!("() -> {receiver}.take({item})"),
                (Method::Give, true) => format!("{receiver}::give"),
                (Method::Give, false) => format!("() -> {receiver}.give()"),
                (Method::Many, _) => format!("() -> {receiver}.many(List.of(), {item}, null)"),
                (Method::Narrow, _) => format!("() -> {receiver}.narrow({item})"),
                (Method::Make, true) => format!("{receiver}::make"),
                (Method::Make, false) => format!("() -> {receiver}.make()"),
            };
            text += &format!("show({call});\n");
        }
        text
    }
}
