//! What the library's runner is to call for one test, as the words of its arguments. `jtvm/test/Plan.java` reads them.

use std::fmt::Display;

use crate::program::{EntryPoint, FieldHandle, MethodHandle, Type, names, selector};
use crate::threads::Nanos;

pub fn runner() -> EntryPoint {
    let method = selector("main", &[Type::class(names::string()).array()]);
    EntryPoint { class: "jtvm.test.Runner".into(), method }
}

/// That of the invocation which the runner's arguments are for.
pub fn id_in(arguments: &[String]) -> &str {
    arguments.first().map_or("", String::as_str)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framework {
    Junit3,
    Junit4,
    Junit5,
}

#[derive(Clone, Default)]
pub struct Words(Vec<String>);

impl Words {
    pub fn word(&mut self, word: impl Display) -> &mut Self {
        self.0.push(word.to_string());
        self
    }

    pub fn words(&mut self, words: &Self) -> &mut Self {
        self.0.extend_from_slice(&words.0);
        self
    }

    /// A method or a constructor. It goes by its place in its class, which the runner finds without a search.
    pub fn call(&mut self, method: MethodHandle) -> &mut Self {
        self.limited_call(method, Nanos(0))
    }

    /// A time limit of zero is none.
    pub fn limited_call(&mut self, method: MethodHandle, limit: Nanos) -> &mut Self {
        let place = method.class.method_handles().take_while(|&other| other != method).count();
        self.word(method.class.name).word(place).word(limit.0.min(i64::MAX.cast_unsigned()))
    }

    pub fn field(&mut self, field: FieldHandle) -> &mut Self {
        let place = field.class.field_handles().take_while(|&other| other != field).count();
        self.word(field.class.name).word(place)
    }
}

#[derive(Clone)]
pub struct Plan {
    pub framework: Framework,
    entries: Words,
}

impl Plan {
    pub fn new(framework: Framework) -> Self {
        Self { framework, entries: Words::default() }
    }

    /// Begins an entry, whose operands the caller adds.
    pub fn entry(&mut self, keyword: &str) -> &mut Words {
        self.entries.word(keyword)
    }

    pub fn into_arguments(self, id: &str) -> Vec<String> {
        let framework = match self.framework {
            Framework::Junit3 => "junit3",
            Framework::Junit4 => "junit4",
            Framework::Junit5 => "junit5",
        };
        [id.to_owned(), framework.to_owned()].into_iter().chain(self.entries.0).collect()
    }
}
