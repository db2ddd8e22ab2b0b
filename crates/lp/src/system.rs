//! Rows as a stream, so that an LP can be counted or written without being stored.

use std::ops::ControlFlow;

use circ2lp_names::NameTable;
use circ2lp_source::{Context, Result};

use crate::{Blocks, Column, Row, RowTag, Sense};

/// Receives rows, and may stop the stream.
pub type RowVisitor<'a> = dyn FnMut(Row<'_>) -> ControlFlow<()> + 'a;

/// Rows over columns in [0, 1], unless [`System::upper`] says otherwise.
///
/// Names are unique, and safe for every solver: see [`crate::push_escaped`].
pub trait System: Sync {
    /// The number of columns.
    fn column_count(&self) -> usize;

    /// A column's upper bound. Only a model for integer solvers has any above 1, and only LP and MPS files carry those.
    fn upper(&self, _column: Column) -> i64 {
        1
    }

    /// Appends a column's name.
    fn push_column_name(&self, column: Column, name: &mut String);

    /// Appends the name of the row with this tag.
    fn push_row_name(&self, tag: RowTag, name: &mut String);

    /// Streams the rows, the same on every call.
    fn try_for_each_row(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()>;

    /// The same rows in a form that is faster to write, if there is one.
    fn as_blocks(&self) -> Option<&dyn Blocks> {
        None
    }

    /// Streams all the rows.
    fn for_each_row(&self, visit: &mut dyn FnMut(Row<'_>)) {
        let _never_stopped = self.try_for_each_row(&mut |row| {
            visit(row);
            ControlFlow::Continue(())
        });
    }

    /// The same, unless the context stops the work.
    fn for_each_row_within(&self, context: &Context, visit: &mut dyn FnMut(Row<'_>)) -> Result<()> {
        const ROWS_PER_CHECK: usize = 1 << 12;
        let mut count: usize = 0;
        let streamed = self.try_for_each_row(&mut |row| {
            visit(row);
            count += 1;
            let must_stop = count.is_multiple_of(ROWS_PER_CHECK) && context.interruption().is_some();
            if must_stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if streamed.is_break() { context.check() } else { Ok(()) }
    }

    /// Counts the rows.
    fn size(&self) -> Size {
        let mut size = Size { columns: self.column_count() as u64, ..Size::default() };
        self.for_each_row(&mut |row| size.count(&row));
        size
    }

    /// A column's name.
    fn column_name(&self, column: Column) -> String {
        let mut name = String::new();
        self.push_column_name(column, &mut name);
        name
    }

    /// The columns, to be found by name.
    fn column_table(&self) -> NameTable {
        let mut table = NameTable::default();
        let mut name = String::new();
        for column in 0..self.column_count() {
            name.clear();
            self.push_column_name(column as Column, &mut name);
            assert_eq!(table.intern(&name), column, "two columns are named {name}");
        }
        table
    }

    /// The name of the row with this tag.
    fn row_name(&self, tag: RowTag) -> String {
        let mut name = String::new();
        self.push_row_name(tag, &mut name);
        name
    }
}

/// How large a system is. Bounds are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    /// Rows with `<=` or `>=`.
    pub inequalities: u64,
    /// Rows with `=`.
    pub equations: u64,
    /// Variables.
    pub columns: u64,
    /// Terms over all rows.
    pub nonzeros: u64,
}

impl Size {
    /// Adds one row to the totals.
    #[inline]
    pub fn count(&mut self, row: &Row<'_>) {
        self.count_copies(row, 1);
    }

    #[inline]
    pub(crate) fn count_copies(&mut self, row: &Row<'_>, copies: u64) {
        *if row.sense == Sense::Equal { &mut self.equations } else { &mut self.inequalities } += copies;
        self.nonzeros += copies * row.terms.len() as u64;
    }

    pub(crate) fn add_rows(&mut self, other: Self) {
        self.inequalities += other.inequalities;
        self.equations += other.equations;
        self.nonzeros += other.nonzeros;
    }

    /// Inequalities plus equations.
    pub fn rows(&self) -> u64 {
        self.inequalities + self.equations
    }
}
