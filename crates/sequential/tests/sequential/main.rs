//! The engines and the checker together, against a search of all states.

mod designs;
mod engines;
mod states;
mod systems;
mod witnesses;
