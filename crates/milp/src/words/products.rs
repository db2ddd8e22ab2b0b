//! ANDs that share a signal, as a word that the signal selects. Rows of a multiplier, conditional additions and
//! multiplexers all look so.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use circ2lp_circuit::{Circuit, Lit, Node};
use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::{Words, conjuncts};
use crate::{Form, power};

/// `factor` times one of two sums.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    /// The node that chooses.
    pub selector: Node,
    /// The sums for its values 0 and 1. Their weights have no common factor, and the last is positive.
    pub branches: [Form; 2],
    /// What it is as a sum of nodes, without the factor.
    pub meaning: Form,
    /// The weight of the whole.
    pub factor: IBig,
}

/// Splits a form into selections, whose weights span at most `widest` bits, and the rest.
pub fn selections(words: &Words, form: &Form, widest: usize) -> (Vec<Selection>, Form) {
    let circuit = words.circuit();
    let mut readers: BTreeMap<Node, Vec<Node>> = BTreeMap::new();
    for &node in form.terms.keys() {
        for fanin in circuit.gate(node).into_iter().flat_map(|gate| gate.fanins) {
            readers.entry(fanin.node()).or_default().push(node);
        }
    }
    let mut queue: BinaryHeap<_> = readers.iter().map(|(&node, gates)| (gates.len(), Reverse(node))).collect();
    let (mut found, mut rest) = (Vec::new(), form.clone());
    while let Some((count, Reverse(selector))) = queue.pop().filter(|&(count, _)| count >= 3) {
        let weighted = |gate: &Node| Some((rest.terms.get(gate)?.abs(), *gate));
        let mut members: Vec<(IBig, Node)> = readers[&selector].iter().filter_map(weighted).collect();
        if members.len() < count {
            queue.push((members.len(), Reverse(selector)));
            continue;
        }
        members.sort();
        let mut left = &members[..];
        while let Some((lightest, _)) = left.first() {
            let limb;
            (limb, left) = left.split_at(left.partition_point(|(weight, _)| *weight < lightest << widest));
            if is_word(limb) && fits_a_column(limb, widest) {
                let mut selection = take_selection(circuit, selector, limb, &mut rest);
                take_high_bits(words, &mut selection, &mut rest, widest);
                found.push(selection);
            }
        }
    }
    (found, rest)
}

/// Whether three of the rising weights double in turn. With other weights, a column for each AND is tighter.
fn is_word(members: &[(IBig, Node)]) -> bool {
    let has = |weight: IBig| members.binary_search_by(|(other, _)| other.cmp(&weight)).is_ok();
    members.iter().any(|(weight, _)| has(weight << 1) && has(weight << 2))
}

/// Whether the weights, over their common factor, add up to no more than a few words of `widest` bits.
fn fits_a_column(members: &[(IBig, Node)], widest: usize) -> bool {
    const MOST_WORDS: u8 = 8;
    let sum = Form::weighted(members.iter().map(|(weight, node)| (node.lit(), weight.clone())));
    sum.range_on_bits().high <= power(widest) * MOST_WORDS * IBig::from(sum.common_factor())
}

fn take_selection(circuit: &Circuit, selector: Node, members: &[(IBig, Node)], rest: &mut Form) -> Selection {
    let mut branches = [Form::default(), Form::default()];
    let mut taken = Form::default();
    for (_, node) in members {
        let ([a, b], is_or) = circuit.gate(*node).expect("a member is a gate").as_and();
        let weight = if is_or { -&rest.terms[node] } else { rest.terms[node].clone() };
        taken.add_lit(node.lit() ^ is_or, weight.clone());
        let (select, data): (Lit, Lit) = if a.node() == selector { (a, b) } else { (b, a) };
        branches[usize::from(!select.is_negated())].add_lit(data, weight);
    }
    // A constant in a branch is linear in the selector.
    for (branch, select) in branches.iter_mut().zip([!selector.lit(), selector.lit()]) {
        taken.add_lit(select, -std::mem::take(&mut branch.constant));
    }
    rest.add(&taken, &IBig::NEG_ONE);
    let last = branches.iter().flat_map(|branch| branch.terms.values()).next_back();
    let factor = last.map_or(IBig::ONE, |weight| weight.signum() * IBig::from(taken.common_factor()));
    Selection { selector, branches: branches.map(|branch| branch.over(&factor)), meaning: taken.over(&factor), factor }
}

/// Where the wider of two words is chosen, its high bits pass no gate: they are 0 wherever the other is chosen.
fn take_high_bits(words: &Words, selection: &mut Selection, rest: &mut Form, widest: usize) {
    for value in [false, true] {
        for implied in implied_by(words.circuit(), selection.selector.lit() ^ !value) {
            let bit = Form::of(!implied);
            let spelled = if rest.terms.contains_key(&implied.node()) { bit.clone() } else { words.normal(&bit).form };
            let Some((node, own)) = spelled.terms.last_key_value() else { continue };
            let Some(total) = rest.terms.get(node) else { continue };
            let weight = total / own / &selection.factor;
            let branch = &mut selection.branches[usize::from(!value)];
            let is_higher = branch.terms.values().all(|lower| lower.abs() < (&weight).abs());
            let is_whole = &weight * own * &selection.factor == *total;
            if is_whole && is_higher && (&weight).abs() < power(widest) {
                branch.add(&bit, &weight);
                selection.meaning.add(&bit, &weight);
                rest.add(&spelled, &-(weight * &selection.factor));
            }
        }
    }
}

/// Some signals that are 1 wherever this one is, because it is their AND; the earliest first.
pub fn implied_by(circuit: &Circuit, lit: Lit) -> Vec<Lit> {
    const MOST: usize = 16;
    let (mut implied, mut open) = (Vec::new(), vec![lit]);
    while let Some(lit) = open.pop().filter(|_| implied.len() < MOST) {
        if let Some(fanins) = conjuncts(circuit, lit) {
            implied.extend(fanins);
            open.extend(fanins);
        }
    }
    implied.sort_unstable();
    implied
}
