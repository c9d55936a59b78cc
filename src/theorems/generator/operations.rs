//! The instructions that a generated method may use, each with types on which it is well-typed.

use std::sync::Arc;

use crate::program::{
    BinOp, Class, ClassFlags, FieldRef, Instruction, MethodFlags, MethodHandle, MethodRef, OpaqueCall, Program, Symbol,
    Type, names, selector, source_name,
};

#[derive(Clone)]
pub struct Operation {
    pub instruction: Instruction,
    pub operands: Vec<Type>,
    pub result: Option<Type>,
}

/// Operations of one kind. A family is chosen first, so that a large one does not crowd out the others.
pub type Family = Vec<Operation>;

const NUMBERS: [Type; 4] = [Type::INT, Type::LONG, Type::FLOAT, Type::DOUBLE];
const NARROW: [Type; 3] = [Type::BYTE, Type::CHAR, Type::SHORT];

fn operation(instruction: Instruction, operands: &[Type], result: impl Into<Option<Type>>) -> Operation {
    Operation { instruction, operands: operands.to_vec(), result: result.into() }
}

pub fn class(name: &str) -> Type {
    Type::class(Symbol::new(name))
}

/// The types of registers, parameters and results.
pub fn value_types() -> Vec<Type> {
    let classes = ["Animal", "Cat", "Dog", "Pet", "Oops", "java.lang.Object", "java.lang.String"].map(class);
    let scalars = NUMBERS.into_iter().chain(NARROW).chain([Type::BOOLEAN, Type::VOID]).chain(classes);
    let nested = [Type::INT.array().array(), class("Cat").array().array()];
    scalars.clone().chain(scalars.clone()).chain(scalars.map(Type::array)).chain(nested).collect()
}

pub fn arithmetic() -> Vec<Family> {
    let scalars = || NUMBERS.into_iter().chain([Type::BOOLEAN, Type::VOID, Type::object()]);
    let binary = |op: BinOp| {
        let pairs = scalars().flat_map(|left| scalars().map(move |right| [left, right]));
        pairs.filter_map(move |pair| Some(operation(Instruction::BinOp(op), &pair, op.result_type(pair[0], pair[1])?)))
    };
    let (equalities, others) = BinOp::ALL.split_at(2);
    let conversions = NUMBERS.into_iter().flat_map(|from| {
        let convert = move |to| operation(Instruction::Convert(to), &[from], to);
        NUMBERS.into_iter().chain(NARROW).map(convert).chain([operation(Instruction::Negate, &[from], from)])
    });
    let calculations: Family = others.iter().copied().flat_map(binary).collect();
    vec![
        equalities.iter().copied().flat_map(binary).collect(),
        calculations.clone(),
        calculations,
        conversions.collect(),
    ]
}

pub fn arrays_and_casts() -> Vec<Family> {
    use Instruction as I;
    let mut arrays = Vec::new();
    let mut casts = Vec::new();
    for ty in value_types() {
        if let Some(element) = ty.element() {
            arrays.extend([
                operation(I::NewArray(element), &[Type::BYTE], ty),
                operation(I::ALoad, &[ty, Type::INT], element),
                operation(I::AStore, &[ty, Type::INT, element], None),
                operation(I::AStore, &[ty, Type::INT, if element.is_reference() { Type::INT } else { ty }], None),
                operation(I::ALength, &[ty], Type::INT),
                operation(I::Invoke { name: Symbol::new("clone"), arguments: 0 }, &[ty], Type::object()),
            ]);
        }
        casts.extend([ty, Type::object()].map(|from| operation(I::Checkcast(ty), &[from], ty)));
        casts.push(operation(I::Instanceof(ty), &[Type::object()], Type::BOOLEAN));
    }
    vec![arrays, casts]
}

