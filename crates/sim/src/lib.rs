//! The bit-parallel simulator.
//!
//! Internal to `circ2lp`: any release may change this API.
