//! CPLEX LP, in the subset that HiGHS, GLPK, CBC and SCIP all read alike.

use std::io;

use bitvec::prelude::BitVec;
use dashu_int::ops::Abs;

use super::sink::{Sink, push_float};
use super::{OBJECTIVE_NAME, PLACEHOLDER_ROW};
use crate::{Column, Goal, Model, Rational, Row, Sense, Size, System, push_escaped, push_number};

/// A line ends at the first term past this width, since long lines hang CBC.
const LINE_WIDTH: usize = 120;

pub fn write(model: &Model<'_>, sink: &mut Sink<'_>) -> io::Result<Size> {
    let system = model.system;
    sink.text.push_str("\\ ");
    push_escaped(model.name, 0, &mut sink.text);
    sink.text.push_str(", written by circ2lp\n");
    write_objective(model, sink)?;

    sink.text.push_str("Subject To\n");
    let size = sink.each_named_row(system, push_row)?;
    if size.rows() == 0 {
        sink.text.push_str(&format!(" {PLACEHOLDER_ROW}: {} >= 0\n", system.column_name(0)));
    }

    sink.text.push_str("Bounds\n");
    sink.each_column(model, |system, column, fixed, text| {
        text.push(' ');
        system.push_column_name(column, text);
        match fixed {
            None => {
                text.push_str(" <= ");
                push_number(system.upper(column), text);
                text.push('\n');
            }
            Some(value) => text.push_str(if value { " = 1\n" } else { " = 0\n" }),
        }
    })?;

    // Some readers reset the bounds of a binary column, so the fixed ones stay out.
    for (section, is_wide) in [("Binary\n", false), ("General\n", true)] {
        let belongs =
            |system: &dyn System, column, fixed: Option<bool>| fixed.is_none() && (system.upper(column) > 1) == is_wide;
        if model.integer && model.columns().any(|(column, fixed)| belongs(system, column, fixed)) {
            sink.text.push_str(section);
            sink.each_column(model, |system, column, fixed, text| {
                if belongs(system, column, fixed) {
                    text.push(' ');
                    system.push_column_name(column, text);
                    text.push('\n');
                }
            })?;
        }
    }
    sink.text.push_str("End\n");
    Ok(size)
}

fn write_objective(model: &Model<'_>, sink: &mut Sink<'_>) -> io::Result<()> {
    let goal = if model.objective.goal == Goal::Maximize { "Maximize" } else { "Minimize" };
    sink.text.push_str(&format!("{goal}\n {OBJECTIVE_NAME}:"));
    if model.objective.terms().is_empty() {
        push_nothing(model.system, &mut sink.text);
    }
    let mut width = 0;
    sink.each(model.objective.terms(), |(column, weight), text| {
        if width > LINE_WIDTH {
            text.push_str("\n ");
            width = 0;
        }
        let start = text.len();
        text.push_str(if *weight < Rational::ZERO { " - " } else { " + " });
        let magnitude = weight.clone().abs();
        if !magnitude.is_one() {
            push_float(&magnitude, text);
            text.push(' ');
        }
        model.system.push_column_name(*column, text);
        width += text.len() - start;
    })?;
    sink.text.push('\n');
    Ok(())
}

fn push_row(system: &dyn System, row: Row<'_>, text: &mut String) {
    let mut line_start = text.len();
    text.push(' ');
    system.push_row_name(row.tag, text);
    text.push(':');
    if row.terms.is_empty() {
        push_nothing(system, text);
    }
    for (index, term) in row.terms.iter().enumerate() {
        if index > 0 && text.len() - line_start > LINE_WIDTH {
            line_start = text.len();
            text.push_str("\n ");
        }
        if index == 0 && term.coefficient > 0 {
            text.push(' ');
        } else {
            text.push_str(if term.coefficient < 0 { " - " } else { " + " });
        }
        if term.coefficient.unsigned_abs() != 1 {
            push_number(term.coefficient.unsigned_abs(), text);
            text.push(' ');
        }
        system.push_column_name(term.column, text);
    }
    match row.sense {
        Sense::Equal => text.push_str(" = "),
        sense => text.push_str(if sense == Sense::AtMost { " <= " } else { " >= " }),
    }
    push_number(row.rhs, text);
    text.push('\n');
}

/// Stands for an empty sum, which GLPK refuses.
fn push_nothing(system: &dyn System, text: &mut String) {
    text.push_str(" 0 ");
    system.push_column_name(0, text);
}

/// The columns as a solver numbers them on reading the LP file: by first mention.
pub fn lp_column_order(model: &Model<'_>) -> Vec<Column> {
    let count = model.system.column_count();
    let (mut seen, mut order): (BitVec, _) = (BitVec::repeat(false, count), Vec::with_capacity(count));
    let mut mention = |columns: &mut dyn Iterator<Item = Column>| {
        let first = columns.next().unwrap_or(0);
        order.extend([first].into_iter().chain(columns).filter(|&column| !seen.replace(column as usize, true)));
    };
    mention(&mut model.objective.terms().iter().map(|&(column, _)| column));
    model.system.for_each_row(&mut |row| mention(&mut row.terms.iter().map(|term| term.column)));
    mention(&mut (0..count as Column));
    order
}
