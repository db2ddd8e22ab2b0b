//! Flip-flops, from `always` blocks that wait for edges.

use circ2lp_circuit::Lit;
use circ2lp_words::Gates;

use super::Scope;
use super::process::{Process, Timing};
use super::state::Entry;
use super::types::TypeId;
use crate::Trigger;
use crate::files::Place;
use crate::model::{Net, Register};
use crate::verilog::syntax::{Action, Edge, Expression, StatementId};
use crate::verilog::{Fault, Outcome};

fn odd_reset(place: Place) -> Fault {
    Fault::unsupported(place, "a block with several edges, of which not all but one set or reset it")
        .help("test each control first, as in `always @(posedge clk, negedge rst_n) if (!rst_n) ... else ...`")
}

/// The trigger and the net of a signal that rises at a clock's edge.
pub fn clocking(edge: Option<Lit>) -> (Option<Trigger>, Option<Net>) {
    (edge.map(|edge| if edge.is_negated() { Trigger::FallingEdge } else { Trigger::RisingEdge }), edge.map(Lit::node))
}

impl Scope<'_> {
    /// It is 1 just after the edge.
    pub(super) fn edge(&mut self, edge: Edge) -> Outcome<Lit> {
        Ok(self.value(self.module.nodes_of(edge.signal), TypeId::BIT)?[0] ^ !edge.rises)
    }

    pub(super) fn clocked(&mut self, edges: &[Edge], body: StatementId, place: Place) -> Outcome<Process> {
        let mut edges = edges.iter().map(|&edge| self.edge(edge)).collect::<Outcome<Vec<Lit>>>()?;
        self.budget.spend(edges.len().saturating_mul(edges.len()), place)?;
        let mut controls = self.leading_controls(&mut edges, body)?;
        let mut process = self.execute(Timing::Clocked, body, place)?;
        process.is_chain = edges.len() == 1;
        // Otherwise the clock is the edge that the block reads last, or not at all.
        for read in &process.reads {
            if edges.len() == 1 {
                break;
            }
            controls
                .extend(edges.iter().position(|edge| edge.node() == read.net).map(|position| edges.remove(position)));
        }
        let [clock] = edges[..] else { return Err(odd_reset(place)) };
        if !self.module.is_plain && process.reads.iter().any(|read| read.net == clock.node()) {
            let at_edge = self.scratch.assuming(&[clock]);
            for entry in process.assigned.iter_mut().map(|bit| &mut bit.entry) {
                *entry = Entry { value: at_edge.image(entry.value), written: at_edge.image(entry.written) };
            }
            process.checks.signals().for_each(|signal| *signal = at_edge.image(*signal));
        }
        (process.clock, process.controls, process.reads) = (Some(clock), controls, Vec::new());
        Ok(process)
    }

    /// Takes the edges that a chain of `if` and `else` tests, where that chain is the whole block.
    fn leading_controls(&mut self, edges: &mut Vec<Lit>, body: StatementId) -> Outcome<Vec<Lit>> {
        let (mut controls, mut next) = (Vec::new(), Some(body));
        while edges.len() > 1
            && let Some((condition, otherwise)) = next.and_then(|statement| self.sole_if(statement))
        {
            let condition = self.condition(self.module.nodes_of(condition))?;
            let Some(position) = edges.iter().position(|&edge| edge == condition) else { break };
            controls.push(edges.remove(position));
            next = otherwise;
        }
        Ok(controls)
    }

    fn sole_if(&self, mut statement: StatementId) -> Option<(Expression, Option<StatementId>)> {
        let action = |statement: StatementId| &self.module.statements[statement as usize].action;
        loop {
            match action(statement) {
                &Action::If { condition, otherwise, .. } => return Some((condition, otherwise)),
                Action::Sequence(sequence) => {
                    let mut inner = sequence.statements.iter().filter(|&&one| !matches!(action(one), Action::Nothing));
                    statement = *inner.next().filter(|_| inner.next().is_none())?;
                }
                _ => return None,
            }
        }
    }

    /// For each control, what it does to each bit while no stronger one acts.
    fn forced_entries(&mut self, process: &Process) -> Outcome<Vec<Vec<Entry>>> {
        let (mut forced, mut assumed) = (Vec::new(), Vec::new());
        for &control in &process.controls {
            assumed.push(control);
            let acting = self.scratch.assuming(&assumed);
            self.budget.spend(process.assigned.len(), process.place)?;
            let entry = |entry: Entry| Entry { value: acting.image(entry.value), written: acting.image(entry.written) };
            forced.push(process.assigned.iter().map(|bit| entry(bit.entry)).collect::<Vec<_>>());
            assumed.pop();
            assumed.push(!control);
        }
        let is_fixed =
            |entry: &Entry| entry.written == Lit::FALSE || !self.scratch.reads_nets(&[entry.written, entry.value]);
        if !process.is_chain && !forced.iter().flatten().all(is_fixed) {
            return Err(odd_reset(process.place));
        }
        Ok(forced)
    }

    /// An asynchronous control acts on the output within its cycle as well as on the next state, as in a Yosys cell.
    /// `nets` are those of the assigned bits.
    pub(super) fn add_flip_flops(&mut self, process: Process, nets: &[Net]) -> Outcome<()> {
        let (forced, is_plain) = (self.forced_entries(&process)?, self.module.is_plain);
        self.budget.spend(nets.len().saturating_mul(4 + forced.len()), process.place)?;
        let (mut signals, mut forced_nets, mut states) = (Vec::new(), Vec::new(), Vec::new());
        for (position, (bit, &net)) in process.assigned.iter().zip(nets).enumerate() {
            let Some(weakest) = forced.iter().rposition(|entries| entries[position].written != Lit::FALSE) else {
                states.push(net);
                continue;
            };
            let state = self.model.unnamed_net(bit.place);
            let mut shown = state.lit();
            for (&control, entries) in process.controls.iter().zip(&forced).take(weakest + 1).rev() {
                let Entry { value, written } = entries[position];
                let value =
                    if value == net.lit() { state.lit() } else { self.scratch.mux(written, value, state.lit()) };
                shown = self.scratch.mux(control, value, shown);
            }
            signals.push(shown);
            forced_nets.push(net);
            states.push(state);
        }
        for (bit, net) in process.assigned.iter().zip(nets) {
            let old = self.memory_bits.get(net).map_or(net.lit(), |&earlier| self.model.registers[earlier].next);
            let Entry { value, written } = bit.entry;
            signals.push(if is_plain { value } else { self.scratch.mux(written, value, old) });
        }
        let edge = self.commit_with_checks(process.checks, process.clock, &mut signals, &forced_nets, process.place)?;

        let (trigger, clock) = clocking(edge);
        let nexts = &signals[forced_nets.len()..];
        for (((bit, &output), state), &next) in process.assigned.iter().zip(nets).zip(states).zip(nexts) {
            let initial = self.initials.remove(&output).and_then(|initial| initial.value);
            let register = Register { next, output, trigger, clock, ..Register::new(state, next, initial) };
            if self.types[process.variables[bit.variable].binding.entity.ty].is_unpacked() {
                self.add_memory_bit(register, bit.place)?;
            } else {
                self.model.add_register(register, bit.place);
            }
        }
        Ok(())
    }

    /// A memory may have a block for each port that writes. Where two write one word at once, the later block wins.
    fn add_memory_bit(&mut self, register: Register, place: Place) -> Outcome<()> {
        let position = *self.memory_bits.entry(register.output).or_insert(self.model.registers.len());
        let Some(earlier) = self.model.registers.get_mut(position) else {
            self.model.add_register(register, place);
            return Ok(());
        };
        if (earlier.state, earlier.trigger, earlier.clock) != (register.state, register.trigger, register.clock) {
            return Err(Fault::unsupported(place, "a memory that is written on several clocks"));
        }
        earlier.next = register.next;
        Ok(())
    }
}
