//! Which rays of a cone span a face of two dimensions: those that share enough boundaries, where no third ray shares
//! the same.

use std::cmp::Ordering;

use circ2lp_source::Result;

use crate::limits::Budget;
use crate::pattern_tree::PatternTree;

/// Building the trees costs about as much as this many scans of all rays.
const MAX_SCANS: usize = 64;

/// A cone's rays, as a cut finds them.
pub(crate) struct Rays<'a> {
    /// For each ray, a bit for each boundary that it lies on.
    pub(crate) patterns: Vec<&'a [u64]>,
    /// For each ray, its height above the cut compared with 0.
    pub(crate) sides: Vec<Ordering>,
    /// The dimension of the space that they lie in.
    pub(crate) rank: usize,
}

impl<'a> Rays<'a> {
    /// Calls `visit` with each adjacent pair of a ray above the cut and a ray below it.
    pub(crate) fn for_each_crossing(
        &self,
        budget: &mut Budget,
        visit: impl FnMut(usize, usize, &mut Budget) -> Result<()>,
    ) -> Result<()> {
        if self.on_side(Ordering::Less).count() <= MAX_SCANS {
            self.by_scans(budget, visit)
        } else {
            self.by_trees(budget, visit)
        }
    }

    fn on_side(&self, side: Ordering) -> impl Iterator<Item = (usize, &'a [u64])> {
        self.patterns.iter().copied().enumerate().filter(move |&(ray, _)| self.sides[ray] == side)
    }

    /// A third ray that spoils a pair shares enough with the low ray too, so one scan finds partners and spoilers.
    fn by_scans(
        &self,
        budget: &mut Budget,
        mut visit: impl FnMut(usize, usize, &mut Budget) -> Result<()>,
    ) -> Result<()> {
        for (low, pattern) in self.on_side(Ordering::Less) {
            let words: Vec<usize> = (0..pattern.len()).filter(|&word| pattern[word] != 0).collect();
            let mut near = Vec::new();
            for (ray, other) in self.patterns.iter().enumerate() {
                let shared: usize = words.iter().map(|&word| (pattern[word] & other[word]).count_ones() as usize).sum();
                if shared + 2 >= self.rank && ray != low {
                    near.push((shared, ray));
                }
            }
            budget.spend(self.patterns.len() * (1 + words.len()))?;
            // A spoiler shares at least as much as the partner, so the likeliest come first.
            near.sort_unstable_by(|first, second| second.cmp(first));
            for &(shared, high) in near.iter().filter(|&&(_, ray)| self.sides[ray].is_gt()) {
                let mut steps = 0;
                let is_spoiled = near.iter().take_while(|&&(count, _)| count >= shared).any(|&(_, third)| {
                    let [partner, spoiler] = [self.patterns[high], self.patterns[third]];
                    steps += 2;
                    third != high && words.iter().all(|&word| pattern[word] & partner[word] & !spoiler[word] == 0)
                });
                budget.spend(steps)?;
                if !is_spoiled {
                    visit(high, low, budget)?;
                }
            }
        }
        Ok(())
    }

    fn by_trees(
        &self,
        budget: &mut Budget,
        mut visit: impl FnMut(usize, usize, &mut Budget) -> Result<()>,
    ) -> Result<()> {
        let mut steps = 0;
        let all = PatternTree::new(self.patterns.iter().copied().enumerate().collect(), &mut steps);
        let above = PatternTree::new(self.on_side(Ordering::Greater).collect(), &mut steps);
        let mut candidates = Vec::new();
        let mut shared = Vec::new();
        for (low, pattern) in self.on_side(Ordering::Less) {
            let shares_enough = |other: &[u64]| {
                pattern.iter().zip(other).map(|(a, b)| (a & b).count_ones() as usize).sum::<usize>() + 2 >= self.rank
            };
            above.search(shares_enough, &mut steps, |high| {
                candidates.push(high);
                false
            });
            for high in candidates.drain(..) {
                shared.clear();
                shared.extend(pattern.iter().zip(self.patterns[high]).map(|(a, b)| a & b));
                let covers = |other: &[u64]| shared.iter().zip(other).all(|(a, b)| a & !b == 0);
                if !all.search(covers, &mut steps, |third| third != low && third != high) {
                    visit(high, low, budget)?;
                }
                budget.spend(std::mem::take(&mut steps))?;
            }
            budget.spend(std::mem::take(&mut steps))?;
        }
        Ok(())
    }
}
