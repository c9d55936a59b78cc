//! What all the objects in one field's collection or array agree on.
//!
//! ```java
//! private final Map<Integer, Channel> channels = new HashMap<>();
//! void open(int id) { channels.put(id, new Channel(lock)); }
//! void grant(int id) { synchronized (lock) { channels.get(id).credit++; } }     // that channel's lock is `this.lock`
//! ```
//!
//! The *container* in the field must be new and empty when it is stored there, and neither it nor a *view* of it, such
//! as an iterator, may go anywhere else. Then all that is ever *put* in it is in sight, and what holds of each of those
//! objects and the holder holds of each that comes out.

use super::constructions::Construction;
use super::definitions::{common_invariants, is_cloneable};
use super::{Invariant, Link, Shape, Term};
use crate::guards::held::Facts;
use crate::guards::index::{Call, Operand, Site, Source, TypedMethod};
use crate::guards::tracer::Tracer;
use crate::limits;
use crate::program::{
    ClassFlags, FieldFlags, FieldHandle, Instruction, MethodHandle, Pc, Program, Symbol, Type, source_name,
};
use crate::verifier::locks::Alias;

/// The methods that keep none of their arguments.
const QUERIES: [&str; 15] = [
    "get",
    "contains",
    "containsKey",
    "containsValue",
    "containsAll",
    "indexOf",
    "lastIndexOf",
    "remove",
    "removeAll",
    "retainAll",
    "removeIf",
    "forEach",
    "forEachRemaining",
    "sort",
    "toArray",
];
/// The methods that give elements to a function, and nothing else.
const VISITORS: [&str; 4] = ["forEach", "forEachRemaining", "removeIf", "sort"];
const VIEW_TYPES: [&str; 4] = ["java.util.Collection", "java.util.Map", "java.util.Iterator", "java.util.Map$Entry"];
/// Factories and forwarders inside one another that are looked into.
const FACTORY_DEPTH: usize = 4;

/// A container that is read from a field, in the terms of one method.
#[derive(Clone, Copy, PartialEq)]
struct Container<'p> {
    field: FieldHandle<'p>,
    holder: Term,
}

