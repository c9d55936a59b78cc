//! Describes a deadlock, or the threads of an interrupted run: each one's stack, what it holds and what it waits for.

use std::fmt;

use rustc_hash::FxHashMap;

use super::linker::{GateLayout, Linker, Mark};
use super::{Engine, Frame, Machine, Names, Vm};
use crate::heap::Ref;
use crate::threads::{Life, Obstacle, Status, ThreadId, Threads};

#[derive(Clone, Debug)]
pub struct DeadlockReport {
    pub threads: Vec<StuckThread>,
    /// Each thread of a cycle waits for the next, and the last for the first. Entries are places in `threads`.
    pub cycles: Vec<Vec<usize>>,
    /// The threads that are not deadlocked.
    pub others: usize,
}

#[derive(Clone, Debug)]
pub struct StuckThread {
    pub id: ThreadId,
    pub name: String,
    /// Empty for a thread that can run.
    pub waits_for: String,
    pub holds: Vec<String>,
    pub is_daemon: bool,
    /// If it is a worker that has nothing to do, the call that would end it, as `shutdown() is never called on the pool`.
    pub forgotten_call: Option<&'static str>,
    pub frames: Vec<Frame>,
    pub trace: Vec<String>,
}

impl<'p, E: Engine<'p>> Vm<'p, E> {
    pub fn deadlock_report(&mut self, names: &mut Names) -> DeadlockReport {
        let gate = self.machine.linker.gate_layout();
        let stuck = self.machine.state.threads.deadlocked(|id| self.machine.obstacle(gate, id));
        self.report_on(&stuck, names)
    }

    /// A report on all living threads but the library's hidden ones.
    pub fn thread_dump(&mut self) -> DeadlockReport {
        let Machine { linker, state, .. } = &self.machine;
        let is_hidden = |object| {
            let class = linker[state.heap.class_of(object)].declaration;
            class.is_some_and(|class| linker.is_marked(class, Mark::Hidden))
        };
        let shown = state.threads.living().filter(|(_, thread)| !is_hidden(thread.object));
        let shown: Vec<_> = shown.map(|(id, _)| id).collect();
        self.report_on(&shown, &mut Names::default())
    }

    /// `ids` ascend.
    pub fn report_on(&mut self, ids: &[ThreadId], names: &mut Names) -> DeadlockReport {
        let gate = self.machine.linker.gate_layout();
        let others = self.machine.state.threads.alive() - ids.len();
        let cycles = self.machine.state.threads.cycles(|id| self.machine.obstacle(gate, id));
        let places = |cycle: Vec<_>| cycle.iter().filter_map(|id| ids.binary_search(id).ok()).collect();
        let cycles = cycles.into_iter().map(places).collect();

        let stacks: Vec<_> = ids.iter().map(|&id| self.frames(id)).collect();
        let mut namer = Namer { machine: &mut self.machine, gate, names };
        let mut held = namer.held_locks();
        let mut threads = Vec::new();
        for (&id, frames) in ids.iter().zip(stacks) {
            let locks = held.remove(&id).unwrap_or_default();
            threads.push(StuckThread {
                id,
                name: namer.machine.thread_name(namer.machine.state.threads[id].object),
                holds: locks.into_iter().map(|lock| namer.object(lock)).collect(),
                is_daemon: namer.machine.state.threads[id].is_daemon(),
                forgotten_call: forgotten_call(&namer.machine.linker, &frames),
                waits_for: namer.waits_for(id),
                trace: namer.machine.linker.stack_trace(frames.iter().copied()),
                frames,
            });
        }
        DeadlockReport { threads, cycles, others }
    }
}

/// A worker is idle if its `run` method has led into the library alone.
fn forgotten_call(linker: &Linker, frames: &[Frame]) -> Option<&'static str> {
    let methods = frames.iter().map(|frame| &linker[frame.method]).take_while(|method| method.is_library);
    let mut runs = methods.filter(|method| method.handle.name.as_str() == "run").map(|method| method.handle.class.name);
    let class = runs.next()?;
    match class.as_str().split('$').next()? {
        "java.util.concurrent.ThreadPoolExecutor" => Some("shutdown() is never called on the pool"),
        "java.util.Timer" => Some("cancel() is never called on the timer"),
        _ => None,
    }
}

struct Namer<'m, 'p> {
    machine: &'m mut Machine<'p>,
    gate: GateLayout,
    names: &'m mut Names,
}

impl Namer<'_, '_> {
    /// An uncontended monitor is known only to its object's header, so this walks the heap.
    fn held_locks(&self) -> FxHashMap<ThreadId, Vec<Ref>> {
        let heap = &self.machine.state.heap;
        let mut held: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for object in heap.objects(&self.machine.linker.shapes) {
            if let Some(owner) = Threads::owner(heap, object) {
                held.entry(owner).or_default().push(object);
            } else if let Some(Life::Alive(owner)) = self.gate_owner(object).map(|owner| Threads::life(heap, owner)) {
                held.entry(owner).or_default().push(object);
            }
        }
        held
    }

