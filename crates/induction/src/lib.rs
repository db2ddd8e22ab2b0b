//! Checks that a transition system never reaches a bad state, or does not within so many cycles.
//!
//! [`check_witness`] puts a witness circuit to the five tests of Certifaiger (Yu, Froleyks, Biere and Heljanko,
//! *Stratified certification for k-induction*, 2022), which are the kinds of [`Flaw`]. It does not know how the witness
//! was found. Each test comes down to [`Obligation`]s about a plain circuit, for a [`Refuter`] whose refutations
//! `circ2lp-refutation` checks.
//!
//! Internal to `circ2lp`: any release may change this API.

mod bounded;
mod cycle;
mod flaw;
mod joint;
mod obligation;
mod witness;

pub use bounded::is_safe_for;
pub use flaw::Flaw;
pub use obligation::{Obligation, Refuter};
pub use witness::check_witness;
