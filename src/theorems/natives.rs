//! Verified code may call any native method with any arguments of the declared types, and the heap stays well-typed.
//!
//! A generated program keeps a few values of each type in static fields. Each of its steps makes an object without a
//! constructor, overwrites a field of one, or calls a native on what there is, with offsets and lengths that are
//! mostly wrong. Afterwards every field and element must hold an object of its declared type.

use std::collections::BTreeSet;
use std::io;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::seeds;
use crate::engine::aggressive::Aggressive;
use crate::engine::defensive::Defensive;
use crate::engine::linker::FieldPlace;
use crate::engine::stepper::Stepper;
use crate::engine::{Console, Ending, Engine, Jit, Machine, Settings, Vm};
use crate::heap::{Collection, Ref, Storage};
use crate::program::{Class, ClassFlags, EntryPoint, MethodFlags, MethodHandle, Program, Type, names, source_name};
use crate::verifier::testing::{assemble, link};
use crate::verifier::{Options, verify};

const OWNERS: [&str; 3] = ["jtvm.lang.Vm", "jtvm.lang.Memory", "jtvm.reflect.Natives"];
/// These end the run, or would stop it for good.
const LEFT_OUT: [&str; 7] = ["exit", "finish", "runEntry", "await", "join", "park", "sleep"];
/// The classes whose fields the VM reads, and some for variety.
const VICTIMS: [&str; 9] = [
    "java.lang.String",
    "java.lang.Class",
    "java.lang.Thread",
    "java.lang.Throwable",
    "java.lang.StringBuilder",
    "java.lang.Long",
    "java.lang.ref.WeakReference",
    "java.io.PrintStream",
    "jtvm.sync.Gate",
];
/// Among them are the offsets of fields and elements, and what lies between those.
const NUMBERS: [i64; 20] = [0, 1, 2, 3, 4, 4, 8, 8, 8, 9, 12, 16, 16, 20, 24, 32, -1, -8, 0x7fff_ffff, -0x8000_0000];
const STEPS: usize = 150;
const VALUES_PER_TYPE: usize = 2;

struct Generator<'p> {
    library: &'p Program,
    natives: Vec<MethodHandle<'p>>,
    /// The type of each static field.
    pool: Vec<Type>,
}

impl<'p> Generator<'p> {
    fn new(library: &'p Program) -> Self {
        let is_called = |method: &MethodHandle| {
            method.flags.contains(MethodFlags::NATIVE) && !LEFT_OUT.contains(&source_name(method.name))
        };
        let owners = OWNERS.iter().map(|&name| library.class(name.into()).unwrap());
        let natives: Vec<_> = owners.flat_map(Class::method_handles).filter(is_called).collect();
        let used = natives.iter().flat_map(|native| native.parameters.iter().copied().chain([native.result]));
        let victims = VICTIMS.iter().map(|&name| Type::class(name.into()));
        let mut pool = Vec::new();
        for ty in used.chain(victims).filter(|ty| ty.is_reference()) {
            if !pool.contains(&ty) {
                pool.extend([ty; VALUES_PER_TYPE]);
            }
        }
        Self { library, natives, pool }
    }

    fn program(&self, rng: &mut Rng) -> String {
        let mut steps: Vec<_> = (0..self.pool.len()).map(|place| self.make(place, rng)).collect();
        for _ in 0..STEPS {
            steps.push(match rng.u8(..10) {
                0 => self.make(rng.usize(..self.pool.len()), rng),
                1 | 2 => self.overwrite(rng),
                _ => self.call(rng),
            });
        }
        let mut text = String::from("class Hostile {\n");
        for (place, ty) in self.pool.iter().enumerate() {
            text += &format!("field static value{place} {ty}\n");
        }
        let mut main = String::new();
        for (number, step) in steps.iter().enumerate() {
            text += &format!(
                "method static step{number}() void stack 8 locals 0 {{\nbegin:\n{step}Push unit\nReturn\n\
                 failed:\nPush unit\nReturn\ncatch begin failed Any failed 0\n}}\n"
            );
            main += &format!("InvokeStatic step{number}() void Hostile\nPop\n");
        }
        text + &format!("method static main() void stack 1 locals 0 {{\n{main}Push unit\nReturn\n}}\n}}\n")
    }

    fn make(&self, place: usize, rng: &mut Rng) -> String {
        let ty = self.pool[place];
        let class = ty.class_name().and_then(|name| self.library.class(name));
        let value = match ty.element() {
            Some(element) => format!("Push {}\nNewArray {element}\n", rng.u8(..5)),
            None if ty == Type::class(names::string()) && rng.bool() => "Push \"java.lang.String\"\n".into(),
            None if ty == Type::class(names::class()) && rng.u8(..4) > 0 => {
                format!("Push class {}\n", rng.choice(&self.pool).unwrap())
            }
            None if class
                .is_some_and(|class| !class.flags.intersects(ClassFlags::ABSTRACT | ClassFlags::INTERFACE)) =>
            {
                format!("New {ty}\n")
            }
            None => "Push null\n".into(),
        };
        format!("{value}Putstatic value{place} Hostile\n")
    }

    fn overwrite(&self, rng: &mut Rng) -> String {
        let class = self.library.class(rng.choice(VICTIMS).unwrap().into()).unwrap();
        let fields: Vec<_> = class.fields.iter().filter(|field| !field.is_static()).collect();
        let Some(field) = rng.choice(fields) else { return String::new() };
        let object = self.push(Type::class(class.name), rng);
        let value = self.push(field.ty, rng);
        format!("{object}{value}Putfield {} {}\n", field.name, class.name)
    }

