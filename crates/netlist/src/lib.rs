//! Netlist readers and writers.
//!
//! Each format is parsed (`parse`) into a `model`: two-input gates over named nets, in any order.
//! `elaborate` then flattens, checks and sorts that into a design, in one way for all formats.
//!
//! Internal to `circ2lp`: any release may change this API.

mod cells;
mod elaborate;
mod files;
mod format;
mod library;
mod limits;
mod model;
mod options;
mod parse;
mod read;
mod sniff;
mod sources;
mod verilog;
mod write;

use circ2lp_design::Trigger;
pub use format::Format;
pub use options::{MuxOrder, ReadOptions, Undriven};
pub use read::read;
pub use sources::{is_file_list, refuse_several};
pub use write::{Renamed, write};
