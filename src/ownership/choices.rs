//! The annotations that are inferred for a whole program.
//!
//! They start from what the code locks. Each failed attempt at a proof then makes [`Suggestion`]s, and the next attempt
//! has them, until one succeeds or none is new. That ends, since a choice is only ever replaced by a later one in its
//! order. Nothing here is trusted: the proof checks a choice as it would the same annotation in the source.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::{annotation, is_closure};
use super::origins::{OriginAnalysis, THIS};
use super::types::simple_name;
use crate::diagnostic::Place;
use crate::program::{
    Annotation, Class, Field, FieldHandle, Instruction, Method, MethodHandle, Program, Symbol, Type, names,
};
use crate::verifier::locks::Alias;

/// A place whose owners an `@Owner` could give. Methods go by their selectors.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Declaration {
    Field {
        class: Symbol,
        name: Symbol,
    },
    /// `index` counts `this`.
    Argument {
        class: Symbol,
        method: Symbol,
        index: usize,
    },
    Result {
        class: Symbol,
        method: Symbol,
    },
}

/// The declaration that a value's owners come from.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Provenance {
    pub declaration: Declaration,
    /// Whether the value is held by the declared object, and is not that object itself.
    pub is_element: bool,
}

/// What replaces the default owners of a declaration.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Choice {
    /// The result belongs to `this`.
    Inside,
    /// The object keeps its owner, and what it holds is `immutable`.
    SharedElements,
    /// It is `immutable`, with what it holds.
    Shared,
    /// It is a lock of this level, and what it holds is `immutable`.
    Lock(Symbol),
}

#[derive(Clone, PartialEq)]
pub enum Suggestion {
    Choose(Declaration, Choice),
    /// The class is to be `@Shared`.
    Share(Symbol),
    Order(InferredOrder),
}

/// That one level lies above another, since a lock of the lower is taken here under one of the higher.
#[derive(Clone, PartialEq)]
pub struct InferredOrder {
    pub higher: Symbol,
    pub lower: Symbol,
    pub place: Place,
}

#[derive(Clone, Default)]
pub struct Choices {
    pub shared: FxHashSet<Symbol>,
    pub immutable: FxHashSet<Symbol>,
    pub owners: FxHashMap<Declaration, Choice>,
    pub orders: Vec<InferredOrder>,
}

impl Declaration {
    pub fn field(field: FieldHandle) -> Self {
        Self::Field { class: field.class.name, name: field.name }
    }

    pub fn argument(method: MethodHandle, index: usize) -> Self {
        Self::Argument { class: method.class.name, method: method.name, index }
    }

    pub fn result(method: MethodHandle) -> Self {
        Self::Result { class: method.class.name, method: method.name }
    }

    fn class(self) -> Symbol {
        let (Self::Field { class, .. } | Self::Argument { class, .. } | Self::Result { class, .. }) = self;
        class
    }
}

impl Provenance {
    pub fn of(declaration: Declaration) -> Self {
        Self { declaration, is_element: false }
    }

    pub fn element(self) -> Self {
        Self { is_element: true, ..self }
    }

    /// Suggests this choice for the value. For an element, all that can be chosen is that it is shared.
    pub fn suggest(self, choice: Choice) -> Suggestion {
        Suggestion::Choose(self.declaration, if self.is_element { Choice::SharedElements } else { choice })
    }
}

impl Choice {
    /// The level that all locks get which meet others in one place.
    pub fn any_lock() -> Self {
        Self::Lock(Symbol::new("world"))
    }

    fn rank(self) -> usize {
        match self {
            Self::Inside => 0,
            Self::SharedElements => 1,
            Self::Shared => 2,
            Self::Lock(_) => 3 + usize::from(self == Self::any_lock()),
        }
    }
}

