//! Exact bound propagation: what the rows force once some columns are fixed at 0 or 1.
//!
//! Columns are continuous, so nothing is rounded: `2y <= 1` does not force `y = 0`. A row forces
//! only when its least possible left side already equals its right side, and then it forces
//! every open column in it. That is the step of the paper's induction.

use bitvec::prelude::BitVec;
use circ2lp_source::Context;

use crate::{Column, Matrix, Occurrences};

/// The slack of the half of an inequality that is not there.
const UNLIMITED: i64 = i64::MAX / 2;

/// Why propagation did not come to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// No point of the cube satisfies the row at this position, with the fixed columns.
    Conflict(usize),
    /// The context has stopped it.
    Interrupted,
}

/// What propagation found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forced {
    /// Each column's value; `None` where the rows leave it open.
    pub values: Vec<Option<bool>>,
    /// The columns that rows forced, in order, each with the position of that row.
    pub trail: Vec<(Column, u32)>,
}

impl Forced {
    /// The whole point, or the first column that is open.
    pub fn point(&self) -> Result<BitVec, Column> {
        self.values.iter().enumerate().map(|(column, value)| value.ok_or(column as Column)).collect()
    }
}

/// Propagates through one matrix, in time linear in its non-zeros for each call.
#[derive(Debug)]
pub struct Propagator<'a> {
    matrix: &'a Matrix,
    occurrences: Occurrences,
    /// For each row read as `<=` and as `>=`, how far its left side can still move.
    slacks: Vec<[i64; 2]>,
}

impl<'a> Propagator<'a> {
    /// Indexes the rows by column.
    pub fn new(matrix: &'a Matrix) -> Self {
        Self::within(matrix, &Context::default()).expect("nothing stops that context")
    }

    /// The same, unless the context stops the work.
    pub fn within(matrix: &'a Matrix, context: &Context) -> circ2lp_source::Result<Self> {
        let mut slacks = Vec::with_capacity(matrix.row_count());
        for row in matrix.rows() {
            context.poll(slacks.len())?;
            let mut slack = [UNLIMITED; 2];
            for &sign in row.sense.signs() {
                let least: i64 = row.terms.iter().map(|term| (sign * i64::from(term.coefficient)).min(0)).sum();
                slack[usize::from(sign < 0)] =
                    (sign.saturating_mul(row.rhs).saturating_sub(least)).clamp(-1, UNLIMITED);
            }
            slacks.push(slack);
        }
        Ok(Self { matrix, occurrences: Occurrences::new(matrix, context)?, slacks })
    }

    /// The rows.
    pub fn matrix(&self) -> &'a Matrix {
        self.matrix
    }

    /// The rows by column.
    pub fn occurrences(&self) -> &Occurrences {
        &self.occurrences
    }

    /// Fixes distinct columns and follows the rows. If every column ends up with a value, that
    /// point satisfies every row and is the only one that does.
    pub fn propagate(&self, fixed: impl IntoIterator<Item = (Column, bool)>) -> Result<Forced, Halt> {
        self.propagate_within(fixed, &Context::default())
    }

    /// The same, unless the context stops the work.
    pub fn propagate_within(
        &self,
        fixed: impl IntoIterator<Item = (Column, bool)>,
        context: &Context,
    ) -> Result<Forced, Halt> {
        let mut state = State {
            slacks: self.slacks.clone(),
            values: vec![None; self.matrix.column_count()],
            revisit: Vec::new(),
            sweep: 0,
        };
        for (column, value) in fixed {
            state.assign(&self.occurrences, column, value)?;
        }
        // Rows mostly come in forcing order, so one sweep does nearly all, and stays in cache.
        let mut trail = Vec::with_capacity(state.values.len());
        let mut visits = 0;
        while let Some(row) = state.next_row() {
            context.poll(visits).map_err(|_| Halt::Interrupted)?;
            visits += 1;
            for (side, slack) in state.slacks[row].into_iter().enumerate() {
                if slack < 0 {
                    return Err(Halt::Conflict(row));
                }
                if slack > 0 {
                    continue;
                }
                for term in self.matrix.row(row).terms {
                    if state.values[term.column as usize].is_none() {
                        state.assign(&self.occurrences, term.column, (term.coefficient < 0) == (side == 0))?;
                        trail.push((term.column, row as u32));
                    }
                }
            }
        }
        Ok(Forced { values: state.values, trail })
    }
}

struct State {
    slacks: Vec<[i64; 2]>,
    values: Vec<Option<bool>>,
    /// Rows behind the sweep that have become tight since it passed them.
    revisit: Vec<u32>,
    sweep: usize,
}

impl State {
    #[inline]
    fn next_row(&mut self) -> Option<usize> {
        if let Some(row) = self.revisit.pop() {
            return Some(row as usize);
        }
        self.sweep += 1;
        (self.sweep <= self.slacks.len()).then_some(self.sweep - 1)
    }

    #[inline]
    fn assign(&mut self, occurrences: &Occurrences, column: Column, value: bool) -> Result<(), Halt> {
        self.values[column as usize] = Some(value);
        for occurrence in occurrences.of(column) {
            let row = occurrence.row as usize;
            let slack = &mut self.slacks[row][usize::from((occurrence.coefficient > 0) != value)];
            *slack -= i64::from(occurrence.coefficient).abs();
            if *slack < 0 {
                return Err(Halt::Conflict(row));
            }
            if row < self.sweep && *slack == 0 {
                self.revisit.push(occurrence.row);
            }
        }
        Ok(())
    }
}
