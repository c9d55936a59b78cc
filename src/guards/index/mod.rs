//! Who names what in the inputs, and where a call may go. Nothing here knows a guard or a held lock.
//!
//! Each access and call is filed under the member's name, in [`mentions`]. Only when a member is asked about are the
//! sites under its name resolved, so most methods are never typed. The call graph is that of class hierarchy analysis:
//! a virtual call may run the override of any input class below its receiver's type.

mod catalog;
mod def_use;
mod mentions;
mod probes;
mod site;
mod typed_method;

pub use def_use::{DefUse, Operand, Source};
pub use probes::Probes;
pub use site::{Access, Site};
pub use typed_method::{Call, TypedMethod};

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lock_api::{self, LockOperation};
use super::{Inputs, distinct};
use crate::diagnostic::{Diagnostic, Place};

use crate::program::{
    Class, ClassFlags, FieldHandle, Instruction, MethodFlags, MethodHandle, Origin, Program, Symbol, Type, source_name,
};
use crate::verifier::locks::uses_monitors;
use crate::verifier::{Resolver, place};
use mentions::Mentions;

pub struct Index<'p> {
    pub program: &'p Program,
    pub resolver: Resolver<'p>,
    accepts: &'p dyn Fn(MethodHandle) -> bool,
    methods: OnceCell<Rc<[MethodHandle<'p>]>>,
    mentions: Mentions<'p>,
    subtypes: FxHashMap<Symbol, Rc<[&'p Class]>>,
    typed_methods: FxHashMap<MethodHandle<'p>, Option<Rc<TypedMethod<'p>>>>,
    targets: FxHashMap<Call<'p>, Rc<[MethodHandle<'p>]>>,

    ancestries: FxHashMap<Symbol, Rc<[Symbol]>>,
    namesakes: FxHashMap<Symbol, Namesakes<'p>>,
    call_sites: FxHashMap<Call<'p>, Vec<Site<'p>>>,
    callers: FxHashMap<MethodHandle<'p>, Rc<[Site<'p>]>>,
    /// Why methods of the inputs were left out, since they were first typed here and failed.
    pub untyped: Vec<Diagnostic>,
}

/// The different calls that have one selector.
#[derive(Default)]
struct Namesakes<'p> {
    calls: Vec<Call<'p>>,
    /// How many of the sites that mention it have been looked at.
    sorted_sites: usize,
}

impl<'p> Index<'p> {
    pub fn new(inputs: &Inputs<'p>) -> Self {
        Self {
            program: inputs.program,
            resolver: Resolver::new(inputs.program),
            accepts: inputs.accepts,
            methods: OnceCell::new(),
            mentions: Mentions::new(inputs.program, inputs.class_files),
            subtypes: FxHashMap::default(),
            typed_methods: FxHashMap::default(),
            targets: FxHashMap::default(),

            ancestries: FxHashMap::default(),
            namesakes: FxHashMap::default(),
            call_sites: FxHashMap::default(),
            callers: FxHashMap::default(),
            untyped: Vec::new(),
        }
    }

    /// Class files that are loaded on demand count too.
    pub fn is_input(&self, class: Symbol) -> bool {
        self.program.origin(class) == Some(Origin::Input)
    }

    /// Whether it is a method of the inputs that has code and has not been rejected. Any other counts as the library's.
    pub fn is_analysed(&self, method: MethodHandle<'p>) -> bool {
        method.code.is_some() && self.is_input(method.class.name) && (self.accepts)(method)
    }

    /// The analysed methods in their order. This is for the analyses of the whole program, which load nothing on demand.
    pub fn methods(&self) -> Rc<[MethodHandle<'p>]> {
        let all = || self.program.inputs().iter().flat_map(Class::method_handles);
        Rc::clone(self.methods.get_or_init(|| all().filter(|&method| self.is_analysed(method)).collect()))
    }

    /// Whether the inputs are a program, which has no other callers, or a library.
    pub fn has_main(&self) -> bool {
        self.methods().iter().any(|&method| self.is_main(method))
    }

    pub fn is_main(&self, method: MethodHandle) -> bool {
        let entry = self.program.entry;
        let is_entry = entry.is_some_and(|entry| entry.class == method.class.name && entry.method == method.name);
        is_entry || method.is_static() && method.name.as_str() == "main(java.lang.String[])"
    }