    fn gate_owner(&self, object: Ref) -> Option<Ref> {
        let heap = &self.machine.state.heap;
        if heap.class_of(object) != self.gate.class {
            return None;
        }
        Some(heap.load_reference(object, self.gate.owner)).filter(|owner| !owner.is_null())
    }

    fn object(&mut self, object: Ref) -> String {
        let shown = self.machine.shown(object);
        self.names.of(self.machine, shown)
    }

    fn thread(&mut self, object: Ref) -> String {
        let ended = Threads::life(&self.machine.state.heap, object) == Life::Ended;
        format!("{:?}{}", self.machine.thread_name(object), if ended { ", which has ended" } else { "" })
    }

    fn thread_of(&mut self, id: ThreadId) -> String {
        self.thread(self.machine.state.threads[id].object)
    }

    fn waits_for(&mut self, id: ThreadId) -> String {
        match self.machine.status(id) {
            Status::Entering(monitor) => {
                let owner = Threads::owner(&self.machine.state.heap, monitor).map(|owner| self.thread_of(owner));
                format!("the monitor of {}, held by {}", self.object(monitor), owner.unwrap_or_default())
            }
            Status::Waiting { monitor, .. } if !self.machine.is_gate(monitor) => {
                format!("a notification on {}", self.object(monitor))
            }
            Status::Waiting { monitor, .. } => match self.machine.obstacle(self.gate, id) {
                Obstacle::Anyone | Obstacle::None => self.object(monitor),
                _ => {
                    let owner = self.gate_owner(monitor).map(|owner| self.thread(owner));
                    format!("{}, held by {}", self.object(monitor), owner.unwrap_or_default())
                }
            },
            Status::Joining(other) => format!("the end of {}", self.thread_of(other)),
            Status::AwaitingClass { class, initializer } => {
                let initializer = self.thread_of(initializer);
                format!("the initialisation of {} by {initializer}", self.machine.linker[class].ty)
            }
            Status::Parked { blocker } if !blocker.is_null() => format!("an unpark, on {}", self.object(blocker)),
            Status::Parked { .. } => "an unpark".into(),
            Status::Sleeping if self.machine.state.threads[id].deadline.is_some() => "the end of its sleep".into(),
            // Only a signal puts a thread to sleep for ever.
            Status::Sleeping => "standard input".into(),
            Status::Runnable | Status::Ended => String::new(),
        }
    }
}

impl DeadlockReport {
    /// Says so, if all that keeps the program alive is workers with nothing to do.
    pub fn forgotten_shutdown(&self) -> Option<String> {
        let mut keepers = self.threads.iter().filter(|thread| !thread.is_daemon);
        let first = keepers.next()?;
        let call = first.forgotten_call?;
        if !keepers.all(|thread| thread.forgotten_call.is_some()) {
            return None;
        }
        Some(format!("the program never ends, because {call} of {:?}, which waits for more tasks", first.name))
    }

    /// One line.
    pub fn summary(&self) -> String {
        const SHOWN: usize = 4;
        if let Some(cause) = self.forgotten_shutdown() {
            return format!("deadlock: {cause}");
        }
        let cycle = self.cycles.first().map(|cycle| cycle.iter().map(|&place| &self.threads[place]).collect());
        let threads: Vec<_> = cycle.unwrap_or_else(|| self.threads.iter().collect());
        let mut waits: Vec<_> =
            threads.iter().take(SHOWN).map(|t| format!("{:?} waits for {}", t.name, t.waits_for)).collect();
        if threads.len() > SHOWN {
            waits.push(format!("and {} more", threads.len() - SHOWN));
        }
        let scope = if self.others > 0 { " while other threads still run" } else { "" };
        format!("deadlock{scope}: {}", waits.join("; "))
    }
}

impl fmt::Display for DeadlockReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for thread in &self.threads {
            writeln!(f, "{:?}", thread.name)?;
            match thread.waits_for.as_str() {
                "" => writeln!(f, "    is running")?,
                obstacle => writeln!(f, "    waits for {obstacle}")?,
            }
            if !thread.holds.is_empty() {
                writeln!(f, "    holds {}", thread.holds.join(", "))?;
            }
            for frame in &thread.trace {
                writeln!(f, "    at {frame}")?;
            }
        }
        for cycle in &self.cycles {
            let names: Vec<_> =
                cycle.iter().chain(cycle.first()).map(|&place| format!("{:?}", self.threads[place].name)).collect();
            writeln!(f, "cycle: {}", names.join(" -> "))?;
        }
        if let Some(cause) = self.forgotten_shutdown() {
            writeln!(f, "{cause}")?;
        }
        Ok(())
    }
}
