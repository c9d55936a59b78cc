//! The paper's native methods of `Thread` and `Object` (article, section 2.2), and Java's timed ones.
//!
//! One that waits is called twice: to put its thread to rest, and again when the thread has been woken.

use smallvec::SmallVec;

use super::{Arguments, Function, Outcome, UNIT};
use crate::engine::action::{Action, JoinResult};
use crate::engine::{Assumption, Machine, Pause, Pending, Stop, VmException};
use crate::heap::Ref;
use crate::program::{Type, names};
use crate::threads::{Kind, Life, Nanos, Obstacle, Status, Threads, Wake};

pub(super) fn find_leaf(name: &str) -> Option<Function> {
    Some(match name {
        "currentThread" => |machine, _| Ok(machine.thread().object.bits()),
        "holdsLock" => |machine, arguments| Ok(machine.holds(arguments.object(0)?).into()),
        "randomSeed" => |machine, _| {
            machine.assume(Assumption::RandomNumbers);
            Ok(machine.thread().next_random())
        },
        "isObserved" => |machine, _| Ok(machine.settings.is_observed().into()),
        "watchesStates" => |machine, _| {
            let is_watching = machine.observer.watches_states || !machine.is_controlled();
            Ok((machine.settings.is_observed() && is_watching).into())
        },
        _ => return None,
    })
}

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "start" => start,
        "startVirtual" => start_virtual,
        "hasStarted" => has_started,
        "join" => join,
        "finish" => finish,
        "passMonitor" => pass_monitor,
        "blockerOf" => blocker_of,
        "readStates" => |machine, _| {
            machine.observer.has_read_states = true;
            UNIT
        },
        "hasPermit" => |machine, _| {
            machine.record(|machine| Action::CheckPermit(machine.current_thread_id()));
            Ok(machine.thread().permit.into())
        },
        "threadState" => thread_state,
        "awaitedObject" => |machine, arguments| Ok(awaited(machine, arguments)?.0.bits()),
        "awaitedThread" => |machine, arguments| Ok(awaited(machine, arguments)?.1.bits()),
        "liveThreads" => |machine, _| {
            machine.visible(Pending::Step)?;
            machine.record(|_| Action::Survey);
            // They come in the order in which they were started.
            machine.observer.has_told_threads_apart = true;
            let platform = machine.state.threads.living().filter(|(_, thread)| thread.kind != Kind::Virtual);
            let living: Vec<_> = platform.map(|(_, thread)| thread.object).collect();
            Ok(machine.new_reference_array(Type::class(names::thread()), &living)?.bits())
        },
        "sleep" => sleep,
        "yieldNow" => |machine, _| give_way(machine),
        "interrupt" => interrupt,
        "isInterrupted" => |machine, arguments| {
            let thread = arguments.object(0)?;
            machine.visible(Pending::Step)?;
            Ok(check_interrupt(machine, thread, false).into())
        },
        "clearInterrupt" => |machine, _| {
            machine.visible(Pending::Step)?;
            Ok(take_interrupt(machine).into())
        },
        "await" => wait,
        "notify" => |machine, arguments| notify(machine, arguments.object(0)?, false),
        "notifyAll" => |machine, arguments| notify(machine, arguments.object(0)?, true),
        "notifyThread" => notify_thread,
        "park" => park,
        "unpark" => unpark,
        "release" => |machine, arguments| {
            machine.record(|machine| Action::Release(machine.object_id(arguments.nullable(0))));
            UNIT
        },
        "acquire" => |machine, arguments| {
            machine.record(|machine| Action::Acquire(machine.object_id(arguments.nullable(0))));
            UNIT
        },
        _ => return None,
    })
}

/// Pauses when it is first called, and returns when the instruction is repeated.
pub(super) fn pause_once(machine: &mut Machine, pause: Pause) -> Outcome {
    if machine.thread().woken.take().is_some() {
        return UNIT;
    }
    machine.thread().woken = Some(Wake::Signalled);
    Err(pause.into())
}

pub(super) fn give_way(machine: &mut Machine) -> Outcome {
    pause_once(machine, Pause::Switch)
}

fn timeout(nanos: i64) -> Option<Nanos> {
    u64::try_from(nanos).ok().map(Nanos)
}

/// Comes before a wait, whose deadline, if it has one, depends on the time.
fn look_at_clock(machine: &mut Machine, nanos: i64) {
    machine.settle_clock();
    if timeout(nanos).is_some() {
        machine.record(|_| Action::Clock { moves: false });
    }
}

fn rest(machine: &mut Machine, status: Status, nanos: i64) -> Outcome {
    look_at_clock(machine, nanos);
    machine.state.threads.block(machine.current, status, timeout(nanos));
    Err(Pause::Switch.into())
}

