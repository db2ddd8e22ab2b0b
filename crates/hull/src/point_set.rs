//! A set of 0/1 points, as a truth table.

use circ2lp_aig::{Word, variable_word};

/// The most columns that a set can have.
pub const MAX_COLUMNS: usize = 20;

/// A set of corners of the unit cube. Column `i` is bit `i` of a point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PointSet {
    columns: usize,
    /// Bits beyond the last point are 0.
    words: Vec<u64>,
}

impl PointSet {
    /// The points that pass a test.
    ///
    /// # Panics
    /// With more than [`MAX_COLUMNS`] columns.
    pub fn from_fn(columns: usize, mut contains: impl FnMut(u32) -> bool) -> Self {
        assert!(columns <= MAX_COLUMNS, "a set of points has at most {MAX_COLUMNS} columns");
        let mut words = vec![0; (1usize << columns).div_ceil(64)];
        for point in 0..1u32 << columns {
            words[point as usize / 64] |= u64::from(contains(point)) << (point % 64);
        }
        Self { columns, words }
    }

    /// The points where a truth table is 1.
    ///
    /// # Panics
    /// With more than [`MAX_COLUMNS`] columns, or too few words for them.
    pub fn from_words(columns: usize, words: &[u64]) -> Self {
        Self::from_fn(columns, |point| words[point as usize / 64].at(point as usize % 64))
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Whether a corner of the cube is in the set.
    #[inline]
    pub fn contains(&self, point: u32) -> bool {
        self.words[point as usize / 64].at(point as usize % 64)
    }

    /// The points in rising order.
    pub fn points(&self) -> impl Iterator<Item = u32> + Clone {
        (0..=self.all_columns()).filter(|&point| self.contains(point))
    }

    /// The other corners in rising order.
    pub(crate) fn outsiders(&self) -> impl Iterator<Item = u32> + Clone {
        (0..=self.all_columns()).filter(|&point| !self.contains(point))
    }

    /// A bit for each column.
    pub(crate) fn all_columns(&self) -> u32 {
        (1 << self.columns) - 1
    }

    /// Whether a point of the set agrees with `corner` outside the `free` columns.
    pub(crate) fn meets(&self, corner: u32, free: u32, steps: &mut usize) -> bool {
        const WORD_COLUMNS: usize = 6;
        let mut lanes = !0;
        for column in (0..WORD_COLUMNS).filter(|column| free >> column & 1 == 0) {
            lanes &= variable_word(column, 0).negated_if(corner >> column & 1 == 0);
        }
        *steps += 2 * WORD_COLUMNS;
        subcube(corner >> WORD_COLUMNS, free >> WORD_COLUMNS).any(|word| {
            *steps += 1;
            self.words[word as usize] & lanes != 0
        })
    }
}

/// The points that agree with `corner` outside the `free` columns.
pub(crate) fn subcube(corner: u32, free: u32) -> impl Iterator<Item = u32> {
    let subsets = std::iter::successors(Some(free), move |&subset| Some(subset.checked_sub(1)? & free));
    subsets.map(move |subset| corner & !free | subset)
}
