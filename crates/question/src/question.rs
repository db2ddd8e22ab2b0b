//! A question about the 0/1 inputs of a circuit.

use std::sync::Arc;

use bitvec::prelude::BitSlice;
use circ2lp_circuit::{Circuit, Lit};
use circ2lp_lp::{Goal, Rational, Sense};
use dashu_int::IBig;

/// Among the inputs that meet the conditions, one with the best objective.
#[derive(Clone, Debug)]
pub struct Question {
    /// Its inputs are the first columns of the LP, if there is one.
    pub circuit: Arc<Circuit>,
    /// All must hold.
    pub conditions: Vec<Condition>,
    /// The objective's direction.
    pub goal: Goal,
    /// The weight of each signal. A constant is a weight on [`Lit::TRUE`]. With none, any input will do.
    pub objective: Vec<(Lit, Rational)>,
}

/// One thing that is required.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    /// How the user typed it. Empty if nobody did.
    pub text: String,
    /// What it means.
    pub rule: Rule,
}

/// What a condition says of the circuit's signals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Each of these signals is 1.
    All(Vec<Lit>),
    /// A weighted sum compares with a constant.
    Linear {
        /// The coefficient of each signal.
        terms: Vec<(Lit, IBig)>,
        /// How the sum compares with `rhs`.
        sense: Sense,
        /// The right-hand side.
        rhs: IBig,
    },
}

impl From<Rule> for Condition {
    fn from(rule: Rule) -> Self {
        Self { text: String::new(), rule }
    }
}

impl Rule {
    fn holds(&self, node_values: &[bool]) -> bool {
        match self {
            Self::All(lits) => lits.iter().all(|lit| lit.value(node_values)),
            Self::Linear { terms, sense, rhs } => {
                let ones = terms.iter().filter(|(lit, _)| lit.value(node_values));
                sense.holds(&ones.map(|(_, coefficient)| coefficient).sum(), rhs)
            }
        }
    }
}

impl Question {
    /// Whether some input meets the conditions.
    pub fn deciding(circuit: Arc<Circuit>, conditions: Vec<Condition>) -> Self {
        Self { circuit, conditions, goal: Goal::Maximize, objective: Vec::new() }
    }

    /// Whether some input makes one signal 1.
    pub fn whether(circuit: Arc<Circuit>, signal: Lit) -> Self {
        Self::deciding(circuit, vec![Rule::All(vec![signal]).into()])
    }

    /// The objective at an input, by plain simulation and exact sums. `None` if a condition fails there.
    pub fn value_at(&self, input: &BitSlice) -> Option<Rational> {
        let values = self.circuit.node_values(input);
        if !self.conditions.iter().all(|condition| condition.rule.holds(&values)) {
            return None;
        }
        let ones = self.objective.iter().filter(|(lit, _)| lit.value(&values));
        Some(ones.fold(Rational::ZERO, |sum, (_, weight)| sum + weight))
    }
}
