//! The locks whose [effects](super::effects) are worth finding: those that some guard may be.
//!
//! A guard that is a monitor needs none, since no method leaves a monitor entered or exited. A lock that never leaves
//! its field can be taken and given up only by the methods that read the field, and one of a class of the inputs that is
//! never taken for a plain `Lock` only by those that know its class. Any other is told from the rest of a program's
//! locks by its type, and by the fields that were given a lock of their own.

use crate::guards::aliases::{Link, Shape, Term, may_be_same_lock};
use crate::guards::annotation::Subject;
use crate::guards::distinct;
use crate::guards::guard::{Guard, Root};
use crate::guards::index::{Index, Operand, Site, Source, TypedMethod, is_accessor, is_visible_to_clients};
use crate::guards::lock_api::{self, LockKind, LockOperation};
use crate::guards::tracer::Tracer;
use crate::program::{Class, ClassFlags, FieldHandle, Instruction, MethodHandle, Symbol, Type};

pub enum Interest<'p> {
    AllExplicitLocks,
    /// For a program in which a method may leave a monitor entered or exited.
    AllLocks,
    Guards(Vec<GuardLock<'p>>),
}

/// The explicit locks that one guard may name.
#[derive(Clone, PartialEq)]
pub struct GuardLock<'p> {
    /// A vague term.
    object: Term,
    ty: Type,
    /// The only methods that can take or give up the lock themselves, if those are known.
    users: Option<Vec<MethodHandle<'p>>>,
}

impl<'p> Interest<'p> {
    pub fn in_guards(tracer: &mut Tracer<'p>, guards: &[Guard<'p>]) -> Self {
        let objects = distinct(guards.iter().filter_map(|guard| explicit_lock_of(tracer, guard)));
        let mut locks = Vec::new();
        for (object, ty) in objects {
            let users = tracer.terms.last_field(object).and_then(|field| users_of_kept_lock(&mut tracer.index, field));
            let users = users.or_else(|| users_of_lock_class(&mut tracer.index, ty.class_name()?));
            locks.push(GuardLock { object, ty, users });
        }
        Self::Guards(locks)
    }

    /// The methods that may have an effect by their own code.
    pub(super) fn suspects(&self, tracer: &mut Tracer<'p>) -> Vec<MethodHandle<'p>> {
        let index = &mut tracer.index;
        let program = index.program;
        let locks = match self {
            Self::AllExplicitLocks => return index.methods_with_lock_calls(|_| true),
            Self::AllLocks => {
                return distinct([index.methods_with_lock_calls(|_| true), index.methods_with_monitors()].concat());
            }
            Self::Guards(locks) => locks,
        };
        let mut suspects: Vec<_> = locks.iter().filter_map(|lock| lock.users.clone()).flatten().collect();
        if locks.iter().any(|lock| lock.users.is_none()) {
            let is_lock = |class: Symbol| LockKind::of(program, Type::class(class)) != LockKind::Monitor;
            suspects.extend(index.methods_with_lock_calls(is_lock));
        }
        distinct(suspects)
    }

    /// Whether a lock that `method` takes or gives up may be a guard.
    pub(super) fn includes(&self, tracer: &mut Tracer<'p>, method: MethodHandle<'p>, lock: Term) -> bool {
        let Self::Guards(guards) = self else { return true };
        guards.iter().any(|guard| {
            let sides: &[_] = match LockKind::of(tracer.index.program, guard.ty) {
                LockKind::ReadWrite => &[None, Some(Link::ReadSide), Some(Link::WriteSide)],
                _ => &[None],
            };
            sides.iter().any(|side| {
                let guard_lock = tracer.terms.chain(guard.object, side.as_slice());
                may_be_same_lock(tracer, method, lock, guard_lock)
            })
        })
    }
}

/// The object that is the guard, or whose side it is, for any holder; and its type.
fn explicit_lock_of<'p>(tracer: &mut Tracer<'p>, guard: &Guard<'p>) -> Option<(Term, Type)> {
    let path = guard.path.as_ref().ok()?;
    if LockKind::of(tracer.index.program, path.ty) == LockKind::Monitor {
        return None;
    }
    let any_object = tracer.terms.intern(Shape::Any(Type::object()));
    let field = match (path.links.iter().rev().find_map(|link| link.field()), path.root, guard.subject) {
        (Some(field), ..) | (None, Root::Itself, Subject::Field(field)) => field,
        _ if path.links.is_empty() => return Some((tracer.terms.intern(Shape::Any(path.ty)), path.ty)),
        _ => return Some((any_object, path.ty)),
    };
    Some((tracer.terms.linked(any_object, Link::Field(field)), field.ty))
}

/// The methods that use the field, if it only ever holds new locks of the JDK's that go nowhere else.
fn users_of_kept_lock<'p>(index: &mut Index<'p>, field: FieldHandle<'p>) -> Option<Vec<MethodHandle<'p>>> {
    if !index.is_input(field.class.name) {
        return None;
    }
    let mut sites = Vec::new();
    for site in index.accesses_of(field) {
        if is_accessor(site.method) && !site.writes() {
            sites.extend(index.callers(site.method).iter());
        } else {
            sites.push(site);
        }
    }
    for &site in &sites {
        let typed = index.typed_method(site.method)?;
        let is_kept = if site.writes() { stores_new_lock(&typed, site) } else { is_only_operated(&typed, site, None) };
        if !is_kept {
            return None;
        }
    }
    Some(distinct(sites.into_iter().map(|site| site.method)))
}

