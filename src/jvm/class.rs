//! Takes one class file through the checks, and turns its faults into diagnostics.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::{Checked, Fault, shown};
use super::format::{self, Format, WellFormedMethod};
use super::hierarchy::{Hierarchy, KnownClass};
use super::loader::Loader;
use super::method::{Budget, Method};
use super::references::References;
use super::{ClassVerdict, checking, inference, listing, supertypes};
use crate::classfile::bytecode::Bytecode;

use crate::classfile::{self, ClassFile, CodeAttribute, Descriptors, MemberInfo, Version, binary_name};
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::program::{Origin, Symbol};
use crate::verifier::Assumption;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verification {
    TypeChecking,
    Inference,
}

/// One thread's tables and buffers.
pub struct Worker<'h> {
    code: CodeChecker<'h>,
    format: format::Buffers,
    is_notable: fn(&ClassFile) -> bool,
    /// The classes beyond the inputs that have been put to that test, by address.
    looked_at: FxHashSet<usize>,
    pub notable_classes: Vec<Symbol>,
    /// For the supertypes on the class path that have been checked, by address.
    supertype_faults: FxHashMap<usize, Option<Diagnostic>>,
}

struct CodeChecker<'h> {
    loader: Loader<'h>,
    references: References<'h>,
    bytecode: Bytecode,
    checking: checking::Buffers,
    /// Of the class at hand, if it has a fault: whether that lies in the format of its frames.
    first_fault_is_in_format: Option<bool>,
}

/// A method that has passed the format check, with its place in the file.
struct Candidate<'h> {
    place: usize,
    info: &'h MemberInfo,
    well_formed: WellFormedMethod<'h>,
}

impl<'h> Worker<'h> {
    pub fn new(hierarchy: &'h Hierarchy<'h>, is_notable: fn(&ClassFile) -> bool) -> Self {
        let code = CodeChecker {
            loader: Loader::new(hierarchy),
            references: References::default(),
            bytecode: Bytecode::default(),
            checking: checking::Buffers::default(),
            first_fault_is_in_format: None,
        };
        Self {
            code,
            format: format::Buffers::default(),
            is_notable,
            looked_at: FxHashSet::default(),
            notable_classes: Vec::new(),
            supertype_faults: FxHashMap::default(),
        }
    }

    pub fn into_assumptions(self) -> FxHashSet<Assumption> {
        self.code.loader.assumptions
    }

    pub fn check(&mut self, input: &'h KnownClass) -> ClassVerdict {
        let mut verdict = self.check_alone(input);
        self.look_for_notable_classes(input);
        if verdict.is_well_formed {
            verdict.diagnostics.extend(self.check_supertypes_on_class_path(input));
        }
        verdict
    }

    /// The JVM links a class's supertypes before the class, so it fails if one of those does.
    fn check_supertypes_on_class_path(&mut self, input: &'h KnownClass) -> Option<Diagnostic> {
        if !self.code.loader.hierarchy.has_class_path() {
            return None;
        }
        let name = self.code.loader.names.intern(input.file.name());
        for above in self.code.loader.supertypes(name) {
            if above.origin != Origin::ClassPath || above.is_stub {
                continue;
            }
            let address = std::ptr::from_ref(above).addr();
            if !self.supertype_faults.contains_key(&address) {
                let fault = self.check_alone(above).diagnostics.into_iter().find(|fault| fault.kind == Kind::Jvm);
                self.supertype_faults.insert(address, fault);
            }
            if let Some(fault) = &self.supertype_faults[&address] {
                let message =
                    format!("the JVM refuses the supertype `{}`, on the class path", binary_name(above.file.name()));
                let refusal = Diagnostic::error(Kind::Jvm, place_of_class(&input.file), message);
                return Some(refusal.with_note(Some(fault.place.clone()), &fault.message));
            }
        }
        None
    }

    fn check_alone(&mut self, class: &'h KnownClass) -> ClassVerdict {
        let file = &*class.file;
        let mut verdict = ClassVerdict::default();
        let mut format = Format::new(file, &mut self.format);
        if let Err(fault) = format.check_class() {
            verdict.diagnostics.push(diagnostic(*fault, place_of_class(file)));
            return verdict;
        }
        let mut faults = check_declarations(&mut format, &mut self.code.loader, class);
        verdict.is_well_formed = faults.is_empty();
        verdict.diagnostics.extend(faults.drain(..).map(|fault| diagnostic(fault, place_of_class(file))));

        let mut candidates = Vec::with_capacity(file.methods.len());
        for (place, info) in file.methods.iter().enumerate() {
            let checked = format.check_method(info).and_then(|well_formed| {
                supertypes::check_override(&mut self.code.loader, class, info)?;
                Ok(well_formed)
            });
            match checked {
                Ok(well_formed) => candidates.push(Candidate { place, info, well_formed }),
                Err(fault) => {
                    verdict.rejected_methods.grow_and_insert(place);
                    verdict.diagnostics.push(diagnostic(*fault, place_of_method(file, info)));
                }
            }
        }
        self.code.check_methods(class, &candidates, &mut verdict);

        verdict
    }

    fn look_for_notable_classes(&mut self, input: &KnownClass) {
        if (self.is_notable)(&input.file) {
            self.notable_classes.push(binary_name(input.file.name()));
        }
        for used in self.code.references.used_classes().filter(|class| class.origin == Origin::ClassPath) {
            let is_new = self.looked_at.insert(std::ptr::from_ref(used).addr());
            // A stub has lost the annotations that would tell.
            if is_new && (used.is_stub || (self.is_notable)(&used.file)) {
                self.notable_classes.push(binary_name(used.file.name()));
            }
        }
    }
}

