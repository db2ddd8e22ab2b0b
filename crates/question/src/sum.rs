//! Weighted sums of signals, and their comparison with a constant, as gates.
//!
//! Stored proofs refer to these gates, so what is built here, and in which order, is part of their format.

use std::collections::{BTreeMap, VecDeque};

use circ2lp_circuit::{Builder, Lit, Node};
use circ2lp_source::{Context, Result};
use circ2lp_words::Gates;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::totalizer;

/// Counting in unary takes about three gates for each unit of the total and of the threshold; this bounds their
/// product.
const LARGEST_UNARY: usize = 60_000;

/// Weights are small if their mean is at most this.
const SMALL_WEIGHT: usize = 16;

/// `offset + unit * count`, where the count has positive weights with no common divisor, each on a node of its own.
#[derive(Clone, Debug)]
pub struct Sum {
    pub terms: Vec<(Lit, UBig)>,
    /// The count if every signal is 1.
    pub total: UBig,
    pub offset: IBig,
    pub unit: UBig,
}

impl Sum {
    pub fn new(weighted: impl IntoIterator<Item = (Lit, IBig)>, context: &Context) -> Result<Self> {
        let mut by_node = BTreeMap::<Node, IBig>::new();
        let mut offset = IBig::ZERO;
        for (step, (lit, weight)) in weighted.into_iter().enumerate() {
            context.poll(step)?;
            if lit.is_negated() {
                offset += &weight;
            }
            *by_node.entry(lit.node()).or_default() += if lit.is_negated() { -weight } else { weight };
        }
        let mut terms = Vec::new();
        let mut unit = UBig::ZERO;
        for (node, weight) in by_node.into_iter().filter(|(node, weight)| *node != Node::CONSTANT && !weight.is_zero())
        {
            context.poll(terms.len())?;
            let is_negative = weight < IBig::ZERO;
            if is_negative {
                offset += &weight;
            }
            let weight = weight.unsigned_abs();
            unit = unit.gcd(&weight);
            terms.push((node.lit() ^ is_negative, weight));
        }
        for (step, (_, weight)) in terms.iter_mut().enumerate() {
            context.poll(step)?;
            *weight /= &unit;
        }
        let total = terms.iter().map(|(_, weight)| weight).sum();
        Ok(Self { terms, total, offset, unit: unit.max(UBig::ONE) })
    }

    /// The least count at which the sum is `value` or more.
    pub fn count_reaching(&self, value: &IBig) -> UBig {
        UBig::try_from(value - &self.offset).map_or(UBig::ZERO, |excess| (excess + &self.unit - 1u8) / &self.unit)
    }

    /// Whether the terms are many and light, as in a count of ones, and not the bits of a few numbers.
    pub fn has_small_weights(&self) -> bool {
        let widest = self.terms.iter().map(|(_, weight)| weight.bit_len()).max().unwrap_or(0);
        self.terms.len() > 2 * widest && self.total <= UBig::from(SMALL_WEIGHT * self.terms.len())
    }

    /// The count in binary, lowest bit first. The bits of one number pass through with no gate.
    pub fn bits(&self, builder: &mut Builder, context: &Context) -> Result<Vec<Lit>> {
        let mut columns = vec![VecDeque::new(); self.total.bit_len() + 1];
        for (step, (lit, weight)) in self.terms.iter().enumerate() {
            context.poll(step)?;
            for position in (weight.trailing_zeros().unwrap_or(0)..weight.bit_len()).filter(|&at| weight.bit(at)) {
                columns[position].push_back(*lit);
            }
        }
        let mut bits = Vec::new();
        let mut adders = 0;
        for position in 0..self.total.bit_len() {
            let mut column = std::mem::take(&mut columns[position]);
            while column.len() > 1 {
                context.poll(adders)?;
                adders += 1;
                let [x, y, z] = [(); 3].map(|()| column.pop_front().unwrap_or(Lit::FALSE));
                let (sum, carry) = builder.full_add(x, y, z);
                column.push_back(sum);
                columns[position + 1].push_back(carry);
            }
            bits.push(column.pop_front().unwrap_or(Lit::FALSE));
        }
        Ok(bits)
    }

    /// Whether the count is `threshold` or more.
    pub fn at_least(&self, builder: &mut Builder, threshold: &UBig, context: &Context) -> Result<Lit> {
        if threshold.is_zero() || *threshold > self.total {
            return Ok(Lit::constant(threshold.is_zero()));
        }
        // The count falls short when the signals that are 0 weigh this much.
        let shortfall = &self.total - threshold + 1u8;
        let lits = || -> Vec<Lit> { self.terms.iter().map(|&(lit, _)| lit).collect() };
        if self.terms.iter().all(|(_, weight)| weight >= threshold) {
            return Ok(builder.any(&lits()));
        }
        if self.terms.iter().all(|(_, weight)| *weight >= shortfall) {
            return Ok(builder.all(&lits()));
        }
        let counts_zeros = shortfall < *threshold;
        let target = if counts_zeros { &shortfall } else { threshold };
        if self.has_small_weights() && &self.total * target <= UBig::from(LARGEST_UNARY) {
            let small = |number: &UBig| usize::try_from(number).expect("it is below the limit");
            let terms = self.terms.iter().map(|(lit, weight)| (*lit ^ counts_zeros, small(weight)));
            return Ok(totalizer::at_least(builder, terms, small(target)) ^ counts_zeros);
        }
        let bits = self.bits(builder, context)?;
        Ok(word_at_least(builder, &bits, threshold))
    }

    /// Whether the sum is `value`.
    pub fn equals(&self, builder: &mut Builder, value: &IBig, context: &Context) -> Result<Lit> {
        let (count, above) = (self.count_reaching(value), self.count_reaching(&(value + 1)));
        if count == above || count > self.total {
            return Ok(Lit::FALSE);
        }
        if self.has_small_weights() {
            let reaches = self.at_least(builder, &count, context)?;
            let passes = self.at_least(builder, &above, context)?;
            return Ok(builder.and(reaches, !passes));
        }
        let bits = self.bits(builder, context)?.into_iter().enumerate();
        Ok(builder.all(&bits.map(|(position, bit)| bit ^ !count.bit(position)).collect::<Vec<_>>()))
    }
}

/// From the highest bit down, so that thresholds with the same high bits share their gates.
fn word_at_least(builder: &mut Builder, bits: &[Lit], threshold: &UBig) -> Lit {
    let (mut is_above, mut keeps_up) = (Lit::FALSE, Lit::TRUE);
    for position in (threshold.trailing_zeros().unwrap_or(bits.len())..bits.len()).rev() {
        let with_bit = builder.and(keeps_up, bits[position]);
        if threshold.bit(position) {
            keeps_up = with_bit;
        } else {
            is_above = builder.or(is_above, with_bit);
        }
    }
    builder.or(is_above, keeps_up)
}
