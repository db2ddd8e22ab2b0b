//! The language and its three back ends.

mod language;
mod support;
