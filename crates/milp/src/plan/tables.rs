//! Much logic over few signals is a table, however it was typed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

use circ2lp_aig::variable_word;
use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_hull::{Description, Effort, Form as Shape, Hulls, PointSet};
use circ2lp_source::Result;
use hashbrown::{HashMap, HashSet};

use super::{Planner, Table};

/// The most columns for which inequalities are sought. A wider table gets clauses.
const MOST_COLUMNS: usize = 12;

/// The most inputs of a wider table, which must have [`FEWEST_WIDE_GATES`].
const MOST_INPUTS: usize = 16;
const FEWEST_WIDE_GATES: usize = 2000;

/// A cone over inner signals is given up at so many gates, or so many open ends.
const MOST_GATES: usize = 3000;
const MOST_ENDS: usize = 400;

/// With so many gates for each leaf, a function is worth inequalities that are not its hull. Those of a function of
/// more leaves are too weak, and slow to find.
const DENSE: usize = 10;
const MOST_FUNCTION_LEAVES: usize = 8;

/// How many kinds of table get the long search, and how many tables are described at all.
const MOST_THOROUGH: usize = 4;
const MOST_DESCRIBED: usize = 400;

/// The gates that may be visited, or simulated on 64 points, in all.
const MOST_WORK: usize = 60_000_000;
const WORK_PER_VISIT: usize = 16;

pub struct Tables {
    /// For each node, the inputs in its cone, if they are few.
    supports: Vec<Option<Rc<[Node]>>>,
    hulls: Hulls,
    described: HashMap<PointSet, Arc<Description>>,
    /// The columns and points of the tables that got the long search.
    thorough: HashSet<(usize, usize)>,
    /// The tables found so far, by their leaves, with their gates.
    found: BTreeMap<Vec<Node>, Vec<(Table, Vec<Node>)>>,
    work: usize,
}

/// The gates between a root and a few leaves, both in rising order.
struct Cone {
    leaves: Vec<Node>,
    gates: Vec<Node>,
}

impl Tables {
    pub fn new(circuit: &Circuit) -> Self {
        let mut supports: Vec<Option<Rc<[Node]>>> = vec![Some(Rc::from([]))];
        supports.extend(circuit.inputs().lits().iter().map(|input| Some(Rc::from([input.node()]))));
        for gate in circuit.gates() {
            let [a, b] = gate.fanins.map(|fanin| supports[fanin.node().index()].as_ref());
            let union = a.zip(b).and_then(|(a, b)| {
                let mut union = [&a[..], &b[..]].concat();
                union.sort_unstable();
                union.dedup();
                let same = [a, b].into_iter().find(|own| own.len() == union.len()).cloned();
                (union.len() <= MOST_INPUTS).then(|| same.unwrap_or_else(|| union.into()))
            });
            supports.push(union);
        }
        Self {
            supports,
            hulls: Hulls::default(),
            described: HashMap::new(),
            thorough: HashSet::new(),
            found: BTreeMap::new(),
            work: 0,
        }
    }
}

