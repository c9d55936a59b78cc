//! Follows an object down the stack, and finds each place where one of its methods is run.
//!
//! ```java
//! synchronized void addAll(List<Integer> amounts) { amounts.forEach(amount -> total += amount); }
//! ```
//!
//! The code of `forEach` only checks its argument for null and calls it. So the lambda runs in this thread, before
//! `forEach` returns, and that call is its one [`Run`]. If any code stores it, returns it from its creator or hands it
//! to code that cannot be seen, it *escapes*, and may run anywhere.
//!
//! The library's overrides cannot be listed. Where the receiver's class is not known, they are taken to do as the
//! method that they override does, provided that this has code and does run the object.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Wrapper, Wrappers};
use crate::guards::index::{Call, Operand, Site, Source, TypedMethod, is_visible_to_clients};
use crate::guards::points_to::may_change;
use crate::guards::tracer::Tracer;
use crate::limits;
use crate::program::{Class, ClassFlags, FieldHandle, Instruction, MethodFlags, MethodHandle, Pc, Symbol, Type, names};

/// Wrappers inside one another.
const WRAPPERS: usize = 4;
/// Different runs that one method leads to.
const RUNS: usize = 64;

pub struct Follower<'a, 'p> {
    tracer: &'a mut Tracer<'p>,
    /// Of the object.
    class: &'p Class,
    /// The methods whose runs are wanted.
    wanted: &'a [MethodHandle<'p>],
    /// `None` while it is being worked out.
    fates: FxHashMap<Handover<'p>, Option<Rc<Fate<'p>>>>,
    depth: usize,
}

/// A method that is given the object.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Handover<'p> {
    method: MethodHandle<'p>,
    position: usize,
    wrappers: Wrappers<'p>,
    /// The class of `this`, if it is known.
    receiver: Option<Type>,
}

/// What a method or a call does with the object, if it does not let it escape.
#[derive(Clone, Default)]
pub struct Fate<'p> {
    pub runs: Vec<Run<'p>>,
    /// Whether any method of the object's own is called.
    is_called: bool,
    /// The ways in which the result may lead to the object.
    pub results: Vec<Wrappers<'p>>,
    /// For a constructor, the fields of `this` that it keeps the object in.
    kept: Vec<(FieldHandle<'p>, Wrappers<'p>)>,
}

/// One way in which a wanted method comes to run.
#[derive(Clone, PartialEq)]
pub struct Run<'p> {
    /// The calls in the inputs that lead to it, innermost first.
    pub steps: Vec<Step<'p>>,
    /// Whether there are further calls inside or between these, in the library or by recursion.
    pub has_gaps: bool,
}

/// A call, and the operand that leads to the object.
#[derive(Clone, PartialEq)]
pub struct Step<'p> {
    pub site: Site<'p>,
    pub position: usize,
    pub wrappers: Wrappers<'p>,
}

#[derive(Clone)]
pub struct Escape<'p> {
    /// The last instruction of the inputs on its way.
    pub site: Option<Site<'p>>,
    /// Continues "it is".
    pub how: String,
}

type Followed<'p, T> = Result<T, Escape<'p>>;

/// The values of one method that lead to the object.
struct Activation<'p> {
    typed: Rc<TypedMethod<'p>>,
    receiver: Option<Type>,
    /// Whether the method made the object, so that no caller follows it further.
    is_creator: bool,
    pending: Vec<(Source, Wrappers<'p>)>,
    fate: Fate<'p>,
}

fn escape<'p, T>(how: impl Into<String>) -> Followed<'p, T> {
    Err(Escape { site: None, how: how.into() })
}

