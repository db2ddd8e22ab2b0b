//! Which clocks a design follows.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Lit};

use crate::{Design, Property, Register, Trigger};

/// How registers are triggered, once buffers, inverters and constants are seen through.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Clocking {
    /// No register names a clock.
    Implicit,
    /// All that name a clock follow this edge of this input.
    OneEdge {
        /// The input, or a clock from outside.
        name: String,
        /// Rising or falling.
        trigger: Trigger,
    },
    /// Clocks are several, gated or stopped, or a register follows a level.
    Other,
}

impl Design {
    /// How its registers are triggered.
    pub fn clocking(&self) -> Clocking {
        if self.registers.iter().all(|register| register.trigger.is_none()) {
            return Clocking::Implicit;
        }
        let images = self.folded(self.registers.iter().filter_map(|register| register.clock.as_ref()?.lit));

        let mut common: Option<(Option<&str>, Trigger)> = None;
        for register in self.registers.iter().filter(|register| register.trigger.is_some()) {
            let Some((name, trigger)) = self.edge(register, &images) else { return Clocking::Other };
            let (common_name, common_trigger) = common.get_or_insert((name, trigger));
            if trigger != *common_trigger || name.is_some_and(|name| *common_name.get_or_insert(name) != name) {
                return Clocking::Other;
            }
        }
        match common {
            Some((Some(name), trigger)) => Clocking::OneEdge { name: name.to_owned(), trigger },
            _ => Clocking::Implicit,
        }
    }

    /// The input that triggers a register, if it is named, and its edge. `None` for anything but an input's edge.
    fn edge<'a>(&'a self, register: &'a Register, images: &[Lit]) -> Option<(Option<&'a str>, Trigger)> {
        let trigger = register.trigger.filter(|trigger| trigger.is_edge())?;
        let Some(clock) = &register.clock else { return Some((None, trigger)) };
        let Some(lit) = clock.lit else { return Some((Some(&clock.name), trigger)) };
        self.input_edge(lit.through(images), trigger).map(|(name, trigger)| (Some(name), trigger))
    }

    /// The image of each node that feeds some clocks, once buffers, inverters and constants are gone.
    fn folded(&self, clocks: impl IntoIterator<Item = Lit>) -> Vec<Lit> {
        let mut folded = Builder::sharing(usize::MAX);
        let inputs: Vec<Lit> = self.circuit.inputs().names().map(|_| folded.input("")).collect();
        self.copy_cone(&self.circuit.cone(clocks), &inputs, &mut folded)
    }

    /// A folded clock's edge as that of an input port, if it is one.
    fn input_edge(&self, root: Lit, trigger: Trigger) -> Option<(&str, Trigger)> {
        let input = root.node().index().checked_sub(1).filter(|&input| input < self.input_count())?;
        Some((self.circuit.inputs().name(input), if root.is_negated() { trigger.inverted() } else { trigger }))
    }

    /// Whether checking these assertions or assumptions in every cycle would misread them, because they do not all
    /// follow the one edge that the registers follow.
    pub fn claims_need_edges<'a>(&self, claims: impl IntoIterator<Item = &'a Property>) -> bool {
        let clocks: Vec<Lit> = claims.into_iter().filter_map(|claim| claim.clock).collect();
        let Some(&first) = clocks.first() else { return false };
        let images = self.folded(clocks.iter().copied());
        let edge = |clock: Lit| self.input_edge(clock.through(&images), Trigger::RisingEdge);
        let Some(common) = edge(first) else { return true };
        let suits_registers = match self.clocking() {
            Clocking::Implicit => !self.registers.iter().any(Register::is_transparent),
            Clocking::OneEdge { name, trigger } => common == (name.as_str(), trigger),
            Clocking::Other => false,
        };
        !suits_registers || clocks.iter().any(|&clock| edge(clock) != Some(common))
    }

    /// Whether some flip-flop names no clock. One that takes a constant, as `$initstate` does, needs none.
    pub fn has_clockless_register(&self) -> bool {
        let needs_clock = |(register, next): (&Register, &Lit)| {
            register.trigger.is_none() && register.asynchronous.is_none() && ![Lit::FALSE, Lit::TRUE].contains(next)
        };
        self.registers.iter().zip(self.next_states()).any(needs_clock)
    }

    /// Whether stepping every register once a cycle would misread it. `watched` are signals that matter besides its
    /// results.
    pub fn needs_edges(&self, watched: &[Lit]) -> bool {
        let name = match self.clocking() {
            Clocking::Implicit => return false,
            Clocking::Other => return true,
            Clocking::OneEdge { name, .. } => name,
        };
        if self.registers.iter().any(Register::is_transparent) {
            return true;
        }
        // A register without a clock can only mean one step for each cycle of this one.
        if self.has_clockless_register() {
            return false;
        }
        let Some((_, clock)) = self.inputs().find(|&(input, _)| input == name) else { return false };
        let results = self.circuit.outputs().lits().iter().chain(watched);
        self.circuit.cone(results.copied())[clock.node().index()]
    }

    /// For each input port, whether an output or a next state depends on it.
    pub fn inputs_that_logic_reads(&self) -> BitVec {
        self.circuit.cone(self.circuit.outputs().lits().iter().copied())[1..][..self.input_count()].to_bitvec()
    }

    /// The input ports on which a clock depends within a cycle.
    pub fn inputs_of_clocks(&self) -> Vec<usize> {
        let clocks = self.registers.iter().filter_map(|register| register.clock.as_ref()?.lit);
        self.circuit.cone(clocks)[1..][..self.input_count()].iter_ones().collect()
    }

    /// Copies the gates in a cone, fed by `inputs`. Gives the image of each node; those outside are 0.
    pub(crate) fn copy_cone(&self, cone: &BitVec, inputs: &[Lit], builder: &mut Builder) -> Vec<Lit> {
        let mut images = [&[Lit::FALSE], inputs].concat();
        for (node, gate) in self.circuit.gate_nodes() {
            let [a, b] = gate.fanins.map(|fanin| fanin.through(&images));
            images.push(if cone[node.index()] { builder.gate(gate.kind, a, b) } else { Lit::FALSE });
        }
        images
    }
}
