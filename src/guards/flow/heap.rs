//! The calls that can reach an override: those whose receiver can be an object of a class that has it.
//!
//! Such objects are followed from their creation through the inputs' variables, fields, arguments and results, with
//! one set for each field. Once they *escape*, to an array, a collection or a caller outside the inputs, they may come
//! back from anywhere. A call is then ruled out only by following its receiver backward, to objects of other classes.

use rustc_hash::FxHashSet;

use super::{Follower, Step, Wrappers};
use crate::guards::index::{
    Index, Operand, Site, Source, has_only_known_callers, is_visible_to_clients, returns_its_argument,
};
use crate::guards::tracer::Tracer;
use crate::limits;
use crate::program::{Class, ClassFlags, FieldFlags, Instruction, MethodHandle, Type};

/// Values that are followed backward from one receiver.
const BACKWARD_VALUES: usize = 64;

pub struct Reach<'p> {
    /// Those whose objects run the override.
    classes: Vec<&'p Class>,
    pub escapes: bool,
    /// The calls that have such an object as their receiver.
    calls: FxHashSet<Site<'p>>,
    /// The calls in which the library may run the override.
    pub callbacks: Vec<Step<'p>>,
}

/// A value that may lead to one of the objects.
type Carrier<'p> = (MethodHandle<'p>, Source, Wrappers<'p>);

struct Spread<'a, 'p> {
    tracer: &'a mut Tracer<'p>,
    class: &'p Class,
    methods: &'a [MethodHandle<'p>],
    reach: &'a mut Reach<'p>,
    pending: Vec<Carrier<'p>>,
}

impl<'p> Reach<'p> {
    /// `methods` are an override and its bridges.
    pub fn of(tracer: &mut Tracer<'p>, methods: &[MethodHandle<'p>]) -> Self {
        let classes = tracer.index.subtypes(methods[0].class.name).to_vec();
        let mut reach =
            Self { classes: classes.clone(), escapes: false, calls: FxHashSet::default(), callbacks: Vec::new() };
        let mut is_created = false;
        for class in classes {
            let creations = tracer.index.creations(class.name);
            is_created |= !creations.is_empty();
            let pending = creations.into_iter().map(|site| (site.method, Source::Made(site.pc), Vec::new())).collect();
            let is_open = class.flags.intersects(ClassFlags::PUBLIC | ClassFlags::PROTECTED);
            if is_open || (Spread { tracer, class, methods, reach: &mut reach, pending }).run().is_none() {
                reach.escapes = true;
                return reach;
            }
        }
        // Then its objects can only come from code that is out of sight.
        reach.escapes = !is_created;
        reach
    }

    pub fn includes(&self, index: &mut Index<'p>, call: Site<'p>) -> bool {
        self.calls.contains(&call) || self.escapes && self.may_come_from_anywhere(index, call)
    }

    fn may_come_from_anywhere(&self, index: &mut Index<'p>, call: Site<'p>) -> bool {
        let mut pending = vec![(call.method, call.operand(0))];
        let mut seen = FxHashSet::default();
        while let Some((method, operand)) = pending.pop() {
            let Some(typed) = index.typed_method(method) else { return true };
            let Some(flows) = typed.def_use() else { return true };
            for source in flows.sources(operand) {
                if !seen.insert((method, source)) {
                    continue;
                }
                match self.sources_behind(index, method, source) {
                    Some(earlier) if seen.len() <= BACKWARD_VALUES => pending.extend(earlier),
                    _ => return true,
                }
            }
        }
        false
    }

    /// The operands that a value is a copy of; `None` if it may be one of the objects in some other way.
    fn sources_behind(
        &self,
        index: &mut Index<'p>,
        method: MethodHandle<'p>,
        source: Source,
    ) -> Option<Vec<(MethodHandle<'p>, Operand)>> {
        let typed = index.typed_method(method)?;
        let ty = match source {
            Source::Argument(register) => method.argument_types().nth(register.index())?,
            Source::Made(pc) => typed.typing.outcome(pc).result?,
            Source::Caught => return None,
        };
        if !self.classes.iter().any(|class| may_have_type(index, class, ty)) {
            return Some(Vec::new());
        }
        let site = match source {
            Source::Argument(register) if has_only_known_callers(method) => {
                let calls = index.callers(method);
                return Some(calls.iter().map(|call| (call.method, call.operand(register.index()))).collect());
            }
            Source::Made(pc) => Site { method, pc },
            _ => return None,
        };
        if let Instruction::New(created) = site.instruction() {
            return self.classes.iter().all(|class| class.name != *created).then(Vec::new);
        }
        let field = index.field_of(site.instruction())?;
        let is_open = field.flags.intersects(FieldFlags::PUBLIC | FieldFlags::PROTECTED) && !field.is_final();
        if is_open || field.is_volatile() || !index.is_input(field.class.name) {
            return None;
        }
        let stored = usize::from(!field.is_static());
        Some(index.writes_of(field).into_iter().map(|write| (write.method, write.operand(stored))).collect())
    }
}

