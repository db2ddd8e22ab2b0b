//! The paper's Q: a polytope in which each 0/1 input extends to one answer w.

use circ2lp_lp::Rational;
use circ2lp_source::{Diagnostic, Result};

use crate::simplex::{Objective, Simplex};
use crate::{Budget, Point, Polytope, Task};

/// A weak extended formulation. An input is a number whose lowest bit is the first column.
pub struct Extension<'a> {
    pub(crate) polytope: &'a Polytope,
    pub(crate) inputs: usize,
    pub(crate) w: usize,
    pub(crate) simplex: Simplex,
    simulate: Option<Box<dyn Fn(usize) -> Point + 'a>>,
}

impl<'a> Extension<'a> {
    /// Takes the first `inputs` columns as x, and the column `w` as the answer.
    pub fn new(polytope: &'a Polytope, inputs: usize, w: usize, budget: Budget) -> Result<Self> {
        Task::Threshold.admit(inputs)?;
        let mut simplex = Simplex::new(polytope, budget)?;
        for column in (0..inputs).chain([w]) {
            for direction in [Rational::ONE, Rational::NEG_ONE] {
                let value = simplex.maximize(&[&vec![(column, direction)]])?.swap_remove(column);
                if value < Rational::ZERO || value > Rational::ONE {
                    let cause = format!("column {} reaches {value}, but x and w must lie in [0, 1]", column + 1);
                    return Err(Diagnostic::error(cause).into());
                }
            }
        }
        Ok(Self { polytope, inputs, w, simplex, simulate: None })
    }

    /// Takes each input's vertex from `simulate`, for a polytope that is known to have the x-0/1
    /// property. That saves most of the LPs.
    pub fn with_simulation(self, simulate: impl Fn(usize) -> Point + 'a) -> Self {
        Self { simulate: Some(Box::new(simulate)), ..self }
    }

    /// Every input, each one bit away from the last, so that the simplex method has little to do.
    pub(crate) fn all_inputs(&self) -> impl Iterator<Item = usize> + use<> {
        gray_code(self.inputs)
    }

    /// The vertex that an input extends to. Fails unless the input forces w to 0 or to 1.
    pub(crate) fn vertex_of(&mut self, input: usize) -> Result<Point> {
        if let Some(simulate) = &self.simulate {
            return Ok(simulate(input));
        }
        let steering = steering(self.inputs, input);
        let lowest = self.simplex.maximize(&[&steering, &vec![(self.w, Rational::NEG_ONE)]])?;
        let highest = self.simplex.maximize(&[&steering, &vec![(self.w, Rational::ONE)]])?;
        let (low, high) = (&lowest[self.w], &highest[self.w]);
        let fault = if !self.distance(input, &highest).is_zero() {
            "no point has that x".to_owned()
        } else if low != high {
            format!("w can be anything from {low} to {high}")
        } else if !low.is_zero() && !low.is_one() {
            format!("w is {low}")
        } else {
            return Ok(highest);
        };
        let digits: String = (0..self.inputs).map(|bit| if input >> bit & 1 == 1 { '1' } else { '0' }).collect();
        let error = Diagnostic::error(format!("the polytope lacks the x-0/1 property: at x = ({digits}), {fault}"));
        Err(error.help(format!("x is the first {} of the columns, and w is column {}", self.inputs, self.w + 1)).into())
    }

    /// The vertices (x, w) of P.
    pub fn answers(&mut self) -> Result<Vec<Point>> {
        let (inputs, w) = (self.inputs, self.w);
        self.all_inputs()
            .map(|input| self.vertex_of(input).map(|vertex| [&vertex[..inputs], &vertex[w..=w]].concat()))
            .collect()
    }

    /// The paper's `c·x + d·w`.
    pub(crate) fn objective(&self, input: usize, d: &Rational) -> Objective {
        let mut objective = steering(self.inputs, input);
        objective.push((self.w, d.clone()));
        objective
    }

    /// The paper's `m - c·x`: how far a point's x is from the input.
    pub(crate) fn distance(&self, input: usize, point: &[Rational]) -> Rational {
        distance(input, &point[..self.inputs])
    }
}

/// The largest q for which the first q columns take every 0/1 value, up to `most`.
/// In a weak extended formulation that is the number of inputs, since they determine w.
pub fn count_inputs(polytope: &Polytope, most: usize, budget: Budget) -> Result<usize> {
    let mut simplex = Simplex::new(polytope, budget)?;
    for count in 1..=most {
        for input in gray_code(count) {
            let nearest = simplex.maximize(&[&steering(count, input)])?;
            // Zero or less, so that a column outside [0, 1] counts as an input and is reported as such.
            if distance(input, &nearest[..count]) > Rational::ZERO {
                return Ok(count - 1);
            }
        }
        Task::Threshold.admit(count)?;
    }
    Ok(most)
}

fn gray_code(bits: usize) -> impl Iterator<Item = usize> {
    (0..1 << bits).map(|index| index ^ index >> 1)
}

/// The paper's `c·x`.
fn steering(inputs: usize, input: usize) -> Objective {
    (0..inputs).map(|bit| (bit, if input >> bit & 1 == 1 { Rational::ONE } else { Rational::NEG_ONE })).collect()
}

fn distance(input: usize, x: &[Rational]) -> Rational {
    x.iter().enumerate().fold(Rational::from(input.count_ones()), |sum, (bit, value)| {
        if input >> bit & 1 == 1 { sum - value } else { sum + value }
    })
}
