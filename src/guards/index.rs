//! Who names what in the inputs, and where a call may go.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use super::held::{Operation, Part};
use crate::diagnostic::Place;
use crate::program::{Class, ClassFlags, FieldHandle, Instruction, Invoked, MethodFlags, MethodHandle, Pc, Program};
use crate::program::{Symbol, Type, names};
use crate::verifier::Typing;
use crate::verifier::place;

/// An instruction of the inputs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site<'p> {
    pub method: MethodHandle<'p>,
    pub pc: Pc,
}

/// A well-typed method with its reachable calls resolved.
pub struct Routine<'p> {
    pub typing: Typing<'p>,
    calls: FxHashMap<Pc, Call<'p>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Call<'p> {
    /// The receiver's class, as the instruction or the typing gives it.
    pub owner: Symbol,
    pub name: Symbol,
    /// `None` if its class is missing.
    pub resolved: Option<MethodHandle<'p>>,
    pub is_virtual: bool,
    pub operation: Option<Operation>,
}

pub struct Index<'p> {
    program: &'p Program,
    /// The inputs' methods with code that passed the earlier checks.
    pub methods: Vec<MethodHandle<'p>>,
    admitted: FxHashSet<MethodHandle<'p>>,
    calls: FxHashMap<Symbol, Vec<Site<'p>>>,
    accesses: FxHashMap<Symbol, Vec<Site<'p>>>,
    /// The first `New` of each class.
    creations: FxHashMap<Symbol, Site<'p>>,
    /// The inputs at or below each class and interface.
    subtypes: FxHashMap<Symbol, Vec<&'p Class>>,
    routines: FxHashMap<MethodHandle<'p>, Option<Rc<Routine<'p>>>>,
    targets: FxHashMap<Call<'p>, Rc<[MethodHandle<'p>]>>,
    callers: FxHashMap<MethodHandle<'p>, Rc<[Site<'p>]>>,
}

impl<'p> Site<'p> {
    pub fn instruction(self) -> &'p Instruction {
        let code = self.method.declaration.code.as_ref().expect("a site lies in code");
        &code.instructions[self.pc.index()]
    }

    pub fn writes(self) -> bool {
        use Instruction as I;
        matches!(self.instruction(), I::Putfield(_) | I::Putstatic(_) | I::Cas(_) | I::AStore | I::Store(_))
    }

    /// Whether it lies in the class of a lambda or method reference.
    pub fn is_hidden(self) -> bool {
        self.method.class.flags.contains(ClassFlags::HIDDEN)
    }
}

impl<'p> Routine<'p> {
    pub fn call(&self, pc: Pc) -> Option<Call<'p>> {
        self.calls.get(&pc).copied()
    }
}

impl<'p> Index<'p> {
    pub fn new(program: &'p Program, methods: Vec<MethodHandle<'p>>) -> Self {
        use Instruction as I;
        let (mut calls, mut accesses) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        let mut creations = FxHashMap::default();
        for &method in &methods {
            for (pc, instruction) in (0..).map(Pc).zip(method.code.iter().flat_map(|code| &code.instructions)) {
                let site = Site { method, pc };
                match instruction {
                    I::Getfield(field) | I::Putfield(field) | I::Cas(field) => {
                        accesses.entry(field.name).or_default().push(site);
                    }
                    I::Getstatic(field) | I::Putstatic(field) => accesses.entry(field.name).or_default().push(site),
                    I::InvokeStatic(callee) | I::InvokeSpecial(callee) | I::InvokeVirtual(callee) => {
                        calls.entry(callee.name).or_default().push(site);
                    }
                    I::Invoke { name, .. } => calls.entry(*name).or_default().push(site),
                    I::New(class) => _ = creations.entry(*class).or_insert(site),
                    _ => {}
                }
            }
        }
        let mut subtypes = FxHashMap::<_, Vec<_>>::default();
        for class in program.inputs() {
            supertypes(program, class.name)
                .into_iter()
                .for_each(|above| subtypes.entry(above).or_default().push(class));
        }
        let admitted = methods.iter().copied().collect();
        let (routines, targets, callers) = Default::default();
        Self { program, methods, admitted, calls, accesses, creations, subtypes, routines, targets, callers }
    }

