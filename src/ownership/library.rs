//! The part of the library that `--safe` has rules for. Owners follow from the generic signatures; this adds the rest.

use bitflags::bitflags;

use super::duties::Callbacks;
use crate::program::{Class, MethodFlags, MethodHandle, Program, Symbol, Type, names, source_name};

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Rule: u16 {
        /// What it does with the receiver's own state. Arrays and collections that are passed in are always read.
        const READS = 1 << 0;
        const WRITES = 1 << 1;
        const WRITES_ARGUMENTS = 1 << 2;
        /// The result shares the state of the first operand.
        const VIEW = 1 << 3;
        const PRINTS = 1 << 4;
        const COMPARES = 1 << 5;
        /// It takes a lock inside the receiver, and may call back while it holds that.
        const LOCKS = 1 << 6;
        /// It may wait for another thread.
        const BLOCKS = 1 << 7;
        /// The program's own classes may implement it.
        const OPEN = 1 << 8;
    }
}

impl Rule {
    pub fn callbacks(self) -> Callbacks {
        let callback = |flag, callback| if self.contains(flag) { callback } else { Callbacks::empty() };
        callback(Self::PRINTS, Callbacks::PRINT) | callback(Self::COMPARES, Callbacks::COMPARE)
    }
}

const VALUES: &str = "String Boolean Byte Character Short Integer Long Float Double Number Class";
const ATOMICS: &str = "AtomicBoolean AtomicInteger AtomicLong AtomicReference AtomicIntegerArray AtomicLongArray \
                       AtomicReferenceArray LongAdder";
const QUEUES: &str = "BlockingQueue LinkedBlockingQueue ArrayBlockingQueue ConcurrentLinkedQueue";
const CONCURRENT: &str = "ConcurrentMap ConcurrentHashMap CountDownLatch Semaphore PrintStream TimeUnit Thread Enum";
const COLLECTIONS: &str = "Collection Map";
const IMPLEMENTATIONS: &str = "ArrayList LinkedList ArrayDeque PriorityQueue HashSet LinkedHashSet TreeSet HashMap \
                               LinkedHashMap TreeMap";
/// What a program's class may extend or implement, beside exceptions and `java.util.function`.
const SUPERTYPES: &str = "Object Thread Enum Record Runnable Callable Comparator Comparable Iterable Iterator \
                          AutoCloseable Cloneable Serializable Annotation";
const PACKAGES: [&str; 6] = [
    "java.lang",
    "java.lang.annotation",
    "java.io",
    "java.util",
    "java.util.concurrent",
    "java.util.concurrent.atomic",
];

const PURE: Rule = Rule::empty();
const SEARCHES: Rule = Rule::READS.union(Rule::COMPARES);
const CHANGES: Rule = Rule::WRITES.union(Rule::COMPARES);

/// Classes, the names of methods that they or their subtypes have, and the rule. The first row that fits counts.
/// A constructor goes by its own class alone, and `*` is every public method that the class itself declares.
const RULES: &[(&str, &str, Rule)] = &[
    ("Object", "toString", Rule::PRINTS),
    ("Object", "equals hashCode", Rule::COMPARES),
    ("Comparable", "compareTo", Rule::COMPARES),
    ("Object", "wait", Rule::BLOCKS),
    ("Object Record Enum", "<init> getClass notify notifyAll", PURE),
    ("Enum", "name ordinal valueOf", PURE),
    ("Class", "desiredAssertionStatus getName getSimpleName isInstance", PURE),
    ("String", "valueOf format formatted", Rule::PRINTS),
    ("String Character", "getChars getBytes toChars", Rule::WRITES_ARGUMENTS),
    ("String Boolean Byte Character Short Integer Long Float Double Number Math", "<init> *", PURE),
    ("StringBuilder", "length charAt indexOf lastIndexOf substring isEmpty", Rule::READS),
    ("StringBuilder", "append insert", Rule::WRITES.union(Rule::PRINTS)),
    ("StringBuilder", "<init> setLength setCharAt delete deleteCharAt replace reverse", Rule::WRITES),
    ("CharSequence", "length charAt isEmpty", Rule::READS),
    ("PrintStream", "print println printf format flush", Rule::PRINTS),
    ("System", "nanoTime currentTimeMillis identityHashCode lineSeparator exit arraycopy", PURE),
    ("Objects", "equals hash hashCode", Rule::COMPARES),
    ("Objects", "toString", Rule::PRINTS),
    ("Objects", "requireNonNull requireNonNullElse isNull nonNull checkIndex", PURE),
    ("Random", "<init> nextInt nextLong nextDouble nextBoolean nextFloat nextGaussian", Rule::WRITES),
    ("Throwable", "<init> getMessage getLocalizedMessage printStackTrace", Rule::PRINTS),
    ("Throwable", "getCause initCause addSuppressed getSuppressed", PURE),
    ("Thread", "join", Rule::BLOCKS),
    ("Thread", "setDaemon setName setPriority", Rule::WRITES),
    ("Thread", "<init> start currentThread sleep yield onSpinWait interrupt interrupted isInterrupted", PURE),
    ("Thread", "isAlive isDaemon getName getId holdsLock", PURE),
    ("TimeUnit", "sleep toMillis toNanos toSeconds", PURE),
    (ATOMICS, "<init> *", PURE),
    ("CountDownLatch Semaphore", "await acquire acquireUninterruptibly", Rule::BLOCKS),
    ("CountDownLatch Semaphore", "<init> countDown getCount release tryAcquire availablePermits", PURE),
    ("BlockingQueue", "put take", Rule::LOCKS.union(Rule::BLOCKS)),
    (QUEUES, "<init> add offer poll peek size isEmpty clear remainingCapacity", Rule::LOCKS),
    (
        "ConcurrentMap ConcurrentHashMap",
        "<init> get getOrDefault put putIfAbsent remove replace containsKey size isEmpty clear merge compute \
         computeIfAbsent computeIfPresent forEach",
        Rule::LOCKS.union(Rule::COMPARES),
    ),
    ("List Set Map", "of copyOf", Rule::COMPARES),
    ("Map", "entry", PURE),
    (IMPLEMENTATIONS, "<init>", CHANGES),
    (COLLECTIONS, "size isEmpty", Rule::READS),
    ("List", "get", Rule::READS),
    ("List Deque", "add addFirst addLast offer offerFirst offerLast push set", Rule::WRITES),
    ("List Deque", "poll pollFirst pollLast pop removeFirst removeLast", Rule::WRITES),
    ("Queue", "peek peekFirst peekLast element getFirst getLast", Rule::READS),
    (COLLECTIONS, "contains containsKey indexOf lastIndexOf", SEARCHES),
    (COLLECTIONS, "keySet values entrySet subList listIterator descendingIterator", Rule::WRITES.union(Rule::VIEW)),
    ("Iterable", "iterator", Rule::WRITES.union(Rule::VIEW).union(Rule::OPEN)),
    (
        COLLECTIONS,
        "add addAll offer poll remove removeAll retainAll removeIf containsAll containsValue clear get getOrDefault put \
         putAll putIfAbsent replace replaceAll merge compute computeIfAbsent computeIfPresent forEach sort first last \
         floor ceiling higher lower pollFirst pollLast firstKey lastKey floorKey ceilingKey higherKey lowerKey",
        CHANGES,
    ),
    ("Iterator", "hasNext next remove", CHANGES.union(Rule::OPEN)),
    ("Map$Entry", "getKey getValue setValue", Rule::WRITES),
    ("Optional", "of ofNullable empty get isPresent isEmpty orElse orElseThrow ifPresent", PURE),
    ("Arrays", "asList", Rule::VIEW),
    ("Arrays", "copyOf copyOfRange", PURE),
    ("Arrays", "toString", Rule::PRINTS),
    ("Arrays", "equals hashCode binarySearch", Rule::COMPARES),
    ("Arrays Collections", "sort fill reverse shuffle swap addAll", Rule::WRITES_ARGUMENTS.union(Rule::COMPARES)),
    ("Collections", "max min frequency emptyList emptyMap emptySet singletonList nCopies", Rule::COMPARES),
    ("Collections", "unmodifiableList unmodifiableSet unmodifiableMap unmodifiableCollection", Rule::VIEW),
    ("AutoCloseable", "close", Rule::OPEN),
];

