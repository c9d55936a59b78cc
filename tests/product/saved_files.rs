//! Text files as editors and operating systems save them.

use crate::support::Scratch;

const JAVA: &str = "class Größe {\n\t// café\n\tpublic static void main(String[] a) {\n\t\t\
    System.out.print(\"\"\"\n\t\t\té\n\t\t\t\"\"\");\n\t}\n}\n";
const ASSEMBLY: &str = "// café\nclass Größe {\n\tmethod m() int stack 1 locals 0 {\n\t\tPush 1\n\t\tReturn\n\t}\n}\n";

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

fn variants(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"));
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(&windows, u16::to_le_bytes)),
        ("CRLF", windows.into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("spaces", clean.replace('\t', "    ").into()),
        ("no final newline", clean.trim_end().into()),
        ("escapes", clean.replace('ö', "\\u00f6").into()),
    ]
}

#[test]
fn every_variant_compiles_to_the_container_of_the_clean_file() {
    for (name, clean) in [("my files/a b.java", JAVA), ("my files/a b.jta", ASSEMBLY)] {
        let scratch = Scratch::new();
        let compile = |bytes: &[u8], options: &[&str]| {
            scratch.write(name, bytes);
            scratch.jtvm(&[&["compile", name], options].concat()).ok();
            scratch.read("a b.jtc")
        };
        let expected = compile(clean.as_bytes(), &[]);
        for (variant, bytes) in variants(clean) {
            assert!(compile(&bytes, &[]) == expected, "{name} with {variant}");
        }
        let windows_1252: Vec<u8> = clean.chars().map(|character| character as u8).collect();
        assert!(compile(&windows_1252, &["--encoding", "cp1252"]) == expected);
        scratch.jtvm(&["compile", name]).says(2, &[name, "line 1 is not valid UTF-8", "--encoding"]);
    }
}

#[test]
fn a_file_named_unlike_its_public_class_runs() {
    assert_eq!(Scratch::with("copy (2).JAVA", format!("public {JAVA}")).jtvm(&["run", "copy (2).JAVA"]).ok(), "é\n");
}
