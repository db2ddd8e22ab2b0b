//! How often each output is 1.

use circ2lp_sim::{self as sim, Simulator};
use circ2lp_source::{self as source, ErrorKind};
use serde::{Serialize, Serializer};

use crate::{Circuit, Context, Diagnostic, Result};

/// Trying every input is refused for more gate evaluations than 2 to this power: a quarter of an hour or so.
const MOST_WORK_BITS: usize = 50;

/// A large set of inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Patterns {
    /// Independent, uniform inputs.
    Random {
        /// How many.
        count: u64,
        /// The same seed gives the same inputs on every machine.
        seed: u64,
    },
    /// Every input once.
    Exhaustive,
}

/// The result of [`Circuit::count_ones`]. It serialises as the JSON of `circ2lp sim --random`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// How many inputs were tried.
    pub patterns: u64,
    /// Each output, and a program's fault bit, with the number of inputs on which it is 1.
    #[serde(serialize_with = "as_map")]
    pub ones: Vec<(String, u64)>,
    /// The first input's fault, if a program faults on any.
    #[serde(skip)]
    pub fault: Option<Diagnostic>,
}

fn as_map<S: Serializer>(entries: &[(String, u64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().cloned().collect::<indexmap::IndexMap<_, _>>())
}

impl Circuit {
    /// Counts how often each output is 1. The counts do not depend on the threads or the processor.
    ///
    /// # Errors
    /// If trying every input would take more than about 2^50 gate evaluations.
    pub fn count_ones(&self, patterns: Patterns, context: &Context) -> Result<Counts> {
        context.run(|context| {
            let dag = self.dag(context)?;
            let inputs = dag.inputs().len();
            let patterns = match patterns {
                Patterns::Random { count, seed } => sim::Stimuli::Random { count, seed },
                _ if inputs + dag.node_count().max(1 << 10).ilog2() as usize <= MOST_WORK_BITS => {
                    sim::Stimuli::Exhaustive
                }
                _ => {
                    let message = format!("2^{inputs} inputs are too many to try on {} gates", dag.gates().len());
                    let error = source::Diagnostic::error(message).kind(ErrorKind::Limit);
                    return Err(error.help("sample them with --random N").into());
                }
            };
            let simulator = || Simulator::compile_within(&dag, dag.outputs().lits(), context);
            let ones = match patterns {
                sim::Stimuli::Exhaustive => sim::count_ones_on_every_input(&dag, dag.outputs().lits(), context)?,
                _ => simulator()?.try_count_ones(patterns, context)?,
            };
            let (fault_bit, mut fault) = (self.outputs().len(), None);
            if ones.get(fault_bit).is_some_and(|&faults| faults > 0) {
                fault = simulator()?.try_first_one(patterns, fault_bit, context)?.and_then(|input| self.fault(&input));
            }
            let ones = dag.outputs().names().map(str::to_owned).zip(ones).collect();
            Ok(Counts { patterns: patterns.count(inputs), ones, fault })
        })
    }
}
