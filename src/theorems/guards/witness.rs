//! What one run did with the cells and boxes, and under which locks. It knows nothing of the static checks.

use rustc_hash::FxHashMap;

use crate::engine::action::{Access, AccessKind, Action, Cell, ObjectId, Variable};
use crate::engine::aggressive::Aggressive;
use crate::engine::{Console, Machine, Settings, Vm};
use crate::program::{EntryPoint, MethodHandle, Symbol, names};
use crate::threads::ThreadId;
use crate::verifier::Verified;

/// `None` stands for the monitor of a class.
type Locks = Vec<Option<ObjectId>>;

struct Touch {
    object: ObjectId,
    field: &'static str,
    locks: Locks,
}

#[derive(Default)]
pub struct Witness {
    held: FxHashMap<ThreadId, Locks>,
    /// Every object that each field has held, the latest last. Static fields belong to null.
    stored: FxHashMap<(ObjectId, &'static str), Vec<ObjectId>>,
    /// The accesses to cells and boxes outside initialisers.
    touches: Vec<Touch>,
}

impl Witness {
    pub fn of_run(verified: Verified, seed: u64) -> Self {
        let entry = EntryPoint { class: Symbol::new("Cell"), method: Symbol::new("main(java.lang.String[])") };
        let settings = Settings { recording: true, seed, max_steps: Some(20_000), ..Settings::new(entry) };
        let console = Console::new(Box::new(|_, _| Ok(0)), std::io::sink(), std::io::sink(), false);
        let machine = Machine::new(verified.program(), settings.with_random_scheduler(), console);
        let mut witness = Self::default();
        Vm::new(machine, Aggressive::new(verified)).run(|machine| witness.follow(machine));
        witness
    }

    fn follow(&mut self, machine: &mut Machine) {
        for event in std::mem::take(&mut machine.observer.events) {
            let held = self.held.entry(machine.current).or_default();
            let (lock, is_taken) = match event.action {
                Action::Lock(monitor) if !monitor.is_gate => (monitor.shown, true),
                Action::Unlock(monitor) if !monitor.is_gate => (monitor.shown, false),
                Action::Own { lock, held } => (lock, held),
                Action::Access(Access { kind, cell, variable: Variable::Field(field), ty, value, .. }) => {
                    let field = machine.linker[field].handle;
                    let object = if let Cell::Of(object, _) = cell { object } else { ObjectId::NULL };
                    if kind != AccessKind::Read && ty.is_reference() {
                        self.stored.entry((object, field.name.as_str())).or_default().push(ObjectId(value as u32));
                    }
                    let innermost = machine.observer.stacks.frames(event.stack).next();
                    if is_generated(field.class.name)
                        && !innermost.is_some_and(|frame| is_initializer(machine.linker[frame.method].handle))
                    {
                        self.touches.push(Touch { object, field: field.name.as_str(), locks: held.clone() });
                    }
                    continue;
                }
                _ => continue,
            };
            let lock = (!lock.is_class_object).then_some(lock.object);
            held.retain(|&other| other != lock);
            if is_taken {
                held.push(lock);
            }
        }
    }

    /// Whether the guard of a holder is among the locks. One that was ever reassigned is not one lock.
    fn holds(&self, locks: &Locks, guard: &str, holder: ObjectId, value: ObjectId) -> bool {
        let (root, path) = match guard {
            "Cell.class" => return locks.contains(&None),
            "itself" => (value, ""),
            "GLOBAL" | "Cell.GLOBAL" => (ObjectId::NULL, "GLOBAL"),
            _ => (holder, guard),
        };
        let mut fields = path.split('.').filter(|word| !matches!(*word, "" | "this"));
        let lock = fields.try_fold(root, |object, field| match self.stored.get(&(object, field))?[..] {
            [only] => Some(only),
            _ => None,
        });
        lock.is_some() && locks.contains(&lock)
    }

    /// For each access to the field, whether it held the guard.
    pub fn by_name(&self, field: &str, guard: &str) -> Vec<bool> {
        let touches = self.touches.iter().filter(|touch| touch.field == field);
        touches.map(|touch| self.holds(&touch.locks, guard, touch.object, ObjectId::NULL)).collect()
    }

    /// For each dereference of an object that the field ever holds, whether it held the guard of one of its holders.
    pub fn by_value(&self, field: &str, guard: &str) -> Vec<bool> {
        let mut holders = FxHashMap::<_, Vec<_>>::default();
        for (&(holder, _), values) in self.stored.iter().filter(|((_, name), _)| *name == field) {
            for &value in values.iter().filter(|&&value| value != ObjectId::NULL) {
                holders.entry(value).or_default().push(holder);
            }
        }
        let is_guarded = |touch: &Touch| {
            let holders = holders.get(&touch.object)?;
            Some(holders.iter().any(|&holder| self.holds(&touch.locks, guard, holder, touch.object)))
        };
        self.touches.iter().filter_map(is_guarded).collect()
    }
}

fn is_generated(class: Symbol) -> bool {
    matches!(class.as_str(), "Cell" | "Box")
}

fn is_initializer(method: MethodHandle) -> bool {
    method.is_constructor() || method.name == names::static_initializer()
}
