//! The language and its three back ends.

mod direct;
mod edmonds;
mod errors;
mod generator;
mod language;
mod limits;
mod random;
mod support;
