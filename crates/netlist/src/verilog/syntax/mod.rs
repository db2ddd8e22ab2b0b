//! A module as it is written, before its parameters have values.

mod declaration;
mod expression;
mod generate;
mod plain;
mod statement;

use std::ops::Range;
use std::path::PathBuf;

use circ2lp_names::NameTable;
use hashbrown::HashMap;

pub use self::declaration::{
    Base, Composite, DataType, Declaration, Definition, Dimension, Import, IntegerType, Meaning, Routine, Shape,
    Storage,
};
pub use self::expression::{Binary, Expression, Literal, Node, Operation, Select, Temporal, Unary, start_of_last};
pub use self::generate::{Branch, Construct, Generate};
pub use self::statement::{
    Action, Always, Body, Case, Check, Edge, Events, Exit, Label, Loop, Message, Property, Role, Rounds, Sequence,
    Statement, StatementId, Wildcards,
};
use super::fault::Fault;
use crate::files::Place;
use crate::model::Operator;

/// An identifier, as a position in [`Module::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(pub u32);

#[derive(Debug, Default)]
pub struct Module {
    pub name: String,
    pub place: Place,
    pub names: NameTable,
    pub name_count: usize,
    pub ports: Vec<HeaderPort>,
    pub body: Block,
    /// Its own copy of each package that it names. The one without a name holds what stands outside all modules.
    pub packages: Vec<(Option<Name>, Block)>,
    /// The two parts of each name such as `package::item`.
    pub qualified: HashMap<Name, [Name; 2]>,
    pub shapes: Vec<Shape>,
    pub composites: Vec<Composite>,
    pub statements: Vec<Statement>,
    /// All expressions, each in postfix order, so that no depth of nesting needs recursion.
    pub nodes: Vec<Node>,
    pub literals: Vec<Literal>,
    /// Those of all gates and instances.
    pub connections: Vec<Connection>,
    /// The modules that it instantiates. Past a fault, it is a guess.
    pub uses: Vec<Name>,
    /// Where its file lies, for `$readmemh`.
    pub folder: Option<PathBuf>,
    /// `default clocking`.
    pub default_clock: Option<Edge>,
    /// `default disable iff`.
    pub default_unless: Option<Expression>,
    pub forbids_implicit_nets: bool,
    /// What [`Self::looks_plain`] says.
    pub is_plain: bool,
    /// Whether it is a user-defined primitive.
    pub is_primitive: bool,
    /// Whether it stands within `celldefine`.
    pub is_cell_definition: bool,
    /// Whether it is written with pass transistors, which were understood.
    pub is_iscas_flip_flop: bool,
    /// The first thing in it that cannot be read.
    pub fault: Option<Fault>,
}

impl Module {
    #[inline]
    pub fn text(&self, name: Name) -> &str {
        self.names.get(name.0 as usize)
    }

    #[inline(always)]
    pub fn intern(&mut self, text: &str) -> Name {
        let position = self.names.intern(text);
        self.name_count = self.name_count.max(position + 1);
        Name(position as u32)
    }

    #[inline]
    pub fn nodes_of(&self, expression: Expression) -> &[Node] {
        &self.nodes[expression.start as usize..expression.end as usize]
    }

    pub fn names_in(&self, expression: Expression) -> impl Iterator<Item = Name> {
        self.nodes_of(expression).iter().filter_map(|node| node.operation.name())
    }

    pub fn statements_in(&self, body: &Body) -> &[Statement] {
        &self.statements[body.start as usize..body.end as usize]
    }

    /// Where an expression starts, but for any prefix.
    pub fn place_of(&self, expression: Expression) -> Place {
        self.nodes[expression.start as usize].place
    }

    pub fn connections_in(&self, range: &Range<u32>) -> &[Connection] {
        &self.connections[range.start as usize..range.end as usize]
    }

    /// The names of the parameters that are not local, in order.
    pub fn settable_parameters(&self) -> impl Iterator<Item = &str> {
        let is_settable = |one: &&Definition| matches!(one.meaning, Meaning::Parameter { is_local: false, .. });
        self.body.definitions.iter().filter(is_settable).map(|definition| self.text(definition.name))
    }