fn too_far<'p, T>() -> Followed<'p, T> {
    escape("handed on further than it can be followed")
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

impl<'a, 'p> Follower<'a, 'p> {
    pub fn new(tracer: &'a mut Tracer<'p>, class: &'p Class, wanted: &'a [MethodHandle<'p>]) -> Self {
        Self { tracer, class, wanted, fates: FxHashMap::default(), depth: 0 }
    }

    /// All runs on the object that this instruction creates. The last step of each lies in the creating method.
    pub fn runs_from(&mut self, creation: Site<'p>) -> Followed<'p, Vec<Run<'p>>> {
        Ok(self.follow(creation.method, Source::Made(creation.pc), Vec::new(), None)?.runs)
    }

    /// What one call does with its operand at `position`.
    pub(super) fn fate_at(
        &mut self,
        site: Site<'p>,
        position: usize,
        wrappers: &Wrappers<'p>,
    ) -> Followed<'p, Fate<'p>> {
        let Some(typed) = self.tracer.index.typed_code(site.method) else { return too_far() };
        let Some(call) = typed.call(site.pc) else { return too_far() };
        let fate = self.call(&typed, None, call, site.operand(position), wrappers)?;
        if fate.kept.is_empty() { Ok(fate) } else { escape("kept by a new object") }
    }

    fn follow(
        &mut self,
        method: MethodHandle<'p>,
        source: Source,
        wrappers: Wrappers<'p>,
        receiver: Option<Type>,
    ) -> Followed<'p, Fate<'p>> {
        let Some(typed) = self.tracer.index.typed_code(method) else { return escape(format!("passed to `{method}`")) };
        let Some(flows) = typed.def_use() else { return too_far() };
        let is_creator = matches!(source, Source::Made(_));
        let pending = vec![(source, wrappers)];
        let mut activation =
            Activation { typed: Rc::clone(&typed), receiver, is_creator, pending, fate: Fate::default() };
        let mut seen = FxHashSet::default();
        while let Some((source, wrappers)) = activation.pending.pop() {
            if wrappers.len() > WRAPPERS || activation.fate.runs.len() > RUNS {
                return too_far();
            }
            if !seen.insert((source, wrappers.clone())) {
                continue;
            }
            for &operand in flows.uses(source) {
                let site = Site { method, pc: operand.pc };
                let is_shown = self.tracer.index.is_analysed(method) && !site.is_hidden();
                let used = self.use_operand(&mut activation, site, operand.position, &wrappers);
                used.map_err(|escape| Escape { site: escape.site.or(is_shown.then_some(site)), ..escape })?;
            }
        }
        Ok(activation.fate)
    }

    fn use_operand(
        &mut self,
        activation: &mut Activation<'p>,
        site: Site<'p>,
        position: usize,
        wrappers: &Wrappers<'p>,
    ) -> Followed<'p, ()> {
        use Instruction as I;
        let field = self.tracer.index.field_of(site.instruction());
        match (site.instruction(), field) {
            (I::BinOp(_) | I::Instanceof(_) | I::MEnter | I::MExit, _) => {}
            (I::Getfield(_), _) => {
                if let Some((outermost, inner)) = wrappers.split_first()
                    && field == Some(outermost.field)
                {
                    activation.pending.push((Source::Made(site.pc), inner.to_vec()));
                }
            }
            (I::Putfield(_) | I::Cas(_), _) if position == 0 => {}
            (I::Putfield(_), Some(field)) => self.keep(activation, site, field, wrappers.clone())?,
            (_, Some(field)) => return escape(format!("stored in `{field}`")),
            (I::Return, _) if activation.is_creator => return escape(format!("returned by `{}`", site.method)),
            (I::Return, _) => add_new(&mut activation.fate.results, wrappers.clone()),
            (I::AStore, _) => return escape("stored in an array"),
            _ => self.pass(activation, site, position, wrappers)?,
        }
        Ok(())
    }

    /// The instruction's first operand gets the object in a field. That is no escape if it is a new object.
    fn keep(
        &mut self,
        activation: &mut Activation<'p>,
        site: Site<'p>,
        field: FieldHandle<'p>,
        wrappers: Wrappers<'p>,
    ) -> Followed<'p, ()> {
        let keeper = activation.typed.def_use().and_then(|flows| flows.only_source(site.operand(0)));
        match keeper {
            Some(Source::THIS) if site.method.is_constructor() && !activation.is_creator => {
                add_new(&mut activation.fate.kept, (field, wrappers));
                return Ok(());
            }
            Some(source @ Source::Made(pc)) => {
                if let Some(class) = created_class(site.method, pc) {
                    activation.pending.push((source, [vec![Wrapper { class, field }], wrappers].concat()));
                    return Ok(());
                }
            }
            _ => {}
        }
        escape(format!("stored in `{field}`"))
    }

    fn pass(
        &mut self,
        activation: &mut Activation<'p>,
        site: Site<'p>,
        position: usize,
        wrappers: &Wrappers<'p>,
    ) -> Followed<'p, ()> {
        let Some(call) = activation.typed.call(site.pc) else { return escape("handed to code that cannot be seen") };
        let fate = self.call(&activation.typed, activation.receiver, call, site.operand(position), wrappers)?;
        let is_analysed = self.tracer.index.is_analysed(site.method);
        activation.fate.is_called |= fate.is_called;
        for mut run in fate.runs {
            if is_analysed {
                run.steps.push(Step { site, position, wrappers: wrappers.clone() });
            } else {
                run.has_gaps = true;
            }
            add_new(&mut activation.fate.runs, run);
        }
        activation.pending.extend(fate.results.into_iter().map(|wrappers| (Source::Made(site.pc), wrappers)));
        for (field, wrappers) in fate.kept {
            self.keep(activation, site, field, wrappers)?;
        }
        Ok(())
    }

    /// `this_class` is that of the caller's `this`, if it is known.
    fn call(
        &mut self,
        caller: &TypedMethod<'p>,
        this_class: Option<Type>,
        call: Call<'p>,
        operand: Operand,
        wrappers: &Wrappers<'p>,
    ) -> Followed<'p, Fate<'p>> {
        let Some(named) = call.resolved else { return escape(format!("passed to the missing `{}`", call.owner)) };
        let is_receiver = operand.position == 0 && !named.is_static();
        let receiver = if is_receiver {
            Some(Type::class(wrappers.first().map_or(self.class.name, |outermost| outermost.class)))
        } else if named.is_static() {
            None
        } else {
            self.class_of_receiver(caller, this_class, operand.pc)
        };
        let handover = |method| Handover { method, position: operand.position, wrappers: wrappers.clone(), receiver };
        let fate = match receiver {
            _ if !call.is_virtual => self.hand_over(handover(named)),
            Some(class) => match call.select(self.tracer.index.program, class) {
                Some(target) => self.hand_over(handover(target)),
                // An object that lacks the method is not the receiver here, unless a missing class hides that it has it.
                None if self.has_whole_hierarchy(class) => Ok(Fate::default()),
                None => escape(format!("passed to `{named}`")),
            },
            None => self.dispatch(call, handover(named)),
        };
        // The library's insides would mean nothing to the reader.
        let is_hidden = |escape: &Escape| escape.site.is_none() && !self.tracer.index.is_input(named.class.name);
        fate.map_err(|escape| match is_hidden(&escape) {
            true => Escape { site: None, how: format!("passed to `{named}`, which may keep it") },
            false => escape,
        })
    }

    fn has_whole_hierarchy(&self, class: Type) -> bool {
        class.class_name().is_some_and(|class| self.tracer.index.has_whole_hierarchy(class))
    }

    fn class_of_receiver(&mut self, caller: &TypedMethod<'p>, this_class: Option<Type>, call: Pc) -> Option<Type> {
        let method = caller.typing.graph().method;
        match caller.def_use()?.only_source(Operand { pc: call, position: 0 })? {
            Source::THIS if !method.is_static() => this_class,
            Source::Made(pc) => match self.tracer.index.field_of(Site { method, pc }.instruction()) {
                Some(field) => self.tracer.definitions(field)?.exclusive_class(field),
                None => created_class(method, pc).map(Type::class),
            },
            _ => None,
        }
    }

    /// A call on a receiver of unknown class, which names the method of `named`.
    fn dispatch(&mut self, call: Call<'p>, named: Handover<'p>) -> Followed<'p, Fate<'p>> {
        let base = named.method;
        let is_input = self.tracer.index.is_input(base.class.name);
        let is_open_to_clients = is_visible_to_clients(base) && base.class.flags.contains(ClassFlags::PUBLIC);
        let unknown = || escape(format!("passed to `{base}`, which not all implementations may run at once"));
        let mut all = Fate::default();
        if base.code.is_some() {
            all = self.hand_over(named.clone())?;
        }
        if !is_input && !all.is_called || base.code.is_none() && is_open_to_clients {
            return unknown();
        }
        let targets = self.tracer.index.targets(call);
        let implementations: Vec<_> = targets.iter().filter(|target| !is_abstract(**target)).collect();
        if implementations.is_empty() {
            return unknown();
        }
        for &method in implementations.into_iter().filter(|&&method| method != base) {
            let fate = self.hand_over(Handover { method, ..named.clone() })?;
            all.is_called |= fate.is_called;
            all.runs.extend(fate.runs);
            all.results.extend(fate.results);
        }
        Ok(all)
    }

    fn hand_over(&mut self, handover: Handover<'p>) -> Followed<'p, Fate<'p>> {
        let Handover { method, position, .. } = handover;
        let is_receiver = position == 0 && !method.is_static();
        // These look at nothing but the object's identity and its monitor.
        if is_receiver && method.class.name == names::object() && !["clone", "toString"].contains(&method.name.as_str())
        {
            return Ok(Fate::default());
        }
        let mut fate = match self.fates.get(&handover) {
            Some(Some(known)) => Fate::clone(known),
            Some(None) => self.fate_in_recursion(&handover)?,
            None => self.work_out(handover.clone())?,
        };
        if is_receiver && handover.wrappers.is_empty() {
            fate.is_called |= method.class.name != names::object();
            if self.wanted.contains(&method) {
                fate.runs.push(Run { steps: Vec::new(), has_gaps: false });
            }
        }
        Ok(fate)
    }

    fn work_out(&mut self, handover: Handover<'p>) -> Followed<'p, Fate<'p>> {
        if self.depth >= limits::GUARD_SUMMARY_DEPTH || self.fates.len() >= limits::GUARD_FOLLOWED_METHODS {
            return too_far();
        }
        self.fates.insert(handover.clone(), None);
        self.depth += 1;
        let Handover { method, position, ref wrappers, receiver } = handover;
        let fate = self.follow(method, Source::argument(position), wrappers.clone(), receiver);
        self.depth -= 1;
        match &fate {
            Ok(fate) => self.fates.insert(handover, Some(Rc::new(fate.clone()))),
            // What has been worked out inside it took for granted that nothing escapes.
            Err(_) => {
                self.fates.clear();
                None
            }
        };
        fate
    }

    /// The most that a method may do which turns out to let nothing escape.
    fn fate_in_recursion(&self, Handover { method, .. }: &Handover<'p>) -> Followed<'p, Fate<'p>> {
        let may_hand_back = method.is_constructor() || may_change(method.result) && !method.result.is_array();
        if may_hand_back || self.tracer.effects.may_release_any(*method) {
            return escape(format!("passed to the recursive `{method}`"));
        }
        Ok(Fate { runs: vec![Run { steps: Vec::new(), has_gaps: true }], ..Fate::default() })
    }
}

fn created_class(method: MethodHandle, pc: Pc) -> Option<Symbol> {
    match (Site { method, pc }).instruction() {
        Instruction::New(class) => Some(*class),
        _ => None,
    }
}

fn is_abstract(method: MethodHandle) -> bool {
    method.flags.contains(MethodFlags::ABSTRACT)
}
