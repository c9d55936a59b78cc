//! Callers outside the inputs, and the objects that they bring.

use rustc_hash::FxHashMap;

use super::solver::Solver;
use super::{Creation, ObjectId, Pointer, Pointers, Role, may_change};
use crate::program::{MethodHandle, Symbol, Type};

/// Each class of the inputs has one object from outside. Any other type has one for each class that takes it.
#[derive(Default)]
pub struct OutsideObjects {
    by_type_and_taker: FxHashMap<(Type, Option<Symbol>), ObjectId>,
    unconstructed: Vec<ObjectId>,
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
                object
            }
        };
        self.found.graph.add_object(pointer, object);
    }

    /// Whether the object comes from outside under a type that instances of `class` have too.
    pub fn may_be_outside_instance(&self, object: ObjectId, class: Type) -> bool {
        let object = self.found.graph.object(object);
        object.creation == Creation::Outside
            && (object.ty == Type::object() || self.program.is_subtype(class, object.ty))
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
