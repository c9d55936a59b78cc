//! The classes that the VM writes while the program runs: for reflective calls, proxies, calls of handles, and an
//! instance `main`.
//!
//! Each is a few instructions between boxed values and a typed call. It is verified like any other code, so reflection
//! adds nothing to the trusted base. Its name follows from what it does, and not from when it was made.

use rustc_hash::FxHashSet;

use super::{Key, Linker, MethodId, descriptor};
use crate::classfile::emit::{Emitter, adapt, class_type};
use crate::engine::VmException;
use crate::heap::ClassId;
use crate::program::{
    Class, ClassFlags, Constant, FieldRef, Instruction as I, Method, MethodFlags, MethodHandle, MethodRef, OpaqueCall,
    Register, Symbol, Type, names, parameter_list, selector, source_name,
};

const INVOKER: &str = "jtvm.reflect.Invoker";
const PROXY: &str = "java.lang.reflect.Proxy";

const METHOD_TYPE: &str = "java.lang.invoke.MethodType";
const VAR_HANDLE: &str = "java.lang.invoke.VarHandle";
const ACCESS_MODE: &str = "java.lang.invoke.VarHandle$AccessMode";
/// Beyond one slot for each argument.
const SPARE_STACK: u32 = 8;

impl<'p> Linker<'p> {
    /// A subclass of `Invoker` that calls the method, with dispatch if `is_virtual`.
    pub fn invoker(&mut self, method: MethodHandle<'p>, is_virtual: bool) -> Result<ClassId, VmException> {
        let purpose = format_args!("{}.{}:{}:{is_virtual}", method.class.name, method.name, method.result);
        let name = format!("jtvm.generated.Invoker{}", Key::of(purpose).0);
        self.generate(&name, INVOKER, |class| {
            class.flags |= ClassFlags::HIDDEN;
            class.methods.push(invoker_method(method, is_virtual));
        })
    }

    /// A subclass of `Proxy` whose methods hand their number and their arguments to `Proxy.dispatch`.
    pub fn proxy_class(&mut self, interfaces: &[Symbol]) -> Result<ClassId, VmException> {
        let program = self.program;
        let listed: Vec<_> = interfaces.iter().map(|name| name.as_str()).collect();
        let name = format!("jdk.proxy1.$Proxy{}", Key::of(listed.join(";")).0);
        self.generate(&name, PROXY, |class| {
            class.interfaces = interfaces.to_vec();
            let of_object = program.class(names::object()).into_iter().flat_map(Class::method_handles);
            let mut inherited: Vec<_> = of_object
                .filter(|method| matches!(source_name(method.name), "equals" | "hashCode" | "toString"))
                .collect();
            for &interface in interfaces {
                let declaring = program.class(interface).into_iter().chain(program.superinterfaces(interface));
                inherited.extend(declaring.flat_map(Class::method_handles).filter(|method| method.is_virtual()));
            }
            let mut seen = FxHashSet::default();
            for method in inherited.into_iter().filter(|method| seen.insert((method.name, method.result))) {
                class.methods.push(proxy_method(method, class.methods.len() as i32));
            }
        })
    }

    /// The static method that does what a signature-polymorphic call asks for (JVMS 2.9.3). No other call site runs.
    pub fn call_site(&mut self, call: &OpaqueCall) -> Result<MethodId, VmException> {
        let unsupported = || VmException::new("BootstrapMethodError", call.description);
        let target = call.handle_method(self.program).ok_or_else(unsupported)?;
        let purpose = format_args!("{}{}{}", call.description, parameter_list(&call.parameters), call.result);
        let name = format!("jtvm.generated.CallSite{}", Key::of(purpose).0);
        let class = self.generate(&name, "java.lang.Object", |class| {
            class.flags |= ClassFlags::HIDDEN;
            class.methods.push(call_site_method(call, target));
        })?;
        // The caller has been typed against the call, so this must not rest on a hash.
        let fits = |method: &MethodHandle| *method.parameters == *call.parameters && method.result == call.result;
        let mut methods = self[class].declaration.into_iter().flat_map(Class::method_handles);
        Ok(self.method(methods.find(fits).ok_or_else(unsupported)?))
    }

