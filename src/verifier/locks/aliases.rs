//! SafeJVML's indexed types without the types: which slots must hold the same reference.
//!
//! A slot holds the name of its value, and slots with equal names are aliases. A name that an instruction makes never
//! appears in the state before that instruction: the first path to arrive there has not passed it, and a join brings
//! in no name from a later path. So the object of an earlier round of a loop never aliases this round's.

use rustc_hash::FxHashMap;

use crate::program::{Constant, Instruction, Pc, Register, Type};
use crate::verifier::flow::{Budget, Frame, Outcome, Registers};
use crate::verifier::types::Typing;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Alias {
    /// Not a reference, and nobody's alias.
    Primitive,
    /// What the caller passed in this register.
    Argument(Register),
    /// The latest result of this instruction.
    Made(Pc),
    /// The latest exception that the handler here received.
    Caught(Pc),
    ClassLiteral(Type),
    /// A value that depends on the path taken to `at`. The name only tells slots of one state apart.
    Merged {
        at: Pc,
        serial: u32,
    },
}

impl Alias {
    pub fn arguments(typing: &Typing) -> Registers<Self> {
        let body = typing.body();
        let alias = |(register, ty): (u32, Type)| {
            if ty.is_reference() { Self::Argument(Register(register)) } else { Self::Primitive }
        };
        Registers::new((0..).zip(body.method.argument_types()).map(alias), body.register_count())
    }

    /// The typing's outcome with the result named: a cast carries its operand, and any other reference is fresh.
    pub fn outcome(typing: &Typing, pc: Pc, instruction: &Instruction, operands: &[Self]) -> Outcome<Self> {
        typing.outcome(pc).map(|ty| match instruction {
            _ if !ty.is_reference() => Self::Primitive,
            Instruction::Checkcast(_) if operands[0] != Self::Primitive => operands[0],
            Instruction::Push(Constant::Class(class)) => Self::ClassLiteral(*class),
            _ => Self::Made(pc),
        })
    }
}

/// Joins states of aliases: two slots stay aliases if they are in both states.
#[derive(Default)]
pub struct Merger {
    next_serial: u32,
    /// The name in the join for each pair of names that differ.
    names: FxHashMap<(Alias, Alias), Option<Alias>>,
    /// For each merged name among them, the one name it meets; `None` if its slots part ways.
    partners: FxHashMap<Alias, Option<Alias>>,
}

impl Merger {
    /// `extra` pairs the names in the two states' facts, which are joined like slots. Says whether anything changed.
    pub fn join<F>(
        &mut self,
        at: Pc,
        (stack, registers): (&mut [Alias], &mut Registers<Alias>),
        other: &Frame<Alias, F>,
        extra: Vec<(&mut Alias, Alias)>,
        budget: &mut Budget,
    ) -> bool {
        let mut slots = extra;
        slots.extend(stack.iter_mut().zip(other.stack.iter().copied()));
        self.find_partners(&slots, registers, &other.registers, budget);

        self.names.clear();
        let mut changed = false;
        for (ours, theirs) in slots.into_iter().filter(|(ours, theirs)| **ours != *theirs) {
            let name = self.name(at, *ours, theirs).unwrap_or(Alias::Primitive);
            changed |= std::mem::replace(ours, name) != name;
        }
        registers.join(&other.registers, budget, |ours, theirs| self.name(at, ours, theirs)) | changed
    }

    fn find_partners(
        &mut self,
        slots: &[(&mut Alias, Alias)],
        ours: &Registers<Alias>,
        theirs: &Registers<Alias>,
        budget: &mut Budget,
    ) {
        let partners = &mut self.partners;
        partners.clear();
        let mut meet = |ours: Alias, theirs: Alias| {
            if matches!(ours, Alias::Merged { .. }) && theirs != Alias::Primitive {
                let partner = partners.entry(ours).or_insert(Some(theirs));
                *partner = partner.filter(|&partner| partner == theirs);
            }
        };
        slots.iter().for_each(|(ours, theirs)| meet(**ours, *theirs));
        ours.differences(theirs, budget, &mut meet);
        // Only now is it worth looking through the registers on which the states agree.
        if partners.iter().any(|(&name, partner)| partner.is_some_and(|partner| partner != name)) {
            budget.work(ours.len());
            ours.for_each(|register, name| {
                if matches!(name, Alias::Merged { .. }) && theirs[register] == Some(name) {
                    partners.entry(name).and_modify(|partner| *partner = partner.filter(|&partner| partner == name));
                }
            });
        }
    }

    /// A merged name whose slots all stay together is kept, which is what makes the joins come to rest.
    fn name(&mut self, at: Pc, ours: Alias, theirs: Alias) -> Option<Alias> {
        *self.names.entry((ours, theirs)).or_insert_with(|| {
            if ours == Alias::Primitive || theirs == Alias::Primitive {
                return None;
            }
            if self.partners.get(&ours) == Some(&Some(theirs)) {
                return Some(ours);
            }
            self.next_serial += 1;
            Some(Alias::Merged { at, serial: self.next_serial })
        })
    }
}