pub(super) fn rest_for_ever(machine: &mut Machine) -> Outcome {
    rest(machine, Status::Sleeping, -1)
}

fn check_interrupt(machine: &mut Machine, thread: Ref, clear: bool) -> bool {
    let was_set = Threads::is_interrupted(&machine.state.heap, thread);
    Threads::set_interrupted(&mut machine.state.heap, thread, was_set && !clear);
    machine.record(|machine| Action::CheckInterrupt { thread: machine.object_id(thread), was_set, clear });
    was_set
}

fn take_interrupt(machine: &mut Machine) -> bool {
    let thread = machine.thread().object;
    check_interrupt(machine, thread, true)
}

fn interrupted() -> Stop {
    VmException::without_message("InterruptedException").into()
}

/// Ends the wait that the thread is returning from, if it is; otherwise this call is a visible step.
fn resume_or_step(machine: &mut Machine, pending: Pending) -> Result<Option<Wake>, Stop> {
    machine.thread().deadline = None;
    match machine.thread().woken.take() {
        None => machine.visible(pending).map(|_| None),
        woken => Ok(woken),
    }
}

fn start(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let thread = arguments.object(0)?;
    let kind = if arguments.boolean(1) { Kind::Daemon } else { Kind::User };
    machine.pass_monitor(thread)?;
    spawn(machine, thread, kind)
}

fn start_virtual(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let thread = arguments.object(0)?;
    machine.visible(Pending::Step)?;
    spawn(machine, thread, Kind::Virtual)
}

fn spawn(machine: &mut Machine, thread: Ref, kind: Kind) -> Outcome {
    let seed = machine.thread().next_random();
    if Threads::life(&machine.state.heap, thread) != Life::New {
        machine.record(|machine| Action::Start { thread: machine.object_id(thread), id: None });
        let refusal = match kind {
            Kind::Virtual => VmException::new("IllegalThreadStateException", "Already started"),
            Kind::User | Kind::Daemon => VmException::without_message("IllegalThreadStateException"),
        };
        return Err(refusal.into());
    }
    let id = machine.spawn(thread, kind, seed)?;
    machine.record(|machine| Action::Start { thread: machine.object_id(thread), id: Some(id) });
    UNIT
}

fn has_started(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let thread = arguments.object(0)?;
    machine.visible(Pending::Step)?;
    machine.record(|_| Action::Survey);
    Ok((Threads::life(&machine.state.heap, thread) != Life::New).into())
}

/// A platform thread ends under its own monitor, and notifies all who wait there.
fn finish(machine: &mut Machine, _: Arguments) -> Outcome {
    if machine.thread().kind == Kind::Virtual {
        machine.visible(Pending::Step)?;
        return Err(Pause::ThreadEnded.into());
    }
    let thread = machine.thread().object;
    machine.pass_monitor(thread)?;
    let waiters: SmallVec<[_; 8]> = machine.state.threads.waiters(thread).collect();
    for waiter in waiters {
        machine.wake(waiter, Wake::Signalled);
    }
    Err(Pause::ThreadEnded.into())
}

/// A monitor that is free needs no step: whoever takes it next could as well have done so before this one.
fn pass_monitor(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let monitor = arguments.object(0)?;
    let has_stopped_here = machine.observer.grant.is_some();
    if has_stopped_here || Threads::owner(&machine.state.heap, monitor).is_some() {
        machine.pass_monitor(monitor)?;
    } else {
        machine.pass_monitor_now(monitor)?;
    }
    UNIT
}

fn join(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let thread = arguments.object(0)?;
    let nanos = arguments.long(1);
    let woken = resume_or_step(machine, if nanos < 0 { Pending::Join(thread) } else { Pending::Step })?;
    let life = Threads::life(&machine.state.heap, thread);
    machine.record(|machine| {
        let result = match life {
            Life::New => JoinResult::NotStarted,
            Life::Alive(_) => JoinResult::Alive,
            Life::Ended => JoinResult::Ended,
        };
        let joiner = machine.thread().object;
        let awaited = nanos < 0 && !Threads::is_interrupted(&machine.state.heap, joiner);
        Action::Join { thread: machine.object_id(thread), joiner: machine.object_id(joiner), result, awaited }
    });
    match life {
        Life::New | Life::Ended => Ok(true.into()),
        Life::Alive(_) if nanos == 0 || woken == Some(Wake::TimedOut) => Ok(false.into()),
        Life::Alive(other) => {
            if take_interrupt(machine) {
                return Err(interrupted());
            }
            rest(machine, Status::Joining(other), nanos)
        }
    }
}

