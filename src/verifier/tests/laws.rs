//! The joins of types, of registers and of aliases are semilattices.

use fastrand::Rng;

use crate::program::{Pc, Symbol, Type};
use crate::verifier::Resolver;
use crate::verifier::flow::{Budget, Frame, Registers};
use crate::verifier::locks::{Alias, Merger};
use crate::verifier::testing::{assemble, link};

#[test]
fn the_join_of_types_is_their_least_upper_bound() {
    let program = link(assemble(include_str!("../../../fixtures/verifier/world.jta")));
    let classes =
        ["java.lang.Object", "Animal", "Cat", "Dog", "Pet", "Oops"].map(|name| Type::class(Symbol::new(name)));
    let bases = classes.into_iter().chain([Type::INT, Type::BOOLEAN, Type::VOID]);
    let types: Vec<_> = bases.flat_map(|ty| [ty, ty.array(), ty.array().array()]).chain([Type::NULL]).collect();
    let mut resolver = Resolver::new(&program);
    // `None` is `Err`, the top.
    let mut join = |left: Option<Type>, right: Option<Type>| resolver.join(left?, right?);
    for (&a, &b) in types.iter().flat_map(|a| types.iter().map(move |b| (a, b))) {
        let both = join(Some(a), Some(b));
        assert_eq!(join(Some(a), Some(a)), Some(a));
        assert_eq!(join(Some(b), Some(a)), both);
        assert!(both.is_none_or(|both| program.is_assignable(a, both) && program.is_assignable(b, both)), "{a}, {b}");
        for &c in &types {
            let rest = join(Some(b), Some(c));
            assert_eq!(join(both, Some(c)), join(Some(a), rest), "{a}, {b}, {c}");
            let is_bound = program.is_assignable(a, c) && program.is_assignable(b, c);
            assert!(!is_bound || both.is_some_and(|both| program.is_assignable(both, c)), "{a}, {b}, {c}");
        }
    }
}

#[test]
fn registers_behave_like_a_vector() {
    let mut rng = Rng::with_seed(1);
    let budget = &mut Budget::default();
    for len in [1, 16, 17, 256, 257, 5_000] {
        let mut versions = vec![(Registers::new([], len), vec![None; len])];
        for _ in 0..300 {
            let (mut tree, mut model) = versions[rng.usize(..versions.len())].clone();
            if rng.u32(..4) == 0 {
                let (other, other_model) = &versions[rng.usize(..versions.len())];
                let joined: Vec<_> = model.iter().zip(other_model).map(|(&a, &b)| Some(u8::max(a?, b?))).collect();
                assert_eq!(tree.join(other, budget, |a, b| Some(u8::max(a, b))), joined != model);
                model = joined;
            }
            for _ in 0..rng.u32(..8) {
                let register = rng.usize(..len);
                let value = rng.u8(..4).checked_sub(1);
                tree.set(register, value, budget);
                model[register] = value;
            }
            versions.push((tree, model));
        }
        for (tree, model) in &versions {
            let (earlier, mut updated) = versions[rng.usize(..versions.len())].clone();
            tree.changes(&earlier, |register, value| updated[register] = value);
            assert!(tree.iter().eq(model) && updated == *model);
        }
    }
}

/// The intersection of the two relations is idempotent, commutative and associative, so the join is too.
#[test]
fn two_slots_stay_aliases_exactly_if_both_states_say_so() {
    let relation = |frame: &Frame<Alias>| -> Vec<bool> {
        let slots: Vec<_> = frame.stack.iter().chain(frame.registers.iter().flatten()).collect();
        slots.iter().flat_map(|a| slots.iter().map(move |b| a == b)).collect()
    };
    let mut rng = Rng::with_seed(2);
    let mut merger = Merger::default();
    let mut join = |into: &mut Frame<Alias>, other: &Frame<Alias>| {
        merger.join(Pc(0), (&mut into.stack, &mut into.registers), other, Vec::new(), &mut Budget::default())
    };
    // Later states are drawn from the names of earlier joins.
    let mut names = [0, 1, 2].map(|pc| Alias::Made(Pc(pc)));
    for _ in 0..5_000 {
        let [mut left, right] = [(); 2].map(|()| {
            let slots = [(); 5].map(|()| names[rng.usize(..names.len())]);
            Frame { stack: slots[3..].to_vec(), registers: Registers::new(slots.into_iter().take(3), 3), facts: () }
        });
        let expected: Vec<_> = relation(&left).into_iter().zip(relation(&right)).map(|(a, b)| a && b).collect();
        let before = left.clone();
        let changed = join(&mut left, &right);
        assert_eq!((relation(&left), changed), (expected, left != before));
        assert!(!join(&mut left, &right), "the join comes to rest");
        names[1..].copy_from_slice(&left.stack);
        names[rng.usize(..3)] = Alias::Made(Pc(rng.u32(..9)));
    }
}
