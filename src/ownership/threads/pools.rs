//! The arrays and lists in which a method keeps its threads, and the loops that join them all.
//!
//! A *pool* is made by the method and goes nowhere else, so the method's own code shows all that is in it. A *sweep* is
//! a loop that cannot reach its normal end without having joined each thread that the pool had when it began:
//!
//! ```java
//! for (int i = 0; i < threads.length; i++) threads[i].join();
//! for (Thread thread : threads) thread.join();
//! ```

use super::code::{Edge, MethodCode};
use crate::program::{BinOp, Constant, Instruction, Pc, Register};
use crate::verifier::locks::Alias;

const LISTS: [&str; 2] = ["java.util.ArrayList", "java.util.LinkedList"];
const ADD: &str = "add(java.lang.Object)";
const GET: &str = "get(int)";

/// By the instruction that creates it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pool(pub Pc);

#[derive(Default)]
pub struct Pools {
    pub stores: Vec<Store>,
    /// The instructions that give an element.
    pub loads: Vec<(Pc, Pool)>,
    pub sweeps: Vec<Sweep>,
}

pub struct Store {
    pub pc: Pc,
    pub pool: Pool,
    /// The operand that is stored.
    pub position: usize,
    /// Whether it may take the place of another element.
    pub may_overwrite: bool,
}

pub struct Sweep {
    pub pool: Pool,
    /// Sets the index to 0, or makes the iterator.
    pub beginning: Pc,
    /// The branch that leaves the loop when the elements have run out.
    pub test: Pc,
}

/// `for (int i = 0; ...; i++)`, in which nothing else assigns `i`.
struct Counter {
    beginning: Pc,
    increment: Pc,
}

impl Pools {
    pub fn find(code: &MethodCode) -> Self {
        let mut all = Self::default();
        let uses_threads = code.pcs().any(|pc| code.starts_thread(pc));
        for pool in code.pcs().filter(|_| uses_threads).map(Pool) {
            if let Some(Self { stores, loads, sweeps }) = Self::of_one(code, pool) {
                all.stores.extend(stores);
                all.loads.extend(loads);
                all.sweeps.extend(sweeps);
            }
        }
        all
    }

    /// `None` unless the instruction creates a pool.
    fn of_one(code: &MethodCode, pool: Pool) -> Option<Self> {
        use Instruction as I;
        match code.instruction(pool.0) {
            I::NewArray(element) if element.is_reference() => {}
            I::New(class) if LISTS.contains(&class.as_str()) => {}
            _ => return None,
        }
        let mut found = Self::default();
        for pc in uses_as_first_operand(code, pool.0)? {
            match code.instruction(pc) {
                I::AStore => found.stores.push(Store { pc, pool, position: 2, may_overwrite: true }),
                _ if code.calls(pc, ADD) => found.stores.push(Store { pc, pool, position: 1, may_overwrite: false }),
                instruction if *instruction == I::ALoad || code.calls(pc, GET) => {
                    found.loads.push((pc, pool));
                    found.sweeps.extend(sweep_by_index(code, pool, pc));
                }
                _ if code.calls(pc, "iterator") => found.add_iterator(code, pool, pc)?,
                I::ALength => {}
                _ if ["<init>", "<init>(int)", "size", "isEmpty"].iter().any(|name| code.calls(pc, name)) => {}
                _ => return None,
            }
        }
        if fills_each_slot_once(code, pool, &found.stores) {
            found.stores.iter_mut().for_each(|store| store.may_overwrite = false);
        }
        Some(found)
    }

    fn add_iterator(&mut self, code: &MethodCode, pool: Pool, iterator: Pc) -> Option<()> {
        let (nexts, others): (Vec<_>, Vec<_>) =
            uses_as_first_operand(code, iterator)?.into_iter().partition(|&pc| code.calls(pc, "next"));
        if !others.iter().all(|&pc| code.calls(pc, "hasNext")) {
            return None;
        }
        // The list that the iterator came from must still be the latest.
        if !is_made_in_between(code, pool, iterator, &nexts) {
            self.loads.extend(nexts.iter().map(|&next| (next, pool)));
            if let ([next], [has_next]) = (&nexts[..], &others[..]) {
                self.sweeps.extend(sweep_by_iterator(code, pool, iterator, *has_next, *next));
            }
            return Some(());
        }
        None
    }