    /// Whether the method's code is analysed. All other code is the library's.
    pub fn is_admitted(&self, method: MethodHandle<'p>) -> bool {
        self.admitted.contains(&method)
    }

    pub fn calls_named(&self, name: Symbol) -> &[Site<'p>] {
        self.calls.get(&name).map_or(&[], Vec::as_slice)
    }

    /// The methods that make a call whose selector passes the test, in the order of the inputs.
    pub fn methods_calling(&self, is_wanted: impl Fn(Symbol) -> bool) -> Vec<MethodHandle<'p>> {
        let sites = self.calls.iter().filter(|(name, _)| is_wanted(**name)).flat_map(|(_, sites)| sites);
        let callers: FxHashSet<_> = sites.map(|site| site.method).collect();
        self.methods.iter().copied().filter(|method| callers.contains(method)).collect()
    }

    pub fn has_whole_hierarchy(&self, class: Symbol) -> bool {
        supertypes(self.program, class).into_iter().all(|above| self.program.class(above).is_some())
    }

    /// A hidden class has no source, so its code is shown where the lambda or method reference is written.
    pub fn place(&self, site: Site<'p>) -> Place {
        let creation = self.creations.get(&site.method.class.name).filter(|_| site.is_hidden());
        let Site { method, pc } = creation.copied().unwrap_or(site);
        place::of_instruction(method, pc)
    }

    /// The methods outside the inputs through which an instance of `class` may be asked to run `method`.
    pub fn overridden_outside(&self, class: Symbol, method: MethodHandle<'p>) -> Vec<MethodHandle<'p>> {
        let outside = supertypes(self.program, class).into_iter().filter(|&above| !self.program.is_input(above));
        let declared = outside.filter_map(|above| self.program.class(above)?.methods_named(method.name).next());
        declared.filter(|&inherited| self.program.may_override(method, inherited)).collect()
    }

    /// Whether the inputs are a program, which has no other callers, or a library.
    pub fn has_main(&self) -> bool {
        self.methods.iter().any(|&method| self.is_main(method))
    }

    pub fn is_main(&self, method: MethodHandle) -> bool {
        self.program.entry.is_some_and(|entry| (entry.class, entry.method) == (method.class.name, method.name))
            || method.is_static() && method.name.as_str() == "main(java.lang.String[])"
    }

    pub fn subtypes(&self, class: Symbol) -> &[&'p Class] {
        self.subtypes.get(&class).map_or(&[], Vec::as_slice)
    }
}

/// The class and all that it extends or implements, with the missing ones that are named.
fn supertypes(program: &Program, class: Symbol) -> Vec<Symbol> {
    let declared = program.superclasses(class).chain(program.superinterfaces(class));
    let named = declared.flat_map(|above| above.superclass.into_iter().chain(above.interfaces.iter().copied()));
    let mut seen = FxHashSet::default();
    [class].into_iter().chain(named).filter(|&name| seen.insert(name)).collect()
}

/// Whether `javac` wrote the method so that a nested class can reach a private member.
pub fn is_accessor(method: MethodHandle) -> bool {
    method.flags.contains(MethodFlags::STATIC | MethodFlags::SYNTHETIC) && method.name.as_str().starts_with("access$")
}

pub fn is_visible_to_clients(method: MethodHandle) -> bool {
    method.flags.intersects(MethodFlags::PUBLIC | MethodFlags::PROTECTED)
        && !method.class.flags.intersects(ClassFlags::HIDDEN)
}

