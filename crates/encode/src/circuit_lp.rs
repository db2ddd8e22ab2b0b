//! The LP of a circuit, in either encoding.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_compact::Cover;
use circ2lp_lp::{Column, Matrix, Names, Row, RowBuilder, RowTag, RowVisitor, Sense, Sensitivity, System, push_number};

use crate::layout::Layout;
use crate::{Formulation, Signal, gate_rows};

/// Rows in blocks, one block for each column past the inputs, by rising column. A block forces
/// its column from earlier ones, and its rows are named after it: `y.1`, `y.2`, ...
#[derive(Debug)]
pub struct CircuitLp {
    circuit: Arc<Circuit>,
    layout: Layout,
    blocks: Blocks,
    names: OnceLock<Names>,
}

#[derive(Debug)]
enum Blocks {
    Valiant,
    Compact { rows: Matrix, leaves: Vec<Box<[Node]>> },
}

impl CircuitLp {
    /// The paper's system: gate `k` is column `q + k`, and has rows `4k` to `4k + 3`.
    pub fn valiant(circuit: Arc<Circuit>) -> Self {
        let layout = Layout::new(&circuit, circuit.gate_nodes().map(|(node, _)| node.lit()), false);
        Self { circuit, layout, blocks: Blocks::Valiant, names: OnceLock::new() }
    }

    /// The rows of a cover.
    pub fn compact(Cover { circuit, gates, rows, leaves }: Cover) -> Self {
        let layout = Layout::new(&circuit, gates.into_iter(), true);
        Self { circuit: Arc::new(circuit), layout, blocks: Blocks::Compact { rows, leaves }, names: OnceLock::new() }
    }

    /// The circuit that the columns refer to. The compact encoding has optimised it.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// Whether these are Valiant's rows.
    pub fn is_valiant(&self) -> bool {
        matches!(self.blocks, Blocks::Valiant)
    }

    /// Where the LP holds a signal of [`Self::circuit`], if it does.
    pub fn signal(&self, lit: Lit) -> Option<Signal> {
        self.layout.signal(lit)
    }

    /// The signal that each column holds.
    pub fn column_lits(&self) -> &[Lit] {
        &self.layout.lits
    }

    /// The net after which a column is named, as the user spells it.
    pub fn net_name(&self, column: Column) -> Option<&str> {
        self.layout.title(&self.circuit, column)
    }

    /// The column whose block has the row with this tag.
    pub fn block_of(tag: RowTag) -> Column {
        (tag >> 32) as Column
    }

    /// The nodes of which every column in a block's rows is a function.
    pub fn leaves(&self, column: Column) -> Vec<Node> {
        let node = self.layout.lits[column as usize].node();
        let mut leaves = match (&self.blocks, self.circuit.gate(node)) {
            (Blocks::Valiant, Some(gate)) if column < self.layout.first_extra => gate.fanins.map(Lit::node).to_vec(),
            (Blocks::Compact { leaves, .. }, Some(_)) if column < self.layout.first_extra => {
                leaves[column as usize - self.circuit.inputs().len()].to_vec()
            }
            _ => vec![node],
        };
        leaves.retain(|&leaf| leaf != Node::CONSTANT);
        leaves.dedup();
        leaves
    }

    fn valiant_rows(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        // Node n is column n - 1, which saves the layout's two look-ups.
        let signal = |lit: Lit| match lit.node().index().checked_sub(1) {
            Some(column) => Signal::Column { column: column as Column, negated: lit.is_negated() },
            None => Signal::Constant(lit.is_negated()),
        };
        let mut row = RowBuilder::default();
        for (node, gate) in self.circuit.gate_nodes() {
            let signals = [signal(gate.fanins[0]), signal(gate.fanins[1]), signal(node.lit())];
            for (template, number) in gate_rows(gate.kind).iter().zip(1..) {
                row.start();
                for (signal, coefficient) in signals.into_iter().zip(template.coefficients) {
                    if coefficient != 0 {
                        signal.add_to(&mut row, coefficient);
                    }
                }
                visit(row.finish(tag(node.index() as Column - 1, number), template.sense, template.rhs))?;
            }
        }
        ControlFlow::Continue(())
    }

    fn output_equations(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        let mut row = RowBuilder::default();
        for column in self.layout.first_extra..self.layout.lits.len() as Column {
            let signal = self.signal(self.layout.lits[column as usize]).expect("an output's gate has a column");
            signal.add_to(row.start().add(1, column), -1);
            visit(row.finish(tag(column, 1), Sense::Equal, 0))?;
        }
        ControlFlow::Continue(())
    }

    #[inline]
    fn names(&self) -> &Names {
        self.names.get_or_init(|| self.layout.names(&self.circuit))
    }
}

fn tag(block: Column, number: u32) -> RowTag {
    RowTag::from(block) << 32 | RowTag::from(number)
}

fn tagged_rows(rows: &Matrix, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
    let (mut block, mut number) = (0, 0);
    rows.rows().try_for_each(|row| {
        let highest = row.terms.iter().map(|term| term.column).max().unwrap_or(block);
        (block, number) = (highest, if highest == block { number + 1 } else { 1 });
        visit(Row { tag: tag(block, number), ..row })
    })
}

impl System for CircuitLp {
    fn column_count(&self) -> usize {
        self.layout.lits.len()
    }

    fn push_column_name(&self, column: Column, name: &mut String) {
        name.push_str(self.names().get(column as usize));
    }

    fn push_row_name(&self, tag: RowTag, name: &mut String) {
        self.push_column_name(Self::block_of(tag), name);
        name.push('.');
        push_number(tag as u32, name);
    }

    fn try_for_each_row(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        match &self.blocks {
            Blocks::Valiant => self.valiant_rows(visit)?,
            Blocks::Compact { rows, .. } => tagged_rows(rows, visit)?,
        }
        self.output_equations(visit)
    }
}

impl Formulation for CircuitLp {
    fn inputs(&self) -> Vec<&str> {
        self.circuit.inputs().names().collect()
    }

    fn outputs(&self) -> Vec<(&str, Column)> {
        self.circuit.outputs().names().zip(self.layout.outputs.iter().copied()).collect()
    }

    fn nets(&self) -> Box<dyn Iterator<Item = (&str, Signal)> + '_> {
        let outputs: hashbrown::HashMap<&str, Column> = self.outputs().into_iter().collect();
        Box::new(self.circuit.nets().iter().filter_map(move |(name, lit)| {
            Some((name, outputs.get(name).map_or_else(|| self.signal(lit), |&column| Some(Signal::of(column)))?))
        }))
    }

    fn point(&self, input: &BitSlice) -> BitVec {
        let values = self.circuit.node_values(input);
        self.layout.lits.iter().map(|lit| lit.value(&values)).collect()
    }

    fn sensitivity(&self) -> Sensitivity {
        Sensitivity::of_triangular(self, self.circuit.inputs().len())
    }

    fn as_circuit_lp(&self) -> Option<&CircuitLp> {
        Some(self)
    }
}
