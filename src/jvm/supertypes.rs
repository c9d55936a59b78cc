//! What the JVM checks of a class's superclass and interfaces when it loads the class (JVMS 5.3.5, 5.4.5).

use rustc_hash::FxHashSet;

use super::fault::{Checked, Fault, hint, shown_class};
use super::hierarchy::KnownClass;
use super::loader::Loader;
use super::members::MemberKey;
use super::names::NameId;
use crate::classfile::{Access, MemberInfo, Version, binary_name};
use crate::diagnostic::Kind;
use crate::limits;
use crate::program::Origin;
use crate::verifier::Assumption;

/// Checks an input's supertypes, and counts each that is missing as an assumption.
pub fn check<'h>(loader: &mut Loader<'h>, class: &'h KnownClass) -> Checked {
    let file = &class.file;
    for name in file.superclass_name().into_iter().chain(file.interface_names()) {
        let id = loader.names.intern(name);
        if loader.find(id).is_none() {
            loader
                .assumptions
                .insert(Assumption::Extends { class: binary_name(file.name()), missing: binary_name(name) });
        }
    }
    check_declaration(loader, class)?;
    let this = loader.names.intern(file.name());
    match why_unloadable(loader, this) {
        Some(cause) => Err(Fault::new(format!("a supertype cannot be loaded: {cause}"))),
        None => Ok(()),
    }
}

/// The first fault among a class and its supertypes, as far as those come from the class path.
pub fn why_unloadable(loader: &mut Loader, class: NameId) -> Option<String> {
    let on_class_path = |class: &&KnownClass| class.origin == Origin::ClassPath && !class.is_stub;
    for class in loader.supertypes(class).into_iter().filter(on_class_path) {
        if let Err(fault) = check_declaration(loader, class) {
            return Some(fault.message);
        }
        if let Some(fault) = class.file.methods.iter().find_map(|method| check_override(loader, class, method).err()) {
            return Some(fault.message);
        }
    }
    None
}

fn check_declaration<'h>(loader: &mut Loader<'h>, class: &'h KnownClass) -> Checked {
    let refuse = |problem: String| Err(Fault::new(format!("`{}` {problem}", shown_class(class.file.name()))));
    let superclass = class.file.superclass_name().map(|name| (name, false));
    let interfaces = class.file.interface_names().map(|name| (name, true));
    for (name, as_interface) in superclass.into_iter().chain(interfaces) {
        let id = loader.names.intern(name);
        let Some(found) = loader.find(id) else { continue };
        let above = found.class;
        let name = || shown_class(name);
        if as_interface && !above.file.is_interface() {
            return refuse(format!("implements `{}`, which is not an interface", name()));
        }
        if !as_interface && above.file.is_interface() {
            return refuse(format!("extends the interface `{}`", name()));
        }
        if above.file.flags.contains(Access::FINAL) {
            return refuse(format!("extends the final class `{}`", name()));
        }
        if !above.file.flags.contains(Access::PUBLIC) && above.package() != class.package() {
            return refuse(format!("cannot access its supertype `{}`, which is private to another package", name()));
        }
        if loader.hierarchy.is_hidden_from(above, class) {
            let refusal = refuse(format!("cannot access its supertype `{}`, which the JDK does not export", name()));
            return refusal.map_err(|fault| fault.with_hint(hint::NOT_EXPORTED));
        }
        if !permits(above, class) {
            return refuse(format!("is not among the subclasses that the sealed `{}` permits", name()));
        }
    }
    check_acyclic(loader, class)
}

fn permits(sealed: &KnownClass, class: &KnownClass) -> bool {
    let file = &sealed.file;
    if file.version < Version::java(17) {
        return true;
    }
    let Some(mut at) = file.find(file.attributes(), b"PermittedSubclasses") else { return true };
    let permitted = at.table(|at| at.constant_id()).unwrap_or_default();
    let is_listed = permitted.iter().any(|&id| file.class_name(id) == Some(class.file.name()));
    let can_be_named = class.file.flags.contains(Access::PUBLIC) || class.package() == sealed.package();
    is_listed && can_be_named
}

/// Walks up from the class without going through it again.
fn check_acyclic<'h>(loader: &mut Loader<'h>, class: &'h KnownClass) -> Checked {
    let name = || shown_class(class.file.name());
    let mut seen = FxHashSet::default();
    let mut pending = vec![class];
    while let Some(below) = pending.pop() {
        for above in below.file.superclass_name().into_iter().chain(below.file.interface_names()) {
            if above == class.file.name() {
                return Err(Fault::new(format!("the supertypes of `{}` run in a cycle", name())));
            }
            let above = loader.names.intern(above);
            if seen.insert(above) {
                pending.extend(loader.find(above).map(|found| found.class));
            }
        }
        if seen.len() > limits::CLASS_DEPTH {
            let mut fault =
                Fault::new(format!("`{}` has more supertypes than the limit of {}", name(), limits::CLASS_DEPTH));
            fault.kind = Kind::Limit;
            return Err(fault);
        }
    }
    Ok(())
}

/// A method must not override a final one that its class can see.
pub fn check_override<'h>(loader: &mut Loader<'h>, class: &'h KnownClass, method: &MemberInfo) -> Checked {
    let file = &class.file;
    let Some(superclass) = file.superclass_name() else { return Ok(()) };
    if method.flags.intersects(Access::PRIVATE | Access::STATIC) || file.text(method.name).starts_with(b"<") {
        return Ok(());
    }
    let key = MemberKey::of(file, method);
    let final_in = |_, above: &'h KnownClass| {
        let inherited = above.methods().find(&above.file, key)?;
        let is_visible = inherited.flags.intersects(Access::PUBLIC | Access::PROTECTED)
            || !inherited.flags.contains(Access::PRIVATE) && above.package() == class.package();
        (inherited.flags.contains(Access::FINAL) && is_visible).then(|| above.show_member(inherited))
    };
    let superclass = loader.names.intern(superclass);
    match loader.search_up(superclass, final_in) {
        Ok(inherited) => Err(Fault::new(format!("`{}` overrides the final `{inherited}`", class.show_member(method)))),
        Err(_) => Ok(()),
    }
}
