//! An LP's question put to the user's own gates, which is how the engines and the clause formats take it.

use circ2lp_circuit::Lit;
use circ2lp_lp::{Rational, Sense};
use circ2lp_question::{Condition, Question, Rule};
use circ2lp_source::Context;

use super::{Lp, steering_weight};
use crate::Result;
use crate::question::{NetRow, named_lits};

impl Lp {
    /// It is made from the source and not from the rows, so a proof about it holds under any encoding.
    pub(crate) fn question(&self, context: &Context) -> Result<Question> {
        let dag = self.source.dag(context)?;
        // The direct method always has a fault bit, which unrolling leaves out where it is 0.
        let nets = self.question.nets.find_in(named_lits(&dag));
        let nets: Vec<Lit> = nets.into_iter().map(|lit| lit.unwrap_or(Lit::FALSE)).collect();

        let mut conditions = Vec::new();
        for asked in &self.question.conditions {
            let condition = |rule| Condition { text: asked.text.clone(), rule };
            match asked.rows.iter().map(|row| required_lit(row, &nets)).collect() {
                Some(lits) => conditions.push(condition(Rule::All(lits))),
                None => conditions.extend(asked.rows.iter().map(|row| condition(linear(row, &nets)))),
            }
        }

        let mut objective: Vec<(Lit, Rational)> =
            self.question.weights.iter().map(|(net, weight)| (nets[*net], weight.clone())).collect();
        objective.push((Lit::TRUE, self.question.constant.clone()));
        if let Some(input) = &self.input {
            let bits = dag.inputs().lits().iter().copied().zip(input.iter().by_vals());
            if self.has_fixed_inputs() {
                let rule = Rule::All(bits.map(|(lit, bit)| lit ^ !bit).collect());
                conditions.push(Condition { text: "the values of --input".to_owned(), rule });
            } else {
                objective.extend(bits.map(|(lit, bit)| (lit, steering_weight(bit))));
            }
            if let Some(&w) = self.output.and_then(|(position, _)| dag.outputs().lits().get(position)) {
                objective.push((w, self.weight.clone()));
            }
        }
        objective.retain(|(_, weight)| !weight.is_zero());
        Ok(Question { circuit: dag, conditions, goal: self.objective.goal, objective })
    }
}

/// The signal that must be 1, if the row says no more than that.
fn required_lit(row: &NetRow, nets: &[Lit]) -> Option<Lit> {
    match (&row.terms[..], row.sense) {
        (&[(net, _)], Sense::Equal) if row.rhs == 0 => Some(!nets[net]),
        (&[(net, coefficient)], Sense::Equal) if row.rhs == i64::from(coefficient) => Some(nets[net]),
        _ => None,
    }
}

fn linear(row: &NetRow, nets: &[Lit]) -> Rule {
    let terms = row.terms.iter().map(|&(net, coefficient)| (nets[net], coefficient.into()));
    Rule::Linear { terms: terms.collect(), sense: row.sense, rhs: row.rhs.into() }
}
