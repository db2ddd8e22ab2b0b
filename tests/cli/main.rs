//! End-to-end tests of the `circ2lp` program, one module for each topic.

mod compact;
mod corpus;
mod explain;
mod formats;
mod polytope;
mod programs;
mod search;
mod support;
