//! The last section of an explanation: how the objective picks the input's vertex.

use circ2lp_lp::Rational;

use crate::document::Block;
use crate::phrase::{Phrase, math, name, prose, sum};
use crate::walk::Example;

/// `values` has one entry for each column, the inputs first; `w` is a column and its name.
pub(crate) fn conclusion(
    inputs: Vec<Phrase>,
    outputs: Phrase,
    w: Option<(usize, Phrase)>,
    values: Option<&[bool]>,
    Example { d, fix, .. }: &Example<'_>,
) -> Vec<Block> {
    let paragraphs = match values {
        None => in_general(outputs),
        Some(values) => {
            let point =
                prose("Once the inputs are fixed, the rows leave one point. Its outputs: ") + outputs + prose(".");
            let w = w.filter(|_| !d.is_zero()).map(|(column, name)| (name, values[column]));
            [vec![point], if *fix { by_bounds() } else { by_objective(inputs, values, w, d) }].concat()
        }
    };
    [Block::Heading(prose("The optimum"))].into_iter().chain(paragraphs.into_iter().map(Block::Paragraph)).collect()
}

fn in_general(outputs: Phrase) -> Vec<Phrase> {
    vec![
        prose("By induction, each 0/1 input forces every variable, and so extends to one vertex. Outputs: ")
            + outputs
            + prose("."),
        prose("To reach that vertex, maximise ")
            + math("c·x + d·w")
            + prose(", where c is 1 for an input that is 1, and ")
            + math("−1")
            + prose(" for an input that is 0. Add ")
            + name("--input")
            + prose(" to see which rows force each value."),
    ]
}

fn by_bounds() -> Vec<Phrase> {
    vec![prose("In Valiant's form the inputs' bounds fix them, so that point is the optimum of any objective.")]
}

/// `w` is its name and value, if it is in the objective.
fn by_objective(inputs: Vec<Phrase>, values: &[bool], w: Option<(Phrase, bool)>, d: &Rational) -> Vec<Phrase> {
    let m = values[..inputs.len()].iter().filter(|&&value| value).count();
    let steering = sum(values.iter().map(|&value| if value { 1 } else { -1 }).zip(inputs));
    let (objective, verdict) = match w {
        None => (steering, prose("So that vertex is the one optimum, and ") + math(format!("z* = {m}"))),
        Some((w, is_yes)) => (steering + math(format!(" + {d}·")) + w, weighted_verdict(m, is_yes, d)),
    };
    let largest = prose("The inputs' terms reach their largest sum, ")
        + math(format!("m = {m}"))
        + prose(", only at this input. ");
    vec![prose("In place of fixing them, maximise ") + objective + prose("."), largest + verdict + prose(".")]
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
