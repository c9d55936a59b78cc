//! Inputs ten times the usual size stay within the verifier's limits of work and memory; absurd ones are refused.

use super::{accepts, rejects};
use crate::diagnostic::Kind;

const REGISTERS: usize = 2_000;
const STEPS: usize = 12_000;

/// About 100,000 instructions under a monitor: each step branches, divides and overwrites one of the registers.
fn large_method(is_locked: bool, entries: impl Iterator<Item = (usize, usize)>) -> String {
    let mut code: String = (0..REGISTERS).map(|register| format!("Push null;Store {};", register + 2)).collect();
    code += "Load 0;MEnter;";
    for step in 0..STEPS {
        code +=
            &format!("s{step}:;Load 1;IfFalse +5;Push 1;Push 1;BinOp Div;Pop;New A;Store {};", step % REGISTERS + 2);
    }
    code += &format!("s{STEPS}:;Load 0;MExit;Push unit;Return;");
    for (index, (from, to)) in entries.enumerate() {
        code += &format!("h{index}:;Pop;Goto s{to};catch s{from} s{to} RuntimeException h{index} 0;");
    }
    code += &format!("any:;Load 0;MExit;ThrowExc;catch s0 s{STEPS} Any any 0");
    let code = if is_locked { code } else { code.replace("MEnter", "Pop").replace("MExit", "Pop") };
    format!("class A {{;method m(boolean) void stack 2 locals {REGISTERS} {{;{code};}};}}")
}

#[test]
fn a_large_method_with_a_row_of_handlers() {
    accepts(&large_method(true, (0..STEPS / 2).map(|index| (2 * index, 2 * index + 2))));
}

#[test]
fn a_large_method_with_handlers_over_all_of_it() {
    accepts(&large_method(true, (0..2_000).map(|_| (0, STEPS))));
}

#[test]
fn a_large_method_with_nested_handlers() {
    let nested = |depth: usize| (0..depth).rev().map(|index| (index, STEPS - index));
    accepts(&large_method(false, nested(1_000)));
    accepts(&large_method(true, nested(30)));
}

fn chain(length: usize) -> String {
    let class = |index: usize| {
        let code = format!("Load 1;IfFalse +3;New C{};Goto +2;Load 0;Getfield f C0;Return", index / 2);
        format!("class C{} extends C{index} {{;method m(boolean) int stack 1 locals 0 {{;{code};}};}};", index + 1)
    };
    format!("class C0 {{;field f int;}};{}", (0..length).map(class).collect::<String>())
}

#[test]
fn a_chain_of_a_thousand_classes() {
    accepts(&chain(1_000));
}

#[test]
fn states_past_the_limit_are_refused() {
    let code = "Push 1;Goto +1;".repeat(12_000);
    let text = format!("class A {{;method m() int stack 12000 locals 0 {{;{code}Return;}};}}");
    rejects(&text, Kind::Limit, "too complex to verify");
}
