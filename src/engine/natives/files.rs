//! The granted folders of the host. The file system itself is the library's, in `jtvm.files`.
//!
//! A failure is a negative result, which `jtvm.files.Problem` names.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::time::{Duration, UNIX_EPOCH};

use super::{Arguments, Function, Outcome, UNIT, checked_range};
use crate::engine::host_folders::FileHandle;
use crate::engine::{Machine, VmException};
use crate::heap::Ref;

const IS_FILE: u64 = 1;
const IS_FOLDER: u64 = 2;
const IS_LINK: u64 = 4;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "hostFolders" => |machine, _| {
            let paths = machine.settings.folders.paths();
            Ok(machine.new_string_array(&paths)?.bits())
        },
        "changesHost" => |machine, _| Ok(changes_host(machine).into()),
        "missedFile" => missed_file,
        "hostKind" => |machine, arguments| {
            let path = path(machine, arguments, 0)?;
            answer(machine.settings.folders.entry(&path).map(|entry| {
                let file = if entry.metadata.is_file() { IS_FILE } else { 0 };
                let folder = if entry.metadata.is_dir() { IS_FOLDER } else { 0 };
                file | folder | if entry.is_link { IS_LINK } else { 0 }
            }))
        },
        "hostSize" => |machine, arguments| {
            let path = path(machine, arguments, 0)?;
            answer(machine.settings.folders.entry(&path).map(|entry| entry.metadata.len()))
        },
        "hostModified" => |machine, arguments| {
            let path = path(machine, arguments, 0)?;
            let time = machine.settings.folders.entry(&path).and_then(|entry| entry.metadata.modified());
            answer(time.map(|time| time.into_std().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as u64))
        },
        "hostList" => |machine, arguments| {
            let path = path(machine, arguments, 0)?;
            match machine.settings.folders.list(&path) {
                Ok(names) => Ok(machine.new_string_array(&names)?.bits()),
                Err(_) => Ok(Ref::NULL.bits()),
            }
        },
        "hostCreate" => |machine, arguments| {
            let path = path(machine, arguments, 0)?;
            let folders = &machine.settings.folders;
            let is_folder = arguments.boolean(1);
            change(machine, || if is_folder { folders.create_folder(&path) } else { folders.create_file(&path) })
        },
        "hostDelete" => |machine, arguments| {
            let path = path(machine, arguments, 0)?;
            change(machine, || machine.settings.folders.delete(&path))
        },
        "hostRename" => |machine, arguments| {
            let from = path(machine, arguments, 0)?;
            let to = path(machine, arguments, 1)?;
            change(machine, || machine.settings.folders.rename(&from, &to))
        },
        "hostSetModified" => |machine, arguments| {
            let path = path(machine, arguments, 0)?;
            let time = Duration::from_millis(count(arguments.long(1))?);
            change(machine, || machine.settings.folders.set_modified(&path, time))
        },
        "hostOpen" => |machine, arguments| {
            let path = path(machine, arguments, 0)?;
            let writes = arguments.boolean(1);
            if writes && !changes_host(machine) {
                return answer(Err(ErrorKind::PermissionDenied.into()));
            }
            answer(machine.settings.folders.open(&path, writes).map(|handle| handle.0 as u64))
        },
        "hostClose" => |machine, arguments| {
            machine.settings.folders.close(handle(arguments)?);
            UNIT
        },
        "hostRead" => |machine, arguments| {
            let array = arguments.object(2)?;
            let range = checked_range(machine, array, 0, arguments.int(3))?;
            let target = &mut machine.state.heap.elements_mut(array)[range];
            let read = machine.settings.folders.read(handle(arguments)?, count(arguments.long(1))?, target);
            answer(read.map(|count| count as u64))
        },
        "hostWrite" => |machine, arguments| {
            let (handle, position) = (handle(arguments)?, count(arguments.long(1))?);
            let bytes = machine.state.heap.elements(arguments.object(2)?);
            change(machine, || machine.settings.folders.write(handle, position, bytes))
        },
        "hostLength" => |machine, arguments| answer(machine.settings.folders.length(handle(arguments)?)),
        "hostSetLength" => |machine, arguments| {
            let (handle, length) = (handle(arguments)?, count(arguments.long(1))?);
            change(machine, || machine.settings.folders.set_length(handle, length))
        },
        _ => return None,
    })
}

/// A search, and the replay of one of its schedules, never change the host.
fn changes_host(machine: &Machine) -> bool {
    machine.settings.changes_host && !machine.is_controlled()
}

fn change(machine: &Machine, job: impl FnOnce() -> io::Result<()>) -> Outcome {
    let result = if changes_host(machine) { job() } else { Err(ErrorKind::PermissionDenied.into()) };
    answer(result.map(|()| 0))
}

fn answer(result: io::Result<u64>) -> Outcome {
    Ok(result.unwrap_or_else(|error| {
        let problem: i64 = match error.kind() {
            ErrorKind::NotFound => -1,
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => -2,
            ErrorKind::AlreadyExists => -3,
            ErrorKind::DirectoryNotEmpty => -4,
            ErrorKind::NotADirectory => -5,
            ErrorKind::IsADirectory => -6,
            ErrorKind::StorageFull => -7,
            ErrorKind::CrossesDevices => -8,
            ErrorKind::InvalidInput => -9,
            _ => -10,
        };
        problem.cast_unsigned()
    }))
}

/// The program learns nothing from this: only the user is told.
fn missed_file(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let path = path(machine, arguments, 0)?;
    if machine.settings.folders.is_first_miss(&path) {
        // A broken standard output is noticed at the program's next write.
        let _ = machine.console.flush();
        machine.settings.folders.report_miss(&path);
    }
    UNIT
}

fn path(machine: &mut Machine, arguments: Arguments, index: usize) -> Result<PathBuf, VmException> {
    Ok(machine.string_text(arguments.nullable(index)).ok_or_else(VmException::null_argument)?.into())
}

fn handle(arguments: Arguments) -> Result<FileHandle, VmException> {
    Ok(FileHandle(count(arguments.long(0))? as usize))
}

fn count(value: i64) -> Result<u64, VmException> {
    u64::try_from(value).map_err(|_| VmException::new("IllegalArgumentException", format_args!("negative: {value}")))
}
