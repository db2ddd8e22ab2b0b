//! Vertices, facets and slack matrices in exact arithmetic.
//!
//! Internal to `circ2lp`: any release may change this API.
