//! Weighted sums of words, which stay linear for as long as they can.

use std::collections::BTreeMap;

use circ2lp_circuit::{Lit, Node};
use circ2lp_lp::{Rational, Sense, common_denominator};
use circ2lp_words::{Bounded, Gates, Integer, Signedness};
use dashu_int::IBig;

#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub terms: Vec<(Integer, Rational)>,
    pub constant: Rational,
}

impl From<Integer> for Sum {
    fn from(integer: Integer) -> Self {
        match integer.as_constant() {
            Some(value) => Self::number(value.clone().into()),
            None => Self { terms: vec![(integer, Rational::ONE)], constant: Rational::ZERO },
        }
    }
}

impl From<Lit> for Sum {
    fn from(bit: Lit) -> Self {
        Integer::from(bit).into()
    }
}

impl Sum {
    pub fn number(constant: Rational) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn plus(mut self, mut other: Self) -> Self {
        self.terms.append(&mut other.terms);
        self.constant += other.constant;
        self
    }

    pub fn times(mut self, factor: &Rational) -> Self {
        for weight in self.terms.iter_mut().map(|(_, weight)| weight).chain([&mut self.constant]) {
            *weight *= factor;
        }
        self
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.times(&Rational::NEG_ONE))
    }

    /// The least positive factor that makes every weight whole.
    pub fn denominator(&self) -> Rational {
        common_denominator(self.terms.iter().map(|(_, weight)| weight).chain([&self.constant]))
    }

    /// The weight of each node, none of them 0, and a constant.
    pub fn by_node(&self) -> (BTreeMap<Node, Rational>, Rational) {
        let (mut weights, mut constant) = (BTreeMap::<Node, Rational>::new(), self.constant.clone());
        for (word, weight) in &self.terms {
            for (power, bit) in word.bits().iter().enumerate() {
                let is_sign = word.signedness() == Signedness::Signed && power + 1 == word.bits().len();
                let weight = weight * Rational::from(if is_sign { IBig::NEG_ONE } else { IBig::ONE } << power);
                if bit.is_negated() {
                    constant += &weight;
                }
                *weights.entry(bit.node()).or_default() += if bit.is_negated() { -weight } else { weight };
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
            while words.len() > 1 {
                let add = |pair: &[Integer]| if let [a, b] = pair { a.add(gates, b) } else { pair[0].clone() };
                words = words.chunks(2).map(add).collect();
            }
            words.pop().unwrap_or_else(|| Integer::constant(0))
        })
    }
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
