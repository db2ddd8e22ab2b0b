//! One writer per format.

mod aiger;
mod bench;
mod blif;
mod dot;
mod gates;
mod names;
mod verilog;

use std::io::{self, BufWriter, Write};

use circ2lp_design::Design;
use circ2lp_source::Context;

pub use self::names::Renamed;
use crate::Format;

type Out<'a> = BufWriter<&'a mut dyn Write>;

/// Lists of ports are broken into lines of about this length.
const LINE_WIDTH: usize = 100;

/// Writes a netlist with its latches. Gives the ports whose names the format cannot spell.
pub fn write(design: &Design, format: Format, out: &mut dyn Write, context: &Context) -> io::Result<Vec<Renamed>> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let progress = context.progress("writing", design.circuit.gates().len() as u64);
    let names = match format {
        Format::Blif => blif::write(design, &mut out, &progress),
        Format::Verilog => verilog::write(design, &mut out, &progress),
        Format::Pla => Err(io::Error::new(io::ErrorKind::Unsupported, "a PLA is read, but not written")),
        Format::Bench => bench::write(design, &mut out, &progress),
        Format::AsciiAiger | Format::BinaryAiger => aiger::write(design, format, &mut out, &progress),
        Format::Gates => gates::write(design, &mut out, &progress),
        Format::Dot => dot::write(design, &mut out, &progress),
    }?;
    out.flush()?;
    Ok(names.renamed_ports())
}

/// Writes `keyword` and some of the words on each line, or `keyword` alone if there are none.
fn write_list<W: AsRef<str>>(out: &mut Out<'_>, keyword: &str, words: impl Iterator<Item = W>) -> io::Result<()> {
    write!(out, "{keyword}")?;
    let mut width = 0;
    for word in words {
        let word = word.as_ref();
        if width > 0 && width + word.len() > LINE_WIDTH {
            write!(out, "\n{keyword}")?;
            width = 0;
        }
        write!(out, " {word}")?;
        width += 1 + word.len();
    }
    writeln!(out)
}
