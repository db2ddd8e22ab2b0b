//! Cuts of up to three leaves, packed tightly enough to keep those of every gate.
//!
//! They have an enumeration of their own: through [`crate::SmallCuts`], compiling a simulator takes a tenth longer.

use circ2lp_circuit::{Circuit, Gate, Lit, Node};

use crate::{SmallCut, Word};

/// The truth tables of three variables themselves.
pub const TERNARY_VARIABLES: [u8; 3] = [0xaa, 0xcc, 0xf0];

/// The truth table of `table` applied to three others.
#[inline]
pub fn compose(table: u8, [a, b, c]: [u8; 3]) -> u8 {
    let choose = |select: u8, one: u8, zero: u8| select & one | !select & zero;
    let of_a = |point: usize| choose(a, u8::splat(table.at(point + 1)), u8::splat(table.at(point)));
    choose(c, choose(b, of_a(6), of_a(4)), choose(b, of_a(2), of_a(0)))
}

/// A node as a function of at most three others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TernaryCut {
    /// In order, filled up with the constant.
    pub leaves: [Node; 3],
    /// The truth table, where variable `i` is leaf `i`.
    pub table: u8,
}

impl TernaryCut {
    /// From a cut of at most three leaves.
    #[inline]
    pub fn new(cut: &SmallCut) -> Self {
        let mut leaves = [Node::CONSTANT; 3];
        for (place, leaf) in cut.leaves().enumerate() {
            leaves[place] = leaf;
        }
        Self { leaves, table: cut.truth as u8 }
    }

    #[inline]
    fn trivial(node: Node) -> Self {
        let table = if node == Node::CONSTANT { 0 } else { TERNARY_VARIABLES[0] };
        Self { leaves: [node, Node::CONSTANT, Node::CONSTANT], table }
    }

    /// The table over `leaves`, which include this cut's own.
    #[inline]
    fn table_over(&self, leaves: &[Node; 3]) -> u8 {
        let variable = |leaf| leaves.iter().position(|&other| other == leaf).map_or(0, |at| TERNARY_VARIABLES[at]);
        compose(self.table, self.leaves.map(variable))
    }

    /// The number of leaves.
    #[inline]
    pub fn width(&self) -> usize {
        self.leaves.iter().filter(|&&leaf| leaf != Node::CONSTANT).count()
    }
}

/// The cuts of a whole circuit. A cut's function may ignore a leaf.
pub struct TernaryCuts {
    all: Vec<TernaryCut>,
    /// Where each node's cuts start in `all`, and where the last one's end.
    starts: Vec<usize>,
}

impl TernaryCuts {
    /// For the gates that `roots` depend on. `None` once `must_stop`, which is asked now and then, says so.
    pub fn new(
        circuit: &Circuit,
        roots: impl IntoIterator<Item = Lit>,
        cuts_per_gate: usize,
        must_stop: impl Fn() -> bool,
    ) -> Option<Self> {
        let cone = circuit.cone(roots);
        let mut found = Vec::new();
        let mut cuts = Self { all: Vec::new(), starts: vec![0; circuit.inputs().len() + 2] };
        for (node, gate) in circuit.gate_nodes() {
            if node.index().is_multiple_of(1 << 14) && must_stop() {
                return None;
            }
            if cone[node.index()] {
                cuts.join(gate, &mut found);
                cuts.all.extend(found.iter().take(cuts_per_gate));
            }
            cuts.starts.push(cuts.all.len());
        }
        Some(cuts)
    }

    /// A gate's cuts, the narrowest first. An input has none.
    #[inline]
    pub fn of(&self, node: Node) -> &[TernaryCut] {
        &self.all[self.starts[node.index()]..self.starts[node.index() + 1]]
    }

    #[inline]
    fn join(&self, gate: Gate, found: &mut Vec<TernaryCut>) {
        let ([a, b], negated) = gate.as_and();
        let choices = |node: Node| [TernaryCut::trivial(node)].into_iter().chain(self.of(node).iter().copied());
        found.clear();
        for left in choices(a.node()) {
            for right in choices(b.node()) {
                let Some(leaves) = union(left.leaves, right.leaves) else { continue };
                if found.iter().any(|known| is_subset(&known.leaves, &leaves)) {
                    continue;
                }
                let and = left.table_over(&leaves).negated_if(a.is_negated())
                    & right.table_over(&leaves).negated_if(b.is_negated());
                found.retain(|known| !is_subset(&leaves, &known.leaves));
                found.push(TernaryCut { leaves, table: and.negated_if(negated) });
            }
        }
        found.sort_by_key(TernaryCut::width);
    }
}

#[inline]
fn is_subset(part: &[Node; 3], whole: &[Node; 3]) -> bool {
    part.iter().all(|leaf| *leaf == Node::CONSTANT || whole.contains(leaf))
}

/// The leaves of both, if there are at most three.
#[inline]
fn union(left: [Node; 3], right: [Node; 3]) -> Option<[Node; 3]> {
    // One less than the constant is more than any node.
    let head =
        |leaves: &[Node; 3], taken: usize| leaves.get(taken).map_or(0, |leaf| leaf.index() as u32).wrapping_sub(1);
    let (mut from_left, mut from_right) = (0, 0);
    let [a, b, c, fourth] = [(); 4].map(|()| {
        let (l, r) = (head(&left, from_left), head(&right, from_right));
        from_left += usize::from(l <= r);
        from_right += usize::from(r <= l);
        Node::new(l.min(r).wrapping_add(1) as usize)
    });
    (fourth == Node::CONSTANT).then_some([a, b, c])
}
