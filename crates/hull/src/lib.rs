//! Few inequalities with small coefficients, whose 0/1 solutions are exactly a given set of points.
//!
//! All arithmetic is on integers and all work is counted, so a set gets the same rows on every machine.
//!
//! Internal to `circ2lp`: any release may change this API.

mod clauses;
mod cover;
mod describe;
mod facets;
mod inequalities;
mod point_set;
mod renaming;
mod row;
mod separator;

pub use describe::{Description, Effort, Form, Hulls};
pub use point_set::{MAX_COLUMNS, PointSet};
pub use row::{MAX_COEFFICIENT, Row};
