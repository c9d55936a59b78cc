//! The well-typings that the papers print.

use crate::verifier::dump;
use crate::verifier::testing::{assemble, link};

fn table(text: &str) -> Vec<Vec<String>> {
    let mut out = Vec::new();
    dump(&link(assemble(&text.replace(';', "\n"))), &mut out).unwrap();
    let cells = |row: &str| row.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(str::to_owned).collect();
    String::from_utf8(out).unwrap().trim_end().lines().skip(2).map(cells).collect()
}

#[test]
fn jinja_figure_21() {
    let code = "Load 0;Store 1;Load 0;Getfield F A;Goto -3";
    let rows = table(&format!(
        "class A {{;field F A;}};class B extends A {{;method m(int) void stack 1 locals 0 {{;{code};}};}}"
    ));
    // The figure has no indices.
    let states: Vec<_> = rows.iter().map(|row| format!("{} {}", row[2], row[3]).replace("#0", "")).collect();
    assert_eq!(states, ["[] [B, int]", "[A] [B, Err]", "[] [B, A]", "[B] [B, A]", "[A] [B, A]"]);
}

/// The figure leaves out the handlers that the lock check needs, so they come after its last row.
#[test]
fn safejvml_figure_12() {
    let one = "[A#1]";
    let both = "[A#1, A#5]";
    let all = "[A#1, A#5, int, A#1, A#5]";
    let figure = [
        (1, "Load 0", "[]", "[A, A, int, Err, Err]", "[]"),
        (2, "Store 3", "[A#1]", "[A#1, A, int, Err, Err]", "[]"),
        (3, "Load 3", "[]", "[A#1, A, int, A#1, Err]", "[]"),
        (4, "MEnter", "[A#1]", "[A#1, A, int, A#1, Err]", "[]"),
        (5, "Load 1", "[]", "[A#1, A, int, A#1, Err]", one),
        (6, "Store 4", "[A#5]", "[A#1, A#5, int, A#1, Err]", one),
        (7, "Load 4", "[]", all, one),
        (9, "MEnter", "[A#5]", all, one),
        (10, "Load 1", "[]", all, both),
        (11, "Load 1", "[A#5]", all, both),
        (12, "Getfield balance A", "[A#5, A#5]", all, both),
        (15, "Load 2", "[A#5, int]", all, both),
        (16, "BinOp Add", "[A#5, int, int]", all, both),
        (17, "Putfield balance A", "[A#5, int]", all, both),
        (20, "Load 0", "[]", all, both),
        (21, "Load 0", "[A#1]", all, both),
        (22, "Getfield balance A", "[A#1, A#1]", all, both),
        (25, "Load 2", "[A#1, int]", all, both),
        (26, "BinOp Subtract", "[A#1, int, int]", all, both),
        (27, "Putfield balance A", "[A#1, int]", all, both),
        (30, "Load 4", "[]", all, both),
        (32, "MExit", "[A#5]", all, both),
        (44, "Load 3", "[]", all, one),
        (45, "MExit", "[A#1]", all, one),
        (56, "Push unit", "[]", all, "[]"),
    ];
    let code: String = figure.iter().map(|(offset, instruction, ..)| format!("{instruction} #{offset};")).collect();
    let handler = "Return;failed:;Load 3;MExit;ThrowExc;catch 7 8 Any failed 0";
    let method = format!("method static transfer(A, A, int) void stack 3 locals 2 {{;{code}{handler};}}");
    let expected = figure.map(|(offset, instruction, stack, registers, monitors)| {
        [&offset.to_string(), instruction, stack, registers, monitors].map(str::to_owned)
    });
    assert_eq!(table(&format!("class A {{;field balance int;{method};}}"))[..figure.len()], expected);
}
