//! An LP as arrays, for a solver in the same process, and the way back from its vector.

use std::collections::TryReserveError;
use std::ops::ControlFlow;

use circ2lp_certify::Claim;
use circ2lp_encode::Signal;
use circ2lp_lp::{Column, Goal, Row, Sense, Size, to_float};
use circ2lp_source::{Diagnostic, ErrorKind};

use super::Lp;
use crate::{Context, Result, Verdict};

/// Optimise `objective · x`, where `row_lower ≤ A x ≤ row_upper` and `column_lower ≤ x ≤ column_upper`.
///
/// `A` is in compressed sparse rows. Rows and columns are in the order of an MPS file.
///
/// ```
/// use circ2lp::{Circuit, Context, Options};
///
/// let lp = Circuit::parse("input a b\noutput y\ny = a & !b")?.encode(&Options::new().maximize("y"))?;
/// let matrix = lp.matrix(&Context::new())?;
/// assert_eq!(lp.column_names(), ["a", "b", "y"]);
/// assert_eq!((matrix.objective, matrix.row_lower.len()), (vec![0.0, 0.0, 1.0], 4));
///
/// assert!(lp.check_values(&[1.0, 1e-9, 0.999_999_9], &Context::new())?.is_ok());
/// assert!(!lp.check_values(&[1.0, 1.0, 1.0], &Context::new())?.is_ok());
/// # Ok::<(), circ2lp::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Matrix {
    /// Row `i` has the terms from `row_starts[i]` up to `row_starts[i + 1]`.
    pub row_starts: Vec<usize>,
    /// Each term's column. A row has none twice, and has them in any order.
    pub columns: Vec<u32>,
    /// Each term's coefficient, an integer.
    pub coefficients: Vec<f64>,
    /// An integer, or minus infinity.
    pub row_lower: Vec<f64>,
    /// An integer, or infinity.
    pub row_upper: Vec<f64>,
    /// 0, or 1 for a column that is fixed there.
    pub column_lower: Vec<f64>,
    /// 1, or 0 for a column that is fixed there. Under [`Encoding::Milp`](crate::Encoding::Milp) it may be larger.
    pub column_upper: Vec<f64>,
    /// The float nearest to each column's weight. A constant is the weight of a fixed column.
    pub objective: Vec<f64>,
    /// Whether larger is better.
    pub maximize: bool,
    /// Whether every column is an integer.
    pub integer: bool,
}

/// Where an LP holds a net's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Net {
    /// In this column.
    Column(usize),
    /// In one minus this column.
    Negated(usize),
    /// Nowhere: it is the same for every input.
    Constant(bool),
}

impl Matrix {
    fn reserve(&mut self, size: Size) -> Result<(), TryReserveError> {
        let [rows, terms] = [size.rows(), size.nonzeros].map(|count| count.try_into().unwrap_or(usize::MAX));
        self.coefficients.try_reserve_exact(terms)?;
        self.columns.try_reserve_exact(terms)?;
        self.row_lower.try_reserve_exact(rows)?;
        self.row_upper.try_reserve_exact(rows)?;
        self.row_starts.try_reserve_exact(rows + 1)
    }

    fn push(&mut self, row: Row<'_>) {
        self.columns.extend(row.terms.iter().map(|term| term.column));
        self.coefficients.extend(row.terms.iter().map(|term| f64::from(term.coefficient)));
        self.row_starts.push(self.columns.len());
        self.row_lower.push(if row.sense == Sense::AtMost { f64::NEG_INFINITY } else { row.rhs as f64 });
        self.row_upper.push(if row.sense == Sense::AtLeast { f64::INFINITY } else { row.rhs as f64 });
    }
}

impl Lp {
    /// The whole LP in memory. [`Self::cautions`] apply to it.
    ///
    /// # Errors
    /// If a weight is larger than any float, memory is refused, or the context stops it.
    pub fn matrix(&self, context: &Context) -> Result<Matrix> {
        const ROWS_PER_REPORT: usize = 1 << 12;
        self.refuse_infinite_weights()?;
        let model = self.written();
        let size = model.system.size();
        let columns = model.system.column_count();
        let mut matrix = Matrix {
            row_starts: vec![0],
            column_lower: vec![0.0; columns],
            column_upper: (0..columns as Column).map(|column| model.system.upper(column) as f64).collect(),
            objective: vec![0.0; columns],
            maximize: self.objective.goal == Goal::Maximize,
            integer: self.integer,
            ..Matrix::default()
        };
        if matrix.reserve(size).is_err() {
            let error = Diagnostic::error(format!("there is no memory for a matrix of {} terms", size.nonzeros));
            return Err(error.kind(ErrorKind::Limit).help("write it to a file, which streams the rows").into());
        }
        for &(column, value) in model.fixed {
            matrix.column_lower[column as usize] = value.into();
            matrix.column_upper[column as usize] = value.into();
        }
        for (column, weight) in model.objective.terms() {
            matrix.objective[*column as usize] = to_float(weight);
        }
        let (progress, mut going) = (context.inner.progress("building the matrix", size.rows()), Ok(()));
        _ = model.system.try_for_each_row(&mut |row| {
            matrix.push(row);
            if matrix.row_lower.len().is_multiple_of(ROWS_PER_REPORT) {
                going = progress.advance(ROWS_PER_REPORT as u64);
            }
            if going.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        going?;
        Ok(matrix)
    }

    /// The columns as an LP or MPS file names them. The inputs come first, in declared order.
    pub fn column_names(&self) -> Vec<String> {
        let system = self.written().system;
        (0..system.column_count() as Column).map(|column| system.column_name(column)).collect()
    }

    /// The rows as such a file names them.
    pub fn row_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        let system = self.written().system;
        system.for_each_row(&mut |row| names.push(system.row_name(row.tag)));
        names
    }

    /// The inputs, the outputs with a program's fault bit, and every other named net that the LP holds.
    /// A name may come twice, with the same value.
    pub fn nets(&self) -> impl Iterator<Item = (&str, Net)> {
        let net = |(name, signal)| match signal {
            Signal::Column { column, negated: false } => (name, Net::Column(column as usize)),
            Signal::Column { column, negated: true } => (name, Net::Negated(column as usize)),
            Signal::Constant(value) => (name, Net::Constant(value)),
        };
        self.written_signals().map(net)
    }

    /// Verifies a solver's value for each column of the [`Matrix`]: an exact point within 10⁻⁵ of them
    /// must satisfy every row. It is called optimal only where that can be proved without a search.
    ///
    /// # Errors
    /// If there is not one value for each column, or the context stops it.
    pub fn check_values(&self, values: &[f64], context: &Context) -> Result<Verdict> {
        let (given, columns) = (values.len(), self.written().system.column_count());
        if given != columns {
            let error = Diagnostic::error(format!("expected a value for each of {columns} columns, but found {given}"));
            return Err(error.help("give the solver's vector for this very LP").into());
        }
        context.run(|context| {
            if let Some(milp) = &self.milp {
                return self.judge_milp_values(milp, values, context);
            }
            self.judge(None, context, |instance, _| {
                let answer = instance.verify(Claim::Solution(values.to_vec()), &instance.propagate(context), context);
                context.check()?;
                Ok(answer)
            })
        })
    }
}
