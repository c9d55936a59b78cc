//! The classes of explicit locks, and what their methods do.

use crate::program::{Program, Symbol, Type, source_name};

const LOCK: &str = "java.util.concurrent.locks.Lock";
const READ_WRITE_LOCK: &str = "java.util.concurrent.locks.ReadWriteLock";
const READ_LOCK: &str = "java.util.concurrent.locks.ReentrantReadWriteLock$ReadLock";
const STAMPED_LOCK: &str = "java.util.concurrent.locks.StampedLock";
/// Guava's lock, which `@GuardedBy` names as it does the JDK's.
const MONITOR: &str = "com.google.common.util.concurrent.Monitor";

/// The names of the operations that change what is held.
pub const TAKING_OR_RELEASING: [&str; 26] = [
    "lock",
    "lockInterruptibly",
    "tryLock",
    "unlock",
    "readLock",
    "readLockInterruptibly",
    "writeLock",
    "writeLockInterruptibly",
    "tryReadLock",
    "tryWriteLock",
    "tryConvertToWriteLock",
    "unlockRead",
    "tryUnlockRead",
    "unlockWrite",
    "tryUnlockWrite",
    "tryConvertToReadLock",
    "tryConvertToOptimisticRead",
    "enter",
    "enterInterruptibly",
    "enterWhen",
    "enterWhenUninterruptibly",
    "tryEnter",
    "enterIf",
    "enterIfInterruptibly",
    "tryEnterIf",
    "leave",
];

/// How an object of some declared type is held.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LockKind {
    /// By `synchronized`.
    Monitor,
    /// By `lock` or the like, for reads and writes alike.
    Exclusive,
    /// By one of its two sides.
    ReadWrite,
    /// It is the read side of a read-write lock.
    ReadOnly,
}

/// Which lock of the receiver is meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LockPart {
    Whole,
    Read,
    Write,
    Monitor,
}

/// What a method of a lock class does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LockOperation {
    Acquire(LockPart),
    /// Acquires unless its result is false or zero.
    Try(LockPart),
    Release(LockPart),
    /// Its result is false or zero unless this thread holds the part.
    Ask(LockPart),
    /// Returns the part.
    Select(LockPart),
}

impl LockKind {
    pub fn of(program: &Program, ty: Type) -> Self {
        let is = |class| is_a(program, ty, class);
        if is(READ_LOCK) {
            Self::ReadOnly
        } else if is(LOCK) || is(MONITOR) {
            Self::Exclusive
        } else if is(READ_WRITE_LOCK) || is(STAMPED_LOCK) {
            Self::ReadWrite
        } else {
            Self::Monitor
        }
    }
}

impl LockOperation {
    pub fn of(program: &Program, owner: Symbol, selector: Symbol) -> Option<Self> {
        let (_, operation) = meanings(selector).find(|&(class, _)| is_a(program, Type::class(owner), class))?;
        Some(operation)
    }

    /// Whether some lock class has such a method, which takes or gives up a lock.
    pub fn may_be_named(selector: Symbol) -> bool {
        TAKING_OR_RELEASING.contains(&source_name(selector))
    }

    /// Whether some lock class has such a method, which tells if a lock is held.
    pub fn may_ask(selector: Symbol) -> bool {
        meanings(selector).any(|(_, operation)| matches!(operation, Self::Ask(_)))
    }
}

/// Whether the class is one of the JDK's locks, or of their parts.
pub fn is_of_jdk(class: Symbol) -> bool {
    class.as_str().starts_with("java.util.concurrent.locks.")
}

/// Whether the type has the operations of one of those.
pub fn is_of_jdk_kind(program: &Program, ty: Type) -> bool {
    [LOCK, READ_WRITE_LOCK, STAMPED_LOCK].iter().any(|class| is_a(program, ty, class))
}

fn is_a(program: &Program, ty: Type, class: &str) -> bool {
    program.is_subtype(ty, Type::class(Symbol::new(class)))
}

/// Each lock class that has a method with this selector, with what the method does there.
fn meanings(selector: Symbol) -> impl Iterator<Item = (&'static str, LockOperation)> {
    use LockOperation::{Acquire, Ask, Release, Select, Try};
    use LockPart::{Monitor, Read, Whole, Write};
    let by_selector = match selector.as_str() {
        "lock" | "lockInterruptibly" => Some((LOCK, Acquire(Whole))),
        "tryLock" | "tryLock(long,java.util.concurrent.TimeUnit)" => Some((LOCK, Try(Whole))),
        "unlock" => Some((LOCK, Release(Whole))),
        "readLock" => Some((READ_WRITE_LOCK, Select(Read))),
        "writeLock" => Some((READ_WRITE_LOCK, Select(Write))),
        "isHeldByCurrentThread" | "getHoldCount" => Some((LOCK, Ask(Whole))),
        "isWriteLockedByCurrentThread" => Some((READ_WRITE_LOCK, Ask(Write))),
        "holdsLock(java.lang.Object)" => Some(("java.lang.Thread", Ask(Monitor))),
        "unlock(long)" => Some((STAMPED_LOCK, Release(Whole))),
        _ => None,
    };
    let is_timed = || selector.as_str().contains("TimeUnit") || selector.as_str().contains("Duration");
    // These mean the same in all their overloads.
    let by_name = match source_name(selector) {
        "readLock" | "readLockInterruptibly" => Some((STAMPED_LOCK, Acquire(Read))),
        "writeLock" | "writeLockInterruptibly" => Some((STAMPED_LOCK, Acquire(Write))),
        "tryReadLock" => Some((STAMPED_LOCK, Try(Read))),
        "tryWriteLock" | "tryConvertToWriteLock" => Some((STAMPED_LOCK, Try(Write))),
        "unlockRead" | "tryUnlockRead" => Some((STAMPED_LOCK, Release(Read))),
        "unlockWrite" | "tryUnlockWrite" => Some((STAMPED_LOCK, Release(Write))),
        "tryConvertToReadLock" | "tryConvertToOptimisticRead" => Some((STAMPED_LOCK, Release(Whole))),
        "asReadLock" => Some((STAMPED_LOCK, Select(Read))),
        "asWriteLock" => Some((STAMPED_LOCK, Select(Write))),
        "enter" | "enterInterruptibly" | "enterWhen" | "enterWhenUninterruptibly" => {
            Some((MONITOR, if is_timed() { Try(Whole) } else { Acquire(Whole) }))
        }
        "tryEnter" | "enterIf" | "enterIfInterruptibly" | "tryEnterIf" => Some((MONITOR, Try(Whole))),
        "isOccupiedByCurrentThread" => Some((MONITOR, Ask(Whole))),
        "leave" => Some((MONITOR, Release(Whole))),
        _ => None,
    };
    by_selector.into_iter().chain(by_name)
}
