//! A `statetable` that describes a latch, as those of clock gates do.

use circ2lp_source::Result;

use super::bus::Position;
use super::function::Logic;
use super::syntax::Group;
use crate::cells::{Control, Storage};
use crate::model::{Net, Term};

/// Every combination of a table's inputs is tried.
const MOST_INPUTS: usize = 8;

/// `inputs : present state : next state`.
struct Row<'a> {
    inputs: Vec<&'a str>,
    next: &'a str,
}

impl Row<'_> {
    /// The next state for these inputs, first one lowest, if the row covers them.
    fn next_for(&self, inputs: usize) -> Option<&str> {
        // Entries such as `L/H` make the row two: one of their first halves, and one of their second.
        (0..2).find_map(|half| {
            let fits = |(bit, entry): (usize, &&str)| match half_of(entry, half) {
                "-" => true,
                level => (level == "H") == (inputs >> bit & 1 == 1),
            };
            self.inputs.iter().enumerate().all(fits).then(|| half_of(self.next, half))
        })
    }
}

fn half_of(entry: &str, half: usize) -> &str {
    entry.split('/').nth(half).unwrap_or(entry)
}

/// `None` unless each row reads only levels of the inputs.
fn rows(table: &str, input_count: usize) -> Option<Vec<Row<'_>>> {
    let is_space = |c: char| c <= ' ' || c == '\\' || c == '"';
    let rows = table.split(',').filter(|row| !row.chars().all(is_space)).map(|row| {
        let fields: Vec<&str> = row.split(':').map(|field| field.trim_matches(is_space)).collect();
        let [inputs, "-", next] = fields[..] else { return None };
        let inputs: Vec<&str> = inputs.split(is_space).filter(|entry| !entry.is_empty()).collect();
        let are_levels = inputs.iter().all(|&entry| matches!(entry, "L" | "H" | "-" | "L/H" | "H/L"));
        (are_levels && inputs.len() == input_count).then_some(Row { inputs, next })
    });
    rows.collect()
}

/// For each combination of the inputs, the value that the latch takes, or `None` where it holds.
fn loads(table: &str, input_count: usize) -> Option<Vec<Option<bool>>> {
    if input_count > MOST_INPUTS {
        return None;
    }
    let rows = rows(table, input_count)?;
    let load = |inputs| match rows.iter().find_map(|row| row.next_for(inputs))? {
        "L" => Some(Some(false)),
        "H" => Some(Some(true)),
        "N" => Some(None),
        _ => None,
    };
    (0..1 << input_count).map(load).collect()
}

/// A table that is a latch.
pub struct TableLatch<'a> {
    /// The name of its state.
    pub node: &'a str,
    inputs: &'a [&'a str],
    loads: Vec<Option<bool>>,
}

impl<'a> TableLatch<'a> {
    /// `None` for a table with edges, several nodes or an unknown next state.
    pub fn of(group: &'a Group<'_>) -> Option<Self> {
        if group.kind != "statetable" {
            return None;
        }
        // With several nodes, a row has several present states, and is refused.
        let (&node, inputs) = group.arguments.split_last()?;
        Some(Self { node, inputs, loads: loads(group.get("table")?, inputs.len())? })
    }

    pub fn store(&self, output: Net, logic: &mut Logic<'_>) -> Result<()> {
        let mut inputs = Vec::new();
        for name in self.inputs {
            let input = logic.operand(name, Position::within(0, 1))?;
            inputs.push(logic.model.signal(input));
        }
        let mut signal = |holds: fn(Option<bool>) -> bool| {
            let table: Vec<bool> = self.loads.iter().map(|&load| holds(load)).collect();
            let term = logic.model.truth_table(&table, &inputs);
            Term::Signal(logic.model.signal(term))
        };
        let load = Control::Load { when: signal(|load| load.is_some()), data: signal(|load| load == Some(true)) };
        let storage = Storage { output, clock: None, data: None, controls: vec![load], initial: None };
        storage.add_to(&mut logic.model, logic.file.place(self.node));
        Ok(())
    }
}