    pub fn inputs_ending_with(&self, name: &str) -> Vec<&'p Class> {
        let of_files = self.mentions.files_ending_with(name).into_iter().filter_map(|class| self.program.class(class));
        of_files.chain(self.program.inputs().iter().filter(|class| class.name.as_str().ends_with(name))).collect()
    }

    /// Orders the classes of the inputs as they were given.
    pub fn input_order(&self) -> impl Fn(Symbol) -> Option<(bool, Option<catalog::FileId>, usize)> {
        let inputs = self.program.inputs().iter().enumerate();
        let positions: FxHashMap<_, _> = inputs.map(|(position, class)| (class.name, position)).collect();
        move |class| match positions.get(&class) {
            Some(&position) => Some((true, None, position)),
            None => Some((false, Some(self.mentions.file_of(class)?), 0)),
        }
    }

    /// The methods that may take or give up an explicit lock of a class that `matters`, in the order of their names.
    pub fn methods_with_lock_calls(&mut self, matters: impl Fn(Symbol) -> bool) -> Vec<MethodHandle<'p>> {
        for name in lock_api::TAKING_OR_RELEASING {
            self.mentions.read_users(name, &matters);
        }
        let selectors = self.mentions.called_selectors().filter(|&selector| LockOperation::may_be_named(selector));
        let sites: Vec<_> = selectors.flat_map(|selector| self.mentions.calls(selector)).copied().collect();
        let may_matter = |site: &Site<'p>| {
            let call = Call::named_by(&mut self.resolver, site.instruction());
            call.is_none_or(|call| call.operation.is_some() && matters(call.owner))
        };
        let mut methods = distinct(sites.into_iter().filter(may_matter).map(|site| site.method));
        methods.retain(|&method| self.is_analysed(method));
        methods.sort_by_key(|method| (method.class.name, method.name));
        methods
    }

    /// The analysed methods that can have a value of one of these classes, which only their own packages can see.
    pub fn methods_that_may_name(&mut self, classes: &[&'p Class]) -> Vec<MethodHandle<'p>> {
        let is_named = |ty: Type| classes.iter().any(|class| ty.base_class() == Some(class.name));
        let gives_one = |instruction: &Instruction| match instruction {
            Instruction::New(class) => is_named(Type::class(*class)),
            Instruction::NewArray(ty) => is_named(*ty),
            Instruction::Getfield(field) | Instruction::Getstatic(field) => field.ty.is_none_or(is_named),
            Instruction::InvokeStatic(it) | Instruction::InvokeSpecial(it) | Instruction::InvokeVirtual(it) => {
                is_named(it.result)
            }
            Instruction::Invoke { .. } => true,
            _ => false,
        };
        let has_one = |method: &MethodHandle<'p>| {
            method.argument_types().any(is_named)
                || method.code.iter().flat_map(|code| &code.instructions).any(gives_one)
        };
        let naming = self.mentions.classes_that_may_name(classes).into_iter().flat_map(Class::method_handles);
        naming.filter(|&method| self.is_analysed(method)).filter(has_one).collect()
    }

    /// The methods that take or give up a monitor themselves, in the order of the inputs.
    pub fn methods_with_monitors(&self) -> Vec<MethodHandle<'p>> {
        self.methods().iter().copied().filter(|method| method.code.as_deref().is_some_and(uses_monitors)).collect()
    }

    /// A hidden class has no source, so its code is shown where the lambda or method reference is written.
    pub fn place(&self, site: Site<'p>) -> Place {
        let shown = match self.mentions.creations(site.method.class.name).first() {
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
    pub fn overridden_outside(&mut self, method: MethodHandle<'p>) -> Vec<MethodHandle<'p>> {
        let subtypes = self.subtypes(method.class.name);
        subtypes.iter().flat_map(|class| self.overridden_outside_for(class.name, method)).collect()
    }

    /// The methods outside the inputs through which an instance of `class` may be asked to run `method`.
    pub fn overridden_outside_for(&self, class: Symbol, method: MethodHandle<'p>) -> Vec<MethodHandle<'p>> {
        let program = self.program;
        let outside = supertypes(program, class).into_iter().filter(|&supertype| !self.is_input(supertype));
        let declared = outside.filter_map(|supertype| program.class(supertype)?.methods_named(method.name).next());
        declared.filter(|&inherited| program.may_override(method, inherited)).collect()
    }

    /// The inputs at or below a class or an interface.
    pub fn subtypes(&mut self, name: Symbol) -> Rc<[&'p Class]> {
        if let Some(known) = self.subtypes.get(&name) {
            return Rc::clone(known);
        }
        let own = self.program.class(name).filter(|_| self.is_input(name));
        let mut found = Vec::from_iter(own);
        let mut pending = vec![name];
        if !own.is_some_and(is_only_extended_by_inputs) {
            let foreign = self.mentions.foreign_supertypes.iter();
            pending.extend(foreign.filter(|&&foreign| foreign != name && self.is_below(foreign, name)));
        }
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        while let Some(above) = pending.pop() {
            for class in self.mentions.direct_subtypes(above) {
                if seen.insert(class.name) {
                    found.push(class);
                    pending.push(class.name);
                }
            }
        }
        let found: Rc<[_]> = found.into();
        self.subtypes.insert(name, Rc::clone(&found));
        found
    }

    fn is_below(&self, class: Symbol, above: Symbol) -> bool {
        // The JDK's classes have no supertype outside it, and loading them to see that would take time.
        let is_of_jdk = |name: Symbol| ["java.", "jdk.", "sun."].iter().any(|start| name.as_str().starts_with(start));
        let is_ruled_out = class.as_str().starts_with("java.") && !is_of_jdk(above);
        !is_ruled_out && supertypes(self.program, class).contains(&above)
    }

    /// Of any method with code, the library's too. `None` if it is not well-typed.
    pub fn typed_code(&mut self, method: MethodHandle<'p>) -> Option<Rc<TypedMethod<'p>>> {
        method.code.as_ref()?;
        if let Some(known) = self.typed_methods.get(&method) {
            return known.clone();
        }
        let typed = match TypedMethod::new(&mut self.resolver, method) {
            Ok(typed) => Some(Rc::new(typed)),
            Err(fault) => {
                if self.is_analysed(method) {
                    self.untyped.push(*fault);
                }
                None
            }
        };
        self.typed_methods.insert(method, typed.clone());
        typed
    }

    /// `None` unless the method is analysed.
    pub fn typed_method(&mut self, method: MethodHandle<'p>) -> Option<Rc<TypedMethod<'p>>> {
        if self.is_analysed(method) { self.typed_code(method) } else { None }
    }

    pub fn call_at(&mut self, site: Site<'p>) -> Option<Call<'p>> {
        self.typed_method(site.method)?.call(site.pc)
    }

    /// The method that is named, and then the others that an instance of an input class may run for it.
    pub fn targets(&mut self, call: Call<'p>) -> Rc<[MethodHandle<'p>]> {
        if let Some(known) = self.targets.get(&call) {
            return Rc::clone(known);
        }
        let receivers = if call.is_virtual { self.subtypes(call.owner) } else { Rc::default() };
        let selected = receivers.iter().filter_map(|class| call.select(self.program, Type::class(class.name)));
        let targets: Rc<[_]> = distinct(call.resolved.into_iter().chain(selected)).into();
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
        let calls = self.calls_of(method);
        let mut sites: Vec<_> = calls.into_iter().flat_map(|call| self.sites_of(call)).copied().collect();
        sites.retain(|&site| self.call_at(site).is_some());
        let sites: Rc<[_]> = sites.into();
        self.callers.insert(method, Rc::clone(&sites));
        sites
    }

    /// The different calls in the inputs that may run the method. No caller is typed to find them.
    pub fn calls_of(&mut self, method: MethodHandle<'p>) -> Vec<Call<'p>> {
        let receivers = if method.is_virtual() { self.subtypes(method.class.name) } else { Rc::default() };
        let program = self.program;
        let ancestries: Vec<_> = receivers.iter().map(|class| (class.name, self.ancestry(class.name))).collect();
        self.read_callers(method, |owner| ancestries.iter().any(|(_, above)| above.contains(&owner)));
        self.group_calls(method.name);
        let may_run = |call: &&Call<'p>| {
            let selects_it = |(class, above): &(Symbol, Rc<[Symbol]>)| {
                above.contains(&call.owner) && call.select(program, Type::class(*class)) == Some(method)
            };
            call.resolved == Some(method) || call.is_virtual && ancestries.iter().any(selects_it)
        };
        self.namesakes[&method.name].calls.iter().filter(may_run).copied().collect()
    }

    /// For a call that [`Self::calls_of`] has given. Some may be in code that is never reached, or is not analysed.
    pub fn sites_of(&self, call: Call<'p>) -> &[Site<'p>] {
        &self.call_sites[&call]
    }

    /// Sorts the sites that have been read since the last time by the call that they make.
    fn group_calls(&mut self, selector: Symbol) {
        let mut group = self.namesakes.remove(&selector).unwrap_or_default();
        while let Some(&site) = self.mentions.calls(selector).get(group.sorted_sites) {
            group.sorted_sites += 1;
            let Some(call) = Call::named_by(&mut self.resolver, site.instruction()).or_else(|| self.call_at(site))
            else {
                continue;
            };
            let sites = self.call_sites.entry(call).or_default();
            if sites.is_empty() {
                group.calls.push(call);
            }
            sites.push(site);
        }
        self.namesakes.insert(selector, group);
    }

    fn ancestry(&mut self, class: Symbol) -> Rc<[Symbol]> {
        Rc::clone(self.ancestries.entry(class).or_insert_with(|| supertypes(self.program, class).into()))
    }

    /// A call may name the method through a class below its own, or through one that `lies_above` a receiver.
    fn read_callers(&mut self, method: MethodHandle<'p>, lies_above: impl Fn(Symbol) -> bool) {
        let program = self.program;
        if method.is_constructor() {
            self.mentions.read_creators(method.class.name);
            return;
        }
        self.mentions.read_class(method.class.name);
        let is_private = method.flags.contains(MethodFlags::PRIVATE);
        let may_mean_it = |owner| lies_above(owner) || may_inherit(program, owner, method.class, is_private);
        self.mentions.read_users(source_name(method.name), may_mean_it);
    }

    /// The instructions of analysed methods that create an object of this very class.
    pub fn creations(&mut self, class: Symbol) -> Vec<Site<'p>> {
        self.mentions.read_creators(class);
        self.mentions.creations(class).iter().copied().filter(|site| self.is_analysed(site.method)).collect()
    }

    /// The method that a bridge stands for; `None` if this is no bridge.
    pub fn bridged(&mut self, method: MethodHandle<'p>) -> Option<MethodHandle<'p>> {
        if !method.flags.contains(MethodFlags::BRIDGE) {
            return None;
        }
        method.declaration.code.as_ref()?.instructions.iter().find_map(|instruction| match instruction {
            Instruction::InvokeVirtual(callee) | Instruction::InvokeSpecial(callee) => self.resolver.method(callee),
            _ => None,
        })
    }

    pub fn accesses_of(&mut self, field: FieldHandle<'p>) -> Vec<Site<'p>> {
        let program = self.program;
        self.mentions.read_users(field.name.as_str(), |owner| may_inherit(program, owner, field.class, false));
        self.known_accesses_of(field)
    }

    pub fn writes_of(&mut self, field: FieldHandle<'p>) -> Vec<Site<'p>> {
        // The JVM lets no other class file assign a final field.
        let mut sites = if field.is_final() { self.known_accesses_of(field) } else { self.accesses_of(field) };
        sites.retain(|site| site.writes());
        sites
    }

    /// Those in the field's own class, and in all other code that has been read.
    fn known_accesses_of(&mut self, field: FieldHandle<'p>) -> Vec<Site<'p>> {
        self.mentions.read_class(field.class.name);
        let mut sites = self.mentions.accesses(field.name).to_vec();
        sites.retain(|site| self.field_of(site.instruction()) == Some(field) && self.is_analysed(site.method));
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

/// Whether a member of `class` may be named as one of `owner`. No compiler names a private method so.
fn may_inherit(program: &Program, owner: Symbol, class: &Class, is_private_method: bool) -> bool {
    let is_inherited = !is_private_method && !class.flags.contains(ClassFlags::FINAL);
    owner == class.name || is_inherited && program.is_subtype(Type::class(owner), Type::class(class.name))
}

fn is_only_extended_by_inputs(class: &Class) -> bool {
    class.flags.intersects(ClassFlags::FINAL | ClassFlags::PRIVATE) || class.nesting.is_some_and(|nest| !nest.is_member)
}

/// The class and all that it extends or implements, with the missing ones that are named.
fn supertypes(program: &Program, class: Symbol) -> Vec<Symbol> {
    let declared = program.superclasses(class).chain(program.superinterfaces(class));
    let named = declared.flat_map(|above| above.superclass.into_iter().chain(above.interfaces.iter().copied()));
    distinct([class].into_iter().chain(named))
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

/// Whether it is the class of a lambda or a method reference, or an anonymous one.
pub fn is_closure(class: &Class) -> bool {
    class.flags.contains(ClassFlags::HIDDEN) || class.nesting.is_some_and(|nesting| nesting.simple_name.is_none())
}

/// Whether this is `Objects.requireNonNull`, which compilers put between a value and its use.
pub fn returns_its_argument(method: MethodHandle) -> bool {
    method.name.as_str().starts_with("requireNonNull(") && method.class.name.as_str() == "java.util.Objects"
}
