//! What stays known of a library's cell once it is flattened into gates.

use std::sync::Arc;

use circ2lp_design::CellType;

use crate::model::{Model, Net};

/// A cell's inputs, stored bits and outputs, in the order that its instances list them.
pub fn signals_of(model: &Model) -> Vec<Net> {
    let states = model.registers.iter().map(|register| register.state);
    model.inputs.iter().copied().chain(states).chain(model.outputs.iter().copied()).collect()
}

/// Makes the model one instance of this type. Flattening then copies that with the gates.
pub fn describe(model: &mut Model, of: CellType) {
    let signals = signals_of(model);
    model.annotations.cells.push("", Arc::new(of), signals.into_iter().map(Net::lit));
}
