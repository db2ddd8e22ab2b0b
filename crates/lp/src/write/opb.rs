//! OPB, for pseudo-Boolean solvers: binary variables `x1`, `x2`, ..., integers only, no `<=`.

use std::io;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::sink::Sink;
use crate::{Column, Goal, Model, Sense, Size, push_number};

pub fn write(model: &Model<'_>, sink: &mut Sink<'_>) -> io::Result<Size> {
    let system = model.system;
    sink.text.push_str(&header(model));
    sink.text.push_str("* Written by circ2lp. The variables stand for these columns:\n");
    sink.each(model.columns(), |(column, _), text| {
        text.push_str("* ");
        push_variable(column, text);
        system.push_column_name(column, text);
        text.push('\n');
    })?;
    write_objective(model, sink)?;
    let size = sink.each_row(system, |row, text| {
        let sign = if row.sense == Sense::AtMost { -1 } else { 1 };
        if row.terms.is_empty() {
            push_term(0, 0, text);
        }
        row.terms.iter().for_each(|term| push_term(sign * i64::from(term.coefficient), term.column, text));
        text.push_str(if row.sense == Sense::Equal { "= " } else { ">= " });
        push_number(sign * row.rhs, text);
        text.push_str(" ;\n");
    })?;
    sink.each(model.fixed, |&(column, value), text| {
        push_term(1, column, text);
        text.push_str(if value { "= 1 ;\n" } else { "= 0 ;\n" });
    })?;
    Ok(size)
}

/// The competition's first line, with the fields that it has required since 2024.
fn header(model: &Model<'_>) -> String {
    let mut size = Size::default();
    // `intsize` is the most bits that the absolute values in one constraint, or in the objective, add up to.
    let mut heaviest = model.fixed.iter().map(|&(_, value)| 1 + u128::from(value)).max().unwrap_or(1);
    model.system.for_each_row(&mut |row| {
        size.count(&row);
        let left: u128 = row.terms.iter().map(|term| u128::from(term.coefficient.unsigned_abs())).sum();
        heaviest = heaviest.max(left + u128::from(row.rhs.unsigned_abs()));
    });
    let objective: UBig = model.objective.integer_costs().map(|(_, cost)| cost.unsigned_abs()).sum();
    let fixed = model.fixed.len() as u64;
    format!(
        "* #variable= {} #constraint= {} #equal= {} intsize= {}\n",
        model.system.column_count(),
        size.rows() + fixed,
        size.equations + fixed,
        objective.max(heaviest.into()).bit_len()
    )
}

fn write_objective(model: &Model<'_>, sink: &mut Sink<'_>) -> io::Result<()> {
    let objective = model.objective;
    if objective.terms().is_empty() {
        return Ok(());
    }
    let scale = objective.scale();
    let sign = if objective.goal == Goal::Maximize { "-" } else { "" };
    sink.text.push_str(&format!("* The objective is the true one times {sign}{scale}.\nmin: "));
    sink.each(objective.integer_costs(), |(column, cost), text| {
        text.push_str(&format!("{cost:+} "));
        push_variable(column, text);
    })?;
    sink.text.push_str(";\n");
    Ok(())
}

fn push_term(coefficient: i64, column: Column, text: &mut String) {
    if coefficient >= 0 {
        text.push('+');
    }
    push_number(coefficient, text);
    text.push(' ');
    push_variable(column, text);
}

fn push_variable(column: Column, text: &mut String) {
    text.push('x');
    push_number(i64::from(column) + 1, text);
    text.push(' ');
}