    /// Whether nothing but this method's own calls can start the thread that is made here.
    pub fn keep_to_themselves(&self, code: &MethodCode, thread: Alias) -> bool {
        let is_new = matches!(thread, Alias::Made(pc) if matches!(code.instruction(pc), Instruction::New(_)));
        let elements = self.loads.iter().map(|&(pc, _)| Alias::Made(pc)).filter(|&it| self.may_be(code, it, thread));
        let names: Vec<_> = elements.chain([thread]).collect();
        let stays = |pc: Pc, position: usize| {
            let is_own_store = |store: &Store| store.pc == pc && store.position == position;
            let is_made_here = code.origins(pc, position) == [thread];
            let is_plain_call =
                position == 0 && code.calls_thread(pc) && code.callee(pc).is_some_and(|it| !it.is_static());
            is_plain_call || is_made_here && self.stores.iter().any(is_own_store)
        };
        let mut operands =
            code.steps().iter().flat_map(|step| step.operands.iter().enumerate().map(move |it| (step, it)));
        is_new
            && operands.all(|(step, (position, operand))| {
                let is_cast = matches!(step.instruction, Instruction::Checkcast(_));
                is_cast || !operand.origins.iter().any(|origin| names.contains(origin)) || stays(step.pc, position)
            })
    }

    /// Whether a value of this origin may be a thread that is kept in nothing but pools.
    pub fn may_be(&self, code: &MethodCode, origin: Alias, thread: Alias) -> bool {
        let has_it = |pool: Pool| {
            self.stores
                .iter()
                .any(|store| store.pool == pool && code.origins(store.pc, store.position).contains(&thread))
        };
        origin == thread || self.loads.iter().any(|&(load, pool)| origin == Alias::Made(load) && has_it(pool))
    }
}

/// The instructions that use the result of `made`, if all have its latest one, as their first operand only.
fn uses_as_first_operand(code: &MethodCode, made: Pc) -> Option<Vec<Pc>> {
    let mut uses = Vec::new();
    for step in code.steps().iter().filter(|step| !matches!(step.instruction, Instruction::Checkcast(_))) {
        for (position, operand) in step.operands.iter().enumerate() {
            if operand.origins.contains(&Alias::Made(made)) {
                if position > 0 || operand.alias != Alias::Made(made) {
                    return None;
                }
                uses.push(step.pc);
            }
        }
    }
    Some(uses)
}

/// Whether the pool may be created anew after `first`, and one of `later` be reached before `first` runs again.
fn is_made_in_between(code: &MethodCode, pool: Pool, first: Pc, later: &[Pc]) -> bool {
    let after_creation = code.reach(&[pool.0], |edge| edge.is_thrown || edge.from != first);
    later.iter().any(|pc| after_creation.contains(pc.index()))
}

/// Whether the stores have different constant indices, or there is one, whose index counts up.
fn fills_each_slot_once(code: &MethodCode, pool: Pool, stores: &[Store]) -> bool {
    let mut constants = Vec::new();
    for store in stores {
        let Some(index) = code.producer(store.pc, 1) else { return false };
        match code.instruction(index) {
            Instruction::Push(constant)
                if !constants.contains(&constant) && !code.can_repeat(store.pc, Some(pool.0)) =>
            {
                constants.push(constant);
            }
            Instruction::Load(register) if stores.len() == 1 => {
                let counter = Counter::read_at(code, *register, index);
                return counter.is_some_and(|counter| stores_once_a_round(code, pool, &counter, store.pc));
            }
            _ => return false,
        }
    }
    true
}

/// Whether the store runs again only after the increment, and the counter begins again only with a new pool.
fn stores_once_a_round(code: &MethodCode, pool: Pool, counter: &Counter, store: Pc) -> bool {
    let goes_on = |edge: Edge| edge.is_thrown || edge.from != counter.increment && edge.from != pool.0;
    !code.reach(&[store], goes_on).contains(store.index()) && !code.can_repeat(counter.beginning, Some(pool.0))
}

impl Counter {
    /// The counter that the register is, where this instruction loads it.
    fn read_at(code: &MethodCode, register: Register, load: Pc) -> Option<Self> {
        use Instruction as I;
        let is_store = |pc: Pc| *code.instruction(pc) == I::Store(register);
        let reaches_load = |&store: &Pc| {
            code.reach(&[store], |edge| edge.from == store || !is_store(edge.from)).contains(load.index())
        };
        let stores: Vec<_> = code.pcs().filter(|&pc| is_store(pc)).filter(reaches_load).collect();
        let [beginning, increment] = stores[..] else { return None };
        let addition = Pc(increment.0.checked_sub(3)?);
        let adds_one = matches!(code.instructions_from(addition), [I::Load(read), I::Push(Constant::Int(1)), I::BinOp(BinOp::Add), ..] if *read == register);
        let starts_at_zero = *code.instruction(code.producer(beginning, 0)?) == I::Push(Constant::Int(0));
        let is_parameter = code.reach_from_entry(|edge| !is_store(edge.from)).contains(load.index());
        // No other store may reach the increment either.
        let others: Vec<_> = code.pcs().filter(|&pc| is_store(pc) && pc != beginning && pc != increment).collect();
        let is_disturbed = code.reach(&others, |edge| edge.from != beginning).contains(addition.index());
        let is_counter =
            adds_one && code.is_straight(addition, increment) && starts_at_zero && !is_parameter && !is_disturbed;
        is_counter.then_some(Self { beginning, increment })
    }
}