/// The faults of the supertypes and the fields, and members that are declared twice.
fn check_declarations<'h>(format: &mut Format<'_, 'h>, loader: &mut Loader<'h>, class: &'h KnownClass) -> Vec<Fault> {
    let file = &*class.file;
    let mut faults = Vec::new();
    if let Err(fault) = supertypes::check(loader, class) {
        faults.push(*fault);
    }
    for field in &file.fields {
        if let Err(fault) = format.check_field(field) {
            faults.push(*fault.within(format_args!("the field `{}`", shown(file.text(field.name)))));
        }
    }
    for (noun, members) in [("field", class.fields()), ("method", class.methods())] {
        if let Some(member) = &members.duplicate {
            faults.push(*Fault::new(format!("the {noun} `{}` is declared twice", class.show_member(member))));
        }
    }
    faults
}

impl<'h> CodeChecker<'h> {
    fn check_methods(&mut self, class: &'h KnownClass, methods: &[Candidate<'h>], verdict: &mut ClassVerdict) {
        self.references.restart(class);
        let version = class.file.version;
        let verification =
            if version < Version::java(6) { Verification::Inference } else { Verification::TypeChecking };
        self.first_fault_is_in_format = None;
        let mut code = self.verify_all(class, methods, verification);
        // A class of Java 6 whose frames are wrong or absent gets a second chance.
        if version == Version::java(6) && self.first_fault_is_in_format == Some(false) {
            code = self.verify_all(class, methods, Verification::Inference);
        }
        verdict.diagnostics.append(&mut code.diagnostics);
        verdict.rejected_methods.union_with(&code.rejected_methods);
        verdict.methods_with_monitors = code.methods_with_monitors;
        verdict.instructions = code.instructions;
    }

    fn verify_all(
        &mut self,
        class: &'h KnownClass,
        methods: &[Candidate<'h>],
        verification: Verification,
    ) -> ClassVerdict {
        let file = &*class.file;
        let mut verdict = ClassVerdict::default();
        for method in methods {
            let Some(attribute) = method.well_formed.code else { continue };
            let decoded = self.bytecode.decode(&attribute);
            let is_decoded = decoded.is_ok();
            let result = match decoded {
                Ok(()) => self.verify(class, method, attribute, verification),
                Err(undecodable) => Err(Fault::new(undecodable.cause).at(undecodable.offset)),
            };
            verdict.instructions += self.bytecode.steps.len();
            let Err(fault) = result else {
                if self.bytecode.uses_monitors {
                    verdict.methods_with_monitors.grow_and_insert(method.place);
                }
                continue;
            };
            if fault.kind == Kind::Jvm {
                self.first_fault_is_in_format.get_or_insert(fault.is_in_format_of_frames);
            }
            verdict.rejected_methods.grow_and_insert(method.place);
            let line = attribute.line_at(file, fault.offset.unwrap_or(0));
            let place = Place { pc: fault.offset, line, ..place_of_method(file, method.info) };
            let code =
                fault.offset.filter(|_| is_decoded).and_then(|offset| listing::around(file, &self.bytecode, offset));
            verdict.diagnostics.push(diagnostic_with_code(*fault, place, code));
        }
        verdict
    }

    fn verify(
        &mut self,
        class: &'h KnownClass,
        candidate: &Candidate<'h>,
        attribute: CodeAttribute<'h>,
        verification: Verification,
    ) -> Checked {
        let file = &*class.file;
        let this = self.references.class(&mut self.loader, class, file.this)?.base;
        let signature = self.loader.names.method_signature(file.text(candidate.info.descriptor));
        self.loader.infers = verification == Verification::Inference;
        let mut method = Method {
            loader: &mut self.loader,
            references: &mut self.references,
            class,
            this,
            name: file.text(candidate.info.name),
            flags: candidate.well_formed.flags,
            signature,
            attribute,
            bytecode: &self.bytecode,
            budget: Budget::default(),
        };
        match verification {
            Verification::TypeChecking => checking::check(&mut method, &mut self.checking),
            Verification::Inference => inference::check(&mut method),
        }
    }
}

fn place_of_class(file: &ClassFile) -> Place {
    let source = file.source_file().map(|name| classfile::text(name).into());
    Place { class: Some(binary_name(file.name())), file: source, ..Place::default() }
}

fn place_of_method(file: &ClassFile, method: &MemberInfo) -> Place {
    let name = classfile::text(file.text(method.name));
    let mut descriptors = Descriptors::default();
    let selector = match descriptors.method_type(file.text(method.descriptor)) {
        Some(ty) => descriptors.selector(&name, &ty),
        None => Symbol::new(&name),
    };
    Place { method: Some(selector), ..place_of_class(file) }
}

fn diagnostic(fault: Fault, place: Place) -> Diagnostic {
    diagnostic_with_code(fault, place, None)
}

fn diagnostic_with_code(fault: Fault, place: Place, code: Option<String>) -> Diagnostic {
    let Fault { kind, message, exhibit, hint, .. } = fault;
    let mut diagnostic = Diagnostic::error(kind, place, message);
    for lines in code.into_iter().chain(exhibit) {
        diagnostic = diagnostic.with_note(None, lines);
    }
    diagnostic.hint = hint.map(str::to_owned);
    diagnostic
}
