//! Assertions and assumptions, which become the design's properties and constraints.

use circ2lp_circuit::Lit;
use circ2lp_words::Gates;
use hashbrown::HashMap;

use super::Scope;
use super::names::{FrameId, Kind};
use super::process::{Process, Timing};
use super::registers::clocking;
use crate::files::Place;
use crate::model::{Net, Register};
use crate::verilog::syntax::{Check, Meaning, Node, Operation, Property, Role, Temporal, start_of_last};
use crate::verilog::{Fault, Outcome};

/// Those of one block. Where a clock is left out, the block's own counts.
#[derive(Default)]
pub struct Checks {
    claims: Vec<Claim>,
    delays: Vec<Delay>,
    /// Of the property that is being read.
    clock: Option<Lit>,
    /// Whether one is being read. It speaks of later cycles too, even in an `initial` block.
    pub is_in_property: bool,
}

struct Claim {
    role: Role,
    name: String,
    holds: Lit,
    clock: Option<Lit>,
}

/// A register that remembers a signal for one cycle.
struct Delay {
    state: Net,
    next: Lit,
    initial: Option<bool>,
    clock: Option<Lit>,
    place: Place,
}

impl Checks {
    /// All but the clocks.
    pub fn signals(&mut self) -> impl Iterator<Item = &mut Lit> {
        self.claims.iter_mut().map(|claim| &mut claim.holds).chain(self.delays.iter_mut().map(|delay| &mut delay.next))
    }
}

/// A condition, some cycles after the one before.
struct Stage<'n> {
    delay: u32,
    nodes: &'n [Node],
    /// Whether it must hold. Otherwise nothing is claimed where it does not.
    is_claimed: bool,
}

/// The conditions of a property from left to right.
fn stages(claim: &[Node]) -> Outcome<Vec<Stage<'_>>> {
    let (mut stages, mut waiting) = (Vec::new(), vec![Stage { delay: 0, nodes: claim, is_claimed: true }]);
    while let Some(stage) = waiting.pop() {
        let (&root, operands) = stage.nodes.split_last().expect("an expression has a root");
        let Operation::Temporal(Temporal { delay, implies }) = root.operation else {
            stages.push(stage);
            continue;
        };
        let (left, right) = operands.split_at(start_of_last(operands));
        let is_implication =
            |node: &Node| matches!(node.operation, Operation::Temporal(Temporal { implies: true, .. }));
        if left.last().is_some_and(is_implication) || implies && !stage.is_claimed {
            return Err(Fault::unsupported(root.place, "an implication within a sequence or before another"));
        }
        waiting.push(Stage { delay, nodes: right, ..stage });
        waiting.push(Stage { nodes: left, is_claimed: stage.is_claimed && !implies, ..stage });
    }
    Ok(stages)
}

