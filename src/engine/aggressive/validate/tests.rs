//! The validator notices each kind of damage to good register code.

use std::io;

use super::validate;
use crate::engine::aggressive::ir::{Label, Op, RegisterCode, Slot};
use crate::engine::aggressive::translate::translate;
use crate::engine::{Console, Machine, Settings};
use crate::program::{EntryPoint, Symbol};
use crate::verifier::testing::{assemble, link};
use crate::verifier::{Options, verify};

/// Its loop keeps an array alive across an allocation, and has a handler.
const METHOD: &str = "class T {
  method m(int[], int) int stack 2 locals 0 {
  head:
    Load 2
    Push 0
    BinOp GreaterThan
    IfFalse exit
    New T
    Pop
    Load 1
    ALength
    Store 2
    Goto head
  exit:
    Load 2
    Return
  failed:
    Pop
    Load 2
    Return
    catch head exit NullPointerException failed 0
  }
}";

fn flaw_after(damage: impl FnOnce(&mut RegisterCode)) -> String {
    let program = link(assemble(METHOD));
    let verified = verify(&program, &Options::default()).verified().unwrap();
    let entry = EntryPoint { class: Symbol::new("T"), method: Symbol::new("main") };
    let console = Console::new(Box::new(|_, _| Ok(0)), io::sink(), io::sink(), false);
    let mut machine = Machine::new(&program, Settings::new(entry), console);
    let method = machine.linker.method(program.inputs()[0].method_handles().next().unwrap());
    let mut code = translate(&mut machine, verified, method, None).unwrap();
    assert_eq!(validate(&code, &machine.linker), Ok(()));
    damage(&mut code);
    validate(&code, &machine.linker).unwrap_err()
}

fn place_of(code: &RegisterCode, is_wanted: fn(&Op) -> bool) -> usize {
    code.instructions.iter().position(|instruction| is_wanted(&instruction.op)).unwrap()
}

fn allocation(code: &RegisterCode) -> usize {
    place_of(code, |op| matches!(op, Op::New { .. }))
}

#[test]
fn damage_is_noticed() {
    type Damage = fn(&mut RegisterCode);
    let cases: [(Damage, &str); 9] = [
        (|code| code.frame_slots = code.link.index() + 1, "outside the frame"),
        (|code| code.instructions.last_mut().unwrap().op = Op::UserCode, "runs off the end"),
        (|code| code.instructions[1].op = Op::Jump(Label(99)), "is not placed"),
        (|code| code.scopes[0].handlers[0] = None, "handler that has no code"),
        (
            |code| {
                let place = allocation(code);
                code.instructions[place].map = None;
            },
            "without a map",
        ),
        (
            |code| {
                let place = allocation(code);
                code.instructions[place].op.retarget(code.link);
            },
            "the link is used",
        ),
        (
            |code| {
                let place = place_of(code, |op| matches!(op, Op::Load { .. }));
                code.instructions[place].op.retarget(Slot(1));
            },
            "in the map, Slot(Slot(1)) holds",
        ),
        (|code| code.maps.iter_mut().for_each(|map| map.remove(Slot(1))), "holds Kinds(0x0), and not Kinds(REFERENCE)"),
        (
            |code| {
                code.maps[0].remove(Slot(2));
                code.maps[0].references.grow_and_insert(2);
            },
            "in the map",
        ),
    ];
    for (damage, expected) in cases {
        let flaw = flaw_after(damage);
        assert!(flaw.contains(expected), "expected `{expected}` in: {flaw}");
    }
}