fn is_listed(list: &str, class: Symbol) -> bool {
    let name = class.as_str();
    PACKAGES.contains(&names::package_of(name)) && list.split(' ').any(|listed| listed == names::without_package(name))
}

/// Strings, boxes and `Class` objects, which nobody can change.
pub fn is_value(class: Symbol) -> bool {
    is_listed(VALUES, class)
}

/// Whether its objects are safe to share as they are.
pub fn is_thread_safe(class: Symbol) -> bool {
    [VALUES, ATOMICS, QUEUES, CONCURRENT].iter().any(|list| is_listed(list, class))
}

pub fn is_functional(class: Symbol) -> bool {
    names::package_of(class.as_str()) == "java.util.function" || is_listed("Runnable Callable Comparator", class)
}

pub fn may_be_extended(program: &Program, class: Symbol) -> bool {
    is_listed(SUPERTYPES, class) || is_functional(class) || program.is_subclass(class, names::throwable())
}

/// Whether the rules account for an override of this library method.
pub fn may_be_overridden(method: MethodHandle) -> bool {
    let name = method.name.as_str();
    method.flags.contains(MethodFlags::ABSTRACT)
        || ["toString", "hashCode", "equals(java.lang.Object)", "getMessage", "run", "remove"].contains(&name)
}

pub fn is_below(program: &Program, class: Symbol, supertype: &str) -> bool {
    program.is_subtype(Type::class(class), Type::class(Symbol::new(supertype)))
}

pub fn is_collection(program: &Program, class: Symbol) -> bool {
    is_below(program, class, "java.util.Collection") || is_below(program, class, "java.util.Map")
}

/// The one method that a lambda for this interface implements.
pub fn functional_method<'p>(program: &'p Program, class: Symbol) -> Option<MethodHandle<'p>> {
    let interfaces = program.class(class).into_iter().chain(program.superinterfaces(class));
    let mut methods = interfaces.flat_map(Class::method_handles);
    methods.find(|method| method.flags.contains(MethodFlags::ABSTRACT) && source_name(method.name) != "equals")
}

/// The rule for a library method, called on an object of `class`.
pub fn rule(program: &Program, method: MethodHandle, class: Symbol) -> Option<Rule> {
    let (name, declaring) = (source_name(method.name), method.class.name);
    if method.flags.intersects(MethodFlags::PRIVATE | MethodFlags::PACKAGE) {
        return None;
    }
    if is_functional(declaring) && functional_method(program, declaring) == Some(method) {
        return Some(Rule::OPEN);
    }
    let is_exact = method.is_static() || method.is_constructor() && !program.is_subclass(declaring, names::throwable());
    let mut classes = vec![declaring];
    if !is_exact {
        classes.extend(program.superclasses(class).chain(program.superinterfaces(class)).map(|class| class.name));
    }
    let fits = |&&(listed, methods, _): &&(&str, &str, Rule)| {
        methods.split(' ').any(|listed_method| match listed_method {
            "*" => is_listed(listed, declaring),
            _ => listed_method == name && classes.iter().any(|&class| is_listed(listed, class)),
        })
    };
    RULES.iter().find(fits).map(|&(_, _, rule)| rule)
}
