//! The two-input gate.

use crate::Lit;

/// What a gate computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GateKind {
    /// 1 when both fan-ins are.
    And,
    /// 1 when either fan-in is.
    Or,
}

impl GateKind {
    /// The other kind, which De Morgan's law trades this one for.
    pub fn dual(self) -> Self {
        match self {
            Self::And => Self::Or,
            Self::Or => Self::And,
        }
    }

    /// The fan-in value that decides the gate alone; the gate then has the same value.
    #[inline]
    pub fn controlling_value(self) -> bool {
        self == Self::Or
    }
}

/// An AND or OR of two earlier signals. They may be constants, equal or opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gate {
    /// What it computes.
    pub kind: GateKind,
    /// What it reads, in the order written.
    pub fanins: [Lit; 2],
}

const _: () = assert!(size_of::<Gate>() == 12);

impl Gate {
    /// The gate as `AND(fanins) ^ negated`, for code that wants an and-inverter graph.
    #[inline]
    pub fn as_and(self) -> ([Lit; 2], bool) {
        let negated = self.kind == GateKind::Or;
        (self.fanins.map(|fanin| fanin ^ negated), negated)
    }

    /// The gate that computes the opposite value.
    pub fn complemented(self) -> Self {
        Self { kind: self.kind.dual(), fanins: self.fanins.map(|fanin| !fanin) }
    }
}
