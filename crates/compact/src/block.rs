//! The rows that force one gate's column.

use std::sync::Arc;

use circ2lp_aig::{Cube, Word, push_cubes, set_bits};
use circ2lp_circuit::{Lit, Node};
use circ2lp_lp::Sense;
use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use crate::Truth;

/// How many non-zeros it is worth to save a row, and a column.
const ROW_COST: usize = 8;
const COLUMN_COST: usize = 3;

/// What covering minimises, for a block of this size.
#[inline]
pub fn cost(rows: usize, nonzeros: usize) -> u32 {
    (COLUMN_COST + ROW_COST * rows + nonzeros) as u32
}

/// The most rows that a block of this cost can have, if each has an operand.
pub fn most_rows(cost: u32) -> usize {
    (cost as usize).saturating_sub(COLUMN_COST) / (ROW_COST + 2)
}

/// Nearly always few enough to need no allocation.
pub type Nodes = SmallVec<[Node; 8]>;

/// The cubes where a function is 0, and those where it is 1.
pub type CubeCover = Arc<[Vec<Cube>; 2]>;

/// The covers found so far. A circuit uses the same few functions again and again.
pub type CubeCovers = HashMap<Truth, CubeCover>;

pub fn cube_cover(truth: Truth) -> CubeCover {
    Arc::new([!truth, truth].map(|function| {
        let mut cubes = Vec::new();
        push_cubes(function, usize::MAX, &mut cubes);
        cubes
    }))
}

/// How a gate follows from other nodes, its operands.
#[derive(Clone, Debug)]
pub enum Definition {
    /// For the values 0 and 1, the cubes over the operands where the gate has it. One row each.
    Cubes { operands: Nodes, cubes: CubeCover },
    /// `output`, which is the gate or its negation, is the AND of any number of signals.
    Conjunction { output: Lit, inputs: Vec<Lit> },
    /// `factor * gate = constant + terms`.
    Equation { factor: i32, constant: i32, terms: SmallVec<[(i32, Node); 4]> },
}

impl Definition {
    /// The cubes of a function whose variable `i` is leaf `i`, or an equation if it is no gate.
    pub fn of_function(truth: Truth, leaves: &[Node], covers: &mut CubeCovers) -> Self {
        let support: SmallVec<[usize; 8]> = (0..leaves.len()).filter(|&variable| truth.depends_on(variable)).collect();
        let operands: Nodes = support.iter().map(|&variable| leaves[variable]).collect();
        match *operands {
            [] => return Self::copy_of(Lit::constant(truth.at(0))),
            [operand] => return Self::copy_of(operand.lit() ^ truth.at(0)),
            _ => {}
        }
        let truth = support.iter().enumerate().fold(truth, |truth, (to, &from)| truth.renamed(from, to));
        Self::Cubes { operands, cubes: covers.entry(truth).or_insert_with(|| cube_cover(truth)).clone() }
    }

    /// The gate equals a signal, which may be a constant.
    pub fn copy_of(signal: Lit) -> Self {
        let constant = i32::from(signal.is_negated());
        let terms =
            if signal.as_constant().is_some() { smallvec![] } else { smallvec![(1 - 2 * constant, signal.node())] };
        Self::Equation { factor: 1, constant, terms }
    }

    pub fn operands(&self) -> Nodes {
        match self {
            Self::Cubes { operands, .. } => SmallVec::from_slice(operands),
            Self::Conjunction { inputs, .. } => inputs.iter().map(|input| input.node()).collect(),
            Self::Equation { terms, .. } => terms.iter().map(|term| term.1).collect(),
        }
    }
}

/// A gate that has a column.
#[derive(Clone, Debug)]
pub struct Block {
    pub root: Node,
    /// A cut over which the definition is true of the root.
    pub leaves: Nodes,
    pub definition: Definition,
}

impl Block {
    pub fn cost(&self) -> u32 {
        if let Definition::Equation { terms, .. } = &self.definition {
            return cost(1, 1 + terms.len());
        }
        let (mut rows, mut nonzeros) = (0, 0);
        self.for_each_row(|left, _, _| {
            rows += 1;
            nonzeros += left.len();
        });
        cost(rows, nonzeros)
    }

    /// Gives each row's left side as multiples of signals, its sense and its right side.
    pub fn for_each_row(&self, mut visit: impl FnMut(&[(i32, Lit)], Sense, i32)) {
        let mut left = SmallVec::<[_; 16]>::new();
        match &self.definition {
            Definition::Cubes { operands, cubes } => {
                for (value, cubes) in [false, true].into_iter().zip(cubes.iter()) {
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
            Definition::Conjunction { output, inputs } => {
                for &input in inputs {
                    visit(&[(1, !*output), (1, input)], Sense::AtLeast, 1);
                }
                left.push((1, *output));
                left.extend(inputs.iter().map(|&input| (1, !input)));
                visit(&left, Sense::AtLeast, 1);
            }
            Definition::Equation { factor, constant, terms } => {
                left.push((*factor, self.root.lit()));
                left.extend(terms.iter().map(|&(coefficient, node)| (-coefficient, node.lit())));
                visit(&left, Sense::Equal, *constant);
            }
        }
    }
}
