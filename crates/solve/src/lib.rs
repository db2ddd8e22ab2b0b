//! Solvers and the exact verification of their answers.
//!
//! Internal to `circ2lp`: any release may change this API.