impl<'p> Analysis<'p> {
    pub fn routine(&mut self, method: MethodHandle<'p>) -> Option<Rc<Routine<'p>>> {
        if !self.index.routines.contains_key(&method) {
            let routine = self.make_routine(method).map(Rc::new);
            self.index.routines.insert(method, routine);
        }
        self.index.routines[&method].clone()
    }

    fn make_routine(&mut self, method: MethodHandle<'p>) -> Option<Routine<'p>> {
        use Instruction as I;
        let typing = self.index.is_admitted(method).then(|| Typing::infer(&mut self.resolver, method).ok())??;
        let mut cursor = typing.cursor();
        let mut calls = FxHashMap::default();
        for (pc, instruction) in typing.graph().instructions() {
            let Some(state) = cursor.seek(pc) else { continue };
            let (owner, name, resolved) = match instruction {
                I::InvokeStatic(callee) | I::InvokeSpecial(callee) | I::InvokeVirtual(callee) => {
                    (callee.owner, callee.name, self.resolver.method(callee))
                }
                I::Invoke { name, .. } => {
                    let receiver = state.operands(instruction)[0];
                    let resolved = self.program.resolve_invoke(receiver, *name);
                    (receiver, *name, resolved.map(|(Invoked::Method(method) | Invoked::PaperNative(method))| method))
                }
                _ => continue,
            };
            let owner = owner.class_name().unwrap_or_else(names::object);
            let dispatches = matches!(instruction, I::InvokeVirtual(_) | I::Invoke { .. });
            let is_virtual = dispatches && resolved.is_none_or(|method| !method.is_final());
            let operation = Operation::of(self.program, owner, name).filter(|&operation| {
                matches!(instruction, I::InvokeStatic(_)) == (operation == Operation::Ask(Part::Monitor))
            });
            calls.insert(pc, Call { owner, name, resolved, is_virtual, operation });
        }
        drop(cursor);
        Some(Routine { typing, calls })
    }

    pub fn call_at(&mut self, site: Site<'p>) -> Option<Call<'p>> {
        self.routine(site.method)?.call(site.pc)
    }

    /// The method that is named, and then the others that an instance of an input class may run for it.
    pub fn targets(&mut self, call: Call<'p>) -> Rc<[MethodHandle<'p>]> {
        if let Some(known) = self.index.targets.get(&call) {
            return Rc::clone(known);
        }
        let receivers = self.index.subtypes(call.owner).iter().filter(|_| call.is_virtual);
        let selected = receivers.filter_map(|class| self.select(Type::class(class.name), call));
        let mut seen = FxHashSet::default();
        let targets: Rc<[_]> =
            call.resolved.into_iter().chain(selected).filter(|&method| seen.insert(method)).collect();
        self.index.targets.insert(call, Rc::clone(&targets));
        targets
    }

    /// The method that a virtual call runs on an object of this type.
    pub fn select(&self, object: Type, call: Call<'p>) -> Option<MethodHandle<'p>> {
        match call.resolved {
            Some(resolved) => self.program.select_method(object, resolved),
            None => {
                self.program.superclasses(object.class_name()?).find_map(|class| class.methods_named(call.name).next())
            }
        }
    }

    /// The reachable calls that may run the method.
    pub fn callers(&mut self, method: MethodHandle<'p>) -> Rc<[Site<'p>]> {
        if let Some(known) = self.index.callers.get(&method) {
            return Rc::clone(known);
        }
        let mut sites = self.index.calls_named(method.name).to_vec();
        sites.retain(|&site| match site.instruction() {
            // Decided without typing the caller.
            Instruction::InvokeStatic(callee) | Instruction::InvokeSpecial(callee)
                if self.resolver.method(callee) != Some(method) =>
            {
                false
            }
            _ => self.call_at(site).is_some_and(|call| self.targets(call).contains(&method)),
        });
        let sites: Rc<[_]> = sites.into();
        self.index.callers.insert(method, Rc::clone(&sites));
        sites
    }

    pub fn sites_of_field(&mut self, field: FieldHandle<'p>) -> Vec<Site<'p>> {
        let mut sites = self.index.accesses.get(&field.name).cloned().unwrap_or_default();
        sites.retain(|site| self.field_of(site.instruction()) == Some(field));
        sites
    }

    pub fn field_of(&mut self, instruction: &Instruction) -> Option<FieldHandle<'p>> {
        use Instruction as I;
        match instruction {
            I::Getfield(field) | I::Putfield(field) | I::Cas(field) | I::Getstatic(field) | I::Putstatic(field) => {
                self.resolver.field(*field)
            }
            _ => None,
        }
    }
}
