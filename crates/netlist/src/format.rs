//! The formats and their names.

use std::fmt;
use std::path::Path;

/// A netlist format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The Berkeley Logic Interchange Format, with the extensions of EBLIF.
    Blif,
    /// The format of the ISCAS benchmarks.
    Bench,
    /// AIGER as text. In reading, the header decides between the two kinds.
    AsciiAiger,
    /// AIGER in binary.
    BinaryAiger,
    /// Verilog or SystemVerilog.
    Verilog,
    /// Espresso's two-level format.
    Pla,
    /// The gate language.
    Gates,
    /// A Graphviz drawing, for writing only.
    Dot,
}

impl Format {
    /// Every name and extension, with its format. The usual one comes first.
    pub const NAMES: [(&str, Self); 14] = [
        ("blif", Self::Blif),
        ("eblif", Self::Blif),
        ("bench", Self::Bench),
        ("aag", Self::AsciiAiger),
        ("aig", Self::BinaryAiger),
        ("aiger", Self::BinaryAiger),
        ("verilog", Self::Verilog),
        ("v", Self::Verilog),
        ("sv", Self::Verilog),
        ("vg", Self::Verilog),
        ("pla", Self::Pla),
        ("gates", Self::Gates),
        ("dot", Self::Dot),
        ("gv", Self::Dot),
    ];

    /// The format that `--from` or `--to` names, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, format)| format)
    }

    /// The format that a file's extension names, past any `.gz`.
    pub fn from_path(path: &Path) -> Option<Self> {
        let packed = path.extension()?.eq_ignore_ascii_case("gz");
        let path = if packed { Path::new(path.file_stem()?) } else { path };
        Self::from_name(path.extension()?.to_str()?)
    }
}

/// The usual name.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES.iter().find(|(_, format)| format == self).map_or("", |(name, _)| name))
    }
}
