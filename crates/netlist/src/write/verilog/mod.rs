//! Verilog: one module, with one `assign` per gate, in the subset that ABC reads.

mod identifier;
mod ports;

use std::fmt::{self, Display};
use std::io::{self, Write};

use circ2lp_circuit::{BusBit, GateKind, Lit};
use circ2lp_design::{Design, Trigger};
use circ2lp_source::Progress;
use hashbrown::HashSet;

use self::identifier::{Identifier, respell};
use self::ports::{Port, ports};
use super::names::{Definition, Names};
use super::{LINE_WIDTH, Out};

pub fn write<'a>(design: &'a Design, out: &mut Out<'_>, progress: &Progress) -> io::Result<Names<'a>> {
    let mut names = Names::of_all(design, respell);
    names.separate_outputs();
    write_module(design, &names, out, progress)?;
    Ok(names)
}

fn write_module(design: &Design, names: &Names<'_>, out: &mut Out<'_>, progress: &Progress) -> io::Result<()> {
    let circuit = &design.circuit;
    let ports = ports(names, circuit.declared_buses());
    let (clocks, added_clocks) = clocks(names, &ports);
    let bits = ports.iter().filter(|port| port.range.is_some()).flat_map(|port| port.nets.iter().copied()).collect();
    let mut writer = Writer { out, names, bits };

    let name = respell(if circuit.name().is_empty() { "circuit" } else { circuit.name() });
    let all_ports = ports.iter().map(|port| port.name).chain(added_clocks.iter().map(String::as_str));
    writer.list(&format!("module {} (", Identifier(&name)), all_ports, ");")?;
    writer.declarations(&ports, &added_clocks)?;
    for (name, definition) in names.definitions() {
        writer.assign(name, &definition)?;
        progress.advance(u64::from(matches!(definition, Definition::Gate(_))))?;
    }
    writer.latches(&clocks)?;
    writeln!(writer.out, "endmodule")
}

/// The clock of each latch, and those of them that are no nets of the circuit, and so become inputs.
fn clocks(names: &Names<'_>, ports: &[Port<'_>]) -> (Vec<String>, Vec<String>) {
    let vectors: HashSet<&str> = ports.iter().filter(|port| port.range.is_some()).map(|port| port.name).collect();
    let mut common = String::from("clock");
    while names.contains(&common) || vectors.contains(common.as_str()) {
        common.push('_');
    }
    let clocks = names.latches().map(|latch| {
        let named = latch.details.clock.as_ref().map(|clock| respell(&clock.name));
        named.filter(|clock| !vectors.contains(&**clock)).map_or(common.clone(), String::from)
    });
    let (clocks, mut seen): (Vec<String>, _) = (clocks.collect(), HashSet::new());
    let added = clocks.iter().filter(|&clock| !names.contains(clock) && seen.insert(clock.clone())).cloned().collect();
    (clocks, added)
}

struct Writer<'a, 'o> {
    out: &'a mut Out<'o>,
    names: &'a Names<'a>,
    /// The names that are bits of a vector.
    bits: HashSet<&'a str>,
}

/// A net in an expression.
enum Operand<'a> {
    Constant(bool),
    Net { name: &'a str, index: Option<usize>, negated: bool },
}

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Constant(value) => write!(f, "1'b{}", u8::from(value)),
            Self::Net { name, index, negated } => {
                write!(f, "{}{}", if negated { "~" } else { "" }, Identifier(name))?;
                index.map_or(Ok(()), |index| write!(f, "[{index}]"))
            }
        }
    }
}