fn thread_state(machine: &mut Machine, arguments: Arguments) -> Outcome {
    enum JavaState {
        New,
        Runnable,
        Blocked,
        Waiting,
        TimedWaiting,
        Terminated,
    }
    let thread = arguments.object(0)?;
    machine.visible(Pending::Step)?;
    machine.record(|_| Action::Survey);
    machine.observer.has_read_states = true;
    let state = match Threads::life(&machine.state.heap, thread) {
        Life::New => JavaState::New,
        Life::Ended => JavaState::Terminated,
        Life::Alive(id) => match machine.status(id) {
            Status::Entering(monitor) if !machine.is_gate(monitor) => JavaState::Blocked,
            Status::Runnable | Status::Entering(_) | Status::AwaitingClass { .. } => JavaState::Runnable,
            _ if machine.state.threads[id].deadline.is_some() => JavaState::TimedWaiting,
            _ => JavaState::Waiting,
        },
    };
    Ok(state as u64)
}

fn blocker_of(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let thread = arguments.object(0)?;
    machine.visible(Pending::Step)?;
    machine.record(|_| Action::Survey);
    let Life::Alive(id) = Threads::life(&machine.state.heap, thread) else { return Ok(Ref::NULL.bits()) };
    let blocker = match machine.status(id) {
        Status::Parked { blocker } => blocker,
        Status::Waiting { monitor, .. } if machine.is_gate(monitor) => {
            machine.state.heap.load_reference(monitor, machine.linker.gate_layout().subject)
        }
        _ => Ref::NULL,
    };
    Ok(blocker.bits())
}

/// What a thread waits for, and the thread that holds that. Either may be null.
fn awaited(machine: &mut Machine, arguments: Arguments) -> Result<(Ref, Ref), Stop> {
    thread_state(machine, arguments)?;
    let Life::Alive(id) = Threads::life(&machine.state.heap, arguments.nullable(0)) else {
        return Ok((Ref::NULL, Ref::NULL));
    };
    let gate = machine.linker.gate_layout();
    let object = match machine.status(id) {
        Status::Entering(monitor) | Status::Waiting { monitor, .. } => monitor,
        Status::Parked { blocker } => return Ok((blocker, Ref::NULL)),
        Status::Joining(joined) => return Ok((machine.state.threads[joined].object, Ref::NULL)),
        _ => return Ok((Ref::NULL, Ref::NULL)),
    };
    let holder = match machine.obstacle(gate, id) {
        Obstacle::Thread(holder) => machine.state.threads[holder].object,
        _ => Ref::NULL,
    };
    let subject =
        if machine.is_gate(object) { machine.state.heap.load_reference(object, gate.subject) } else { object };
    Ok((subject, holder))
}

fn sleep(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let woken = resume_or_step(machine, Pending::Step)?;
    if woken == Some(Wake::TimedOut) {
        return UNIT;
    }
    if take_interrupt(machine) {
        return Err(VmException::new("InterruptedException", "sleep interrupted").into());
    }
    machine.record(|_| Action::Sleep);
    rest(machine, Status::Sleeping, arguments.long(0).max(0))
}

fn interrupt(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let thread = arguments.object(0)?;
    machine.visible(Pending::Step)?;
    Threads::set_interrupted(&mut machine.state.heap, thread, true);
    machine.record(|machine| Action::Interrupt(machine.object_id(thread)));
    if let Some(id) = machine.state.threads.interruptible(&machine.state.heap, thread) {
        machine.wake(id, Wake::Interrupted);
    }
    UNIT
}

fn wait(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let monitor = arguments.object(0)?;
    let nanos = arguments.long(1);
    let interruptible = arguments.boolean(2);
    if let Some(reason) = machine.thread().woken {
        return end_wait(machine, monitor, nanos, reason);
    }
    if !machine.holds(monitor) {
        return Err(VmException::not_owner().into());
    }
    // Whatever happens under a gate is part of the step that entered it.
    if machine.is_observing() && !machine.is_gate(monitor) && !machine.joins_entry() {
        machine.visible(Pending::Step)?;
    }
    if interruptible && take_interrupt(machine) {
        return Err(interrupted());
    }
    machine.record(|machine| Action::Wait(machine.describe_monitor(monitor)));
    machine.note_ownership(monitor, false);
    look_at_clock(machine, nanos);
    machine.state.threads.wait(&mut machine.state.heap, machine.current, monitor, interruptible, timeout(nanos));
    machine.announce(Pending::Enter(monitor));
    if !machine.is_gate(monitor) {
        plan_spurious_wakeup(machine);
    }
    Err(Pause::Switch.into())
}

fn plan_spurious_wakeup(machine: &mut Machine) {
    if !machine.settings.spurious_wakeups {
        machine.assume(Assumption::NothingSpurious);
    } else if let Some(delay) = machine.scheduler.spurious_delay() {
        let threads = &mut machine.state.threads;
        threads.set_alarm(machine.current, Nanos(threads.now.0.saturating_add(delay.0)));
    }
}

