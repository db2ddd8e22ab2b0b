//! The functions of cuts, each stored and priced once.

use hashbrown::HashMap;

use crate::block::cost;
use crate::cubes::{Cube, push_cubes};
use crate::truth::Truth;

/// A function that needs more rows than this is never worth a block.
const MAX_ROWS: usize = 48;

/// A position in [`Functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(u32);

/// A function and the block that its cubes make.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub id: FunctionId,
    pub cost: u16,
    /// The variables that it depends on.
    pub support: u8,
}

#[derive(Default)]
pub struct Functions {
    truths: Vec<Truth>,
    priced: HashMap<Truth, Option<Function>>,
    cubes: Vec<Cube>,
}

impl Functions {
    #[inline]
    pub fn truth(&self, id: FunctionId) -> Truth {
        self.truths[id.0 as usize]
    }

    /// `None` if the function needs too many rows.
    #[inline]
    pub fn price(&mut self, truth: Truth) -> Option<Function> {
        *self.priced.entry(truth).or_insert_with(|| {
            self.cubes.clear();
            push_cubes(truth, MAX_ROWS, &mut self.cubes);
            push_cubes(!truth, MAX_ROWS, &mut self.cubes);
            if self.cubes.len() > MAX_ROWS {
                return None;
            }
            let variables = self.cubes.iter().map(|cube| cube.variables());
            let nonzeros = variables.clone().map(|variables| 1 + variables.count_ones() as usize).sum();
            self.truths.push(truth);
            Some(Function {
                id: FunctionId(self.truths.len() as u32 - 1),
                cost: cost(self.cubes.len(), nonzeros) as u16,
                support: variables.fold(0, |support, variables| support | variables as u8),
            })
        })
    }
}
