//! What the user decides where a netlist does not.

use std::path::PathBuf;

use circ2lp_circuit::DEFAULT_MAX_GATES;

/// How to read a netlist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadOptions {
    /// The top model; by default the first that no other instantiates.
    pub top: Option<String>,
    /// The design's other Verilog files, or lists of them.
    pub sources: Vec<PathBuf>,
    /// Where `include` looks too.
    pub include_folders: Vec<PathBuf>,
    /// Where a module that nothing defines is looked for, in a file of its name.
    pub module_folders: Vec<PathBuf>,
    /// The endings of those files, besides `.v` and `.sv`.
    pub module_endings: Vec<String>,
    /// Macros, each with its text.
    pub macros: Vec<(String, String)>,
    /// Whether Yosys reads the Verilog.
    pub uses_yosys: bool,
    /// Files that define cells.
    pub libraries: Vec<PathBuf>,
    /// Values for the parameters of the top module, and for macros. Of two with one name, the later counts.
    pub defines: Vec<(String, i64)>,
    /// Whether a value that this netlist has no use for may be meant for another.
    pub shares_defines: bool,
    /// What an undriven net becomes. Without it, one that matters is an error.
    pub undriven: Option<Undriven>,
    /// Whether a black box's outputs become inputs, and its inputs outputs.
    pub cut_boxes: bool,
    /// What Bench's `MUX` means. Without it, a `MUX` is an error.
    pub mux: Option<MuxOrder>,
    /// The size limit.
    pub max_gates: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            top: None,
            sources: Vec::new(),
            include_folders: Vec::new(),
            module_folders: Vec::new(),
            module_endings: Vec::new(),
            macros: Vec::new(),
            uses_yosys: false,
            libraries: Vec::new(),
            defines: Vec::new(),
            shares_defines: false,
            undriven: None,
            cut_boxes: false,
            mux: None,
            max_gates: DEFAULT_MAX_GATES,
        }
    }
}

/// What a net without a driver becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undriven {
    /// The constant 0.
    Zero,
    /// An input, after the declared ones.
    Input,
}

/// The meaning of Bench's `MUX(s, a, b)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MuxOrder {
    /// `a` when `s` is 1, as ABC reads it.
    IfThenElse,
    /// `a` when `s` is 0, as the logic-locking benchmarks mean it.
    Index,
}
