//! The facets of P or of other points, by family.

use std::cmp::Reverse;
use std::io::Write;

use circ2lp_polytope::{self as polytope, Constraint, Listing, edmonds_face};
use serde::Serialize;

use super::region::Region;
use super::{Inequality, Polytope, PolytopeFormat, inequality};
use crate::spelling::spellings;
use crate::{Context, Number, Result};

/// What a facet says. Only P has the kinds that speak of w.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// It bounds one column.
    Bound,
    /// Some input values together force w = 1.
    Sufficient,
    /// w = 1 needs one of some input values.
    Necessary,
    /// None of these.
    Other,
}

spellings!(Family, "family", { Bound => "bound", Sufficient => "sufficient", Necessary => "necessary", Other => "other" });

/// The facets of a hull. It serialises as the JSON of `circ2lp polytope facets`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Facets {
    /// How many there are.
    pub facets: usize,
    /// How many vertices the hull has. With none, the one row is `0 <= -1`, which is no facet.
    pub vertices: usize,
    /// The names of the coordinates: for P, the inputs and then w.
    pub columns: Vec<String>,
    /// By family.
    pub rows: Vec<Inequality>,
    /// What holds on all of the hull, if it is flat.
    pub equations: Vec<Inequality>,
    /// If the circuit decides perfect matching.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub perfect_matching: Option<MatchingFace>,
    #[serde(skip)]
    listing: Listing,
}

impl Facets {
    /// Writes the hull for lrs and cdd: these rows and equations, or its vertices.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, format: PolytopeFormat, mut out: impl Write) -> Result<()> {
        format.write(&self.listing, &mut out)
    }

    /// Whether the hull is the paper's P.
    pub(crate) fn is_of_p(&self) -> bool {
        self.listing.w.is_some()
    }
}

/// The face of P that the paper shows to be Edmonds' polytope.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MatchingFace {
    /// The graph's vertices.
    pub n: usize,
    /// The face's vertices, each as its edges.
    pub face: Vec<Vec<String>>,
    /// Whether these are the perfect matchings of the complete graph.
    pub is_edmonds_polytope: bool,
}

impl Polytope {
    /// The facets of P, or of the other points that were asked for.
    ///
    /// | Given | The hull of |
    /// | --- | --- |
    /// | several outputs, in [`Options::output`](crate::Options::output) as `"s,cout"` or for want of one w | the inputs with those outputs |
    /// | conditions | the inputs that meet them, with any outputs that are named |
    /// | [`Self::of_points`], [`Self::all_columns`], or a file without the x-0/1 property | all columns |
    ///
    /// # Errors
    /// Past 15 inputs, or 20 with conditions; or if an option has no meaning here.
    pub fn facets(&self, context: &Context) -> Result<Facets> {
        let Region { columns, vertices, mut hull, is_p } = Region::new(self, context)?;
        hull.constraints.sort_by_cached_key(|row| {
            let support: Vec<bool> = row.coefficients.iter().map(|value| !value.is_zero()).collect();
            // Equations come last, in their own order.
            (row.is_equation, (!row.is_equation).then(|| (family(row, is_p) as u8, Reverse(support))))
        });
        let shown = |row: &Constraint| Inequality {
            coefficients: row.coefficients.iter().cloned().map(Number::of).collect(),
            rhs: Number::of(row.rhs.clone()),
            text: inequality::text(row, &columns),
            family: (!row.is_equation).then(|| family(row, is_p)),
        };
        let (rows, equations): (Vec<_>, Vec<_>) =
            hull.constraints.iter().map(shown).partition(|row| row.family.is_some());
        let w = is_p.then(|| columns.len() - 1);
        Ok(Facets {
            facets: if vertices.is_empty() { 0 } else { rows.len() },
            vertices: vertices.len(),
            columns: columns.clone(),
            rows,
            equations,
            perfect_matching: w.and_then(|w| matching_face(&columns[..w], &vertices)),
            listing: Listing { polytope: hull, vertices, columns, w },
        })
    }
}

fn family(facet: &Constraint, is_p: bool) -> Family {
    match polytope::Family::of(facet) {
        polytope::Family::Bound => Family::Bound,
        polytope::Family::Sufficient if is_p => Family::Sufficient,
        polytope::Family::Necessary if is_p => Family::Necessary,
        _ => Family::Other,
    }
}

fn matching_face(edges: &[String], vertices: &[polytope::Point]) -> Option<MatchingFace> {
    let face = edmonds_face(&edges.iter().map(String::as_str).collect::<Vec<_>>(), vertices)?;
    let named = |vertex: Vec<usize>| vertex.into_iter().map(|edge| edges[edge].clone()).collect();
    Some(MatchingFace {
        n: face.n,
        face: face.vertices.into_iter().map(named).collect(),
        is_edmonds_polytope: face.is_edmonds_polytope,
    })
}