impl Scope<'_> {
    #[inline(never)]
    pub(super) fn check(&mut self, check: &Check, place: Place) -> Outcome<()> {
        let Some(timing) = self.timing().filter(|_| !self.activation.is_in_expression) else {
            return Err(Fault::unsupported(place, "an assertion within a function"));
        };
        let mut reached = self.scratch.and(self.activation.context, self.activation.path);
        let at_start = if timing == Timing::Initial { self.is_first_cycle(place)? } else { Lit::TRUE };
        reached = self.scratch.and(reached, at_start);
        let fails = if check.is_concurrent {
            let (frame, property) = self.written_out(check.property, place)?;
            if let Some(process) = &mut self.process {
                process.checks.is_in_property = true;
            }
            self.within(frame, |scope| scope.failure(property, reached, place))?
        } else {
            let holds = self.condition(self.module.nodes_of(check.property.claim))?;
            if (timing, holds, check.role) == (Timing::Initial, Lit::FALSE, Role::Assert) && self.is_always_reached() {
                return Err(Fault::new(place, "this assertion fails for the module's parameters"));
            }
            self.scratch.and(reached, !holds)
        };
        let own_name =
            check.label.map_or_else(|| self.files.describe(place), |label| self.module.text(label).to_owned());
        let name = format!("{}{own_name}", self.frames[self.frame].prefix);
        self.budget.spend(16 + name.len(), place)?;
        if let Some(process) = &mut self.process {
            let clock = process.checks.clock.take();
            process.checks.is_in_property = false;
            process.checks.claims.push(Claim { role: check.role, name, holds: !fails, clock });
        }
        Ok(())
    }

    /// Replaces the name of a property by its definition. Gives the frame in which that stands.
    fn written_out(&mut self, property: Property, place: Place) -> Outcome<(FrameId, Property)> {
        let named = match *self.module.nodes_of(property.claim) {
            [Node { operation: Operation::Name(name) | Operation::Call(name, 0), .. }] => self.lookup(name, place)?,
            _ => None,
        };
        let Some(binding) = named.filter(|binding| binding.entity.kind == Kind::Property) else {
            return Ok((self.frame, property));
        };
        let frame = binding.frame as usize;
        let Meaning::Property(inner) = &self.frames[frame].block.definitions[binding.entity.first as usize].meaning
        else {
            unreachable!("its kind says so")
        };
        let inner = inner.as_deref().map_err(Fault::clone)?;
        let adds_own = property.clock.is_some() || property.unless.is_some();
        let says_twice = property.clock.and(inner.clock).is_some() || property.unless.and(inner.unless).is_some();
        if says_twice || adds_own && frame != self.frame {
            return Err(Fault::unsupported(place, "a further clock or `disable iff` for this named property"));
        }
        Ok((
            frame,
            Property {
                clock: inner.clock.or(property.clock),
                unless: inner.unless.or(property.unless),
                claim: inner.claim,
            },
        ))
    }

    /// When some attempt at a property fails. One starts in each cycle in which `starts` holds.
    fn failure(&mut self, property: Property, starts: Lit, place: Place) -> Outcome<Lit> {
        let (module, is_clocked) = (self.module, self.timing() == Some(Timing::Clocked));
        let edge = property.clock.or(module.default_clock.filter(|_| !is_clocked));
        let clock = edge.map(|edge| self.edge(edge)).transpose()?;
        if let Some(process) = &mut self.process {
            process.checks.clock = clock;
        }
        let unless = property.unless.or(module.default_unless);
        let is_enabled = !unless.map_or(Ok(Lit::FALSE), |unless| self.sampled(module.nodes_of(unless)))?;
        let claim = module.nodes_of(property.claim);
        let temporal = claim.iter().filter(|node| matches!(node.operation, Operation::Temporal(_))).count();
        self.budget.spend(claim.len().saturating_mul(temporal), place)?;
        let (mut is_running, mut fails) = (self.scratch.and(starts, is_enabled), Lit::FALSE);
        for stage in stages(claim)? {
            for _ in 0..stage.delay {
                let was_running = self.delayed(&[is_running], 1, Some(false), place)?[0];
                is_running = self.scratch.and(was_running, is_enabled);
            }
            let holds = self.sampled(stage.nodes)?;
            if stage.is_claimed {
                let fails_here = self.scratch.and(is_running, !holds);
                fails = self.scratch.or(fails, fails_here);
            }
            is_running = self.scratch.and(is_running, holds);
        }
        Ok(fails)
    }

    /// Whether a condition held before the running block began.
    fn sampled(&mut self, nodes: &[Node]) -> Outcome<Lit> {
        let mut tree = self.tree(nodes)?;
        tree.sizes[nodes.len() - 1].is_sampled = true;
        let bits = self.widened(&mut tree, 0)?;
        Ok(self.scratch.any(&bits))
    }

    /// Some signals as they were so many cycles ago.
    pub(super) fn delayed(
        &mut self,
        bits: &[Lit],
        cycles: u32,
        initial: Option<bool>,
        place: Place,
    ) -> Outcome<Vec<Lit>> {
        let has_clock = |process: &&Process| process.timing == Timing::Clocked || process.checks.clock.is_some();
        let Some(clock) = self.process.as_ref().filter(has_clock).map(|process| process.checks.clock) else {
            return Err(Fault::new(place, "this looks at another cycle, but has no clock")
                .help("write `@(posedge clk)` before it"));
        };
        let (mut bits, mut delays) = (bits.to_vec(), Vec::new());
        for _ in 0..cycles {
            self.delay_count += 1;
            let (stem, is_vector) = (format!("$past{}", self.delay_count), bits.len() > 1);
            for (position, bit) in bits.iter_mut().enumerate() {
                let state =
                    self.named_net(&if is_vector { format!("{stem}[{position}]") } else { stem.clone() }, place)?;
                delays.push(Delay { state, next: std::mem::replace(bit, state.lit()), initial, clock, place });
            }
        }
        if let Some(process) = &mut self.process {
            process.checks.delays.extend(delays);
        }
        Ok(bits)
    }

    pub(super) fn is_first_cycle(&mut self, place: Place) -> Outcome<Lit> {
        if self.first_cycle == Net::CONSTANT {
            self.first_cycle = self.named_net("$initstate", place)?;
            self.model.add_register(Register::new(self.first_cycle, Lit::FALSE, Some(true)), place);
        }
        Ok(self.first_cycle.lit())
    }

    /// Commits a block's values together with its checks. Gives its clock as a signal of the model.
    pub(super) fn commit_with_checks(
        &mut self,
        mut checks: Checks,
        mut clock: Option<Lit>,
        values: &mut Vec<Lit>,
        targets: &[Net],
        place: Place,
    ) -> Outcome<Option<Lit>> {
        let mut others: Vec<&mut Lit> = clock.iter_mut().collect();
        for Claim { holds: signal, clock, .. } in &mut checks.claims {
            others.extend([signal].into_iter().chain(clock));
        }
        for Delay { next: signal, clock, .. } in &mut checks.delays {
            others.extend([signal].into_iter().chain(clock));
        }
        let own = values.len();
        values.extend(others.iter().map(|signal| **signal));
        self.scratch.commit(&mut self.model, values, targets, place)?;
        for (signal, image) in others.into_iter().zip(values.drain(own..)) {
            *signal = image;
        }
        for delay in checks.delays {
            let (trigger, clock) = clocking(delay.clock.or(clock));
            self.delays.push(self.model.registers.len());
            self.model.add_register(
                Register { trigger, clock, ..Register::new(delay.state, delay.next, delay.initial) },
                delay.place,
            );
        }
        for claim in checks.claims {
            let annotations = &mut self.model.annotations;
            let list =
                if claim.role == Role::Assert { &mut annotations.properties } else { &mut annotations.constraints };
            list.push(circ2lp_design::Property { name: claim.name, holds: claim.holds, clock: claim.clock.or(clock) });
        }
        Ok(clock)
    }

    /// Before the first cycle, the past of a register is its initial value.
    pub(super) fn start_delays(&mut self) {
        if self.delays.is_empty() {
            return;
        }
        let registers = &mut self.model.registers;
        let positions: HashMap<Net, usize> =
            registers.iter().enumerate().map(|(position, one)| (one.output, position)).collect();
        for &position in &self.delays {
            let Register { next, initial, .. } = registers[position];
            let inherited = positions.get(&next.node()).and_then(|&source| registers[source].initial);
            registers[position].initial = initial.or(inherited.map(|value| value != next.is_negated()));
        }
    }
}
