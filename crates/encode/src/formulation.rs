//! An LP with the x-0/1 property, and what its columns mean.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_lp::{Column, RowBuilder, Sensitivity, System};

use crate::CircuitLp;

/// Where an LP holds a net's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// Nowhere: it is the same for every input.
    Constant(bool),
    /// In a column, or in one minus that column.
    Column {
        /// The column.
        column: Column,
        /// Whether the net is one minus it.
        negated: bool,
    },
}

impl Signal {
    /// A column's own value.
    pub fn of(column: Column) -> Self {
        Self::Column { column, negated: false }
    }

    /// Adds `coefficient` times this signal to a row. This is where NOT is substituted away.
    #[inline]
    pub fn add_to(self, row: &mut RowBuilder, coefficient: i32) {
        match self {
            Self::Constant(value) => row.add_constant(i64::from(coefficient) * i64::from(value)),
            Self::Column { column, negated } => row.add_literal(coefficient, column, negated),
        };
    }
}

/// Rows whose first columns are inputs, each 0/1 value of which forces all the other columns.
pub trait Formulation: System {
    /// The inputs' names. Input `i` is column `i`.
    fn inputs(&self) -> Vec<&str>;

    /// The outputs in declared order, each with a column of its own polarity.
    fn outputs(&self) -> Vec<(&str, Column)>;

    /// The other named nets whose value the LP holds. Outputs may come again here.
    fn nets(&self) -> Box<dyn Iterator<Item = (&str, Signal)> + '_>;

    /// Every column's value for one input, by simulation and not from the rows.
    fn point(&self, input: &BitSlice) -> BitVec;

    /// A bound on k that holds for all inputs.
    fn sensitivity(&self) -> Sensitivity;

    /// The same LP with its gates, if it was made from a circuit.
    fn as_circuit_lp(&self) -> Option<&CircuitLp>;
}
