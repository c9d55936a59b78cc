//! Who names what in the inputs, and where a call may go. Nothing here knows a guard or a held lock.
//!
//! One scan files each access and call under the member's name. Only when a member is asked about are the sites under
//! its name resolved, so most methods are never typed. The call graph is that of class hierarchy analysis: a virtual
//! call may run the override of any input class below its receiver's type.

mod site;
mod typed_method;

pub use site::{Access, Site};
pub use typed_method::{Call, TypedMethod};

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lock_api::LockOperation;
use crate::diagnostic::Place;
use crate::program::{
    Class, ClassFlags, FieldHandle, Instruction, MethodFlags, MethodHandle, Pc, Program, Symbol, Type,
};
use crate::verifier::locks::uses_monitors;
use crate::verifier::{Resolver, place};

pub struct Index<'p> {
    pub program: &'p Program,
    pub resolver: Resolver<'p>,
    /// The methods whose code is analysed, in the order of the inputs. All other code counts as the library's.
    methods: Rc<[MethodHandle<'p>]>,
    analysed: FxHashSet<MethodHandle<'p>>,
    mentions: Mentions<'p>,
    /// The inputs at or below each class and interface.
    subtypes: FxHashMap<Symbol, Vec<&'p Class>>,
    typed_methods: FxHashMap<MethodHandle<'p>, Option<Rc<TypedMethod<'p>>>>,
    targets: FxHashMap<Call<'p>, Rc<[MethodHandle<'p>]>>,
    callers: FxHashMap<MethodHandle<'p>, Rc<[Site<'p>]>>,
}

/// The instructions that mention each name, whichever class they mean.
#[derive(Default)]
struct Mentions<'p> {
    calls: FxHashMap<Symbol, Vec<Site<'p>>>,
    accesses: FxHashMap<Symbol, Vec<Site<'p>>>,
    /// The first `New` of each class.
    creations: FxHashMap<Symbol, Site<'p>>,
}

impl<'p> Mentions<'p> {
    fn add(&mut self, method: MethodHandle<'p>) {
        use Instruction as I;
        let Some(code) = &method.code else { return };
        for (pc, instruction) in (0..).map(Pc).zip(&code.instructions) {
            let site = Site { method, pc };
            match instruction {
                I::Getfield(field) | I::Putfield(field) | I::Cas(field) | I::Getstatic(field) | I::Putstatic(field) => {
                    self.accesses.entry(field.name).or_default().push(site);
                }
                I::InvokeStatic(callee) | I::InvokeSpecial(callee) | I::InvokeVirtual(callee) => {
                    self.calls.entry(callee.name).or_default().push(site);
                }
                I::Invoke { name, .. } => self.calls.entry(*name).or_default().push(site),
                I::New(class) => {
                    self.creations.entry(*class).or_insert(site);
                }
                _ => {}
            }
        }
    }
}

