//! The time to decode, compile, verify and run. `cargo bench` runs these; `cargo bench verify` only a group.

use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use jtvm::{Input, LoadOptions, Program, RunOptions, VerifyOptions};

const LIBRARY: &str = "src/runtime/library.jtc";

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// As `jtvm verify` loads it, so that it may replace classes of the library.
fn load_to_check(path: &Path) -> Program {
    let mut options = LoadOptions::default();
    options.class_path = Some(Vec::new());
    jtvm::load([Input::path(path)], &options).unwrap()
}

fn decode(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("decode");
    for (name, path) in [("container", project(LIBRARY)), ("jar", project("fixtures/class-files/tour.jar"))] {
        group.throughput(Throughput::Bytes(path.metadata().unwrap().len()));
        group.bench_function(name, |bencher| bencher.iter(|| load_to_check(black_box(&path))));
    }
}

fn compile(criterion: &mut Criterion) {
    let sources = project("benches/programs");
    criterion.bench_function("compile/programs", |bencher| bencher.iter(|| jtvm::compile(&load_to_check(&sources))));
}

fn verify(criterion: &mut Criterion) {
    let (library, options) = (load_to_check(&project(LIBRARY)), VerifyOptions::default());
    criterion.bench_function("verify/library", |bencher| {
        bencher.iter(|| assert!(jtvm::verify(&library, &options).unwrap().ok))
    });
}

fn run(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("run");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    let mut paths: Vec<_> =
        fs::read_dir(project("benches/programs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "java")) {
        let program = jtvm::load([Input::path(path)], &LoadOptions::default()).unwrap();
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        group.bench_function(path.file_stem().unwrap().to_string_lossy(), |bencher| {
            bencher.iter(|| assert_eq!(jtvm::run(&program, &RunOptions::default()).unwrap().output, expected));
        });
    }
}

criterion_group!(benches, decode, compile, verify, run);
criterion_main!(benches);
