//! The language and its three back ends.

mod direct;
mod generator;
mod language;
mod random;
mod support;
