//! The exceptions that the VM itself raises, with HotSpot's messages.

use std::fmt::Display;

use super::linker::java_name;
use super::null_causes::NullAccess;
use crate::compiler::{jdk_has_package, library_lacks_member};
use crate::diagnostic::{Diagnostic, Kind};
use crate::program::{LinkFault, MethodHandle, Origin, Program, Symbol, Type, names, source_name};
use crate::verifier::Refusal;

/// An exception that is yet to be allocated.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct VmException {
    pub class: Symbol,
    pub message: Option<String>,
    /// What the JDK has and the library lacks, if that is the cause.
    pub lack: Option<String>,
    /// For a `NullPointerException` that an instruction throws.
    pub null_use: Option<NullAccess>,
}

/// What was tried on null.
#[derive(Clone, Copy)]
pub enum NullUse<'p> {
    Read(Symbol),
    Assign(Symbol),
    Invoke(MethodHandle<'p>),
    InvokeByName(Symbol),
    Length,
    LoadElement,
    StoreElement,
    Throw,
    Enter,
    Exit,
}

impl VmException {
    /// An exception of a class of `java.lang`.
    pub fn new(class: &str, message: impl Display) -> Self {
        Self { message: Some(message.to_string()), ..Self::without_message(class) }
    }

    pub fn without_message(class: &str) -> Self {
        Self { class: Symbol::new(&format!("java.lang.{class}")), message: None, lack: None, null_use: None }
    }

    fn system(class: Symbol, message: String) -> Self {
        Self { class, message: Some(message), lack: None, null_use: None }
    }

    pub fn null_argument() -> Self {
        Self { class: names::null_pointer(), message: None, lack: None, null_use: None }
    }

    pub fn null(usage: NullUse) -> Self {
        let attempt = match usage {
            NullUse::Read(field) => format!("read field \"{field}\""),
            NullUse::Assign(field) => format!("assign field \"{field}\""),
            NullUse::Invoke(method) => format!("invoke \"{}\"", signature(method)),
            NullUse::InvokeByName(name) => format!("invoke \"{name}\""),
            NullUse::Length => "read the array length".into(),
            NullUse::LoadElement => "load from array".into(),
            NullUse::StoreElement => "store to array".into(),
            NullUse::Throw => "throw exception".into(),
            NullUse::Enter => "enter synchronized block".into(),
            NullUse::Exit => "exit synchronized block".into(),
        };
        let access = match usage {
            NullUse::Read(field) => NullAccess::Field(field),
            NullUse::Length => NullAccess::Length,
            NullUse::LoadElement => NullAccess::Element,
            _ => NullAccess::Other,
        };
        Self { null_use: Some(access), ..Self::system(names::null_pointer(), format!("Cannot {attempt}")) }
    }

    pub fn index(index: i32, length: usize) -> Self {
        Self::system(names::array_index(), format!("Index {index} out of bounds for length {length}"))
    }

    pub fn division_by_zero() -> Self {
        Self::system(names::arithmetic(), "/ by zero".into())
    }

    pub fn negative_length(length: i32) -> Self {
        Self::system(names::negative_array_size(), length.to_string())
    }

    pub fn array_store(value: Type) -> Self {
        Self::system(names::array_store(), java_name(value))
    }

    pub fn cast(program: &Program, from: Type, to: Type) -> Self {
        let home = |ty: Type| match ty.base_class().and_then(|class| program.origin(class)) {
            Some(Origin::Input | Origin::ClassPath | Origin::Generated) => "unnamed module of loader 'app'",
            _ => "module java.base of loader 'bootstrap'",
        };
        let source = java_name(from);
        let target = java_name(to);
        let homes = if home(from) == home(to) {
            format!("{source} and {target} are in {}", home(from))
        } else {
            format!("{source} is in {}; {target} is in {}", home(from), home(to))
        };
        Self::system(names::class_cast(), format!("class {source} cannot be cast to class {target} ({homes})"))
    }

    pub fn not_owner() -> Self {
        Self::system(names::illegal_monitor_state(), "current thread is not owner".into())
    }

    pub fn out_of_memory(message: &str) -> Self {
        Self::system(names::out_of_memory(), message.into())
    }

    pub fn heap_is_full() -> Self {
        Self::out_of_memory("Java heap space")
    }

    pub fn stack_overflow() -> Self {
        Self::without_message("StackOverflowError")
    }

    pub fn unlinkable(program: &Program, fault: LinkFault) -> Self {
        match fault {
            LinkFault::Missing(name) => {
                let cause = program.load_error(name).map_or(String::new(), |cause| format!(" ({cause})"));
                let lack = jdk_has_package(names::package_of(name.as_str())).then(|| format!("the class {name}"));
                Self { lack, ..Self::new("NoClassDefFoundError", name.as_str().replace('.', "/") + &cause) }
            }
            LinkFault::BadSupertype { class, supertype } => Self::new(
                "IncompatibleClassChangeError",
                format_args!("class {class} cannot have the supertype {supertype}"),
            ),
        }
    }

    /// A `NoSuchFieldError` or `NoSuchMethodError`, which says so if the library is to blame.
    pub fn missing_member(error: &str, program: &Program, owner: Symbol, member: Symbol, message: String) -> Self {
        let outline = program.superclasses(owner).find(|class| program.origin(class.name) == Some(Origin::Outline));
        let mut supertypes = program.superclasses(owner).chain(program.superinterfaces(owner));
        let incomplete = supertypes.find(|class| library_lacks_member(class.name.as_str(), source_name(member)));
        let lack = match (outline, incomplete) {
            (Some(class), _) => format!("the class {}", class.name),
            _ if program.origin(owner) == Some(Origin::Library) => format!("{owner}.{member}"),
            (None, Some(class)) => format!("{}.{member}", class.name),
            (None, None) => return Self::new(error, message),
        };
        let exception = Self::new(error, format_args!("{message} (jtvm's library lacks {lack})"));
        Self { lack: Some(lack), ..exception }
    }

    /// What calling a method throws that fails its verification only then.
    pub fn refused(program: &Program, refusal: &Refusal) -> Self {
        if let Some(fault) = refusal.missing.and_then(|class| program.link_fault(class)) {
            return Self::unlinkable(program, fault);
        }
        let Diagnostic { kind, message, place, .. } = &refusal.diagnostic;
        let member: Vec<_> = [place.class, place.method].into_iter().flatten().map(Symbol::as_str).collect();
        let advice = if *kind == Kind::Lock { "; `--locks off` lets it run" } else { "" };
        Self::new("VerifyError", format_args!("{}: {message}{advice}", member.join(".")))
    }

    /// What calling a method without code throws, unless it is a native method of the library.
    pub fn no_body(method: MethodHandle) -> Self {
        let native = method.flags.contains(crate::program::MethodFlags::NATIVE);
        Self::new(if native { "UnsatisfiedLinkError" } else { "AbstractMethodError" }, signature(method))
    }
}

fn signature(method: MethodHandle) -> String {
    describe_method(Type::class(method.class.name), method.name, &method.parameters)
}

/// As HotSpot's messages name a method.
pub(super) fn describe_method(owner: Type, selector: Symbol, parameters: &[Type]) -> String {
    let parameters: Vec<_> = parameters.iter().copied().map(describe_type).collect();
    format!("{}.{}({})", describe_type(owner), source_name(selector), parameters.join(", "))
}

pub(super) fn describe_type(ty: Type) -> String {
    match ty.base_class() {
        Some(class) if class == names::object() || class == names::string() => ty.to_string().replace("java.lang.", ""),
        _ => ty.to_string(),
    }
}
