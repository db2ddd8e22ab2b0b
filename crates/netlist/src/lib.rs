//! Netlist readers and writers.
//!
//! Internal to `circ2lp`: any release may change this API.
