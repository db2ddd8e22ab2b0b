//! Swept circuits against brute force.

use std::collections::HashSet;
use std::time::Duration;

use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_sat::sweep;
use circ2lp_source::Context;
use circ2lp_testkit::{all_inputs, random_circuit};

use crate::circuits::{disguised, inputs, outputs, product};

/// Has the outputs of both sides, one side after the other.
fn side_by_side(mut builder: Builder, sides: [Vec<Lit>; 2]) -> Circuit {
    for (index, &signal) in sides.concat().iter().enumerate() {
        builder.output(&format!("y{index}"), signal);
    }
    builder.finish().unwrap()
}

fn products(width: usize) -> Circuit {
    let mut builder = Builder::as_written(usize::MAX);
    let (a, b) = (inputs(&mut builder, "a", width), inputs(&mut builder, "b", width));
    let sides = [product(&mut builder, &a, &b), product(&mut builder, &b, &a)];
    side_by_side(builder, sides)
}

fn sides_are_merged(circuit: &Circuit) -> bool {
    let (left, right) = circuit.outputs().lits().split_at(circuit.outputs().len() / 2);
    left == right
}

#[test]
fn a_swept_circuit_has_the_same_ports_and_nets_and_one_signal_for_equal_outputs() {
    for seed in 0..60 {
        let original = random_circuit(seed, seed as usize % 7, 80, 6);
        let mut builder = Builder::as_written(usize::MAX);
        let x = inputs(&mut builder, "x", original.inputs().len());
        let sides =
            [outputs(&mut builder, &original, &x), disguised(&mut builder, &original, &x, seed, (0, Lit::FALSE))];
        for circuit in [original, side_by_side(builder, sides)] {
            for max_conflicts in [0, u64::MAX] {
                let swept = sweep(&circuit, max_conflicts, &Context::default()).unwrap();
                assert_eq!(swept.inputs(), circuit.inputs());
                assert!(swept.outputs().names().eq(circuit.outputs().names()));
                let mut columns = vec![Vec::new(); circuit.outputs().len()];
                for input in all_inputs(x.len()) {
                    let (before, after) = (circuit.node_values(&input), swept.node_values(&input));
                    assert_eq!(swept.evaluate(&input), circuit.evaluate(&input), "seed {seed}");
                    for (name, net) in swept.nets().iter() {
                        let (_, old) = circuit.nets().iter().find(|old| old.0 == name).unwrap();
                        assert_eq!(net.value(&after), old.value(&before), "seed {seed}: {name}");
                    }
                    for (column, output) in columns.iter_mut().zip(circuit.outputs().lits()) {
                        column.push(output.value(&before));
                    }
                }
                if max_conflicts > 0 {
                    let signals: HashSet<_> = swept.outputs().lits().iter().collect();
                    assert_eq!(signals.len(), columns.iter().collect::<HashSet<_>>().len(), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn the_solver_merges_what_cases_cannot() {
    let circuit = products(5);
    assert!(!sides_are_merged(&sweep(&circuit, 0, &Context::default()).unwrap()));
    assert!(sides_are_merged(&sweep(&circuit, u64::MAX, &Context::default()).unwrap()));
}

#[test]
fn a_hopeless_sweep_ends_with_its_budget_or_its_context() {
    let circuit = products(16);
    assert!(!sides_are_merged(&sweep(&circuit, 500, &Context::default()).unwrap()));
    let stopped = sweep(&circuit, u64::MAX, &Context::default().with_time_limit(Duration::ZERO));
    assert!(stopped.unwrap_err().is_interruption());
}
