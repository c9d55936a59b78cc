//! Terms, the names of values. Equal terms in one state stand for the same value.

use rustc_hash::FxHashMap;

use crate::limits;
use crate::program::{FieldHandle, MethodHandle, Pc, Register, Type};
use crate::verifier::locks::Alias;

/// A root and the links that are followed from it, interned in [`Terms`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term(u32);

impl Term {
    /// A number or truth value about which nothing is known.
    pub const PRIMITIVE: Self = Self(0);
    /// Also zero.
    pub const FALSE: Self = Self(1);
    /// Also one.
    pub const TRUE: Self = Self(2);
    pub const NULL: Self = Self(3);
    /// The holder of all static fields.
    pub const STATICS: Self = Self(4);
    /// The first argument, which in an instance method is `this`.
    pub const THIS: Self = Self(5);
}

/// That a place, such as `this.mutex`, holds the value of another term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Equality {
    pub place: Term,
    pub value: Term,
}

/// A step from one value to another that always gives the same result.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Link<'p> {
    Field(FieldHandle<'p>),
    /// The two locks of a read-write lock.
    ReadSide,
    WriteSide,
    /// An object's monitor, which is another lock than the object itself if that is a `Lock`.
    Monitor,
    /// Only among past values: what a library method returned for this receiver, such as an iterator.
    View,
    /// The negation of a truth value.
    Not,
}

impl<'p> Link<'p> {
    pub fn field(self) -> Option<FieldHandle<'p>> {
        match self {
            Self::Field(field) => Some(field),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape<'p> {
    /// One of the constants of [`Term`].
    Constant(u8),
    /// A root that is named as in the verifier's lock check: an argument, an instruction's result, or a merge of paths.
    Named(Alias),
    /// The latest object that this instruction created.
    New(Pc, Type),
    /// A root that is local to the latest call from here.
    InCallee(Pc, Term),
    /// Some object of this type, and not the same one each time.
    Any(Type),
    /// Whether assertions are on.
    Assertions,
    /// Whether two references are equal.
    Same(Term, Term),
    Linked(Term, Link<'p>),
}

struct Entry<'p> {
    shape: Shape<'p>,
    root: Term,
    depth: usize,
}

/// Gives each shape one number, so that terms are compared in one step.
pub struct Terms<'p> {
    entries: Vec<Entry<'p>>,
    known: FxHashMap<Shape<'p>, Term>,
}

impl<'p> Terms<'p> {
    pub fn new() -> Self {
        let mut terms = Self { entries: Vec::new(), known: FxHashMap::default() };
        for shape in (0..Term::THIS.0 as u8).map(Shape::Constant) {
            terms.intern(shape);
        }
        terms.argument(0);
        terms
    }

    pub fn intern(&mut self, shape: Shape<'p>) -> Term {
        if let Some(&known) = self.known.get(&shape) {
            return known;
        }
        let term = Term(self.entries.len() as u32);
        let entry = match shape {
            Shape::Linked(base, _) => Entry { shape, root: self.root(base), depth: self.depth(base) + 1 },
            _ => Entry { shape, root: term, depth: 0 },
        };
        self.entries.push(entry);
        self.known.insert(shape, term);
        term
    }

    pub fn named(&mut self, alias: Alias) -> Term {
        self.intern(Shape::Named(alias))
    }

    pub fn argument(&mut self, index: usize) -> Term {
        self.named(Alias::Argument(Register(index as u32)))
    }

    pub fn linked(&mut self, base: Term, link: Link<'p>) -> Term {
        self.intern(Shape::Linked(base, link))
    }

    pub fn chain(&mut self, root: Term, links: &[Link<'p>]) -> Term {
        links.iter().fold(root, |base, &link| self.linked(base, link))
    }

    pub fn negation(&mut self, condition: Term) -> Term {
        match self.shape(condition) {
            Shape::Constant(_) => Term::PRIMITIVE,
            Shape::Linked(positive, Link::Not) => positive,
            _ => self.linked(condition, Link::Not),
        }
    }

    pub fn shape(&self, term: Term) -> Shape<'p> {
        self.entries[term.0 as usize].shape
    }

