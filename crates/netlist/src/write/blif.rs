//! BLIF: one model, with one `.names` per gate.

use std::borrow::Cow;
use std::io::{self, Write};

use circ2lp_circuit::{GateKind, Lit};
use circ2lp_design::{Design, Trigger};
use circ2lp_source::Progress;
use hashbrown::HashSet;

use super::names::{Definition, Names, underscored};
use super::{Out, write_list};

fn respell(name: &str) -> Cow<'_, str> {
    // Only at the end of a line does a backslash join the next one.
    underscored(name, |c| matches!(c, ' ' | '#') || (c == '\\' && name.ends_with('\\')))
}

pub fn write<'a>(design: &'a Design, out: &mut Out<'_>, progress: &Progress) -> io::Result<Names<'a>> {
    let circuit = &design.circuit;
    let mut names = Names::of_all(design, respell);
    if circuit.gates().iter().flat_map(|gate| gate.fanins).any(|fanin| fanin.as_constant().is_some()) {
        names.require(Lit::FALSE);
    }
    writeln!(out, ".model {}", respell(if circuit.name().is_empty() { "circuit" } else { circuit.name() }))?;
    write_list(out, ".inputs", names.inputs())?;
    write_list(out, ".outputs", names.outputs())?;
    write_latches(&names, out)?;
    let net = |lit: Lit| names.of(lit.node().lit());
    let sign = |lit: Lit| if lit.is_negated() { '0' } else { '1' };
    for (name, definition) in names.definitions() {
        match definition {
            Definition::Alias(Lit::FALSE) => writeln!(out, ".names {name}")?,
            Definition::Alias(Lit::TRUE) => writeln!(out, ".names {name}\n1")?,
            Definition::Alias(lit) => writeln!(out, ".names {} {name}\n{} 1", net(lit), sign(lit))?,
            Definition::Gate(gate) => {
                let [a, b] = gate.fanins;
                let between = if gate.kind == GateKind::Or { "- 1\n-" } else { "" };
                writeln!(out, ".names {} {} {name}\n{}{between}{} 1", net(a), net(b), sign(a), sign(b))?;
                progress.advance(1)?;
            }
        }
    }
    writeln!(out, ".end")?;
    Ok(names)
}

fn write_latches(names: &Names<'_>, out: &mut Out<'_>) -> io::Result<()> {
    let mut declared = HashSet::new();
    for latch in names.latches() {
        let clock = latch.details.clock.as_ref().map(|clock| respell(&clock.name));
        if let Some(clock) = clock.as_ref().filter(|&clock| !names.contains(clock) && declared.insert(clock.clone())) {
            writeln!(out, ".clock {clock}")?;
        }
        write!(out, ".latch {} {}", latch.next, latch.state)?;
        if let Some(kind) = latch.details.trigger.map(Trigger::blif_name) {
            write!(out, " {kind} {}", clock.as_deref().unwrap_or("NIL"))?;
        }
        writeln!(out, " {}", latch.details.initial.map_or(2, u8::from))?;
    }
    Ok(())
}
