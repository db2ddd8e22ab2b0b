//! Circuits as rows, and questions about them.
//!
//! Internal to `circ2lp`: any release may change this API.
