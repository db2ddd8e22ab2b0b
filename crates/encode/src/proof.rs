//! The paper's induction, checked block by block, which shows the x-0/1 property for all inputs.
//!
//! For every value of a block's leaves, its rows must hold at the circuit's values, and one of them
//! must force the block's column. Cases are split one leaf at a time under three-valued simulation,
//! so a wide AND takes a case per leaf and not its whole truth table.

use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_lp::{Column, Matrix, Row};
use circ2lp_source::Context;
use hashbrown::HashMap;
use rayon::prelude::*;

use crate::CircuitLp;

/// The cases to try for one block: all of them for 20 leaves.
const MOST_CASES: usize = 1 << 21;

/// Where the induction fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    /// The block's column.
    pub column: Column,
    /// Values of its leaves at which it fails.
    pub leaves: Vec<(Node, bool)>,
    /// How it fails.
    pub kind: FlawKind,
}

/// How a block fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlawKind {
    /// The row at this position cuts off the gate's true value, or may.
    Cuts(usize),
    /// No row forces the column.
    Open,
    /// The block has too many cases to try.
    TooWide,
}

impl CircuitLp {
    /// Proves that `rows`, which are over this LP's columns and in any order, force every column
    /// to the circuit's value for every input. Gives the first flaw otherwise.
    pub fn prove(&self, rows: &Matrix) -> Result<(), Flaw> {
        self.find_flaw(rows, &Context::default()).expect("nothing stops that context").map_or(Ok(()), Err)
    }

    /// The same as a search for the first flaw, which the context can stop.
    pub fn find_flaw(&self, rows: &Matrix, context: &Context) -> circ2lp_source::Result<Option<Flaw>> {
        let highest = |row: Row<'_>| row.terms.iter().map(|term| term.column).max().unwrap_or(0);
        let mut by_block: Vec<(Column, u32)> = rows.rows().map(highest).zip(0..).collect();
        by_block.sort();
        let found = (0..self.column_lits().len() as Column).into_par_iter().find_map_first(|column| {
            if let Err(stopped) = context.poll(column as usize) {
                return Some(Err(stopped));
            }
            let start = by_block.partition_point(|&(block, _)| block < column);
            let positions = by_block[start..].iter().take_while(|&&(block, _)| block == column);
            let own_rows = positions.map(|&(_, position)| (position as usize, rows.row(position as usize)));
            Block::new(self, column, own_rows).prove().err().map(Ok)
        });
        found.transpose()
    }
}

/// A value in a block's own numbering, and whether to negate it.
type Local = (usize, bool);

/// One side of a row, as `<=`.
struct Inequality {
    position: usize,
    /// `None` for a column that is no function of the leaves.
    terms: Vec<(i64, Option<Local>)>,
    rhs: i64,
    /// The place of the block's own column among the terms.
    own: Option<usize>,
}

/// A block with its own small circuit: the constant, the leaves, then the gates above them.
struct Block {
    column: Column,
    is_input: bool,
    leaves: Vec<Node>,
    gates: Vec<([Local; 2], bool)>,
    inequalities: Vec<Inequality>,
}

impl Block {
    fn new<'a>(lp: &CircuitLp, column: Column, rows: impl Iterator<Item = (usize, Row<'a>)>) -> Self {
        let (circuit, leaves) = (lp.circuit(), lp.leaves(column));
        let is_input = (column as usize) < circuit.inputs().len();
        let mut known: HashMap<Node, usize> =
            [Node::CONSTANT].iter().chain(&leaves).zip(0..).map(|(&node, local)| (node, local)).collect();
        let mut block = Self { column, is_input, leaves, gates: Vec::new(), inequalities: Vec::new() };
        for (position, row) in rows {
            let own = row.terms.iter().position(|term| term.column == column);
            for &sign in row.sense.signs() {
                let terms = row.terms.iter().map(|term| {
                    let lit = lp.column_lits()[term.column as usize];
                    (sign * i64::from(term.coefficient), block.localise(circuit, lit, &mut known))
                });
                let terms = terms.collect();
                block.inequalities.push(Inequality { position, terms, rhs: sign * row.rhs, own });
            }
        }
        block
    }

    /// Copies the gates between the leaves and `lit`, unless it depends on more than the leaves.
    fn localise(&mut self, circuit: &Circuit, lit: Lit, known: &mut HashMap<Node, usize>) -> Option<Local> {
        let mut stack = vec![lit.node()];
        while let Some(&node) = stack.last() {
            if known.contains_key(&node) {
                stack.pop();
                continue;
            }
            let (fanins, negated) = circuit.gate(node)?.as_and();
            if let Some(fanin) = fanins.iter().find(|fanin| !known.contains_key(&fanin.node())) {
                stack.push(fanin.node());
                continue;
            }
            self.gates.push((fanins.map(|fanin| (known[&fanin.node()], fanin.is_negated())), negated));
            known.insert(node, self.leaves.len() + self.gates.len());
        }
        Some((known[&lit.node()], lit.is_negated()))
    }

    fn prove(&self) -> Result<(), Flaw> {
        let (mut case, mut values) = (Vec::new(), Vec::new());
        let mut kind = FlawKind::TooWide;
        for _ in 0..MOST_CASES {
            self.simulate(&case, &mut values);
            match self.doubt(&values) {
                Some(_) if case.len() < self.leaves.len() => case.push(false),
                Some(doubt) => {
                    kind = doubt;
                    break;
                }
                None => {
                    let Some(last_false) = case.iter().rposition(|value| !value) else { return Ok(()) };
                    case.truncate(last_false);
                    case.push(true);
                }
            }
        }
        Err(Flaw { column: self.column, leaves: self.leaves.iter().copied().zip(case).collect(), kind })
    }

    /// Every local value, where the first leaves are `case` and the others unknown.
    fn simulate(&self, case: &[bool], values: &mut Vec<Option<bool>>) {
        values.clear();
        values.push(Some(false));
        values.extend(case.iter().copied().map(Some));
        values.resize(1 + self.leaves.len(), None);
        for &([a, b], negated) in &self.gates {
            let and = match (value_of(a, values), value_of(b, values)) {
                (Some(false), _) | (_, Some(false)) => Some(false),
                (a, b) => a.and(b),
            };
            values.push(and.map(|value| value != negated));
        }
    }

    /// What is not yet certain, whatever the unknown values turn out to be.
    fn doubt(&self, values: &[Option<bool>]) -> Option<FlawKind> {
        let mut forced = self.is_input;
        for Inequality { position, terms, rhs, own } in &self.inequalities {
            let value = |local: Option<Local>| value_of(local?, values);
            let (mut least, mut most) = (0, 0);
            for &(coefficient, local) in terms {
                let known = value(local).map(|value| coefficient * i64::from(value));
                least += known.unwrap_or(coefficient.min(0));
                most += known.unwrap_or(coefficient.max(0));
            }
            if most > *rhs {
                return Some(FlawKind::Cuts(*position));
            }
            // The row is tight, and moving the column off its value would raise the left side.
            forced |= least == *rhs && own.is_some_and(|own| value(terms[own].1) == Some(terms[own].0 < 0));
        }
        (!forced).then_some(FlawKind::Open)
    }
}

fn value_of((index, negated): Local, values: &[Option<bool>]) -> Option<bool> {
    values[index].map(|value| value != negated)
}
