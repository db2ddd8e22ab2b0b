//! `polytope facets`.

use std::cmp::Reverse;
use std::io::{self, Write};

use circ2lp_polytope::{Budget, Constraint, Family, Polytope, edmonds_face};
use serde::Serialize;

use super::Subject;
use super::table::{spelled, strings};
use crate::console::{Result, Verdict, print, print_json};
use crate::present::count;

#[derive(Serialize)]
struct Facets {
    facets: usize,
    columns: Vec<String>,
    rows: Vec<Row>,
    /// What holds on all of P, if it is flat.
    equations: Vec<Row>,
    #[serde(skip_serializing_if = "Option::is_none")]
    perfect_matching: Option<Matching>,
}

/// `coefficients · (x, w) <= rhs`, or `= rhs` for an equation.
#[derive(Serialize)]
struct Row {
    coefficients: Vec<String>,
    rhs: String,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<&'static str>,
}

#[derive(Serialize)]
struct Matching {
    n: usize,
    /// The vertices of the face that the paper names, each as its edges.
    face: Vec<Vec<String>>,
    is_edmonds_polytope: bool,
}

/// Each family with its name in JSON, its meaning, and its meaning for perfect matching.
const FAMILIES: [(Family, &str, &str, &str); 4] = [
    (Family::Bound, "bound", "Bounds", "Bounds"),
    (
        Family::Sufficient,
        "sufficient",
        "Input values that together force w = 1",
        "For a perfect matching M, w >= x(M) - n/2 + 1",
    ),
    (
        Family::Necessary,
        "necessary",
        "Input values of which w = 1 needs one",
        "For a hypo-matchable set S, w <= x(E \\ S)",
    ),
    (Family::Other, "other", "Others", "Others"),
];

pub fn run(subject: &Subject, json: bool) -> Result<Verdict> {
    let points = subject.answers()?;
    let columns = subject.names((0..subject.inputs).chain([subject.w()?]));
    let hull = Polytope::hull(&points, &mut Budget::FULL.clone())?;
    let (equations, mut facets): (Vec<_>, Vec<_>) = hull.constraints.iter().partition(|row| row.is_equation);
    facets.sort_by_cached_key(|facet| {
        let support: Vec<bool> = facet.coefficients.iter().map(|value| !value.is_zero()).collect();
        (Family::of(facet), Reverse(support))
    });
    let row = |row: &&Constraint| Row {
        coefficients: strings(&row.coefficients),
        rhs: row.rhs.to_string(),
        text: spelled(row, &columns),
        family: FAMILIES.iter().find(|known| !row.is_equation && known.0 == Family::of(row)).map(|known| known.1),
    };
    let edges: Vec<&str> = columns[..subject.inputs].iter().map(String::as_str).collect();
    let perfect_matching = edmonds_face(&edges, &points).map(|face| Matching {
        n: face.n,
        face: face.vertices.into_iter().map(|vertex| subject.names(vertex)).collect(),
        is_edmonds_polytope: face.is_edmonds_polytope,
    });
    let (rows, equations) = (facets.iter().map(row).collect(), equations.iter().map(row).collect());
    let found = Facets { facets: facets.len(), columns, rows, equations, perfect_matching };
    if json { print_json(&found) } else { print(|out| found.write(out)) }?;
    Ok(Verdict::Done)
}

impl Facets {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{} of P, the hull of all ({})", count(self.facets as u64, "facet"), self.columns.join(", "))?;
        write_group(out, "Equations", self.equations.iter())?;
        for (_, family, general, for_matching) in FAMILIES {
            let meaning = if self.perfect_matching.is_some() { for_matching } else { general };
            write_group(out, meaning, self.rows.iter().filter(|row| row.family == Some(family)))?;
        }
        let Some(Matching { n, face, is_edmonds_polytope }) = &self.perfect_matching else { return Ok(()) };
        writeln!(out, "\nThe vertices of the face x(E) + {} (1 - w) = {} ({}):", n * n, n / 2, face.len())?;
        face.iter().try_for_each(|edges| writeln!(out, "  {}", edges.join(" ")))?;
        let not = if *is_edmonds_polytope { "" } else { "not " };
        writeln!(
            out,
            "These are {not}the perfect matchings of K_{n} with w = 1, so the face is {not}Edmonds' polytope."
        )
    }
}

fn write_group<'a>(
    out: &mut dyn Write,
    title: &str,
    mut rows: impl Iterator<Item = &'a Row> + Clone,
) -> io::Result<()> {
    match rows.clone().count() {
        0 => Ok(()),
        size => {
            writeln!(out, "\n{title} ({size}):").and_then(|()| rows.try_for_each(|row| writeln!(out, "  {}", row.text)))
        }
    }
}