    pub fn root(&self, term: Term) -> Term {
        self.entries[term.0 as usize].root
    }

    /// The number of links.
    pub fn depth(&self, term: Term) -> usize {
        self.entries[term.0 as usize].depth
    }

    pub fn last_link(&self, term: Term) -> Option<(Term, Link<'p>)> {
        match self.shape(term) {
            Shape::Linked(base, link) => Some((base, link)),
            _ => None,
        }
    }

    /// The field that the value is read from.
    pub fn last_field(&self, term: Term) -> Option<FieldHandle<'p>> {
        self.last_link(term)?.1.field()
    }

    /// The term, and then each base down to its root.
    pub fn prefixes(&self, term: Term) -> Vec<Term> {
        std::iter::successors(Some(term), |&term| Some(self.last_link(term)?.0)).collect()
    }

    /// The links that lead from `base` to `term`.
    pub fn route(&self, base: Term, mut term: Term) -> Option<Vec<Link<'p>>> {
        let mut links = Vec::new();
        while term != base {
            let (shorter, link) = self.last_link(term)?;
            links.push(link);
            term = shorter;
        }
        links.reverse();
        Some(links)
    }

    pub fn links(&self, term: Term) -> Vec<Link<'p>> {
        self.route(self.root(term), term).unwrap_or_default()
    }

    /// The argument that the term starts from.
    pub fn argument_of(&self, term: Term) -> Option<usize> {
        match self.shape(self.root(term)) {
            Shape::Named(Alias::Argument(register)) => Some(register.index()),
            _ => None,
        }
    }

    /// Where the links of a term start if `holder` takes the place of `this`.
    pub fn start_from(&self, term: Term, holder: Term) -> Term {
        if self.is_global(term) { self.root(term) } else { holder }
    }

    /// The declared type, as far as the term tells it.
    pub fn declared_type(&self, method: MethodHandle<'p>, term: Term) -> Type {
        match self.shape(term) {
            Shape::Linked(_, Link::Field(field)) => field.ty,
            Shape::New(_, ty) | Shape::Any(ty) => ty,
            Shape::Named(Alias::Argument(register)) => {
                method.argument_types().nth(register.index()).unwrap_or_else(Type::object)
            }
            _ => Type::object(),
        }
    }

    pub fn is_constant(&self, term: Term) -> bool {
        matches!(self.shape(term), Shape::Constant(_))
    }

    /// Whether the term means the same in every method.
    pub fn is_global(&self, term: Term) -> bool {
        let root = self.root(term);
        root == Term::STATICS || matches!(self.shape(root), Shape::Named(Alias::ClassLiteral(_)))
    }

    /// Whether the term means the same throughout a method, so that a caller can name the value too.
    pub fn is_portable(&self, term: Term) -> bool {
        self.is_global(term) || self.argument_of(term).is_some()
    }

    /// Whether a caller can be asked about the term. The bound on its length ends a search through recursive callers.
    pub fn can_export(&self, term: Term) -> bool {
        self.is_portable(term) && self.depth(term) <= limits::GUARD_LINKS
    }

    /// The last step of a lock's term, if it leads to a monitor or to a side of a read-write lock.
    pub fn side_of(&self, lock: Term) -> Option<Link<'p>> {
        self.without_side(lock).1
    }

    /// The lock object without the step to its monitor or to one of its sides.
    pub fn without_side(&self, lock: Term) -> (Term, Option<Link<'p>>) {
        match self.last_link(lock) {
            Some((object, side @ (Link::Monitor | Link::ReadSide | Link::WriteSide))) => (object, Some(side)),
            _ => (lock, None),
        }
    }
}
