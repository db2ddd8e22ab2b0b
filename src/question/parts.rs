//! The question's own words, with their values in an answer.

use circ2lp_lp::Rational;
use circ2lp_source::Source;
use serde::Serialize;

use super::ParsedQuestion;
use super::expression::Expression;
use crate::Number;

/// No more parts of one expression are shown.
const MOST_PARTS: usize = 16;

/// A piece of a condition or of the objective, and its value in the answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Part {
    /// As it was typed, on one line.
    pub text: String,
    /// 1 for a condition that holds. `None` if it has none, as a division by 0 that was skipped.
    pub value: Option<Number>,
}

pub(super) fn text(source: &Source, expression: &Expression) -> String {
    let text = source.text()[expression.span.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
    match expression.cycle {
        Some(cycle) => format!("{text} in cycle {cycle}"),
        None => text,
    }
}

impl ParsedQuestion {
    /// The objective and each condition, each followed by what it is made of. `net` gives the nets' values.
    pub(crate) fn parts(&self, net: &dyn Fn(usize) -> Option<bool>) -> Vec<Part> {
        let objective = self.objective.iter().map(|(source, expression)| (source, expression));
        let conditions =
            self.required.iter().flat_map(|(source, all)| all.conjuncts().into_iter().map(move |one| (source, one)));
        let (mut parts, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        for (source, whole) in objective.chain(conditions) {
            let (mut pending, limit) = (vec![whole], parts.len() + MOST_PARTS);
            while let Some(expression) = pending.pop().filter(|_| parts.len() < limit) {
                let text = text(source, expression);
                if expression.cycle.is_none() && !expression.is_constant() && seen.insert(text.clone()) {
                    parts.push(Part { text, value: expression.evaluate(net).map(Number) });
                    pending.extend(expression.operands().into_iter().rev());
                }
            }
        }
        parts
    }

    /// Where the expressions, computed on numbers, contradict an answer that their gates and rows gave.
    pub(crate) fn contradiction(&self, net: &dyn Fn(usize) -> Option<bool>) -> Option<String> {
        for (source, condition) in &self.required {
            if condition.evaluate(net) != Some(Rational::ONE) {
                return Some(format!("`{}` does not hold", text(source, condition)));
            }
        }
        let (source, objective) = self.objective.as_ref()?;
        let set = self.weights.iter().filter(|&&(position, _)| net(position) == Some(true));
        let by_weights = set.fold(self.constant.clone(), |sum, (_, weight)| sum + weight);
        let differs = objective.evaluate(net).as_ref() != Some(&by_weights);
        differs.then(|| format!("`{}` is not {by_weights}", text(source, objective)))
    }
}
