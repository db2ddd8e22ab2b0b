//! A solver's answer before anything is believed.

/// What a solver says.
#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    /// These values are optimal.
    Optimal(Vec<f64>),
    /// These values are a solution, of which nothing more is said.
    Solution(Vec<f64>),
    /// Time ran out, perhaps with values worth trying.
    OutOfTime(Option<Vec<f64>>),
    /// There is no solution.
    Infeasible,
    /// It gave up, in these words.
    Failed(String),
}
