//! The state of class initialisation. The procedure itself is `jtvm.lang.ClassInit`.

use super::{Machine, Pending};
use crate::engine::action::Action;
use crate::engine::linker::MethodId;
use crate::engine::{Pause, Stop};
use crate::heap::{ClassId, Ref};
use crate::threads::{Status, ThreadId};

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Initialization {
    #[default]
    NotStarted,
    Running(ThreadId),
    Done,
    Failed,
}

impl Machine<'_> {
    pub fn initialization(&self, class: ClassId) -> Initialization {
        if !self.linker[class].needs_initialization {
            return Initialization::Done;
        }
        self.state.classes.get(class.index()).copied().unwrap_or_default()
    }

    /// The call that an engine has to make before the current thread uses this class, if any.
    pub fn initializer_call(&mut self, class: ClassId) -> Option<(MethodId, Ref)> {
        if self.use_class(class) {
            return None;
        }
        let method = self.linker.system_method("ClassInit", "initialize");
        let mirror = self.mirror(class);
        Some((method, mirror))
    }

    /// Whether the current thread may use the class.
    pub fn use_class(&mut self, class: ClassId) -> bool {
        let state = self.initialization(class);
        if state == Initialization::Done && self.linker[class].needs_initialization {
            self.record_class(class, Action::UseClass);
        }
        state == Initialization::Done || state == Initialization::Running(self.current)
    }

    /// Waits for another thread's initialisation of the class, or starts this thread's. Returns the state before.
    pub fn begin_initialization(&mut self, class: ClassId) -> Result<Initialization, Stop> {
        let is_library = self.linker[class].is_library;
        if !is_library && self.linker[class].needs_initialization {
            self.visible(Pending::Step)?;
        }
        let state = self.initialization(class);
        self.record_class(
            class,
            if state == Initialization::NotStarted { Action::BeginClass } else { Action::UseClass },
        );
        match state {
            Initialization::NotStarted => {
                self.set_initialization(class, Initialization::Running(self.current));
                self.context().quiet += u32::from(is_library);
            }
            Initialization::Running(initializer) if initializer != self.current => {
                self.state.threads.block(self.current, Status::AwaitingClass { class, initializer }, None);
                return Err(Pause::Switch.into());
            }
            _ => {}
        }
        Ok(state)
    }

    pub fn end_initialization(&mut self, class: ClassId, succeeded: bool) {
        if self.initialization(class) == Initialization::Running(self.current) {
            self.set_initialization(class, if succeeded { Initialization::Done } else { Initialization::Failed });
            self.context().quiet -= u32::from(self.linker[class].is_library);
            self.record_class(class, Action::EndClass);
            self.state.threads.class_initialized(&mut self.state.heap, self.current, class);
        }
    }

    fn record_class(&mut self, class: ClassId, action: fn(ClassId) -> Action) {
        if !self.linker[class].is_library {
            self.record(|_| action(class));
        }
    }

    fn set_initialization(&mut self, class: ClassId, state: Initialization) {
        let classes = &mut self.state.classes;
        classes.resize(classes.len().max(class.index() + 1), Initialization::NotStarted);
        classes[class.index()] = state;
    }
}
