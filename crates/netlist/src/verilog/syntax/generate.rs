//! Parts of a module that its parameters choose or repeat.

use super::{Block, Case, Expression, Name};
use crate::files::Place;

#[derive(Debug)]
pub struct Generate {
    pub construct: Construct,
    pub place: Place,
}

#[derive(Debug)]
pub enum Construct {
    Block(Branch),
    /// Each branch with its condition, which a last `else` lacks.
    If(Vec<(Option<Expression>, Branch)>),
    Case(Case<Branch>),
    For {
        variable: Name,
        first: Expression,
        condition: Expression,
        next: Expression,
        body: Branch,
    },
}

#[derive(Debug)]
pub struct Branch {
    pub label: Option<Name>,
    /// Whether it is a lone `if` or `case` without `begin`, which counts as part of the construct around it.
    pub is_direct: bool,
    pub block: Block,
}
