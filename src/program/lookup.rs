//! Finding members: resolution of a reference, and selection of the method that a call reaches.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::ptr;

use super::{Class, ClassFlags, Field, FieldRef, Method, MethodFlags, MethodRef, Program, Symbol, Type};
use super::{names, source_name};

/// A declaration with its class, compared by identity.
pub struct Member<'p, T> {
    pub class: &'p Class,
    pub declaration: &'p T,
}

pub type FieldHandle<'p> = Member<'p, Field>;
pub type MethodHandle<'p> = Member<'p, Method>;

/// What the paper's `Invoke` names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Invoked<'p> {
    Method(MethodHandle<'p>),
    /// One of the paper's natives that Java's `Object` lacks: a static method that takes the receiver first.
    PaperNative(MethodHandle<'p>),
}

impl Class {
    pub fn field_handles(&self) -> impl Iterator<Item = FieldHandle<'_>> {
        self.fields.iter().map(move |declaration| Member { class: self, declaration })
    }

    pub fn method_handles(&self) -> impl Iterator<Item = MethodHandle<'_>> {
        self.methods.iter().map(move |declaration| Member { class: self, declaration })
    }

    pub fn methods_named(&self, name: Symbol) -> impl Iterator<Item = MethodHandle<'_>> {
        self.method_handles().filter(move |method| method.name == name)
    }
}

