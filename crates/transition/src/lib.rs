//! A circuit that runs cycle by cycle, and the evidence for and against its safety.
//!
//! A [`Trace`] shows that a [`System`] can reach a bad state. That it cannot is shown by a *witness circuit* (Yu, Biere
//! and Heljanko, *Progress in certifying hardware model checking results*, 2021). This is a second [`System`] that
//! follows the first, perhaps with more latches, and whose good states are an inductive invariant.
//! `circ2lp-induction` checks it.
//!
//! Internal to `circ2lp`: any release may change this API.

mod aiger;
mod system;
mod trace;

pub use system::{Initial, Latch, Start, System};
pub use trace::Trace;
