//! A design: gates, and beside them its registers and whatever else its source said.
//!
//! The gates are its one meaning. Each operation here makes a design from others, and carries the rest along.
//!
//! Internal to `circ2lp`: any release may change this API.

mod annotations;
mod cells;
mod claims;
mod clocks;
mod design;
mod edges;
mod miter;
mod pairing;
mod partners;
mod register;
mod size;
mod start;
mod toggles;
mod unroll;
mod words;

pub use annotations::{Annotations, Property};
pub use cells::{CellType, Cells, CostTable, Instance, Leakage, Unit};
pub use claims::{ASSERTIONS, ASSUMPTIONS};
pub use clocks::Clocking;
pub use design::Design;
pub use miter::{DIFFER, InnerNames, OTHER};
pub use pairing::{Basis, Pair, Pairing, Pairs};
pub use partners::{partners_by_name, partners_by_simulation};
pub use register::{Clock, Register, Signal, Trigger};
pub use size::Size;
pub use start::{Beginning, Prelude, Start};
pub use toggles::{COPIES, TOGGLE};
pub use words::{Arithmetic, Column, Operator, Table};
