//! SIGINT and SIGTERM during a run. The handler only notes the signal, and the VM answers it between two turns.
//!
//! That leaves the two places where the VM itself can block: reading standard input and writing standard output.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use std::{process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::engine::{Console, Signal};

/// How often something that waits looks for a signal.
const POLL: Duration = Duration::from_millis(20);
/// After a signal, how many polls a write may stay blocked before jtvm exits without it.
const BLOCKED_POLLS: u32 = 50;
/// Any pipe takes this much without blocking, so a short program needs no watchdog.
const SAFE_BYTES: usize = 4096;

/// The number of the last signal, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on a signal no longer kills the process.
pub fn catch() {
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal still ends the run, only less gently.
        let _ = signal_hook::flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize);
    }
}

pub fn has_arrived() -> bool {
    received().is_some()
}

/// The process's own streams. It catches signals from now on.
pub fn console() -> Console<'static> {
    catch();
    let mut input = StandardInput::default();
    let read = Box::new(move |_, target: &mut [u8]| input.read(target));
    let output = Watched::new(io::stdout().lock());
    let mut console = Console::new(read, output, Watched::new(io::stderr()), io::stdout().is_terminal());
    console.signal = received;
    console
}

fn received() -> Option<Signal> {
    match RECEIVED.load(Ordering::Relaxed) as i32 {
        SIGINT => Some(Signal::Interrupt),
        SIGTERM => Some(Signal::Terminate),
        _ => None,
    }
}

/// Reads on a thread of its own, so that the VM can stop waiting. It never reads more than it is asked for.
#[derive(Default)]
struct StandardInput {
    reader: Option<Reader>,
    /// A read has been given up, and its answer would be taken for that of the next.
    is_abandoned: bool,
}

struct Reader {
    requests: Sender<usize>,
    answers: Receiver<io::Result<Vec<u8>>>,
}

impl StandardInput {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        if self.is_abandoned {
            return Err(ErrorKind::Interrupted.into());
        }
        let reader = match &mut self.reader {
            Some(reader) => reader,
            unstarted => unstarted.insert(Reader::start()?),
        };
        reader.requests.send(target.len()).map_err(io::Error::other)?;
        loop {
            match reader.answers.recv_timeout(POLL) {
                Ok(answer) => return answer?.as_slice().read(target),
                Err(RecvTimeoutError::Timeout) if received().is_none() => {}
                Err(_) => {
                    self.is_abandoned = true;
                    return Err(ErrorKind::Interrupted.into());
                }
            }
        }
    }
}

impl Reader {
    fn start() -> io::Result<Self> {
        const LARGEST_READ: usize = 64 << 10;
        let (requests, lengths) = mpsc::channel::<usize>();
        let (results, answers) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            for length in lengths {
                let mut bytes = vec![0; length.min(LARGEST_READ)];
                let result = io::stdin().read(&mut bytes).map(|count| bytes[..count].to_vec());
                if results.send(result).is_err() {
                    return;
                }
            }
        })?;
        Ok(Self { requests, answers })
    }
}

/// An output stream with a watchdog, which ends the process if a signal finds it stuck behind a full pipe.
struct Watched<W> {
    stream: W,
    written: usize,
    is_writing: Arc<AtomicBool>,
}

impl<W: Write> Watched<W> {
    fn new(stream: W) -> Self {
        Self { stream, written: 0, is_writing: Arc::default() }
    }

    fn watch<T>(&mut self, operation: impl FnOnce(&mut W) -> T) -> T {
        self.is_writing.store(true, Ordering::Relaxed);
        let result = operation(&mut self.stream);
        self.is_writing.store(false, Ordering::Relaxed);
        result
    }
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let was_safe = self.written <= SAFE_BYTES;
        self.written = self.written.saturating_add(bytes.len());
        if was_safe && self.written > SAFE_BYTES {
            let is_writing = Arc::clone(&self.is_writing);
            // If the system has no thread to spare, the run can do without.
            let _ = thread::Builder::new().spawn(move || watchdog(&is_writing));
        }
        self.watch(|stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.watch(W::flush)
    }
}

fn watchdog(is_writing: &AtomicBool) {
    let mut blocked_polls = 0;
    loop {
        thread::sleep(POLL);
        let Some(signal) = received() else { continue };
        blocked_polls = if is_writing.load(Ordering::Relaxed) { blocked_polls + 1 } else { 0 };
        if blocked_polls == BLOCKED_POLLS {
            process::exit(signal.exit_status());
        }
    }
}
