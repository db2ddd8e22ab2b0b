//! A term's value on an input, with what helps to judge it.

use std::sync::Arc;

use bitvec::prelude::BitSlice;
use circ2lp_aig::{Simulation, variable_word};
use circ2lp_design::CostTable;
use circ2lp_lp::{Rational, to_float};
use indexmap::IndexMap;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::Serialize;

use super::names::Quantity;
use super::term::Term;
use crate::Number;

/// So many cells are listed.
const COSTLIEST: usize = 5;

/// The average is over at most 2 to this power inputs.
const SAMPLE_BITS: usize = 12;

/// Each 64 inputs of the average take a step for each gate and state. Larger circuits get fewer inputs than that.
const MOST_STEPS: usize = 1 << 24;

/// The value of `leakage` or `switched_capacitance` on one input.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Power {
    /// As a question names it, such as `leakage` or `leakage@2`.
    pub term: String,
    /// Exact, in the unit.
    pub value: Number,
    /// The library's, such as `nW`, if it has one. `pins` where nets are weighed by their fan-out.
    pub unit: Option<String>,
    /// The mean over uniform random inputs, whatever the question's conditions.
    pub average: f64,
    /// How many inputs that is the mean of. They are the same on every run.
    pub samples: u64,
    /// Whether those are all inputs.
    pub is_average_exact: bool,
    /// The cells that cost most, the worst first.
    pub costliest: Vec<CellCost>,
}

// The average is never NaN.
impl Eq for Power {}

/// One cell's share of a [`Power`]: its leakage, or the capacitance of its inputs that switch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CellCost {
    /// Its name, or for a gate that of its net.
    pub instance: String,
    /// What it is an instance of, unless it is a plain gate.
    pub cell: Option<String>,
    /// Exact, in the same unit.
    pub value: Number,
}

impl Term {
    /// Whether an answer says more of it than its value.
    pub(crate) fn is_reported(&self) -> bool {
        self.quantity != Quantity::Toggles
    }

    pub(crate) fn value(&self, input: &BitSlice) -> Rational {
        total(&self.shares(input))
    }

    /// The cost of each owner.
    fn shares(&self, input: &BitSlice) -> Vec<Rational> {
        let values = self.circuit.node_values(input);
        let mut shares = vec![Rational::ZERO; self.owners.len()];
        for cell in &self.states {
            let bits = cell.table.variables.iter().map(|&pin| usize::from(cell.signals[pin].value(&values)));
            shares[cell.owner] += &cell.table.costs[bits.rfold(0, |state, bit| state << 1 | bit)];
        }
        for switch in &self.switches {
            if switch.signals[0].value(&values) != switch.signals[1].value(&values) {
                shares[switch.owner] += &switch.weight;
            }
        }
        shares
    }

    pub(crate) fn report(&self, input: &BitSlice) -> Power {
        let shares = self.shares(input);
        let mut ranked: Vec<usize> = (0..shares.len()).filter(|&owner| shares[owner] > Rational::ZERO).collect();
        ranked.sort_by(|&a, &b| shares[b].cmp(&shares[a]));
        let cost = |&owner: &usize| CellCost {
            instance: self.owners[owner].name.clone(),
            cell: self.owners[owner].cell.as_ref().map(|cell| cell.name.clone()),
            value: Number(shares[owner].clone()),
        };
        let steps = self.circuit.node_count() + self.states.iter().map(|cell| cell.table.costs.len()).sum::<usize>();
        let bits = SAMPLE_BITS.min(6 + (MOST_STEPS / steps).max(1).ilog2() as usize);
        let is_average_exact = input.len() <= bits;
        Power {
            term: self.name.clone(),
            value: Number(total(&shares)),
            unit: self.unit.clone(),
            average: self.average(1 << (bits - 6), is_average_exact),
            samples: 1 << bits.min(input.len()),
            is_average_exact,
            costliest: ranked.iter().take(COSTLIEST).map(cost).collect(),
        }
    }

    /// The mean over so many words of 64 inputs, which either count through all inputs or are random.
    fn average(&self, words: u64, counts_through: bool) -> f64 {
        // Instances of one cell share a table, and so their counts.
        let mut in_states: IndexMap<*const CostTable, (&[Rational], Vec<u64>)> = IndexMap::new();
        let mut switchings = vec![0_u64; self.switches.len()];
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut simulation = Simulation::<u64>::new(self.circuit.node_count());
        let mut lanes_by_state = Vec::new();
        for word in 0..words {
            for (position, input) in self.circuit.inputs().lits().iter().enumerate() {
                simulation
                    .set(input.node(), if counts_through { variable_word(position, word) } else { random.next_u64() });
            }
            simulation.run(self.circuit.gate_nodes());
            for cell in &self.states {
                lanes_by_state.clear();
                lanes_by_state.push(u64::MAX);
                for &pin in &cell.table.variables {
                    let ones = simulation.value(cell.signals[pin]);
                    for state in 0..lanes_by_state.len() {
                        lanes_by_state.push(lanes_by_state[state] & ones);
                        lanes_by_state[state] &= !ones;
                    }
                }
                let costs = &cell.table.costs[..];
                let (_, counts) =
                    in_states.entry(Arc::as_ptr(&cell.table)).or_insert_with(|| (costs, vec![0; costs.len()]));
                for (count, lanes) in counts.iter_mut().zip(&lanes_by_state) {
                    *count += u64::from(lanes.count_ones());
                }
            }
            for (switch, count) in self.switches.iter().zip(&mut switchings) {
                let [before, after] = switch.signals.map(|signal| simulation.value(signal));
                *count += u64::from((before ^ after).count_ones());
            }
        }
        let of_states = in_states.values().flat_map(|(costs, counts)| costs.iter().zip(counts));
        let of_switches = self.switches.iter().map(|switch| &switch.weight).zip(&switchings);
        let mut sum = Rational::ZERO;
        for (cost, &count) in of_states.chain(of_switches) {
            sum += cost * Rational::from(count);
        }
        to_float(&(sum / Rational::from(64 * words)))
    }
}

fn total(shares: &[Rational]) -> Rational {
    shares.iter().fold(Rational::ZERO, |sum, share| sum + share)
}
