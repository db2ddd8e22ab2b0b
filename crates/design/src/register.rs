//! What is known of a register besides its state and its next state.

use circ2lp_circuit::Lit;

/// One stored bit: a flip-flop or a latch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Register {
    /// The value in the first cycle, if it is known.
    pub initial: Option<bool>,
    /// When it takes its next state, if the file says.
    pub trigger: Option<Trigger>,
    /// What triggers it, if the file says.
    pub clock: Option<Clock>,
    /// What the design sees of it, where asynchronous controls or an open latch can override its state.
    pub asynchronous: Option<Signal>,
}

/// A signal with its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signal {
    /// As the source has it.
    pub name: String,
    /// In the design's circuit.
    pub lit: Lit,
}

/// The net that triggers a register.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clock {
    /// As the source has it.
    pub name: String,
    /// `None` for a clock that comes from outside without being an input, as BLIF allows.
    pub lit: Option<Lit>,
}

/// When a register takes its next state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// As the clock rises.
    RisingEdge,
    /// As the clock falls.
    FallingEdge,
    /// While the clock is 1.
    ActiveHigh,
    /// While the clock is 0.
    ActiveLow,
    /// At any time.
    Asynchronous,
}

impl Trigger {
    /// Each of them.
    pub const ALL: [Self; 5] =
        [Self::RisingEdge, Self::FallingEdge, Self::ActiveHigh, Self::ActiveLow, Self::Asynchronous];

    /// The same moment, told by the negated clock.
    pub fn inverted(self) -> Self {
        match self {
            Self::RisingEdge => Self::FallingEdge,
            Self::FallingEdge => Self::RisingEdge,
            Self::ActiveHigh => Self::ActiveLow,
            Self::ActiveLow => Self::ActiveHigh,
            Self::Asynchronous => Self::Asynchronous,
        }
    }

    /// Its type in a `.latch` line.
    pub fn blif_name(self) -> &'static str {
        match self {
            Self::RisingEdge => "re",
            Self::FallingEdge => "fe",
            Self::ActiveHigh => "ah",
            Self::ActiveLow => "al",
            Self::Asynchronous => "as",
        }
    }
}
