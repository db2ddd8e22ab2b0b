//! The transition system of a problem.
//!
//! Stored invariants name its inputs and latches, and rely on what each one holds.

use circ2lp_circuit::{Builder, GateKind, Lit};
use circ2lp_design::Start;
use circ2lp_source::Diagnostic;
use circ2lp_transition::{Initial, Latch, System};

use super::Problem;
use crate::Result;

/// An invariant for some frames counts them with a latch for each.
const MOST_COUNTED_FRAMES: usize = 1 << 16;

/// Where the system keeps an unknown of the start.
#[derive(Clone, Copy)]
pub(super) enum Home {
    /// As the initial value of the first latch that starts with it.
    Latch(usize),
    /// As an input, after the ports, since gates compute first values from it.
    Input(usize),
}

/// How a latch stands for a register.
#[derive(Clone, Copy)]
enum Storage {
    /// It holds the register, or the negation of one that starts as the negation of an unknown.
    Always { initial: Initial, is_negated: bool },
    /// It holds the register from cycle 1 on. In cycle 0 gates compute the value.
    AfterFirstCycle,
}

impl Problem {
    /// Its first inputs and latches are the design's. If it `counts_frames`, nothing fails after them.
    pub fn system(&self, counts_frames: bool) -> Result<System> {
        let design = &self.stepped.design;
        let frames = self.frames.filter(|_| counts_frames);
        let mut builder = Builder::sharing(self.max_gates);
        let mut leaves = self.add_ports(&mut builder);
        let unknowns = self.add_unknowns(&mut builder);
        let registers = 0..design.registers.len();
        let states: Vec<Lit> = registers.clone().map(|register| builder.input(design.state_name(register))).collect();
        let passed = self.add_counter(frames, &mut builder)?;

        let storages: Vec<Storage> = registers.map(|register| self.storage(register)).collect();
        let in_start = builder.append(&self.start.circuit, &unknowns);
        for (register, &state) in states.iter().enumerate() {
            leaves.push(match storages[register] {
                Storage::Always { is_negated, .. } => state ^ is_negated,
                Storage::AfterFirstCycle => {
                    builder.mux(passed[0], state, self.start.values()[register].through(&in_start))
                }
            });
        }
        let images = builder.append(&self.logic.dag, &leaves);

        let mut latches = Vec::new();
        for (storage, next) in storages.into_iter().zip(&self.logic.next_states) {
            let next = next.through(&images);
            latches.push(match storage {
                Storage::Always { initial, is_negated } => Latch { next: next ^ is_negated, initial },
                Storage::AfterFirstCycle => Latch { next, initial: Initial::Constant(false) },
            });
        }
        let mut earlier = Lit::TRUE;
        for &state in &passed {
            latches.push(Latch { next: earlier, initial: Initial::Constant(false) });
            earlier = state;
        }

        let mut failures: Vec<Lit> = self.logic.properties.iter().map(|(_, holds)| !holds.through(&images)).collect();
        let mut bad = builder.tree(GateKind::Or, &mut failures);
        if let Some(frames) = frames {
            bad = builder.and(bad, !passed[frames - 1]);
        }
        let constraints = self.logic.constraints.iter().map(|holds| holds.through(&images));
        let constraints = constraints.filter(|&holds| holds != Lit::TRUE).collect();
        Ok(System { circuit: builder.finish()?, latches, constraints, bad, hints: self.hints.clone() })
    }

    /// A fixed port is an input too, which nothing reads.
    fn add_ports(&self, builder: &mut Builder) -> Vec<Lit> {
        let mut ports = Vec::new();
        for ((name, _), value) in self.stepped.design.inputs().zip(&self.fixed) {
            let input = builder.input(name);
            ports.push(value.map_or(input, Lit::constant));
        }
        ports
    }

    /// What the start's gates are fed. They read no unknown that a latch keeps.
    fn add_unknowns(&self, builder: &mut Builder) -> Vec<Lit> {
        let add = |(name, home): (&str, &Home)| match home {
            Home::Input(_) => builder.input(name),
            Home::Latch(_) => Lit::FALSE,
        };
        self.start.circuit.inputs().names().zip(&self.homes).map(add).collect()
    }

    /// States that are 1 once 1, 2, ... cycles have passed.
    fn add_counter(&self, frames: Option<usize>, builder: &mut Builder) -> Result<Vec<Lit>> {
        let computes_first_cycle = self.homes.iter().any(|home| matches!(home, Home::Input(_)));
        let length = frames.unwrap_or(usize::from(computes_first_cycle));
        if length > MOST_COUNTED_FRAMES {
            let error = Diagnostic::error(format!("a proof can count at most {MOST_COUNTED_FRAMES} frames"));
            return Err(error.help("leave out --frames to cover every cycle").into());
        }
        Ok((1..=length).map(|cycles| builder.input(&format!("passed@{cycles}"))).collect())
    }

    fn storage(&self, register: usize) -> Storage {
        let first_value = self.start.values()[register];
        if let Some(value) = first_value.as_constant() {
            return Storage::Always { initial: Initial::Constant(value), is_negated: false };
        }
        let initial = match self.homes.get(first_value.node().index() - 1) {
            Some(&Home::Latch(first)) if first == register => Initial::Free,
            Some(&Home::Latch(first)) => Initial::SameAs(first),
            Some(Home::Input(_)) | None => return Storage::AfterFirstCycle,
        };
        Storage::Always { initial, is_negated: first_value.is_negated() }
    }
}

pub(super) fn homes(start: &Start) -> Vec<Home> {
    let unknowns = start.circuit.inputs().len();
    let computed = start.values().iter().copied().filter(|value| value.node().index() > unknowns);
    let is_read = start.circuit.cone(computed);
    let mut first_latch = vec![0; unknowns];
    for (latch, value) in start.values().iter().enumerate().rev() {
        if let Some(first) = value.node().index().checked_sub(1).and_then(|unknown| first_latch.get_mut(unknown)) {
            *first = latch;
        }
    }
    let (mut homes, mut inputs) = (Vec::new(), 0);
    for (unknown, latch) in first_latch.into_iter().enumerate() {
        if is_read[1 + unknown] {
            homes.push(Home::Input(inputs));
            inputs += 1;
        } else {
            homes.push(Home::Latch(latch));
        }
    }
    homes
}
