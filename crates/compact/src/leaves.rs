//! Small sorted sets of nodes.

use std::hint::select_unpredictable;
use std::ops::Deref;

use circ2lp_circuit::Node;

/// At most `MAX` nodes, in order. Variable `i` of a cut's function is leaf `i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leaves<const MAX: usize> {
    /// The union of the leaves' [`signature_bit`]s: a quick bound on unions and subsets.
    pub signature: u32,
    count: u8,
    nodes: [Node; MAX],
}

impl<const MAX: usize> Leaves<MAX> {
    pub const EMPTY: Self = Self { signature: 0, count: 0, nodes: [Node::CONSTANT; MAX] };

    /// The union, and for each side the places that its leaves take in it. `None` if too large.
    #[inline]
    pub fn union(&self, other: &Self) -> Option<(Self, [u8; 2])> {
        let mut union = Self { signature: self.signature | other.signature, ..Self::EMPTY };
        let (mut left, mut right, mut places) = (0, 0, [0; 2]);
        let head = |leaves: &Self, index: usize| {
            select_unpredictable(index < usize::from(leaves.count), leaves.nodes[index % MAX].index(), usize::MAX)
        };
        loop {
            let (a, b) = (head(self, left), head(other, right));
            if a.min(b) == usize::MAX {
                return Some((union, places));
            }
            *union.nodes.get_mut(usize::from(union.count))? = Node::new(a.min(b));
            places[0] |= u8::from(a <= b) << union.count;
            places[1] |= u8::from(b <= a) << union.count;
            left += usize::from(a <= b);
            right += usize::from(b <= a);
            union.count += 1;
        }
    }

    /// At most the size of the union.
    #[inline]
    pub fn least_union(&self, other: &Self) -> usize {
        (self.signature | other.signature).count_ones() as usize
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0 && self.iter().all(|leaf| other.contains(leaf))
    }
}

/// A node's part in [`Leaves::signature`], which other nodes share.
#[inline]
pub fn signature_bit(node: Node) -> u32 {
    1 << (node.index() % 32)
}

/// From distinct nodes that fit.
impl<const MAX: usize> FromIterator<Node> for Leaves<MAX> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Node>>(nodes: I) -> Self {
        let mut leaves = Self::EMPTY;
        for node in nodes {
            leaves.nodes[usize::from(leaves.count)] = node;
            leaves.signature |= signature_bit(node);
            leaves.count += 1;
        }
        leaves.nodes[..usize::from(leaves.count)].sort_unstable();
        leaves
    }
}

impl<const MAX: usize> Deref for Leaves<MAX> {
    type Target = [Node];

    #[inline]
    fn deref(&self) -> &[Node] {
        &self.nodes[..usize::from(self.count)]
    }
}
