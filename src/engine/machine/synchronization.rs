//! Monitors and the life of threads, between the engines and the `threads` framework.

use super::{Machine, Pending, State, ThreadContext};
use crate::engine::action::Action;
use crate::engine::linker::{GateLayout, Mark, ThreadIdentity};
use crate::engine::{Assumption, NullUse, Pause, Stop, VmException};
use crate::heap::{Ref, Storage};
use crate::threads::{Kind, Life, Obstacle, Status, ThreadId, Threads, Wake};

impl Machine<'_> {
    pub fn enter(&mut self, monitor: Ref) -> Result<(), Stop> {
        if monitor.is_null() {
            return Err(VmException::null(NullUse::Enter).into());
        }
        self.acquire_monitor(monitor, 1)
    }

    pub(in crate::engine) fn acquire_monitor(&mut self, monitor: Ref, holds: u64) -> Result<(), Stop> {
        let is_first = !self.holds(monitor);
        if is_first {
            self.visible(Pending::Enter(monitor))?;
        }
        if !self.state.threads.enter(&mut self.state.heap, self.current, monitor, holds) {
            return Err(Pause::Switch.into());
        }
        if is_first {
            self.note_ownership(monitor, true);
            if self.is_controlled() && self.linker[self.state.heap.class_of(monitor)].is_locked_by_jdk {
                self.assume(Assumption::MonitorIsTheProgramsAlone);
            }
        }
        Ok(())
    }

    /// Begins a step that the JDK takes under this monitor, and so waits while another thread holds it.
    ///
    /// The monitor is not held afterwards, since nobody could see that within one step.
    pub(in crate::engine) fn pass_monitor(&mut self, monitor: Ref) -> Result<(), Stop> {
        self.visible(if self.holds(monitor) { Pending::Step } else { Pending::Enter(monitor) })?;
        self.pass_monitor_now(monitor)
    }

    /// As [`Self::pass_monitor`], but within the present step.
    pub(in crate::engine) fn pass_monitor_now(&mut self, monitor: Ref) -> Result<(), Stop> {
        let State { heap, threads, .. } = &mut self.state;
        if heap.lock_word(monitor) != 0 {
            // Really entering and leaving keeps the thread's place in the queue, and wakes the next in it.
            if !threads.enter(heap, self.current, monitor, 1) {
                return Err(Pause::Switch.into());
            }
            threads.exit(heap, self.current, monitor).map_err(|_| VmException::not_owner())?;
        }
        self.record(|machine| Action::Pass(machine.object_id(monitor)));
        Ok(())
    }

    /// Logs that the current thread has taken its first hold on a monitor, or given up its last.
    pub(in crate::engine) fn note_ownership(&mut self, monitor: Ref, owns: bool) {
        if self.is_observing() && self.is_gate(monitor) {
            let change = if owns { 1 } else { -1 };
            self.observer.gates = self.observer.gates.saturating_add_signed(change);
            self.observer.gates_held = self.observer.gates_held.saturating_add_signed(change);
        }
        self.observer.has_only_entered = owns && self.observer.gates == 0;
        self.record(|machine| {
            let monitor = machine.describe_monitor(monitor);
            if owns { Action::Lock(monitor) } else { Action::Unlock(monitor) }
        });
    }

    /// Leaving a monitor is a step of its own only for a search that watches the states of threads.
    pub fn before_exit(&mut self, monitor: Ref) -> Result<(), Stop> {
        if self.observer.watches_states && self.holds(monitor) && !self.is_gate(monitor) {
            self.visible(Pending::Step)?;
        }
        Ok(())
    }

    pub fn exit(&mut self, monitor: Ref) -> Result<(), VmException> {
        if monitor.is_null() {
            return Err(VmException::null(NullUse::Exit));
        }
        let exit = self.state.threads.exit(&mut self.state.heap, self.current, monitor);
        let gives_way = exit.map_err(|_| VmException::not_owner())?;
        if gives_way {
            self.refuel(0);
        }
        if !self.holds(monitor) {
            self.note_ownership(monitor, false);
        }
        Ok(())
    }

    pub fn holds(&self, monitor: Ref) -> bool {
        Threads::owner(&self.state.heap, monitor) == Some(self.current)
    }

    pub fn spawn(&mut self, object: Ref, kind: Kind, seed: u64) -> Result<ThreadId, VmException> {
        let spawned = self.state.threads.spawn(&mut self.state.heap, object, kind, seed);
        let id = spawned
            .map_err(|limit| VmException::out_of_memory(&format!("unable to create thread: the limit is {limit}")))?;
        self.state.contexts.resize(self.state.threads.iter().len(), ThreadContext::default());
        self.state.contexts[id.index()] = ThreadContext::default();
        Ok(id)
    }

    pub fn end_thread(&mut self) {
        self.record(|machine| Action::End(machine.current_thread_id()));
        self.state.threads.end(&mut self.state.heap, self.current);
        // Had this come sooner, it would have cut short even the daemons that have ended since.
        if self.state.threads.all_done() && self.state.threads.iter().any(|(_, thread)| thread.is_daemon()) {
            self.record(|_| Action::Survey);
        }
    }

    pub fn wake(&mut self, id: ThreadId, reason: Wake) {
        self.record(|machine| {
            let object = machine.state.threads[id].object;
            let status = machine.state.threads[id].status;
            let wait_set =
                if let Status::Waiting { monitor, .. } = status { Some(machine.object_id(monitor)) } else { None };
            Action::Wake { id, thread: machine.object_id(object), wait_set }
        });
        self.state.threads.wake(&mut self.state.heap, id, reason);
    }

    /// A thread's status, where one that a search holds back before an operation that would block counts as blocked.
    pub fn status(&self, id: ThreadId) -> Status {
        let State { heap, threads, contexts, .. } = &self.state;
        match (threads[id].status, contexts[id.index()].pending) {
            (Status::Runnable, Some(Pending::Enter(monitor))) if Threads::owner(heap, monitor).is_some() => {
                Status::Entering(monitor)
            }
            (Status::Runnable, Some(Pending::Join(object))) => match Threads::life(heap, object) {
                Life::Alive(other) if !Threads::is_interrupted(heap, threads[id].object) => Status::Joining(other),
                _ => Status::Runnable,
            },
            (status, _) => status,
        }
    }

    /// What a thread waits for. The owner of one of the library's locks counts as a monitor's does.
    pub fn obstacle(&self, gate: GateLayout, id: ThreadId) -> Obstacle {
        let State { heap, threads, .. } = &self.state;
        let status = self.status(id);
        let obstacle = threads.obstacle(heap, id, status);
        let owner = match status {
            Status::Waiting { monitor, .. } if obstacle == Obstacle::Anyone && heap.class_of(monitor) == gate.class => {
                heap.load_reference(monitor, gate.owner)
            }
            _ => Ref::NULL,
        };
        if owner.is_null() {
            return obstacle;
        }
        match Threads::life(heap, owner) {
            Life::Alive(owner) => Obstacle::Thread(owner),
            Life::Ended => Obstacle::Abandoned,
            Life::New => obstacle,
        }
    }

    /// A thread's obstacle, if no third thread could end the wait, as an interrupt does a join.
    pub fn lasting_obstacle(&self, gate: GateLayout, id: ThreadId) -> Obstacle {
        let is_lasting = match self.status(id) {
            Status::Entering(_) | Status::AwaitingClass { .. } => true,
            Status::Waiting { monitor, interruptible: false } => self.is_gate_of_owned_lock(gate, monitor),
            _ => false,
        };
        if is_lasting { self.obstacle(gate, id) } else { Obstacle::None }
    }

    fn is_gate_of_owned_lock(&self, gate: GateLayout, monitor: Ref) -> bool {
        let heap = &self.state.heap;
        if heap.class_of(monitor) != gate.class || heap.load_reference(monitor, gate.owner).is_null() {
            return false;
        }
        let subject = heap.load_reference(monitor, gate.subject);
        let class = self.linker[heap.class_of(subject)].declaration;
        class.is_some_and(|class| self.linker.is_marked(class, Mark::OwnedLock))
    }

    /// A thread without a name, as virtual ones are by default, goes by its id.
    pub fn thread_name(&mut self, object: Ref) -> String {
        let ThreadIdentity { name, id } = self.linker.thread_identity();
        match self.string_text(self.state.heap.load_reference(object, name)) {
            Some(name) if name.is_empty() => format!("#{}", 1 + self.state.heap.load(object, id, Storage::Wide)),
            Some(name) => name,
            None => self.type_of(object).to_string(),
        }
    }
}
