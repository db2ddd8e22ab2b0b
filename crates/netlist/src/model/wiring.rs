//! What makes a net more than the output of one gate.

use super::{Driver, Net};
use crate::files::Place;

/// Elaboration turns all this into gates, or refuses it.
#[derive(Clone, Debug, Default)]
pub struct Wiring {
    /// Each driver but the first of its net.
    pub further_drivers: Vec<(Net, Driver, Place)>,
    /// The value of a net while nothing drives it.
    pub pulls: Vec<(Net, bool, Place)>,
    /// The outputs that the outside may drive too.
    pub inouts: Vec<Net>,
}
