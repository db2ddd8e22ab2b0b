//! Constants and variables.

use circ2lp_source::Diagnostic;

use super::assign::Operand;
use super::place::Part;
use super::{Checker, Meaning};
use crate::FAULT;
use crate::code::{Action, Node, Place, Storage, Term, Variable};
use crate::interval::Interval;
use crate::report::{Checked, Reported};
use crate::syntax::tree::{Declaration, Expression, Kind, Name, Role, Statement, Type};

const WIDEST: i128 = 64;
/// The memory of all variables together. Every back end holds a few words for each bit.
const MOST_BITS: usize = 1 << 22;

/// A variable's type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub storage: Storage,
    pub values: Interval,
    pub dimensions: Vec<usize>,
}

impl<'a> Checker<'a> {
    /// Declares all that the top level does, so that every statement and function can see it.
    pub(super) fn declare_globals(&mut self, statements: &'a [Statement], defines: &[(String, i64)]) {
        let mut parameters = Vec::new();
        for statement in statements {
            self.statement = statement.span;
            match &statement.kind {
                Kind::Constant { name, value, settable } => {
                    parameters.extend(settable.then_some(name.text.as_str()));
                    let defined = defines.iter().rev().find(|(defined, _)| *settable && *defined == name.text);
                    let value = match (defined, value) {
                        (Some(&(_, value)), _) => Ok(value.into()),
                        (None, Some(value)) => self.constant(value),
                        (None, None) => {
                            let help = format!("give it one with -D {0}=8, or write `parameter {0} = 8`", name.text);
                            self.fail(name.span, format!("the parameter `{}` has no value", name.text), help)
                        }
                    };
                    let _reported = self.bind(name, value.map(Meaning::Constant));
                }
                Kind::Declare(declarations) => declarations.iter().for_each(|each| _ = self.variable(each)),
                Kind::Function(function) => {
                    let name = &function.name;
                    if self.functions.insert(&name.text, (function, false)).is_some() {
                        let _reported = self.declared_twice(name);
                    }
                }
                _ => {}
            }
        }
        for (name, _) in defines.iter().filter(|(name, _)| !parameters.contains(&name.as_str())) {
            let error = Diagnostic::error(format!("{} has no parameter `{name}`", self.source.name()));
            let listed = if parameters.is_empty() { "none".to_owned() } else { parameters.join(", ") };
            self.report.add(error.suggest(name, parameters.iter().copied()).help(format!("its parameters: {listed}")));
        }
        let declares_output =
            |statement: &Statement| matches!(&statement.kind, Kind::Declare(all) if all[0].role == Role::Output);
        if !statements.iter().any(declares_output) {
            let at = statements.first().map(|first| first.span).unwrap_or_default();
            self.report.add(self.error(at, "the program has no output").help("declare one, as in `output bit w`"));
        }
    }

    /// Gives a name its meaning in the innermost block, even if that could not be worked out.
    pub(super) fn bind(&mut self, name: &'a Name, meaning: Checked<Meaning>) -> Checked<()> {
        let names = self.frame.blocks.last_mut().map_or(&mut self.globals, |block| &mut block.names);
        if names.contains_key(name.text.as_str()) {
            return self.declared_twice(name);
        }
        names.insert(&name.text, meaning.unwrap_or(Meaning::Broken));
        meaning.map(drop)
    }

    pub(super) fn declared_twice(&mut self, name: &Name) -> Checked<()> {
        self.fail(name.span, format!("`{}` is declared twice", name.text), "rename one of the two")
    }

    /// A declaration as a statement. One inside a block sets its variable each time it is reached.
    pub(super) fn declaration(&mut self, declaration: &'a Declaration) -> Checked<()> {
        let name = &declaration.shape.name;
        if !self.at_top_level() {
            // The initial value may read an outer variable of the same name.
            let initial = declaration.initial.as_ref().map(|value| self.operand(value)).transpose();
            self.variable(declaration)?;
            let jumps = self.frame.labels.jump_count();
            self.frame.blocks.last_mut().ok_or(Reported)?.last_declared = Some((name, jumps));
            let variable = self.assignable(name)?;
            return self.assign_whole(variable, initial?.unwrap_or(Operand::zero(name.span)));
        }
        let Some(initial) = &declaration.initial else { return Ok(()) };
        let (variable, initial) = (self.assignable(name), self.operand(initial));
        self.assign_whole(variable?, initial?)
    }

