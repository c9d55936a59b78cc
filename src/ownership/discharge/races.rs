//! Compares the accesses of a whole program in pairs.
//!
//! Two accesses race only if all of this may be so: one of them writes; they touch the same field, or the same kind of
//! element, of objects with the same root owner; their threads run at the same time; and they hold no lock in common.
//! An object has one root owner for life, so a lock that both name from that root is one lock.

use rustc_hash::{FxHashMap, FxHashSet};

use super::blame::{Blame, Findings};
use crate::diagnostic::Diagnostic;
use crate::ownership::choices::Suggestion;
use crate::ownership::declarations::{Declarations, annotation};
use crate::ownership::obligations::{Exclusivity, Location, Performer, Protector, Use};
use crate::ownership::threads::{CodeSite, Lifetime, Threads};
use crate::ownership::types::{Owner, simple_name};
use crate::ownership::{EXPLORE_HINT, PlaceKey, refusal};
use crate::program::{Program, Symbol};
use crate::verifier::place;

#[derive(Default)]
pub struct Races {
    uses: Vec<(Use, Blame)>,
    known: FxHashSet<(Use, PlaceKey)>,
}

struct Judge<'a, 'p> {
    program: &'p Program,
    threads: &'a Threads<'p>,
    lifetimes: FxHashMap<CodeSite, Lifetime>,
}

impl Races {
    /// Its target is a root.
    pub fn record(&mut self, mut usage: Use, blame: &Blame) {
        usage.access.target.object = None;
        if self.known.insert((usage.clone(), blame.at_cause().instruction())) {
            self.uses.push((usage, blame.clone()));
        }
    }

    pub fn check<'p>(&self, declarations: &Declarations<'p>, threads: &Threads<'p>, findings: &mut Findings) {
        let program = declarations.program;
        let sites = self.uses.iter().filter_map(|(usage, _)| usage.performer.thread());
        let judge = Judge { program, threads, lifetimes: sites.map(|site| (site, threads.lifetime(site))).collect() };
        let mut by_root: FxHashMap<&Owner, Vec<&(Use, Blame)>> = FxHashMap::default();
        for entry in &self.uses {
            by_root.entry(&entry.0.access.target.owner).or_default().push(entry);
        }
        // A finding stands at the access with fewer locks. Where neither has one, the pair is shown once.
        let mut shown_as_other = FxHashSet::default();
        let writes_first = self
            .uses
            .iter()
            .filter(|(it, _)| it.access.writes)
            .chain(self.uses.iter().filter(|(it, _)| !it.access.writes));
        for (usage, blame) in writes_first {
            if changes_immutable_class(program, usage) {
                findings.report(&blame.at_cause(), "changes an object whose class is `@Immutable` (R4)", None);
            }
            let rivals = by_root[&usage.access.target.owner].iter();
            let mut rivals = rivals.filter(|(other, _)| usage.protectors.len() <= other.protectors.len());
            let Some((other, other_blame)) = rivals.find(|(other, _)| judge.may_race(usage, other)) else { continue };
            findings.suggestions.extend(share_holder(usage, blame));
            if !shown_as_other.contains(&blame.at_cause().line()) {
                shown_as_other.insert(blame.at_cause().line());
                if other.protectors.is_empty() {
                    shown_as_other.insert(other_blame.at_cause().line());
                }
                findings.add(judge.describe((usage, blame), (other, other_blame)));
            }
        }
    }

    /// By level, the final field whose lock is held at each access to such an object that holds any.
    pub fn lock_fields(&self) -> FxHashMap<Symbol, Symbol> {
        let mut common: FxHashMap<Symbol, Vec<Protector>> = FxHashMap::default();
        for (usage, _) in self.uses.iter().filter(|(usage, _)| !usage.protectors.is_empty()) {
            if let Owner::World(level) = usage.access.target.owner {
                let known = common.entry(level).or_insert_with(|| usage.protectors.clone());
                known.retain(|protector| usage.protectors.contains(protector));
            }
        }
        let only_field = |protector: &Protector| match protector {
            Protector::Field(fields) if fields.len() == 1 => Some(fields[0].name),
            _ => None,
        };
        common.retain(|_, protectors| !protectors.contains(&Protector::Monitor));
        common
            .into_iter()
            .filter_map(|(level, protectors)| Some((level, protectors.iter().find_map(only_field)?)))
            .collect()
    }
}

fn changes_immutable_class(program: &Program, usage: &Use) -> bool {
    let Location::Field { class, .. } = usage.access.location else { return false };
    usage.access.writes
        && usage.access.target.owner == Owner::Immutable
        && program.class(class).is_some_and(|class| annotation(&class.annotations, "Immutable").is_some())
}

/// If the class whose method makes the access were shared, its objects would own what they hold, and so tell it apart.
fn share_holder(usage: &Use, blame: &Blame) -> Option<Suggestion> {
    let is_held = !matches!(usage.access.location, Location::Field { .. }) && blame.is_in_field_of_this();
    let class = blame.at_cause().place().class.filter(|_| is_held && usage.access.target.owner == Owner::Immutable)?;
    Some(Suggestion::Share(class))
}

