//! A bytecode verifier, deterministic VM and schedule explorer for concurrent Java.
#![allow(dead_code, unused_imports)]

mod assembly;
mod bytes;
mod compiler;
mod container;
mod dataflow;
mod diagnostic;
mod limits;
mod program;
mod runtime;
mod verifier;
