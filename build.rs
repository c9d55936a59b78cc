//! Chooses how the aggressive VM goes from one handler to the next, and whether it has a native tier.
//!
//! A call in tail position becomes a jump only in an optimised build, on targets where that has been seen to hold.
//! Anywhere else the native stack would overflow, so a loop calls the handlers instead.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(sibling_calls)");
    let is = |name: &str, values: &[&str]| env::var(name).is_ok_and(|value| values.contains(&value.as_str()));
    println!("cargo::rustc-check-cfg=cfg(native_tier)");
    if is("CARGO_FEATURE_JIT", &["1"])
        && is("CARGO_CFG_TARGET_ARCH", &["x86_64"])
        && env::var_os("CARGO_CFG_UNIX").is_some()
    {
        println!("cargo::rustc-cfg=native_tier");
    }
    if is("OPT_LEVEL", &["2", "3"])
        && is("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && is("CARGO_CFG_TARGET_FAMILY", &["unix"])
        && env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none()
    {
        println!("cargo::rustc-cfg=sibling_calls");
    }
}
