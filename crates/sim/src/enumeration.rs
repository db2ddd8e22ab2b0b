//! The order in which to try every input, so that few gates change from one block to the next.
//!
//! Ten inputs vary across the lanes of a block, the same in every block. The others spell the block's number. A gate
//! needs computing only when the fastest of these that it depends on has changed, so the lowest bits of the number go
//! to the inputs that reach the fewest gates.

use circ2lp_aig::supports;
use circ2lp_circuit::{Circuit, Lit, Node};

use crate::block::LANES;

/// How many inputs vary within a block.
const LANE_INPUTS: usize = LANES.ilog2() as usize;

/// Stimuli are numbered in 64 bits.
pub const MAX_INPUTS: usize = 63;

#[derive(Clone, Debug)]
pub struct Enumeration {
    /// Input `i` here is bit `i` of a pattern's number.
    pub inputs: Vec<Node>,
    /// For each node: 0 if it is the same in every block, else [`Self::stage_of_bit`] for the fastest bit it reads.
    pub stages: Vec<u8>,
    /// The gates computed for a block, on average.
    pub gates_per_block: f64,
}

impl Enumeration {
    /// Over the inputs that `roots` depend on; `None` if they are more than [`MAX_INPUTS`].
    pub fn new(circuit: &Circuit, roots: &[Lit]) -> Option<Self> {
        let cone = circuit.cone(roots.iter().copied());
        let all_inputs = circuit.inputs().lits().iter().map(|input| input.node());
        let inputs: Vec<Node> = all_inputs.filter(|input| cone[input.index()]).collect();
        if inputs.len() > MAX_INPUTS {
            return None;
        }
        let supports = supports(circuit, inputs.iter().copied());
        let gates = || circuit.gate_nodes().filter(|(node, _)| cone[node.index()]);
        let order = order_inputs(inputs.len(), gates().map(|(node, _)| supports[node.index()]).collect());
        let inputs = order.into_iter().map(|position| inputs[position]).collect();
        let mut this = Self { inputs, stages: vec![0; circuit.node_count()], gates_per_block: 0.0 };
        for bit in 0..this.block_bits() {
            this.stages[this.inputs[LANE_INPUTS + bit].index()] = this.stage_of_bit(bit) as u8;
        }
        for (node, gate) in gates() {
            let [a, b] = gate.fanins.map(|fanin| this.stages[fanin.node().index()]);
            this.stages[node.index()] = a.max(b);
            this.gates_per_block += (1_u64 << a.max(b)) as f64;
        }
        this.gates_per_block /= this.block_count() as f64;
        Some(this)
    }

    /// The inputs that vary within a block. With fewer than ten, the lanes repeat.
    pub fn lane_bits(&self) -> usize {
        self.inputs.len().min(LANE_INPUTS)
    }

    /// The inputs that spell a block's number.
    pub fn block_bits(&self) -> usize {
        self.inputs.len() - self.lane_bits()
    }

    pub fn block_count(&self) -> u64 {
        1 << self.block_bits()
    }

    /// The first stage to run again when this bit of the block's number changes.
    pub fn stage_of_bit(&self, bit: usize) -> usize {
        self.block_bits() - bit
    }
}

/// The inputs' positions: those for the lanes, then the others from the fastest on. Each in turn is the one that
/// reaches the fewest gates that no faster one reaches. `supports` has the inputs of each gate, as bits.
fn order_inputs(count: usize, mut supports: Vec<u64>) -> Vec<usize> {
    supports.sort_unstable();
    let mut unreached: Vec<(u64, usize)> = supports.chunk_by(u64::eq).map(|same| (same[0], same.len())).collect();
    let mut lanes: Vec<usize> = (0..count).collect();
    let mut counted = Vec::new();
    while lanes.len() > LANE_INPUTS {
        let reach = |input: usize| -> usize {
            unreached.iter().map(|&(support, gates)| (support >> input & 1) as usize * gates).sum()
        };
        let cheapest = (0..lanes.len()).min_by_key(|&at| reach(lanes[at])).expect("some are left");
        let input = lanes.remove(cheapest);
        unreached.retain(|(support, _)| support >> input & 1 == 0);
        counted.push(input);
    }
    lanes.extend(counted);
    lanes
}
