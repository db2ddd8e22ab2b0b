//! Complete graphs with weights on their edges.

use bitvec::prelude::BitSlice;
use circ2lp_testkit::{all_inputs, rng};
use rand::RngExt;

use crate::back_ends::number;

#[derive(Clone, Debug)]
pub struct Graph {
    pub n: usize,
    /// Bits per weight.
    pub width: usize,
    /// In the order of [`pairs`].
    pub weights: Vec<u64>,
}

/// The edges in lexicographic order.
pub fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |u| (u + 1..n).map(move |v| (u, v)))
}

impl Graph {
    pub fn all(n: usize, width: usize) -> impl Iterator<Item = Self> {
        all_inputs(pairs(n).count() * width).map(move |bits| Self {
            n,
            width,
            weights: bits.chunks(width).map(number).collect(),
        })
    }

    /// By turns uniform, extreme, and two kinds with a heavy core. A core of odd size shrinks to a
    /// blossom, and the lighter vertices around it compete for its members, which expands it again.
    pub fn random(seed: u64, n: usize, width: usize) -> Self {
        let (mut rng, most) = (rng(seed), (1 << width) - 1);
        let density = rng.random_range(0.3..1.2f64).min(1.0);
        let ranks: Vec<u64> = (0..n).map(|_| rng.random_range(0..=most)).collect();
        let weight = |(u, v): (usize, usize)| {
            let weight = match seed % 4 {
                0 => rng.random_range(0..=most),
                1 => most - rng.random_range(0..=1),
                2 => ranks[u].min(ranks[v]).saturating_sub(rng.random_range(0..=most / 8)),
                _ => ranks[u].midpoint(ranks[v]).saturating_sub(rng.random_range(0..=most / 8)),
            };
            if rng.random_bool(density) { weight } else { 0 }
        };
        Self { n, width, weights: pairs(n).map(weight).collect() }
    }

    /// The edges that `chosen` marks, and their total weight.
    pub fn select(&self, chosen: &BitSlice) -> (Vec<(usize, usize)>, u64) {
        let edges = pairs(self.n).zip(chosen).filter(|(_, bit)| **bit).map(|(edge, _)| edge);
        (edges.collect(), chosen.iter_ones().map(|edge| self.weights[edge]).sum())
    }

    /// The weight of the edge between `u` and a later `v`.
    pub fn weight(&self, u: usize, v: usize) -> u64 {
        self.weights[u * (2 * self.n - u - 1) / 2 + v - u - 1]
    }
}
