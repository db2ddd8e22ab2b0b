//! Weighted sums of words, which stay linear for as long as they can.

use std::collections::BTreeMap;

use circ2lp_circuit::{Lit, Node};
use circ2lp_lp::{Rational, Sense, common_denominator};
use circ2lp_words::{Bounded, Gates, Integer, Signedness};
use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use crate::power::Costs;

#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub terms: Vec<(Integer, Rational)>,
    /// Groups of weighted bits, of which at most one is 1. Such a group is one word, and needs no adder.
    pub choices: Vec<Vec<(Lit, Rational)>>,
    pub constant: Rational,
}

impl From<Integer> for Sum {
    fn from(integer: Integer) -> Self {
        match integer.as_constant() {
            Some(value) => Self::number(value.clone().into()),
            None => Self { terms: vec![(integer, Rational::ONE)], ..Self::default() },
        }
    }
}

impl From<Lit> for Sum {
    fn from(bit: Lit) -> Self {
        Integer::from(bit).into()
    }
}

impl From<Costs<Lit>> for Sum {
    fn from(costs: Costs<Lit>) -> Self {
        Self { terms: Vec::new(), choices: costs.groups, constant: costs.constant }
    }
}

impl Sum {
    pub fn number(constant: Rational) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn is_number(&self) -> bool {
        self.terms.is_empty() && self.choices.is_empty()
    }

    pub fn plus(mut self, mut other: Self) -> Self {
        self.terms.append(&mut other.terms);
        self.choices.append(&mut other.choices);
        self.constant += other.constant;
        self
    }

    pub fn times(mut self, factor: &Rational) -> Self {
        let chosen = self.choices.iter_mut().flatten().map(|(_, weight)| weight);
        for weight in self.terms.iter_mut().map(|(_, weight)| weight).chain(chosen).chain([&mut self.constant]) {
            *weight *= factor;
        }
        self
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.times(&Rational::NEG_ONE))
    }

    /// The least positive factor that makes every weight whole.
    pub fn denominator(&self) -> Rational {
        let chosen = self.choices.iter().flatten().map(|(_, weight)| weight);
        common_denominator(self.terms.iter().map(|(_, weight)| weight).chain(chosen).chain([&self.constant]))
    }

    /// The weight of each node, none of them 0, and a constant.
    pub fn by_node(&self) -> (BTreeMap<Node, Rational>, Rational) {
        let (mut weights, mut constant) = (BTreeMap::<Node, Rational>::new(), self.constant.clone());
        let mut add = |bit: Lit, weight: Rational| {
            if bit.is_negated() {
                constant += &weight;
            }
            *weights.entry(bit.node()).or_default() += if bit.is_negated() { -weight } else { weight };
        };
        for (bit, weight) in self.choices.iter().flatten() {
            add(*bit, weight.clone());
        }
        for (word, weight) in &self.terms {
            for (power, bit) in word.bits().iter().enumerate() {
                let is_sign = word.signedness() == Signedness::Signed && power + 1 == word.bits().len();
                let weight = weight * Rational::from(if is_sign { IBig::NEG_ONE } else { IBig::ONE } << power);
                add(*bit, weight);
            }
        }
        weights.retain(|&node, weight| node != Node::CONSTANT && !weight.is_zero());
        (weights, constant)
    }

    /// The sum as one word, unless a weight is a fraction.
    pub fn to_integer(&self, gates: &mut impl Gates) -> Option<Integer> {
        let [gains, losses] = self.denominator().is_one().then(|| self.sides(gates))?;
        Some(if losses.bits().is_empty() { gains } else { gains.subtract(gates, &losses) })
    }

    /// What is added and what is subtracted, each in a balanced tree. The weights must be whole.
    fn sides(&self, gates: &mut impl Gates) -> [Integer; 2] {
        let constant = (Integer::constant(1), self.constant.clone());
        [IBig::ONE, IBig::NEG_ONE].map(|sign| {
            let mut words = Vec::new();
            for (word, weight) in self.terms.iter().chain([&constant]) {
                let factor = weight.numerator() * &sign;
                if factor > IBig::ZERO {
                    words.push(word.multiply(gates, &Integer::constant(factor)));
                }
            }
            words.extend(self.choices.iter().filter_map(|choice| chosen_weight(gates, choice, &sign)));
            while words.len() > 1 {
                let add = |pair: &[Integer]| if let [a, b] = pair { a.add(gates, b) } else { pair[0].clone() };
                words = words.chunks(2).map(add).collect();
            }
            words.pop().unwrap_or_else(|| Integer::constant(0))
        })
    }
}

/// The magnitude of the weight whose bit is 1, among the whole weights that have this sign, if any has.
fn chosen_weight(gates: &mut impl Gates, choice: &[(Lit, Rational)], sign: &IBig) -> Option<Integer> {
    let mut word = Vec::new();
    for (bit, weight) in choice {
        let Ok(magnitude) = UBig::try_from(weight.numerator() * sign) else { continue };
        word.resize(word.len().max(magnitude.bit_len()), Lit::FALSE);
        for power in (0..magnitude.bit_len()).filter(|&power| magnitude.bit(power)) {
            word[power] = gates.or(word[power], *bit);
        }
    }
    (!word.is_empty()).then(|| Integer::from_bits(&word, Signedness::Unsigned))
}

/// The signal that is 1 where `sum` compares with 0 in this sense.
pub fn satisfies(gates: &mut impl Gates, sum: Sum, sense: Sense) -> Lit {
    let denominator = sum.denominator();
    let [gains, losses] = sum.times(&denominator).sides(gates);
    match sense {
        Sense::Equal => gains.equal(gates, &losses),
        Sense::AtMost => !losses.less(gates, &gains),
        Sense::AtLeast => !gains.less(gates, &losses),
    }
}
