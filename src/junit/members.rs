//! The members that a test class declares or inherits, in the orders in which JUnit takes them.

use rustc_hash::FxHashSet;

use crate::program::{Class, FieldHandle, MethodFlags, MethodHandle, Origin, Program, source_name};

/// The methods of one class or interface that count, in the order of their declarations.
pub type Layer<'p> = Vec<MethodHandle<'p>>;

/// The class and its superclasses, the nearest first, without those of the library.
pub fn own_classes<'p>(program: &'p Program, class: &Class) -> impl Iterator<Item = &'p Class> {
    program.superclasses(class.name).take_while(|class| program.origin(class.name) != Some(Origin::Library))
}

/// Each of those classes, followed by the interfaces that no class above it implements.
pub fn with_interfaces<'p>(program: &'p Program, class: &Class) -> Vec<&'p Class> {
    let classes: Vec<_> = own_classes(program, class).collect();
    let mut types = Vec::new();
    let mut seen = FxHashSet::default();
    for class in classes.into_iter().rev() {
        let mut interfaces = program.superinterfaces(class.name);
        interfaces.retain(|interface| program.origin(interface.name) != Some(Origin::Library));
        // Interfaces come in the order of their declaration, each after those that it extends.
        interfaces.sort_by_cached_key(|interface| program.superinterfaces(interface.name).len());
        types.extend(interfaces.into_iter().filter(|interface| seen.insert(interface.name)));
        types.push(class);
    }
    types.reverse();
    types
}

/// A layer for each of the types, which come the nearest first. A method that `counts` hides those of its name and
/// parameters further up.
pub fn layers<'p>(
    types: impl IntoIterator<Item = &'p Class>,
    counts: impl Fn(MethodHandle<'p>) -> bool,
) -> Vec<Layer<'p>> {
    let mut hidden = FxHashSet::default();
    let mut layers = Vec::new();
    for class in types {
        let mut layer: Layer = class.method_handles().filter(|&method| is_written(method) && counts(method)).collect();
        layer.retain(|method| hidden.insert(method.name));
        layers.push(layer);
    }
    layers
}

/// A bridge carries copies of annotations, and is no method of its own.
fn is_written(method: MethodHandle) -> bool {
    !method.flags.intersects(MethodFlags::SYNTHETIC | MethodFlags::BRIDGE) && !method.name.as_str().starts_with('<')
}

/// JUnit's order within one class, which it calls deterministic but not obvious: by the hash codes of the names.
pub fn sort_as_junit(layer: &mut Layer) {
    let hash_code =
        |name: &str| name.encode_utf16().fold(0_i32, |hash, unit| hash.wrapping_mul(31).wrapping_add(unit.into()));
    layer.sort_by_key(|method| (hash_code(source_name(method.name)), method.name.as_str()));
}

/// Those of the nearest class first.
pub fn fields<'p>(program: &'p Program, class: &Class) -> impl Iterator<Item = FieldHandle<'p>> {
    own_classes(program, class).flat_map(Class::field_handles)
}

pub fn constructors(class: &Class) -> Vec<MethodHandle<'_>> {
    let is_constructor =
        |method: &MethodHandle| method.is_constructor() && !method.flags.contains(MethodFlags::SYNTHETIC);
    class.method_handles().filter(is_constructor).collect()
}
