//! What the columns are called in an explanation.

use std::collections::HashSet;

use circ2lp_encode::{CircuitLp, Formulation};
use circ2lp_lp::Column;

use crate::phrase::{Phrase, name, printable};

const LONGEST: usize = 60;

/// A distinct label for each of `columns`: its net's name, or `g7` for the seventh gate.
/// The LP file's `g~7` would read as a negation.
pub(crate) fn labels(lp: &CircuitLp, columns: &[Column]) -> Vec<String> {
    let inputs = lp.inputs();
    let nets: HashSet<&str> = inputs.iter().copied().chain(lp.nets().map(|(net, _)| net)).collect();
    let outputs: HashSet<&str> = lp.outputs().into_iter().map(|(output, _)| output).collect();
    let label = |&column: &Column| match lp.net_name(column) {
        Some(net) => shortened(net, column),
        None => {
            let mut label = format!("g{}", column as usize + 1 - inputs.len());
            while nets.contains(label.as_str()) || outputs.contains(label.as_str()) {
                label.push('\'');
            }
            label
        }
    };
    columns.iter().map(label).collect()
}

/// A name that is safe to print and of a size to read. If its middle is cut out, `unique` keeps it apart.
pub(crate) fn shortened(net: &str, unique: Column) -> String {
    const KEPT: usize = 25;
    if net.len() <= LONGEST {
        return printable(net);
    }
    let (head, tail) = (net.floor_char_boundary(KEPT), net.ceil_char_boundary(net.len() - KEPT));
    printable(&format!("{}..{unique}..{}", &net[..head], &net[tail..]))
}

/// A label as it stands in a formula: in quotes if it could pass for a number or an expression.
pub(crate) fn variable(label: &str) -> Phrase {
    let is_word = label.starts_with(|first: char| first.is_alphabetic() || "_$".contains(first))
        && label.chars().all(|letter| letter.is_alphanumeric() || "_$[].@',".contains(letter));
    if is_word { name(label) } else { name(&format!("\"{label}\"")) }
}
