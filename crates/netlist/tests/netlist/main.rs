//! The readers and writers, against truth tables, each other and Yosys.

mod errors;
mod hierarchy;
mod liberty;
mod liberty_cells;
mod limits;
mod logic;
mod pla;
mod plain;
mod primitives;
mod round_trip;
mod saved;
mod sequential;
mod tri_state;
mod vendors;
mod verilog;
mod yosys;
mod yosys_models;

use circ2lp_design::{Design, Start, Trigger};
use std::sync::Arc;

use circ2lp_circuit::{Circuit, DEFAULT_MAX_GATES, NamedLits};
use circ2lp_netlist::{ReadOptions, read};
use circ2lp_source::{Input, Result};
use circ2lp_testkit::{Remarks, all_inputs, bits, random_input};

/// The netlist in a file of this name and content, with its notes and warnings.
fn try_read(name: &str, content: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<(Design, String)> {
    let remarks = Remarks::default();
    let netlist = read(Input::from_bytes(name, content), None, options, &remarks.context())?;
    Ok((netlist, remarks.text()))
}

fn circuit_with(name: &str, content: impl Into<Vec<u8>>, options: &ReadOptions) -> Circuit {
    Arc::unwrap_or_clone(try_read(name, content, options).unwrap().0.circuit)
}

fn circuit(name: &str, content: impl Into<Vec<u8>>) -> Circuit {
    circuit_with(name, content, &ReadOptions::default())
}

fn shipped(name: &str, options: &ReadOptions) -> Circuit {
    circuit_with(name, std::fs::read(circ2lp_testkit::shipped(name)).unwrap(), options)
}

fn try_unroll(design: &Design, frames: usize) -> Result<Circuit> {
    let unrolled = design.unroll(&Start::of(design), frames, DEFAULT_MAX_GATES, &Default::default())?;
    Ok(Arc::unwrap_or_clone(unrolled.circuit))
}

fn unrolled_with(name: &str, content: impl Into<Vec<u8>>, options: &ReadOptions, frames: usize) -> Circuit {
    try_unroll(&try_read(name, content, options).unwrap().0, frames).unwrap()
}

fn unrolled(name: &str, content: impl Into<Vec<u8>>, frames: usize) -> Circuit {
    unrolled_with(name, content, &ReadOptions::default(), frames)
}

#[track_caller]
fn assert_refused(name: &str, content: impl Into<Vec<u8>>, options: &ReadOptions, expected: &str) {
    let shown = try_read(name, content, options).expect_err(expected).to_string();
    assert!(shown.contains(expected), "expected {expected:?} in:\n{shown}");
}

/// Each register's initial value, trigger and clock.
fn timing(design: &Design) -> Vec<(Option<bool>, Option<Trigger>, Option<&str>)> {
    let registers = design.registers.iter();
    registers.map(|each| (each.initial, each.trigger, each.clock.as_ref().map(|clock| clock.name.as_str()))).collect()
}

fn names(list: &NamedLits) -> String {
    list.names().collect::<Vec<_>>().join(" ")
}

/// One output for all inputs, counting up with the first input lowest.
fn column(circuit: &Circuit, output: usize) -> String {
    all_inputs(circuit.inputs().len()).map(|input| if circuit.evaluate(&input)[output] { '1' } else { '0' }).collect()
}

/// The outputs as a number, given the inputs as one.
fn value(circuit: &Circuit, input: u64) -> u64 {
    circuit.evaluate(&bits(input, circuit.inputs().len())).iter_ones().map(|bit| 1 << bit).sum()
}

/// Compares two circuits on random inputs. Ports are matched by name, or else, like the state of a lone latch, are last.
#[track_caller]
fn assert_same_by_name(ours: &Circuit, theirs: &Circuit, label: &str) {
    let matches = |ours: &NamedLits, theirs: &NamedLits| -> Vec<usize> {
        assert_eq!(ours.len(), theirs.len(), "{label}: {} against {}", names(ours), names(theirs));
        let last = ours.len().saturating_sub(1);
        theirs.names().map(|name| ours.names().position(|own| own == name).unwrap_or(last)).collect()
    };
    let (inputs, outputs) = (matches(ours.inputs(), theirs.inputs()), matches(ours.outputs(), theirs.outputs()));
    for seed in 0..500 {
        let input = random_input(seed, inputs.len());
        let reordered: bitvec::vec::BitVec = inputs.iter().map(|&position| input[position]).collect();
        let (found, expected) = (ours.evaluate(&input), theirs.evaluate(&reordered));
        for ((name, &position), expected) in theirs.outputs().names().zip(&outputs).zip(expected) {
            assert_eq!(found[position], expected, "{label}: {name} on {input}");
        }
    }
}
