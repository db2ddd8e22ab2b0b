//! A definition as its instances see it.

use std::sync::Arc;

use circ2lp_circuit::Lit;
use circ2lp_design::{CellType, Cells};
use hashbrown::HashMap;

use super::Port;
use crate::model::{Pin, Symbol};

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
    /// If it drives nothing but has power data: its type, and its inputs.
    pub idle_type: Option<(Arc<CellType>, Vec<Symbol>)>,
}

impl Interface {
    pub fn port_named(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    /// An instance that drives nothing is not flattened, but it still leaks and loads its nets. An open pin counts as 0.
    pub fn record_idle(&self, name: Option<&str>, pins: &[Pin], cells: &mut Cells) {
        let Some((of, inputs)) = &self.idle_type else { return };
        let signal = |position| {
            let pin = pins.iter().find(|pin| Some(&pin.port) == inputs.get(position));
            pin.map_or(Lit::FALSE, |pin| pin.net.lit())
        };
        cells.push(name.unwrap_or(&self.name), of.clone(), (0..of.signal_count).map(signal));
    }
}
