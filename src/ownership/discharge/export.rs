//! Restates an override's duties in terms of the method that it overrides.

use super::super::duties::{Access, Acquire, Context, Duty, Lock, Override};
use super::super::terms::{Formal, Mapping, Owned, Owner, Path, Root};
use super::{Discharge, Here, Trace};

impl Discharge<'_, '_> {
    /// What cannot be restated is owed by whoever creates the object, whatever locks its callers will hold.
    pub(super) fn export(&mut self, entry: &Override, duty: Duty, trace: &Trace) -> Option<Duty> {
        let exported = duty.map(entry);
        let is_lost = exported.mentions(|owner| *owner == Owner::Unknown);
        match exported {
            Duty::Acquire(acquire) if is_lost && acquire.lock.is_internal => {
                Some(Duty::Acquire(Acquire { lock: Lock { owner: Owner::Immutable, is_internal: true }, ..acquire }))
            }
            // A lock of unknown level may be taken by a thread that holds no other.
            Duty::Acquire(_) => Some(exported),
            Duty::Access(Access { owner: Owner::World(_), object: None, .. }) => self.export_lost(entry, duty, trace),
            _ if is_lost => self.export_lost(entry, duty, trace),
            _ => Some(exported),
        }
    }

    fn export_lost(&mut self, entry: &Override, duty: Duty, trace: &Trace) -> Option<Duty> {
        // Whoever may use all that has the closure's owner holds the lock at the root of that owner.
        if let (Duty::Access(access), Some((ty, formal))) = (&duty, entry.visible.first())
            && matches!(ty.owner(), Owner::Object(_))
            && ty.owner().root(None) == (&access.owner, access.object.as_ref())
        {
            return Some(Duty::Access(Access { owner: Owner::Formal(*formal), object: None, ..*access }));
        }
        self.meet(Here { node: entry.creator, context: &Context::default() }, duty.detached(), trace);
        None
    }
}

impl Mapping for Override {
    fn leaf(&self, leaf: &Owned) -> Owned {
        match (leaf, self.visible.iter().find(|(ty, _)| ty == leaf)) {
            (Owned::Formal(formal), _) if formal.instance == Some(self.adapter) => {
                Owned::Formal(Formal { instance: None, ..*formal })
            }
            (_, Some((_, formal))) => Owned::Formal(*formal),
            _ => Owned::any(Owner::Unknown),
        }
    }

    fn path(&self, path: &Path) -> Option<Path> {
        match path.root {
            Root::Argument { instance, index } if instance == Some(self.adapter) => {
                Some(path.with_root(Root::Argument { instance: None, index }))
            }
            Root::Class(_) => Some(path.clone()),
            _ => None,
        }
    }

    fn owner(&self, owner: &Owner) -> Owner {
        let visible = || self.visible.iter().find(|(ty, _)| *ty != Owned::Plain && ty.owner() == *owner);
        match self.owner_by_parts(owner) {
            Owner::Unknown if *owner != Owner::Unknown => {
                visible().map_or(Owner::Unknown, |(_, formal)| Owner::Formal(*formal))
            }
            restated => restated,
        }
    }
}
