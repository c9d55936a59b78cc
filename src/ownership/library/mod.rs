//! The part of the library that `--safe` has rules for.
//!
//! Owners follow from the generic signatures. The rest is in the `@Rules` of the classes under `src/runtime/java`. They
//! are always read from there, by the class's name, so they hold too where a JDK's classes take the library's place.

mod annotations;

pub use annotations::Effects;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::program::{Class, MethodFlags, MethodHandle, Origin, Program, Symbol, Type, names, source_name};
use annotations::{ClassRules, Traits};

pub struct Library<'p> {
    pub program: &'p Program,
    rules: RefCell<FxHashMap<Symbol, Rc<ClassRules>>>,
}

impl<'p> Library<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, rules: RefCell::default() }
    }

    /// The runtime library's own class of this name, even if another hides it.
    fn own_class(&self, name: Symbol) -> Option<Class> {
        let mut sources = self.program.sources().iter().filter(|source| source.origin() == Origin::Library);
        sources.find_map(|source| source.load(name).ok()?)
    }

    pub fn declares(&self, class: Symbol) -> bool {
        self.own_class(class).is_some()
    }

    fn rules(&self, class: Symbol) -> Rc<ClassRules> {
        let read = || Rc::new(self.own_class(class).as_ref().map(ClassRules::of).unwrap_or_default());
        Rc::clone(self.rules.borrow_mut().entry(class).or_insert_with(read))
    }

    fn has_any(&self, class: Symbol, traits: Traits) -> bool {
        self.rules(class).traits.intersects(traits)
    }

    /// Strings, boxes and `Class` objects, which nobody can change.
    pub fn is_value(&self, class: Symbol) -> bool {
        self.has_any(class, Traits::VALUE)
    }

    /// Whether its objects are safe to share as they are.
    pub fn is_thread_safe(&self, class: Symbol) -> bool {
        self.has_any(class, Traits::VALUE | Traits::THREAD_SAFE)
    }

    pub fn is_functional(&self, class: Symbol) -> bool {
        names::package_of(class.as_str()) == "java.util.function" || self.has_any(class, Traits::FUNCTIONAL)
    }

    pub fn may_be_extended(&self, class: Symbol) -> bool {
        self.has_any(class, Traits::EXTENSIBLE)
            || self.is_functional(class)
            || self.program.is_subclass(class, names::throwable())
    }

    /// Whether the rules account for an override of this library method.
    pub fn may_be_overridden(&self, method: MethodHandle) -> bool {
        let allows =
            |class: Symbol| self.rules(class).overridable.iter().any(|selector| selector == method.name.as_str());
        method.flags.contains(MethodFlags::ABSTRACT) || self.supertypes(method.class.name).any(allows)
    }

    pub fn is_list(&self, class: Symbol) -> bool {
        self.is_below(class, "java.util.List")
    }

    pub fn is_map(&self, class: Symbol) -> bool {
        self.is_below(class, "java.util.Map")
    }

    /// Maps count too.
    pub fn is_collection(&self, class: Symbol) -> bool {
        self.is_below(class, "java.util.Collection") || self.is_map(class)
    }

    fn is_below(&self, class: Symbol, supertype: &str) -> bool {
        self.program.is_subtype(Type::class(class), Type::class(Symbol::new(supertype)))
    }

    /// The class itself too.
    fn supertypes(&self, class: Symbol) -> impl Iterator<Item = Symbol> {
        self.program.superclasses(class).chain(self.program.superinterfaces(class)).map(|class| class.name)
    }

    /// The one method that a lambda for this interface implements.
    pub fn functional_method(&self, class: Symbol) -> Option<MethodHandle<'p>> {
        let interfaces = self.program.class(class).into_iter().chain(self.program.superinterfaces(class));
        let mut methods = interfaces.flat_map(Class::method_handles);
        methods.find(|method| method.flags.contains(MethodFlags::ABSTRACT) && source_name(method.name) != "equals")
    }

    /// What a library method does when it is called on an object of `class`; `None` if there is no rule for that.
    pub fn effects(&self, method: MethodHandle<'p>, class: Symbol) -> Option<Effects> {
        let declaring = method.class.name;
        if method.flags.intersects(MethodFlags::PRIVATE | MethodFlags::PACKAGE) {
            return None;
        }
        if self.is_functional(declaring) && self.functional_method(declaring) == Some(method) {
            return Some(Effects::OPEN);
        }
        // Exceptions share the rule of one constructor. Any other goes by its own class alone.
        let is_own_constructor = method.is_constructor() && !self.program.is_subclass(declaring, names::throwable());
        let mut classes = vec![declaring];
        if !method.is_static() && !is_own_constructor {
            classes.extend(self.supertypes(class));
        }
        let rules = classes.into_iter().filter_map(|class| Some((class, self.stated_effects(class, method)?)));
        let (_, effects) = rules.max_by_key(|&(class, effects)| self.precedence(class, effects))?;
        (!effects.contains(Effects::REFUSED)).then_some(effects)
    }

    /// The first of the class's own rules that lists the method.
    fn stated_effects(&self, class: Symbol, method: MethodHandle) -> Option<Effects> {
        let names_it = |listed: &String| match listed.as_str() {
            "*" => class == method.class.name,
            listed => listed == source_name(method.name) || listed == method.name.as_str(),
        };
        let rules = self.rules(class);
        let rule = rules.calls.iter().find(|rule| rule.methods.iter().any(names_it))?;
        Some(rule.effects)
    }

    /// Of the rules of several supertypes, the greatest counts: one for all objects, such as that of `toString`, then
    /// that of a thread-safe class, and then that of the class that lies deepest.
    fn precedence(&self, class: Symbol, effects: Effects) -> impl Ord + use<> {
        (effects.contains(Effects::INSPECTS_RECEIVER), self.is_thread_safe(class), self.supertypes(class).count())
    }
}
