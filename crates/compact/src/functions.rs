//! The functions of cuts, each stored and priced once.

use std::num::NonZeroU16;

use circ2lp_aig::{Cube, push_cubes};
use hashbrown::HashMap;

use crate::Truth;
use crate::block::cost;

/// A function that needs more rows than this is never worth a block.
const MAX_ROWS: usize = 48;

/// So many products are remembered. They fit the second-level cache.
const RECENT_LOG2: u32 = 14;

/// A position in [`Functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(u32);

impl FunctionId {
    /// The function of a node's trivial cut.
    pub const FIRST_VARIABLE: Self = Self(0);
}

/// The AND of two signals' functions, with each one's variables moved to their places among the leaves of both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Product {
    pub factors: [FunctionId; 2],
    pub places: [u8; 2],
    /// Of each factor, then of the result.
    pub negations: [bool; 3],
}

/// A function and the block that its cubes make.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub id: FunctionId,
    pub cost: NonZeroU16,
    /// The variables that it depends on.
    pub support: u8,
}

pub struct Functions {
    truths: Vec<Truth>,
    priced: HashMap<Truth, Option<Function>>,
    /// A new entry displaces whichever has the same slot. An empty one has the key 0.
    recent: Vec<(u64, Option<Function>)>,
    cubes: Vec<Cube>,
}

impl Product {
    /// `None` if a factor needs more than 22 bits, which takes a slice of wildly varied logic.
    #[inline]
    fn key(self) -> Option<u64> {
        let [left, right] = self.factors.map(|factor| u64::from(factor.0));
        let negations = self.negations.iter().fold(0, |bits, &negated| bits << 1 | u64::from(negated));
        let key = left << 41 | right << 19 | negations << 16 | u64::from(u16::from_le_bytes(self.places));
        ((left | right) >> 22 == 0 && key != 0).then_some(key)
    }
}

impl Functions {
    pub fn new() -> Self {
        let recent = vec![(0, None); 1 << RECENT_LOG2];
        Self { truths: vec![Truth::variable(0)], priced: HashMap::new(), recent, cubes: Vec::new() }
    }

    /// `None` if the function needs too many rows.
    #[inline(always)]
    pub fn price(&mut self, product: Product) -> Option<Function> {
        let Some(key) = product.key() else { return self.price_afresh(product) };
        let slot = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - RECENT_LOG2)) as usize;
        if self.recent[slot].0 != key {
            self.recent[slot] = (key, self.price_afresh(product));
        }
        self.recent[slot].1
    }

    #[inline(never)]
    fn price_afresh(&mut self, Product { factors, places, negations }: Product) -> Option<Function> {
        let factor = |side: usize| self.truths[factors[side].0 as usize].spread(places[side].into()) ^ negations[side];
        let truth = (factor(0) & factor(1)) ^ negations[2];
        *self.priced.entry(truth).or_insert_with(|| {
            self.cubes.clear();
            push_cubes(truth, MAX_ROWS, &mut self.cubes);
            push_cubes(!truth, MAX_ROWS, &mut self.cubes);
            if self.cubes.len() > MAX_ROWS {
                return None;
            }
            let variables = self.cubes.iter().map(|cube| cube.variables());
            let nonzeros = variables.clone().map(|variables| 1 + variables.count_ones() as usize).sum();
            self.truths.push(truth);
            Some(Function {
                id: FunctionId(self.truths.len() as u32 - 1),
                cost: NonZeroU16::new(cost(self.cubes.len(), nonzeros) as u16).expect("a column has a cost"),
                support: variables.fold(0, |support, variables| support | variables as u8),
            })
        })
    }
}
