//! Nodes, and signals as a node with a complement bit.

use std::fmt;
use std::ops::{BitXor, Not};

/// A vertex of the DAG. Node 0 is the constant 0; the inputs follow, then the gates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    /// The constant 0.
    pub const CONSTANT: Self = Self(0);

    /// The node at a position.
    #[inline]
    pub fn new(index: usize) -> Self {
        debug_assert!(index < 1 << 31);
        Self(index as u32)
    }

    /// The position, for tables with one entry per node.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The node's own value.
    #[inline]
    pub fn lit(self) -> Lit {
        Lit(self.0 << 1)
    }
}

/// A node's value or its negation. NOT costs nothing: it flips the lowest bit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// Always 0.
    pub const FALSE: Self = Self(0);
    /// Always 1.
    pub const TRUE: Self = Self(1);

    /// A constant.
    #[inline]
    pub fn constant(value: bool) -> Self {
        Self(u32::from(value))
    }

    /// The value, if this is a constant.
    #[inline]
    pub fn as_constant(self) -> Option<bool> {
        (self.node() == Node::CONSTANT).then_some(self.is_negated())
    }

    /// The node that this reads.
    #[inline]
    pub fn node(self) -> Node {
        Node(self.0 >> 1)
    }

    /// Whether this is the node's negation.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Twice the node, plus one if negated.
    #[inline]
    pub fn code(self) -> u32 {
        self.0
    }

    /// This signal in another circuit, given the image of every node.
    #[inline]
    pub fn through(self, images: &[Lit]) -> Lit {
        images[self.node().index()] ^ self.is_negated()
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Negates if the right side is true.
impl BitXor<bool> for Lit {
    type Output = Self;

    #[inline]
    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}n{}", if self.is_negated() { "!" } else { "" }, self.node().0)
    }
}
