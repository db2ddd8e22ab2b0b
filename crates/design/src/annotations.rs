//! What a source says about its gates.

use std::collections::BTreeMap;
use std::sync::Arc;

use circ2lp_circuit::Lit;

use crate::{Arithmetic, Cells, Table};

/// Claims about some signals. They add no gate and no row, and a plain netlist has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Annotations {
    /// The library cells that the gates stand for.
    pub cells: Cells,
    /// A signal for each net that is no gate of the source, but only another name, as after Verilog's `assign y = n`.
    pub renamings: Vec<Lit>,
    /// What should hold in every cycle.
    pub properties: Vec<Property>,
    /// What may be assumed in every cycle.
    pub constraints: Vec<Property>,
    /// The nets without a value, by name, each with the cause, such as "the undriven net `a`". No output depends on
    /// one, so the gates take the cause for 0.
    pub undefined: BTreeMap<String, Arc<str>>,
    /// Whether the gates have 0 somewhere that the source has `x`.
    pub takes_x_for_zero: bool,
    /// Sums, products and comparisons.
    pub arithmetic: Vec<Arithmetic>,
    /// Tables of constants.
    pub tables: Vec<Table>,
    /// Whether they are those of a miter, in which the second design's names start with [`OTHER`](crate::OTHER).
    pub is_miter: bool,
}

/// An assertion or an assumption.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    /// What a report calls it.
    pub name: String,
    /// 1 where it is met.
    pub holds: Lit,
    /// For one that is checked only at a clock's edge: the signal that rises there.
    pub clock: Option<Lit>,
}

impl Annotations {
    /// Whether they are mere hints, without which the design means the same.
    pub fn only_describe_gates(&self) -> bool {
        let hints = Self {
            cells: self.cells.clone(),
            renamings: self.renamings.clone(),
            arithmetic: self.arithmetic.clone(),
            tables: self.tables.clone(),
            is_miter: self.is_miter,
            ..Self::default()
        };
        *self == hints
    }

    /// Adds those of a copy of some gates, such as an instance or a frame, given its names and its signals here.
    pub fn append(&mut self, other: &Self, rename: impl Fn(&str) -> String, image: impl Fn(Lit) -> Lit) {
        let copy = |property: &Property| Property {
            name: rename(&property.name),
            holds: image(property.holds),
            clock: property.clock.map(&image),
        };
        self.cells.append(&other.cells, &rename, &image);
        self.renamings.extend(other.renamings.iter().copied().map(&image));
        self.properties.extend(other.properties.iter().map(copy));
        self.undefined.extend(other.undefined.iter().map(|(name, cause)| (rename(name), cause.clone())));
        self.constraints.extend(other.constraints.iter().map(copy));
        self.arithmetic.extend(other.arithmetic.iter().map(|operation| operation.copy(&image)));
        self.tables.extend(other.tables.iter().map(|table| table.copy(&image)));
        self.takes_x_for_zero |= other.takes_x_for_zero;
        self.is_miter |= other.is_miter;
    }
}
