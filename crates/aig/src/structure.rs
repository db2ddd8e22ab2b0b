//! What reads a node, and what it reads.

use circ2lp_circuit::{Circuit, Node};

/// For each node, the gates and the outputs that read it.
pub fn fanout_counts(circuit: &Circuit) -> Vec<u32> {
    let mut counts = vec![0; circuit.node_count()];
    for signal in circuit.gates().iter().flat_map(|gate| &gate.fanins).chain(circuit.outputs().lits()) {
        counts[signal.node().index()] += 1;
    }
    counts
}

/// For each node, which of at most 64 `inputs` are in its cone, as bits.
pub fn supports(circuit: &Circuit, inputs: impl IntoIterator<Item = Node>) -> Vec<u64> {
    let mut supports = vec![0; circuit.node_count()];
    for (bit, input) in inputs.into_iter().enumerate() {
        supports[input.index()] = 1 << bit;
    }
    for (node, gate) in circuit.gate_nodes() {
        let [a, b] = gate.fanins.map(|fanin| supports[fanin.node().index()]);
        supports[node.index()] = a | b;
    }
    supports
}
