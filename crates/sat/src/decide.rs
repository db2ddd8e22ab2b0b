//! One question about a finished circuit.

use std::io::Write;

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Circuit, Lit};
use circ2lp_cnf::{Cnf, write_dimacs};
use circ2lp_refutation::premises;
use circ2lp_source::{Context, Diagnostic, ErrorKind, Event, Result};

use crate::memory::{self, FEW_VARIABLES};
use crate::network::Network;
use crate::proof::{ProofLog, unsound, unwritable};
use crate::search::Search;
use crate::text::LratWriter;
use crate::{CHECKS_REFUTATIONS, glance};

/// How to go about a question. The default sweeps, and never gives up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// Whether to simulate, and merge the gates that are proved equal, before and between searches.
    pub sweeping: bool,
    /// About how many conflicts to spend in all, sweeping included.
    pub max_conflicts: Option<u64>,
}

impl Default for Options {
    fn default() -> Self {
        Self { sweeping: true, max_conflicts: None }
    }
}

/// Whether a signal can be 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// It is 1 on this input, as simulating the circuit has confirmed.
    Witness(BitVec),
    /// It is 0 on every input; see [`CHECKS_REFUTATIONS`].
    Refuted,
    /// The budget of conflicts is spent.
    Unknown,
}

/// Decides whether some input makes `asserted` 1.
///
/// # Errors
///
/// If the context stops the work, or an answer fails its check.
pub fn decide(circuit: &Circuit, asserted: Lit, options: &Options, context: &Context) -> Result<Decision> {
    if options.sweeping
        && let Some(input) = glance::find_witness(circuit, asserted)
    {
        return confirmed(input, circuit, asserted);
    }
    run(circuit, asserted, &encode(circuit, asserted, context)?, None, options, context)
}

/// The same, writing the CNF to `dimacs` and streaming the steps to `lrat`, for `circ2lp_refutation::verify` or any
/// other checker. Unless the decision is [`Decision::Refuted`], what `lrat` has received is of no use.
///
/// # Errors
///
/// Also if a writer fails, or this build has no CaDiCaL.
pub fn decide_with_proof(
    circuit: &Circuit,
    asserted: Lit,
    options: &Options,
    dimacs: impl Write,
    lrat: impl Write + 'static,
    context: &Context,
) -> Result<Decision> {
    if !CHECKS_REFUTATIONS {
        let error = Diagnostic::error("this build of circ2lp cannot write proofs, for it has no CaDiCaL");
        return Err(error.kind(ErrorKind::Solver).help("build it with the feature `cadical`").into());
    }
    let cnf = encode(circuit, asserted, context)?;
    write_dimacs(&cnf, "", dimacs).map_err(unwritable)?;
    run(circuit, asserted, &cnf, Some(LratWriter::new(Box::new(lrat))), options, context)
}

fn encode(circuit: &Circuit, asserted: Lit, context: &Context) -> Result<Cnf> {
    if asserted.node().index() < FEW_VARIABLES {
        return Cnf::within(circuit, asserted, context);
    }
    memory::check_circuit(asserted.node().index())?;
    let cnf = Cnf::within(circuit, asserted, context)?;
    memory::check(cnf.variable_count(), 0)?;
    Ok(cnf)
}

fn run(
    circuit: &Circuit,
    asserted: Lit,
    cnf: &Cnf,
    writer: Option<LratWriter>,
    options: &Options,
    context: &Context,
) -> Result<Decision> {
    let proof = ProofLog::new(premises(circuit, asserted, cnf, context)?, writer);
    match Search::run(Network::new(cnf), options, &proof, context)? {
        Decision::Witness(input) => confirmed(input, circuit, asserted),
        Decision::Refuted if CHECKS_REFUTATIONS => {
            proof.check_refuted()?;
            context.tell(Event::Detail(&format!("refuted in {} checked steps", proof.steps())));
            Ok(Decision::Refuted)
        }
        decision => Ok(decision),
    }
}

fn confirmed(input: BitVec, circuit: &Circuit, asserted: Lit) -> Result<Decision> {
    if !asserted.value(&circuit.node_values(&input)) {
        return Err(unsound("its input does not meet the question"));
    }
    Ok(Decision::Witness(input))
}
