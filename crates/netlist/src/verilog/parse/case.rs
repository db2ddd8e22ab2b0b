//! The head and the labels of `case`, in statements and in `generate`.

use super::{Parser, lexer};
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{Case, Label, Wildcards};

impl<T> Case<T> {
    /// An arm without labels is the default.
    pub(super) fn add(&mut self, labels: Vec<Label>, body: T) {
        if labels.is_empty() {
            self.default = Some(body);
        } else {
            self.arms.push((labels, body));
        }
    }
}

impl Parser<'_> {
    pub(super) fn says_full_case(&self) -> bool {
        lexer::says(self.tokens.gap_before(self.token), "full_case")
    }

    pub(super) fn case_header<T>(&mut self, is_full: bool) -> Outcome<Case<T>> {
        let mut wildcards = match self.word() {
            "casez" => Wildcards::Z,
            "casex" => Wildcards::XAndZ,
            _ => Wildcards::None,
        };
        let is_full = is_full || self.says_full_case();
        self.advance()?;
        let selector = self.condition()?;
        let is_full = is_full || self.says_full_case();
        if self.take_word("inside")? {
            wildcards = Wildcards::XAndZ;
        }
        Ok(Case { selector, wildcards, arms: Vec::new(), default: None, is_full })
    }

    /// Reads past the `:`. `default` has none.
    pub(super) fn case_labels<T>(&mut self, case: &Case<T>) -> Outcome<Vec<Label>> {
        let (mut labels, place) = (Vec::new(), self.token.place);
        if self.take_word("default")? {
            self.take(b':')?;
            return if case.default.is_none() {
                Ok(labels)
            } else {
                Err(Fault::new(place, "this is a second `default`"))
            };
        }
        if self.is_at_ending() {
            return Err(self.expected("`endcase`"));
        }
        loop {
            labels.push(match self.bounds()? {
                Some(bounds) => Label::Between(bounds),
                None => Label::Value(self.expression()?),
            });
            if !self.list_goes_on(b':')? {
                return Ok(labels);
            }
        }
    }
}
