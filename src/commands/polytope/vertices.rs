//! `polytope vertices`.

use circ2lp_polytope::{Budget, is_integral};
use serde::Serialize;

use super::Subject;
use super::table::{strings, write_table};
use crate::console::{Result, Verdict, print, print_json};

#[derive(Serialize)]
struct Vertices {
    vertices: usize,
    integral: usize,
    columns: Vec<String>,
    /// The integral ones first.
    points: Vec<Vec<String>>,
}

pub fn run(subject: &Subject, json: bool) -> Result<Verdict> {
    let polytope = subject.polytope()?;
    let points = polytope.vertices(&mut Budget::FULL.clone())?;
    let found = Vertices {
        vertices: points.len(),
        integral: points.partition_point(|point| is_integral(point)),
        columns: subject.names(0..polytope.dimension),
        points: points.into_iter().map(|point| strings(&point)).collect(),
    };
    if json {
        print_json(&found)?;
    } else {
        print(|out| {
            let Vertices { vertices, integral, columns, points } = &found;
            let noun = if *vertices == 1 { "vertex" } else { "vertices" };
            writeln!(out, "{vertices} {noun}: {integral} integral, {} fractional\n", vertices - integral)?;
            write_table(out, columns, points)
        })?;
    }
    Ok(Verdict::done_if(found.vertices > 0))
}
