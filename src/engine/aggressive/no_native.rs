//! Stands in for the native tier where there is none, so that everything is interpreted.

use super::functions::{Function, Functions};
use super::ir::Label;
use super::tables::{Tables, Target};
use super::{Departure, Stack};
use crate::engine::{Compilation, Machine};
use crate::heap::ClassId;

#[derive(Default)]
pub struct NativeTier {}

impl NativeTier {
    pub fn compilation(&self) -> Compilation {
        Compilation::default()
    }

    pub fn request(&mut self, _: &Machine, _: &Functions, _: &mut Tables, _: &Function) {}

    pub fn note_handover(&mut self, _: &Function) -> bool {
        false
    }

    pub fn note_initialized(&mut self, _: ClassId) {}

    pub fn target(&self, function: &Function) -> Target {
        Target { entry: Some(function.label(Label::ENTRY)), code: 0 }
    }

    pub fn install_finished(&mut self, _: &Machine, _: &Functions, _: &mut Tables) {}

    pub fn retire(&mut self, _: &Function) {}

    /// # Safety
    /// It needs nothing, and has the signature of the real one.
    #[allow(unsafe_code)]
    pub unsafe fn execute(&mut self, _: &mut Machine, _: &Tables, _: &mut Stack, _: i64) -> Departure {
        unreachable!("no label has been marked for machine code")
    }
}
