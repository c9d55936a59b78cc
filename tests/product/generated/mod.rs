//! Compiler correctness: generated Java programs compile to code that verifies, and the three engines agree on them.
//!
//! `JTVM_FIRST_SEED` and `JTVM_SEEDS` choose the programs. With `JTVM_KEEP=FOLDER`, each is written there with its
//! output, which is how `tools/check-generated-java` compares them with `javac` and `java`.

mod expressions;
mod generator;
mod statements;

use std::path::Path;
use std::{env, fs};

use crate::support::Scratch;

const QUICK_SEEDS: u64 = 16;

#[test]
fn the_engines_agree_on_generated_programs() {
    let setting = |name| env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = setting("JTVM_FIRST_SEED").unwrap_or(0);
    for seed in first..first + setting("JTVM_SEEDS").unwrap_or(QUICK_SEEDS) {
        let (file, source) = (format!("Generated{seed}.java"), generator::program(seed));
        let keep = |name: &str, text: &str| {
            env::var("JTVM_KEEP").map_or((), |folder| fs::write(Path::new(&folder).join(name), text).unwrap())
        };
        keep(&file, &source);
        let scratch = Scratch::with(&file, &source);
        let [aggressive, defensive, tree] =
            ["aggressive", "defensive", "source"].map(|engine| scratch.jtvm(&["run", &file, "--engine", engine]).ok());
        assert_eq!(aggressive.lines().count(), generator::LINES, "seed {seed}");
        assert_eq!(defensive, aggressive, "seed {seed}: the defensive and the aggressive VM");
        assert_eq!(tree, aggressive, "seed {seed}: the source engine and the VMs");
        keep(&format!("Generated{seed}.out"), &aggressive);
    }
}
