//! Priority cuts: the best unions of a cut of one fan-in with a cut of the other.

use std::hint::select_unpredictable;

use circ2lp_aig::{Leaves, Processor, signature_bit};
use circ2lp_circuit::{Gate, Lit};

use crate::MAX_VOLUME;
use crate::block::cost;
use crate::candidate::{Candidate, MAX_NODES, Source};
use crate::flows::Flows;
use crate::functions::{Function, FunctionId, Functions, Product};

/// So many pairs of cuts are bounded at once, in vector registers.
const LANES: usize = 8;

/// A cut of a fan-in, ready to be joined with one of the other.
#[derive(Clone, Copy)]
struct Half {
    leaves: Leaves<MAX_NODES>,
    function: FunctionId,
    volume: u16,
}

/// Some halves side by side: their signatures, and each leaf's bit of that and its flow. The constant has none.
#[derive(Default)]
struct Lanes {
    signatures: [u32; LANES],
    bits: [[u32; LANES]; MAX_NODES],
    shares: [[f32; LANES]; MAX_NODES],
}

#[derive(Clone, Copy)]
struct Ranked {
    flow: f32,
    signature: u32,
    /// A position in [`CutSearch::contenders`].
    position: usize,
}

pub struct CutSearch {
    pub cuts_per_gate: usize,
    functions: Functions,
    halves: [Vec<Half>; 2],
    /// For two halves, the least flow that their union is likely to have, then their places: one
    /// number that sorts fast, as the bits of a positive float sort as it does.
    pairs: Vec<u64>,
    /// The best cuts so far, least flow first.
    best: Vec<Ranked>,
    contenders: Vec<Candidate>,
    processor: Processor,
}

impl CutSearch {
    pub fn new(cuts_per_gate: usize) -> Self {
        let functions = Functions::new();
        Self {
            cuts_per_gate,
            functions,
            halves: Default::default(),
            pairs: Vec::new(),
            best: Vec::new(),
            contenders: Vec::new(),
            processor: Processor::detect(),
        }
    }

    /// At least one cut, given the candidates of the gate's fan-ins.
    pub fn best_cuts(
        &mut self,
        gate: Gate,
        of_fanins: [&[Candidate]; 2],
        flows: &Flows,
    ) -> impl Iterator<Item = Candidate> + use<'_> {
        self.processor.run(
            #[inline(always)]
            || self.search(gate, of_fanins, flows),
        );
        self.best.iter().map(|ranked| self.contenders[ranked.position])
    }

    #[inline(always)]
    fn search(&mut self, gate: Gate, of_fanins: [&[Candidate]; 2], flows: &Flows) {
        let (fanins, negated) = gate.as_and();
        for (side, fanin) in fanins.into_iter().enumerate() {
            self.load(side, fanin, of_fanins[side]);
        }
        self.pair_up(flows);
        self.best.clear();
        self.contenders.clear();
        let mut worst = f32::INFINITY;
        for &pair in &self.pairs {
            if f32::from_bits((pair >> 16) as u32) >= worst {
                break;
            }
            let [left, right] = [0, 1].map(|side| &self.halves[side][usize::from(pair.to_le_bytes()[side])]);
            let Some((nodes, places)) = left.leaves.union(&right.leaves) else { continue };
            if self
                .best
                .iter()
                .any(|old| old.signature == nodes.signature && self.contenders[old.position].nodes == nodes)
            {
                continue;
            }
            let negations = [fanins[0].is_negated(), fanins[1].is_negated(), negated];
            let product = Product { factors: [left.function, right.function], places, negations };
            let Some(Function { id, cost, support }) = self.functions.price(product) else { continue };
            let source = Source::Cut { function: id, volume: left.volume + right.volume + 1 };
            let cut = Candidate { nodes, used: support, cost: cost.get(), source };
            let flow = flows.through(&cut);
            if flow < worst {
                let ranked = Ranked { flow, signature: nodes.signature, position: self.contenders.len() };
                self.contenders.push(cut);
                insert(&mut self.best, ranked, &self.contenders);
                self.best.truncate(self.cuts_per_gate);
                worst = self.best.get(self.cuts_per_gate - 1).map_or(f32::INFINITY, |ranked| ranked.flow);
            }
        }
    }

    #[inline(always)]
    fn load(&mut self, side: usize, fanin: Lit, candidates: &[Candidate]) {
        let halves = &mut self.halves[side];
        halves.clear();
        halves.push(Half {
            leaves: Leaves::from_iter([fanin.node()]),
            function: FunctionId::FIRST_VARIABLE,
            volume: 0,
        });
        for cut in candidates {
            if let Source::Cut { function, volume } = cut.source {
                halves.push(Half { leaves: cut.nodes, function, volume });
            }
        }
    }

    /// Lists the pairs that may fit, most promising first, from their signatures alone.
    #[inline(always)]
    fn pair_up(&mut self, flows: &Flows) {
        let [lefts, rights] = &self.halves;
        self.pairs.resize(lefts.len() * rights.len(), 0);
        let mut count = 0;
        for (rights, first_place) in rights.chunks(LANES).zip((0..).step_by(LANES)) {
            let lanes = Lanes::of(rights, flows);
            for (left, left_place) in lefts.iter().zip(0..) {
                let flow: f32 = (0..MAX_NODES).map(|place| flows.share(left.leaves.at(place))).sum();
                let (widths, bounds) = lanes.joined_with(left.leaves.signature, flow);
                for (lane, right) in rights.iter().enumerate() {
                    self.pairs[count] =
                        u64::from(bounds[lane].to_bits()) << 16 | (first_place + lane as u64) << 8 | left_place;
                    let is_near = usize::from(left.volume + right.volume) < MAX_VOLUME;
                    count += usize::from(is_near & (widths[lane] as usize <= MAX_NODES));
                }
            }
        }
        self.pairs.truncate(count);
        self.pairs.sort_unstable();
    }
}

