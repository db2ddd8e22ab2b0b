//! How large the parts of a file may be.

pub use circ2lp_design::Size;

/// The deepest nest of parentheses in an expression.
pub const MAX_NESTING: usize = 100_000;

/// The most bits of a vector, a number or an expression in Verilog. The standard asks for at least 65,536.
pub const MAX_WIDTH: usize = 1 << 20;

/// The most bits of an array in Verilog.
pub const MAX_MEMORY_BITS: usize = 1 << 22;

/// How deep generate blocks and types may nest, and how many dimensions an array may have.
pub const MAX_SCOPE_DEPTH: usize = 64;

/// How deep functions may call functions, and parameters wait for later ones. These take the machine's stack.
pub const MAX_CALL_DEPTH: usize = 100;

/// The most rounds of one loop, and the most of them that signals could prevent.
pub const MAX_ROUNDS: usize = 1 << 17;
pub const MAX_UNDECIDED_ROUNDS: usize = 1 << 10;

/// The most generate blocks in one module.
pub const MAX_GENERATED: usize = 1 << 17;

/// How far `$past` and `##` may reach.
pub const MAX_CYCLES_BACK: u32 = 1 << 12;

/// The most operands and operators before `inside`, which are copied for each member of its set.
pub const MAX_INSIDE_NODES: usize = 256;

/// How deep Verilog's macros may use macros, and its files include files.
pub const MAX_MACRO_DEPTH: usize = 256;
pub const MAX_INCLUDE_DEPTH: usize = 64;

/// The most bytes that macros may make by joining words.
pub const MAX_PASTED: usize = 1 << 20;

/// Macros and included files may give so many bytes of text, and so many more for each byte in the files.
pub const LEAST_EXPANSION: usize = 16 << 20;
pub const EXPANSION_PER_BYTE: usize = 16;

/// The steps that lowering Verilog may take, unless the limit on gates is raised. Few enough to refuse within seconds.
pub const DEFAULT_STEPS: usize = 50_000_000;

/// Each byte of Verilog allows so many more.
pub const STEPS_PER_BYTE: usize = 16;

/// The most pins, and the most latches, of a Liberty cell.
pub const MAX_CELL_PINS: usize = 1 << 14;

/// The most inputs, and the most outputs, of a PLA.
pub const MAX_PLA_COLUMNS: usize = 1 << 20;

/// The most inputs of a Bench `LUT` or of Yosys's `$lut`.
pub const MAX_LUT_INPUTS: usize = 16;

/// Binary AIGER only counts its inputs. It may have one per byte of the file, and so many more.
pub const MAX_UNREAD_INPUTS: usize = 1 << 20;
