//! The `jtvm` executable.

// With the unwinder inside, each start has one shared library less to load, and so has each bundle.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "+whole-archive,-bundle")]
#[allow(unsafe_code)]
// SAFETY: the block declares nothing. It only carries the attribute above.
unsafe extern "C" {}

fn main() -> std::process::ExitCode {
    jtvm::command_line()
}
