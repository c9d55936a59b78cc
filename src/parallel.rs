//! Independent jobs spread over the cores, with results in the order of the jobs.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// A thread is worth starting for this many jobs.
const JOBS_PER_THREAD: usize = 32;

/// Each thread has one `State`, which its jobs pass on to each other.
pub fn map<Job: Sync, State: Default, Output: Send>(
    jobs: &[Job],
    run: impl Fn(&mut State, &Job) -> Output + Sync,
) -> Vec<Output> {
    let (outputs, _) = spread(jobs, State::default, run, drop);
    outputs
}

/// As [`map`], with states that `new_state` makes and that are handed back.
pub fn map_with<'j, Job: Sync, State: Send, Output: Send>(
    jobs: &'j [Job],
    new_state: impl Fn() -> State + Sync,
    run: impl Fn(&mut State, &'j Job) -> Output + Sync,
) -> (Vec<Output>, Vec<State>) {
    spread(jobs, new_state, run, |state| state)
}

fn spread<'j, Job: Sync, State, Output: Send, Remainder: Send>(
    jobs: &'j [Job],
    new_state: impl Fn() -> State + Sync,
    run: impl Fn(&mut State, &'j Job) -> Output + Sync,
    finish: impl Fn(State) -> Remainder + Sync,
) -> (Vec<Output>, Vec<Remainder>) {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut state = new_state();
        let mut outputs = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(job) = jobs.get(index) else { return (outputs, finish(state)) };
            outputs.push((index, run(&mut state, job)));
        }
    };
    let shares = thread::scope(|scope| {
        let mut helpers = Vec::new();
        for _ in 1..useful_threads(jobs.len()) {
            // If the system refuses a thread, the others do its share.
            let Ok(helper) = thread::Builder::new().spawn_scoped(scope, work) else { break };
            helpers.push(helper);
        }
        let mut shares = vec![work()];
        for helper in helpers {
            shares.push(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        shares
    });

    let mut numbered = Vec::with_capacity(jobs.len());
    let mut remainders = Vec::new();
    for (outputs, remainder) in shares {
        numbered.extend(outputs);
        remainders.push(remainder);
    }
    numbered.sort_by_key(|&(index, _)| index);
    (numbered.into_iter().map(|(_, output)| output).collect(), remainders)
}

fn useful_threads(jobs: usize) -> usize {
    match jobs / JOBS_PER_THREAD {
        0 | 1 => 1,
        useful => thread::available_parallelism().map_or(1, usize::from).min(useful),
    }
}
