//! What an execution has taken for granted, and a verdict on it therefore rests on.

use std::fmt;

/// Something that could be otherwise on a real JVM, and that the program has met.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Assumption {
    RandomNumbers,
    IdentityHashes,
    Input,
    Clock,
    NothingSpurious,
    /// The library has called the program's code under a gate, and other threads could have run during that call.
    CallbackUnderGate,
    /// In the JDK, a thread in `join` is in the wait set of the thread that it joins.
    JoinerIsNotNotified,
    /// The program has taken a monitor that the JDK takes too, and this library does not.
    MonitorIsTheProgramsAlone,
    /// The program has asked for the name of a class that is no part of the JDK's API.
    ClassNames,
    /// A number has been printed that lies where Java 17 does not always choose the shortest digits.
    PrintedDigits,
    /// A function such as `Math.sin` has been called, which comes from the host's mathematical library.
    LastDigit,
    /// Does not hold of a search under the Java memory model, which leaves it out.
    WeakModesAreOrdered,
    /// The program has asked for a collection while it had references that one could clear.
    IdleCollector,
    /// The program has looked for something of the JDK that the library lacks, and may go on without it.
    Unneeded(String),
    /// It has used such a thing, and got an error.
    Refused(String),
    /// A simplification that the library names itself.
    Library(String),
}

impl fmt::Display for Assumption {
    /// A clause that can follow "assuming that".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::RandomNumbers => "the random numbers are the one sequence that --seed gives",
            Self::IdentityHashes => "the identity hashes that were read are those that --seed gives",
            Self::Input => "standard input is the one given",
            Self::Clock => "the clock moves only when it is read, or when a timeout or sleep runs out",
            Self::NothingSpurious => {
                "no wake-up, and no failure of a weak compare-and-set, is spurious (see --spurious)"
            }
            Self::CallbackUnderGate => {
                "no other thread uses a concurrent collection or pool while it calls equals, a comparator or a factory"
            }
            Self::JoinerIsNotNotified => "a notify on a Thread is not used up by a thread that joins it",
            Self::MonitorIsTheProgramsAlone => {
                "only the program takes the monitor of a ThreadGroup , though JDK 17 does too"
            }
            Self::ClassNames => "nothing depends on the names of the library's hidden classes, or of lambdas",
            Self::PrintedDigits => "nothing depends on the last printed digit of a very large or very small number",
            Self::LastDigit => "nothing depends on the last digit of a transcendental function",
            Self::WeakModesAreOrdered => {
                "a read returns the latest write even where an atomic is used in a weak mode (see --memory jmm)"
            }
            Self::IdleCollector => "not even System.gc clears a reference",
            Self::Unneeded(lack) | Self::Refused(lack) => {
                return write!(f, "the program does the same without {lack}, which jtvm's library lacks");
            }
            Self::Library(text) => text,
        })
    }
}