impl<'p> Tracer<'p> {
    /// What is known of the result of an instruction that may take it out of a container, in its method's terms.
    pub fn element_invariants_at(&mut self, site: Site<'p>) -> Vec<Invariant<'p>> {
        if self.is_nested() {
            return Vec::new();
        }
        let Some(class) = element_class(self, site) else { return Vec::new() };
        self.invariants_of_elements(site, class)
    }

    /// The same for the objects of `class` that a call such as `forEach` gives to its function.
    pub fn invariants_of_visited(&mut self, site: Site<'p>, class: Symbol) -> Vec<Invariant<'p>> {
        let visits = self.index.call_at(site).is_some_and(|call| VISITORS.contains(&source_name(call.name)));
        if visits { self.invariants_of_elements(site, class) } else { Vec::new() }
    }

    fn invariants_of_elements(&mut self, site: Site<'p>, class: Symbol) -> Vec<Invariant<'p>> {
        let Some(Container { field, holder }) = container_of(self, site) else { return Vec::new() };
        let mut invariants = self.element_invariants(field, class).to_vec();
        for invariant in &mut invariants {
            invariant.value = self.in_caller(invariant.value, site.pc, &[holder], &Facts::default());
        }
        invariants
    }
}

/// The class of an array's element, or the one to which a call's result is cast at once, if it has guards.
fn element_class<'p>(tracer: &mut Tracer<'p>, site: Site<'p>) -> Option<Symbol> {
    let typed = tracer.index.typed_method(site.method)?;
    let result = typed.typing.outcome(site.pc).result?;
    let ty = if *site.instruction() == Instruction::ALoad {
        result
    } else if result == Type::object() {
        let later = typed.typing.graph().instructions().skip(site.pc.index() + 1);
        let (_, &Instruction::Checkcast(ty)) = later.into_iter().find(|&(pc, _)| !typed.probes.contains(pc))? else {
            return None;
        };
        ty
    } else {
        return None;
    };
    ty.class_name().filter(|&class| tracer.has_guards(class))
}

/// The container that the instruction's first operand is, or is a view of.
fn container_of<'p>(tracer: &mut Tracer<'p>, mut site: Site<'p>) -> Option<Container<'p>> {
    let typed = tracer.index.typed_method(site.method)?;
    for _ in 0..limits::GUARD_LINKS {
        if !matches!(site.instruction(), Instruction::ALoad | Instruction::AStore)
            && !is_container_call(typed.call(site.pc)?)
        {
            return None;
        }
        let Source::Made(pc) = typed.def_use()?.only_source(site.operand(0))? else { return None };
        site.pc = pc;
        if let Some(field) = tracer.index.field_of(site.instruction()) {
            return Some(Container { field, holder: holder_of(tracer, &typed, site, limits::GUARD_LINKS)? });
        }
        if !gives_view(tracer.index.program, &typed, site) {
            return None;
        }
    }
    None
}

/// The object whose field the instruction reads, if one term names it throughout the method.
fn holder_of<'p>(tracer: &mut Tracer<'p>, typed: &TypedMethod<'p>, read: Site<'p>, depth: usize) -> Option<Term> {
    if let Instruction::Getstatic(_) = read.instruction() {
        return Some(Term::STATICS);
    }
    match typed.def_use()?.only_source(read.operand(0))? {
        Source::Argument(register) => Some(tracer.terms.argument(register.index())),
        Source::Made(pc) if depth > 0 => {
            let outer = Site { pc, ..read };
            let field = tracer.index.field_of(outer.instruction()).filter(|field| field.is_final())?;
            let base = holder_of(tracer, typed, outer, depth - 1)?;
            Some(tracer.terms.linked(base, Link::Field(field)))
        }
        _ => None,
    }
}

fn is_container_call(call: Call) -> bool {
    call.resolved.is_some_and(|callee| !callee.is_static())
        && (call.owner.as_str().starts_with("java.util.") || call.owner.as_str() == "java.lang.Iterable")
}

fn is_view_type(program: &Program, ty: Type) -> bool {
    VIEW_TYPES.iter().any(|&view| program.is_subtype(ty, Type::class(Symbol::new(view))))
}

/// Whether a call on a container or a view gives another view. An iterator over a map's entries does so as an `Object`.
fn gives_view(program: &Program, typed: &TypedMethod, site: Site) -> bool {
    let Some(result) = typed.call(site.pc).and(typed.typing.outcome(site.pc).result) else { return false };
    let mut later = typed.typing.graph().instructions().skip(site.pc.index() + 1);
    let next = later.find(|&(pc, _)| !typed.probes.contains(pc));
    let is_entry = |ty: &Type| ty.class_name().is_some_and(|class| class.as_str() == "java.util.Map$Entry");
    is_view_type(program, result) || matches!(next, Some((_, Instruction::Checkcast(ty))) if is_entry(ty))
}

/// The fixed fields that all objects of `class` in the field's container agree on, as terms from the field's holder.
pub fn find_element_invariants<'p>(
    tracer: &mut Tracer<'p>,
    field: FieldHandle<'p>,
    class: Symbol,
) -> Vec<Invariant<'p>> {
    let index = &tracer.index;
    let is_open = field.flags.intersects(FieldFlags::PUBLIC | FieldFlags::PROTECTED);
    if is_open || !index.is_input(field.class.name) || is_cloneable(index.program, field.class) {
        return Vec::new();
    }
    let mut survey = Survey { tracer, field, class: Type::class(class), puts: Vec::new() };
    match survey.all_accesses() {
        Some(()) => common_invariants(survey.tracer, field, &survey.puts),
        None => Vec::new(),
    }
}

/// Goes through all that is done with one field's container. Each step gives `None` if something may be put in it unseen.
struct Survey<'a, 'p> {
    tracer: &'a mut Tracer<'p>,
    field: FieldHandle<'p>,
    class: Type,
    /// Each as if the object were assigned to the field itself.
    puts: Vec<Construction>,
}

