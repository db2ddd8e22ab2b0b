//! The steps of local search.

use bitvec::prelude::BitSlice;
use circ2lp_circuit::Circuit;

/// Each input alone, and each with the last one that it meets in a gate. Flipping both keeps their XOR, and with it an
/// adder's sum bit or an input's toggle.
pub fn moves(circuit: &Circuit, cone: &BitSlice, free: &[usize]) -> Vec<Vec<usize>> {
    let mut partners = vec![None; circuit.inputs().len()];
    for (_, gate) in circuit.gate_nodes().filter(|(node, _)| cone[node.index()]) {
        let [a, b] = gate.fanins.map(|fanin| fanin.node().index() - 1);
        if a.max(b) < partners.len() {
            partners[a.min(b)] = Some(a.max(b));
        }
    }
    let pairs = free.iter().filter_map(|&input| Some(vec![input, partners[input]?]));
    free.iter().map(|&input| vec![input]).chain(pairs).collect()
}
