//! The `jtvm` executable.

fn main() -> std::process::ExitCode {
    jtvm::command_line()
}