fn may_have_type(index: &Index, class: &Class, ty: Type) -> bool {
    ty != Type::NULL
        && (index.program.is_subtype(Type::class(class.name), ty) || !index.has_whole_hierarchy(class.name))
}

impl<'p> Spread<'_, 'p> {
    /// `None` if an object escapes, as with each of the steps.
    fn run(&mut self) -> Option<()> {
        let mut seen = FxHashSet::default();
        while let Some(carrier) = self.pending.pop() {
            if !seen.insert(carrier.clone()) {
                continue;
            }
            let (method, source, wrappers) = carrier;
            let typed =
                self.tracer.index.typed_method(method).filter(|_| seen.len() <= limits::GUARD_FOLLOWED_METHODS)?;
            for &Operand { pc, position } in typed.def_use()?.uses(source) {
                self.use_operand(Site { method, pc }, position, &wrappers)?;
            }
        }
        Some(())
    }

    fn use_operand(&mut self, site: Site<'p>, position: usize, wrappers: &Wrappers<'p>) -> Option<()> {
        use Instruction as I;
        let index = &mut self.tracer.index;
        match site.instruction() {
            I::BinOp(_) | I::Instanceof(_) | I::MEnter | I::MExit => {}
            I::Getfield(_) => {
                if let Some((outermost, inner)) = wrappers.split_first()
                    && index.field_of(site.instruction()) == Some(outermost.field)
                {
                    self.pending.push((site.method, Source::Made(site.pc), inner.to_vec()));
                }
            }
            I::Putfield(_) | I::Cas(_) if position == 0 => {}
            I::Putfield(_) | I::Putstatic(_) | I::Cas(_) => {
                let field = index.field_of(site.instruction())?;
                if field.flags.intersects(FieldFlags::PUBLIC | FieldFlags::PROTECTED)
                    || !index.is_input(field.class.name)
                {
                    return None;
                }
                let reads = index.accesses_of(field).into_iter().filter(|access| !access.writes());
                self.pending.extend(reads.map(|read| (read.method, Source::Made(read.pc), wrappers.clone())));
            }
            I::Return => {
                if is_visible_to_clients(site.method) || site.is_hidden() {
                    return None;
                }
                let calls = index.callers(site.method);
                self.pending.extend(calls.iter().map(|call| (call.method, Source::Made(call.pc), wrappers.clone())));
            }
            _ => self.pass(site, position, wrappers)?,
        }
        Some(())
    }

    fn pass(&mut self, site: Site<'p>, position: usize, wrappers: &Wrappers<'p>) -> Option<()> {
        let index = &mut self.tracer.index;
        let call = index.call_at(site)?;
        let named = call.resolved?;
        if returns_its_argument(named) && position == 0 {
            self.pending.push((site.method, Source::Made(site.pc), wrappers.clone()));
            return Some(());
        }
        let is_receiver = position == 0 && !named.is_static();
        let targets = if is_receiver && call.is_virtual {
            let class = wrappers.first().map_or(self.class.name, |outermost| outermost.class);
            let selected = call.select(index.program, Type::class(class));
            if selected.is_none() && !index.has_whole_hierarchy(class) {
                return None;
            }
            Vec::from_iter(selected)
        } else if index.is_input(named.class.name) && (!call.is_virtual || !is_visible_to_clients(named)) {
            index.targets(call).to_vec()
        } else {
            return self.pass_down_the_stack(site, position, wrappers);
        };
        if is_receiver && wrappers.is_empty() {
            self.reach.calls.insert(site);
        }
        if !targets.iter().all(|&target| index.is_analysed(target)) {
            return self.pass_down_the_stack(site, position, wrappers);
        }
        self.pending.extend(targets.into_iter().map(|target| (target, Source::argument(position), wrappers.clone())));
        Some(())
    }

    /// For a call that may lead to the library's code, in which fields cannot be followed.
    fn pass_down_the_stack(&mut self, site: Site<'p>, position: usize, wrappers: &Wrappers<'p>) -> Option<()> {
        let fate = Follower::new(self.tracer, self.class, self.methods).fate_at(site, position, wrappers).ok()?;
        let own_step = Step { site, position, wrappers: wrappers.clone() };
        for run in fate.runs {
            let innermost = run.steps.first().unwrap_or(&own_step);
            let call = self.tracer.index.call_at(innermost.site)?;
            let is_direct = innermost.position == 0
                && innermost.wrappers.is_empty()
                && call
                    .select(self.tracer.index.program, Type::class(self.class.name))
                    .is_some_and(|target| self.methods.contains(&target));
            if is_direct {
                self.reach.calls.insert(innermost.site);
            } else if !self.reach.callbacks.contains(innermost) {
                self.reach.callbacks.push(innermost.clone());
            }
        }
        self.pending.extend(fate.results.into_iter().map(|wrappers| (site.method, Source::Made(site.pc), wrappers)));
        Some(())
    }
}
