//! Standard input for a program that is executed many times.

use std::io::{self, Read};
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::signals;
use crate::limits;

/// How often a wait for input looks at the time, and for a signal.
const POLL: Duration = Duration::from_millis(20);

/// Every execution reads the same input, so it is read once and whole. What cannot be read counts as its end.
#[derive(Default)]
pub struct RepeatedInput {
    bytes: OnceLock<Vec<u8>>,
    /// When it stops waiting for the end of the input. It does so at a signal too.
    deadline: Option<Instant>,
}

impl RepeatedInput {
    pub fn until(deadline: Option<Instant>) -> Self {
        Self { bytes: OnceLock::new(), deadline }
    }

    pub fn read(&self, position: usize, target: &mut [u8]) -> usize {
        let bytes = self.bytes.get_or_init(|| self.read_all().unwrap_or_default());
        let mut rest = bytes.get(position..).unwrap_or_default();
        rest.read(target).unwrap_or(0)
    }

    /// `None` if the program has not asked for any.
    pub fn bytes(&self) -> Option<&[u8]> {
        self.bytes.get().map(Vec::as_slice)
    }

    fn read_all(&self) -> Option<Vec<u8>> {
        let (sender, receiver) = mpsc::channel();
        let reader = move || {
            let mut bytes = Vec::new();
            let _ = io::stdin().take(limits::FILE_BYTES as u64).read_to_end(&mut bytes);
            // Nobody may be waiting any more.
            let _ = sender.send(bytes);
        };
        thread::Builder::new().spawn(reader).ok()?;
        let may_wait = || !signals::has_arrived() && self.deadline.is_none_or(|deadline| Instant::now() < deadline);
        loop {
            match receiver.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) if may_wait() => {}
                result => return result.ok(),
            }
        }
    }
}
