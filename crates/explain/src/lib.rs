//! The reduction as text, LaTeX or a web page.
//!
//! Internal to `circ2lp`: any release may change this API.
