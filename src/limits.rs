//! Every size limit, each far above real use and checked before allocating. `docs/limits.md` lists them.

/// Bytes in one input file.
pub const FILE_BYTES: usize = 512 << 20;
/// Classes in one program.
pub const CLASSES: usize = 1_000_000;
/// Superclasses above one class.
pub const CLASS_DEPTH: usize = 4_096;
/// Fields, and methods, in one class.
pub const MEMBERS: usize = 65_535;
/// Parameters of one method.
pub const PARAMETERS: usize = 255;
/// Instructions in one method.
pub const CODE_LENGTH: usize = 1_000_000;
/// Registers, and operand stack slots, in one method.
pub const REGISTERS: usize = 65_535;
/// Exception table entries in one method.
pub const HANDLERS: usize = 65_535;
/// Dimensions of an array type.
pub const ARRAY_DIMENSIONS: usize = 255;
/// Platform threads alive at one time.
pub const THREADS: usize = 100_000;
/// Threads alive at one time, virtual ones included.
pub const ALL_THREADS: usize = 2_000_000;
/// Frames on one thread's stack, past which a call throws `StackOverflowError`.
pub const CALL_DEPTH: usize = 20_000;
/// Alternatives of one choice that the library leaves to a search.
pub const CHOICES: u32 = 65_536;
/// Repetitions, or sets of arguments, of one JUnit test.
pub const INVOCATIONS: usize = 100_000;

/// Levels of `@Nested` classes around one JUnit test.
pub const NESTED_TESTS: usize = 16;

/// Steps of one execution that the exhaustive search follows.
pub const EXPLORED_DEPTH: usize = 200_000;
/// Steps of one execution that a sample follows.
pub const SAMPLED_DEPTH: usize = 32 << 20;
/// Bytes of one execution's heap under `explore`, and of all its saved copies.
pub const EXPLORED_BYTES: usize = 512 << 20;
/// Frames kept in an exception's stack trace.
pub const TRACE_FRAMES: usize = 1_024;
/// Bytes of heap when `--max-heap` is not given.
pub const DEFAULT_HEAP_BYTES: u64 = 4 << 30;
/// The least that `--max-heap` takes.
pub const MIN_HEAP_BYTES: u64 = 64 << 10;
/// Bytes of heap that a 32-bit reference can address.
pub const HEAP_BYTES: u64 = 30 << 30;
/// Annotations and arrays nested in one annotation.
pub const ANNOTATION_DEPTH: usize = 64;
/// Syntax errors reported for one assembly file.
pub const ASSEMBLY_ERRORS: usize = 100;
/// Pairs of an exception table entry and a run of instructions that it covers, in one method.
pub const HANDLER_OVERLAPS: usize = 40_000_000;
/// Steps, each about one instruction, that one pass of the verifier may take over one method.
pub const VERIFIER_STEPS: usize = 200_000_000;
/// Bytes of states that one pass of the verifier may allocate for one method.
pub const VERIFIER_BYTES: usize = 384 << 20;
/// Levels of nesting in a Java syntax tree, where each link of a chain such as `a + b + c` is one level.
pub const SOURCE_DEPTH: usize = 12_000;
/// Levels of type arguments inside one another.
pub const TYPE_DEPTH: usize = 100;
/// Bytes of Java source in one compilation.
pub const SOURCE_BYTES: usize = 64 << 20;
/// Bytes of native stack reserved for the compiler, which `SOURCE_DEPTH` keeps it within.
pub const COMPILER_STACK_BYTES: usize = 256 << 20;
/// Errors reported by one compilation.
pub const COMPILE_ERRORS: usize = 100;
/// Classes declared inside one another.
pub const CLASS_NESTING: usize = 256;
/// Type parameters of one class or method.
pub const TYPE_PARAMETERS: usize = 1_000;
/// Class headers, and levels of their type arguments, in a chain where each needs the member classes of the next.
pub const HEADER_DEPTH: usize = 12_000;
/// Levels of syntax, in all, in a chain of constant fields of which each needs the value of one not yet evaluated.
pub const CONSTANT_DEPTH: usize = 24_000;
/// Steps of one subtyping test inside one another, past which it fails.
pub const SUBTYPING_DEPTH: usize = 400;
/// Steps of one subtyping test in all, past which it fails.
pub const SUBTYPING_STEPS: usize = 100_000;
/// Steps, each about one pattern, to show that one switch is exhaustive.
pub const EXHAUSTIVENESS_STEPS: usize = 20_000_000;
/// Classes, variables and wildcards in the type of one Java expression.
pub const TYPE_SIZE: usize = 2_000;
/// Bytes in one class file.
pub const CLASS_FILE_BYTES: usize = 64 << 20;
/// Bytes that the class files of one jar or jmod inflate to.
pub const INFLATED_BYTES: usize = 1 << 30;
/// Jars inside one another that `verify` looks into.
pub const JAR_NESTING: usize = 4;
/// Instructions that a class file may expand to for each of its bytes, by subroutines and dynamic call sites.
pub const EXPANSION_PER_BYTE: usize = 64;
/// Bytes in one source or assembly file.
pub const TEXT_BYTES: usize = 128 << 20;
/// Names in the text of one guard.
pub const GUARD_WORDS: usize = 64;
/// Fields in a chain that the guard check knows a value by; one at the end of a longer chain has no alias.
pub const GUARD_LINKS: usize = 12;
/// Constructors and getters inside one another that the guard check looks into for aliases.
pub const GUARD_SUMMARY_DEPTH: usize = 24;
/// Calls that are searched for the guard of one access, past which it counts as not held.
pub const GUARD_CALLS: usize = 100_000;
/// Methods, or values, that one lambda or object is followed through, past which it counts as having escaped.
pub const GUARD_FOLLOWED_METHODS: usize = 2_000;
/// Findings of value protection for one annotation.
pub const VALUE_FINDINGS: usize = 20;
/// Steps, each about one word of a set, of the points-to analysis.
pub const POINTS_TO_STEPS: usize = 40_000_000_000;
/// Bytes of the points-to analysis's graph.
pub const POINTS_TO_BYTES: usize = 4 << 30;
/// Under `--safe`: the nesting of owners, of type arguments, and of methods that are checked where they are called.
pub const OWNER_DEPTH: usize = 32;
/// Under `--safe`: classes named in one owned type, and interfaces of one class.
pub const OWNED_TYPE_SIZE: usize = 256;
/// Under `--safe`: methods of lambdas and anonymous classes that are checked as part of one method.
pub const CLOSURE_METHODS: usize = 50_000;
/// Under `--safe`: attempts at the proof of a whole program, each with more inferred than the last.
pub const PROOF_ATTEMPTS: usize = 100;
