//! The convex hull of a set, where it is small enough to be of use.

use circ2lp_lp::Rational;
use circ2lp_polytope::{Budget, Constraint, Point, Polytope};
use circ2lp_source::{Context, ErrorKind, Result};

use crate::{MAX_COEFFICIENT, PointSet, Row};

/// The equations and facets of a set that is not empty, less those that the bounds 0 and 1 give.
/// `None` if they take more than `steps` to find, or have a large coefficient.
pub(crate) fn hull_rows(set: &PointSet, steps: u64, context: &Context) -> Result<Option<Vec<Row>>> {
    let coordinates = |point: u32| (0..set.columns()).map(|column| Rational::from(point >> column & 1)).collect();
    let points: Vec<Point> = set.points().map(coordinates).collect();
    let hull = match Polytope::hull(&points, &mut Budget::of(steps, context)) {
        Err(error) if error.kind() == ErrorKind::Limit => return Ok(None),
        other => other?,
    };
    let rows: Option<Vec<Row>> = hull.constraints.iter().map(small_row).collect();
    Ok(rows.map(|rows| rows.into_iter().filter(|row| row.is_equation || !is_a_bound(row, set)).collect()))
}

fn small_row(constraint: &Constraint) -> Option<Row> {
    let small = |value| i32::try_from(value).ok().filter(|value| (-MAX_COEFFICIENT..=MAX_COEFFICIENT).contains(value));
    Some(Row {
        coefficients: constraint.coefficients.iter().map(small).collect::<Option<_>>()?,
        rhs: i32::try_from(&constraint.rhs).ok()?,
        is_equation: constraint.is_equation,
    })
}

/// Equations can disguise a bound, so a facet is known by the points on it.
fn is_a_bound(facet: &Row, set: &PointSet) -> bool {
    let is_face = |column: usize, value: u32| {
        set.points().all(|point| (point >> column & 1 == value) == (facet.left_side(point) == facet.rhs))
    };
    (0..set.columns()).any(|column| is_face(column, 0) || is_face(column, 1))
}
