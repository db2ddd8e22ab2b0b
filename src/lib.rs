//! Turns Boolean circuits and small algorithms into linear programs.
//!
//! Load, build or compile a [`Circuit`], [`encode`](Circuit::encode) it, and [`write`](Lp::write) or
//! [`solve`](Lp::solve) the [`Lp`]. Any 0/1 input forces every other column to the circuit's value.
//!
//! ```
//! use circ2lp::{Circuit, Options, Status};
//!
//! let circuit = Circuit::parse("input a b c\noutput y\ny = (a ^ b) & !c")?;
//! assert_eq!(circuit.simulate(&[true, false, false])?, [true]);
//!
//! // Which input gives y = 1 with a = 0?
//! let solution = circuit.encode(&Options::new().set("y=1,a=0").integer())?.solve()?;
//! assert_eq!(solution.status(), Status::Optimal);
//! assert_eq!(solution.inputs(), Some(&[false, true, false][..]));
//! # Ok::<(), circ2lp::Error>(())
//! ```
//!
//! What this crate exports keeps working in later releases. The `circ2lp-*` crates behind it are
//! internal, and may change in any.

mod library;

pub use library::{Builder, Circuit, Encoding, Error, Format, Lp, Options, Solution, Status, Wire};