/// The methods that operate locks of this class, if no other operation can reach one.
fn users_of_lock_class<'p>(index: &mut Index<'p>, class: Symbol) -> Option<Vec<MethodHandle<'p>>> {
    let program = index.program;
    let classes = index.subtypes(class);
    // Guava's `Monitor` has operations that no other lock has.
    let is_plain_lock = |class: &&Class| lock_api::is_of_jdk_kind(program, Type::class(class.name));
    if !classes.iter().any(is_plain_lock) && !lock_api::is_of_jdk_kind(program, Type::class(class)) {
        return Some(index.methods_with_lock_calls(|owner| program.is_subclass(owner, class)));
    }
    let is_open = |class: &&Class| class.flags.intersects(ClassFlags::PUBLIC | ClassFlags::PROTECTED);
    let is_interface = program.is_interface(class);
    if !index.is_input(class) || is_interface || classes.iter().any(is_open) {
        return None;
    }
    let mut users = Vec::new();
    for method in index.methods_that_may_name(&classes) {
        let typed = index.typed_method(method)?;
        if operates_as_own_class(index, &typed, class)? {
            users.push(method);
        }
    }
    Some(users)
}

/// Whether the method operates a lock of the class. `None` if it puts one, or an array of them, in a wider type.
fn operates_as_own_class<'p>(index: &mut Index<'p>, typed: &TypedMethod<'p>, class: Symbol) -> Option<bool> {
    use Instruction as I;
    let program = index.program;
    let graph = typed.typing.graph();
    let is_own = |ty: Type| ty.base_class().is_some_and(|base| program.is_subclass(base, class));
    let arguments = graph.method.argument_types().enumerate().map(|(position, ty)| (Source::argument(position), ty));
    let results = graph.instructions().filter_map(|(pc, _)| Some((Source::Made(pc), typed.typing.outcome(pc).result?)));
    let mut operates = false;
    for (source, _) in arguments.chain(results).filter(|&(_, ty)| is_own(ty)) {
        for &Operand { pc, position } in typed.def_use()?.uses(source) {
            let instruction = &graph.code.instructions[pc.index()];
            let static_type = |position: usize| Some(typed.typing.cursor().seek(pc)?.operands(instruction)[position]);
            let keeps_type = match instruction {
                I::BinOp(_) | I::Instanceof(_) | I::MEnter | I::MExit | I::ALength | I::Getfield(_) => true,
                I::Putfield(_) | I::Cas(_) | I::AStore if position == 0 => true,
                I::ALoad | I::AStore => is_own(static_type(0)?),
                I::Putfield(_) | I::Cas(_) | I::Putstatic(_) => is_own(index.field_of(instruction)?.ty),
                I::Return => {
                    is_own(graph.method.result)
                        && !(is_visible_to_clients(graph.method)
                            && graph.method.class.flags.contains(ClassFlags::PUBLIC))
                }
                _ => {
                    let call = typed.call(pc)?;
                    let callee = call.resolved?;
                    operates |= call.operation.is_some();
                    let is_of_jdk = lock_api::is_of_jdk(callee.class.name) || callee.class.superclass.is_none();
                    let is_inherited = position == 0 && !callee.is_static() && is_of_jdk;
                    let may_hand_back = callee.name.as_str() == "clone";
                    is_inherited && !may_hand_back || is_own(callee.argument_types().nth(position)?)
                }
            };
            keeps_type.then_some(())?;
        }
    }
    Some(operates)
}

fn stores_new_lock(typed: &TypedMethod, store: Site) -> bool {
    let value = store.operand(usize::from(matches!(store.instruction(), Instruction::Putfield(_))));
    let Some(Source::Made(pc)) = typed.def_use().and_then(|flows| flows.only_source(value)) else { return false };
    let creation = Site { pc, ..store };
    matches!(creation.instruction(), Instruction::New(class) if lock_api::is_of_jdk(*class))
        && is_only_operated(typed, creation, Some(value))
}

/// Whether the instruction's result, and any side of it, is nothing but the receiver of calls, apart from one `store`.
fn is_only_operated(typed: &TypedMethod, made: Site, store: Option<Operand>) -> bool {
    let Some(flows) = typed.def_use() else { return false };
    let mut pending = vec![made.pc];
    let mut seen = Vec::new();
    while let Some(pc) = pending.pop() {
        for &operand in flows.uses(Source::Made(pc)).iter().filter(|&&operand| Some(operand) != store) {
            let Some(call) = typed.call(operand.pc) else { return false };
            let is_static = matches!(Site { pc: operand.pc, ..made }.instruction(), Instruction::InvokeStatic(_));
            if is_static || operand.position > 0 || call.name.as_str() == "asReadWriteLock" {
                return false;
            }
            if matches!(call.operation, Some(LockOperation::Select(_))) && !seen.contains(&operand.pc) {
                seen.push(operand.pc);
                pending.push(operand.pc);
            }
        }
    }
    true
}
