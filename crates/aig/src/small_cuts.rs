//! Cut enumeration: the narrowest cuts of recent gates, with their functions.

use circ2lp_circuit::{Gate, Lit, Node};

use crate::processor::Processor;
use crate::small_cut::{MAX_LEAVES, SmallCut};
use crate::truth::set_bits;

/// The most cuts kept for one gate.
const CUTS_PER_GATE: usize = 8;

/// A fan-in brings its cuts and itself.
const CHOICES: usize = CUTS_PER_GATE + 1;

/// The most nodes whose cuts are remembered. An older node is its own only cut.
const REMEMBERED: usize = 1 << 14;

#[derive(Clone, Copy)]
struct Slot {
    owner: Node,
    count: usize,
    cuts: [SmallCut; CUTS_PER_GATE],
}

/// Finds cuts of at most `MAX` leaves, from 2 to 4, gate by gate, in bounded memory. A cut depends on all its leaves.
pub struct SmallCuts<const MAX: usize> {
    /// A ring: each slot holds the cuts of the last node that fell in it.
    slots: Vec<Slot>,
    choices: [[SmallCut; CHOICES]; 2],
    unions: [SmallCut; CHOICES * CHOICES],
    found: Slot,
    processor: Processor,
}

impl<const MAX: usize> SmallCuts<MAX> {
    /// For a circuit of about so many nodes.
    pub fn new(node_count: usize) -> Self {
        let empty = Slot { owner: Node::CONSTANT, count: 0, cuts: [SmallCut::FALSE; _] };
        Self {
            slots: vec![empty; node_count.min(REMEMBERED).next_power_of_two()],
            choices: [[SmallCut::FALSE; _]; 2],
            unions: [SmallCut::FALSE; _],
            found: empty,
            processor: Processor::detect(),
        }
    }

    /// The cuts that a gate would have, narrowest first. None holds another.
    pub fn find(&mut self, gate: Gate) -> &[SmallCut] {
        self.processor.run(
            #[inline(always)]
            || self.search(gate),
        );
        &self.found.cuts[..self.found.count]
    }

    #[inline(always)]
    fn search(&mut self, gate: Gate) {
        let ([a, b], negated) = gate.as_and();
        let counts = [self.load(0, a), self.load(1, b)];
        let count = self.join(counts);
        let mut by_width = [0_u128; MAX_LEAVES + 1];
        for (position, cut) in self.unions[..count].iter_mut().enumerate() {
            cut.drop_ignored_leaves();
            by_width[cut.width()] |= 1 << position;
        }
        let Slot { count, cuts, .. } = &mut self.found;
        let mut signatures = [u32::MAX; CUTS_PER_GATE];
        *count = 0;
        for mut positions in by_width {
            while positions != 0 && *count < CUTS_PER_GATE {
                let cut = &self.unions[positions.trailing_zeros() as usize];
                positions &= positions - 1;
                let suspects = lanes_where(signatures, |narrower| narrower & !cut.signature == 0);
                if !set_bits(suspects).any(|narrower| cuts[narrower].is_subset(cut)) {
                    signatures[*count] = cut.signature;
                    cuts[*count] = cut.negated_if(negated);
                    *count += 1;
                }
            }
        }
    }

    /// Makes the cuts last found those of `node`, and gives them again.
    pub fn assign(&mut self, node: Node) -> &[SmallCut] {
        let slot = node.index() & (self.slots.len() - 1);
        self.found.owner = node;
        self.slots[slot] = self.found;
        &self.found.cuts[..self.found.count]
    }

    /// Sets out one fan-in's choices, and gives their number.
    #[inline(always)]
    fn load(&mut self, side: usize, fanin: Lit) -> usize {
        let slot = &self.slots[fanin.node().index() & (self.slots.len() - 1)];
        let [itself, deeper @ ..] = &mut self.choices[side];
        *itself = SmallCut::trivial(fanin.node()).negated_if(fanin.is_negated());
        if slot.owner != fanin.node() {
            return 1;
        }
        for (choice, cut) in deeper.iter_mut().zip(&slot.cuts) {
            *choice = cut.negated_if(fanin.is_negated());
        }
        1 + slot.count
    }

    /// Lists the unions that fit, and gives their number. Each is written down first and counted only if it does,
    /// which saves the branches.
    #[inline(always)]
    fn join(&mut self, counts: [usize; 2]) -> usize {
        let [lefts, rights] = &self.choices;
        let [itself, deeper @ ..] = rights;
        let signatures = deeper.each_ref().map(|right| right.signature);
        let in_use = (1 << counts[1]) - 1;
        let mut pairs = 0_u128;
        for left in lefts[..counts[0]].iter().rev() {
            let may_fit =
                |signature: u32| (0..MAX).fold(left.signature | signature, |bits, _| bits & bits.wrapping_sub(1)) == 0;
            let partners = lanes_where(signatures, may_fit) << 1 | u32::from(may_fit(itself.signature));
            pairs = pairs << CHOICES | u128::from(partners & in_use);
        }
        let mut count = 0;
        while pairs != 0 {
            let pair = pairs.trailing_zeros() as usize;
            pairs &= pairs - 1;
            let (union, fits) = lefts[pair / CHOICES].and(&rights[pair % CHOICES], MAX);
            self.unions[count] = union;
            count += usize::from(fits);
        }
        count
    }
}

/// A bit for each signature that passes the test. It compiles to a few vector instructions.
#[inline(always)]
fn lanes_where(signatures: [u32; CUTS_PER_GATE], test: impl Fn(u32) -> bool) -> u32 {
    let mut bits = 0;
    for (lane, signature) in signatures.into_iter().enumerate() {
        bits |= u32::from(test(signature)) << lane;
    }
    bits
}
