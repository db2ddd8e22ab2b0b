//! Functions of three inputs, as truth tables with the first input lowest. They are plain bytes, so that the
//! kernel can take one as a constant parameter and be compiled for it.

use circ2lp_aig::{TERNARY_VARIABLES, compose};

/// Bit `i` is the value where the inputs spell `i`.
pub type Table = u8;

/// 1 where at least two inputs are.
pub const MAJORITY: Table = 0xe8;

/// A function in the one form of its class that the kernel has code for.
#[derive(Clone, Copy, Debug)]
pub struct Canonical {
    /// The least table over all orders of the inputs, and 0 where all of them are.
    pub table: Table,
    /// For each operand, which of the original inputs it is.
    pub order: [usize; 3],
    /// Whether the result is the original's negation.
    pub negated: bool,
}

/// The canonical form of every table.
pub fn canonical_forms() -> [Canonical; 256] {
    const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    std::array::from_fn(|original| {
        let negated = original & 1 == 1;
        let positive = if negated { !original } else { original } as Table;
        let forms = ORDERS.map(|order| {
            let mut inputs = [0; 3];
            for (input, operand) in order.into_iter().zip(TERNARY_VARIABLES) {
                inputs[input] = operand;
            }
            Canonical { table: compose(positive, inputs), order, negated }
        });
        forms.into_iter().min_by_key(|form| form.table).expect("there are six")
    })
}
