//! What one `always` or `initial` block does, and which of its variables outlast it.

use circ2lp_circuit::Lit;
use hashbrown::{HashMap, HashSet};

use super::checks::Checks;
use super::names::{Binding, Entity};
use super::scratch::Draft;
use super::state::{Entry, Key, Layer};
use super::{Budget, Scope};
use crate::files::Place;
use crate::model::Net;
use crate::verilog::syntax::{Always, Events, StatementId};
use crate::verilog::{Fault, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    Clocked,
    Combinational,
    Initial,
}

/// A variable that a block assigns.
pub struct Variable {
    pub binding: Binding,
    pub place: Place,
    /// Whether the block reads what it has assigned.
    pub is_forwarded: bool,
    pub has_non_blocking: bool,
    /// Whether it only carries values within the block, as a loop's index does, and so gets no nets.
    pub is_temporary: bool,
}

/// A bit that a block assigns.
pub struct Assigned {
    /// A position in [`Process::variables`].
    pub variable: usize,
    pub position: usize,
    pub place: Place,
    /// At the block's end.
    pub entry: Entry,
}

/// A net whose value from before the block is read.
pub struct Read {
    pub net: Net,
    /// Whether the block had not assigned it under any condition.
    pub is_untouched: bool,
    pub place: Place,
}

pub struct Process {
    pub timing: Timing,
    pub place: Place,
    pub variables: Vec<Variable>,
    /// In the order of their first assignment.
    pub assigned: Vec<Assigned>,
    pub reads: Vec<Read>,
    pub checks: Checks,
    /// The signal that rises at the clock's edge.
    pub clock: Option<Lit>,
    /// The asynchronous ones, each 1 while it acts, the strongest first.
    pub controls: Vec<Lit>,
    /// Whether the block is one chain of `if` on its controls, so that one may load any value.
    pub is_chain: bool,
    pub may_latch: bool,
    /// By the first slot of each.
    variable_at: HashMap<u32, usize>,
    slots: HashSet<u32>,
}

impl Process {
    pub fn new(timing: Timing, place: Place) -> Self {
        Self {
            timing,
            place,
            variables: Vec::new(),
            assigned: Vec::new(),
            reads: Vec::new(),
            checks: Checks::default(),
            clock: None,
            controls: Vec::new(),
            is_chain: false,
            may_latch: false,
            variable_at: HashMap::new(),
            slots: HashSet::new(),
        }
    }

    /// Tells whether the bit is new.
    pub fn note_assigned(&mut self, binding: Binding, position: usize, key: Key, place: Place) -> bool {
        let variable = *self.variable_at.entry(binding.entity.first).or_insert(self.variables.len());
        if variable == self.variables.len() {
            self.variables.push(Variable {
                binding,
                place,
                is_forwarded: false,
                has_non_blocking: false,
                is_temporary: false,
            });
        }
        self.variables[variable].has_non_blocking |= key.layer == Layer::Later;
        let is_new = self.slots.insert(key.slot);
        if is_new {
            self.assigned.push(Assigned { variable, position, place, entry: Entry::UNWRITTEN });
        }
        is_new
    }

    pub fn note_forwarded(&mut self, binding: Binding) {
        if let Some(&variable) = self.variable_at.get(&binding.entity.first) {
            self.variables[variable].is_forwarded = true;
        }
    }

    pub fn note_read(&mut self, net: Net, is_untouched: bool, place: Place) {
        self.reads.push(Read { net, is_untouched, place });
    }
}

