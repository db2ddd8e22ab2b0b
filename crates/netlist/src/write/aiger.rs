//! AIGER, ASCII or binary. A circuit's nodes are already numbered as the binary kind requires.

use std::borrow::Cow;
use std::io::{self, Write};

use circ2lp_circuit::Lit;
use circ2lp_design::Design;
use circ2lp_source::Progress;
use hashbrown::HashMap;

use super::Out;
use super::names::{Names, underscored};
use crate::Format;

fn respell(name: &str) -> Cow<'_, str> {
    // A symbol is the rest of its line, less the spaces around it.
    underscored(name, |c| c == ' ' && name.trim() != name)
}

pub fn write<'a>(design: &'a Design, format: Format, out: &mut Out<'_>, progress: &Progress) -> io::Result<Names<'a>> {
    let (circuit, is_ascii) = (&design.circuit, format == Format::AsciiAiger);
    let names = Names::of_ports(design, respell);
    // An OR is written as the negation of an AND.
    let code = |lit: Lit| (lit ^ circuit.gate(lit.node()).is_some_and(|gate| gate.as_and().1)).code();
    let (inputs, states) = circuit.inputs().lits().split_at(names.inputs().len());
    let (outputs, next_states) = circuit.outputs().lits().split_at(names.outputs().len());
    let (variables, ands) = (circuit.node_count() - 1, circuit.gates().len());
    writeln!(out, "{format} {variables} {} {} {} {ands}", inputs.len(), states.len(), outputs.len())?;
    if is_ascii {
        inputs.iter().try_for_each(|input| writeln!(out, "{}", input.code()))?;
    }
    for ((state, &next), latch) in states.iter().zip(next_states).zip(&design.registers) {
        if is_ascii {
            write!(out, "{} ", state.code())?;
        }
        match latch.initial.map_or(state.code(), u32::from) {
            0 => writeln!(out, "{}", code(next))?,
            initial => writeln!(out, "{} {initial}", code(next))?,
        }
    }
    outputs.iter().try_for_each(|&output| writeln!(out, "{}", code(output)))?;
    for (node, gate) in circuit.gate_nodes() {
        let (own, [a, b]) = (node.lit().code(), gate.as_and().0.map(code));
        if is_ascii {
            writeln!(out, "{own} {a} {b}")?;
        } else {
            write_delta(out, own - a.max(b))?;
            write_delta(out, a.abs_diff(b))?;
        }
        progress.advance(1)?;
    }
    write_symbols(out, 'i', names.inputs().enumerate())?;
    write_symbols(out, 'l', names.latches().map(|latch| latch.state).enumerate())?;
    // ABC refuses a file in which two outputs have one name. The reader gives it back to a repeat.
    let mut last_names = HashMap::new();
    let is_new = move |&(position, name): &(usize, _)| last_names.insert(outputs[position], name) != Some(name);
    write_symbols(out, 'o', names.outputs().enumerate().filter(is_new))?;
    Ok(names)
}

fn write_delta(out: &mut Out<'_>, mut delta: u32) -> io::Result<()> {
    while delta >= 0x80 {
        out.write_all(&[delta as u8 | 0x80])?;
        delta >>= 7;
    }
    out.write_all(&[delta as u8])
}

fn write_symbols<'a>(
    out: &mut Out<'_>,
    letter: char,
    mut symbols: impl Iterator<Item = (usize, &'a str)>,
) -> io::Result<()> {
    symbols.try_for_each(|(position, name)| writeln!(out, "{letter}{position} {name}"))
}
