//! The Verilog reader.

mod errors;
mod expressions;
mod limits;
mod peers;
mod preprocessor;
mod random_code;
mod registers;
mod structure;
mod writer;

use circ2lp_circuit::Circuit;

/// The circuit of a module `m` with these ports and items.
fn module(ports: &str, items: &str) -> Circuit {
    crate::circuit("f.v", format!("module m({ports});\n{items}\nendmodule\n"))
}

/// Compares the outputs, as one number, with `expected` for every input.
#[track_caller]
fn assert_computes(circuit: &Circuit, expected: impl Fn(u64) -> u64) {
    for input in 0..1 << circuit.inputs().len() {
        assert_eq!(crate::value(circuit, input), expected(input), "on {input:#b}");
    }
}
