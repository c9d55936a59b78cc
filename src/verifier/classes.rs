//! Well-formed declarations: the paper's `wf_prog`, and the rules for interfaces, statics and finals.

use rustc_hash::{FxHashMap, FxHashSet};

use super::place;
use super::resolver::{Assumption, Resolver};
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::limits;
use crate::program::{
    Base, Class, ClassFlags, Constant, Field, MethodFlags, MethodHandle, Program, Symbol, Type, names, source_name,
};

/// The faults of one input's declarations.
pub fn check<'p>(resolver: &mut Resolver<'p>, class: &'p Class) -> Vec<Diagnostic> {
    let program = resolver.program;
    let from_class_file = class.flags.contains(ClassFlags::JVM_LINKAGE);
    let mut checker = ClassChecker { program, class, from_class_file, faults: Vec::new() };
    checker.header(resolver);
    checker.fields();
    checker.methods();
    // Overriding means nothing in a broken hierarchy.
    if checker.faults.is_empty() {
        checker.overrides();
    }
    checker.faults
}

/// The first fault that a class has whatever the other classes are. A class path's class may be used once it has none.
pub fn check_alone(class: &Class) -> Result<(), Box<Diagnostic>> {
    let nothing = Program::default();
    let mut checker = ClassChecker { program: &nothing, class, from_class_file: true, faults: Vec::new() };
    let name = class.name;
    if class.superclass.is_none() || class.is_interface() && class.superclass != Some(names::object()) {
        checker.reject(format!("`{name}` must have a superclass, and for an interface that is `Object`"));
    }
    checker.fields();
    checker.methods();
    checker.faults.into_iter().next().map_or(Ok(()), |fault| Err(Box::new(fault)))
}

struct ClassChecker<'p> {
    program: &'p Program,
    class: &'p Class,
    from_class_file: bool,
    faults: Vec<Diagnostic>,
}

impl<'p> ClassChecker<'p> {
    #[cold]
    fn report(&mut self, kind: Kind, place: Place, message: String) {
        self.faults.push(Diagnostic::error(kind, place, message));
    }

    fn reject(&mut self, message: String) {
        self.report(Kind::Class, place::of_class(self.class), message);
    }

    fn reject_method(&mut self, method: MethodHandle, problem: impl AsRef<str>) {
        self.report(Kind::Class, place::of_method(method), format!("the method `{method}` {}", problem.as_ref()));
    }

    fn header(&mut self, resolver: &mut Resolver) {
        let class = self.class;
        let name = class.name;
        if !self.program.class(name).is_some_and(|first| std::ptr::eq(first, class)) {
            return self.reject(format!("the class `{name}` is declared twice"));
        }
        match class.superclass {
            None if name == names::object() => {}
            None => self.reject(format!("`{name}` has no superclass, which only `Object` may lack")),
            Some(superclass) => self.superclass(resolver, superclass),
        }
        for &interface in &class.interfaces {
            match self.program.class(interface) {
                None if !self.from_class_file => self.reject(format!("`{name}` implements the unknown `{interface}`")),
                Some(declared) if !declared.is_interface() => {
                    self.reject(format!("`{name}` implements `{interface}`, which is not an interface"));
                }
                _ => {}
            }
        }
        if class.flags.contains(ClassFlags::FINAL) && class.is_interface() {
            self.reject(format!("the interface `{name}` is final"));
        }
        self.superclass_chain();
        if class.is_interface() {
            self.interface_chain();
        }
    }

    fn superclass(&mut self, resolver: &mut Resolver, superclass: Symbol) {
        let name = self.class.name;
        if self.class.is_interface() && superclass != names::object() {
            return self.reject(format!("expected `Object` as the superclass of an interface, found `{superclass}`"));
        }
        match self.program.class(superclass) {
            None if self.from_class_file => {
                resolver.assumptions.insert(Assumption::Extends { class: name, missing: superclass });
            }
            None => self.reject(format!("`{name}` extends the unknown class `{superclass}`")),
            Some(above) if above.is_interface() => {
                self.reject(format!("`{name}` extends the interface `{superclass}`"))
            }
            Some(above) if above.flags.contains(ClassFlags::FINAL) => {
                self.reject(format!("`{name}` extends the final class `{superclass}`"));
            }
            Some(_) => {}
        }
    }

    /// The walk up the superclasses stops at the limit, so a cycle shows as a chain that is still going on there.
    fn superclass_chain(&mut self) {
        let name = self.class.name;
        let Some(top) = self.program.superclasses(name).nth(limits::CLASS_DEPTH) else { return };
        let Some(beyond) = top.superclass else { return };
        if self.program.is_subclass(beyond, top.name) {
            self.reject(format!("the superclasses of `{name}` run in a cycle, through `{}`", top.name));
        } else {
            let message = format!("`{name}` has more superclasses than the limit of {}", limits::CLASS_DEPTH);
            self.report(Kind::Limit, place::of_class(self.class), message);
        }
    }

    fn interface_chain(&mut self) {
        let name = self.class.name;
        let mut seen = FxHashSet::default();
        let mut waiting = self.class.interfaces.clone();
        while let Some(next) = waiting.pop() {
            if next == name {
                return self.reject(format!("the interface `{name}` extends itself"));
            }
            if seen.insert(next) {
                waiting.extend(self.program.class(next).iter().flat_map(|interface| &interface.interfaces));
            }
            if seen.len() > limits::CLASS_DEPTH {
                let message = format!("`{name}` extends more interfaces than the limit of {}", limits::CLASS_DEPTH);
                return self.report(Kind::Limit, place::of_class(self.class), message);
            }
        }
    }

