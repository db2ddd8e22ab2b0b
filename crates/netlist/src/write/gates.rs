//! The gate language, one gate per line.

use std::borrow::Cow;
use std::io::{self, Write};

use circ2lp_circuit::{GateKind, Lit};
use circ2lp_design::Design;
use circ2lp_source::{Progress, is_invisible};

use super::names::{Definition, Names};
use super::{Out, write_list};
use crate::parse::gates::is_plain_name;

fn quoted(name: &str) -> Cow<'_, str> {
    if is_plain_name(name) {
        return name.into();
    }
    let mut text = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            _ if is_invisible(c) => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    (text + "\"").into()
}

pub fn write<'a>(design: &'a Design, out: &mut Out<'_>, progress: &Progress) -> io::Result<Names<'a>> {
    let names = Names::of_all(design, |name| name.into());
    if !design.circuit.name().is_empty() {
        writeln!(out, "model {}", quoted(design.circuit.name()))?;
    }
    write_list(out, "input", names.inputs().map(quoted))?;
    write_list(out, "output", names.outputs().map(quoted))?;
    writeln!(out)?;
    for latch in names.latches() {
        let initial = latch.details.initial.map_or("", |value| if value { " init 1" } else { " init 0" });
        writeln!(out, "latch {} = {}{initial}", quoted(latch.state), quoted(latch.next))?;
    }
    let operand = |lit: Lit| match lit.as_constant() {
        Some(value) => Cow::from(if value { "1" } else { "0" }),
        None if lit.is_negated() => format!("!{}", quoted(names.of(!lit))).into(),
        None => quoted(names.of(lit)),
    };
    for (name, definition) in names.definitions() {
        match definition {
            Definition::Alias(lit) => writeln!(out, "{} = {}", quoted(name), operand(lit))?,
            Definition::Gate(gate) => {
                let ([a, b], sign) = (gate.fanins.map(operand), if gate.kind == GateKind::And { '&' } else { '|' });
                writeln!(out, "{} = {a} {sign} {b}", quoted(name))?;
                progress.advance(1)?;
            }
        }
    }
    Ok(names)
}
