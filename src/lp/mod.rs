//! A circuit's rows with a question put to them: the LP that is written or solved.

mod clauses;
mod direct;
mod encode;
mod map;
mod matrix;
mod milp;
mod numerics;
mod question;
mod rows;
mod stats;
mod write;

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_certify::LpView;
use circ2lp_encode::{Formulation, Signal};
use circ2lp_lp::{Column, Model, Objective, Rational};
use circ2lp_milp::Milp;
use circ2lp_source::{Diagnostic, listed};

pub(crate) use self::encode::steering_weight;
pub use self::matrix::{Matrix, Net};
pub(crate) use self::milp::needs_forced_columns;
pub(crate) use self::rows::{ONE, REQUIRE, Rows, SET};
pub use self::stats::{LineCost, LoopRounds, Size, Stats};
pub use self::write::{BasisFormat, Format};
use crate::power::Term;
use crate::question::ParsedQuestion;
use crate::{Circuit, Result};

/// A circuit's LP, with its objective and constraints.
///
/// ```
/// use circ2lp::{Circuit, Format, Options};
///
/// let lp = Circuit::parse("input a b\noutput y\ny = a & !b")?.encode(&Options::new())?;
/// assert_eq!((lp.rows(), lp.columns()), (4, 3));
///
/// let mut text = Vec::new();
/// lp.write(Format::Lp, &mut text)?;
/// assert!(String::from_utf8(text)?.contains("y.1: a - b - y <= 0"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Lp {
    /// The circuit as the user wrote it, followed by the question's gates. Answers are checked against this.
    pub(crate) source: Circuit,
    /// The same after `--optimize`.
    pub(crate) optimized: Circuit,
    /// Under `--encoding milp` these are Valiant's, and serve only to verify answers.
    pub(crate) rows: Rows,
    pub(crate) milp: Option<Box<Milp>>,
    pub(crate) question: ParsedQuestion,
    /// The power terms that it names.
    pub(crate) terms: Vec<Term>,
    /// Where the LP holds each of the question's nets.
    pub(crate) signals: Vec<Signal>,
    pub(crate) objective: Objective,
    pub(crate) fixed: Vec<(Column, bool)>,
    pub(crate) integer: bool,
    /// How many of the first columns are inputs.
    pub(crate) input_count: usize,
    /// The input that the objective pulls towards, or that the bounds fix.
    pub(crate) input: Option<BitVec>,
    /// The paper's w: its position among the outputs, and its column.
    pub(crate) output: Option<(usize, Column)>,
    /// The paper's d.
    pub(crate) weight: Rational,
    warnings: Vec<String>,
}

impl Lp {
    /// The number of inequalities and equations.
    pub fn rows(&self) -> u64 {
        self.written().system.size().rows()
    }

    /// The number of variables.
    pub fn columns(&self) -> u64 {
        self.written().system.column_count() as u64
    }

    /// The circuit whose inputs and outputs the LP has. For a question about switching it is two copies of the user's.
    pub fn circuit(&self) -> &Circuit {
        &self.source
    }

    /// The warnings from building it, and its [`cautions`](Self::cautions).
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.iter().cloned().chain(self.cautions().iter().map(ToString::to_string)).collect()
    }

    /// The rows that force every column from the inputs.
    pub(crate) fn model(&self) -> Model<'_> {
        Model {
            name: self.source.model_name(),
            system: &self.rows,
            objective: &self.objective,
            fixed: &self.fixed,
            integer: self.integer,
            output: self.output.map(|(_, column)| column),
        }
    }

    /// The same with the way from an input to its point.
    pub(crate) fn view(&self) -> LpView<'_> {
        let point_at = |input: &BitSlice| {
            let mut point = self.formulation().point(input);
            if self.rows.has_one {
                point.push(true);
            }
            point
        };
        let for_solvers = self.milp.is_some().then(|| self.written());
        LpView { model: self.model(), for_solvers, inputs: self.input_count, point_at: Box::new(point_at) }
    }

    /// The rows without the question's.
    pub(crate) fn formulation(&self) -> &dyn Formulation {
        self.rows.formulation()
    }

    /// Whether the objective, and not the bounds, holds the inputs at [`Self::input`].
    pub(crate) fn is_steered(&self) -> bool {
        self.input.as_ref().is_some_and(|input| !input.is_empty()) && !self.has_fixed_inputs()
    }

    pub(crate) fn has_fixed_inputs(&self) -> bool {
        self.fixed.first().is_some_and(|&(column, _)| (column as usize) < self.input_count)
    }

    /// Whether `--set` or `--require` has added rows.
    pub(crate) fn has_constraints(&self) -> bool {
        self.rows.of_question.row_count() > self.rows.implied_count
    }

    /// The column of the paper's w.
    pub(crate) fn output(&self) -> Result<Column> {
        self.output.map(|(_, column)| column).ok_or_else(|| {
            let outputs = self.formulation().outputs();
            let names = listed(outputs.iter().map(|&(name, _)| name));
            let error = Diagnostic::error(format!("one output must be w, and there are {}", outputs.len()));
            error.help(format!("choose it with --output; the outputs are {names}")).into()
        })
    }
}

// Nothing in it changes but caches, whose entries appear whole or not at all.
impl UnwindSafe for Lp {}
impl RefUnwindSafe for Lp {}

impl fmt::Debug for Lp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lp").field("columns", &self.columns()).finish_non_exhaustive()
    }
}
