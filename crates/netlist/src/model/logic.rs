//! Breaking wide gates and truth tables into two-input gates.

use std::ops::{BitXor, Not};

use circ2lp_circuit::{Gate, GateKind, Lit, balanced};

use super::{Driver, Model, Net, Unknown};
use crate::files::Place;

/// A value whose last gate is not made yet, so that a named net can still become that very gate.
#[derive(Clone, Copy, Debug)]
pub enum Term {
    Signal(Lit),
    Gate { gate: Gate, negated: bool },
}

impl Term {
    #[inline]
    fn gate(kind: GateKind, a: Lit, b: Lit) -> Self {
        Self::Gate { gate: Gate { kind, fanins: [a, b] }, negated: false }
    }

    pub fn constant(value: bool) -> Self {
        Self::Signal(Lit::constant(value))
    }
}

impl From<Net> for Term {
    #[inline]
    fn from(net: Net) -> Self {
        Self::Signal(net.lit())
    }
}

/// Negates if the right side is true.
impl BitXor<bool> for Term {
    type Output = Self;

    #[inline]
    fn bitxor(self, negate: bool) -> Self {
        match self {
            Self::Signal(lit) => Self::Signal(lit ^ negate),
            Self::Gate { gate, negated } => Self::Gate { gate, negated: negated ^ negate },
        }
    }
}

impl Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        self ^ true
    }
}

/// In order of rising precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operator {
    Or,
    Xor,
    And,
}

impl Model {
    /// Makes `net` the term's last gate, by De Morgan's law if that is negated.
    #[inline]
    pub fn define(&mut self, net: Net, term: Term, place: Place) {
        let driver = match term {
            Term::Signal(lit) => Driver::Alias(lit),
            Term::Gate { gate, negated } => Driver::Gate(if negated { gate.complemented() } else { gate }),
        };
        self.drive(net, driver, place);
    }

    /// Makes the term's last gate, without a name.
    #[inline]
    pub fn signal(&mut self, term: Term) -> Lit {
        match term {
            Term::Signal(lit) => lit,
            Term::Gate { .. } if self.gates > self.max_gates => Lit::FALSE,
            Term::Gate { gate, negated } => {
                let net = self.unnamed_net(Place::default());
                self.drive(net, Driver::Gate(gate), Place::default());
                net.lit() ^ negated
            }
        }
    }

    #[inline]
    pub fn join(&mut self, operator: Operator, a: Term, b: Term) -> Term {
        let (a, b) = (self.signal(a), self.signal(b));
        match operator {
            Operator::And => Term::gate(GateKind::And, a, b),
            Operator::Or => Term::gate(GateKind::Or, a, b),
            Operator::Xor => self.mux(Term::Signal(a), Term::Signal(!b), Term::Signal(b)),
        }
    }

    /// Joins any number of terms in a balanced tree. Uses `terms` as scratch space.
    pub fn tree(&mut self, operator: Operator, terms: &mut [Term]) -> Term {
        balanced(terms, |a, b| self.join(operator, a, b)).unwrap_or(Term::constant(operator == Operator::And))
    }

    pub fn mux(&mut self, select: Term, then: Term, otherwise: Term) -> Term {
        let select = self.signal(select);
        let [high, low] = [(select, then), (!select, otherwise)].map(|(chosen, value)| {
            let value = self.signal(value);
            self.signal(Term::gate(GateKind::And, chosen, value))
        });
        Term::gate(GateKind::Or, high, low)
    }

    /// The data while `is_on` is 1, and else z.
    pub fn tri_state(&mut self, is_on: Term, data: Term, place: Place) -> Term {
        let z = self.unnamed_net(place);
        self.drive(z, Driver::Unknown(Unknown::Z), place);
        self.mux(is_on, data, z.into())
    }

    /// The function whose value is bit `a + 2b` of `table`: one gate, unless it is a parity.
    #[inline(always)]
    pub fn binary_function(&mut self, table: u8, a: Lit, b: Lit) -> Term {
        /// The tables with one 1, and those with one 0. Polarities follow no pattern, so they take no branch.
        const ANDS: u16 = 1 << 0b0001 | 1 << 0b0010 | 1 << 0b0100 | 1 << 0b1000;
        const ORS: u16 = ANDS.reverse_bits();
        if (ANDS | ORS) >> table & 1 == 1 {
            let is_or = ORS >> table & 1 == 1;
            let (kind, odd_row) =
                if is_or { (GateKind::Or, table.trailing_ones()) } else { (GateKind::And, table.trailing_zeros()) };
            return Term::gate(kind, a ^ ((odd_row & 1 != 0) == is_or), b ^ ((odd_row & 2 != 0) == is_or));
        }
        match table {
            0b1010 | 0b0101 => Term::Signal(a ^ (table & 1 == 1)),
            0b1100 | 0b0011 => Term::Signal(b ^ (table & 1 == 1)),
            0b0110 | 0b1001 => self.join(Operator::Xor, Term::Signal(a), Term::Signal(b ^ (table & 1 == 1))),
            _ => Term::constant(table & 1 == 1),
        }
    }

    /// The function with this truth table, first input lowest. Recurses once per input.
    pub fn truth_table(&mut self, table: &[bool], inputs: &[Lit]) -> Term {
        let (&last, others) = match inputs.split_last() {
            Some(split) if inputs.len() > 2 => split,
            _ => {
                let packed = (0..4).map(|row| u8::from(table[row % table.len()]) << row).sum();
                let [a, b] = [0, 1].map(|input| inputs.get(input).copied().unwrap_or(Lit::FALSE));
                return self.binary_function(packed, a, b);
            }
        };
        let (low, high) = table.split_at(table.len() / 2);
        let constant = |half: &[bool]| half.iter().all(|&value| value == half[0]).then_some(half[0]);
        let last = Term::Signal(last);
        let (operator, select, rest) = match (constant(low), constant(high)) {
            _ if low == high => return self.truth_table(low, others),
            (Some(_), Some(value)) => return last ^ !value,
            (Some(false), _) => (Operator::And, last, high),
            (Some(true), _) => (Operator::Or, !last, high),
            (_, Some(false)) => (Operator::And, !last, low),
            (_, Some(true)) => (Operator::Or, last, low),
            _ if low.iter().zip(high).all(|(a, b)| a != b) => (Operator::Xor, last, low),
            _ => {
                let [otherwise, then] = [low, high].map(|half| self.truth_table(half, others));
                return self.mux(last, then, otherwise);
            }
        };
        let rest = self.truth_table(rest, others);
        self.join(operator, rest, select)
    }
}
