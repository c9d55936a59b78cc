//! Which fields are assigned only while their holder is constructed, whether or not they are declared `final`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Term;
use crate::guards::index::{Index, Site};
use crate::program::{Constant, FieldHandle, Instruction, MethodHandle, Pc, Register, names};
use crate::verifier::locks::{Alias, Locking};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stability<'p> {
    /// Assigned only by the initialisers of its own class.
    SetByOwnClass,
    /// Assigned by the constructors of subclasses too.
    SetBySubclasses,
    /// Assigned later: here, or by code that is out of sight.
    Reassigned(Option<Site<'p>>),
}

#[derive(Default)]
pub struct Stabilities<'p> {
    fields: FxHashMap<FieldHandle<'p>, Stability<'p>>,
    /// For each constructor, the instructions that assign a field of `this`.
    writes_to_this: FxHashMap<MethodHandle<'p>, FxHashSet<Pc>>,
}

impl<'p> Stabilities<'p> {
    pub fn of(&mut self, index: &mut Index<'p>, field: FieldHandle<'p>) -> Stability<'p> {
        if let Some(&known) = self.fields.get(&field) {
            return known;
        }
        let stability = self.survey_writes(index, field);
        self.fields.insert(field, stability);
        stability
    }

    fn survey_writes(&mut self, index: &mut Index<'p>, field: FieldHandle<'p>) -> Stability<'p> {
        if !field.is_final() && (!index.is_input(field.class.name) || has_updater(field)) {
            return Stability::Reassigned(None);
        }
        let mut stability = Stability::SetByOwnClass;
        for site in index.writes_of(field) {
            let is_own_class = site.method.class.name == field.class.name;
            let is_initialisation = if field.is_static() {
                is_own_class && site.method.name == names::static_initializer()
            } else {
                site.method.is_constructor() && self.writes_to_this(index, site)
            };
            if !is_initialisation {
                return Stability::Reassigned(Some(site));
            }
            if !is_own_class {
                stability = Stability::SetBySubclasses;
            }
        }
        stability
    }

    fn writes_to_this(&mut self, index: &mut Index<'p>, site: Site<'p>) -> bool {
        let entry = self.writes_to_this.entry(site.method);
        let writes = entry.or_insert_with(|| find_writes_to_this(index, site.method).unwrap_or_default());
        writes.contains(&site.pc)
    }
}

/// Goes by the aliases of the verifier's lock check, since a trace would itself ask which fields are stable.
fn find_writes_to_this<'p>(index: &mut Index<'p>, constructor: MethodHandle<'p>) -> Option<FxHashSet<Pc>> {
    let typed = index.typed_method(constructor)?;
    let locking = Locking::infer(&typed.typing).ok()?;
    let this = Alias::Argument(Register(0));
    let mut cursor = locking.cursor();
    let mut writes = FxHashSet::default();
    for (pc, instruction) in typed.typing.graph().instructions() {
        if matches!(instruction, Instruction::Putfield(_))
            && cursor.seek(pc).is_none_or(|state| state.operands(instruction)[0] == this)
        {
            writes.insert(pc);
        }
    }
    Some(writes)
}

/// A field updater or a `VarHandle` writes a volatile field that its class names in a string.
fn has_updater(field: FieldHandle) -> bool {
    if !field.is_volatile() {
        return false;
    }
    let push_name = Instruction::Push(Constant::string(field.name.as_str()));
    let mut bodies = field.class.methods.iter().filter_map(|method| method.code.as_deref());
    bodies.any(|code| code.instructions.contains(&push_name))
}

/// Whether `method` is part of the construction of the field's holder.
pub fn is_constructing(method: MethodHandle, holder: Term, field: FieldHandle) -> bool {
    if field.is_static() {
        method.name == names::static_initializer() && method.class.name == field.class.name
    } else {
        holder == Term::THIS && method.is_constructor()
    }
}
