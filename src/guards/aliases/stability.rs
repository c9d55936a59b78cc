//! Which fields are assigned only while their holder is constructed.

use rustc_hash::FxHashSet;

use crate::guards::{Analysis, Site};
use crate::program::{Constant, FieldHandle, Instruction, MethodHandle, Pc, Register, names};
use crate::verifier::locks::{Alias, Locking};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stability<'p> {
    /// Assigned only by the initialisers of its own class.
    Settled,
    /// Assigned by the constructors of subclasses too.
    Constructed,
    /// Assigned later, here or by code that is out of sight.
    Reassigned(Option<Site<'p>>),
}

impl<'p> Analysis<'p> {
    pub fn is_stable(&mut self, field: FieldHandle<'p>) -> bool {
        !matches!(self.stability(field), Stability::Reassigned(_))
    }

    pub fn stability(&mut self, field: FieldHandle<'p>) -> Stability<'p> {
        if let Some(&known) = self.knowledge.stability.get(&field) {
            return known;
        }
        let stability = self.survey_writes(field);
        self.knowledge.stability.insert(field, stability);
        stability
    }

    fn survey_writes(&mut self, field: FieldHandle<'p>) -> Stability<'p> {
        if !field.is_final() && (!self.program.is_input(field.class.name) || has_updater(field)) {
            return Stability::Reassigned(None);
        }
        let mut stability = Stability::Settled;
        for site in self.sites_of_field(field).into_iter().filter(|site| site.writes()) {
            let is_own_class = site.method.class.name == field.class.name;
            let constructs = match field.is_static() {
                true => is_own_class && site.method.name == names::static_initializer(),
                false => site.method.is_constructor() && self.writes_to_this(site),
            };
            if !constructs {
                return Stability::Reassigned(Some(site));
            }
            if !is_own_class {
                stability = Stability::Constructed;
            }
        }
        stability
    }

    fn writes_to_this(&mut self, Site { method, pc }: Site<'p>) -> bool {
        if !self.knowledge.writes_to_this.contains_key(&method) {
            let writes = self.find_writes_to_this(method).unwrap_or_default();
            self.knowledge.writes_to_this.insert(method, writes);
        }
        self.knowledge.writes_to_this[&method].contains(&pc)
    }

    fn find_writes_to_this(&mut self, method: MethodHandle<'p>) -> Option<FxHashSet<Pc>> {
        let routine = self.routine(method)?;
        let locking = Locking::infer(&routine.typing).ok()?;
        let mut cursor = locking.cursor();
        let writes = routine.typing.graph().instructions().filter(|&(pc, instruction)| {
            matches!(instruction, Instruction::Putfield(_))
                && cursor.seek(pc).is_none_or(|state| state.operands(instruction)[0] == Alias::Argument(Register(0)))
        });
        Some(writes.map(|(pc, _)| pc).collect())
    }
}

/// A field updater or a `VarHandle` writes a volatile field that its class names in a string.
fn has_updater(field: FieldHandle) -> bool {
    field.is_volatile() && {
        let name = Instruction::Push(Constant::string(field.name.as_str()));
        field
            .class
            .methods
            .iter()
            .filter_map(|method| method.code.as_ref())
            .any(|code| code.instructions.contains(&name))
    }
}
