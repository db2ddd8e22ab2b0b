//! Vertices, facets and slack matrices in exact arithmetic.
//!
//! Internal to `circ2lp`: any release may change this API.

mod cdd;
mod cone;
mod constraint;
mod extension;
mod family;
mod limits;
mod matching;
mod number;
mod pattern_tree;
mod polytope;
mod simplex;
mod slack;
mod threshold;

pub use cdd::{PolytopeFile, is_polytope_file, read};
pub use constraint::{Constraint, Point, is_integral};
pub use extension::{Extension, count_inputs};
pub use family::Family;
pub use limits::{Budget, Task};
pub use matching::{EdmondsFace, edmonds_face};
pub use polytope::Polytope;
pub use slack::{Factorization, Table};
pub use threshold::Threshold;
