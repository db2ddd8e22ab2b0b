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
    const EMPTY: Self = Self { signature: 0, count: 0, nodes: [Node::CONSTANT; MAX] };

    /// Past the last leaf this gives the constant.
    #[inline]
    pub fn at(&self, place: usize) -> Node {
        self.nodes[place % MAX]
    }

    /// The union, and for each side the places that its leaves take in it. `None` if too large.
    #[inline(always)]
    pub fn union(&self, other: &Self) -> Option<(Self, [u8; 2])> {
        let mut union = Self { signature: self.signature | other.signature, ..Self::EMPTY };
        let (mut left, mut right) = (0, 0);
        let mut places = [0; 2];
        // One less than the constant, which fills up the leaves, is more than any node.
        let head = |leaves: &Self, index: usize| {
            select_unpredictable(index < MAX, leaves.at(index).index(), 0).wrapping_sub(1)
        };
        for place in 0..MAX {
            let (a, b) = (head(self, left), head(other, right));
            if a.min(b) == usize::MAX {
                break;
            }
            union.nodes[place] = Node::new(a.min(b) + 1);
            places[0] |= u8::from(a <= b) << place;
            places[1] |= u8::from(b <= a) << place;
            left += usize::from(a <= b);
            right += usize::from(b <= a);
            union.count += 1;
        }
        (left == self.count.into() && right == other.count.into()).then_some((union, places))
    }

    /// Whether `other` has every one of these.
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
