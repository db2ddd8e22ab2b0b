//! Arithmetic and tables that some gates compute. Every word has its lowest bit first.

use std::sync::Arc;

use bitvec::vec::BitVec;
use circ2lp_circuit::Lit;

/// An operation on two words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arithmetic {
    /// What is done.
    pub operator: Operator,
    /// They are equally wide, and may hold constants and repeated signals.
    pub operands: [Vec<Lit>; 2],
    /// Whether the operands are in two's complement.
    pub signed: bool,
    /// The lowest bits of the result in two's complement. One that the design does not need has no gate, and is `None`.
    pub result: Vec<Option<Lit>>,
}

/// What an [`Arithmetic`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// The sum.
    Add,
    /// The first less the second.
    Subtract,
    /// The product.
    Multiply,
    /// The quotient, rounded toward 0. Nothing is claimed for a divisor of 0.
    Divide,
    /// What that leaves, with the sign of the dividend.
    Remainder,
    /// 1 if the first is less than the second, else 0.
    Less,
    /// 1 if they are equal, else 0.
    Equal,
}

/// Some functions of the same few signals, given by their values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// The number of the row.
    pub index: Vec<Lit>,
    /// One for each bit of an entry.
    pub columns: Vec<Column>,
}

/// One function of a [`Table`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// The signal that has its value.
    pub value: Lit,
    /// Its value in each row.
    pub bits: Arc<BitVec>,
}

impl Arithmetic {
    pub(crate) fn copy(&self, image: impl Fn(Lit) -> Lit) -> Self {
        Self {
            operands: self.operands.each_ref().map(|word| word.iter().copied().map(&image).collect()),
            result: self.result.iter().map(|bit| bit.map(&image)).collect(),
            ..*self
        }
    }
}

impl Table {
    pub(crate) fn copy(&self, image: impl Fn(Lit) -> Lit) -> Self {
        let column = |column: &Column| Column { value: image(column.value), bits: column.bits.clone() };
        Self {
            index: self.index.iter().copied().map(&image).collect(),
            columns: self.columns.iter().map(column).collect(),
        }
    }
}
