//! The exact simplex method, for many objectives in turn over one polytope.
//!
//! A circuit's vertices are so degenerate that the plain method stalls. So each inequality is
//! loosened by its own multiple of an infinitesimal ε, which leaves an optimal basis optimal.

use std::cmp::Reverse;

use circ2lp_lp::Rational;
use circ2lp_source::Result;

use crate::limits::Budget;
use crate::number::Number;
use crate::polytope::{empty, unbounded};
use crate::{Point, Polytope};

/// A linear function, as pairs of a column and its coefficient.
pub(crate) type Objective = Vec<(usize, Rational)>;

/// A form starts with a constant and a multiple of ε, which together are its value.
const VALUE: usize = 2;

/// What a position in a form stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Parameter {
    /// 1, ε or the slack of an equation: it never moves.
    Fixed,
    /// One of the polytope's columns. These are gone once the first vertex is found.
    Free,
    /// The slack of this inequality, which is 0 at the vertex.
    Slack(usize),
}

/// A dictionary at a vertex. Each optimisation starts where the last one ended.
pub(crate) struct Simplex {
    /// Each constraint's slack, then each column, then the objectives in hand, as a linear form in the parameters.
    forms: Vec<Vec<Number>>,
    parameters: Vec<Parameter>,
    constraint_count: usize,
    /// The position in `forms` of the first objective.
    objectives: usize,
    /// Whether the last pivot did not move. The next then follows Bland's rule, which cannot cycle.
    is_stalled: bool,
    budget: Budget,
}

impl Simplex {
    /// Finds a first vertex.
    pub(crate) fn new(polytope: &Polytope, budget: Budget) -> Result<Self> {
        let Polytope { dimension, constraints } = polytope;
        let slacks = constraints.iter().enumerate().map(|(row, constraint)| {
            let mut form: Vec<Number> = constraint.slack_form().map(|value| Rational::from(value).into()).collect();
            form.insert(1, if constraint.is_equation { Number::ZERO } else { loosening(row) });
            form
        });
        let unit = |column| (0..VALUE + dimension).map(|at| Number::Small((at == VALUE + column).into(), 1)).collect();
        let mut simplex = Self {
            forms: slacks.chain((0..*dimension).map(unit)).collect(),
            parameters: [vec![Parameter::Fixed; VALUE], vec![Parameter::Free; *dimension]].concat(),
            constraint_count: constraints.len(),
            objectives: constraints.len() + dimension,
            is_stalled: false,
            budget,
        };
        simplex.eliminate_columns(polytope)?;
        for row in 0..constraints.len() {
            simplex.satisfy(row)?;
        }
        Ok(simplex)
    }

    /// Trades each column for a slack: those of the equations first, then those of short rows.
    fn eliminate_columns(&mut self, polytope: &Polytope) -> Result<()> {
        let mut rows: Vec<_> = polytope.constraints.iter().enumerate().collect();
        rows.sort_by_cached_key(|(_, row)| {
            (!row.is_equation, row.coefficients.iter().filter(|value| !value.is_zero()).count())
        });
        for (row, constraint) in rows {
            let form = &self.forms[row];
            let free = (0..form.len()).rfind(|&at| self.parameters[at] == Parameter::Free && !form[at].is_zero());
            match free {
                Some(position) if constraint.is_equation => self.pivot(row, position, Parameter::Fixed)?,
                Some(position) => self.pivot(row, position, Parameter::Slack(row))?,
                None if constraint.is_equation && !form[0].is_zero() => return Err(empty()),
                None => {}
            }
        }
        if self.parameters.contains(&Parameter::Free) { Err(unbounded()) } else { Ok(()) }
    }

    /// Raises one slack to 0, and keeps those that are not negative so.
    fn satisfy(&mut self, row: usize) -> Result<()> {
        while self.is_violated(row) {
            let position = self.entering(row, |_| true).ok_or_else(empty)?;
            self.advance(position, Some(row))?;
        }
        Ok(())
    }