    /// A static method that makes an object of the class, and calls its `main` (JLS 12.1.4).
    pub fn instance_launcher(&mut self, class: Symbol) -> Result<MethodHandle<'p>, VmException> {
        let program = self.program;
        let missing = || VmException::new("NoSuchMethodError", format_args!("{class}.main"));
        let main = program.class(class).and_then(|class| program.main_method(class)).ok_or_else(missing)?;
        let launcher = self.generate("jtvm.generated.Launcher", "java.lang.Object", |launcher| {
            launcher.flags |= ClassFlags::HIDDEN;
            launcher.methods.push(launcher_method(class, main));
        })?;
        self[launcher].declaration.into_iter().flat_map(Class::method_handles).next().ok_or_else(missing)
    }

    fn generate(
        &mut self,
        name: &str,
        superclass: &str,
        fill: impl FnOnce(&mut Class),
    ) -> Result<ClassId, VmException> {
        let name = Symbol::new(name);
        let make = || {
            let mut class = Class::new(name, Some(Symbol::new(superclass)));
            class.flags = ClassFlags::PUBLIC | ClassFlags::FINAL | ClassFlags::JVM_LINKAGE;
            fill(&mut class);
            class
        };
        match self.program.generated(name, make) {
            Some(_) => self.class(Type::class(name)),
            None => Err(VmException::new("LinkageError", format_args!("the program has taken the name {name}"))),
        }
    }
}

/// `Object call(Object receiver, Object[] arguments)`.
fn invoker_method(method: MethodHandle, is_virtual: bool) -> Method {
    let owner = Type::class(method.class.name);
    let mut out = Emitter::new(3);
    if method.is_constructor() {
        out.emit([I::New(method.class.name), I::Dup]);
    } else if !method.is_static() {
        out.emit([I::Load(Register(1)), I::Checkcast(owner)]);
    }
    for (index, &parameter) in (0..).zip(&method.parameters) {
        out.emit([I::Load(Register(2)), I::Push(Constant::Int(index)), I::ALoad]);
        adapt(Type::object(), parameter, &mut out);
    }
    let parameters = method.parameters.as_slice().into();
    let reference = MethodRef { owner, name: method.name, parameters, result: method.result }.into();
    out.emit([match method.is_static() {
        true => I::InvokeStatic(reference),
        false if is_virtual && method.is_virtual() => I::InvokeVirtual(reference),
        false => I::InvokeSpecial(reference),
    }]);
    if method.is_constructor() {
        out.emit([I::Pop]);
    } else {
        box_result(method.result, &mut out);
    }
    let parameters = [Type::object(), Type::object().array()];
    out.needs_stack(method.parameters.len() as u32);
    finish(out, selector("call", &parameters), MethodFlags::PUBLIC, &parameters, Type::object())
}

/// `new C().main(arguments)`, with the parameters that `main` has.
fn launcher_method(class: Symbol, main: MethodHandle) -> Method {
    let owner = Type::class(class);
    let mut out = Emitter::new(main.parameters.len() as u32);
    let constructor = MethodRef { owner, name: names::constructor(), parameters: [].into(), result: Type::VOID };
    out.emit([I::New(class), I::Dup, I::InvokeSpecial(constructor.into()), I::Pop]);
    if !main.parameters.is_empty() {
        out.emit([I::Load(Register(0))]);
    }
    out.call_virtual(owner, "main", &main.parameters, Type::VOID);
    finish(out, selector("launch", &main.parameters), MethodFlags::STATIC, &main.parameters, Type::VOID)
}

