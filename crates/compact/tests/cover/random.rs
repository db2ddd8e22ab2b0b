//! Seeded circuits.

use circ2lp_circuit::Lit;
use circ2lp_compact::cover;
use circ2lp_testkit::{all_inputs, random_circuit, random_input};

use crate::proof::{assert_blocks_force, assert_propagates, columns};

#[test]
fn small_circuits_are_forced_on_every_input() {
    for seed in 0..400 {
        let inputs = seed as usize % 9;
        let circuit = random_circuit(seed, inputs, seed as usize % 120, 1 + seed as usize % 13);
        let cover = cover(&circuit, &|_| false);
        assert_blocks_force(&cover);
        assert_propagates(&circuit, &cover, all_inputs(inputs));
    }
}

#[test]
fn larger_circuits_are_forced_block_by_block() {
    for seed in 0..12 {
        let circuit = random_circuit(seed, 40, 1500, 10 + 20 * seed as usize);
        let cover = cover(&circuit, &|_| false);
        assert_blocks_force(&cover);
        assert_propagates(&circuit, &cover, (0..20).map(|seed| random_input(seed, 40)));
    }
}

#[test]
fn outputs_and_kept_nets_have_columns_in_the_polarity_of_the_first() {
    let keep = |name: &str| name.ends_with('3');
    for seed in 0..60 {
        let circuit = random_circuit(seed, 7, 150, 3);
        let cover = cover(&circuit, &keep);
        let kept: Vec<Lit> = cover.circuit.nets().iter().filter(|net| keep(net.0)).map(|net| net.1).collect();
        assert_eq!(kept.len(), circuit.nets().names().filter(|name| keep(name)).count());
        let roots = [cover.circuit.outputs().lits(), &kept].concat();
        for root in roots.iter().filter(|root| cover.circuit.gate(root.node()).is_some()) {
            let first = roots.iter().find(|first| first.node() == root.node()).unwrap();
            assert!(columns(&cover).contains(first), "seed {seed}");
        }
        assert_blocks_force(&cover);
        assert_propagates(&circuit, &cover, all_inputs(7));
    }
}