impl<'a> Writer<'a, '_> {
    fn net<'n>(&self, name: &'n str, negated: bool) -> Operand<'n> {
        match BusBit::parse(name).filter(|_| self.bits.contains(name)) {
            Some(bit) => Operand::Net { name: bit.stem, index: Some(bit.index), negated },
            None => Operand::Net { name, index: None, negated },
        }
    }

    fn signal(&self, lit: Lit) -> Operand<'a> {
        lit.as_constant().map_or_else(|| self.net(self.names.of(lit.node().lit()), lit.is_negated()), Operand::Constant)
    }

    /// Writes names with commas between them, on lines of limited length.
    fn list<'n>(&mut self, start: &str, names: impl Iterator<Item = &'n str>, end: &str) -> io::Result<()> {
        write!(self.out, "{start}")?;
        let mut width = start.len();
        for (position, name) in names.enumerate() {
            if position > 0 && width + name.len() > LINE_WIDTH {
                write!(self.out, ",\n    ")?;
                width = 0;
            } else if position > 0 {
                write!(self.out, ", ")?;
            }
            write!(self.out, "{}", Identifier(name))?;
            width += name.len() + 2;
        }
        writeln!(self.out, "{end}")
    }

    fn declare<'n>(&mut self, keyword: &str, names: impl Iterator<Item = &'n str>) -> io::Result<()> {
        let mut names = names.peekable();
        if names.peek().is_some() { self.list(&format!("  {keyword} "), names, ";") } else { Ok(()) }
    }

    fn declarations(&mut self, ports: &[Port<'_>], clocks: &[String]) -> io::Result<()> {
        let shape = |port: &Port<'_>| port.range.map(|[left, right]| format!(" [{left}:{right}]")).unwrap_or_default();
        for run in ports.chunk_by(|a, b| (a.direction, a.range) == (b.direction, b.range)) {
            self.declare(&format!("{}{}", run[0].direction, shape(&run[0])), run.iter().map(|port| port.name))?;
        }
        self.declare("input", clocks.iter().map(String::as_str))?;
        for port in ports.iter().filter(|port| port.is_register) {
            self.declare(&format!("reg{}", shape(port)), [port.name].into_iter())?;
        }
        let (names, declared): (_, HashSet<&str>) =
            (self.names, ports.iter().flat_map(|port| &port.nets).copied().collect());
        self.declare("reg", names.latches().map(|latch| latch.state).filter(|name| !declared.contains(name)))?;
        self.declare("wire", names.definitions().map(|(name, _)| name).filter(|name| !declared.contains(name)))
    }

    fn assign(&mut self, name: &str, definition: &Definition) -> io::Result<()> {
        let target = self.net(name, false);
        match definition {
            Definition::Alias(lit) => {
                let value = self.signal(*lit);
                writeln!(self.out, "  assign {target} = {value};")
            }
            Definition::Gate(gate) => {
                let [a, b] = gate.fanins.map(|fanin| self.signal(fanin));
                writeln!(
                    self.out,
                    "  assign {target} = {a} {} {b};",
                    if gate.kind == GateKind::And { '&' } else { '|' }
                )
            }
        }
    }

    fn latches(&mut self, clocks: &[String]) -> io::Result<()> {
        let edges = self.names.latches().zip(clocks).map(|(latch, clock)| {
            let falls = matches!(latch.details.trigger, Some(Trigger::FallingEdge | Trigger::ActiveLow));
            ((if falls { "negedge" } else { "posedge" }, clock), latch)
        });
        let latches: Vec<_> = edges.collect();
        for run in latches.chunk_by(|a, b| a.0 == b.0) {
            let (edge, clock) = (run[0].0.0, self.net(run[0].0.1, false));
            writeln!(self.out, "  always @ ({edge} {clock}) begin")?;
            for (_, latch) in run {
                let (state, next) = (self.net(latch.state, false), self.net(latch.next, false));
                writeln!(self.out, "    {state} <= {next};")?;
            }
            writeln!(self.out, "  end")?;
        }
        let known: Vec<_> =
            latches.iter().filter_map(|(_, latch)| Some((latch.state, latch.details.initial?))).collect();
        if !known.is_empty() {
            writeln!(self.out, "  initial begin")?;
            for (state, value) in known {
                let state = self.net(state, false);
                writeln!(self.out, "    {state} <= {};", Operand::Constant(value))?;
            }
            writeln!(self.out, "  end")?;
        }
        Ok(())
    }
}
