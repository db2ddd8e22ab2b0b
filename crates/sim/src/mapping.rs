//! Covering the gates with adders and three-input functions, at the least cost that area flow finds.
//!
//! A processor does logic faster than it loads and stores, under every instruction set. So what a step costs is the
//! blocks that it moves.

use circ2lp_aig::{TernaryCut, TernaryCuts, find_adders};
use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_source::Context;

/// A step's store and its decoding, in loads.
const STEP_COST: f32 = 2.5;

/// Few gates have more.
const CUTS_PER_GATE: usize = 6;

/// Each pass expects about as many readers as the last one's cover had.
const FLOW_PASSES: usize = 2;

/// What one step computes.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub node: Node,
    pub cut: TernaryCut,
    /// If `node` is an adder's carry: the sum, which is the parity of the leaves or its negation.
    pub sum: Option<Lit>,
}

/// The cells that `roots` need, in topological order. `frequency` tells how often a gate is computed, beside the others.
/// `None` if the context stops the work.
pub fn map(circuit: &Circuit, roots: &[Lit], frequency: impl Fn(Node) -> f32, context: &Context) -> Option<Vec<Cell>> {
    let cuts = TernaryCuts::new(circuit, roots.iter().copied(), CUTS_PER_GATE, || context.interruption().is_some())?;
    let mut cover = Cover::with_full_adders(circuit, roots, cuts);
    let mut expected_readers: Vec<f32> = cover.readers().into_iter().map(|count| count.max(1) as f32).collect();
    let mut readers = Vec::new();
    for _ in 0..FLOW_PASSES {
        if context.interruption().is_some() {
            return None;
        }
        cover.choose_by_flow(&expected_readers, &frequency);
        readers = cover.readers();
        for (expected, &actual) in expected_readers.iter_mut().zip(&readers) {
            *expected = (*expected + 2.0 * actual.max(1) as f32) / 3.0;
        }
    }
    context.interruption().is_none().then(|| cover.cells(&readers))
}

/// A cut for each gate.
struct Cover<'a> {
    circuit: &'a Circuit,
    roots: &'a [Lit],
    cuts: TernaryCuts,
    /// For each node, a position among its cuts.
    choices: Vec<u8>,
    /// For each half of a full adder, the other half.
    partners: Vec<Option<Node>>,
}

impl<'a> Cover<'a> {
    /// A full adder moves fewer blocks than any two other steps, so all of them are taken.
    fn with_full_adders(circuit: &'a Circuit, roots: &'a [Lit], cuts: TernaryCuts) -> Self {
        let mut choices = vec![0; circuit.node_count()];
        let mut partners = vec![None; circuit.node_count()];
        let all = circuit.gate_nodes().flat_map(|(node, _)| cuts.of(node).iter().map(move |&cut| (node, cut)));
        for adder in find_adders(all.filter(|(_, cut)| cut.width() == 3), circuit.node_count()) {
            for (node, partner) in [(adder.sum.node(), adder.carry), (adder.carry, adder.sum.node())] {
                let position = cuts.of(node).iter().position(|cut| cut.leaves == *adder.leaves);
                choices[node.index()] = position.expect("it is its cut") as u8;
                partners[node.index()] = Some(partner);
            }
        }
        Self { circuit, roots, cuts, choices, partners }
    }

    #[inline]
    fn chosen(&self, gate: Node) -> TernaryCut {
        self.cuts.of(gate)[usize::from(self.choices[gate.index()])]
    }

    /// For each node, the roots and the steps that read it.
    fn readers(&self) -> Vec<u32> {
        let mut readers = vec![0; self.circuit.node_count()];
        for root in self.roots {
            readers[root.node().index()] += 1;
        }
        for (gate, _) in self.circuit.gate_nodes().rev() {
            let is_counted =
                self.partners[gate.index()].is_some_and(|other| other > gate && readers[other.index()] > 0);
            if readers[gate.index()] > 0 && !is_counted {
                for leaf in self.chosen(gate).leaves {
                    readers[leaf.index()] += 1;
                }
            }
        }
        readers
    }

    fn choose_by_flow(&mut self, expected_readers: &[f32], frequency: impl Fn(Node) -> f32) {
        // What a node costs each of its readers.
        let mut shares = vec![0.0_f32; self.circuit.node_count()];
        for (gate, _) in self.circuit.gate_nodes() {
            let cuts = self.cuts.of(gate);
            let frequency = frequency(gate);
            let flow_of = |cut: &TernaryCut| {
                let inherited: f32 = cut.leaves.iter().map(|leaf| shares[leaf.index()]).sum();
                frequency * (STEP_COST + cut.width() as f32) + inherited
            };
            let flow = if self.partners[gate.index()].is_some() {
                flow_of(&self.chosen(gate)) / 2.0
            } else {
                let Some((flow, best)) = cuts.iter().map(flow_of).zip(0..).min_by(|a, b| a.0.total_cmp(&b.0)) else {
                    continue;
                };
                self.choices[gate.index()] = best;
                flow
            };
            shares[gate.index()] = flow / expected_readers[gate.index()];
        }
    }

    /// Joins the sums and carries among the gates that are read. An adder stands where its earlier half did.
    fn cells(&self, readers: &[u32]) -> Vec<Cell> {
        let gates = || self.circuit.gate_nodes().map(|(gate, _)| gate).filter(|gate| readers[gate.index()] > 0);
        let mut cells = vec![None; self.circuit.node_count()];
        for node in gates() {
            cells[node.index()] = Some(Cell { node, cut: self.chosen(node), sum: None });
        }
        for adder in find_adders(gates().map(|gate| (gate, self.chosen(gate))), self.circuit.node_count()) {
            let (sum, node) = (adder.sum.node(), adder.carry);
            cells[sum.max(node).index()] = None;
            cells[sum.min(node).index()] = Some(Cell { node, cut: self.chosen(node), sum: Some(adder.sum) });
        }
        cells.into_iter().flatten().collect()
    }
}
