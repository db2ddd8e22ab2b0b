//! Rows held in memory, by row and by column.

use circ2lp_source::{Context, Result};

use crate::{Column, Row, RowTag, Sense, System, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Header {
    tag: RowTag,
    rhs: i64,
    end: usize,
    sense: Sense,
}

/// Stored rows, numbered from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matrix {
    column_count: usize,
    headers: Vec<Header>,
    terms: Vec<Term>,
}

impl Matrix {
    /// No rows yet.
    pub fn new(column_count: usize) -> Self {
        Self { column_count, ..Self::default() }
    }

    /// All the rows of a system.
    pub fn of(system: &dyn System) -> Self {
        let mut matrix = Self::new(system.column_count());
        system.for_each_row(&mut |row| matrix.push(row));
        matrix
    }

    /// Appends a row, and any columns that are new in it.
    pub fn push(&mut self, row: Row<'_>) {
        for term in row.terms {
            self.column_count = self.column_count.max(term.column as usize + 1);
        }
        self.terms.extend_from_slice(row.terms);
        self.headers.push(Header { tag: row.tag, rhs: row.rhs, end: self.terms.len(), sense: row.sense });
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.column_count
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.headers.len()
    }

    /// The number of terms over all rows.
    pub fn nonzeros(&self) -> usize {
        self.terms.len()
    }

    /// One row.
    #[inline]
    pub fn row(&self, index: usize) -> Row<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.headers[before].end);
        let Header { tag, rhs, end, sense } = self.headers[index];
        Row { tag, terms: &self.terms[start..end], sense, rhs }
    }

    /// All the rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.row_count()).map(|index| self.row(index))
    }
}

/// A column's coefficient in one row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Occurrence {
    /// The row's position.
    pub row: u32,
    /// The coefficient.
    pub coefficient: i32,
}

/// For each column, the rows that hold it.
#[derive(Clone, Debug)]
pub struct Occurrences {
    starts: Vec<usize>,
    entries: Vec<Occurrence>,
}

impl Occurrences {
    pub(crate) fn new(matrix: &Matrix, context: &Context) -> Result<Self> {
        // Shifted by one, so that filling a column moves its cursor onto the next one's start.
        let mut starts = vec![0; matrix.column_count + 2];
        for term in matrix.terms.iter() {
            starts[term.column as usize + 2] += 1;
        }
        for column in 2..starts.len() {
            starts[column] += starts[column - 1];
        }
        let mut entries = vec![Occurrence::default(); matrix.nonzeros()];
        for (row, position) in matrix.rows().zip(0..) {
            context.poll(position as usize)?;
            for term in row.terms {
                let cursor = &mut starts[term.column as usize + 1];
                entries[*cursor] = Occurrence { row: position, coefficient: term.coefficient };
                *cursor += 1;
            }
        }
        Ok(Self { starts, entries })
    }

    /// One column's rows, in order.
    #[inline]
    pub fn of(&self, column: Column) -> &[Occurrence] {
        &self.entries[self.starts[column as usize]..self.starts[column as usize + 1]]
    }
}
