//! The papers' theorems as seeded property tests. `tools/theorems` runs them for longer.

mod generator;
mod guards;
mod paths;
mod race_freedom;
mod type_safety;
mod well_typing;
mod wt_method;

use fastrand::Rng;

use crate::assembly::disassemble;
use crate::program::{Class, Method, Program};

/// One generator for each case: `quick` of them, or as `JTVM_FIRST_SEED` and `JTVM_SEEDS` say.
fn seeds(quick: u64) -> impl Iterator<Item = (u64, Rng)> {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect("a number"));
    let first = setting("JTVM_FIRST_SEED").unwrap_or(0);
    (first..first + setting("JTVM_SEEDS").unwrap_or(quick)).map(|seed| (seed, Rng::with_seed(seed)))
}

/// The assembly text of one method, for a failure's message.
fn listing(class: &Class, method: &Method) -> String {
    disassemble(&Program::new(vec![Class { methods: vec![method.clone()], ..class.clone() }], Vec::new()))
}