impl Planner<'_> {
    /// Defines a node by a table, if it is wanted and that takes fewer rows than its gates would.
    /// `conjuncts` are given where it must be 1, and could be split.
    pub(super) fn try_table(&mut self, node: Node, conjuncts: Option<[Lit; 2]>) -> Result<bool> {
        if !self.plan.wanted[node.index()] || self.tables.work > MOST_WORK {
            return Ok(false);
        }
        let Some(cone) = self.cone(node) else { return Ok(false) };
        let (width, is_relation) = (cone.leaves.len(), self.plan.known[node.index()].is_some());
        // Two relations that share only some of their signals are better apart.
        let mut spans = |part: &Lit| self.cone(part.node()).is_some_and(|part| part.leaves == cone.leaves);
        if conjuncts.is_some_and(|parts| !parts.iter().any(&mut spans)) {
            return Ok(false);
        }
        let fewest_gates = match width + usize::from(!is_relation) {
            ..=MOST_COLUMNS if is_relation => width + 2,
            ..=MOST_COLUMNS if width <= MOST_FUNCTION_LEAVES => 3 * width,
            _ if is_relation => FEWEST_WIDE_GATES,
            _ => usize::MAX,
        };
        if cone.gates.len() < fewest_gates {
            return Ok(false);
        }
        let is_dense = cone.gates.len() >= DENSE * width;
        let Some(table) = self.table(&cone, vec![node], is_dense && is_relation)? else { return Ok(false) };
        let is_tight = is_relation || is_dense || table.description.form == Shape::Hull;
        if !is_tight || table.description.rows.len() > 2 * cone.gates.len() {
            return Ok(false);
        }
        for &leaf in &cone.leaves {
            self.want(leaf);
        }
        self.tables.found.entry(cone.leaves).or_default().push((table, cone.gates));
        Ok(true)
    }

    /// Joins the tables of the same leaves into one, where that has a hull of fewer rows.
    pub(super) fn join_tables(&mut self) -> Result<()> {
        for (leaves, found) in std::mem::take(&mut self.tables.found) {
            let (mut tables, gates): (Vec<Table>, Vec<Vec<Node>>) = found.into_iter().unzip();
            let results: usize = tables.iter().map(|table| table.columns.len() - leaves.len()).sum();
            if tables.len() > 1 && leaves.len() + results <= MOST_COLUMNS {
                let gates: BTreeSet<Node> = gates.into_iter().flatten().collect();
                let roots = tables.iter().flat_map(|table| table.roots.clone()).collect();
                let joint = self.table(&Cone { leaves, gates: gates.into_iter().collect() }, roots, false)?;
                let apart: usize = tables.iter().map(|table| table.description.rows.len()).sum();
                let is_better =
                    |joint: &Description| (joint.form == Shape::Hull || results == 0) && joint.rows.len() <= apart;
                if let Some(joint) = joint.filter(|joint| is_better(&joint.description)) {
                    tables = vec![joint];
                }
            }
            self.plan.tables.append(&mut tables);
        }
        Ok(())
    }

    /// Opens the latest end of the cone again and again, and takes the cut with the most gates for its width.
    fn cone(&mut self, root: Node) -> Option<Cone> {
        let is_small = self.tables.supports[root.index()].is_some();
        let (mut ends, mut gates) = (BTreeSet::from([root]), Vec::new());
        let mut best: Option<(Vec<Node>, usize)> = None;
        while let Some(gate) = ends.last().and_then(|&latest| self.circuit.gate(latest)) {
            if !is_small && (gates.len() > MOST_GATES || ends.len() > MOST_ENDS) {
                break;
            }
            gates.extend(ends.pop_last());
            ends.extend(gate.fanins.map(Lit::node));
            let is_denser =
                |(leaves, volume): &(Vec<Node>, usize)| gates.len() * leaves.len().pow(2) >= volume * ends.len().pow(2);
            let widest = if gates.len() >= FEWEST_WIDE_GATES { MOST_INPUTS } else { MOST_COLUMNS };
            let is_worth_a_table = gates.len() >= ends.len() + 2 && (3..=widest).contains(&ends.len());
            if is_worth_a_table && best.as_ref().is_none_or(is_denser) {
                best = Some((ends.iter().copied().collect(), gates.len()));
            }
        }
        self.tables.work += WORK_PER_VISIT * gates.len();
        let (leaves, volume) = best?;
        Some(Cone { leaves, gates: gates[..volume].iter().rev().copied().collect() })
    }

    /// `None` once enough tables have been described.
    fn table(&mut self, cone: &Cone, roots: Vec<Node>, is_dense: bool) -> Result<Option<Table>> {
        let values = self.truth_tables(cone, &roots);
        let known = &self.plan.known;
        let open: Vec<usize> = (0..roots.len()).filter(|&place| known[roots[place].index()].is_none()).collect();
        let width = cone.leaves.len();
        let set = PointSet::from_fn(width + open.len(), |point| {
            let (row, mut given) =
                (point as usize & ((1 << width) - 1), (width..).map(|column| point >> column & 1 == 1));
            roots.iter().zip(&values).all(|(root, words)| {
                known[root.index()].or_else(|| given.next()) == Some(words[row / 64] >> (row % 64) & 1 == 1)
            })
        });
        let tables = &mut self.tables;
        if !tables.described.contains_key(&set) {
            let kind = (set.columns(), set.points().count());
            if is_dense && tables.thorough.len() < MOST_THOROUGH {
                tables.thorough.insert(kind);
            }
            if tables.described.len() >= MOST_DESCRIBED {
                return Ok(None);
            }
            let effort = if is_dense && tables.thorough.contains(&kind) { Effort::Full } else { Effort::Brief };
            tables.described.insert(set.clone(), tables.hulls.describe(&set, effort, self.context)?);
        }
        let columns = cone.leaves.iter().copied().chain(open.iter().map(|&place| roots[place])).collect();
        Ok(Some(Table { leaves: cone.leaves.clone(), roots, columns, description: tables.described[&set].clone() }))
    }

    /// Each root's values, 64 to a word.
    fn truth_tables(&mut self, Cone { leaves, gates }: &Cone, roots: &[Node]) -> Vec<Vec<u64>> {
        let places: HashMap<Node, usize> = leaves.iter().chain(gates).copied().zip(0..).collect();
        let local = |node: &Node| {
            let (fanins, negated) = self.circuit.gate(*node).expect("it is a gate").as_and();
            (fanins.map(|fanin| (places[&fanin.node()], fanin.is_negated())), negated)
        };
        let program: Vec<_> = gates.iter().map(local).collect();
        let word_count = (1_usize << leaves.len()).div_ceil(64);
        self.tables.work += word_count * gates.len();
        let mask = |negated: bool| if negated { u64::MAX } else { 0 };
        let (mut tables, mut values) = (vec![Vec::new(); roots.len()], Vec::new());
        for word in 0..word_count as u64 {
            values.clear();
            values.extend((0..leaves.len()).map(|variable| variable_word(variable, word)));
            for &([(a, not_a), (b, not_b)], negated) in &program {
                values.push((values[a] ^ mask(not_a)) & (values[b] ^ mask(not_b)) ^ mask(negated));
            }
            for (table, root) in tables.iter_mut().zip(roots) {
                table.push(values[places[root]]);
            }
        }
        tables
    }
}