impl Lanes {
    #[inline(always)]
    fn of(halves: &[Half], flows: &Flows) -> Self {
        let mut lanes = Self::default();
        for (lane, half) in halves.iter().enumerate().take(LANES) {
            lanes.signatures[lane] = half.leaves.signature;
            for place in 0..MAX_NODES {
                let leaf = half.leaves.at(place);
                lanes.bits[place][lane] = signature_bit(leaf);
                lanes.shares[place][lane] = flows.share(leaf);
            }
        }
        lanes
    }

    /// For the union of each with another half: the least width, and the least flow that it is likely to have.
    #[inline(always)]
    fn joined_with(&self, signature: u32, flow: f32) -> ([u32; LANES], [f32; LANES]) {
        let widths = self.signatures.map(|own| (own | signature).count_ones());
        let mut added = [0.0; LANES];
        for (bits, shares) in self.bits.iter().zip(&self.shares) {
            for lane in 0..LANES {
                added[lane] += select_unpredictable(signature & bits[lane] == 0, shares[lane], 0.0);
            }
        }
        // Hardly a function of all its leaves is cheaper than their AND.
        let and_cost = |width: u32| cost(width as usize + 1, 3 * width as usize + 1) as i32 as f32;
        (widths, std::array::from_fn(|lane| and_cost(widths[lane]) + flow + added[lane]))
    }
}

/// Keeps the order, and drops each cut that holds another of no greater flow.
#[inline(always)]
fn insert(best: &mut Vec<Ranked>, new: Ranked, contenders: &[Candidate]) {
    let dominates = |a: &Ranked, b: &Ranked| {
        (a.flow <= b.flow) & (a.signature & !b.signature == 0)
            && contenders[a.position].nodes.is_subset(&contenders[b.position].nodes)
    };
    if best.iter().any(|old| dominates(old, &new)) {
        return;
    }
    if best.iter().any(|old| dominates(&new, old)) {
        best.retain(|old| !dominates(&new, old));
    }
    let mut place = best.len();
    best.push(new);
    while place > 0 && best[place - 1].flow > new.flow {
        best.swap(place - 1, place);
        place -= 1;
    }
}
