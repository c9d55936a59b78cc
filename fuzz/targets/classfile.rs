//! The readers of class files and jars, and the JVM's checks.
#![no_main]

use std::io::Write;

/// A class file that cannot be translated is refused on its own, but in a jar it still reaches the JVM's checks.
fn in_jar(class: &[u8]) -> Vec<u8> {
    let mut jar = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut jar);
    let (mut entry, configuration) = archive.new_file("Input.class").start().unwrap();
    let mut writer = configuration.wrap(&mut entry);
    writer.write_all(class).unwrap();
    let (_, descriptor) = writer.finish().unwrap();
    entry.finish(descriptor).unwrap();
    archive.finish().unwrap();
    jar
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if jtvm_fuzz::check("Input.class", bytes).is_none() {
        jtvm_fuzz::check("Input.jar", &in_jar(bytes));
    }
});
