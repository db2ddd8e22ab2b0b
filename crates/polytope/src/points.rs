//! What a list of points tells of its hull without an LP.

use std::collections::{BTreeMap, BTreeSet};

use circ2lp_lp::Rational;
use circ2lp_source::Result;

use crate::{Budget, Point, Polytope, is_integral};

fn is_bit(value: &Rational) -> bool {
    value.is_zero() || value.is_one()
}

fn is_in_unit_range(points: &[Point], column: usize) -> bool {
    points.iter().all(|point| (Rational::ZERO..=Rational::ONE).contains(&point[column]))
}

/// The largest q for which the first q columns stay in [0, 1] and take every 0/1 value, up to `most`.
/// Within that range a 0/1 value of x is a face of the hull, so it occurs only if a listed point has it.
pub fn count_inputs_among(points: &[Point], most: usize) -> usize {
    let takes_every_value = |count: usize| {
        let corners = points.iter().map(|point| &point[..count]).filter(|x| x.iter().all(is_bit));
        corners.collect::<BTreeSet<_>>().len() == 1 << count
    };
    (1..=most).take_while(|&count| is_in_unit_range(points, count - 1) && takes_every_value(count)).count()
}

/// The vertices (x, w) of P, if each 0/1 value of the first `inputs` columns forces the column `w` to 0 or to 1.
pub fn answers_among(points: &[Point], inputs: usize, w: usize) -> Option<Vec<Point>> {
    if inputs == 0 || !is_in_unit_range(points, w) {
        return None;
    }
    let mut answers = BTreeMap::new();
    for point in points.iter().filter(|point| point[..inputs].iter().all(is_bit)) {
        if !is_bit(&point[w]) || *answers.entry(&point[..inputs]).or_insert(&point[w]) != &point[w] {
            return None;
        }
    }
    Some(answers.into_iter().map(|(x, w)| [x, std::slice::from_ref(w)].concat()).collect())
}

/// Those of `points` that are vertices of their `hull`, in the order of [`Polytope::vertices`].
pub fn vertices_among(points: &[Point], hull: &Polytope, budget: &mut Budget) -> Result<Vec<Point>> {
    const STEPS_PER_TERM: usize = 30;
    let distinct: Vec<&Point> = points.iter().collect::<BTreeSet<_>>().into_iter().collect();
    if points.iter().flatten().all(is_bit) {
        return Ok(distinct.into_iter().cloned().collect());
    }
    let mut touched: Vec<Vec<usize>> = Vec::new();
    for point in &distinct {
        touched.push((0..hull.constraints.len()).filter(|&row| hull.constraints[row].slack(point).is_zero()).collect());
        budget.spend(STEPS_PER_TERM * hull.dimension * hull.constraints.len())?;
    }
    // Any other point lies inside a face, whose vertices touch all the facets that it does, and more.
    let mut vertices = Vec::new();
    for (point, rows) in distinct.into_iter().zip(&touched) {
        let touches_more =
            |other: &Vec<usize>| other.len() > rows.len() && rows.iter().all(|row| other.binary_search(row).is_ok());
        if !touched.iter().any(touches_more) {
            vertices.push(point.clone());
        }
        budget.spend(STEPS_PER_TERM * touched.len())?;
    }
    vertices.sort_by_cached_key(|vertex| !is_integral(vertex));
    Ok(vertices)
}
