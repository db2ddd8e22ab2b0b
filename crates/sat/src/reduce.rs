//! A circuit with its equal gates merged.

use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_cnf::{Cnf, Literal};
use circ2lp_refutation::premises;
use circ2lp_source::{Context, Result};

use crate::memory::{self, FEW_VARIABLES};
use crate::network::Network;
use crate::proof::ProofLog;
use crate::sweep::{Effort, Sweeper};

/// The same function and ports, with each gate that is proved equal to an earlier signal replaced by it. Surviving nets
/// keep their names. It spends about `max_conflicts` at most; with 0, it merges only by structure and by cases.
///
/// Each equality is checked as a refutation is; see [`crate::CHECKS_REFUTATIONS`].
///
/// # Errors
///
/// If the context stops the work, or a step fails its check.
pub fn sweep(circuit: &Circuit, max_conflicts: u64, context: &Context) -> Result<Circuit> {
    if circuit.node_count() >= FEW_VARIABLES {
        memory::check_circuit(circuit.node_count())?;
    }
    let cnf = Cnf::keeping(circuit, Lit::TRUE, circuit.outputs().lits(), context)?;
    let replacements = replacements(circuit, &cnf, max_conflicts, context)?;
    let merged: Result<Circuit> = circuit.rebuilt(
        Builder::sharing(usize::MAX),
        |_| true,
        |builder, node, gate, images| {
            if let Some(literal) = cnf.literal(node.lit())
                && let Some(earlier) = replacements[literal.variable()]
            {
                return Ok(earlier.through(images) ^ literal.is_negated());
            }
            Ok(builder.gate(gate.kind, gate.fanins[0], gate.fanins[1]))
        },
    );
    Ok(merged?.without_dead_gates(|_| false))
}

/// For each variable, the earlier signal that it is proved to equal.
fn replacements(circuit: &Circuit, cnf: &Cnf, mut conflicts_left: u64, context: &Context) -> Result<Vec<Option<Lit>>> {
    if cnf.variable_count() >= FEW_VARIABLES {
        memory::check(cnf.variable_count(), 0)?;
    }
    let proof = ProofLog::new(premises(circuit, Lit::TRUE, cnf, context)?, None);
    let kept = circuit.outputs().lits().iter().map(|&output| cnf.literal(output).expect("it is kept")).collect();
    // No input meets this assertion, so none ends a pass early.
    let mut network = Network { asserted: Literal::FALSE, kept, ..Network::new(cnf) };
    let mut sweeper = Sweeper::new(&network, context)?;
    let mut replacements = vec![None; network.gates.len()];
    let mut effort = Effort::FIRST;
    loop {
        effort.max_conflicts = conflicts_left;
        let (tally, merges) = sweeper.sweep(&mut network, effort, &proof, context)?;
        proof.check()?;
        for pair in merges.pairs() {
            replacements[pair.variable] = Some(cnf.signal(pair.earlier.variable()) ^ pair.earlier.is_negated());
        }
        conflicts_left = conflicts_left.saturating_sub(tally.conflicts.max(1));
        if tally.undecided == 0 || conflicts_left == 0 {
            return Ok(replacements);
        }
        effort.raise();
    }
}
