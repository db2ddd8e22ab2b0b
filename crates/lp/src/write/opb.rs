//! OPB, for pseudo-Boolean solvers: binary variables `x1`, `x2`, ..., integers only, no `<=`.

use std::io;

use super::sink::Sink;
use crate::{Column, Goal, Model, Sense, Size, common_denominator, push_number};

pub fn write(model: &Model<'_>, sink: &mut Sink<'_>) -> io::Result<Size> {
    let system = model.system;
    let constraints = system.size().rows() + model.fixed.len() as u64;
    sink.text.push_str(&format!("* #variable= {} #constraint= {constraints}\n", system.column_count()));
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

fn write_objective(model: &Model<'_>, sink: &mut Sink<'_>) -> io::Result<()> {
    let objective = model.objective;
    if objective.terms().is_empty() {
        return Ok(());
    }
    let scale = common_denominator(objective.terms().iter().map(|(_, weight)| weight));
    let sign = if objective.goal == Goal::Maximize { "-" } else { "" };
    sink.text.push_str(&format!("* The objective is the true one times {sign}{scale}.\nmin: "));
    sink.each(objective.gains(), |(column, gain), text| {
        text.push_str(&format!("{:+} ", (-gain * &scale).numerator()));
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
