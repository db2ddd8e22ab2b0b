//! Integer rows, LP file formats and exact propagation.
//!
//! Internal to `circ2lp`: any release may change this API.

mod matrix;
mod names;
mod number;
mod propagate;
mod row;
mod system;

pub use matrix::{Matrix, Occurrence, Occurrences};
pub use names::{MAX_NAME_LENGTH, push_escaped, push_number};
pub use number::{Rational, parse_rational};
pub use propagate::{Conflict, Forced, Propagator};
pub use row::{Column, Row, RowBuilder, RowTag, Sense, Term};
pub use system::{RowVisitor, Size, System};
