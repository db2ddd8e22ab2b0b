//! Built-in functions, and calls, which are expanded in place.

use std::collections::BTreeMap;

use super::assign::Operand;
use super::declare::Shape;
use super::place::Part;
use super::{Checker, Frame, Meaning};
use crate::code::{Action, Place, Term};
use crate::fault::Cause;
use crate::interval::Interval;
use crate::operator::Operator;
use crate::report::{Checked, Reported};
use crate::syntax::tree::{Declaration, Expression, Function, Name};

/// A program's own function of the same name comes first, so this list can grow.
const BUILT_IN: [&str; 5] = ["abs", "bits", "log2", "max", "min"];
/// The arguments of `min` and `max` form a chain, which the back ends recurse along.
const MOST_COMPARED: usize = 16;

impl<'a> Checker<'a> {
    pub(super) fn call_term(&mut self, name: &'a Name, arguments: &'a [Expression]) -> Checked<Term> {
        self.call(name, arguments)?.map_or_else(
            || {
                self.fail(
                    name.span,
                    format!("`{}` returns no value", name.text),
                    "add `returns` and a type to its heading",
                )
            },
            Ok,
        )
    }

    pub(super) fn call(&mut self, name: &'a Name, arguments: &'a [Expression]) -> Checked<Option<Term>> {
        let Name { text, span } = name;
        let Some((function, called)) = self.functions.get_mut(text.as_str()) else {
            return self.built_in(name, arguments).map(Some);
        };
        let function: &'a Function = function;
        if self.callers.contains(&text.as_str()) {
            return self.fail(
                *span,
                format!("`{text}` is called while it runs"),
                "functions cannot recurse; use a loop",
            );
        }
        if arguments.len() != function.parameters.len() {
            let count = function.parameters.len();
            let message = format!(
                "`{text}` takes {count} argument{}, not {}",
                if count == 1 { "" } else { "s" },
                arguments.len()
            );
            return self.fail(*span, message, format!("see its heading in line {}", function.name.span.line));
        }
        *called = true;
        let mut operands = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let at_risk = arguments[index + 1..].iter().any(|later| later.calls);
            operands.push(self.operand(argument).map(|operand| match operand {
                Operand::Value(term, span) if at_risk => Operand::Value(self.saved(term), span),
                operand => operand,
            }));
        }
        self.expand(function, operands.into_iter().map(Checked::ok).collect())
    }

    /// Finds the mistakes in functions that nothing calls.
    pub(super) fn check_unused_functions(&mut self) {
        let unused = self.functions.values().filter(|(_, called)| !called);
        for function in unused.map(|&(function, _)| function).collect::<Vec<_>>() {
            let _reported = self.expand(function, function.parameters.iter().map(|_| None).collect());
        }
    }

    /// The body of a function and its result. An operand is missing only if the code will never run.
    fn expand(&mut self, function: &'a Function, operands: Vec<Option<Operand>>) -> Checked<Option<Term>> {
        let caller = std::mem::replace(&mut self.frame, Frame { function: Some(function), ..Frame::default() });
        self.callers.push(&function.name.text);
        let result = function.result.as_ref().map(|element| {
            let shape = self.shape(element, &[])?;
            self.named(&function.name, shape)
        });
        self.frame.result = result.and_then(Checked::ok);
        let (first, mut names) = (self.code.variables.len(), BTreeMap::new());
        for (parameter, operand) in function.parameters.iter().zip(operands) {
            let meaning = self.pass(parameter, operand).map_or(Meaning::Broken, Meaning::Variable);
            if names.insert(parameter.shape.name.text.as_str(), meaning).is_some() {
                let _reported = self.declared_twice(&parameter.shape.name);
            }
        }
        self.emit(Action::Nothing, true);
        self.block_with(names, &function.body);
        self.resolve_labels();
        if result.is_some() {
            let missing =
                Term::constant(0).guarded(None, Cause::NoResult(function.name.text.clone()), function.name.span);
            self.emit(Action::Check(missing), false);
        }
        self.close_scopes(first);
        self.callers.pop();
        for jump in std::mem::replace(&mut self.frame, caller).returns {
            self.land(jump);
        }
        Ok(result.transpose()?.map(|result| self.read_scalar(result)))
    }

    /// The variable that a parameter stands for: a copy of a scalar, or the caller's own array or row.
    fn pass(&mut self, parameter: &'a Declaration, operand: Option<Operand>) -> Checked<Part> {
        let name = &parameter.shape.name;
        let shape = self.shape(&parameter.element, &parameter.shape.indices)?;
        match operand {
            None => self.named(name, shape).map(Part::whole),
            Some(Operand::Value(term, span)) if shape.dimensions.is_empty() => {
                let copy = self.named(name, shape)?;
                self.store(Place::scalar(copy), term, span, false).map(|()| Part::whole(copy))
            }
            Some(Operand::Array(array, _)) if self.has_shape(array, &shape) => Ok(array),
            Some(Operand::Value(_, span) | Operand::Array(_, span)) => {
                let help = format!("see line {}; an array must match in type and dimensions", name.span.line);
                self.fail(span, format!("this does not have the type of the parameter `{}`", name.text), help)
            }
        }
    }

    fn has_shape(&self, array: Part, shape: &Shape) -> bool {
        let variable = &self.code.variables[array.variable];
        (variable.storage, variable.values) == (shape.storage, shape.values)
            && self.dimensions(array) == shape.dimensions
    }

    pub(super) fn return_statement(&mut self, value: Option<&'a Expression>) -> Checked<()> {
        let Some(function) = self.frame.function else {
            self.emit(Action::Stop, false);
            return value.map_or(Ok(()), |value| {
                self.fail(value.span, "the main program returns no value", "assign it to an output, then `return`")
            });
        };
        let name = &function.name.text;
        match (value, &function.result) {
            (None, None) => {}
            (Some(value), Some(_)) => {
                let term = self.term(value)?;
                self.store(Place::scalar(self.frame.result.ok_or(Reported)?), term, value.span, false)?;
            }
            (None, Some(_)) => return self.fail(self.statement, format!("`{name}` must return a value"), "add one"),
            (Some(value), None) => {
                return self.fail(
                    value.span,
                    format!("`{name}` returns no value"),
                    "add `returns` and a type to its heading",
                );
            }
        }
        let jump = self.jump_if(Term::constant(1), true);
        self.frame.returns.push(jump);
        Ok(())
    }

    fn built_in(&mut self, Name { text, span }: &Name, arguments: &'a [Expression]) -> Checked<Term> {
        let width = |high| Term::constant(Interval { low: 0, high }.width() as i128);
        match (text.as_str(), arguments) {
            ("abs", [value]) => Ok(Term::binary(Operator::Distance, self.term(value)?, Term::constant(0))),
            ("bits", [value]) => Ok(width(self.bounded(value, "the argument", 0, u64::MAX.into())?.max(1))),
            ("log2", [value]) => Ok(width(self.bounded(value, "the argument", 1, 1 << 64)? - 1)),
            ("min" | "max", [_, _, ..]) if arguments.len() <= MOST_COMPARED => {
                let operator = if text == "min" { Operator::Min } else { Operator::Max };
                self.terms(arguments, false)?.into_iter().reduce(|a, b| Term::binary(operator, a, b)).ok_or(Reported)
            }
            ("min" | "max", _) => self.fail(
                *span,
                format!("`{text}` takes 2 to {MOST_COMPARED} arguments"),
                format!("write `{text}(a, b)`"),
            ),
            ("abs" | "bits" | "log2", _) => {
                self.fail(*span, format!("`{text}` takes one argument"), format!("write `{text}(n)`"))
            }
            _ => {
                let known = self.functions.keys().copied().chain(BUILT_IN);
                Err(self.report.add(self.error(*span, format!("there is no function `{text}`")).suggest(text, known)))
            }
        }
    }
}
