//! Reading users' files and pointing at mistakes in them.
//!
//! Internal to `circ2lp`: any release may change this API.

mod decode;
mod diagnostic;
mod input;
mod progress;
mod stream;
mod suggest;
mod text;

pub use decode::{decode_text, is_invisible};
pub use diagnostic::{Diagnostic, Error, Location, Result, Severity};
pub use input::Input;
pub use progress::Progress;
pub use suggest::closest;
pub use text::Source;
