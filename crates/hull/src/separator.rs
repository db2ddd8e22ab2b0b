//! Integer weights under which some outsiders are heavier than every point of a set.

use circ2lp_aig::set_bits;

use crate::{MAX_COEFFICIENT, PointSet};

/// The most columns that weights are sought for.
pub(crate) const MAX_WEIGHTS: usize = 12;
const HALF: usize = MAX_WEIGHTS / 2;

/// One for each column, and then zeros.
pub(crate) type Weights = [i32; MAX_WEIGHTS];

/// The weight of any point, as the sum of two table entries.
pub(crate) struct Scale {
    halves: [[i32; 1 << HALF]; 2],
}

impl Scale {
    fn new(weights: &Weights, columns: usize) -> Self {
        let mut halves = [[0; 1 << HALF]; 2];
        for (sums, weights) in halves.iter_mut().zip(weights[..columns].chunks(HALF)) {
            for (column, weight) in weights.iter().enumerate() {
                let (without, with) = sums.split_at_mut(1 << column);
                for (sum, lighter) in with.iter_mut().zip(without) {
                    *sum = *lighter + weight;
                }
            }
        }
        Self { halves }
    }

    #[inline]
    pub(crate) fn weigh(&self, point: u32) -> i32 {
        let point = point as usize;
        self.halves[0][point % (1 << HALF)] + self.halves[1][(point >> HALF) % (1 << HALF)]
    }

    /// A point below its weight in one number, so that a plain minimum or maximum finds both.
    #[inline]
    fn ranked(&self, point: u32) -> i32 {
        self.weigh(point) << MAX_WEIGHTS | point as i32
    }
}

fn unranked(ranked: i32) -> (i32, u32) {
    (ranked >> MAX_WEIGHTS, ranked as u32 % (1 << MAX_WEIGHTS))
}

/// Works for one set, which is not empty.
pub(crate) struct Separator {
    columns: usize,
    points: Vec<u32>,
    /// Work that the budget has not been told of yet.
    pub(crate) steps: usize,
}

impl Separator {
    pub(crate) fn new(set: &PointSet) -> Self {
        Self { columns: set.columns(), points: set.points().collect(), steps: 0 }
    }

    /// The scale of some weights, and the greatest weight in the set.
    pub(crate) fn bound(&mut self, weights: &Weights) -> (Scale, i32) {
        let scale = Scale::new(weights, self.columns);
        self.steps += self.points.len() + (2 << HALF);
        let bound = self.points.iter().map(|&point| scale.weigh(point)).max().unwrap_or(0);
        (scale, bound)
    }

    /// The heaviest point of the set and the lightest target, unless the target is heavier.
    fn inversion(&mut self, weights: &Weights, targets: &[u32]) -> Option<(u32, u32)> {
        let scale = Scale::new(weights, self.columns);
        self.steps += self.points.len() + targets.len() + (2 << HALF);
        let (bound, point) = unranked(self.points.iter().map(|&point| scale.ranked(point)).max()?);
        let (least, target) = unranked(targets.iter().map(|&target| scale.ranked(target)).min()?);
        (least <= bound).then_some((point, target))
    }

    /// Rosenblatt's perceptron: moves the weights until they separate the targets, and tells whether they came to.
    /// Its steps are whole, so the weights stay small. `blame` hears of each target that was too light.
    pub(crate) fn separate(
        &mut self,
        weights: &mut Weights,
        targets: &[u32],
        rounds: usize,
        mut blame: impl FnMut(u32),
    ) -> bool {
        for _ in 0..rounds {
            let Some((point, target)) = self.inversion(weights, targets) else { return true };
            blame(target);
            for column in set_bits(point ^ target) {
                weights[column] += if target >> column & 1 == 1 { 1 } else { -1 };
            }
            if largest(weights) > MAX_COEFFICIENT {
                *weights = weights.map(|weight| weight / 2);
            }
        }
        false
    }

    /// Smaller weights that separate the same targets.
    pub(crate) fn reduce(&mut self, mut weights: Weights, targets: &[u32]) -> Weights {
        const REPAIR_ROUNDS: usize = 30;
        let size = |weights: &Weights| weights.iter().map(|weight| weight.abs()).sum::<i32>();
        loop {
            let top = largest(&weights);
            let scaled =
                (0..top).map(|new| weights.map(|weight| (2 * weight * new + weight.signum() * top) / (2 * top)));
            let without = |column: usize, part: i32| {
                let mut lighter = weights;
                lighter[column] -= part;
                lighter
            };
            let used = (0..self.columns).filter(|&column| weights[column] != 0);
            let trimmed = used.flat_map(|at| [without(at, weights[at]), without(at, weights[at].signum())]);
            let smaller = scaled.chain(trimmed).find_map(|mut other| {
                let separates = self.separate(&mut other, targets, REPAIR_ROUNDS, |_| {});
                (separates && size(&other) < size(&weights)).then_some(other)
            });
            match smaller {
                Some(smaller) => weights = smaller,
                None => return weights,
            }
        }
    }

    /// Sequential lifting: tilts the row until it touches the set at both values of each column.
    /// The new row implies the old one on the whole unit cube.
    pub(crate) fn lift(&mut self, weights: &mut Weights) {
        for column in 0..self.columns {
            let (scale, _) = self.bound(weights);
            let bound_at = |value| {
                let side = self.points.iter().filter(|&point| point >> column & 1 == value);
                side.map(|&point| scale.weigh(point)).max()
            };
            if let (Some(at_zero), Some(at_one)) = (bound_at(0), bound_at(1)) {
                weights[column] = (weights[column] + at_zero - at_one).clamp(-MAX_COEFFICIENT, MAX_COEFFICIENT);
            }
        }
    }
}

fn largest(weights: &Weights) -> i32 {
    weights.iter().map(|weight| weight.abs()).max().unwrap_or(0)
}