fn proxy_method(inherited: MethodHandle, number: i32) -> Method {
    let mut out = Emitter::new(inherited.argument_count() as u32);
    out.emit([I::Load(Register(0)), I::Push(Constant::Int(number))]);
    pack_arguments(&inherited.parameters, &mut out);
    let proxy = class_type(PROXY);
    out.call_static(proxy, "dispatch", &[proxy, Type::INT, Type::object().array()], Type::object());
    adapt(Type::object(), inherited.result, &mut out);
    finish(out, inherited.name, MethodFlags::PUBLIC | MethodFlags::FINAL, &inherited.parameters, inherited.result)
}

/// `target` is the handle's method as it is declared.
fn call_site_method(call: &OpaqueCall, target: MethodHandle) -> Method {
    let handle = Type::class(target.class.name);
    let arguments = &call.parameters[1..];
    let objects = Type::object().array();
    let class = Type::class(names::class());
    let mut out = Emitter::new(call.parameters.len() as u32);
    out.emit([I::Load(Register(0))]);
    pack_arguments(arguments, &mut out);
    if target.class.name.as_str() == VAR_HANDLE {
        let mode = class_type(ACCESS_MODE);
        let name = constant_name(source_name(target.name));
        out.emit([I::Getstatic(FieldRef { class: ACCESS_MODE.into(), name, ty: Some(mode) })]);
        let stated: String = arguments.iter().copied().map(descriptor).collect();
        out.emit([I::Push(Constant::String(stated.encode_utf16().collect()))]);
        out.call_virtual(handle, "accessAt", &[objects, mode, Type::class(names::string())], Type::object());
        if call.result != Type::VOID && !call.result.is_reference() {
            out.emit([I::Push(Constant::Class(call.result))]);
            out.call_static(
                class_type("java.lang.invoke.Conversions"),
                "convert",
                &[Type::object(), class],
                Type::object(),
            );
        }
    } else {
        let method_type = class_type(METHOD_TYPE);
        out.emit([I::Push(Constant::Class(call.result))]);
        out.emit([I::Push(Constant::Int(arguments.len() as i32)), I::NewArray(class)]);
        for (index, &argument) in (0..).zip(arguments) {
            out.emit([I::Dup, I::Push(Constant::Int(index)), I::Push(Constant::Class(argument)), I::AStore]);
        }
        out.call_static(method_type, "methodType", &[class, class.array()], method_type);
        out.emit([I::Push(Constant::Boolean(source_name(target.name) == "invokeExact"))]);
        out.call_virtual(handle, "invokeAt", &[objects, method_type, Type::BOOLEAN], Type::object());
    }
    adapt(Type::object(), call.result, &mut out);
    finish(out, Symbol::new("call"), MethodFlags::STATIC, &call.parameters, call.result)
}

/// `getAndAdd` gives `GET_AND_ADD`.
fn constant_name(method: &str) -> Symbol {
    let mut name = String::new();
    for letter in method.chars() {
        if letter.is_ascii_uppercase() {
            name.push('_');
        }
        name.push(letter.to_ascii_uppercase());
    }
    Symbol::new(&name)
}

/// Pushes an array with the registers from 1 on, boxed.
fn pack_arguments(types: &[Type], out: &mut Emitter) {
    out.emit([I::Push(Constant::Int(types.len() as i32)), I::NewArray(Type::object())]);
    for (index, &ty) in (0..).zip(types) {
        out.emit([I::Dup, I::Push(Constant::Int(index)), I::Load(Register(index as u32 + 1))]);
        adapt(ty, Type::object(), out);
        out.emit([I::AStore]);
    }
}

fn box_result(ty: Type, out: &mut Emitter) {
    if ty == Type::VOID {
        out.emit([I::Pop, I::Push(Constant::Null)]);
    } else {
        adapt(ty, Type::object(), out);
    }
}

fn finish(mut out: Emitter, name: Symbol, flags: MethodFlags, parameters: &[Type], result: Type) -> Method {
    out.emit([I::Return]);
    let code = out.finish(SPARE_STACK, out.first_scratch as usize);
    Method::new(name, flags, parameters.to_vec(), result, Some(code))
}
