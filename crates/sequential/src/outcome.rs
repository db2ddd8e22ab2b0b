//! What a search has come to.

use circ2lp_transition::{System, Trace};

/// A verdict, with what may explain it.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The answer.
    pub verdict: Verdict,
    /// The engine that found the trace or the invariant, or that covered the last cycle.
    pub engine: Option<&'static str>,
    /// Unless the system is safe: the latches that matter, and that induction showed equal to no other signal and to no
    /// constant. It is empty if the search ended before induction had its turn.
    pub unmatched: Vec<usize>,
}

/// Safety is proved only if [`circ2lp_sat::CHECKS_REFUTATIONS`].
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a search has one")]
pub enum Verdict {
    /// No run reaches a bad state.
    Safe {
        /// The witness circuit, which has passed its check.
        witness: System,
    },
    /// None does within the cycles that were asked about, as a check has confirmed.
    SafeFor {
        /// As many as were asked about.
        cycles: usize,
    },
    /// A run does.
    Fails {
        /// It has been replayed, and its last cycle is its first bad one.
        trace: Trace,
        /// False if the time or the patience ran out before all shorter runs were ruled out.
        is_shortest: bool,
    },
    /// The time has run out, or the engines have no more to give.
    Open {
        /// By the engines' word, no run fails within so many cycles.
        cycles: usize,
    },
}
