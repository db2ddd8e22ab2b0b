//! The JSON that ties nets to columns.

use std::io::{self, BufWriter, Write};

use circ2lp_encode::Signal;
use circ2lp_lp::{Column, Format, System};
use serde::Serialize;

use crate::Problem;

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

impl Problem {
    /// Writes the map for a model file in `format`, one entry to a line.
    pub fn write_map(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let lp = self.formulation();
        let spell =
            |column: Column| if format == Format::Opb { format!("x{}", column + 1) } else { self.column_name(column) };
        let port = |(name, column)| Port { name, column: spell(column) };
        let nets = lp.nets().filter_map(|(name, signal)| match signal {
            Signal::Column { column, negated } => Some(Net { name, column: spell(column), negated }),
            Signal::Constant(_) => None,
        });
        let constants = lp.nets().filter_map(|(name, signal)| match signal {
            Signal::Constant(value) => Some(Constant { name, value: value.into() }),
            Signal::Column { .. } => None,
        });
        let mut out = BufWriter::new(out);
        write!(out, "{{\"version\": {VERSION}")?;
        write_list(&mut out, "inputs", lp.inputs().into_iter().zip(0..).map(port))?;
        write_list(&mut out, "outputs", lp.outputs().into_iter().map(port))?;
        write_list(&mut out, "nets", nets)?;
        write_list(&mut out, "constants", constants)?;
        writeln!(out, "}}")?;
        out.flush()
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