    /// What is wrong with a declared type. A class file may name classes that are missing.
    fn flaw_in(&self, ty: Type) -> Option<String> {
        match ty.base() {
            Base::Null if ty.is_array() => Some("an array of the null type".to_owned()),
            Base::Class(class) if !self.from_class_file && self.program.class(class).is_none() => {
                Some(format!("the unknown class `{class}`"))
            }
            _ => None,
        }
    }

    fn fields(&mut self) {
        let class = self.class;
        let mut seen = FxHashSet::with_capacity_and_hasher(class.fields.len(), Default::default());
        for field in class.field_handles() {
            // In a class file, two fields may differ in their types alone.
            if !seen.insert((field.name, self.from_class_file.then_some(field.ty))) {
                self.reject(format!("the field `{field}` is declared twice"));
            }
            if let Some(problem) = self.flaw_in(field.ty) {
                self.reject(format!("the type of the field `{field}` is {problem}"));
            }
            if class.is_interface() && !field.is_static() {
                self.reject(format!("the field `{field}` of an interface is not static"));
            }
            if let Some(constant) = &field.constant
                && !self.constant_fits(constant, &field)
            {
                let expected = field.ty;
                let found = constant.ty();
                self.reject(format!("the constant of `{field}` does not fit: expected `{expected}`, found `{found}`"));
            }
        }
    }

    fn constant_fits(&self, constant: &Constant, field: &Field) -> bool {
        match (constant, field.ty) {
            (&Constant::Int(value), Type::BYTE) => i8::try_from(value).is_ok(),
            (&Constant::Int(value), Type::CHAR) => u16::try_from(value).is_ok(),
            (&Constant::Int(value), Type::SHORT) => i16::try_from(value).is_ok(),
            (&Constant::Class(ty), _) if self.flaw_in(ty).is_some() => false,
            _ => self.program.is_assignable(constant.ty(), field.ty),
        }
    }

    fn methods(&mut self) {
        let mut seen = FxHashSet::with_capacity_and_hasher(self.class.methods.len(), Default::default());
        for method in self.class.method_handles() {
            // In a class file, two methods of one selector may differ in their types alone.
            let ty = self.from_class_file.then_some((&method.declaration.parameters, method.result));
            if !seen.insert((method.name, ty)) {
                self.reject_method(method, "is declared twice");
            }
            if let Some(problem) = method.parameters.iter().chain([&method.result]).find_map(|&ty| self.flaw_in(ty)) {
                self.reject_method(method, format!("has {problem} in its signature"));
            }
            if let Some(problem) = misdeclared(method) {
                self.reject_method(method, problem);
            }
            if let Some(code) = &method.code
                && (code.max_stack as usize).max(code.locals as usize) > limits::REGISTERS
            {
                let message = format!("`{method}` has more registers or stack slots than {}", limits::REGISTERS);
                self.report(Kind::Limit, place::of_method(method), message);
            }
        }
    }

    /// Compares each method with the nearest inherited one that it overrides.
    fn overrides(&mut self) {
        let program = self.program;
        let from_class_file = self.from_class_file;
        let key = |method: MethodHandle| (method.name, from_class_file.then_some(method.result));
        let mut unmatched: FxHashMap<_, _> = self.class.method_handles().map(|method| (key(method), method)).collect();
        for inherited in program.superclasses(self.class.name).skip(1).flat_map(Class::method_handles) {
            // A bridge may narrow a final method's result for an interface, and calls of the final one pass it by.
            let is_bridge = |method: &MethodHandle| method.flags.contains(MethodFlags::BRIDGE);
            let is_final =
                inherited.flags.contains(MethodFlags::FINAL) && !unmatched.get(&key(inherited)).is_some_and(is_bridge);
            // In a class file a method that does not fit overrides nothing, so only a final one can be wronged.
            if from_class_file && !is_final {
                continue;
            }
            let Some(&method) = unmatched.get(&key(inherited)) else { continue };
            // An interface does not inherit `clone` and `finalize` (JLS 9.2).
            let is_unseen = self.class.is_interface() && inherited.flags.contains(MethodFlags::PROTECTED);
            if is_unseen || !program.may_override(method, inherited) {
                continue;
            }
            unmatched.remove(&key(inherited));
            if is_final {
                self.reject_method(method, format!("overrides the final `{inherited}`"));
            } else if !program.signature_fits(&method, &inherited) && !inherited.is_newer() {
                let expected = signature(inherited);
                let found = signature(method);
                let message = format!("`{method}` cannot override `{inherited}`: expected {expected}, found {found}");
                let hint = "an override may only widen the parameters and narrow the result";
                self.faults.push(Diagnostic::error(Kind::Class, place::of_method(method), message).with_hint(hint));
            }
        }
    }
}

fn misdeclared(method: MethodHandle) -> Option<&'static str> {
    let has = |flags| method.flags.intersects(flags);
    let is_bodiless = has(MethodFlags::ABSTRACT | MethodFlags::NATIVE);
    if is_bodiless == method.code.is_some() {
        return Some(if is_bodiless { "is abstract or native, but has code" } else { "has no code" });
    }
    let excludes_overriding = MethodFlags::STATIC | MethodFlags::PRIVATE | MethodFlags::FINAL | MethodFlags::NATIVE;
    if has(MethodFlags::ABSTRACT) && (has(excludes_overriding) || source_name(method.name) == "<init>") {
        return Some("is abstract, but nothing can override it");
    }
    let is_plain = method.is_static() && method.parameters.is_empty() && method.result == Type::VOID;
    if method.name == names::static_initializer() && !is_plain {
        return Some("must be `static void` without parameters");
    }
    None
}

fn signature(method: MethodHandle) -> String {
    let parameters: Vec<_> = method.parameters.iter().map(Type::to_string).collect();
    format!("`({}) {}`", parameters.join(", "), method.result)
}
