//! What tests need of the verifier's insides, and their common helpers.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use fastrand::Rng;

use super::flow::FlowGraph;
use super::locks::{Alias, Locking};
use super::resolver::Resolver;
use super::types::Typing;
use crate::diagnostic::{Diagnostic, SourceFile};
use crate::program::{Class, EntryPoint, MethodHandle, Program, source_name};
use crate::{assembly, compiler, runtime};

pub fn assemble(text: &str) -> Vec<Class> {
    let file = SourceFile { path: "test.jta".into(), text: text.into() };
    assembly::assemble(&[file], &link(Vec::new())).unwrap_or_else(|errors| panic!("{errors:?}")).classes
}

/// The classes with the runtime library behind them.
pub fn link(classes: Vec<Class>) -> Program {
    Program::new(classes, vec![runtime::library()])
}

pub struct Inferred<'p> {
    pub typing: Typing<'p>,
    /// If the monitors are balanced: before each instruction, for each slot and monitor, the first that aliases it.
    pub aliases: Option<Vec<Vec<usize>>>,
}

/// Both passes over one method, which visit its blocks in a random order if they are given a generator.
pub fn infer<'p>(program: &'p Program, method: MethodHandle<'p>, order: Option<&mut Rng>) -> Option<Inferred<'p>> {
    let mut resolver = Resolver::new(program);
    let mut graph = FlowGraph::new(program, method, |class| resolver.caught_by(class)).ok()?;
    if let Some(rng) = order {
        rng.shuffle(&mut graph.order);
    }
    let typing = Typing::of_graph(&mut resolver, graph).ok()?;
    let aliases = Locking::infer(&typing).ok().map(|locking| {
        let mut cursor = locking.cursor();
        let partition = |(pc, _)| {
            let Some(state) = cursor.seek(pc) else { return Vec::new() };
            let registers = state.registers.iter().map(|alias| alias.unwrap_or(Alias::Primitive));
            let monitors = state.facts.iter().map(|monitor| monitor.object);
            let slots: Vec<_> = state.stack.iter().copied().chain(registers).chain(monitors).collect();
            slots.iter().filter_map(|alias| slots.iter().position(|other| other == alias)).collect()
        };
        typing.graph().instructions().map(partition).collect()
    });
    Some(Inferred { typing, aliases })
}

/// One Java file, which starts at its `main` if it has one.
pub fn compile(source: &str) -> Result<Program, Vec<Diagnostic>> {
    static LIBRARY: LazyLock<Program> = LazyLock::new(|| link(Vec::new()));
    let public = source.split_once("public class ").and_then(|(_, rest)| rest.split(' ').next()).unwrap_or("Test");
    let file = SourceFile { path: format!("{public}.java").into(), text: source.into() };
    let mut program = link(compiler::compile(&[file], &LIBRARY, compiler::Options::default())?.classes);
    let main =
        program.inputs().iter().flat_map(Class::method_handles).find(|method| source_name(method.name) == "main");
    program.entry = main.map(|main| EntryPoint { class: main.class.name, method: main.name });
    Ok(program)
}

/// The name and text of each file in a folder of the project, in order.
pub fn files_in(folder: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap().map(|entry| entry.unwrap());
    let mut files: Vec<_> = entries
        .map(|entry| (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap()))
        .collect();
    files.sort();
    files
}
