//! The world outside the heap: streams, the clock, the entry point and exit.

use std::rc::Rc;
use std::time::{SystemTime, UNIX_EPOCH};

use super::{Arguments, Function, Outcome, UNIT, checked_range};
use crate::engine::action::{AccessKind, Action};
use crate::engine::{Assumption, Clock, Ending, Initialization, Machine, Pause, Pending, Stop, VmException};
use crate::heap::Ref;
use crate::program::operators::from_int;
use crate::program::{EntryPoint, FieldRef, MethodHandle, Symbol, Type, names};
use crate::threads::{Nanos, ThreadId};

const STANDARD_OUTPUT: i32 = 1;
/// What the virtual clock shows at the start: 2024-01-01T00:00:00Z.
const VIRTUAL_EPOCH_MILLIS: u64 = 1_704_067_200_000;
/// Reading the virtual clock takes time, so that a loop that waits for it gets there soon.
const CLOCK_READ: Nanos = Nanos(1_000);

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "write" => write,
        "writeBytes" => |machine, arguments| {
            let array = arguments.object(1)?;
            let range = checked_range(machine, array, arguments.int(2), arguments.int(3))?;
            let bytes = machine.state.heap.elements(array)[range.clone()].to_vec();
            emit(machine, arguments.int(0), arguments.object(4)?, bytes)?;
            machine.record_lent_elements(AccessKind::Read, array, range);
            UNIT
        },
        "read" => read,
        "replaceInput" => |machine, arguments| replace_stream(machine, "in", "java.io.InputStream", arguments),
        "replaceOutput" => |machine, arguments| replace_stream(machine, "out", "java.io.PrintStream", arguments),
        "replaceErrors" => |machine, arguments| replace_stream(machine, "err", "java.io.PrintStream", arguments),
        "stampTime" => |machine, _| {
            machine.record(|_| Action::Clock { moves: false });
            let is_hidden = machine.is_controlled() && !machine.state.clock_was_read;
            Ok(if is_hidden { VIRTUAL_EPOCH_MILLIS } else { epoch_millis(machine, machine.state.threads.now) })
        },
        "nanoTime" => |machine, _| Ok(read_clock(machine)?.0),
        "currentTimeMillis" => |machine, _| {
            let now = read_clock(machine)?;
            Ok(epoch_millis(machine, now))
        },
        "exit" => |machine, arguments| {
            machine.visible(Pending::Step)?;
            machine.record(|_| Action::Survey);
            Err(Ending::Exited(arguments.int(0)).into())
        },
        "arguments" => |machine, _| Ok(program_arguments(machine)?.bits()),
        "assertionsEnabled" => |machine, _| Ok(machine.settings.assertions.into()),
        "collectGarbage" => {
            |machine, _| super::threads::pause_once(machine, Pause::Collect { words: 0, thorough: true })
        }
        "maxMemory" => |machine, _| Ok(machine.state.heap.max_bytes()),
        "usedMemory" => |machine, _| Ok(machine.state.heap.used_bytes()),
        "backtrace" => |_, _| Err(Stop::Backtrace),
        "beginInitialization" => |machine, arguments| {
            Ok(match machine.begin_initialization(machine.mirrored(arguments.nullable(0))?)? {
                Initialization::Done | Initialization::Running(_) => 0,
                Initialization::NotStarted => 1,
                Initialization::Failed => 2,
            })
        },
        "endInitialization" => |machine, arguments| {
            machine.end_initialization(machine.mirrored(arguments.nullable(0))?, arguments.boolean(1));
            UNIT
        },
        "runStaticInitializer" => {
            |machine, arguments| call_static(machine, arguments, names::static_initializer(), Type::VOID)
        }
        "callValues" => |machine, arguments| call_static(machine, arguments, "values".into(), Type::object().array()),
        "entryClass" => |machine, _| {
            let name = entry_class(machine)?;
            let class = machine.linker.class(Type::class(name))?;
            Ok(machine.mirror(class).bits())
        },
        "runEntry" => run_entry,
        "entryResultKind" => |machine, _| match entry(machine)?.result {
            Type::INT => Ok(1),
            Type::BOOLEAN => Ok(2),
            _ => Ok(0),
        },
        "uncaught" => |machine, arguments| {
            report_uncaught(machine, arguments.object(0)?, None);
            UNIT
        },
        _ => return None,
    })
}

/// The `description` takes the place of the exception's class and message.
pub(super) fn report_uncaught(machine: &mut Machine, exception: Ref, description: Option<String>) {
    machine.state.main_failed |= machine.current == ThreadId::MAIN;
    if machine.observer.uncaught.is_none() && !machine.is_recording() {
        return;
    }
    let mut thrown = machine.describe_thrown(exception);
    thrown.description = description.unwrap_or(thrown.description);
    let thrown = Rc::new(thrown);
    if let Some(uncaught) = &mut machine.observer.uncaught {
        uncaught.push(thrown.clone());
    }
    machine.record(|_| Action::Uncaught(thrown));
}

fn write(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let array = arguments.object(1)?;
    let range = checked_range(machine, array, arguments.int(2), arguments.int(3))?;
    let mut text = String::with_capacity(range.len() + 1);
    let units = machine.state.heap.elements::<u16>(array)[range.clone()].iter().copied();
    text.extend(char::decode_utf16(units).map(|character| character.unwrap_or('?')));
    if arguments.boolean(4) {
        text.push('\n');
    }
    emit(machine, arguments.int(0), arguments.object(5)?, text.into_bytes())?;
    machine.record_lent_elements(AccessKind::Read, array, range);
    UNIT
}

