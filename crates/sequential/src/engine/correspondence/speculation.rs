//! Some cycles of a system in which each signal's readers get its leader instead (Mony, Baumgartner, Paruthi and
//! Kanzelman, *Exploiting suspected redundancy without proving it*, 2005). If every member still computes what its
//! leader does, the classes are right, and most do so by their structure alone.

use circ2lp_circuit::{Builder, Circuit, Lit, Node};
use circ2lp_source::{Context, Result};
use circ2lp_transition::System;

use super::classes::Classes;
use crate::reduction::must_stay;

/// The two halves of an induction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Half {
    /// The classes hold in the first cycles.
    Base,
    /// They hold after any cycles in which they have.
    Step,
}

/// What a speculation is for.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) half: Half,
    pub(super) depth: usize,
    /// Whether to ask if the classes rule out a bad state.
    pub(super) wants_failure: bool,
}

pub(super) struct Speculation {
    /// Its outputs are what is assumed, then the goals, and then the failure.
    pub(super) circuit: Circuit,
    assumed_count: usize,
    /// For each goal: it is 1 where this member differs from this leader.
    pub(super) pairs: Vec<(Node, Lit)>,
    /// In terms of the circuit's inputs and the constants.
    pub(super) first_state: Vec<Lit>,
    /// By cycle.
    pub(super) inputs: Vec<Vec<Lit>>,
    /// So many of the first cycles are taken to agree with the classes.
    pub(super) assumed_cycles: usize,
}

impl Speculation {
    /// Only members that are `is_wanted` get a goal.
    pub(super) fn new(
        system: &System,
        classes: &Classes,
        Plan { half, depth, wants_failure }: Plan,
        is_wanted: impl Fn(Node) -> bool,
        context: &Context,
    ) -> Result<Self> {
        let (assumed_cycles, cycles) = if half == Half::Base { (0, depth) } else { (depth, depth + 1) };
        let is_fixed = must_stay(system);
        let mut builder = Builder::sharing(usize::MAX);
        let inputs: Vec<Vec<Lit>> =
            (0..cycles).map(|_| system.inputs().iter().map(|_| builder.input("")).collect()).collect();
        let first_state = match half {
            Half::Base => system.initial_state(Lit::constant, |_| builder.input("")),
            Half::Step => agreeing_state(system, classes, &mut builder),
        };

        let mut state = first_state.clone();
        let mut assumed = Vec::new();
        let mut goals = Vec::new();
        let mut pairs = Vec::new();
        let mut failure = Lit::TRUE;
        let mut is_run = Lit::TRUE;
        for (cycle, input) in inputs.iter().enumerate() {
            context.check()?;
            let mut images = [&[Lit::FALSE], &input[..], &state].concat();
            let mut differences = Vec::new();
            for node in (1..system.circuit.node_count()).map(Node::new) {
                if let Some(gate) = system.circuit.gate(node) {
                    let [a, b] = gate.fanins.map(|fanin| fanin.through(&images));
                    images.push(builder.gate(gate.kind, a, b));
                }
                let (own, leaders) = (images[node.index()], classes.leader(node).through(&images));
                if own != leaders && (cycle < assumed_cycles || is_wanted(node)) {
                    differences.push((node, builder.xor(own, leaders)));
                }
                if !is_fixed[node.index()] {
                    images[node.index()] = leaders;
                }
            }
            let constraints = system.constraints.iter().map(|constraint| constraint.through(&images));
            if cycle < assumed_cycles {
                assumed.extend(constraints);
                assumed.extend(differences.iter().map(|&(_, difference)| !difference));
                if wants_failure {
                    failure = system.bad.through(&images);
                }
            } else {
                is_run = constraints.fold(is_run, |so_far, constraint| builder.and(so_far, constraint));
                for (node, difference) in differences {
                    goals.push(builder.and(is_run, difference));
                    pairs.push((node, classes.leader(node)));
                }
            }
            state = system.latches.iter().map(|latch| latch.next.through(&images)).collect();
        }
        for &signal in assumed.iter().chain(&goals).chain([&failure]) {
            builder.output("", signal);
        }
        let circuit = builder.finish().expect("the schedule keeps it small").without_dead_gates(|_| false);
        Ok(Self { circuit, assumed_count: assumed.len(), pairs, first_state, inputs, assumed_cycles })
    }

    pub(super) fn assumed(&self) -> &[Lit] {
        &self.circuit.outputs().lits()[..self.assumed_count]
    }

    pub(super) fn goals(&self) -> &[Lit] {
        &self.circuit.outputs().lits()[self.assumed_count..][..self.pairs.len()]
    }

    /// The bad signal in the last cycle that is assumed, or 1 if it was not wanted.
    pub(super) fn failure(&self) -> Lit {
        self.circuit.outputs().lits()[self.assumed_count + self.pairs.len()]
    }
}

/// Any state in which latches of one class are equal.
fn agreeing_state(system: &System, classes: &Classes, builder: &mut Builder) -> Vec<Lit> {
    let mut state: Vec<Lit> = Vec::new();
    for own in system.states() {
        let leader = classes.leader(own.node());
        state.push(match system.latch_of(leader) {
            Some(earlier) if earlier < state.len() => state[earlier] ^ leader.is_negated(),
            _ if leader.as_constant().is_some() => leader,
            _ => builder.input(""),
        });
    }
    state
}
