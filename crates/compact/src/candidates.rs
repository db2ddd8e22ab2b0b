//! The few most promising blocks for each gate: priority cuts, and equations.

use std::ops::Range;

use circ2lp_circuit::{Circuit, Gate, Node};

use crate::block::cost;
use crate::cone::MAX_VOLUME;
use crate::functions::{Function, Functions};
use crate::leaves::Leaves;
use crate::relations::Relations;
use crate::selection::Flows;
use crate::truth::{Truth, set_bits};

const MAX_LEAVES: usize = Truth::VARIABLES;

/// One way to give a gate a column.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// The leaves of the cut, or the operands of the equation.
    pub nodes: Leaves<MAX_LEAVES>,
    /// The places in `nodes` of those that appear in the rows, and so need a column.
    used: u8,
    pub cost: u16,
    pub source: Source,
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// `volume` is at least the number of gates between the cut and its root.
    Cut { function: crate::functions::FunctionId, volume: u16 },
    /// A position in [`Relations::equations`].
    Equation(u32),
}

impl Candidate {
    #[inline]
    pub fn operands(&self) -> impl Iterator<Item = Node> + Clone {
        set_bits(self.used.into()).map(|place| self.nodes[place])
    }
}

/// The candidates of every gate of a circuit.
pub struct Candidates {
    all: Vec<Candidate>,
    ranges: Vec<Range<u32>>,
}

impl Candidates {
    /// Ranks cuts by `flows`, and updates it gate by gate.
    pub fn find(circuit: &Circuit, relations: &Relations, flows: &mut Flows) -> Self {
        let mut found = Self { all: Vec::new(), ranges: vec![0..0; circuit.node_count()] };
        let mut search = CutSearch { limit: 8, ..CutSearch::default() };
        for &node in &relations.order {
            let start = found.all.len();
            search.run(&found, circuit.gate(node).expect("only gates are ordered"), flows);
            found.all.extend(search.best.iter().map(|ranked| ranked.cut));
            let first = relations.equations.partition_point(|block| block.root < node);
            let own = relations.equations[first..].iter().take_while(|block| block.root == node);
            found.all.extend(own.zip(first as u32..).map(|(block, position)| {
                let nodes: Leaves<MAX_LEAVES> = block.definition.operands().into_iter().collect();
                let (used, cost) = ((1 << nodes.len()) - 1, cost(1, 1 + nodes.len()) as u16);
                Candidate { nodes, used, cost, source: Source::Equation(position) }
            }));
            found.ranges[node.index()] = start as u32..found.all.len() as u32;
            flows.update(node, found.of(node));
        }
        found
    }

    /// Empty for an input.
    #[inline]
    pub fn of(&self, node: Node) -> &[Candidate] {
        let Range { start, end } = self.ranges[node.index()];
        &self.all[start as usize..end as usize]
    }
}

/// A cut of a fan-in, ready to be joined with one of the other.
struct Half {
    leaves: Leaves<MAX_LEAVES>,
    signature: u64,
    truth: Truth,
    volume: u16,
}

struct Ranked {
    cut: Candidate,
    signature: u64,
    flow: f64,
}

#[derive(Default)]
struct CutSearch {
    limit: usize,
    functions: Functions,
    halves: [Vec<Half>; 2],
    /// The best cuts so far, least flow first.
    best: Vec<Ranked>,
}

impl CutSearch {
    fn run(&mut self, found: &Candidates, gate: Gate, flows: &Flows) {
        let (fanins, negated) = gate.as_and();
        for (halves, fanin) in self.halves.iter_mut().zip(fanins) {
            let half = |leaves: Leaves<MAX_LEAVES>, truth: Truth, volume| Half {
                leaves,
                signature: leaves.signature(),
                truth: truth ^ fanin.is_negated(),
                volume,
            };
            halves.clear();
            halves.push(half(Leaves::from_iter([fanin.node()]), Truth::variable(0), 0));
            halves.extend(found.of(fanin.node()).iter().filter_map(|cut| match cut.source {
                Source::Cut { function, volume } => Some(half(cut.nodes, self.functions.truth(function), volume)),
                Source::Equation(_) => None,
            }));
        }
        self.best.clear();
        for left in &self.halves[0] {
            for right in &self.halves[1] {
                let (signature, volume) = (left.signature | right.signature, left.volume + right.volume + 1);
                if signature.count_ones() as usize > MAX_LEAVES || usize::from(volume) > MAX_VOLUME {
                    continue;
                }
                let Some((nodes, places)) = left.leaves.union(&right.leaves) else { continue };
                let worst = self.best.get(self.limit - 1).map_or(f64::INFINITY, |ranked| ranked.flow);
                // No function of all its leaves is cheaper than their AND.
                let least = cost(nodes.len() + 1, 3 * nodes.len() + 1);
                if f64::from(least) + flows.sum(nodes.iter().copied()) >= worst {
                    continue;
                }
                let truth = (left.truth.spread(places[0]) & right.truth.spread(places[1])) ^ negated;
                let Some(Function { id, cost, support }) = self.functions.price(truth) else { continue };
                let cut = Candidate { nodes, used: support, cost, source: Source::Cut { function: id, volume } };
                let flow = flows.through(&cut);
                if flow < worst {
                    insert(&mut self.best, Ranked { cut, signature, flow }, self.limit);
                }
            }
        }
    }
}

fn insert(best: &mut Vec<Ranked>, new: Ranked, limit: usize) {
    let dominates = |a: &Ranked, b: &Ranked| {
        a.signature & !b.signature == 0 && a.flow <= b.flow && a.cut.nodes.is_subset(&b.cut.nodes)
    };
    if !best.iter().any(|old| dominates(old, &new)) {
        best.retain(|old| !dominates(&new, old));
        best.insert(best.partition_point(|old| old.flow <= new.flow), new);
        best.truncate(limit);
    }
}
