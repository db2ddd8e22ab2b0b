//! Irredundant covers by prime cubes, after Minato and Morreale.

use crate::truth::{TruthTable, WORD_VARIABLES};

/// A conjunction of literals, as two sets of variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cube {
    /// The variables that must be 0.
    pub zeros: u32,
    /// Those that must be 1.
    pub ones: u32,
}

impl Cube {
    /// Those that it fixes.
    #[inline]
    pub fn variables(self) -> u32 {
        self.zeros | self.ones
    }

    /// With one more literal.
    #[inline]
    pub fn with(self, variable: usize, value: bool) -> Self {
        Self { zeros: self.zeros | u32::from(!value) << variable, ones: self.ones | u32::from(value) << variable }
    }
}

/// Appends cubes whose union is `function`. Gives up soon after `cubes` has grown past `limit`.
pub fn push_cubes<const WORDS: usize>(function: TruthTable<WORDS>, limit: usize, cubes: &mut Vec<Cube>) {
    Search { cubes, limit }.cover(function, function, TruthTable::<WORDS>::VARIABLES, Cube::default());
}

struct Search<'a> {
    cubes: &'a mut Vec<Cube>,
    limit: usize,
}

impl Search<'_> {
    /// Covers all of `needed` and nothing outside `allowed`, which depend only on the lowest
    /// `variables`. Records each cube joined with `prefix`, and gives what they cover.
    fn cover<const W: usize>(
        &mut self,
        needed: TruthTable<W>,
        allowed: TruthTable<W>,
        variables: usize,
        prefix: Cube,
    ) -> TruthTable<W> {
        if needed == TruthTable::FALSE || self.cubes.len() > self.limit {
            return needed;
        }
        if W > 1 && variables <= WORD_VARIABLES {
            let TruthTable([word]) =
                self.cover(TruthTable([needed.0[0]]), TruthTable([allowed.0[0]]), variables, prefix);
            return TruthTable([word; W]);
        }
        if allowed == TruthTable::TRUE {
            self.cubes.push(prefix);
            return allowed;
        }
        let top = variables - 1;
        let [needed0, needed1] = needed.cofactors(top);
        let [allowed0, allowed1] = allowed.cofactors(top);
        if needed0 == needed1 && allowed0 == allowed1 {
            return self.cover(needed, allowed, top, prefix);
        }
        let low = self.cover(needed0 & !allowed1, allowed0, top, prefix.with(top, false));
        let high = self.cover(needed1 & !allowed0, allowed1, top, prefix.with(top, true));
        let both = self.cover(needed0 & !low | needed1 & !high, allowed0 & allowed1, top, prefix);
        both | low & !TruthTable::variable(top) | high & TruthTable::variable(top)
    }
}
