//! The words of a program's explanation, for the paper's direct construction.

use std::ops::ControlFlow;

use bitvec::prelude::BitSlice;
use circ2lp_lp::{Column, Matrix, Propagator, Row, System};
use circ2lp_pseudo::{Direct, MachineStep, Program};
use circ2lp_source::counted;

use crate::document::{Block, Document};
use crate::labels::variable;
use crate::objective::conclusion;
use crate::phrase::{Phrase, compared, listed, math, name, prose, sum};
use crate::walk::Example;

/// A table is cut after this many rows.
const LONGEST_TABLE: usize = 2000;
/// Following an input holds all the rows in memory.
const MOST_FOLLOWED_ROWS: u64 = 5_000_000;

impl Document {
    /// The register machine, the rows of one time step and, given an input, the run that the rows force.
    pub fn of_program(program: &Program, direct: &Direct, example: &Example<'_>) -> Self {
        let mut blocks = vec![Block::Paragraph(summary(direct))];
        let lines = (1..).zip(direct.lines()).map(|(i, line)| vec![math(i), math(line.source_line), name(&line.text)]);
        blocks.extend(section("The register machine", vec!["i", "source line", "instruction"], lines));
        let rows = first_rows(direct);
        let rows = rows.rows().map(|row| vec![name(&direct.row_name(row.tag)), spelled(direct, row)]);
        blocks.extend(section("The rows up to time 1", vec!["row", "in the LP"], rows));
        blocks.push(Block::Paragraph(prose(GROUPS)));

        let point = example.input.map(|input| direct.point(input));
        if let Some((input, point)) = example.input.zip(point.as_ref()) {
            blocks.extend(run(direct, point));
            blocks.extend(forcing(direct, input));
        }
        let values: Option<Vec<bool>> = point.map(|point| point.into_iter().collect());
        let outputs = direct.outputs().iter().map(|(output, column)| match &values {
            Some(values) => variable(output) + math(format!(" = {}", u8::from(values[*column as usize]))),
            None => variable(output),
        });
        let w = direct.outputs().iter().find(|output| Some(output.1) == example.output);
        let w = w.map(|(output, column)| (*column as usize, variable(output)));
        let inputs = program.input_names().iter().map(|input| variable(input)).collect();
        blocks.extend(conclusion(inputs, listed(outputs), w, values.as_deref(), example));
        Self { title: name(example.title) + prose(" as a linear program"), blocks, note: None }
    }
}

const GROUPS: &str = "Group C sets the memory at time 0, D starts at line 1, E runs one line at a time, F chooses the \
                      next line and G updates the memory. Each later time has the same rows E, F and G, shifted.";

/// The sizes of the machine and of its LP.
pub(crate) fn summary(direct: &Direct) -> Phrase {
    let size = direct.size();
    let [lines, steps, rows, columns] = [
        (direct.lines().len() as u64, "line"),
        (direct.steps(), "time step"),
        (size.rows(), "row"),
        (size.columns, "variable"),
    ]
    .map(|(count, noun)| counted(count, noun));
    prose(format!("A register machine of {lines}, run for {steps}, gives {rows} over {columns} in [0,1]. "))
        + math("S(i,t)")
        + prose(" is 1 if line i runs at time t.")
}

fn section(heading: &str, headings: Vec<&'static str>, mut rows: impl Iterator<Item = Vec<Phrase>>) -> Vec<Block> {
    let table = Block::Table { headings, rows: rows.by_ref().take(LONGEST_TABLE).collect() };
    let cut = rows.next().map(|_| Block::Paragraph(prose(format!("The table stops after {LONGEST_TABLE} entries."))));
    [Block::Heading(prose(heading)), table].into_iter().chain(cut).collect()
}

fn spelled(direct: &Direct, row: Row<'_>) -> Phrase {
    let terms = row.terms.iter().map(|term| (term.coefficient.into(), name(&direct.column_name(term.column))));
    sum(terms) + compared(row.sense, row.rhs)
}

/// The rows before the first that is named for time 2.
fn first_rows(direct: &Direct) -> Matrix {
    let mut rows = Matrix::new(0);
    let _stopped = direct.try_for_each_row(&mut |row| {
        if direct.row_name(row.tag).ends_with("@2") || rows.row_count() > LONGEST_TABLE {
            return ControlFlow::Break(());
        }
        rows.push(row);
        ControlFlow::Continue(())
    });
    rows
}

/// One time step of a run.
pub(crate) struct Moment {
    pub(crate) time: u64,
    pub(crate) line: usize,
    /// Each variable that changes, with its new value.
    pub(crate) changed: Vec<(usize, i128)>,
}

/// The run at a point of the LP.
pub(crate) fn moments(direct: &Direct, point: &BitSlice) -> Vec<Moment> {
    let run = direct.read_run(point);
    let mut before = run.values_at(0);
    let moment = |MachineStep { time, line, values, .. }| {
        let changed = values.iter().copied().enumerate().filter(|&(index, value)| before[index] != value).collect();
        before = values;
        Moment { time, line, changed }
    };
    run.steps().map(moment).collect()
}

fn run(direct: &Direct, point: &BitSlice) -> Vec<Block> {
    let variables = direct.variables();
    let rows = moments(direct, point).into_iter().map(|Moment { time, line, changed }| {
        let set = changed.iter().map(|&(index, value)| name(&variables[index]) + math(format!(" = {value}")));
        let set = if changed.is_empty() { Phrase::default() } else { listed(set) };
        vec![math(time), math(line + 1), name(&direct.lines()[line].text), set]
    });
    section("The run", vec!["t", "i", "instruction", "changes"], rows)
}

fn forcing(direct: &Direct, input: &BitSlice) -> Vec<Block> {
    if direct.size().rows() > MOST_FOLLOWED_ROWS {
        return vec![Block::Paragraph(prose("The LP is too large to say which row forces each value."))];
    }
    let matrix = Matrix::of(direct);
    let fixed = input.iter().by_vals().enumerate().map(|(column, value)| (column as Column, value));
    let forced = Propagator::new(&matrix).propagate(fixed).expect("every input extends to a point");
    let rows = forced.trail.iter().map(|&(column, row)| {
        let (row, value) = (matrix.row(row as usize), forced.values[column as usize] == Some(true));
        let value = name(&direct.column_name(column)) + math(format!(" = {}", u8::from(value)));
        vec![value, name(&direct.row_name(row.tag)), spelled(direct, row)]
    });
    section("What forces each value", vec!["value", "row", "in the LP"], rows)
}
