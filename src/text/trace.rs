//! A trace as a table.

use std::fmt::{self, Display, Formatter};

use circ2lp_design::OTHER;
use hashbrown::HashMap;

use crate::sequential::Role;
use crate::{Number, Trace};

/// A table with more columns than this shows only those that the verdict is about, and the inputs that are not all 0.
const FEW_COLUMNS: usize = 12;

/// A wider table is continued below.
const TABLE_WIDTH: usize = 120;

/// The blanks between two columns.
const GAP: usize = 2;

impl Display for Trace {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Table::new(self, |_| true).fmt(out)
    }
}

pub(super) struct Table {
    cycles: Column,
    buses: Vec<Column>,
    hides_inputs: bool,
}

struct Column {
    /// The heading first.
    cells: Vec<String>,
    width: usize,
}

impl Column {
    fn new(heading: &str, cells: impl Iterator<Item = String>) -> Self {
        let cells: Vec<String> = std::iter::once(heading.to_owned()).chain(cells).collect();
        Self { width: cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0), cells }
    }
}

impl Table {
    /// `is_wanted` takes a bus by its name in either circuit.
    pub fn new(trace: &Trace, is_wanted: impl Fn(&str) -> bool) -> Self {
        let distinct = distinct_buses(trace);
        let shows_all = distinct.len() <= FEW_COLUMNS;
        let mut buses = Vec::new();
        let mut hides_inputs = false;
        for (role, name, values) in distinct {
            let is_input = role == Role::Inputs;
            let is_active = is_input && values.iter().any(|value| *value != Number::from(0));
            if shows_all || is_active || is_wanted(name.strip_prefix(OTHER).unwrap_or(&name)) {
                buses.push(Column::new(&name, values.iter().map(Number::to_string)));
            } else if is_input {
                hides_inputs = true;
            }
        }
        let reset = std::iter::repeat_n("reset".to_owned(), trace.reset_cycles());
        let numbers = (0..trace.len()).map(|cycle| cycle.to_string());
        Self { cycles: Column::new("cycle", reset.chain(numbers)), buses, hides_inputs }
    }

    /// The buses in groups that fit side by side. There is one group at least.
    fn blocks(&self) -> Vec<&[Column]> {
        let mut blocks = Vec::new();
        let mut first = 0;
        let mut used = self.cycles.width;
        for (position, bus) in self.buses.iter().enumerate() {
            if position > first && used + GAP + bus.width > TABLE_WIDTH {
                blocks.push(&self.buses[first..position]);
                first = position;
                used = self.cycles.width;
            }
            used += GAP + bus.width;
        }
        blocks.push(&self.buses[first..]);
        blocks
    }
}

/// A shared input, and a register that is an output, come once.
fn distinct_buses(trace: &Trace) -> Vec<(Role, String, Vec<Number>)> {
    let mut buses = Vec::new();
    let mut seen = HashMap::new();
    for (role, name, values) in trace.columns() {
        let twin = if role == Role::Inputs { name.strip_prefix(OTHER).unwrap_or(&name) } else { &name };
        if seen.get(twin) != Some(&values) {
            seen.insert(name.clone(), values.clone());
            buses.push((role, name, values));
        }
    }
    buses
}

impl Display for Table {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for block in self.blocks() {
            for (row, cycle) in self.cycles.cells.iter().enumerate() {
                write!(out, "{cycle:>width$}", width = self.cycles.width)?;
                for bus in block {
                    let cell = &bus.cells[row];
                    // A format's width cannot pass 65535, and a wide bus has more digits.
                    write!(out, "{}{cell}", " ".repeat(GAP + bus.width - cell.chars().count()))?;
                }
                writeln!(out)?;
            }
        }
        if self.hides_inputs { writeln!(out, "the other inputs are 0") } else { Ok(()) }
    }
}
