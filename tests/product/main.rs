//! Tests of the `jtvm` executable, used as a person would use it, on a machine without a JDK.

mod bundles;
mod cases;
mod class_builder;
mod class_files;
mod class_path;
mod command_line;
mod deep_java;
mod exploring;
mod folders;
mod frozen;
mod generated;
mod hangs;
mod hunting;
mod jars;
mod java_25;
mod junit;
mod jvm;
mod layering;
mod library;
mod limits;
mod manual;
mod running;
mod saved_files;
#[cfg(unix)]
mod signals;
mod support;
mod verdicts;
