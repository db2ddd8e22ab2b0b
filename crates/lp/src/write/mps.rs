//! Free MPS. It lists the matrix by column, so this is the one writer that holds the rows.

use std::io;
use std::ops::Range;

use super::sink::{Sink, push_float};
use super::stencil::Stencil;
use super::text::Text;
use super::transpose::{Entry, Transpose};
use super::{OBJECTIVE_NAME, PLACEHOLDER_ROW};
use crate::blocks::{OWN_COLUMN, for_each_shaped_row};
use crate::{
    Blocks, Column, ColumnNames, Goal, Matrix, Model, Rational, RowTag, SHAPE_COLUMNS, Sense, Size, System,
    push_escaped, push_number,
};

pub fn write(model: &Model<'_>, sink: &mut Sink<'_>) -> io::Result<Size> {
    let system = model.system;
    sink.text.push_str("* Written by circ2lp.\n");
    // GLPK refuses OBJSENSE and CBC ignores it.
    if model.objective.goal == Goal::Maximize && !model.objective.terms().is_empty() {
        sink.text.push_str("* This is a maximisation, negated: the true optimum is minus the minimum.\n");
    }
    sink.text.push_str("NAME ");
    push_escaped(model.name, 0, &mut sink.text);
    sink.text.push_str(&format!(" FREE\nROWS\n N {OBJECTIVE_NAME}\n"));
    let context = sink.context;
    let (size, transpose) = sink.meanwhile(
        |sink| {
            sink.each_named_row(system, |system, row, text| {
                text.push_str(match row.sense {
                    Sense::AtMost => " L ",
                    Sense::AtLeast => " G ",
                    Sense::Equal => " E ",
                });
                system.push_row_name(row.tag, text);
                text.push('\n');
            })
        },
        || Transpose::new(system, context),
    );
    let size = size?;
    if size.rows() == 0 {
        sink.text.push_str(&format!(" G {PLACEHOLDER_ROW}\n"));
    }

    sink.text.push_str("COLUMNS\n");
    if model.integer {
        sink.text.push_str(" MARKER 'MARKER' 'INTORG'\n");
    }
    let columns = Columns::new(model, transpose?, size.rows() == 0);
    sink.each_range(columns.transpose.batches(), system.column_count(), |range, text| columns.spell(range, text))?;
    if model.integer {
        sink.text.push_str(" MARKER 'MARKER' 'INTEND'\n");
    }

    sink.text.push_str("RHS\n");
    sink.each_named_row(system, |system, row, text| {
        if row.rhs != 0 {
            text.push_str(" rhs ");
            system.push_row_name(row.tag, text);
            text.push(' ');
            push_number(row.rhs, text);
            text.push('\n');
        }
    })?;

    sink.text.push_str("BOUNDS\n");
    sink.each_column(model, |system, column, fixed, text| {
        text.push_str(if fixed.is_some() { " FX bnd " } else { " UP bnd " });
        system.push_column_name(column, text);
        text.push(' ');
        push_number(fixed.map_or_else(|| system.upper(column), i64::from), text);
        text.push('\n');
    })?;
    sink.text.push_str("ENDATA\n");
    Ok(size)
}

/// The section `COLUMNS`.
struct Columns<'a> {
    model: &'a Model<'a>,
    transpose: Transpose,
    names: Option<&'a ColumnNames>,
    shapes: Vec<Matrix>,
    /// For each shape, the entries of each of its columns.
    stencils: Vec<[Option<Stencil>; SHAPE_COLUMNS]>,
    has_placeholder: bool,
}

impl<'a> Columns<'a> {
    fn new(model: &'a Model<'a>, transpose: Transpose, has_placeholder: bool) -> Self {
        let blocks = model.system.as_blocks();
        let shapes = blocks.map(Blocks::shapes).unwrap_or_default();
        let own_columns = std::array::from_fn(|column| column as Column);
        let stencil = |shape, column| Stencil::new(|gaps, text| push_entries(gaps, shape, own_columns, column, text));
        let stencils = shapes.iter().map(|shape| own_columns.map(|column| stencil(shape, column))).collect();
        Self { model, transpose, names: blocks.map(Blocks::names), shapes, stencils, has_placeholder }
    }

    fn spell(&self, range: Range<Column>, text: &mut Text) {
        let (system, objective) = (self.model.system, self.model.objective);
        let first_term = objective.terms().partition_point(|&(column, _)| column < range.start);
        let mut weights = objective.terms()[first_term..].iter().peekable();
        for column in range {
            let entries = self.transpose.of(column);
            let weight = weights.next_if(|&&(next, _)| next == column);
            // A column exists only through an entry.
            if weight.is_some() || entries.is_empty() {
                let cost = weight.map_or(Rational::ZERO, |(_, weight)| -objective.goal.gain(weight.clone()));
                text.spell(|text| self.push_cost(column, &cost, text));
            }
            let name = self.names.and_then(|names| names.padded(column));
            for &entry in entries {
                match entry {
                    Entry::Shaped(block) => {
                        let (shape, columns) = self.transpose.shaped[block as usize];
                        let place = usize::from(columns[1] == column) + 2 * usize::from(columns[2] == column);
                        let owner = self.names.and_then(|names| names.padded(columns[OWN_COLUMN]));
                        match (&self.stencils[shape as usize][place], name, owner) {
                            (Some(stencil), Some(name), Some(owner)) => stencil.fill(&[name, name, owner], text),
                            _ => text.spell(|text| {
                                push_entries(system, &self.shapes[shape as usize], columns, column, text);
                            }),
                        }
                    }
                    Entry::Row { row, coefficient } => text.spell(|text| {
                        push_entry(system, column, self.transpose.tags[row as usize], coefficient.get(), text);
                    }),
                }
            }
        }
    }

    fn push_cost(&self, column: Column, cost: &Rational, text: &mut String) {
        let name = self.model.system.column_name(column);
        text.extend([" ", &name, " ", OBJECTIVE_NAME, " "]);
        push_float(cost, text);
        text.push('\n');
        if self.has_placeholder && column == 0 {
            text.extend([" ", &name, " ", PLACEHOLDER_ROW, " 1\n"]);
        }
    }
}

/// Appends one column's entries in a shaped block.
fn push_entries(
    system: &dyn System,
    shape: &Matrix,
    columns: [Column; SHAPE_COLUMNS],
    column: Column,
    text: &mut String,
) {
    for_each_shaped_row(shape, columns, |row| {
        if let Some(term) = row.terms.iter().find(|term| term.column == column) {
            push_entry(system, column, row.tag, term.coefficient, text);
        }
    });
}

fn push_entry(system: &dyn System, column: Column, tag: RowTag, coefficient: i32, text: &mut String) {
    text.push(' ');
    system.push_column_name(column, text);
    text.push(' ');
    system.push_row_name(tag, text);
    text.push(' ');
    push_number(coefficient, text);
    text.push('\n');
}
