//! The rows of tables and of plain gates say what the gates compute.

use circ2lp_circuit::{Builder, GateKind, Lit, Node};
use circ2lp_lp::Matrix;
use circ2lp_sat::{Decision, Options, decide};
use circ2lp_source::Context;
use hashbrown::{HashMap, HashSet};

use super::{Step, Stop, bit_at, ensure, simulate};
use crate::Milp;

impl Milp {
    /// Tries every 0/1 point of every table. Gives the nodes that they define.
    pub(super) fn prove_tables(&self, context: &Context) -> Step<Vec<Node>> {
        let mut proved = HashSet::new();
        for table in &self.plan.tables {
            context.check()?;
            let values = simulate(self.subject.words.circuit(), &table.leaves, &table.roots)?;
            let place = |root: &Node| match table.columns.iter().position(|column| column == root) {
                Some(column) => Ok(column),
                None => Err(self.plan.known[root.index()]),
            };
            let places: Vec<_> = table.roots.iter().map(place).collect();
            if !proved.insert((std::sync::Arc::as_ptr(&table.description), values.clone(), places.clone())) {
                continue;
            }
            let rows = table.description.rows.iter();
            for point in 0..1_usize << table.columns.len() {
                context.poll(point)?;
                let is_run = places.iter().zip(&values).all(|(place, words)| {
                    let given = place.map_or_else(|known| known, |column| Some(point >> column & 1 == 1));
                    given == Some(bit_at(words, point % (1 << table.leaves.len())))
                });
                ensure(
                    is_run == rows.clone().all(|row| row.holds_at(point as u32)),
                    "a table's rows are not its gates",
                )?;
            }
        }
        Ok(self.plan.tables.iter().flat_map(|table| table.roots.iter().copied()).collect())
    }

    /// The compact encoding's own proof, and SAT for its merging of gates. Gives the nodes that it defines.
    pub(super) fn prove_cover(&self, context: &Context) -> Step<Vec<Node>> {
        let Some(covered) = &self.rows.covered else { return Ok(Vec::new()) };
        let flaw = covered.lp.find_flaw(&Matrix::of(&covered.lp), context)?;
        ensure(flaw.is_none(), "the rows of a gate do not force it")?;

        // No gate is shared here: sharing is the step under test.
        let mut builder = Builder::as_written(usize::MAX);
        let inputs: Vec<Lit> = covered.leaves.iter().map(|_| builder.input("")).collect();
        let after = builder.append(covered.lp.circuit(), &inputs);
        let mut before: HashMap<Node, Lit> = covered.leaves.iter().copied().zip(inputs).collect();
        for &node in &self.plan.plain {
            let gate = self.subject.words.circuit().gate(node).expect("it is a gate");
            let [a, b] = gate.fanins.map(|fanin| {
                self.plan.known[fanin.node().index()].map_or_else(|| before[&fanin.node()], Lit::constant)
                    ^ fanin.is_negated()
            });
            before.insert(node, builder.gate(gate.kind, a, b));
        }
        let pairs = covered.roots.iter().zip(covered.lp.circuit().outputs().lits());
        let mut differences: Vec<Lit> = pairs.map(|(old, new)| builder.xor(before[old], new.through(&after))).collect();
        let differ = builder.tree(GateKind::Or, &mut differences);
        match decide(&builder.finish().expect("there is no limit"), differ, &Options::default(), context)? {
            Decision::Refuted => Ok(covered.roots.clone()),
            _ => Err(Stop::Flaw("the optimised gates differ from the source".to_owned())),
        }
    }
}
