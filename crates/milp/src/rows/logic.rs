//! The rows for single bits: tables, and the compact encoding of all other gates.

use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_encode::{CircuitLp, Formulation};
use circ2lp_lp::{Column, Sense, System};
use circ2lp_source::{Context, Result};

use super::{Expression, Kind, Meaning, Rows};
use crate::plan::{Plan, Table};
use crate::words::with_cone;

/// The plain gates as a circuit of their own.
pub struct Covered {
    /// The nodes that are its inputs, and its outputs.
    pub leaves: Vec<Node>,
    pub roots: Vec<Node>,
    pub lp: CircuitLp,
}

impl Rows {
    pub(super) fn table(&mut self, table: &Table) {
        for row in &table.description.rows {
            let mut left = Expression::number(-row.rhs);
            for (column, coefficient) in row.terms() {
                left.add(&self.bit(table.columns[column].lit()), &coefficient.into());
            }
            self.push_row(Kind::Table, &left, if row.is_equation { Sense::Equal } else { Sense::AtMost });
        }
    }

    pub(super) fn cover(&mut self, circuit: &Circuit, plan: &Plan, context: &Context) -> Result<()> {
        if plan.plain.is_empty() {
            return Ok(());
        }
        let fanins = plan.plain.iter().flat_map(|&node| circuit.gate(node)).flat_map(|gate| gate.fanins.map(Lit::node));
        let is_leaf = |node: &Node| plan.known[node.index()].is_none() && plan.plain.binary_search(node).is_err();
        let mut leaves: Vec<Node> = fanins.filter(is_leaf).collect();
        leaves.sort_unstable();
        leaves.dedup();
        let roots: Vec<Node> = plan.plain.iter().copied().filter(|node| plan.wanted[node.index()]).collect();
        let (mut builder, images) = with_cone(circuit, &leaves, &plan.plain, |node| plan.known[node.index()]);
        for root in &roots {
            builder.output(&root.index().to_string(), images[root]);
        }
        let part = builder.finish().expect("there is no limit");
        let lp = CircuitLp::compact(circ2lp_compact::cover_within(&part, &|_| false, context)?);

        let mut places = vec![None; lp.column_count()];
        let outputs = lp.outputs().into_iter().map(|(_, column)| column as usize).zip(&roots);
        for (column, node) in leaves.iter().enumerate().chain(outputs) {
            places[column] = Some(self.bit(node.lit()));
        }
        let place = |(place, column): (Option<Expression>, Column)| {
            place.unwrap_or_else(|| Expression::unknown(self.push_column(Meaning::Covered(column), 1)))
        };
        let places: Vec<Expression> = places.into_iter().zip(0..).map(place).collect();
        lp.for_each_row_within(context, &mut |row| {
            let mut left = Expression::number(-row.rhs);
            for term in row.terms {
                left.add(&places[term.column as usize], &term.coefficient.into());
            }
            self.push_row(Kind::Gate, &left, row.sense);
        })?;
        self.covered = Some(Covered { leaves, roots, lp });
        Ok(())
    }
}
