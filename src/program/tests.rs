use super::{
    Class, ClassFlags, Code, Field, FieldFlags, FieldRef, Method, MethodFlags, MethodRef, Program, Symbol, Type,
};
use crate::limits;

const LINKS: usize = 100_000;

fn name(number: usize) -> Symbol {
    Symbol::new(&format!("Link{number}"))
}

/// Each interface extends the next, and the last extends the first.
fn ring_of_interfaces() -> Vec<Class> {
    let interface = |number| Class {
        flags: ClassFlags::INTERFACE,
        interfaces: vec![name((number + 1) % LINKS)],
        ..Class::new(name(number), None)
    };
    (0..LINKS).map(interface).collect()
}

#[test]
fn members_are_found_at_the_far_end_of_a_ring_of_interfaces() {
    let mut classes = ring_of_interfaces();
    let last = &mut classes[LINKS - 1];
    last.fields.push(Field::new("f".into(), FieldFlags::STATIC, Type::INT));
    last.methods.push(Method::new("m".into(), MethodFlags::PUBLIC, Vec::new(), Type::INT, Some(Code::default())));
    let program = Program::new(classes, Vec::new());

    let field = program.resolve_field(FieldRef { class: name(0), name: "f".into(), ty: Some(Type::INT) }).unwrap();
    assert_eq!(field.class.name, name(LINKS - 1));

    let owner = Type::class(name(0));
    let reference = MethodRef { owner, name: "m".into(), parameters: Box::default(), result: Type::INT };
    let method = program.resolve_method(&reference).unwrap();
    assert_eq!(method.class.name, name(LINKS - 1));
    assert!(program.select_method(owner, method) == Some(method));
}

#[test]
fn a_cycle_of_superclasses_ends_at_the_limit() {
    let program = Program::new(vec![Class::new(name(0), Some(name(0)))], Vec::new());
    assert_eq!(program.superclasses(name(0)).count(), limits::CLASS_DEPTH + 1);
}