impl Program {
    pub fn resolve_field(&self, reference: FieldRef) -> Option<FieldHandle<'_>> {
        let fits = |field: &FieldHandle| field.name == reference.name && reference.ty.is_none_or(|ty| ty == field.ty);
        let own = self.class(reference.class)?.field_handles().find(fits);
        if own.is_some() || reference.ty.is_none() {
            return own;
        }
        // A class's own interfaces come before its superclass (JVMS 5.4.3.2).
        self.superclasses(reference.class).find_map(|class| {
            let direct = class.interfaces.iter();
            let interfaces = direct.flat_map(|&name| self.class(name).into_iter().chain(self.superinterfaces(name)));
            [class].into_iter().chain(interfaces).find_map(|class| class.field_handles().find(fits))
        })
    }

    /// The nearest method with these parameters whose result is the one asked for, or else lies below it.
    pub fn resolve_method(&self, reference: &MethodRef) -> Option<MethodHandle<'_>> {
        let owner = reference.owner.class_name().unwrap_or_else(names::object);
        let find = |accepts: &dyn Fn(Type) -> bool| {
            self.find_method(owner, reference.name, |method| {
                *method.parameters == *reference.parameters && accepts(method.result)
            })
        };
        find(&|result| result == reference.result).or_else(|| find(&|result| self.is_subtype(result, reference.result)))
    }

    /// The paper's `P ⊢ C sees M`, for a receiver of a class or array type.
    pub fn resolve_invoke(&self, receiver: Type, name: Symbol) -> Option<Invoked<'_>> {
        let class = receiver.class_name().unwrap_or_else(names::object);
        self.find_method(class, name, |method| !method.is_static()).map(Invoked::Method).or_else(|| {
            let mut natives = self.class(names::paper_natives())?.method_handles();
            natives
                .find(|native| native.is_static() && source_name(native.name) == name.as_str())
                .map(Invoked::PaperNative)
        })
    }

    fn find_method(&self, class: Symbol, name: Symbol, fits: impl Fn(&Method) -> bool) -> Option<MethodHandle<'_>> {
        let mut own = self.superclasses(class).flat_map(|class| class.methods_named(name));
        own.find(|method| fits(method)).or_else(|| {
            let inherited = self.interface_methods(class, name, |method| fits(&method));
            inherited.iter().find(|method| method.code.is_some()).or(inherited.first()).copied()
        })
    }

    /// The maximally specific methods among the class's superinterfaces (JVMS 5.4.3.3).
    fn interface_methods<'p>(
        &'p self,
        class: Symbol,
        name: Symbol,
        fits: impl Fn(MethodHandle<'p>) -> bool,
    ) -> Vec<MethodHandle<'p>> {
        let declared = self.superinterfaces(class).into_iter().flat_map(|class| class.methods_named(name));
        let all: Vec<_> = declared.filter(|&method| method.is_virtual() && fits(method)).collect();
        let hides = |lower: &MethodHandle, upper: &MethodHandle| {
            !ptr::eq(lower.class, upper.class)
                && self.is_subtype(Type::class(lower.class.name), Type::class(upper.class.name))
        };
        all.iter().copied().filter(|method| !all.iter().any(|other| hides(other, method))).collect()
    }

    /// Whether a call that was typed against `inherited` may run `method`: the paper's rule for overriding.
    pub fn signature_fits(&self, method: &Method, inherited: &Method) -> bool {
        method.parameters.len() == inherited.parameters.len()
            && inherited.parameters.iter().zip(&method.parameters).all(|(&from, &to)| self.is_assignable(from, to))
            && self.is_assignable(method.result, inherited.result)
    }

    /// Whether `method` takes the place of `inherited`, a method of the same name above it, if its signature fits.
    pub fn may_override(&self, method: MethodHandle, inherited: MethodHandle) -> bool {
        let in_reach = || {
            // A method of the same package may have passed the inherited one on with wider access.
            let widens = |class: &Class| {
                class.package() == inherited.class.package()
                    && class.method(inherited.name).is_some_and(|method| !method.flags.contains(MethodFlags::PACKAGE))
            };
            method.class.package() == inherited.class.package()
                || self
                    .superclasses(method.class.name)
                    .take_while(|&class| !ptr::eq(class, inherited.class))
                    .any(widens)
        };
        method.is_virtual() && inherited.is_virtual() && (!inherited.flags.contains(MethodFlags::PACKAGE) || in_reach())
    }

    /// The method that a call of `resolved` runs on an object of this type, whose signature always fits.
    /// `None` if the object does not implement the interface, or inherits rival default methods.
    pub fn select_method<'p>(&'p self, object: Type, resolved: MethodHandle<'p>) -> Option<MethodHandle<'p>> {
        if !self.is_subtype(object, Type::class(resolved.class.name)) {
            return None;
        }
        let Some(class) = object.class_name().filter(|_| !resolved.is_final()) else { return Some(resolved) };
        let overrides = |method| self.may_override(method, resolved) && self.signature_fits(&method, &resolved);
        // Among a method and its bridges, the JVM takes the one with the very result type.
        let best = |methods: &mut dyn Iterator<Item = MethodHandle<'p>>| {
            methods.min_by_key(|method| method.result != resolved.result)
        };
        let mut classes = self.superclasses(class);
        let own = classes.find_map(|class| best(&mut class.methods_named(resolved.name).filter(|&m| overrides(m))));
        own.or_else(|| {
            let inherited = self.interface_methods(class, resolved.name, overrides);
            let defaults = inherited.iter().copied().filter(|method| method.code.is_some());
            match best(&mut defaults.clone()) {
                Some(chosen) => defaults.clone().all(|other| ptr::eq(other.class, chosen.class)).then_some(chosen),
                None => inherited.first().copied(),
            }
        })
    }
}

impl<'p> MethodHandle<'p> {
    /// Whether a call of it needs no dispatch.
    pub fn is_final(self) -> bool {
        !self.is_virtual() || self.flags.contains(MethodFlags::FINAL) || self.class.flags.contains(ClassFlags::FINAL)
    }

    /// The declared types of `this`, if there is one, and of the parameters.
    pub fn argument_types(self) -> impl Iterator<Item = Type> + 'p {
        let this = (!self.is_static()).then(|| Type::class(self.class.name));
        this.into_iter().chain(self.declaration.parameters.iter().copied())
    }
}

impl<T> Clone for Member<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Member<'_, T> {}

impl<T> Deref for Member<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.declaration
    }
}

impl<T> PartialEq for Member<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.declaration, other.declaration)
    }
}

impl<T> Eq for Member<'_, T> {}

impl<T> Hash for Member<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        ptr::hash(self.declaration, state);
    }
}

impl fmt::Display for FieldHandle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.class.name, self.name)
    }
}

impl fmt::Display for MethodHandle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.class.name, source_name(self.name))
    }
}
