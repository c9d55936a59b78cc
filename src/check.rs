//! All the static checks, in order: the verifier, then `@GuardedBy`, then ownership.

use crate::guards::{self, Protection};
use crate::ownership;
use crate::program::Program;
use crate::verifier::{self, Report};

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub verifier: verifier::Options<'a>,
    /// The meaning of `@GuardedBy` to check, if any.
    pub guards: Option<Protection>,
    /// Whether to prove the absence of races and lock-order deadlocks.
    pub safe: bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { verifier: verifier::Options::default(), guards: Some(Protection::Name), safe: false }
    }
}

/// The verifier's report on the program's inputs, with the findings of the later checks added.
pub fn check<'p>(program: &'p Program, options: &Options) -> Report<'p> {
    let mut report = verifier::verify(program, &options.verifier);
    if let Some(protection) = options.guards {
        let findings = guards::check(program, &report, protection, options.verifier.locks);
        report.diagnostics.extend(findings);
    }
    // Guards are checked in whichever methods passed, but a proof by ownership is about the whole program.
    if options.safe && report.is_ok() {
        report.diagnostics.extend(ownership::check(program));
    }
    report
}
