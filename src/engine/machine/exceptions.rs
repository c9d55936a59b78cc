//! Exception objects and their stack traces.
//!
//! A trace is captured as one `long` a frame. Names and `StackTraceElement`s are made only if it is asked for.

use super::Machine;
use crate::engine::linker::MethodId;
use crate::engine::{Fault, Frame, Stop};
use crate::heap::Ref;
use crate::limits;
use crate::program::{Handler, Type};

impl Frame {
    fn to_bits(self) -> u64 {
        u64::from(self.method.0) << 32 | u64::from(self.line.unwrap_or(0))
    }
}

impl Machine<'_> {
    /// The exception object for a fault at these frames, innermost first.
    pub fn raise(&mut self, fault: &Fault, frames: impl Iterator<Item = Frame>) -> Ref {
        let (layout, class) = (self.linker.throwable_layout(), self.linker.library_class(Type::class(fault.class)));
        let exception = self.system_instance(class);
        if let Some(message) = &fault.message {
            let message = self.new_string(message);
            self.state.heap.store_reference(exception, layout.message, message);
        }
        let trace = self.shown_frames(frames);
        let backtrace = self.system_array(layout.longs, trace.len());
        self.state.heap.elements_mut(backtrace).copy_from_slice(&trace);
        self.state.heap.store_reference(exception, layout.backtrace, backtrace);
        exception
    }

    /// The result of `Vm.backtrace`.
    pub fn backtrace(&mut self, frames: impl Iterator<Item = Frame>) -> Result<Ref, Stop> {
        let trace = self.shown_frames(frames.skip_while(|frame| self.linker[frame.method].builds_exception));
        let class = self.linker.throwable_layout().longs;
        let backtrace = self.new_array(class, trace.len() as i32)?;
        self.state.heap.elements_mut(backtrace).copy_from_slice(&trace);
        Ok(backtrace)
    }

    fn shown_frames(&self, frames: impl Iterator<Item = Frame>) -> Vec<u64> {
        let mut trace = Vec::with_capacity(16);
        let shown = frames.filter(|frame| !self.linker[frame.method].is_hidden);
        trace.extend(shown.take(limits::TRACE_FRAMES).map(Frame::to_bits));
        trace
    }

    /// One element of a backtrace, unless bytecode has made it up.
    pub fn decode_frame(&self, bits: u64) -> Option<Frame> {
        let method = MethodId((bits >> 32) as u32);
        self.linker.checked_method(method)?;
        Some(Frame { method, line: Some(bits as u32).filter(|&line| line != 0) })
    }

    /// The class and message of an exception, without running its code, and where it was made.
    pub fn describe_exception(&mut self, exception: Ref) -> (String, Vec<Frame>) {
        let (layout, ty) = (self.linker.throwable_layout(), self.type_of(exception));
        let message = self.string_text(self.state.heap.load_reference(exception, layout.message));
        let backtrace = self.state.heap.elements::<u64>(self.state.heap.load_reference(exception, layout.backtrace));
        let frames = backtrace.iter().filter_map(|&bits| self.decode_frame(bits)).collect();
        (message.map_or_else(|| ty.to_string(), |message| format!("{ty}: {message}")), frames)
    }

    /// Whether an exception table entry's class admits this exception.
    pub fn catches(&mut self, handler: &Handler, exception: Ref) -> bool {
        let class = handler.class.map(|class| self.linker.class(Type::class(class)));
        class.is_none_or(|class| class.is_ok_and(|class| self.is_instance(exception, class)))
    }
}
