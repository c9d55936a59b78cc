//! The variables of one inference, and what they are bound to.
//!
//! A variable stands for a type, and also for that type's owner. The owner may be known before the type is; once the
//! type is bound, the two agree. No variable occurs in its own binding, so replacing them all comes to an end.

use std::cell::Cell;

use crate::limits;
use crate::ownership::path::AccessPath;
use crate::ownership::substitution::Mapping;
use crate::ownership::types::{Objects, OwnedType, Owner, Variable};

#[derive(Default)]
pub struct Variables {
    owners: Vec<Option<Owner>>,
    types: Vec<Option<OwnedType>>,
    /// Whether a type has been cut short. Each binding is small, but a chain of them can be as long as the method.
    is_past_limit: Cell<bool>,
}

impl Variables {
    pub fn fresh(&mut self) -> OwnedType {
        let variable = Variable(self.types.len());
        self.owners.push(None);
        self.types.push(None);
        OwnedType::Variable(variable)
    }

    pub fn is_past_limit(&self) -> bool {
        self.is_past_limit.get()
    }

    /// The type with a variable at its top replaced, but not those in its arguments.
    pub fn head(&self, ty: &OwnedType) -> OwnedType {
        let mut ty = ty;
        while let OwnedType::Variable(variable) = ty
            && let Some(bound) = &self.types[variable.0]
        {
            ty = bound;
        }
        ty.clone()
    }

    /// The unbound variable that this owner comes to, if it does.
    pub fn open_owner(&self, owner: &Owner) -> Option<Variable> {
        match self.owner(owner) {
            Owner::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub fn is_among(&self, open: Variable, owners: &[Owner]) -> bool {
        owners.iter().any(|owner| self.open_owner(owner) == Some(open))
    }

    /// Binds an open owner to one whose variables have been replaced. False if it would lie inside itself.
    pub fn bind_owner(&mut self, open: Variable, owner: Owner) -> bool {
        if Objects::all_of(owner.clone()).root().owner == Owner::Variable(open) {
            return false;
        }
        self.owners[open.0] = Some(owner);
        true
    }

    /// The occurs check, which also keeps a binding small.
    pub fn may_bind_type(&self, open: Variable, ty: &OwnedType) -> bool {
        let mut pending = vec![ty.clone()];
        for _ in 0..limits::OWNED_TYPE_SIZE {
            let Some(part) = pending.pop() else { break };
            match self.head(&part) {
                OwnedType::Object(object) => pending.extend(object.arguments.iter().cloned()),
                OwnedType::Variable(variable) if variable == open => return false,
                _ => {}
            }
        }
        pending.is_empty()
    }

    /// The caller has asked [`Self::may_bind_type`], and has unified the owners.
    pub fn bind_type(&mut self, open: Variable, ty: OwnedType) {
        self.types[open.0] = Some(ty);
    }

    /// Whatever is still open belongs to the current thread.
    pub fn close(&mut self) {
        for (index, (owner, ty)) in self.owners.iter_mut().zip(&mut self.types).enumerate() {
            owner.get_or_insert(Owner::Thread);
            ty.get_or_insert_with(|| OwnedType::any(Owner::Variable(Variable(index))));
        }
    }

    /// Notes if the type is past the limit.
    pub fn measure(&self, ty: &OwnedType) {
        self.ty(ty);
    }

    /// `room` is the number of classes that may still be named.
    fn resolve_type(&self, ty: &OwnedType, room: &mut usize) -> OwnedType {
        let object = match self.head(ty) {
            OwnedType::Object(object) => object,
            leaf => return leaf,
        };
        if *room == 0 {
            self.is_past_limit.set(true);
            return OwnedType::any(Owner::Unknown);
        }
        *room -= 1;
        let arguments = object.arguments.iter().map(|argument| self.resolve_type(argument, room)).collect();
        OwnedType::new(object.class, self.owner(&object.owner), arguments)
    }

    fn resolve_owner(&self, owner: &Owner, depth: usize) -> Owner {
        let mut owner = owner;
        while let Owner::Variable(variable) = owner
            && let Some(bound) = &self.owners[variable.0]
        {
            owner = bound;
        }
        let Owner::Object(object) = owner else { return owner.clone() };
        if depth == limits::OWNER_DEPTH {
            self.is_past_limit.set(true);
            return Owner::Unknown;
        }
        Owner::object(object.path.clone(), self.resolve_owner(&object.owner, depth + 1))
    }
}

/// Replaces the variables by what is known of them.
impl Mapping for Variables {
    fn leaf(&self, leaf: &OwnedType) -> OwnedType {
        self.ty(leaf)
    }

    fn path(&self, path: &AccessPath) -> Option<AccessPath> {
        Some(path.clone())
    }

    fn owner(&self, owner: &Owner) -> Owner {
        self.resolve_owner(owner, 0)
    }

    fn ty(&self, ty: &OwnedType) -> OwnedType {
        let mut room = limits::OWNED_TYPE_SIZE;
        self.resolve_type(ty, &mut room)
    }
}
