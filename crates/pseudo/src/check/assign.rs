//! Assignments to scalars, elements, single bits and whole arrays.

use super::place::Part;
use super::{Checker, Meaning};
use crate::code::{Action, Node, Place, Storage, Term};
use crate::operator::Operator;
use crate::report::{Checked, Span};
use crate::syntax::tree::{Expression, Form, Name, Target};

/// The right side of an assignment, or an argument.
pub enum Operand {
    Value(Term, Span),
    Array(Part, Span),
}

impl Operand {
    pub fn zero(span: Span) -> Self {
        Self::Value(Term::constant(0), span)
    }
}

impl<'a> Checker<'a> {
    pub(super) fn assignable(&mut self, name: &Name) -> Checked<Part> {
        let text = &name.text;
        match self.meaning(name)? {
            Meaning::Variable(part) => Ok(part),
            Meaning::Counter(_) => {
                self.fail(name.span, format!("only its `for` loop changes `{text}`"), "use `break`, or a `while` loop")
            }
            _ => self.fail(name.span, format!("`{text}` is a constant"), "copy it to a variable"),
        }
    }

    pub(super) fn operand(&mut self, expression: &'a Expression) -> Checked<Operand> {
        if let Form::Variable(target) = &*expression.form
            && let Some(array) = self.array(target)
        {
            return Ok(Operand::Array(array?, expression.span));
        }
        Ok(Operand::Value(self.term(expression)?, expression.span))
    }

    pub(super) fn assign(
        &mut self,
        target: &'a Target,
        operator: Option<Operator>,
        value: &'a Expression,
    ) -> Checked<()> {
        if operator.is_none()
            && let Some(array) = self.array(target)
        {
            let operand = self.operand(value);
            return self.assign_whole(array?, operand?);
        }
        let place = self.assignable(&target.name).and_then(|part| self.place(part, target, value.calls));
        let old = place.clone().map(|(place, bit)| {
            let old = self.read_part(place, bit);
            if value.calls && operator.is_some() { self.saved(old) } else { old }
        });
        let (mut term, (place, bit)) = (self.term(value)?, place?);
        let mut span = value.span;
        if let Some(operator) = operator {
            span = self.statement;
            term = self.fitting(Term::binary(operator, old?, term), span)?;
        }
        if let Some(position) = bit {
            self.require_bit(&term, span)?;
            let whole = self.read(place.clone());
            let values = whole.values;
            term = Term::new(Node::WithBit([whole, position, term]), values);
        }
        self.store(place, term, span, true)
    }

    pub(super) fn store(&mut self, place: Place, term: Term, span: Span, is_step: bool) -> Checked<()> {
        if self.code.variables[place.variable].storage == Storage::Bit {
            self.require_bit(&term, span)?;
        }
        self.emit(Action::Assign(place, term), is_step);
        Ok(())
    }

    /// Sets a scalar, fills an array or copies one. Each is one step.
    pub(super) fn assign_whole(&mut self, part: Part, operand: Operand) -> Checked<()> {
        let dimensions = self.dimensions(part).to_vec();
        let operand = match operand {
            Operand::Value(term, span) if dimensions.is_empty() => {
                return self.store(Place::scalar(part.variable), term, span, true);
            }
            Operand::Value(term, span) => Operand::Value(self.saved(term), span),
            Operand::Array(array, span) if self.dimensions(array) != dimensions => {
                return self.fail(span, "the two sides differ in their dimensions", "assign the elements one by one");
            }
            array @ Operand::Array(..) => array,
        };
        if !dimensions.contains(&0) {
            let counts = dimensions.iter().map(|&length| [0, length as i128 - 1].map(Term::constant));
            let loops: Vec<_> = counts.map(|bounds| self.open_count("", bounds, 1)).collect();
            let indices: Vec<Term> = loops.iter().map(|count| self.read_scalar(count.counter)).collect();
            let (term, span) = match operand {
                Operand::Value(term, span) => (term, span),
                Operand::Array(array, span) => (self.read(self.element(array, indices.clone())), span),
            };
            let stored = self.store(self.element(part, indices), term, span, false);
            loops.into_iter().rev().for_each(|count| self.close_count(count));
            stored?;
        }
        self.emit(Action::Nothing, true);
        Ok(())
    }
}