fn emit(machine: &mut Machine, stream: i32, monitor: Ref, bytes: Vec<u8>) -> Outcome {
    machine.pass_monitor(monitor)?;
    if stream == STANDARD_OUTPUT {
        machine.console.write_output(&bytes)?;
        machine.record(|_| Action::Output(bytes.into()));
    } else {
        machine.console.write_error(&bytes)?;
        machine.record(|_| Action::ErrorOutput(bytes.into()));
    }
    UNIT
}

fn read(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let array = arguments.object(0)?;
    let range = checked_range(machine, array, arguments.int(1), arguments.int(2))?;
    if range.is_empty() {
        return Ok(0);
    }
    // Reading stops every thread, so the others get a turn first.
    super::threads::give_way(machine)?;
    machine.record(|_| Action::Input);
    machine.assume(Assumption::Input);
    let target = &mut machine.state.heap.elements_mut(array)[range.clone()];
    let Some(count) = machine.console.read(machine.state.input_position, target)? else {
        // The program is shutting down, and its hooks must not wait for input that may never come.
        return super::threads::rest_for_ever(machine);
    };
    machine.state.input_position += count;
    machine.record_lent_elements(AccessKind::Write, array, range.start..range.start + count);
    Ok(if count == 0 { from_int(-1) } else { count as u64 })
}

fn read_clock(machine: &mut Machine) -> Result<Nanos, Stop> {
    if machine.is_controlled() {
        machine.visible(Pending::Step)?;
        machine.record(|_| Action::Clock { moves: true });
        machine.assume(Assumption::Clock);
        // A search leaves the time out of its states until now, so nothing of it may show.
        if !machine.state.clock_was_read {
            machine.state.threads.restart_clock(machine.settings.keeps_time);
        }
    }
    machine.state.clock_was_read = true;
    let now = machine.settle_clock();
    if machine.settings.clock == Clock::Virtual {
        let tick = if machine.observer.stalls_clock { 1 } else { CLOCK_READ.0 };
        machine.state.threads.now = Nanos(now.0.saturating_add(tick));
    }
    Ok(now)
}

fn epoch_millis(machine: &Machine, virtual_time: Nanos) -> u64 {
    match machine.settings.clock {
        Clock::Virtual => VIRTUAL_EPOCH_MILLIS + virtual_time.0 / 1_000_000,
        Clock::Real => SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis() as u64),
    }
}

/// Assigns one of the final fields of `System`. Reading them is no step, so this one conflicts with all others.
fn replace_stream(machine: &mut Machine, name: &str, class: &str, arguments: Arguments) -> Outcome {
    let reference =
        FieldRef { class: "java.lang.System".into(), name: name.into(), ty: Some(Type::class(class.into())) };
    let field = machine.linker.field(reference)?;
    machine.visible(Pending::Step)?;
    machine.record(|_| Action::Survey);
    machine.replace_constant(field, arguments.nullable(0));
    UNIT
}

fn program_arguments(machine: &mut Machine) -> Result<Ref, Stop> {
    let arguments = machine.settings.arguments.clone();
    machine.new_string_array(&arguments)
}

/// Calls the class's static method of this name, if it has one without parameters whose result fits.
fn call_static(machine: &mut Machine, arguments: Arguments, name: Symbol, result: Type) -> Outcome {
    let id = machine.mirrored(arguments.nullable(0))?;
    let program = machine.linker.program;
    let fits = |method: &MethodHandle| method.argument_count() == 0 && program.is_subtype(method.result, result);
    match machine.linker[id].declaration.and_then(|class| class.methods_named(name).find(fits)) {
        Some(method) if machine.use_class(id) => Err(Stop::Call(machine.linker.method(method), None)),
        _ => Ok(0),
    }
}

fn entry_class(machine: &mut Machine) -> Result<Symbol, VmException> {
    let EntryPoint { class, method } = machine.settings.entry;
    if method == names::instance_main() { Ok(class) } else { Ok(entry(machine)?.class.name) }
}

fn entry<'p>(machine: &mut Machine<'p>) -> Result<MethodHandle<'p>, VmException> {
    let entry = machine.settings.entry;
    if entry.method == names::instance_main() {
        return machine.linker.instance_launcher(entry.class);
    }
    let strings = [Type::class(names::string()).array()];
    let fits =
        |method: &MethodHandle| method.parameters.is_empty() || method.is_static() && method.parameters == strings;
    let method =
        machine.linker.program.superclasses(entry.class).find_map(|class| class.methods_named(entry.method).find(fits));
    method.ok_or_else(|| VmException::new("NoSuchMethodError", format_args!("{}.{}", entry.class, entry.method)))
}

fn run_entry(machine: &mut Machine, _: Arguments) -> Outcome {
    let method = entry(machine)?;
    let argument = if !method.is_static() {
        Some(Ref::NULL)
    } else if method.parameters.is_empty() {
        None
    } else {
        Some(program_arguments(machine)?)
    };
    Err(Stop::Call(machine.linker.method(method), argument))
}
