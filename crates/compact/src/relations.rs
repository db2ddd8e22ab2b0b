//! Equations between the gates of a family, such as an adder's sum and carry. Each takes one row.

use std::cmp::Reverse;

use bitvec::prelude::BitVec;
use circ2lp_aig::{Cones, Families, Member, Polynomial, SmallCut, SmallCuts, TernaryCut, TruthTable, fanout_counts};
use circ2lp_circuit::{Circuit, Node};

use crate::MAX_VOLUME;
use crate::block::{Block, Definition, cube_cover};

/// The most partners offered to a gate over one cut.
const MAX_PARTNERS: usize = 3;

/// The equations of a circuit, and an order in which they can be used.
pub struct Relations {
    /// The gates, each after its fan-ins and after the operands of its equations.
    pub order: Vec<Node>,
    /// One-row blocks, in the order of their roots.
    pub equations: Vec<Block>,
    /// For each node, its position in `order`, from 1; 0 for an input.
    pub ranks: Vec<u32>,
    /// The gates that save a dearer one its cubes, such as carries; once for each.
    pub savers: Vec<Node>,
}

/// First in a family is the gate with the fewest cubes, and of those the one most likely to have a column anyway.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Price {
    cubes: u8,
    fanouts: Reverse<u32>,
}

impl Relations {
    pub fn of(circuit: &Circuit) -> Self {
        let families = families(circuit);
        let mut wishes = Vec::new();
        for family in families.iter() {
            let dearer = family.iter().filter(|member| member.key.cubes > family[0].key.cubes);
            wishes.extend(dearer.map(|member| (member.node, family[0].node)));
        }
        let savers = wishes.iter().map(|wish| wish.1).collect();
        let order = cheapest_first(circuit, wishes);
        let mut ranks = vec![0; circuit.node_count()];
        for (node, rank) in order.iter().zip(1..) {
            ranks[node.index()] = rank;
        }

        let mut cones = Cones::new(circuit, MAX_VOLUME);
        let mut equations = Vec::new();
        for family in families.iter() {
            for member in family {
                let partners = family.iter().take(MAX_PARTNERS);
                let earlier = partners.filter(|partner| ranks[partner.node.index()] < ranks[member.node.index()]);
                equations.extend(earlier.filter_map(|partner| equation(&mut cones, member, partner.node)));
            }
        }
        equations.sort_by_cached_key(|block| ranks[block.root.index()]);
        Self { order, equations, ranks, savers }
    }
}

fn families(circuit: &Circuit) -> Families<Price> {
    let mut fanouts = fanout_counts(circuit);
    // An output is sure of its column, so it counts twice.
    for output in circuit.outputs().lits() {
        fanouts[output.node().index()] += 1;
    }
    // Two gates that both read a leaf through its only fan-out have a nearer cut in common.
    let is_shared = |cut: &&SmallCut| cut.width() > 1 && cut.leaves().all(|leaf| fanouts[leaf.index()] > 1);
    let mut cuts = SmallCuts::<3>::new(circuit.node_count());
    let mut cube_counts = [None; 256];
    let mut members = Vec::new();
    for (node, gate) in circuit.gate_nodes() {
        cuts.find(gate);
        for cut in cuts.assign(node).iter().filter(is_shared) {
            let TruthTable([word]) = cut.table();
            let count_cubes = || cube_cover(TruthTable([word; 4])).iter().map(|cubes| cubes.len() as u8).sum();
            let cubes = *cube_counts[usize::from(word as u8)].get_or_insert_with(count_cubes);
            members.push(Member::new(
                node,
                TernaryCut::new(cut),
                Price { cubes, fanouts: Reverse(fanouts[node.index()]) },
            ));
        }
    }
    Families::new(members)
}

/// Works from the gates themselves, so that the equation is provable over these very leaves.
fn equation(cones: &mut Cones<'_, 1>, member: &Member<Price>, partner: Node) -> Option<Block> {
    let mut polynomial = |node| Some(Polynomial::of(cones.truth(node, &member.leaves)?.0[0] as u8));
    let (own, other) = (polynomial(member.node)?, polynomial(partner)?);
    let (own_factor, other_factor) = (own.common_factor()?, other.common_factor()?);
    let divisor = own_factor.abs().min(other_factor.abs()) * other_factor.signum();
    let (factor, weight) = (other_factor / divisor, own_factor / divisor);
    let rest = |subset: usize| factor * own.0[subset] - weight * other.0[subset];
    if Polynomial::PRODUCTS.iter().any(|&subset| rest(subset) != 0) {
        return None;
    }
    let linear = member.leaves.iter().enumerate().map(|(variable, &leaf)| (rest(1 << variable), leaf));
    let terms = linear.filter(|term| term.0 != 0).chain([(weight, partner)]).collect();
    let definition = Definition::Equation { factor, constant: rest(0), terms };
    Some(Block { root: member.node, leaves: member.leaves[..].into(), definition })
}

/// A topological order that, where it can, puts the second gate of each wish before the first:
/// a carry and an equation take 7 rows, but a sum and an equation take 9.
fn cheapest_first(circuit: &Circuit, mut wishes: Vec<(Node, Node)>) -> Vec<Node> {
    wishes.sort_unstable();
    let mut wishes = wishes.into_iter().peekable();

    let mut placed: BitVec = (0..circuit.node_count()).map(|index| circuit.gate(Node::new(index)).is_none()).collect();
    let mut order = Vec::with_capacity(circuit.gates().len());
    let mut stack = Vec::new();
    for (node, _) in circuit.gate_nodes() {
        stack.push(node);
        while let Some((_, partner)) = wishes.next_if(|wish| wish.0 == node) {
            stack.push(partner);
        }
        while let Some(&top) = stack.last() {
            let fanins = circuit.gate(top).into_iter().flat_map(|gate| gate.fanins);
            if let Some(missing) = fanins.map(|fanin| fanin.node()).find(|fanin| !placed[fanin.index()]) {
                stack.push(missing);
                continue;
            }
            stack.pop();
            if !placed.replace(top.index(), true) {
                order.push(top);
            }
        }
    }
    order
}
