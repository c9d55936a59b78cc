//! The papers' theorems as seeded property tests. `tools/theorems` runs them for longer.

mod generator;
mod guards;
mod native_tier;
mod natives;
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
    let mut current = CurrentSeed(first);
    (first..first + setting("JTVM_SEEDS").unwrap_or(quick)).map(move |seed| (seed, current.begin(seed)))
}

/// Names the seed after a panic, which may come from code that knows nothing of seeds.
struct CurrentSeed(u64);

impl CurrentSeed {
    fn begin(&mut self, seed: u64) -> Rng {
        self.0 = seed;
        Rng::with_seed(seed)
    }
}

impl Drop for CurrentSeed {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the seed was {}", self.0);
        }
    }
}

/// The assembly text of one method, for a failure's message.
fn listing(class: &Class, method: &Method) -> String {
    disassemble(&Program::new(vec![Class { methods: vec![method.clone()], ..class.clone() }], Vec::new()))
}
