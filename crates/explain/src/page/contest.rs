//! The vertices that the slider for d needs.

use circ2lp_lp::Rational;
use circ2lp_polytope::{Budget, Extension, Point, Polytope};
use serde::Serialize;

use crate::walk::{StepRow, Walk};

const MOST_INPUTS: usize = 9;
const MOST_COLUMNS: usize = 100;

#[derive(Serialize)]
pub(super) struct Contest {
    threshold: Option<Threshold>,
    vertices: Vec<Vec<String>>,
    rivals: Vec<Vec<usize>>,
}

#[derive(Serialize)]
struct Threshold {
    d0: String,
    input: usize,
}

impl Contest {
    /// `None` where it would take long.
    pub(super) fn of(walk: &Walk, w: usize) -> Option<Self> {
        if walk.inputs > MOST_INPUTS || walk.columns.len() > MOST_COLUMNS {
            return None;
        }
        let mut polytope = Polytope { dimension: walk.columns.len(), constraints: Vec::new() };
        for row in walk.steps.iter().flat_map(|step| &step.rows) {
            polytope.push(row.terms.iter().copied(), row.sense, row.rhs);
        }
        polytope.push_unit_bounds();
        let mut extension = Extension::new(&polytope, walk.inputs, w, Budget::BRIEF)
            .ok()?
            .with_simulation(|input| simulate(walk, input));
        let threshold =
            extension.threshold().ok()?.map(|found| Threshold { d0: found.d0.to_string(), input: found.input });
        let rivals = extension.rivals().ok()?;

        let mut vertices: Vec<&Point> = rivals.iter().flatten().collect();
        vertices.sort();
        vertices.dedup();
        let position = |rival: &Point| vertices.partition_point(|&vertex| vertex < rival);
        Some(Self {
            threshold,
            rivals: rivals.iter().map(|rivals| rivals.iter().map(position).collect()).collect(),
            vertices: vertices.iter().map(|vertex| vertex.iter().map(Rational::to_string).collect()).collect(),
        })
    }
}

/// The vertex of an input. Each column is 0 if its rows allow that, and else 1.
fn simulate(walk: &Walk, input: usize) -> Point {
    let mut values: Vec<i64> = (0..walk.inputs).map(|bit| (input >> bit & 1) as i64).collect();
    for step in &walk.steps {
        let left =
            |row: &StepRow| row.terms.iter().map(|&(column, weight)| weight * values.get(column).unwrap_or(&0)).sum();
        let can_be_zero = step.rows.iter().all(|row| row.sense.holds(&left(row), &row.rhs));
        values.push(i64::from(!can_be_zero));
    }
    values.into_iter().map(Rational::from).collect()
}