    fn variable(&mut self, declaration: &'a Declaration) -> Checked<()> {
        let Declaration { role, shape: target, .. } = declaration;
        let variable =
            self.shape(&declaration.element, &target.indices).and_then(|shape| self.named(&target.name, shape));
        self.bind(&target.name, variable.map(Part::whole).map(Meaning::Variable))?;
        if *role == Role::Inner {
            return Ok(());
        }
        if !self.at_top_level() {
            return self.misplaced();
        }
        if target.name.text == FAULT {
            return self.fail(target.name.span, format!("`{FAULT}` names the bit that reports faults"), "rename this");
        }
        (if *role == Role::Input { &mut self.code.inputs } else { &mut self.code.outputs }).push(variable?);
        Ok(())
    }

    pub(super) fn shape(&mut self, element: &'a Type, dimensions: &'a [Expression]) -> Checked<Shape> {
        if let Some(third) = dimensions.get(2) {
            return self.fail(third.span, "an array has at most two dimensions", "fold two indices into one");
        }
        let (storage, values) = match element {
            Type::Bit => (Storage::Bit, Interval::BIT),
            Type::Integer { signed, width, span } => {
                let width = match (width, self.lookup("W")) {
                    (Some(width), _) => self.constant(width)?,
                    (None, Some(Meaning::Constant(width))) => width,
                    (None, Some(Meaning::Broken)) => return Err(Reported),
                    (None, _) => {
                        let help = "write one, as in `int(8)`, or declare the word size above: `parameter W = 8`";
                        return self.fail(*span, "this integer has no width", help);
                    }
                };
                if !(i128::from(*signed)..=WIDEST).contains(&width) {
                    return self.fail(*span, format!("the width is {width}"), format!("use 1 to {WIDEST} bits"));
                }
                (Storage::Wrapping, Interval::of_width(width as usize, *signed))
            }
        };
        let lengths = dimensions.iter().map(|length| self.bounded(length, "an array's length", 0, MOST_BITS as i128));
        Ok(Shape { storage, values, dimensions: lengths.map(|length| Ok(length? as usize)).collect::<Checked<_>>()? })
    }

    /// A constant between two limits.
    pub(super) fn bounded(&mut self, expression: &'a Expression, what: &str, low: i128, high: i128) -> Checked<i128> {
        match self.constant(expression)? {
            value if (low..=high).contains(&value) => Ok(value),
            value => self.fail(expression.span, format!("{what} is {value}"), format!("it must be {low} to {high}")),
        }
    }

    /// Makes a variable of the user's.
    pub(super) fn named(&mut self, name: &Name, shape: Shape) -> Checked<usize> {
        let bits =
            shape.dimensions.iter().fold(shape.values.width().max(1), |bits, &length| bits.saturating_mul(length));
        if bits > MOST_BITS - self.bits {
            let message = format!("with `{}` the variables pass the limit of {MOST_BITS} bits", name.text);
            return self.fail(name.span, message, "make the arrays smaller");
        }
        self.bits += bits;
        Ok(self.allocate(&name.text, shape))
    }

    fn allocate(&mut self, name: &str, Shape { storage, values, dimensions }: Shape) -> usize {
        let (first_cell, scope) = (self.code.cell_count(), self.position()..usize::MAX);
        self.code.variables.push(Variable { name: name.to_owned(), storage, values, dimensions, first_cell, scope });
        self.code.variables.len() - 1
    }

    /// Makes a counter or, with no name, a temporary.
    pub(super) fn exact(&mut self, name: &str, values: Interval) -> usize {
        self.allocate(name, Shape { storage: Storage::Exact, values, dimensions: Vec::new() })
    }

    pub(super) fn read(&self, place: Place) -> Term {
        let values = self.code.variables[place.variable].values;
        Term::new(Node::Read(place), values)
    }

    pub(super) fn read_scalar(&self, variable: usize) -> Term {
        self.read(Place::scalar(variable))
    }

    /// Sets a scalar, as part of a larger statement.
    pub(super) fn set(&mut self, variable: usize, value: Term) {
        self.emit(Action::Assign(Place::scalar(variable), value), false);
    }

    /// Evaluates a term now, for use later.
    pub(super) fn saved(&mut self, term: Term) -> Term {
        if term.as_constant().is_some() {
            return term;
        }
        let temporary = self.exact("", term.values);
        self.set(temporary, term);
        self.read_scalar(temporary)
    }
}
