//! Procedural code. Statements name each other by position, so that no depth of nesting needs recursion.

use std::ops::Range;

use super::{Assignment, Block, Expression, Name};
use crate::files::Place;
use crate::verilog::Fault;

/// A position in [`super::Module::statements`].
pub type StatementId = u32;

/// A statement and all those inside it, which come before it.
pub type Body = Range<StatementId>;

#[derive(Debug)]
pub struct Always {
    pub events: Events,
    pub body: Body,
    pub place: Place,
}

#[derive(Debug)]
pub enum Events {
    Edges(Vec<Edge>),
    /// The signals in the list, or none for `@*` and `always_comb`.
    Levels(Vec<Expression>),
    /// `always_latch`.
    Latch,
    /// As in the latches of LGSynth91.
    Absent,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub signal: Expression,
    pub rises: bool,
}

#[derive(Debug)]
pub struct Statement {
    pub action: Action,
    pub place: Place,
}

#[derive(Debug)]
pub enum Action {
    Nothing,
    Assign {
        assignment: Assignment,
        is_blocking: bool,
    },
    Sequence(Box<Sequence>),
    If {
        condition: Expression,
        then: StatementId,
        otherwise: Option<StatementId>,
    },
    Case(Box<Case<StatementId>>),
    Loop(Box<Loop>),
    /// The call of a task, or of a function for its effects.
    Call(Expression),
    Leave(Exit),
    Return(Option<Expression>),
    Check(Box<Check>),
    Message(Box<Message>),
    /// `$readmemh` or `$readmemb`, with the file, the memory, and perhaps the first and the last address.
    ReadMemory {
        bits_per_digit: u32,
        arguments: Box<[Expression]>,
    },
    /// What cannot be read, which matters only if it is reached.
    Refused(Fault),
}

/// `begin ... end`.
#[derive(Debug, Default)]
pub struct Sequence {
    pub label: Option<Name>,
    /// What it declares, if anything.
    pub block: Option<Box<Block>>,
    pub statements: Vec<StatementId>,
}

/// The end of something that encloses a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// `break`.
    Loop,
    /// `continue`.
    Round,
    /// `disable`.
    Named(Name),
}

#[derive(Debug)]
pub struct Case<T> {
    pub selector: Expression,
    pub wildcards: Wildcards,
    pub arms: Vec<(Vec<Label>, T)>,
    pub default: Option<T>,
    /// Whether the writer promises that some arm is taken.
    pub is_full: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Label {
    Value(Expression),
    /// `[low:high]`, after `inside`.
    Between([Expression; 2]),
}

/// The digits that match anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wildcards {
    None,
    Z,
    XAndZ,
}

#[derive(Debug)]
pub struct Loop {
    pub rounds: Rounds,
    pub body: StatementId,
    /// Whether it is a further dimension of a `foreach`, which `break` leaves as a whole.
    pub is_inner: bool,
}

#[derive(Debug)]
pub enum Rounds {
    /// `while`, `for` and `forever`. The `steps` follow each round.
    While {
        condition: Option<Expression>,
        steps: Vec<StatementId>,
    },
    DoWhile(Expression),
    Repeat(Expression),
    /// `foreach`, through one dimension of an array, counted from the outermost.
    Each {
        array: Expression,
        dimension: usize,
        index: Expression,
    },
}

/// `$error` and its kin, `$finish`, and `cover`, which is not checked.
#[derive(Debug)]
pub struct Message {
    pub task: String,
    /// The first string among the arguments, as it is written.
    pub text: String,
}

#[derive(Debug)]
pub struct Check {
    pub role: Role,
    pub label: Option<Name>,
    pub is_concurrent: bool,
    pub property: Property,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Assert,
    Assume,
}

#[derive(Clone, Copy, Debug)]
pub struct Property {
    pub clock: Option<Edge>,
    /// `disable iff`.
    pub unless: Option<Expression>,
    pub claim: Expression,
}