impl<'p> Index<'p> {
    /// `methods` are the inputs' methods with code that the verifier accepted.
    pub fn new(program: &'p Program, methods: Rc<[MethodHandle<'p>]>) -> Self {
        let mut mentions = Mentions::default();
        for &method in methods.iter() {
            mentions.add(method);
        }
        let mut subtypes = FxHashMap::<_, Vec<_>>::default();
        for class in program.inputs() {
            for supertype in supertypes(program, class.name) {
                subtypes.entry(supertype).or_default().push(class);
            }
        }
        Self {
            program,
            resolver: Resolver::new(program),
            analysed: methods.iter().copied().collect(),
            methods,
            mentions,
            subtypes,
            typed_methods: FxHashMap::default(),
            targets: FxHashMap::default(),
            callers: FxHashMap::default(),
        }
    }

    pub fn methods(&self) -> Rc<[MethodHandle<'p>]> {
        Rc::clone(&self.methods)
    }

    pub fn is_analysed(&self, method: MethodHandle<'p>) -> bool {
        self.analysed.contains(&method)
    }

    /// Whether the inputs are a program, which has no other callers, or a library.
    pub fn has_main(&self) -> bool {
        self.methods.iter().any(|&method| self.is_main(method))
    }

    pub fn is_main(&self, method: MethodHandle) -> bool {
        let entry = self.program.entry;
        let is_entry = entry.is_some_and(|entry| entry.class == method.class.name && entry.method == method.name);
        is_entry || method.is_static() && method.name.as_str() == "main(java.lang.String[])"
    }

    /// The methods that may call an operation of an explicit lock, in the order of the inputs.
    pub fn methods_with_lock_calls(&self) -> Vec<MethodHandle<'p>> {
        let lock_calls = self.mentions.calls.iter().filter(|(name, _)| LockOperation::may_be_named(**name));
        let callers: FxHashSet<_> = lock_calls.flat_map(|(_, sites)| sites).map(|site| site.method).collect();
        self.methods.iter().copied().filter(|method| callers.contains(method)).collect()
    }

    /// The methods that may take or give up any lock themselves, in the order of the inputs.
    pub fn locking_methods(&self) -> Vec<MethodHandle<'p>> {
        let explicit: FxHashSet<_> = self.methods_with_lock_calls().into_iter().collect();
        let locks =
            |method: &MethodHandle| explicit.contains(method) || method.code.as_deref().is_some_and(uses_monitors);
        self.methods.iter().copied().filter(locks).collect()
    }

    /// A hidden class has no source, so its code is shown where the lambda or method reference is written.
    pub fn place(&self, site: Site<'p>) -> Place {
        let shown = match self.mentions.creations.get(&site.method.class.name) {
            Some(&creation) if site.is_hidden() => creation,
            _ => site,
        };
        place::of_instruction(shown.method, shown.pc)
    }

    /// The place of a site as far as a reader tells places apart: by line, if there are lines.
    pub fn line_of(&self, site: Site<'p>) -> Place {
        let mut place = self.place(site);
        if place.line.is_some() {
            place.pc = None;
        }
        place
    }

    /// Whether none of the class's supertypes is missing.
    pub fn has_whole_hierarchy(&self, class: Symbol) -> bool {
        supertypes(self.program, class).into_iter().all(|supertype| self.program.class(supertype).is_some())
    }

    /// The methods outside the inputs whose calls may run this one.
    pub fn overridden_outside(&self, method: MethodHandle<'p>) -> Vec<MethodHandle<'p>> {
        let subtypes = self.subtypes(method.class.name).iter();
        subtypes.flat_map(|class| self.overridden_outside_for(class.name, method)).collect()
    }

    /// The methods outside the inputs through which an instance of `class` may be asked to run `method`.
    pub fn overridden_outside_for(&self, class: Symbol, method: MethodHandle<'p>) -> Vec<MethodHandle<'p>> {
        let program = self.program;
        let outside = supertypes(program, class).into_iter().filter(|&supertype| !program.is_input(supertype));
        let declared = outside.filter_map(|supertype| program.class(supertype)?.methods_named(method.name).next());
        declared.filter(|&inherited| program.may_override(method, inherited)).collect()
    }

    fn subtypes(&self, class: Symbol) -> &[&'p Class] {
        self.subtypes.get(&class).map_or(&[], Vec::as_slice)
    }

    /// `None` unless the method is analysed.
    pub fn typed_method(&mut self, method: MethodHandle<'p>) -> Option<Rc<TypedMethod<'p>>> {
        if !self.is_analysed(method) {
            return None;
        }
        let entry = self.typed_methods.entry(method);
        entry.or_insert_with(|| TypedMethod::new(&mut self.resolver, method).map(Rc::new)).clone()
    }

    pub fn call_at(&mut self, site: Site<'p>) -> Option<Call<'p>> {
        self.typed_method(site.method)?.call(site.pc)
    }

    /// The method that is named, and then the others that an instance of an input class may run for it.
    pub fn targets(&mut self, call: Call<'p>) -> Rc<[MethodHandle<'p>]> {
        if let Some(known) = self.targets.get(&call) {
            return Rc::clone(known);
        }
        let receivers = if call.is_virtual { self.subtypes(call.owner) } else { &[] };
        let selected = receivers.iter().filter_map(|class| call.select(self.program, Type::class(class.name)));
        let targets: Rc<[_]> = super::distinct(call.resolved.into_iter().chain(selected)).into();
        self.targets.insert(call, Rc::clone(&targets));
        targets
    }

    /// Whether no input overrides the method that is called.
    pub fn has_one_target(&mut self, call: Call<'p>) -> bool {
        self.targets(call).len() == 1
    }

    /// The reachable calls that may run the method.
    pub fn callers(&mut self, method: MethodHandle<'p>) -> Rc<[Site<'p>]> {
        if let Some(known) = self.callers.get(&method) {
            return Rc::clone(known);
        }
        let mut sites = self.mentions.calls.get(&method.name).cloned().unwrap_or_default();
        sites.retain(|&site| self.may_run(site, method));
        let sites: Rc<[_]> = sites.into();
        self.callers.insert(method, Rc::clone(&sites));
        sites
    }

    fn may_run(&mut self, site: Site<'p>, method: MethodHandle<'p>) -> bool {
        // A direct call of another method is ruled out without typing the caller.
        if let Instruction::InvokeStatic(callee) | Instruction::InvokeSpecial(callee) = site.instruction()
            && self.resolver.method(callee) != Some(method)
        {
            return false;
        }
        self.call_at(site).is_some_and(|call| self.targets(call).contains(&method))
    }

    /// The method that a bridge stands for; `None` if this is no bridge.
    pub fn bridged(&mut self, method: MethodHandle<'p>) -> Option<MethodHandle<'p>> {
        if !method.flags.contains(MethodFlags::BRIDGE) {
            return None;
        }
        method.code.as_deref()?.instructions.iter().find_map(|instruction| match instruction {
            Instruction::InvokeVirtual(callee) | Instruction::InvokeSpecial(callee) => self.resolver.method(callee),
            _ => None,
        })
    }

    pub fn accesses_of(&mut self, field: FieldHandle<'p>) -> Vec<Site<'p>> {
        let mut sites = self.mentions.accesses.get(&field.name).cloned().unwrap_or_default();
        sites.retain(|site| self.field_of(site.instruction()) == Some(field));
        sites
    }

    pub fn writes_of(&mut self, field: FieldHandle<'p>) -> Vec<Site<'p>> {
        let mut sites = self.accesses_of(field);
        sites.retain(|site| site.writes());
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

/// The class and all that it extends or implements, with the missing ones that are named.
fn supertypes(program: &Program, class: Symbol) -> Vec<Symbol> {
    let declared = program.superclasses(class).chain(program.superinterfaces(class));
    let named = declared.flat_map(|above| above.superclass.into_iter().chain(above.interfaces.iter().copied()));
    super::distinct([class].into_iter().chain(named))
}

/// Whether `javac` wrote the method so that a nested class can reach a private member.
pub fn is_accessor(method: MethodHandle) -> bool {
    method.flags.contains(MethodFlags::STATIC | MethodFlags::SYNTHETIC) && method.name.as_str().starts_with("access$")
}

pub fn has_only_known_callers(method: MethodHandle) -> bool {
    method.flags.contains(MethodFlags::PRIVATE) || is_accessor(method)
}

pub fn is_visible_to_clients(method: MethodHandle) -> bool {
    method.flags.intersects(MethodFlags::PUBLIC | MethodFlags::PROTECTED)
        && !method.class.flags.intersects(ClassFlags::HIDDEN)
}

/// Whether this is `Objects.requireNonNull`, which compilers put between a value and its use.
pub fn returns_its_argument(method: MethodHandle) -> bool {
    method.name.as_str().starts_with("requireNonNull(") && method.class.name.as_str() == "java.util.Objects"
}
