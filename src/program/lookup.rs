//! Finding members: resolution of a reference, and selection of the method that a call reaches.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::ptr;

use super::{
    Class, ClassFlags, Field, FieldRef, Method, MethodFlags, MethodRef, OpaqueCall, Origin, Program, Symbol, Type,
};
use super::{names, newer, selector, source_name};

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

    fn declared_field(&self, reference: FieldRef) -> Option<FieldHandle<'_>> {
        self.field_handles().find(|field| field.name == reference.name && reference.ty.is_none_or(|ty| ty == field.ty))
    }
}

impl Program {
    pub fn resolve_field(&self, reference: FieldRef) -> Option<FieldHandle<'_>> {
        if reference.ty.is_none() {
            // The paper's reference names the class that declares the field.
            return self.class(reference.class)?.declared_field(reference);
        }
        // A class's own interfaces come before its superclass (JVMS 5.4.3.2).
        self.superclasses(reference.class)
            .find_map(|class| class.declared_field(reference).or_else(|| self.interface_field(class, reference)))
    }

    fn interface_field(&self, class: &Class, reference: FieldRef) -> Option<FieldHandle<'_>> {
        class.interfaces.iter().find_map(|&name| {
            let own = self.class(name)?.declared_field(reference);
            own.or_else(|| self.superinterfaces(name).into_iter().find_map(|above| above.declared_field(reference)))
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
        let exact = find(&|result| result == reference.result);
        let method = exact.or_else(|| find(&|result| self.is_subtype(result, reference.result)))?;
        let is_inherited_constructor = method.class.name != owner && method.is_constructor();
        (!is_inherited_constructor || self.inherits_constructors(owner)).then_some(method)
    }

    /// Assembly need not declare constructors, and the JDK's exceptions only pass their arguments on. Elsewhere a
    /// constructor that is missing must not be replaced by another.
    fn inherits_constructors(&self, class: Symbol) -> bool {
        match self.origin(class) {
            Some(Origin::Library | Origin::Outline) => self.is_subclass(class, names::throwable()),
            origin => origin == Some(Origin::Input),
        }
    }

    /// The paper's `P ⊢ C sees M`, for a receiver of a class or array type.
    pub fn resolve_invoke(&self, receiver: Type, name: Symbol) -> Option<Invoked<'_>> {
        let class = receiver.class_name().unwrap_or_else(names::object);
        if let Some(method) = self.find_method(class, name, |method| !method.is_static()) {
            return Some(Invoked::Method(method));
        }
        let mut natives = self.class(names::paper_natives())?.method_handles();
        let native = natives.find(|native| native.is_static() && source_name(native.name) == name.as_str())?;
        Some(Invoked::PaperNative(native))
    }

    /// Looks in the class and its superclasses, then among the default methods, and then among the abstract ones.
    fn find_method(&self, class: Symbol, name: Symbol, fits: impl Fn(&Method) -> bool) -> Option<MethodHandle<'_>> {
        let mut of_classes = self.superclasses(class).flat_map(|class| class.methods_named(name));
        if let Some(method) = of_classes.find(|method| fits(method)) {
            return Some(method);
        }
        let of_interfaces = self.interface_methods(class, name, |method| fits(&method));
        let default = of_interfaces.iter().find(|method| method.code.is_some());
        default.or(of_interfaces.first()).copied()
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
        if !method.is_virtual() || !inherited.is_virtual() {
            return false;
        }
        if !inherited.flags.contains(MethodFlags::PACKAGE) {
            return true;
        }
        let package = inherited.class.package();
        if method.class.package() == package {
            return true;
        }
        // A class of that package may have passed the inherited method on with wider access.
        let widens = |class: &Class| {
            class.package() == package
                && class.method(inherited.name).is_some_and(|method| !method.flags.contains(MethodFlags::PACKAGE))
        };
        let mut between = self.superclasses(method.class.name).take_while(|&class| !ptr::eq(class, inherited.class));
        between.any(widens)
    }

    /// The method that a call of `resolved` runs on an object of this type, whose signature always fits.
    /// `None` if the object does not implement the interface, or inherits rival default methods.
    ///
    /// A class file's method overrides only one with its very descriptor, and brings bridges for the others
    /// (JVMS 5.4.6). Any other method overrides all that it fits, and so stands for its own bridges.
    pub fn select_method<'p>(&'p self, object: Type, resolved: MethodHandle<'p>) -> Option<MethodHandle<'p>> {
        if !self.is_subtype(object, Type::class(resolved.class.name)) {
            return None;
        }
        if resolved.is_final() {
            return Some(resolved);
        }
        // An array has the methods of `Object`.
        let Some(class) = object.class_name() else { return Some(resolved) };

        let selected = self.select_by(class, resolved, |method| {
            if method.is_from_class_file() {
                method.has_types_of(&resolved)
            } else {
                self.signature_fits(&method, &resolved)
            }
        })?;
        if !selected.has_types_of(&resolved) {
            // A bridge would have dispatched again.
            return self.select_by(class, selected, |method| method == selected || method.has_types_of(&selected));
        }
        if selected.flags.contains(MethodFlags::ABSTRACT) && !resolved.is_from_class_file() {
            // The class file was compiled against another's declaration of the method, and may lack a bridge for ours.
            return self.select_by(class, resolved, |method| self.signature_fits(&method, &resolved));
        }
        Some(selected)
    }

    /// Selection among the methods whose signatures fit.
    fn select_by<'p>(
        &'p self,
        class: Symbol,
        resolved: MethodHandle<'p>,
        fits: impl Fn(MethodHandle<'p>) -> bool,
    ) -> Option<MethodHandle<'p>> {
        let overrides = |method| self.may_override(method, resolved) && fits(method);
        let has_other_result = |method: &MethodHandle| method.result != resolved.result;
        for superclass in self.superclasses(class) {
            let candidates = superclass.methods_named(resolved.name).filter(|&method| overrides(method));
            if let Some(method) = candidates.min_by_key(has_other_result) {
                return Some(method);
            }
        }

        let mut of_interfaces = self.interface_methods(class, resolved.name, overrides);
        // A default method that the library has gained since Java 17 is no rival of one that was there before.
        if of_interfaces.len() > 1 && of_interfaces.iter().any(|method| method.code.is_some() && !method.is_newer()) {
            of_interfaces.retain(|method| !method.is_newer());
        }
        let mut defaults = of_interfaces.iter().copied().filter(|method| method.code.is_some());
        let Some(chosen) = defaults.clone().min_by_key(has_other_result) else {
            return of_interfaces.first().copied();
        };
        let has_rival = defaults.any(|other| !ptr::eq(other.class, chosen.class));
        if has_rival { None } else { Some(chosen) }
    }
}