    fn call(&self, rng: &mut Rng) -> String {
        let by_address: Vec<_> = self.natives.iter().filter(|native| native.class.name.as_str() == OWNERS[1]).collect();
        let native = if rng.u8(..3) == 0 { rng.choice(by_address) } else { rng.choice(&self.natives) }.unwrap();
        let mut code: String = native.parameters.iter().map(|&ty| self.push(ty, rng)).collect();
        let parameters: Vec<_> = native.parameters.iter().map(Type::to_string).collect();
        let name = source_name(native.name);
        code += &format!("InvokeStatic {name}({}) {} {}\n", parameters.join(", "), native.result, native.class.name);
        match rng.choice(self.places(|ty| ty == native.result)) {
            Some(place) => code + &format!("Putstatic value{place} Hostile\n"),
            None => code + "Pop\n",
        }
    }

    fn push(&self, wanted: Type, rng: &mut Rng) -> String {
        let number = rng.choice(NUMBERS).unwrap();
        if wanted == Type::BOOLEAN {
            return format!("Push {}\n", rng.bool());
        }
        if !wanted.is_reference() {
            return format!("Push {number}\nConvert {wanted}\n");
        }
        match rng.choice(self.places(|ty| self.library.is_subtype(ty, wanted))) {
            Some(place) if rng.u8(..16) > 0 => format!("Getstatic value{place} Hostile\n"),
            _ => "Push null\n".into(),
        }
    }

    fn places(&self, fits: impl Fn(Type) -> bool) -> Vec<usize> {
        (0..self.pool.len()).filter(|&place| fits(self.pool[place])).collect()
    }
}

/// Each reference in a field, an element or a static field, with the type that is declared there.
fn declared_references(machine: &mut Machine) -> Vec<(Ref, Type)> {
    let heap = &machine.state.heap;
    let linker = &machine.linker;
    let mut references = Vec::new();
    let mut classes = BTreeSet::from_iter(linker.linked_class(Type::class("Hostile".into())));
    for object in heap.objects(&linker.shapes) {
        let ty = machine.type_of(object);
        if let Some(element) = ty.element().filter(|element| element.is_reference()) {
            references.extend(heap.elements::<u32>(object).iter().map(|&cell| (Ref(cell), element)));
        }
        for class in ty.class_name().into_iter().flat_map(|name| linker.program.superclasses(name)) {
            let class = linker.linked_class(Type::class(class.name)).unwrap();
            classes.insert(class);
            for field in linker.own_fields(class).map(|field| &linker[field]) {
                if let (FieldPlace::Instance(offset), Storage::Reference) = (field.place, field.storage) {
                    references.push((heap.load_reference(object, offset), field.handle.ty));
                }
            }
        }
    }
    for field in classes.into_iter().flat_map(|class| linker.own_fields(class)).map(|field| &linker[field]) {
        if let (FieldPlace::Static(slot), Storage::Reference) = (field.place, field.storage) {
            let bits = machine.state.statics.get(slot.index()).copied().unwrap_or(0);
            references.push((Ref::from_bits(bits), field.handle.ty));
        }
    }
    references
}

fn check_heap(machine: &mut Machine) {
    let objects: FxHashSet<_> = machine.state.heap.objects(&machine.linker.shapes).collect();
    for (object, declared) in declared_references(machine).into_iter().filter(|(object, _)| !object.is_null()) {
        assert!(objects.contains(&object), "a place of type {declared} holds no object");
        let found = machine.type_of(object);
        assert!(machine.linker.program.is_subtype(found, declared), "a place of type {declared} holds a {found}");
    }
}

/// Says whether the program ran to its end.
fn run_checked<'p>(program: &'p Program, engine: impl Engine<'p>, collection: Collection, jit: Jit) -> bool {
    let mut settings = Settings::new(EntryPoint { class: "Hostile".into(), method: "main".into() });
    settings.max_steps = Some(1_000_000);
    settings.max_heap_bytes = 16 << 20;
    settings.collection = collection;
    settings.jit = jit;
    let console = Console::new(Box::new(|_, _| Ok(0)), io::sink(), io::sink(), false);
    let ending = Vm::new(Machine::new(program, settings, console), engine).run(check_heap);
    assert!(!matches!(ending, Ending::TypeError(_) | Ending::Failed(_)), "{ending:?}");
    matches!(ending, Ending::Finished { .. })
}

#[test]
fn no_call_of_a_native_method_breaks_the_heap() {
    let library = link(Vec::new());
    let generator = Generator::new(&library);
    let mut programs = 0;
    let mut finished = 0;
    for (seed, mut rng) in seeds(40) {
        let program = link(assemble(&generator.program(&mut rng)));
        let report = verify(&program, &Options::default());
        let verified = report.verified().unwrap_or_else(|| panic!("{:?}", report.diagnostics));
        // Compiling every step takes long, so few programs get that.
        let jit = if seed % 20 == 1 { Jit::Eager } else { Jit::Off };
        let has_finished = match seed % 3 {
            0 => run_checked(&program, Stepper::new(Defensive::default(), false), Collection::Generational, jit),
            1 => run_checked(&program, Aggressive::new(verified), Collection::Generational, jit),
            _ => run_checked(&program, Aggressive::new(verified), Collection::Always, jit),
        };
        programs += 1;
        finished += usize::from(has_finished);
    }
    println!("{programs} programs over {} natives; {finished} ran to their end", generator.natives.len());
    assert!(2 * finished > programs);
}
