//! A method's code, which may stay in its container until something looks at it.
//!
//! A run calls few of the methods of the library's classes that it loads, and decoding them all was a third of a start.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock};

use super::Code;

/// Gives the code of one class's methods, by their places among those that have code.
pub type CodeStore = Arc<dyn Fn(usize) -> Code + Send + Sync>;

#[derive(Clone)]
pub struct LazyCode {
    code: OnceLock<Box<Code>>,
    /// `None` if the code was there from the start.
    stored: Option<(CodeStore, usize)>,
}

impl LazyCode {
    pub fn stored(store: CodeStore, place: usize) -> Self {
        Self { code: OnceLock::new(), stored: Some((store, place)) }
    }

    fn fetch(&self) -> Box<Code> {
        let (store, place) = self.stored.as_ref().expect("code that is not at hand is stored");
        Box::new(store(*place))
    }
}

impl From<Code> for LazyCode {
    fn from(code: Code) -> Self {
        Self { code: Box::new(code).into(), stored: None }
    }
}

impl Deref for LazyCode {
    type Target = Code;

    #[inline]
    fn deref(&self) -> &Code {
        self.code.get_or_init(|| self.fetch())
    }
}

impl DerefMut for LazyCode {
    fn deref_mut(&mut self) -> &mut Code {
        self.code.get_or_init(|| self.fetch());
        self.code.get_mut().expect("it has just been fetched")
    }
}

impl PartialEq for LazyCode {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for LazyCode {}

impl fmt::Debug for LazyCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
