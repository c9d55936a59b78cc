//! Format checking (JVMS 4.8): all that makes a `ClassFormatError`, by the rules of the file's version.

mod attributes;
mod code;
mod constants;
mod flags;
mod spelling;

use rustc_hash::FxHashSet;

use self::spelling::{Spelling, Spellings};
use super::fault::{Checked, Fault, require, shown, shown_class};
use crate::classfile::{Access, ClassFile, CodeAttribute, ConstantId, MemberInfo, PoolEntry, Version};

/// The slots that a method's arguments may take, `this` included.
const ARGUMENT_SLOTS: usize = 255;
/// From Java 12 on, the minor version of a class that uses preview features.
const PREVIEW: u16 = u16::MAX;

/// What one thread keeps from one class file to the next.
#[derive(Default)]
pub struct Buffers {
    spellings: Spellings,
    variables: Vec<code::Variable>,
}

/// The format check of one class file.
pub struct Format<'a, 'h> {
    file: &'h ClassFile,
    buffers: &'a mut Buffers,
}

/// A method that has passed.
pub struct WellFormedMethod<'h> {
    /// Those that count: a static initialiser's other flags are ignored.
    pub flags: Access,
    pub code: Option<CodeAttribute<'h>>,
}

impl<'a, 'h> Format<'a, 'h> {
    pub fn new(file: &'h ClassFile, buffers: &'a mut Buffers) -> Self {
        buffers.spellings.restart(file);
        Self { file, buffers }
    }

    /// Everything but the members. The other checks rely on this one for the constants.
    pub fn check_class(&mut self) -> Checked {
        let file = self.file;
        if self.since(12) && !matches!(file.minor_version, 0 | PREVIEW) {
            return Err(Fault::new(format!(
                "version {}.{} has an illegal minor version",
                file.version.0, file.minor_version
            )));
        }
        self.check_constants()?;
        require(!file.has_module_flag(), "the class has the flag of a module")?;
        flags::check_class(file.flags, file.version)?;
        self.check_supertypes()?;
        self.check_class_attributes()
    }

    fn check_supertypes(&self) -> Checked {
        let file = self.file;
        let is_array = |name: &[u8]| name.starts_with(b"[");
        require(!is_array(file.name()), "the class has the name of an array type")?;
        match file.superclass_name() {
            None => require(file.name() == b"java/lang/Object", "only `java.lang.Object` has no superclass")?,
            Some(name) if file.is_interface() && name != b"java/lang/Object" => {
                let found = shown_class(name);
                return Err(Fault::new(format!(
                    "expected `java.lang.Object` as the superclass of an interface, found `{found}`"
                )));
            }
            Some(name) => require(!is_array(name), "the superclass is an array type")?,
        }
        let mut seen = FxHashSet::default();
        for name in file.interface_names() {
            require(!is_array(name), "an interface of the class is an array type")?;
            if file.interfaces.len() > 1 && !seen.insert(name) {
                return Err(Fault::new(format!("the interface `{}` is named twice", shown_class(name))));
            }
        }
        Ok(())
    }

    pub fn check_field(&mut self, field: &MemberInfo) -> Checked {
        flags::check_field(field.flags, self.file)?;
        self.spelled(field.name, Spelling::FieldName)?;
        self.spelled(field.descriptor, Spelling::FieldDescriptor)?;
        self.check_field_attributes(field)
    }

    pub fn check_method(&mut self, method: &MemberInfo) -> Checked<WellFormedMethod<'h>> {
        self.check_method_name_and_type(method.name, method.descriptor)?;
        let name = self.file.text(method.name);
        let flags = flags::check_method(method.flags, name, self.file)?;
        let descriptor = self.file.text(method.descriptor);
        let argument_slots = spelling::parameter_slots(descriptor) + usize::from(!flags.contains(Access::STATIC));
        if argument_slots > ARGUMENT_SLOTS {
            return Err(Fault::new(format!(
                "the arguments take {argument_slots} slots, and the most is {ARGUMENT_SLOTS}"
            )));
        }

        let contents = self.check_method_attributes(method)?;
        let has_body = !flags.intersects(Access::ABSTRACT | Access::NATIVE);
        require(has_body || contents.is_none(), "the method is abstract or native, but has code")?;
        require(!has_body || contents.is_some(), "the method is neither abstract nor native, but has no code")?;
        let code = contents.map(|contents| self.check_code(contents, argument_slots)).transpose()?;
        Ok(WellFormedMethod { flags, code })
    }

    fn check_method_name_and_type(&mut self, name: ConstantId, descriptor: ConstantId) -> Checked {
        self.spelled(name, Spelling::MethodName)?;
        self.spelled(descriptor, Spelling::MethodDescriptor)?;
        let name = self.file.text(name);
        if !name.starts_with(b"<") {
            return Ok(());
        }
        let descriptor = self.file.text(descriptor);
        let takes_nothing = name != b"<clinit>" || !self.since(7) || descriptor == b"()V";
        if !descriptor.ends_with(b")V") || !takes_nothing {
            return Err(Fault::new(format!("`{}` cannot have the descriptor `{}`", shown(name), shown(descriptor))));
        }
        Ok(())
    }

    fn since(&self, release: u16) -> bool {
        self.file.version >= Version::java(release)
    }

    /// The constant is text that is spelled as this kind of name or descriptor.
    #[inline]
    fn spelled(&mut self, id: ConstantId, spelling: Spelling) -> Checked {
        self.buffers.spellings.check(self.file, id, spelling)
    }

    fn expect_text(&self, id: ConstantId) -> Checked {
        self.expect(id, self.file.utf8(id).is_some(), "text")
    }

    fn expect_class(&self, id: ConstantId) -> Checked {
        self.expect(id, matches!(self.file.constant(id), PoolEntry::Class(_)), "a class")
    }

    #[inline]
    fn expect(&self, id: ConstantId, fits: bool, expected: &str) -> Checked {
        if fits { Ok(()) } else { Err(wrong_constant(self.file, id, expected)) }
    }
}

#[cold]
pub fn wrong_constant(file: &ClassFile, id: ConstantId, expected: &str) -> Box<Fault> {
    Fault::new(format!("expected {expected} as constant #{}, found {}", id.0, constants::describe(file.constant(id))))
}
