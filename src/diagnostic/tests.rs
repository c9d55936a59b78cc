use super::{Baseline, Diagnostic, Kind, Place, SourceFile, render, to_json, to_sarif};

fn source(path: &str, text: &str) -> SourceFile {
    SourceFile { path: path.into(), text: text.into() }
}

fn plain(diagnostic: &Diagnostic, sources: &[SourceFile]) -> String {
    anstream::adapter::strip_str(&render(diagnostic, sources)).to_string()
}

fn leak(line: u32, message: &str) -> Diagnostic {
    let place = Place {
        class: Some("b.A".into()),
        method: Some("m(int)".into()),
        pc: Some(9),
        file: Some("A.java".into()),
        line: Some(line),
        span: None,
    };
    Diagnostic::error(Kind::Lock, place, message)
}

#[test]
fn the_underline_stands_below_the_fault_after_tabs_and_wide_characters() {
    let place = Place { file: Some("A.java".into()), line: Some(2), span: Some(12..15), ..Place::default() };
    let error = Diagnostic::error(Kind::Source, place, "bad \u{1b}[2J").with_hint("mend it");
    let expected =
        "error: bad \\u001b[2J\n --> A.java:2:7\n  |\n2 |     数 = (one);\n  |           ^^^\n  = help: mend it\n";
    assert_eq!(plain(&error, &[source("A.java", "{}{\n\t数 = (one);\n")]), expected);
}

#[test]
fn no_part_of_a_diagnostic_can_control_the_terminal() {
    let text = "\u{1b}]0;\u{7}\u{9b}\r\u{202e}";
    let place = Place { file: Some(text.into()), line: Some(1), span: Some(0..1), ..Place::default() };
    let error = Diagnostic::error(Kind::Source, place.clone(), text);
    let error = error.with_note(Some(place), text).with_note(None, text).with_hint(text);
    let shown = plain(&error, &[source(text, text)]);
    assert_eq!(shown.matches(r"\u001b]0;\u0007\u009b\u000d\u202e").count(), 8, "{shown}");
}

#[test]
fn the_package_picks_among_files_of_one_name() {
    let sources = [source("src/a/A.java", "wrong"), source("src/b/A.java", "  right")];
    let expected = "error[lock]: leak\n --> src/b/A.java:1, in b.A.m(int) at pc 9\n  |\n1 |   right\n  |   ^^^^^\n";
    assert_eq!(plain(&leak(1, "leak"), &sources), expected);
}

#[test]
fn json_and_sarif_leave_out_what_does_not_apply() {
    let json = to_json(&Diagnostic::error(Kind::Class, Place::default(), "\"<x>\""), &[]);
    assert_eq!(json, serde_json::json!({"kind": "class", "severity": "error", "message": "\"<x>\""}));

    let sarif = to_sarif(&[leak(3, "[a](b) {0}")], &[source("my src/b/A.java", "")], None);
    let result = &sarif["runs"][0]["results"][0];
    assert_eq!(result["message"]["text"], r"\[a\](b) {{0}}");
    let expected = serde_json::json!({"artifactLocation": {"uri": "my%20src/b/A.java"}, "region": {"startLine": 3}});
    assert_eq!(result["locations"][0]["physicalLocation"], expected);
}

#[test]
fn a_baseline_survives_moved_lines_and_hides_nothing_new() {
    let baseline = Baseline::parse(&Baseline::of(&[leak(3, "`x1` leaks at 7")]).to_text()).unwrap();
    let mut now = vec![leak(5, "`x2` leaks at 7"), leak(8, "`x1` leaks at 12"), leak(9, "`x1` leaks at 20")];
    assert_eq!(baseline.set_aside(&mut now), 1);
    assert_eq!(now, [leak(5, "`x2` leaks at 7"), leak(9, "`x1` leaks at 20")]);
}
