//! A standard order and polarity for a set's columns, so that copies of one table share their rows.
//!
//! Columns that these counts cannot tell apart keep their order, which only costs a second search.

use circ2lp_aig::set_bits;

use crate::{PointSet, Row};

/// Leads from a set to its standard form, and from that form's rows back.
pub(crate) struct Renaming {
    /// The set's column for each standard one.
    sources: Vec<usize>,
    /// The set's columns that are negated.
    negated: u32,
}

impl Renaming {
    pub(crate) fn of(set: &PointSet) -> Self {
        let columns = set.columns();
        let mut profiles = vec![[[0usize; crate::MAX_COLUMNS + 1]; 2]; columns];
        // For each column and value, how many points have each number of neighbours. No renaming changes these.
        for point in set.points() {
            let neighbours = (0..columns).filter(|column| set.contains(point ^ 1 << column)).count();
            for (column, sides) in profiles.iter_mut().enumerate() {
                sides[(point >> column & 1) as usize][neighbours] += 1;
            }
        }
        let mut negated = 0;
        for (column, sides) in profiles.iter_mut().enumerate().filter(|(_, sides)| sides[0] < sides[1]) {
            sides.reverse();
            negated |= 1 << column;
        }
        let mut together = vec![vec![0usize; columns]; columns];
        for ones in set.points().map(|point| set_bits(point ^ negated)) {
            for first in ones.clone() {
                for second in ones.clone() {
                    together[first][second] += 1;
                }
            }
        }
        for counts in &mut together {
            counts.sort_unstable();
        }
        let mut sources: Vec<usize> = (0..columns).collect();
        sources.sort_by_key(|&column| (&profiles[column], &together[column]));
        Self { sources, negated }
    }

    pub(crate) fn standard(&self, set: &PointSet) -> PointSet {
        let original = |point| set_bits(point).fold(self.negated, |bits, column| bits ^ 1 << self.sources[column]);
        PointSet::from_fn(set.columns(), |point| set.contains(original(point)))
    }

    /// A row of the standard form, over the set's own columns.
    pub(crate) fn restore(&self, standard: &Row) -> Row {
        let mut row = standard.clone();
        for (&column, &coefficient) in self.sources.iter().zip(&standard.coefficients) {
            if self.negated >> column & 1 == 1 {
                row.coefficients[column] = -coefficient;
                row.rhs -= coefficient;
            } else {
                row.coefficients[column] = coefficient;
            }
        }
        row
    }
}
