//! Tests of the compact cover.

mod corpus;
mod proof;
mod random;
mod scale;
mod shapes;

use circ2lp_circuit::Circuit;
use circ2lp_netlist::{ReadOptions, read};
use circ2lp_source::Input;

fn circuit_of(input: Input) -> Circuit {
    std::sync::Arc::unwrap_or_clone(read(input, None, &ReadOptions::default(), &Default::default()).unwrap().circuit)
}
