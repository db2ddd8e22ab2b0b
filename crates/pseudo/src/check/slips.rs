//! Warnings about code that has a meaning, but hardly the one intended.

use std::collections::BTreeMap;
use std::ops::Range;

use super::checker::Checker;
use super::state::{Meaning, Overwrite};
use crate::code::{Action, Operation, Storage, Term};
use crate::fault::Cause;
use crate::interval::Interval;
use crate::operator::Operator;
use crate::report::Span;
use crate::syntax::tree::{Expression, Form, Function};

impl<'a> Checker<'a> {
    pub(super) fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if !self.slips.is_unreachable && self.report.takes_warning(span) {
            self.report.warn(span, self.error(span, message).help(help));
        }
    }

    /// Checks something, and tells whether it used what the parameters can change.
    pub(super) fn noting_parameters<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let before = self.slips.tunable_uses;
        (check(self), self.slips.tunable_uses > before)
    }

    pub(super) fn warn_of_cut_constant(&mut self, variable: usize, term: &Term, span: Span) {
        let variable = &self.code.variables[variable];
        let Some(value) = term.as_constant().filter(|&value| !variable.values.contains(value)) else { return };
        // A mask such as `~7` is meant to be cut.
        if variable.storage != Storage::Wrapping || self.text(span).contains('~') {
            return;
        }
        let (Interval { low, high }, kept) = (variable.values, variable.values.wrap(value));
        let message =
            format!("{value} does not fit in `{}`, which holds {low} to {high}, and becomes {kept}", variable.name);
        let needed = variable.values.hull(Interval::point(value));
        let wider = format!("{}({})", if needed.is_signed() { "signed" } else { "int" }, needed.width());
        self.warn(span, message, format!("declare it `{wider}`, or write a value that fits"));
    }

    /// `tunable` tells for each side whether its range follows the parameters.
    pub(super) fn warn_of_settled_comparison(
        &mut self,
        operator: Operator,
        terms: [&Term; 2],
        written: &[Expression; 2],
        tunable: [bool; 2],
    ) {
        let Some(outcome) = operator.interval(terms[0].values, terms[1].values).as_point() else { return };
        let side = usize::from(terms[0].as_constant().is_some());
        let (values @ Interval { low, high }, other) = (terms[side].values, terms[1 - side].as_constant());
        if terms[side].as_constant().is_some() {
            return;
        }
        let is_unsigned = self.declared_values(&written[side]) == Some(values) && low == 0 && high > 0;
        let tests_sign = is_unsigned && !tunable[1 - side] && other.is_some_and(|other| other <= 0);
        let never_ends_loop = self.slips.in_loop_condition && outcome == 1;
        if tunable.contains(&true) && !tests_sign && !never_ends_loop {
            return;
        }
        let (subject, verdict) = (self.text(written[side].span), outcome == 1);
        let help = if tests_sign {
            format!(
                "`{subject}` is never negative, and goes from 0 to {high}: declare it `signed({})`",
                values.width() + 1
            )
        } else if matches!(*written[side].form, Form::Complement(_)) {
            format!("`{subject}` lies in {low} to {high}: store it first, which cuts it to a width")
        } else {
            format!("`{subject}` lies in {low} to {high}: widen it, or drop the test")
        };
        self.warn(written[0].span.to(written[1].span), format!("this comparison is always {verdict}"), help);
    }

    /// `a = b = 0` on integers.
    pub(super) fn warn_of_chained_assignment(&mut self, variable: usize, value: &Expression) {
        if let Some([left, right]) = value.bare_comparison()
            && self.source.text()[left.span.end..right.span.start].trim() == "="
            && matches!(*left.form, Form::Variable(_))
            && self.code.variables[variable].width() > 1
        {
            let help = "assign each variable apart; to store the comparison, put it in parentheses";
            self.warn(value.span, "this `=` compares, and assigns nothing", help);
        }
    }

    /// `for i = n - 1 to 0`
    pub(super) fn warn_of_backward_count(&mut self, first: &Term, last: &Expression) {
        if matches!(*last.form, Form::Number(last @ (0 | 1)) if first.values.low > last) {
            self.warn(last.span, "this loop never runs, since it starts above its end", "write `downto` to count down");
        }
    }

    /// Notes that the last operation has replaced all of a variable.
    pub(super) fn note_overwrite(&mut self, variable: usize, span: Span, by_loop: bool) {
        if self.code.inputs.binary_search(&variable).is_ok() && !self.slips.is_unreachable {
            let position = self.position() - 1;
            self.slips.overwrites.entry(variable).or_default().push(Overwrite { position, span, by_loop });
        }
    }

    pub(super) fn warn_of_lost_inputs(&mut self) {
        for (input, overwrites) in std::mem::take(&mut self.slips.overwrites) {
            let (first, operations) = (&overwrites[0], &self.code.operations);
            // A loop that may be empty spares the input on some paths, but not on purpose.
            let searched = if first.by_loop { 0..first.position } else { 0..operations.len() };
            let overwrites_at = |position| overwrites.binary_search_by_key(&position, |each| each.position).is_ok();
            if !reaches_read(operations, searched, vec![0], input, overwrites_at) {
                let name = &self.code.variables[input].name;
                let help = if first.by_loop { "give the counter another name" } else { "assign another variable" };
                self.warn(first.span, format!("the input `{name}` is overwritten before it is read"), help);
            }
        }
    }

    /// `body` holds the operations of one call, and the variables from `first_own` on are the function's.
    pub(super) fn warn_of_changed_copies(
        &mut self,
        function: &Function,
        parameters: &BTreeMap<&str, Meaning>,
        body: Range<usize>,
        first_own: usize,
    ) {
        let operations = &self.code.operations;
        let is_copy = |variable: usize| variable >= first_own && self.code.variables[variable].dimensions.is_empty();
        let variables = parameters.values().filter_map(|meaning| match meaning {
            Meaning::Variable(part) => Some(part.variable),
            _ => None,
        });
        let (copies, arrays): (Vec<usize>, Vec<usize>) = variables.partition(|&variable| is_copy(variable));
        let has_effect = |operation: &Operation| match &operation.action {
            Action::Assign(place, _) => place.variable < first_own || arrays.contains(&place.variable),
            Action::Check(term) => term.guard_cause() == Some(&Cause::Assertion),
            _ => false,
        };
        let is_idle = function.result.is_none() && !operations[body.clone()].iter().any(has_effect);
        for copy in copies {
            let writes =
                |&at: &usize| matches!(&operations[at].action, Action::Assign(place, _) if place.variable == copy);
            let after_writes: Vec<usize> = body.clone().filter(writes).map(|at| at + 1).collect();
            if after_writes.is_empty()
                || !is_idle && reaches_read(operations, body.clone(), after_writes, copy, |_| false)
            {
                continue;
            }
            let (name, copy) = (&function.name, &self.code.variables[copy].name);
            let message = format!("`{}` changes only its own copy of `{copy}`", name.text);
            let help = "a scalar argument is copied: return the value, pass an array, or write `a, b = b, a` in place";
            return self.warn(name.span, message, help);
        }
    }
}

/// Whether a path from one of `open` that stays `within` some operations reads a variable before it is `overwritten`.
fn reaches_read(
    operations: &[Operation],
    within: Range<usize>,
    mut open: Vec<usize>,
    variable: usize,
    overwritten: impl Fn(usize) -> bool,
) -> bool {
    let mut seen = vec![false; within.len()];
    while let Some(position) = open.pop() {
        if !within.contains(&position) || std::mem::replace(&mut seen[position - within.start], true) {
            continue;
        }
        let action = &operations[position].action;
        if action.reads(variable) {
            return true;
        }
        match action {
            _ if overwritten(position) => {}
            Action::Stop => {}
            Action::Jump { condition, target, .. } if condition.as_constant() == Some(1) => open.push(*target),
            Action::Jump { target, .. } => open.extend([*target, position + 1]),
            _ => open.push(position + 1),
        }
    }
    false
}
