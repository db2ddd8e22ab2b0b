//! What gives a name its meaning.

use super::{Block, Bounds, Expression, Name, Property, StatementId};
use crate::cells::Direction;
use crate::files::Place;
use crate::verilog::Outcome;

/// A net, a variable, a port, or an argument of a function or task.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub name: Name,
    pub place: Place,
    /// A position in [`super::Module::shapes`].
    pub shape: u32,
}

/// What the names of one declaration have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    pub direction: Option<Direction>,
    pub storage: Storage,
    pub data_type: DataType,
    /// Whether its value is driven with the strength `pull` or `weak`.
    pub is_weak: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    #[default]
    Wire,
    /// `reg`, or any other type without `wire`.
    Variable,
    /// A variable that is new each time that its block starts.
    Automatic,
    Supply(bool),
    /// `tri0` or `tri1`.
    Pulled(bool),
    /// `trireg`.
    Charge,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DataType {
    pub base: Base,
    /// If it is written.
    pub signed: Option<bool>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Base {
    /// One bit, or for a parameter the type of its value.
    #[default]
    Implicit,
    Integer(IntegerType),
    Real,
    Named(Name),
    /// A position in [`super::Module::composites`].
    Composite(u32),
}

/// `logic`, `int` and the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerType {
    pub width: u8,
    pub signed: bool,
    /// Whether it has no x, and so starts at 0.
    pub is_two_state: bool,
}

impl IntegerType {
    pub const INT: Self = Self { width: 32, signed: true, is_two_state: true };

    pub fn of_keyword(word: &str) -> Option<Self> {
        let (width, signed, is_two_state) = match word {
            "reg" | "logic" => (1, false, false),
            "bit" => (1, false, true),
            "byte" => (8, true, true),
            "shortint" => (16, true, true),
            "int" => return Some(Self::INT),
            "longint" => (64, true, true),
            "integer" => (32, true, false),
            "time" => (64, false, false),
            _ => return None,
        };
        Some(Self { width, signed, is_two_state })
    }
}

#[derive(Debug)]
pub enum Composite {
    Array { element: DataType, dimension: Dimension, is_packed: bool },
    Struct { members: Vec<(Name, DataType)>, is_union: bool },
}

#[derive(Clone, Copy, Debug)]
pub enum Dimension {
    Range(Bounds),
    /// `[n]`, which is `[0:n-1]`.
    Count(Expression),
}

/// A name for something that is known before the design runs.
#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub place: Place,
    pub meaning: Meaning,
}

#[derive(Debug)]
pub enum Meaning {
    /// The members of an `enum` are local parameters too.
    Parameter {
        is_local: bool,
        data_type: DataType,
        value: Option<Expression>,
    },
    Type(DataType),
    /// What is wrong with a function or a task counts only if it is called.
    Routine(Outcome<Box<Routine>>),
    Property(Outcome<Box<Property>>),
    Genvar,
}

/// A function or a task.
#[derive(Debug)]
pub struct Routine {
    /// None for a task or a `void` function.
    pub result: Option<DataType>,
    pub is_automatic: bool,
    /// Its declarations with a direction are the arguments.
    pub block: Block,
    pub body: Vec<StatementId>,
}

/// `import package::name`, or with `*` for the name.
#[derive(Clone, Copy, Debug)]
pub struct Import {
    pub package: Name,
    pub name: Option<Name>,
}
