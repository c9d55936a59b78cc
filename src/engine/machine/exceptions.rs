//! Exception objects and their stack traces.
//!
//! A trace is captured as one `long` a frame. Names and `StackTraceElement`s are made only if it is asked for.
//!
//! The VM raises an exception where it cannot collect, and so overdraws the heap. A program that keeps all those
//! exceptions alive exhausts it, and from then on gets one and the same `OutOfMemoryError` in their place.

use super::Machine;
use crate::engine::action::Thrown;
use crate::engine::linker::MethodId;
use crate::engine::{Assumption, Frame, Stop, VmException};
use crate::heap::Ref;
use crate::limits;
use crate::program::{Code, Handler, Instruction, Pc, Type, names};

impl Frame {
    fn to_bits(self) -> u64 {
        u64::from(self.method.0) << 32 | u64::from(self.line.unwrap_or(0))
    }
}

impl Machine<'_> {
    /// The object to throw for an exception at these frames, innermost first.
    pub fn raise(&mut self, exception: &VmException, frames: impl Iterator<Item = Frame>) -> Ref {
        if let Some(lack) = &exception.lack {
            self.assume(Assumption::Refused(lack.clone()));
        }
        if !self.state.heap.is_exhausted() {
            return self.overdraw_exception(exception, frames);
        }
        if self.state.exhaustion_error.is_null() {
            self.state.exhaustion_error = self.overdraw_exception(&VmException::heap_is_full(), frames);
        }
        self.state.exhaustion_error
    }

    /// Adds to the message of a `NullPointerException` what was null at this instruction.
    pub fn explain_null(&mut self, exception: &mut VmException, method: MethodId, pc: Pc) {
        let Some(usage) = exception.null_use else { return };
        let method = self.linker[method].handle;
        if let Some(message) = &mut exception.message {
            self.null_causes.explain(self.linker.program, method, pc, usage, message);
        }
    }

    fn overdraw_exception(&mut self, exception: &VmException, frames: impl Iterator<Item = Frame>) -> Ref {
        let layout = self.linker.throwable_layout();
        let class = self.linker.library_class(Type::class(exception.class));
        let object = self.overdraw_instance(class);
        if let Some(message) = &exception.message {
            let message: Vec<u16> = message.encode_utf16().collect();
            let message = self.overdraw_string(&message);
            self.state.heap.store_reference(object, layout.message, message);
        }
        let trace = self.shown_frames(frames);
        let backtrace = self.overdraw_array(layout.longs, trace.len());
        self.state.heap.elements_mut(backtrace).copy_from_slice(&trace);
        self.state.heap.store_reference(object, layout.backtrace, backtrace);
        object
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
        let layout = self.linker.throwable_layout();
        let ty = self.type_of(exception);
        let message = self.string_text(self.state.heap.load_reference(exception, layout.message));
        let backtrace = self.state.heap.elements::<u64>(self.state.heap.load_reference(exception, layout.backtrace));
        let frames = backtrace.iter().filter_map(|&bits| self.decode_frame(bits)).collect();
        (message.map_or_else(|| ty.to_string(), |message| format!("{ty}: {message}")), frames)
    }

    pub fn describe_thrown(&mut self, exception: Ref) -> Thrown {
        let (description, frames) = self.describe_exception(exception);
        let assertion_error = self.linker.library_class(Type::class("java.lang.AssertionError".into()));
        let causes = self.with_causes(exception).into_iter().skip(1);
        Thrown {
            object: self.object_id(exception),
            class: self.state.heap.class_of(exception),
            is_assertion: self.is_instance(exception, assertion_error),
            description,
            frames,
            causes: causes.map(|cause| self.describe_exception(cause)).collect(),
        }
    }

    /// The exception, its cause, that one's cause and so on; nothing for null.
    pub fn with_causes(&mut self, mut exception: Ref) -> Vec<Ref> {
        let cause = self.linker.throwable_layout().cause;
        let mut chain = Vec::new();
        // Causes may form a cycle.
        while !exception.is_null() && !chain.contains(&exception) {
            chain.push(exception);
            exception = self.state.heap.load_reference(exception, cause);
        }
        chain
    }

    /// The place in the exception table of the first entry that catches an exception at `pc`.
    pub fn find_handler(&mut self, code: &Code, pc: Pc, exception: Ref) -> Option<usize> {
        let instruction = code.instructions.get(pc.index())?;
        code.handlers.iter().position(|handler| handler.covers(pc) && self.catches(handler, instruction, exception))
    }

    fn catches(&mut self, handler: &Handler, instruction: &Instruction, exception: Ref) -> bool {
        let Some(class) = handler.class else { return true };
        // The verifier has not typed a handler of `Error`, say, for an instruction that only reads a field.
        if exception == self.state.exhaustion_error && !is_typed_for_out_of_memory(instruction) {
            return class == names::throwable();
        }
        self.linker.class(Type::class(class)).is_ok_and(|class| self.is_instance(exception, class))
    }
}

/// Whether the verifier counts `OutOfMemoryError` among what this instruction may raise, if it may raise anything.
pub fn is_typed_for_out_of_memory(instruction: &Instruction) -> bool {
    use Instruction as I;
    let accesses =
        matches!(instruction, I::ALoad | I::AStore | I::ALength | I::Getfield(_) | I::Putfield(_) | I::Cas(_));
    !accesses && !matches!(instruction, I::BinOp(_) | I::Checkcast(_) | I::MEnter | I::MExit)
}
