//! The checker's obligations, put to the SAT solver whose steps are checked.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, GateKind, Lit};
use circ2lp_induction::{Obligation, Refuter};
use circ2lp_sat::{Decision, Options, decide};
use circ2lp_source::{Context, Result};

pub(crate) struct SatRefuter {
    context: Context,
}

impl SatRefuter {
    pub(crate) fn new(context: &Context) -> Self {
        Self { context: context.clone().silenced() }
    }
}

impl Refuter for SatRefuter {
    fn counterexample(&mut self, obligation: &Obligation) -> Result<Option<BitVec>> {
        let mut builder = Builder::as_written(usize::MAX);
        let inputs: Vec<Lit> = obligation.circuit.inputs().names().map(|name| builder.input(name)).collect();
        // The copy has the same nodes.
        builder.append(&obligation.circuit, &inputs);
        let mut conjuncts = obligation.assumed.clone();
        conjuncts.push(builder.tree(GateKind::Or, &mut obligation.goals.clone()));
        let breach = builder.tree(GateKind::And, &mut conjuncts);
        let circuit = builder.finish().expect("an obligation is far below the limit");
        match decide(&circuit, breach, &Options::default(), &self.context)? {
            Decision::Refuted => Ok(None),
            Decision::Witness(input) => Ok(Some(input)),
            Decision::Unknown => unreachable!("there is no budget to spend"),
        }
    }
}