impl Choices {
    /// A class is shared if its objects, or their final fields, are locked, or if they are tasks. A final field that is
    /// locked has a level of its own. A class with nothing that can change is immutable.
    pub fn first<'p>(program: &'p Program, origins: &OriginAnalysis<'p>) -> Self {
        let mut choices = Self::default();
        for class in program.inputs() {
            if program.is_subtype(Type::class(class.name), Type::class(Symbol::new("java.lang.Runnable"))) {
                choices.share(program, class.name);
            }
            for method in class.method_handles().filter(|method| method.code.is_some()) {
                choices.note_monitors(program, origins, method);
            }
        }
        let unchanging = program.inputs().iter().filter(|class| is_unchanging(program, class));
        choices.immutable =
            unchanging.map(|class| class.name).filter(|class| !choices.shared.contains(class)).collect();
        choices
    }

    fn note_monitors<'p>(&mut self, program: &'p Program, origins: &OriginAnalysis<'p>, method: MethodHandle<'p>) {
        let Ok(origins) = origins.of(method) else { return };
        for step in origins.steps.iter().filter(|step| *step.instruction == Instruction::MEnter) {
            let monitor = &step.operands[0];
            if let Some(class) = monitor.ty.class_name().filter(|&it| program.is_input(it) && !program.is_interface(it))
            {
                self.share(program, class);
                continue;
            }
            let Some(read) = origins.steps.iter().find(|read| Alias::Made(read.pc) == monitor.alias) else { continue };
            if let Instruction::Getfield(field) | Instruction::Getstatic(field) = read.instruction
                && let Some(field) = program.resolve_field(*field).filter(|it| it.is_final() && !is_closure(it.class))
            {
                let level = Symbol::new(&format!("{}.{}", simple_name(field.class.name), field.name));
                self.owners.insert(Declaration::field(field), Choice::Lock(level));
                if read.operands.first().is_some_and(|holder| holder.alias == THIS) {
                    self.share(program, field.class.name);
                }
            }
        }
    }

    /// An object has one owner, so the choice is made for the topmost of the program's classes above this one.
    fn share(&mut self, program: &Program, class: Symbol) -> bool {
        let own: Vec<_> = program.superclasses(class).take_while(|class| program.is_input(class.name)).collect();
        let Some(top) = own.last().filter(|top| !self.shared.contains(&top.name)) else { return false };
        let has_owner =
            own.iter().any(|class| has_written_owners(program, class) || self.immutable.contains(&class.name));
        let is_plain =
            top.superclass.is_some_and(|above| matches!(above.as_str(), "java.lang.Object" | "java.lang.Record"));
        is_plain && !has_owner && !top.is_interface() && !is_closure(top) && self.shared.insert(top.name)
    }

    /// Says whether any was new. The order of the locks is left until their levels are settled.
    pub fn adopt(&mut self, program: &Program, suggestions: Vec<Suggestion>) -> bool {
        let mut has_changed = false;
        let mut orders = Vec::new();
        for suggestion in suggestions {
            match suggestion {
                Suggestion::Choose(declaration, choice) => has_changed |= self.choose(program, declaration, choice),
                Suggestion::Share(class) => has_changed |= self.share(program, class),
                Suggestion::Order(order) => orders.push(order),
            }
        }
        if has_changed {
            self.orders.clear();
            return true;
        }
        for order in orders {
            if !self.orders.iter().any(|known| (known.higher, known.lower) == (order.higher, order.lower)) {
                self.orders.push(order);
                has_changed = true;
            }
        }
        has_changed
    }

    fn choose(&mut self, program: &Program, declaration: Declaration, choice: Choice) -> bool {
        let Some(class) = program.class(declaration.class()).filter(|class| program.is_input(class.name)) else {
            return false;
        };
        if let Declaration::Argument { method, index: 0, .. } = declaration
            && class.method(method).is_some_and(|method| !method.is_static())
        {
            return choice.rank() >= Choice::Shared.rank() && self.share(program, class.name);
        }
        let is_later = self.owners.get(&declaration).is_none_or(|known| known.rank() < choice.rank());
        if is_later {
            self.owners.insert(declaration, choice);
        }
        is_later
    }
}

/// Whether annotations say who owns objects of the class: its own, or the `@Owner` of a place that may hold one.
fn has_written_owners(program: &Program, class: &Class) -> bool {
    let descriptor = format!("L{}", class.name.as_str().replace('.', "/"));
    let names_it = |ty: Type, signature: Option<Symbol>| {
        let in_signature =
            |text: Symbol| [';', '<'].iter().any(|end| text.as_str().contains(&format!("{descriptor}{end}")));
        ty.base_class() == Some(class.name) || signature.is_some_and(in_signature)
    };
    let has_owner = |annotations: &[Annotation]| annotation(annotations, "Owner").is_some();
    let in_field = |field: &Field| has_owner(&field.annotations) && names_it(field.ty, field.signature);
    let in_method = |method: &Method| {
        let mut parameters = method.parameters.iter().enumerate();
        has_owner(&method.annotations) && names_it(method.result, method.signature)
            || parameters
                .any(|(index, &ty)| has_owner(method.annotations_of_parameter(index)) && names_it(ty, method.signature))
    };
    ["Shared", "Immutable", "Owners"].iter().any(|name| annotation(&class.annotations, name).is_some())
        || program.inputs().iter().any(|user| user.fields.iter().any(in_field) || user.methods.iter().any(in_method))
}

/// Whether the class stands alone, and has only final fields of numbers and strings.
fn is_unchanging(program: &Program, class: &Class) -> bool {
    let is_constant = |ty: Type| !ty.is_reference() || ty == Type::class(names::string());
    let mut fields = class.fields.iter().filter(|field| !field.is_static()).peekable();
    class.superclass.is_some_and(|above| matches!(above.as_str(), "java.lang.Object" | "java.lang.Record"))
        && !is_closure(class)
        && fields.peek().is_some()
        && fields.all(|field| field.is_final() && is_constant(field.ty))
        && !has_written_owners(program, class)
        && program.inputs().iter().all(|other| other.superclass != Some(class.name))
}
