//! What makes a net more than the output of one gate.

use hashbrown::HashMap;

use super::{Driver, Model, Net};
use crate::files::Place;

/// Elaboration turns all this into gates, or refuses it.
#[derive(Clone, Debug, Default)]
pub struct Wiring {
    /// Each driver but the first of its net.
    pub further_drivers: Vec<(Net, Driver, Place)>,
    /// The value of a net while nothing drives it.
    pub pulls: Vec<(Net, bool, Place)>,
    /// The nets whose drivers may be no stronger than a pull.
    pub weak: Vec<Net>,
    /// The nets that code has compared with z, and has taken to differ.
    pub compared_with_z: Vec<Net>,
    /// The outputs that the outside may drive too.
    pub inouts: Vec<Net>,
    /// Nets whose gate may give z and has other readers, each with the unnamed net that stands in as that gate. So
    /// those readers do not see what a pull or another driver makes of the net.
    pub stand_ins: Vec<(Net, Net)>,
}

impl Model {
    /// Makes each net its own gate again, which is right while none has a pull or a second driver.
    pub fn remove_stand_ins(&mut self) {
        if self.wiring.stand_ins.is_empty() {
            return;
        }
        let mut swapped = HashMap::new();
        for (net, stand_in) in std::mem::take(&mut self.wiring.stand_ins) {
            self.drivers[net.index()] =
                std::mem::replace(&mut self.drivers[stand_in.index()], Driver::Alias(net.lit()));
            swapped.extend([(net, stand_in), (stand_in, net)]);
        }
        for net in &mut self.definitions {
            *net = swapped.get(net).copied().unwrap_or(*net);
        }
        self.annotations.renamings.retain(|lit| !swapped.contains_key(&lit.node()));
    }
}
