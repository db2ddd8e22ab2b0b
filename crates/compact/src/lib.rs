//! Covering a circuit with as few rows as possible.
//!
//! Internal to `circ2lp`: any release may change this API.

mod cover;

pub use cover::Cover;
