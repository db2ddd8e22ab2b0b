//! Small sorted sets of nodes.

use std::ops::Deref;

use circ2lp_circuit::Node;

/// At most `MAX` nodes, in order. Variable `i` of a cut's function is leaf `i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Leaves<const MAX: usize> {
    count: u8,
    nodes: [Node; MAX],
}

impl<const MAX: usize> Leaves<MAX> {
    pub const EMPTY: Self = Self { count: 0, nodes: [Node::CONSTANT; MAX] };

    /// The union, and for each side the places that its leaves take in it. `None` if too large.
    #[inline]
    pub fn union(&self, other: &Self) -> Option<(Self, [u8; 2])> {
        let (mut union, mut places) = (Self::EMPTY, [0; 2]);
        let (mut left, mut right) = (0, 0);
        let head = |leaves: &Self, index: usize| leaves.get(index).map_or(usize::MAX, |node| node.index());
        while left < self.len() || right < other.len() {
            let (a, b) = (head(self, left), head(other, right));
            *union.nodes.get_mut(usize::from(union.count))? = Node::new(a.min(b));
            places[0] |= u8::from(a <= b) << union.count;
            places[1] |= u8::from(b <= a) << union.count;
            left += usize::from(a <= b);
            right += usize::from(b <= a);
            union.count += 1;
        }
        Some((union, places))
    }

    /// One bit for each leaf, which other nodes share: a quick bound on unions and subsets.
    #[inline]
    pub fn signature(&self) -> u64 {
        self.iter().fold(0, |signature, leaf| signature | 1 << (leaf.index() % 64))
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.count <= other.count && self.iter().all(|leaf| other.contains(leaf))
    }
}

/// From distinct nodes that fit.
impl<const MAX: usize> FromIterator<Node> for Leaves<MAX> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Node>>(nodes: I) -> Self {
        let mut leaves = Self::EMPTY;
        for node in nodes {
            leaves.nodes[usize::from(leaves.count)] = node;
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
