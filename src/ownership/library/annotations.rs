//! Reads the annotations of the package `jtvm.rules`, whose Java source says what each of them means.

use bitflags::bitflags;

use crate::ownership::obligations::Callbacks;
use crate::program::{Annotation, AnnotationValue, Class};

bitflags! {
    /// What a library method does: the constants of `jtvm.rules.Effect`, by their names.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct Effects: u32 {
        const READS = 1 << 0;
        const WRITES = 1 << 1;
        const WRITES_ARGUMENTS = 1 << 2;
        const VIEW = 1 << 3;
        const PRINTS = 1 << 4;
        const PRINTS_ELEMENTS = 1 << 5;
        const COMPARES = 1 << 6;
        const COMPARES_VALUES = 1 << 7;
        const INSPECTS_RECEIVER = 1 << 8;
        const BLOCKS = 1 << 9;
        const WAITS = 1 << 10;
        const STARTS = 1 << 11;
        const OPEN = 1 << 12;
        const REFUSED = 1 << 13;
        const LOCKS_RECEIVER = 1 << 14;
        const LOCKS_STREAM = 1 << 15;
        const PRINTS_UNDER_LOCK = 1 << 16;
    }
}

bitflags! {
    /// What a library class is like: the constants of `jtvm.rules.Trait`, by their names.
    #[derive(Clone, Copy, Default)]
    pub struct Traits: u8 {
        const VALUE = 1 << 0;
        const THREAD_SAFE = 1 << 1;
        const FUNCTIONAL = 1 << 2;
        const EXTENSIBLE = 1 << 3;
    }
}

/// A class's `@Rules`.
#[derive(Default)]
pub struct ClassRules {
    pub traits: Traits,
    /// The selectors of the concrete methods that a program may override.
    pub overridable: Vec<String>,
    pub calls: Vec<CallRule>,
}

/// One `@Calls`.
pub struct CallRule {
    /// Names, selectors or `*`.
    pub methods: Vec<String>,
    pub effects: Effects,
}

impl Effects {
    pub fn callbacks(self) -> Callbacks {
        let mut callbacks = Callbacks::empty();
        callbacks.set(Callbacks::PRINT, self.contains(Self::PRINTS));
        callbacks.set(Callbacks::COMPARE, self.contains(Self::COMPARES));
        callbacks
    }

    pub fn uses_receiver(self) -> bool {
        self.intersects(Self::READS | Self::WRITES)
    }
}

impl ClassRules {
    pub fn of(class: &Class) -> Self {
        let is_rules = |annotation: &&Annotation| annotation.class.as_str() == "jtvm.rules.Rules";
        let Some(rules) = class.annotations.iter().find(is_rules) else { return Self::default() };
        let calls = rules.values("calls").iter().filter_map(|value| match value {
            AnnotationValue::Annotation(calls) => {
                Some(CallRule { methods: calls.strings("to"), effects: flags(calls, "does") })
            }
            _ => None,
        });
        Self { traits: flags(rules, "is"), overridable: rules.strings("overridable"), calls: calls.collect() }
    }
}

/// The flags that have the names of an element's enum constants.
fn flags<F: bitflags::Flags>(annotation: &Annotation, element: &str) -> F {
    let mut flags = F::empty();
    for value in annotation.values(element) {
        if let AnnotationValue::Enum { name, .. } = value {
            flags.insert(F::from_name(name.as_str()).expect("each constant of the library's enum has a flag"));
        }
    }
    flags
}
