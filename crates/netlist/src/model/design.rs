//! Several models that use each other.

use circ2lp_names::NameTable;
use hashbrown::HashMap;

use super::{Model, Net};
use crate::cells::Override;
use crate::files::Place;

/// The name of a model, a pin or an instance, as a position in [`Design::symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

#[derive(Debug, Default)]
pub struct Design {
    /// The models of the netlist in the order read, then the cells that are in use.
    pub definitions: Vec<Definition>,
    /// The cells in use that no Liberty or genlib file describes.
    pub cells_without_data: Vec<String>,
    symbols: NameTable,
}

impl Design {
    pub fn symbol(&mut self, name: &str) -> Symbol {
        Symbol(self.symbols.intern(name) as u32)
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        self.symbols.get(symbol.0 as usize)
    }
}

/// A model with the uses that it makes of others.
#[derive(Debug)]
pub struct Definition {
    pub model: Model,
    pub instances: Vec<Instance>,
    /// What EBLIF's `.param` says of an instance, by its position, until its target is found.
    pub overrides: HashMap<usize, Vec<Override>>,
    /// The values of inputs that may be left open.
    pub defaults: Vec<(Net, bool)>,
    pub is_black_box: bool,
    pub place: Place,
}

impl Definition {
    pub fn new(model: Model, place: Place) -> Self {
        Self {
            model,
            instances: Vec::new(),
            overrides: HashMap::new(),
            defaults: Vec::new(),
            is_black_box: false,
            place,
        }
    }
}

/// One use of a model or a library cell.
#[derive(Debug)]
pub struct Instance {
    pub of: Symbol,
    /// The position of that in [`Design::definitions`], once it is found.
    pub target: usize,
    /// Whether the library is asked before the netlist's own models, as for `.gate`.
    pub is_cell: bool,
    pub name: Option<Symbol>,
    pub pins: Box<[Pin]>,
    /// The clock and the initial value that `.mlatch` gives to the cell's latch.
    pub clock: Option<Net>,
    pub initial: Option<bool>,
    pub place: Place,
}

/// `port=net`.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    pub port: Symbol,
    pub net: Net,
    pub place: Place,
}
