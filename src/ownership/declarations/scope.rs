//! Gives a declared Java type its owners.

use super::super::duties::{Duty, Lock};
use super::super::library;
use super::super::terms::{Formal, Owned, Owner, Path, Region, array_class, simple_name};
use super::syntax::{Generic, Written};
use super::{Declarations, annotation};
use crate::diagnostic::Place;
use crate::program::{Annotation, Class, Symbol, names};

/// What an unannotated `Object` or `?` stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Erased {
    /// An object with the ambient owner.
    Ambient,
    /// Whatever the caller passes: a new formal.
    Anything,
    /// Nothing is known of it.
    Unknown,
}

pub struct OwnerScope<'a, 'p> {
    declarations: &'a Declarations<'p>,
    class: &'p Class,
    pub is_static: bool,
    /// Whether `this` may be named as an owner.
    pub has_this: bool,
    pub method_formals: Vec<Formal>,
    pub erased: Erased,
    /// Whether a `Runnable` or a function is expected to cross threads.
    pub shares_functions: bool,
}

impl<'a, 'p> OwnerScope<'a, 'p> {
    pub fn of_class(declarations: &'a Declarations<'p>, class: &'p Class) -> Self {
        let (is_static, has_this, shares_functions) = (false, false, false);
        Self {
            declarations,
            class,
            is_static,
            has_this,
            method_formals: Vec::new(),
            erased: Erased::Ambient,
            shares_functions,
        }
    }

    pub fn of_member(declarations: &'a Declarations<'p>, class: &'p Class, is_static: bool) -> Self {
        Self { is_static, has_this: !is_static, ..Self::of_class(declarations, class) }
    }

    pub fn declare(&mut self, name: &str) -> Formal {
        let formal = Formal { class: self.class.name, of_method: true, name: Symbol::new(name), instance: None };
        if !self.method_formals.contains(&formal) {
            self.method_formals.push(formal);
        }
        formal
    }

    pub fn declare_anonymous(&mut self) -> Formal {
        self.declare(&format!("any{}", self.method_formals.len()))
    }

    pub fn this(&self) -> Owner {
        Owner::object(Path::argument(None, 0, "this"), self.declarations.this_type(self.class.name).owner())
    }

    /// A formal that stands for a whole type, which the owner of `this` does not.
    fn formal(&self, name: Symbol) -> Option<Formal> {
        let header = self.declarations.header(self.class.name);
        let of_class = header.formals.iter().filter(|_| !self.is_static);
        self.method_formals.iter().chain(of_class).find(|formal| formal.name == name).copied()
    }

    pub fn owner(&self, name: &str) -> Result<Owner, String> {
        if let Some(level) = name.strip_prefix("world:").map(str::trim) {
            let is_declared = self.declarations.levels.is_declared(Symbol::new(level));
            return is_declared.then(|| Owner::World(Symbol::new(level))).ok_or_else(|| {
                format!("unknown lock level `{level}`: no `@LockLevels` or `@Shared` class declares it")
            });
        }
        Ok(match name {
            "thisThread" => Owner::Thread,
            "world" => Owner::world(),
            "immutable" => Owner::Immutable,
            "class" => Owner::Region(Region { class: self.class.name, field: None }),
            "this" if self.has_this => self.this(),
            _ if !self.is_static && self.declarations.header(self.class.name).this_owner.name.as_str() == name => {
                self.declarations.this_type(self.class.name).owner()
            }
            _ => {
                Owner::Formal(self.formal(Symbol::new(name)).ok_or_else(|| format!("there is no owner `{name}` here"))?)
            }
        })
    }

    /// The type of a field, a parameter or a result. `ambient` owns whatever nothing else gives an owner.
    pub fn annotated(&mut self, java: &Generic, annotations: &[Annotation], ambient: &Owner) -> Result<Owned, String> {
        let written = annotation(annotations, "Owner").map(|text| Written::parse(&text.join(", "))).transpose()?;
        self.ty(java, written.as_ref(), ambient)
    }