impl OpaqueCall {
    /// If this is a call of a `MethodHandle` or a `VarHandle`, the method that it names.
    pub fn handle_method<'p>(&self, program: &'p Program) -> Option<MethodHandle<'p>> {
        let (class, name) = self.description.as_str().rsplit_once('.')?;
        let class = Symbol::new(class);
        let is_on_handle = names::is_handle(class.as_str()) && self.parameters.first() == Some(&Type::class(class));
        let declared = selector(name, &[Type::object().array()]);
        program.class(class).filter(|_| is_on_handle)?.methods_named(declared).next()
    }
}

impl<'p> MethodHandle<'p> {
    /// Whether a call of it needs no dispatch.
    pub fn is_final(self) -> bool {
        !self.is_virtual() || self.flags.contains(MethodFlags::FINAL) || self.class.flags.contains(ClassFlags::FINAL)
    }

    /// Whether the library has gained it since Java 17.
    pub fn is_newer(self) -> bool {
        newer::is_member(self.class.name.as_str(), self.name.as_str())
    }

    fn is_from_class_file(self) -> bool {
        self.class.flags.contains(ClassFlags::JVM_LINKAGE)
    }

    fn has_types_of(self, other: &Method) -> bool {
        self.result == other.result && self.parameters == other.parameters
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
