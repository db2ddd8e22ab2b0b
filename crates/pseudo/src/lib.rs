//! The pseudocode language and its three back ends.
//!
//! Internal to `circ2lp`: any release may change this API.
