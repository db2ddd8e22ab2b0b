//! Sizes, worked out before anything that large is built.

use circ2lp_circuit::HARD_MAX_GATES;
use circ2lp_source::{Diagnostic, Error, ErrorKind, Result};

/// A low limit on gates leaves room for this many nets.
const LEAST_MAX_NETS: usize = 2_000_000;

/// Names count as one net more for each so many bytes.
const NAME_BYTES_PER_NET: usize = 64;

/// How large a circuit is or would be. Sums and products saturate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    /// The two-input gates.
    pub gates: usize,
    /// Inputs, latches and buffers take memory too, though they are no gates.
    pub nets: usize,
    /// The length of all names.
    pub name_bytes: usize,
}

impl Size {
    /// That of two circuits.
    pub fn plus(self, other: Self) -> Self {
        Self {
            gates: self.gates.saturating_add(other.gates),
            nets: self.nets.saturating_add(other.nets),
            name_bytes: self.name_bytes.saturating_add(other.name_bytes),
        }
    }

    /// That of some copies.
    pub fn times(self, copies: usize) -> Self {
        Self {
            gates: self.gates.saturating_mul(copies),
            nets: self.nets.saturating_mul(copies),
            name_bytes: self.name_bytes.saturating_mul(copies),
        }
    }

    /// Fails past the limit. `cause` says what makes the circuit so large, as in "with 9 frames".
    #[inline]
    pub fn check(self, max_gates: usize, cause: impl FnOnce() -> String) -> Result<()> {
        let limit = max_gates.min(HARD_MAX_GATES);
        let max_nets = (2 * limit).clamp(LEAST_MAX_NETS, HARD_MAX_GATES);
        if self.gates <= limit && self.nets.saturating_add(self.name_bytes / NAME_BYTES_PER_NET) <= max_nets {
            return Ok(());
        }
        Err(too_large(&cause(), if self.gates > limit { (limit, "gates") } else { (max_nets, "nets") }))
    }
}

#[cold]
fn too_large(cause: &str, (limit, unit): (usize, &str)) -> Error {
    Diagnostic::error(format!("{cause}, the circuit passes the limit of {limit} {unit}; raise it with --max-gates"))
        .kind(ErrorKind::Limit)
        .into()
}