impl<'p> Survey<'_, 'p> {
    fn all_accesses(&mut self) -> Option<()> {
        for site in self.tracer.index.accesses_of(self.field) {
            let typed = self.tracer.index.typed_method(site.method)?;
            if site.writes() {
                require_new_container(&typed, site)?;
            } else if typed.typing.outcome(site.pc).result.is_some() {
                self.follow_read(&typed, site)?;
            }
        }
        Some(())
    }

    fn follow_read(&mut self, typed: &TypedMethod<'p>, read: Site<'p>) -> Option<()> {
        use Instruction as I;
        let program = self.tracer.index.program;
        let mut views = vec![read.pc];
        let mut done = 0;
        while let Some(&view) = views.get(done) {
            done += 1;
            for &Operand { pc, position } in typed.def_use()?.uses(Source::Made(view)) {
                let site = Site { pc, ..read };
                match (site.instruction(), typed.call(pc)) {
                    (I::ALoad | I::ALength | I::BinOp(_) | I::Instanceof(_) | I::MEnter | I::MExit, _) => {}
                    (I::AStore, _) if position == 0 => self.put(site, 2)?,
                    (_, Some(call)) if position == 0 && is_container_call(call) => {
                        self.call(typed, site, call)?;
                        if gives_view(program, typed, site) && !views.contains(&pc) {
                            views.push(pc);
                        }
                    }
                    (_, Some(call)) if only_reads_operand(call, position) => {}
                    _ => return None,
                }
            }
        }
        Some(())
    }

    fn call(&mut self, typed: &TypedMethod<'p>, site: Site<'p>, call: Call<'p>) -> Option<()> {
        let name = source_name(call.name);
        // An entry can be given a new value, so it must not get out unseen.
        if name == "entrySet" && !only_iterates_entries(self.tracer.index.program, typed, site) {
            return None;
        }
        if QUERIES.contains(&name) {
            return Some(());
        }
        for (position, &ty) in (1..).zip(&call.resolved?.declaration.parameters) {
            if ty == Type::object() {
                self.put(site, position)?;
            } else if name == "computeIfAbsent" {
                self.put_result_of_function(site, position)?;
            } else if ty.is_reference() && ty.class_name()?.as_str() != "java.util.concurrent.TimeUnit" {
                return None;
            }
        }
        Some(())
    }

    fn put(&mut self, site: Site<'p>, position: usize) -> Option<()> {
        let typed = self.tracer.index.typed_method(site.method)?;
        let ty = typed.typing.cursor().seek(site.pc)?.operands(site.instruction())[position];
        if ty == Type::NULL || !self.may_be_element(ty) {
            return Some(());
        }
        let container = container_of(self.tracer, site).filter(|container| container.field == self.field)?;
        // What comes out of the container may go back in.
        if let Some(Source::Made(pc)) = typed.def_use()?.only_source(site.operand(position))
            && container_of(self.tracer, Site { pc, ..site }) == Some(container)
        {
            return Some(());
        }
        let trace = self.tracer.trace_without_definitions(site.method)?;
        let snapshot = trace.snapshot(site.pc)?;
        let element = snapshot.operands[position];
        let mut facts = Facts::clone(&snapshot.facts);
        for Invariant { field, value } in fields_set_by_factory(self.tracer, site.method, element, FACTORY_DEPTH) {
            facts.equate(self.tracer.terms.linked(element, Link::Field(field)), value);
        }
        self.add_put(container.holder, element, facts);
        Some(())
    }

    /// The operand is a lambda that is made right there, and whose result is put.
    fn put_result_of_function(&mut self, site: Site<'p>, position: usize) -> Option<()> {
        let container = container_of(self.tracer, site).filter(|container| container.field == self.field)?;
        let trace = self.tracer.trace_without_definitions(site.method)?;
        let snapshot = trace.snapshot(site.pc)?;
        let function = snapshot.operands[position];
        let Shape::New(_, ty) = self.tracer.terms.shape(function) else { return None };
        let class = self.tracer.index.program.class(ty.class_name()?)?;
        let mut methods = class.method_handles().filter(|method| !method.is_constructor());
        let apply = methods.next().filter(|_| class.flags.contains(ClassFlags::HIDDEN) && methods.next().is_none())?;

        let element = self.tracer.terms.named(Alias::Made(site.pc));
        let mut facts = Facts::clone(&snapshot.facts);
        for Invariant { field, value } in fields_of_result(self.tracer, apply, FACTORY_DEPTH) {
            let value = self.tracer.in_caller(value, site.pc, &[function], &facts);
            facts.equate(self.tracer.terms.linked(element, Link::Field(field)), value);
        }
        self.add_put(container.holder, element, facts);
        Some(())
    }

    fn add_put(&mut self, holder: Term, element: Term, mut facts: Facts) {
        facts.equate(self.tracer.terms.linked(holder, Link::Field(self.field)), element);
        self.puts.push(Construction { holder, facts });
    }

    fn may_be_element(&self, ty: Type) -> bool {
        let program = self.tracer.index.program;
        let is_class = |class| !program.is_interface(class) && self.tracer.index.has_whole_hierarchy(class);
        let are_classes = [ty, self.class].iter().all(|ty| ty.class_name().is_none_or(is_class));
        !are_classes || program.is_subtype(ty, self.class) || program.is_subtype(self.class, ty)
    }
}

