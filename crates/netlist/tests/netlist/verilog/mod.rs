//! The Verilog reader.

mod assertions;
mod behaviour;
mod errors;
mod expressions;
mod limits;
mod peers;
mod preprocessor;
mod random_code;
mod registers;
mod structure;
mod system_verilog;
mod words;
mod writer;

use circ2lp_circuit::Circuit;
use circ2lp_design::Design;

/// The circuit of a module `m` with these ports and items.
fn module(ports: &str, items: &str) -> Circuit {
    std::sync::Arc::unwrap_or_clone(design(ports, items).0.circuit)
}

/// The design of such a module, with its notes and warnings. The items are on line 2.
fn design(ports: &str, items: &str) -> (Design, String) {
    let text = format!("module m({ports});\n{items}\nendmodule\n");
    crate::try_read("f.v", text, &Default::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn registers(design: &Design) -> String {
    (0..design.registers.len()).map(|register| design.register_name(register)).collect::<Vec<_>>().join(" ")
}

fn net_names(circuit: &Circuit) -> Vec<&str> {
    circuit.nets().names().collect()
}

fn node_values(circuit: &Circuit, inputs: impl IntoIterator<Item = bool>) -> Vec<bool> {
    circuit.node_values(&inputs.into_iter().collect::<bitvec::vec::BitVec>())
}

/// Compares the outputs, as one number, with `expected` for every input.
#[track_caller]
fn assert_computes(circuit: &Circuit, expected: impl Fn(u64) -> u64) {
    for input in 0..1 << circuit.inputs().len() {
        assert_eq!(crate::value(circuit, input), expected(input), "on {input:#b}");
    }
}