    /// Those outside its generate blocks.
    pub fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.body.items.iter().filter_map(|item| if let Item::Instance(one) = item { Some(&**one) } else { None })
    }

    /// Whether it has a pull or a tri-state gate, outside its generate blocks.
    pub fn is_tri_state(&self) -> bool {
        let is_such = |gate: &Gate| matches!(gate.primitive, Primitive::TriState { .. } | Primitive::Pull(_));
        !self.body.pulls.is_empty()
            || self.body.items.iter().any(|item| matches!(item, Item::Gate(gate) if is_such(gate)))
    }

    /// Whether it only declares its ports, as the stub of a black box does.
    pub fn is_empty(&self) -> bool {
        let is_supply = |shape: &Shape| matches!(shape.storage, Storage::Supply(_));
        let Block { items, initials, generates, .. } = &self.body;
        let has_content = !items.is_empty() || !initials.is_empty() || !generates.is_empty();
        self.fault.is_none() && !has_content && !self.shapes.iter().any(is_supply)
    }
}

/// What one scope holds: a module, a package, a generate block, a function, a task or `begin ... end`.
#[derive(Debug, Default)]
pub struct Block {
    pub imports: Vec<Import>,
    pub definitions: Vec<Definition>,
    pub declarations: Vec<Declaration>,
    /// The values of inputs that are left open.
    pub defaults: Vec<Assignment>,
    /// The nets of `tri0` and `tri1`, with their values.
    pub pulls: Vec<(Expression, bool)>,
    /// What is driven with the strength `pull` or `weak`.
    pub weak: Vec<Expression>,
    pub items: Vec<Item>,
    pub initials: Vec<Initial>,
    pub defparams: Vec<Defparam>,
    pub generates: Vec<Generate>,
}

/// An entry of the port list: `a`, `a[1:0]`, `.p({a, b})`, `.p()` or nothing.
#[derive(Debug)]
pub struct HeaderPort {
    pub name: Option<Name>,
    pub nets: Option<Expression>,
    pub place: Place,
}

/// `[left:right]`.
pub type Bounds = [Expression; 2];

#[derive(Debug)]
pub enum Item {
    Assign(Assignment),
    Gate(Box<Gate>),
    Instance(Box<Instance>),
    Always(Box<Always>),
    /// An assertion or a message outside procedural code.
    Statement(StatementId),
    /// All that a user-defined primitive holds.
    Table(Box<[Row]>),
}

/// A line of a primitive's table.
#[derive(Debug)]
pub struct Row {
    /// `None` matches both values.
    pub inputs: Vec<Option<bool>>,
    /// `None` is x.
    pub output: Option<bool>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug)]
pub struct Assignment {
    pub target: Expression,
    pub value: Expression,
}

#[derive(Debug)]
pub enum Initial {
    /// In a variable's declaration.
    Value(Assignment),
    /// Yosys's `(* init = ... *)`, which only speaks of a flip-flop that drives the net.
    Attribute(Assignment),
    Block(Body),
}

#[derive(Debug)]
pub struct Gate {
    pub primitive: Primitive,
    pub array: Option<Bounds>,
    pub terminals: Range<u32>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// One output, then the inputs.
    Join {
        operator: Operator,
        negated: bool,
    },
    /// The outputs, then one input.
    Buffer {
        negated: bool,
    },
    /// The output, the input and the enable.
    TriState {
        negated: bool,
        is_on_at: bool,
    },
    /// One net, and its value while nothing drives it.
    Pull(bool),
    Nmos,
}

#[derive(Debug)]
pub struct Instance {
    pub of: Name,
    pub name: Option<Name>,
    pub array: Option<Bounds>,
    pub parameters: Range<u32>,
    pub pins: Range<u32>,
    /// Whether `.*` connects the other pins to their namesakes.
    pub has_wildcard: bool,
    pub place: Place,
}

/// `.name(value)`, or a value by position. Either may be left open.
#[derive(Clone, Copy, Debug)]
pub struct Connection {
    pub name: Option<Name>,
    pub value: Option<Expression>,
    pub place: Place,
}

#[derive(Debug)]
pub struct Defparam {
    /// The generate blocks and instances, each perhaps with an index, then the parameter.
    pub path: Vec<(Name, Option<Expression>)>,
    pub value: Expression,
    pub place: Place,
    /// Whether it stands behind `translate_off`.
    pub is_hidden: bool,
}
