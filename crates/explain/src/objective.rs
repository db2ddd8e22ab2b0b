//! The last section of an explanation: how the objective picks the input's vertex.

use circ2lp_lp::Rational;

use crate::document::Block;
use crate::phrase::{Phrase, math, name, prose, sum};

/// `values` has one entry for each column, the inputs first; `w` is a column and its name.
pub(crate) fn conclusion(
    inputs: Vec<Phrase>,
    outputs: Phrase,
    w: Option<(usize, Phrase)>,
    values: Option<&[bool]>,
    d: &Rational,
) -> Vec<Block> {
    let mut paragraphs = Vec::new();
    if let Some(values) = values {
        let m = values[..inputs.len()].iter().filter(|&&value| value).count();
        let mut objective = sum(values.iter().map(|&value| if value { 1 } else { -1 }).zip(inputs));
        let mut verdict = prose(format!("The inputs' terms reach their largest sum, m = {m}, only at this input. "));
        match w.filter(|_| !d.is_zero()) {
            None => verdict = verdict + prose("So that vertex is the one optimum, and ") + math(format!("z* = {m}")),
            Some((column, w)) => {
                objective = objective + math(format!(" + {d}·")) + w;
                verdict = verdict + weighted_verdict(m, values[column], d);
            }
        }
        paragraphs
            .push(prose("Once the inputs are fixed, the rows leave one point. Its outputs: ") + outputs + prose("."));
        paragraphs.push(prose("In place of fixing them, maximise ") + objective + prose("."));
        paragraphs.push(verdict + prose("."));
    } else {
        paragraphs.push(
            prose("By induction, each 0/1 input forces every variable, and so extends to one vertex. Outputs: ")
                + outputs
                + prose("."),
        );
        paragraphs.push(
            prose("To reach that vertex, maximise ")
                + math("c·x + d·w")
                + prose(", where c is 1 for an input that is 1, and ")
                + math("−1")
                + prose(" for an input that is 0. Add ")
                + name("--input")
                + prose(" to see which rows force each value."),
        );
    }
    [Block::Heading(prose("The optimum"))].into_iter().chain(paragraphs.into_iter().map(Block::Paragraph)).collect()
}

fn weighted_verdict(m: usize, is_yes: bool, d: &Rational) -> Phrase {
    if is_yes {
        let optimum = Rational::from(m) + d;
        return prose("The answer is \"yes\", so that vertex is the one optimum, and ")
            + math(format!("z* = m + d = {optimum}"));
    }
    prose("The answer is \"no\", so ")
        + math("z* < m + d")
        + prose(", and ")
        + math(format!("z* = m = {m}"))
        + prose(" provided that d is at most the threshold that ")
        + name("circ2lp polytope d0")
        + prose(" finds")
}