    /// A vertex that is best for the first objective, and among those for the second, and so on.
    pub(crate) fn maximize(&mut self, objectives: &[&Objective]) -> Result<Point> {
        self.forms.truncate(self.objectives);
        for objective in objectives {
            let current = self.forms.len();
            self.push_objective(objective)?;
            while let Some(position) = self.entering(current, |at| {
                self.forms[self.objectives..current].iter().all(|earlier| earlier[at].is_zero())
            }) {
                self.advance(position, None)?;
            }
        }
        Ok(self.forms[self.constraint_count..self.objectives].iter().map(|form| form[0].exact()).collect())
    }

    /// The dual solution for the last objective maximised alone: each inequality with a positive multiplier.
    pub(crate) fn multipliers(&self) -> Vec<(usize, Rational)> {
        let objective = self.forms.last().into_iter().flatten();
        let priced = self.parameters.iter().zip(objective).filter_map(|(parameter, cost)| match parameter {
            Parameter::Slack(row) if !cost.is_zero() => Some((*row, -cost.exact())),
            _ => None,
        });
        priced.collect()
    }

    fn push_objective(&mut self, objective: &Objective) -> Result<()> {
        let mut form = vec![Number::ZERO; self.parameters.len()];
        let mut steps = form.len() * (1 + objective.len());
        for (column, weight) in objective {
            let opposite = Number::from(-weight);
            let terms = form.iter_mut().zip(&self.forms[self.constraint_count + column]);
            for (sum, value) in terms.filter(|(_, value)| !value.is_zero()) {
                *sum = sum.minus(&opposite.times(value));
                steps += sum.steps();
            }
        }
        self.forms.push(form);
        self.budget.spend(steps)
    }

    fn is_violated(&self, row: usize) -> bool {
        self.forms[row][..VALUE] < [Number::ZERO; VALUE][..]
    }

    /// An `allowed` parameter whose growth raises a form, if there is one.
    fn entering(&self, form: usize, allowed: impl Fn(usize) -> bool) -> Option<usize> {
        let form = &self.forms[form];
        let raising = (VALUE..form.len())
            .filter(|&at| form[at].sign().is_gt() && self.parameters[at] != Parameter::Fixed && allowed(at));
        if self.is_stalled {
            raising.min_by_key(|&at| self.parameters[at])
        } else {
            raising.max_by_key(|&at| &form[at])
        }
    }

    /// Lets a parameter grow until a satisfied constraint becomes tight, or the violated `goal` does.
    fn advance(&mut self, position: usize, goal: Option<usize>) -> Result<()> {
        let falling = (0..self.constraint_count)
            .filter(|&row| self.forms[row][position].sign().is_lt() && !self.is_violated(row));
        // Each quotient is minus the growth, so the greatest comes first.
        let growth = |&row: &usize| Reverse([0, 1].map(|part| self.forms[row][part].over(&self.forms[row][position])));
        let row = goal.into_iter().chain(falling).min_by_key(growth).ok_or_else(unbounded)?;
        self.is_stalled = self.forms[row][..VALUE].iter().all(Number::is_zero);
        self.pivot(row, position, Parameter::Slack(row))
    }

    /// Makes a constraint's slack the parameter at `position`.
    fn pivot(&mut self, row: usize, position: usize, parameter: Parameter) -> Result<()> {
        let pivot = self.forms[row][position].clone();
        let terms = self.forms[row].iter().cloned().enumerate();
        let others: Vec<(usize, Number)> = terms.filter(|(at, value)| *at != position && !value.is_zero()).collect();
        self.budget.spend(6 * (self.forms.len() + self.parameters.len()))?;
        for form in self.forms.iter_mut().filter(|form| !form[position].is_zero()) {
            let (factor, mut steps) = (form[position].over(&pivot), 0);
            for (at, value) in &others {
                form[*at] = form[*at].minus(&factor.times(value));
                steps += form[*at].steps();
            }
            form[position] = factor;
            self.budget.spend(steps)?;
        }
        self.parameters[position] = parameter;
        Ok(())
    }
}

/// A row's multiple of ε: scattered, so that ties are rare, and the same on every run.
fn loosening(row: usize) -> Number {
    const PRIME: usize = 1019;
    Number::Small((PRIME + (row % PRIME).pow(3) % PRIME) as i32, 1)
}
