//! The public Rust interface: a thin layer that keeps every inner type private.

mod checking;
mod diagnostics;
mod exploring;
mod loading;
mod running;

pub use checking::{Guards, Verification, VerifyOptions, verify};
pub use diagnostics::{Diagnostic, Error};
pub use exploring::{Exploration, ExploreOptions, Finding, explore};
pub use loading::{Input, LoadOptions, Program, compile, load};
pub use running::{Ending, Run, RunOptions, run};
