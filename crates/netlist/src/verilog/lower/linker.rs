//! What a module asks of the design around it.

use std::rc::Rc;

use circ2lp_source::Result;

use crate::cells::{Interface, Override};
use crate::files::Place;
use crate::model::{Design, Symbol};
use crate::verilog::Outcome;

/// Finds what instances are instances of. Libraries hold Verilog, so lowering knows them only by this trait.
pub trait Linker {
    fn design(&mut self) -> &mut Design;

    /// The definition of this name with these parameters. `place` is that of the instance.
    fn find(&mut self, name: Symbol, overrides: Vec<Override>, place: Place) -> Outcome<Option<Rc<Interface>>>;

    /// An instance of nothing known is an error, unless it is idle: connected to no signal.
    fn note_unknown(&mut self, name: Symbol, place: Place, is_idle: bool);

    /// An instance that drives nothing.
    fn note_idle(&mut self, name: Symbol, place: Place);

    fn warn_once(&mut self, message: &str, place: Place);

    /// Counts a statement. Fails if the work must stop.
    fn tick(&mut self) -> Result<()>;
}
