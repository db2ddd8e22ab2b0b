//! One module for each command: its arguments, and what it prints.

pub mod check;
pub mod convert;
pub mod count;
pub mod equiv;
pub mod examples;
pub mod explain;
pub mod manual;
pub mod polytope;
pub mod prove;
pub mod search;
pub mod sim;
pub mod solve;
pub mod stats;
pub mod write;