impl Scope<'_> {
    pub(super) fn timing(&self) -> Option<Timing> {
        self.process.as_ref().map(|process| process.timing)
    }

    pub(super) fn always(&mut self, always: &Always) -> Outcome<()> {
        let (body, place) = (always.body.end - 1, always.place);
        let process = match &always.events {
            Events::Edges(edges) => self.clocked(edges, body, place)?,
            Events::Absent if self.module.is_plain => self.execute(Timing::Clocked, body, place)?,
            Events::Absent => {
                // A delay in it is the better thing to point at.
                self.execute(Timing::Combinational, body, place)?;
                return Err(Fault::unsupported(place, "an `always` block that waits for no event"));
            }
            Events::Levels(signals) => self.combinational(signals, body, place)?,
            Events::Latch => Process { may_latch: true, ..self.combinational(&[], body, place)? },
        };
        self.finish_later(process)
    }

    /// Runs a statement as a block of its own.
    pub(super) fn execute(&mut self, timing: Timing, body: StatementId, place: Place) -> Outcome<Process> {
        self.budget.spend(Budget::PROCESS, place)?;
        self.process = Some(Process::new(timing, place));
        let tolerated = self.scratch.tolerate_x(true);
        self.run_one(body, place)?;
        self.scratch.tolerate_x(tolerated);
        let mut process = self.process.take().expect("it was set above");
        for bit in &mut process.assigned {
            let slot = process.variables[bit.variable].binding.entity.first + bit.position as u32;
            let [now, later] = [Layer::Now, Layer::Later].map(|layer| self.state.get(Key { layer, slot }));
            bit.entry = if self.module.is_plain { later } else { now.overwritten(later, false, &mut self.scratch) };
        }
        self.state.undo(0);
        if !self.module.is_plain {
            process.assigned.sort_by_key(|bit| (bit.variable, bit.position));
        }
        Ok(process)
    }

    /// Only the whole module shows which variables are temporary. A plain one has none.
    pub(super) fn finish_later(&mut self, process: Process) -> Outcome<()> {
        if self.module.is_plain {
            return self.finish_process(process);
        }
        self.unfinished.push((process, self.scratch.set_aside()));
        Ok(())
    }

    pub(super) fn is_mentioned(&self, entity: Entity) -> bool {
        self.nets_of(entity).iter().any(|&net| net != Net::CONSTANT)
    }

    pub(super) fn finish_processes(&mut self) -> Outcome<()> {
        let mut unfinished: Vec<(Process, Draft)> = std::mem::take(&mut self.unfinished);
        self.check_borrowed()?;
        let mut writers: HashMap<u32, usize> = HashMap::new();
        for variable in unfinished.iter().flat_map(|(process, _)| &process.variables) {
            *writers.entry(variable.binding.entity.first).or_default() += 1;
        }
        for (process, _) in &mut unfinished {
            self.find_temporaries(process, &writers)?;
        }
        let variables = || unfinished.iter().flat_map(|(process, _)| &process.variables);
        let lasting: HashSet<u32> =
            variables().filter(|one| !one.is_temporary).map(|one| one.binding.entity.first).collect();
        for slot in variables().map(|one| one.binding.entity.first).filter(|slot| !lasting.contains(slot)) {
            self.starts.remove(&slot);
        }
        self.make_starts_initial(&lasting)?;
        for (mut process, draft) in unfinished {
            process.assigned.retain(|bit| !process.variables[bit.variable].is_temporary);
            self.scratch.take_up(draft);
            self.finish_process(process)?;
        }
        Ok(())
    }

    /// A temporary that is plain logic keeps its name, since that costs nothing.
    fn find_temporaries(&self, process: &mut Process, writers: &HashMap<u32, usize>) -> Outcome<()> {
        for bits in process.assigned.chunk_by(|a, b| a.variable == b.variable) {
            let variable = &mut process.variables[bits[0].variable];
            let entity = variable.binding.entity;
            let is_logic = process.timing == Timing::Combinational
                && writers[&entity.first] == 1
                && bits.iter().all(|bit| bit.entry.written == Lit::TRUE)
                && bits.iter().any(|bit| bit.entry.value.as_constant().is_none());
            if variable.is_forwarded && !variable.has_non_blocking && !is_logic {
                self.budget.spend(self.types[entity.ty].width, variable.place)?;
                variable.is_temporary = !self.is_mentioned(entity);
            }
        }
        Ok(())
    }

    fn finish_process(&mut self, process: Process) -> Outcome<()> {
        let mut nets = Vec::with_capacity(process.assigned.len());
        for bit in &process.assigned {
            nets.push(self.net(process.variables[bit.variable].binding, bit.position, bit.place)?);
        }
        match process.timing {
            Timing::Clocked => self.add_flip_flops(process, &nets),
            Timing::Combinational | Timing::Initial => self.add_logic(process, &nets),
        }
    }
}
