//! Counting ones over every input, with the gates that change slowly computed seldom.

use std::collections::BTreeMap;
use std::ops::Range;

use circ2lp_aig::fanout_counts;
use circ2lp_circuit::{Circuit, Gate, Lit};
use circ2lp_source::{Context, Result};
use rayon::prelude::*;

use crate::Kernel;
use crate::block::Block;
use crate::cursor::Cursor;
use crate::enumeration::{Enumeration, MAX_INPUTS};
use crate::schedule::Schedule;

/// For each signal, on how many of the circuit's inputs it is 1. Runs on the threads of the current rayon pool, reports
/// its progress to the context, and stops with it.
///
/// # Panics
/// If the circuit has over 63 inputs.
pub fn count_ones_on_every_input(circuit: &Circuit, signals: &[Lit], context: &Context) -> Result<Vec<u64>> {
    count_ones_where(circuit, Lit::TRUE, signals, context)
}

/// As [`count_ones_on_every_input`], over the inputs on which `condition` is 1.
///
/// # Panics
/// If the circuit has over 63 inputs.
pub fn count_ones_where(circuit: &Circuit, condition: Lit, signals: &[Lit], context: &Context) -> Result<Vec<u64>> {
    assert!(circuit.inputs().len() <= MAX_INPUTS, "the counts must fit 64 bits");
    let kernel = Kernel::best().unless_set_in(context);
    let products = Products::new(circuit, condition, signals);
    let enumeration = Enumeration::new(circuit, &products.roots).expect("the inputs are few enough");
    let schedule = Schedule::staged(circuit, &enumeration.inputs, &products.roots, &enumeration.stages, context);
    context.check()?;
    let schedule = schedule.expect("only the context stops it");
    let lanes = 1 << enumeration.lane_bits();
    let mask = Block::first_lanes(lanes);
    let progress = context.progress("simulating", 1 << enumeration.inputs.len());
    let zeros = || vec![0; products.roots.len()];
    let parts = (0..enumeration.block_count()).into_par_iter().try_fold(
        || (Cursor::new(&enumeration, &schedule, kernel), zeros()),
        |(mut cursor, mut counts), block| -> Result<_> {
            let slots = cursor.move_to(block);
            kernel.enable(
                #[inline(always)]
                || products.add_ones(&schedule, slots, &mask, &mut counts),
            );
            progress.advance(lanes)?;
            Ok((cursor, counts))
        },
    );
    let counts = parts.map(|part| Ok(part?.1)).try_reduce(zeros, |a, b| Result::Ok(sums(a, &b)))?;
    let idle_inputs = circuit.inputs().len() - enumeration.inputs.len();
    Ok(products.ones_of_signals(&counts).map(|count| count << idle_inputs).collect())
}

/// Signals as ANDs of two factors, which are counted without being stored. The square of a word is hundreds of those
/// over a few bits: storing them would overflow the cache, and most are passed over where the high bits are 0.
struct Products {
    /// The condition, and then each row: a first factor, and the second factors that go with it.
    roots: Vec<Lit>,
    /// The places of each row's second factors. The first factor stands just before them.
    rows: Vec<Range<usize>>,
    /// For each signal, the place of its second factor, and whether it is the negation of the product.
    signals: Vec<(usize, bool)>,
}

impl Products {
    fn new(circuit: &Circuit, condition: Lit, signals: &[Lit]) -> Self {
        let fanouts = fanout_counts(circuit);
        // A fan-in that nothing else reads is cheaper inside one step with its gate.
        let has_shared_fanins = |gate: &Gate| gate.fanins.iter().all(|fanin| fanouts[fanin.node().index()] > 1);
        let mut by_first_factor: BTreeMap<Lit, Vec<(Lit, usize, bool)>> = BTreeMap::new();
        for (position, &signal) in signals.iter().enumerate() {
            let (first, second, is_negated) = match circuit.gate(signal.node()).filter(has_shared_fanins) {
                Some(gate) => {
                    let ([a, b], is_negated) = gate.as_and();
                    // Of a word's bits, the higher is built later.
                    (a.max(b), a.min(b), is_negated != signal.is_negated())
                }
                None => (Lit::TRUE, signal, false),
            };
            by_first_factor.entry(first).or_default().push((second, position, is_negated));
        }
        let mut products = Self { roots: vec![condition], rows: Vec::new(), signals: vec![(0, false); signals.len()] };
        for (first, row) in by_first_factor {
            products.roots.push(first);
            let start = products.roots.len();
            for (second, position, is_negated) in row {
                products.signals[position] = (products.roots.len(), is_negated);
                products.roots.push(second);
            }
            products.rows.push(start..products.roots.len());
        }
        products
    }

    /// Counts the condition at its place, and each product at that of its second factor.
    #[inline(always)]
    fn add_ones(&self, schedule: &Schedule, slots: &[Block], mask: &Block, counts: &mut [u64]) {
        let (slot, negated) = schedule.results[0];
        let counted = mask.and(&slots[slot], negated);
        if !counted.any() {
            return;
        }
        counts[0] += counted.count_ones();
        for row in &self.rows {
            let (slot, negated) = schedule.results[row.start - 1];
            let first = counted.and(&slots[slot], negated);
            if first.any() {
                for (count, &(slot, negated)) in counts[row.clone()].iter_mut().zip(&schedule.results[row.clone()]) {
                    *count += first.and(&slots[slot], negated).count_ones();
                }
            }
        }
    }

    fn ones_of_signals(&self, counts: &[u64]) -> impl Iterator<Item = u64> {
        self.signals
            .iter()
            .map(|&(place, is_negated)| if is_negated { counts[0] - counts[place] } else { counts[place] })
    }
}

pub fn sums(mut totals: Vec<u64>, counts: &[u64]) -> Vec<u64> {
    for (total, count) in totals.iter_mut().zip(counts) {
        *total += count;
    }
    totals
}
