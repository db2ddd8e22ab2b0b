//! A definition as its instances see it.

use hashbrown::HashMap;

use super::Port;
use crate::model::Symbol;

/// What an instance must know of a definition.
#[derive(Debug)]
pub struct Interface {
    pub name: String,
    /// In [`crate::model::Design::definitions`].
    pub position: usize,
    /// Each bit is the name of a net in the definition's model.
    pub ports: Vec<Port<Symbol>>,
    pub by_name: HashMap<String, usize>,
    pub is_ordered: bool,
    /// Whether it comes from outside the netlist.
    pub is_cell: bool,
    pub is_black_box: bool,
    /// Whether it drives nothing, like a filler.
    pub is_idle: bool,
}

impl Interface {
    pub fn port_named(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }
}
