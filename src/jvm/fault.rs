//! Why a class file is refused, and the hints for the usual causes.

use crate::bytes::Malformed;
use crate::diagnostic::Kind;

/// Boxed, so that results stay small.
pub type Checked<T = ()> = Result<T, Box<Fault>>;

pub struct Fault {
    pub kind: Kind,
    pub message: String,
    /// The bytecode offset of the instruction to blame.
    pub offset: Option<u32>,
    /// Further lines, such as two frames side by side.
    pub exhibit: Option<String>,
    pub hint: Option<&'static str>,
    /// Whether the frames cannot even be read. A class of Java 6 then gets no second chance.
    pub is_in_format_of_frames: bool,
}

pub mod hint {
    pub const STALE_FRAMES: &str = "the frames were probably not recomputed after the code was changed; \
                                    with ASM, use ClassWriter.COMPUTE_FRAMES";
    pub const NO_FRAMES: &str = "the method has no StackMapTable, which Java 7 and later need; a tool may have raised \
                                 the class's version or dropped the frames, as ProGuard's -dontpreverify does";
    pub const DEAD_CODE: &str = "even code that nothing reaches needs a frame; remove it, or recompute the frames";
    pub const MAXIMA: &str =
        "max_stack and max_locals were probably not recomputed; with ASM, use ClassWriter.COMPUTE_MAXS";
    pub const TOO_GENERAL: &str = "a `checkcast` may be missing, or a frame was computed without the whole class \
                                   hierarchy, so that a common superclass came out too general";
    pub const BOXING: &str = "a value may have to be boxed or unboxed here";
    pub const BEFORE_SUPER: &str = "`this` cannot be used until a constructor has called `super` or `this`; \
                                    code that a tool inserts into a constructor belongs after that call";
    pub const AROUND_SUPER: &str = "a handler cannot cover the call of `super` or `this` in a constructor; \
                                    begin its range after that call";
    pub const SUBROUTINES: &str = "inline the subroutines, as ASM's JSRInlinerAdapter does, or keep the class's version \
                                   below 51";
    pub const PROTECTED: &str = "a protected member of another package can be used only on an object of the class that \
                                 uses it; code that was moved or inlined from elsewhere needs an accessor";
    pub const DEBUG_TABLES: &str = "the debug tables were probably not updated after the code was changed; drop them or \
                                    rewrite them";
    pub const NOT_EXPORTED: &str = "`java` loads it only with --add-exports; name the package under Add-Exports in the \
                                    jar's manifest, or set this finding aside with a baseline";
    pub const OTHER_VERSION: &str = "this class was probably compiled against another version of that one";
}

impl Fault {
    #[cold]
    pub fn new(message: impl Into<String>) -> Box<Self> {
        Box::new(Self {
            kind: Kind::Jvm,
            message: message.into(),
            offset: None,
            exhibit: None,
            hint: None,
            is_in_format_of_frames: false,
        })
    }

    /// The JVM loads the class, and throws a linkage error when the instruction runs.
    #[cold]
    pub fn when_run(message: impl Into<String>) -> Box<Self> {
        let mut fault = Self::new(message).with_hint(hint::OTHER_VERSION);
        fault.kind = Kind::Type;
        fault
    }

    #[cold]
    pub fn limit(what: &str, limit: usize) -> Box<Self> {
        let mut fault = Self::new(format!("the method needs more {what} than the limit of {limit}"));
        fault.kind = Kind::Limit;
        fault
    }

    pub fn with_hint(mut self: Box<Self>, hint: &'static str) -> Box<Self> {
        self.hint = Some(hint);
        self
    }

    pub fn with_exhibit(mut self: Box<Self>, exhibit: String) -> Box<Self> {
        self.exhibit = Some(exhibit);
        self
    }

    /// Blames this instruction, unless another has been blamed.
    pub fn at(mut self: Box<Self>, offset: u32) -> Box<Self> {
        self.offset.get_or_insert(offset);
        self
    }

    /// Says in which part of the class the fault lies.
    pub fn within(mut self: Box<Self>, part: impl std::fmt::Display) -> Box<Self> {
        self.message = format!("{part}: {}", self.message);
        self
    }
}

impl From<Malformed> for Box<Fault> {
    #[cold]
    fn from(malformed: Malformed) -> Self {
        Fault::new(malformed.to_string())
    }
}

#[inline]
pub fn require(condition: bool, message: &str) -> Checked {
    if condition { Ok(()) } else { Err(Fault::new(message)) }
}

/// A name from a class file, on one line.
pub fn shown(name: &[u8]) -> String {
    crate::classfile::text(name).replace('\n', "\\n")
}

/// As `java.lang.Object`.
pub fn shown_class(name: &[u8]) -> String {
    shown(name).replace('/', ".")
}