    fn ty(&mut self, java: &Generic, written: Option<&Written>, ambient: &Owner) -> Result<Owned, String> {
        let (class, arguments) = match java {
            Generic::Primitive if written.is_some() => return Err("a primitive value has no owner".to_owned()),
            Generic::Primitive => return Ok(Owned::Plain),
            Generic::Class(class, arguments) if *class != names::object() => (*class, arguments),
            _ => return self.erased_type(java, written, ambient),
        };
        let stated =
            written.filter(|written| written.name != "_").map(|written| self.owner(&written.name)).transpose()?;
        let fixed = self.declarations.header(class).fixed.clone();
        if let Some((stated, fixed)) = stated.as_ref().zip(fixed.as_ref()).filter(|(stated, fixed)| stated != fixed) {
            return Err(format!("every `{}` has the owner `{fixed}`, not `{stated}`", simple_name(class)));
        }
        let shared_function = (self.shares_functions && library::is_functional(class)).then_some(Owner::Immutable);
        let inner = match &fixed {
            Some(fixed) if fixed.is_global() => Some(Owner::Immutable),
            _ => fixed.clone().or(stated).or(shared_function),
        };
        let inner = inner.unwrap_or_else(|| ambient.clone());
        let arguments = self.arguments(class, arguments, written.map_or(&[], |written| &written.arguments), &inner)?;
        let class = if library::is_value(class) { names::string() } else { class };
        Ok(Owned::new(class, fixed.unwrap_or(inner), arguments))
    }

    /// `Object`, a wildcard or a type variable.
    fn erased_type(&mut self, java: &Generic, written: Option<&Written>, ambient: &Owner) -> Result<Owned, String> {
        if let Some(written) = written.filter(|written| written.name != "_") {
            if !written.arguments.is_empty() {
                return Err(format!(
                    "expected one owner for a type without arguments, found more after `{}`",
                    written.name
                ));
            }
            let formal = self.formal(Symbol::new(&written.name));
            return formal
                .map_or_else(|| self.owner(&written.name).map(Owned::any), |formal| Ok(Owned::Formal(formal)));
        }
        if let Generic::Variable(name) = java
            && let Some(formal) = self.formal(*name)
        {
            return Ok(Owned::Formal(formal));
        }
        Ok(match self.erased {
            Erased::Ambient => Owned::any(ambient.clone()),
            Erased::Anything => Owned::Formal(self.declare_anonymous()),
            Erased::Unknown => Owned::any(Owner::Unknown),
        })
    }

    /// One for each formal of `class`. With nothing else to go by, a formal of the same name here is passed on.
    pub fn arguments(
        &mut self,
        class: Symbol,
        java: &[Generic],
        written: &[Written],
        ambient: &Owner,
    ) -> Result<Vec<Owned>, String> {
        let header = self.declarations.header(class);
        if written.len() > header.formals.len() {
            let (expected, found) = (header.formals.len() + 1, written.len() + 1);
            return Err(format!("expected at most {expected} owners for `{}`, found {found}", simple_name(class)));
        }
        let argument = |(index, formal): (usize, &Formal)| {
            let position = header.type_parameters.iter().position(|&name| name == formal.name);
            let mut java =
                position.and_then(|position| java.get(position)).cloned().unwrap_or(Generic::Variable(formal.name));
            // A generic class keeps its elements in an `Object[]`.
            if let [element] = self.declarations.header(self.class.name).type_parameters[..]
                && class == array_class()
                && java == Generic::Class(names::object(), Vec::new())
                && self.erased == Erased::Ambient
            {
                java = Generic::Variable(element);
            }
            self.ty(&java, written.get(index), ambient)
        };
        header.formals.iter().enumerate().map(argument).collect()
    }

    /// The duties of a `where` clause.
    pub fn constraints(&self, annotations: &[Annotation], place: impl Fn() -> Place) -> Vec<(Duty, String)> {
        let duties = |text: String| {
            let duties = self.declarations.report(&place, self.constraint(&text)).unwrap_or_default();
            duties.into_iter().map(move |duty| (duty, format!("the constraint `{text}`")))
        };
        annotation(annotations, "Where").unwrap_or_default().into_iter().flat_map(duties).collect()
    }

    fn constraint(&self, text: &str) -> Result<Vec<Duty>, String> {
        let split = |relation| Some((relation, text.split_once(relation)?));
        let Some((relation, (left, right))) = ["!>=", ">=", ">"].into_iter().find_map(split) else {
            return Err(format!("expected a constraint with `>=`, `!>=` or `>`, found `{text}`"));
        };
        let (left, right) = (self.owner(left.trim())?, self.owner(right.trim())?);
        if relation != ">" {
            return Ok(vec![Duty::Outside { outer: left, inner: right, holds: relation == ">=" }]);
        }
        let order =
            Duty::Order { held: Lock::monitor(left.clone()), acquired: Lock::monitor(right.clone()), waits: false };
        Ok(vec![Duty::IsLock(left), Duty::IsLock(right), order])
    }
}
