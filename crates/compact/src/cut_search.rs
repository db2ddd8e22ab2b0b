//! Priority cuts: the best unions of a cut of one fan-in with a cut of the other.

use std::hint::select_unpredictable;

use circ2lp_circuit::{Gate, Lit};

use crate::block::cost;
use crate::candidates::{Candidate, Candidates, MAX_NODES, Source};
use crate::cone::MAX_VOLUME;
use crate::flows::Flows;
use crate::functions::{Function, Functions};
use crate::leaves::{Leaves, signature_bit};
use crate::truth::Truth;

/// A cut of a fan-in, ready to be joined with one of the other.
struct Half {
    leaves: Leaves<MAX_NODES>,
    /// Each leaf's bit of the signature and its flow; zeros past the last.
    bits: [u32; MAX_NODES],
    shares: [f32; MAX_NODES],
    flow: f32,
    truth: Truth,
    volume: u16,
}

struct Ranked {
    cut: Candidate,
    flow: f32,
}

pub struct CutSearch {
    cuts_per_gate: usize,
    functions: Functions,
    halves: [Vec<Half>; 2],
    /// For two halves, the least flow that their union is likely to have, then their places: one
    /// number that sorts fast, as the bits of a positive float sort as it does.
    pairs: Vec<u64>,
    /// The best cuts so far, least flow first.
    best: Vec<Ranked>,
}

impl CutSearch {
    pub fn new(cuts_per_gate: usize) -> Self {
        let functions = Functions::default();
        Self { cuts_per_gate, functions, halves: Default::default(), pairs: Vec::new(), best: Vec::new() }
    }

    /// At least one cut, given the candidates of the gate's fan-ins.
    pub fn best_cuts(
        &mut self,
        gate: Gate,
        found: &Candidates,
        flows: &Flows,
    ) -> impl Iterator<Item = Candidate> + use<'_> {
        let (fanins, negated) = gate.as_and();
        for (side, fanin) in fanins.into_iter().enumerate() {
            self.load(side, fanin, found, flows);
        }
        self.pair_up();
        self.best.clear();
        for &pair in &self.pairs {
            let worst = self.best.get(self.cuts_per_gate - 1).map_or(f32::INFINITY, |ranked| ranked.flow);
            if f32::from_bits((pair >> 16) as u32) >= worst {
                break;
            }
            let [left, right] = [0, 1].map(|side| &self.halves[side][usize::from(pair.to_le_bytes()[side])]);
            let Some((nodes, places)) = left.leaves.union(&right.leaves) else { continue };
            if self.best.iter().any(|old| old.cut.nodes == nodes) {
                continue;
            }
            let truth = (left.truth.spread(places[0]) & right.truth.spread(places[1])) ^ negated;
            let Some(Function { id, cost, support }) = self.functions.price(truth) else { continue };
            let source = Source::Cut { function: id, volume: left.volume + right.volume + 1 };
            let cut = Candidate { nodes, used: support, cost, source };
            let flow = flows.through(&cut);
            if flow < worst {
                insert(&mut self.best, Ranked { cut, flow });
                self.best.truncate(self.cuts_per_gate);
            }
        }
        self.best.iter().map(|ranked| ranked.cut)
    }

    fn load(&mut self, side: usize, fanin: Lit, found: &Candidates, flows: &Flows) {
        let half = |leaves: Leaves<MAX_NODES>, truth: Truth, volume| {
            let (mut bits, mut shares) = ([0; MAX_NODES], [0.0; MAX_NODES]);
            for (place, &leaf) in leaves.iter().enumerate() {
                (bits[place], shares[place]) = (signature_bit(leaf), flows.share(leaf));
            }
            Half { leaves, bits, shares, flow: shares.iter().sum(), truth: truth ^ fanin.is_negated(), volume }
        };
        let halves = &mut self.halves[side];
        halves.clear();
        halves.push(half(Leaves::from_iter([fanin.node()]), Truth::variable(0), 0));
        for cut in found.of(fanin.node()) {
            if let Source::Cut { function, volume } = cut.source {
                halves.push(half(cut.nodes, self.functions.truth(function), volume));
            }
        }
    }

    /// Lists the pairs that may fit, most promising first, from their signatures alone.
    fn pair_up(&mut self) {
        self.pairs.clear();
        for (left, left_place) in self.halves[0].iter().zip(0..) {
            for (right, right_place) in self.halves[1].iter().zip(0..) {
                let width = left.leaves.least_union(&right.leaves);
                if width > MAX_NODES || usize::from(left.volume + right.volume) >= MAX_VOLUME {
                    continue;
                }
                let is_new = |place: usize| left.leaves.signature & right.bits[place] == 0;
                let added = (0..MAX_NODES).map(|place| select_unpredictable(is_new(place), right.shares[place], 0.0));
                // Hardly a function of all its leaves is cheaper than their AND.
                let bound = cost(width + 1, 3 * width + 1) as f32 + left.flow + added.sum::<f32>();
                self.pairs.push(u64::from(bound.to_bits()) << 16 | right_place << 8 | left_place);
            }
        }
        self.pairs.sort_unstable();
    }
}

fn insert(best: &mut Vec<Ranked>, new: Ranked) {
    let dominates = |a: &Ranked, b: &Ranked| a.flow <= b.flow && a.cut.nodes.is_subset(&b.cut.nodes);
    if !best.iter().any(|old| dominates(old, &new)) {
        best.retain(|old| !dominates(&new, old));
        best.insert(best.partition_point(|old| old.flow <= new.flow), new);
    }
}
