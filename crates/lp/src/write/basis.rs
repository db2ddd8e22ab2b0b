//! An optimal basis at a 0/1 point, for starting another solver at the answer.
//!
//! Every column sits at the bound that is its value, and every slack is basic, except that each row
//! with a multiplier trades places with the column that it forces. With d = 0 there are none.

use std::io::{self, Write};

use bitvec::prelude::BitSlice;
use hashbrown::HashSet;

use crate::{Column, Matrix, PLACEHOLDER_ROW, Sense, System};

// HiGHS's codes.
const LOWER: u8 = 0;
const BASIC: u8 = 1;
const UPPER: u8 = 2;

/// A basis of a system. Its writers need a buffer.
pub struct Basis<'a> {
    /// Gives the names.
    pub system: &'a dyn System,
    /// The system's rows.
    pub matrix: &'a Matrix,
    /// Each column's value.
    pub point: &'a BitSlice,
    /// The position of each tight row, and the column that is basic in its place.
    pub pivots: Vec<(usize, Column)>,
}

impl Basis<'_> {
    /// Writes the MPS basis format, which CLP and CBC read.
    pub fn write_mps(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "NAME basis")?;
        for &(row, column) in &self.pivots {
            let kind = if self.is_lower_bound(row) { "XL" } else { "XU" };
            writeln!(out, " {kind} {:<8}  {}", self.system.column_name(column), self.row_name(row))?;
        }
        let basic = self.basic_columns();
        for column in self.point.iter_ones().map(|column| column as Column).filter(|column| !basic.contains(column)) {
            // CLP passes over a line that lacks the second name, which has no meaning here.
            writeln!(out, " UL {:<8}  _dummy_", self.system.column_name(column))?;
        }
        writeln!(out, "ENDATA")
    }

    /// Writes the format of HiGHS 1.12 and later. `order` is how it numbers the columns of the model's file.
    pub fn write_highs(&self, order: &[Column], out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "HiGHS_basis_file v2\nValid\n# Columns {}", order.len())?;
        for (&column, status) in order.iter().zip(self.column_statuses(order)) {
            writeln!(out, "{} {status}", self.system.column_name(column))?;
        }
        let rows = self.row_statuses();
        writeln!(out, "# Rows {}", rows.len())?;
        for (row, status) in rows.into_iter().enumerate() {
            let name = if row < self.matrix.row_count() { self.row_name(row) } else { PLACEHOLDER_ROW.to_owned() };
            writeln!(out, "{name} {status}")?;
        }
        Ok(())
    }

    /// Writes the format of earlier versions, which has no names.
    pub fn write_highs_v1(&self, order: &[Column], out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "HiGHS v1\nValid")?;
        for (heading, statuses) in [("Columns", self.column_statuses(order)), ("Rows", self.row_statuses())] {
            writeln!(out, "# {heading} {}", statuses.len())?;
            statuses.iter().try_for_each(|status| write!(out, "{status} "))?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn column_statuses(&self, order: &[Column]) -> Vec<u8> {
        let basic = self.basic_columns();
        let bound = |column: Column| if self.point[column as usize] { UPPER } else { LOWER };
        order.iter().map(|&column| if basic.contains(&column) { BASIC } else { bound(column) }).collect()
    }

    /// With the placeholder's, if there is no row.
    fn row_statuses(&self) -> Vec<u8> {
        let mut statuses = vec![BASIC; self.matrix.row_count().max(1)];
        for &(row, _) in &self.pivots {
            statuses[row] = if self.is_lower_bound(row) { LOWER } else { UPPER };
        }
        statuses
    }

    fn basic_columns(&self) -> HashSet<Column> {
        self.pivots.iter().map(|&(_, column)| column).collect()
    }

    fn is_lower_bound(&self, row: usize) -> bool {
        self.matrix.row(row).sense != Sense::AtMost
    }

    fn row_name(&self, row: usize) -> String {
        self.system.row_name(self.matrix.row(row).tag)
    }
}
