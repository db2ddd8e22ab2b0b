//! Integer rows, LP file formats and exact propagation.
//!
//! Internal to `circ2lp`: any release may change this API.

mod blocks;
mod column_names;
mod escape;
mod matrix;
mod model;
mod number;
mod propagate;
mod read;
mod row;
mod sensitivity;
mod system;
mod write;

pub use blocks::{Block, Blocks, PART_BLOCKS, SHAPE_COLUMNS, block_of, block_tag, push_block_row_name};
pub use column_names::ColumnNames;
pub use escape::{MAX_NAME_LENGTH, current_name, push_escaped, push_number};
pub use matrix::{Matrix, Occurrence, Occurrences};
pub use model::{Goal, Model, Objective};
pub use number::{Rational, common_denominator, parse_rational, to_float};
pub use propagate::{Forced, Halt, Propagator};
pub use read::ModelFile;
pub use row::{Column, Row, RowBuilder, RowTag, Sense, Term};
pub use sensitivity::Sensitivity;
pub use system::{RowVisitor, Size, System};
pub use write::{Basis, Destination, Format, OBJECTIVE_NAME, PLACEHOLDER_ROW, lp_column_order};
