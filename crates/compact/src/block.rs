//! The rows that force one gate's column.

use circ2lp_circuit::{Lit, Node};
use circ2lp_lp::Sense;

use crate::cubes::{Cube, push_cubes};
use crate::truth::{Truth, set_bits};

/// What a row and a non-zero add to the cost that covering minimises.
const NONZERO_COST: u32 = 1;
const ROW_COST: u32 = 16;

/// The cost of a block of this size.
pub fn cost(rows: usize, nonzeros: usize) -> u32 {
    ROW_COST * rows as u32 + NONZERO_COST * nonzeros as u32
}

/// How a gate follows from other nodes, its operands.
#[derive(Clone, Debug)]
pub enum Definition {
    /// For the values 0 and 1, the cubes over the operands where the gate has it. One row each.
    Cubes { operands: Vec<Node>, cubes: [Vec<Cube>; 2] },
    /// `factor * gate = constant + terms`.
    Equation { factor: i32, constant: i32, terms: Vec<(i32, Node)> },
}

impl Definition {
    /// The cubes of a function whose variable `i` is leaf `i`, or an equation if it is one leaf.
    pub fn of_function(truth: Truth, leaves: &[Node]) -> Self {
        let support: Vec<usize> = (0..leaves.len()).filter(|&variable| truth.depends_on(variable)).collect();
        let operands: Vec<Node> = support.iter().map(|&variable| leaves[variable]).collect();
        if operands.len() <= 1 {
            let constant = i32::from(truth.at(0));
            let terms = operands.iter().map(|&operand| (1 - 2 * constant, operand)).collect();
            return Self::Equation { factor: 1, constant, terms };
        }
        let truth = support.iter().enumerate().fold(truth, |truth, (to, &from)| truth.renamed(from, to));
        let cubes = [!truth, truth].map(|function| {
            let mut cubes = Vec::new();
            push_cubes(function, usize::MAX, &mut cubes);
            cubes
        });
        Self::Cubes { operands, cubes }
    }

    pub fn operands(&self) -> Vec<Node> {
        match self {
            Self::Cubes { operands, .. } => operands.clone(),
            Self::Equation { terms, .. } => terms.iter().map(|term| term.1).collect(),
        }
    }
}

/// A gate that has a column.
#[derive(Clone, Debug)]
pub struct Block {
    pub root: Node,
    /// A cut over which the definition is true of the root.
    pub leaves: Vec<Node>,
    pub definition: Definition,
}

impl Block {
    /// Gives each row's left side as multiples of signals, its sense and its right side.
    pub fn for_each_row(&self, mut visit: impl FnMut(&[(i32, Lit)], Sense, i32)) {
        let mut left = Vec::new();
        match &self.definition {
            Definition::Cubes { operands, cubes } => {
                for (value, cubes) in [false, true].into_iter().zip(cubes) {
                    for cube in cubes {
                        // The root has the value, or some operand is not as the cube has it.
                        let differs =
                            |variable: usize| (1, operands[variable].lit() ^ (cube.ones >> variable & 1 == 1));
                        left.clear();
                        left.push((1, self.root.lit() ^ !value));
                        left.extend(set_bits(cube.variables()).map(differs));
                        visit(&left, Sense::AtLeast, 1);
                    }
                }
            }
            Definition::Equation { factor, constant, terms } => {
                left.push((*factor, self.root.lit()));
                left.extend(terms.iter().map(|&(coefficient, node)| (-coefficient, node.lit())));
                visit(&left, Sense::Equal, *constant);
            }
        }
    }
}
