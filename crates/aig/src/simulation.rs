//! Word simulation: each node holds one bit for each of some patterns.
//!
//! It starts at once, and gives every node's value. For millions of patterns, `circ2lp-sim` compiles the circuit first.

use std::ops::{BitAnd, BitOr, Not};

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Gate, Lit, Node};

/// A signal's values under some patterns, one in each lane.
pub trait Word: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// The same value in every lane.
    fn splat(value: bool) -> Self;

    /// Takes no branch.
    fn negated_if(self, negate: bool) -> Self;

    /// The value in one lane.
    fn at(self, lane: usize) -> bool;
}

macro_rules! integer_words {
    ($($integer:ty),*) => {$(
        impl Word for $integer {
            #[inline]
            fn splat(value: bool) -> Self {
                Self::from(value).wrapping_neg()
            }

            #[inline]
            fn negated_if(self, negate: bool) -> Self {
                self ^ Self::splat(negate)
            }

            #[inline]
            fn at(self, lane: usize) -> bool {
                self >> lane & 1 == 1
            }
        }
    )*};
}

integer_words!(u8, u16, u64, u128);

/// A word for each node.
#[derive(Clone, Debug)]
pub struct Simulation<W>(Vec<W>);

impl<W: Word> Simulation<W> {
    /// All 0.
    pub fn new(node_count: usize) -> Self {
        Self(vec![W::splat(false); node_count])
    }

    /// The nodes that have a word.
    pub fn node_count(&self) -> usize {
        self.0.len()
    }

    /// Forgets the latest nodes, or adds some that are 0.
    pub fn resize(&mut self, node_count: usize) {
        self.0.resize(node_count, W::splat(false));
    }

    /// Gives an input its patterns.
    #[inline]
    pub fn set(&mut self, node: Node, word: W) {
        self.0[node.index()] = word;
    }

    /// A signal's word.
    #[inline]
    pub fn value(&self, signal: Lit) -> W {
        self.0[signal.node().index()].negated_if(signal.is_negated())
    }

    /// Computes some gates, each after its fan-ins.
    pub fn run(&mut self, gates: impl IntoIterator<Item = (Node, Gate)>) {
        for (node, gate) in gates {
            let ([a, b], negated) = gate.as_and();
            self.set(node, (self.value(a) & self.value(b)).negated_if(negated));
        }
    }

    /// The values of some signals in one lane.
    pub fn pattern(&self, signals: &[Lit], lane: usize) -> BitVec {
        signals.iter().map(|&signal| self.value(signal).at(lane)).collect()
    }
}
