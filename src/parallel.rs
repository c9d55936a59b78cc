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
    let next = AtomicUsize::new(0);
    let work = || {
        let mut state = State::default();
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        claimed.map_while(|index| Some((index, run(&mut state, jobs.get(index)?)))).collect::<Vec<_>>()
    };
    let threads = match jobs.len() / JOBS_PER_THREAD {
        0 | 1 => 1,
        useful => thread::available_parallelism().map_or(1, usize::from).min(useful),
    };
    let mut outputs = thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let helpers: Vec<_> =
            (1..threads).map_while(|_| thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
        let mut outputs = work();
        for helper in helpers {
            outputs.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        outputs
    });
    outputs.sort_by_key(|&(index, _)| index);
    outputs.into_iter().map(|(_, output)| output).collect()
}
