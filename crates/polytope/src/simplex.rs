//! The exact simplex method, for many objectives in turn over one polytope.

use circ2lp_lp::Rational;
use circ2lp_source::Result;

use crate::limits::{Budget, arithmetic_steps};
use crate::polytope::{empty, unbounded};
use crate::{Point, Polytope};

/// A linear function, as pairs of a column and its coefficient.
pub(crate) type Objective = Vec<(usize, Rational)>;

/// After this many pivots that do not move, Bland's rule takes over, which cannot cycle.
const PATIENCE: usize = 50;

/// What a position in a form stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Parameter {
    /// The constant 1, or the slack of an equation: it never moves.
    Fixed,
    /// One of the polytope's columns. These are gone once the first vertex is found.
    Free,
    /// The slack of this inequality.
    Slack(usize),
}

/// A dictionary at a vertex. Each optimisation starts where the last one ended.
pub(crate) struct Simplex {
    /// Each constraint's slack, then each column, then the objectives in hand, as a linear form
    /// in the parameters. The first parameter is 1 and the rest are 0, so `form[0]` is the value.
    forms: Vec<Vec<Rational>>,
    parameters: Vec<Parameter>,
    constraint_count: usize,
    budget: Budget,
}

impl Simplex {
    /// Finds a first vertex.
    pub(crate) fn new(polytope: &Polytope, budget: Budget) -> Result<Self> {
        let Polytope { dimension, constraints } = polytope;
        let slacks = constraints.iter().map(|constraint| constraint.slack_form().map(Rational::from).collect());
        let unit = |column| (0..=*dimension).map(|position| u8::from(position == column).into()).collect();
        let mut simplex = Self {
            forms: slacks.chain((1..=*dimension).map(unit)).collect(),
            parameters: [vec![Parameter::Fixed], vec![Parameter::Free; *dimension]].concat(),
            constraint_count: constraints.len(),
            budget,
        };
        let rows = |equations| (0..constraints.len()).filter(move |&row| constraints[row].is_equation == equations);
        for row in rows(true).chain(rows(false)) {
            let form = &simplex.forms[row];
            let free = (0..form.len()).find(|&at| simplex.parameters[at] == Parameter::Free && !form[at].is_zero());
            match (free, constraints[row].is_equation) {
                (Some(position), true) => simplex.pivot(row, position, Parameter::Fixed)?,
                (Some(position), false) => simplex.pivot(row, position, Parameter::Slack(row))?,
                (None, true) if !form[0].is_zero() => return Err(empty()),
                (None, _) => {}
            }
        }
        if simplex.parameters.contains(&Parameter::Free) {
            return Err(unbounded());
        }
        // The dual method with a zero objective, under Bland's rule.
        while let Some(row) = (0..constraints.len()).find(|&row| is_negative(&simplex.forms[row][0])) {
            let raising = simplex.movable().filter(|&position| is_positive(&simplex.forms[row][position]));
            let position = raising.min_by_key(|&position| simplex.parameters[position]).ok_or_else(empty)?;
            simplex.pivot(row, position, Parameter::Slack(row))?;
        }
        Ok(simplex)
    }

    /// A vertex that is best for the first objective, and among those for the second, and so on.
    pub(crate) fn maximize(&mut self, objectives: &[&Objective]) -> Result<Point> {
        let first = self.constraint_count + self.parameters.len() - 1;
        self.forms.truncate(first);
        for objective in objectives {
            self.push_objective(objective)?;
            self.climb(first)?;
        }
        Ok(self.forms[self.constraint_count..first].iter().map(|form| form[0].clone()).collect())
    }

    /// The dual solution for the last objective maximised alone: each inequality with a positive multiplier.
    pub(crate) fn multipliers(&self) -> Vec<(usize, Rational)> {
        let objective = self.forms.last().into_iter().flatten();
        let priced = self.parameters.iter().zip(objective).filter_map(|(parameter, cost)| match parameter {
            Parameter::Slack(row) if !cost.is_zero() => Some((*row, -cost)),
            _ => None,
        });
        priced.collect()
    }

    fn push_objective(&mut self, objective: &Objective) -> Result<()> {
        let mut form = vec![Rational::ZERO; self.parameters.len()];
        let mut steps = form.len() * (1 + objective.len());
        for (column, weight) in objective {
            let terms = form.iter_mut().zip(&self.forms[self.constraint_count + column]);
            for (sum, value) in terms.filter(|(_, value)| !value.is_zero()) {
                *sum += weight * value;
                steps += 2 * arithmetic_steps(sum.numerator());
            }
        }
        self.forms.push(form);
        self.budget.spend(steps)
    }

    /// Maximises the last form without lowering the objectives from `first` up to it.
    fn climb(&mut self, first: usize) -> Result<()> {
        let mut stalled = 0;
        loop {
            let (objective, earlier) = self.forms[first..].split_last().expect("an objective was pushed");
            let improving = self
                .movable()
                .filter(|&at| is_positive(&objective[at]) && earlier.iter().all(|form| form[at].is_zero()));
            let entering = if stalled < PATIENCE {
                improving.max_by_key(|&position| &objective[position])
            } else {
                improving.min_by_key(|&position| self.parameters[position])
            };
            let Some(position) = entering else { return Ok(()) };
            let row = self.blocking_row(position).ok_or_else(unbounded)?;
            stalled = if self.forms[row][0].is_zero() { stalled + 1 } else { 0 };
            self.pivot(row, position, Parameter::Slack(row))?;
        }
    }

    /// The first of the constraints that become tight soonest as a parameter grows.
    fn blocking_row(&self, position: usize) -> Option<usize> {
        let forms = &self.forms;
        let mut falling = (0..self.constraint_count).filter(|&row| is_negative(&forms[row][position]));
        let already_tight = falling.clone().find(|&row| forms[row][0].is_zero());
        already_tight.or_else(|| falling.by_ref().min_by_key(|&row| -(&forms[row][0] / &forms[row][position])))
    }

    fn movable(&self) -> impl Iterator<Item = usize> {
        (0..self.parameters.len()).filter(|&position| self.parameters[position] != Parameter::Fixed)
    }

    /// Makes a constraint's slack the parameter at `position`.
    fn pivot(&mut self, row: usize, position: usize, parameter: Parameter) -> Result<()> {
        let mut others: Vec<(usize, Rational)> = Vec::new();
        for (at, value) in self.forms[row].iter().enumerate() {
            if at != position && !value.is_zero() {
                others.push((at, value.clone()));
            }
        }
        let pivot = self.forms[row][position].clone();
        self.budget.spend(4 * self.forms.len() + 2 * self.parameters.len())?;
        for form in self.forms.iter_mut().filter(|form| !form[position].is_zero()) {
            let factor = &form[position] / &pivot;
            for (at, value) in &others {
                form[*at] -= &factor * value;
            }
            self.budget.spend(2 * (1 + others.len()) * arithmetic_steps(factor.numerator()))?;
            form[position] = factor;
        }
        self.parameters[position] = parameter;
        Ok(())
    }
}

fn is_negative(value: &Rational) -> bool {
    value.sign() == dashu_int::Sign::Negative
}

fn is_positive(value: &Rational) -> bool {
    !value.is_zero() && !is_negative(value)
}
