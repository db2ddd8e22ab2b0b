//! A node as a function of at most four others.
//!
//! Enumeration joins dozens of cuts for each gate. So these have a 16-bit table and a merge without branches, in place
//! of [`crate::Leaves`] and a [`TruthTable`].

use std::hint::select_unpredictable;

use circ2lp_circuit::Node;

use crate::truth::VARIABLE_MASKS;
use crate::{TruthTable, Word, set_bits, signature_bit};

pub const MAX_LEAVES: usize = 4;

/// Fills up the leaves. It sorts after every node.
const NO_LEAF: u32 = u32::MAX;

/// A cut with its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SmallCut {
    /// The nodes' positions, in order. Variable `i` of `truth` is leaf `i`.
    leaves: [u32; MAX_LEAVES],
    /// The union of the leaves' [`signature_bit`]s.
    pub(crate) signature: u32,
    pub(crate) truth: u16,
    width: u8,
}

impl SmallCut {
    /// The constant 0, of no leaves.
    pub const FALSE: Self = Self { leaves: [NO_LEAF; MAX_LEAVES], signature: 0, truth: 0, width: 0 };

    pub(crate) fn trivial(node: Node) -> Self {
        if node == Node::CONSTANT {
            return Self::FALSE;
        }
        let leaves = [node.index() as u32, NO_LEAF, NO_LEAF, NO_LEAF];
        Self { leaves, signature: signature_bit(node), truth: VARIABLE_MASKS[0] as u16, width: 1 }
    }

    /// The number of leaves.
    #[inline]
    pub fn width(&self) -> usize {
        self.width.into()
    }

    /// In order.
    #[inline]
    pub fn leaves(&self) -> impl Iterator<Item = Node> {
        self.leaves[..self.width()].iter().map(|&leaf| Node::new(leaf as usize))
    }

    /// The function, where variable `i` is leaf `i`.
    #[inline]
    pub fn table(&self) -> TruthTable<1> {
        TruthTable([u64::from(self.truth) * 0x0001_0001_0001_0001])
    }

    /// The value where all leaves are 0.
    #[inline]
    pub fn at_zero(&self) -> bool {
        self.truth & 1 == 1
    }

    /// The same cut for the node's negation, if `negate`.
    #[inline]
    pub fn negated_if(self, negate: bool) -> Self {
        Self { truth: self.truth.negated_if(negate), ..self }
    }

    /// The AND of both, and whether their leaves fit into `max_leaves`; if not, the cut means nothing.
    /// No processor could predict the order of leaves, so this has no branch.
    #[inline(always)]
    pub(crate) fn and(&self, other: &Self, max_leaves: usize) -> (Self, bool) {
        let mut leaves = [NO_LEAF; MAX_LEAVES];
        let (mut left, mut right) = (0, 0);
        let mut places = [0; 2];
        let mut width = 0;
        for (place, leaf) in leaves[..max_leaves].iter_mut().enumerate() {
            let (a, b) = (self.leaves[left], other.leaves[right]);
            *leaf = select_unpredictable(a < b, a, b);
            places[0] |= usize::from(a <= b) << place;
            places[1] |= usize::from(b <= a) << place;
            left += usize::from(a <= b);
            right += usize::from(b <= a);
            width += u8::from(*leaf != NO_LEAF);
        }
        let truth = spread(self.truth, places[0]) & spread(other.truth, places[1]);
        let fits = (left >= self.width()) & (right >= other.width());
        (Self { leaves, signature: self.signature | other.signature, truth, width }, fits)
    }

    #[inline]
    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        let is_in_other = |leaf: u32| other.leaves.iter().fold(leaf == NO_LEAF, |found, &own| found | (own == leaf));
        self.signature & !other.signature == 0 && self.leaves.iter().fold(true, |all, &leaf| all & is_in_other(leaf))
    }

    #[inline]
    pub(crate) fn drop_ignored_leaves(&mut self) {
        let matters =
            |variable: usize| (self.truth ^ self.truth >> (1 << variable)) & !VARIABLE_MASKS[variable] as u16 != 0;
        let support = (0..MAX_LEAVES).fold(0, |support, variable| support | u32::from(matters(variable)) << variable);
        if support != (1 << self.width) - 1 {
            *self = self.restricted_to(support);
        }
    }

    #[cold]
    fn restricted_to(&self, support: u32) -> Self {
        let mut cut = Self::FALSE;
        let mut table = self.table();
        for (to, from) in set_bits(support).enumerate() {
            cut.leaves[to] = self.leaves[from];
            cut.signature |= signature_bit(Node::new(self.leaves[from] as usize));
            cut.width += 1;
            table = table.renamed(from, to);
        }
        Self { truth: table.0[0] as u16, ..cut }
    }
}

/// Renames the lowest variables, in order, to the set bits of `places`.
#[inline(always)]
fn spread(truth: u16, places: usize) -> u16 {
    /// For fewer than four places, and a function of three variables.
    static SPREAD: [[u16; 256]; 16] = {
        let mut tables = [[0; 256]; 16];
        let mut entry = 0;
        while entry < 16 * 256 * 16 {
            let (places, truth, point) = (entry >> 12, entry >> 4 & 255, entry & 15);
            let mut packed = 0;
            let mut place = MAX_LEAVES;
            while place > 0 {
                place -= 1;
                if places >> place & 1 == 1 {
                    packed = packed << 1 | point >> place & 1;
                }
            }
            tables[places][truth] |= (truth as u16 >> packed & 1) << point;
            entry += 1;
        }
        tables
    };
    select_unpredictable(places == 15, truth, SPREAD[places][usize::from(truth as u8)])
}
