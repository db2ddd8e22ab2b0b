//! End-to-end tests: polytope.
