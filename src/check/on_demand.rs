//! The class files among the inputs as a source of classes, for a check that looks at few of them.
//!
//! A class's declarations are translated when it is first named, and its code when one of its methods is first read.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::translation::untranslatable;
use crate::classfile::{self, ClassSet, Workspace};
use crate::diagnostic::Diagnostic;
use crate::jvm::ClassVerdict;
use crate::program::{Class, ClassSource, Code, CodeStore, Detail, LazyCode, MethodFlags, Origin, Symbol};

pub struct OnDemand(Arc<Files>);

struct Files {
    class_files: Arc<ClassSet>,
    /// By the place of the file, the methods that the JVM rejects; `None` if it rejects the class.
    rejected_methods: Vec<Option<FixedBitSet>>,
    /// By the place of the file, its class with code and then those of its lambdas.
    translated: Vec<OnceLock<Vec<Class>>>,
    failures: Mutex<FxHashMap<usize, Diagnostic>>,
}

thread_local! {
    static WORKSPACE: std::cell::RefCell<Workspace> = Default::default();
}

impl OnDemand {
    pub fn new(class_files: &Arc<ClassSet>, verdicts: &[ClassVerdict]) -> Self {
        let rejected = |verdict: &ClassVerdict| verdict.is_well_formed.then(|| verdict.rejected_methods.clone());
        Self(Arc::new(Files {
            class_files: Arc::clone(class_files),
            rejected_methods: verdicts.iter().map(rejected).collect(),
            translated: verdicts.iter().map(|_| OnceLock::new()).collect(),
            failures: Mutex::default(),
        }))
    }

    /// The classes that were asked for and could not be translated, in their order.
    pub fn failures(&self) -> Vec<Diagnostic> {
        let failures = self.0.failures.lock().unwrap_or_else(PoisonError::into_inner);
        let mut failures: Vec<_> = failures.iter().collect();
        failures.sort_by_key(|&(&place, _)| place);
        failures.into_iter().map(|(_, failure)| failure.clone()).collect()
    }

    fn declarations(&self, place: usize) -> Option<Class> {
        let rejected = self.0.rejected_methods[place].as_ref()?;
        let mut class = self.0.translate(place, |_| false).into_iter().next()?;
        let files = Arc::clone(&self.0);
        let store: CodeStore = Arc::new(move |method| files.code(place, method));
        for (position, method) in class.methods.iter_mut().enumerate() {
            if !method.flags.intersects(MethodFlags::ABSTRACT | MethodFlags::NATIVE) && !rejected.contains(position) {
                method.flags |= MethodFlags::INT_BOOLEANS;
                method.code = Some(LazyCode::stored(Arc::clone(&store), position));
            }
        }
        Some(class)
    }
}

impl Files {
    fn place_of(&self, class: &str) -> Option<usize> {
        self.class_files.place_of(class.replace('.', "/").as_bytes())
    }

    /// Empty after a failure.
    fn translate(&self, place: usize, wants_code: impl Fn(usize) -> bool) -> Vec<Class> {
        let found = &self.class_files.classes()[place];
        let translated = WORKSPACE.with_borrow_mut(|workspace| {
            classfile::translate_with(&found.file, Detail::Everything, wants_code, workspace)
        });
        translated.unwrap_or_else(|fault| {
            self.failures.lock().unwrap_or_else(PoisonError::into_inner).insert(place, untranslatable(found, &fault));
            Vec::new()
        })
    }

    fn with_code(&self, place: usize) -> &[Class] {
        let Some(rejected) = &self.rejected_methods[place] else { return &[] };
        self.translated[place].get_or_init(|| self.translate(place, |method| !rejected.contains(method)))
    }

    /// A method whose class could not be translated has no instructions.
    fn code(&self, place: usize, method: usize) -> Code {
        let code = self.with_code(place).first().and_then(|class| class.methods[method].code.as_deref());
        code.cloned().unwrap_or_default()
    }
}

impl ClassSource for OnDemand {
    fn origin(&self) -> Origin {
        Origin::Input
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        if let Some(place) = self.0.place_of(name.as_str()) {
            return Ok(self.declarations(place));
        }
        let host = name.as_str().rsplit_once("$$Lambda$").and_then(|(host, _)| self.0.place_of(host));
        Ok(host.and_then(|host| self.0.with_code(host).iter().find(|class| class.name == name).cloned()))
    }

    fn has_package(&self, package: &str) -> bool {
        self.0.class_files.has_package(package)
    }
}
