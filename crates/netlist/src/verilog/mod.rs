//! The Verilog that can be synthesised, by IEEE 1364-2005, and the common part of SystemVerilog.
//!
//! `parse` turns text into the modules of `syntax`. `lower` turns a module, for one choice of its parameters, into a
//! definition like those of BLIF, which is then flattened in the same way.

mod fault;
mod lower;
mod parse;
mod syntax;

pub use self::fault::{Fault, Outcome, WAY_OUT};
pub use self::lower::{Budget, Linker, Scope, Surroundings, always_holds};
pub use self::parse::{Macros, parse, starts_like_verilog};
pub use self::syntax::Module;
