//! Callers outside the inputs, and the objects that they bring.

use rustc_hash::FxHashMap;

use super::set::Word;
use super::solver::Solver;
use super::{Creation, ObjectId, ObjectSet, Pointer, Pointers, Role, may_change};
use crate::program::{MethodHandle, Symbol, Type};

/// Each class of the inputs has one object from outside. Any other type has one for each class that takes it.
#[derive(Default)]
pub struct OutsideObjects {
    by_type_and_taker: FxHashMap<(Type, Option<Symbol>), ObjectId>,
    unconstructed: Vec<ObjectId>,
    /// Those whose type is this one.
    of_type: FxHashMap<Type, ObjectSet>,
}

impl OutsideObjects {
    pub fn next_unconstructed(&mut self) -> Option<ObjectId> {
        self.unconstructed.pop()
    }
}

impl<'p> Solver<'_, 'p> {
    /// The pointers through which code outside the inputs calls a method.
    pub fn outside_arguments(&mut self, method: MethodHandle<'p>) -> Pointers {
        if let Some(known) = &self.reach(method).outside_arguments {
            return known.clone();
        }
        let arguments: Pointers = method.argument_types().map(|ty| self.new_pointer(Role::Plumbing, ty)).collect();
        let pointers = self.reach(method);
        pointers.outside_arguments = Some(arguments.clone());
        let parameters = pointers.parameters.clone();
        for (&argument, &parameter) in arguments.iter().zip(parameters.iter()) {
            self.copy(argument, parameter);
        }
        arguments
    }

    /// Has a caller outside the inputs call the method, with objects of its own.
    pub fn call_from_outside(&mut self, method: MethodHandle<'p>) {
        for (&argument, ty) in self.outside_arguments(method).iter().zip(method.argument_types()) {
            if let Some(argument) = argument {
                self.add_outside_object(argument, ty, Some(method.class.name));
            }
        }
    }

    pub fn add_outside_object(&mut self, pointer: Pointer, ty: Type, taker: Option<Symbol>) {
        let key = (ty, if self.is_input_class(ty) { None } else { taker });
        let object = match self.outside.by_type_and_taker.get(&key) {
            Some(&known) => known,
            None => {
                let object = self.new_object(ty, Creation::Outside);
                self.outside.by_type_and_taker.insert(key, object);
                self.outside.unconstructed.push(object);
                self.outside.of_type.entry(ty).or_default().insert(object.word());
                object
            }
        };
        self.found.graph.add_object(pointer, object);
    }

    /// An object that comes from outside under a supertype of `class` may be an instance of it. One such instance
    /// stands for them all.
    pub fn cast_outside_objects(&mut self, words: &[Word], class: Type, into: Pointer) {
        let Some(name) = class.class_name() else { return };
        let known = self.outside.by_type_and_taker.get(&(class, None));
        if known.is_some_and(|&instance| self.found.objects_at(into).contains(instance)) {
            return;
        }
        let program = self.program;
        let supertypes = program.superclasses(name).chain(program.superinterfaces(name));
        let named = supertypes.map(|above| Type::class(above.name)).chain([Type::object()]);
        let mut candidates = named.filter_map(|ty| self.outside.of_type.get(&ty));
        if candidates.any(|objects| words.iter().any(|word| word.bits & objects.bits(word.index) != 0)) {
            self.add_outside_object(into, class, None);
        }
    }

    /// Gives an array its elements, and any other object what its constructors store.
    pub fn construct_outside_object(&mut self, object: ObjectId) {
        let ty = self.found.graph.object(object).ty;
        if let Some(element) = ty.element()
            && may_change(element)
        {
            let contents = self.contents(object);
            self.add_outside_object(contents, element, None);
        }
        let Some(class) = ty.class_name().and_then(|class| self.program.class(class)) else { return };
        for method in class.method_handles() {
            if method.is_constructor() && self.index.is_analysed(method) {
                self.call_from_outside(method);
            }
        }
    }
}
