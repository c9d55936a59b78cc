//! The constant pool (JVMS 4.4): every entry, whether or not anything uses it.

use super::Format;
use super::spelling::{Spelling, is_modified_utf8};
use crate::classfile::{ConstantId, MemberKind, PoolEntry};
use crate::jvm::fault::{Checked, Fault, require, shown};

/// The kinds of method handle (JVMS 5.4.3.5).
const GET_FIELD: u8 = 1;
const PUT_STATIC: u8 = 4;
const INVOKE_VIRTUAL: u8 = 5;
const INVOKE_STATIC: u8 = 6;
const INVOKE_SPECIAL: u8 = 7;
const NEW: u8 = 8;
const INVOKE_INTERFACE: u8 = 9;

impl<'h> Format<'_, 'h> {
    pub(super) fn check_constants(&mut self) -> Checked {
        let bootstraps = self.file.find(self.file.attributes(), b"BootstrapMethods");
        let bootstraps = bootstraps.map_or(0, |mut contents| contents.be_u16().unwrap_or_default());
        for id in self.file.constant_ids() {
            self.check_constant(id, bootstraps).map_err(|fault| fault.within(format_args!("constant #{}", id.0)))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn check_constant(&mut self, id: ConstantId, bootstraps: u16) -> Checked {
        let entry = self.file.constant(id);
        match entry {
            PoolEntry::Unusable
            | PoolEntry::Integer(_)
            | PoolEntry::Float(_)
            | PoolEntry::Long(_)
            | PoolEntry::Double(_) => Ok(()),
            PoolEntry::Utf8(bytes) => {
                require(is_modified_utf8(bytes, self.file.version), "its text is not modified UTF-8")
            }
            PoolEntry::Class(name) => self.spelled(name, Spelling::ClassName),
            PoolEntry::String(text) => self.expect_text(text),
            PoolEntry::NameAndType { name, descriptor } if self.file.text(descriptor).starts_with(b"(") => {
                self.check_method_name_and_type(name, descriptor)
            }
            PoolEntry::NameAndType { name, descriptor } => {
                self.spelled(name, Spelling::FieldName)?;
                self.spelled(descriptor, Spelling::FieldDescriptor)
            }
            PoolEntry::Member { kind, class, name_and_type } => {
                self.expect_class(class)?;
                let name = self.name_of(name_and_type, kind != MemberKind::Field)?;
                require(kind != MemberKind::Method || name != b"<clinit>", "a static initialiser cannot be referred to")
            }
            PoolEntry::MethodType(descriptor) => {
                self.needs_release(entry, 7)?;
                self.spelled(descriptor, Spelling::MethodDescriptor)
            }
            PoolEntry::MethodHandle { kind, member } => {
                self.needs_release(entry, 7)?;
                self.check_method_handle(kind, member)
            }
            PoolEntry::Dynamic { bootstrap, name_and_type } | PoolEntry::CallSite { bootstrap, name_and_type } => {
                let is_call = matches!(entry, PoolEntry::CallSite { .. });
                self.needs_release(entry, if is_call { 7 } else { 11 })?;
                self.name_of(name_and_type, is_call)?;
                if bootstrap >= bootstraps {
                    return Err(Fault::new(format!("there is no bootstrap method {bootstrap}")));
                }
                Ok(())
            }
            PoolEntry::ModuleOrPackage(_) => {
                Err(Fault::new("only a module's descriptor can name a module or a package"))
            }
        }
    }

    fn needs_release(&self, entry: PoolEntry, release: u16) -> Checked {
        if self.since(release) {
            return Ok(());
        }
        let version = self.file.version.0;
        Err(Fault::new(format!("{} needs Java {release}, and the class has version {version}", describe(entry))))
    }

    /// The name in a name and type, which is a method's or else a field's. Its spelling is checked in its own turn.
    fn name_of(&self, id: ConstantId, is_method: bool) -> Checked<&'h [u8]> {
        let Some((name, descriptor)) = self.file.name_and_type(id) else {
            return Err(super::wrong_constant(self.file, id, "a name and type"));
        };
        if descriptor.starts_with(b"(") != is_method {
            let expected = if is_method { "a method" } else { "a field" };
            return Err(Fault::new(format!("expected the descriptor of {expected}, found `{}`", shown(descriptor))));
        }
        Ok(name)
    }

    fn check_method_handle(&self, kind: u8, member: ConstantId) -> Checked {
        let PoolEntry::Member { kind: found, name_and_type, .. } = self.file.constant(member) else {
            return self.expect(member, false, "a field or method");
        };
        match kind {
            GET_FIELD..=PUT_STATIC => return self.expect(member, found == MemberKind::Field, "a field"),
            INVOKE_STATIC | INVOKE_SPECIAL if self.since(8) => {
                self.expect(member, found != MemberKind::Field, "a method")?
            }
            INVOKE_VIRTUAL..=NEW => self.expect(member, found == MemberKind::Method, "a class's method")?,
            INVOKE_INTERFACE => {
                return self.expect(member, found == MemberKind::InterfaceMethod, "an interface's method");
            }
            _ => return Err(Fault::new(format!("there is no kind of method handle {kind}"))),
        }
        let names_constructor = self.name_of(name_and_type, true)? == b"<init>";
        require(
            names_constructor == (kind == NEW),
            "exactly the method handles of the kind `newInvokeSpecial` name `<init>`",
        )
    }
}

pub fn describe(entry: PoolEntry) -> &'static str {
    match entry {
        PoolEntry::Unusable => "that there is none",
        PoolEntry::Utf8(_) => "text",
        PoolEntry::Integer(_) => "an `int`",
        PoolEntry::Float(_) => "a `float`",
        PoolEntry::Long(_) => "a `long`",
        PoolEntry::Double(_) => "a `double`",
        PoolEntry::Class(_) => "a class",
        PoolEntry::String(_) => "a string",
        PoolEntry::Member { kind: MemberKind::Field, .. } => "a field",
        PoolEntry::Member { kind: MemberKind::Method, .. } => "a class's method",
        PoolEntry::Member { kind: MemberKind::InterfaceMethod, .. } => "an interface's method",
        PoolEntry::NameAndType { .. } => "a name and type",
        PoolEntry::MethodHandle { .. } => "a method handle",
        PoolEntry::MethodType(_) => "a method type",
        PoolEntry::Dynamic { .. } => "a dynamic constant",
        PoolEntry::CallSite { .. } => "a call site",
        PoolEntry::ModuleOrPackage(_) => "a module or package",
    }
}
