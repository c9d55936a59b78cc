//! The legal combinations of access flags (JVMS 4.1, 4.5, 4.6). A flag counts from the version that introduced it.

use crate::classfile::{Access, ClassFile, Version};
use crate::jvm::fault::{Checked, Fault, require};

const VISIBILITY: Access = Access::PUBLIC.union(Access::PROTECTED).union(Access::PRIVATE);

/// The names of the bits, from the lowest, for each kind of declaration.
const OF_CLASSES: &str =
    "public private protected static final super - - - interface abstract - synthetic annotation enum";
const OF_FIELDS: &str = "public private protected static final - volatile transient - - - - synthetic - enum";
const OF_METHODS: &str =
    "public private protected static final synchronized bridge varargs native - abstract strictfp synthetic";

struct Declared {
    flags: Access,
    names: &'static str,
}

impl Declared {
    #[inline]
    fn forbid(&self, subject: &str, forbidden: Access) -> Checked {
        let present = self.flags & forbidden;
        if present.is_empty() { Ok(()) } else { Err(self.fault(subject, "cannot be", present)) }
    }

    #[inline]
    fn demand(&self, subject: &str, needed: Access) -> Checked {
        let absent = needed - self.flags;
        if absent.is_empty() { Ok(()) } else { Err(self.fault(subject, "must be", absent)) }
    }

    fn check_visibility(&self, subject: &str) -> Checked {
        let visibility = self.flags & VISIBILITY;
        if visibility.bits().count_ones() <= 1 {
            Ok(())
        } else {
            Err(self.fault(subject, "cannot be both", visibility))
        }
    }

    #[cold]
    fn fault(&self, subject: &str, verb: &str, flags: Access) -> Box<Fault> {
        let named = self.names.split(' ').enumerate().filter(|&(bit, _)| flags.bits() >> bit & 1 == 1);
        let names: Vec<_> = named.map(|(_, name)| format!("`{name}`")).collect();
        Fault::new(format!("{subject} {verb} {}", names.join(" and ")))
    }
}

fn if_since(version: Version, release: u16, flags: Access) -> Access {
    if version >= Version::java(release) { flags } else { Access::empty() }
}

/// Also for the flags of an entry of `InnerClasses`.
pub fn check_class(flags: Access, version: Version) -> Checked {
    let declared = Declared { flags, names: OF_CLASSES };
    if flags.contains(Access::INTERFACE) {
        declared.demand("an interface", if_since(version, 6, Access::ABSTRACT))?;
        return declared.forbid("an interface", Access::FINAL | if_since(version, 5, Access::SUPER | Access::ENUM));
    }
    if flags.contains(Access::ABSTRACT) {
        declared.forbid("an abstract class", Access::FINAL)?;
    }
    declared.forbid("a class that is no interface", if_since(version, 5, Access::ANNOTATION))
}

pub fn check_field(flags: Access, file: &ClassFile) -> Checked {
    let declared = Declared { flags, names: OF_FIELDS };
    declared.check_visibility("a field")?;
    if flags.contains(Access::FINAL) {
        declared.forbid("a final field", Access::VOLATILE)?;
    }
    if file.is_interface() {
        declared.demand("a field of an interface", Access::PUBLIC | Access::STATIC | Access::FINAL)?;
        declared.forbid("a field of an interface", Access::TRANSIENT | if_since(file.version, 5, Access::ENUM))?;
    }
    Ok(())
}

/// Gives the flags that count.
pub fn check_method(flags: Access, name: &[u8], file: &ClassFile) -> Checked<Access> {
    let declared = Declared { flags, names: OF_METHODS };
    let version = file.version;
    if name == b"<clinit>" {
        declared.demand("a static initialiser", if_since(version, 7, Access::STATIC))?;
        return Ok(Access::STATIC);
    }
    // `strictfp` lost its meaning in Java 17.
    let strict = if version < Version::java(17) { Access::STRICT } else { Access::empty() };
    if flags.contains(Access::ABSTRACT) {
        let needs_body = Access::STATIC | Access::FINAL | Access::NATIVE;
        declared.forbid("an abstract method", needs_body | if_since(version, 5, Access::SYNCHRONIZED | strict))?;
    }
    if file.is_interface() {
        require(name != b"<init>", "an interface cannot have a constructor")?;
        check_interface_method(&declared, version)?;
        return Ok(flags);
    }

    declared.check_visibility("a method")?;
    if flags.contains(Access::ABSTRACT) {
        declared.forbid("an abstract method", Access::PRIVATE)?;
    }
    if name == b"<init>" {
        let forbidden = Access::STATIC | Access::FINAL | Access::SYNCHRONIZED | Access::NATIVE | Access::ABSTRACT;
        declared.forbid("a constructor", forbidden | if_since(version, 5, Access::BRIDGE))?;
    }
    Ok(flags)
}

fn check_interface_method(declared: &Declared, version: Version) -> Checked {
    if version < Version::java(8) {
        let subject = "before Java 8, a method of an interface";
        declared.demand(subject, Access::PUBLIC | Access::ABSTRACT)?;
        return declared.forbid(subject, if_since(version, 5, Access::PRIVATE | Access::PROTECTED));
    }
    let subject = "a method of an interface";
    declared.forbid(subject, Access::PROTECTED | Access::FINAL | Access::SYNCHRONIZED | Access::NATIVE)?;
    declared.check_visibility(subject)?;
    if declared.flags.contains(Access::ABSTRACT) || !declared.flags.contains(Access::PRIVATE) {
        declared.demand(subject, Access::PUBLIC)?;
    }
    Ok(())
}
