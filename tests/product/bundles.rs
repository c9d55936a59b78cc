//! Containers as sections of executables and object files.

use crate::support::{HELLO, JTVM, Run, Scratch};

#[test]
#[cfg(target_os = "linux")]
fn a_bundle_verifies_and_runs_its_program_with_all_arguments() {
    let scratch = Scratch::with("Hello.java", HELLO);
    scratch.jtvm(&["bundle", "Hello.java", "-o", "app"]).ok();
    assert_eq!(scratch.shell("./app --help 'a b' -ea --").ok(), "hello --help|a b|-ea|--\n");
    assert_eq!(scratch.jtvm(&["verify", "app"]).ok(), scratch.jtvm(&["verify", "Hello.java"]).ok());
    assert!(scratch.jtvm(&["disasm", "app"]).ok().starts_with("entry Hello"));

    scratch.write("ill.jta", "class Hello {\nmethod public static main(String[]) void stack 1 locals 0 {\nPop\n}\n}");
    scratch.jtvm(&["bundle", "ill.jta", "-o", "ill"]).says(1, &["error[type]"]);
    assert!(!scratch.path("ill").exists());
    scratch
        .shell("jtvm compile ill.jta && objcopy --update-section .jtvm=ill.jtc app && ./app")
        .says(1, &["error[type]"]);
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn object_files_made_by_objcopy_are_inputs() {
    let scratch = Scratch::with("Hello.java", HELLO);
    scratch.jtvm(&["compile", "Hello.java"]).ok();
    for (format, section) in
        [("elf64-x86-64", ".jtvm"), ("elf32-big", ".data"), ("pe-x86-64", ".jtvm"), ("pei-x86-64", ".jtvm")]
    {
        let script = format!(
            "objcopy -I binary -O {format} --rename-section .data={section} Hello.jtc o && jtvm run o -- {format}"
        );
        assert_eq!(scratch.shell(&script).ok(), format!("hello {format}\n"));
    }
}

#[test]
fn a_mach_o_section_is_an_input() {
    let scratch = Scratch::with("a.jta", "class Inside {}");
    scratch.jtvm(&["compile", "a.jta"]).ok();
    let container = scratch.read("a.jtc");
    let words = |values: &[u32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let name = |text: &str| format!("{text:\0<16}").into_bytes();
    let (size, offset) = (container.len() as u32, 32 + 72 + 80);
    let header = words(&[0xfeed_facf, 0x0100_000c, 0, 1, 1, 72 + 80, 0, 0]);
    let segment = [words(&[0x19, 72 + 80]), name("__DATA"), words(&[0, 0, size, 0, offset, 0, size, 0, 3, 3, 1, 0])];
    let section = [name("__jtvm"), name("__DATA"), words(&[0, 0, size, 0, offset, 0, 0, 0, 0, 0, 0, 0])];
    scratch.write("a.o", [header, segment.concat(), section.concat(), container].concat());
    assert!(scratch.jtvm(&["disasm", "a.o"]).ok().starts_with("class Inside"));
}

#[test]
fn an_executable_without_a_container_is_refused() {
    let scratch = Scratch::with("cut", b"\x7fELF\x02\x01");
    Run::of(scratch.command(JTVM).args(["verify", JTVM])).says(2, &["no section with a container"]);
    scratch.jtvm(&["verify", "cut"]).says(2, &["cut", "malformed"]);
}
