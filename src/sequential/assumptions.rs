//! What a verdict over cycles takes for granted, in words.

use std::sync::Arc;

use circ2lp_design::{Design, Pair};
use circ2lp_source::{counted, listed};
use indexmap::IndexSet;

use crate::Result;
use crate::circuit::{Sides, Timing};

impl Timing {
    /// What a verdict takes for granted because of these options, in words.
    pub fn assumptions(&self, design: &Design, has_edges: bool) -> Vec<String> {
        let mut assumptions = Vec::new();
        if self.starts_at_zero {
            assumptions.push("registers with no initial value start at 0".to_owned());
        }
        if !self.reset.is_empty() {
            let values: Vec<&str> = self.reset.iter().map(|source| source.text().trim()).collect();
            let cycles = counted(self.reset_cycles.unwrap_or(1), "cycle");
            assumptions.push(format!("the run begins after {cycles} with {}", values.join(", ")));
            let clocks = if has_edges { design.inputs_of_clocks() } else { Vec::new() };
            if !clocks.is_empty() {
                let names = listed(clocks.iter().map(|&clock| design.circuit.inputs().name(clock)));
                assumptions
                    .push(format!("in each cycle of the reset these go up and down, unless given a value: {names}"));
            }
        }
        if has_edges {
            assumptions.push(
                "a cycle is a step of time: any input or clock may change, and an edge stores the step before's data"
                    .to_owned(),
            );
        } else if design.registers.iter().any(|each| each.trigger.is_some() && each.asynchronous.is_some()) {
            assumptions.push("an asynchronous control changes at most once a cycle".to_owned());
        }
        if design.has_clockless_register() && design.registers.iter().any(|each| each.trigger.is_some()) {
            assumptions.push("a register that names no clock steps in every cycle".to_owned());
        }
        assumptions
    }
}

impl Sides<'_> {
    /// For a comparison in which the `assumed` registers start equal.
    pub fn assumptions(&self, assumed: &[Pair]) -> Result<Vec<String>> {
        let mut assumptions: IndexSet<String> = self.start_assumption(assumed).into_iter().collect();
        assumptions.extend(self.timing.assumptions(&self.plain_product()?, self.has_edges()));
        assumptions.extend(self.originals.iter().flat_map(|design| assumptions_on_clocks(design)));
        Ok(assumptions.into_iter().collect())
    }

    /// Pairs that a reader would not guess come first, since a long list is cut short.
    pub fn start_assumption(&self, assumed: &[Pair]) -> Option<String> {
        if assumed.is_empty() {
            return None;
        }
        let mut pairs = Vec::new();
        let mut namesakes = Vec::new();
        for pair in assumed {
            let first = self.originals[0].register_name(pair.first);
            let second = self.originals[1].register_name(pair.second);
            if pair.negated {
                pairs.push(format!("{first} = not other.{second}"));
            } else if first != second {
                pairs.push(format!("{first} = other.{second}"));
            } else {
                namesakes.push(first);
            }
        }
        let names = listed(pairs.iter().map(String::as_str).chain(namesakes));
        Some(format!("registers with an unknown initial value start equal to their partners: {names}"))
    }
}

/// What is made of the values that the files leave open.
pub(crate) fn assumption_on_x(designs: &[Arc<Design>]) -> Option<String> {
    let has_x = designs.iter().any(|design| design.annotations.takes_x_for_zero);
    has_x.then(|| "each x in the source is 0".to_owned())
}

/// What is made of the clocks that the file gives no value.
pub(super) fn assumptions_on_clocks(design: &Design) -> IndexSet<String> {
    let mut undriven = IndexSet::new();
    let mut assumptions = IndexSet::new();
    for clock in design.registers.iter().filter_map(|register| register.clock.as_ref()) {
        if clock.lit.is_none() {
            undriven.insert(clock.name.as_str());
        } else if let Some(cause) = design.annotations.undefined.get(&clock.name) {
            assumptions.insert(format!("{cause}, which reaches a clock, is 0"));
        }
    }
    if !undriven.is_empty() {
        assumptions.insert(format!("clocks that nothing drives come from outside: {}", listed(undriven)));
    }
    assumptions
}
