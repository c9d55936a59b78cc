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
            Self::Library(text) => text,
        })
    }
}
