//! Vertices, facets and slack matrices in exact arithmetic.
//!
//! Internal to `circ2lp`: any release may change this API.

mod adjacency;
mod cdd;
mod cone;
mod constraint;
mod extension;
mod family;
mod limits;
mod listing;
mod matching;
mod number;
mod pattern_tree;
mod points;
mod polytope;
mod simplex;
mod slack;
mod threshold;

pub use cdd::{PolytopeFile, Shape, is_polytope_file, read};
pub use constraint::{Constraint, Point, is_integral};
pub use extension::{Extension, count_inputs};
pub use family::Family;
pub use limits::{Budget, Task, admit_rays};
pub use listing::Listing;
pub use matching::{EdmondsFace, edmonds_face};
pub use points::{answers_among, count_inputs_among, vertices_among};
pub use polytope::Polytope;
pub use slack::{Factorization, Table};
pub use threshold::Threshold;
