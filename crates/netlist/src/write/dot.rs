//! A Graphviz drawing: inputs on the left, outputs on the right, a small circle for each negation.

use std::io::{self, Write};

use circ2lp_circuit::{GateKind, Lit};
use circ2lp_design::Design;
use circ2lp_source::Progress;

use super::Out;
use super::names::{Names, underscored};

/// Text for a quoted label, in which Graphviz would act on backslashes and entities.
fn escaped(name: &str) -> String {
    name.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn edge(out: &mut Out<'_>, from: Lit, to: &str, style: &str) -> io::Result<()> {
    let head = if from.is_negated() { "odot" } else { "normal" };
    writeln!(out, "  n{} -> {to} [arrowhead={head}{style}];", from.node().index())
}

pub fn write<'a>(design: &'a Design, out: &mut Out<'_>, progress: &Progress) -> io::Result<Names<'a>> {
    let circuit = &design.circuit;
    let names = Names::of_all(design, |name| underscored(name, |_| false));
    let (inputs, states) = circuit.inputs().lits().split_at(names.inputs().len());
    let (outputs, next_states) = circuit.outputs().lits().split_at(names.outputs().len());
    writeln!(out, "digraph circuit {{\n  rankdir=LR;\n  node [fontname=\"Helvetica\"];")?;

    writeln!(out, "  {{ rank=source; node [shape=box];")?;
    for (input, name) in inputs.iter().zip(names.inputs()) {
        writeln!(out, "    n{} [label=\"{}\"];", input.node().index(), escaped(name))?;
    }
    writeln!(out, "  }}\n  {{ rank=sink; node [shape=box, peripheries=2];")?;
    for (position, name) in names.outputs().enumerate() {
        writeln!(out, "    o{position} [label=\"{}\"];", escaped(name))?;
    }
    writeln!(out, "  }}")?;
    let mut read = circuit.gates().iter().flat_map(|gate| &gate.fanins).chain(circuit.outputs().lits());
    if read.any(|lit| lit.as_constant().is_some()) {
        writeln!(out, "  n0 [label=\"0\", shape=plaintext];")?;
    }
    for (state, latch) in states.iter().zip(names.latches()) {
        let initial = latch.details.initial.map_or("?", |value| if value { "1" } else { "0" });
        let (node, name) = (state.node().index(), escaped(latch.state));
        writeln!(out, "  n{node} [label=\"latch, from {initial}\\n{name}\", shape=box, style=filled];")?;
    }
    for (node, gate) in circuit.gate_nodes() {
        let (id, kind) = (format!("n{}", node.index()), if gate.kind == GateKind::And { "AND" } else { "OR" });
        writeln!(out, "  {id} [label=\"{kind}\\n{}\"];", escaped(names.of(node.lit())))?;
        gate.fanins.iter().try_for_each(|&fanin| edge(out, fanin, &id, ""))?;
        progress.advance(1)?;
    }
    for (position, &output) in outputs.iter().enumerate() {
        edge(out, output, &format!("o{position}"), "")?;
    }
    for (state, &next) in states.iter().zip(next_states) {
        edge(out, next, &format!("n{}", state.node().index()), ", style=dashed, constraint=false")?;
    }
    writeln!(out, "}}")?;
    Ok(names)
}
