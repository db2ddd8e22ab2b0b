//! `ever` and `always`: one condition, read again for each cycle.

use circ2lp_source::Result;

use super::parse::Parser;
use super::{Form, Operator};

/// Each function with the operator that joins its cycles.
pub(super) const OVER_CYCLES: [(&str, Operator); 2] = [("ever", Operator::Or), ("always", Operator::And)];

impl<'a> Parser<'a> {
    pub(super) fn over_cycles(&mut self, function: &'a str, operator: Operator) -> Result<Form> {
        let Some(frames) = self.scope.frames() else {
            let error = self.source.error(function, format!("`{function}` needs cycles to range over"));
            return Err(error
                .help("give `--frames K`; `prove` and `equiv` read each condition in every cycle anyway")
                .into());
        };
        self.advance(function.len());
        self.expect("(")?;
        let (start, outer_cycle, known_warnings) = (self.rest, self.cycle, self.warnings.len());
        let mut copies = Vec::new();
        for cycle in 0..frames {
            self.warnings.truncate(known_warnings);
            self.rest = start;
            self.cycle = Some(cycle);
            let condition = self.expression()?;
            copies.push((operator, self.as_bit(condition)));
        }
        self.cycle = outer_cycle;
        self.expect(")")?;
        // A chain has two operands at least.
        let (_, first) = if frames == 1 { copies[0].clone() } else { copies.remove(0) };
        Ok(Form::Chain(Box::new(first), copies))
    }

    /// The name in the cycle that is being read, unless it has its own.
    pub(super) fn in_cycle(&self, name: &str) -> String {
        match self.cycle {
            Some(cycle) if !self.scope.has(name) => format!("{name}@{cycle}"),
            _ => name.to_owned(),
        }
    }
}
