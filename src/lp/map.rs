//! The JSON that ties nets to columns.

use std::io::{self, BufWriter, Write};

use circ2lp_circuit::{Lit, Node};
use circ2lp_encode::Signal;
use circ2lp_lp::Column;
use circ2lp_question::Clauses;
use circ2lp_source::Context;
use hashbrown::HashSet;
use serde::Serialize;

use super::{Format, Lp};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Port<'a> {
    name: &'a str,
    column: String,
}

#[derive(Serialize)]
struct Net<'a> {
    name: &'a str,
    column: String,
    negated: bool,
}

#[derive(Serialize)]
struct Constant<'a> {
    name: &'a str,
    value: u8,
}

/// A net in a file of clauses.
#[derive(Serialize)]
struct Variable<'a> {
    name: &'a str,
    column: String,
    negated: bool,
    /// As DIMACS writes it: the variable, with a minus sign if the net is its negation.
    literal: i32,
}

/// A bus of which its nets' names do not tell enough.
#[derive(Serialize)]
struct Bus<'a> {
    name: &'a str,
    signed: bool,
    /// The lowest bit first.
    nets: &'a [String],
}

impl Lp {
    /// Writes the JSON that ties each net to its column in an LP or MPS file.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_map(&self, out: impl Write) -> io::Result<()> {
        Ok(self.write_map_for(Format::Lp, out)?)
    }

    /// The same for a file in any format.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_map_for(&self, format: Format, out: impl Write) -> crate::Result<()> {
        let mut out = BufWriter::new(out);
        write!(out, "{{\"version\": {VERSION}")?;
        if format.has_clauses() {
            self.write_variables(&mut out)?;
        } else {
            self.write_columns(format, &mut out)?;
        }
        let declared = self.source.shapes().buses;
        if !declared.is_empty() {
            write_list(
                &mut out,
                "buses",
                declared.iter().map(|bus| Bus { name: &bus.name, signed: bus.signed, nets: &bus.nets }),
            )?;
        }
        writeln!(out, "}}")?;
        Ok(out.flush()?)
    }

    fn write_columns(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        let lp = self.formulation();
        let spell = |column: Column| {
            if format == Format::Opb { format!("x{}", column + 1) } else { self.written().system.column_name(column) }
        };
        let port = |(name, column)| Port { name, column: spell(column) };
        let nets = self.written_nets().filter_map(|(name, signal)| match signal {
            Signal::Column { column, negated } => Some(Net { name, column: spell(column), negated }),
            Signal::Constant(_) => None,
        });
        let held = self.written_outputs();
        let outputs = held.iter().filter_map(|&(name, signal)| match signal {
            Signal::Column { column, .. } => Some(port((name, column))),
            Signal::Constant(_) => None,
        });
        let inner: HashSet<&str> = self.milp.iter().flat_map(|milp| milp.nets()).map(|(name, _)| name).collect();
        let only_outputs = held.iter().copied().filter(|(name, _)| !inner.contains(name));
        let constants = self.written_nets().chain(only_outputs).filter_map(|(name, signal)| match signal {
            Signal::Constant(value) => Some(Constant { name, value: value.into() }),
            Signal::Column { .. } => None,
        });
        write_list(out, "inputs", lp.inputs().into_iter().zip(0..).map(port))?;
        write_list(out, "outputs", outputs)?;
        write_list(out, "nets", nets)?;
        write_list(out, "constants", constants)
    }

    fn write_variables(&self, out: &mut impl Write) -> crate::Result<()> {
        let context = Context::default();
        let question = self.question(&context)?;
        let clauses = Clauses::new(&question, &context)?;
        let dag = &question.circuit;
        for (key, nets) in [("inputs", dag.inputs()), ("outputs", dag.outputs()), ("nets", dag.nets())] {
            let variables = nets.iter().filter_map(|(name, lit)| {
                let literal = clauses.literal(lit)?;
                Some(Variable { name, column: literal.abs().to_string(), negated: literal < 0, literal })
            });
            write_list(out, key, variables)?;
        }
        let constants = dag.nets().iter().filter(|(_, lit)| lit.node() == Node::CONSTANT);
        Ok(write_list(
            out,
            "constants",
            constants.map(|(name, lit)| Constant { name, value: (lit == Lit::TRUE).into() }),
        )?)
    }
}

fn write_list(out: &mut impl Write, key: &str, entries: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
    write!(out, ",\n \"{key}\": [")?;
    for (index, entry) in entries.enumerate() {
        out.write_all(if index == 0 { b"\n  " } else { b",\n  " })?;
        serde_json::to_writer(&mut *out, &entry)?;
    }
    write!(out, "]")
}
