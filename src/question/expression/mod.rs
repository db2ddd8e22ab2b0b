//! The expressions of pseudocode, over nets and buses.
//!
//! `parse` makes the tree. `lower` turns it into linear terms and gates for the LP, and `evaluate`
//! computes it on numbers, which checks those gates on every answer. `linear` finds an objective that needs no gates.

mod cycles;
mod evaluate;
mod linear;
mod lower;
mod mean;
mod numbers;
mod operand;
mod parse;
mod polled;
mod sum;

use std::ops::Range;
use std::sync::Arc;

use circ2lp_lp::Rational;

pub use self::linear::Linear;
pub use self::lower::{Lowering, Requirement};
pub use self::parse::parse;
pub use self::sum::{Sum, satisfies};
use crate::power::Costs;

/// No value, and no constant, may have more bits.
const WIDEST: usize = 1 << 16;

/// What an expression is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Condition,
    /// Here `1/3*f` and `3 f` have weights, as in an LP file.
    Objective,
}

#[derive(Clone, Debug)]
pub struct Expression {
    /// In the text that it was read from.
    pub span: Range<usize>,
    pub form: Form,
    /// Within `ever` or `always`: the cycle that this copy speaks of.
    pub cycle: Option<usize>,
    is_parenthesized: bool,
}

#[derive(Clone, Debug)]
pub enum Form {
    Number(Rational),
    /// Each bit's power of two and its net, lowest first.
    Bus {
        bits: Vec<(usize, usize)>,
        signed: bool,
    },
    /// A term such as `leakage`.
    Costs(Arc<Costs<usize>>),
    Not(Box<Expression>),
    /// Every bit of the two's complement form flipped.
    Complement(Box<Expression>),
    Negate(Box<Expression>),
    /// Operators of one precedence, from the left. A long sum is no deep tree.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    Abs(Box<Expression>),
    /// How many bits of a bus are 1, or of a number that is not negative.
    Ones(Box<Expression>),
    Power(Box<Expression>, usize),
    /// A bus, and how far to rotate it to the left.
    Rotate(Box<[Expression; 2]>),
    /// `if`, `then` and `else`.
    Choice(Box<[Expression; 3]>),
    /// The elements, and the index that picks one.
    Select(Vec<Expression>, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// On bits, and skips its right side after a 1.
    Or,
    Xor,
    /// On bits, and skips its right side after a 0.
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Min,
    Max,
}

impl Operator {
    fn is_of_product(self) -> bool {
        matches!(self, Self::Multiply | Self::Divide | Self::Modulo)
    }

    fn compares(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal | Self::Less | Self::AtMost | Self::Greater | Self::AtLeast)
    }
}

impl Expression {
    /// Whether its form alone shows that it is 0 or 1.
    fn is_bit(&self) -> bool {
        match &self.form {
            Form::Number(number) => number.is_zero() || number.is_one(),
            Form::Bus { bits, signed } => bits.len() == 1 && !signed,
            Form::Not(_) => true,
            Form::Choice(parts) => parts[1..].iter().all(Self::is_bit),
            Form::Select(elements, _) => elements.iter().all(Self::is_bit),
            Form::Chain(first, rest) => rest.iter().fold(first.is_bit(), |so_far, (operator, next)| match operator {
                Operator::Or | Operator::Xor | Operator::And => true,
                Operator::BitAnd => so_far || next.is_bit(),
                Operator::Modulo => matches!(&next.form, Form::Number(divisor) if *divisor == Rational::from(2)),
                Operator::BitOr | Operator::BitXor | Operator::Multiply | Operator::Min | Operator::Max => {
                    so_far && next.is_bit()
                }
                _ => operator.compares(),
            }),
            _ => false,
        }
    }

    /// Whether it is a bit by its type, as a net or a comparison is, and not a number that is 0 or 1.
    fn is_truth_value(&self) -> bool {
        match &self.form {
            Form::Number(_) => false,
            Form::Chain(_, rest) => rest.last().is_some_and(|(last, _)| {
                last.compares() || matches!(last, Operator::Or | Operator::Xor | Operator::And)
            }),
            _ => self.is_bit(),
        }
    }

    /// Whether it has a value that depends on no net.
    pub fn is_constant(&self) -> bool {
        self.evaluate(&|_| None).is_some()
    }

    /// The conditions that `and` joins at its top.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match &self.form {
            Form::Chain(_, rest) if rest.iter().all(|&(operator, _)| operator == Operator::And) => {
                self.operands().into_iter().flat_map(Self::conjuncts).collect()
            }
            _ => vec![self],
        }
    }

    /// The expressions directly within it.
    pub fn operands(&self) -> Vec<&Self> {
        match &self.form {
            Form::Number(_) | Form::Costs(_) | Form::Bus { .. } => Vec::new(),
            Form::Not(inner) | Form::Complement(inner) | Form::Negate(inner) | Form::Abs(inner) => vec![inner],
            Form::Ones(inner) | Form::Power(inner, _) | Form::Select(_, inner) => vec![inner],
            Form::Chain(first, rest) => [&**first].into_iter().chain(rest.iter().map(|(_, next)| next)).collect(),
            Form::Rotate(parts) => parts.iter().collect(),
            Form::Choice(parts) => parts.iter().collect(),
        }
    }

    fn operands_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.form {
            Form::Number(_) | Form::Costs(_) | Form::Bus { .. } => Vec::new(),
            Form::Not(inner) | Form::Complement(inner) | Form::Negate(inner) | Form::Abs(inner) => vec![inner],
            Form::Ones(inner) | Form::Power(inner, _) | Form::Select(_, inner) => vec![inner],
            Form::Chain(first, rest) => {
                [&mut **first].into_iter().chain(rest.iter_mut().map(|(_, next)| next)).collect()
            }
            Form::Rotate(parts) => parts.iter_mut().collect(),
            Form::Choice(parts) => parts.iter_mut().collect(),
        }
    }
}
