//! Verdicts on two circuits and on properties.

use std::fmt::{self, Display, Formatter};

use circ2lp_design::OTHER;
use circ2lp_source::{counted, listed};

use super::section;
use super::solution::grounds;
use super::trace::Table;
use crate::{Comparison, Equivalence, InvariantCheck, Proof, Safety, Validity, Values};

fn proved(proof: Option<Proof>) -> &'static str {
    proof.map_or("this rests on the solver's word", grounds)
}

fn extent(cycles: Option<usize>) -> String {
    cycles.map_or("in every cycle".to_owned(), |cycles| format!("for {}", counted(cycles, "cycle")))
}

fn list(heading: &str, lines: &[String], out: &mut Formatter<'_>) -> fmt::Result {
    if lines.is_empty() { Ok(()) } else { section(heading, lines.join("\n"), out) }
}

fn unknown_start(what: &str, registers: &[String], out: &mut Formatter<'_>) -> fmt::Result {
    if registers.is_empty() {
        return Ok(());
    }
    writeln!(out, "the {what} rests on the unknown initial value of {}", listed(registers.iter().map(String::as_str)))?;
    writeln!(out, "  --init zero starts such registers at 0, and --reset 'rst=1' starts after a reset")
}

impl Display for Comparison {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let is_over_cycles = self.cycles.is_some() || self.proof == Some(Proof::Induction);
        match (self.status, self.cycle, self.cycles_checked) {
            (Equivalence::Equal, ..) if self.is_cut => {
                writeln!(out, "equal with the registers cut ({})", proved(self.proof))?
            }
            (Equivalence::Equal, ..) if is_over_cycles => {
                writeln!(out, "equal {} ({})", extent(self.cycles), proved(self.proof))?
            }
            (Equivalence::Equal, ..) => writeln!(out, "equal ({})", proved(self.proof))?,
            (Equivalence::Different, ..) if self.is_cut => {
                writeln!(out, "different with the registers cut (the state may be unreachable)")?;
            }
            (Equivalence::Different, Some(cycle), _) => writeln!(out, "different in cycle {cycle}")?,
            (status, _, Some(cycles)) => {
                writeln!(out, "{status} (no verdict; no difference within {})", counted(cycles, "cycle"))?
            }
            (status, ..) => writeln!(out, "{status}")?,
        }
        list("assuming", &self.assumptions, out)?;
        if !self.unmatched_registers.is_empty() {
            section(
                "registers that found no partner",
                listed(self.unmatched_registers.iter().map(String::as_str)),
                out,
            )?;
        }
        if let Some(trace) = &self.trace {
            let differs =
                |name: &str| self.differences.iter().any(|output| output.name.split('@').next() == Some(name));
            section("trace", Table::new(trace, |name| differs(name) || is_among(name, &self.rests_on)), out)?;
        } else if let Some(inputs) = &self.inputs {
            section("inputs", inputs, out)?;
            if let Some(other) = self.other_inputs.as_ref().filter(|other| !read_alike(inputs, other)) {
                section("inputs of the second", other, out)?;
            }
        }
        if !self.differences.is_empty() {
            writeln!(out, "outputs that differ")?;
        }
        for output in &self.differences {
            writeln!(out, "  {} = {} in the first, {} in the second", output.name, output.first, output.second)?;
        }
        unknown_start("difference", &self.rests_on, out)
    }
}

fn read_alike(first: &Values, second: &Values) -> bool {
    let buses: hashbrown::HashMap<_, _> = first.buses().iter().cloned().collect();
    buses.len() == second.buses().len() && second.buses().iter().all(|(name, value)| buses.get(name) == Some(value))
}

/// Whether a bus has one of these nets.
fn is_among(bus: &str, nets: &[String]) -> bool {
    let stems = nets.iter().map(|net| net.strip_prefix(OTHER).unwrap_or(net));
    stems.filter_map(|net| net.strip_prefix(bus)).any(|index| index.is_empty() || index.starts_with('['))
}

impl Display for Safety {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match (self.status, self.cycle) {
            (Validity::Holds, _) => writeln!(out, "holds {} ({})", extent(self.cycles), proved(self.proof))?,
            (status, Some(cycle)) => writeln!(out, "{status} in cycle {cycle}")?,
            (status, None) => {
                writeln!(
                    out,
                    "{status} (no verdict; no failure within {})",
                    counted(self.cycles_checked.unwrap_or(0), "cycle")
                )?;
            }
        }
        let properties = if self.failed.is_empty() { &self.properties } else { &self.failed };
        for property in properties {
            writeln!(out, "  {property}")?;
        }
        list("assuming", &self.assumptions, out)?;
        if let Some(trace) = &self.trace {
            let is_in_name = |c: char| c.is_alphanumeric() || "_.$".contains(c);
            let is_named =
                |name: &str| properties.iter().any(|text| text.split(|c| !is_in_name(c)).any(|word| word == name));
            section("trace", Table::new(trace, |name| is_named(name) || is_among(name, &self.rests_on)), out)?;
        }
        unknown_start("failure", &self.rests_on, out)
    }
}

impl Display for InvariantCheck {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if !self.ok {
            return writeln!(out, "{}", self.status);
        }
        writeln!(out, "{} {} ({})", self.status, extent(self.cycles), proved(self.proved.then_some(Proof::Induction)))?;
        for property in &self.properties {
            writeln!(out, "  {property}")?;
        }
        list("assuming", &self.assumptions, out)?;
        writeln!(out, "ok")
    }
}
