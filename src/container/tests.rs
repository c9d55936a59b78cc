use std::sync::Arc;

use super::envelope::seal;
use super::{Archive, read, write, write_for_lazy_reading};
use crate::assembly::assemble;
use crate::diagnostic::SourceFile;
use crate::program::{Detail, Part, Program};

fn sample() -> (Part, Vec<u8>) {
    let text = include_str!("../../fixtures/format-1/everything.jta").into();
    let part = assemble(&[SourceFile { path: "everything.jta".into(), text }], &Program::default()).unwrap();
    let mut program = Program::new(part.classes.clone(), Vec::new());
    program.entry = part.entry;
    (part, write(&program))
}

/// Why the sample is refused once it has been changed and sealed again.
fn refusal(change: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut bytes = sample().1;
    change(&mut bytes);
    seal(&mut bytes);
    read(&bytes).unwrap_err().to_string()
}

#[test]
fn what_is_written_is_read_back() {
    let (part, bytes) = sample();
    assert_eq!(read(&bytes).unwrap(), part);
    assert_eq!(read(&write(&Program::default())).unwrap(), Part::default());
}

#[test]
fn classes_are_found_one_at_a_time() {
    let (part, bytes) = sample();
    let archive = Arc::new(Archive::open(bytes.leak()).unwrap());
    let with_sizes = write_for_lazy_reading(&Program::new(part.classes.clone(), Vec::new()));
    assert_eq!(read(&with_sizes).unwrap().classes, part.classes);
    let lazy = Arc::new(Archive::open(with_sizes.leak()).unwrap());
    for class in &part.classes {
        assert_eq!(archive.class(class.name, Detail::Everything).unwrap().as_ref(), Some(class));
        assert_eq!(lazy.class(class.name, Detail::Everything).unwrap().as_ref(), Some(class));
    }
    for absent in ["A", "Circl", "Shapes"] {
        assert_eq!(archive.class(absent.into(), Detail::Everything).unwrap(), None);
    }
    assert!(archive.has_class_with_prefix("Sh") && !archive.has_class_with_prefix("D"));
}

#[test]
fn every_truncation_and_every_flipped_bit_is_refused() {
    let mut bytes = sample().1;
    for length in 0..bytes.len() {
        let message = read(&bytes[..length]).unwrap_err().to_string();
        assert!(message.contains("truncated") && message.ends_with(&format!("(at byte {length})")), "{message}");
    }
    for bit in 0..bytes.len() * 8 {
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(read(&bytes).is_err(), "bit {bit}");
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn what_a_newer_writer_adds_is_refused_by_name_or_skipped() {
    assert!(refusal(|bytes| bytes[4] = 2).contains("format version 2"));
    assert!(refusal(|bytes| bytes[9] = 2).contains("need a newer jtvm: bit 9 (at byte 8)"));
    assert!(refusal(|bytes| bytes[8] &= !1).contains("`numbers` without declaring it"));
    assert!(refusal(|bytes| bytes.extend(b"JITS\0\0\0\0")).contains("required section `JITS`"));

    let (part, mut bytes) = sample();
    bytes.extend(b"hint\x02\0\0\0ab");
    seal(&mut bytes);
    assert_eq!(read(&bytes).unwrap(), part);
}
