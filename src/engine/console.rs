//! The program's standard streams, and the signals that reach it.

use std::io::{self, ErrorKind, Write};

use super::Ending;

const BUFFER_BYTES: usize = 32 << 10;

/// Reads standard input from a position, which only a search ever sets back. Returns 0 at the end, and fails with
/// [`ErrorKind::Interrupted`] if it has given up because of a signal.
pub type Input<'p> = Box<dyn FnMut(usize, &mut [u8]) -> io::Result<usize> + 'p>;

/// A request from outside that the program end.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Signal {
    Interrupt,
    Terminate,
}

impl Signal {
    /// As with `java`: 128, plus the signal's number.
    pub fn exit_status(self) -> i32 {
        match self {
            Self::Interrupt => 130,
            Self::Terminate => 143,
        }
    }
}

/// Standard output is flushed when its buffer is full, before anything else is read or written, and at the end.
pub struct Console<'p> {
    input: Input<'p>,
    output: Box<dyn Write + 'p>,
    errors: Box<dyn Write + 'p>,
    buffer: Vec<u8>,
    /// Someone is watching, so each line is flushed.
    interactive: bool,
    /// Says which signal has arrived, if any has. The VM asks between turns.
    pub signal: fn() -> Option<Signal>,
}

impl<'p> Console<'p> {
    pub fn new(input: Input<'p>, output: impl Write + 'p, errors: impl Write + 'p, interactive: bool) -> Self {
        let output = Box::new(output);
        let errors = Box::new(errors);
        Self { input, output, errors, buffer: Vec::new(), interactive, signal: || None }
    }

    /// With no input, and with output that goes nowhere.
    pub fn silent() -> Self {
        Self::new(Box::new(|_, _| Ok(0)), io::sink(), io::sink(), false)
    }

    pub fn with_input(self, input: Input<'p>) -> Self {
        Self { input, ..self }
    }

    pub fn write_output(&mut self, bytes: &[u8]) -> Result<(), Ending> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= BUFFER_BYTES || self.interactive && bytes.contains(&b'\n') {
            self.flush()?;
        }
        Ok(())
    }

    pub fn write_error(&mut self, bytes: &[u8]) -> Result<(), Ending> {
        self.flush()?;
        // There is nowhere left to report that standard error is broken.
        let _ = self.errors.write_all(bytes);
        Ok(())
    }

    /// `None` if a signal has come instead of input.
    pub fn read(&mut self, position: usize, target: &mut [u8]) -> Result<Option<usize>, Ending> {
        self.flush()?;
        match (self.input)(position, target) {
            Ok(count) => Ok(Some(count)),
            Err(error) if error.kind() == ErrorKind::Interrupted && (self.signal)().is_some() => Ok(None),
            Err(error) => Err(Ending::Failed(format!("cannot read standard input: {error}"))),
        }
    }

    pub fn flush(&mut self) -> Result<(), Ending> {
        let result = self.output.write_all(&self.buffer).and_then(|()| self.output.flush());
        self.buffer.clear();
        result.map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Ending::OutputClosed,
            _ => Ending::Failed(format!("cannot write to standard output: {error}")),
        })
    }
}
