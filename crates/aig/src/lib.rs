//! The engines' toolkit for and-inverter graphs. A checker must not use it, lest one fault mislead both.
//!
//! Internal to `circ2lp`: any release may change this API.

mod adders;
mod cone;
mod cubes;
mod families;
mod leaves;
mod processor;
mod simulation;
mod small_cut;
mod small_cuts;
mod structure;
mod ternary;
mod truth;
mod window;

pub use adders::{Adder, find_adders};
pub use cone::Cones;
pub use cubes::{Cube, push_cubes};
pub use families::{Families, Member, Polynomial};
pub use leaves::{Leaves, signature_bit};
pub use processor::Processor;
pub use simulation::{Simulation, Word};
pub use small_cut::SmallCut;
pub use small_cuts::SmallCuts;
pub use structure::{fanout_counts, supports};
pub use ternary::{TERNARY_VARIABLES, TernaryCut, TernaryCuts, compose};
pub use truth::{TruthTable, set_bits, variable_word};
pub use window::{Window, WindowLimits, Windows};
