//! Word arithmetic on gates, for pseudocode, Verilog and questions.
//!
//! Internal to `circ2lp`: any release may change this API.
//!
//! A word is a slice of signals of any length, lowest bit first. The functions work modulo the width, as hardware
//! does, and panic if two operands that must be equally wide are not: [`resize`] them first. [`Integer`] builds exact
//! arithmetic on them, and picks the widths itself. A program's values, whose bounds hold only on some paths, share
//! [`Interval`] and [`Bounded`] with it. Gates are made through [`Gates`].
//!
//! ```
//! use circ2lp_circuit::Builder;
//! use circ2lp_words::{Signedness, add, constant, less};
//!
//! let mut gates = Builder::sharing(1000);
//! let a = ["a0", "a1", "a2"].map(|name| gates.input(name));
//! let next = add(&mut gates, &a, &constant(1, 3));
//! let wraps = less(&mut gates, &next, &a, Signedness::Unsigned);
//! gates.output("wraps", wraps);
//! ```
//!
//! Pseudocode's rows follow the order in which gates are asked for here, and stored certificates name those rows.
//! So a better construction must be a new function.

mod add;
mod bounded;
mod compare;
mod gates;
mod integer;
mod interval;
mod multiply;
mod rom;
mod select;
mod shift;
mod word;

pub use add::{add, add_with_carry, count_ones, negate, negate_if, subtract};
pub use bounded::Bounded;
pub use compare::{equal, less};
pub use gates::{Gates, folded_and};
pub use integer::Integer;
pub use interval::{Bound, Interval};
pub use multiply::{Division, divide, divide_flooring, divide_truncating, multiply};
pub use rom::Rom;
pub use select::{decode, lookup, select};
pub use shift::{rotate_left, rotate_right, shift_left, shift_right};
pub use word::{Signedness, bitwise, complement, constant, resize};
