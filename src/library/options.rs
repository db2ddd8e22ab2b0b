//! The encoding and the question.

use circ2lp_design::Recipe;
use circ2lp_lp::Goal;
use circ2lp_source::Source;

/// The rows for a circuit. Under both, any 0/1 input forces every other column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Four inequalities for each AND or OR gate.
    #[default]
    Valiant,
    /// As few rows as possible.
    Compact,
}

/// How to build an LP. Each method is the command line's option of that name, and takes the same
/// text; [`Circuit::encode`](super::Circuit::encode) reports any mistake in it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options(pub(super) Recipe);

impl Options {
    /// Valiant's rows, with a zero objective.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the rows.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.0.encoding = match encoding {
            Encoding::Valiant => circ2lp_design::Encoding::Valiant,
            Encoding::Compact => circ2lp_design::Encoding::Compact,
        };
        self
    }

    /// Steers the inputs by the objective, to `"0110"` or to `"a=5,b=0x1f,cin=1"`. Repeatable.
    pub fn input(mut self, values: &str) -> Self {
        self.0.question.input.push(Source::new("input", values));
        self
    }

    /// Fixes the inputs by their bounds instead.
    pub fn fix(mut self) -> Self {
        self.0.question.fix = true;
        self
    }

    /// Constrains nets or buses, as in `"s=200,cout=0"`. Repeatable.
    pub fn set(mut self, values: &str) -> Self {
        self.0.question.set.push(Source::new("set", values));
        self
    }

    /// Maximises an expression such as `"3*f - 2*cout + ones(a)"`, in place of any earlier one.
    pub fn maximize(mut self, expression: &str) -> Self {
        self.0.question.objective = Some((Goal::Maximize, Source::new("maximize", expression)));
        self
    }

    /// Minimises such an expression, in place of any earlier one.
    pub fn minimize(mut self, expression: &str) -> Self {
        self.0.question.objective = Some((Goal::Minimize, Source::new("minimize", expression)));
        self
    }

    /// Declares the columns binary.
    pub fn integer(mut self) -> Self {
        self.0.question.integer = true;
        self
    }
}
