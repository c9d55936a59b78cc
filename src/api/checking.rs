//! Verifying a program.

use super::{Diagnostic, Error, Program};
use crate::guards::Protection;
use crate::{check, verifier};

/// The meaning of `@GuardedBy` to check.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
#[non_exhaustive]
pub enum Guards {
    /// The lock is held at each use of the annotated name.
    #[default]
    Name,
    /// The lock is held at each use of an object that the annotated name ever holds.
    Value,
    /// The annotations are ignored.
    Off,
}

/// What to [`verify`] beyond declarations and types.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// Whether class files must pass the JVM's own checks; true by default.
    pub jvm: bool,
    /// Whether monitors must be balanced; true by default.
    pub locks: bool,
    /// The meaning of `@GuardedBy`.
    pub guards: Guards,
    /// Whether to prove, by ownership and lock levels, that there is no race and no lock-order deadlock.
    pub safe: bool,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self { jvm: true, locks: true, guards: Guards::default(), safe: false }
    }
}

/// The verifier's answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// Whether no diagnostic is an error.
    pub ok: bool,
    /// In the order of the checks, and then of the inputs.
    pub diagnostics: Vec<Diagnostic>,
    /// What had to be assumed about missing classes.
    pub assumptions: Vec<String>,
}

/// Checks the program's own classes. Fails only if a class that they refer to is damaged.
///
/// ```
/// use jtvm::{Input, LoadOptions, VerifyOptions};
///
/// let text = "class A {
///   method leak() void stack 1 locals 0 {
///     Load 0
///     MEnter
///     Push unit
///     Return
///   }
/// }";
/// let program = jtvm::load([Input::bytes("A.jta", text)], &LoadOptions::default())?;
/// let verification = jtvm::verify(&program, &VerifyOptions::default())?;
/// assert!(!verification.ok);
/// assert_eq!(verification.diagnostics[0].kind, "lock");
/// # Ok::<(), jtvm::Error>(())
/// ```
pub fn verify(program: &Program, options: &VerifyOptions) -> Result<Verification, Error> {
    let guards = match options.guards {
        Guards::Name => Some(Protection::Name),
        Guards::Value => Some(Protection::Value),
        Guards::Off => None,
    };
    let loaded = &program.loaded;
    let verifier = verifier::Options { locks: options.locks, ..verifier::Options::default() };
    let options =
        check::Options { jvm: options.jvm, verifier, guards, safe: options.safe, ..check::Options::default() };
    let answer = check::check_all(&loaded.subject(), &options).map_err(Error::Unable)?;
    Ok(Verification {
        ok: !answer.diagnostics.iter().any(|diagnostic| diagnostic.is_error()),
        diagnostics: Diagnostic::all(&answer.diagnostics, &loaded.sources),
        assumptions: answer.assumptions.iter().map(ToString::to_string).collect(),
    })
}
