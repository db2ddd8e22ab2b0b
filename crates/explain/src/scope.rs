//! Which columns are shown: all of them, or the cone of one.

use std::collections::BTreeSet;
use std::ops::Range;

use circ2lp_encode::{CircuitLp, Formulation};
use circ2lp_lp::{Column, Matrix, Row};

/// A circuit of up to this many columns is always shown whole, and a cone that is chosen for the user is no larger.
const COMFORTABLE: usize = 80;

/// An LP's rows, by the column that they force.
pub(crate) struct Blocks {
    rows: Matrix,
    ranges: Vec<Range<usize>>,
}

impl Blocks {
    pub(crate) fn of(lp: &CircuitLp) -> Self {
        let rows = Matrix::of(lp);
        let mut ranges = vec![0..0; rows.column_count()];
        for (index, row) in rows.rows().enumerate() {
            let range = &mut ranges[circ2lp_lp::block_of(row.tag).0 as usize];
            *range = index - range.len()..index + 1;
        }
        Self { rows, ranges }
    }

    pub(crate) fn rows(&self, column: Column) -> impl Iterator<Item = Row<'_>> {
        self.ranges[column as usize].clone().map(|index| self.rows.row(index))
    }

    /// The earlier columns in a column's rows.
    pub(crate) fn reads(&self, column: Column) -> BTreeSet<Column> {
        self.rows(column).flat_map(|row| row.terms).map(|term| term.column).filter(|&other| other != column).collect()
    }

    /// A column and all that it depends on, unless they are more than `limit`.
    fn cone(&self, root: Column, limit: usize) -> Option<Vec<Column>> {
        let (mut cone, mut pending) = (Vec::new(), BTreeSet::from([root]));
        while let Some(column) = pending.pop_last() {
            cone.push(column);
            pending.extend(self.reads(column));
            if cone.len() + pending.len() > limit {
                return None;
            }
        }
        cone.reverse();
        Some(cone)
    }

    /// A comfortable cone within one that is not.
    fn part_of_cone(&self, mut root: Column) -> Vec<Column> {
        loop {
            let reads = self.reads(root);
            match reads.iter().rfind(|&&column| self.cone(column, COMFORTABLE).is_none()) {
                Some(&too_large) => root = too_large,
                None => return self.largest_cone(reads, COMFORTABLE).unwrap_or_else(|| vec![root]),
            }
        }
    }

    fn largest_cone(&self, roots: impl IntoIterator<Item = Column>, limit: usize) -> Option<Vec<Column>> {
        roots.into_iter().filter_map(|root| self.cone(root, limit)).max_by_key(Vec::len)
    }
}

/// The columns to show, rising. Unless they are all, the last is the root of a cone.
pub(crate) fn choose(lp: &CircuitLp, blocks: &Blocks, output: Option<Column>, limit: usize) -> Vec<Column> {
    let count = blocks.ranges.len();
    if count <= COMFORTABLE || count <= limit && output.is_none() {
        return (0..count as Column).collect();
    }
    let roots: Vec<Column> = output.map_or_else(|| lp.outputs().iter().map(|port| port.1).collect(), |w| vec![w]);
    let has_gates = |cone: &Vec<Column>| cone.len() > 2;
    let comfortable = blocks.largest_cone(roots.iter().copied(), COMFORTABLE).filter(has_gates);
    let fitting = comfortable.or_else(|| blocks.largest_cone(roots.iter().copied(), limit));
    fitting.unwrap_or_else(|| blocks.part_of_cone(roots.first().copied().unwrap_or(count as Column - 1)))
}