impl Judge<'_, '_> {
    fn may_race(&self, left: &Use, right: &Use) -> bool {
        (left.access.writes || right.access.writes)
            && left.access.location.may_overlap(right.access.location)
            && left.creation.zip(right.creation).is_none_or(|(left, right)| left == right)
            && !left.protectors.iter().any(|lock| left.is_protected_by(lock) && right.is_protected_by(lock))
            && self.may_be_simultaneous(left, right)
    }

    fn may_be_simultaneous(&self, left: &Use, right: &Use) -> bool {
        use Exclusivity::{Joined, MadeForThread, OwnThread};
        match (left.performer, right.performer) {
            (Performer::Anyone, _) | (_, Performer::Anyone) => self.threads.has_any(),
            (Performer::Caller { .. }, Performer::Caller { .. }) => false,
            (Performer::Thread(_), Performer::Caller { .. }) => self.may_be_simultaneous(right, left),
            (Performer::Caller { beside }, Performer::Thread(site)) => {
                let lifetime = self.lifetimes[&site];
                let has_ended = (left.exclusivity, right.exclusivity) == (Joined, OwnThread) && !lifetime.is_untracked;
                lifetime.is_among(beside) && !has_ended
            }
            (Performer::Thread(first), Performer::Thread(second)) => {
                // If these touch one object, then they are one thread.
                let are_one = match (left.exclusivity, right.exclusivity) {
                    (OwnThread, OwnThread) => true,
                    (MadeForThread, MadeForThread) if first == second => true,
                    _ => first == second && self.threads.runs_once(first.method(self.program), first.pc),
                };
                !are_one && self.lifetimes[&first].may_overlap(self.lifetimes[&second])
            }
        }
    }

    fn describe(&self, (usage, blame): (&Use, &Blame), (other, other_blame): (&Use, &Blame)) -> Diagnostic {
        let access = blame.at_cause();
        let other_access = other_blame.at_cause();
        let is_itself = access.instruction() == other_access.instruction();
        let rival = if is_itself { "itself" } else { other_access.what() };

        let message =
            format!("{} may race with {rival} in another thread, and they hold no lock in common", access.what());
        let mut finding = refusal(access.place().clone(), message);
        if blame.line() != access.line() {
            finding = finding.with_note(Some(blame.place().clone()), format!("it is reached by {}", blame.what()));
        }
        if !is_itself {
            let message = format!("the other access is here, by {}", self.name_thread(other.performer));
            finding = finding.with_note(Some(other_access.place().clone()), message);
        }
        if let Some(site) = other.performer.thread().or(usage.performer.thread()) {
            let place = place::of_instruction(site.method(self.program), site.pc);
            finding = finding.with_note(Some(place), "this thread may be running at that time");
        }
        let hint = format!("{}; {EXPLORE_HINT}", advice(usage, blame, other));
        finding.with_note(None, ownership_of(usage, blame)).with_hint(hint)
    }

    fn name_thread(&self, performer: Performer) -> &'static str {
        match performer {
            Performer::Caller { .. } => "the main thread",
            Performer::Thread(_) => "a thread that the program starts",
            Performer::Anyone => "any thread",
        }
    }
}

fn advice(usage: &Use, blame: &Blame, other: &Use) -> String {
    let object = blame.lock().filter(|path| path.has_name());
    let lock = other.protectors.iter().find_map(|protector| match (protector, object) {
        (Protector::Monitor, Some(object)) => Some(object.to_string()),
        (Protector::Field(fields), Some(object)) => object.extended(fields).map(|lock| lock.to_string()),
        (Protector::Static(lock), _) => Some(lock.to_string()),
        _ => None,
    });
    match (lock, &usage.access.target.owner) {
        (Some(lock), _) if usage.protectors.is_empty() => {
            format!("do it inside `synchronized ({lock})`, as the other does")
        }
        (_, Owner::Region(region)) => format!("do both inside `synchronized ({}.class)`", simple_name(region.class)),
        _ => "do both inside `synchronized` on one object, or `join` the one thread first".to_owned(),
    }
}

/// The same in the terms of the paper's rule.
fn ownership_of(usage: &Use, blame: &Blame) -> String {
    match (&usage.access.target.owner, blame.lock().filter(|path| path.has_name())) {
        (Owner::World(_), Some(root)) => format!("by ownership, the object is protected by the lock of `{root}` (R4)"),
        (Owner::World(level), None) => {
            format!("by ownership, the object is protected by a lock of level `{level}` (R4)")
        }
        (Owner::Region(region), _) => {
            format!("by ownership, `{region}` is protected by the lock of `{}.class` (R4)", simple_name(region.class))
        }
        _ => "threads share the object, and no `@Shared` object owns it (R4)".to_owned(),
    }
}
