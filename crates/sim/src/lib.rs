//! The bit-parallel simulator.
//!
//! A circuit is compiled once. `mapping` covers its gates with adders and three-input functions; `runs` orders these
//! into runs of one kind; `schedule` gives each value a slot that is reused once the value is dead. `execution` runs
//! that on 1,024 inputs at a time, under the instruction set that `kernel` picks.
//!
//! Internal to `circ2lp`: any release may change this API.

mod block;
mod census;
mod cursor;
mod enumeration;
mod execution;
mod function;
mod kernel;
mod listing;
mod mapping;
mod operation;
mod runs;
mod schedule;
mod search;
mod simulator;
mod stimuli;

pub use census::{count_ones_on_every_input, count_ones_where};
pub use kernel::Kernel;
pub use listing::for_each_one;
pub use search::{Exhausted, ExhaustiveSearch, Witness};
pub use simulator::Simulator;
pub use stimuli::Stimuli;
