//! The program's standard streams.

use std::io::{self, ErrorKind, Write};

use super::Ending;

const BUFFER_BYTES: usize = 32 << 10;

/// Reads standard input from a position, which only a search ever sets back. Returns 0 at the end.
pub type Input<'p> = Box<dyn FnMut(usize, &mut [u8]) -> io::Result<usize> + 'p>;

/// Standard output is flushed when its buffer is full, before anything else is read or written, and at the end.
pub struct Console<'p> {
    input: Input<'p>,
    output: Box<dyn Write + 'p>,
    errors: Box<dyn Write + 'p>,
    buffer: Vec<u8>,
    /// Someone is watching, so each line is flushed.
    interactive: bool,
}

impl<'p> Console<'p> {
    pub fn new(input: Input<'p>, output: impl Write + 'p, errors: impl Write + 'p, interactive: bool) -> Self {
        Self { input, output: Box::new(output), errors: Box::new(errors), buffer: Vec::new(), interactive }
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

    pub fn read(&mut self, position: usize, target: &mut [u8]) -> Result<usize, Ending> {
        self.flush()?;
        (self.input)(position, target).map_err(|error| Ending::Failed(format!("cannot read standard input: {error}")))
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
