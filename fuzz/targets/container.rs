//! The container reader, behind its checksum.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    jtvm_fuzz::check("input.jtc", &jtvm_fuzz::sealed(bytes));
});
