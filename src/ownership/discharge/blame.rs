//! Which site an obligation is blamed on, and the findings that come of it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Place};
use crate::ownership::choices::{Choice, Declaration, Suggestion};
use crate::ownership::graph::{Site, SiteContext};
use crate::ownership::path::AccessPath;
use crate::ownership::{PlaceKey, instruction_of, refusal};

struct BlamedSite {
    context: SiteContext,
    what: Rc<str>,
}

#[derive(Clone)]
pub struct Blame {
    /// The site at which the obligation's owners became known, which a finding points at.
    site: Rc<BlamedSite>,
    /// The site that incurred it, if that is another.
    cause: Option<Rc<BlamedSite>>,
    /// The lock that an access needs, as the blamed site calls it.
    lock: Option<AccessPath>,
}

impl Blame {
    pub fn on(site: &Site) -> Self {
        let site = Rc::new(BlamedSite { context: site.context.clone(), what: Rc::clone(&site.what) });
        Self { site, cause: None, lock: None }
    }

    /// The same cause, blamed on a call that leads to it.
    pub fn moved_to(self, call: &Self) -> Self {
        if Rc::ptr_eq(&self.site, &call.site) {
            return self;
        }
        Self { site: Rc::clone(&call.site), cause: Some(self.cause.unwrap_or(self.site)), lock: None }
    }

    /// Keeps the name that the lock has at the blamed site, where it is first given.
    pub fn naming_lock(&self, lock: Option<&AccessPath>) -> Self {
        Self { lock: self.lock.as_ref().or(lock).cloned(), ..self.clone() }
    }

    pub fn lock(&self) -> Option<&AccessPath> {
        self.lock.as_ref()
    }

    /// Whether it lies on a declaration, and not on an instruction.
    pub fn is_on_clause(&self) -> bool {
        self.site.context.place.pc.is_none()
    }

    /// Whether the obligation is one that a declaration states, and has not been moved there.
    pub fn is_on_own_clause(&self) -> bool {
        self.is_on_clause() && self.cause.is_none()
    }

    pub fn instruction(&self) -> PlaceKey {
        instruction_of(&self.site.context.place)
    }

    /// Tells places apart as a reader does: by line, if there are lines.
    pub fn line(&self) -> PlaceKey {
        let Place { class, method, line, pc, .. } = *self.place();
        (class, method, line.or(pc))
    }

    pub fn place(&self) -> &Place {
        &self.site.context.place
    }

    pub fn what(&self) -> &str {
        &self.site.what
    }

    /// The blame on the site that incurred the obligation.
    pub fn at_cause(&self) -> Self {
        Self { site: Rc::clone(self.cause.as_ref().unwrap_or(&self.site)), cause: None, lock: None }
    }

    /// Whether the object that the incurring site uses comes from a field of the class that the site lies in.
    pub fn is_in_field_of_this(&self) -> bool {
        let cause = self.at_cause();
        let is_own =
            |declaration| matches!(declaration, Declaration::Field { class, .. } if Some(class) == cause.place().class);
        cause.site.context.involved.iter().any(|provenance| is_own(provenance.declaration))
    }

    /// Suggests the choice for each declaration that gave the failing owners.
    pub fn suggest(&self, choice: Choice) -> impl Iterator<Item = Suggestion> {
        let sites = [&self.site].into_iter().chain(&self.cause);
        sites.flat_map(|site| &site.context.involved).map(move |provenance| provenance.suggest(choice))
    }

    /// A clause that says what is held at the blamed site.
    pub fn describe_held(&self) -> String {
        let entered = self.site.context.held.iter().filter(|held| held.entered.is_some());
        let names: Vec<_> = entered.map(|held| describe(held.object.as_ref())).collect();
        if names.is_empty() { "no lock is held".to_owned() } else { format!("only {} is held", names.join(" and ")) }
    }
}

pub fn describe(object: Option<&AccessPath>) -> String {
    match object {
        Some(path) if path.has_name() => format!("`{path}`"),
        _ => "the object".to_owned(),
    }
}

#[derive(Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub suggestions: Vec<Suggestion>,
    /// One finding for each instruction is enough.
    blamed: FxHashSet<PlaceKey>,
}

impl Findings {
    /// `problem` continues a sentence about what happens at the blamed site. Gives the finding, if it is the first there.
    pub fn report(&mut self, blame: &Blame, problem: &str, hint: Option<&str>) -> Option<&mut Diagnostic> {
        if !self.blamed.insert(blame.instruction()) {
            return None;
        }
        let BlamedSite { context, what } = &*blame.site;
        let mut finding = refusal(context.place.clone(), format!("{what} {problem}"));
        if let Some(cause) = &blame.cause {
            finding = finding.with_note(Some(cause.context.place.clone()), format!("this is due to {}", cause.what));
        }
        for held in context.held.iter().filter(|held| held.entered.is_some()) {
            finding =
                finding.with_note(held.entered.clone(), format!("{} is locked here", describe(held.object.as_ref())));
        }
        finding.hint = hint.map(str::to_owned);
        self.diagnostics.push(finding);
        self.diagnostics.last_mut()
    }

    pub fn add(&mut self, finding: Diagnostic) {
        self.diagnostics.push(finding);
    }
}
