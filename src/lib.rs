//! A bytecode verifier, deterministic VM and schedule explorer for concurrent Java.
//!
//! [`load`] links source, assembly, containers and class files into a [`Program`], which [`compile`], [`verify`],
//! [`run()`] and [`explore()`] then take. The `jtvm` executable offers the same with more options.

mod api;
mod assembly;
mod bytes;
mod check;
mod classfile;
mod cli;
mod compiler;
mod container;
mod dataflow;
mod diagnostic;
mod engine;
mod explore;
mod file;
mod guards;
mod heap;
mod input;
mod junit;
mod jvm;
mod limits;
mod ownership;
mod parallel;
mod program;
mod run;
mod runtime;
#[cfg(test)]
mod theorems;
mod threads;
mod verifier;

pub use api::*;

/// Runs the `jtvm` command with the arguments of this process.
pub fn command_line() -> std::process::ExitCode {
    cli::main()
}
