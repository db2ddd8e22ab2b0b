//! Why a witness is refused.

use std::fmt;

/// The test that a witness fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// An initial state of the system is none of the witness.
    Reset,
    /// A shared latch takes another value in the witness, or the witness rules out more than the system.
    Transition,
    /// The invariant allows a bad state.
    Safety,
    /// The invariant fails in an initial state.
    Base,
    /// The invariant holds in one cycle and fails in the next.
    Induction,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reset => "its registers do not start as the design's do",
            Self::Transition => "its next states or its assumptions are not the design's",
            Self::Safety => "its invariant does not rule out a failure",
            Self::Base => "its invariant does not hold in the initial state",
            Self::Induction => "its invariant does not carry over from one cycle to the next",
        })
    }
}
