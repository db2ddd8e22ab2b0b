//! Free MPS. It lists the matrix by column, so this is the one writer that holds the rows.

use std::io;

use super::sink::{Sink, push_float};
use super::{OBJECTIVE_NAME, PLACEHOLDER_ROW};
use crate::{Goal, Model, Occurrences, Rational, RowTag, Sense, Size, push_escaped, push_number};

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
    let mut tags = Vec::new();
    let size = sink.each_row(system, |row, text| {
        tags.push(row.tag);
        text.push_str(match row.sense {
            Sense::AtMost => " L ",
            Sense::AtLeast => " G ",
            Sense::Equal => " E ",
        });
        system.push_row_name(row.tag, text);
        text.push('\n');
    })?;
    if tags.is_empty() {
        sink.text.push_str(&format!(" G {PLACEHOLDER_ROW}\n"));
    }

    sink.text.push_str("COLUMNS\n");
    if model.integer {
        sink.text.push_str(" MARKER 'MARKER' 'INTORG'\n");
    }
    write_columns(model, &tags, sink)?;
    if model.integer {
        sink.text.push_str(" MARKER 'MARKER' 'INTEND'\n");
    }

    sink.text.push_str("RHS\n");
    sink.each_row(system, |row, text| {
        if row.rhs != 0 {
            text.push_str(" rhs ");
            system.push_row_name(row.tag, text);
            text.push(' ');
            push_number(row.rhs, text);
            text.push('\n');
        }
    })?;

    sink.text.push_str("BOUNDS\n");
    sink.each(model.columns(), |(column, fixed), text| {
        text.push_str(if fixed.is_some() { " FX bnd " } else { " UP bnd " });
        system.push_column_name(column, text);
        text.push_str(if fixed == Some(false) { " 0\n" } else { " 1\n" });
    })?;
    sink.text.push_str("ENDATA\n");
    Ok(size)
}

fn write_columns(model: &Model<'_>, tags: &[RowTag], sink: &mut Sink<'_>) -> io::Result<()> {
    let system = model.system;
    let occurrences = Occurrences::new(system.column_count(), |visit| system.for_each_row(visit));
    let mut gains = model.objective.gains().peekable();
    let mut head = String::new();
    sink.each(model.columns(), |(column, _), text| {
        head.clear();
        head.push(' ');
        system.push_column_name(column, &mut head);
        head.push(' ');
        let entries = occurrences.of(column);
        let cost = gains.next_if(|&(next, _)| next == column).map(|(_, gain)| -gain);
        // A column exists only through an entry.
        if let Some(cost) = cost.or(entries.is_empty().then_some(Rational::ZERO)) {
            text.extend([&head, OBJECTIVE_NAME, " "]);
            push_float(&cost, text);
            text.push('\n');
        }
        if tags.is_empty() && column == 0 {
            text.extend([&head, PLACEHOLDER_ROW, " 1\n"]);
        }
        for entry in entries {
            text.push_str(&head);
            system.push_row_name(tags[entry.row as usize], text);
            text.push(' ');
            push_number(entry.coefficient, text);
            text.push('\n');
        }
    })
}
