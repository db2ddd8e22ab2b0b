//! From the texts of a count to a question, and the sums whose means answer it.

use std::sync::Arc;

use circ2lp_circuit::{Builder, Lit};
use circ2lp_count::Sum;
use circ2lp_lp::Rational;
use circ2lp_question::Question;
use circ2lp_source::Context;

use super::CountOptions;
use crate::options::arguments;
use crate::question::{NetSum, Texts, named_lits};
use crate::{Circuit, Lp, Result};

/// Its numbers are positions in `sums`.
pub struct Subject {
    pub question: Question,
    pub sums: Vec<Sum>,
    pub means: Vec<AskedMean>,
    pub outputs: Vec<(String, usize)>,
    /// 1 where a program inside faults, if there is one.
    pub fault: Option<usize>,
    pub is_program: bool,
}

pub struct AskedMean {
    pub text: String,
    pub value: usize,
    /// 1 where it has no value.
    pub undefined: usize,
}

impl Subject {
    pub fn new(circuit: &Circuit, options: &CountOptions, context: &Context) -> Result<Self> {
        let means = arguments("--mean", &options.means, Some(context))?;
        let lp = Lp::asking(circuit, Texts { means, ..options.conditions.texts(Some(context))? }, context)?;
        let mut question = lp.question(context)?;
        let dag = question.circuit.clone();

        let mut sums = Vec::new();
        let mut add = |sum: Sum| {
            sums.push(sum);
            sums.len() - 1
        };
        let nets = lp.question.nets.find_in(named_lits(&dag));
        let over_signals = |(weights, constant): &NetSum| {
            let terms = weights.iter().map(|(net, weight)| (nets[*net].expect("it was found there"), weight.clone()));
            terms.chain([(Lit::TRUE, constant.clone())]).collect()
        };
        let mut means = Vec::new();
        for (text, mean) in options.means.iter().zip(&lp.question.means) {
            let value = add(over_signals(&mean.value));
            means.push(AskedMean { text: text.clone(), value, undefined: add(over_signals(&mean.undefined)) });
        }
        let wanted_outputs = if options.outputs { lp.source.outputs().len() } else { 0 };
        let outputs = dag.outputs().iter().take(wanted_outputs);
        let outputs = outputs.map(|(name, lit)| (name.to_owned(), add(vec![(lit, Rational::ONE)]))).collect();

        let mut fault = None;
        if lp.source.holds_program() {
            let (watcher, faults) = lp.source.fault_signal(context)?;
            let mut builder = Builder::extending(&dag, usize::MAX);
            let images = builder.append(&watcher, dag.inputs().lits());
            fault = Some(add(vec![(faults.through(&images), Rational::ONE)]));
            question.circuit = Arc::new(builder.finish()?);
        }
        Ok(Self { question, sums, means, outputs, fault, is_program: lp.source.is_program() })
    }
}