pub fn fields(class: &Class) -> Family {
    use Instruction as I;
    let object = Type::class(class.name);
    let mut family = Vec::new();
    if !class.flags.contains(ClassFlags::ABSTRACT) {
        family.push(operation(I::New(class.name), &[], object));
    }
    for (field, stated) in class.fields.iter().flat_map(|field| [(field, None), (field, Some(field.ty))]) {
        let reference = FieldRef { class: class.name, name: field.name, ty: stated };
        let ty = field.ty;
        family.extend(match field.is_static() {
            true => [operation(I::Getstatic(reference), &[], ty), operation(I::Putstatic(reference), &[ty], None)],
            false => [
                operation(I::Getfield(reference), &[object], ty),
                operation(I::Putfield(reference), &[object, ty], None),
            ],
        });
        if field.is_volatile() && !field.is_static() {
            family.push(operation(I::Cas(reference), &[object, ty, ty], Type::BOOLEAN));
        }
    }
    family
}

/// Every way to call the method.
pub fn calls(method: MethodHandle) -> Family {
    let reference = reference(method.class.name.as_str(), method.name, &method.parameters, method.result);
    let mut instructions = Vec::new();
    if method.is_static() {
        instructions.push(Instruction::InvokeStatic(reference));
    } else {
        instructions.push(Instruction::InvokeVirtual(reference.clone()));
        instructions
            .extend((!method.flags.contains(MethodFlags::ABSTRACT)).then_some(Instruction::InvokeSpecial(reference)));
        // A join forgets interfaces, and `Invoke` goes by the receiver's type.
        let by_name = Instruction::Invoke { name: method.name, arguments: method.parameters.len() as u16 };
        instructions.extend((!method.class.is_interface()).then_some(by_name));
    }
    let operands: Vec<_> = method.argument_types().collect();
    instructions.into_iter().map(|instruction| operation(instruction, &operands, method.result)).collect()
}

fn reference(class: &str, name: Symbol, parameters: &[Type], result: Type) -> Arc<MethodRef> {
    Arc::new(MethodRef { owner: self::class(class), name, parameters: parameters.into(), result })
}

/// A call of one of the world's `Sink` methods.
pub fn sink(name: &str, parameters: &[Type]) -> Instruction {
    Instruction::InvokeStatic(reference("Sink", selector(name, parameters), parameters, Type::VOID))
}

/// What only a class file may hold, and throws a linkage error.
pub fn unlinkable() -> Family {
    let missing = Symbol::new("missing");
    let int = Type::INT;
    let field = FieldRef { class: Symbol::new("Animal"), name: missing, ty: Some(int) };
    let opaque = OpaqueCall { description: missing, parameters: [int].into(), result: int };
    vec![
        operation(Instruction::Getfield(field), &[class("Animal")], int),
        operation(Instruction::Instanceof(class("Missing")), &[Type::object()], Type::BOOLEAN),
        operation(Instruction::InvokeStatic(reference("Missing", selector("get", &[]), &[], int)), &[], int),
        operation(Instruction::InvokeOpaque(Arc::new(opaque)), &[int], int),
    ]
}

/// The natives, and the fields of the library's objects that they receive.
pub fn library(program: &Program) -> Vec<Family> {
    // These depend on the clock, the input or the engine, or end the run.
    const UNREPEATABLE: &[&str] = &[
        "nanoTime",
        "currentTimeMillis",
        "usedMemory",
        "maxMemory",
        "read",
        "exit",
        "runEntry",
        "compareAndSet",
        "start",
        "sleep",
        "park",
        "await",
        "join",
        "backtrace",
        "frameName",
        "frameLine",
        "frameClass",
    ];
    let objects = [names::string(), names::thread(), names::throwable(), names::class()];
    let of_the_vm = ["jtvm.lang.Vm", "jtvm.lang.Memory", "jtvm.reflect.Natives"].map(Symbol::new);
    let owners = objects.into_iter().chain([names::object()]).chain(of_the_vm);
    let natives = owners.filter_map(|name| program.class(name)).flat_map(Class::method_handles).filter(|method| {
        method.flags.contains(MethodFlags::NATIVE) && !UNREPEATABLE.contains(&source_name(method.name))
    });
    let natives: Vec<_> = natives.collect();
    let takes_objects = |method: &MethodHandle| method.argument_types().any(Type::is_reference);
    let overwrites = objects.into_iter().filter_map(|name| program.class(name)).flat_map(fields);
    vec![
        natives.iter().copied().filter(takes_objects).flat_map(calls).collect(),
        natives.into_iter().flat_map(calls).collect(),
        overwrites.filter(|operation| matches!(operation.instruction, Instruction::Putfield(_))).collect(),
    ]
}