fn end_wait(machine: &mut Machine, monitor: Ref, nanos: i64, reason: Wake) -> Outcome {
    let holds = machine.thread().suspended_holds;
    machine.acquire_monitor(monitor, holds)?;
    let thread = machine.thread();
    thread.woken = None;
    thread.suspended_holds = 0;
    let deadline = thread.deadline.take();
    match (reason, deadline) {
        (Wake::Interrupted, _) => {
            take_interrupt(machine);
            Err(interrupted())
        }
        (Wake::TimedOut, _) => Ok(0),
        // A search that lets the timeout fire at any moment needs no time to have passed until then.
        (_, Some(deadline)) if !machine.is_controlled() || machine.settings.keeps_time => {
            Ok(deadline.0.saturating_sub(machine.settle_clock().0).max(1))
        }
        _ => Ok(if nanos == 0 { 1 } else { nanos.cast_unsigned() }),
    }
}

fn notify(machine: &mut Machine, monitor: Ref, all: bool) -> Outcome {
    if !machine.holds(monitor) {
        return Err(VmException::not_owner().into());
    }
    // Nobody can join the wait set while this thread holds the monitor.
    let waiters: SmallVec<[_; 8]> = machine.state.threads.waiters(monitor).collect();
    let chosen = choose_waiter(machine, monitor, all, waiters.len())?;
    machine.record(|machine| Action::Notify { monitor: machine.describe_monitor(monitor), all });
    if all {
        for waiter in waiters {
            machine.wake(waiter, Wake::Signalled);
        }
    } else if let Some(&waiter) = waiters.get(chosen) {
        if machine.is_controlled() && is_being_joined(machine, monitor) {
            machine.assume(Assumption::JoinerIsNotNotified);
        }
        machine.wake(waiter, Wake::Signalled);
    }
    UNIT
}

fn notify_thread(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let gate = arguments.object(0)?;
    let thread = arguments.object(1)?;
    if !machine.holds(gate) {
        return Err(VmException::not_owner().into());
    }
    machine.record(|machine| Action::Notify { monitor: machine.describe_monitor(gate), all: false });
    if let Life::Alive(id) = Threads::life(&machine.state.heap, thread)
        && matches!(machine.state.threads[id].status, Status::Waiting { monitor, .. } if monitor == gate)
    {
        machine.wake(id, Wake::Signalled);
    }
    UNIT
}

fn is_being_joined(machine: &Machine, object: Ref) -> bool {
    let threads = &machine.state.threads;
    threads
        .living()
        .any(|(id, _)| matches!(machine.status(id), Status::Joining(other) if threads[other].object == object))
}

/// Stops before a notification that other threads could notice, and gives the place of the waiter that it takes.
fn choose_waiter(machine: &mut Machine, monitor: Ref, all: bool, waiters: usize) -> Result<usize, Stop> {
    const LONGEST_WAITER: usize = 0;
    // The waiters may have left since the thread stopped here, and its turn is then still to be used up.
    let matters = waiters > 0 || machine.observer.grant.is_some();
    // A gate wakes its waiters in order.
    if !matters || !machine.is_observing() || machine.is_gate(monitor) {
        return Ok(LONGEST_WAITER);
    }
    let has_no_choice = all || waiters == 1;
    if has_no_choice && machine.joins_entry() {
        return Ok(LONGEST_WAITER);
    }
    let grant = machine.visible(if all { Pending::Step } else { Pending::Notify(monitor) })?;
    Ok(grant.alternative.unwrap_or_else(|| machine.scheduler.choose(machine.settings.policy, waiters)))
}

fn park(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let woken = resume_or_step(machine, Pending::Step)?;
    machine.record(|machine| Action::Park(machine.current_thread_id()));
    let thread = machine.thread().object;
    let had_permit = std::mem::take(&mut machine.thread().permit);
    if had_permit || woken.is_some() || check_interrupt(machine, thread, false) {
        return UNIT;
    }
    let outcome = rest(machine, Status::Parked { blocker: arguments.nullable(0) }, arguments.long(1));
    plan_spurious_wakeup(machine);
    outcome
}

fn unpark(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let thread = arguments.object(0)?;
    machine.visible(Pending::Step)?;
    // A thread that has to wait for a lock uses up its permit.
    machine.observer.has_read_locks = true;
    machine.record(|machine| Action::Unpark(machine.object_id(thread)));
    if let Life::Alive(id) = Threads::life(&machine.state.heap, thread) {
        machine.state.threads[id].permit = true;
        if matches!(machine.state.threads[id].status, Status::Parked { .. }) {
            machine.wake(id, Wake::Signalled);
        }
    }
    UNIT
}
