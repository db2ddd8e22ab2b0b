//! The cuts of every gate. Unlike the toolkit's, they keep a leaf that the function ignores, so each is a proof.

use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_source::{Context, Result};
use hashbrown::HashSet;

use crate::POLL_EVERY;

/// The most leaves of a cut.
pub const WIDEST: usize = 4;

const VARIABLES: [u16; WIDEST] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];

/// Leaves in rising order, filled up with the constant.
pub type Leaves = [Node; WIDEST];

/// A node as a function of a few others.
#[derive(Clone, Copy)]
pub struct Cut {
    pub padded: Leaves,
    width: u8,
    /// Variable `i` is leaf `i`.
    pub table: u16,
}

impl Cut {
    fn trivial(node: Node) -> Self {
        Self { padded: [node, Node::CONSTANT, Node::CONSTANT, Node::CONSTANT], width: 1, table: VARIABLES[0] }
    }

    pub fn leaves(&self) -> &[Node] {
        &self.padded[..self.width.into()]
    }

    /// Whether it is the parity of two or three leaves, and if so, whether negated.
    pub fn parity(&self) -> Option<bool> {
        let parity = VARIABLES[..self.width.into()].iter().fold(0, |parity, variable| parity ^ variable);
        (matches!(self.width, 2 | 3) && [parity, !parity].contains(&self.table)).then_some(self.table != parity)
    }

    /// The signals whose majority it is.
    pub fn majority(&self) -> Option<[Lit; 3]> {
        if self.width != 3 || self.table.count_ones() != 8 {
            return None;
        }
        (0..8).find_map(|flips: usize| {
            let is_flipped = |leaf: usize| flips >> leaf & 1 == 1;
            let [x, y, z] = [0, 1, 2].map(|leaf| if is_flipped(leaf) { !VARIABLES[leaf] } else { VARIABLES[leaf] });
            (self.table == x & y | z & (x | y))
                .then(|| [0, 1, 2].map(|leaf| self.padded[leaf].lit() ^ is_flipped(leaf)))
        })
    }

    /// The table over the leaves of a cut that has all of this one's.
    pub fn table_over(&self, wider: &Self) -> u16 {
        let mut table = self.table;
        for (from, leaf) in self.leaves().iter().enumerate().rev() {
            let to = wider.leaves().iter().position(|other| other == leaf).expect("the wider cut has the leaf");
            if to != from {
                let (ones, zeros) = (table & VARIABLES[from], table & !VARIABLES[from]);
                let distance = 1 << from;
                table = (ones | ones >> distance) & VARIABLES[to] | (zeros | zeros << distance) & !VARIABLES[to];
            }
        }
        table
    }

    /// The leaves of both, with no function yet.
    fn union(&self, other: &Self, widest: usize) -> Option<Self> {
        let mut union = *self;
        for &leaf in other.leaves().iter().filter(|leaf| !self.leaves().contains(leaf)) {
            if usize::from(union.width) == widest {
                return None;
            }
            union.padded[usize::from(union.width)] = leaf;
            union.width += 1;
        }
        union.padded[..union.width.into()].sort_unstable();
        Some(union)
    }

    fn is_within(&self, other: &Self) -> bool {
        self.leaves().iter().all(|leaf| other.leaves().contains(leaf))
    }
}

pub struct Cuts {
    all: Vec<Cut>,
    /// Where each node's cuts start in `all`, and where the last one's end.
    starts: Vec<usize>,
}

impl Cuts {
    /// For a circuit in which no gate reads a constant.
    pub fn of(circuit: &Circuit, widest: usize, context: &Context) -> Result<Self> {
        let cuts_per_gate = if widest == WIDEST { 16 } else { 8 };
        let mut cuts = Self { all: Vec::new(), starts: vec![0; circuit.inputs().len() + 2] };
        let mut found: Vec<Cut> = Vec::new();
        for (node, gate) in circuit.gate_nodes() {
            if node.index() % POLL_EVERY == 0 {
                context.check()?;
            }
            let ([a, b], negated) = gate.as_and();
            let choices = |lit: Lit| [Cut::trivial(lit.node())].into_iter().chain(cuts.at(lit.node()).iter().copied());
            let mask = |negate: bool| if negate { u16::MAX } else { 0 };
            found.clear();
            for left in choices(a) {
                for right in choices(b) {
                    let Some(mut cut) = left.union(&right, widest) else { continue };
                    if found.iter().any(|known| known.is_within(&cut)) {
                        continue;
                    }
                    let and = (left.table_over(&cut) ^ mask(a.is_negated()))
                        & (right.table_over(&cut) ^ mask(b.is_negated()));
                    cut.table = and ^ mask(negated);
                    found.retain(|known| !cut.is_within(known));
                    found.push(cut);
                }
            }
            found.sort_by_key(|cut| cut.width);
            cuts.all.extend(found.iter().take(cuts_per_gate));
            cuts.starts.push(cuts.all.len());
        }
        Ok(cuts)
    }

    /// A gate's cuts, the narrowest first.
    pub fn at(&self, node: Node) -> &[Cut] {
        &self.all[self.starts[node.index()]..self.starts[node.index() + 1]]
    }

    /// For each node, whether it is the XOR of two nodes; and whether it is an AND of two such.
    pub fn half_adders(&self, circuit: &Circuit) -> (Vec<bool>, Vec<bool>) {
        let mut is_sum = vec![false; circuit.node_count()];
        let mut added = HashSet::new();
        for (node, _) in circuit.gate_nodes() {
            for cut in self.at(node).iter().filter(|cut| cut.width == 2 && cut.parity().is_some()) {
                is_sum[node.index()] = true;
                added.insert([cut.padded[0], cut.padded[1]]);
            }
        }
        let mut is_carry = vec![false; circuit.node_count()];
        for (node, gate) in circuit.gate_nodes() {
            let [a, b] = gate.fanins.map(Lit::node);
            is_carry[node.index()] = added.contains(&[a.min(b), a.max(b)]);
        }
        (is_sum, is_carry)
    }
}
