//! Vendors' simulation models, and the parameters that netlists hide from synthesis.

use hashbrown::{HashMap, HashSet};

use super::Library;
use crate::cells;
use crate::verilog::Module;

/// Vivado appends this module to its netlists, for simulators. Its models read their resets there.
pub const GLOBAL_SIGNALS: &str = "glbl";

impl Library {
    /// Call it once all files are read.
    pub fn adapt_to_vendors(&mut self) {
        self.find_simulation_models();
        self.drop_simulators_defparams();
    }

    /// Finds the modules that yield to the built-in cell of their name.
    fn find_simulation_models(&mut self) {
        // Yosys's models for Quartus leave out enables, resets and whole outputs.
        let has_quartus_models = self.modules.iter().any(|one| one.name.ends_with("_lcell_comb") && !one.is_plain);
        let has_global_signals = self.module(GLOBAL_SIGNALS).is_some();
        let is_model = |&position: &usize| {
            let module = &self.modules[position];
            let Some(pins) = cells::built_in_pins(&module.name) else { return false };
            let mut ports = module.ports.iter().filter_map(|port| port.name);
            let has_same_pins = ports.all(|name| pins.iter().any(|pin| pin == module.text(name)));
            let is_marked = self.library_modules.contains(&position)
                || module.is_cell_definition
                || has_global_signals
                || reads_global_signals(module);
            has_quartus_models && cells::is_quartus(&module.name)
                || is_marked && has_same_pins && !self.is_structural(module)
        };
        self.simulation_models = (0..self.modules.len()).filter(is_model).collect();
    }

    /// Whether one of the design's own modules seems to have come with it as a cell, and so is not its top.
    pub(super) fn looks_like_cell(&self, position: usize) -> bool {
        self.modules[position].is_cell_definition || self.simulation_models.contains(&position)
    }

    /// Whether it is made of plain gates and flip-flops. Such a definition says what it means, so it stands.
    fn is_structural(&self, module: &Module) -> bool {
        let is_primitive = |name: &str| self.module(name).is_some_and(|used| used.is_primitive);
        module.fault.is_none()
            && module.is_plain
            && !module.is_tri_state()
            && !reads_global_signals(module)
            && !module.uses.iter().any(|&name| is_primitive(module.text(name)))
    }

    /// A `defparam` behind `translate_off` is for simulators alone if it sets a module of the design. For a cell it is
    /// the only word on what the cell does: Quartus writes each truth table so.
    fn drop_simulators_defparams(&mut self) {
        if self.modules.iter().all(|module| module.body.defparams.iter().all(|one| !one.is_hidden)) {
            return;
        }
        let is_of_design = |&(position, module): &(usize, &Module)| {
            !self.simulation_models.contains(&position)
                && !self.library_modules.contains(&position)
                && !module.is_empty()
        };
        let of_design: HashSet<String> =
            self.modules.iter().enumerate().filter(is_of_design).map(|(_, module)| module.name.clone()).collect();
        for module in &mut self.modules {
            let is_cell: HashMap<_, bool> = module
                .instances()
                .filter_map(|instance| Some((instance.name?, !of_design.contains(module.text(instance.of)))))
                .collect();
            let sets_a_cell = |path: &[(_, _)]| path.len() == 2 && is_cell.get(&path[0].0) == Some(&true);
            module.body.defparams.retain(|one| !one.is_hidden || sets_a_cell(&one.path));
        }
    }
}

fn reads_global_signals(module: &Module) -> bool {
    module.names.find(GLOBAL_SIGNALS).is_some()
}
