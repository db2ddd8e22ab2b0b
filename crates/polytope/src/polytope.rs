//! A polytope as constraints, and the way to and from its vertices.

use circ2lp_lp::{Rational, Sense, System};
use circ2lp_source::{Diagnostic, Error, Result};
use dashu_int::IBig;

use crate::cone::Cone;
use crate::constraint::{Constraint, Point, is_integral, to_integers};
use crate::limits::{Budget, admit_columns, admit_rows};

/// The points that satisfy some constraints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polytope {
    /// The number of columns.
    pub dimension: usize,
    /// Each has one coefficient per column.
    pub constraints: Vec<Constraint>,
}

impl Polytope {
    /// A system's rows in order, then the lower and upper bound of each column. Refuses a large system.
    pub fn of(system: &dyn System) -> Result<Self> {
        let dimension = system.column_count();
        admit_columns(dimension)?;
        admit_rows(system.size().rows() as usize)?;
        let mut polytope = Self { dimension, constraints: Vec::new() };
        system.for_each_row(&mut |row| {
            let terms = row.terms.iter().map(|term| (term.column as usize, i64::from(term.coefficient)));
            polytope.push(terms, row.sense, row.rhs);
        });
        polytope.push_unit_bounds();
        Ok(polytope)
    }

    /// No point at all, by the one row `0 <= -1`.
    pub fn empty(dimension: usize) -> Self {
        let mut polytope = Self { dimension, constraints: Vec::new() };
        polytope.push([], Sense::AtMost, -1);
        polytope
    }

    /// Adds `x >= 0` and `x <= 1` for each column in turn.
    pub fn push_unit_bounds(&mut self) {
        for column in 0..self.dimension {
            self.push([(column, 1)], Sense::AtLeast, 0);
            self.push([(column, 1)], Sense::AtMost, 1);
        }
    }

    /// Adds a constraint, given as pairs of a column and its coefficient.
    pub fn push(&mut self, terms: impl IntoIterator<Item = (usize, i64)>, sense: Sense, rhs: i64) {
        let sign = sense.signs()[0];
        let mut coefficients = vec![IBig::ZERO; self.dimension];
        for (column, coefficient) in terms {
            coefficients[column] += IBig::from(coefficient) * sign;
        }
        let is_equation = sense == Sense::Equal;
        self.constraints.push(Constraint { coefficients, rhs: IBig::from(rhs) * sign, is_equation });
    }

    /// The convex hull of some points: its facets, sorted, then the equations of its affine hull.
    pub fn hull(points: &[Point], budget: &mut Budget) -> Result<Self> {
        let dimension = points.first().ok_or_else(empty)?.len();
        let mut sorted: Vec<&Point> = points.iter().collect();
        sorted.sort();
        sorted.dedup();
        // The cone of all slack forms that are non-negative at every point.
        let mut cone = Cone::new(1 + dimension);
        for point in &sorted {
            cone.cut(&to_integers(&[&[Rational::ONE], point.as_slice()].concat()), false, budget)?;
        }
        // A single point has no facet, and its one ray only says 0 <= 1.
        let facets = cone.rays.iter().filter(|_| sorted.len() > 1);
        let mut constraints: Vec<_> = facets.map(|ray| Constraint::with_slack(&ray.vector, false)).collect();
        constraints.sort();
        constraints.extend(cone.lines.iter().map(|line| Constraint::with_slack(line, true)));
        Ok(Self { dimension, constraints })
    }

    /// The integral vertices in lexicographic order, then the fractional ones. Fails if unbounded.
    pub fn vertices(&self, budget: &mut Budget) -> Result<Vec<Point>> {
        // Column by column, so that a circuit's polytope grows gate by gate, as in the paper's induction.
        let mut order: Vec<&Constraint> = self.constraints.iter().collect();
        order.sort_by_cached_key(|row| (row.coefficients.iter().rposition(|value| !value.is_zero()), !row.is_equation));

        // A point x is the ray through (1, x).
        let mut cone = Cone::new(1 + self.dimension);
        cone.cut(&[IBig::ONE], false, budget)?;
        for constraint in order {
            cone.cut(&constraint.slack_form().collect::<Vec<_>>(), constraint.is_equation, budget)?;
        }
        let directions = cone.rays.iter().filter(|ray| ray.vector[0].is_zero()).count();
        if directions == cone.rays.len() {
            return Ok(Vec::new());
        }
        if directions + cone.lines.len() > 0 {
            return Err(unbounded());
        }
        let scaled = |vector: &[IBig]| -> Point {
            vector[1..].iter().map(|value| Rational::from_parts_signed(value.clone(), vector[0].clone())).collect()
        };
        let mut vertices: Vec<Point> = cone.rays.into_iter().map(|ray| scaled(&ray.vector)).collect();
        vertices.sort_unstable();
        vertices.sort_by_cached_key(|vertex| !is_integral(vertex));
        Ok(vertices)
    }
}

pub(crate) fn empty() -> Error {
    Diagnostic::error("the polytope is empty").into()
}

pub(crate) fn unbounded() -> Error {
    Diagnostic::error("the rows do not bound a polytope").help("add the rows 0 <= x <= 1 for every column").into()
}
