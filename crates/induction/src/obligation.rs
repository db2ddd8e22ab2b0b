//! What is left for a SAT solver to show.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_source::{Diagnostic, ErrorKind, Result};
use foldhash::HashSet;

/// The claim that no input of a circuit makes all of `assumed` and one of `goals` 1.
#[derive(Clone, Debug)]
pub struct Obligation {
    /// Much of it may be of no concern.
    pub circuit: Circuit,
    /// None is constant.
    pub assumed: Vec<Lit>,
    /// There is one at least.
    pub goals: Vec<Lit>,
}

/// Settles obligations.
pub trait Refuter {
    /// An input that breaks the obligation, or `None` after a checked refutation.
    fn counterexample(&mut self, obligation: &Obligation) -> Result<Option<BitVec>>;
}

/// The value of every node of `builder` where the obligation breaks. Inputs must have been declared before gates.
pub(crate) fn breach(
    builder: Builder,
    mut assumed: Vec<Lit>,
    mut goals: Vec<Lit>,
    refuter: &mut dyn Refuter,
) -> Result<Option<Vec<bool>>> {
    let circuit = finished(builder)?;
    let mut known = HashSet::from_iter([Lit::TRUE]);
    assumed.retain(|&signal| known.insert(signal));
    if assumed.iter().any(|&signal| known.contains(&!signal)) {
        return Ok(None);
    }
    goals.retain(|&goal| !known.contains(&!goal));
    if goals.is_empty() {
        return Ok(None);
    }
    let obligation = Obligation { circuit, assumed, goals };
    Ok(refuter.counterexample(&obligation)?.map(|input| obligation.circuit.node_values(&input)))
}

pub(crate) fn finished(builder: Builder) -> Result<Circuit> {
    let too_large = |limit| Diagnostic::error(format!("the proof is too large to check: it has over {limit} gates"));
    builder.finish().map_err(|cause| too_large(cause.limit).kind(ErrorKind::Limit).into())
}

pub(crate) fn new_builder() -> Builder {
    Builder::sharing(circ2lp_circuit::DEFAULT_MAX_GATES)
}

pub(crate) fn new_inputs(builder: &mut Builder, count: usize) -> Vec<Lit> {
    (0..count).map(|_| builder.input("")).collect()
}

/// The signal that is 1 where all of these are, in a copy of their circuit.
pub(crate) fn all(builder: &mut Builder, signals: &[Lit], images: &[Lit]) -> Lit {
    signals.iter().fold(Lit::TRUE, |so_far, signal| builder.and(so_far, signal.through(images)))
}
