//! The shipped algorithms against brute force.

#[path = "../pseudo/support.rs"]
#[allow(dead_code, reason = "the language's tests use the rest")]
mod back_ends;
mod graph;
mod makespan;
mod spanning_tree;
mod subject;
mod two_sat;
mod weighted_matching;