/// The stored value is null, or a new array or collection of the JDK's that nothing has been put in.
fn require_new_container(typed: &TypedMethod, store: Site) -> Option<()> {
    use Instruction as I;
    let flows = typed.def_use()?;
    let value = match store.instruction() {
        I::Putfield(_) => store.operand(1),
        I::Putstatic(_) => store.operand(0),
        _ => return None,
    };
    let source @ Source::Made(pc) = flows.only_source(value)? else { return None };
    let is_empty_when_made = |call: Call| {
        let gives_no_elements = |ty: &Type| !ty.is_reference() || ty.to_string() == "java.util.Comparator";
        call.resolved.is_some_and(|callee| callee.is_constructor() && callee.parameters.iter().all(gives_no_elements))
    };
    let is_new = match (Site { pc, ..store }).instruction() {
        I::Push(_) => return Some(()),
        I::NewArray(_) => true,
        I::New(class) => class.as_str().starts_with("java.util."),
        _ => false,
    };
    let is_harmless = |&used: &Operand| used == value || typed.call(used.pc).is_some_and(is_empty_when_made);
    (is_new && flows.uses(source).iter().all(is_harmless)).then_some(())
}

/// Whether the call copies the elements of its operand at `position`, or uses only its monitor.
fn only_reads_operand(call: Call, position: usize) -> bool {
    let name = source_name(call.name);
    let is_copier = ["<init>", "addAll", "putAll", "copyOf"].contains(&name)
        && call.resolved.is_some_and(|callee| position + 1 == callee.argument_count() && callee.parameters.len() == 1);
    is_copier && call.owner.as_str().starts_with("java.util.")
        || ["wait", "notify", "notifyAll", "toString"].contains(&name)
            && position == 0
            && call.owner.as_str() == "java.lang.Object"
        || call.operation.is_some()
}

/// Whether the set of entries that the instruction gives is only iterated over, with each entry cast to its type.
fn only_iterates_entries(program: &Program, typed: &TypedMethod, entries: Site) -> bool {
    let Some(flows) = typed.def_use() else { return false };
    let is_call_of = |used: &Operand, name: &str| typed.call(used.pc).is_some_and(|call| call.name.as_str() == name);
    let steps = |used: &Operand| {
        is_call_of(used, "hasNext")
            || is_call_of(used, "remove")
            || is_call_of(used, "next") && gives_view(program, typed, Site { pc: used.pc, ..entries })
    };
    let iterates = |used: &Operand| is_call_of(used, "iterator") && flows.uses(Source::Made(used.pc)).iter().all(steps);
    flows.uses(Source::Made(entries.pc)).iter().all(iterates)
}

/// What is known of the fields of `object`, a term of `method`, if it is the result of a call with one target.
fn fields_set_by_factory<'p>(
    tracer: &mut Tracer<'p>,
    method: MethodHandle<'p>,
    object: Term,
    depth: usize,
) -> Vec<Invariant<'p>> {
    let Shape::Named(Alias::Made(pc)) = tracer.terms.shape(object) else { return Vec::new() };
    fields_set_by_call(tracer, method, pc, depth).unwrap_or_default()
}

fn fields_set_by_call<'p>(
    tracer: &mut Tracer<'p>,
    method: MethodHandle<'p>,
    pc: Pc,
    depth: usize,
) -> Option<Vec<Invariant<'p>>> {
    let call = tracer.index.call_at(Site { method, pc })?;
    let callee = call.resolved.filter(|&callee| depth > 0 && tracer.index.is_analysed(callee))?;
    if !tracer.index.has_one_target(call) {
        return None;
    }
    let trace = tracer.trace_without_definitions(method)?;
    let snapshot = trace.snapshot(pc)?;
    let mut fields = fields_of_result(tracer, callee, depth - 1);
    for known in &mut fields {
        known.value = tracer.in_caller(known.value, pc, &snapshot.operands, &snapshot.facts);
    }
    // Any other term may have come to mean another object since the call.
    fields.retain(|known| tracer.terms.is_portable(known.value));
    Some(fields)
}

/// The fields that have the same value in every result of the method, in terms of its arguments.
fn fields_of_result<'p>(tracer: &mut Tracer<'p>, method: MethodHandle<'p>, depth: usize) -> Vec<Invariant<'p>> {
    let Some(trace) = tracer.trace_without_definitions(method) else { return Vec::new() };
    let mut common: Option<Vec<Invariant>> = None;
    for snapshot in trace.returns(method) {
        let result = snapshot.operands[0];
        let returned = Construction { holder: result, facts: Facts::clone(&snapshot.facts) };
        let mut fields = fields_set_by_factory(tracer, method, result, depth);
        fields.extend(
            returned
                .fixed_fields(tracer, result)
                .iter()
                .map(|fixed| Invariant { field: fixed.field, value: fixed.value }),
        );
        fields.retain(|known| {
            tracer.terms.can_export(known.value) && common.as_ref().is_none_or(|all| all.contains(known))
        });
        common = Some(fields);
    }
    common.unwrap_or_default()
}
