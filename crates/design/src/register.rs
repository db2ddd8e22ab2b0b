//! What is known of a register besides its state and its next state.

use circ2lp_circuit::Lit;

/// One stored bit: a flip-flop or a latch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Register {
    /// The value in the first cycle, if it is known.
    pub initial: Option<bool>,
    /// In place of an unknown initial value: an earlier register that starts with the same, and whether negated.
    pub starts_like: Option<(usize, bool)>,
    /// When it takes its next state, if the file says.
    pub trigger: Option<Trigger>,
    /// What triggers it, if the file says.
    pub clock: Option<Clock>,
    /// What the design sees of it, where asynchronous controls or an open latch can override its state.
    pub asynchronous: Option<Signal>,
}

impl Register {
    /// Whether it is a latch whose gates already let its input through while it is open.
    pub fn is_transparent(&self) -> bool {
        self.trigger.is_none() && self.asynchronous.is_some()
    }

    /// The same in a copy of its design, whose registers are numbered from `offset`.
    pub(crate) fn copy(&self, offset: usize, rename: impl Fn(&str) -> String, image: impl Fn(Lit) -> Lit) -> Self {
        let clock = |clock: &Clock| match clock.lit {
            Some(lit) => Clock { name: rename(&clock.name), lit: Some(image(lit)) },
            None => clock.clone(),
        };
        let signal = |signal: &Signal| Signal { name: rename(&signal.name), lit: image(signal.lit) };
        Self {
            initial: self.initial,
            starts_like: self.starts_like.map(|(earlier, negated)| (offset + earlier, negated)),
            trigger: self.trigger,
            clock: self.clock.as_ref().map(clock),
            asynchronous: self.asynchronous.as_ref().map(signal),
        }
    }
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

    /// Whether it is an edge, as for a flip-flop.
    pub fn is_edge(self) -> bool {
        matches!(self, Self::RisingEdge | Self::FallingEdge)
    }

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
