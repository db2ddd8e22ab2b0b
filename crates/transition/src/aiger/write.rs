//! Writing a system.

use std::io::{self, BufWriter, Write};

use circ2lp_circuit::Lit;

use crate::{Initial, System};

impl System {
    /// Writes ASCII AIGER, with one bad state, and with the names of the inputs and latches.
    pub fn write_aiger(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        let circuit = &self.circuit;
        // An OR is written as the negation of an AND.
        let code = |lit: Lit| (lit ^ circuit.gate(lit.node()).is_some_and(|gate| gate.as_and().1)).code();
        write!(out, "aag {} {} {}", circuit.node_count() - 1, self.input_count(), self.latches.len())?;
        writeln!(out, " 0 {} 1 {}", circuit.gates().len(), self.constraints.len())?;
        for input in self.inputs() {
            writeln!(out, "{}", input.code())?;
        }
        for (&state, latch) in self.states().iter().zip(&self.latches) {
            let initial = match latch.initial {
                Initial::Constant(value) => Lit::constant(value),
                Initial::Free => state,
                Initial::SameAs(earlier) => self.states()[earlier],
            };
            writeln!(out, "{} {} {}", state.code(), code(latch.next), initial.code())?;
        }
        for &signal in [self.bad].iter().chain(&self.constraints) {
            writeln!(out, "{}", code(signal))?;
        }
        for (node, gate) in circuit.gate_nodes() {
            let [a, b] = gate.as_and().0.map(code);
            writeln!(out, "{} {a} {b}", node.lit().code())?;
        }
        self.write_symbols(&mut out)?;
        out.flush()
    }

    /// Names pair a witness with its system, so they are written only if all come back as they are.
    fn write_symbols(&self, out: &mut impl Write) -> io::Result<()> {
        let names = self.circuit.inputs().names();
        if !names.clone().all(fits_a_symbol) {
            return Ok(());
        }
        for (position, name) in names.enumerate().filter(|(_, name)| !name.is_empty()) {
            match position.checked_sub(self.input_count()) {
                None => writeln!(out, "i{position} {name}")?,
                Some(latch) => writeln!(out, "l{latch} {name}")?,
            }
        }
        Ok(())
    }
}

/// To Certifaiger, a symbol that starts with `=` names a literal of the model.
fn fits_a_symbol(name: &str) -> bool {
    let is_lost = |character: char| character.is_control() || circ2lp_source::is_invisible(character);
    name.trim() == name && !name.starts_with('=') && !name.contains(is_lost)
}
