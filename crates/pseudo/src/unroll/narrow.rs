//! What a jump's condition says about the variables in it: after `if i < n`, `a[i]` needs no check.

use circ2lp_words::Bounded;

use super::store::Store;
use crate::code::{Action, Code, Node, Term};
use crate::interval::Interval;
use crate::operator::Operator;
use crate::symbolic::Value;

/// For each jump, a term and the value that it has if the jump is taken. The paper's language tests with `c = (i = n)` and then
/// `if c`, so there it is the term of the assignment.
pub fn lessons(code: &Code) -> Vec<Option<(&Term, bool)>> {
    let mut is_target = vec![false; code.operations.len() + 1];
    for operation in &code.operations {
        if let Action::Jump { target, .. } = operation.action {
            is_target[target] = true;
        }
    }
    let lesson = |position: usize| {
        let Action::Jump { condition, .. } = &code.operations[position].action else { return None };
        let (condition, holds) = condition.as_negation().map_or((condition, true), |inner| (inner, false));
        let previous = position.checked_sub(1).filter(|_| !is_target[position]).map(|at| &code.operations[at].action);
        if let (Node::Read(tested), Some(Action::Assign(set, term))) = (&*condition.node, previous)
            && let Node::Binary(_, operands) = &*term.node
            && tested == set
            && set.indices.is_empty()
            && term.values.is_within(Interval::BIT)
            && code.variables[set.variable].values == Interval::BIT
            && operands.iter().all(|operand| {
                operand.as_constant().is_some() || scalar(operand).is_some_and(|read| read != set.variable)
            })
        {
            return Some((term, holds));
        }
        Some((condition, holds))
    };
    (0..code.operations.len()).map(lesson).collect()
}

/// Tightens the bounds in `store`, given that `condition` came out as `holds`.
pub fn learn(code: &Code, store: &mut Store, condition: &Term, holds: bool) {
    let Node::Binary(operator, [left, right]) = &*condition.node else { return };
    match (operator, holds) {
        (Operator::Xor, _) if right.as_constant() == Some(1) => learn(code, store, left, !holds),
        (Operator::And, true) | (Operator::Or, false) => {
            [left, right].into_iter().for_each(|part| learn(code, store, part, holds))
        }
        (Operator::Less, true) | (Operator::AtLeast, false) => order(code, store, left, right, 1),
        (Operator::AtMost, true) | (Operator::Greater, false) => order(code, store, left, right, 0),
        (Operator::Greater, true) | (Operator::AtMost, false) => order(code, store, right, left, 1),
        (Operator::AtLeast, true) | (Operator::Less, false) => order(code, store, right, left, 0),
        (Operator::Equal, true) | (Operator::Unequal, false) => {
            order(code, store, left, right, 0);
            order(code, store, right, left, 0);
        }
        (Operator::Unequal, true) | (Operator::Equal, false) => {
            for (a, b) in [(left, right), (right, left)] {
                if bounds(code, store, a).high <= bounds(code, store, b).low {
                    order(code, store, a, b, 1);
                }
            }
        }
        _ => {}
    }
}

/// Records that `lower + gap <= upper`.
fn order(code: &Code, store: &mut Store, lower: &Term, upper: &Term, gap: i128) {
    let limits =
        [Interval::up_to(bounds(code, store, upper).high - gap), Interval::from(bounds(code, store, lower).low + gap)];
    for (term, limit) in [lower, upper].into_iter().zip(limits) {
        if let Some(cell) = scalar(term).map(|variable| code.variables[variable].first_cell)
            && let old @ Value::Word(_) = store.get(cell)
            && let Some(values) = old.values().meet(limit).filter(|&values| values != old.values())
        {
            store.set(cell, old.rebounded(values));
        }
    }
}

fn bounds(code: &Code, store: &Store, term: &Term) -> Interval {
    scalar(term).map_or(term.values, |variable| store.get(code.variables[variable].first_cell).values())
}

fn scalar(term: &Term) -> Option<usize> {
    match &*term.node {
        Node::Read(place) if place.indices.is_empty() => Some(place.variable),
        _ => None,
    }
}
