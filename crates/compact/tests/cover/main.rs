//! Tests of the compact cover.

mod proof;
mod random;
