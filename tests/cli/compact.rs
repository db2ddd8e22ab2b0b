//! End-to-end tests: compact.
