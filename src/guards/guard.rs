//! A guard: what it protects, and the path of fields that leads to its lock.

use super::aliases::{Link, Stability, Term};
use super::annotation::Subject;
use super::index::Site;
use super::resolve::resolve;
use super::tracer::Tracer;
use crate::program::{FieldHandle, Register, Type};

pub struct Guard<'p> {
    pub subject: Subject<'p>,
    pub text: String,
    pub path: Result<GuardPath<'p>, Defect<'p>>,
}

/// A guard's text with its names resolved. Each use of the subject gives the root a value, and so names a lock.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct GuardPath<'p> {
    pub root: Root,
    pub links: Vec<Link<'p>>,
    /// The declared type of the value that it leads to.
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Root {
    /// The object that holds the field, or the method's receiver.
    This,
    /// The guarded value.
    Itself,
    /// The statics or a class literal.
    Global(Term),
    Variable(Register),
}

/// Why a guard is never held.
#[derive(Clone)]
pub enum Defect<'p> {
    Unresolved(String),
    /// It leads through a field that is reassigned, here if that is in sight, so it may name another object each time.
    Reassigned(FieldHandle<'p>, Option<Site<'p>>),
}

impl<'p> Guard<'p> {
    pub fn new(tracer: &mut Tracer<'p>, subject: Subject<'p>, text: String) -> Self {
        let path = stable_path(tracer, subject, &text);
        Self { subject, text, path }
    }
}

impl<'p> GuardPath<'p> {
    pub fn new(root: Root, ty: Type) -> Self {
        Self { root, links: Vec::new(), ty }
    }

    /// A static field starts the path anew.
    pub fn then(mut self, field: FieldHandle<'p>) -> Self {
        if field.is_static() {
            self = Self::new(Root::Global(Term::STATICS), field.ty);
        }
        self.links.push(Link::Field(field));
        Self { ty: field.ty, ..self }
    }
}

fn stable_path<'p>(tracer: &mut Tracer<'p>, subject: Subject<'p>, text: &str) -> Result<GuardPath<'p>, Defect<'p>> {
    let mut path = resolve(tracer, subject, text).map_err(Defect::Unresolved)?;
    // A field that names itself is guarded by `itself`.
    if let Subject::Field(field) = subject
        && path.links.first() == Some(&Link::Field(field))
        && (path.root == Root::This || field.is_static())
    {
        path.links.remove(0);
        path.root = Root::Itself;
    }
    for field in path.links.iter().filter_map(|link| link.field()) {
        require_stable(tracer, field)?;
    }
    Ok(path)
}

pub fn require_stable<'p>(tracer: &mut Tracer<'p>, field: FieldHandle<'p>) -> Result<(), Defect<'p>> {
    match tracer.stability(field) {
        Stability::Reassigned(site) => Err(Defect::Reassigned(field, site)),
        Stability::SetByOwnClass | Stability::SetBySubclasses => Ok(()),
    }
}
