//! Compiler correctness: generated Java programs compile to code that verifies, and the three engines agree on them.
//! Their mutants get a verdict.
//!
//! `JTVM_FIRST_SEED` and `JTVM_SEEDS` choose the programs. With `JTVM_KEEP=FOLDER`, each is written there with its
//! output or verdict, which is how `tools/check-generated-java` compares them with `javac` and `java`.

mod expressions;
mod generator;
mod hierarchies;
mod mutants;
mod patterns;
mod statements;

use std::ops::Range;
use std::path::Path;
use std::{env, fs};

use fastrand::Rng;

use crate::support::Scratch;

const QUICK_SEEDS: u64 = 24;

fn seeds() -> Range<u64> {
    let setting = |name| env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = setting("JTVM_FIRST_SEED").unwrap_or(0);
    first..first + setting("JTVM_SEEDS").unwrap_or(QUICK_SEEDS)
}

fn program(seed: u64) -> String {
    let members = match seed % 3 {
        0 => generator::members(seed),
        1 => hierarchies::members(seed),
        _ => patterns::members(seed),
    };
    format!("import java.util.*; import java.util.function.*; class Generated{seed} {{{members}}}\n")
}

fn keep(name: &str, text: &str) {
    if let Ok(folder) = env::var("JTVM_KEEP") {
        let path = Path::new(&folder).join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}

#[test]
fn the_engines_agree_on_generated_programs() {
    for seed in seeds() {
        let file = format!("Generated{seed}.java");
        let source = program(seed);
        keep(&format!("programs/{file}"), &source);
        let scratch = Scratch::with(&file, &source);
        let [aggressive, defensive, tree] =
            ["aggressive", "defensive", "source"].map(|engine| scratch.jtvm(&["run", &file, "--engine", engine]).ok());
        assert_eq!(defensive, aggressive, "seed {seed}: the defensive and the aggressive VM");
        assert_eq!(tree, aggressive, "seed {seed}: the source engine and the VMs");
        let compiled = scratch.jtvm(&["run", &file, "--jit", "eager"]).ok();
        assert_eq!(compiled, aggressive, "seed {seed}: machine code and the interpreter");
        keep(&format!("programs/Generated{seed}.out"), &aggressive);
    }
}

/// Mutates each program until a mutant is refused. Those that compile on the way must verify.
#[test]
fn mutants_are_refused_or_verify() {
    let scratch = Scratch::new();
    for seed in seeds() {
        let source = program(seed);
        let mut rng = Rng::with_seed(seed);
        for attempt in 0.. {
            let mutant = mutants::mutate(&source, &mut rng);
            scratch.write("A.java", &mutant);
            let report = scratch.jtvm(&["verify", "A.java", "--format", "json"]).json();
            let error = report["diagnostics"].get(0);
            let mut lines: Vec<String> = mutant.lines().map(str::to_owned).collect();
            if let Some(error) = error {
                assert_eq!(error["kind"], "source", "seed {seed}: {error}\n{mutant}");
                lines[error["line"].as_u64().unwrap() as usize - 1] += " // error";
            }
            keep(&format!("mutants/{seed}-{attempt}.txt"), &format!("=== mutant\n{}\n", lines.join("\n")));
            if error.is_some() {
                break;
            }
        }
    }
}
