//! The formats of circuits and programs.

use std::path::Path;

use circ2lp_netlist as netlist;

use crate::spelling::{spellings, stem_and_extension};

/// What a circuit's file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// The Berkeley Logic Interchange Format, with the extensions of EBLIF.
    Blif,
    /// The format of the ISCAS benchmarks.
    Bench,
    /// AIGER as text. In reading, the header decides between the two kinds.
    AsciiAiger,
    /// AIGER in binary.
    BinaryAiger,
    /// The gate language.
    Gates,
    /// A Graphviz drawing, which is only written.
    Dot,
    /// Pseudocode, which is only read.
    Pseudo,
    /// Verilog or SystemVerilog.
    Verilog,
    /// Espresso's two-level format, which is only read.
    Pla,
    /// Verilog that Yosys reads, as a program from `PATH`. It is not written.
    Yosys,
}

spellings!(Language, "format", {
    Blif => "blif" | "eblif", Bench => "bench", AsciiAiger => "aag", BinaryAiger => "aig" | "aiger",
    Gates => "gates", Dot => "dot" | "gv", Pseudo => "pseudo", Verilog => "verilog" | "v" | "sv" | "vg", Pla => "pla",
    Yosys => "yosys",
});

impl Language {
    /// The language that a file's extension names, looking past `.gz`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        stem_and_extension(path.as_ref()).1.parse().ok().filter(|&language| language != Self::Yosys)
    }

    pub(crate) fn netlist_format(self) -> Option<netlist::Format> {
        netlist::Format::from_name(self.name())
    }
}
