//! All the classes that a check can see, by name. The threads share it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use elsa::sync::FrozenMap;

use super::fault::shown;
use super::members::MemberIndex;
use super::{modules, stub};
use crate::classfile::{ClassFile, ClassSet, MemberInfo, binary_name, text};
use crate::program::{Class, ClassSource, Origin, Program};

pub struct KnownClass {
    pub file: Arc<ClassFile>,
    pub origin: Origin,
    /// Whether the file was made up from a class that came as source, assembly or a container.
    pub is_stub: bool,
    fields: OnceLock<MemberIndex>,
    methods: OnceLock<MemberIndex>,
}

impl KnownClass {
    fn new(file: Arc<ClassFile>, origin: Origin, is_stub: bool) -> Self {
        Self { file, origin, is_stub, fields: OnceLock::new(), methods: OnceLock::new() }
    }

    pub fn fields(&self) -> &MemberIndex {
        self.fields.get_or_init(|| MemberIndex::of(&self.file, &self.file.fields))
    }

    pub fn methods(&self) -> &MemberIndex {
        self.methods.get_or_init(|| MemberIndex::of(&self.file, &self.file.methods))
    }

    /// As `java/lang`.
    pub fn package(&self) -> &[u8] {
        let name = self.file.name();
        &name[..name.iter().rposition(|&byte| byte == b'/').unwrap_or(0)]
    }

    pub fn show_member(&self, member: &MemberInfo) -> String {
        format!("{}.{}", binary_name(self.file.name()), shown(self.file.text(member.name)))
    }
}

pub struct Hierarchy<'a> {
    set: &'a ClassSet,
    /// In the order of the set.
    inputs: Vec<KnownClass>,
    program: &'a Program,
    /// `None` for a class that is missing.
    others: FrozenMap<Box<[u8]>, Box<Option<KnownClass>>>,
    /// By package: `None` if it is not the JDK's, and else whether its module hides it.
    hidden: FrozenMap<Box<[u8]>, Box<Option<bool>>>,
    load_errors: Mutex<Vec<String>>,
}

impl<'a> Hierarchy<'a> {
    pub fn new(set: &'a ClassSet, program: &'a Program) -> Self {
        let inputs =
            set.classes().iter().map(|found| KnownClass::new(found.file.clone(), Origin::Input, false)).collect();
        Self { set, inputs, program, others: FrozenMap::new(), hidden: FrozenMap::new(), load_errors: Mutex::default() }
    }

    pub fn inputs(&self) -> &[KnownClass] {
        &self.inputs
    }

    pub fn has_class_path(&self) -> bool {
        self.program.has_class_path()
    }

    pub fn find(&self, name: &[u8]) -> Option<&KnownClass> {
        if let Some(place) = self.set.place_of(name) {
            return Some(&self.inputs[place]);
        }
        match self.others.get(name) {
            Some(known) => known.as_ref(),
            None => self.others.insert(name.into(), Box::new(self.read(name))).as_ref(),
        }
    }

    /// Whether `class` lies in a package that the JDK does not export to `user`. Where the user may be part of a module
    /// itself, that depends on how it is launched, and the answer is no.
    pub fn is_hidden_from(&self, class: &KnownClass, user: &KnownClass) -> bool {
        class.origin == Origin::Jdk
            && !self.set.has_module
            && self.jdk_hides(class.package()) == Some(true)
            && self.jdk_hides(user.package()).is_none()
            && !self.set.added_exports.iter().any(|added| added.as_bytes() == class.package())
    }

    fn jdk_hides(&self, package: &[u8]) -> Option<bool> {
        if let Some(&known) = self.hidden.get(package) {
            return known;
        }
        let descriptor = self.program.sources().iter().find_map(|source| source.module_descriptor(&text(package)));
        let hides = descriptor.and_then(|descriptor| modules::hides(descriptor, package).ok());
        *self.hidden.insert(package.into(), Box::new(hides))
    }

    pub fn load_errors(&self) -> Vec<String> {
        let mut errors = self.load_errors.lock().unwrap_or_else(PoisonError::into_inner).clone();
        errors.sort();
        errors
    }

    fn read(&self, name: &[u8]) -> Option<KnownClass> {
        let symbol = binary_name(name);
        if self.program.is_input(symbol) {
            return stub_of(self.program.class(symbol)?, Origin::Input);
        }
        for source in self.program.sources() {
            match read_from(&**source, name) {
                Ok(None) => {}
                Ok(class) => return class,
                Err(message) => self.load_errors.lock().unwrap_or_else(PoisonError::into_inner).push(message),
            }
        }
        None
    }
}

fn read_from(source: &dyn ClassSource, name: &[u8]) -> Result<Option<KnownClass>, String> {
    if !source.holds_class_files() {
        let class = source.load(binary_name(name))?;
        return Ok(class.and_then(|class| stub_of(&class, source.origin())));
    }
    let path = text(name);
    let Some(bytes) = source.class_file(&path)? else { return Ok(None) };
    let file = ClassFile::parse(bytes.into()).map_err(|fault| format!("{path}.class, on the class path: {fault}"))?;
    // The JVM does not take a file that declares another class.
    Ok((file.name() == name).then(|| KnownClass::new(Arc::new(file), source.origin(), false)))
}

fn stub_of(class: &Class, origin: Origin) -> Option<KnownClass> {
    Some(KnownClass::new(Arc::new(stub::declarations_of(class)?), origin, true))
}
