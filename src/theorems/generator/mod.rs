//! A seeded generator of well-typed programs with balanced monitors, and a mutator that may break them.

mod code;
mod control;
mod mutator;
mod operations;
mod tangles;

use std::sync::LazyLock;

use fastrand::Rng;

use crate::program::{
    Class, ClassFlags, EntryPoint, Member, Method, MethodFlags, MethodHandle, Program, Symbol, Type, names,
};
use crate::verifier::testing::{assemble, link};
use code::Builder;
use operations::Family;

/// Generated methods in one class.
pub const METHODS: usize = 16;
/// The first few methods, which the others call and which call none.
const CALLEES: usize = 3;

/// What all generated classes share.
pub struct World {
    program: Program,
    types: Vec<Type>,
    exceptions: Vec<Symbol>,
    families: Vec<Family>,
    unlinkable: Family,
    library: Vec<Family>,
}

pub static WORLD: LazyLock<World> = LazyLock::new(|| {
    let mut classes = assemble(include_str!("../../../fixtures/verifier/world.jta"));
    classes.push(empty_class());
    let program = link(classes);
    let usable = || program.inputs().iter().filter(|class| class.name != Symbol::new("Sink"));
    let methods = usable().flat_map(Class::method_handles).filter(|method| method.name != names::static_initializer());
    let fields: Family = usable().flat_map(operations::fields).collect();
    let members = vec![fields.clone(), fields, methods.flat_map(operations::calls).collect()];
    let general = ["Oops", "java.lang.RuntimeException", "java.lang.Error", "java.lang.Throwable"].map(Symbol::new);
    let system = [names::null_pointer(), names::arithmetic(), names::array_index(), names::class_cast()];
    let rare = [names::array_store(), names::negative_array_size(), names::illegal_monitor_state(), names::object()];
    World {
        types: operations::value_types(),
        exceptions: [general, system, rare].concat(),
        families: [operations::arithmetic(), operations::arrays_and_casts(), members].concat(),
        unlinkable: operations::unlinkable(),
        library: operations::library(&program),
        program,
    }
});

fn empty_class() -> Class {
    Class::new(Symbol::new("Generated"), Some(Symbol::new("Cat")))
}

impl World {
    /// One class in four links as a class file does, and one in four overwrites library objects and calls natives.
    pub fn generate(&self, rng: &mut Rng) -> Class {
        let mut class = empty_class();
        let mut families: Vec<_> = self.families.iter().collect();
        match rng.u32(..4) {
            0 => {
                class.flags = ClassFlags::JVM_LINKAGE;
                families.push(&self.unlinkable);
            }
            1 => families.extend(self.library.iter().chain(&self.library)),
            _ => {}
        }
        for _ in 0..CALLEES {
            self.add_method(&mut class, &families, rng);
        }
        let calls: Family = class.method_handles().flat_map(operations::calls).collect();
        families.push(&calls);
        for _ in CALLEES..METHODS {
            self.add_method(&mut class, &families, rng);
        }
        class
    }

    fn add_method(&self, class: &mut Class, families: &[&Family], rng: &mut Rng) {
        let mut flags = MethodFlags::empty();
        flags.set(MethodFlags::STATIC, rng.bool());
        flags.set(MethodFlags::INT_BOOLEANS, rng.u32(..4) == 0);
        let mut types: Vec<_> = (0..rng.u32(1..6)).map(|_| self.types[rng.usize(..self.types.len())]).collect();
        let result = types.remove(0);
        let mut method = Method::new(Symbol::new(&format!("m{}", class.methods.len())), flags, types, result, None);
        method.code =
            Some(Builder::new(self, families, rng, Member { class, declaration: &method }).random_body().into());
        class.methods.push(method);
    }

    /// The world with the class, and a `main` that calls each of its methods and prints a digest after each.
    pub fn program(&self, mut class: Class, rng: &mut Rng) -> Program {
        let call = |method: MethodHandle| operations::calls(method).swap_remove(0);
        let calls: Vec<_> = class.method_handles().map(call).collect();
        let mut main = Method::new(Symbol::new("main"), MethodFlags::STATIC, Vec::new(), Type::VOID, None);
        let families: Vec<_> = self.families.iter().take(3).collect();
        main.code = Some(
            Builder::new(self, &families, rng, Member { class: &class, declaration: &main }).driver(&calls).into(),
        );
        let entry = EntryPoint { class: class.name, method: main.name };
        class.methods.push(main);

        let mut classes = self.program.inputs().to_vec();
        classes.pop();
        classes.push(class);
        let mut program = link(classes);
        program.entry = Some(entry);
        program
    }
}
