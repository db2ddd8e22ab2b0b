//! What solving ends in.

use bitvec::prelude::BitVec;
use circ2lp_lp::{Column, Rational};

use crate::Solver;

/// How far an answer goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The point satisfies every row exactly, and no other is better.
    Optimal,
    /// The point satisfies every row exactly, but a better one may exist.
    Feasible,
    /// No point satisfies the rows.
    Infeasible,
    /// The solver's answer failed verification.
    Unverified,
    /// Time ran out before there was a point.
    TimeLimit,
}

impl Status {
    /// The spelling in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unverified => "unverified",
            Self::TimeLimit => "time-limit",
        }
    }
}

/// A value for every column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Point {
    /// All are 0 or 1.
    Integral(BitVec),
    /// Some are in between.
    Fractional(Vec<Rational>),
}

impl Point {
    /// One column's value.
    pub fn value(&self, column: Column) -> Rational {
        match self {
            Self::Integral(bits) => u8::from(bits[column as usize]).into(),
            Self::Fractional(values) => values[column as usize].clone(),
        }
    }

    /// One column's value, if it is 0 or 1.
    pub fn bit(&self, column: Column) -> Option<bool> {
        let value = self.value(column);
        value.is_int().then(|| value.is_one())
    }

    pub(crate) fn of(values: Vec<Rational>) -> Self {
        if values.iter().all(|value| value.is_zero() || value.is_one()) {
            Self::Integral(values.iter().map(Rational::is_one).collect())
        } else {
            Self::Fractional(values)
        }
    }
}

/// A solver's answer after verification.
#[derive(Clone, Debug)]
pub struct Answer {
    /// How far it goes.
    pub status: Status,
    /// Who gave it; `None` if it was read from a file.
    pub solver: Option<Solver>,
    /// The verified point and its objective, if the status is optimal or feasible.
    pub solution: Option<(Point, Rational)>,
    /// Whether optimality or infeasibility is proved, and does not rest on the solver's word.
    pub proved: bool,
    /// Why it is unverified or infeasible, where that is known.
    pub cause: Option<String>,
}

impl Answer {
    pub(crate) fn bare(status: Status) -> Self {
        Self { status, solver: None, solution: None, proved: false, cause: None }
    }

    /// An answer that failed verification.
    pub fn unverified(cause: impl Into<String>) -> Self {
        Self { cause: Some(cause.into()), ..Self::bare(Status::Unverified) }
    }
}
