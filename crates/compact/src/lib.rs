//! Covering a circuit with as few rows as possible.
//!
//! The circuit is swept for equal gates and cut into slices. In each slice, every gate gets a few
//! candidate blocks: the cubes of its function over a cut, or an equation with a related gate.
//! The cheapest set of blocks that reaches the outputs becomes the rows.
//!
//! Internal to `circ2lp`: any release may change this API.

mod block;
mod candidate;
mod candidates;
mod conjunction;
mod cover;
mod cut_search;
mod divisors;
mod effort;
mod extract;
mod flows;
mod functions;
mod recovery;
mod relations;
mod resubstitution;
mod selection;
mod slice;
mod sweep;
mod usage;

pub use cover::{Cover, cover, cover_within};

/// The context is asked once in so many gates, which is a few milliseconds' work at the most.
const POLL_EVERY: usize = 256;

/// The most gates between a cut and its root. It bounds a proof's work.
const MAX_VOLUME: usize = 500;

/// A function of up to eight variables.
type Truth = circ2lp_aig::TruthTable<4>;