/// Whether each way from one of `starts` to `end` passes `load`, and then completes a join of its result.
fn joins_on_the_way(code: &MethodCode, starts: &[Pc], load: Pc, end: Pc) -> bool {
    let is_join = |pc: Pc| code.joins_thread(pc) && code.alias(pc, 0) == Some(Alias::Made(load));
    let before_load = code.reach(starts, |edge| edge.from != load);
    let before_join = code.reach(&[load], |edge| edge.is_thrown || !is_join(edge.from));
    !before_load.contains(end.index()) && !before_join.contains(end.index())
}

fn sweep_by_index(code: &MethodCode, pool: Pool, load: Pc) -> Option<Sweep> {
    use Instruction as I;
    let index = code.producer(load, 1)?;
    let I::Load(register) = *code.instruction(index) else { return None };
    let Counter { beginning, increment } = Counter::read_at(code, register, index)?;
    let test = (beginning.0..load.0).map(Pc).find(|&pc| matches!(code.instruction(pc), I::IfFalse(_)))?;
    let comparison = code.producer(test, 0).filter(|&pc| *code.instruction(pc) == I::BinOp(BinOp::LessThan))?;
    let counted = code.producer(comparison, 0).filter(|&pc| *code.instruction(pc) == I::Load(register))?;
    let tested = Counter::read_at(code, register, counted)?;
    let is_sweep = (tested.beginning, tested.increment) == (beginning, increment)
        && is_length(code, pool, code.producer(comparison, 1)?, beginning)
        && joins_on_the_way(code, &[beginning, increment], load, increment)
        && !is_made_in_between(code, pool, beginning, &[test]);
    is_sweep.then_some(Sweep { pool, beginning, test })
}

/// Whether the instruction gives the pool's length, as it is at or after the `beginning` of a loop.
fn is_length(code: &MethodCode, pool: Pool, bound: Pc, beginning: Pc) -> bool {
    use Instruction as I;
    let is_of_pool = |pc: Pc| code.alias(pc, 0) == Some(Alias::Made(pool.0));
    let measures_array = |pc: Pc| *code.instruction(pc) == I::ALength && is_of_pool(pc);
    let size_given = code.producer(pool.0, 0).filter(|_| matches!(code.instruction(pool.0), I::NewArray(_)));
    let is_size_given = size_given.is_some_and(|size| code.instruction(size) == code.instruction(bound));
    match *code.instruction(bound) {
        I::Push(_) => is_size_given,
        I::Load(register) => {
            let is_store = |&pc: &Pc| *code.instruction(pc) == I::Store(register);
            // As in a loop over an array's elements, the length is put in the register just before the index is set.
            let just_before = Pc(beginning.0.saturating_sub(2));
            let is_measured = is_store(&just_before)
                && code.producer(just_before, 0).is_some_and(measures_array)
                && code.is_straight(just_before, beginning);
            let Some(set) = (if is_measured { Some(just_before) } else { size_given.filter(|_| is_size_given) }) else {
                return false;
            };
            let since = code.reach(&[set], |_| true);
            let others: Vec<_> =
                code.pcs().filter(|pc| is_store(pc) && *pc != set && since.contains(pc.index())).collect();
            !code.reach(&others, |edge| edge.from != set).contains(bound.index())
        }
        _ => measures_array(bound) || code.calls(bound, "size") && is_of_pool(bound),
    }
}

fn sweep_by_iterator(code: &MethodCode, pool: Pool, iterator: Pc, has_next: Pc, next: Pc) -> Option<Sweep> {
    let test = has_next.next();
    let is_sweep = matches!(code.instructions_from(test), [Instruction::IfFalse(_), ..])
        && code.is_straight(has_next, test)
        && joins_on_the_way(code, &[], next, has_next)
        && joins_on_the_way(code, &[], next, next)
        && !is_made_in_between(code, pool, iterator, &[test]);
    is_sweep.then_some(Sweep { pool, beginning: iterator, test })
}
