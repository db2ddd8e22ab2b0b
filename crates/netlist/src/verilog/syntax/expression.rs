//! The parts of an expression.

use super::{IntegerType, Name};
use crate::cells::Bit;
use crate::files::Place;
use crate::model::Operator;

/// A stretch of the module's nodes, whose last is the root.
#[derive(Clone, Copy, Debug)]
pub struct Expression {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub operation: Operation,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Name(Name),
    /// A select by a plain number.
    Bit(Name, i32),
    /// Of the first operand.
    Select(Select),
    /// `.name`, of a struct or a generate block.
    Member(Name),
    /// A plain decimal number that fits.
    Integer(i32),
    /// A position among the module's literals.
    Literal(u32),
    /// A literal with the 64 bits of a floating-point number.
    Real(u32),
    Unary(Unary),
    Binary(Binary),
    /// So many operands, as in `a & b & c`.
    Run(Operator, u32),
    Conditional,
    Concatenate(u32),
    Replicate,
    /// With so many arguments.
    Call(Name, u32),
    /// The same for `$bits` and other system functions.
    System(Name, u32),
    /// A type or a width, then the value.
    Cast,
    Keyword(IntegerType),
    /// `'{...}` with so many parts.
    Pattern(u32),
    /// `'{n{...}}`: the count, then so many parts.
    RepeatedPattern(u32),
    /// A part of a pattern, after `name:` or else `default:`.
    Keyed(Option<Name>),
    Temporal(Temporal),
}

/// An operator of properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Temporal {
    /// The cycles between the end of the left side and the start of the right.
    pub delay: u32,
    /// `|->` or `|=>`, and not `##`.
    pub implies: bool,
}

/// Where the last whole operand among some nodes starts.
pub fn start_of_last(nodes: &[Node]) -> usize {
    let (mut at, mut missing) = (nodes.len(), 1);
    while missing > 0 {
        at -= 1;
        missing = missing - 1 + nodes[at].operation.operand_count();
    }
    at
}

impl Operation {
    pub fn operand_count(self) -> usize {
        match self {
            Self::Name(_) | Self::Bit(..) | Self::Integer(_) | Self::Literal(_) | Self::Real(_) | Self::Keyword(_) => 0,
            Self::Unary(_) | Self::Member(_) | Self::Keyed(_) => 1,
            Self::Binary(_) | Self::Select(Select::Index) | Self::Replicate | Self::Cast | Self::Temporal(_) => 2,
            Self::Conditional | Self::Select(_) => 3,
            Self::Run(_, count) | Self::Concatenate(count) | Self::Pattern(count) => count as usize,
            Self::Call(_, count) | Self::System(_, count) => count as usize,
            Self::RepeatedPattern(count) => count as usize + 1,
        }
    }

    pub fn selects(self) -> bool {
        matches!(self, Self::Select(_) | Self::Member(_))
    }

    /// The net or parameter that it reads.
    pub fn name(self) -> Option<Name> {
        match self {
            Self::Name(name) | Self::Bit(name, _) => Some(name),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Select {
    Index,
    Range,
    /// `+:`
    Up,
    /// `-:`
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Complement,
    Not,
    Reduce { operator: Operator, negated: bool },
    Cast { signed: bool },
    CeilingLog2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Power,
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Unequal,
    /// `===`, or negated.
    Identical {
        negated: bool,
    },
    /// `==?`, or negated.
    Matches {
        negated: bool,
    },
    Xnor,
    BothTrue,
    EitherTrue,
}

#[derive(Debug)]
pub struct Literal {
    /// As far as they are written, lowest first.
    pub bits: Vec<Bit>,
    /// What follows them, up to the width.
    pub padding: Bit,
    pub width: usize,
    pub signed: bool,
    /// Whether the padding goes on to any width, as in `'bx` and `'1`.
    pub fills: bool,
}

impl Literal {
    #[inline]
    pub fn bit(&self, position: usize) -> Bit {
        self.bits.get(position).copied().unwrap_or(self.padding)
    }
}
