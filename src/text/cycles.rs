//! Verdicts on two circuits and on properties, and traces as tables.

use std::fmt::{self, Display, Formatter};

use circ2lp_design::OTHER;
use circ2lp_source::{counted, listed};

use super::section;
use super::solution::grounds;
use crate::sequential::Role;
use crate::{Comparison, Equivalence, InvariantCheck, Number, Proof, Safety, Trace, Validity, Values};

/// A table with more columns than this shows only those that the verdict is about, and the inputs that are not all 0.
const FEW_COLUMNS: usize = 12;

/// A wider table is continued below.
const TABLE_WIDTH: usize = 120;

type Column = (Role, String, Vec<Number>);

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

impl Display for Trace {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Table::new(self, |_| true).fmt(out)
    }
}

struct Table {
    /// Each with its heading first. The first has the cycles.
    columns: Vec<Vec<String>>,
    hides_inputs: bool,
}

impl Table {
    /// `is_wanted` takes a bus by its name in either circuit.
    fn new(trace: &Trace, is_wanted: impl Fn(&str) -> bool) -> Self {
        let mut columns: Vec<Column> = Vec::new();
        let mut seen = hashbrown::HashMap::new();
        for (role, name, values) in trace.columns() {
            // A shared input, and a register that is an output, are shown once.
            let twin = if role == Role::Inputs { name.strip_prefix(OTHER).unwrap_or(&name) } else { &name };
            if seen.get(twin) != Some(&values) {
                seen.insert(name.clone(), values.clone());
                columns.push((role, name, values));
            }
        }
        let inputs = |columns: &[Column]| columns.iter().filter(|(role, ..)| *role == Role::Inputs).count();
        let all_inputs = inputs(&columns);
        if columns.len() > FEW_COLUMNS {
            columns.retain(|(role, name, values)| {
                let is_active = *role == Role::Inputs && values.iter().any(|value| *value != Number::from(0));
                is_active || is_wanted(name.strip_prefix(OTHER).unwrap_or(name))
            });
        }
        let hides_inputs = inputs(&columns) < all_inputs;

        let reset = std::iter::repeat_n("reset".to_owned(), trace.reset_cycles());
        let cycles =
            ["cycle".to_owned()].into_iter().chain(reset).chain((0..trace.len()).map(|cycle| cycle.to_string()));
        let spell =
            |(_, name, values): Column| [name].into_iter().chain(values.iter().map(Number::to_string)).collect();
        Self { columns: [cycles.collect()].into_iter().chain(columns.into_iter().map(spell)).collect(), hides_inputs }
    }
}

impl Display for Table {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let width = |column: &Vec<String>| column.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        let (cycles, mut rest) = self.columns.split_first().expect("there is a column of cycles");
        loop {
            let mut used = width(cycles);
            let fits = |column: &&Vec<String>| {
                used += 2 + width(column);
                used <= TABLE_WIDTH
            };
            let count = rest.iter().take_while(fits).count().max(1).min(rest.len());
            let (block, later) = rest.split_at(count);
            let widths: Vec<usize> = block.iter().map(width).collect();
            for (row, cycle) in cycles.iter().enumerate() {
                write!(out, "{cycle:>0$}", width(cycles))?;
                for (column, &width) in block.iter().zip(&widths) {
                    write!(out, "  {:>width$}", column[row])?;
                }
                writeln!(out)?;
            }
            if later.is_empty() {
                break;
            }
            rest = later;
        }
        if self.hides_inputs { writeln!(out, "the other inputs are 0") } else { Ok(()) }
    }
}
