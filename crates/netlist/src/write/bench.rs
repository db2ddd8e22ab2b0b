//! Bench, in the dialect that ABC reads.

use std::borrow::Cow;
use std::io::{self, Write};

use circ2lp_circuit::{Gate, GateKind, Lit};
use circ2lp_design::Design;
use circ2lp_source::Progress;

use super::Out;
use super::names::{Definition, Names, underscored};
use crate::parse::bench::ends_word;

fn respell(name: &str) -> Cow<'_, str> {
    underscored(name, ends_word)
}

/// The gate's keyword and arguments. Where both fan-ins are negated, it needs no inverters.
fn spelling(gate: Gate) -> (&'static str, [Lit; 2]) {
    let both_negated = gate.fanins.iter().all(|fanin| fanin.is_negated());
    let keyword = match (gate.kind, both_negated) {
        (GateKind::And, false) => "AND",
        (GateKind::And, true) => "NOR",
        (GateKind::Or, false) => "OR",
        (GateKind::Or, true) => "NAND",
    };
    (keyword, gate.fanins.map(|fanin| fanin ^ both_negated))
}

pub fn write<'a>(design: &'a Design, out: &mut Out<'_>, progress: &Progress) -> io::Result<Names<'a>> {
    let circuit = &design.circuit;
    let mut names = Names::of_all(design, respell);
    for fanin in circuit.gates().iter().flat_map(|&gate| spelling(gate).1) {
        names.require(fanin);
    }
    if circuit.inputs().is_empty() && circuit.outputs().is_empty() {
        // An empty file would not be recognised.
        names.require(Lit::FALSE);
    }
    names.inputs().try_for_each(|name| writeln!(out, "INPUT({name})"))?;
    names.outputs().try_for_each(|name| writeln!(out, "OUTPUT({name})"))?;
    for latch in names.latches() {
        let initial = latch.details.initial.map_or("", |value| if value { "1" } else { "0" });
        writeln!(out, "{} = DFF{initial}({})", latch.state, latch.next)?;
    }
    for (name, definition) in names.definitions() {
        match definition {
            Definition::Alias(Lit::FALSE) => writeln!(out, "{name} = gnd")?,
            Definition::Alias(Lit::TRUE) => writeln!(out, "{name} = vdd")?,
            Definition::Alias(lit) if lit.is_negated() => writeln!(out, "{name} = NOT({})", names.of(!lit))?,
            Definition::Alias(lit) => writeln!(out, "{name} = BUFF({})", names.of(lit))?,
            Definition::Gate(gate) => {
                let (keyword, [a, b]) = spelling(gate);
                writeln!(out, "{name} = {keyword}({}, {})", names.of(a), names.of(b))?;
                progress.advance(1)?;
            }
        }
    }
    Ok(names)
}
