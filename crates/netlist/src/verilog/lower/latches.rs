//! `always` blocks without a clock: logic, and a latch for each bit that some way through leaves unassigned.

use circ2lp_circuit::Lit;
use circ2lp_words::Gates;
use hashbrown::HashSet;

use super::Scope;
use super::process::{Process, Timing};
use crate::files::Place;
use crate::model::{Net, Register};
use crate::verilog::Outcome;
use crate::verilog::syntax::{Expression, StatementId};

impl Scope<'_> {
    /// `signals` are those that the block waits for, if it lists them.
    pub(super) fn combinational(
        &mut self,
        signals: &[Expression],
        body: StatementId,
        place: Place,
    ) -> Outcome<Process> {
        let mut listed = HashSet::new();
        for &signal in signals {
            listed.extend(self.operand(self.module.nodes_of(signal), None)?.bits.iter().map(|bit| bit.node()));
        }
        let mut process = self.execute(Timing::Combinational, body, place)?;
        let (mut assigned, mut always_assigned) = (HashSet::new(), HashSet::new());
        for bit in &mut process.assigned {
            if self.scratch.always_holds(bit.entry.written, &[]) {
                bit.entry.written = Lit::TRUE;
            }
            let variable = &process.variables[bit.variable];
            let net = self.nets_of(variable.binding.entity)[bit.position];
            assigned.insert(net);
            if bit.entry.written == Lit::TRUE && !variable.has_non_blocking {
                always_assigned.insert(net);
            }
        }
        if let Some(early) = process.reads.iter().find(|read| read.is_untouched && always_assigned.contains(&read.net))
        {
            let name = self.model.name_of(early.net);
            self.warn(
                &format!("`{name}` is read before its block assigns it; as in synthesis, this reads the new value"),
                early.place,
            );
        }
        let mut unlisted =
            process.reads.iter().filter(|read| !listed.contains(&read.net) && !assigned.contains(&read.net));
        if let Some(read) = unlisted.next().filter(|_| !signals.is_empty()) {
            let name = self.model.name_of(read.net);
            self.warn(
                &format!(
                    "`{name}` is not in its block's list of events; as in synthesis, the block follows it all the same"
                ),
                read.place,
            );
        }
        process.reads = Vec::new();
        Ok(process)
    }

    /// `nets` are those of the assigned bits.
    pub(super) fn add_logic(&mut self, process: Process, nets: &[Net]) -> Outcome<()> {
        let (mut targets, mut values, mut last_warned) = (Vec::new(), Vec::new(), None);
        for (bit, &net) in process.assigned.iter().zip(nets).filter(|(bit, _)| bit.entry.written != Lit::FALSE) {
            targets.push(net);
            if bit.entry.written == Lit::TRUE {
                values.push(bit.entry.value);
                continue;
            }
            let state = self.model.unnamed_net(bit.place);
            values.push(self.scratch.mux(bit.entry.written, bit.entry.value, state.lit()));
            let initial = self.initials.remove(&net).and_then(|initial| initial.value);
            self.model.add_register(Register { output: net, ..Register::new(state, net.lit(), initial) }, bit.place);
            if !process.may_latch && last_warned.replace(bit.variable) != Some(bit.variable) {
                let variable = &process.variables[bit.variable];
                let (name, module) = (self.module.text(variable.binding.name), &self.module.name);
                let message =
                    format!("`{name}` of `{module}` is a latch: some way through its block leaves it unassigned");
                self.warn(&message, variable.place);
            }
        }
        self.commit_with_checks(process.checks, None, &mut values, &targets, process.place).map(drop)
    }
}
