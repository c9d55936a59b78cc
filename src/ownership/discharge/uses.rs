//! In a whole program, carries each access up to the thread that makes it, and notes the locks on the way.
//!
//! Accesses to what a thread owns, and to new objects, drop out as they always do. The others are recorded, and
//! [`super::races`] compares them in pairs.

use super::{Blame, Discharger, Here, Verdict, locks};
use crate::ownership::graph::{NewThread, SiteContext};
use crate::ownership::obligations::{Exclusivity, Location, LockKind, Obligation, Performer, Protector, Use};
use crate::ownership::path::{AccessPath, PathRoot};
use crate::ownership::types::{Objects, Owner};

impl Discharger<'_, '_> {
    pub(super) fn meet_use(&mut self, here: Here, mut usage: Use, blame: &Blame) {
        let site_counts = !usage.access.is_detached;
        loop {
            if site_counts && usage.access.target.object.as_ref().is_some_and(|it| here.context.fresh.contains(it)) {
                return;
            }
            if !usage.step_outward() {
                break;
            }
        }
        if site_counts {
            self.note_context(here.context, &mut usage);
        }
        let object = usage.access.target.object.as_ref();
        usage.creation = usage.creation.or_else(|| self.graph.creation_of(object?));
        let blame = &blame.naming_lock(object);
        match usage.access.target.owner {
            Owner::Thread => {}
            Owner::Unknown => self.fail_unguarded(&usage.access, blame),
            Owner::Formal(_) | Owner::World(_)
                if usage.protectors.is_empty()
                    && let Verdict::Fails { problem, .. } =
                        locks::judge_by_requires(&self.graph[here.node], &usage.access) =>
            {
                self.findings.report(blame, &problem, None);
            }
            Owner::Formal(_) => self.pass_on(here.node, Obligation::Use(usage), blame),
            _ if site_counts => self.pass_on(here.node, Obligation::Use(usage), blame),
            _ => self.races.record(usage, blame),
        }
    }

    fn note_context(&self, context: &SiteContext, usage: &mut Use) {
        let object = usage.access.target.object.clone();
        if usage.access.is_entered {
            usage.add(Protector::Monitor);
        }
        for held in context.held.iter().filter(|held| held.lock.kind == LockKind::Monitor) {
            if let Owner::World(level) = held.lock.owner
                && self.graph.has_one_lock(level)
            {
                usage.add(Protector::OnlyLockOf(level));
            }
            let Some(lock) = &held.object else { continue };
            if let PathRoot::Class(_) = lock.root {
                usage.add(Protector::Static(lock.clone()));
            }
            match object.as_ref().and_then(|object| lock.fields_after(object)) {
                Some([]) => usage.add(Protector::Monitor),
                Some(fields) => usage.add(Protector::Field(fields.to_vec())),
                None => {}
            }
        }
        if let Performer::Caller { beside } = &mut usage.performer {
            *beside = beside.union(context.running);
        }
        if object.is_some_and(|object| context.joined.contains(&object)) {
            usage.exclusivity = Exclusivity::Joined;
        }
    }

    /// The use, which is in the terms of the site that makes or starts a thread, as one by that thread.
    pub(super) fn in_new_thread(&self, thread: &NewThread, mut usage: Use) -> Use {
        if usage.access.is_detached {
            return usage;
        }
        while usage.step_outward() {}
        usage.access.is_detached = true;
        usage.performer = Performer::Thread(thread.site);
        let object = usage.access.target.object.as_ref();
        let is_made_for_it = |object: &AccessPath| {
            let threads = self.declarations.threads();
            self.graph
                .creation_of(object)
                .zip(threads)
                .is_some_and(|(made, it)| it.runs_once_for_each(thread.site, made))
        };
        usage.exclusivity = if object.is_some() && object == thread.object.as_ref() {
            Exclusivity::OwnThread
        } else if object.is_some_and(is_made_for_it) {
            Exclusivity::MadeForThread
        } else {
            Exclusivity::None
        };
        usage
    }
}

impl Use {
    /// Goes on to the object that owns the target, if there is one. What was known of the target does not hold of that.
    fn step_outward(&mut self) -> bool {
        let Owner::Object(outer) = &self.access.target.owner else { return false };
        self.retarget(Objects { owner: outer.owner.clone(), object: Some(outer.path.clone()) });
        true
    }

    pub(super) fn retarget(&mut self, target: Objects) {
        self.access.target = target;
        self.access.is_entered = false;
        self.protectors.retain(|protector| matches!(protector, Protector::Static(_) | Protector::OnlyLockOf(_)));
        self.creation = None;
        self.exclusivity = Exclusivity::None;
    }

    /// Fewer are always safe, and a bound keeps the obligations of recursive methods finite.
    fn add(&mut self, protector: Protector) {
        const PROTECTORS: usize = 6;
        if self.protectors.len() < PROTECTORS && !self.protectors.contains(&protector) {
            self.protectors.push(protector);
        }
    }

    /// A monitor that is no lock has no level, so no thread may ever wait for it: entering it does not protect itself.
    pub(super) fn is_protected_by(&self, protector: &Protector) -> bool {
        let is_lock = matches!(self.access.target.owner, Owner::World(_));
        self.protectors.contains(protector)
            && (*protector != Protector::Monitor || is_lock || self.access.location != Location::Monitor)
    }
}
