//! Half and full adders: the [`Families`] that hold the parity of their leaves.

use circ2lp_circuit::{Lit, Node};

use crate::families::products;
use crate::{Families, Leaves, Member, TernaryCut, Word};

/// The truth tables of the XOR of two leaves, and of three.
const PARITIES: [u8; 2] = [0x66, 0x96];

/// Two gates over the same two or three leaves.
#[derive(Clone, Copy, Debug)]
pub struct Adder {
    /// What is added.
    pub leaves: Leaves<3>,
    /// The parity of the leaves.
    pub sum: Lit,
    /// Their AND or their majority, where it and each leaf may be negated.
    pub carry: Node,
}

/// Pairs up some gates, each given with one or more of its cuts. No gate is in two adders.
pub fn find_adders(gates: impl Iterator<Item = (Node, TernaryCut)>, node_count: usize) -> Vec<Adder> {
    let [half, full] = PARITIES.map(products);
    let parts = gates.filter(|(_, cut)| products(cut.table) == if cut.width() == 3 { full } else { half });
    let is_parity = |table: u8| PARITIES.contains(&table.negated_if(table.at(0)));
    let mut adders = Vec::new();
    let mut is_taken = vec![false; node_count];
    for family in Families::new(parts.map(|(node, cut)| Member::new(node, cut, cut.table)).collect()).iter() {
        let free = family.iter().filter(|member| !is_taken[member.node.index()]);
        let sum = free.clone().filter(|member| is_parity(member.key)).min_by_key(|member| member.node);
        let carry = free.filter(|member| !is_parity(member.key)).min_by_key(|member| member.node);
        if let (Some(sum), Some(carry)) = (sum, carry) {
            is_taken[sum.node.index()] = true;
            is_taken[carry.node.index()] = true;
            adders.push(Adder { leaves: sum.leaves, sum: sum.node.lit() ^ sum.key.at(0), carry: carry.node });
        }
    }
    adders
}
