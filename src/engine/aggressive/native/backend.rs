//! Cranelift's back end, and the pages that hold its output.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir;
use cranelift_codegen::isa::{OwnedTargetIsa, TargetFrontendConfig, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use memmap2::{Mmap, MmapMut};

use super::context::CodeAddress;
use crate::engine::Jit;
use crate::engine::aggressive::functions::FunctionId;

const CACHE_LINE: usize = 64;
const PAGE: usize = 4096;

/// Travels with a job, to say what its code is for.
pub struct Order {
    pub function: FunctionId,
    /// Whether the function had been replaced by then.
    pub was_replaced: bool,
    /// The labels at which it can be entered, by instruction. The first is the function's entry.
    pub entries: Vec<usize>,
}

pub struct Job {
    pub order: Order,
    pub code: ir::Function,
}

pub struct Finished {
    pub order: Order,
    /// `None` if Cranelift or the system has refused.
    pub code: Option<MachineCode>,
    pub time: Duration,
}

/// One function, in pages of its own. They are written, and then made executable and never writable again.
pub struct MachineCode {
    pages: Mmap,
    start: usize,
    pub length: usize,
    /// What a call of it takes of the native stack.
    pub frame_bytes: usize,
}

impl MachineCode {
    pub fn address(&self) -> CodeAddress {
        CodeAddress::of(&self.pages[self.start..])
    }
}

pub struct Backend {
    target: TargetFrontendConfig,
    worker: Worker,
    finished: Receiver<Finished>,
}

enum Worker {
    /// Its thread ends when the sender is dropped. Nobody waits for that.
    Background(Sender<Job>),
    Foreground(Box<Compiler>),
}

impl Backend {
    pub fn start(jit: Jit) -> Option<Self> {
        let isa = host_isa()?;
        let target = isa.frontend_config();
        let (results, finished) = mpsc::channel();
        let mut compiler = Compiler { isa, context: cranelift_codegen::Context::new(), next_start: 0, results };
        let worker = if jit == Jit::Eager {
            Worker::Foreground(Box::new(compiler))
        } else {
            let (sender, jobs) = mpsc::channel();
            let work = move || while jobs.recv().is_ok_and(|job| compiler.finish(job)) {};
            thread::Builder::new().name("jit".into()).spawn(work).ok()?;
            Worker::Background(sender)
        };
        Some(Self { target, worker, finished })
    }

    pub fn target(&self) -> TargetFrontendConfig {
        self.target
    }

    pub fn submit(&mut self, job: Job) {
        match &mut self.worker {
            // If the thread is gone, the function stays interpreted.
            Worker::Background(jobs) => _ = jobs.send(job),
            Worker::Foreground(compiler) => _ = compiler.finish(job),
        }
    }

    pub fn next_finished(&mut self) -> Option<Finished> {
        self.finished.try_recv().ok()
    }
}

fn host_isa() -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    flags.set("opt_level", "speed").ok()?;
    flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
    flags.set("unwind_info", "false").ok()?;
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

struct Compiler {
    isa: OwnedTargetIsa,
    context: cranelift_codegen::Context,
    /// Where in its first page the next function begins. If all began at 0, they would share a few sets of the cache.
    next_start: usize,
    results: Sender<Finished>,
}

impl Compiler {
    /// Says whether anyone still wants the results.
    fn finish(&mut self, job: Job) -> bool {
        let started = Instant::now();
        let code = self.compile(job.code);
        self.results.send(Finished { order: job.order, code, time: started.elapsed() }).is_ok()
    }

    fn compile(&mut self, function: ir::Function) -> Option<MachineCode> {
        self.context.clear();
        self.context.func = function;
        let isa: &dyn TargetIsa = &*self.isa;
        let compiled = self.context.compile(isa, &mut ControlPlane::default());
        debug_assert!(compiled.is_ok(), "{:?}", compiled.as_ref().err());
        // On an old processor Cranelift calls a library for some operations, and nothing here links one.
        let compiled = compiled.ok().filter(|compiled| compiled.buffer.relocs().is_empty())?;
        let bytes = compiled.code_buffer();
        // With the return address and the frame pointer.
        let frame_bytes = compiled.buffer.frame_layout()?.frame_to_fp_offset as usize + 2 * size_of::<usize>();

        let start = self.next_start;
        self.next_start = (start + bytes.len()).next_multiple_of(CACHE_LINE) % PAGE;
        let mut pages = MmapMut::map_anon(start + bytes.len()).ok()?;
        pages[start..].copy_from_slice(bytes);
        Some(MachineCode { pages: pages.make_exec().ok()?, start, length: bytes.len(), frame_bytes })
    }
}
