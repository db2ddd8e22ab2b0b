//! Valiant's four inequalities for an AND or OR gate, as the paper prints them.

use circ2lp_circuit::GateKind;
use circ2lp_lp::Sense;

/// One inequality over a gate's fan-ins `a`, `b` and its result `y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GateRow {
    /// The coefficients of `a`, `b` and `y`.
    pub coefficients: [i32; 3],
    /// The comparison.
    pub sense: Sense,
    /// The right side.
    pub rhs: i64,
}

const fn at_most(coefficients: [i32; 3], rhs: i64) -> GateRow {
    GateRow { coefficients, sense: Sense::AtMost, rhs }
}

const AND: [GateRow; 4] = [
    at_most([1, 1, -1], 1),
    at_most([-1, 0, 1], 0),
    at_most([0, -1, 1], 0),
    GateRow { coefficients: [0, 0, 1], sense: Sense::AtLeast, rhs: 0 },
];

const OR: [GateRow; 4] =
    [at_most([-1, -1, 1], 0), at_most([1, 0, -1], 0), at_most([0, 1, -1], 0), at_most([0, 0, 1], 1)];

/// The facets of the tetrahedron whose vertices are the gate's truth table.
#[inline]
pub fn gate_rows(kind: GateKind) -> &'static [GateRow; 4] {
    match kind {
        GateKind::And => &AND,
        GateKind::Or => &OR,
    }
}
