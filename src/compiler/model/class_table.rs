//! The symbol table of classes, by binary name (JLS 13.1).

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Class;

pub enum Lookup<'a> {
    Found(&'a Class<'a>),
    /// The environment has been searched, and lacks it.
    Absent,
    NotSearched,
}

#[derive(Default)]
pub struct ClassTable<'a> {
    /// `None` for a name that is known to be absent.
    classes: RefCell<FxHashMap<&'a str, Option<&'a Class<'a>>>>,
    source_packages: RefCell<Vec<&'a str>>,
    /// The last number given to a local class of each name in each class. Anonymous classes have the empty name.
    local_numbers: RefCell<FxHashMap<(&'a Class<'a>, &'a str), u32>>,
}

impl<'a> ClassTable<'a> {
    pub fn look_up(&self, name: &str) -> Lookup<'a> {
        match self.classes.borrow().get(name) {
            Some(Some(class)) => Lookup::Found(class),
            Some(None) => Lookup::Absent,
            None => Lookup::NotSearched,
        }
    }

    pub fn insert(&self, class: &'a Class<'a>) {
        self.classes.borrow_mut().insert(class.name, Some(class));
    }

    pub fn note_absent(&self, name: &'a str) {
        self.classes.borrow_mut().insert(name, None);
    }

    pub fn is_declared_in_source(&self, name: &str) -> bool {
        matches!(self.look_up(name), Lookup::Found(class) if class.declaration().is_some())
    }

    /// A binary name such as `A$1` or `A$1Local` that no source class has yet.
    pub fn fresh_local_name(&self, outer: &'a Class<'a>, simple_name: &'a str) -> String {
        let mut numbers = self.local_numbers.borrow_mut();
        let number = numbers.entry((outer, simple_name)).or_default();
        loop {
            *number += 1;
            let name = format!("{}${number}{simple_name}", outer.name);
            if !self.is_declared_in_source(&name) {
                return name;
            }
        }
    }

    /// Of all the classes that have been declared or read so far, in no order.
    pub fn simple_names(&self) -> Vec<&'a str> {
        self.classes.borrow().values().flatten().map(|class| class.simple_name).collect()
    }

    pub fn add_source_package(&self, package: &'a str) {
        self.source_packages.borrow_mut().push(package);
    }

    pub fn has_source_package(&self, package: &str) -> bool {
        self.source_packages.borrow().contains(&package)
    }
}
