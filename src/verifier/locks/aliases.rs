//! SafeJVML's indexed types without the types: which slots must hold the same reference.
//!
//! A slot holds the name of its value, and slots with equal names are aliases. A name that an instruction makes never
//! appears in the state before that instruction: the first path to arrive there has not passed it, and a join brings
//! in no name from a later path. So the object of an earlier round of a loop never aliases this round's.
//!
//! At a join, each pair of differing names gets one merged name. `[a, a, b]` and `[c, c, c]` join to `[m, m, n]`: the
//! first two slots are aliases on both paths, and the third is not.

use rustc_hash::FxHashMap;

use crate::program::{Constant, Instruction, Pc, Register, Type};
use crate::verifier::Typing;
use crate::verifier::flow::{Budget, Frame, Outcome, Registers};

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
        let graph = typing.graph();
        let alias = |(register, ty): (u32, Type)| {
            if ty.is_reference() { Self::Argument(Register(register)) } else { Self::Primitive }
        };
        Registers::new((0..).zip(graph.method.argument_types()).map(alias), graph.register_count())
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

/// Joins states of aliases: two slots stay aliases if they are in both states. It makes every merged name it sees.
#[derive(Default)]
pub struct Merger {
    /// Numbers the joins, so that `partners` needs no clearing.
    round: u32,
    /// By serial number, what each merged name of the state being raised meets in the other.
    partners: Vec<Partner>,
    /// The new name for each pair of names that needs one.
    names: FxHashMap<(Alias, Alias), Alias>,
}

#[derive(Clone, Copy, Default)]
struct Partner {
    round: u32,
    /// `None` if the slots of the merged name part ways.
    name: Option<Alias>,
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
            changed |= name != *ours;
            *ours = name;
        }
        changed |= registers.join(&other.registers, budget, |ours, theirs| self.name(at, ours, theirs));
        budget.keep(self.names.len() * size_of::<Partner>());
        changed
    }

    /// Notes, for each merged name of ours, whether all its slots hold one name in the other state too.
    fn find_partners(
        &mut self,
        slots: &[(&mut Alias, Alias)],
        ours: &Registers<Alias>,
        theirs: &Registers<Alias>,
        budget: &mut Budget,
    ) {
        self.round += 1;
        let mut may_keep_a_name = false;
        for (ours, theirs) in slots {
            may_keep_a_name |= self.meet(**ours, *theirs);
        }
        ours.differences(theirs, budget, |ours, theirs| may_keep_a_name |= self.meet(ours, theirs));
        // Only then is it worth looking through the registers on which the states agree.
        if may_keep_a_name {
            budget.work(ours.len() / 4);
            ours.agreements(theirs, |name| {
                self.meet(name, name);
            });
        }
    }

    /// Notes that a slot holds these two names, and says whether a merged name meets a different one.
    #[inline]
    fn meet(&mut self, ours: Alias, theirs: Alias) -> bool {
        let Alias::Merged { serial, .. } = ours else { return false };
        if theirs == Alias::Primitive {
            return false;
        }
        let partner = &mut self.partners[serial as usize];
        let is_only_one = partner.round != self.round || partner.name == Some(theirs);
        *partner = Partner { round: self.round, name: is_only_one.then_some(theirs) };
        ours != theirs
    }

    /// A merged name whose slots all stay together is kept, which is what makes the joins come to rest.
    #[inline]
    fn name(&mut self, at: Pc, ours: Alias, theirs: Alias) -> Option<Alias> {
        match (ours, theirs) {
            (Alias::Primitive, _) | (_, Alias::Primitive) => None,
            (Alias::Merged { serial, .. }, _) if self.partners[serial as usize].name.is_some() => Some(ours),
            _ => Some(self.new_name(at, ours, theirs)),
        }
    }

    #[inline]
    fn new_name(&mut self, at: Pc, ours: Alias, theirs: Alias) -> Alias {
        *self.names.entry((ours, theirs)).or_insert_with(|| {
            let serial = self.partners.len() as u32;
            self.partners.push(Partner::default());
            Alias::Merged { at, serial }
        })
    }
}
